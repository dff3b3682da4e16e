//! What earlier releases stored and this one would not compute alike. It still opens.

use crate::error::Result;
use crate::formula::{Equations, ExactRoots};
use crate::iteration::{Equation, Problem};
use crate::number::Qp;

/// A formula as earlier releases read it: the exact root of an exact number was always meant, and `t` was a
/// number of every extension.
pub(super) fn formula_as_it_was(text: &str, field: &Qp) -> Result<Problem> {
    let mut equations = Equations::new(text, ExactRoots::AlwaysExact)?;
    if let Some(index) = equations.unknowns.iter().position(|name| name == "t")
        && field.is_extension()
        && field.residue_degree() == 1
    {
        equations = equations.with_number(index, field, Qp::unramified_generator);
    }
    Problem::compiled(text, equations, field)
}

/// What `read` makes of a problem, or else of the same text as earlier releases read it.
pub(super) fn by_either_reading<T>(problem: &Problem, read: impl Fn(&Problem) -> Result<T>) -> Result<T> {
    read(problem).or_else(|error| {
        let Equation::Formula(formula, field) = &problem.equation else { return Err(error) };
        let former = formula_as_it_was(&formula.to_string(), field);
        former
            .and_then(|former| read(&Problem { equation: former.equation, ..problem.clone() }))
            .or(Err(error))
    })
}

/// Whether earlier releases could give a false law or basins for this problem: those of a formula, or of a
/// polynomial whose derivative vanishes at a root, or that has the root 0. What is stored of them is not
/// compared with what is computed again.
pub(super) fn may_be_misjudged(problem: &Problem) -> bool {
    match &problem.equation {
        Equation::Formula(..) => true,
        Equation::Polynomial(f, _) => {
            f.numerators[0].bits() == 0 || f.gcd(&f.derivative()).degree() > Some(0)
        }
        Equation::Inexact(f, _) => f.exact_zeros_at_0() > 0,
        _ => false,
    }
}
