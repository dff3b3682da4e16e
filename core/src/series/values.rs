//! What needs the bound on the tail: values, zeros and the Newton polygon.

use super::PowerSeries;
use super::tail::size;
use crate::error::{Result, brief, fail};
use crate::infinity::{Finite, OrInfinite};
use crate::limits;
use crate::number::{Coefficient, Composite, Operand, Padic, Qp};
use crate::polynomial::NewtonPolygon;
use crate::program::whole;
use num_rational::BigRational;
use num_traits::ToPrimitive;

impl Qp {
    /// x with an error of this valuation.
    pub(super) fn cut(&self, x: &Coefficient, valuation: OrInfinite<BigRational>) -> Result<Coefficient> {
        let Finite(valuation) = valuation else { return Ok(x.clone()) };
        let order = (valuation * whole(self.ramification_index())).ceil().to_integer();
        // A smaller error than the limit on valuations allows is no worse than one at the limit.
        match order.min(limits::VALUATION.into()).to_i64() {
            Some(order) => Ok(self.with_error(x, limits::valuation(order.into())?).into()),
            None => {
                fail!(TooLarge, "the later terms of the series may pass the limit of ±2^40 on valuations")
            }
        }
    }
}

impl PowerSeries {
    /// A bound on the valuation of every later term at x, where those are proved to tend to 0.
    pub(super) fn later_values(&self, x: &Padic) -> Result<OrInfinite<BigRational>> {
        match self.converges_above() {
            None if !self.is_polynomial() => fail!(
                NotEnoughPrecision,
                "nothing is known of the terms from x^{} on, so the series has no value: give their bound with bounded_by",
                self.terms.len()
            ),
            Some(r) if size(x) <= r => fail!(
                Diverges,
                "the series is proved to converge for v(x) > {r} only, and {} has valuation {}",
                brief(&x.name()),
                x.valuation()
            ),
            _ => Ok(self.later_height(&size(x)).expect("a line is below it")),
        }
    }

    /// The sum at x, without the digits that the later terms could change.
    pub fn at(&self, x: impl Operand) -> Result<Padic> {
        let own = self.beside(x.value())?;
        let point = own.lossless_field().term(x.value())?;
        let Some(point) = point.ball() else { return Ok(own.field.as_ball(&own.terms[0])) };
        let later = own.later_values(point)?;
        Ok(own.field.as_ball(&own.field.cut(&own.to_polynomial().at(point)?.into(), later)?))
    }

    /// Strassman's bound on the number of zeros with v(x) ≥ 0: the last degree whose coefficient is largest.
    ///
    /// ```
    /// # use padic_core::Qp;
    /// assert_eq!(Qp::new(5, 10)?.power_series("exp(5x) - 1 + 5x^2", 12)?.strassman_bound()?, 2);
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn strassman_bound(&self) -> Result<usize> {
        let later = self.later_values(&self.field.word(1))?;
        let least = self.points().map(|point| point.1).min();
        let last = self.points().filter(|point| Some(&point.1) == least.as_ref()).last();
        match last.filter(|(_, size)| Finite(size.clone()) < later) {
            None if self.is_polynomial() => fail!(InvalidInput, "every number is a zero of the series 0"),
            Some((degree, _)) if self.terms[degree].nonzero().is_some() => Ok(degree),
            Some((degree, _)) => {
                fail!(
                    NotEnoughPrecision,
                    "the digits cannot tell whether the coefficient of x^{degree} is the largest"
                )
            }
            None => fail!(
                NotEnoughPrecision,
                "a term from x^{} on may be the largest: take more terms",
                self.terms.len()
            ),
        }
    }

    /// The Newton polygon. A side that an unknown digit or a later term could change is not claimed.
    pub fn newton_polygon(&self) -> Result<NewtonPolygon> {
        if self.is_polynomial() {
            return self.to_polynomial().newton_polygon();
        }
        let is_settled = |(_, to, slope): &(usize, usize, BigRational)| {
            let converges = self.converges_above().is_some_and(|r| r <= -slope);
            let end = self.terms[*to].ball().map(|x| Finite(size(x) - slope * whole(*to)));
            converges && self.later_height(&-slope) > end
        };
        let sides = NewtonPolygon::of(&self.field, &self.terms, None).sides();
        let settled = sides.into_iter().rfind(is_settled).map_or(0, |side| side.1);
        Ok(NewtonPolygon::of(&self.field, &self.terms, Some(settled)))
    }
}
