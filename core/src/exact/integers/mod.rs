//! The functions of whole numbers, under GP's names.

mod bernoulli;
mod digits;
mod factors;
mod fibonacci;
mod primes;
mod symbols;
mod units;

pub use bernoulli::bernfrac;
pub use digits::{digits, sumdigits};
pub use factors::{divisors, eulerphi, factor};
pub use fibonacci::fibonacci;
pub use primes::{isprime, nextprime, precprime, primes, primes_between};
pub(crate) use symbols::hilbert_of_fractions;
pub use symbols::{kronecker, lcm};
pub use units::{znorder, znprimroot};

pub(crate) use units::order_dividing;

use num_bigint::BigInt;

/// An integer as a message quotes it.
fn quoted(n: &BigInt) -> String {
    crate::error::brief(&crate::limbs::decimal_text(n))
}
