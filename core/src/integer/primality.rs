//! The Baillie-PSW test (Baillie and Wagstaff, 1980), and the Jacobi symbol that it needs.
//!
//! Every prime passes both a strong test to base 2 and a strong Lucas test. No composite number is
//! known to pass both, and Feitsma and Galway's list of pseudoprimes shows that none below 2^64 does.

use super::euclid::square_root;
use super::montgomery::{Element, Montgomery};
use super::primes::SMALL_PRIMES;
use super::{is_prime, power_modulo, remainder, residue};
use crate::limbs::{Modulus, Multiplier};
use crate::watch::{Stage, checkpoint};
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// Bits from which a test is long enough to report its progress.
const REPORTED_BITS: u64 = 4096;

pub(crate) fn is_probable_prime(n: &BigInt) -> bool {
    checkpoint();
    if let Some(word) = n.to_i64() {
        return word > 1 && is_prime(word.unsigned_abs());
    }
    let has_factor_among = |primes: &[u64]| {
        let rest = residue(n, &Modulus::new(primes.iter().product()));
        primes.iter().any(|&prime| rest.is_multiple_of(prime))
    };
    n.is_positive()
        && !SMALL_PRIMES.chunks(7).any(has_factor_among)
        && passes_strong_test(n)
        && passes_lucas_test(n)
}

/// (s, d) with n = 2ˢ·d and d odd, for n other than 0.
pub(crate) fn split_twos(n: &BigInt) -> (u64, BigInt) {
    let twos = n.trailing_zeros().expect("it is not 0");
    (twos, n >> twos)
}

/// The lowest three bits of the absolute value.
pub(crate) fn modulo_eight(n: &BigInt) -> u64 {
    n.iter_u64_digits().next().unwrap_or(0) % 8
}

/// The Jacobi symbol (a/n), for an odd n > 0, by quadratic reciprocity.
pub(crate) fn jacobi(a: &BigInt, n: &BigInt) -> i32 {
    let (mut a, mut n, mut symbol) = (remainder(a, n), n.clone(), 1);
    while !a.is_zero() {
        checkpoint();
        let (twos, odd) = split_twos(&a);
        if twos % 2 == 1 && matches!(modulo_eight(&n), 3 | 5) {
            symbol = -symbol;
        }
        if odd.bit(1) && n.bit(1) {
            symbol = -symbol;
        }
        (a, n) = (remainder(&n, &odd), odd);
    }
    if n.is_one() { symbol } else { 0 }
}

/// With n − 1 = 2ˢ·d, whether 2^d is 1, or one of its first s repeated squares is −1.
fn passes_strong_test(n: &BigInt) -> bool {
    let (minus_one, multiplier) = (n - 1, Multiplier::default());
    let (twos, odd) = split_twos(&minus_one);
    let mut power = power_modulo(&2.into(), &odd, n);
    power.is_one()
        || (0..twos).any(|_| {
            checkpoint();
            let square = remainder(&multiplier.mul(&power, &power), n);
            std::mem::replace(&mut power, square) == minus_one
        })
}

/// With n + 1 = 2ˢ·d, whether U(d) is 0, or V(2ʳ·d) is for some r < s. The sequences have Selfridge's
/// parameters: P = 1, and the first discriminant 1 − 4Q among 5, −7, 9, ... whose symbol is −1.
fn passes_lucas_test(n: &BigInt) -> bool {
    // A square has no such discriminant.
    if Multiplier::default().pow(&square_root(n), 2) == *n {
        return false;
    }
    let discriminant = (5i64..)
        .step_by(2)
        .map(|size| if size % 4 == 1 { size } else { -size })
        .find(|&discriminant| jacobi(&discriminant.into(), n) == -1)
        .expect("n is not a square");
    let ring = Montgomery::new(n);
    let (q, zero) = (ring.element((1 - discriminant) / 4), ring.element(0));
    let doubled = |v: &Element, q_power: &Element| ring.sub(&ring.mul(v, v), &ring.add(q_power, q_power));
    let (twos, odd) = split_twos(&(n + 1));
    let stage = (n.bits() > REPORTED_BITS).then(|| Stage::new("bits of the Lucas test", odd.bits() + twos));
    let report = |done: u64| stage.iter().for_each(|stage| stage.reached(done));
    // V(k), V(k + 1) and Qᵏ, where k is the bits of d that have been read.
    let (mut v, mut next, mut q_power) = (ring.element(2), ring.element(1), ring.element(1));
    for bit in (0..odd.bits()).rev() {
        report(odd.bits() - bit);
        let between = ring.sub(&ring.mul(&v, &next), &q_power);
        (v, next, q_power) = if odd.bit(bit) {
            let higher = ring.mul(&q_power, &q);
            (between, doubled(&next, &higher), ring.mul(&q_power, &higher))
        } else {
            (doubled(&v, &q_power), between, ring.mul(&q_power, &q_power))
        };
    }
    // The discriminant times U(d) is 2V(d + 1) − V(d).
    ring.add(&next, &next) == v
        || (0..twos).any(|done| {
            report(odd.bits() + done);
            let is_zero = v == zero;
            (v, q_power) = (doubled(&v, &q_power), ring.mul(&q_power, &q_power));
            is_zero
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_half_has_its_known_pseudoprimes() {
        let mistaken = |test: fn(&BigInt) -> bool| {
            Vec::from_iter((101..17_000u64).step_by(2).filter(|&n| test(&n.into()) != is_prime(n)))
        };
        assert_eq!(mistaken(passes_strong_test), [2047, 3277, 4033, 4681, 8321, 15841]);
        assert_eq!(mistaken(passes_lucas_test), [5459, 5777, 10877, 16109]);
    }
}
