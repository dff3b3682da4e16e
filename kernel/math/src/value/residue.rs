//! GP's `Mod`: a class modulo an integer, or modulo a polynomial.

use super::{Form, Value, arithmetic, compare, integer, print, symbolic};
use crate::failure::{Failure, Result, brief, division_by_zero, fail};
use num_traits::{One, Signed};
use padic_core::__formula::{Operator, long};
use padic_core::{BigInt, Error};
use std::sync::Arc;

#[derive(Clone)]
pub(crate) struct Residue {
    /// The least that is not negative, or the polynomial of least degree.
    pub(crate) lift: Value,
    /// A positive integer, or a polynomial that is not constant.
    pub(crate) modulus: Value,
}

impl From<Residue> for Value {
    fn from(residue: Residue) -> Self {
        Self::Residue(Arc::new(residue))
    }
}

impl Residue {
    fn with(&self, value: &Value) -> Result<Self> {
        let lift = arithmetic::binary(value, crate::tree::Binary::Remainder, &self.modulus)?
            .simplest()?
            .into_owned();
        Ok(Self { lift, modulus: self.modulus.clone() })
    }

    pub(crate) fn inverse(&self) -> Result<Self> {
        let inverse = match self.lift.as_integer().zip(self.modulus.as_integer()) {
            Some((lift, modulus)) => long::inverse(&lift, &modulus).map(Value::integer),
            None => {
                let [cofactor, _, common] = symbolic::extended_gcd(&self.lift, &self.modulus)?;
                let common = common.simplest()?;
                common.as_symbolic().is_none().then(|| arithmetic::divide(&cofactor, &common)).transpose()?
            }
        };
        let text = || print::text(&self.clone().into()).map(|text| brief(&text));
        match inverse {
            Some(inverse) => self.with(&inverse),
            None => Err(Error::NotInvertible(format!(
                "{} has no inverse, as it shares a factor with its modulus",
                text()?
            ))
            .into()),
        }
    }

    fn combined(&self, operator: Operator, other: &Self) -> Result<Self> {
        match (&self.lift, operator, &other.lift, &self.modulus) {
            (_, Operator::Divide, ..) => self.combined(Operator::Multiply, &other.inverse()?),
            (Value::Small(a), Operator::Multiply, Value::Small(b), Value::Small(modulus)) => {
                let product = i128::from(*a) * i128::from(*b) % i128::from(*modulus);
                Ok(Self {
                    lift: Value::Small(product.try_into().expect("it is below the modulus")),
                    modulus: self.modulus.clone(),
                })
            }
            (a, _, b, _) => self.with(&arithmetic::binary(a, crate::tree::Binary::Arithmetic(operator), b)?),
        }
    }
}

fn no_class(value: &Value, modulus: &Value) -> Failure {
    crate::failure::invalid(format!("{} has no class modulo {}", value.words(), modulus.words()))
}

/// The class of a number modulo an integer, or of a number or a rational function modulo a polynomial.
pub(super) fn reduced(value: &Value, modulus: &Value) -> Result<Residue> {
    if compare::is_zero(modulus)? {
        return Err(division_by_zero());
    }
    let size = modulus.as_integer().map(|size| size.abs());
    let zero =
        Residue { lift: Value::Small(0), modulus: size.clone().map_or(modulus.clone(), Value::integer) };
    let quotient =
        |above: Value, below: Value| zero.with(&above)?.combined(Operator::Divide, &zero.with(&below)?);
    match (value, size) {
        (Value::Exact(exact), Some(_)) if !exact.is_integer() => {
            quotient(Value::integer(exact.numer().clone()), Value::integer(exact.denom().clone()))
        }
        (Value::Small(_) | Value::Exact(_), Some(_)) => zero.with(value),
        (Value::Padic(x), Some(size)) => {
            let (exponent, rest) = integer::split_power(&size, &x.prime())?;
            if !rest.is_one() {
                fail!(InvalidInput, "a {0}-adic number has a class only modulo a power of {0}", x.prime());
            }
            if exponent > x.precision() {
                fail!(
                    NotEnoughPrecision,
                    "the number is known modulo {0}^{1}, and not modulo {0}^{exponent}",
                    x.prime(),
                    x.precision()
                );
            }
            reduced(&Value::exact(x.lift()?), modulus)
        }
        (_, Some(_)) => Err(no_class(value, modulus)),
        _ if !modulus.as_symbolic().is_some_and(|own| own.is_polynomial()) => Err(no_class(value, modulus)),
        (Value::Symbolic(own), _) if let Form::Quotient(above, below) = &own.form => {
            quotient(own.with(Form::Exact(above.clone())), own.with(Form::Exact(below.clone())))
        }
        _ => zero.with(value),
    }
}

