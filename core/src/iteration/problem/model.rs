//! Functions of e = x − centre, as polynomials with balls for coefficients.
//!
//! The last ball encloses all the terms that are left out. So at each e of the disc, the value lies
//! in the polynomial's: what is read off a model is proved.

use crate::error::{Error, Result, fail};
use crate::infinity::{Finite, Infinite, OrInfinite};
use crate::limits;
use crate::number::{Coefficient, Padic, Qp};
use crate::program::{Arithmetic, Balls, Function, Jets};
use crate::size::ToSize;
use num_bigint::BigInt;
use num_rational::{BigRational, Ratio};
use std::cell::Cell;

/// The order of the smallest error that is told apart. It leaves room for products within the limit on valuations.
const SMALLEST_ERROR: i128 = 1 << 33;

#[derive(Clone, Debug)]
pub(crate) struct Model {
    /// Whether the centre is to be added. Kept apart, it cancels exactly.
    at_centre: bool,
    /// The exponent of the first term.
    pub(crate) order: i64,
    pub(crate) terms: Vec<Coefficient>,
    /// The terms below this exponent are Taylor coefficients; the others only enclose.
    pub(crate) sound: OrInfinite,
    /// It holds for v(e) from here up.
    pub(crate) from: i64,
}

impl Model {
    /// Each exponent with its term, unless that is exactly 0.
    pub(crate) fn parts(&self) -> impl Iterator<Item = (i64, &Padic)> + Clone {
        (self.order..).zip(&self.terms).filter_map(|(k, term)| Some((k, term.ball()?)))
    }

    /// The first term that is known not to be 0.
    pub(crate) fn leading(&self) -> Option<(i64, &Padic)> {
        self.parts().take_while(|part| Finite(part.0) < self.sound).find(|(_, term)| !term.is_zero())
    }

    /// The least μ for which every term above `exponent` has at least `valuation` at v(e) = μ, once
    /// e^exponent is taken out.
    pub(crate) fn radius(&self, exponent: i64, valuation: Ratio<i128>) -> Option<Ratio<i128>> {
        let later = self.parts().filter(|part| part.0 > exponent);
        later.map(|(k, term)| (valuation - i128::from(term.valuation)) / i128::from(k - exponent)).max()
    }

    /// The least v(e) of the disc that is past this radius.
    pub(crate) fn past(&self, radius: Option<Ratio<i128>>) -> Result<i64> {
        let past =
            radius.map(|radius| radius.floor().to_integer() + 1).filter(|&past| past > self.from.into());
        past.map_or(Ok(self.from), limits::valuation)
    }

    /// Without the terms below `order`, which are known to be 0.
    fn vanishing_below(mut self, order: i64) -> Self {
        let dropped = (self.sound.capped(order) - self.order).clamp(0, self.terms.len() as i64);
        self.terms.drain(..dropped.to_size());
        Self { order: self.order + dropped, ..self }
    }
}

pub(crate) struct Models {
    balls: Balls,
    centre: Coefficient,
    /// The multiplicity of the centre as a root of f.
    multiplicity: usize,
    /// The terms that a model keeps, besides the last.
    length: usize,
    from: i64,
    /// The highest v(e) that matters.
    top: i64,
    /// Whether a term that is only 0 as far as the digits tell was passed over, which is right up to `top`.
    pub(crate) needs_top: Cell<bool>,
    /// Whether a failure was for want of terms, and not of digits.
    pub(crate) lacks_terms: Cell<bool>,
}

impl Models {
    pub(crate) fn new(
        centre: Coefficient,
        multiplicity: usize,
        field: Qp,
        length: usize,
        [from, top]: [i64; 2],
    ) -> Self {
        let (balls, needs_top, lacks_terms) = (Balls(field), Cell::new(false), Cell::new(false));
        Self { balls, centre, multiplicity, length, from, top, needs_top, lacks_terms }
    }

    fn constant(&self, value: Coefficient) -> Model {
        let terms = if value.is_exact_zero() { Vec::new() } else { vec![value] };
        Model { at_centre: false, order: 0, terms, sound: Infinite, from: self.from }
    }

    /// Without the terms below `order`, which a theorem or the symbols prove to be 0. Such a proof speaks
    /// of Taylor coefficients, and no term is one after a divisor's first has been passed over.
    pub(crate) fn vanishing_below(&self, model: Model, order: i64) -> Model {
        if self.needs_top.get() { model } else { model.vanishing_below(order) }
    }

