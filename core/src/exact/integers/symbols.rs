//! The symbols of Kronecker and Hilbert.

use super::quoted;
use crate::error::{Result, fail};
use crate::integer::{is_probable_prime, jacobi, modulo_eight, remove_factor, split_twos};
use crate::limbs::Multiplier;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

fn minus_one_if(condition: bool) -> i32 {
    if condition { -1 } else { 1 }
}

/// The Kronecker symbol (a/b), for any two integers. For an odd prime b it is Legendre's: 0 if b divides
/// a, 1 if a is another square modulo b, and else −1.
///
/// It is multiplicative in b. (a/2) is 0, 1 or −1 as a is even, ±1 or ±3 modulo 8; (a/−1) is −1 for
/// a < 0 and else 1; and (a/0) is 1 for a = ±1 and else 0.
///
/// ```
/// # use padic_core::kronecker;
/// assert_eq!([kronecker(2, 7), kronecker(3, 7), kronecker(14, 7)], [1, -1, 0]);
/// ```
pub fn kronecker(a: impl Into<BigInt>, b: impl Into<BigInt>) -> i32 {
    symbol(&a.into(), &b.into())
}

fn symbol(a: &BigInt, b: &BigInt) -> i32 {
    if b.is_zero() {
        return a.magnitude().is_one().into();
    }
    let (twos, odd) = split_twos(&b.abs());
    let at_twos = match modulo_eight(a) {
        0 | 2 | 4 | 6 if twos > 0 => return 0,
        residue => minus_one_if(twos % 2 == 1 && matches!(residue, 3 | 5)),
    };
    minus_one_if(a.is_negative() && b.is_negative()) * at_twos * jacobi(a, &odd)
}

/// The Hilbert symbol of two fractions at a prime, or at 0 for the real numbers.
pub(crate) fn hilbert_of_fractions(a: &BigRational, b: &BigRational, p: BigInt) -> Result<i32> {
    if a.is_zero() || b.is_zero() {
        fail!(InvalidInput, "the Hilbert symbol is for numbers other than 0");
    }
    if p.is_zero() {
        return Ok(minus_one_if(a.is_negative() && b.is_negative()));
    }
    if !is_probable_prime(&p) {
        fail!(NotPrime, "{} is not a prime, nor the 0 that stands for the real numbers", quoted(&p));
    }
    // Up to a square, a fraction is the product of its terms, and that is a unit or p times one.
    let [(a_has_p, u), (b_has_p, v)] = [a, b].map(|fraction| {
        let product = Multiplier::default().mul(fraction.numer(), fraction.denom());
        let (valuation, unit) = remove_factor(&product.abs(), &p);
        (valuation % 2 == 1, unit * product.signum())
    });
    // Serre, A Course in Arithmetic, III.1.2. Bit 1 of an odd number says whether it is 3 modulo 4.
    let sign =
        minus_one_if(if p == 2.into() { u.bit(1) && v.bit(1) } else { a_has_p && b_has_p && p.bit(1) });
    let character = |unit: &BigInt, counts: bool| if counts { symbol(unit, &p) } else { 1 };
    Ok(sign * character(&u, b_has_p) * character(&v, a_has_p))
}

/// The least common multiple, which is never negative.
///
/// ```
/// assert_eq!(padic_core::lcm(100_000, -99_999), 9_999_900_000_i64.into());
/// ```
pub fn lcm(a: impl Into<BigInt>, b: impl Into<BigInt>) -> BigInt {
    let (a, b) = (a.into(), b.into());
    if a.is_zero() || b.is_zero() { BigInt::ZERO } else { crate::integer::lcm(&a.abs(), &b.abs()) }
}
