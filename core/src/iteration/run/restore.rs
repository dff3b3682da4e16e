//! A trace from its stored iterates.

use super::{Source, Trace};
use crate::error::{Error, Result, fail};
use crate::iteration::method::{Method, Plan};
use crate::iteration::problem::{Equation, Problem, Targets};
use crate::number::Padic;

impl Problem {
    /// The run in which the method takes these steps from the problem's starts, if it does.
    fn run_through(&self, method: Method, iterates: &[Padic]) -> Result<Trace> {
        let agreeing = |problem: &Self| match problem.run(method) {
            Err(error @ Error::TooLarge(_)) => Err(error),
            run => Ok(run.ok().filter(|trace| trace.iterates == iterates)),
        };
        let mut run = agreeing(&self.steps(iterates.len() - self.starts.len()))?;
        // With no limit on its steps, a run on a formula may know fewer roots, and so cut its iterates elsewhere.
        if run.is_none() && matches!(self.equation, Equation::Formula(..)) {
            run = agreeing(self)?;
        }
        let Some(run) = run else {
            fail!(
                InvalidInput,
                "`iterates` are not those that the method of `source` gives from their start"
            );
        };
        Ok(run)
    }
}

impl Trace {
    /// Checks the iterates against the method, and measures them afresh.
    pub(crate) fn restore(
        mut problem: Problem,
        source: Source,
        mut iterates: Vec<Padic>,
        mut costs: Vec<u64>,
    ) -> Result<Self> {
        let plan = source.method().map(|method| Plan::new(method, &problem.equation)).transpose()?;
        let starts = plan.as_ref().map_or(1, |plan| plan.starts);
        if iterates.len() < starts || costs.len() != iterates.len() {
            fail!(InvalidInput, "a trace needs its starts, and one cost for each iterate");
        }
        problem.starts = iterates[..starts].to_vec();
        iterates.iter().try_for_each(|x| problem.equation.field().word(1).require_same_prime(x))?;
        let target = match source.method() {
            Some(method) => {
                let run = problem.run_through(method, &iterates)?;
                // Digits past those of the run were not checked.
                for (stored, own) in iterates.iter_mut().zip(&run.iterates) {
                    *stored = stored.truncate(own.precision());
                }
                costs = run.costs;
                run.target
            }
            None => {
                let last = &iterates[iterates.len() - 1];
                let mut targets = Targets::new(&problem.equation, Some(last))?;
                targets.discover_from(last);
                targets.get(targets.nearest(last))?.clone()
            }
        };
        Self::measure(&problem, source, plan.as_ref(), &target, iterates, costs)
    }
}
