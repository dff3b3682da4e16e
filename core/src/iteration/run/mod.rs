//! Runs of a method on a problem, and their traces.

mod comparison;
mod failure;
mod restore;
mod runner;
mod stepper;
mod trace;

pub use comparison::Comparison;
pub use failure::Fate;
pub use trace::Trace;

pub(super) use failure::{PATIENCE, Patience, Stop, diagnosis, exact_period, has_escaped, shared_diagnosis};
pub(super) use runner::Runner;
pub(super) use stepper::{Stepper, kept_digits};
pub(crate) use trace::Source;

use crate::error::{Result, fail};
use crate::iteration::law::Law;
use crate::iteration::method::{Method, Plan};
use crate::iteration::problem::Problem;
use crate::number::Padic;

/// What an iteration of your own may return: a `Padic`, or a `Result` of one.
pub trait NextIterate {
    #[doc(hidden)]
    fn into_result(self) -> Result<Padic>;
}

impl NextIterate for Padic {
    fn into_result(self) -> Result<Padic> {
        Ok(self)
    }
}

impl NextIterate for Result<Padic> {
    fn into_result(self) -> Result<Padic> {
        self
    }
}

impl Problem {
    /// Iterates until every digit is right. A start that does not converge gives `Diverges`, with
    /// the reason.
    pub fn run(&self, method: Method) -> Result<Trace> {
        self.with_runner(method, |runner, plan| runner.run(plan))
    }

    fn with_runner<T>(&self, method: Method, act: impl FnOnce(&mut Runner, &Plan) -> Result<T>) -> Result<T> {
        let plans = [Plan::new(method, &self.equation)?];
        act(&mut Runner::new(self, &plans)?, &plans[0])
    }

    /// The exact law by which a method with no memory gains digits, at the root nearest to the start.
    pub fn law(&self, method: Method) -> Result<Law> {
        self.law_at_any_scale(method)?.at_known_scale()
    }

    /// At a root whose valuation is not known, this is the law of v(x − ξ).
    pub(crate) fn law_at_any_scale(&self, method: Method) -> Result<Law> {
        self.with_runner(method, |runner, plan| runner.law(plan))
    }

    /// Traces an iteration of your own, x ← next(x). Each x has the full number of digits.
    ///
    /// ```
    /// # use padic_core::{Problem, Qp, poly};
    /// let half = Problem::polynomial(&poly("2x + 1")?, &Qp::new(3, 5)?).start(1);
    /// assert_eq!(half.run_with("1 + 3y", |y| y * 3 + 1)?.correct_digits(), [1, 2, 3, 4, 5]);
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn run_with<T: NextIterate>(&self, label: &str, mut next: impl FnMut(&Padic) -> T) -> Result<Trace> {
        Runner::new(self, &[])?.run_custom(label, &mut |x| next(x).into_result())
    }

    /// Runs each method from the same start.
    pub fn compare(&self, methods: &[Method]) -> Result<Comparison> {
        if methods.is_empty() {
            fail!(InvalidInput, "there is no method to compare: give at least one");
        }
        let plans =
            methods.iter().map(|&method| Plan::new(method, &self.equation)).collect::<Result<Vec<_>>>()?;
        let mut runner = Runner::new(self, &plans)?;
        Comparison::new(&plans.iter().map(|plan| runner.run(plan)).collect::<Result<Vec<_>>>()?)
    }

    /// The steps after which our guarantee reaches `digits` correct digits, without running them.
    /// It may be asked for more digits than the problem has.
    pub fn iterations_needed(&self, method: Method, digits: usize) -> Result<usize> {
        self.with_runner(method, |runner, plan| runner.iterations_needed(plan, digits))
    }
}
