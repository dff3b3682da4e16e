//! The digits of an integer in any base, by halves.

use super::quoted;
use crate::error::{Result, fail};
use crate::integer::div_rem;
use crate::limbs::Multiplier;
use crate::limits;
use crate::watch::checkpoint;
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

fn checked_base(base: BigInt) -> Result<BigInt> {
    if base < 2.into() {
        fail!(InvalidInput, "the base must be at least 2, not {}", quoted(&base));
    }
    Ok(base)
}

/// Visits the digits of |n|, lowest first. Zeros may follow the highest.
fn visit_digits(n: &BigInt, base: BigInt, visit: &mut dyn FnMut(BigInt)) {
    let (multiplier, mut squares) = (Multiplier::default(), vec![base]);
    while let Some(last) = squares.last().filter(|last| 2 * (last.bits() - 1) < n.bits()) {
        squares.push(multiplier.mul(last, last));
    }
    visit_halves(n.abs(), &squares, &multiplier, visit);
}

/// Visits 2ᵏ digits, given the first k of base, base², base⁴, ...
fn visit_halves(n: BigInt, squares: &[BigInt], multiplier: &Multiplier, visit: &mut dyn FnMut(BigInt)) {
    let Some((middle, lower)) = squares.split_last() else { return visit(n) };
    if let (Some(mut word), Some(base)) = (n.to_u64(), squares[0].to_u64()) {
        for _ in 0..1u64 << squares.len() {
            visit((word % base).into());
            word /= base;
        }
        return;
    }
    checkpoint();
    let (high, low) = div_rem(&n, middle, multiplier);
    visit_halves(low, lower, multiplier, visit);
    visit_halves(high, lower, multiplier, visit);
}

/// The digits of |n| in a base of at least 2, highest first. 0 has none, as in GP.
///
/// It gives up to 10,000,000 digits, in the time of a few long products.
///
/// ```
/// assert_eq!(padic_core::digits(108, 7)?, [2, 1, 3].map(Into::into));
/// # Ok::<(), padic_core::Error>(())
/// ```
pub fn digits(n: impl Into<BigInt>, base: impl Into<BigInt>) -> Result<Vec<BigInt>> {
    let (n, base) = (n.into(), checked_base(base.into())?);
    let bits_per_digit = base.to_u64().map_or((base.bits() - 1) as f64, |base| (base as f64).log2());
    limits::list((n.bits() as f64 / bits_per_digit).floor(), "digits")?;
    // Zeros are held back until a digit follows them.
    let (mut digits, mut visited) = (Vec::new(), 0);
    visit_digits(&n, base, &mut |digit| {
        if !digit.is_zero() {
            digits.resize(visited, BigInt::ZERO);
            digits.push(digit);
        }
        visited += 1;
    });
    digits.reverse();
    Ok(digits)
}

/// The sum of the digits of |n| in a base of at least 2.
///
/// ```
/// assert_eq!(padic_core::sumdigits(108, 7)?, 6.into());
/// # Ok::<(), padic_core::Error>(())
/// ```
pub fn sumdigits(n: impl Into<BigInt>, base: impl Into<BigInt>) -> Result<BigInt> {
    let mut sum = BigInt::ZERO;
    visit_digits(&n.into(), checked_base(base.into())?, &mut |digit| sum += digit);
    Ok(sum)
}
