//! Operators on values of any two sorts. An exact number takes the sort of what stands beside it.

use super::{Value, inexact};
use crate::error::{Result, brief, fail};
use crate::exact::{Matrix, Polynomial};
use crate::integer::{gcd, quotient, ratio};
use crate::limbs::Multiplier;
use crate::limits;
use crate::notation::fraction_text;
use crate::notation::tokens::Relation;
use crate::number::{AdicInt, Operator, Padic, exact_root};
use crate::size::ToSize;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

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

fn bits(value: &BigRational) -> u64 {
    value.numer().bits().max(value.denom().bits())
}

/// Exact numbers are cheap to type and dear to compute.
pub(super) fn exact_size(bits: f64) -> Result<()> {
    if bits > limits::EXACT_BITS as f64 {
        fail!(TooLarge, "this exact number would take {bits:.0} bits, past the limit of 2^24");
    }
    Ok(())
}

/// num-rational's own operators take quadratic time, and cannot be interrupted.
pub fn exactly(left: &BigRational, operator: Operator, right: &BigRational) -> Result<BigRational> {
    let multiplier = Multiplier::default();
    let mul = |a: &BigInt, b: &BigInt| multiplier.mul(a, b);
    let ((a, b), (c, d)) = ((left.numer(), left.denom()), (right.numer(), right.denom()));
    if operator == Operator::Divide && c.is_zero() {
        fail!(DivisionByZero, "division by zero");
    }
    limits::size((bits(left) + bits(right)) as f64, "this exact number")?;
    Ok(match operator {
        Operator::Multiply => ratio(&mul(a, c), &mul(b, d)),
        Operator::Divide => ratio(&mul(a, d), &mul(b, c)),
        Operator::Add | Operator::Subtract => {
            // Only a factor that the denominators share can cancel.
            let shared = gcd(b, d);
            let (b_alone, d_alone) = (quotient(b, &shared), quotient(d, &shared));
            let (first, second) = (mul(a, &d_alone), mul(c, &b_alone));
            let total = if operator == Operator::Add { first + second } else { first - second };
            let (numerator, left_over) = ratio(&total, &shared).into_raw();
            match numerator.is_zero() {
                true => BigRational::zero(),
                false => BigRational::new_raw(numerator, mul(&mul(&b_alone, &d_alone), &left_over)),
            }
        }
    })
}

fn as_adic(value: &Value, beside: &AdicInt) -> Result<AdicInt> {
    match value {
        Value::Exact(exact) => beside.ring().ratio(exact.numer().clone(), exact.denom().clone()),
        _ => value.adic().cloned(),
    }
}

fn as_matrix(value: &Value, beside: &Matrix) -> Result<Matrix> {
    match value {
        Value::Exact(_) => Ok(value.as_polynomial()?.at_matrix(beside)),
        _ => value.matrix().cloned(),
    }
}

/// A sum, a difference, a product or a quotient.
pub fn combine(left: &Value, operator: Operator, right: &Value) -> Result<Value> {
    use Value::{Adic, Exact, Matrix, Padic, Polynomial};
    match (left, right) {
        (Exact(a), Exact(b)) => exactly(a, operator, b).map(Exact),
        (Padic(a), Padic(b)) => checked!(a, operator, b).map(Padic),
        (Padic(a), Exact(b)) => checked!(a, operator, b).map(Padic),
        (Exact(a), Padic(b)) => match operator {
            Operator::Subtract => (-b).checked_add(a),
            Operator::Divide => b.inv()?.checked_mul(a),
            _ => checked!(b, operator, a),
        }
        .map(Padic),
        (Adic(beside), Adic(_) | Exact(_)) | (Exact(_), Adic(beside)) => {
            checked!(as_adic(left, beside)?, operator, &as_adic(right, beside)?).map(Adic)
        }
        (Polynomial(_) | Exact(_), Polynomial(_) | Exact(_)) => {
            checked!(left.as_polynomial()?, operator, &right.as_polynomial()?).map(Polynomial)
        }
        (Matrix(beside), Matrix(_) | Exact(_)) | (Exact(_), Matrix(beside)) => {
            checked!(as_matrix(left, beside)?, operator, &as_matrix(right, beside)?).map(Matrix)
        }
        _ if let Some(result) = inexact::combine(left, operator, right) => result,
        _ => fail!(InvalidInput, "there is no arithmetic between {} and {}", left.words(), right.words()),
    }
}

