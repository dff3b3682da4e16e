//! The parts of a real number or a fraction, and the integers and fractions near it.

use super::formula_function;
use super::modular::{self, Depth};
use crate::failure::{Result, fail};
use crate::value::arithmetic::{self, floor, negative, subtract};
use crate::value::series::Series;
use crate::value::{Form, Value, compare, integer, matrix};
use num_traits::Signed;
use padic_core::{BigInt, BigRational, Error};

calls! {
    "truncate(a)"
        "The integer part of a real number, the lift of a p-adic one, and the known terms of a series."
        "truncate(sqrt(2 + O(7^4)))" |_, a: Value| truncate(&a)?;
    "abs(a)" "The absolute value, which for a p-adic number is its norm." "abs(49 + O(7^5))"
        |_, a: Value| abs(&a)?;
    "floor(a)" "The greatest integer that is not above a." "floor(-7/2)" |_, a: Value| entrywise(&a, &floor)?;
    "ceil(a)" "The least integer that is not below a." "ceil(-7/2)"
        |_, a: Value| entrywise(&a, &|own| negative(&floor(&negative(own)?)?))?;
    "round(a)" "The nearest integer; a half goes up." "round(7/2)"
        |_, a: Value| entrywise(&a, &arithmetic::round)?;
    "frac(a)" "a − floor(a)." "frac(-7/2)" |_, a: Value| entrywise(&a, &|own| subtract(own, &floor(own)?))?;
    "numerator(a)" "That of a fraction or of a rational function." "numerator(6/4)"
        |_, a: Value| fraction_parts(&a)?.0;
    "denominator(a)" "That of a fraction or of a rational function, or the common one of a list."
        "denominator([1/2, 1/3])" |_, a: Value| fraction_parts(&a)?.1;
    "bestappr(a, {bound})"
        "The small fraction with the digits of a p-adic number or a Mod, or that nearest to a real number."
        "bestappr(41/35 + O(7^19))"
        |_, a: Value, bound: Option<BigInt>| entrywise(&a, &|own| best_fraction(own, bound.as_ref()))?;
}

fn entrywise(value: &Value, function: &dyn Fn(&Value) -> Result<Value>) -> Result<Value> {
    match &*value.simplest()? {
        Value::List(list) => list.map(|entry| entrywise(entry, function)),
        other => function(other),
    }
}

fn truncate(value: &Value) -> Result<Value> {
    entrywise(value, &|own| match own {
        Value::Symbolic(symbolic) if matches!(symbolic.form, Form::Series(_) | Form::PadicSeries(_)) => {
            let (series, variable) = (Series::by_default(own)?, Value::indeterminate(&symbolic.variable));
            let known = Value::polynomial(&symbolic.variable, &series.terms)?;
            if series.terms.is_empty() {
                Ok(known)
            } else {
                arithmetic::multiply(&known, &arithmetic::power(&variable, &Value::Small(series.order))?)
            }
        }
        _ if own.as_float().is_none() => modular::lift(own, Depth::Once),
        _ if compare::is_negative(own)? => negative(&floor(&negative(own)?)?),
        _ => floor(own),
    })
}

pub(super) fn abs(value: &Value) -> Result<Value> {
    entrywise(value, &|own| match own.as_float() {
        Some(_) if compare::is_negative(own)? => negative(own),
        Some(_) => Ok(own.clone()),
        None => formula_function("abs", std::slice::from_ref(own)),
    })
}

fn fraction_parts(value: &Value) -> Result<(Value, Value)> {
    match &*matrix::expanded(&*value.simplest()?)? {
        Value::Symbolic(own) if let Form::Quotient(above, below) = &own.form => {
            Ok((own.with(Form::Exact(above.clone())), own.with(Form::Exact(below.clone()))))
        }
        Value::Symbolic(own) if own.is_polynomial() => Ok((value.clone(), Value::Small(1))),
        Value::List(list) => {
            let below = list.items().iter().try_fold(Value::Small(1), |all, entry| {
                super::divisibility::lcm(&all, &fraction_parts(entry)?.1)
            })?;
            Ok((arithmetic::multiply(value, &below)?, below))
        }
        other => other
            .get()
            .map(|exact: BigRational| exact.into_raw())
            .map(|(above, below)| (Value::integer(above), Value::integer(below))),
    }
}

/// The last convergent of a continued fraction whose denominator is within the bound.
fn best_fraction(value: &Value, bound: Option<&BigInt>) -> Result<Value> {
    let (exact, bound) = match (value, bound) {
        (Value::Residue(own), None) => {
            let found = padic_core::__formula::long::fraction(&own.lift.get()?, &own.modulus.get()?);
            return found
                .map(Value::exact)
                .ok_or_else(|| Error::NoFraction("no small fraction is in this class".into()).into());
        }
        (Value::Float(real), _) => {
            (BigRational::from_float(*real).unwrap_or_default(), bound.cloned().unwrap_or(10_000_000.into()))
        }
        (_, Some(bound)) if bound.is_positive() => (value.get()?, bound.clone()),
        (_, Some(_)) => fail!(InvalidInput, "the bound on the denominator must be positive"),
        _ if value.is_exact() => return Ok(value.clone()),
        _ => return formula_function("to_rational", std::slice::from_ref(value)),
    };
    let ((mut above, mut below), mut convergents) =
        (exact.into_raw(), [[0, 1], [1, 0]].map(|pair| pair.map(BigInt::from)));
    while below.is_positive() {
        padic_core::watch::checkpoint();
        let (term, rest) = integer::divide(&above, &below)?;
        let next = [0, 1].map(|part| &term * &convergents[1][part] + &convergents[0][part]);
        if next[1] > bound && convergents[1][1].is_positive() {
            break;
        }
        (above, below, convergents) = (below, rest, [convergents[1].clone(), next]);
    }
    let [_, [above, below]] = convergents;
    Ok(Value::exact(BigRational::new_raw(above, below)))
}
