//! What turns text into values: the evaluator of formulas as PARI reads them, their compiler to a
//! program, and the readers of each type.

mod apply;
mod arithmetic;
mod check;
mod compile;
mod equations;
mod evaluate;
mod functions;
mod inexact;
pub mod kernel;
mod methods;

mod precision;
mod read;
mod series;
mod typeset;
mod value;

pub use precision::PrecisionTrace;
pub use read::{matrix, poly};

pub(crate) use compile::ExactRoots;
pub(crate) use equations::{Equations, as_polynomial};
pub(crate) use methods::method;

use arithmetic::{combine, power};
use check::check;
use kernel::{INDETERMINATE, is_function};
use value::{Sort, Value};

use crate::error::Error;
use crate::notation::tokens::{Dialect, Tokens};
use crate::notation::{TextResult, grammar, scan};

/// Reads a method or equations, in which factors may stand side by side.
fn on_paper(text: &str) -> TextResult<(Tokens<'_>, Vec<grammar::Statement>)> {
    if text.len() > crate::limits::FORMULA_BYTES {
        return Err(Error::TooLarge(format!(
            "a formula of {} bytes is past the limit of 100,000",
            text.len()
        ))
        .into());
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
