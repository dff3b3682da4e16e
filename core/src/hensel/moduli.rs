//! A modulus with its prime factors.

use crate::error::{Result, brief, fail};
use crate::integer::{easy_factors, factorise, quotient, remainder};
use crate::limbs::decimal_text;
use crate::number::{Qp, Zn, checked_prime};
use crate::operators::for_integers;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

pub(super) const MOST_BITS: u64 = 100_000;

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
        fail!(InvalidInput, "the modulus must be at least 1, not {}", brief(&decimal_text(modulus)));
    }
    if modulus.bits() > MOST_BITS {
        fail!(TooLarge, "a modulus of {} bits is past the limit of 100,000", modulus.bits());
    }
    let (factors, rest) = easy_factors(modulus);
    if !rest.is_one() {
        fail!(
            TooLarge,
            "the factor {} of the modulus is too large to split: give a list of (prime, exponent)",
            brief(&decimal_text(&rest))
        );
    }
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
        if !remainder(self.numer(), &self.denom().abs()).is_zero() {
            let [above, below] = [self.numer(), self.denom()].map(decimal_text);
            fail!(InvalidInput, "the modulus must be an integer, not {}", brief(&format!("{above}/{below}")));
        }
        of_integer(&quotient(self.numer(), self.denom()))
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
                fail!(
                    InvalidInput,
                    "an exponent of the modulus is negative: {}",
                    brief(&decimal_text(&exponent))
                );
            }
            let prime = checked_prime(&prime.clone().into())?;
            let Some(exponent) = exponent.to_u32() else {
                fail!(
                    TooLarge,
                    "the exponent {} is past the limit of 100,000 bits for a modulus",
                    brief(&decimal_text(&exponent))
                );
            };
            Ok((prime, exponent as usize))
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
