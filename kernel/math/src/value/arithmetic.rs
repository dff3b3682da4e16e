//! The operators, for values of any two types. Each pair goes to the module of the richer type.

use super::{Core, Form, Kind, Object, Value, compare, integer, matrix, residue, series, symbolic};
use crate::failure::{Failure, Result, division_by_zero, fail, invalid};
use crate::tree::Binary;
use num_traits::{Signed, Zero};
use padic_core::__formula::{self as formula, Operator, Relation, long};
use padic_core::BigInt;
use std::sync::Arc;

/// Calls the `checked_` method of an operator.
macro_rules! checked {
    ($left:expr, $operator:expr, $right:expr) => {
        match $operator {
            Operator::Add => $left.checked_add($right),
            Operator::Subtract => $left.checked_sub($right),
            Operator::Multiply => $left.checked_mul($right),
            Operator::Divide => $left.checked_div($right),
        }
    };
}

#[inline]
pub(crate) fn binary(left: &Value, operator: Binary, right: &Value) -> Result<Value> {
    if let (Value::Small(a), Value::Small(b)) = (left, right)
        && let Some(result) = integer::in_words(*a, operator, *b)
    {
        return Ok(result);
    }
    in_general(left, operator, right)
}

fn in_general(left: &Value, operator: Binary, right: &Value) -> Result<Value> {
    match (left, operator, right) {
        (Value::Padic(a), Binary::Arithmetic(operator), Value::Padic(b)) => {
            return Ok(Value::padic(checked!(a, operator, &**b)?));
        }
        (Value::AtLeast(a), Binary::Arithmetic(Operator::Add | Operator::Subtract), Value::Small(b))
            if let Some(Value::Small(bound)) = integer::in_words(*a, operator, *b) =>
        {
            return Ok(Value::AtLeast(bound));
        }
        (_, Binary::Identical, _) => return Ok(Value::Truth(compare::is_identical(left, right))),
        (_, Binary::Compare(relation), _) => return compare::holds(left, relation, right).map(Value::Truth),
        _ => {}
    }
    let (left, right) = (&*left.plain()?, &*right.plain()?);
    match operator {
        Binary::Arithmetic(operator) => combine(left, operator, right),
        Binary::Power => power(left, right),
        Binary::Remainder => remainder(left, right),
        Binary::Quotient => quotient(left, right),
        Binary::RoundedQuotient => rounded_quotient(left, right),
        Binary::ShiftLeft => shift(left, right.get()?),
        _ => shift(left, right.get::<i64>()?.saturating_neg()),
    }
}

pub(crate) fn add(left: &Value, right: &Value) -> Result<Value> {
    binary(left, Binary::Arithmetic(Operator::Add), right)
}

pub(crate) fn subtract(left: &Value, right: &Value) -> Result<Value> {
    binary(left, Binary::Arithmetic(Operator::Subtract), right)
}

pub(crate) fn multiply(left: &Value, right: &Value) -> Result<Value> {
    binary(left, Binary::Arithmetic(Operator::Multiply), right)
}

pub(crate) fn divide(left: &Value, right: &Value) -> Result<Value> {
    binary(left, Binary::Arithmetic(Operator::Divide), right)
}

pub(crate) fn negative(value: &Value) -> Result<Value> {
    match value {
        Value::Padic(x) => Ok(Value::padic(-&**x)),
        Value::Infinity(is_positive) => Ok(Value::Infinity(!is_positive)),
        _ => multiply(&Value::Small(-1), value),
    }
}

/// Σ aᵢ·bᵢ. A term with an exact 0 is left out, as times a p-adic number it would have a precision.
pub(crate) fn dot<'a>(pairs: impl IntoIterator<Item = (&'a Value, &'a Value)>) -> Result<Value> {
    padic_core::watch::checkpoint();
    let is_idle = |zero: &Value, other: &Value| {
        zero.is_exact_zero() && matches!(other, Value::Padic(_) | Value::Small(_) | Value::Exact(_))
    };
    let mut terms = pairs.into_iter().filter(|(a, b)| !is_idle(a, b) && !is_idle(b, a));
    terms.try_fold(Value::Small(0), |sum, (a, b)| add(&sum, &multiply(a, b)?))
}

