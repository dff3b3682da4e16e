//! Primes of one word.

use crate::limbs::Modulus;

/// The primes below 2^8.
pub(super) const SMALL_PRIMES: [u64; 54] = [
    2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97, 101, 103,
    107, 109, 113, 127, 131, 137, 139, 149, 151, 157, 163, 167, 173, 179, 181, 191, 193, 197, 199, 211, 223,
    227, 229, 233, 239, 241, 251,
];

/// How many of the first primes make Miller-Rabin a proof for n. Each bound is the least composite number
/// that they let through (Jaeschke, 1993); twelve serve below 3·10^23 (Sorenson and Webster, 2017).
fn witnesses_needed(n: u64) -> usize {
    match n {
        ..1_373_653 => 2,
        1_373_653..3_215_031_751 => 4,
        3_215_031_751..341_550_071_728_321 => 7,
        _ => 12,
    }
}

/// For n < 2^63.
pub(crate) fn is_prime(n: u64) -> bool {
    if let Some(&small) = SMALL_PRIMES[..12].iter().find(|&&small| n.is_multiple_of(small)) {
        return n == small;
    }
    if n < 41 * 41 {
        return n > 1;
    }
    let (modulus, twos) = (Modulus::new(n), (n - 1).trailing_zeros());
    SMALL_PRIMES[..witnesses_needed(n)].iter().all(|&witness| {
        let first = modulus.pow(witness, (n - 1) >> twos);
        let squares = std::iter::successors(Some(first), |&x| Some(modulus.mul(x, x)));
        first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// The primes below 2^62, largest first: the moduli of the modular algorithms.
pub(crate) fn word_primes() -> impl Iterator<Item = Modulus> {
    (1..1u64 << 61).rev().map(|half| 2 * half + 1).filter(|&n| is_prime(n)).map(Modulus::new)
}
