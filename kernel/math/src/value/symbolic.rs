//! Polynomials and rational functions in one named variable.
//!
//! Those over Q and over a p-adic field are the library's. Any other has a list of values as coefficients.

use super::series::{self, Series};
use super::{Core, Name, Value, arithmetic, compare};
use crate::failure::{Result, division_by_zero, fail, invalid};
use crate::limits;
use num_traits::{One, Signed, Zero};
use padic_core::__formula::{self as formula, INDETERMINATE, Operator};
use padic_core::{BigInt, PadicPolynomial, Polynomial, PowerSeries, RationalFunction};
use std::sync::Arc;

pub(crate) struct Symbolic {
    pub(crate) variable: Name,
    pub(crate) form: Form,
}

pub(crate) enum Form {
    Exact(Polynomial),
    Padic(PadicPolynomial),
    /// The coefficients, lowest degree first. The last is zero only if it is alone.
    General(Vec<Value>),
    /// Coprime, with coprime integer coefficients. The denominator is not constant.
    Quotient(Polynomial, Polynomial),
    Series(Series),
    PadicSeries(PowerSeries),
}

impl Value {
    pub(crate) fn symbolic(variable: &Name, form: Form) -> Self {
        Self::Symbolic(Arc::new(Symbolic { variable: variable.clone(), form }))
    }

    pub(crate) fn indeterminate(name: &str) -> Self {
        Self::symbolic(&name.into(), Form::Exact(Polynomial::x()))
    }

    /// The polynomial with these coefficients, lowest degree first.
    pub(crate) fn polynomial(variable: &Name, terms: &[Self]) -> Result<Self> {
        limits::terms(terms.len() as i128)?;
        let mut terms = terms.iter().map(coefficient).collect::<Result<Vec<_>>>()?;
        if terms.iter().all(|term| term.is_exact() || matches!(term, Self::Padic(_))) {
            let terms =
                terms.iter().filter_map(|term| term.to_core().transpose()).collect::<Result<Vec<_>>>()?;
            return Self::from_core(formula::polynomial(&terms)?, Some(variable));
        }
        while terms.len() > 1 && compare::is_zero(&terms[terms.len() - 1])? {
            let top = terms.pop().unwrap_or_default();
            // A zero that is left alone keeps its ring.
            if let [only] = &mut terms[..] {
                *only = arithmetic::add(only, &top)?;
            }
        }
        Ok(Self::symbolic(variable, Form::General(terms)))
    }
}

/// The value as a coefficient of a polynomial or a series.
pub(super) fn coefficient(value: &Value) -> Result<Value> {
    match value.simplest()?.into_owned() {
        Value::Symbolic(_) => {
            fail!(InvalidInput, "a polynomial has one variable here, so a coefficient cannot have another")
        }
        own @ (Value::Small(_) | Value::Exact(_) | Value::Padic(_) | Value::Residue(_) | Value::Float(_)) => {
            Ok(own)
        }
        other => fail!(InvalidInput, "{} cannot be a coefficient of a polynomial", other.words()),
    }
}

impl Symbolic {
    /// The same polynomial in another variable.
    pub(crate) fn renamed(&self, variable: &Name) -> Result<Value> {
        match &self.form {
            Form::Exact(f) => Ok(Value::symbolic(variable, Form::Exact(f.clone()))),
            Form::Padic(f) => Ok(Value::symbolic(variable, Form::Padic(f.clone()))),
            _ => Value::polynomial(variable, &self.coefficients()?),
        }
    }

    /// Another form in the same variable.
    pub(crate) fn with(&self, form: Form) -> Value {
        Value::symbolic(&self.variable, form)
    }

    pub(crate) fn is_polynomial(&self) -> bool {
        matches!(self.form, Form::Exact(_) | Form::Padic(_) | Form::General(_))
    }

    /// Its value, if it is a polynomial that does not depend on its variable.
    pub(crate) fn constant(&self) -> Option<Value> {
        match &self.form {
            Form::Exact(f) if f.degree().unwrap_or(0) == 0 => Some(Value::exact(f.leading())),
            Form::General(terms) if terms.len() == 1 => Some(terms[0].clone()),
            _ => None,
        }
    }

    /// The n of xⁿ.
    pub(crate) fn monomial_degree(&self) -> Option<i64> {
        let degree = |f: &Polynomial| {
            let (degree, terms) = (f.degree()?, f.coefficients());
            terms[..degree].iter().all(Zero::is_zero).then(|| degree.try_into().ok())?
        };
        match &self.form {
            Form::Exact(f) => degree(f),
            Form::Quotient(above, below) => Some(degree(above)? - degree(below)?),
            _ => None,
        }
    }

