//! A step's error as a series in the error before it, with a bound on all that is left out.

use super::formal::{Assumptions, Fact, SymbolicProof};
use crate::error::{Error, Result, fail};
use crate::infinity::{Finite, Infinite, OrInfinite, least};
use crate::iteration::method::{Method, Plan, Samples};
use crate::iteration::problem::{Equation, Model, Models, Target};
use crate::limits;
use crate::number::Attempt;
use crate::program::Subject;
use crate::size::ToSize;

pub(crate) const HIGHEST_ORDER: usize = 32;
/// The terms past the leading one, which keep the bound on the rest from hiding it.
const SPARE_TERMS: usize = 5;
/// A root of multiplicity m uses up m terms. Up to so many are added.
const MOST_MULTIPLICITY: usize = 100;
const FIRST_DIGITS: usize = 64;
/// The correct digits up to which terms are computed to be 0, unless the problem has more.
const MOST_CHECKED: i64 = 1 << 20;

/// g(ξ + e) − ξ.
#[derive(Clone, Debug)]
pub(crate) struct Expansion {
    error: Model,
    scale: i64,
    /// The correct digits past which nothing is proved.
    reach: OrInfinite<i128>,
}

/// Puts the facts that symbols have proved into each value.
struct Conforming<'a> {
    samples: Samples<'a, Models>,
    models: &'a Models,
    facts: &'a [Option<Fact>],
    is_divisor: Vec<bool>,
}

impl Subject<Model> for Conforming<'_> {
    fn difference(&mut self, points: &[(usize, &Model)]) -> Result<Model> {
        self.samples.difference(points)
    }

    fn parameter(&self) -> Result<Model> {
        self.samples.parameter()
    }

    fn review(&mut self, index: usize, value: Model) -> Result<Model> {
        let Some(&Some(fact)) = self.facts.get(index) else { return Ok(value) };
        let value =
            if fact.is_near_root { self.models.centred(&value)? } else { self.models.whole(&value)? };
        let value = self.models.vanishing_below(value, fact.order);
        if self.is_divisor[index] {
            let order = self.models.whole(&value)?.leading().map(|leading| leading.0);
            if order != Some(if fact.is_near_root && !self.models.is_at_zero() { 0 } else { fact.order }) {
                fail!(NotInvertible, "the symbols divide by what may be 0 here");
            }
        }
        Ok(value)
    }
}

struct Expander<'a> {
    equation: &'a Equation,
    target: &'a Target,
    plan: &'a Plan,
    facts: Vec<Option<Fact>>,
    /// The order that a theorem gives a step which is written in Rust.
    known_order: Option<i64>,
    wanted: i64,
}

/// A failure comes with whether more terms could mend it.
type Attempted = std::result::Result<Expansion, (Error, bool)>;

fn lacks_terms(attempt: &Attempted) -> bool {
    match attempt {
        Ok(Expansion { error, .. }) => {
            error.leading().map_or(error.sound < Infinite, |(order, _)| error.sound <= Finite(order + 1))
        }
        Err((_, lacks_terms)) => *lacks_terms,
    }
}

impl Expander<'_> {
    fn with_facts(&self, models: &Models, facts: &[Option<Fact>]) -> Result<Model> {
        let x = [models.variable()];
        let Some(program) = &self.plan.program else { return self.plan.step(self.equation, models, &x) };
        let samples = Samples::new(self.equation, models, &self.plan.wanted);
        program.value(
            models,
            &x,
            &mut Conforming { samples, models, facts, is_divisor: SymbolicProof::divisors(program) },
        )
    }

    fn attempt(&self, length: usize, digits: usize) -> Attempted {
        let (scale, root) =
            (self.target.scale, self.target.root_to(self.equation, digits).map_err(|error| (error, false))?);
        let field = self.target.root.field_with(digits);
        let models =
            Models::new(root, self.target.multiplicity, field, length, [scale + 1, scale + self.wanted]);
        let next = match self.with_facts(&models, &self.facts) {
            Err(Error::NotInvertible(_)) => self.with_facts(&models, &[]),
            next => next,
        };
        let error = next.and_then(|next| {
            let error = self
                .known_order
                .into_iter()
                .fold(models.centred(&next)?, |error, order| models.vanishing_below(error, order));
            models.raised_to(&error, error.order.max(0))
        });
        let error = error.map_err(|error| (error, models.lacks_terms.get()))?;
        Ok(Expansion {
            error,
            scale,
            reach: if models.needs_top.get() { Finite(self.wanted.into()) } else { Infinite },
        })
    }

    /// The first attempt that has the terms which it needs, from `length` up, and its length.
    fn with_enough_terms(&self, mut length: usize) -> (Attempted, usize) {
        let most = HIGHEST_ORDER + SPARE_TERMS + self.target.multiplicity.min(MOST_MULTIPLICITY) - 1;
        loop {
            let attempt = self.attempt(length, FIRST_DIGITS);
            if !lacks_terms(&attempt) || length >= most {
                return (attempt, length);
            }
            length = (2 * length).min(most);
        }
    }
}

