//! Work at the grain of one digit: truncation, shifts, and reading digits out.

use super::simd::vectorised;
use super::{Limbs, Radix, join, limb_at, low, pages, trimmed, zeros};

/// Digits from which a second thread repays its start (`digits` in the arithmetic benchmark).
pub(super) const PARALLEL_DIGITS: usize = 1 << 21;

vectorised! {
    fn bits(a: &[u64], out: &mut Vec<u64>) {
        for &limb in a {
            out.extend_from_slice(&std::array::from_fn::<u64, 64, _>(|place| limb >> place & 1));
            out.pop();
        }
    }
}

impl Radix {
    /// `a` modulo b^digits.
    #[inline(always)]
    pub(crate) fn truncated(&self, mut a: Limbs, digits: usize) -> Limbs {
        let n = self.limbs_for(digits);
        a.truncate(n);
        if n > 0 && a.len() == n {
            // The limbs below the top one hold fewer than `digits` digits.
            let on_top = digits.wrapping_sub((n - 1).wrapping_mul(self.digits_per_limb));
            a[n - 1] = self.powers[on_top].split(a[n - 1]).1;
        }
        a
    }

    /// A copy of the lowest digits.
    pub(crate) fn lowest(&self, a: &[u64], digits: usize) -> Limbs {
        self.truncated(Limbs::from_slice(low(a, self.limbs_for(digits))), digits)
    }

    #[inline]
    pub(crate) fn first_digit(&self, a: &[u64]) -> u64 {
        self.residues().split(limb_at(a, 0)).1
    }

    pub(crate) fn digit(&self, a: &[u64], place: usize) -> u64 {
        let limb = limb_at(a, place / self.digits_per_limb);
        self.residues().reduce(self.powers[place % self.digits_per_limb].div_rem(limb.into()).0)
    }

    /// The number of zero digits at the low end; `None` for zero.
    #[inline(always)]
    pub(crate) fn low_zeros(&self, a: &[u64]) -> Option<usize> {
        let index = a.iter().position(|&limb| limb != 0)?;
        let within = self.powers[1..].iter().take_while(|power| power.split(a[index]).1 == 0).count();
        Some(index * self.digits_per_limb + within)
    }

    /// The number of digits up to the highest that is not zero.
    pub(crate) fn length(&self, a: &[u64]) -> usize {
        trimmed(a).split_last().map_or(0, |(&top, rest)| {
            rest.len() * self.digits_per_limb + self.powers.partition_point(|power| power.value() <= top)
        })
    }

    /// `a` divided by b^places, rounded down.
    #[inline(always)]
    pub(crate) fn shifted_down(&self, mut a: Limbs, places: usize) -> Limbs {
        let (offset, within) = self.in_limbs(places);
        let offset = offset.min(a.len());
        if offset > 0 {
            a.copy_within(offset.., 0);
            a.truncate(a.len() - offset);
        }
        if within > 0 {
            let (divisor, weight) = (self.powers[within], self.powers[self.digits_per_limb - within].value());
            // The two parts have no digit in common, so their sum is a limb.
            let mut from_above = 0u64;
            for limb in a.iter_mut().rev() {
                let (upper, lower) = divisor.split(*limb);
                (*limb, from_above) = (upper.wrapping_add(from_above.wrapping_mul(weight)), lower);
            }
        }
        a
    }

    /// a·b^places modulo b^digits.
    pub(crate) fn shifted_up(&self, a: &[u64], places: usize, digits: usize) -> Limbs {
        if places >= digits {
            return Limbs::new();
        }
        let (offset, within) = self.in_limbs(places);
        let a = low(a, self.limbs_for(digits) - offset);
        let (divisor, weight) = (self.powers[self.digits_per_limb - within], self.powers[within].value());
        let mut shifted = zeros(self.limbs_for(digits).min(offset + a.len() + 1));
        let mut from_below = 0;
        for (i, out) in shifted[offset..].iter_mut().enumerate() {
            let (upper, lower) = divisor.split(limb_at(a, i));
            // The two parts have no digit in common, so their sum is a limb.
            *out = lower.wrapping_mul(weight).wrapping_add(from_below);
            from_below = upper;
        }
        self.truncated(shifted, digits)
    }

    /// The lowest `count` digits, lowest first.
    pub(crate) fn digits(&self, a: &[u64], count: usize) -> Vec<u64> {
        let k = self.digits_per_limb;
        let n = if k == 1 { count } else { self.limbs_for(count) };
        let a = low(a, n);
        if k == 1 || self.base == 2 {
            let mut digits = pages::reserved(n * k + 1);
            if k == 1 {
                digits.extend_from_slice(a)
            } else {
                bits(self.isa, a, &mut digits)
            }
            digits.resize(count, 0);
            return digits;
        }
        let mut digits = pages::zeroed(n * k);
        if count < PARALLEL_DIGITS {
            self.spell(a, &mut digits);
        } else {
            let ((low, high), (first, second)) =
                (a.split_at(a.len() / 2), digits.split_at_mut(a.len() / 2 * k));
            join(true, || self.spell(low, first), || self.spell(high, second));
        }
        digits.truncate(count);
        digits
    }

    /// Writes the digits of each limb in turn.
    fn spell(&self, a: &[u64], digits: &mut [u64]) {
        let k = self.digits_per_limb;
        // limb/B, rounded up to 64 binary places, gives its digits by one product each. It is below 1.
        let fraction = |limb: u64| {
            let (quotient, rest) = self.limb.div_rem(u128::from(limb) << 64);
            quotient.wrapping_add(u64::from(rest != 0))
        };
        let next_digit = |fraction: &mut u64| {
            let scaled = u128::from(*fraction) * u128::from(self.base);
            *fraction = scaled as u64;
            (scaled >> 64) as u64
        };
        // Four limbs at a time, as each one's products wait for one another.
        let (fours, rest) = a.as_chunks::<4>();
        for (out, four) in digits.chunks_exact_mut(4 * k).zip(fours) {
            let mut fractions = four.map(fraction);
            let (front, back) = out.split_at_mut(2 * k);
            let ((first, second), (third, fourth)) = (front.split_at_mut(k), back.split_at_mut(k));
            for (((d0, d1), d2), d3) in first.iter_mut().zip(second).zip(third).zip(fourth).rev() {
                for (digit, fraction) in [d0, d1, d2, d3].into_iter().zip(&mut fractions) {
                    *digit = next_digit(fraction);
                }
            }
        }
        for (out, &limb) in digits[fours.len() * 4 * k..].chunks_exact_mut(k).zip(rest) {
            let mut fraction = fraction(limb);
            out.iter_mut().rev().for_each(|digit| *digit = next_digit(&mut fraction));
        }
    }

    /// The lowest `count` digits, highest first, a stretch at a time: all at once take 8 bytes each.
    pub(crate) fn digits_descending<'a>(
        &'a self,
        a: &'a [u64],
        count: usize,
    ) -> impl Iterator<Item = u64> + 'a {
        const LIMBS: usize = 256;
        (0..self.limbs_for(count)).step_by(LIMBS).rev().flat_map(move |first| {
            let k = self.digits_per_limb;
            self.digits(super::high(a, first), (count - first * k).min(LIMBS * k)).into_iter().rev()
        })
    }

    /// The number with these digits, lowest first, each below the base.
    pub(crate) fn pack(&self, digits: &[u64]) -> Limbs {
        digits
            .chunks(self.digits_per_limb)
            .map(|chunk| chunk.iter().rev().fold(0, |limb, &digit| limb * self.base + digit))
            .collect()
    }
}
