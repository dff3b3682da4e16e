//! Runs a method: chooses the start and each step's precision, and knows when to stop.

use super::bounds::{self, guarantee};
use super::steps::Step;
use super::tally::Tally;
use super::target::{Target, Targets};
use super::trace::Source;
use super::{Equation, Method, Problem, Trace};
use crate::error::{Error, Result, fail};
use crate::limits::STEPS;
use crate::number::Padic;
use crate::watch::Stage;

/// Up to this many digits, iterates are kept whole, so that even their wrong digits are those
/// of the exact iteration. Beyond, each keeps `GUARD` digits past its correct ones.
const KEPT_WHOLE: i64 = 1000;
const GUARD: i64 = 256;
/// A start outside every basin may yet fall into one: it gets this many steps without a gain.
const PATIENCE: usize = 30;
/// An iterate whose valuation is this far from the root's has left for 0 or for infinity.
const ESCAPE: i64 = 100_000;

/// Gives the next iterate and its cost, from the iterates so far and the last one's correct digits.
type Stepper<'a> = dyn FnMut(&Target, &[Padic], i64) -> Result<(Padic, u64)> + 'a;

pub(super) struct Runner<'a> {
    problem: &'a Problem,
    targets: Targets<'a>,
    starts: Vec<Padic>,
}

fn kept_digits(target: &Target, correct: i64) -> i64 {
    if target.digits <= KEPT_WHOLE { target.digits } else { target.digits.min(correct.max(0) + GUARD) }
}

impl<'a> Runner<'a> {
    /// Prepares a start that suits all of `methods`.
    pub(super) fn new(problem: &'a Problem, methods: &[Method]) -> Result<Self> {
        let equation = &problem.equation;
        if let Some(steps) = problem.steps.filter(|&steps| steps > STEPS) {
            fail!(TooLarge, "{steps} steps are past the limit of 10,000");
        }
        for &method in methods {
            method.order()?;
            if let (Equation::Polynomial(..), Method::FixedPoint(order)) = (equation, method) {
                fail!(
                    InvalidInput,
                    "FixedPoint is defined for inverses and nth roots only; for a polynomial, Schroder({order}) has the same order"
                );
            }
        }
        let mut targets = Targets::new(equation)?;
        let mut starts = problem.starts.clone();
        let target = targets.get(
            targets.first(!methods.iter().all(|method| matches!(method, Method::HouseholderMultiple(_)))),
        )?;
        starts.iter().try_for_each(|start| target.root.require_same_prime(start))?;
        if starts.is_empty() {
            let basin = target.shape.map_or(target.digits, |shape| {
                shape.radius.map_or(0, |radius| radius.floor().to_integer().max(0) as i64) + 1
            });
            let suits = |digits: &i64| {
                methods.iter().all(|&method| guarantee(equation, target, method, *digits, *digits).is_some())
            };
            let digits = (basin..basin + 64).find(suits).unwrap_or(basin);
            starts.push(target.root.truncate(target.scale + digits));
        }
        Ok(Self { problem, targets, starts })
    }

    fn starts_for(&self, count: usize) -> Vec<Padic> {
        self.starts.iter().cycle().take(count).cloned().collect()
    }

    pub(super) fn iterations_needed(&mut self, method: Method, digits: usize) -> Result<usize> {
        let starts = self.starts_for(method.starts());
        let target = self.targets.get(self.targets.nearest(&starts[starts.len() - 1]))?;
        let correct: Vec<i64> = starts.iter().map(|start| target.correct_digits(start)).collect();
        bounds::iterations_needed(&self.problem.equation, target, method, &correct, digits)
    }

    pub(super) fn run(&mut self, method: Method) -> Result<Trace> {
        let equation = &self.problem.equation;
        if method == Method::DigitByDigit && self.problem.steps.is_none() {
            let digits = self.targets.get(self.targets.nearest(&self.starts[0]))?.digits as usize;
            if let Some(steps) = self.iterations_needed(method, digits).ok().filter(|&steps| steps > STEPS) {
                fail!(
                    TooLarge,
                    "a digit a step takes {steps} steps, past the limit of 10,000: ask for fewer with .steps(n)"
                );
            }
        }
        let mut place = None;
        self.iterate(Source::Method(method), &mut |target, iterates, correct| {
            let (next, cost) = precise_step(equation, target, method, iterates, correct)?;
            if method != Method::DigitByDigit {
                return Ok((next, cost));
            }
            // Newton's correction first shows the place of the next digit, and then gives each.
            let cut = *place.insert(
                place.unwrap_or_else(|| target.gap(&next, &iterates[iterates.len() - 1]).bound()) + 1,
            );
            Ok((target.to_digits(&next.truncate(cut), target.digits), cost))
        })
    }

