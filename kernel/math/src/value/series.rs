//! GP's series: Laurent series to O(xⁿ), with any numbers as coefficients.

use super::arithmetic::{self, add, divide, dot, multiply, subtract};
use super::{Form, Name, Value, compare, symbolic};
use crate::failure::{Result, fail};
use crate::limits;
use crate::tree::Binary;
use padic_core::__formula::Operator;
use std::cell::Cell;

thread_local! {
    /// The significant terms that a polynomial gets where a series is needed: GP's `seriesprecision`.
    /// The interpreter that runs sets it.
    pub(crate) static DEFAULT_TERMS: Cell<usize> = const { Cell::new(GP_TERMS) };
}

pub(crate) const GP_TERMS: usize = 16;
/// Orders stay far enough within a word for their sums.
const LARGEST_ORDER: i64 = 1 << 40;

/// x^order·(t₀ + t₁x + ...), known as far as the terms go. t₀ is not zero.
#[derive(Clone)]
pub(crate) struct Series {
    pub(crate) order: i64,
    pub(crate) terms: Vec<Value>,
}

fn whole(count: usize) -> i64 {
    count.try_into().expect("a count of terms is small")
}

impl Series {
    pub(crate) fn new(order: i64, terms: Vec<Value>) -> Result<Self> {
        if !(-LARGEST_ORDER..=LARGEST_ORDER).contains(&order) {
            fail!(TooLarge, "the order {order} of this series is past the limit of ±2^40");
        }
        limits::terms(terms.len() as i128)?;
        let mut terms = terms.iter().map(symbolic::coefficient).collect::<Result<Vec<_>>>()?;
        // A p-adic zero may be any small number, so it stays.
        let is_nil =
            |term: &&Value| !matches!(term, Value::Padic(_)) && compare::is_zero(term).is_ok_and(|zero| zero);
        let zeros = terms.iter().take_while(is_nil).count();
        Ok(Self { order: order + whole(zeros), terms: terms.split_off(zeros) })
    }

    pub(crate) fn named(self, variable: &Name) -> Result<Value> {
        Ok(Value::symbolic(variable, Form::Series(self)))
    }

    /// The n of O(xⁿ).
    pub(crate) fn precision(&self) -> i64 {
        self.order + whole(self.terms.len())
    }

    /// The coefficient of a power below the precision.
    pub(crate) fn at(&self, power: i64) -> Value {
        usize::try_from(power - self.order).map_or(Value::Small(0), |index| self.terms[index].clone())
    }

    /// Any value as a series. What is exact gets as many significant terms as `length` makes of its order.
    pub(crate) fn of(value: &Value, length: impl Fn(i64) -> i64) -> Result<Self> {
        let padded = |terms: Vec<Value>, shift: i64, length: &dyn Fn(i64) -> i64| {
            let mut exact = Self::new(shift, terms)?;
            let wanted = length(exact.order);
            if exact.terms.is_empty() || wanted < 0 {
                return Self::new(exact.order + wanted, Vec::new());
            }
            exact.terms.resize(limits::terms(wanted.into())?, Value::Small(0));
            Ok(exact)
        };
        let value = &*value.plain()?;
        match value.as_symbolic().map(|own| (own, &own.form)) {
            Some((_, Form::Series(series))) => Ok(series.clone()),
            Some((own, Form::PadicSeries(_))) => Self::new(0, own.coefficients()?),
            Some((_, Form::Quotient(above, below))) => {
                let [above, below] =
                    [above, below].map(|f| Vec::from_iter(f.coefficients().into_iter().map(Value::exact)));
                let order = Self::new(0, above.clone())?.order - Self::new(0, below.clone())?.order;
                let wanted = length(order);
                match wanted {
                    ..=0 => Self::new(order + wanted, Vec::new()),
                    _ => padded(above, 0, &|_| wanted)?.over(&padded(below, 0, &|_| wanted)?),
                }
            }
            _ => padded(symbolic::terms_of(value)?, 0, &length),
        }
    }

    /// With the default number of terms, if it is exact.
    pub(crate) fn by_default(value: &Value) -> Result<Self> {
        Self::of(value, |_| whole(DEFAULT_TERMS.get()))
    }

    fn sum(&self, operator: Operator, other: &Self) -> Result<Self> {
        let (order, precision) = (self.order.min(other.order), self.precision().min(other.precision()));
        limits::terms((precision - order).into())?;
        let term =
            |power| arithmetic::binary(&self.at(power), Binary::Arithmetic(operator), &other.at(power));
        Self::new(order, (order..precision).map(term).collect::<Result<_>>()?)
    }

