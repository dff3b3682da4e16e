//! Lists of coefficients in a field: how operands become them, and their sums of products.

use super::{Coefficient, Kind, MaybeZero, Operand, Padic, Qp, Value};
use crate::error::{Result, fail};
use crate::infinity::{Finite, Infinite, OrInfinite};
use crate::limbs::Pair;
use crate::size::ToSize;
use num_traits::Zero;
use smallvec::SmallVec;
use std::borrow::Cow;

/// The limit on the valuation of a coefficient, which leaves room for their products.
#[inline]
pub(crate) fn term_order(order: i64) -> Result<i64> {
    if order.unsigned_abs() > 1 << 32 {
        fail!(TooLarge, "the valuation {order} is past the limit of ±2^32 for a coefficient or an entry");
    }
    Ok(order)
}

/// The digits with which an exact number costs these nothing, in a product or in a sum.
pub(crate) fn lossless_digits(terms: &[impl MaybeZero]) -> usize {
    let own = |x: &Padic| x.digits.max(x.precision().clamp(1, 2 * x.digits as i64 + 256).to_size());
    terms.iter().filter_map(MaybeZero::ball).map(own).max().unwrap_or(1)
}

impl Qp {
    /// An operand as a term in this field.
    pub(crate) fn term(&self, operand: Value) -> Result<Coefficient> {
        Ok(match operand {
            Value::Exact(exact) if exact.is_zero() => Coefficient::ZERO,
            Value::Exact(exact) => self.rational(&exact).into(),
            Value::Ball(x) => term_order(x.valuation).and_then(|_| self.embedded(x))?.into(),
        })
    }

    /// At most so many operands as terms.
    pub(crate) fn terms(
        &self,
        operands: impl IntoIterator<Item = impl Operand>,
        most: usize,
        what: &str,
    ) -> Result<Vec<Coefficient>> {
        let operands = Vec::from_iter(operands.into_iter().take(most + 1));
        if operands.len() > most {
            fail!(TooLarge, "the {what} are past the limit of {most}");
        }
        self.require_room(operands.len(), &format!("the {what}"))?;
        operands.iter().map(|operand| self.term(operand.value())).collect()
    }

    /// The field with other digits, unchecked: guard digits may pass the limit.
    pub(crate) fn widened(&self, digits: usize) -> Self {
        Self { parent: self.parent.clone(), digits }
    }

    /// The ball; for an exact 0, O(π^N) in a field of N digits. A `Padic` is never exactly 0.
    pub(crate) fn as_ball(&self, term: &Coefficient) -> Padic {
        term.ball().cloned().unwrap_or_else(|| self.word(0))
    }

    /// term + O(π^precision), which makes a ball of an exact 0 too.
    pub(crate) fn with_error(&self, term: &Coefficient, precision: i64) -> Padic {
        let zero = || Padic::zero(&self.parent, precision.min(crate::limits::VALUATION));
        term.ball().map_or_else(zero, |x| x.truncate(precision))
    }

    /// The same for an error that may be exactly 0.
    pub(crate) fn perturbed(&self, term: &Coefficient, precision: OrInfinite) -> Coefficient {
        match precision {
            Finite(precision) => self.with_error(term, precision).into(),
            Infinite => term.clone(),
        }
    }

    /// A number with no more digits than exact input gets.
    pub(crate) fn cut_to_digits(&self, x: &Padic) -> Padic {
        if x.is_zero() { x.truncate(self.digits as i64) } else { x.padded(x.digits.min(self.digits)) }
    }

    /// Σ a·b, with the precision of the separate products.
    pub(crate) fn dot<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Coefficient, &'a Coefficient)> + Clone,
    ) -> Result<Coefficient> {
        crate::watch::checkpoint();
        let balls = pairs.filter_map(|(a, b)| a.ball().zip(b.ball()));
        let mut rest = balls.clone();
        let Some((a, b)) = rest.next() else { return Ok(Coefficient::ZERO) };
        match self.kind() {
            Kind::Prime
                if rest.clone().next().is_some() || term_order(a.valuation + b.valuation).is_err() =>
            {
                self.sum_of_products(balls)
            }
            Kind::Prime | Kind::Extension(_) => {
                rest.try_fold(a.checked_mul(b)?, |sum, (a, b)| sum.checked_add(a.checked_mul(b)?))
            }
        }
        .map(Coefficient::from)
    }

    /// For at least one pair of numbers of Q_p.
    fn sum_of_products<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Padic, &'a Padic)> + Clone,
    ) -> Result<Padic> {
        let sizes = pairs.clone().map(|(a, b)| {
            let order = a.valuation + b.valuation;
            (order, order + a.digits.min(b.digits) as i64)
        });
        let (lowest, precision) =
            sizes.reduce(|low, own| (low.0.min(own.0), low.1.min(own.1))).expect("there is a pair");
        let (radix, digits) = (self.radix(), (precision - term_order(lowest)?).to_size());
        if digits == 0 {
            return Ok(Padic::zero(&self.parent, precision));
        }
        // Products of one valuation are added before any carry. Most have the lowest.
        let mut level = SmallVec::<[Pair; 16]>::with_capacity(pairs.size_hint().1.unwrap_or(0));
        let mut higher = SmallVec::<[_; 4]>::new();
        for (a, b) in
            pairs.filter(|(a, b)| a.valuation + b.valuation < precision && !a.is_zero() && !b.is_zero())
        {
            match (a.valuation + b.valuation - lowest).to_size() {
                0 => level.push((&a.unit, &b.unit)),
                shift => higher.push((shift, (&*a.unit, &*b.unit))),
            }
        }
        let mut sum = radix.dot(&level, digits);
        higher.sort_unstable_by_key(|product| product.0);
        for alike in higher.chunk_by(|a, b| a.0 == b.0) {
            level.clear();
            level.extend(alike.iter().map(|product| product.1));
            let part = radix.shifted_up(&radix.dot(&level, digits - alike[0].0), alike[0].0, digits);
            sum = radix.sum(&sum, &part, digits);
        }
        Ok(Padic::normalised(&self.parent, sum, lowest, digits))
    }
}

/// The representatives of these numbers of Q_p over p^shift, which must be integers.
pub(crate) fn packed(rows: crate::limbs::Rows, terms: &[impl MaybeZero], shift: i64) -> Vec<u64> {
    rows.collect(terms.iter().map(|term| match term.ball().filter(|x| !x.is_zero()) {
        None => Cow::Borrowed(&[][..]),
        Some(x) if x.valuation == shift => Cow::Borrowed(&*x.unit),
        Some(x) => {
            let places = (x.valuation - shift).min(rows.digits() as i64).to_size();
            Cow::Owned(rows.radix.shifted_up(&x.unit, places, rows.digits()).into_vec())
        }
    }))
}

impl Qp {
    /// limbs·p^shift + O(p^precision).
    pub(crate) fn unpacked(&self, limbs: &[u64], shift: i64, precision: i64) -> Padic {
        if precision <= shift {
            return Padic::zero(&self.parent, precision);
        }
        let digits = (precision - shift).to_size();
        Padic::normalised(&self.parent, self.radix().lowest(limbs, digits), shift, digits)
    }
}
