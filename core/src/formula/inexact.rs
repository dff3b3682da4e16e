//! Polynomials, matrices and series with p-adic parts, in formulas.

use super::Value;
use crate::error::{Result, fail};
use crate::linear::PadicMatrix;
use crate::number::{self, Beside, Coefficient, Composite, Operator, Part, Qp};
use crate::polynomial::PadicPolynomial;
use crate::series::PowerSeries;
use std::borrow::Cow;

impl Value {
    fn as_scalar(&self) -> Option<number::Value<'_>> {
        match self {
            Self::Exact(exact) => Some(number::Value::Exact(exact.clone())),
            Self::Padic(x) => Some(number::Value::Ball(x)),
            _ => None,
        }
    }

    /// The field of its p-adic parts, if it has any, with the digits that let exact ones cost nothing.
    pub(super) fn lossless_field(&self) -> Option<Qp> {
        match self {
            Self::Padic(x) => Some(x.field_with(number::lossless_digits(std::slice::from_ref(x)))),
            Self::PadicPolynomial(f) => Some(f.lossless_field()),
            Self::PadicMatrix(a) => Some(a.lossless_field()),
            Self::PowerSeries(f) => Some(f.lossless_field()),
            _ => None,
        }
    }

    /// A polynomial or a number, as a polynomial over a field that holds it and `field`.
    pub(super) fn polynomial_over(&self, field: &Qp) -> Result<PadicPolynomial> {
        match self {
            Self::PadicPolynomial(f) => Ok(f.joined(field)?.into_owned()),
            Self::Padic(x) => PadicPolynomial::new([x], &field.joined(&x.field())?),
            _ => self.as_polynomial()?.to_padic(field),
        }
    }

    pub(super) fn matrix_over(&self, field: &Qp) -> Result<PadicMatrix> {
        match self {
            Self::PadicMatrix(a) => Ok(a.joined(field)?.into_owned()),
            _ => self.matrix()?.to_padic(field),
        }
    }

    fn beside_series(&self, like: &PowerSeries) -> Result<Part<'_, PowerSeries>> {
        Ok(match self {
            Self::PowerSeries(f) => f.part(like),
            Self::PadicPolynomial(f) => f.part(like),
            _ if let Some(scalar) = self.as_scalar() => Part::Scalar(scalar),
            _ => self.polynomial()?.part(like),
        })
    }
}

/// The field of whichever has p-adic parts.
pub(super) fn field_of(left: &Value, right: &Value) -> Option<Qp> {
    match (left, right) {
        (Value::Padic(_), Value::PadicPolynomial(_) | Value::PadicMatrix(_)) => right.lossless_field(),
        _ => left.lossless_field().or_else(|| right.lossless_field()),
    }
}

fn applied<C: Composite>(
    left: &Value,
    operator: Operator,
    right: &Value,
    whole: impl Fn(&Value) -> Result<C>,
) -> Result<C> {
    let (own, other, swapped) =
        if left.as_scalar().is_some() { (right, left, true) } else { (left, right, false) };
    let other = other
        .as_scalar()
        .map_or_else(|| whole(other).map(Cow::Owned).map(Part::Whole), |scalar| Ok(Part::Scalar(scalar)))?;
    whole(own)?.combined(operator, other, swapped)
}

/// `None` if the two have no arithmetic.
pub(super) fn combine(left: &Value, operator: Operator, right: &Value) -> Option<Result<Value>> {
    let field = field_of(left, right)?;
    let both = |test: fn(&Value) -> bool| {
        [left, right].iter().all(|value| test(value) || value.as_scalar().is_some())
    };
    Some(match (left, right) {
        _ if both(|value| matches!(value, Value::Polynomial(_) | Value::PadicPolynomial(_))) => {
            applied(left, operator, right, |value| value.polynomial_over(&field)).map(Value::PadicPolynomial)
        }
        _ if both(|value| matches!(value, Value::Matrix(_) | Value::PadicMatrix(_))) => {
            applied(left, operator, right, |value| value.matrix_over(&field)).map(Value::PadicMatrix)
        }
        (Value::PowerSeries(f), other) => {
            f.combined(operator, other.beside_series(f).ok()?, false).map(Value::PowerSeries)
        }
        (other, Value::PowerSeries(f)) => {
            f.combined(operator, other.beside_series(f).ok()?, true).map(Value::PowerSeries)
        }
        _ => return None,
    })
}

