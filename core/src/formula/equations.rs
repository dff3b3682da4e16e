//! Equations in one unknown, and systems.

use super::arithmetic::combine;
use super::compile::{ExactRoots, compile};
use super::{Value, check, evaluate, on_paper};
use crate::error::Result;
use crate::exact::Polynomial;
use crate::notation::TextError;
use crate::number::{Operator, Padic, Qp};
use crate::program::Program;

/// Equations or formulas, compiled.
pub(crate) struct Equations {
    /// It gives each left side less its right side.
    pub(crate) program: Program,
    /// The names of its inputs.
    pub(crate) unknowns: Vec<String>,
    pub(crate) has_right_side: bool,
}

impl Equations {
    pub(crate) fn new(text: &str, field: Option<&Qp>, exact_roots: ExactRoots) -> Result<Self> {
        let (tokens, statements) = on_paper(text).map_err(TextError::into_error)?;
        let (program, unknowns) = compile(&tokens, Some(Vec::new()), field, exact_roots, |compiler| {
            statements.iter().map(|statement| compiler.equation(statement)).collect()
        })
        .map_err(TextError::into_error)?;
        Ok(Self { program, unknowns, has_right_side: statements.iter().any(|(_, right)| right.is_some()) })
    }

    /// Gives the names of the field's numbers their values, but leaves one unknown.
    pub(crate) fn in_field(mut self, field: &Qp) -> Self {
        for index in (0..self.unknowns.len()).rev() {
            if let Some(number) = field.number_named(&self.unknowns[index]) {
                self = self.with_number(index, field, number);
            }
        }
        self
    }

    /// Gives an unknown this value, unless it is the only one.
    pub(crate) fn with_number(mut self, index: usize, field: &Qp, number: fn(&Qp) -> Padic) -> Self {
        if self.unknowns.len() > 1 {
            self.unknowns.remove(index);
            self.program = self.program.with_constant(index, number(&field.widened(4 * field.digits + 64)));
        }
        self
    }
}

/// The left side less the right of one equation, if that is a polynomial as it is written.
pub(crate) fn as_polynomial(text: &str, unknown: &str) -> Option<Polynomial> {
    let (tokens, statements) = on_paper(text).ok()?;
    let side = |side| {
        check(side, &tokens).ok()?;
        evaluate::value(side, &mut vec![(unknown, Value::Polynomial(Polynomial::x()))]).ok()
    };
    let (left, right) = statements.first()?;
    let right = right.as_ref().map_or(Some(Value::whole(0)), side)?;
    combine(&side(left)?, Operator::Subtract, &right).ok()?.as_polynomial().ok()
}
