//! Formulas as PARI reads them, for the kernel's `math!` and `:math`. It is no part of the stable API.

mod arithmetic;
mod compile;
mod equations;
mod evaluate;
mod functions;
mod inexact;
mod methods;
mod outline;
mod typeset;
mod value;

pub use outline::{Outline, Shape};
pub use typeset::typeset;
pub use value::{Sort, Value};

pub(super) use arithmetic::{combine, power};
pub(crate) use equations::{as_polynomial, equations};
pub(crate) use methods::method;

use super::grammar;
use super::scan::scan;
use super::tokens::{Dialect, Tokens};
use crate::error::{Result, fail};
use std::ops::Range;

/// The variable of polynomials, unless it has a value.
pub const INDETERMINATE: &str = "x";

/// Checks the formula in this part of a text, at which an error points.
pub fn outline(text: &str, range: Range<usize>) -> Result<Outline> {
    let mut tokens = scan(text, range, Dialect::Formula)?;
    let formula = grammar::formula(&mut tokens)?;
    Outline::of(&formula, &tokens)
}

/// Reads a method or equations, in which factors may stand side by side.
fn on_paper(text: &str) -> Result<(Tokens<'_>, Vec<grammar::Statement>)> {
    if text.len() > crate::limits::FORMULA_BYTES {
        fail!(TooLarge, "a formula of {} bytes is past the limit of 100,000", text.len());
    }
    let mut tokens = scan(text, 0..text.len(), Dialect::Formula)?;
    // A word before a bracket is taken for a function, so that an unknown one is named as such.
    tokens.is_function = Some(|name| {
        name == "f"
            || is_function(name)
            || name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_alphabetic())
    });
    let statements = grammar::statements(&mut tokens)?;
    Ok((tokens, statements))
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