    fn times(&self, other: &Self) -> Result<Self> {
        Self::new(
            self.order + other.order,
            symbolic::product(&self.terms, &other.terms, self.terms.len().min(other.terms.len()))?,
        )
    }

    fn over(&self, other: &Self) -> Result<Self> {
        let Some((leading, rest)) = other.terms.split_first() else {
            fail!(NotEnoughPrecision, "the divisor is a series of which no term is known");
        };
        let mut terms: Vec<Value> = Vec::new();
        for term in self.terms.iter().take(other.terms.len()) {
            terms.push(divide(&subtract(term, &dot(rest.iter().zip(terms.iter().rev()))?)?, leading)?);
        }
        Self::new(self.order - other.order, terms)
    }

    /// The coefficients from the constant up, of a series with no pole.
    fn dense(&self, function: &str) -> Result<Vec<Value>> {
        if self.order < 0 {
            fail!(InvalidInput, "{function} of a series needs one with no pole");
        }
        limits::terms(self.precision().into())?;
        Ok((0..self.precision()).map(|power| self.at(power)).collect())
    }

    pub(crate) fn integral(&self) -> Result<Self> {
        let term = |(power, term): (i64, &Value)| match power {
            -1 if compare::is_zero(term)? => Ok(Value::Small(0)),
            -1 => fail!(InvalidInput, "the integral of 1/x is no series"),
            _ => divide(term, &Value::Small(power + 1)),
        };
        Self::new(self.order + 1, (self.order..).zip(&self.terms).map(term).collect::<Result<_>>()?)
    }
}

pub(super) fn error_term(variable: &Name, order: i64) -> Result<Value> {
    Series::new(order, Vec::new())?.named(variable)
}

fn as_series(value: &Value) -> Option<&Series> {
    if let Form::Series(series) = &value.as_symbolic()?.form { Some(series) } else { None }
}

/// At least one of the two is a series. The other gets the terms that cost it nothing.
pub(super) fn combine(left: &Value, operator: Operator, right: &Value) -> Result<Value> {
    let variable = &symbolic::shared_variable([left, right])?;
    let given = as_series(left).or(as_series(right)).expect("one is a series");
    let is_sum = matches!(operator, Operator::Add | Operator::Subtract);
    match (left.simplest()?.is_exact_zero(), operator, right.simplest()?.is_exact_zero()) {
        (_, Operator::Divide, true) => return Err(crate::failure::division_by_zero()),
        (true, ..) | (.., true) if !is_sum => return Ok(Value::Small(0)),
        _ => {}
    }
    let length =
        |order: i64| if is_sum { given.precision() - order } else { whole(given.terms.len().max(1)) };
    let (a, b) = (Series::of(left, length)?, Series::of(right, length)?);
    match operator {
        Operator::Multiply => a.times(&b),
        Operator::Divide => a.over(&b),
        _ => a.sum(operator, &b),
    }?
    .named(variable)
}

/// The series and its variable.
fn argument(value: &Value) -> Result<(Series, Name)> {
    Ok((Series::by_default(value)?, symbolic::shared_variable([&*value.plain()?])?))
}

fn call(name: &str, value: &Value) -> Result<Value> {
    crate::table::number_function(name, value)
}

/// Each term times its power, which is x·f′.
fn weighted(terms: &[Value]) -> Result<Vec<Value>> {
    (0..).zip(terms).map(|(power, term)| dot([(&Value::Small(power), term)])).collect()
}

/// From E′ = f′E.
pub(crate) fn exp(value: &Value) -> Result<Value> {
    let (series, variable) = argument(value)?;
    let terms = series.dense("exp")?;
    let (slopes, mut result) =
        (weighted(&terms)?, Vec::from_iter(terms.first().map(|first| call("exp", first)).transpose()?));
    for power in 1..terms.len() {
        result.push(divide(&dot(slopes[1..].iter().zip(result.iter().rev()))?, &Value::count(power))?);
    }
    Series::new(0, result)?.named(&variable)
}

pub(crate) fn log(value: &Value) -> Result<Value> {
    let (series, variable) = argument(value)?;
    let Some(first) = series.terms.first().filter(|_| series.order == 0) else {
        fail!(InvalidInput, "log of a series needs one that begins with a constant");
    };
    let slope = Series::new(-1, weighted(&series.terms)?)?.over(&series)?;
    add(&call("log", first)?, &slope.integral()?.named(&variable)?)
}

/// The logarithm of a number or of a series.
pub(super) fn log_of(value: &Value) -> Result<Value> {
    if value.as_symbolic().is_some() { log(value) } else { call("log", value) }
}