    /// Those of a polynomial from degree 0 up, or those of a series from its first.
    pub(crate) fn coefficients(&self) -> Result<Vec<Value>> {
        let parts = |whole: Core| {
            formula::parts(&whole).into_iter().map(|part| Value::from_core(part, None)).collect()
        };
        match &self.form {
            Form::Exact(f) => Ok(f.coefficients().into_iter().map(Value::exact).collect()),
            Form::Padic(f) => parts(Core::PadicPolynomial(f.clone())),
            Form::PadicSeries(f) => parts(Core::PowerSeries(f.clone())),
            Form::General(terms) | Form::Series(Series { terms, .. }) => Ok(terms.clone()),
            Form::Quotient(..) => fail!(
                InvalidInput,
                "a rational function has no coefficients: add O(x^n) for its series, or take its numerator"
            ),
        }
    }

    /// The same with each coefficient changed.
    pub(crate) fn map(&self, mut map: impl FnMut(&Value) -> Result<Value>) -> Result<Value> {
        let mut terms = |terms: Vec<Value>| terms.iter().map(&mut map).collect::<Result<Vec<_>>>();
        match &self.form {
            Form::Series(own) => Series::new(own.order, terms(own.terms.clone())?)?.named(&self.variable),
            Form::PadicSeries(_) => Series::new(0, terms(self.coefficients()?)?)?.named(&self.variable),
            _ => Value::polynomial(&self.variable, &terms(self.coefficients()?)?),
        }
    }

    pub(crate) fn words(&self) -> &'static str {
        match self.form {
            Form::Quotient(..) => "a rational function",
            Form::Series(_) | Form::PadicSeries(_) => "a series",
            Form::Padic(_) => "a polynomial with p-adic coefficients",
            Form::General(_) => "a polynomial with a Mod or a decimal as a coefficient",
            Form::Exact(_) => "a polynomial",
        }
    }
}

/// The one variable of these values.
pub(crate) fn shared_variable<'a>(values: impl IntoIterator<Item = &'a Value>) -> Result<Name> {
    let (mut shared, mut idle) = (None::<&Name>, None);
    for own in values.into_iter().filter_map(Value::as_symbolic) {
        match shared {
            _ if own.constant().is_some() => idle = Some(&own.variable),
            Some(first) if *first != own.variable => {
                fail!(
                    InvalidInput,
                    "a polynomial has one variable here, and this would have both {first} and {}",
                    own.variable
                )
            }
            _ => shared = Some(&own.variable),
        }
    }
    Ok(shared.or(idle).cloned().unwrap_or_else(|| INDETERMINATE.into()))
}

/// The coefficients of a polynomial, or a number as the only one.
pub(crate) fn terms_of(value: &Value) -> Result<Vec<Value>> {
    match &*value.plain()? {
        Value::Symbolic(own) if own.is_polynomial() => own.coefficients(),
        Value::Small(0) => Ok(Vec::new()),
        other @ (Value::Symbolic(_)
        | Value::List(_)
        | Value::Text(_)
        | Value::Function(_)
        | Value::Object(_)) => Err(super::misfit(other, "a polynomial")),
        other => Ok(vec![coefficient(other)?]),
    }
}

/// The numerator and the denominator of what is exact.
fn as_fraction(value: &Value) -> Option<(Polynomial, Polynomial)> {
    let constant = |exact: padic_core::BigRational| Polynomial::from_coefficients(&[exact]).ok();
    let above = match value.as_symbolic().map(|own| &own.form) {
        Some(Form::Quotient(above, below)) => return Some((above.clone(), below.clone())),
        Some(Form::Exact(f)) => f.clone(),
        _ => constant(value.as_exact()?.into_owned())?,
    };
    Some((above, constant(BigInt::one().into())?))
}

/// In lowest terms. The denominator keeps its sign, as in gp, unless it has only one term.
pub(crate) fn fraction(variable: &Name, above: &Polynomial, below: &Polynomial) -> Result<Value> {
    if below.is_zero() {
        return Err(division_by_zero());
    }
    let reduced = RationalFunction::new(above, below)?;
    let (top, bottom) = (reduced.numerator(), reduced.denominator());
    let has_terms = bottom.coefficients().iter().filter(|term| !term.is_zero()).count() > 1;
    Ok(Value::symbolic(
        variable,
        match bottom.degree() {
            Some(0) => Form::Exact(top.checked_div(&bottom)?),
            _ if below.leading().is_negative() && has_terms => Form::Quotient(-top, -bottom),
            _ => Form::Quotient(top, bottom),
        },
    ))
}

fn is_in(value: &Value, test: fn(&Form) -> bool) -> bool {
    value.as_symbolic().is_some_and(|own| test(&own.form))
}

