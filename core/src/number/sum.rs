//! Sums of series, which converge in Q_p as soon as their terms tend to 0.

use super::{Operand, Padic, Qp, Valuation, Value};
use crate::error::{Result, fail};
use crate::size::ToSize;
use crate::watch::Stage;

const MAX_TERMS: i64 = 1_000_000;
/// The partial sums that are kept to be shown.
const KEPT_SUMS: usize = 24;

/// The sum of a series, with its first partial sums.
#[derive(Clone, Debug)]
pub struct SeriesSum {
    value: Padic,
    terms: usize,
    partial_sums: Vec<(Padic, Valuation)>,
}

impl SeriesSum {
    /// The sum, modulo p^N for a field of N digits, or less if a term was known to less.
    pub fn value(&self) -> Padic {
        self.value.clone()
    }

    /// How many terms were added.
    pub fn terms_used(&self) -> usize {
        self.terms
    }

    /// The first partial sums, at most 24, each with the valuation of its last term.
    pub fn partial_sums(&self) -> Vec<(Padic, Valuation)> {
        self.partial_sums.clone()
    }
}

impl Qp {
    /// The sum of term(0) + term(1) + ..., modulo p^N for a field of N digits.
    ///
    /// No number of small terms proves that the later ones are small, so you give the proof:
    /// `least(n)` is a valuation that every term from the nth on has at least. It is checked
    /// against each term that is added.
    ///
    /// ```
    /// # use padic_core::Qp;
    /// let q = Qp::new(3, 10)?;
    /// let geometric = q.sum(|n| q.int(3).pow(n), |n| n)?;
    /// assert!(geometric.value() == q.ratio(-1, 2)?);
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn sum<T: Operand>(
        &self,
        mut term: impl FnMut(i64) -> T,
        least: impl Fn(i64) -> i64,
    ) -> Result<SeriesSum> {
        self.require_prime_field("the sum of a series term by term")?;
        let precision = self.digits as i64;
        let Some(count) = (0..=MAX_TERMS).find(|&n| least(n) >= precision) else {
            fail!(
                Diverges,
                "the terms are not shown to tend to 0: at the limit of a million terms, their valuation is not yet known to reach {precision}"
            );
        };
        let stage = Stage::new("terms", count as u64);
        let mut sum = SeriesSum { value: self.int(0), terms: count.to_size(), partial_sums: Vec::new() };
        // The first term left out is checked too: it catches a bound that is false from the start.
        for n in 0..=count {
            stage.reached(n as u64);
            self.add_term(&mut sum, term(n).value(), n, least(n))?;
        }
        Ok(sum)
    }

    fn add_term(&self, sum: &mut SeriesSum, term: Value, n: i64, least: i64) -> Result<()> {
        let (valuation, total) = match term {
            Value::Ball(term) => (self.embedded(term)?.order(), sum.value.checked_add(term)?),
            Value::Exact(term) => (self.rational(&term).order(), sum.value.checked_add(term)?),
        };
        if valuation < least {
            fail!(
                InvalidInput,
                "term {n} has valuation {valuation}, below the {least} that was promised for it"
            );
        }
        if n < sum.terms as i64 {
            sum.value = total;
            if sum.partial_sums.len() < KEPT_SUMS {
                sum.partial_sums.push((sum.value.clone(), valuation));
            }
        }
        Ok(())
    }
}
