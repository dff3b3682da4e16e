//! What only a method's formula has: f and its derivatives, earlier iterates, and named values.

use super::arithmetic::rising_product;
use super::compile::{Compiler, ExactRoots, Term, compile};
use super::{INDETERMINATE, on_paper};
use crate::error::{Error, Result};
use crate::limits::MEMORY;
use crate::notation::grammar::{Expression, INDEX, Statement};
use crate::notation::{TextError, TextResult};
use crate::number::Operator;
use crate::program::{Operation, Program, whole};
use crate::size::ToSize;

/// The program of one step.
pub(crate) fn method(text: &str) -> Result<Program> {
    let (tokens, statements) = on_paper(text).map_err(TextError::into_error)?;
    let compiled =
        compile(&tokens, None, None, ExactRoots::Consistent, |compiler| next_iterate(compiler, &statements));
    Ok(compiled.map_err(TextError::into_error)?.0)
}

fn next_iterate<'a>(compiler: &mut Compiler<'a>, statements: &'a [Statement]) -> TextResult<Vec<Term>> {
    let (tokens, mut last) = (compiler.tokens, None);
    for (index, (left, right)) in statements.iter().enumerate() {
        let (term, is_last) = (compiler.term(right.as_ref().unwrap_or(left))?, index + 1 == statements.len());
        let is_iterate =
            |(name, parts): (&str, &[Expression])| name == INDEX && parts[0].as_name() == Some("x");
        match (left.as_name(), right) {
            (Some("f"), Some(_)) => return Err(tokens.error_at(left.at, "f is given by the problem")),
            (Some(name), Some(_)) => compiler.names.push((name, term.clone())),
            (_, None) if is_last => {}
            (_, Some(_)) if is_last && left.as_call().is_some_and(is_iterate) => {}
            (_, None) => {
                return Err(tokens.error_at(left.at, "each step but the last has a name, as in y = ..."));
            }
            (_, Some(_)) => {
                return Err(tokens.error_at(left.at, "a name alone stands before `=`, as in y = ..."));
            }
        }
        last = Some(term);
    }
    Ok(Vec::from_iter(last))
}

/// What the primes stand on, and their number.
pub(super) fn primed(expression: &Expression) -> (&Expression, usize) {
    match expression.as_call() {
        Some(("'", [inner])) => {
            let (base, primes) = primed(inner);
            (base, primes + 1)
        }
        _ => (expression, 0),
    }
}

impl<'a> Compiler<'a> {
    pub(super) fn of_method(&mut self, expression: &'a Expression) -> TextResult<Option<Term>> {
        let at = expression.at;
        if let Some((callee, arguments)) = expression.as_application()
            && let (base, primes) = primed(callee)
            && base.as_name() == Some("f")
        {
            let [point] = arguments else {
                return Err(self.tokens.error_at(at, "f takes one point; f[x, y] is its divided difference"));
            };
            let coefficient = self.difference(&vec![point; primes + 1])?;
            let factorial = Term::Exact(whole(rising_product(1, primes as u64)?));
            return self.combined(factorial, Operator::Multiply, coefficient, at).map(Some);
        }
        let (base, primes) = primed(expression);
        match (base.as_name(), expression.as_call()) {
            (Some("f"), _) => Err(self.tokens.error_at(at, "f needs its point, as in f(x) or f'(x)")),
            (Some(INDETERMINATE), _) if primes > 0 => self.earlier(primes as i64, at).map(Some),
            (_, Some((INDEX, [name, points @ ..]))) if name.as_name() == Some("f") => {
                self.difference(&Vec::from_iter(points)).map(Some)
            }
            (_, Some((INDEX, [name, index]))) if name.as_name() == Some(INDETERMINATE) => {
                self.names.splice(..0, ["n", "k", "i"].map(|counter| (counter, Term::Exact(whole(0)))));
                let offset = self.term(index)?.small().filter(|&offset| offset <= 0);
                self.names.drain(..3);
                let refusal =
                    || self.tokens.error_at(index.at, "an iterate is x[n], x[n - 1], x[n - 2] and so on");
                self.earlier(offset.ok_or_else(refusal)?.saturating_neg(), at).map(Some)
            }
            (_, Some((INDEX | "'", _))) => {
                Err(self.tokens.error_at(at, "only x has earlier values, and only f has derivatives"))
            }
            _ => Ok(None),
        }
    }

    pub(super) fn free_in_method(&mut self, name: &str, at: usize) -> TextResult<Term> {
        match name {
            INDETERMINATE | "x_n" | "x_k" | "xₙ" => self.earlier(0, at),
            "a" => Ok(self.push(Operation::Parameter)),
            _ => Err(self.tokens.error_at(
                at,
                &format!(
                    "{name} has no value: a method knows x, the earlier x' and x'', f with its derivatives, and what its own steps name"
                ),
            )),
        }
    }

    fn earlier(&mut self, steps: i64, at: usize) -> TextResult<Term> {
        if steps > MEMORY as i64 {
            let reason = format!("this is past the limit of {MEMORY} earlier iterates");
            return Err(self.tokens.refusal_at(Error::TooLarge, at, &reason));
        }
        Ok(self.push(Operation::Input(steps.to_size())))
    }

    fn difference(&mut self, points: &[&'a Expression]) -> TextResult<Term> {
        if points.len() > MEMORY + 1 {
            let reason = format!("this is past the limit of {MEMORY} for the order of a derivative");
            return Err(self.tokens.refusal_at(Error::TooLarge, points[0].at, &reason));
        }
        let place = |point: &&'a Expression| self.term(point).map(|term| self.place(term));
        let mut places = points.iter().map(place).collect::<TextResult<Vec<_>>>()?;
        places.sort_unstable();
        Ok(self.push(Operation::Difference(places)))
    }
}
