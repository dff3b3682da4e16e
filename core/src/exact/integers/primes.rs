//! Primes: the test, the neighbours of a number, and lists.

use super::quoted;
use crate::error::{Result, fail};
use crate::integer::{is_probable_prime, primes_up_to, sieved};
use crate::limits;
use crate::size::ToSize;
use crate::watch::Stage;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// The sieve uses no prime past this, which keeps its table at 17 MB.
const SIEVE_BOUND: u64 = 1 << 24;

/// Whether n is a prime. No negative number is.
///
/// Below 2^64 the answer is proved. Above, it is that of the Baillie-PSW test, as GP's `ispseudoprime`
/// gives: `false` is proved, and no composite number is known that gets `true`.
///
/// ```
/// # use padic_core::isprime;
/// assert!(isprime(i128::MAX) && !isprime(561));
/// ```
pub fn isprime(n: impl Into<BigInt>) -> bool {
    is_probable_prime(&n.into())
}

/// The least prime that is at least n, by the test of [`isprime`].
///
/// ```
/// # use padic_core::nextprime;
/// assert_eq!([nextprime(7), nextprime(8)], [7.into(), 11.into()]);
/// ```
pub fn nextprime(n: impl Into<BigInt>) -> BigInt {
    let mut candidate = n.into().max(2.into());
    while !is_probable_prime(&candidate) {
        candidate += 1;
    }
    candidate
}

/// The greatest prime that is at most n, by the test of [`isprime`]. It is 0 for n < 2, as in GP.
///
/// ```
/// # use padic_core::precprime;
/// assert_eq!([precprime(10), precprime(1)], [7.into(), 0.into()]);
/// ```
pub fn precprime(n: impl Into<BigInt>) -> BigInt {
    let mut candidate = n.into();
    if candidate < 2.into() {
        return BigInt::ZERO;
    }
    while !is_probable_prime(&candidate) {
        candidate -= 1;
    }
    candidate
}

/// The first `count` primes, up to 10,000,000 of them.
///
/// ```
/// assert_eq!(padic_core::primes(4)?, [2, 3, 5, 7].map(Into::into));
/// # Ok::<(), padic_core::Error>(())
/// ```
pub fn primes(count: usize) -> Result<Vec<BigInt>> {
    limits::list(count as f64, "primes")?;
    // From the sixth on, the nth prime is below n·(log n + log log n) (Rosser, 1941).
    let n = count.max(6) as f64;
    let bound = (n * (n.ln() + n.ln().ln())).to_size() as u64;
    Ok(primes_up_to(bound).take(count).map(BigInt::from).collect())
}

/// The primes p with low ≤ p ≤ high, in increasing order, by the test of [`isprime`].
///
/// The ends may have any size, and be up to 10^8 apart.
///
/// ```
/// assert_eq!(padic_core::primes_between(11, 19)?, [11, 13, 17, 19].map(Into::into));
/// # Ok::<(), padic_core::Error>(())
/// ```
pub fn primes_between(low: impl Into<BigInt>, high: impl Into<BigInt>) -> Result<Vec<BigInt>> {
    let (low, high): (BigInt, BigInt) = (low.into().max(2.into()), high.into());
    if high < low {
        return Ok(Vec::new());
    }
    let Some(width) = (&high - &low).to_u64().filter(|&span| span <= limits::SIEVED).map(|span| span + 1)
    else {
        fail!(
            TooLarge,
            "the range from {} to {} is longer than the limit of 10^8",
            quoted(&low),
            quoted(&high)
        );
    };
    // A prime far beyond the width seldom has a multiple in the range, so it is cheaper to test what is left.
    let root = high.to_u64().map_or(u64::MAX, u64::isqrt);
    let bound = root.min(8 * width).min(SIEVE_BOUND);
    let stage = (bound < root).then(|| Stage::new("numbers tested", width));
    let prime_at = |offset: u64| {
        let candidate = &low + offset;
        let Some(stage) = &stage else { return Some(candidate) };
        stage.reached(offset);
        is_probable_prime(&candidate).then_some(candidate)
    };
    Ok(sieved(&low, width, bound).filter_map(prime_at).collect())
}
