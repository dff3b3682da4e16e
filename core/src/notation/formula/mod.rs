//! Formulas as PARI reads them, for the kernel's `math!` and `:math`. It is no part of the stable API.

mod arithmetic;
mod evaluate;
mod functions;
mod outline;
mod value;

pub use outline::{Outline, Shape};
pub use value::{Sort, Value};

use super::grammar;
use super::scan::scan;
use super::tokens::Dialect;
use crate::error::Result;
use std::ops::Range;

/// The variable of polynomials, unless it has a value.
pub const INDETERMINATE: &str = "x";

/// Checks the formula in this part of a text, at which an error points.
pub fn outline(text: &str, range: Range<usize>) -> Result<Outline> {
    let mut tokens = scan(text, range, Dialect::Formula)?;
    let formula = grammar::formula(&mut tokens)?;
    Outline::of(&formula, &tokens)
}

/// Whether formulas have a function of this name.
pub fn is_function(name: &str) -> bool {
    functions::named(name).next().is_some() || outline::folding(name).is_some() || name == "O"
}

/// The value of a formula, given those of its variables.
pub fn evaluate(text: &str, variables: &[(&str, Value)]) -> Result<Value> {
    let mut tokens = scan(text, 0..text.len(), Dialect::Formula)?;
    let formula = grammar::formula(&mut tokens)?;
    Outline::of(&formula, &tokens)?;
    evaluate::value(&formula, &mut variables.to_vec())
}
