//! Exact integers: what the crate needs beyond num-bigint.

mod division;
mod euclid;
mod primes;
mod residue_roots;

pub(crate) use division::{quotient, remainder};
pub(crate) use euclid::{farey_bound, gcd, inverse, lcm, ratio, reconstruct};
pub(crate) use primes::{factorise, is_prime, word_primes};
pub(crate) use residue_roots::{is_power_residue, residue_roots};

use crate::limbs::Modulus;
use num_bigint::{BigInt, Sign};

/// The least residue that is not negative.
pub(crate) fn residue(value: &BigInt, modulus: &Modulus) -> u64 {
    let rest = value
        .iter_u64_digits()
        .rev()
        .fold(0, |rest, word| modulus.div_rem(u128::from(rest) << 64 | u128::from(word)).1);
    if value.sign() == Sign::Minus { modulus.neg(rest) } else { rest }
}

/// The exponent of p in a positive word.
pub(crate) fn word_valuation(mut n: u64, p: u64) -> u64 {
    let mut valuation = 0;
    while n.is_multiple_of(p) {
        n /= p;
        valuation += 1;
    }
    valuation
}

/// v(n!) = ⌊n/p⌋ + ⌊n/p²⌋ + ...
pub(crate) fn factorial_valuation(n: u64, p: u64) -> u64 {
    std::iter::successors(Some(n / p), |&term| (term > 0).then(|| term / p)).sum()
}
