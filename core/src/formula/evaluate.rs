//! The one evaluator of expressions, and the scope of a formula that is well formed.

use super::arithmetic::{self, combine};
use super::check::{counted, folding};
use super::{INDETERMINATE, Value, functions, inexact};
use crate::error::{Error, Result, fail};
use crate::exact::Polynomial;
use crate::notation::TextResult;
use crate::notation::grammar::{Computed, Expression, Flagged, Node};
use crate::number::Operator;
use crate::watch::{Stage, checkpoint};

const MOST_TERMS: i128 = 10_000_000;

/// What the names, the O(...) and the ellipses of one kind of text mean, and the arithmetic of its values.
/// Each `at` is the byte at which an error points.
pub(super) trait Scope<'a>: Sized {
    type Value: From<Value>;

    /// The value of a name, an O(...), an ellipsis, or anything else that this text reads in its own way.
    /// `None` leaves a number, a sum, a product or a whole power to the evaluator.
    fn meaning(&mut self, expression: &'a Expression) -> TextResult<Option<Self::Value>>;

    fn combine(
        &self,
        a: Self::Value,
        operator: Operator,
        b: Self::Value,
        at: usize,
    ) -> TextResult<Self::Value>;

    fn power(&self, base: Self::Value, exponent: i64, at: usize) -> TextResult<Self::Value>;

    /// Whether a sum or a product is grouped by halves, which is near-linear but can change the precision.
    fn is_balanced(&self, operator: Operator) -> bool;

    /// The value of a divisor, or of the base of a negative power.
    fn divisor(&mut self, expression: &'a Expression) -> TextResult<Self::Value> {
        evaluate(expression, self)
    }
}

pub(super) fn evaluate<'a, S: Scope<'a>>(expression: &'a Expression, scope: &mut S) -> TextResult<S::Value> {
    checkpoint();
    if let Some(value) = scope.meaning(expression)? {
        return Ok(value);
    }
    let at = expression.at;
    match &expression.node {
        Node::Number(number) => Ok(Value::whole(number.clone()).into()),
        Node::Sum(terms) => chain(terms, [Operator::Add, Operator::Subtract], at, scope),
        Node::Product(factors) => chain(factors, [Operator::Multiply, Operator::Divide], at, scope),
        Node::Power(base, exponent) => {
            let base = if *exponent < 0 { scope.divisor(base)? } else { evaluate(base, scope)? };
            scope.power(base, *exponent, at)
        }
        _ => unreachable!("a scope gives a meaning to all else that its text may have"),
    }
}

/// A sum or a product: from the left, as PARI does, unless the scope balances it.
fn chain<'a, S: Scope<'a>>(
    parts: &'a Flagged,
    operators: [Operator; 2],
    at: usize,
    scope: &mut S,
) -> TextResult<S::Value> {
    let neutral = || Value::whole(u8::from(operators[0] == Operator::Multiply)).into();
    let mut groups = Vec::new();
    for (flag, part) in parts {
        let operator = operators[usize::from(*flag)];
        let right = if operator == Operator::Divide { scope.divisor(part)? } else { evaluate(part, scope)? };
        let left = groups.pop_if(|_| !scope.is_balanced(operators[0])).or_else(|| flag.then(neutral));
        groups.push(match left {
            Some(left) => scope.combine(left, operator, right, part.at)?,
            None => right,
        });
    }
    Ok(balanced(groups, |a, b| scope.combine(a, operators[0], b, at))?.unwrap_or_else(neutral))
}

/// Combines neighbours, round after round, so that the operands of each step are of like size.
pub(super) fn balanced<T>(
    mut values: Vec<T>,
    combine: impl Fn(T, T) -> TextResult<T>,
) -> TextResult<Option<T>> {
    while values.len() > 1 {
        let mut pairs = values.into_iter();
        values = Vec::new();
        while let Some(left) = pairs.next() {
            checkpoint();
            values.push(match pairs.next() {
                Some(right) => combine(left, right)?,
                None => left,
            });
        }
    }
    Ok(values.pop())
}

/// The scope of a formula. Later variables hide earlier ones.
type Variables<'a> = Vec<(&'a str, Value)>;

impl<'a> Scope<'a> for Variables<'a> {
    type Value = Value;

    fn meaning(&mut self, expression: &'a Expression) -> TextResult<Option<Value>> {
        Ok(Some(match &expression.node {
            Node::Name(name) => match self.iter().rfind(|(known, _)| known == name) {
                Some((_, value)) => value.clone(),
                None if name == INDETERMINATE => Value::Polynomial(Polynomial::x()),
                None => return Err(Error::InvalidInput(format!("there is no variable {name}")).into()),
            },
            Node::BigO(inner) => big_o(inner, self)?,
            Node::Computed(computed) => compute(computed, self)?,
            _ => return Ok(None),
        }))
    }

    fn combine(&self, a: Value, operator: Operator, b: Value, _: usize) -> TextResult<Value> {
        Ok(combine(&a, operator, &b)?)
    }

    fn power(&self, base: Value, exponent: i64, _: usize) -> TextResult<Value> {
        Ok(arithmetic::power(&base, &Value::whole(exponent))?)
    }

    fn is_balanced(&self, _: Operator) -> bool {
        false
    }
}

/// The value of a formula that is well formed.
pub(super) fn value<'a>(expression: &'a Expression, scope: &mut Variables<'a>) -> Result<Value> {
    evaluate(expression, scope).map_err(|fault| fault.error)
}

fn compute<'a>(computed: &'a Computed, scope: &mut Variables<'a>) -> Result<Value> {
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

/// O(p^N), whose power is never multiplied out.
fn big_o<'a>(inner: &'a Expression, scope: &mut Variables<'a>) -> Result<Value> {
    let (prime, exponent) = match &inner.node {
        Node::Computed(power) if let Computed::Power(base, exponent) = &**power => {
            (value(base, scope)?, value(exponent, scope)?.small::<i64>()?)
        }
        _ => (value(inner, scope)?, 1),
    };
    super::apply::error_term(&prime, exponent)
}

fn call<'a>(callee: &'a Expression, arguments: &'a [Expression], scope: &mut Variables<'a>) -> Result<Value> {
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
    scope: &mut Variables<'a>,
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
