//! The prime factors of an integer, and what is read off them.

use crate::error::{Result, fail};
use crate::integer::prime_factors;
use crate::limbs::Multiplier;
use crate::limits;
use crate::watch::checkpoint;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

/// The factors of |n|.
pub(super) fn checked_factors(n: &BigInt) -> Result<Vec<(BigInt, usize)>> {
    if n.is_zero() {
        fail!(InvalidInput, "0 has no factorisation: every integer divides it");
    }
    limits::factored(n.bits())?;
    Ok(prime_factors(&n.abs()))
}

/// The prime factors of n with their exponents, smallest first. A negative n has (−1, 1) before
/// them, 1 has none, and 0 is an error.
///
/// The time depends on the second largest prime factor: a second or so if it has 20 digits, and minutes
/// if it has 30. The search reports its progress and can be interrupted. The factors are primes by
/// the test of [`isprime`](crate::isprime). The limit on n is 2^20 bits.
///
/// ```
/// assert_eq!(padic_core::factor(-12)?, [((-1).into(), 1), (2.into(), 2), (3.into(), 1)]);
/// # Ok::<(), padic_core::Error>(())
/// ```
pub fn factor(n: impl Into<BigInt>) -> Result<Vec<(BigInt, usize)>> {
    let n = n.into();
    let sign = n.is_negative().then(|| (BigInt::from(-1), 1));
    Ok(sign.into_iter().chain(checked_factors(&n)?).collect())
}

/// The positive divisors of n ≠ 0, in increasing order.
///
/// It has the limit of [`factor`], and gives up to 10,000,000 divisors with 2^29 bits in all.
///
/// ```
/// assert_eq!(padic_core::divisors(12)?, [1, 2, 3, 4, 6, 12].map(Into::into));
/// # Ok::<(), padic_core::Error>(())
/// ```
pub fn divisors(n: impl Into<BigInt>) -> Result<Vec<BigInt>> {
    let n = n.into();
    let factors = checked_factors(&n)?;
    let count: f64 = factors.iter().map(|(_, exponent)| *exponent as f64 + 1.0).product();
    limits::list(count, "divisors")?;
    limits::size(count * n.bits() as f64 / 2.0, "the divisors")?;
    let mut divisors = vec![BigInt::one()];
    for (prime, exponent) in factors {
        for index in 0..divisors.len() * exponent {
            checkpoint();
            divisors.push(&divisors[index] * &prime);
        }
        // Each power of the prime has added a sorted run, and this sort merges runs.
        divisors.sort();
    }
    Ok(divisors)
}

/// Euler's φ(n), the number of units of Z/nZ. So φ(−n) = φ(n), and φ(0) = 2, as in GP.
///
/// It has the limit of [`factor`].
///
/// ```
/// assert_eq!(padic_core::eulerphi(49)?, 42.into());
/// # Ok::<(), padic_core::Error>(())
/// ```
pub fn eulerphi(n: impl Into<BigInt>) -> Result<BigInt> {
    let (n, multiplier) = (n.into(), Multiplier::default());
    if n.is_zero() {
        return Ok(2.into());
    }
    let units =
        |(prime, exponent): (BigInt, usize)| multiplier.pow(&prime, exponent as u64 - 1) * (prime - 1);
    Ok(checked_factors(&n)?.into_iter().map(units).product())
}
