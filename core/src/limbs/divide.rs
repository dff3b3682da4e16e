//! Division by a unit modulo B^n, from the lowest limb up.

use super::multiply::Factor;
use super::word::{Accumulator, wide_mul_add};
use super::{Limbs, Modulus, Radix, limb_at, low, single, zeros};

/// The most entries in a ring's table of inverses, which its first division builds.
const TABLE: u64 = 512;

/// The inverses modulo a small power of the base, which spare Euclid's algorithm and the first
/// steps of Newton's.
pub(super) struct ShortInverses {
    modulus: Modulus,
    inverses: Vec<u16>,
    /// The squarings of the error that take those digits to a whole limb.
    squarings: u32,
}

impl ShortInverses {
    fn new(radix: &Radix) -> Self {
        let digits = radix.powers.iter().rposition(|power| power.value() <= TABLE).unwrap_or(0);
        let modulus = radix.powers[digits];
        Self {
            modulus,
            inverses: (0..modulus.value()).map(|unit| modulus.inverse(unit).unwrap_or(0) as u16).collect(),
            squarings: radix.digits_per_limb.div_ceil(digits.max(1)).next_power_of_two().ilog2(),
        }
    }
}

impl Radix {
    /// The inverse modulo B of a word that is coprime to the base.
    #[inline]
    pub(super) fn inverse_word(&self, unit: u64) -> u64 {
        let (limb, short) = (&self.limb, self.short_inverses.get_or_init(|| ShortInverses::new(self)));
        let mut inverse = match self.base {
            ..=TABLE => short.inverses[short.modulus.split(unit).1 as usize].into(),
            _ => self.residues().inverse(self.residues().split(unit).1).expect("the divisor is a unit"),
        };
        // x(1 + e)(1 + e²)(1 + e⁴)..., whose two chains of products run side by side.
        let mut error = limb.mul_add(limb.neg(unit), inverse, 1);
        for left in (0..short.squarings).rev() {
            inverse = limb.mul_add(inverse, error, inverse);
            error = if left > 0 { limb.mul(error, error) } else { 0 };
        }
        inverse
    }

    /// 1/a modulo b^digits, if that is one limb.
    #[inline(always)]
    pub(crate) fn short_inverse(&self, a: &[u64], digits: usize) -> Option<u64> {
        let modulus = self.powers.get(digits)?;
        crate::watch::checkpoint();
        Some(modulus.split(self.inverse_word(a[0])).1)
    }

    /// a/divisor modulo B^n for a word coprime to the base, in linear time.
    pub(super) fn div_word(&self, a: &[u64], divisor: u64, n: usize) -> Limbs {
        if divisor == 1 {
            return Limbs::from_slice(low(a, n));
        }
        if divisor == 2 {
            return self.halved(low(a, n), n);
        }
        let (modulus, limb) = (Modulus::new(divisor), self.limb.value());
        let limb_inverse = modulus.inverse(modulus.reduce(limb)).expect("the divisor is a unit");
        let mut quotient = zeros(n);
        let mut carry = 0;
        // q·divisor + carry = a + next·B determines `next` modulo the divisor, and then q.
        for (i, out) in quotient.iter_mut().enumerate() {
            let next = modulus.mul(modulus.sub(carry, modulus.reduce(limb_at(a, i))), limb_inverse);
            *out = modulus.div_rem(wide_mul_add(next, limb, limb_at(a, i)).wrapping_sub(carry.into())).0;
            carry = next;
        }
        quotient
    }

    /// a/2 modulo B^n for an odd B: an odd number takes B^n first, and is halved from the top.
    fn halved(&self, a: &[u64], n: usize) -> Limbs {
        let mut half = zeros(n);
        let mut from_above = a.iter().fold(0, |parity, limb| parity ^ limb) & 1;
        for (i, out) in half.iter_mut().enumerate().rev() {
            // The total is below 2B.
            let total = limb_at(a, i).wrapping_add(from_above.wrapping_mul(self.limb.value()));
            (*out, from_above) = (total / 2, total & 1);
        }
        half
    }

    fn div_columns(&self, a: &[u64], b: &[u64], n: usize) -> Limbs {
        // With 1 as the divisor's lowest limb, each column waits for half as many products.
        let (limb, inverse) = (&self.limb, [self.inverse_word(b[0])]);
        let (a, b) = (self.mul(a, &inverse, n), self.mul(b, &inverse, n));
        let (a, b) = (a.as_slice(), b.as_slice());
        let mut quotient = zeros(n);
        let out = quotient.as_mut_slice();
        let mut carry = 0;
        for column in 0..n {
            if column % 4096 == 0 {
                crate::watch::checkpoint();
            }
            let terms = column.min(b.len() - 1);
            let mut sum = Accumulator::default();
            sum.add_column(&out[column - terms..column], &b[1..=terms]);
            sum.add(carry);
            let (upper, rest) = limb.div_rem_long(sum.top, sum.wide);
            out[column] = limb.sub(limb_at(a, column), rest);
            // A carry is below n·B.
            carry = upper.wrapping_add(u128::from(rest > limb_at(a, column)));
        }
        quotient
    }

    /// a/b modulo B^n.
    ///
    /// The inverse is needed to half the length only: the numerator joins in the last Newton
    /// step (Karp and Markstein), and one transform of the inverse serves every product.
    pub(super) fn div(&self, a: &[u64], b: &[u64], n: usize) -> Limbs {
        let b = low(b, n);
        if b.len() == 1 && n > 2 {
            return self.div_word(a, b[0], n);
        }
        if b.len() < self.thresholds.newton {
            return self.div_columns(a, b, n);
        }
        let m = n.div_ceil(2);
        let inverse = self.div(&[1], b, m);
        let mut factor = Factor::reused(&inverse);
        let (lower, error) = if low(a, n) == [1] {
            (inverse.clone(), self.residual(a, b, &mut factor, m, n))
        } else {
            let lower = self.mul_by(a, &mut factor, m);
            let error = self.residual(a, b, &mut Factor::once(&lower), m, n);
            (lower, error)
        };
        self.add_at(lower, &self.mul_by(&error, &mut factor, n - m), m, n)
    }

    /// a/b modulo b^digits; the divisor is coprime to the base.
    #[inline]
    pub(crate) fn quotient(&self, a: &[u64], b: &[u64], digits: usize) -> Limbs {
        if let Some(modulus) = self.powers.get(digits) {
            crate::watch::checkpoint();
            return single(modulus.split(self.limb.mul(limb_at(a, 0), self.inverse_word(b[0]))).1);
        }
        self.truncated(self.div(a, b, self.limbs_for(digits)), digits)
    }
}
