//! The stored forms of traces. Their measures are computed again on reading, and must agree.

use super::former::{by_either_reading, formula_as_it_was};
use super::stored_as;
use crate::error::{Result, fail};
use crate::exact::Polynomial;
use crate::iteration::{Comparison, Equation, Problem, Source, System, Trace};
use crate::number::{Padic, Qp};
use crate::polynomial::PadicPolynomial;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(super) enum StoredEquation {
    Inverse { a: Padic },
    Root { a: Padic, n: usize },
    Polynomial { f: Polynomial, field: Qp },
    Inexact { f: PadicPolynomial, field: Qp },
    Formula { formula: String, field: Qp },
    Unknown { system: System, index: usize },
}

impl From<Equation> for StoredEquation {
    fn from(equation: Equation) -> Self {
        match equation {
            Equation::Inverse(a) => Self::Inverse { a },
            Equation::Root(a, n) => Self::Root { a, n },
            Equation::Polynomial(f, field) => Self::Polynomial { f, field },
            Equation::Inexact(f, field) => Self::Inexact { f, field },
            Equation::Formula(formula, field) => Self::Formula { formula: formula.to_string(), field },
            Equation::Unknown(system, index) => Self::Unknown { system, index },
        }
    }
}

impl StoredEquation {
    pub(super) fn problem(self) -> Result<Problem> {
        Ok(match self {
            Self::Inverse { a } => Problem::inverse(&a),
            Self::Root { a, n } => Problem::root(&a, n),
            Self::Polynomial { f, field } => Problem::polynomial(&f, &field),
            Self::Inexact { f, field } => Problem::inexact(&f, &field),
            Self::Formula { formula, field } => Problem::formula(&formula, &field)
                .or_else(|error| formula_as_it_was(&formula, &field).or(Err(error)))?,
            Self::Unknown { system, index } if index < system.unknowns().len() => {
                Problem::new(Equation::Unknown(system, index))
            }
            Self::Unknown { index, .. } => fail!(InvalidInput, "the system has no unknown of index {index}"),
        })
    }
}

stored_as!(
    Trace, StoredTrace,
    Trace { equation: StoredEquation, source: Source, correct_digits: Vec<i64>, residuals: Vec<i64>, costs: Vec<u32>, iterates: Vec<Padic> },
    |trace| (
        trace.problem.equation().into(),
        trace.source.clone(),
        trace.correct_digits(),
        trace.residuals(),
        trace.costs.iter().map(|&cost| u32::try_from(cost).unwrap_or(u32::MAX)).collect(),
        trace.iterates(),
    ),
    |stored| by_either_reading(&stored.equation.problem()?, |problem| {
        let costs = stored.costs.iter().copied().map(u64::from).collect();
        let trace = match &problem.equation {
            Equation::Unknown(system, index) => system.restore_trace(*index, &stored.source, &stored.iterates)?,
            _ => Trace::restore(problem.clone(), stored.source.clone(), stored.iterates.clone(), costs)?,
        };
        if trace.correct_digits() != stored.correct_digits || trace.residuals() != stored.residuals {
            fail!(InvalidInput, "`correct_digits` and `residuals` are not those of the stored iterates");
        }
        Ok(trace)
    })
);

stored_as!(
    Comparison, StoredComparison, Comparison { traces: Vec<Trace> },
    |comparison| (comparison.traces(),),
    |stored| Comparison::new(&stored.traces)
);
