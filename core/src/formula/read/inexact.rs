//! Reads what has p-adic parts: polynomials over a field, and the numbers of an extension.

use super::exact::balanced;
use super::polynomial::exact_polynomial;
use super::series;
use crate::error::{Error, Result};
use crate::formula::{Value, combine};
use crate::limits;
use crate::notation::grammar::{self, Expression, Flagged, LEFT_OUT, Node};
use crate::notation::tokens::{Dialect, Tokens};
use crate::notation::{TextError, TextResult};
use crate::number::{Attempt, Coefficient, Operator, Padic, Qp};
use crate::polynomial::PadicPolynomial;
use num_traits::Zero;
use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;

/// What still cancels after so many tries is taken for an exact cancellation.
const MOST_TRIES: usize = 4;

/// A coefficient, and whether an O(...) has gone into it.
#[derive(Clone)]
struct Written {
    value: Value,
    is_stated: bool,
}

type Sparse = BTreeMap<usize, Written>;

fn constant(value: Value, is_stated: bool) -> Sparse {
    [(0, Written { value, is_stated })].into()
}

impl Written {
    fn combined(&self, operator: Operator, other: &Self) -> TextResult<Self> {
        Ok(Self {
            value: combine(&self.value, operator, &other.value)?,
            is_stated: self.is_stated || other.is_stated,
        })
    }
}

fn added(mut sum: Sparse, other: impl IntoIterator<Item = (usize, Written)>) -> TextResult<Sparse> {
    for (degree, term) in other {
        let total = sum.remove(&degree).map_or(Ok(term.clone()), |own| own.combined(Operator::Add, &term))?;
        if !total.value.exact().is_ok_and(Zero::is_zero) {
            sum.insert(degree, total);
        }
    }
    Ok(sum)
}

fn multiplied(a: &Sparse, b: &Sparse) -> TextResult<Sparse> {
    a.iter().try_fold(Sparse::new(), |sum, (i, first)| {
        crate::watch::checkpoint();
        let term = |(j, second): (&usize, _)| {
            Ok((limits::degree(i + j)?, first.combined(Operator::Multiply, second)?))
        };
        added(sum, b.iter().map(term).collect::<TextResult<Vec<_>>>()?)
    })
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

struct Reader<'a> {
    tokens: &'a Tokens<'a>,
    /// With the digits that a, t and π get.
    field: Qp,
    /// The variable's name, if the text may have one.
    variable: Option<&'a OnceCell<String>>,
    /// Those of its numbers that have been named, as the generator is dear.
    numbers: RefCell<BTreeMap<String, Padic>>,
}

