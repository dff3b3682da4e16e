//! Products: by columns for short factors, by the transform for long ones.

use super::transform::{self, Other, Spectrum};
use super::{LEAN_LIMBS, Limbs, Radix, high, limb_at, low, single, zeros};
use crate::watch::checkpoint;

/// The second factor of a product.
pub(super) struct Factor<'a> {
    limbs: &'a [u64],
    is_reused: bool,
    spectrum: Option<Spectrum<'a>>,
}

impl<'a> Factor<'a> {
    pub(super) fn once(limbs: &'a [u64]) -> Self {
        Self { limbs: super::trimmed(limbs), is_reused: false, spectrum: None }
    }

    /// One that keeps its transform for the next product.
    pub(super) fn reused(limbs: &'a [u64]) -> Self {
        Self { is_reused: limbs.len() < LEAN_LIMBS, ..Self::once(limbs) }
    }
}

impl Radix {
    fn mul_word(&self, a: &[u64], word: u64, out: &mut [u64]) {
        let limb = self.limb.value();
        let mut carry = 0;
        for (i, out) in out.iter_mut().enumerate() {
            // Adding the carry after the division keeps the divisions independent. Both are below B.
            let (upper, lower) = self.limb.div_rem(u128::from(limb_at(a, i)) * u128::from(word));
            let total = lower.wrapping_add(carry);
            *out = total.min(total.wrapping_sub(limb));
            carry = upper.wrapping_add(u64::from(total >= limb));
        }
    }

    /// As `mul_columns`, by the transform on `points` points.
    fn mul_transformed<'a>(
        &'a self,
        a: &[u64],
        b: &mut Factor<'a>,
        points: usize,
        first: usize,
        out: &mut [u64],
    ) {
        if b.is_reused && b.spectrum.as_ref().is_none_or(|spectrum| spectrum.points() < points) {
            b.spectrum = None;
            b.spectrum = Some(self.spectrum(b.limbs, points));
        }
        let alone = if std::ptr::eq(a, b.limbs) { Other::Same } else { Other::Limbs(b.limbs) };
        self.convolve(a, b.spectrum.as_ref().map_or(alone, Other::Transformed), points, first, out);
    }

    /// a·b modulo B^n.
    pub(super) fn mul(&self, a: &[u64], b: &[u64], n: usize) -> Limbs {
        self.mul_by(a, &mut Factor::once(low(b, n)), n)
    }

    /// a·b modulo B^n, keeping the transform of `b` for its next product.
    pub(super) fn mul_by<'a>(&'a self, a: &[u64], b: &mut Factor<'a>, n: usize) -> Limbs {
        checkpoint();
        let (a, b_low) = (low(a, n), low(b.limbs, n));
        let shorter = a.len().min(b_low.len());
        if shorter == 0 {
            return Limbs::new();
        }
        if b_low == [1] || a == [1] {
            return Limbs::from_slice(if a == [1] { b_low } else { a });
        }
        let mut product = zeros(n.min(a.len() + b_low.len()));
        if shorter == 1 {
            let (long, word) = if a.len() == 1 { (b_low, a[0]) } else { (a, b_low[0]) };
            self.mul_word(long, word, &mut product);
        } else if shorter < self.thresholds.transform || n < self.thresholds.transform * 3 / 2 {
            self.mul_columns(a, b_low, 0, &mut product);
        } else {
            self.mul_transformed(a, b, transform::points_for(a.len() + b.limbs.len() - 1), 0, &mut product);
        }
        product
    }

    /// (target − a·b)/B^m modulo B^(n−m), given that a·b ≡ target modulo B^m.
    ///
    /// This is the middle product of Newton's iteration: the known low limbs are not computed,
    /// so a cyclic convolution may wrap onto them.
    pub(super) fn residual<'a>(
        &'a self,
        target: &[u64],
        a: &[u64],
        b: &mut Factor<'a>,
        m: usize,
        n: usize,
    ) -> Limbs {
        checkpoint();
        let a = low(a, n);
        let first = m.saturating_sub(2);
        let mut window = zeros(n - first);
        if a.len().min(b.limbs.len()) < self.thresholds.transform {
            self.mul_columns(a, b.limbs, first, &mut window);
        } else {
            let length = a.len() + b.limbs.len() - 1;
            let cyclic = n.max(b.limbs.len()).max(length.saturating_sub(first)).next_power_of_two();
            self.mul_transformed(a, b, transform::points_for(length.min(cyclic)), first, &mut window);
        }
        // The carry left out is below B²/2. It crossed into limb m if limb m − 1 wrapped round.
        let upper = &window[m - first..];
        let difference = self.sub(high(target, m), upper, n - m);
        if window[m - 1 - first] > limb_at(target, m - 1) {
            self.sub(&difference, &[1], n - m)
        } else {
            difference
        }
    }

    /// a^exponent modulo B^n.
    pub(super) fn pow(&self, a: &[u64], exponent: u64, n: usize) -> Limbs {
        if exponent == 0 {
            return single(1);
        }
        let a = low(a, n);
        let mut base = if exponent.count_ones() > 2 { Factor::reused(a) } else { Factor::once(a) };
        let mut power = Limbs::from_slice(base.limbs);
        for bit in (0..exponent.ilog2()).rev() {
            power = self.mul(&power, &power, n);
            if exponent >> bit & 1 == 1 {
                power = self.mul_by(&power, &mut base, n);
            }
        }
        power
    }

    /// a·b modulo b^digits.
    #[inline]
    pub(crate) fn product(&self, a: &[u64], b: &[u64], digits: usize) -> Limbs {
        if let Some(modulus) = self.powers.get(digits) {
            checkpoint();
            return single(modulus.split(self.limb.mul(limb_at(a, 0), limb_at(b, 0))).1);
        }
        self.truncated(self.mul(a, b, self.limbs_for(digits)), digits)
    }

    /// a^exponent modulo b^digits.
    pub(crate) fn power(&self, a: &[u64], exponent: u64, digits: usize) -> Limbs {
        if let Some(modulus) = self.powers.get(digits) {
            checkpoint();
            return single(modulus.reduce(self.limb.pow(limb_at(a, 0), exponent)));
        }
        self.truncated(self.pow(a, exponent, self.limbs_for(digits)), digits)
    }
}
