//! Equality, truth and order.

use super::{Core, Form, Function, Kind, Object, Value, arithmetic, integer, matrix, print};
use crate::failure::{Result, fail, invalid};
use padic_core::__formula::{self as formula, Relation};
use std::cmp::Ordering;
use std::sync::Arc;

/// Whether every known digit, coefficient or entry is 0.
pub(crate) fn is_zero(value: &Value) -> Result<bool> {
    let all = |values: &[Value]| values.iter().try_fold(true, |so_far, own| Ok(so_far && is_zero(own)?));
    Ok(match &*value.plain()? {
        Value::Small(small) => *small == 0,
        Value::Float(float) => *float == 0.0,
        Value::Padic(x) => x.is_zero(),
        Value::Residue(own) => is_zero(&own.lift)?,
        Value::Symbolic(own) if let Form::Exact(f) | Form::Quotient(f, _) = &own.form => f.is_zero(),
        Value::Symbolic(own) => return all(&own.coefficients()?),
        Value::List(list) if !matches!(list.kind, Kind::Growing | Kind::Map) => return all(list.items()),
        Value::Object(object) => match &**object {
            Object::AdicInt(x) => x.is_zero(),
            Object::PadicMatrix(a) => a.is_zero(),
            _ => false,
        },
        _ => false,
    })
}

/// What a condition makes of a value.
#[inline]
pub(crate) fn is_true(value: &Value) -> Result<bool> {
    match value {
        Value::Truth(truth) => Ok(*truth),
        Value::Small(small) => Ok(*small != 0),
        _ => Ok(!is_zero(value)?),
    }
}

pub(crate) fn is_negative(value: &Value) -> Result<bool> {
    Ok(order(value, &Value::Small(0))?.is_lt())
}

pub(crate) fn holds(left: &Value, relation: Relation, right: &Value) -> Result<bool> {
    match relation {
        Relation::Equal => is_equal(left, right),
        Relation::Unequal => Ok(!is_equal(left, right)?),
        _ => Ok(integer::holds(relation, order(left, right)?)),
    }
}

/// Inexact values are equal if the digits that both know agree.
pub(crate) fn is_equal(left: &Value, right: &Value) -> Result<bool> {
    let (left, right) = (&*left.plain()?, &*right.plain()?);
    let is_other = |value: &Value| matches!(value, Value::Text(_) | Value::Function(_) | Value::Infinity(_));
    match (left, right) {
        _ if let Some((a, b)) = left.as_exact().zip(right.as_exact()) => {
            Ok(a.numer() == b.numer() && a.denom() == b.denom())
        }
        _ if is_other(left) || is_other(right) => Ok(is_identical(left, right)),
        _ if matrix::is_list(left) || matrix::is_list(right) => matrix::is_equal(left, right),
        (Value::Object(a), Value::Object(b))
            if a.to_core().is_none_or(|own| !matches!(own, Core::Adic(_))) =>
        {
            a.equals(b)
                .or(Arc::ptr_eq(a, b).then_some(true))
                .ok_or_else(|| invalid(format!("{} cannot be compared with another", a.words())))
        }
        (Value::Residue(a), Value::Residue(b))
            if a.modulus.is_exact() == b.modulus.is_exact() && !is_equal(&a.modulus, &b.modulus)? =>
        {
            Ok(false)
        }
        (Value::Symbolic(a), Value::Symbolic(b))
            if a.variable != b.variable && a.constant().is_none() && b.constant().is_none() =>
        {
            Ok(false)
        }
        _ => is_zero(&arithmetic::subtract(left, right)?),
    }
}

/// GP's `===`: the same type, and the same digits to the same precision.
pub(crate) fn is_identical(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Small(a), Value::Small(b)) => a == b,
        (Value::List(a), Value::List(b)) if Arc::ptr_eq(a, b) => true,
        (Value::Symbolic(a), Value::Symbolic(b)) if Arc::ptr_eq(a, b) => true,
        (Value::Function(a), Value::Function(b)) => Arc::ptr_eq(a, b),
        (Value::List(a), Value::List(b)) => {
            let kind = |kind| if kind == Kind::Single { Kind::Row } else { kind };
            kind(a.kind) == kind(b.kind)
                && a.items().len() == b.items().len()
                && a.items().iter().zip(b.items()).all(|(a, b)| is_identical(a, b))
        }
        (Value::Padic(a), Value::Padic(b)) => a.is_identical(b),
        (Value::Object(a), Value::Object(b)) if Arc::ptr_eq(a, b) => true,
        (Value::Object(_), Value::Object(_)) if matrix::is_list(left) && matrix::is_list(right) => {
            matrix::expanded(left).is_ok_and(|a| matrix::expanded(right).is_ok_and(|b| is_identical(&a, &b)))
        }
        // `==` passes over the precisions, which the text has.
        (Value::Object(a), Value::Object(b)) => a.equals(b) == Some(true) && a.text() == b.text(),
        _ => rank(left) == rank(right) && universal_order(left, right).is_eq(),
    }
}

