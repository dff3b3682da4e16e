//! The fate of a start, found with as few digits and steps as prove it.

use crate::error::{Error, Result};
use crate::iteration::law::{Exact, Expansion};
use crate::iteration::method::{Method, Plan};
use crate::iteration::problem::{Equation, NEAR, Target};
use crate::iteration::run::{Fate, PATIENCE, Patience, Runner, has_escaped, kept_digits, shared_diagnosis};
use crate::number::{Coefficient, Padic, Qp};
use crate::program::Balls;
use crate::size::ToSize;
use smallvec::SmallVec;
use std::collections::HashMap;

/// A ball of fewer starts is not worth a try of its own.
const LEAST_SHARED: u64 = 8;
/// The digits past a start's own that nearly always decide its fate, in bits.
const SPARE_BITS: f64 = 24.0;

/// By the index of a root, once it has been asked for.
struct Laws<'a> {
    equation: &'a Equation,
    plan: &'a Plan,
    known: HashMap<usize, Option<Exact>>,
}

impl Laws<'_> {
    /// The steps from so many correct digits to all, if the root's law covers them.
    fn steps_left(&mut self, root: usize, target: &Target, correct: i64) -> Option<usize> {
        if correct < 1 || !self.plan.is_a_map() || !target.is_alone_within(correct) {
            return None;
        }
        let law =
            || Expansion::new(self.equation, target, self.plan, target.digits.into()).ok()?.exact().ok()?;
        self.known.entry(root).or_insert_with(law).as_ref()?.steps(correct, target.digits)
    }
}

pub(super) struct Explorer<'a> {
    equation: &'a Equation,
    pub(super) runner: Runner<'a>,
    plan: &'a Plan,
    field: Qp,
    level: usize,
    laws: Laws<'a>,
    /// By a ball's level and its residue, the fate that all its points are proved to share.
    shared: HashMap<(usize, u64), Option<Fate>>,
    /// The step modulo p, where it is known to depend on no other digit.
    modulo_p: Vec<Option<u64>>,
}

impl<'a> Explorer<'a> {
    pub(super) fn new(
        equation: &'a Equation,
        runner: Runner<'a>,
        plan: &'a Plan,
        field: Qp,
        level: usize,
    ) -> Self {
        let (laws, modulo_p) =
            (Laws { equation, plan, known: HashMap::new() }, vec![None; field.radix().base().to_size()]);
        Self { equation, runner, plan, field, level, laws, shared: HashMap::new(), modulo_p }
    }

    fn step(&mut self, arithmetic: &Balls, orbit: &[Padic]) -> Result<Padic> {
        let residue = |x: &Padic| x.digit(0).filter(|_| x.valuation >= 0 && x.precision() == 1);
        let from = residue(&orbit[orbit.len() - 1]).filter(|_| self.plan.starts == 1);
        if let Some(digit) = from.and_then(|from| self.modulo_p[from.to_size()]) {
            return Ok(arithmetic.0.word(digit).padded_to(1));
        }
        let recent: SmallVec<[_; 2]> =
            orbit.iter().rev().take(self.plan.starts).cloned().map(Coefficient::from).collect();
        let next = arithmetic.0.as_ball(&self.plan.step(self.equation, arithmetic, &recent)?);
        if let Some(from) = from {
            self.modulo_p[from.to_size()] = residue(&next);
        }
        Ok(next)
    }

    /// Whether the runner, which has no step to take from the last of these balls, finds no new root there.
    fn comes_upon_no_root(&self, orbit: &[Padic]) -> bool {
        let Equation::Formula(f, field) = self.equation else { return true };
        let near = field.digits.min(NEAR) as i64;
        orbit.last().is_some_and(|last| {
            let around = last.truncate(last.valuation + near);
            !last.is_zero()
                && last.valuation < near
                && f.at(&around, NEAR).is_ok_and(|value| !value.is_zero())
        })
    }

