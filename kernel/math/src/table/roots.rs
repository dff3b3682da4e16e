//! Roots, and the tests for powers, of numbers, classes, polynomials and series.

use super::Invocation;
use super::elementary::{is_padic, real_logarithm};
use super::formula_function;
use super::modular;
use crate::failure::Result;
use crate::value::arithmetic::{self, divide};
use crate::value::series;
use crate::value::{Form, Value, compare};
use padic_core::Error;

calls! {
    "sqrt(a)"
        "A square root: of a p-adic number that with the lowest digits, and of an exact one a fraction or \
        else a decimal." "sqrt(2 + O(7^6))" |_, a: Value| root(&a, 2)?;
    "sqrtn nth_root(a, n)" "An nth root, chosen as sqrt chooses." "sqrtn(2 + O(5^6), 3)"
        |_, a: Value, n: i64| root(&a, n)?;
    "issquare is_square(a)"
        "Whether a number, a Mod or a polynomial is a square. A second argument &r gets a root."
        "issquare(2 + O(7^3))" |call, a: Value| is_power(call, &a, 2)?;
    "ispower is_power(a, n)" "Whether it is an nth power. A third argument &r gets a root." "ispower(27/8, 3)"
        |call, a: Value, n: i64| is_power(call, &a, n)?;
}

fn root(value: &Value, degree: i64) -> Result<Value> {
    let value = &*value.simplest()?;
    let in_library = || formula_function("nth_root", &[value.clone(), Value::Small(degree)]);
    let exponent = || divide(&Value::Small(1), &Value::Small(degree));
    match value {
        _ if is_padic(value) || degree < 1 => in_library(),
        Value::List(list) if list.sizes().is_none() => list.map(|entry| root(entry, degree)),
        Value::Residue(own) => modular::root(own, degree)?
            .ok_or_else(|| Error::NoRoot(format!("this class has no root of degree {degree}")).into()),
        Value::Symbolic(_) => series::power(value, &exponent()?),
        Value::Float(real) if degree == 2 => Value::float(real.sqrt()),
        // Where no root is real, the library says how to ask for a p-adic one.
        _ if value.is_exact() => in_library().or_else(|failure| {
            match (value.as_float().filter(|real| real.is_finite()), real_logarithm(value)) {
                _ if compare::is_negative(value)? => Err(failure),
                // This root is irrational, so it must not pass for the integer that it was rounded to.
                (Some(real), _) if degree == 2 && real.sqrt().fract() == 0.0 => {
                    Value::float(real.sqrt().next_up())
                }
                (Some(real), _) if degree == 2 => Value::float(real.sqrt()),
                (_, log) => Value::float((log.unwrap_or(f64::NAN) * exponent()?.get::<f64>()?).exp()),
            }
        }),
        _ => arithmetic::power(value, &exponent()?),
    }
}

fn is_power(call: &mut Invocation, value: &Value, degree: i64) -> Result<bool> {
    let value = &*value.simplest()?;
    let found = match value {
        Value::Small(small) if degree == 2 => {
            small.checked_isqrt().filter(|root| root * root == *small).map(Value::Small)
        }
        Value::Residue(own) => modular::root(own, degree)?,
        Value::Symbolic(own) if let Form::Exact(f) = &own.form => {
            let mut root = Some(Value::exact(f.leading()))
                .filter(|leading| is_power(call, leading, degree).is_ok_and(|is| is))
                .map(|leading| root(&leading, degree))
                .transpose()?;
            for (factor, count) in f.squarefree_factors() {
                let part = |root: Value| {
                    arithmetic::multiply(
                        &root,
                        &arithmetic::power(
                            &own.with(Form::Exact(factor.monic())),
                            &divide(&Value::count(count), &Value::Small(degree))?,
                        )?,
                    )
                };
                root = root
                    .filter(|_| i64::try_from(count).is_ok_and(|count| count % degree == 0))
                    .map(part)
                    .transpose()?;
            }
            root
        }
        _ => match formula_function("is_power", &[value.clone(), Value::Small(degree)])?.get::<bool>()? {
            true if call.machine.wants_second_result => Some(root(value, degree)?),
            is => is.then_some(Value::Nothing),
        },
    };
    call.machine.second_result = found.clone();
    Ok(found.is_some())
}
