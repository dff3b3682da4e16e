//! Runs a method: chooses the start, follows the iterates, and knows when to stop.

use super::{
    Fate, PATIENCE, Patience, Source, Stepper, Stop, Trace, diagnosis, exact_period, has_escaped, kept_digits,
};
use crate::error::{Error, Result, fail};
use crate::iteration::law::{Expansion, Guarantee, Law, bounds};
use crate::iteration::method::{Method, Plan};
use crate::iteration::problem::{Problem, Target, Targets};
use crate::limits::{self, STEPS};
use crate::number::Padic;
use crate::size::ToSize;
use crate::watch::Stage;

/// A start is chosen by a guarantee that is sure up to so many digits.
const ENOUGH_TO_START: i128 = 200;

/// Gives the next iterate and its cost, from the iterates so far and their correct digits.
type Next<'a> = dyn FnMut(&Target, &[Padic], &[i64]) -> std::result::Result<(Padic, u64), Stop> + 'a;
/// Hears of each iterate's nearest root, by its index, and of its correct digits. `true` ends the run.
pub(crate) type Observer<'a> = dyn FnMut(usize, &Target, i64) -> bool + 'a;

#[derive(Default)]
pub(crate) struct Orbit {
    iterates: Vec<Padic>,
    costs: Vec<u64>,
    /// The correct digits of each iterate, for the root that is nearest to it.
    pub(crate) history: Vec<i64>,
    pub(crate) nearest: usize,
    pub(crate) failure: Option<(Fate, String)>,
}

pub(crate) struct Runner<'a> {
    problem: &'a Problem,
    pub(crate) targets: Targets<'a>,
    pub(crate) starts: Vec<Padic>,
}

impl<'a> Runner<'a> {
    /// Prepares a start that suits all of `plans`.
    pub(crate) fn new(problem: &'a Problem, plans: &[Plan]) -> Result<Self> {
        let equation = &problem.equation;
        limits::steps(problem.steps)?;
        let mut starts = problem.starts.clone();
        starts.iter().try_for_each(|start| equation.field().word(1).require_same_prime(start))?;
        let mut targets = Targets::new(equation, starts.first())?;
        if starts.is_empty() {
            let prefers_simple =
                !plans.iter().all(|plan| matches!(plan.method, Method::HouseholderMultiple(_)));
            let target = targets.get(targets.first(prefers_simple))?;
            let basin = target.shape.map_or(target.digits.into(), |shape| {
                shape.radius.map_or(0, |radius| radius.floor().to_integer().max(0)) + 1
            });
            let basin = limits::valuation(basin)?;
            let least = |plan: &Plan| {
                let expansion = bounds::expansion(equation, target, plan, ENOUGH_TO_START);
                let guarantee = Guarantee { equation, target, plan, expansion: expansion.as_ref() };
                let first = if expansion.is_some() && plan.program.is_none() { 1 } else { basin };
                (first..basin + 64).find(|&digits| guarantee.promises(&vec![digits; plan.starts]))
            };
            let digits = plans.iter().map(|plan| least(plan).unwrap_or(basin)).max().unwrap_or(basin);
            starts.push(target.root.truncate(target.scale + digits));
        }
        Ok(Self { problem, targets, starts })
    }

    /// The first start is repeated as often as it takes.
    fn starts_for(&self, count: usize) -> Vec<Padic> {
        let repeats = std::iter::repeat_n(&self.starts[0], count.saturating_sub(self.starts.len()));
        repeats.chain(&self.starts).take(count).cloned().collect()
    }

    /// The root that is nearest to the last start, and the correct digits of the starts.
    fn outset(&mut self, plan: &Plan) -> Result<(&Target, Vec<i64>)> {
        let starts = self.starts_for(plan.starts);
        self.targets.discover_from(&starts[0]);
        let target = self.targets.get(self.targets.nearest(&starts[starts.len() - 1]))?;
        Ok((target, starts.iter().map(|start| target.correct_digits(start)).collect()))
    }

    pub(crate) fn iterations_needed(&mut self, plan: &Plan, digits: usize) -> Result<usize> {
        let equation = &self.problem.equation;
        let (target, correct) = self.outset(plan)?;
        if let Some(doubt) = target.doubt_of_scale(equation) {
            fail!(NotEnoughPrecision, "the steps cannot be counted: {doubt}");
        }
        bounds::iterations_needed(equation, target, plan, &correct, digits)
    }

    pub(crate) fn law(&mut self, plan: &Plan) -> Result<Law> {
        let problem = self.problem;
        let (target, _) = self.outset(plan)?;
        Law::new(problem, target, plan, || {
            Expansion::new(&problem.equation, target, plan, target.digits.into())
        })
    }