pub(super) fn negative(value: &Value) -> Result<Value> {
    combine(&Value::whole(0), Operator::Subtract, value)
}

fn integer_power(base: &Value, exponent: i64) -> Result<Value> {
    let size = exponent.unsigned_abs();
    Ok(match base {
        Value::PadicMatrix(a) => Value::PadicMatrix(a.checked_pow(exponent)?),
        Value::PowerSeries(f) => Value::PowerSeries(f.checked_pow(exponent)?),
        Value::Polynomial(_) | Value::PadicPolynomial(_) if exponent < 0 => {
            fail!(InvalidInput, "a polynomial has no power {exponent}")
        }
        _ if exponent < 0 => {
            return integer_power(
                &combine(&Value::whole(1), Operator::Divide, base)?,
                exponent.saturating_neg(),
            );
        }
        Value::Exact(x) => {
            exact_size((bits(x) - 1) as f64 * size as f64)?;
            let multiplier = Multiplier::default();
            Value::Exact(BigRational::new_raw(
                multiplier.pow(x.numer(), size),
                multiplier.pow(x.denom(), size),
            ))
        }
        Value::Polynomial(f) => match f.degree() {
            Some(1..) => Value::Polynomial(f.checked_pow(
                limits::degree_of_power(f.numerators.len() - 1, size).map(|_| size.to_size())?,
            )?),
            _ => Value::Polynomial(integer_power(&Value::Exact(f.leading()), exponent)?.as_polynomial()?),
        },
        Value::PadicPolynomial(f) => Value::PadicPolynomial(f.raised(size)?),
        Value::Adic(x) => Value::Adic(x.pow(exponent)),
        Value::Matrix(a) => Value::Matrix(a.checked_pow(exponent)?),
        _ => fail!(InvalidInput, "{} has no powers", base.words()),
    })
}

pub(super) fn root(value: &Value, n: u64) -> Result<Value> {
    if let Value::Exact(exact) = value
        && let Some(root) = exact_root(exact, n)?
    {
        return Ok(Value::Exact(root));
    }
    match value {
        Value::Adic(x) => x.root_of_degree(n).map(Value::Adic),
        Value::PowerSeries(f) => f.root_of_degree(n).map(Value::PowerSeries),
        _ => value.padic()?.root_of_degree(n).map(Value::Padic),
    }
}

/// The base of a p-adic exponent. An exact one gets all the digits that the exponent can use.
fn as_base(base: &Value, exponent: &Padic) -> Result<Padic> {
    match base {
        Value::Exact(exact) => Ok(exponent
            .field_with(exponent.precision().clamp(0, exponent.parent.max_digits() as i64).to_size() + 2)
            .rational(exact)),
        _ => base.padic().cloned(),
    }
}

/// A power, whose exponent may be a fraction or p-adic.
pub fn power(base: &Value, exponent: &Value) -> Result<Value> {
    match exponent {
        Value::Padic(exponent) => as_base(base, exponent)?.power(exponent).map(Value::Padic),
        Value::Exact(exact) if let Value::Padic(x) = base => x.power(exact).map(Value::Padic),
        Value::Exact(fraction) if !fraction.is_integer() => {
            let [above, below] = [fraction.numer(), fraction.denom()].map(|term| Value::whole(term.clone()));
            power(&root(base, below.small()?)?, &above)
        }
        _ => integer_power(base, exponent.small()?),
    }
}

