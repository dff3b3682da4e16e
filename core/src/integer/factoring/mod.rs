//! Prime factors: trial division, then perfect powers, then Brent's rho, then elliptic curves.

mod curves;
mod rho;

use super::montgomery::Montgomery;
use super::powers::perfect_power;
use super::primes::SMALL_PRIMES;
use super::{is_prime, is_probable_prime, primes_up_to, quotient, remove_factor, residue};
use crate::limbs::Modulus;
use crate::size::ToSize;
use crate::watch::{Stage, checkpoint};
use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};
use std::collections::BTreeMap;

/// The primes below 2^16 are tried on a number of more than a word.
const TRIAL_BITS: u64 = 16;
/// Rho finds factors of 8 digits in about so many steps, which cost as much as two of the first curves.
const RHO_STEPS: u64 = 1 << 14;

/// The prime factors of 0 < n < 2^63 with their exponents, smallest first.
pub(crate) fn factorise(mut n: u64) -> Vec<(u64, u32)> {
    let mut primes = Vec::new();
    for prime in SMALL_PRIMES {
        if prime * prime > n {
            break;
        }
        while n.is_multiple_of(prime) {
            n /= prime;
            primes.push(prime);
        }
    }
    let mut pending = vec![n];
    while let Some(n) = pending.pop() {
        if is_prime(n) {
            primes.push(n);
        } else if n > 1 {
            let factor = rho::factor_of_word(n);
            pending.extend([factor, n / factor]);
        }
    }
    primes.sort_unstable();
    primes
        .chunk_by(|a, b| a == b)
        .map(|run| (run[0], u32::try_from(run.len()).expect("a word has few factors")))
        .collect()
}

/// The factors of n > 0 that are quick to find, smallest first, and the rest. That is 1, or else
/// has more than 63 bits and no factor below 2^16.
pub(crate) fn easy_factors(n: &BigInt) -> (Vec<(u64, usize)>, BigInt) {
    let (mut rest, mut factors) = (n.clone(), Vec::new());
    if n.bits() > 63 {
        // Three primes fit a word, and so share one pass over the number.
        for primes in Vec::from_iter(primes_up_to(1 << TRIAL_BITS)).chunks(3) {
            checkpoint();
            let low = residue(&rest, &Modulus::new(primes.iter().product()));
            for &prime in primes.iter().filter(|&&prime| low.is_multiple_of(prime)) {
                let exponent;
                (exponent, rest) = remove_factor(&rest, &prime.into());
                factors.push((prime, exponent.to_size()));
            }
            if rest.bits() <= 63 {
                break;
            }
        }
    }
    let Some(word) = rest.to_i64() else { return (factors, rest) };
    factors.extend(factorise(word.unsigned_abs()).into_iter().map(|(prime, power)| (prime, power.to_size())));
    (factors, BigInt::one())
}

/// (p, k) with n = pᵏ, if n > 0 is a power of a prime. It never has to split a long number.
pub(crate) fn prime_power(n: &BigInt) -> Option<(BigInt, usize)> {
    let (factors, mut rest) = easy_factors(n);
    match (&factors[..], rest.is_one()) {
        (&[(prime, exponent)], true) => Some((prime.into(), exponent)),
        ([], false) => {
            let mut exponent = 1;
            while let Some((root, degree)) = perfect_power(&rest, TRIAL_BITS) {
                (rest, exponent) = (root, exponent * degree.to_size());
            }
            is_probable_prime(&rest).then_some((rest, exponent))
        }
        _ => None,
    }
}

/// The prime factors of n > 0 with their exponents, smallest first.
pub(crate) fn prime_factors(n: &BigInt) -> Vec<(BigInt, usize)> {
    let (easy, rest) = easy_factors(n);
    let mut factors = Vec::from_iter(easy.into_iter().map(|(prime, exponent)| (prime.into(), exponent)));
    if !rest.is_one() {
        factors.extend(hard_factors(rest, n.bits()));
    }
    factors
}

/// The factors of what `easy_factors` has left of a number of so many bits.
fn hard_factors(rest: BigInt, bits: u64) -> BTreeMap<BigInt, usize> {
    let (stage, mut primes) = (Stage::new("bits factored", bits), BTreeMap::new());
    // Each part has its exponent, and the number of curves that have been tried on a multiple of it.
    let mut parts = vec![(rest, 1usize, 0)];
    while !parts.is_empty() {
        let left = parts.iter().map(|(part, exponent, _)| part.bits() * *exponent as u64).sum();
        stage.reached(bits.saturating_sub(left));
        let (part, exponent, mut tried) = parts.swap_remove(parts.len() - 1);
        if let Some(word) = part.to_i64() {
            for (prime, power) in factorise(word.unsigned_abs()) {
                *primes.entry(prime.into()).or_default() += exponent * power.to_size();
            }
        } else if let Some((root, degree)) = perfect_power(&part, TRIAL_BITS) {
            parts.push((root, exponent * degree.to_size(), tried));
        } else if is_probable_prime(&part) {
            *primes.entry(part).or_default() += exponent;
        } else {
            let ring = Montgomery::new(&part);
            let factor = rho::factor(&ring, RHO_STEPS).unwrap_or_else(|| curves::factor(&ring, &mut tried));
            let (more, cofactor) = remove_factor(&quotient(&part, &factor), &factor);
            parts.extend([(cofactor, exponent, tried), (factor, exponent * (more.to_size() + 1), tried)]);
        }
    }
    primes
}