    pub(crate) fn is_at_zero(&self) -> bool {
        self.centre.is_exact_zero()
    }

    /// x itself.
    pub(crate) fn variable(&self) -> Model {
        Model { at_centre: true, order: 1, ..self.constant(self.balls.one()) }
    }

    /// The sum of these terms, none of them below `order`.
    fn gathered(
        &self,
        order: i64,
        mut sound: OrInfinite,
        from: i64,
        parts: impl Iterator<Item = (i64, Padic)>,
    ) -> Result<Model> {
        if order.unsigned_abs() > 1 << 32 {
            fail!(TooLarge, "an exponent is past the limit of 2^32");
        }
        let (mut terms, last) = (Vec::new(), order + self.length as i64);
        for (exponent, mut term) in parts {
            if exponent > last {
                sound = sound.min(Finite(last));
                term =
                    self.error(i128::from(term.valuation) + i128::from(exponent - last) * i128::from(from))?;
            }
            let at = (exponent.min(last) - order).to_size();
            terms.resize(terms.len().max(at + 1), Coefficient::ZERO);
            terms[at] = terms[at].checked_add(&term)?;
        }
        let zeros = terms.iter().take_while(|term| term.is_exact_zero()).count();
        terms.drain(..zeros);
        Ok(Model { at_centre: false, order: order + zeros as i64, terms, sound, from })
    }

    /// O(π^order). A higher order may be claimed as a lower one, but never the other way.
    fn error(&self, order: i128) -> Result<Padic> {
        Ok(Padic::zero(&self.balls.0.parent, limits::valuation(order.min(SMALLEST_ERROR))?))
    }

    fn sum(&self, a: &Model, b: &Model) -> Result<Model> {
        let parts = a.parts().chain(b.parts());
        let order = parts.clone().map(|part| part.0).min().unwrap_or(0);
        self.gathered(
            order,
            a.sound.min(b.sound),
            a.from.max(b.from),
            parts.map(|(k, term)| (k, term.clone())),
        )
    }

    /// With the centre among its terms.
    pub(crate) fn whole(&self, a: &Model) -> Result<Model> {
        if a.at_centre { self.sum(a, &self.constant(self.centre.clone())) } else { Ok(a.clone()) }
    }

    /// With the centre set apart, so that its terms are those of a − centre.
    pub(crate) fn centred(&self, a: &Model) -> Result<Model> {
        let rest = if a.at_centre { a.clone() } else { self.sum(a, &self.constant(-&self.centre))? };
        Ok(Model { at_centre: true, ..rest })
    }

    /// The same function with no term below `exponent`. Those must be 0 as far as the digits tell.
    pub(crate) fn raised_to(&self, a: &Model, exponent: i64) -> Result<Model> {
        if a.parts().any(|(k, term)| k < exponent && !term.is_zero()) {
            fail!(Diverges, "a function is taken at a pole");
        }
        let raised = |(k, term): (i64, &Padic)| {
            if k >= exponent {
                return Ok((k, term.clone()));
            }
            self.needs_top.set(true);
            Ok((
                exponent,
                self.error(i128::from(term.valuation) - i128::from(exponent - k) * i128::from(self.top))?,
            ))
        };
        self.gathered(
            exponent,
            a.sound,
            a.from,
            a.parts().map(raised).collect::<Result<Vec<_>>>()?.into_iter(),
        )
    }

    /// A series of `length` terms, whose kth has a valuation of at least `scale` − k·radius.
    fn continued(
        &self,
        order: i64,
        terms: Vec<Coefficient>,
        of: &Model,
        scale: i64,
        radius: Option<Ratio<i128>>,
    ) -> Result<Model> {
        let length = self.length as i64;
        let rest = radius
            .map(|radius| self.error(i128::from(scale) - (radius * i128::from(length)).ceil().to_integer()));
        let rest = rest.transpose()?.map(|rest| (order + length, rest));
        let sound = (of.sound - of.order).min(if rest.is_some() { Finite(length) } else { Infinite });
        let parts = (order..).zip(&terms).filter_map(|(k, term)| Some((k, term.ball()?.clone())));
        self.gathered(order, sound + order, of.past(radius)?, parts.chain(rest))
    }

