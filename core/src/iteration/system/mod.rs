//! Systems of polynomial equations, by Newton's method.

mod newton;

use crate::error::{Result, fail};
use crate::iteration::method::Method;
use crate::iteration::run::{Comparison, Source, Trace};
use crate::limits;
use crate::number::{Padic, Valuation};

use crate::iteration::problem::System;

/// Hensel's lemma for a system: a start x with v(F(x)) > 2k, where k is the valuation of the
/// Jacobian determinant, and the one root near it.
#[derive(Clone, Debug)]
pub struct SystemLift {
    system: System,
    start: Vec<Padic>,
    residual: Valuation,
    slope: i64,
    root: Vec<Padic>,
}

impl System {
    /// Checks Hensel's condition on the Jacobian at the start, and finds the root that it promises.
    pub fn hensel(&self) -> Result<SystemLift> {
        let start = match &self.start {
            Some(start) => start.clone(),
            None => self.equations.simple_solution(&self.field)?,
        };
        let unknowns = &self.equations.unknowns;
        if start.len() != unknowns.len() {
            fail!(
                InvalidInput,
                "the start has {} values, and the unknowns are {}",
                start.len(),
                unknowns.join(", ")
            );
        }
        for x in &start {
            self.field.word(1).require_same_prime(x)?;
            x.require_integer()?;
        }
        newton::lift(self, start)
    }

    /// Runs Newton's method, and gives a trace for each unknown.
    pub fn run(&self, method: Method) -> Result<Comparison> {
        if method != Method::Newton {
            fail!(InvalidInput, "a system is solved by Newton's method alone, not by {}", method);
        }
        limits::steps(self.steps)?;
        Comparison::new(&newton::traces(&self.hensel()?)?)
    }
}

impl System {
    /// The trace of one unknown, if these are its iterates.
    pub(crate) fn restore_trace(&self, index: usize, source: &Source, iterates: &[Padic]) -> Result<Trace> {
        let is_stored = |trace: &Trace| {
            trace.method() == source.method()
                && trace.iterates.len() == iterates.len()
                && trace.iterates.iter().zip(iterates).all(|(own, stored)| own.is_identical(stored))
        };
        match self.run(Method::Newton)?.traces.into_iter().nth(index).filter(is_stored) {
            Some(trace) => Ok(trace),
            None => fail!(InvalidInput, "`source` and `iterates` are not those of the stored system"),
        }
    }
}

impl SystemLift {
    /// The system.
    pub fn system(&self) -> System {
        self.system.clone()
    }

    /// The start x.
    pub fn start(&self) -> Vec<Padic> {
        self.start.clone()
    }

    /// v(F(x)), the least of the equations' residuals.
    pub fn residual(&self) -> Valuation {
        self.residual
    }

    /// k, the valuation of the Jacobian determinant at x.
    pub fn slope_valuation(&self) -> i64 {
        self.slope
    }

    /// The root ξ with v(ξ − x) ≥ v(F(x)) − k.
    pub fn root(&self) -> Vec<Padic> {
        self.root.clone()
    }
}