/// `Mod(value, modulus)`, which goes into lists, and into the coefficients of a polynomial.
pub(crate) fn new(value: &Value, modulus: &Value) -> Result<Value> {
    let (value, modulus) = (&*value.simplest()?, &*modulus.simplest()?);
    let variable = modulus.as_symbolic().map(|own| &own.variable);
    match value {
        Value::List(list) => list.map(|entry| new(entry, modulus)),
        Value::Symbolic(own) if variable != Some(&own.variable) => own.map(|term| new(term, modulus)),
        Value::Residue(own) if own.modulus.as_symbolic().map(|own| &own.variable) == variable => {
            new(&own.lift, &arithmetic::gcd(&own.modulus, modulus)?)
        }
        Value::Residue(own) if variable.is_none() => {
            Ok(Residue { lift: new(&own.lift, modulus)?, modulus: own.modulus.clone() }.into())
        }
        _ => reduced(value, modulus).map(Value::from),
    }
}

/// `None` unless the result is a class: beside a polynomial in another variable, a class is a coefficient.
pub(super) fn combine(left: &Value, operator: Operator, right: &Value) -> Option<Result<Value>> {
    let class = |value: &Value| if let Value::Residue(own) = value { Some(own.clone()) } else { None };
    let (a, b) = (class(left), class(right));
    let own = [&a, &b].into_iter().flatten().max_by_key(|own| own.modulus.as_symbolic().is_some())?;
    let variable = own.modulus.as_symbolic().map(|own| &own.variable);
    if [left, right]
        .iter()
        .filter_map(|value| value.as_symbolic())
        .any(|other| Some(&other.variable) != variable && other.constant().is_none())
    {
        return None;
    }
    let result = || {
        let is_alike = |other: &&Arc<Residue>| other.modulus.as_symbolic().is_some() == variable.is_some();
        let modulus = match (a.as_ref().filter(is_alike), b.as_ref().filter(is_alike)) {
            (Some(a), Some(b)) if !compare::is_equal(&a.modulus, &b.modulus)? => {
                arithmetic::gcd(&a.modulus, &b.modulus)?
            }
            _ => own.modulus.clone(),
        };
        let reduce = |value: &Value, class: &Option<Arc<Residue>>| match class.as_ref().filter(is_alike) {
            Some(class) => reduced(&class.lift, &modulus),
            None => reduced(&*value.simplest()?, &modulus),
        };
        Ok(reduce(left, &a)?.combined(operator, &reduce(right, &b)?)?.into())
    };
    Some(result())
}

pub(super) fn power(base: &Residue, exponent: &Value) -> Result<Value> {
    let exponent: BigInt = exponent.get()?;
    let base = if exponent.is_negative() { base.inverse()? } else { base.clone() };
    match base.lift.as_integer().zip(base.modulus.as_integer()) {
        Some((lift, modulus)) => Ok(Residue {
            lift: Value::integer(padic_core::__power_modulo(&lift, &exponent.abs(), &modulus)),
            modulus: base.modulus.clone(),
        }
        .into()),
        None => arithmetic::integer_power(
            &base.clone().into(),
            &exponent.abs(),
            base.with(&Value::Small(1))?.into(),
        ),
    }
}
