//! Roots of units by Newton's iteration on the inverse root, which needs no long division.

use super::multiply::Factor;
use super::word::{Accumulator, wide_mul_add};
use super::{Limbs, Radix, limb_at, single, zeros};

/// Limbs from which Newton's iteration beats the columns (`sqrt` in the arithmetic benchmark).
pub(super) const SQUARE_ROOT_THRESHOLD: usize = 256;

/// The degree n = p^lost · cofactor of a root, which has `lost` fewer digits than its power.
#[derive(Clone, Copy)]
struct Degree {
    n: u64,
    lost: usize,
    cofactor: u64,
}

impl Degree {
    /// The limb that division by p^lost eats into.
    fn guard(self) -> usize {
        usize::from(self.lost > 0)
    }

    /// The limbs that one step needs in order to give `limbs`.
    fn half(self, limbs: usize) -> usize {
        (limbs + self.guard()).div_ceil(2)
    }
}

impl Radix {
    /// The nth root of `a`, modulo p^digits, that begins with `first`.
    ///
    /// The root exists, and n is at most 2^32. For p = 2 and even n it is the one that is 1 mod 4.
    pub(crate) fn root(&self, a: &[u64], n: u64, first: u64, digits: usize) -> Limbs {
        crate::watch::checkpoint();
        let mut degree = Degree { n, lost: 0, cofactor: n };
        while self.residues().reduce(degree.cofactor) == 0 {
            degree.cofactor /= self.base;
            degree.lost += 1;
        }
        let start = self.residues().inverse(first).expect("the root of a unit is a unit");
        let limbs = self.limbs_for(digits);
        if limbs == 1 && degree.lost == 0 {
            let inverse = self.inverse_root_word(a[0], n, start);
            return self.truncated(single(self.limb.mul(a[0], self.limb.pow(inverse, n - 1))), digits);
        }
        if n == 2 && degree.lost == 0 && limbs < SQUARE_ROOT_THRESHOLD {
            return self
                .truncated(self.sqrt_columns(a, self.inverse_root_word(a[0], 2, start), limbs), digits);
        }
        // a·y^(n−1) is the root to as many limbs as y is its inverse; one more step doubles that.
        let m = if limbs <= 2 { limbs } else { degree.half(limbs) };
        let slope = self.pow(&self.inverse_root(a, degree, start, m), n - 1, m);
        let mut slope = Factor::reused(&slope);
        let mut root = self.mul_by(a, &mut slope, m);
        if m < limbs {
            let wide = limbs + degree.guard();
            let power = if n == 2 { None } else { Some(self.pow(&root, n - 1, wide)) };
            let error = self.residual(a, power.as_ref().unwrap_or(&root), &mut Factor::once(&root), m, wide);
            drop(power);
            let correction = self.mul_by(&self.over_degree(&error, degree, limbs - m), &mut slope, limbs - m);
            root = self.add_at(root, &correction, m, limbs);
        }
        self.truncated(root, digits)
    }

    /// √a modulo B^n for an odd B, a limb at a time, given its inverse modulo B.
    fn sqrt_columns(&self, a: &[u64], inverse: u64, n: usize) -> Limbs {
        let limb = &self.limb;
        let (first, one_over_slope) = (limb.mul(a[0], inverse), limb.mul(inverse, limb.value() / 2 + 1));
        let mut root = zeros(n);
        let out = root.as_mut_slice();
        out[0] = first;
        let mut carry = u128::from(limb.div_rem(u128::from(first) * u128::from(first)).0);
        for column in 1..n {
            let mut sum = Accumulator::of_square_column(&out[1..column]);
            sum.add(carry);
            let (upper, rest) = limb.div_rem_long(sum.top, sum.wide);
            out[column] = limb.mul(limb.sub(limb_at(a, column), rest), one_over_slope);
            // A carry is below n·B.
            carry = upper.wrapping_add(limb.div_rem(wide_mul_add(out[column], first << 1, rest)).0.into());
        }
        root
    }

    /// a^(−1/n) modulo B^limbs, by y ← y + y(1 − a·yⁿ)/n.
    fn inverse_root(&self, a: &[u64], degree: Degree, start: u64, limbs: usize) -> Limbs {
        if degree.lost == 0 && limbs == 1 {
            return single(self.inverse_root_word(a[0], degree.n, start));
        }
        if degree.lost > 0 && limbs <= 2 {
            let mut inverse = single(self.rough_inverse_root(a[0], degree, start));
            loop {
                let error = self.sub(&[1], &self.mul(a, &self.pow(&inverse, degree.n, 3), 3), 3);
                let correction = self.mul(&self.over_degree(&error, degree, 2), &inverse, 2);
                if self.low_zeros(&correction).is_none() {
                    return inverse;
                }
                inverse = self.add(&inverse, &correction, 2);
            }
        }
        let (m, wide) = (degree.half(limbs), limbs + degree.guard());
        let inverse = self.inverse_root(a, degree, start, m);
        let error = self.residual(&[1], a, &mut Factor::once(&self.pow(&inverse, degree.n, wide)), m, wide);
        let correction = self.mul(&self.over_degree(&error, degree, limbs - m), &inverse, limbs - m);
        self.add_at(inverse, &correction, m, limbs)
    }

    fn inverse_root_word(&self, a: u64, n: u64, mut inverse: u64) -> u64 {
        let limb = &self.limb;
        let one_over_n = if n == 2 { limb.value() / 2 + 1 } else { self.inverse_word(limb.reduce(n)) };
        let a_over_n = limb.mul(a, one_over_n);
        let growth = limb.add(1, one_over_n);
        for _ in 0..self.digits_per_limb.next_power_of_two().ilog2() {
            // y(1 + 1/n) − (a/n)·y·yⁿ, in this order for the shortest chain of products.
            let tail = limb.mul(limb.mul(a_over_n, inverse), limb.pow(inverse, n));
            inverse = limb.sub(limb.mul(inverse, growth), tail);
        }
        inverse
    }

    /// a^(−1/n) to the digits of a limb that the division by n leaves, when p divides n.
    fn rough_inverse_root(&self, a: u64, degree: Degree, mut inverse: u64) -> u64 {
        let limb = &self.limb;
        let one_over_cofactor =
            if degree.cofactor == 1 { 1 } else { self.inverse_word(limb.reduce(degree.cofactor)) };
        while let error @ 1.. = limb.sub(1, limb.mul(a, limb.pow(inverse, degree.n))) {
            let step = limb.mul(self.powers[degree.lost].split(error).0, one_over_cofactor);
            inverse = limb.mul_add(inverse, step, inverse);
        }
        inverse
    }

    fn over_degree(&self, a: &[u64], degree: Degree, limbs: usize) -> Limbs {
        match degree.lost {
            0 => self.div_word(a, degree.cofactor, limbs),
            lost => self.div_word(&self.shifted_down(a.into(), lost), degree.cofactor, limbs),
        }
    }
}
