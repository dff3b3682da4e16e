//! Bernoulli numbers, from |Bₙ| = 2·n!·ζ(n)/(2π)ⁿ for even n (Chowla and Hartung, 1972).
//!
//! The denominator is the product of the primes p for which p − 1 divides n (von Staudt and Clausen).
//! So the numerator is an integer, which an estimate within 1/2 determines. Euler's product for ζ is cut
//! where its tail changes the estimate by under 1/8, and guard bits keep all the rounding far below that.

use crate::error::{Result, fail};
use crate::integer::{primes_up_to, quotient, square_root};
use crate::limbs::Multiplier;
use crate::limits;
use crate::size::ToSize;
use crate::watch::{Stage, checkpoint};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::ops::Range;

const GUARD_BITS: u64 = 64;

/// The Bernoulli number Bₙ, where x/(eˣ − 1) = Σ Bₙ·xⁿ/n!. So B₁ = −1/2. The limit on n is 100,000.
///
/// ```
/// assert_eq!(padic_core::bernfrac(12)?.to_string(), "-691/2730");
/// # Ok::<(), padic_core::Error>(())
/// ```
pub fn bernfrac(n: usize) -> Result<BigRational> {
    if n > limits::BERNOULLI {
        fail!(TooLarge, "the index {n} of a Bernoulli number is past the limit of 100,000");
    }
    Ok(match n as u64 {
        0 => BigRational::one(),
        1 => BigRational::new_raw((-1).into(), 2.into()),
        n if n % 2 == 1 => BigRational::zero(),
        n => {
            let denominator = primes_up_to(n + 1).filter(|prime| n.is_multiple_of(prime - 1)).product();
            let size = numerator_size(n, &denominator);
            BigRational::new_raw(if n % 4 == 0 { -size } else { size }, denominator)
        }
    })
}

/// |Bₙ|·denominator, for an even n ≥ 2. Real numbers are integers over 2^point.
fn numerator_size(n: u64, denominator: &BigInt) -> BigInt {
    let multiplier = Multiplier::default();
    let scale: BigInt = product(1..n + 1, &multiplier) * denominator * 2;
    // The result is below 2^bits, as ζ(n) < 2 and 2π > 2^2.65.
    let bits = (scale.bits() + 1).saturating_sub(n * 265 / 100);
    let point = bits + GUARD_BITS;
    let one = BigInt::one() << point;
    let times = |a: &BigInt, b: &BigInt| multiplier.mul(a, b) >> point;
    let power = crate::integer::power(&(pi(point, &multiplier) * 2), n, one.clone(), times);
    // The terms of ζ(n) past the kth add up to less than k^(1 − n).
    let last = ((bits + 3) as f64 / (n - 1) as f64).exp2().to_size() as u64 + 1;
    let stage = Stage::new("Euler's product", last);
    let inverse_zeta = primes_up_to(last).fold(one, |product, prime| {
        stage.reached(prime);
        &product - quotient(&product, &multiplier.pow(&prime.into(), n))
    });
    let twice = quotient(&(scale << (point + 1)), &times(&power, &inverse_zeta));
    (twice + 1) >> 1
}

fn product(factors: Range<u64>, multiplier: &Multiplier) -> BigInt {
    if factors.end - factors.start <= 16 {
        return factors.product();
    }
    checkpoint();
    let middle = factors.start.midpoint(factors.end);
    multiplier.mul(&product(factors.start..middle, multiplier), &product(middle..factors.end, multiplier))
}

/// π·2^point to within a few units, by the Chudnovskys' series, of which each term gives 47 bits.
fn pi(point: u64, multiplier: &Multiplier) -> BigInt {
    let [_, denominator, sum] = split_series(1..point / 47 + 3, multiplier);
    let root = square_root(&(BigInt::from(10_005) << (2 * point)));
    quotient(&multiplier.mul(&(root * 426_880), &denominator), &(denominator * 13_591_409 + sum))
}

/// Binary splitting: the ratio across these terms as P/Q, and their sum as T/Q, in the order P, Q, T.
fn split_series(terms: Range<u64>, multiplier: &Multiplier) -> [BigInt; 3] {
    let k = terms.start;
    if terms.end == k + 1 {
        let above = -BigInt::from(6 * k - 5) * (2 * k - 1) * (6 * k - 1);
        let term = &above * (13_591_409 + 545_140_134 * k);
        return [above, BigInt::from(k).pow(3) * (640_320u64.pow(3) / 24), term];
    }
    checkpoint();
    let middle = k.midpoint(terms.end);
    let [[p, q, t], [later_p, later_q, later_t]] =
        [k..middle, middle..terms.end].map(|half| split_series(half, multiplier));
    let mul = |a, b| multiplier.mul(a, b);
    [mul(&p, &later_p), mul(&q, &later_q), mul(&t, &later_q) + mul(&p, &later_t)]
}
