//! Reads what has p-adic parts: polynomials over a field, and the numbers of an extension.

use super::polynomial::exact_polynomial;
use super::series;
use crate::error::{Error, Result};
use crate::limits;
use crate::notation::exact::balanced;
use crate::notation::formula::{Value, combine};
use crate::notation::grammar::{self, Expression, Flagged, LEFT_OUT, Node};
use crate::notation::tokens::{Dialect, Tokens};
use crate::number::{Operator, Padic, Qp};
use crate::polynomial::PadicPolynomial;
use num_traits::Zero;
use std::cell::{Cell, OnceCell};
use std::collections::BTreeMap;

/// A coefficient, and whether an O(...) has gone into it.
#[derive(Clone)]
struct Coefficient {
    value: Value,
    is_stated: bool,
}

type Sparse = BTreeMap<usize, Coefficient>;

fn constant(value: Value, is_stated: bool) -> Sparse {
    [(0, Coefficient { value, is_stated })].into()
}

impl Coefficient {
    fn combined(&self, operator: Operator, other: &Self) -> Result<Self> {
        Ok(Self {
            value: combine(&self.value, operator, &other.value)?,
            is_stated: self.is_stated || other.is_stated,
        })
    }
}

fn added(mut sum: Sparse, other: impl IntoIterator<Item = (usize, Coefficient)>) -> Result<Sparse> {
    for (degree, term) in other {
        let total = sum.remove(&degree).map_or(Ok(term.clone()), |own| own.combined(Operator::Add, &term))?;
        if !total.value.exact().is_ok_and(Zero::is_zero) {
            sum.insert(degree, total);
        }
    }
    Ok(sum)
}

