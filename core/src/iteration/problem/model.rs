//! Functions of e = x − centre, as polynomials with balls for coefficients.
//!
//! The last ball encloses all the terms that are left out. So at each e of the disc, the value lies
//! in the polynomial's: what is read off a model is proved.

use crate::error::{Error, Result, fail};
use crate::number::{EXACT, Padic};
use crate::program::{Arithmetic, Balls, Function, Jets};
use num_bigint::BigInt;
use num_rational::{BigRational, Ratio};
use std::cell::Cell;

#[derive(Clone, Debug)]
pub(crate) struct Model {
    /// Whether the centre is to be added. Kept apart, it cancels exactly.
    at_centre: bool,
    /// The exponent of the first term.
    pub(crate) order: i64,
    pub(crate) terms: Vec<Padic>,
    /// The terms below this exponent are Taylor coefficients; the others only enclose.
    pub(crate) sound: i64,
    /// It holds for v(e) from here up.
    pub(crate) from: i64,
}

impl Model {
    /// Each exponent with its term, unless that is exactly 0.
    pub(crate) fn parts(&self) -> impl Iterator<Item = (i64, &Padic)> + Clone {
        (self.order..).zip(&self.terms).filter(|(_, term)| !term.is_exact_zero())
    }

    /// The first term that is known not to be 0.
    pub(crate) fn leading(&self) -> Option<(i64, &Padic)> {
        self.parts().take_while(|part| part.0 < self.sound).find(|(_, term)| !term.is_zero())
    }

    /// The least μ for which every term above `exponent` has at least `valuation` at v(e) = μ, once
    /// e^exponent is taken out.
    pub(crate) fn radius(&self, exponent: i64, valuation: Ratio<i128>) -> Option<Ratio<i128>> {
        let later = self.parts().filter(|part| part.0 > exponent);
        later.map(|(k, term)| (valuation - i128::from(term.valuation)) / i128::from(k - exponent)).max()
    }

    /// The least v(e) of the disc that is past this radius.
    pub(crate) fn past(&self, radius: Option<Ratio<i128>>) -> i64 {
        radius.map_or(self.from, |radius| self.from.max(clamped(radius.floor().to_integer() + 1)))
    }

    /// Without the terms below `order`, which are known to be 0.
    pub(crate) fn vanishing_below(mut self, order: i64) -> Self {
        let dropped = (order.min(self.sound) - self.order).clamp(0, self.terms.len() as i64);
        self.terms.drain(..dropped as usize);
        Self { order: self.order + dropped, ..self }
    }
}

fn clamped(valuation: i128) -> i64 {
    valuation.clamp((-8 * EXACT).into(), EXACT.into()) as i64
}

pub(crate) struct Models {
    balls: Balls,
    centre: Padic,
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
        centre: Padic,
        multiplicity: usize,
        digits: usize,
        length: usize,
        [from, top]: [i64; 2],
    ) -> Self {
        let (balls, needs_top, lacks_terms) =
            (Balls(centre.field_with(digits)), Cell::new(false), Cell::new(false));
        Self { balls, centre, multiplicity, length, from, top, needs_top, lacks_terms }
    }

    fn constant(&self, value: Padic) -> Model {
        self.gathered(0, i64::MAX, self.from, [(0, value)].into_iter()).expect("one term needs no arithmetic")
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
        sound: i64,
        from: i64,
        parts: impl Iterator<Item = (i64, Padic)>,
    ) -> Result<Model> {
        let (mut terms, mut sound, last) = (Vec::<Padic>::new(), sound, order + self.length as i64);
        for (exponent, mut term) in parts.filter(|part| !part.1.is_exact_zero()) {
            if exponent > last {
                sound = sound.min(last);
                term = self.zero(i128::from(term.valuation) + i128::from(exponent - last) * i128::from(from));
            }
            let at = (exponent.min(last) - order) as usize;
            terms.resize_with(terms.len().max(at + 1), || self.balls.zero());
            terms[at] = if terms[at].is_exact_zero() { term } else { terms[at].checked_add(&term)? };
        }
        let zeros = terms.iter().take_while(|term| term.is_exact_zero()).count();
        terms.drain(..zeros);
        if order.abs() > 1 << 32 {
            fail!(TooLarge, "an exponent is past the limit of 2^32");
        }
        Ok(Model { at_centre: false, order: order + zeros as i64, terms, sound, from })
    }

    fn zero(&self, precision: i128) -> Padic {
        // It must not pass for an exact zero.
        Padic::zero(&self.centre.radix, clamped(precision).min(EXACT / 8))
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
                return (k, term.clone());
            }
            self.needs_top.set(true);
            (
                exponent,
                self.zero(i128::from(term.valuation) - i128::from(exponent - k) * i128::from(self.top)),
            )
        };
        self.gathered(exponent, a.sound, a.from, a.parts().map(raised))
    }

    /// A series of `length` terms, whose kth has a valuation of at least `scale` − k·radius.
    fn continued(
        &self,
        order: i64,
        terms: Vec<Padic>,
        of: &Model,
        scale: i64,
        radius: Option<Ratio<i128>>,
    ) -> Result<Model> {
        let length = self.length as i64;
        let rest = radius.map(|radius| {
            (order + length, self.zero(i128::from(scale) - (radius * i128::from(length)).ceil().to_integer()))
        });
        let sound = of.sound.saturating_sub(of.order).min(if rest.is_some() { length } else { i64::MAX });
        self.gathered(order, sound.saturating_add(order), of.past(radius), (order..).zip(terms).chain(rest))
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
            let bound = || self.zero(i128::from(first.valuation) + i128::from(second.valuation));
            parts.push((i + j, if is_kept { first.checked_mul(second)? } else { bound() }));
        }
        let shifted = |sound: i64, by: i64| if sound == i64::MAX { sound } else { sound + by };
        let sound = shifted(a.sound, b.order).min(shifted(b.sound, a.order));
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
        let inverse = self.jets().div(&vec![self.balls.one()], &b.terms).map_err(|_| unknown())?;
        let valuation = b.terms[0].valuation;
        let radius = b.radius(order, i128::from(valuation).into());
        self.mul(a, &self.continued(-order, inverse, &b, -valuation, radius)?)
    }

    fn scaled(&self, a: &Model, factor: &BigRational) -> Result<Model> {
        self.mul(a, &self.constant(self.balls.scaled(&self.balls.one(), factor)?))
    }

    fn apply(&self, function: Function, a: &Model) -> Result<Model> {
        let a = self.raised_to(&self.whole(a)?, 0)?;
        let mut terms = vec![self.balls.zero(); if a.terms.is_empty() { 1 } else { a.order as usize }];
        terms.extend(a.terms.iter().cloned());
        let (series, p) = (self.jets().apply(function, &terms)?, self.centre.p());
        // The series converges once the change of its argument, or the relative one, is past this.
        let for_factorials = Ratio::new(self.centre.radix.ramification().into(), i128::from(p - 1));
        let needed = match function {
            Function::Root(n) if !(n as u64).is_multiple_of(p) => 0.into(),
            Function::Root(n) => for_factorials + i128::from(self.balls.0.order_of(n as u64)),
            _ => for_factorials,
        };
        let size = if function == Function::Exp { 0 } else { terms[0].valuation };
        let scale = if let Function::Root(_) = function { series[0].valuation } else { 0 };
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
