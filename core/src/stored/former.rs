//! Reads values that earlier releases stored, where this one reads the formula otherwise or has corrected the result.

use crate::error::Result;
use crate::formula::{Equations, ExactRoots};
use crate::iteration::{Basins, Equation, Law, Problem};
use crate::number::Qp;

/// A formula as earlier releases read it: the exact root of an exact number was always meant, and `t` was a
/// number of every extension.
pub(super) fn formula_as_it_was(text: &str, field: &Qp) -> Result<Problem> {
    let mut equations = Equations::new(text, Some(field), ExactRoots::AlwaysExact)?;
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

/// Whether earlier releases could give false numbers for this law, which they did at multiple roots and at 0.
pub(super) fn law_was_in_doubt(law: &Law) -> bool {
    law.multiplicity > 1 || law.is_at_zero
}

/// The same for basins. Those rest on laws, and were also false at the poles of formulas, and where the digits
/// of an iterate are counted from roots of different valuations.
pub(super) fn basins_were_in_doubt(basins: &Basins) -> bool {
    let roots = basins.roots();
    let are_unlike = roots.iter().any(|root| root.is_zero() || root.valuation != roots[0].valuation);
    match basins.problem().equation {
        Equation::Formula(..) => true,
        Equation::Polynomial(f, _) => are_unlike || f.gcd(&f.derivative()).degree() > Some(0),
        _ => are_unlike,
    }
}