pub(super) fn combine(left: &Value, operator: Operator, right: &Value) -> Result<Value> {
    let variable = &shared_variable([left, right])?;
    let either = |test| is_in(left, test) || is_in(right, test);
    if either(|form| matches!(form, Form::Series(_))) {
        return series::combine(left, operator, right);
    }
    let is_quotient = either(|form| matches!(form, Form::Quotient(..)))
        || operator == Operator::Divide && right.as_symbolic().is_some();
    if let Some(((a, b), (c, d))) = is_quotient.then(|| as_fraction(left).zip(as_fraction(right))).flatten() {
        let (above, below) = match operator {
            Operator::Multiply => (a.checked_mul(&c)?, b.checked_mul(&d)?),
            Operator::Divide => (a.checked_mul(&d)?, b.checked_mul(&c)?),
            Operator::Add => (a.checked_mul(&d)? + c.checked_mul(&b)?, b.checked_mul(&d)?),
            Operator::Subtract => (a.checked_mul(&d)? - c.checked_mul(&b)?, b.checked_mul(&d)?),
        };
        return fraction(variable, &above, &below);
    }
    if either(|form| matches!(form, Form::Quotient(..))) {
        fail!(
            InvalidInput,
            "a rational function has exact coefficients here: make it a series with + O(x^n), or a function \
            with f(t) = ..."
        );
    }
    if let Some((a, b)) = left.to_core()?.zip(right.to_core()?) {
        return Value::from_core(formula::combine(&a, operator, &b)?, Some(variable));
    }
    let (a, b) = (terms_of(left)?, terms_of(right)?);
    let zero = Value::Small(0);
    let terms: Result<Vec<_>> = match operator {
        Operator::Add | Operator::Subtract => (0..a.len().max(b.len()))
            .map(|n| {
                arithmetic::binary(
                    a.get(n).unwrap_or(&zero),
                    crate::tree::Binary::Arithmetic(operator),
                    b.get(n).unwrap_or(&zero),
                )
            })
            .collect(),
        Operator::Multiply => product(&a, &b, limits::terms(a.len() as i128 + b.len() as i128 - 1)?),
        Operator::Divide => {
            return match divide(left, right)? {
                (quotient, rest) if compare::is_zero(&rest)? => Ok(quotient),
                _ => Err(invalid(
                    "this division leaves a remainder, and a rational function has exact coefficients here: \
                    \\ and % give the quotient and the remainder",
                )),
            };
        }
    };
    Value::polynomial(variable, &terms?)
}

/// The first coefficients of a product.
pub(super) fn product(a: &[Value], b: &[Value], length: usize) -> Result<Vec<Value>> {
    let term = |n: usize| {
        arithmetic::dot(((n + 1).saturating_sub(b.len())..a.len().min(n + 1)).map(|i| (&a[i], &b[n - i])))
    };
    (0..length).map(term).collect()
}

/// The Euclidean quotient and remainder.
pub(crate) fn divide(left: &Value, right: &Value) -> Result<(Value, Value)> {
    let variable = &shared_variable([left, right])?;
    if let Some((a, b)) = left
        .to_core()?
        .zip(right.to_core()?)
        .filter(|_| left.as_symbolic().is_some() || is_in(right, |form| matches!(form, Form::Padic(_))))
    {
        let [quotient, rest] = formula::divide(&a, &b)?;
        return Ok((Value::from_core(quotient, Some(variable))?, Value::from_core(rest, Some(variable))?));
    }
    let (mut rest, divisor) = (terms_of(left)?, terms_of(right)?);
    let Some((leading, lower)) = divisor.split_last() else { return Err(division_by_zero()) };
    let mut quotient = vec![Value::Small(0); rest.len().saturating_sub(lower.len())];
    for (step, digit) in quotient.iter_mut().enumerate().rev() {
        padic_core::watch::checkpoint();
        *digit = arithmetic::divide(&rest.pop().unwrap_or_default(), leading)?;
        for (term, factor) in rest[step..].iter_mut().zip(lower) {
            *term = arithmetic::subtract(term, &arithmetic::multiply(digit, factor)?)?;
        }
    }
    Ok((Value::polynomial(variable, &quotient)?, Value::polynomial(variable, &rest)?))
}

/// [u, v, d] with u·a + v·b = d, a gcd of two polynomials over a field.
pub(crate) fn extended_gcd(a: &Value, b: &Value) -> Result<[Value; 3]> {
    let (mut older, mut newer) =
        ([Value::Small(1), Value::Small(0), a.clone()], [Value::Small(0), Value::Small(1), b.clone()]);
    while !compare::is_zero(&newer[2])? {
        let (quotient, rest) = divide(&older[2], &newer[2])?;
        let next = |index: usize| {
            arithmetic::subtract(&older[index], &arithmetic::multiply(&quotient, &newer[index])?)
        };
        let next = [next(0)?, next(1)?, rest];
        older = std::mem::replace(&mut newer, next);
    }
    Ok(older)
}