pub(super) fn no_arithmetic(left: &Value, right: &Value) -> Failure {
    let failure = invalid(format!("there is no arithmetic between {} and {}", left.words(), right.words()));
    match (left, right) {
        (Value::Float(_), _) | (_, Value::Float(_)) => failure.with_hint(
            "a decimal is not exact, and never enters a p-adic number. Write a fraction such as 1/2. sqrt, \
            exp and log of an exact number are real: give it a prime first, as in sqrt(2 + O(7^20)).",
        ),
        (Value::Text(_), _) | (_, Value::Text(_)) => failure.with_hint("Str(a, b) joins texts."),
        _ => failure,
    }
}

/// For values that are plain.
fn combine(left: &Value, operator: Operator, right: &Value) -> Result<Value> {
    let through_core = || match left.to_core()?.zip(right.to_core()?) {
        Some((a, b)) => Value::from_core(formula::combine(&a, operator, &b)?, None),
        None => Err(no_arithmetic(left, right)),
    };
    match (left, right) {
        _ if left.is_exact() && right.is_exact() => integer::combine(left, operator, right),
        (Value::Padic(a), _) if let Some(b) = right.as_exact() => {
            Ok(Value::padic(checked!(a, operator, &*b)?))
        }
        _ if let Some((a, b)) = left.as_float().zip(right.as_float()) => Value::float(match operator {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a * b,
            Operator::Divide if b == 0.0 => return Err(division_by_zero()),
            Operator::Divide => a / b,
        }),
        _ if matrix::is_list(left) || matrix::is_list(right) => matrix::combine(left, operator, right),
        (Value::Object(a), Value::Object(b))
            if let (Object::HenselCode(a), Object::HenselCode(b)) = (&**a, &**b) =>
        {
            Ok(Value::Object(Arc::new(Object::HenselCode(checked!(a, operator, b)?))))
        }
        (Value::Object(_) | Value::Text(_) | Value::Function(_) | Value::Infinity(_), _)
        | (_, Value::Object(_) | Value::Text(_) | Value::Function(_) | Value::Infinity(_)) => through_core(),
        _ if let Some(result) = residue::combine(left, operator, right) => result,
        (Value::Symbolic(_), _) | (_, Value::Symbolic(_)) => symbolic::combine(left, operator, right),
        _ => through_core(),
    }
}

/// Square and multiply, for a positive exponent.
pub(crate) fn repeated_product(base: &Value, exponent: &BigInt) -> Result<Value> {
    (0..exponent.bits() - 1).rev().try_fold(base.clone(), |power, bit| {
        padic_core::watch::checkpoint();
        let square = multiply(&power, &power)?;
        if exponent.bit(bit) { multiply(&square, base) } else { Ok(square) }
    })
}

/// For an integer exponent, given the 1 of the base's ring.
pub(super) fn integer_power(base: &Value, exponent: &BigInt, one: Value) -> Result<Value> {
    match exponent.sign() {
        num_bigint::Sign::NoSign => Ok(one),
        num_bigint::Sign::Plus => repeated_product(base, exponent),
        num_bigint::Sign::Minus => repeated_product(&divide(&one, base)?, &-exponent),
    }
}

pub(crate) fn power(base: &Value, exponent: &Value) -> Result<Value> {
    let exponent = &*exponent.simplest()?;
    match base {
        Value::Residue(own) => return residue::power(own, exponent),
        Value::Symbolic(own) if let Some(result) = symbolic::power(base, own, exponent) => return result,
        Value::List(_) if let Some(result) = matrix::power(base, exponent) => return result,
        Value::Small(unit @ -1..=1)
            if let Some(long) = exponent
                .as_integer()
                .filter(|long| long.bits() > 62 && (*unit != 0 || long.is_positive())) =>
        {
            return Ok(Value::Small(if long.bit(0) { *unit } else { unit.abs() }));
        }
        _ if exponent.as_symbolic().is_some() => {
            return series::exp(&multiply(exponent, &series::log_of(base)?)?);
        }
        _ => {}
    }
    let in_floats =
        || base.as_float().zip(exponent.as_float()).map(|(base, exponent)| Value::float(base.powf(exponent)));
    let Some((own, exponent_in_core)) = base.to_core()?.zip(exponent.to_core()?) else {
        return in_floats().unwrap_or_else(|| {
            Err(invalid(format!("{} has no power whose exponent is {}", base.words(), exponent.words())))
        });
    };
    match formula::power(&own, &exponent_in_core) {
        Ok(power) => Value::from_core(power, base.as_symbolic().map(|own| &own.variable)),
        // A root that is no fraction is real, as in GP.
        Err(padic_core::Error::InvalidInput(_)) if let Some(Ok(real)) = in_floats() => Ok(real),
        Err(error) => Err(error.into()),
    }
}

