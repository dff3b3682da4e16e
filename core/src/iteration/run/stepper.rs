//! One step, with enough guard digits that every digit kept is that of the exact step.

use super::{Fate, Stop};
use crate::error::Error;
use crate::iteration::method::Plan;
use crate::iteration::problem::{Equation, Tally, Target};
use crate::number::{Attempt, Padic};
use crate::size::ToSize;
use smallvec::SmallVec;

/// Up to this many digits, iterates are kept whole, so that even their wrong digits are those
/// of the exact iteration. Beyond, each keeps `GUARD` digits past its correct ones.
const KEPT_WHOLE: i64 = 1000;
const GUARD: i64 = 256;

/// Of `digits` digits, those that an iterate with so many correct ones keeps.
pub(crate) fn kept_digits(digits: i64, correct: i64) -> i64 {
    if digits <= KEPT_WHOLE { digits } else { digits.min(correct.max(0) + GUARD) }
}

/// A guess at the next iterate's correct digits, which had better be too high.
fn expected_digits(plan: &Plan, history: &[i64]) -> Result<i64, Error> {
    let correct = history[history.len() - 1].max(1);
    Ok(match *history {
        [.., first, second, last] if plan.program.is_some() && first < second && second < last => {
            let (gain, growth) = ((last - second) as f64, (last - second) as f64 / (second - first) as f64);
            last + (gain * growth.min(200.0) * if plan.starts > 1 { 1.03 } else { 1.0 })
                .ceil()
                .min(crate::limits::BITS as f64)
                .to_size() as i64
        }
        _ => correct * plan.method.order()? as i64,
    })
}

/// Carries from step to step how many digits a step loses.
pub(crate) struct Stepper<'a> {
    equation: &'a Equation,
    plan: &'a Plan,
    /// The digits that the last step lost, over the correct ones that it began with.
    loss: f64,
}

impl<'a> Stepper<'a> {
    pub(crate) fn new(equation: &'a Equation, plan: &'a Plan) -> Self {
        Self { equation, plan, loss: 0.0 }
    }

    /// The next iterate and its cost. `history` has the correct digits of the iterates.
    pub(crate) fn step(
        &mut self,
        target: &Target,
        iterates: &[Padic],
        history: &[i64],
    ) -> Result<(Padic, u64), Stop> {
        let (correct, number) = (history[history.len() - 1].max(0), iterates.len() + 1 - self.plan.starts);
        let mut digits = kept_digits(target.digits, expected_digits(self.plan, history)? + GUARD / 8);
        let lost = (self.loss * correct as f64).max(0.0).to_size() as i64;
        let first = 8 + ((target.multiplicity as i64 - 1) * correct).max(lost);
        target.root.field().with_more_digits(first.to_size(), |guard| {
            let guard = guard as i64;
            let tally = Tally::new(target.root.field_with((digits + guard).to_size()));
            let recent: SmallVec<[_; 2]> =
                iterates.iter().rev().take(self.plan.starts).map(|x| tally.long(x)).collect();
            let fails = |fate, what: &str| Err(Stop::Fails(fate, format!("step {number} {what}")));
            let is_last_try = guard > 4096 + 4 * digits * (target.multiplicity + self.plan.starts - 1) as i64;
            let next = match self.plan.step(self.equation, &tally, &recent) {
                Ok(next) => next.value,
                Err(Error::DivisionByZero(divisor)) if is_last_try => {
                    return fails(Fate::DividesByZero, &format!("divides by zero ({divisor})"));
                }
                Err(Error::NotEnoughPrecision(_)) if is_last_try && tally.met_zero_divisor() => {
                    return fails(Fate::DividesByZero, "divides by zero");
                }
                Err(Error::NotEnoughPrecision(_) | Error::DivisionByZero(_)) if !is_last_try => {
                    return Ok(Attempt::Lacks((2 * guard).max(correct - 2 * guard).to_size()));
                }
                Err(Error::TooLarge(_)) => return fails(Fate::Leaves, "passes every limit on valuations"),
                Err(Error::Diverges(why) | Error::NoRoot(why) | Error::NotEnoughPrecision(why)) => {
                    return fails(Fate::Leaves, &format!("leaves a function's domain ({why})"));
                }
                Err(other) => return Err(other.into()),
            };
            let lacking = target.first_place(&next) + digits - next.precision();
            if lacking > 0 && is_last_try {
                return fails(Fate::Leaves, "cancels more digits than can be kept");
            } else if lacking > 0 {
                return Ok(Attempt::Lacks((lacking + 8 - guard).clamp(0, 16 * (guard + digits)).to_size()));
            }
            self.loss = 1.02 * (guard + lacking) as f64 / correct.max(64) as f64;
            let next = target.to_digits(&next, digits);
            // A step that did better than was expected is done again with room to show it.
            if digits == target.digits || target.correct_digits(&next) + GUARD / 2 <= digits {
                return Ok(Attempt::Done((next, tally.count())));
            }
            digits = target.digits.min(2 * digits);
            Ok(Attempt::Lacks(0))
        })
    }
}
