//! Equations in one unknown, and systems.

use super::arithmetic::combine;
use super::compile::Compiler;
use super::{Outline, Value, evaluate, on_paper};
use crate::error::Result;
use crate::exact::Polynomial;
use crate::notation::{TextError, TextResult};
use crate::number::Operator;
use crate::program::Program;

/// The program of each left side less its right side, and the names of its inputs.
pub(crate) fn equations(text: &str) -> Result<(Program, Vec<String>)> {
    compiled(text).map_err(TextError::into_error)
}

fn compiled(text: &str) -> TextResult<(Program, Vec<String>)> {
    let (tokens, statements) = on_paper(text)?;
    let mut compiler = Compiler::new(&tokens, Some(Vec::new()));
    let results =
        statements.iter().map(|statement| compiler.equation(statement)).collect::<TextResult<_>>()?;
    let unknowns = compiler.unknowns.take().unwrap_or_default();
    Ok((compiler.finish(results), unknowns))
}

/// The left side less the right of one equation, if that is a polynomial as it is written.
pub(crate) fn as_polynomial(text: &str, unknown: &str) -> Option<Polynomial> {
    let (tokens, statements) = on_paper(text).ok()?;
    let side = |side| {
        Outline::of(side, &tokens).ok()?;
        evaluate::value(side, &mut vec![(unknown, Value::Polynomial(Polynomial::x()))]).ok()
    };
    let (left, right) = statements.first()?;
    let right = right.as_ref().map_or(Some(Value::whole(0)), side)?;
    combine(&side(left)?, Operator::Subtract, &right).ok()?.as_polynomial().ok()
}
