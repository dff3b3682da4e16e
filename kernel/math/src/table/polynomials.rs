//! GP's functions of the coefficients of polynomials and series.

use super::formula_function;
use crate::failure::{Result, fail};
use crate::value::arithmetic::{self, divide, multiply, subtract};
use crate::value::series::{self, Series};
use crate::value::symbolic::{self, terms_of};
use crate::value::{Form, FromValue, Name, ToValue, Value, compare, misfit};
use padic_core::Polynomial;

calls! {
    "Pol(list, {x})" "The polynomial with these coefficients, highest first; or the known terms of a series."
        "Pol([1, 0, -2])" |_, list: Value, x: Option<Indeterminate>| polynomial(&list, x, true)?;
    "Polrev(list, {x})" "The polynomial with these coefficients, lowest first." "Polrev([-2, 0, 1])"
        |_, list: Value, x: Option<Indeterminate>| polynomial(&list, x, false)?;
    "Ser(a, {x}, {terms})" "The series with these coefficients, lowest first; or that of a rational function."
        "Ser(1/(1 - x - x^2), x, 8)"
        |_, a: Value, x: Option<Indeterminate>, terms: Option<i64>| to_series(&a, x, terms)?;
    "variable(f)" "The indeterminate of a polynomial or a series." "variable(t^2 + 1)"
        |_, f: Value| indeterminate_of(&f)?;
    "poldegree(f, {x})" "The degree; -oo for 0." "poldegree((t + 1)^5)"
        |_, f: Value, x: Option<Indeterminate>| degree(&f, x)?;
    "polcoef polcoeff(f, n, {x})" "The coefficient of x^n in a polynomial or a series."
        "polcoef((t + 1)^5, 2)" |_, f: Value, n: i64, x: Option<Indeterminate>| coefficient(&f, n, x)?;
    "pollead(f)" "The leading coefficient of a polynomial, or the first of a series." "pollead(3*x^2 + 1)"
        |_, f: Value| leading(&f)?;
    "polrecip(f)" "The polynomial with its coefficients in the other order." "polrecip(x^2 + 2*x + 3)"
        |_, f: Value| Value::polynomial(&variable_of(&f)?, &Vec::from_iter(terms_of(&f)?.into_iter().rev()))?;
    "content(f)" "The gcd of the coefficients or of the entries." "content(6*x^2 + 4)"
        |_, f: Value| content(&f)?;
    "subst(f, x, a)" "f with a in the place of the indeterminate x." "subst(x^2 - 2, x, 3 + O(7^3))"
        |_, f: Value, x: Indeterminate, a: Value| subst(&f, &x.0, &a)?;
    "deriv derivative(f, {x})" "The derivative; f' is the same." "deriv(1/(1 - x))"
        |_, f: Value, x: Option<Indeterminate>| derivative(&f, x)?;
    "intformal(f)" "The integral of a polynomial or a series that is 0 at 0." "intformal(1/(1 + x) + O(x^5))"
        |_, f: Value| integral(&f)?;
    "serreverse reversion(f)" "The series g with f(g(x)) = x." "serreverse(x - x^2 + O(x^7))"
        |_, f: Value| reversion(f)?;
    "serprec(f, {x})" "The n of O(x^n); oo for what is exact." "serprec(x + O(x^5), x)"
        |_, f: Value| as_series(&f).map_or(Value::Infinity(true), |series| Value::Small(series.precision()));
    "serlaplace(f)" "The series with each coefficient times n!." "serlaplace(exp(2*x + O(x^6)))"
        |_, f: Value| laplace(&f)?;
}

/// An argument that must be an indeterminate, as the x of `subst`.
pub(super) struct Indeterminate(pub(super) Name);

impl FromValue for Indeterminate {
    fn from_value(value: &Value) -> Result<Self> {
        match value.as_symbolic() {
            Some(own) if matches!(&own.form, Form::Exact(f) if *f == Polynomial::x()) => {
                Ok(Self(own.variable.clone()))
            }
            _ => Err(misfit(value, "an indeterminate")),
        }
    }
}

fn variable_of(value: &Value) -> Result<Name> {
    symbolic::shared_variable([&*value.plain()?])
}

fn as_series(value: &Value) -> Option<Series> {
    matches!(value.as_symbolic()?.form, Form::Series(_) | Form::PadicSeries(_))
        .then(|| Series::by_default(value).ok())?
}

/// Whether it is a constant as far as this indeterminate goes.
fn is_in_another(f: &Value, x: &Option<Indeterminate>) -> bool {
    x.as_ref().zip(f.as_symbolic()).is_some_and(|(x, own)| x.0 != own.variable)
}

fn polynomial(list: &Value, x: Option<Indeterminate>, is_falling: bool) -> Result<Value> {
    let variable = x.map_or_else(|| variable_of(list), |x| Ok(x.0))?;
    let terms = match (list.as_list(), as_series(list)) {
        (Some(list), _) if is_falling => list.items().iter().rev().cloned().collect(),
        (Some(list), _) => list.items().to_vec(),
        (_, Some(series)) if series.order < 0 => fail!(InvalidInput, "a series with a pole is no polynomial"),
        (_, Some(series)) => crate::limits::terms(series.precision().into())
            .map(|_| (0..series.precision()).map(|power| series.at(power)).collect())?,
        _ => terms_of(list)?,
    };
    Value::polynomial(&variable, &terms)
}

