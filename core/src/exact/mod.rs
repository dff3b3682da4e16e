//! Exact algebra over Z and Q: whole numbers, polynomials, matrices, Chinese remainders, Jordan-Chevalley.

mod burnol;
mod chinese;
mod euclid;
mod integers;
mod jordan_chevalley;
mod lift;
mod matrix;
mod polynomial;
mod product;
mod residue_matrix;
mod spectral;

pub use burnol::{Burnol, PowerExpansion, RationalFunction};
pub use chinese::{Chinese, chinese, chinese_polynomials};
pub use integers::{
    bernfrac, digits, divisors, eulerphi, factor, fibonacci, isprime, kronecker, lcm, nextprime, precprime,
    primes, primes_between, sumdigits, znorder, znprimroot,
};
pub use jordan_chevalley::{Check, JordanChevalley, Lifting, LiftingTrace};
pub use matrix::Matrix;
pub use polynomial::Polynomial;

pub(crate) use integers::order_dividing;
pub(crate) use matrix::checked_width;

pub(crate) use integers::hilbert_of_fractions;

use crate::integer::{self, gcd, power};
use crate::residue::Residues;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

/// Cancels what numerators share with their common denominator, and makes it positive.
fn cancel(numerators: &mut [BigInt], denominator: &mut BigInt) {
    let common = content(numerators, denominator.abs()) * denominator.signum();
    if !common.is_one() {
        numerators.iter_mut().chain([denominator]).for_each(|term| *term /= &common);
    }
}

pub(crate) fn content(integers: &[BigInt], mut common: BigInt) -> BigInt {
    for integer in integers {
        if common.is_one() {
            break;
        }
        common = gcd(&common, integer);
    }
    common
}

/// Fractions as numerators over their least common denominator.
pub(crate) fn over_common_denominator(fractions: &[BigRational]) -> (Vec<BigInt>, BigInt) {
    let denominator =
        fractions.iter().fold(BigInt::one(), |multiple, fraction| integer::lcm(&multiple, fraction.denom()));
    (
        fractions.iter().map(|fraction| fraction.numer() * (&denominator / fraction.denom())).collect(),
        denominator,
    )
}

/// The numerators and the denominator of a sum of two lists over their denominators.
fn add_lists(
    (a, a_under): (&[BigInt], &BigInt),
    (b, b_under): (&[BigInt], &BigInt),
) -> (Vec<BigInt>, BigInt) {
    let denominator = integer::lcm(a_under, b_under);
    let mut sum = vec![BigInt::ZERO; a.len().max(b.len())];
    for (terms, under) in [(a, a_under), (b, b_under)] {
        let scale = &denominator / under;
        sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term * &scale);
    }
    (sum, denominator)
}

fn most_bits(integers: &[BigInt]) -> u64 {
    integers.iter().map(BigInt::bits).max().unwrap_or(0)
}
