//! Arithmetic that counts its multiplications.

use crate::error::Result;
use crate::number::{Operand, Padic, Qp};
use num_bigint::BigInt;
use std::cell::Cell;

/// A long division takes about as long as two products (the arithmetic benchmark).
const DIVISION_COST: u64 = 2;

/// A number, and whether it counts as long. A product with a short constant takes linear time.
#[derive(Clone)]
pub(super) struct Number {
    pub(super) value: Padic,
    long: bool,
}

impl Number {
    pub(super) fn plus(&self, other: &Self) -> Result<Self> {
        Ok(Self { value: self.value.checked_add(&other.value)?, long: self.long || other.long })
    }

    pub(super) fn minus(&self, other: &Self) -> Result<Self> {
        Ok(Self { value: self.value.checked_sub(&other.value)?, long: self.long || other.long })
    }

    pub(super) fn scaled(&self, exact: impl Operand) -> Result<Self> {
        Ok(Self { value: self.value.checked_mul(exact)?, long: self.long })
    }
}

/// Works to the digits of its field.
pub(super) struct Tally {
    field: Qp,
    count: Cell<u64>,
}

impl Tally {
    pub(super) fn new(field: Qp) -> Self {
        Self { field, count: Cell::new(0) }
    }

    pub(super) fn count(&self) -> u64 {
        self.count.get()
    }

    /// The exact representative of `x`.
    pub(super) fn long(&self, x: &Padic) -> Number {
        let digits = self.field.digits;
        Number {
            value: if x.is_zero() { x.padded_to(x.precision() + digits as i64) } else { x.padded(digits) },
            long: true,
        }
    }

    pub(super) fn short(&self, integer: impl Into<BigInt>) -> Number {
        Number { value: self.field.int(integer), long: false }
    }

    pub(super) fn mul(&self, a: &Number, b: &Number) -> Result<Number> {
        self.count.update(|count| count + u64::from(a.long && b.long));
        Ok(Number { value: a.value.checked_mul(&b.value)?, long: a.long || b.long })
    }

    pub(super) fn div(&self, a: &Number, b: &Number) -> Result<Number> {
        self.count.update(|count| count + DIVISION_COST * u64::from(b.long));
        Ok(Number { value: a.value.checked_div(&b.value)?, long: true })
    }

    pub(super) fn pow(&self, x: &Number, exponent: u64) -> Result<Number> {
        (0..u64::BITS - exponent.leading_zeros()).rev().try_fold(self.short(1), |power, bit| {
            let square = self.mul(&power, &power)?;
            if exponent >> bit & 1 == 1 { self.mul(&square, x) } else { Ok(square) }
        })
    }

    /// Σ aᵢ·bᵢ, or `None` over no pair.
    pub(super) fn dot<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Number, &'a Number)>,
    ) -> Result<Option<Number>> {
        let mut sum: Option<Number> = None;
        for (a, b) in pairs {
            let term = self.mul(a, b)?;
            sum = Some(match sum {
                Some(sum) => sum.plus(&term)?,
                None => term,
            });
        }
        Ok(sum)
    }
}
