//! What the evaluator needs to know of the text of a polynomial, of an entry, or of a number of an extension.

use super::series;
use super::sparse::Sparse;
use crate::error::Error;
use crate::formula::evaluate::{Scope, evaluate};
use crate::formula::{Value, is_function, power};
use crate::limits;
use crate::notation::grammar::{self, Expression, Flagged, LEFT_OUT, Node};
use crate::notation::tokens::{Dialect, Tokens};
use crate::notation::{TextError, TextResult};
use crate::number::{Operator, Padic, Qp};
use crate::size::ToSize;
use std::cell::OnceCell;
use std::collections::BTreeMap;

const NO_NUMBER: &str = "a polynomial can only be divided by a number";

/// The tokens of a text, and the sum of its terms.
pub(super) fn whole_text(text: &str) -> TextResult<(Tokens<'_>, Expression)> {
    let mut tokens = Tokens::new(text, Dialect::Text)?;
    tokens.drop_punctuation();
    let sum = Expression { at: tokens.peek().at, node: Node::Sum(grammar::terms(&mut tokens)?) };
    Ok((tokens, sum))
}

/// Whether a node of the tree has this property.
fn has(expression: &Expression, property: &impl Fn(&Node) -> bool) -> bool {
    property(&expression.node)
        || match &expression.node {
            Node::BigO(inner) | Node::Power(inner, _) => has(inner, property),
            Node::Sum(parts) | Node::Product(parts) => parts.iter().any(|(_, part)| has(part, property)),
            _ => false,
        }
}

/// Whether the terms are exact numbers, which an O(...) or an ellipsis ends.
fn is_series(terms: &Flagged) -> bool {
    let is_big_o = |node: &Node| matches!(node, Node::BigO(_));
    let is_named = |node: &Node| matches!(node, Node::Name(name) if name != "p");
    terms.iter().any(|(_, term)| matches!(term.node, Node::BigO(_) | Node::Omitted))
        && !terms
            .iter()
            .any(|(_, term)| has(term, &is_named) || !is_big_o(&term.node) && has(term, &is_big_o))
}

pub(super) struct TextScope<'a> {
    tokens: &'a Tokens<'a>,
    /// With the digits that a, t and π get. Text without a field is exact.
    field: Option<&'a Qp>,
    /// The variable's name, if the text may have one.
    variable: Option<&'a OnceCell<String>>,
    /// Those of the field's numbers that have been named, as the generator is dear.
    pub(super) numbers: BTreeMap<String, Padic>,
}

impl<'a> TextScope<'a> {
    pub(super) fn new(
        tokens: &'a Tokens,
        field: Option<&'a Qp>,
        variable: Option<&'a OnceCell<String>>,
    ) -> Self {
        Self { tokens, field, variable, numbers: BTreeMap::new() }
    }

    fn is_exact_polynomial(&self) -> bool {
        self.field.is_none() && self.variable.is_some()
    }

    /// Whether the node has no meaning without the field.
    fn needs(&self, field: &Qp, node: &Node) -> bool {
        match node {
            Node::Name(name) => name == "p" || field.number_named(name).is_some() || self.variable.is_none(),
            _ => matches!(node, Node::BigO(_) | Node::Omitted),
        }
    }

    /// p, a, t or π.
    fn number(&mut self, field: &Qp, name: &str) -> Option<Value> {
        let Some(number) = field.number_named(name) else {
            return (name == "p").then(|| Value::whole(field.prime()));
        };
        Some(Value::Padic(self.numbers.entry(name.into()).or_insert_with(|| number(field)).clone()))
    }

    fn name(&mut self, name: &str, at: usize) -> TextResult<Sparse> {
        if let Some(number) = self.field.and_then(|field| self.number(field, name)) {
            return Ok(number.into());
        }
        let is_called = self.tokens.text[at..].strip_prefix(name).is_some_and(|rest| rest.starts_with('('));
        let reason = match self.variable.map(|variable| variable.get_or_init(|| name.into())) {
            Some(_) if is_called && name.len() > 1 && is_function(name) => {
                format!("{name} is a function, and the text of a polynomial can call none: use math!")
            }
            Some(first) if first.eq_ignore_ascii_case(name) => {
                return Ok(Sparse::monomial(Value::whole(1), 1, false));
            }
            Some(first) => format!("a polynomial has one variable, and {first} is taken as it"),
            None => {
                let known = match self.field.filter(|field| field.is_extension()).map(Qp::residue_degree) {
                    None => "",
                    Some(1) => ": the field has a and pi, and no unramified part for t to generate",
                    Some(_) => ": the field has a, t and pi",
                };
                format!("{name} has no value in a number{known}")
            }
        };
        Err(self.tokens.error_at(at, &reason))
    }

