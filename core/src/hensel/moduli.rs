//! A modulus with its prime factors.

use crate::error::{Result, brief, fail};
use crate::integer::factorise;
use crate::number::{Qp, Zn, checked_prime};
use crate::operators::for_integers;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

pub(super) const MOST_BITS: u64 = 100_000;
/// The primes that are tried on a modulus of more than a word.
const TRIAL_LIMIT: u32 = 1 << 16;

/// A modulus whose factors can be had: an integer, a `Zn` or a `Qp` for its base to the power of its
/// digits, or a list of (prime, exponent).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an integer, a ring, or a list of (prime, exponent)"
)]
pub trait Factored {
    #[doc(hidden)]
    fn prime_powers(&self) -> Result<Vec<(u64, usize)>>;
}

fn of_integer(modulus: &BigInt) -> Result<Vec<(u64, usize)>> {
    if !modulus.is_positive() {
        fail!(InvalidInput, "the modulus must be at least 1, not {}", brief(modulus));
    }
    if modulus.bits() > MOST_BITS {
        fail!(TooLarge, "a modulus of {} bits is past the limit of 100,000", modulus.bits());
    }
    let (mut rest, mut factors) = (modulus.clone(), Vec::new());
    for trial in 2..TRIAL_LIMIT {
        crate::watch::checkpoint();
        while rest.bits() > 63 && (&rest % trial).is_zero() {
            rest /= trial;
            factors.push((trial.into(), 1));
        }
    }
    let Some(word) = rest.to_i64() else {
        fail!(
            TooLarge,
            "the factor {} of the modulus is too large to split: give a list of (prime, exponent)",
            brief(&rest)
        );
    };
    factors.extend(factorise(word as u64).into_iter().map(|(prime, exponent)| (prime, exponent as usize)));
    Ok(factors)
}

macro_rules! factored_integer {
    (; $integer:ty) => {
        impl Factored for $integer {
            fn prime_powers(&self) -> Result<Vec<(u64, usize)>> {
                of_integer(&self.to_owned().into())
            }
        }
    };
}
for_integers!(factored_integer!());

impl Factored for BigRational {
    fn prime_powers(&self) -> Result<Vec<(u64, usize)>> {
        if !self.numer().is_multiple_of(self.denom()) {
            fail!(InvalidInput, "the modulus must be an integer, not {}", brief(self));
        }
        of_integer(&self.to_integer())
    }
}

impl Factored for Qp {
    fn prime_powers(&self) -> Result<Vec<(u64, usize)>> {
        Ok(vec![(self.radix().base(), self.digits)])
    }
}

impl Factored for Zn {
    fn prime_powers(&self) -> Result<Vec<(u64, usize)>> {
        Ok(factorise(self.radix().base())
            .into_iter()
            .map(|(prime, exponent)| (prime, exponent as usize * self.digits))
            .collect())
    }
}

impl<P: Into<BigInt> + Clone, E: Into<BigInt> + Clone> Factored for [(P, E)] {
    fn prime_powers(&self) -> Result<Vec<(u64, usize)>> {
        let power = |(prime, exponent): &(P, E)| {
            let exponent: BigInt = exponent.clone().into();
            if exponent.is_negative() {
                fail!(InvalidInput, "an exponent of the modulus is negative: {}", brief(&exponent));
            }
            Ok((checked_prime(&prime.clone().into())?, exponent.to_u32().unwrap_or(u32::MAX) as usize))
        };
        self.iter().map(power).collect()
    }
}

impl<P: Into<BigInt> + Clone, E: Into<BigInt> + Clone, const N: usize> Factored for [(P, E); N] {
    fn prime_powers(&self) -> Result<Vec<(u64, usize)>> {
        self[..].prime_powers()
    }
}

impl<P: Into<BigInt> + Clone, E: Into<BigInt> + Clone> Factored for Vec<(P, E)> {
    fn prime_powers(&self) -> Result<Vec<(u64, usize)>> {
        self[..].prime_powers()
    }
}

impl<T: Factored + ?Sized> Factored for &T {
    fn prime_powers(&self) -> Result<Vec<(u64, usize)>> {
        (**self).prime_powers()
    }
}
