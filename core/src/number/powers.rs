//! Powers whose exponent is a long integer, a fraction or a p-adic number.

use super::{Operand, Padic, Value};
use crate::error::{Error, Result, brief, fail};
use crate::integer::{ratio, remove_factor};
use crate::limbs::decimal_text;
use crate::limits;
use crate::size::ToSize;
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

fn past_a_word(term: &BigInt) -> Error {
    let text = brief(&decimal_text(term));
    Error::TooLarge(format!("{text} is past the limit of 2^63 for an exponent or a count"))
}

impl Padic {
    /// x^y, as `^` gives it in a formula.
    ///
    /// - An integer y gains v(y) significant digits, as in [`pow`](Self::pow). It may pass 2^63 if x is a unit,
    ///   so long as its bits times the digits of x are at most 2^30.
    /// - A fraction a/b in lowest terms gives the ath power of [`nth_root(b)`](Self::nth_root).
    /// - A p-adic y in Z_p gives exp(y·log x), with the precision of those steps. x − 1 must be where `exp`
    ///   converges: x is 1 modulo p, or modulo 4 if p = 2.
    ///
    /// ```
    /// # use padic_core::{BigRational, Qp};
    /// let q = Qp::new(7, 10)?;
    /// let x = q.int(8);
    /// assert!(x.power(BigRational::new(3.into(), 2.into()))? == x.sqrt()?.pow(3));
    /// assert!(x.power(q.ratio(1, 2)?)? == x.sqrt()?);
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn power(&self, exponent: impl Operand) -> Result<Self> {
        match exponent.value() {
            Value::Ball(exponent) => self.interpolated_power(exponent),
            Value::Exact(whole) if whole.denom().is_one() => self.integer_power(whole.numer()),
            Value::Exact(fraction) => {
                let (above, below) = ratio(fraction.numer(), fraction.denom()).into_raw();
                self.root_of_degree(below.to_u64().ok_or_else(|| past_a_word(&below))?)?.integer_power(&above)
            }
        }
    }

    fn integer_power(&self, exponent: &BigInt) -> Result<Self> {
        if exponent.bits() > 62 && self.is_unit() {
            return self.long_power(exponent);
        }
        match exponent.to_i64().ok_or_else(|| past_a_word(exponent))? {
            // This 1 is exact, and must not cost a series its last digit.
            0 => {
                let digits = self.precision().clamp(1, 2 * self.digits as i64 + 64).to_size();
                Ok(self.field_with(digits.max(self.digits)).int(1))
            }
            exponent => self.checked_pow(exponent),
        }
    }

    /// A unit to a power that no word holds, as in x^(p^40): the factors p, which gain digits, go last.
    fn long_power(&self, exponent: &BigInt) -> Result<Self> {
        let (bits, digits) = (exponent.bits(), self.digits);
        if bits.saturating_mul(digits as u64) > limits::POWER_WORK {
            fail!(
                TooLarge,
                "an exponent of {bits} bits on a number of {digits} digits is past the limit of 2^30 for their product"
            );
        }
        let (gained, rest) = remove_factor(&exponent.abs(), &self.prime());
        let base = if exponent.is_negative() { self.inv()? } else { self.clone() };
        let mut power = base.clone();
        for bit in (0..rest.bits() - 1).rev() {
            crate::watch::checkpoint();
            power = power.checked_mul(&power)?;
            if rest.bit(bit) {
                power = power.checked_mul(&base)?;
            }
        }
        (0..gained).try_fold(power, |power, _| power.checked_pow(self.p() as i64))
    }

    /// x^y = exp(y·log x), which has a meaning for x near 1 and y in Z_p.
    fn interpolated_power(&self, exponent: &Self) -> Result<Self> {
        let least = self.parent.exp_order();
        if self.checked_sub(1)?.valuation < least || exponent.valuation < 0 {
            fail!(
                Diverges,
                "a p-adic exponent must be in Z_{0}, and its base must be 1 modulo {1}^{least}",
                self.p(),
                self.field().uniformiser_name()
            );
        }
        self.log()?.checked_mul(exponent)?.exp()
    }
}
