//! The valuation and the precision of a number, and the least of those of a list or a polynomial.

use super::formula_function;
use super::operators::extreme;
use crate::failure::{Result, fail};
use crate::value::series::Series;
use crate::value::{Value, integer, matrix};
use num_traits::Signed;
use padic_core::BigInt;
use std::cmp::Ordering;

calls! {
    "valuation(a, p)"
        "The power of a prime in a number or in all of a list, or that of the indeterminate in a series."
        "valuation(100!, 5)" |_, a: Value, p: Value| valuation(&a, &*p.simplest()?)?;
    "padicprec(a, p)" "The N of O(p^N): the least in a list or a polynomial, and oo for what is exact."
        "padicprec(7 + O(7^5), 7)" |_, a: Value, p: Value| padic_precision(&a, &p)?;
}

/// The least that a function gives for the entries or the coefficients; infinity if there are none.
fn least(parts: Vec<Value>, function: &dyn Fn(&Value) -> Result<Value>) -> Result<Value> {
    let mut values =
        parts.iter().map(function).chain([Ok(Value::Infinity(true))]).collect::<Result<Vec<_>>>()?;
    // A valuation that is known decides beside a bound of the same size.
    values.sort_by_key(|value| matches!(value, Value::AtLeast(_)));
    Ok(extreme(&values, Ordering::Less)?.1)
}

fn valuation(value: &Value, prime: &Value) -> Result<Value> {
    let of_integer = |n: &BigInt| match prime.get::<BigInt>()?.abs() {
        base if base > BigInt::from(1) => Ok::<_, crate::Failure>(integer::split_power(n, &base)?.0),
        _ => fail!(InvalidInput, "a valuation needs a prime, or at least a number above 1"),
    };
    match (&*matrix::expanded(&*value.simplest()?)?, prime) {
        (Value::Small(0), Value::Small(2..) | Value::Exact(_) | Value::Symbolic(_)) => {
            Ok(Value::Infinity(true))
        }
        (Value::Small(n), Value::Small(p @ 2..)) => Ok(Value::count(
            std::iter::successors(Some(*n), |n| Some(n / p)).take_while(|n| n % p == 0).count(),
        )),
        (Value::List(list), _) => least(list.items().to_vec(), &|entry| valuation(entry, prime)),
        (Value::Symbolic(own), Value::Symbolic(other)) if own.variable == other.variable => {
            match Series::of(value, |_| 1)? {
                _ if other.monomial_degree() != Some(1) => super::factors::multiplicity(value, prime),
                series if series.terms.is_empty() => Ok(Value::AtLeast(series.order)),
                series => Ok(Value::Small(series.order)),
            }
        }
        (_, Value::Symbolic(_)) => Ok(Value::Small(0)),
        (Value::Symbolic(own), _) => least(own.coefficients()?, &|term| valuation(term, prime)),
        (Value::Residue(own), _) if own.modulus.is_exact() => {
            match (valuation(&own.lift, prime)?, of_integer(&own.modulus.get()?)?) {
                (Value::Small(known), bound) if known < bound => Ok(Value::Small(known)),
                (_, bound) => Ok(Value::AtLeast(bound)),
            }
        }
        (Value::Padic(x), _) if x.prime() == prime.get()? && x.is_zero() && !x.field().is_extension() => {
            Ok(Value::AtLeast(x.precision()))
        }
        (Value::Padic(x), _) if x.prime() == prime.get()? => Ok(Value::exact(x.valuation().to_rational()?)),
        (own, _) if let Some(exact) = own.as_exact() => {
            Ok(Value::Small(of_integer(exact.numer())? - of_integer(exact.denom())?))
        }
        _ => formula_function("valuation", &[value.clone(), prime.clone()]),
    }
}

fn padic_precision(value: &Value, prime: &Value) -> Result<Value> {
    match &*matrix::expanded(&*value.plain()?)? {
        Value::Small(_) | Value::Exact(_) => Ok(Value::Infinity(true)),
        Value::List(list) => least(list.items().to_vec(), &|entry| padic_precision(entry, prime)),
        Value::Symbolic(own) => least(own.coefficients()?, &|term| padic_precision(term, prime)),
        Value::Residue(own) => valuation(&own.modulus, prime),
        other => formula_function("padicprec", &[other.clone(), prime.clone()]),
    }
}
