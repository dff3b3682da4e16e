//! Arithmetic that counts its multiplications.

use crate::error::Result;
use crate::number::{MaybeZero, Padic, Qp};
use crate::program::{Arithmetic, Function};
use num_bigint::BigInt;
use num_rational::BigRational;
use std::cell::Cell;

/// About the products that each takes as long as, in the arithmetic benchmark.
const DIVISION_COST: u64 = 2;
const ROOT_COST: u64 = 3;
const SERIES_COST: u64 = 100;

/// A number, and whether it counts as long. A product with a short constant takes linear time.
#[derive(Clone)]
pub(crate) struct Number {
    pub(crate) value: Padic,
    long: bool,
}

impl MaybeZero for Number {
    fn ball(&self) -> Option<&Padic> {
        Some(&self.value)
    }
}

/// Works to the digits of its field.
pub(crate) struct Tally {
    field: Qp,
    count: Cell<u64>,
    met_zero_divisor: Cell<bool>,
}

impl Tally {
    pub(crate) fn new(field: Qp) -> Self {
        Self { field, count: Cell::new(0), met_zero_divisor: Cell::new(false) }
    }

    /// Whether a division failed as its divisor was 0 in all the digits.
    pub(crate) fn met_zero_divisor(&self) -> bool {
        self.met_zero_divisor.get()
    }

    pub(crate) fn count(&self) -> u64 {
        self.count.get()
    }

    /// The exact representative of `x`.
    pub(crate) fn long(&self, x: &Padic) -> Number {
        let digits = self.field.digits;
        Number {
            value: if x.is_zero() { x.padded_to(x.precision() + digits as i64) } else { x.padded(digits) },
            long: true,
        }
    }

    fn spend(&self, products: u64) {
        self.count.update(|count| count + products);
    }
}

impl Arithmetic for Tally {
    type Number = Number;

    fn integer(&self, value: &BigInt) -> Number {
        Number { value: self.field.integer(value), long: false }
    }

    fn one(&self) -> Number {
        Number { value: self.field.word(1), long: false }
    }

    fn ball(&self, value: &Padic) -> Result<Number> {
        Ok(self.long(&self.field.embedded(value)?))
    }

    fn inverse_of_ball(&self, a: &Padic) -> Result<Number> {
        Ok(self.long(&self.long(a).value.inv()?))
    }

    fn add(&self, a: &Number, b: &Number) -> Result<Number> {
        Ok(Number { value: a.value.checked_add(&b.value)?, long: a.long || b.long })
    }

    fn sub(&self, a: &Number, b: &Number) -> Result<Number> {
        Ok(Number { value: a.value.checked_sub(&b.value)?, long: a.long || b.long })
    }

    fn neg(&self, a: &Number) -> Result<Number> {
        Ok(Number { value: -&a.value, long: a.long })
    }

    fn mul(&self, a: &Number, b: &Number) -> Result<Number> {
        self.spend(u64::from(a.long && b.long));
        Ok(Number { value: a.value.checked_mul(&b.value)?, long: a.long || b.long })
    }

    fn div(&self, a: &Number, b: &Number) -> Result<Number> {
        self.spend(DIVISION_COST * u64::from(b.long));
        self.met_zero_divisor.set(b.value.is_zero());
        Ok(Number { value: a.value.checked_div(&b.value)?, long: true })
    }

    fn scaled(&self, a: &Number, factor: &BigRational) -> Result<Number> {
        Ok(Number { value: a.value.times_exact(factor)?, long: a.long })
    }

    fn apply(&self, function: Function, a: &Number) -> Result<Number> {
        self.spend(if let Function::Root(_) = function { ROOT_COST } else { SERIES_COST });
        Ok(Number { value: function.at(&a.value)?, long: true })
    }

    fn coincide(&self, a: &Number, b: &Number) -> bool {
        a.value.is_identical(&b.value)
    }
}