    /// Whether a formula has a value on all of these balls.
    fn is_defined_on(&self, arithmetic: &Balls, orbit: &[Padic]) -> bool {
        let Equation::Formula(f, _) = self.equation else { return true };
        orbit.iter().all(|ball| f.at(ball, arithmetic.0.digits).is_ok())
    }

    /// Runs a whole ball as the runner would run each point, for as long as its digits decide all.
    fn fate_of_ball(&mut self, residue: u64, level: usize) -> Option<Fate> {
        let arithmetic = Balls(self.field.widened(level + 1));
        let (mut orbit, mut next) =
            (Vec::with_capacity(PATIENCE + 4), self.field.word(residue).padded_to(level as i64));
        let (mut nearest, mut patience) = (self.runner.targets.nearest(&next), Patience::default());
        // The runner cuts an iterate for the root before it and for its own, and the ball must hold what is left.
        let cut =
            |target: &Target, ball: Padic| match target.first_place(&ball) + kept_digits(target.digits, 0) {
                cut if cut < ball.precision() => ball.truncate(cut),
                _ => ball,
            };
        let failure = loop {
            let before = self.runner.targets.get(nearest).ok()?;
            let ball = cut(before, next);
            if has_escaped(before, &ball) {
                break Fate::Leaves;
            }
            nearest = self.runner.targets.nearest(&ball);
            let target = self.runner.targets.get(nearest).ok()?;
            let ball = cut(target, ball);
            let correct = (&ball - &target.root).valuation().exact()? - target.scale;
            if let Some(left) = self.laws.steps_left(nearest, target, correct) {
                let fate = Fate::Root(nearest, orbit.len() + left);
                orbit.push(ball);
                return self.is_defined_on(&arithmetic, &orbit).then_some(fate);
            }
            orbit.resize(self.plan.starts.max(orbit.len() + 1), ball);
            patience.note(correct, false);
            if patience.is_spent() {
                break shared_diagnosis(&orbit[self.plan.starts - 1..])?;
            }
            next = match self.step(&arithmetic, &orbit) {
                Ok(next) => next,
                Err(Error::Diverges(_) | Error::NoRoot(_)) => break Fate::Leaves,
                Err(_) => return None,
            };
        };
        self.comes_upon_no_root(&orbit).then_some(failure)
    }

    fn shared_fate(&mut self, start: u64) -> Option<Fate> {
        let (p, all) = (self.field.radix().base(), self.level);
        for level in (1..all).take_while(|&level| num_traits::pow(p, all - level) >= LEAST_SHARED) {
            let key = (level, start % num_traits::pow(p, level));
            let fate = self.shared.get(&key).copied().unwrap_or_else(|| {
                let fate = self.fate_of_ball(key.1, level);
                *self.shared.entry(key).or_insert(fate)
            });
            if fate.is_some() {
                return fate;
            }
        }
        let spare = (SPARE_BITS / self.field.radix().bits_per_digit()).ceil().to_size();
        let alone = (self.level == 1).then(|| self.fate_of_ball(start, 1)).flatten();
        alone.or_else(|| self.plan.is_a_map().then(|| self.fate_of_ball(start, self.level + spare))?)
    }

    pub(super) fn fate(&mut self, start: u64) -> Result<Fate> {
        self.runner.targets.forget();
        if self.plan.method != Method::DigitByDigit
            && let Some(fate) = self.shared_fate(start)
        {
            return Ok(fate);
        }
        let mut left = None;
        self.runner.starts = vec![self.field.word(start)];
        if self.equation.require_start_in_domain(&self.runner.starts[0]).is_err() {
            return Ok(Fate::Leaves);
        }
        let orbit = self.runner.orbit(self.plan, &mut |root, target, correct| {
            left = self.laws.steps_left(root, target, correct);
            left.is_some()
        })?;
        let steps = orbit.history.len().saturating_sub(self.plan.starts) + left.unwrap_or(0);
        Ok(orbit.failure.map_or(Fate::Root(orbit.nearest, steps), |failure| failure.0))
    }
}