    fn big_o(&mut self, field: &Qp, base: &Expression, exponent: i64) -> TextResult<Padic> {
        let order = match &base.node {
            Node::Number(number) if *number != field.prime() => {
                return Err(series::another_base(self.tokens, base.at, field.radix().base()));
            }
            Node::Number(_) => field.parent.ramification(),
            Node::Name(name) if let Some(number) = self.number(field, name) => match number {
                Value::Padic(x) if x.is_unit() => {
                    return Err(self.tokens.error_at(base.at, &field.why_no_error_term(name)));
                }
                Value::Padic(x) => x.valuation,
                _ => field.parent.ramification(),
            },
            _ => return Err(self.tokens.error_at(base.at, series::NO_POWER)),
        };
        Ok(Padic::zero(&field.parent, limits::valuation(i128::from(order) * i128::from(exponent))?))
    }
}

impl<'a> Scope<'a> for TextScope<'_> {
    type Value = Sparse;

    fn meaning(&mut self, expression: &'a Expression) -> TextResult<Option<Sparse>> {
        let stated = |x| Sparse::monomial(Value::Padic(x), 0, true);
        let refused = |reason| Err(self.tokens.error_at(expression.at, reason));
        Ok(Some(match (&expression.node, self.field) {
            (_, Some(field)) if !has(expression, &|node| self.needs(field, node)) => {
                evaluate(expression, &mut Self::new(self.tokens, None, self.variable))?.unpacked()?
            }
            (Node::Sum(terms), Some(field)) if is_series(terms) => {
                stated(field.embedded(&series::in_field(self.tokens, terms, &field.prime_field())?)?)
            }
            (_, Some(field)) if let Some((base, exponent)) = series::big_o(expression) => {
                stated(self.big_o(field, base, exponent)?)
            }
            (Node::BigO(_), _) if self.variable.is_some() => {
                return refused("the coefficients of a polynomial are exact, with no O(...)");
            }
            (Node::BigO(_), _) => return refused(series::NESTED),
            (Node::Omitted, _) => return refused(LEFT_OUT),
            (Node::Name(name), _) => self.name(name, expression.at)?,
            _ => return Ok(None),
        }))
    }

    fn combine(&self, a: Sparse, operator: Operator, b: Sparse, at: usize) -> TextResult<Sparse> {
        Ok(match operator {
            Operator::Add => a.plus(b.0)?,
            Operator::Subtract => a.plus(b.negated()?.0)?,
            Operator::Divide => a.times(&self.power(b, -1, at)?)?,
            Operator::Multiply if self.is_exact_polynomial() => {
                let ((i, f), (j, g)) = (a.packed()?, b.packed()?);
                limits::degree(i + f.degree().unwrap_or(0) + j + g.degree().unwrap_or(0))?;
                Sparse::monomial(Value::Polynomial(f.checked_mul(&g)?), i + j, false)
            }
            Operator::Multiply => a.times(&b)?,
        })
    }

    fn power(&self, base: Sparse, exponent: i64, at: usize) -> TextResult<Sparse> {
        let (size, raised) = (exponent.unsigned_abs(), |base: &Value| power(base, &Value::whole(exponent)));
        match base.0.last_key_value() {
            Some((0, own)) => match raised(&own.value) {
                Err(error) if self.field.is_none() && own.value.exact().is_ok() => {
                    Err(TextError::new(error, self.tokens.text, at))
                }
                value => Ok(Sparse::monomial(value?, 0, own.is_stated)),
            },
            None if exponent < 0 => {
                Err(self.tokens.refusal_at(Error::DivisionByZero, at, "division by zero"))
            }
            _ if exponent < 0 => Err(self.tokens.error_at(at, NO_NUMBER)),
            Some(_) if self.is_exact_polynomial() => {
                let (shift, f) = base.packed()?;
                limits::degree_of_power(shift + f.degree().unwrap_or(0), size)?;
                Ok(Sparse::monomial(raised(&Value::Polynomial(f))?, shift * size.to_size(), false))
            }
            top => {
                limits::degree_of_power(top.map_or(0, |top| *top.0), size)?;
                let one = Ok(Value::whole(1).into());
                Ok(crate::integer::power(&Ok(base), size, one, |a, b| a.clone()?.times(&b.clone()?))?)
            }
        }
    }

    fn is_balanced(&self, operator: Operator) -> bool {
        operator == Operator::Add || self.field.is_none()
    }

    /// In an exact polynomial a divisor has no variable, even one that cancels.
    fn divisor(&mut self, expression: &'a Expression) -> TextResult<Sparse> {
        if !self.is_exact_polynomial() {
            return evaluate(expression, self);
        }
        evaluate(expression, &mut Self::new(self.tokens, None, None)).map_err(|fault| match fault.error {
            Error::Parse(_) => self.tokens.error_at(expression.at, NO_NUMBER),
            _ => fault,
        })
    }
}
