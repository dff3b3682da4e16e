//! The series that have names, each with the bound that a theorem puts on its tail, and Mahler's expansion.

use super::tail::size;
use super::{EXACT_TERMS, Head, PowerSeries, Tail};
use crate::error::Result;
use crate::infinity::Finite;
use crate::integer::factorial_valuation;
use crate::number::{Coefficient, Operand, Padic, Qp, Value};
use crate::program::whole;
use crate::size::ToSize;
use crate::watch::Stage;
use num_rational::BigRational;

impl Qp {
    /// v(n!) ≤ (n − 1)/(p − 1).
    fn factorial_slope(&self) -> BigRational {
        BigRational::new(1.into(), self.prime() - 1)
    }

    /// The terms 1, a₁, a₂, ..., where `next` gives n·aₙ from those before.
    fn recurrent(
        &self,
        count: usize,
        next: impl Fn(&[Coefficient]) -> Result<Coefficient>,
    ) -> Result<Vec<Coefficient>> {
        let mut terms = vec![self.word(1).into()];
        for n in 1..count {
            crate::watch::checkpoint();
            terms.push(next(&terms)?.checked_mul(&self.word(n as u64).inv()?)?);
        }
        Ok(terms)
    }

    pub(super) fn exp_series(&self, count: usize) -> Result<PowerSeries> {
        let terms = self.recurrent(count, |before| Ok(before[before.len() - 1].clone()))?;
        PowerSeries::of(self, terms, Tail::Lines(vec![(self.factorial_slope(), self.factorial_slope())]))
    }

    /// log(1 + x). No one line fits −v(n), so it has ever flatter ones.
    pub(super) fn log_series(&self, count: usize) -> Result<PowerSeries> {
        let term = |n: i64| {
            if n == 0 { Ok(Coefficient::ZERO) } else { self.ratio(n % 2 * 2 - 1, n).map(Coefficient::from) }
        };
        let slopes = (0..5).map(|power| BigRational::new(1.into(), (1 << (2 * power)).into()));
        let height = |r: &BigRational| {
            (0..24).map(|j| r * whole(self.prime().pow(j).max(count.into())) - whole(j)).min().map(Finite)
        };
        PowerSeries::of(
            self,
            (0..count as i64).map(term).collect::<Result<_>>()?,
            Tail::at_slopes(slopes, height),
        )
    }

    /// (1 + x)^exponent to O(x^terms), for an exact or a p-adic exponent.
    pub fn binomial_series(&self, exponent: impl Operand, terms: usize) -> Result<PowerSeries> {
        let (count, top) = (self.require_terms(terms)?, self.term(exponent.value())?);
        let factor = |taken: usize| match exponent.value() {
            Value::Exact(exact) => self.term(Value::Exact(exact - whole(taken))),
            Value::Ball(_) => top.try_map(|top| top.checked_sub(taken)),
        };
        let terms =
            self.recurrent(count, |before| before[before.len() - 1].checked_mul(&factor(before.len() - 1)?))?;
        let is_in_base = !self.is_extension() || matches!(exponent.value(), Value::Exact(_));
        let tail = match top.ball().filter(|_| !terms.iter().any(Coefficient::is_exact_zero)) {
            None => Tail::Zero,
            Some(top) if top.valuation >= 0 && is_in_base => Tail::Lines(vec![(whole(0), whole(0))]),
            Some(top) => Tail::Lines(vec![(self.factorial_slope() - size(top).min(whole(0)), whole(0))]),
        };
        let head = match exponent.value() {
            Value::Exact(exact) => {
                Head::of_fractions((0..).scan(whole(1), |term: &mut BigRational, k: i64| {
                    let next = &*term * (&exact - whole(k)) / whole(k + 1);
                    Some(std::mem::replace(term, next))
                }))
            }
            Value::Ball(_) => Head::of_first_terms([whole(1)]),
        };
        Ok(PowerSeries::of(self, terms, tail)?.with_head(head))
    }

    /// The exponential of Artin and Hasse, exp(x + xᵖ/p + x^(p²)/p² + ...), to O(x^terms). Its coefficients
    /// are in Z_p, so it converges for v(x) > 0.
    pub fn artin_hasse(&self, terms: usize) -> Result<PowerSeries> {
        let (count, p) = (self.require_terms(terms)?, self.radix().base());
        let lost = factorial_valuation(count as u64, p).to_size() * self.ramification_index();
        // n·aₙ is the sum of the terms at n − 1, n − p, n − p², ...
        let earlier = |n: usize| {
            let powers = std::iter::successors(Some(1), |power: &u64| power.checked_mul(p));
            powers.map_while(move |power| (n as u64).checked_sub(power)).map(ToSize::to_size)
        };
        let terms = self.guarded(Finite(3), |wide| {
            wide.widened(wide.digits + lost).recurrent(count, |before| {
                earlier(before.len())
                    .map(|index| &before[index])
                    .try_fold(Coefficient::ZERO, |sum, term| sum.checked_add(term))
            })
        })?;
        let mut exact = vec![whole(1)];
        for n in 1..EXACT_TERMS {
            exact.push(earlier(n).map(|index| &exact[index]).sum::<BigRational>() / whole(n));
        }
        let series = PowerSeries::of(self, terms, Tail::Lines(vec![(whole(0), whole(0))]))?;
        Ok(series.with_head(Head::of_first_terms(exact)))
    }

    /// The first cₙ of f(x) = Σ cₙ·binomial(x, n), from f(0), f(1), ... They tend to 0 exactly if f extends
    /// to a continuous function on Z_p (Mahler).
    ///
    /// ```
    /// # use padic_core::Qp;
    /// let q = Qp::new(3, 10)?;
    /// assert!(q.mahler_coefficients(|n| q.int(4).pow(n), 5)?[4] == 81);
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn mahler_coefficients<T: Operand>(
        &self,
        mut f: impl FnMut(i64) -> T,
        terms: usize,
    ) -> Result<Vec<Padic>> {
        let values = (0..self.require_terms(terms)? as i64).map(|n| self.term(f(n).value()));
        let (mut values, stage) =
            (values.collect::<Result<Vec<_>>>()?, Stage::new("differences", terms as u64));
        for done in 1..terms {
            stage.reached(done as u64);
            for n in (done..terms).rev() {
                values[n] = values[n].checked_sub(&values[n - 1])?;
            }
        }
        Ok(values.iter().map(|value| self.as_ball(value)).collect())
    }
}
