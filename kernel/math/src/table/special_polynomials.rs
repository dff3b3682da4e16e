//! Cyclotomic, Bernoulli and interpolating polynomials.

use crate::failure::{Result, fail};
use crate::value::Value;
use crate::value::arithmetic::{self, add, divide, power, subtract};
use crate::value::symbolic;
use padic_core::__formula::INDETERMINATE;
use padic_core::BigInt;

calls! {
    "polcyclo(n, {a})" "The nth cyclotomic polynomial, or its value at a." "polcyclo(12)"
        |_, n: u32, a: Option<Value>| at(cyclotomic(n)?, a)?;
    "bernpol(n, {a})" "The nth polynomial of Bernoulli, or its value at a." "bernpol(4)"
        |_, n: u16, a: Option<Value>| at(bernoulli(n)?, a)?;
    "polinterpolate(places, {values}, {a})"
        "The polynomial of least degree with these values, or its value at a."
        "polinterpolate([1, 2, 3], [1, 4, 9])"
        |_, places: Vec<Value>, values: Option<Vec<Value>>, a: Option<Value>| interpolate(places, values, a)?;
}

fn at(f: Value, argument: Option<Value>) -> Result<Value> {
    argument.map_or(Ok(f.clone()), |argument| symbolic::substitute(&f, &argument))
}

/// Φ for n·p is Φ(xᵖ)/Φ(x) if p does not divide n, and else Φ(xᵖ).
fn cyclotomic(n: u32) -> Result<Value> {
    let x = Value::indeterminate(INDETERMINATE);
    let raised = |f: &Value, exponent: &Value| symbolic::substitute(f, &power(&x, exponent)?);
    let (mut f, mut rest) = (subtract(&x, &Value::Small(1))?, Value::Small(n.into()));
    for (prime, _) in padic_core::factor(n)? {
        let prime = Value::integer(prime);
        (f, rest) = (arithmetic::quotient(&raised(&f, &prime)?, &f)?, divide(&rest, &prime)?);
    }
    raised(&f, &rest)
}

fn bernoulli(n: u16) -> Result<Value> {
    crate::limits::terms(n.into())?;
    let (mut binomial, mut terms) = (BigInt::from(1), Vec::new());
    for k in 0..=n {
        terms.push(Value::exact(padic_core::bernfrac((n - k).into())? * &binomial));
        binomial = binomial * (n - k) / (u32::from(k) + 1);
    }
    Value::polynomial(&INDETERMINATE.into(), &terms)
}

/// By Newton's divided differences.
fn interpolate(places: Vec<Value>, values: Option<Vec<Value>>, argument: Option<Value>) -> Result<Value> {
    let (places, mut differences) = match values {
        Some(values) if values.len() != places.len() => {
            fail!(InvalidInput, "there must be as many values as places")
        }
        Some(values) => (places, values),
        None => ((1..=places.len()).map(Value::count).collect(), places),
    };
    for gap in 1..places.len() {
        padic_core::watch::checkpoint();
        for last in (gap..places.len()).rev() {
            differences[last] = divide(
                &subtract(&differences[last], &differences[last - 1])?,
                &subtract(&places[last], &places[last - gap])?,
            )?;
        }
    }
    let argument = argument.unwrap_or(Value::indeterminate(INDETERMINATE));
    places.iter().zip(&differences).rev().try_fold(Value::Small(0), |sum, (place, difference)| {
        add(&arithmetic::dot([(&sum, &subtract(&argument, place)?)])?, difference)
    })
}