/// For any exponent e, from f·P′ = e·f′·P.
pub(crate) fn power(base: &Value, exponent: &Value) -> Result<Value> {
    if exponent.as_symbolic().is_some() {
        return exp(&multiply(exponent, &log(base)?)?);
    }
    let (series, variable) = argument(base)?;
    let order =
        if series.order == 0 { Value::Small(0) } else { multiply(&Value::Small(series.order), exponent)? };
    let (Value::Small(order), Some(first)) = (order, series.terms.first()) else {
        fail!(
            InvalidInput,
            "this power of a series would begin with a power of {variable} that is not whole, or not known"
        );
    };
    let is_one = matches!(first, Value::Small(1));
    let (slopes, mut result) = (
        weighted(&series.terms)?,
        vec![if is_one { first.clone() } else { arithmetic::power(first, exponent)? }],
    );
    for power in 1..series.terms.len() {
        let (earlier, power) = (|| result.iter().rev(), Value::count(power));
        let gain = dot([(&add(exponent, &Value::Small(1))?, &dot(slopes[1..].iter().zip(earlier()))?)])?;
        let loss = multiply(&power, &dot(series.terms[1..].iter().zip(earlier()))?)?;
        result.push(divide(&subtract(&gain, &loss)?, &multiply(&power, first)?)?);
    }
    Series::new(order, result)?.named(&variable)
}

/// The sine and the cosine, or their hyperbolic kin, of a series with no constant: S′ = f′C and C′ = ∓f′S.
pub(crate) fn sine_and_cosine(value: &Value, is_hyperbolic: bool) -> Result<[Value; 2]> {
    let (series, variable) = argument(value)?;
    if series.order < 1 {
        fail!(InvalidInput, "the sine and the cosine of a series need one with no constant term");
    }
    // The cosine is even, so it is known further than its argument.
    let mut slopes = weighted(&series.dense("sin")?)?;
    let known = slopes.len();
    slopes.resize(limits::terms((series.precision() + series.order).into())?, Value::Small(0));
    let (mut sine, mut cosine) = (vec![Value::Small(0)], vec![Value::Small(1)]);
    for power in 1..whole(slopes.len()) {
        let next = |other: &[Value], sign: i64| {
            divide(&dot(slopes[1..].iter().zip(other.iter().rev()))?, &Value::Small(sign * power))
        };
        let (next_sine, next_cosine) = (next(&cosine, 1)?, next(&sine, if is_hyperbolic { 1 } else { -1 })?);
        sine.push(next_sine);
        cosine.push(next_cosine);
    }
    sine.truncate(known);
    Ok([Series::new(0, sine)?.named(&variable)?, Series::new(0, cosine)?.named(&variable)?])
}

/// A series at a series or a polynomial that vanishes at 0.
pub(super) fn compose(outer: &Value, inner: &Value) -> Result<Value> {
    let outer = Series::by_default(outer)?;
    if inner.simplest()?.is_exact_zero() && outer.order >= 0 && outer.precision() > 0 {
        return Ok(outer.at(0));
    }
    let order = Series::of(inner, |_| 1)?.order;
    if inner.as_symbolic().is_none() || order < 1 {
        fail!(
            InvalidInput,
            "only the first terms of a series are known, so it has a value only at 0 and at a series that \
            vanishes there; truncate(s) gives those terms as a polynomial"
        );
    }
    let variable = &symbolic::shared_variable([inner])?;
    let mut sum = error_term(variable, 0)?;
    for term in outer.terms.iter().rev() {
        sum = add(&multiply(&sum, inner)?, term)?;
    }
    multiply(&sum, &arithmetic::power(inner, &Value::Small(outer.order))?)
}

/// The g with f(g(x)) = x, by Lagrange's formula: n·gₙ is the coefficient of xⁿ⁻¹ in (x/f)ⁿ.
pub(crate) fn reversion(value: &Value) -> Result<Value> {
    let (series, variable) = argument(value)?;
    if series.order != 1 || series.terms.is_empty() {
        fail!(InvalidInput, "a series has a reversion only if it begins with a multiple of {variable}");
    }
    let one = Series::of(&Value::Small(1), |_| whole(series.terms.len()))?;
    let (ratio, mut power, mut terms) = (one.over(&Series { order: 0, ..series.clone() })?, one, Vec::new());
    for n in 1..=whole(series.terms.len()) {
        power = power.times(&ratio)?;
        terms.push(divide(&power.at(n - 1), &Value::Small(n))?);
    }
    Series::new(1, terms)?.named(&variable)
}
