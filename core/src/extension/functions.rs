//! exp, log and the Teichmüller character in an extension. Sizes are orders: powers of the uniformiser.

use crate::error::{Result, fail};
use crate::integer::doublings;
use crate::number::{Attempt, Coefficient, Padic, checked_digits};
use crate::polynomial::value_at;
use crate::size::ToSize;

impl Padic {
    /// x^q, where the residue field has q elements.
    fn to_residue_size(&self) -> Result<Self> {
        (0..self.field().residue_degree())
            .try_fold(self.clone(), |power, _| power.checked_pow(self.p() as i64))
    }

    /// The least order of log(1 + y), for y of this positive order.
    fn order_of_log(&self, order: i64) -> i64 {
        let (p, e) = (self.p() as i64, self.parent.ramification());
        let next =
            |&(power, less): &(i64, i64)| (power.saturating_mul(p - 1) < e).then(|| (power * p, less + e));
        std::iter::successors(Some((order, 0)), next).map(|(power, less)| power - less).min().unwrap_or(order)
    }

    /// The logarithm of a unit that is 1 modulo π. A few pth powers bring it nearer, and shorten the series.
    fn log_near_one(&self) -> Result<Self> {
        let (e, p) = (self.parent.ramification(), self.p());
        let near =
            e + ((self.digits as i64 * e) as f64 / self.radix().bits_per_digit()).sqrt().to_size() as i64;
        let (mut power, mut taken) = (self.clone(), 0);
        let mut small = power.checked_sub(1)?;
        while small.valuation < near && !small.is_zero() {
            (power, taken) = (power.checked_pow(p as i64)?, taken + 1);
            small = power.checked_sub(1)?;
        }
        let (field, precision) = (small.field_with(power.digits), small.precision());
        let is_needed =
            |&n: &i64| n * small.valuation - e * i64::from((n as u64).ilog(p)) < precision || n == 1;
        let terms = (1..).take_while(is_needed).map(|n| field.ratio(n % 2 * 2 - 1, n).map(Coefficient::from));
        let terms = [Ok(Coefficient::ZERO)].into_iter().chain(terms).collect::<Result<Vec<_>>>()?;
        let sum = field.with_error(&value_at(&field, &terms, &small.into())?, self.order_of_log(precision));
        sum.checked_div(field.word(p).checked_pow(taken)?)
    }

    pub(crate) fn log_in_tower(&self) -> Result<Self> {
        let (field, e) = (self.field(), self.parent.ramification());
        let precision = self.order_of_log(self.digits as i64);
        field.with_more_digits(4 * field.ramification_index(), |guard| {
            let (x, mut divisor) = (self.padded(self.digits + guard), num_bigint::BigInt::from(1));
            let mut unit = x.clone();
            if x.valuation != 0 {
                (unit, divisor) = (
                    x.checked_pow(e)?.checked_div(x.field().word(self.p()).checked_pow(x.valuation)?)?,
                    e.into(),
                );
            }
            if unit.checked_sub(1)?.valuation < 1 {
                unit = unit.to_residue_size()?.checked_div(&unit)?;
                divisor *= field.residue_units();
            }
            let log = unit.log_near_one()?.checked_div(divisor)?;
            Ok(match precision - log.precision() {
                ..=0 => Attempt::Done(log.truncate(precision)),
                lacking => Attempt::Lacks(lacking.to_size()),
            })
        })
    }

    /// Newton's iteration on log y = x.
    pub(crate) fn exp_in_tower(&self) -> Result<Self> {
        let (p, least) = (self.p(), self.parent.exp_order());
        let edge = if p == 2 { "1".into() } else { format!("1/{}", p - 1) };
        if self.valuation < least && self.is_zero() {
            fail!(
                NotEnoughPrecision,
                "exp needs a valuation above {edge}, and {self} may or may not have it"
            );
        }
        if self.valuation < least {
            fail!(
                Diverges,
                "the series of exp diverges at {}: it needs a valuation above {edge}, not {}",
                self.name(),
                self.valuation()
            );
        }
        let digits = checked_digits(&self.parent, self.precision().into())?;
        let mut y = self.field_with(least.to_size()).word(1);
        for digits in doublings(digits).filter(|&digits| digits as i64 > least) {
            y = y.padded(digits);
            while let error = self.checked_sub(y.log_in_tower()?)?
                && !error.is_zero()
            {
                y = y.checked_mul(error.checked_add(1)?)?;
            }
        }
        Ok(y)
    }

    /// Newton's iteration on x^q − x.
    pub(crate) fn teichmuller_in_tower(&self) -> Result<Self> {
        let field = self.field();
        let order = field.residue_units();
        doublings(self.digits).try_fold(field.monomial(&self.first_residue(), 0), |root, digits| {
            let root = root.padded(digits);
            root.checked_sub(root.to_residue_size()?.checked_sub(&root)?.checked_div(&order)?)
        })
    }
}