fn is_real(value: &Value) -> bool {
    value.is_exact() || matches!(value, Value::Float(_))
}

/// Whether a float is whole, or further from an integer than a few roundings could have moved it.
fn decides_its_floor(float: f64) -> bool {
    let (doubt, gap) = (64.0 * f64::EPSILON * float.abs(), (float - float.round()).abs());
    doubt < 0.5 && (gap == 0.0 || gap > doubt)
}

/// The greatest integer that is not above a real number.
pub(crate) fn floor(value: &Value) -> Result<Value> {
    match value {
        Value::Small(_) => Ok(value.clone()),
        Value::Float(float) if !decides_its_floor(*float) => fail!(
            NotEnoughPrecision,
            "a decimal has about 16 digits, which do not decide the integer part of {float}: compute with exact \
            numbers, as sqrtint and logint do"
        ),
        Value::Float(float) => {
            Ok(Value::integer(num_traits::FromPrimitive::from_f64(float.floor()).expect("it is finite")))
        }
        _ => Ok(Value::integer(integer::floor(&value.get()?)?)),
    }
}

pub(crate) fn quotient(left: &Value, right: &Value) -> Result<Value> {
    match (left, right) {
        _ if let Some((a, b)) = left.as_integer().zip(right.as_integer()) => {
            Ok(Value::integer(integer::divide(&a, &b)?.0))
        }
        _ if is_real(left) && is_real(right) => match compare::is_negative(right)? {
            true => negative(&floor(&divide(left, &negative(right)?)?)?),
            false => floor(&divide(left, right)?),
        },
        (Value::List(list), _) => list.map(|entry| binary(entry, Binary::Quotient, right)),
        (Value::Symbolic(_), _) | (_, Value::Symbolic(_)) => Ok(symbolic::divide(left, right)?.0),
        _ => Err(invalid(format!("{} has no Euclidean quotient by {}", left.words(), right.words()))),
    }
}

pub(crate) fn remainder(left: &Value, right: &Value) -> Result<Value> {
    match (left, right) {
        _ if let Some((a, b)) = left.as_integer().zip(right.as_integer()) => {
            Ok(Value::integer(integer::remainder(&a, &b)?))
        }
        // As in GP, a fraction or a p-adic number is reduced modulo an integer.
        (Value::Exact(_) | Value::Padic(_), _) if right.as_integer().is_some() => {
            Ok(residue::reduced(left, right)?.lift)
        }
        _ if is_real(left) && is_real(right) => subtract(left, &multiply(&quotient(left, right)?, right)?),
        (Value::Padic(x), Value::Padic(modulus)) => Ok(Value::padic(x.checked_rem(&**modulus)?)),
        (Value::Residue(_), _) if right.as_integer().is_some() => residue::new(left, right),
        (Value::List(list), _) => list.map(|entry| binary(entry, Binary::Remainder, right)),
        (Value::Symbolic(own), _) if matches!(own.form, Form::Quotient(..)) => {
            Ok(residue::reduced(left, right)?.lift)
        }
        (Value::Symbolic(_), _) | (_, Value::Symbolic(_)) => Ok(symbolic::divide(left, right)?.1),
        _ => Err(invalid(format!("{} has no remainder modulo {}", left.words(), right.words()))),
    }
}

/// A half is rounded up.
pub(crate) fn round(value: &Value) -> Result<Value> {
    floor(&add(value, &divide(&Value::Small(1), &Value::Small(2))?)?)
}