    pub(super) fn run_custom(
        &mut self,
        label: &str,
        next: &mut dyn FnMut(&Padic) -> Result<Padic>,
    ) -> Result<Trace> {
        self.iterate(Source::Custom(label.into()), &mut |target, iterates, _| {
            let next = next(&target.to_digits(&iterates[iterates.len() - 1], target.digits))?;
            target.root.require_same_prime(&next)?;
            if next.precision() <= target.first_place(&next) {
                fail!(NotEnoughPrecision, "the iteration gave {}, which has no digit left", next.series());
            }
            Ok((next, 0))
        })
    }

    fn iterate(&mut self, source: Source, step: &mut Stepper) -> Result<Trace> {
        let (equation, limit) = (&self.problem.equation, self.problem.steps);
        let mut pending = self.starts_for(source.starts()).into_iter();
        let (mut iterates, mut costs, mut history) = (Vec::<Padic>::new(), Vec::new(), Vec::<i64>::new());
        let (mut nearest, mut best, mut stalled) = (self.targets.nearest(&self.starts[0]), i64::MIN, 0);
        let stage = Stage::new("correct digits", self.targets.get(nearest)?.digits as u64);
        loop {
            let target = self.targets.get(nearest)?;
            let diverges = |what: String| divergence(&source, target, &history, &what);
            let (next, cost) = match pending.next() {
                Some(start) => (target.to_digits(&start, target.digits), 0),
                None => match step(target, &iterates, history[history.len() - 1]) {
                    Err(Error::Diverges(what)) if source.method().is_some() => return Err(diverges(what)),
                    other => other?,
                },
            };
            let escaped =
                !next.is_zero() && !target.root.is_zero() && (next.valuation - target.scale).abs() > ESCAPE;
            if escaped && limit.is_none() {
                return Err(diverges(format!(
                    "the iterates run off to {}",
                    if next.valuation > target.scale { "0" } else { "infinity" }
                )));
            }

            nearest = self.targets.nearest(&next);
            let target = self.targets.get(nearest)?;
            let correct = target.correct_digits(&next);
            stage.reached(correct.max(0) as u64);
            // An iteration of the user's may lose a few digits, and is done when the rest are right.
            let finished = next == target.root;
            iterates.push(next.truncate(target.first_place(&next) + kept_digits(target, correct)));
            costs.push(cost);
            history.push(correct);
            let Some(steps) = iterates.len().checked_sub(source.starts()) else { continue };
            if correct >= target.digits
                || finished && source.method().is_none()
                || limit == Some(steps)
                || escaped
            {
                return Trace::measure(self.problem, source, target, iterates, costs);
            }

            let promising = source
                .method()
                .is_some_and(|method| guarantee(equation, target, method, correct, correct).is_some());
            (best, stalled) =
                if correct > best || promising { (best.max(correct), 0) } else { (best, stalled + 1) };
            if stalled >= PATIENCE && limit.is_none() {
                return Err(divergence(
                    &source,
                    target,
                    &history,
                    &format!("{PATIENCE} steps gained no digit"),
                ));
            }
            if steps == STEPS {
                fail!(
                    TooLarge,
                    "{source} has {correct} of {} digits at the limit of 10,000 steps: ask for fewer with .steps(n)",
                    target.digits
                );
            }
        }
    }
}

fn divergence(source: &Source, target: &Target, history: &[i64], what: &str) -> Error {
    let starts = &history[..history.len().min(source.starts())];
    let cause = source
        .method()
        .map_or(String::new(), |method| format!(", as {}", bounds::why_unguaranteed(target, method, starts)));
    Error::Diverges(format!("{source} does not converge from this start: {what}{cause}"))
}

/// One step, with enough guard digits that every digit kept is that of the exact step.
fn precise_step(
    equation: &Equation,
    target: &Target,
    method: Method,
    iterates: &[Padic],
    correct: i64,
) -> Result<(Padic, u64)> {
    let (x, before) = (&iterates[iterates.len() - 1], &iterates[iterates.len().saturating_sub(2)]);
    let mut digits = kept_digits(target, correct.max(1) * method.order()? as i64 + GUARD / 8);
    let mut guard = 8 + (target.multiplicity as i64 - 1) * correct.max(0);
    loop {
        let tally = Tally::new(x.field_with((digits + guard) as usize));
        let next = match (Step { equation, tally: &tally, x: tally.long(x) }).next(method, before) {
            Err(Error::NotEnoughPrecision(_)) => None,
            Err(Error::TooLarge(_)) => fail!(Diverges, "the valuations of the iterates pass every limit"),
            other => Some(other?),
        };
        match next.filter(|next| next.precision() >= target.first_place(next) + digits) {
            Some(next) => {
                let next = target.to_digits(&next, digits);
                // A step that did better than its order promised is done again with room to show it.
                if digits == target.digits || target.correct_digits(&next) + GUARD / 2 <= digits {
                    return Ok((next, tally.count()));
                }
                digits = target.digits.min(2 * digits);
            }
            None if guard > 4096 + 4 * digits * target.multiplicity as i64 => {
                fail!(Diverges, "a step divides by zero")
            }
            None => guard *= 4,
        }
    }
}