    pub(crate) fn refuse_endless(&mut self, plan: &Plan) -> Result<()> {
        if plan.method == Method::DigitByDigit && self.problem.steps.is_none() {
            let digits = self.outset(plan)?.0.digits.to_size();
            if let Some(steps) = self.iterations_needed(plan, digits).ok().filter(|&steps| steps > STEPS) {
                fail!(
                    TooLarge,
                    "a digit a step takes {steps} steps, past the limit of 10,000: ask for fewer with .steps(n)"
                );
            }
        }
        Ok(())
    }

    pub(crate) fn run(&mut self, plan: &Plan) -> Result<Trace> {
        self.refuse_endless(plan)?;
        let orbit = self.orbit(plan, &mut progress())?;
        self.trace(Source::Method(plan.method), Some(plan), orbit)
    }

    pub(crate) fn run_custom(
        &mut self,
        label: &str,
        next: &mut dyn FnMut(&Padic) -> Result<Padic>,
    ) -> Result<Trace> {
        let mut step = |target: &Target, iterates: &[Padic], _: &[i64]| {
            let next = next(&target.to_digits(&iterates[iterates.len() - 1], target.digits))?;
            target.root.require_same_prime(&next)?;
            if next.precision() <= target.first_place(&next) {
                let reason = format!("the iteration gave {}, which has no digit left", next.series());
                return Err(Error::NotEnoughPrecision(reason).into());
            }
            Ok((next, 0))
        };
        self.targets.discover_from(&self.starts[0]);
        let mut orbit = self.follow(self.starts_for(1), None, &mut step, &mut progress())?;
        if orbit.iterates.last().is_some_and(|last| self.targets.discover_at(last)) {
            orbit = self.follow(self.starts_for(1), None, &mut step, &mut progress())?;
        }
        self.trace(Source::Custom(label.into()), None, orbit)
    }

    /// The roots of a formula are not all known beforehand. A run that may go on until it fails learns of
    /// one only by coming upon it, which a map of basins can follow for many starts at once.
    pub(crate) fn orbit(&mut self, plan: &Plan, observer: &mut Observer) -> Result<Orbit> {
        let (mut starts, is_limited) = (self.starts_for(plan.starts), self.problem.steps.is_some());
        self.targets.forget();
        if is_limited {
            self.targets.discover_from(&starts[0]);
        }
        let mut orbit = self.orbit_from(starts.clone(), plan, observer)?;
        let is_stuck =
            orbit.iterates.len() == plan.starts && matches!(orbit.failure, Some((Fate::DividesByZero, _)));
        if is_stuck && plan.program.is_some() && plan.starts > self.starts.len() {
            // The formula may divide by the difference of two starts, so the repeats are moved apart.
            let target = self.targets.get(orbit.nearest)?;
            let (first, place) =
                (target.to_digits(&starts[0], target.digits), target.scale + orbit.history[0].max(0) + 1);
            let unit = first.field().monomial(&[1], place).padded(target.digits.to_size());
            let moved = starts[..plan.starts - self.starts.len()].iter_mut().rev();
            (1u8..).zip(moved).for_each(|(multiple, start)| *start = &first + &unit * multiple);
            orbit = self.orbit_from(starts.clone(), plan, observer)?;
        }
        let last = &orbit.iterates[orbit.iterates.len() - 1];
        if if is_limited {
            self.targets.discover_at(last)
        } else {
            orbit.failure.is_some() && self.targets.come_upon(last)
        } {
            orbit = self.orbit_from(starts, plan, observer)?;
        }
        if orbit.failure.is_none() {
            let target = self.targets.get(orbit.nearest)?;
            let undefined =
                orbit.iterates.iter().try_for_each(|x| target.require_defined(&self.problem.equation, x));
            orbit.failure = undefined.err().map(|error| (Fate::Leaves, error.to_string()));
        }
        Ok(orbit)
    }

    fn orbit_from(&mut self, starts: Vec<Padic>, plan: &Plan, observer: &mut Observer) -> Result<Orbit> {
        let (mut stepper, mut place) = (Stepper::new(&self.problem.equation, plan), None);
        let mut step = |target: &Target, iterates: &[Padic], history: &[i64]| {
            let (next, cost) = stepper.step(target, iterates, history)?;
            if plan.method != Method::DigitByDigit {
                return Ok((next, cost));
            }
            // Newton's correction first shows the place of the next digit, and then gives each.
            let cut = *place
                .insert(place.unwrap_or_else(|| target.agreement(&next, &iterates[iterates.len() - 1])) + 1);
            Ok((target.to_digits(&next.truncate(cut), target.digits), cost))
        };
        self.follow(starts, Some(plan), &mut step, observer)
    }

