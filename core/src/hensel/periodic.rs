//! The expansion of a fraction, which repeats.

use crate::error::Result;
use crate::integer::ratio;
use crate::number::{Padic, Qp, nonzero_denominator};
use crate::size::ToSize;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

/// The search for the period gives up here: it can be as long as the denominator is large.
const LONGEST_PERIOD: usize = 10_000;
/// The digits of a longer period that are kept to be shown.
const SAMPLE: usize = 40;

/// A fraction's digits: some that occur once, then a period for ever. 1/3 in Q₅ prints as
/// `...(13)2`, highest power on the left, and reads back exactly.
///
/// ```
/// let third = padic_core::Qp::new(5, 1)?.periodic(1, 3)?;
/// assert_eq!((third.prefix(), third.period()), (vec![2], Some(vec![3, 1])));
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Periodic {
    pub(crate) prime: u64,
    value: BigRational,
    pub(crate) lowest_power: i64,
    pub(crate) prefix: Vec<u64>,
    pub(crate) period: Option<Vec<u64>>,
}

impl Qp {
    /// The whole expansion of numerator/denominator, whatever the field's precision.
    pub fn periodic(&self, numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Result<Periodic> {
        self.require_prime_field("a periodic expansion")?;
        let (numerator, denominator) = (numerator.into(), denominator.into());
        nonzero_denominator(&numerator, &denominator)?;
        Periodic::new(self, ratio(&numerator, &denominator))
    }
}

impl Periodic {
    pub(crate) fn new(field: &Qp, value: BigRational) -> Result<Self> {
        let p = field.prime();
        let lowest_power = field.with_digits(1)?.rational(&value).valuation.min(0);
        let cycle = value.denom() / num_traits::pow(p.clone(), lowest_power.unsigned_abs().to_size());
        let powers = std::iter::successors(Some(&p % &cycle), |power| Some(power * &p % &cycle));
        let length = powers
            .take(LONGEST_PERIOD)
            .position(|power| power.is_one() || cycle.is_one())
            .map(|index| index + 1);

        // Once p^n passes the numerator, what is left of the fraction is in [−1, 0], and repeats.
        let fractional = lowest_power.unsigned_abs().to_size();
        let mut once =
            ((value.numer().bits() + 1) as f64 / field.radix().bits_per_digit()).to_size() + 2 + fractional;
        let count = length.map_or(fractional + SAMPLE, |length| once + length);
        let number: Padic = field.with_digits(count)?.rational(&value);
        let mut prefix: Vec<u64> =
            (lowest_power..).take(count).map(|power| number.digit(power).unwrap_or(0)).collect();
        let period = length.map(|length| {
            while once > fractional && prefix[once - 1] == prefix[once - 1 + length] {
                once -= 1;
            }
            prefix.split_off(once)[..length].to_vec()
        });
        Ok(Self { prime: field.radix().base(), value, lowest_power, prefix, period })
    }

    /// The prime p.
    pub fn prime(&self) -> BigInt {
        self.prime.into()
    }

    /// The fraction.
    pub fn to_rational(&self) -> BigRational {
        self.value.clone()
    }

    /// The power of p of the first digit of the prefix: 0, or the valuation if that is negative.
    pub fn lowest_power(&self) -> i64 {
        self.lowest_power
    }

    /// The digits before the period, lowest first. With no period found, the first 40 digits.
    pub fn prefix(&self) -> Vec<u64> {
        self.prefix.clone()
    }

    /// The digits that repeat, lowest first; `None` if there are more than 10,000.
    pub fn period(&self) -> Option<Vec<u64>> {
        self.period.clone()
    }
}
