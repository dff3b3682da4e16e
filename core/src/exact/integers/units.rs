//! The group of units modulo an integer: orders and generators.

use super::factors::checked_factors;
use super::quoted;
use crate::error::{Result, fail};
use crate::integer::{gcd, lcm, power_modulo, prime_power, quotient, remainder, remove_factor, split_twos};
use crate::limbs::Multiplier;
use crate::limits;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

/// The order of an element of a group, given a multiple of it, and a test for the exponents that give 1.
pub(crate) fn order_dividing(multiple: BigInt, gives_one: impl Fn(&BigInt) -> bool) -> Result<BigInt> {
    // The orders of 1 and −1 need no factors, which may be out of reach.
    if let Some(order) = [1, 2].map(BigInt::from).into_iter().find(&gives_one) {
        return Ok(order);
    }
    let factors = checked_factors(&multiple)?;
    Ok(factors.iter().fold(multiple, |order, (prime, exponent)| {
        let smaller = std::iter::successors(Some(&order / prime), |order| Some(order / prime));
        smaller.take(*exponent).take_while(&gives_one).last().unwrap_or(order)
    }))
}

fn checked_modulus(modulus: BigInt) -> Result<BigInt> {
    if modulus.is_zero() {
        fail!(InvalidInput, "the modulus must not be 0");
    }
    limits::factored(modulus.bits())?;
    Ok(modulus.abs())
}

/// The order of a unit modulo pᵏ. Once a power is 1 modulo p, or modulo 4, each pth power gains one digit.
fn order_modulo_power(a: &BigInt, p: &BigInt, k: u64) -> Result<BigInt> {
    let multiplier = Multiplier::default();
    let first = match *p == 2.into() {
        true => BigInt::from(if k > 1 && a.bit(1) { 2 } else { 1 }),
        false => order_dividing(p - 1, |exponent| power_modulo(a, exponent, p).is_one())?,
    };
    let error: BigInt = power_modulo(a, &first, &multiplier.pow(p, k)) - 1;
    let digits = if error.is_zero() { k } else { remove_factor(&error, p).0 };
    Ok(first * multiplier.pow(p, k - digits))
}

/// The least n ≥ 1 with aⁿ ≡ 1, for an a that is coprime to the modulus: GP's `znorder(Mod(a, modulus))`.
///
/// It factors the modulus, and p − 1 for each of its primes, so it has the limit of [`factor`](crate::factor).
///
/// ```
/// assert_eq!(padic_core::znorder(10, 49)?, 42.into());
/// # Ok::<(), padic_core::Error>(())
/// ```
pub fn znorder(a: impl Into<BigInt>, modulus: impl Into<BigInt>) -> Result<BigInt> {
    let (a, modulus) = (a.into(), checked_modulus(modulus.into())?);
    let common = gcd(&a, &modulus);
    if !common.is_one() {
        let [a, modulus, common] = [&a, &modulus, &common].map(quoted);
        fail!(NotInvertible, "no power of {a} is 1 modulo {modulus}: they share the factor {common}");
    }
    let a = remainder(&a, &modulus);
    checked_factors(&modulus)?.iter().try_fold(BigInt::one(), |order, (prime, exponent)| {
        Ok(lcm(&order, &order_modulo_power(&a, prime, *exponent as u64)?))
    })
}

/// A generator of the units, for a modulus of 1, 2, 4, pᵏ or 2pᵏ with p an odd prime. No other has one.
///
/// It is GP's: modulo pᵏ the least, and modulo 2pᵏ that one, plus pᵏ if it is even. It factors p − 1, and has
/// the limit of [`factor`](crate::factor).
///
/// ```
/// assert_eq!(padic_core::znprimroot(49)?, 3.into());
/// # Ok::<(), padic_core::Error>(())
/// ```
pub fn znprimroot(modulus: impl Into<BigInt>) -> Result<BigInt> {
    let modulus = checked_modulus(modulus.into())?;
    if modulus <= 4.into() {
        return Ok(modulus - 1);
    }
    let (twos, odd) = split_twos(&modulus);
    let Some((p, exponent)) = (twos <= 1).then(|| prime_power(&odd)).flatten() else {
        fail!(
            NoRoot,
            "there is no primitive root modulo {}: the units are cyclic only modulo 1, 2, 4, p^k and 2p^k for an odd prime p",
            quoted(&modulus)
        );
    };
    let units: BigInt = &p - 1;
    let cofactors = Vec::from_iter(checked_factors(&units)?.iter().map(|(prime, _)| quotient(&units, prime)));
    // A generator modulo p² is one modulo every power of p.
    let generates = |root: &BigInt| {
        !(root % &p).is_zero()
            && cofactors.iter().all(|cofactor| !power_modulo(root, cofactor, &p).is_one())
            && (exponent == 1 || !power_modulo(root, &units, &(&p * &p)).is_one())
    };
    let root = (2u64..).map(BigInt::from).find(generates).expect("the group is cyclic");
    Ok(if twos == 1 && !root.bit(0) { root + odd } else { root })
}
