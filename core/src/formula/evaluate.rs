//! The value of a formula that is well formed.

use super::arithmetic::{self, combine};
use super::outline::{counted, folding};
use super::{INDETERMINATE, Value, functions, inexact};
use crate::error::{Result, fail};
use crate::exact::Polynomial;
use crate::notation::grammar::{Computed, Expression, Flagged, Node};
use crate::number::Operator;
use crate::watch::{Stage, checkpoint};

const MOST_TERMS: i128 = 10_000_000;

/// Later variables hide earlier ones.
type Scope<'a> = Vec<(&'a str, Value)>;

pub(super) fn value<'a>(expression: &'a Expression, scope: &mut Scope<'a>) -> Result<Value> {
    checkpoint();
    match &expression.node {
        Node::Number(number) => Ok(Value::whole(number.clone())),
        Node::Name(name) => match scope.iter().rfind(|(known, _)| known == name) {
            Some((_, value)) => Ok(value.clone()),
            None if name == INDETERMINATE => Ok(Value::Polynomial(Polynomial::x())),
            None => fail!(InvalidInput, "there is no variable {name}"),
        },
        Node::BigO(inner) => big_o(inner, scope),
        Node::Sum(terms) => chain(terms, [Operator::Add, Operator::Subtract], scope),
        Node::Product(factors) => chain(factors, [Operator::Multiply, Operator::Divide], scope),
        Node::Computed(computed) => compute(computed, scope),
        Node::Omitted | Node::Power(..) => unreachable!("a formula that is well formed has none"),
    }
}

fn compute<'a>(computed: &'a Computed, scope: &mut Scope<'a>) -> Result<Value> {
    match computed {
        Computed::Power(base, exponent) => arithmetic::power(&value(base, scope)?, &value(exponent, scope)?),
        Computed::Comparison(left, relation, right) => {
            arithmetic::compare(&value(left, scope)?, *relation, &value(right, scope)?).map(Value::Truth)
        }
        Computed::Matrix(rows) => {
            let rows = rows.iter().map(|row| row.iter().map(|entry| value(entry, scope)).collect());
            inexact::matrix(&rows.collect::<Result<Vec<_>>>()?)
        }
        Computed::Call(callee, arguments) => call(callee, arguments, scope),
        Computed::Binding(..) => unreachable!("a formula that is well formed has none"),
    }
}

/// From the left, as PARI does: the order can change the precision.
fn chain<'a>(parts: &'a Flagged, operators: [Operator; 2], scope: &mut Scope<'a>) -> Result<Value> {
    let ((negative, first), rest) = (&parts[0], &parts[1..]);
    let first = value(first, scope)?;
    let first = if *negative { arithmetic::negative(&first)? } else { first };
    rest.iter().try_fold(first, |total, (flag, part)| {
        combine(&total, operators[usize::from(*flag)], &value(part, scope)?)
    })
}

/// O(p^N), whose power is never multiplied out.
fn big_o<'a>(inner: &'a Expression, scope: &mut Scope<'a>) -> Result<Value> {
    let (prime, exponent) = match &inner.node {
        Node::Computed(power) if let Computed::Power(base, exponent) = &**power => {
            (value(base, scope)?, value(exponent, scope)?.small::<i64>()?)
        }
        _ => (value(inner, scope)?, 1),
    };
    super::apply::error_term(&prime, exponent)
}

fn call<'a>(callee: &'a Expression, arguments: &'a [Expression], scope: &mut Scope<'a>) -> Result<Value> {
    let name = if let Node::Name(name) = &callee.node { name.as_str() } else { "" };
    if let Some((operator, (counter, parts))) = folding(name).zip(counted(arguments)) {
        return fold(operator, counter, parts, scope);
    }
    let arguments = arguments.iter().map(|argument| value(argument, scope)).collect::<Result<Vec<_>>>()?;
    if let Some(function) = functions::taking(name, arguments.len()) {
        return (function.compute)(&arguments);
    }
    // In x(x + 1), a product is meant.
    let callee = value(callee, scope)?;
    let is_factor = callee.polynomial().is_ok_and(|f| *f == Polynomial::x()) && !name.is_empty();
    match super::apply::apply(&callee, &arguments[0]) {
        Some(applied) if !is_factor => applied,
        _ => fail!(InvalidInput, "{name} is not a function: for a product, write {name} * (...)"),
    }
}

fn fold<'a>(
    operator: Operator,
    counter: &'a str,
    [first, last, term]: [&'a Expression; 3],
    scope: &mut Scope<'a>,
) -> Result<Value> {
    let (first, last) = (value(first, scope)?.small::<i64>()?, value(last, scope)?.small::<i64>()?);
    let count = i128::from(last) - i128::from(first) + 1;
    if count > MOST_TERMS {
        fail!(TooLarge, "{count} terms are past the limit of 10,000,000");
    }
    let (stage, mut total) = (
        Stage::new("terms", u64::try_from(count).unwrap_or(0)),
        Value::whole(u8::from(operator == Operator::Multiply)),
    );
    for index in first..=last {
        stage.reached((index - first) as u64);
        scope.push((counter, Value::whole(index)));
        let term = value(term, scope);
        scope.pop();
        total = combine(&total, operator, &term?)?;
    }
    Ok(total)
}