fn rounded_quotient(left: &Value, right: &Value) -> Result<Value> {
    match left {
        Value::List(list) => list.map(|entry| binary(entry, Binary::RoundedQuotient, right)),
        _ if is_real(left) && is_real(right) => round(&divide(left, right)?),
        _ => quotient(left, right),
    }
}

/// Times a power of 2, which cuts an integer towards 0. A p-adic number moves by its own digits, as in Sage.
pub(crate) fn shift(value: &Value, places: i64) -> Result<Value> {
    let scale = |places: i64| power(&Value::Small(2), &Value::Small(places));
    match value {
        Value::Padic(x) => Ok(Value::padic(x.shifted(places)?)),
        Value::List(list) => list.map(|entry| shift(&*entry.plain()?, places)),
        _ if let Some(whole) = value.as_integer().filter(|whole| places <= 0 || whole.is_zero()) => {
            Ok(Value::integer((whole.abs() >> places.unsigned_abs().min(whole.bits())) * whole.signum()))
        }
        _ => multiply(value, &scale(places)?),
    }
}

pub(crate) fn gcd(left: &Value, right: &Value) -> Result<Value> {
    let (left, right) = (&*left.plain()?, &*right.plain()?);
    match (left, right) {
        (Value::Small(a), Value::Small(b)) => {
            Ok(Value::integer(num_integer::gcd(a.unsigned_abs(), b.unsigned_abs()).into()))
        }
        _ if let Some((a, b)) = left.as_exact().zip(right.as_exact()) => {
            let below =
                long::quotient(&long::product(a.denom(), b.denom())?, &long::gcd(a.denom(), b.denom()));
            divide(&Value::integer(long::gcd(a.numer(), b.numer())), &Value::integer(below))
        }
        (Value::Symbolic(_), _) | (_, Value::Symbolic(_)) => symbolic::gcd(left, right),
        _ => Err(invalid(format!("there is no gcd of {} and {}", left.words(), right.words()))),
    }
}

/// O(base^exponent), of a prime, a uniformiser or an indeterminate.
pub(crate) fn error_term(base: &Value, exponent: i64) -> Result<Value> {
    let base = base.simplest()?;
    match (&*base, base.to_core()?) {
        (Value::Symbolic(own), _) if let Some(order) = own.monomial_degree() => {
            series::error_term(&own.variable, order.saturating_mul(exponent))
        }
        (Value::Small(1), _) => series::error_term(&formula::INDETERMINATE.into(), 0),
        (_, Some(own @ (Core::Exact(_) | Core::Padic(_)))) => {
            Value::from_core(formula::error_term(&own, exponent)?, None)
        }
        _ => fail!(
            InvalidInput,
            "O(...) takes a power of a prime or of an indeterminate, such as O(7^20) or O(x^9)"
        ),
    }
}

pub(crate) fn factorial(value: &Value) -> Result<Value> {
    crate::table::formula_function("factorial", &[value.simplest()?.into_owned()])
}

pub(crate) fn length(value: &Value) -> Result<Value> {
    Ok(Value::count(match &*matrix::expanded(&*value.plain()?)? {
        Value::List(list) => list.length(),
        Value::Text(text) => text.chars().count(),
        Value::Symbolic(own) => own.coefficients()?.len(),
        other => fail!(InvalidInput, "{} has no length", other.words()),
    }))
}

pub(crate) fn transpose(value: &Value) -> Result<Value> {
    match value {
        Value::List(list) if let Some((rows, columns)) = list.sizes() => {
            Value::matrix(columns, rows, |i, j| Ok(list.items()[j * columns + i].clone()))
        }
        Value::List(list) if list.kind != Kind::Map => {
            let mut turned = super::List::clone(list);
            turned.kind = if list.kind == Kind::Column { Kind::Row } else { Kind::Column };
            Ok(turned.into())
        }
        _ => crate::table::formula_function("transpose", std::slice::from_ref(value)),
    }
}

pub(crate) fn is_at_most(left: &Value, right: &Value) -> Result<bool> {
    compare::holds(left, Relation::AtMost, right)
}
