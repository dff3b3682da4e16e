//! Sums of products modulo B^n, with one reduction for each limb of the sum.

use super::word::Accumulator;
use super::{Limbs, Radix, trimmed};

/// From this many limbs, each product is better left to the transform.
const SEPARATE_FROM: usize = 96;

pub(crate) type Pair<'a> = (&'a [u64], &'a [u64]);

#[inline(always)]
fn add_product(sums: &mut [Accumulator], a: &[u64], b: &[u64]) {
    for (column, sum) in sums.iter_mut().enumerate() {
        let (from, to) = ((column + 1).saturating_sub(b.len()), a.len().min(column + 1));
        if from < to {
            // Both `from` and `to` are at most column + 1.
            sum.add_column(&a[from..to], &b[(column + 1).wrapping_sub(to)..(column + 1).wrapping_sub(from)]);
        }
    }
}

/// With the width known, the loops unroll.
#[inline(always)]
fn short_sums<'a, const N: usize>(pairs: impl Iterator<Item = Pair<'a>>) -> [Accumulator; N] {
    let mut sums = [Accumulator::default(); N];
    let widened = |a: &[u64]| match a.first_chunk::<N>() {
        Some(whole) => *whole,
        None => std::array::from_fn(|index| super::limb_at(a, index)),
    };
    for (a, b) in pairs {
        let (a, b) = (widened(a), widened(b));
        for (column, sum) in sums.iter_mut().enumerate() {
            sum.add_column(&a[..=column], &b[..=column]);
        }
    }
    sums
}

impl Radix {
    fn carried(&self, sums: &[Accumulator], out: &mut [u64]) {
        let mut carry = 0;
        for (&(mut sum), limb) in sums.iter().zip(out) {
            sum.add(carry);
            (carry, *limb) = self.limb.div_rem_long(sum.top, sum.wide);
        }
    }

    /// Fills `out` with the lowest limbs of Σ a·b.
    #[inline(always)]
    pub(super) fn dot_into<'a>(&self, pairs: impl Iterator<Item = Pair<'a>>, out: &mut [u64]) {
        match out.len() {
            1 => self.carried(&short_sums::<1>(pairs), out),
            2 => self.carried(&short_sums::<2>(pairs), out),
            3 => self.carried(&short_sums::<3>(pairs), out),
            4 => self.carried(&short_sums::<4>(pairs), out),
            5 => self.carried(&short_sums::<5>(pairs), out),
            6 => self.carried(&short_sums::<6>(pairs), out),
            _ => self.long_dot_into(&mut { pairs }, out),
        }
    }

    fn long_dot_into(&self, pairs: &mut dyn Iterator<Item = Pair>, out: &mut [u64]) {
        let n = out.len();
        if n < SEPARATE_FROM {
            let mut sums = vec![Accumulator::default(); n];
            pairs.for_each(|(a, b)| add_product(&mut sums, trimmed(a), trimmed(b)));
            return self.carried(&sums, out);
        }
        let sum = pairs.fold(Limbs::new(), |sum, (a, b)| self.add(&sum, &self.mul(a, b, n), n));
        super::rows::place(&sum, out);
    }

    /// Σ a·b modulo b^digits.
    pub(crate) fn dot(&self, pairs: &[Pair], digits: usize) -> Limbs {
        let mut sum = super::zeros(self.limbs_for(digits));
        self.dot_into(pairs.iter().copied(), &mut sum);
        self.truncated(sum, digits)
    }
}