/// f(argument), where one of the two has p-adic parts.
pub(super) fn substitute(f: &Value, argument: &Value) -> Result<Value> {
    let field = field_of(f, argument).expect("one has p-adic parts");
    Ok(match (f, argument) {
        (Value::PowerSeries(f), Value::Exact(x)) => Value::Padic(f.at(x)?),
        (Value::PowerSeries(f), Value::Padic(x)) => Value::Padic(f.at(x)?),
        (Value::PowerSeries(f), inner) => Value::PowerSeries(f.composed(inner.beside_series(f)?)?),
        (_, Value::Exact(x)) => Value::Padic(f.polynomial_over(&field)?.at(x)?),
        (_, Value::Padic(x)) => Value::Padic(f.polynomial_over(&field)?.at(x)?),
        (_, Value::PowerSeries(inner)) => Value::PowerSeries(horner(&f.polynomial_over(&field)?, inner)?),
        (_, Value::Matrix(_) | Value::PadicMatrix(_)) => {
            Value::PadicMatrix(horner(&f.polynomial_over(&field)?, &argument.matrix_over(&field)?)?)
        }
        (_, Value::Polynomial(_) | Value::PadicPolynomial(_)) => {
            Value::PadicPolynomial(f.polynomial_over(&field)?.compose(argument.polynomial_over(&field)?)?)
        }
        _ => fail!(InvalidInput, "a polynomial has no value at {}", argument.words()),
    })
}

fn horner<C: Composite>(f: &PadicPolynomial, x: &C) -> Result<C> {
    let x = x.joined(&f.field)?;
    let f = f.in_field(x.parts().0)?;
    let zero = x.constant(Coefficient::ZERO)?;
    f.terms.iter().rev().try_fold(zero, |sum, term| sum.times(&x)?.plus(&x.constant(term.clone())?))
}

/// The field that holds all of these, unless they are all exact.
fn common_field<'a>(numbers: impl Iterator<Item = &'a Value>) -> Result<Option<Qp>> {
    let mut fields = numbers.filter_map(Value::lossless_field);
    let join = |all: Qp, own: Qp| all.joined(&own).map(|field| field.widened(all.digits.max(own.digits)));
    fields.next().map(|first| fields.try_fold(first, join)).transpose()
}

fn terms_in(field: &Qp, numbers: &[Value]) -> Result<Vec<Coefficient>> {
    let term = |number: &Value| {
        field.term(number.as_scalar().map_or_else(|| number.padic().map(number::Value::Ball), Ok)?)
    };
    numbers.iter().map(term).collect()
}

fn fractions(numbers: &[Value]) -> Result<Vec<num_rational::BigRational>> {
    numbers.iter().map(|number| number.exact().cloned()).collect()
}

/// The matrix of these entries, which is exact if they all are.
pub fn matrix(rows: &[Vec<Value>]) -> Result<Value> {
    match common_field(rows.iter().flatten())? {
        None => crate::exact::Matrix::new(rows.iter().map(|row| fractions(row)).collect::<Result<_>>()?)
            .map(Value::Matrix),
        Some(field) => {
            PadicMatrix::of(&field, rows.iter().map(|row| terms_in(&field, row)).collect::<Result<_>>()?)
                .map(Value::PadicMatrix)
        }
    }
}

/// The polynomial with these coefficients, lowest degree first, which is exact if they all are.
pub fn polynomial(coefficients: &[Value]) -> Result<Value> {
    crate::limits::degree(coefficients.len().saturating_sub(1))?;
    match common_field(coefficients.iter())? {
        None => crate::exact::Polynomial::from_coefficients(&fractions(coefficients)?).map(Value::Polynomial),
        Some(field) => {
            Ok(Value::PadicPolynomial(PadicPolynomial::of(&field, terms_in(&field, coefficients)?)))
        }
    }
}

/// The coefficients, or the entries row by row, of what has p-adic parts. An exact 0 stays exact.
pub fn parts(value: &Value) -> Vec<Value> {
    let parts = match value {
        Value::PadicPolynomial(f) => f.parts().1,
        Value::PadicMatrix(a) => a.parts().1,
        Value::PowerSeries(f) => f.parts().1,
        _ => &[],
    };
    parts.iter().map(|part| part.ball().cloned().map_or(Value::whole(0), Value::Padic)).collect()
}
