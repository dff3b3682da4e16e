//! Exact integers: what the crate needs beyond num-bigint.

mod division;
mod euclid;
mod factoring;
mod montgomery;
mod powers;
mod primality;
mod primes;
mod residue_roots;
mod sieve;

pub use powers::power_modulo;

pub(crate) use crate::limbs::factorial_valuation;
pub(crate) use division::{div_rem, quotient, remainder};
pub(crate) use euclid::{farey_bound, gcd, inverse, lcm, ratio, reconstruct, square_root};
pub(crate) use factoring::{easy_factors, factorise, prime_factors, prime_power};
pub(crate) use powers::remove_factor;
pub(crate) use primality::{is_probable_prime, jacobi, modulo_eight, split_twos};
pub(crate) use primes::{is_prime, word_primes};
pub(crate) use residue_roots::{is_power_residue, residue_roots};
pub(crate) use sieve::{primes_up_to, sieved};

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

/// The greatest power of p that divides a positive word.
pub(crate) fn prime_power_in(n: u64, p: u64) -> u64 {
    (0..word_valuation(n, p)).map(|_| p).product()
}

/// Square and multiply, from the highest bit.
pub(crate) fn power<T: Clone>(base: &T, exponent: u64, one: T, multiply: impl Fn(&T, &T) -> T) -> T {
    let Some(top) = exponent.checked_ilog2() else { return one };
    (0..top).rev().fold(base.clone(), |power, bit| {
        let square = multiply(&power, &power);
        if exponent >> bit & 1 == 1 { multiply(&square, base) } else { square }
    })
}

/// The precisions past 1 through which Newton's iteration reaches `target`, each at most twice the last.
pub(crate) fn doublings(target: usize) -> impl Iterator<Item = usize> {
    let halves = std::iter::successors(Some(target), |digits| Some(digits.div_ceil(2)));
    Vec::from_iter(halves.take_while(|&digits| digits > 1)).into_iter().rev()
}