impl Reader<'_> {
    fn is_number(&self, name: &str) -> bool {
        name == "p" || self.field.number_named(name).is_some()
    }

    fn named(&self, name: &str) -> Value {
        match self.field.number_named(name) {
            Some(number) => Value::Padic(
                self.numbers.borrow_mut().entry(name.into()).or_insert_with(|| number(&self.field)).clone(),
            ),
            None => Value::whole(self.field.prime()),
        }
    }

    fn big_o(&self, inner: &Expression) -> TextResult<Padic> {
        let (base, exponent) =
            if let Node::Power(base, exponent) = &inner.node { (&**base, *exponent) } else { (inner, 1) };
        let order = match &base.node {
            Node::Number(number) if *number != self.field.prime() => {
                return Err(series::another_base(self.tokens, base.at, self.field.radix().base()));
            }
            Node::Number(_) => self.field.parent.ramification(),
            Node::Name(name) if self.is_number(name) => match self.named(name) {
                Value::Padic(x) if x.is_unit() => {
                    return Err(self.tokens.error_at(base.at, &self.field.why_no_error_term(name)));
                }
                Value::Padic(x) => x.valuation,
                _ => self.field.parent.ramification(),
            },
            _ => {
                return Err(self
                    .tokens
                    .error_at(base.at, "O(...) takes a power of the prime, such as O(7^20)"));
            }
        };
        Ok(Padic::zero(&self.field.parent, limits::valuation(i128::from(order) * i128::from(exponent))?))
    }

    fn sum(&self, terms: &Flagged) -> TextResult<Sparse> {
        let is_named = |node: &Node| matches!(node, Node::Name(name) if name != "p");
        let is_nested = |(_, term): &(bool, Expression)| {
            !matches!(term.node, Node::BigO(_)) && has(term, &|node| matches!(node, Node::BigO(_)))
        };
        let is_ended = terms.iter().any(|(_, term)| matches!(term.node, Node::BigO(_) | Node::Omitted));
        if is_ended && !terms.iter().any(|term| has(&term.1, &is_named) || is_nested(term)) {
            let number = series::in_field(self.tokens, terms, &self.field.prime_field())?;
            return Ok(constant(Value::Padic(self.field.embedded(&number)?), true));
        }
        let signed = |(negative, term): &(bool, Expression)| {
            let value = self.value(term)?;
            if *negative { multiplied(&constant(Value::whole(-1), false), &value) } else { Ok(value) }
        };
        Ok(balanced(terms.iter().map(signed).collect::<TextResult<_>>()?, added)?.unwrap_or_default())
    }

    fn power(&self, base: &Expression, exponent: i64) -> TextResult<Sparse> {
        let value = self.value(base)?;
        match value.last_key_value() {
            Some((0, own)) => {
                Ok(constant(crate::formula::power(&own.value, &Value::whole(exponent))?, own.is_stated))
            }
            None if exponent < 0 => {
                Err(self.tokens.refusal_at(Error::DivisionByZero, base.at, "division by zero"))
            }
            _ if exponent < 0 => {
                Err(self.tokens.error_at(base.at, "a polynomial can only be divided by a number"))
            }
            top => {
                limits::degree_of_power(top.map_or(0, |top| *top.0), exponent.unsigned_abs())?;
                let one = Ok(constant(Value::whole(1), false));
                crate::integer::power(&Ok(value.clone()), exponent.unsigned_abs(), one, |a, b| {
                    multiplied(&a.clone()?, &b.clone()?)
                })
            }
        }
    }

    fn value(&self, expression: &Expression) -> TextResult<Sparse> {
        let is_inexact = |node: &Node| match node {
            Node::Name(name) => self.is_number(name) || self.variable.is_none(),
            other => matches!(other, Node::BigO(_) | Node::Omitted),
        };
        if !has(expression, &is_inexact) {
            let (shift, exact) =
                exact_polynomial(self.tokens, expression, self.variable.unwrap_or(&OnceCell::new()))?;
            let terms = exact
                .coefficients()
                .into_iter()
                .map(|term| Written { value: Value::Exact(term), is_stated: false });
            return added(Sparse::new(), (shift..).zip(terms));
        }
        match &expression.node {
            Node::Name(name) if self.is_number(name) => Ok(constant(self.named(name), false)),
            Node::Name(name) => {
                let known = match (self.field.is_extension(), self.field.residue_degree()) {
                    (false, _) => "",
                    (true, 1) => ": the field has a and pi, and no unramified part for t to generate",
                    (true, _) => ": the field has a, t and pi",
                };
                Err(self.tokens.error_at(expression.at, &format!("{name} has no value in a number{known}")))
            }
            Node::BigO(inner) => Ok(constant(Value::Padic(self.big_o(inner)?), true)),
            Node::Sum(terms) => self.sum(terms),
            Node::Power(base, exponent) => self.power(base, *exponent),
            Node::Product(factors) => {
                factors.iter().try_fold(constant(Value::whole(1), false), |product, (divides, factor)| {
                    multiplied(
                        &product,
                        &if *divides { self.power(factor, -1)? } else { self.value(factor)? },
                    )
                })
            }
            _ => Err(self.tokens.error_at(expression.at, LEFT_OUT)),
        }
    }
}

/// The coefficients of a sum. Those that an O(...) bounds keep that precision, and the others get the field's digits.
pub(super) fn coefficients(
    tokens: &Tokens,
    terms: &Flagged,
    field: &Qp,
    has_variable: bool,
) -> TextResult<Vec<Coefficient>> {
    let (name, mut last, mut tries) = (OnceCell::new(), Vec::new(), 0);
    field.with_more_digits(2 * field.digits + 8, |digits| {
        let variable = has_variable.then_some(&name);
        let reader = Reader { tokens, field: field.widened(digits), variable, numbers: RefCell::default() };
        let sparse = reader.sum(terms);
        tries += 1;
        let (uses_field, may_retry) = (!reader.numbers.borrow().is_empty(), tries < MOST_TRIES);
        let sparse = match sparse {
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
    let mut tokens = Tokens::new(text, Dialect::Text)?;
    tokens.drop_punctuation();
    let terms = grammar::terms(&mut tokens)?;
    coefficients(&tokens, &terms, field, has_variable)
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
