//! Euclid's algorithm, for numbers and for polynomials.

use crate::failure::Result;
use crate::value::arithmetic::{self, divide, multiply};
use crate::value::{Kind, ToValue, Value, integer};
use num_traits::{Signed, Zero};
use padic_core::{BigInt, BigRational};

calls! {
    "gcd(a, {b})" "The greatest common divisor of two numbers or polynomials, or of a list." "gcd(12, 18)"
        |_, a: Value, b: Option<Value>| fold(a, b, 0, arithmetic::gcd)?;
    "lcm(a, {b})" "The least common multiple of two numbers or polynomials, or of a list." "lcm([1..10])"
        |_, a: Value, b: Option<Value>| fold(a, b, 1, lcm)?;
    "gcdext(a, b)" "[u, v, d] with u*a + v*b = d, the gcd." "gcdext(12, 18)"
        |_, a: Value, b: Value| extended_gcd(&a, &b)?;
    "divrem(a, b)" "The column of a \\ b and a % b." "divrem(17, 5)"
        |_, a: Value, b: Value| quotient_and_remainder(&*a.plain()?, &*b.plain()?)?;
    "contfrac(r)" "The continued fraction of an exact number." "contfrac(355/113)"
        |_, r: BigRational| continued_fraction(&r)?;
}

fn fold(
    first: Value,
    second: Option<Value>,
    neutral: i64,
    combine: fn(&Value, &Value) -> Result<Value>,
) -> Result<Value> {
    match second {
        Some(second) => combine(&first, &second),
        None if first.as_list().is_some() => super::entries(&first)?
            .iter()
            .try_fold(Value::Small(neutral), |total, next| combine(&total, next)),
        None => combine(&Value::Small(neutral), &first),
    }
}

pub(super) fn lcm(a: &Value, b: &Value) -> Result<Value> {
    let common = arithmetic::gcd(a, b)?;
    if crate::value::compare::is_zero(&common)? {
        return Ok(common);
    }
    let multiple = multiply(&divide(a, &common)?, b)?;
    if multiple.is_exact() { super::fractions::abs(&multiple) } else { Ok(multiple) }
}

pub(super) fn extended_gcd(a: &Value, b: &Value) -> Result<Value> {
    let Some((a, b)) = a.as_integer().zip(b.as_integer()) else {
        return Value::row(crate::value::symbolic::extended_gcd(a, b)?.into());
    };
    let common = padic_core::__formula::long::gcd(&a, &b);
    if b.is_zero() || a.is_zero() {
        return [a.signum() * u8::from(b.is_zero()), b.signum(), common].to_value();
    }
    // As in gp, u is the cofactor of least size.
    let (a, b) = (integer::divide(&a, &common)?.0, integer::divide(&b, &common)?.0);
    let u = padic_core::__formula::long::inverse(&a.abs(), &b.abs()).expect("they are coprime");
    let u = if &u * 2 > b.abs() { u - b.abs() } else { u } * a.signum();
    let v = integer::divide(&(1 - padic_core::__formula::long::product(&u, &a)?), &b)?.0;
    [u, v, common].to_value()
}

fn continued_fraction(number: &BigRational) -> Result<Vec<BigInt>> {
    let (mut above, mut below, mut terms) = (number.numer().clone(), number.denom().clone(), Vec::new());
    while !below.is_zero() {
        padic_core::watch::checkpoint();
        let (term, rest) = integer::divide(&above, &below)?;
        (above, below) = (below, rest);
        terms.push(term);
    }
    Ok(terms)
}

fn quotient_and_remainder(a: &Value, b: &Value) -> Result<Value> {
    Value::list(Kind::Column, vec![arithmetic::quotient(a, b)?, arithmetic::remainder(a, b)?])
}
