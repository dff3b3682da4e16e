//! The sieve of Eratosthenes, a segment at a time.

use super::residue;
use crate::limbs::Modulus;
use crate::size::ToSize;
use crate::watch::checkpoint;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// Numbers that are sieved together: their flags stay in the processor's cache.
const SEGMENT: u64 = 1 << 17;

/// The offsets k < width for which low + k has no prime factor up to `bound` but itself, where low ≥ 2.
pub(crate) fn sieved(low: &BigInt, width: u64, bound: u64) -> impl Iterator<Item = u64> + use<> {
    let first_multiple = |prime: u64| match low.to_u64() {
        Some(low) if low <= prime * prime => prime * prime - low,
        Some(low) => (prime - low % prime) % prime,
        None => (prime - residue(low, &Modulus::new(prime))) % prime,
    };
    let mut multiples = Vec::new();
    if bound >= 2 {
        multiples.extend(primes_up_to(bound).map(|prime| {
            checkpoint();
            (prime, first_multiple(prime))
        }));
    }
    (0..width).step_by(SEGMENT.to_size()).flat_map(move |start| {
        checkpoint();
        let end = width.min(start + SEGMENT);
        let mut is_left = vec![true; (end - start).to_size()];
        for (prime, multiple) in &mut multiples {
            while *multiple < end {
                is_left[(*multiple - start).to_size()] = false;
                *multiple += *prime;
            }
        }
        (start..).zip(is_left).filter_map(|(offset, is_left)| is_left.then_some(offset))
    })
}

/// In increasing order. The type is boxed because the sieve calls this for its own primes.
pub(crate) fn primes_up_to(bound: u64) -> Box<dyn Iterator<Item = u64>> {
    Box::new(sieved(&2.into(), bound.saturating_sub(1), bound.isqrt()).map(|offset| offset + 2))
}