impl Expansion {
    /// Expands a method with no memory, with the digits to be certain up to `wanted` correct ones.
    pub(crate) fn new(equation: &Equation, target: &Target, plan: &Plan, wanted: i128) -> Result<Self> {
        if target.shape.is_none() {
            fail!(
                NotEnoughPrecision,
                "another root is too close to tell apart with {} digits",
                target.digits
            );
        }
        let (multiplicity, is_zero) = (target.multiplicity, target.is_exactly_zero(equation));
        let assumptions = Assumptions { equation: Some(equation), multiplicity, is_zero };
        let proof =
            plan.program.as_ref().map(|program| SymbolicProof::of(program, assumptions)).unwrap_or_default();
        let known_order = match plan.method {
            _ if plan.program.is_some() => None,
            Method::HouseholderMultiple(order) => Some(order as i64),
            method if multiplicity == 1 => Some(method.order()? as i64),
            _ => Some(1),
        };
        let expected = proof.leading.map(|leading| leading.0).or(known_order).map_or(2, |order| order.max(2));
        if expected > HIGHEST_ORDER as i64 {
            fail!(TooLarge, "the order {expected} is past the limit of {HIGHEST_ORDER} for a law");
        }
        let wanted = limits::valuation(wanted.min(target.digits.max(MOST_CHECKED).into()))?;
        let expander = Expander { equation, target, plan, facts: proof.facts, known_order, wanted };
        let (shortest, most_digits) =
            (expected.to_size() + SPARE_TERMS, 1024 + (multiplicity as i64 + 16) * wanted);
        let (first, mut length) = expander.with_enough_terms(shortest);
        if multiplicity > MOST_MULTIPLICITY && lacks_terms(&first) && first.is_err() {
            fail!(
                TooLarge,
                "the multiplicity {multiplicity} is past the limit of {MOST_MULTIPLICITY} for a law"
            );
        }
        let (mut first, mut proved) = (Some(first), None);
        target.root.field().with_more_digits(FIRST_DIGITS, |digits| {
            // A few more than the wanted digits mostly do, so the growth pauses there.
            let enough = wanted.to_size() + 256;
            let attempt = first.take().unwrap_or_else(|| expander.attempt(length, digits));
            let lacks_digits = match &attempt {
                // Long numbers are worth trying only as long as they tell more.
                Ok(own) => {
                    proved.replace(own.lower_terms()) < proved && own.lower_terms() < Finite(wanted.into())
                }
                Err((error, _)) => {
                    proved = None;
                    matches!(error, Error::NotEnoughPrecision(_) | Error::DivisionByZero(_))
                }
            };
            if !lacks_digits || digits as i64 >= most_digits {
                return attempt.map(Attempt::Done).map_err(|failure| failure.0);
            }
            if attempt.is_ok() && lacks_terms(&attempt) {
                length = shortest;
            }
            Ok(Attempt::Lacks(if digits < enough {
                enough.min(4 * digits).saturating_sub(2 * digits)
            } else {
                2 * digits
            }))
        })
    }

    /// The correct digits that the terms before the leading one cannot spoil. They are 0 as far as known.
    fn lower_terms(&self) -> OrInfinite<i128> {
        let end = self.error.leading().map_or(self.error.sound, |leading| Finite(leading.0));
        let lower = self.error.parts().take_while(|part| Finite(part.0) < end);
        least(lower.map(|(k, term)| self.digits_of(k, term.valuation, (self.error.from - self.scale).into())))
    }

    /// The correct digits that the term in eᵏ alone would leave.
    fn digits_of(&self, k: i64, valuation: i64, correct: i128) -> i128 {
        let scale = i128::from(self.scale);
        i128::from(valuation) + i128::from(k) * (correct + scale) - scale
    }

    /// The correct digits that a step is sure to give, if the expansion holds for so many.
    pub(crate) fn bound(&self, correct: i128) -> Option<OrInfinite<i128>> {
        let bound = least(self.error.parts().map(|(k, term)| self.digits_of(k, term.valuation, correct)));
        (correct >= (self.error.from - self.scale).into()).then_some(bound.min(self.reach))
    }

    /// Where the leading term outweighs all the others, if one is known to.
    pub(crate) fn exact(&self) -> Result<Option<Exact>> {
        let Some((order, constant)) = self.error.leading() else { return Ok(None) };
        let from =
            self.error.past(self.error.radius(order, i128::from(constant.valuation).into()))? - self.scale;
        let below = self.lower_terms().min(self.reach).finite();
        let below = below.map(|below| limits::valuation(below.min(limits::VALUATION.into()))).transpose()?;
        let gain = limits::valuation(self.digits_of(order, constant.valuation, 0))?;
        Ok(Some(Exact { order, gain, from, below }))
    }
}

/// d → order·d + gain, for d ≥ `from`, as long as both are below `below`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exact {
    pub(crate) order: i64,
    pub(crate) gain: i64,
    pub(crate) from: i64,
    pub(crate) below: Option<i64>,
}

impl Exact {
    pub(crate) fn next(&self, correct: i64) -> Option<i64> {
        let next = correct.checked_mul(self.order)?.checked_add(self.gain)?;
        (correct >= self.from && self.below.is_none_or(|below| next.max(correct) < below)).then_some(next)
    }

    /// The steps from `correct` digits to `digits`, if the law covers them all.
    pub(crate) fn steps(&self, correct: i64, digits: i64) -> Option<usize> {
        let step = |&correct: &i128| Some(correct * i128::from(self.order) + i128::from(self.gain));
        let is_covered = self.order > 0
            && correct >= self.from
            && step(&correct.into())? > correct.into()
            && self.below.is_none_or(|below| below >= digits);
        let all = std::iter::successors(Some(correct.into()), step);
        is_covered.then(|| all.take_while(|&correct| correct < digits.into()).count())
    }
}