/// A polynomial or a series at a number, a polynomial, a series or a matrix.
pub fn substitute(f: &Value, argument: &Value) -> Result<Value> {
    if f.lossless_field().is_some() || argument.lossless_field().is_some() && argument.padic().is_err() {
        return inexact::substitute(f, argument);
    }
    let f = &f.as_polynomial()?;
    Ok(match argument {
        Value::Exact(x) => {
            exact_size((bits(x) - 1) as f64 * f.degree().unwrap_or(0) as f64)?;
            Value::Exact(f.at_rational(x))
        }
        Value::Padic(x) => Value::Padic(f.at(x)?),
        Value::Polynomial(inner) => Value::Polynomial(f.compose(inner)?),
        Value::Matrix(a) => Value::Matrix(f.at_matrix(a)),
        _ => f.coefficients().into_iter().rev().try_fold(
            Value::Adic(argument.adic()?.ring().int(0)),
            |sum, term| {
                combine(&combine(&sum, Operator::Multiply, argument)?, Operator::Add, &Value::Exact(term))
            },
        )?,
    })
}

/// The Euclidean quotient and remainder, of exact numbers or of polynomials.
pub fn divide(left: &Value, right: &Value) -> Result<[Value; 2]> {
    match (left, right) {
        (Value::Exact(a), Value::Exact(b)) => {
            if !a.is_integer() || !b.is_integer() {
                fail!(
                    InvalidInput,
                    "{} and {} must be integers to leave a remainder",
                    brief(&fraction_text(a)),
                    brief(&fraction_text(b))
                );
            }
            if b.is_zero() {
                fail!(DivisionByZero, "division by zero");
            }
            let (a, b) = (a.numer(), b.numer());
            let rest = crate::integer::remainder(a, &b.abs());
            Ok([Value::Exact(ratio(&(a - &rest), b)), Value::whole(rest)])
        }
        _ if let Some(field) = inexact::field_of(left, right).filter(|_| left.padic().is_err()) => {
            let (quotient, rest) = left.polynomial_over(&field)?.div_rem(right.polynomial_over(&field)?)?;
            Ok([quotient, rest].map(Value::PadicPolynomial))
        }
        _ => Ok(<[Polynomial; 2]>::from(left.as_polynomial()?.div_rem(&right.as_polynomial()?)?)
            .map(Value::Polynomial)),
    }
}

/// Inexact values are equal if their known digits agree. Only exact numbers have an order.
pub fn compare(left: &Value, relation: Relation, right: &Value) -> Result<bool> {
    if let Relation::Equal | Relation::Unequal = relation {
        let equal = match combine(left, Operator::Subtract, right)? {
            Value::Padic(difference) => difference.is_zero(),
            Value::Adic(difference) => difference.is_zero(),
            Value::Matrix(difference) => difference.is_zero(),
            Value::PadicPolynomial(difference) => difference.is_zero(),
            Value::PadicMatrix(difference) => difference.is_zero(),
            Value::PowerSeries(difference) => difference.is_zero(),
            difference => difference.as_polynomial()?.is_zero(),
        };
        return Ok(equal == (relation == Relation::Equal));
    }
    let (Value::Exact(a), Value::Exact(b)) = (left, right) else {
        fail!(InvalidInput, "only exact numbers have an order: compare valuations or norms");
    };
    let difference = exactly(a, Operator::Subtract, b)?;
    Ok(match relation {
        Relation::Less => difference.is_negative(),
        Relation::AtMost => !difference.is_positive(),
        Relation::Greater => difference.is_positive(),
        _ => !difference.is_negative(),
    })
}

/// first·(first + 1)···last, by halves.
pub(super) fn rising_product(first: u64, last: u64) -> Result<BigInt> {
    fn halves(multiplier: &Multiplier, first: u64, last: u64) -> BigInt {
        if last < first + 16 {
            return (first..=last).fold(BigInt::one(), |product, factor| product * factor);
        }
        crate::watch::checkpoint();
        let middle = first.midpoint(last);
        multiplier.mul(&halves(multiplier, first, middle), &halves(multiplier, middle + 1, last))
    }
    exact_size((last + 1).saturating_sub(first) as f64 * ((last as f64).log2() - 1.5).max(0.0))?;
    Ok(halves(&Multiplier::default(), first, last))
}
