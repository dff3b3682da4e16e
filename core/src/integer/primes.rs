//! Primes and factors of one word.

use crate::limbs::Modulus;
use num_integer::Integer;

/// Miller-Rabin with these bases is a proof below 3·10^23 (Sorenson and Webster, 2017).
const WITNESSES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// For n < 2^63.
pub(crate) fn is_prime(n: u64) -> bool {
    if let Some(&small) = WITNESSES.iter().find(|&&small| n.is_multiple_of(small)) {
        return n == small;
    }
    if n < 41 * 41 {
        return n > 1;
    }
    let (modulus, twos) = (Modulus::new(n), (n - 1).trailing_zeros());
    WITNESSES.iter().all(|&witness| {
        let first = modulus.pow(witness, (n - 1) >> twos);
        let squares = std::iter::successors(Some(first), |&x| Some(modulus.mul(x, x)));
        first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// The primes below 2^62, largest first: the moduli of the modular algorithms.
pub(crate) fn word_primes() -> impl Iterator<Item = Modulus> {
    (1..1u64 << 61).rev().map(|half| 2 * half + 1).filter(|&n| is_prime(n)).map(Modulus::new)
}

/// The prime factors of 0 < n < 2^63 with their exponents, smallest first.
pub(crate) fn factorise(n: u64) -> Vec<(u64, u32)> {
    let (mut pending, mut primes) = (vec![n], Vec::new());
    while let Some(n) = pending.pop() {
        if is_prime(n) {
            primes.push(n);
        } else if n > 1 {
            let factor = proper_factor(n);
            pending.extend([factor, n / factor]);
        }
    }
    primes.sort_unstable();
    primes
        .chunk_by(|a, b| a == b)
        .map(|run| (run[0], u32::try_from(run.len()).expect("a word has few factors")))
        .collect()
}

/// Trial division, then Pollard's rho.
fn proper_factor(n: u64) -> u64 {
    if let Some(small) = (2..1000).find(|&small| n.is_multiple_of(small)) {
        return small;
    }
    let modulus = Modulus::new(n);
    let mut offset = 1;
    loop {
        let next = |x| modulus.mul_add(x, x, offset);
        let (mut slow, mut fast, mut factor) = (2, 2, 1);
        while factor == 1 {
            (slow, fast) = (next(slow), next(next(fast)));
            factor = modulus.sub(slow, fast).gcd(&n);
        }
        if factor < n {
            return factor;
        }
        offset += 1;
    }
}