    fn jets(&self) -> Jets<'_, Balls> {
        Jets { terms: &self.balls, length: self.length }
    }
}

impl Arithmetic for Models {
    type Number = Model;

    fn integer(&self, value: &BigInt) -> Model {
        self.constant(self.balls.integer(value))
    }

    fn ball(&self, value: &Padic) -> Result<Model> {
        Ok(self.constant(self.balls.ball(value)?))
    }

    fn add(&self, a: &Model, b: &Model) -> Result<Model> {
        let b = if a.at_centre { &self.whole(b)? } else { b };
        Ok(Model { at_centre: a.at_centre || b.at_centre, ..self.sum(a, b)? })
    }

    fn sub(&self, a: &Model, b: &Model) -> Result<Model> {
        let cancels = a.at_centre && b.at_centre;
        let b = if cancels { &Model { at_centre: false, ..b.clone() } } else { b };
        Ok(Model { at_centre: a.at_centre && !cancels, ..self.sum(a, &self.neg(b)?)? })
    }

    fn mul(&self, a: &Model, b: &Model) -> Result<Model> {
        let (a, b) = (self.whole(a)?, self.whole(b)?);
        let (order, mut parts) = (a.order + b.order, Vec::new());
        for ((i, first), (j, second)) in
            a.parts().flat_map(|first| b.parts().map(move |second| (first, second)))
        {
            let is_kept = i + j <= order + self.length as i64;
            let bound = || self.error(i128::from(first.valuation) + i128::from(second.valuation));
            parts.push((i + j, if is_kept { first.checked_mul(second)? } else { bound()? }));
        }
        let sound = (a.sound + b.order).min(b.sound + a.order);
        self.gathered(order, sound, a.from.max(b.from), parts.into_iter())
    }

    fn div(&self, a: &Model, b: &Model) -> Result<Model> {
        let b = self.whole(b)?;
        let unknown = || Error::NotEnoughPrecision("a divisor is 0 as far as its digits tell".into());
        let Some((order, _)) = b.leading() else {
            self.lacks_terms.set(true);
            return Err(unknown());
        };
        let b = self.raised_to(&b, order)?;
        let valuation = b.leading().filter(|leading| leading.0 == order).ok_or_else(unknown)?.1.valuation;
        let inverse = self.jets().div(&vec![self.balls.one()], &b.terms)?;
        let radius = b.radius(order, i128::from(valuation).into());
        self.mul(a, &self.continued(-order, inverse, &b, -valuation, radius)?)
    }

    fn scaled(&self, a: &Model, factor: &BigRational) -> Result<Model> {
        self.mul(a, &self.constant(self.balls.scaled(&self.balls.one(), factor)?))
    }

    fn apply(&self, function: Function, a: &Model) -> Result<Model> {
        let a = self.raised_to(&self.whole(a)?, 0)?;
        let zeros = if a.terms.is_empty() { 1 } else { a.order.min(self.length as i64).to_size() };
        let terms = [vec![Coefficient::ZERO; zeros], a.terms.clone()].concat();
        let (series, p) = (self.jets().apply(function, &terms)?, self.balls.0.radix().base());
        // The series converges once the change of its argument, or the relative one, is past this.
        let for_factorials = Ratio::new(self.balls.0.parent.ramification().into(), i128::from(p - 1));
        let needed = match function {
            Function::Root(n) if !n.is_multiple_of(p) => 0.into(),
            Function::Root(n) => for_factorials + i128::from(self.balls.0.order_of(n)),
            _ => for_factorials,
        };
        let size = if function == Function::Exp { 0 } else { terms[0].divisor()?.valuation };
        let scale = if let Function::Root(_) = function { series[0].divisor()?.valuation } else { 0 };
        let radius = a.radius(0, needed + i128::from(size));
        self.continued(0, series, &Model { order: 0, ..a }, scale, radius)
    }

    /// Near a root of multiplicity m, the kth coefficient vanishes as the (m − k)th power.
    fn sharpen(&self, x: &Model, taylor: &mut [Model]) {
        if x.at_centre && x.order > 0 {
            for (term, power) in taylor.iter_mut().zip((1..=self.multiplicity as i64).rev()) {
                if let Ok(whole) = self.whole(term) {
                    *term = whole.vanishing_below(power * x.order);
                }
            }
        }
    }
}
