//! What `O(...)` and a value in front of brackets mean.

use super::Value;
use super::arithmetic::{combine, substitute};
use crate::error::{Result, fail};
use crate::limits;
use crate::number::{Operator, Padic, Qp};

/// O(base^exponent), whose power is never multiplied out.
pub fn error_term(base: &Value, exponent: i64) -> Result<Value> {
    if let Value::Padic(x) = base
        && x.field().is_extension()
        && !x.is_zero()
    {
        if x.is_unit() {
            fail!(InvalidInput, "{}", x.field().why_no_error_term(&x.name()));
        }
        let precision = limits::valuation(i128::from(x.valuation) * i128::from(exponent))?;
        return Ok(Value::Padic(Padic::zero(&x.parent, precision)));
    }
    if let Value::Polynomial(_) = base {
        fail!(
            InvalidInput,
            "O(...) takes a power of the prime, such as O(7^20). O(x^n) can only end the text of a series, as in q.power_series(\"1 + x + O(x^2)\", 20)"
        );
    }
    let Ok(prime) = base.integer() else {
        fail!(InvalidInput, "O(...) takes a power of the prime, such as O(7^20)");
    };
    Ok(Value::Padic(Padic::zero(&Qp::new(prime.clone(), 1)?.parent, limits::valuation(exponent.into())?)))
}

/// A polynomial or a series at the argument, or the argument in a field or a ring. `None` if the callee
/// is none of these.
pub fn apply(callee: &Value, argument: &Value) -> Option<Result<Value>> {
    Some(match callee {
        Value::Polynomial(_) | Value::PadicPolynomial(_) | Value::PowerSeries(_) => {
            substitute(callee, argument)
        }
        Value::Field(field) => in_field(field, argument),
        Value::Ring(ring) => argument
            .exact()
            .and_then(|exact| ring.ratio(exact.numer().clone(), exact.denom().clone()))
            .map(Value::Adic),
        _ => return None,
    })
}

fn in_field(field: &Qp, value: &Value) -> Result<Value> {
    match value {
        Value::Padic(x) if x.is_zero() => combine(value, Operator::Multiply, &Value::Padic(field.int(1))),
        Value::Padic(x) => x.checked_mul(field.int(1)).map(Value::Padic),
        Value::Polynomial(_) | Value::PadicPolynomial(_) => {
            value.polynomial_over(field).map(Value::PadicPolynomial)
        }
        Value::Matrix(_) | Value::PadicMatrix(_) => value.matrix_over(field).map(Value::PadicMatrix),
        _ => Ok(Value::Padic(field.rational(value.exact()?))),
    }
}