    fn follow(
        &mut self,
        starts: Vec<Padic>,
        plan: Option<&Plan>,
        step: &mut Next,
        observer: &mut Observer,
    ) -> Result<Orbit> {
        let (equation, limit, count) = (&self.problem.equation, self.problem.steps, starts.len());
        let mut orbit = Orbit { nearest: self.targets.nearest(&starts[0]), ..Orbit::default() };
        let (mut pending, mut patience) = (starts.into_iter(), Patience::default());
        let stop = loop {
            let target = self.targets.get(orbit.nearest)?;
            let (next, cost) = match pending.next() {
                Some(start) => (target.to_digits(&start, target.digits), 0),
                None => match step(target, &orbit.iterates, &orbit.history) {
                    Ok(stepped) => stepped,
                    Err(stop) => break stop,
                },
            };
            let steps = (orbit.iterates.len() + 1).checked_sub(count);
            let escaped = has_escaped(target, &next);
            let runs_off = escaped && limit.is_none();
            let end = if next.valuation > target.scale { "0" } else { "infinity" };
            if let Some(steps @ 1..) = steps.filter(|_| runs_off) {
                break Stop::Fails(Fate::Leaves, format!("the iterates run off to {end} by step {steps}"));
            }

            orbit.nearest = self.targets.nearest(&next);
            let target = self.targets.get(orbit.nearest)?;
            let correct = target.correct_digits(&next);
            // An iteration of the user's may lose a few digits, and is done when the rest are right.
            let is_done = correct >= target.digits || plan.is_none() && next == target.root;
            orbit
                .iterates
                .push(next.truncate(target.first_place(&next) + kept_digits(target.digits, correct)));
            orbit.costs.push(cost);
            orbit.history.push(correct);
            let Some(steps) = steps else { continue };
            if runs_off {
                break Stop::Fails(
                    Fate::Leaves,
                    format!("it has as good as run off to {end}, with valuation {}", next.valuation),
                );
            }
            if observer(orbit.nearest, target, correct) || is_done || limit == Some(steps) || escaped {
                return Ok(orbit);
            }

            // A digit of 0 is no gain for the classical lift, though it is on its way.
            let is_promising = |plan: &Plan| {
                plan.method == Method::DigitByDigit
                    && Guarantee { equation, target, plan, expansion: None }.promises(&[correct])
            };
            patience.note(correct, plan.is_some_and(is_promising) || limit.is_some());
            let can_cycle = plan.is_some_and(|plan| plan.method != Method::DigitByDigit);
            if let Some(period) =
                (patience.is_stalled() && can_cycle).then(|| exact_period(&orbit.iterates, count)).flatten()
            {
                break Stop::Fails(
                    Fate::Cycles,
                    match period {
                        1 => format!("step {steps} stays at {}, which is no root", next.name()),
                        _ => {
                            format!("step {steps} returns to {}, in a cycle of period {period}", next.name())
                        }
                    },
                );
            }
            if patience.is_spent() {
                let (fate, habit) = diagnosis(&orbit.iterates);
                let habit = habit.map_or(String::new(), |habit| format!(": the iterates {habit}"));
                break Stop::Fails(fate, format!("{PATIENCE} steps gained no digit{habit}"));
            }
            if steps == STEPS {
                fail!(
                    TooLarge,
                    "the run has {correct} of {} digits at the limit of 10,000 steps: ask for fewer with .steps(n)",
                    target.digits
                );
            }
        };
        match stop {
            Stop::Fails(fate, what) => Ok(Orbit { failure: Some((fate, what)), ..orbit }),
            Stop::Refused(error) => Err(error),
        }
    }

    fn trace(&mut self, source: Source, plan: Option<&Plan>, orbit: Orbit) -> Result<Trace> {
        let problem = self.problem;
        let Some((_, what)) = orbit.failure else {
            let target = self.targets.get(orbit.nearest)?;
            return Trace::measure(problem, source, plan, target, orbit.iterates, orbit.costs);
        };
        let cause = match plan {
            None => None,
            Some(plan) => {
                let (target, correct) = match self.targets.discover_from(&self.starts[0]) {
                    true => self.outset(plan)?,
                    false => (
                        self.targets.get(orbit.nearest)?,
                        orbit.history.into_iter().take(plan.starts).collect(),
                    ),
                };
                let expansion = bounds::expansion(&problem.equation, target, plan, ENOUGH_TO_START);
                Guarantee { equation: &problem.equation, target, plan, expansion: expansion.as_ref() }
                    .why_not(&correct)
            }
        };
        let cause = cause.map_or(String::new(), |cause| format!(", as {cause}"));
        fail!(Diverges, "{source} does not converge from this start: {what}{cause}")
    }
}

fn progress() -> impl FnMut(usize, &Target, i64) -> bool {
    let stage = Stage::new("correct digits", 0);
    move |_, target, correct| {
        stage.reached_of(correct.max(0) as u64, target.digits as u64);
        false
    }
}
