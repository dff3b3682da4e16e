//! Lanes for any processor. With no fused multiply-add, integers give the exact remainder.

use super::{Lanes, Prime, Row};
use std::array::from_fn;

#[derive(Clone, Copy)]
pub(in crate::limbs) struct Portable([f64; 8]);

/// The residue nearest zero of an integer known modulo 2^64 and roughly as a double.
#[inline(always)]
fn remainder(wrapped: i64, rough: f64, prime: Prime<Portable>) -> f64 {
    let (n, reciprocal) = (prime.n.0[0] as i64, prime.reciprocal.0[0]);
    let nearest = |value: f64| (value * reciprocal + 0.5f64.copysign(value)) as i64;
    let rest = wrapped.wrapping_sub(nearest(rough).wrapping_mul(n));
    // The rest is now within a few multiples of n.
    rest.wrapping_sub(nearest(rest as f64).wrapping_mul(n)) as f64
}

impl Lanes for Portable {
    type Words = u64;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([value; 8])
    }

    #[inline(always)]
    fn load(row: &Row) -> Self {
        Self(row.0)
    }

    #[inline(always)]
    fn store(self, row: &mut Row) {
        row.0 = self.0;
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] + other.0[i]))
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] - other.0[i]))
    }

    #[inline(never)]
    fn mul(self, other: Self, prime: Prime<Self>) -> Self {
        Self(from_fn(|i| {
            let (a, b) = (self.0[i], other.0[i]);
            debug_assert!((a * b).abs() < 2.28 * prime.n.0[0].powi(2));
            remainder((a as i64).wrapping_mul(b as i64), a * b, prime)
        }))
    }

    fn two_columns(a: &[Row], b: &[Row], prime: Prime<Self>) -> [Self; 2] {
        let term = |i: usize, top: usize| Self::load(&a[i]).mul(Self::load(&b[top - i]), prime);
        [a.len() - 1, a.len()].map(|top| (0..a.len()).fold(Self::splat(0.0), |sum, i| sum.add(term(i, top))))
    }

    #[inline(never)]
    fn reduce(self, prime: Prime<Self>) -> Self {
        Self(self.0.map(|a| remainder(a as i64, a, prime)))
    }

    #[inline(always)]
    fn lift(self, prime: Prime<Self>) -> Self {
        Self(self.0.map(|a| if a < 0.0 { a + prime.n.0[0] } else { a }))
    }

    #[inline(always)]
    fn from_limbs(limbs: &[u64; 8], prime: Prime<Self>) -> Self {
        Self(limbs.map(|limb| remainder(limb as i64, limb as f64, prime)))
    }

    #[inline(always)]
    fn transpose(rows: &mut [Self; 8]) {
        *rows = from_fn(|i| Self(from_fn(|j| rows[j].0[i])));
    }
}
