//! A step's error as a series in the error before it, with a bound on all that is left out.

use super::formal::{Assumptions, Fact, Proof};
use crate::error::{Error, Result, fail};
use crate::iteration::method::{Method, Plan, Samples};
use crate::iteration::problem::{Equation, Model, Models, Target};
use crate::program::Subject;

pub(crate) const HIGHEST_ORDER: usize = 32;
/// The terms past the leading one, which keep the bound on the rest from hiding it.
const SPARE_TERMS: usize = 5;
const FIRST_DIGITS: usize = 64;

/// g(ξ + e) − ξ.
#[derive(Clone, Debug)]
pub(crate) struct Expansion {
    error: Model,
    scale: i64,
    /// The correct digits past which nothing is proved, if there is such a limit.
    pub(crate) reach: Option<i64>,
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
        let value = value.vanishing_below(fact.order);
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
    known_order: i64,
    wanted: i64,
}

impl Expander<'_> {
    fn with_facts(&self, models: &Models, facts: &[Option<Fact>]) -> Result<Model> {
        let x = [models.variable()];
        let Some(program) = &self.plan.program else { return self.plan.step(self.equation, models, &x) };
        let samples = Samples::new(self.equation, models, &self.plan.wanted);
        program.value(
            models,
            &x,
            &mut Conforming { samples, models, facts, is_divisor: Proof::divisors(program) },
        )
    }

    /// A failure comes with whether more terms could mend it.
    fn attempt(&self, length: usize, digits: usize) -> std::result::Result<Expansion, (Error, bool)> {
        let (scale, root) =
            (self.target.scale, self.target.root_to(self.equation, digits).map_err(|error| (error, false))?);
        let models =
            Models::new(root, self.target.multiplicity, digits, length, [scale + 1, scale + self.wanted]);
        let next = match self.with_facts(&models, &self.facts) {
            Err(Error::NotInvertible(_)) => self.with_facts(&models, &[]),
            next => next,
        };
        let error = next.and_then(|next| {
            let error = models.centred(&next)?.vanishing_below(self.known_order);
            models.raised_to(&error, error.order.max(0))
        });
        let error = error.map_err(|error| (error, models.lacks_terms.get()))?;
        Ok(Expansion { error, scale, reach: models.needs_top.get().then_some(self.wanted) })
    }
}

impl Expansion {
    /// Expands a method with no memory, with the digits to be certain up to `wanted` correct ones.
    pub(crate) fn new(equation: &Equation, target: &Target, plan: &Plan, wanted: i64) -> Result<Self> {
        if target.shape.is_none() {
            fail!(
                NotEnoughPrecision,
                "another root is too close to tell apart with {} digits",
                target.digits
            );
        }
        let (multiplicity, is_zero) = (target.multiplicity, target.is_exactly_zero(equation));
        let assumptions = Assumptions { equation: Some(equation), multiplicity, is_zero };
        let proof = plan.program.as_ref().map(|program| Proof::of(program, assumptions)).unwrap_or_default();
        let known_order = match plan.method {
            _ if plan.program.is_some() => i64::MIN / 2,
            Method::HouseholderMultiple(order) => order as i64,
            method if multiplicity == 1 => method.order()? as i64,
            _ => 1,
        };
        let expected = proof.leading.map_or(known_order, |leading| leading.0).max(2) as usize;
        if expected > HIGHEST_ORDER {
            fail!(TooLarge, "the order {expected} is past the limit of {HIGHEST_ORDER} for a law");
        }
        let wanted = wanted.min(target.digits.max(1 << 20));
        let expander = Expander { equation, target, plan, facts: proof.facts, known_order, wanted };
        let (mut length, mut digits, mut best) = (expected + SPARE_TERMS, FIRST_DIGITS, None::<Self>);
        let most_digits = 1024 + (multiplicity + 16) * wanted as usize;
        loop {
            let attempt = expander.attempt(length, digits);
            let (lacks_terms, lacks_digits) = match &attempt {
                Ok(expansion) => (expansion.lacks_terms(), expansion.lower_terms() < wanted),
                Err((Error::NotEnoughPrecision(_) | Error::DivisionByZero(_), lacks_terms)) => {
                    (*lacks_terms, true)
                }
                Err((error, _)) => return Err(error.clone()),
            };
            // Long numbers come last, and only as long as they tell more.
            let is_stuck = attempt.as_ref().is_ok_and(|own| {
                best.as_ref()
                    .is_some_and(|best| digits > FIRST_DIGITS && own.lower_terms() <= best.lower_terms())
            });
            if lacks_terms && digits == FIRST_DIGITS && length < HIGHEST_ORDER + SPARE_TERMS {
                length = (2 * length).min(HIGHEST_ORDER + SPARE_TERMS);
            } else if lacks_digits && !is_stuck && digits < most_digits {
                length = if attempt.is_ok() && lacks_terms { expected + SPARE_TERMS } else { length };
                digits = (4 * digits).min(if digits <= wanted as usize {
                    wanted as usize + 256
                } else {
                    most_digits
                });
                best = attempt.ok();
            } else {
                return attempt.map_err(|failure| failure.0);
            }
        }
    }

    fn lacks_terms(&self) -> bool {
        match self.error.leading() {
            Some((order, _)) => self.error.sound <= order + 1,
            None => self.error.sound < i64::MAX,
        }
    }

    /// The correct digits that the terms before the leading one cannot spoil. They are 0 as far as known.
    fn lower_terms(&self) -> i64 {
        let end = self.error.leading().map_or(self.error.sound, |leading| leading.0);
        let lower = self.error.parts().take_while(|part| part.0 < end);
        lower
            .map(|(k, term)| self.digits_of(k, term.valuation, self.error.from - self.scale))
            .min()
            .unwrap_or(i64::MAX)
    }

    /// The correct digits that the term in eᵏ alone would leave.
    fn digits_of(&self, k: i64, valuation: i64, correct: i64) -> i64 {
        let (size, scale) = (i128::from(correct) + i128::from(self.scale), i128::from(self.scale));
        (i128::from(valuation) + i128::from(k) * size - scale).clamp(-(1 << 60), 1 << 60) as i64
    }

    /// The correct digits that a step is sure to give.
    pub(crate) fn bound(&self, correct: i64) -> Option<i64> {
        let least = self.error.parts().map(|(k, term)| self.digits_of(k, term.valuation, correct)).min();
        let bound = least.unwrap_or(1 << 60).min(self.reach.unwrap_or(i64::MAX));
        (correct.saturating_add(self.scale) >= self.error.from).then_some(bound)
    }

    /// Where the leading term outweighs all the others.
    pub(crate) fn exact(&self) -> Option<Exact> {
        let (order, constant) = self.error.leading()?;
        let from =
            self.error.past(self.error.radius(order, i128::from(constant.valuation).into())) - self.scale;
        let below = self.lower_terms().min(self.reach.unwrap_or(i64::MAX));
        Some(Exact {
            order,
            gain: self.digits_of(order, constant.valuation, 0),
            from,
            below: (below < i64::MAX).then_some(below),
        })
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
        let step = |&correct: &i64| Some(correct.saturating_mul(self.order).saturating_add(self.gain));
        let is_covered = correct >= self.from
            && step(&correct)? > correct
            && self.below.is_none_or(|below| below >= digits);
        is_covered.then(|| {
            std::iter::successors(Some(correct), step).take_while(|&correct| correct < digits).count()
        })
    }
}