/// It is monic.
pub(super) fn gcd(left: &Value, right: &Value) -> Result<Value> {
    let variable = &shared_variable([left, right])?;
    if let Some((a, b)) = left.to_core()?.zip(right.to_core()?) {
        let exact = |own: Core| Value::from_core(own, None)?.get::<Polynomial>();
        return Ok(Value::symbolic(variable, Form::Exact(exact(a)?.gcd(&exact(b)?))));
    }
    let [.., common] = extended_gcd(left, right)?;
    terms_of(&common)?.last().map_or(Ok(common.clone()), |leading| arithmetic::divide(&common, leading))
}

/// `None` if the library has this power.
pub(super) fn power(base: &Value, own: &Symbolic, exponent: &Value) -> Option<Result<Value>> {
    let whole = exponent.as_integer();
    Some(match (&own.form, whole) {
        (Form::PadicSeries(_), _) | (Form::Padic(_), _) => return None,
        (Form::Exact(_), Some(whole)) if !whole.is_negative() => return None,
        (Form::Exact(_), _) if let Some(constant) = own.constant() => arithmetic::power(&constant, exponent),
        (Form::Exact(_) | Form::Quotient(..), Some(whole)) => (|| {
            let (above, below) = as_fraction(base).expect("it is exact");
            let size = Value::integer(whole.abs()).get()?;
            let (above, below) = (above.checked_pow(size)?, below.checked_pow(size)?);
            if whole.is_negative() {
                fraction(&own.variable, &below, &above)
            } else {
                fraction(&own.variable, &above, &below)
            }
        })(),
        (_, Some(whole)) => arithmetic::integer_power(base, &whole, Value::Small(1)),
        (_, None) => series::power(base, exponent),
    })
}

/// A polynomial, a rational function or a series at any value.
pub(crate) fn substitute(f: &Value, argument: &Value) -> Result<Value> {
    let (f, argument) = (&*f.plain()?, &*argument.plain()?);
    let own = match f {
        Value::Symbolic(own) => own,
        Value::List(list) => return list.map(|entry| substitute(entry, argument)),
        _ => return Ok(f.clone()),
    };
    if let Some((f, at)) = f.to_core()?.zip(argument.to_core()?) {
        return Value::from_core(
            formula::substitute(&f, &at)?,
            argument.as_symbolic().map(|own| &own.variable),
        );
    }
    match &own.form {
        Form::Quotient(above, below) => {
            let at = |f: &Polynomial| substitute(&own.with(Form::Exact(f.clone())), argument);
            arithmetic::divide(&at(above)?, &at(below)?)
        }
        Form::Series(_) | Form::PadicSeries(_) => series::compose(f, argument),
        _ => horner(&own.coefficients()?, argument),
    }
}

pub(super) fn horner(terms: &[Value], argument: &Value) -> Result<Value> {
    let Some((top, lower)) = terms.split_last() else { return Ok(Value::Small(0)) };
    lower.iter().rev().try_fold(top.clone(), |sum, term| {
        padic_core::watch::checkpoint();
        arithmetic::add(&arithmetic::multiply(&sum, argument)?, term)
    })
}

pub(crate) fn derivative(value: &Value) -> Result<Value> {
    let value = &*value.plain()?;
    let scaled = |terms: &[Value], first: i64| {
        (first..)
            .zip(terms)
            .map(|(n, term)| arithmetic::dot([(&Value::Small(n), term)]))
            .collect::<Result<Vec<_>>>()
    };
    match value {
        Value::List(list) => list.map(derivative),
        Value::Symbolic(own) => match &own.form {
            Form::Quotient(a, b) => fraction(
                &own.variable,
                &(a.derivative().checked_mul(b)? - a.checked_mul(&b.derivative())?),
                &b.checked_mul(b)?,
            ),
            Form::General(terms) => Value::polynomial(&own.variable, &scaled(&terms[1..], 1)?),
            Form::Series(series) => {
                Series::new(series.order - 1, scaled(&series.terms, series.order)?)?.named(&own.variable)
            }
            _ => crate::table::formula_function("derivative", std::slice::from_ref(value)),
        },
        Value::Function(_) => {
            fail!(InvalidInput, "this function is no polynomial, so it has no f': take deriv(f(x))")
        }
        Value::Residue(_) | Value::Float(_) => Ok(Value::Small(0)),
        _ => crate::table::formula_function("derivative", std::slice::from_ref(value)),
    }
}
