//! The stored forms of problems and of what is computed from them. Reading computes that again.

use super::former::{basins_were_in_doubt, by_either_reading, law_was_in_doubt};
use super::numbers::{fractions, natural, texts};
use super::stored_as;
use super::traces::StoredEquation;
use crate::error::{Result, fail};
use crate::exact::{Matrix, Polynomial};
use crate::hensel::ModularRoots;
use crate::iteration::{
    Basins, Fate, Law, LinearComparison, LinearSystem, LinearTrace, Method, Problem, System, SystemLift,
};
use crate::limbs::decimal_text;
use crate::number::{Padic, Qp};

pub(super) fn agreeing<T>(value: T, agrees: impl FnOnce(&T) -> bool, fields: &str) -> Result<T> {
    if !agrees(&value) {
        fail!(InvalidInput, "{fields} is not what the other fields give");
    }
    Ok(value)
}

/// What `compute` gives for a problem, checked against the stored results unless those may have been false.
fn recomputed<T>(
    problem: &Problem,
    compute: impl Fn(&Problem) -> Result<T>,
    agrees: impl Fn(&T) -> bool,
    was_in_doubt: impl Fn(&T) -> bool,
    fields: &str,
) -> Result<T> {
    by_either_reading(problem, |problem| agreeing(compute(problem)?, &agrees, fields))
        .or_else(|error| by_either_reading(problem, &compute).ok().filter(was_in_doubt).ok_or(error))
}

stored_as!(
    Problem, StoredProblem, Problem { equation: StoredEquation, starts: Vec<Padic>, steps: Option<usize> },
    |problem| (problem.equation().into(), problem.starts.clone(), problem.steps),
    |stored| Ok(Problem { starts: stored.starts, steps: stored.steps, ..stored.equation.problem()? })
);

stored_as!(
    Law,
    StoredLaw,
    Law { problem: Problem, method: Method, order: usize, gain: i64 },
    |law| (law.problem(), law.method(), law.order(), law.gain()),
    |stored| recomputed(
        &stored.problem,
        |problem| problem.law_at_any_scale(stored.method),
        |law| (law.order(), law.gain()) == (stored.order, stored.gain),
        law_was_in_doubt,
        "`order` or `gain`"
    )
);

fn outcomes(basins: &Basins) -> Vec<Option<(usize, usize)>> {
    basins
        .fates()
        .into_iter()
        .map(|fate| if let Fate::Root(root, steps) = fate { Some((root, steps)) } else { None })
        .collect()
}

stored_as!(
    Basins, StoredBasins, Basins { problem: Problem, method: Method, level: usize, outcomes: Vec<Option<(usize, usize)>> },
    |basins| (basins.problem(), basins.method(), basins.level(), outcomes(basins)),
    |stored| recomputed(&stored.problem, |problem| problem.basins(stored.method, stored.level), |basins| outcomes(basins) == stored.outcomes, |basins| basins_were_in_doubt(basins) && basins.fates().len() == stored.outcomes.len(), "`outcomes`")
);

stored_as!(
    System, StoredSystem, System { formula: String, field: Qp, start: Option<Vec<Padic>>, steps: Option<usize> },
    |system| (system.formula(), system.field(), system.start.clone(), system.steps),
    |stored| {
        let mut system = System::new(&stored.formula, &stored.field)?;
        (system.start, system.steps) = (stored.start, stored.steps);
        Ok(system)
    }
);

stored_as!(
    SystemLift, StoredSystemLift, SystemLift { system: System, root: Vec<Padic> },
    |lift| (lift.system(), lift.root()),
    |stored| agreeing(stored.system.hensel()?, |lift| lift.root() == stored.root, "`root`")
);

stored_as!(
    LinearSystem, StoredLinearSystem, LinearSystem { matrix: Matrix, right_side: Vec<String>, prime: String },
    |system| (system.matrix(), texts(&system.right_side()), system.prime().to_string()),
    |stored| LinearSystem::new(&stored.matrix, fractions(&stored.right_side, "right_side")?, natural(&stored.prime, "prime")?)
);

stored_as!(
    LinearTrace, StoredLinearTrace, LinearTrace { system: LinearSystem, method: Method, solution: Vec<String> },
    |trace| (trace.system(), trace.method(), texts(&trace.solution())),
    |stored| agreeing(stored.system.run(stored.method)?, |trace| texts(&trace.solution()) == stored.solution, "`solution`")
);

stored_as!(
    LinearComparison, StoredLinearComparison, LinearComparison { traces: Vec<LinearTrace> },
    |comparison| (comparison.traces(),),
    |stored| LinearComparison::new(stored.traces)
);

stored_as!(
    ModularRoots, StoredModularRoots, ModularRoots { f: Polynomial, factors: Vec<(String, usize)>, count: String },
    |roots| (
        roots.polynomial(),
        roots.factors().into_iter().map(|(prime, exponent)| (prime.to_string(), exponent)).collect(),
        decimal_text(&roots.count()),
    ),
    |stored| {
        let factors = stored.factors.iter().map(|(prime, exponent)| Ok((natural(prime, "factors")?, *exponent)));
        agreeing(stored.f.roots_modulo(factors.collect::<Result<Vec<_>>>()?)?, |roots| decimal_text(&roots.count()) == stored.count, "`count`")
    }
);
