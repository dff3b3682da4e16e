//! Work at the grain of one digit: truncation, shifts, and reading digits out.

use super::{Limbs, Radix, high, limb_at, low, trimmed, zeros};

impl Radix {
    /// `a` modulo b^digits.
    #[inline]
    pub(crate) fn truncated(&self, mut a: Limbs, digits: usize) -> Limbs {
        let n = self.limbs_for(digits);
        a.truncate(n);
        if n > 0 && a.len() == n {
            a[n - 1] = self.powers[digits - (n - 1) * self.digits_per_limb].reduce(a[n - 1]);
        }
        a
    }

    /// A copy of the lowest digits.
    pub(crate) fn lowest(&self, a: &[u64], digits: usize) -> Limbs {
        self.truncated(Limbs::from_slice(low(a, self.limbs_for(digits))), digits)
    }

    #[inline]
    pub(crate) fn first_digit(&self, a: &[u64]) -> u64 {
        self.residues().reduce(limb_at(a, 0))
    }

    pub(crate) fn digit(&self, a: &[u64], place: usize) -> u64 {
        let limb = limb_at(a, place / self.digits_per_limb);
        self.residues().reduce(self.powers[place % self.digits_per_limb].div_rem(limb.into()).0)
    }

    /// The number of zero digits at the low end; `None` for zero.
    #[inline]
    pub(crate) fn low_zeros(&self, a: &[u64]) -> Option<usize> {
        let index = a.iter().position(|&limb| limb != 0)?;
        let within = self.powers[1..].iter().take_while(|power| power.reduce(a[index]) == 0).count();
        Some(index * self.digits_per_limb + within)
    }

    /// The number of digits up to the highest that is not zero.
    pub(crate) fn length(&self, a: &[u64]) -> usize {
        trimmed(a).split_last().map_or(0, |(&top, rest)| {
            rest.len() * self.digits_per_limb + self.powers.partition_point(|power| power.value() <= top)
        })
    }

    /// `a` divided by b^places, rounded down.
    pub(crate) fn shifted_down(&self, a: &[u64], places: usize) -> Limbs {
        let (a, within) = (high(a, places / self.digits_per_limb), places % self.digits_per_limb);
        if within == 0 {
            return Limbs::from_slice(a);
        }
        let (divisor, weight) = (self.powers[within], self.powers[self.digits_per_limb - within].value());
        let mut shifted = zeros(a.len());
        let mut from_above = 0;
        for (out, &limb) in shifted.iter_mut().zip(a).rev() {
            let (upper, lower) = divisor.div_rem(limb.into());
            *out = upper + from_above * weight;
            from_above = lower;
        }
        shifted
    }

    /// a·b^places modulo b^digits.
    pub(crate) fn shifted_up(&self, a: &[u64], places: usize, digits: usize) -> Limbs {
        if places >= digits {
            return Limbs::new();
        }
        let (offset, within) = (places / self.digits_per_limb, places % self.digits_per_limb);
        let a = low(a, self.limbs_for(digits) - offset);
        let (divisor, weight) = (self.powers[self.digits_per_limb - within], self.powers[within].value());
        let mut shifted = zeros(self.limbs_for(digits).min(offset + a.len() + 1));
        let mut from_below = 0;
        for (i, out) in shifted[offset..].iter_mut().enumerate() {
            let (upper, lower) = divisor.div_rem(limb_at(a, i).into());
            *out = lower * weight + from_below;
            from_below = upper;
        }
        self.truncated(shifted, digits)
    }

    /// The lowest `count` digits, lowest first.
    pub(crate) fn digits(&self, a: &[u64], count: usize) -> Vec<u64> {
        let k = self.digits_per_limb;
        let n = self.limbs_for(count);
        let a = low(a, n);
        if k == 1 {
            let mut digits = a.to_vec();
            digits.resize(count, 0);
            return digits;
        }
        // limb/B, rounded up to 64 binary places, gives its digits by one product each.
        let fraction = |limb: u64| {
            let (quotient, rest) = self.limb.div_rem(u128::from(limb) << 64);
            quotient + u64::from(rest != 0)
        };
        let next_digit = |fraction: &mut u64| {
            let scaled = u128::from(*fraction) * u128::from(self.base);
            *fraction = scaled as u64;
            (scaled >> 64) as u64
        };
        let mut digits = vec![0; n * k];
        // Four limbs at a time, as each one's products wait for one another.
        let (fours, rest) = a.as_chunks::<4>();
        for (out, four) in digits.chunks_exact_mut(4 * k).zip(fours) {
            let mut fractions = four.map(fraction);
            for place in (0..k).rev() {
                for (lane, fraction) in fractions.iter_mut().enumerate() {
                    out[lane * k + place] = next_digit(fraction);
                }
            }
        }
        for (out, &limb) in digits[fours.len() * 4 * k..].chunks_exact_mut(k).zip(rest) {
            let mut fraction = fraction(limb);
            out.iter_mut().rev().for_each(|digit| *digit = next_digit(&mut fraction));
        }
        digits.truncate(count);
        digits
    }

    /// The number with these digits, lowest first, each below the base.
    pub(crate) fn pack(&self, digits: &[u64]) -> Limbs {
        digits
            .chunks(self.digits_per_limb)
            .map(|chunk| chunk.iter().rev().fold(0, |limb, &digit| limb * self.base + digit))
            .collect()
    }
}
