//! Formulas for the kernel's `math!` and `:math`. This is no part of the stable API.

pub use super::outline::{Outline, Shape};
pub use super::typeset::typeset;
pub use super::value::{Sort, Value};
pub use crate::notation::{Place, TextError};

use super::{evaluate, functions, outline};
use crate::error::Error;
use crate::notation::tokens::Dialect;
use crate::notation::{grammar, scan};
use std::ops::Range;

/// The variable of polynomials, unless it has a value.
pub const INDETERMINATE: &str = "x";

/// Checks the formula in this part of a text. An error has its place in the whole text.
pub fn outline(text: &str, range: Range<usize>) -> Result<Outline, TextError> {
    Ok(checked(text, range)?.1)
}

/// Whether formulas have a function of this name.
pub fn is_function(name: &str) -> bool {
    functions::named(name).next().is_some() || outline::folding(name).is_some() || name == "O"
}

/// The value of a formula, given those of its variables.
pub fn evaluate(text: &str, variables: &[(&str, Value)]) -> Result<Value, Error> {
    let (formula, _) = checked(text, 0..text.len()).map_err(TextError::into_error)?;
    evaluate::value(&formula, &mut variables.to_vec())
}

fn checked(text: &str, range: Range<usize>) -> Result<(grammar::Expression, Outline), TextError> {
    let mut tokens = scan(text, range, Dialect::Formula)?;
    let formula = grammar::formula(&mut tokens)?;
    Outline::of(&formula, &tokens).map(|outline| (formula, outline))
}
