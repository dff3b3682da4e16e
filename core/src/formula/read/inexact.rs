//! Reads what has p-adic parts: polynomials over a field, and the numbers of an extension.

use super::scope::{TextScope, whole_text};
use super::sparse::{Sparse, Written};
use crate::error::{Error, Result};
use crate::formula::Value;
use crate::formula::evaluate::evaluate;
use crate::notation::grammar::Expression;
use crate::notation::tokens::Tokens;
use crate::notation::{TextError, TextResult};
use crate::number::{Attempt, Coefficient, Padic, Qp};
use crate::polynomial::PadicPolynomial;
use std::cell::OnceCell;

/// What still cancels after so many tries is taken for an exact cancellation.
const MOST_TRIES: usize = 4;

/// The coefficients of a sum. Those that an O(...) bounds keep that precision, and the others get the field's digits.
pub(super) fn coefficients(
    tokens: &Tokens,
    sum: &Expression,
    field: &Qp,
    has_variable: bool,
) -> TextResult<Vec<Coefficient>> {
    let (name, mut last, mut tries) = (OnceCell::new(), Vec::new(), 0);
    field.with_more_digits(2 * field.digits + 8, |digits| {
        let wide = field.widened(digits);
        let mut scope = TextScope::new(tokens, Some(&wide), has_variable.then_some(&name));
        let sparse = evaluate(sum, &mut scope);
        tries += 1;
        let (uses_field, may_retry) = (!scope.numbers.is_empty(), tries < MOST_TRIES);
        let Sparse(sparse) = match sparse {
            Err(TextError { error: Error::NotEnoughPrecision(_), .. }) if uses_field && may_retry => {
                return Ok(Attempt::Lacks(8));
            }
            sparse => sparse?,
        };
        field.require_room(sparse.len(), "the coefficients")?;
        let mut dense = vec![Coefficient::ZERO; sparse.last_key_value().map_or(0, |top| top.0 + 1)];
        let (mut stated, mut is_short) = (Vec::new(), false);
        for (degree, Written { value, is_stated }) in sparse {
            dense[degree] = match value {
                Value::Padic(x) if is_stated => crate::number::term_order(x.valuation).map(|_| x)?,
                Value::Padic(x) => {
                    is_short |= x.digits < field.digits && may_retry;
                    field.cut_to_digits(&x)
                }
                exact => field.rational(exact.exact()?),
            }
            .into();
            stated.extend(is_stated.then(|| dense[degree].precision()));
        }
        // More digits of a, t and π may still let an O(...) decide the precision.
        let is_done = !uses_field || !is_short && (stated.is_empty() || stated == last);
        last = stated;
        Ok(if is_done { Attempt::Done(dense) } else { Attempt::Lacks(8) })
    })
}

fn read(text: &str, field: &Qp, has_variable: bool) -> TextResult<Vec<Coefficient>> {
    let (tokens, sum) = whole_text(text)?;
    coefficients(&tokens, &sum, field, has_variable)
}

pub(super) fn read_element(text: &str, field: &Qp) -> TextResult<Padic> {
    Ok(field.as_ball(&read(text, field, false)?.pop().unwrap_or(Coefficient::ZERO)))
}

/// The text before a last `+ O(x^n)`, and the n.
pub(in crate::formula) fn before_order<'a>(text: &'a str, field: &Qp) -> Option<(&'a str, usize)> {
    let (head, power) = text.trim_end().strip_suffix(')')?.rsplit_once("O(")?;
    let (name, exponent) = power.split_once('^').or_else(|| power.split_once("**")).unwrap_or((power, "1"));
    let is_number = name.trim() == "p" || field.number_named(name.trim()).is_some();
    let is_variable = name.trim().len() == 1 && name.trim().chars().all(char::is_alphabetic) && !is_number;
    let known = if head.trim().is_empty() { "0" } else { head.trim_end().strip_suffix('+')? };
    Some((known, exponent.trim().parse().ok().filter(|_| is_variable)?))
}

impl Qp {
    /// Reads a polynomial such as `x^2 - (9 + O(3^10))`. Exact coefficients get the field's digits.
    pub fn poly(&self, text: &str) -> Result<PadicPolynomial> {
        Ok(PadicPolynomial::of(self, read(text, self, true).map_err(TextError::into_error)?))
    }
}
