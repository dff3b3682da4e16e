//! Unsigned integers in base B = b^k: the only place that knows limbs, SIMD or `unsafe`.
//!
//! A number is a slice of limbs, lowest first; limbs past its end are zero. Arithmetic is modulo
//! B^n for the `n` given, so reduction is truncation.

mod add;
mod columns;
mod convert;
mod digits;
mod divide;
mod dot;
mod exponential;
mod local;
mod multiply;
mod pages;
mod parallel;
mod root;
mod rows;
mod shared;
mod simd;
mod taylor;
#[cfg(test)]
mod tests;
mod tower;
mod transform;
mod word;

pub(crate) use convert::{Multiplier, decimal_text, parse_decimal};
pub(crate) use dot::Pair;
pub(crate) use exponential::factorial_valuation;
pub(crate) use parallel::join;
pub(crate) use rows::Rows;
pub(crate) use shared::Shared;
pub(crate) use taylor::SignedPolynomial;
pub(crate) use tower::Relations;
pub(crate) use word::Modulus;

use simd::Isa;
use std::sync::OnceLock;

/// Up to four limbs (88 digits for p = 7) live inline, with no allocation.
pub(crate) type Limbs = smallvec::SmallVec<[u64; 4]>;

/// From this many limbs, memory matters more than a little time: no transform is kept for a later
/// product, and exp and log build no table of powers.
const LEAN_LIMBS: usize = 1 << 17;

/// The limbs at which algorithms take over, from `product`, `inverse` and `quotient` in the
/// arithmetic benchmark. They depend on how fast the columns are.
#[derive(Clone, Copy)]
struct Thresholds {
    /// In the shorter factor, for the transform. A low product has half the columns' work, and
    /// switches half as late again.
    transform: usize,
    /// In the divisor, for Newton's iteration.
    newton: usize,
}

/// A digit base with its tables and transform plans.
pub(crate) struct Radix {
    base: u64,

    digits_per_limb: usize,
    /// B, the largest power of the base that is at most 2^63.
    limb: Modulus,
    /// b^0, b^1, ..., b^k.
    powers: Vec<Modulus>,

    /// k again, to divide by.
    grain: Modulus,
    isa: Isa,
    thresholds: Thresholds,
    column_carrier: columns::Carrier,
    transform_carrier: columns::Carrier,
    plans: transform::Plans,
    word_series: OnceLock<exponential::WordSeries>,
    short_inverses: OnceLock<divide::ShortInverses>,
}

impl Radix {
    pub(crate) fn new(base: u64) -> Self {
        Self::with_isa(base, Isa::best())
    }

    fn with_isa(base: u64, isa: Isa) -> Self {
        let powers: Vec<Modulus> = std::iter::successors(Some(1u64), |power| power.checked_mul(base))
            .take_while(|&power| power <= 1 << 63)
            .map(Modulus::new)
            .collect();
        let limb = powers[powers.len() - 1];
        Self {
            base,

            grain: Modulus::new(powers.len() as u64 - 1),
            thresholds: if isa.has_ifma() {
                Thresholds { transform: 128, newton: 48 }
            } else {
                Thresholds { transform: 48, newton: 90 }
            },
            column_carrier: columns::Carrier::new(limb, 1 << 52, 1 << 104),
            transform_carrier: transform::carrier(limb),
            digits_per_limb: powers.len() - 1,
            limb,
            powers,

            isa,
            plans: transform::Plans::default(),
            word_series: OnceLock::new(),
            short_inverses: OnceLock::new(),
        }
    }

    #[inline]
    pub(crate) fn base(&self) -> u64 {
        self.base
    }

    /// Arithmetic modulo the base.
    #[inline]
    pub(crate) fn residues(&self) -> &Modulus {
        &self.powers[1]
    }

    pub(crate) fn bits_per_digit(&self) -> f64 {
        (self.base as f64).log2()
    }

    /// Whole limbs, and the digits left over.
    #[inline]
    fn in_limbs(&self, digits: usize) -> (usize, usize) {
        let (limbs, rest) = self.grain.split(digits as u64);
        (limbs as usize, rest as usize)
    }

    #[inline]
    fn limbs_for(&self, digits: usize) -> usize {
        self.in_limbs(digits + self.digits_per_limb - 1).0
    }
}

/// `a` without its high zero limbs.
#[inline]
pub(crate) fn trimmed(a: &[u64]) -> &[u64] {
    &a[..a.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

/// `a` modulo B^n, without high zero limbs.
#[inline]
fn low(a: &[u64], n: usize) -> &[u64] {
    trimmed(&a[..a.len().min(n)])
}

/// `a` divided by B^n.
#[inline]
fn high(a: &[u64], n: usize) -> &[u64] {
    &a[a.len().min(n)..]
}

#[inline]
fn limb_at(a: &[u64], index: usize) -> u64 {
    a.get(index).copied().unwrap_or(0)
}

#[inline(always)]
fn zeros(n: usize) -> Limbs {
    if n <= 4 { Limbs::from_buf_and_len([0; 4], n) } else { Limbs::from_vec(zeroed(n)) }
}

#[inline(always)]
fn zeroed(n: usize) -> Vec<u64> {
    // Asking for zeroed memory would pass over the allocator's fast path for small blocks.
    let mut limbs = std::hint::black_box(Vec::with_capacity(n));
    limbs.resize(n, 0);
    limbs
}

/// The number of one limb.
#[inline]
pub(crate) fn single(limb: u64) -> Limbs {
    Limbs::from_buf_and_len([limb, 0, 0, 0], 1)
}