fn to_series(value: &Value, x: Option<Indeterminate>, terms: Option<i64>) -> Result<Value> {
    let variable = x.map_or_else(|| variable_of(value), |x| Ok(x.0))?;
    match (value.as_list(), terms) {
        (Some(list), _) => {
            let mut known = list.items().to_vec();
            known.resize(
                terms.map_or(Ok(known.len()), |terms| crate::limits::terms(terms.into()))?,
                Value::Small(0),
            );
            Series::new(0, known)
        }
        (None, Some(terms)) => Series::of(value, |_| terms),
        (None, None) => Series::by_default(value),
    }?
    .named(&variable)
}

fn degree(f: &Value, x: Option<Indeterminate>) -> Result<Value> {
    match f.plain()?.as_symbolic().map(|own| &own.form) {
        Some(Form::Padic(_)) => formula_function("degree", std::slice::from_ref(f)),
        _ if compare::is_zero(f)? => Ok(Value::Infinity(false)),
        _ if is_in_another(f, &x) => Ok(Value::Small(0)),
        Some(Form::Quotient(above, below)) => {
            subtract(&above.degree().to_value()?, &below.degree().to_value()?)
        }
        Some(Form::Exact(own)) => own.degree().to_value(),
        _ => Ok(Value::count(terms_of(f)?.len() - 1)),
    }
}

fn coefficient(f: &Value, n: i64, x: Option<Indeterminate>) -> Result<Value> {
    match f.plain()?.as_symbolic().map(|own| &own.form) {
        _ if is_in_another(f, &x) => Ok(if n == 0 { f.clone() } else { Value::Small(0) }),
        Some(Form::Series(_) | Form::PadicSeries(_) | Form::Quotient(..)) => match Series::of(f, |order| {
            n.saturating_sub(order).saturating_add(1)
        })? {
            series if n < series.precision() => Ok(series.at(n)),
            series => {
                fail!(NotEnoughPrecision, "the series is known only below the power {}", series.precision())
            }
        },
        _ => Ok(usize::try_from(n)
            .ok()
            .zip(Some(terms_of(f)?))
            .and_then(|(n, terms)| terms.get(n).cloned())
            .unwrap_or(Value::Small(0))),
    }
}

/// An exact number is a constant polynomial, whose value has the type of the argument.
fn subst(f: &Value, variable: &Name, argument: &Value) -> Result<Value> {
    match f.is_exact() && argument.to_core()?.is_some() {
        true => symbolic::substitute(&Value::polynomial(variable, std::slice::from_ref(f))?, argument),
        false => substituted(f, variable, argument),
    }
}

fn substituted(f: &Value, variable: &Name, argument: &Value) -> Result<Value> {
    match &*f.plain()? {
        Value::List(list) => list.map(|entry| substituted(entry, variable, argument)),
        // A polynomial from Rust or from f(t) = ... has always been one in x.
        Value::Symbolic(own) if own.variable == *variable || matches!(f, Value::Function(_)) => {
            symbolic::substitute(f, argument)
        }
        Value::Padic(_) | Value::Text(_) | Value::Function(_) | Value::Object(_) => {
            Err(misfit(f, "a polynomial"))
        }
        other => Ok(other.clone()),
    }
}

fn integral(f: &Value) -> Result<Value> {
    if let Some(series) = as_series(f) {
        return series.integral()?.named(&variable_of(f)?);
    }
    let terms = (1..).zip(terms_of(f)?).map(|(power, term)| divide(&term, &Value::Small(power)));
    Value::polynomial(
        &variable_of(f)?,
        &[Ok(Value::Small(0))].into_iter().chain(terms).collect::<Result<Vec<_>>>()?,
    )
}

fn laplace(f: &Value) -> Result<Value> {
    let scaled = |first: i64, terms: &[Value]| {
        (first..)
            .zip(terms)
            .map(|(n, term)| multiply(term, &arithmetic::factorial(&Value::Small(n))?))
            .collect::<Result<Vec<_>>>()
    };
    match as_series(f) {
        Some(series) => {
            Series::new(series.order, scaled(series.order, &series.terms)?)?.named(&variable_of(f)?)
        }
        None => Value::polynomial(&variable_of(f)?, &scaled(0, &terms_of(f)?)?),
    }
}

fn indeterminate_of(f: &Value) -> Result<Value> {
    Ok(f.plain()?.as_symbolic().map_or(Value::Small(0), |own| Value::indeterminate(&own.variable)))
}

fn leading(f: &Value) -> Result<Value> {
    let term = match as_series(f) {
        Some(series) => series.terms.first().cloned(),
        None => terms_of(f)?.pop(),
    };
    Ok(term.unwrap_or(Value::Small(0)))
}

fn content(f: &Value) -> Result<Value> {
    let parts = f.as_list().map_or_else(|| terms_of(f), |list| Ok(list.items().to_vec()))?;
    parts.iter().try_fold(Value::Small(0), |all, part| arithmetic::gcd(&all, part))
}

fn derivative(f: &Value, x: Option<Indeterminate>) -> Result<Value> {
    if is_in_another(f, &x) { Ok(Value::Small(0)) } else { symbolic::derivative(f) }
}

fn reversion(f: Value) -> Result<Value> {
    match f.as_symbolic() {
        Some(own) if !matches!(own.form, Form::PadicSeries(_)) => series::reversion(&f),
        _ => formula_function("reversion", &[f]),
    }
}
