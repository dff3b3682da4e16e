//! The sizes past which input is refused at once.

use crate::error::{Result, fail};

pub(crate) const BITS: u64 = 1 << 29;
pub(crate) const VALUATION: i64 = 1 << 40;
pub(crate) const ORDER: usize = 200;
pub(crate) const DEGREE: usize = 10_000;
pub(crate) const FIELD_DEGREE: usize = 128;
pub(crate) const ROWS: usize = 500;
pub(crate) const NESTING: usize = 200;
/// The earlier iterates that a method may use, and the order of its derivatives.
pub(crate) const MEMORY: usize = 32;
pub(crate) const FORMULA_BYTES: usize = 100_000;
pub(crate) const STEPS: usize = 10_000;
/// Exact numbers written in text, where `9^9^9` is cheap to type and dear to compute.
pub(crate) const EXACT_BITS: u64 = 1 << 24;
/// The bits of a long exponent times the digits of its p-adic base.
pub(crate) const POWER_WORK: u64 = 1 << 30;
/// The distance between the ends of a range of primes.
pub(crate) const SIEVED: u64 = 100_000_000;
pub(crate) const BERNOULLI: usize = 100_000;
const FACTORED_BITS: u64 = 1 << 20;
const LIST: usize = 10_000_000;

#[inline]
pub(crate) fn valuation(value: i128) -> Result<i64> {
    match i64::try_from(value) {
        Ok(valuation) if (-VALUATION..=VALUATION).contains(&valuation) => Ok(valuation),
        _ => fail!(TooLarge, "the valuation {value} is past the limit of ±2^40"),
    }
}

pub(crate) fn order(order: usize, least: usize) -> Result<usize> {
    if order < least {
        fail!(InvalidInput, "the order must be at least {least}, not {order}");
    }
    if order > ORDER {
        fail!(TooLarge, "the order {order} is past the limit of {ORDER}");
    }
    Ok(order)
}

pub(crate) fn steps(steps: Option<usize>) -> Result<()> {
    if let Some(steps) = steps.filter(|&steps| steps > STEPS) {
        fail!(TooLarge, "{steps} steps are past the limit of 10,000");
    }
    Ok(())
}

pub(crate) fn degree(degree: usize) -> Result<usize> {
    if degree > DEGREE {
        fail!(TooLarge, "the degree {degree} is past the limit of 10,000");
    }
    Ok(degree)
}

/// The degree of a polynomial's power.
pub(crate) fn degree_of_power(degree: usize, exponent: u64) -> Result<usize> {
    let product = degree as u128 * u128::from(exponent);
    match usize::try_from(product) {
        Ok(degree @ ..=DEGREE) => Ok(degree),
        _ => fail!(TooLarge, "the degree {product} is past the limit of 10,000"),
    }
}

/// Refuses a result that would take `bits` bits.
pub(crate) fn size(bits: f64, what: &str) -> Result<()> {
    if bits > BITS as f64 {
        fail!(TooLarge, "{what} would take {bits:.0} bits, past the limit of 2^29");
    }
    Ok(())
}

/// Refuses a list of so many integers.
pub(crate) fn list(count: f64, what: &str) -> Result<()> {
    if count > LIST as f64 {
        fail!(TooLarge, "the number of {what} is past the limit of 10,000,000");
    }
    Ok(())
}

/// Refuses to factor an integer of so many bits.
pub(crate) fn factored(bits: u64) -> Result<()> {
    if bits > FACTORED_BITS {
        fail!(TooLarge, "an integer of {bits} bits is past the limit of 2^20 bits for factoring");
    }
    Ok(())
}

pub(crate) fn field_degree(degree: usize) -> Result<usize> {
    match degree {
        0 => fail!(InvalidInput, "the degree of an extension must be at least 1"),
        1..=FIELD_DEGREE => Ok(degree),
        _ => fail!(TooLarge, "the degree {degree} is past the limit of {FIELD_DEGREE} for an extension"),
    }
}