/// The order of real numbers, and of texts.
pub(crate) fn order(left: &Value, right: &Value) -> Result<Ordering> {
    if let (Value::Small(a), Value::Small(b)) = (left, right) {
        return Ok(a.cmp(b));
    }
    let (left, right) = (&*left.simplest()?, &*right.simplest()?);
    let infinity = |value: &Value| match value {
        Value::Infinity(is_positive) => Some(if *is_positive { 1 } else { -1 }),
        _ => value.as_float().map(|_| 0),
    };
    match (left, right) {
        _ if let Some((a, b)) = left.as_exact().zip(right.as_exact()) => integer::compare(&a, &b),
        _ if let Some(order) = left.as_float().zip(right.as_float()).and_then(|(a, b)| a.partial_cmp(&b)) => {
            Ok(order)
        }
        _ if let Some((a, b)) = infinity(left).zip(infinity(right)) => Ok(a.cmp(&b)),
        (Value::Text(a), Value::Text(b)) => Ok(a.cmp(b)),
        (Value::Padic(_), _) | (_, Value::Padic(_)) => {
            fail!(InvalidInput, "p-adic numbers have no order: compare valuations or norms")
        }
        _ => Err(invalid(format!("there is no order between {} and {}", left.words(), right.words()))),
    }
}

/// Lists entry by entry, and a shorter one first, as `vecsort` and `lex` have them.
pub(crate) fn lexical_order(left: &Value, right: &Value) -> Result<Ordering> {
    let entries = |value| Value::as_list(value).map_or(std::slice::from_ref(value), |list| list.items());
    if left.as_list().is_none() && right.as_list().is_none() {
        return order(left, right);
    }
    let (a, b) = (entries(left), entries(right));
    let mut orders = a.iter().zip(b).map(|(a, b)| lexical_order(a, b));
    let by_length = a.len().cmp(&b.len()).then(left.as_list().is_some().cmp(&right.as_list().is_some()));
    orders.find(|order| !matches!(order, Ok(Ordering::Equal))).unwrap_or(Ok(by_length))
}

/// The place of a type in GP's order of all values.
fn rank(value: &Value) -> u8 {
    match value {
        Value::Nothing | Value::Truth(_) | Value::Small(_) | Value::AtLeast(_) => 0,
        Value::Exact(exact) => 3 * u8::from(!exact.is_integer()),
        Value::Float(_) => 1,
        Value::Residue(_) => 2,
        Value::Padic(_) => 4,
        Value::Symbolic(own) if own.constant().is_some_and(|constant| constant.is_exact()) => {
            own.constant().map_or(0, |own| rank(&own))
        }
        Value::Symbolic(_) => 5,
        Value::List(list) => match list.kind {
            Kind::Row | Kind::Single | Kind::Tuple => 6,
            Kind::Column => 7,
            _ => 8,
        },
        Value::Text(_) => 9,
        Value::Function(_) => 10,
        Value::Infinity(_) => 11,
        Value::Object(_) => 12,
    }
}

/// An order of all values, which `Set` and `Map` keep. It is GP's `cmp`.
pub(crate) fn universal_order(left: &Value, right: &Value) -> Ordering {
    let in_turn = |a: &[Value], b: &[Value]| {
        a.len().cmp(&b.len()).then_with(|| {
            a.iter()
                .zip(b)
                .map(|(a, b)| universal_order(a, b))
                .find(|own| own.is_ne())
                .unwrap_or(Ordering::Equal)
        })
    };
    let parts = |value: &Value| match value {
        Value::Exact(exact) if !exact.is_integer() => {
            Some([exact.numer(), exact.denom()].map(|part| Value::integer(part.clone())).to_vec())
        }
        Value::Residue(own) => Some(vec![own.modulus.clone(), own.lift.clone()]),
        Value::Symbolic(own) if own.is_polynomial() && rank(value) == 5 => {
            own.coefficients().ok().map(|terms| [vec![Value::text(&*own.variable)], terms].concat())
        }
        _ => None,
    };
    let text = |value: &Value| match value {
        Value::Function(function) if let Function::Users(closure) = &**function => closure.code.text.clone(),
        _ => print::text(value).unwrap_or_default(),
    };
    rank(left).cmp(&rank(right)).then_with(|| match (left, right) {
        (Value::List(a), Value::List(b)) => {
            a.sizes().cmp(&b.sizes()).then_with(|| in_turn(a.items(), b.items()))
        }
        _ if let Some((a, b)) = parts(left).zip(parts(right)) => in_turn(&a, &b),
        _ => order(left, right).unwrap_or_else(|_| text(left).cmp(&text(right))),
    })
}

pub(super) fn is_equal_in_core(left: &Core, right: &Core) -> Result<bool> {
    Ok(formula::compare(left, Relation::Equal, right)?)
}
