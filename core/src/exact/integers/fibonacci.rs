//! Fibonacci numbers, by doubling the index.

use crate::error::Result;
use crate::limbs::Multiplier;
use crate::limits;
use num_bigint::BigInt;
use num_traits::One;

/// The Fibonacci number Fₙ, with F₀ = 0, F₁ = 1, and Fₙ₊₁ = Fₙ + Fₙ₋₁ for negative n too.
///
/// The limit is a result of 2^29 bits, where |n| is about 7.7·10^8.
///
/// ```
/// # use padic_core::fibonacci;
/// assert_eq!([fibonacci(10)?, fibonacci(-10)?], [55.into(), (-55).into()]);
/// # Ok::<(), padic_core::Error>(())
/// ```
pub fn fibonacci(n: i64) -> Result<BigInt> {
    let (index, multiplier) = (n.unsigned_abs(), Multiplier::default());
    limits::size(index as f64 * 1f64.midpoint(5f64.sqrt()).log2(), "this Fibonacci number")?;
    // F(k − 1) and F(k), where k is the bits of the index that have been read.
    let (mut before, mut current) = (BigInt::one(), BigInt::ZERO);
    for bit in (0..u64::BITS - index.leading_zeros()).rev() {
        let [low, high] = [&before, &current].map(|term| multiplier.mul(term, term));
        // F(2k − 1) and F(2k + 1).
        let below = &high + &low;
        let above: BigInt = high * 4 - low + if index >> bit & 2 == 0 { 2 } else { -2 };
        let even = &above - &below;
        (before, current) = if index >> bit & 1 == 1 { (even, above) } else { (below, even) };
    }
    Ok(if n < 0 && n % 2 == 0 { -current } else { current })
}
