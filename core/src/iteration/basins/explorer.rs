//! The fate of a start, found with as few digits and steps as prove it.

use crate::error::{Error, Result};
use crate::iteration::law::{Exact, Expansion};
use crate::iteration::method::{Method, Plan};
use crate::iteration::problem::{Equation, Target};
use crate::iteration::run::{Fate, PATIENCE, Runner, diagnosis, has_escaped, kept_digits};
use crate::number::{Padic, Qp};
use crate::program::Balls;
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
        if correct < 1 || !self.plan.is_a_map() {
            return None;
        }
        let law = || Expansion::new(self.equation, target, self.plan, target.digits).ok()?.exact();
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
    modulo_p: Vec<Option<u32>>,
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
            (Laws { equation, plan, known: HashMap::new() }, vec![None; field.radix.base() as usize]);
        Self { equation, runner, plan, field, level, laws, shared: HashMap::new(), modulo_p }
    }

    fn step(&mut self, arithmetic: &Balls, orbit: &[Padic]) -> Result<Padic> {
        let residue = |x: &Padic| x.digit(0).filter(|_| x.valuation >= 0 && x.precision() == 1);
        let from = residue(&orbit[orbit.len() - 1]).filter(|_| self.plan.starts == 1);
        if let Some(digit) = from.and_then(|from| self.modulo_p[from as usize]) {
            return Ok(arithmetic.0.word(digit.into()).padded_to(1));
        }
        let recent: SmallVec<[_; 2]> = orbit.iter().rev().take(self.plan.starts).cloned().collect();
        let next = self.plan.step(self.equation, arithmetic, &recent)?;
        if let Some(from) = from {
            self.modulo_p[from as usize] = residue(&next).map(|digit| digit as u32);
        }
        Ok(next)
    }

    /// Runs a whole ball as the runner would run each point, for as long as its digits decide all.
    fn fate_of_ball(&mut self, residue: u64, level: usize) -> Option<Fate> {
        let arithmetic = Balls(self.field.word(1).field_with(level + 1));
        let (mut orbit, mut next) =
            (Vec::with_capacity(PATIENCE + 4), self.field.word(residue).padded_to(level as i64));
        let (mut best, mut stalled) = (i64::MIN, 0);
        loop {
            let nearest = self.runner.targets.nearest(&next);
            let target = self.runner.targets.get(nearest).ok()?;
            if has_escaped(target, &next) {
                return Some(Fate::Leaves);
            }
            // The runner cuts its iterates, and the ball must hold them.
            let cut = target.first_place(&next) + kept_digits(target.digits, 0);
            let ball = if next.precision() > cut { next.truncate(cut) } else { next };
            let correct = (&ball - &target.root).valuation().exact()? - target.scale;
            if let Some(left) = self.laws.steps_left(nearest, target, correct) {
                return Some(Fate::Root(nearest, orbit.len() + left));
            }
            orbit.resize(self.plan.starts.max(orbit.len() + 1), ball);
            (best, stalled) = (best.max(correct), if correct > best { 0 } else { stalled + 1 });
            if stalled == PATIENCE {
                // A formula may have a root that is not yet known.
                let value = self.equation.taylor(&arithmetic, &orbit[orbit.len() - 1], 1).ok()?;
                let is_known = orbit.iter().all(|x| !x.is_zero() || x.precision() > 0);
                return (is_known && !value[0].is_zero()).then(|| diagnosis(&orbit).0);
            }
            next = match self.step(&arithmetic, &orbit) {
                Ok(next) => next,
                Err(Error::Diverges(_) | Error::NoRoot(_)) => return Some(Fate::Leaves),
                Err(_) => return None,
            };
        }
    }

    fn shared_fate(&mut self, start: u64) -> Option<Fate> {
        let (p, all) = (self.field.radix.base(), self.level);
        for level in (1..all).take_while(|&level| p.pow((all - level) as u32) >= LEAST_SHARED) {
            let key = (level, start % p.pow(level as u32));
            let fate = self.shared.get(&key).copied().unwrap_or_else(|| {
                let fate = self.fate_of_ball(key.1, level);
                *self.shared.entry(key).or_insert(fate)
            });
            if fate.is_some() {
                return fate;
            }
        }
        let spare = (SPARE_BITS / self.field.radix.bits_per_digit()).ceil() as usize;
        let alone = (self.level == 1).then(|| self.fate_of_ball(start, 1)).flatten();
        alone.or_else(|| self.plan.is_a_map().then(|| self.fate_of_ball(start, self.level + spare))?)
    }

    pub(super) fn fate(&mut self, start: u64) -> Result<Fate> {
        if self.plan.method != Method::DigitByDigit
            && let Some(fate) = self.shared_fate(start)
        {
            return Ok(fate);
        }
        let mut left = None;
        self.runner.starts = vec![self.field.word(start)];
        let orbit = self.runner.orbit(self.plan, &mut |root, target, correct| {
            left = self.laws.steps_left(root, target, correct);
            left.is_some()
        })?;
        let steps = orbit.history.len().saturating_sub(self.plan.starts) + left.unwrap_or(0);
        Ok(orbit.failure.map_or(Fate::Root(orbit.nearest, steps), |failure| failure.0))
    }
}