fn multiplied(a: &Sparse, b: &Sparse) -> Result<Sparse> {
    a.iter().try_fold(Sparse::new(), |sum, (i, first)| {
        crate::watch::checkpoint();
        let term = |(j, second): (&usize, _)| {
            Ok((limits::degree(i + j)?, first.combined(Operator::Multiply, second)?))
        };
        added(sum, b.iter().map(term).collect::<Result<Vec<_>>>()?)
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
    generator: OnceCell<Padic>,
    uses_field: Cell<bool>,
}

impl Reader<'_> {
    fn is_number(&self, name: &str) -> bool {
        name == "p" || self.field.is_extension() && matches!(name, "a" | "t" | "pi" | "π")
    }

    fn named(&self, name: &str) -> Value {
        self.uses_field.set(self.uses_field.get() || name != "p");
        Value::Padic(match name {
            "p" => return Value::whole(self.field.prime()),
            "a" => self.generator.get_or_init(|| self.field.generator()).clone(),
            "t" => self.field.unramified_generator(),
            _ => self.field.uniformiser(),
        })
    }

    fn big_o(&self, inner: &Expression) -> Result<Padic> {
        let (base, exponent) =
            if let Node::Power(base, exponent) = &inner.node { (&**base, *exponent) } else { (inner, 1) };
        let order = match &base.node {
            Node::Number(number) if *number != self.field.prime() => {
                return Err(series::another_base(self.tokens, base.at, self.field.radix.base()));
            }
            Node::Number(_) => self.field.radix.ramification(),
            Node::Name(name) if self.is_number(name) => match self.named(name) {
                Value::Padic(x) => x.valuation,
                _ => self.field.radix.ramification(),
            },
            _ => {
                return Err(self
                    .tokens
                    .error_at(base.at, "O(...) takes a power of the prime, such as O(7^20)"));
            }
        };
        Ok(Padic::zero(&self.field.radix, limits::valuation(i128::from(order) * i128::from(exponent))?))
    }

    fn sum(&self, terms: &Flagged) -> Result<Sparse> {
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
        Ok(balanced(terms.iter().map(signed).collect::<Result<_>>()?, added)?.unwrap_or_default())
    }

    fn power(&self, base: &Expression, exponent: i64) -> Result<Sparse> {
        let value = self.value(base)?;
        match value.last_key_value() {
            Some((0, own)) => Ok(constant(
                crate::notation::formula::power(&own.value, &Value::whole(exponent))?,
                own.is_stated,
            )),
            None if exponent < 0 => {
                Err(Error::DivisionByZero(self.tokens.pointing(base.at, "division by zero")))
            }
            _ if exponent < 0 => {
                Err(self.tokens.error_at(base.at, "a polynomial can only be divided by a number"))
            }
            top => {
                limits::degree(top.map_or(0, |top| top.0.saturating_mul(exponent as usize)))?;
                let one = Ok(constant(Value::whole(1), false));
                crate::integer::power(&Ok(value.clone()), exponent as u64, one, |a, b| {
                    multiplied(&a.clone()?, &b.clone()?)
                })
            }
        }
    }

    fn value(&self, expression: &Expression) -> Result<Sparse> {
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
                .map(|term| Coefficient { value: Value::Exact(term), is_stated: false });
            return added(Sparse::new(), (shift..).zip(terms));
        }
        match &expression.node {
            Node::Name(name) if self.is_number(name) => Ok(constant(self.named(name), false)),
            Node::Name(name) => {
                let known = if self.field.is_extension() { ": the field has a, t and pi" } else { "" };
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
) -> Result<Vec<Padic>> {
    let (name, mut wide, mut last) = (OnceCell::new(), field.clone(), Vec::new());
    let mut tries = 0;
    loop {
        wide.digits =
            crate::number::checked_digits(&field.radix, wide.digits as i128 * 2 + 8).unwrap_or(wide.digits);
        let variable = has_variable.then_some(&name);
        let reader = Reader {
            tokens,
            field: wide.clone(),
            variable,
            generator: OnceCell::new(),
            uses_field: Cell::new(false),
        };
        tries += 1;
        let sparse = match reader.sum(terms) {
            Err(Error::NotEnoughPrecision(_)) if reader.uses_field.get() && tries < 4 => continue,
            sparse => sparse?,
        };
        field.require_room(sparse.len(), "the coefficients")?;
        let mut dense = vec![field.exact_zero(); sparse.last_key_value().map_or(0, |top| top.0 + 1)];
        let (mut stated, mut is_short) = (Vec::new(), false);
        for (degree, Coefficient { value, is_stated }) in sparse {
            dense[degree] = match value {
                Value::Padic(x) if is_stated => crate::number::term_order(x.valuation).map(|_| x)?,
                Value::Padic(x) => {
                    is_short |= x.digits < field.digits && tries < 4;
                    if x.is_zero() {
                        x.truncate(field.digits as i64)
                    } else {
                        x.padded(x.digits.min(field.digits))
                    }
                }
                exact => field.rational(exact.exact()?),
            };
            stated.extend(is_stated.then(|| dense[degree].precision()));
        }
        // More digits of a, t and π may still let an O(...) decide the precision.
        if !reader.uses_field.get() || !is_short && (stated.is_empty() || stated == last) {
            return Ok(dense);
        }
        last = stated;
    }
}

fn read(text: &str, field: &Qp, has_variable: bool) -> Result<Vec<Padic>> {
    let mut tokens = Tokens::new(text, Dialect::Text)?;
    tokens.drop_punctuation();
    let terms = grammar::terms(&mut tokens)?;
    coefficients(&tokens, &terms, field, has_variable)
}

pub(super) fn read_element(text: &str, field: &Qp) -> Result<Padic> {
    Ok(read(text, field, false)?.pop().unwrap_or_else(|| field.word(0)))
}

pub(crate) fn read_padic_polynomial(text: &str, field: &Qp) -> Result<PadicPolynomial> {
    Ok(PadicPolynomial::of(field, read(text, field, true)?))
}

/// The text before a last `+ O(x^n)`, and the n.
pub(crate) fn before_order<'a>(text: &'a str, field: &Qp) -> Option<(&'a str, usize)> {
    let (head, power) = text.trim_end().strip_suffix(')')?.rsplit_once("O(")?;
    let (name, exponent) = power.split_once('^').or_else(|| power.split_once("**")).unwrap_or((power, "1"));
    let is_number = name.trim() == "p" || field.is_extension() && matches!(name.trim(), "a" | "t");
    let is_variable = name.trim().len() == 1 && name.trim().chars().all(char::is_alphabetic) && !is_number;
    let known = if head.trim().is_empty() { "0" } else { head.trim_end().strip_suffix('+')? };
    Some((known, exponent.trim().parse().ok().filter(|_| is_variable)?))
}
