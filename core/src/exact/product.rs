//! Products of integer polynomials.

use super::most_bits;
use crate::limbs::Multiplier;
use crate::watch::checkpoint;
use num_bigint::BigInt;
use num_traits::Zero;

/// Terms of the sparser factor from which one long product beats many short ones.
const KRONECKER_THRESHOLD: usize = 12;

pub(super) fn multiply(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    let terms = |f: &[BigInt]| f.iter().filter(|coefficient| !coefficient.is_zero()).count();
    let (sparse, other) = if terms(a) <= terms(b) { (a, b) } else { (b, a) };
    let mut product = vec![BigInt::ZERO; (a.len() + b.len()).saturating_sub(1)];
    let multiplier = Multiplier::default();
    if terms(sparse) < KRONECKER_THRESHOLD {
        for (shift, x) in sparse.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            checkpoint();
            product[shift..].iter_mut().zip(other).for_each(|(sum, y)| *sum += multiplier.mul(x, y));
        }
    } else {
        // Kronecker's substitution: x = 2^width, wide enough that no coefficients overlap.
        let width = most_bits(a) + most_bits(b) + u64::from(sparse.len().ilog2()) + 2;
        unpack(multiplier.mul(&pack(a, width), &pack(b, width)), width, &mut product);
    }
    product
}

fn pack(coefficients: &[BigInt], width: u64) -> BigInt {
    if let [only] = coefficients {
        return only.clone();
    }
    let (low, high) = coefficients.split_at(coefficients.len() / 2);
    (pack(high, width) << (width * low.len() as u64)) + pack(low, width)
}

fn unpack(packed: BigInt, width: u64, coefficients: &mut [BigInt]) {
    if let [only] = coefficients {
        *only = packed;
        return;
    }
    let (low, high) = coefficients.split_at_mut(coefficients.len() / 2);
    let bits = width * low.len() as u64;
    // Rounding to the nearest leaves the low part its sign.
    let upper: BigInt = ((&packed >> (bits - 1)) + 1) >> 1;
    unpack(packed - (&upper << bits), width, low);
    unpack(upper, width, high);
}
