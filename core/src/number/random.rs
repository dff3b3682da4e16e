//! Seeded random integers and p-adic numbers, from SplitMix64 (Steele, Lea and Flood, 2014).
//!
//! A seed gives the same values in every release. So the generator, and the order in which each method
//! uses its words, must not change: `tests/integers.rs` pins both.

use super::{Padic, Qp};
use crate::error::{Result, brief, fail};
use crate::limbs::decimal_text;
use crate::watch::checkpoint;
use num_bigint::{BigInt, Sign};
use num_traits::Signed;

/// A source of random numbers. A seed gives the same ones on every platform and in every release.
///
/// They are for experiments, and not for secrets: one value can reveal the next.
///
/// ```
/// # use padic_core::{Qp, Random};
/// let mut random = Random::new(1);
/// assert!(random.integer(6)? < 6.into());
/// assert!(random.unit(&Qp::new(7, 20)?).is_unit());
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Random {
    state: u64,
}

impl Random {
    /// The source with this seed.
    pub fn new(seed: u64) -> Self {
        Self { state: seed }
    }

    fn word(&mut self) -> u64 {
        checkpoint();
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    /// `integer`, for a bound of one word that is at least 2.
    fn digit(&mut self, bound: u64) -> u64 {
        loop {
            let digit = self.word() >> (bound - 1).leading_zeros();
            if digit < bound {
                return digit;
            }
        }
    }

    /// An integer n with 0 ≤ n < bound, each as likely as any other. The bound may have any size.
    pub fn integer(&mut self, bound: impl Into<BigInt>) -> Result<BigInt> {
        let bound = bound.into();
        if !bound.is_positive() {
            fail!(InvalidInput, "the bound must be at least 1, not {}", brief(&decimal_text(&bound)));
        }
        let bits = (&bound - 1u8).bits();
        let words = bits.div_ceil(64);
        // A draw of so many bits is below the bound more often than not.
        loop {
            let bytes = Vec::from_iter((0..words).flat_map(|_| self.word().to_le_bytes()));
            let drawn = BigInt::from_bytes_le(Sign::Plus, &bytes) >> (64 * words - bits);
            if drawn < bound {
                return Ok(drawn);
            }
        }
    }

    /// An element of Z_p, or of an extension's ring of integers, uniform modulo π^N.
    ///
    /// N is the field's number of digits, and the result is known to O(π^N) whatever its valuation.
    pub fn element(&mut self, field: &Qp) -> Padic {
        let base = field.prime_field();
        let coordinate = |_| {
            let digits = Vec::from_iter((0..base.digits).map(|_| self.digit(base.radix().base())));
            Padic::from_digits(&base.parent, &digits, 0)
        };
        let coordinates = Vec::from_iter((0..field.degree()).map(coordinate));
        field.as_ball(&field.with_coordinates(&coordinates)).truncate(field.digits as i64)
    }

    /// A unit of that ring, uniform among the units, with all the field's significant digits.
    pub fn unit(&mut self, field: &Qp) -> Padic {
        loop {
            let element = self.element(field);
            if element.is_unit() {
                return element;
            }
        }
    }
}
