//! exp, log and trigonometry, of series, decimals and lists. A p-adic argument goes to the library.

use super::formula_function;
use crate::failure::{Result, fail};
use crate::value::arithmetic::{self, add, divide};
use crate::value::series::{self, Series};
use crate::value::{Form, Value, symbolic};
use num_traits::ToPrimitive;
use padic_core::BigInt;

calls! {
    "exp(a)" "The exponential of a p-adic number, a series or a real number." "exp(7 + O(7^6))"
        |_, a: Value| number_function("exp", &a)?;
    "log ln(a)" "The logarithm of a p-adic number, with log p = 0, of a series or of a real number."
        "log(8 + O(7^6))" |_, a: Value| number_function("log", &a)?;
    "sin(a)" "The sine of a series or of a real number." "sin(x + O(x^8))"
        |_, a: Value| number_function("sin", &a)?;
    "cos(a)" "The cosine of a series or of a real number." "cos(x + O(x^8))"
        |_, a: Value| number_function("cos", &a)?;
    "tan(a)" "The tangent of a series or of a real number." "tan(x + O(x^8))"
        |_, a: Value| number_function("tan", &a)?;
    "sinh(a)" "The hyperbolic sine of a series or of a real number." "sinh(x + O(x^8))"
        |_, a: Value| number_function("sinh", &a)?;
    "cosh(a)" "The hyperbolic cosine of a series or of a real number." "cosh(x + O(x^8))"
        |_, a: Value| number_function("cosh", &a)?;
    "tanh(a)" "The hyperbolic tangent of a series or of a real number." "tanh(x + O(x^8))"
        |_, a: Value| number_function("tanh", &a)?;
    "atan(a)" "The arctangent of a series or of a real number." "atan(x + O(x^8))"
        |_, a: Value| number_function("atan", &a)?;
}

/// Whether the library's function is for it: a p-adic number, or a series with a bound on its tail.
pub(super) fn is_padic(value: &Value) -> bool {
    matches!(value, Value::Padic(_) | Value::Object(_))
        || value.as_symbolic().is_some_and(|own| matches!(own.form, Form::PadicSeries(_)))
}

/// A positive number of any size as m·2^k, with m a float.
pub(super) fn real_logarithm(value: &Value) -> Option<f64> {
    let log = |part: &BigInt| {
        let dropped = part.bits().saturating_sub(900);
        Some((part >> dropped).to_f64()?.ln() + dropped.to_f64()? * std::f64::consts::LN_2)
    };
    value
        .as_exact()
        .map_or(value.as_float().map(f64::ln), |exact| Some(log(exact.numer())? - log(exact.denom())?))
}

/// exp, log, or one of the functions of trigonometry.
pub(crate) fn number_function(name: &str, value: &Value) -> Result<Value> {
    let (value, is_hyperbolic) = (&*value.simplest()?, name.ends_with('h'));
    match (name, value) {
        (_, Value::List(list)) if list.sizes().is_none() => list.map(|entry| number_function(name, entry)),
        ("exp" | "log", _) if is_padic(value) => formula_function(name, std::slice::from_ref(value)),
        ("log", Value::Small(1)) => Ok(Value::Small(0)),
        ("exp" | "cos" | "cosh", Value::Small(0)) => Ok(Value::Small(1)),
        ("log", _) if let Some(log) = real_logarithm(value) => Value::float(log),
        (_, Value::Small(0)) => Ok(Value::Small(0)),
        ("exp", Value::Symbolic(_)) => series::exp(value),
        ("log", Value::Symbolic(_)) => series::log(value),
        ("atan", Value::Symbolic(own)) => {
            let argument = Series::by_default(value)?;
            if argument.order < 1 {
                fail!(InvalidInput, "the arctangent of a series needs one with no constant term");
            }
            let argument = argument.named(&own.variable)?;
            let slope = divide(
                &symbolic::derivative(&argument)?,
                &add(&arithmetic::multiply(&argument, &argument)?, &Value::Small(1))?,
            )?;
            Series::by_default(&slope)?.integral()?.named(&own.variable)
        }
        (_, Value::Symbolic(_)) => {
            let [sine, cosine] = series::sine_and_cosine(value, is_hyperbolic)?;
            if name.starts_with("tan") {
                divide(&sine, &cosine)
            } else {
                Ok(if name.starts_with("sin") { sine } else { cosine })
            }
        }
        _ => {
            let real: f64 = value.get()?;
            Value::float(match name {
                "exp" => real.exp(),
                "sin" => real.sin(),
                "cos" => real.cos(),
                "tan" => real.tan(),
                "sinh" => real.sinh(),
                "cosh" => real.cosh(),
                "tanh" => real.tanh(),
                "atan" => real.atan(),
                _ => f64::NAN,
            })
        }
    }
}
