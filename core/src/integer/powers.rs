//! Powers of integers: modulo another, as factors, and undone by a root.

use super::division::div_rem;
use super::{is_prime, quotient, remainder, residue};
use crate::limbs::{Modulus, Multiplier};
use crate::watch::{Stage, checkpoint};
use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

/// Products of words that num-bigint's `modpow`, which cannot be interrupted, does in under 0.1 s.
const UNWATCHED_PRODUCTS: u64 = 1 << 24;

/// base^exponent modulo `modulus`, in 0..modulus, for exponent ≥ 0 and modulus ≥ 1.
pub fn power_modulo(base: &BigInt, exponent: &BigInt, modulus: &BigInt) -> BigInt {
    if let (Some(exponent), Some(word @ 2..)) = (exponent.to_u64(), modulus.to_i64()) {
        let word = Modulus::new(word.unsigned_abs());
        return word.pow(residue(base, &word), exponent).into();
    }
    let (base, bits) = (remainder(base, modulus), exponent.bits());
    // However short the exponent is, `modpow` fills a table and goes through a whole word of it.
    if (modulus.bits() / 64 + 4).saturating_pow(2).saturating_mul(bits + 64) <= UNWATCHED_PRODUCTS {
        return base.modpow(exponent, modulus);
    }
    let (multiplier, stage) = (Multiplier::default(), Stage::new("bits of the exponent", bits));
    let times = |a: &BigInt, b: &BigInt| div_rem(&multiplier.mul(a, b), modulus, &multiplier).1;
    (0..bits).rev().fold(1 % modulus, |power, bit| {
        stage.reached(bits - bit);
        let square = times(&power, &power);
        if exponent.bit(bit) { times(&square, &base) } else { square }
    })
}

/// (k, n/divisorᵏ) for the greatest k that leaves an integer, where n > 0 and divisor > 1.
///
/// It divides by repeated squares of the divisor, so a large k takes few divisions.
pub(crate) fn remove_factor(n: &BigInt, divisor: &BigInt) -> (u64, BigInt) {
    checkpoint();
    let multiplier = Multiplier::default();
    let divided = |n: &BigInt| Some(div_rem(n, divisor, &multiplier)).filter(|(_, rest)| rest.is_zero());
    let Some((once, _)) = divided(n) else { return (0, n.clone()) };
    let (squares, rest) = remove_factor(&once, &multiplier.mul(divisor, divisor));
    match divided(&rest) {
        Some((rest, _)) => (2 * squares + 2, rest),
        None => (2 * squares + 1, rest),
    }
}

/// The root of n > 0, rounded down: Newton's iteration from above, starting at the root of the leading part.
fn root(n: &BigInt, degree: u32, multiplier: &Multiplier) -> BigInt {
    let dropped = n.bits() / u64::from(degree) / 2;
    if dropped < 16 {
        return n.nth_root(degree);
    }
    let mut above: BigInt = (root(&(n >> (dropped * u64::from(degree))), degree, multiplier) + 1) << dropped;
    loop {
        checkpoint();
        let next =
            (&above * (degree - 1) + quotient(n, &multiplier.pow(&above, (degree - 1).into()))) / degree;
        if next >= above {
            return above;
        }
        above = next;
    }
}

/// (root, k) with rootᵏ = n for a prime k, if there is such a root of at least 2^least_bits.
pub(super) fn perfect_power(n: &BigInt, least_bits: u64) -> Option<(BigInt, u32)> {
    let multiplier = Multiplier::default();
    // Modulo a prime that is 1 modulo k, only one unit in k is a kth power. That spares most of the roots.
    let may_be_power = |degree: u64| {
        (1..).map(|step| 2 * step * degree + 1).filter(|&prime| is_prime(prime)).take(8).all(|prime| {
            checkpoint();
            let modulus = Modulus::new(prime);
            modulus.pow(residue(n, &modulus), (prime - 1) / degree) <= 1
        })
    };
    (2..=u32::MAX)
        .take_while(|&degree| u64::from(degree) * least_bits < n.bits())
        .filter(|&degree| is_prime(degree.into()) && may_be_power(degree.into()))
        .map(|degree| (root(n, degree, &multiplier), degree))
        .find(|(root, degree)| multiplier.pow(root, (*degree).into()) == *n)
}
