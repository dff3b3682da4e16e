//! What valuations say of integers and fractions: v(n!) and the product formula.

use super::{Norm, Qp, Valuation};
use crate::error::{Result, brief, fail};
use crate::integer::{factorise, ratio};
use crate::operators::debug_as_display;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use std::fmt;

/// Legendre's formula: v(n!) = (n − digit sum)/(p − 1).
#[derive(Clone)]
pub struct FactorialValuation {
    prime: BigInt,
    n: BigInt,
    digit_sum: BigInt,
}

impl Qp {
    /// The power of p in n!, with the working.
    ///
    /// ```
    /// # use padic_core::Qp;
    /// assert_eq!(Qp::new(5, 1)?.factorial_valuation(100)?.value(), 24.into());
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn factorial_valuation(&self, n: impl Into<BigInt>) -> Result<FactorialValuation> {
        let n = n.into();
        if n.is_negative() {
            fail!(InvalidInput, "{} is negative, and has no factorial", brief(&n));
        }
        let limbs = self.radix().import(n.magnitude());
        let digit_sum: u128 =
            self.radix().digits(&limbs, self.radix().length(&limbs)).into_iter().map(u128::from).sum();
        Ok(FactorialValuation { prime: self.prime(), n, digit_sum: digit_sum.into() })
    }
}

impl FactorialValuation {
    /// v(n!).
    pub fn value(&self) -> BigInt {
        (&self.n - &self.digit_sum) / (&self.prime - 1)
    }

    /// The prime p.
    pub fn prime(&self) -> BigInt {
        self.prime.clone()
    }

    /// The n of n!.
    pub fn n(&self) -> BigInt {
        self.n.clone()
    }

    /// The sum of the digits of n in base p.
    pub fn digit_sum(&self) -> BigInt {
        self.digit_sum.clone()
    }
}

impl fmt::Display for FactorialValuation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "v_{0}({1}!) = ({1} - {2})/({0} - 1) = {3}",
            self.prime,
            self.n,
            self.digit_sum,
            self.value()
        )
    }
}
debug_as_display!(FactorialValuation);

/// The absolute values of a fraction at every place, whose product is 1.
#[derive(Clone, Debug)]
pub struct ProductFormula {
    fraction: BigRational,
    norms: Vec<Norm>,
}

/// The product formula for numerator/denominator, which is not zero and has terms below 2^63.
///
/// ```
/// let formula = padic_core::product_formula(63, 550)?;
/// assert_eq!(format!("{:?}", formula.norms()), "[2, 1/9, 25, 1/7, 11]");
/// # Ok::<(), padic_core::Error>(())
/// ```
pub fn product_formula(
    numerator: impl Into<BigInt>,
    denominator: impl Into<BigInt>,
) -> Result<ProductFormula> {
    let (numerator, denominator) = (numerator.into(), denominator.into());
    super::nonzero_denominator(&numerator, &denominator)?;
    if numerator.is_zero() {
        fail!(InvalidInput, "the product formula is for fractions other than 0");
    }
    let fraction = ratio(&numerator, &denominator);
    let mut norms = Vec::new();
    for (term, sign) in [(fraction.numer(), 1), (fraction.denom(), -1)] {
        let Some(term) = term.abs().to_i64() else {
            fail!(TooLarge, "{} is past the limit of 2^63 for factoring", brief(term));
        };
        norms.extend(
            factorise(term as u64)
                .into_iter()
                .map(|(prime, exponent)| Norm::new(prime, Valuation::Exactly(sign * i64::from(exponent)))),
        );
    }
    norms.sort_by_key(Norm::base);
    Ok(ProductFormula { fraction, norms })
}

impl ProductFormula {
    /// The fraction, in lowest terms.
    pub fn fraction(&self) -> BigRational {
        self.fraction.clone()
    }

    /// The p-adic norms that are not 1, by prime.
    pub fn norms(&self) -> Vec<Norm> {
        self.norms.clone()
    }

    /// The ordinary absolute value times those norms, multiplied out.
    pub fn product(&self) -> BigRational {
        self.norms
            .iter()
            .flat_map(Norm::to_rational)
            .fold(self.fraction.abs(), |product, norm| product * norm)
    }
}

/// The nth root of an exact number, if it is exact too. For an even n it is the positive one.
pub(crate) fn exact_root(value: &BigRational, n: u64) -> Result<Option<BigRational>> {
    let n = u32::try_from(super::checked_root_degree(n)?).unwrap_or(u32::MAX - 1);
    if value.is_negative() && n % 2 == 0 {
        return Ok(None);
    }
    let root = |term: &BigInt| {
        Some(term.nth_root(n)).filter(|root| crate::limbs::Multiplier::default().pow(root, n.into()) == *term)
    };
    Ok(root(value.numer()).zip(root(value.denom())).map(|(above, below)| BigRational::new_raw(above, below)))
}
