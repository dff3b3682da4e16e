//! Functions of a number that also go into series, decimals and lists. A p-adic argument goes to the library.

use super::formula_function;
use super::modular::{self, Depth};
use crate::failure::{Result, fail};
use crate::tree::Binary;
use crate::value::arithmetic::{self, add, divide, floor, negative, subtract};
use crate::value::series::{self, Series};
use crate::value::{Form, Object, ToValue, Value, compare, integer, matrix, misfit, symbolic};
use num_traits::{Signed, ToPrimitive};
use padic_core::__formula::Operator;
use padic_core::{BigInt, BigRational, Error, Qp, Random};
use std::cmp::Ordering;

calls! {
    "sqrt(a)" "A square root: of a p-adic number that with the lowest digits, and of an exact one a fraction or else a decimal."
        "sqrt(2 + O(7^6))" |_, a: Value| root(&a, 2)?;
    "sqrtn nth_root(a, n)" "An nth root, chosen as sqrt chooses." "sqrtn(2 + O(5^6), 3)" |_, a: Value, n: i64| root(&a, n)?;
    "sqr(a)" "The square." "sqr(3 + O(7^4))" |_, a: Value| arithmetic::multiply(&a, &a)?;
    "inv(a)" "1/a." "inv(3 + O(7^4))" |_, a: Value| divide(&Value::Small(1), &a)?;
    "pow checked_pow(a, n)" "a^n." "pow(3 + O(7^4), -2)" |_, a: Value, n: Value| arithmetic::binary(&a, Binary::Power, &n)?;
    "checked_add(a, b)" "a + b." "checked_add(1/2, 1 + O(7^3))" |_, a: Value, b: Value| add(&a, &b)?;
    "checked_sub(a, b)" "a − b." "checked_sub(1/2, 1 + O(7^3))" |_, a: Value, b: Value| subtract(&a, &b)?;
    "checked_mul(a, b)" "a * b." "checked_mul(1/2, 1 + O(7^3))" |_, a: Value, b: Value| arithmetic::multiply(&a, &b)?;
    "checked_div(a, b)" "a / b." "checked_div(1/2, 1 + O(7^3))"
        |_, a: Value, b: Value| arithmetic::binary(&a, Binary::Arithmetic(Operator::Divide), &b)?;
    "exp(a)" "The exponential of a p-adic number, a series or a real number." "exp(7 + O(7^6))" |_, a: Value| number_function("exp", &a)?;
    "log ln(a)" "The logarithm of a p-adic number, with log p = 0, of a series or of a real number." "log(8 + O(7^6))"
        |_, a: Value| number_function("log", &a)?;
    "sin(a)" "The sine of a series or of a real number." "sin(x + O(x^8))" |_, a: Value| number_function("sin", &a)?;
    "cos(a)" "The cosine of a series or of a real number." "cos(x + O(x^8))" |_, a: Value| number_function("cos", &a)?;
    "tan(a)" "The tangent of a series or of a real number." "tan(x + O(x^8))" |_, a: Value| number_function("tan", &a)?;
    "sinh(a)" "The hyperbolic sine of a series or of a real number." "sinh(x + O(x^8))" |_, a: Value| number_function("sinh", &a)?;
    "cosh(a)" "The hyperbolic cosine of a series or of a real number." "cosh(x + O(x^8))" |_, a: Value| number_function("cosh", &a)?;
    "tanh(a)" "The hyperbolic tangent of a series or of a real number." "tanh(x + O(x^8))" |_, a: Value| number_function("tanh", &a)?;
    "atan(a)" "The arctangent of a series or of a real number." "atan(x + O(x^8))" |_, a: Value| number_function("atan", &a)?;
    "issquare is_square(a)" "Whether a number, a Mod or a polynomial is a square. A second argument &r gets a root."
        "issquare(2 + O(7^3))" |call, a: Value| is_power(call, &a, 2)?;
    "ispower is_power(a, n)" "Whether it is an nth power. A third argument &r gets a root." "ispower(27/8, 3)"
        |call, a: Value, n: i64| is_power(call, &a, n)?;
    "valuation(a, p)" "The power of a prime in a number or in all of a list, or that of the indeterminate in a series."
        "valuation(100!, 5)" |_, a: Value, p: Value| valuation(&a, &*p.simplest()?)?;
    "padicprec(a, p)" "The N of O(p^N): the least in a list or a polynomial, and oo for what is exact." "padicprec(7 + O(7^5), 7)"
        |_, a: Value, p: Value| padic_precision(&a, &p)?;
    "truncate(a)" "The integer part of a real number, the lift of a p-adic one, and the known terms of a series."
        "truncate(sqrt(2 + O(7^4)))" |_, a: Value| truncate(&a)?;
    "abs(a)" "The absolute value, which for a p-adic number is its norm." "abs(49 + O(7^5))" |_, a: Value| abs(&a)?;
    "sign(a)" "−1, 0 or 1." "sign(-1/2)" |_, a: Value| compare::order(&a, &Value::Small(0))? as i64;
    "floor(a)" "The greatest integer that is not above a." "floor(-7/2)" |_, a: Value| entrywise(&a, &floor)?;
    "ceil(a)" "The least integer that is not below a." "ceil(-7/2)" |_, a: Value| entrywise(&a, &|own| negative(&floor(&negative(own)?)?))?;
    "round(a)" "The nearest integer; a half goes up." "round(7/2)" |_, a: Value| entrywise(&a, &arithmetic::round)?;
    "frac(a)" "a − floor(a)." "frac(-7/2)" |_, a: Value| entrywise(&a, &|own| subtract(own, &floor(own)?))?;
    "max(a, {b})" "The greater of two real numbers, or the greatest of a list." "max(1/2, 1/3)"
        |call, a: Value, b: Option<Value>| extreme(&b.map_or(super::entries(&a), |_| Ok(call.arguments.to_vec()))?, Ordering::Greater)?.1;
    "min(a, {b})" "The less of two real numbers, or the least of a list." "min(1/2, 1/3)"
        |call, a: Value, b: Option<Value>| extreme(&b.map_or(super::entries(&a), |_| Ok(call.arguments.to_vec()))?, Ordering::Less)?.1;
    "cmp(a, b)" "−1, 0 or 1, in an order of all values." "cmp(2, 3)" |_, a: Value, b: Value| compare::universal_order(&a, &b) as i64;
    "lex(a, b)" "−1, 0 or 1, comparing lists entry by entry." "lex([1, 2], [1, 3])" |_, a: Value, b: Value| compare::lexical_order(&a, &b)? as i64;
    "numerator(a)" "That of a fraction or of a rational function." "numerator(6/4)" |_, a: Value| fraction_parts(&a)?.0;
    "denominator(a)" "That of a fraction or of a rational function, or the common one of a list." "denominator([1/2, 1/3])"
        |_, a: Value| fraction_parts(&a)?.1;
    "bestappr(a, {bound})" "The small fraction with the digits of a p-adic number or a Mod, or that nearest to a real number."
        "bestappr(41/35 + O(7^19))" |_, a: Value, bound: Option<BigInt>| entrywise(&a, &|own| best_fraction(own, bound.as_ref()))?;
    "random({bound})" "A seeded random integer below a bound or in [a, b], a Mod like the one given, or an integer of a field."
        "random(Qp(7, 10))" |call, bound: Option<Value>| random(&mut call.machine.interpreter.random, &bound.unwrap_or(Value::Small(1 << 31)))?;
    "setrand(seed)" "Starts the random numbers again from a seed. They are not those of gp." "setrand(5); random(100)"
        |call, seed: u64| call.machine.interpreter.random = Random::new(seed);
    "integer(generator, bound)" "The generator's next integer below the bound." "Random(5).integer(100)"
        |_, generator: Value, bound: BigInt| drawn(&generator, |own| own.integer(bound))??;
    "element(generator, field)" "The generator's next integer of the field." "Random(5).element(Qp(7, 10))"
        |_, generator: Value, field: Qp| drawn(&generator, |own| own.element(&field))?;
    "unit(generator, field)" "The generator's next unit of the field." "Random(5).unit(Qp(7, 10))"
        |_, generator: Value, field: Qp| drawn(&generator, |own| own.unit(&field))?;
}

fn entrywise(value: &Value, function: &dyn Fn(&Value) -> Result<Value>) -> Result<Value> {
    match &*value.simplest()? {
        Value::List(list) => list.map(|entry| entrywise(entry, function)),
        other => function(other),
    }
}

/// Whether the library's function is for it: a p-adic number, or a series with a bound on its tail.
fn is_padic(value: &Value) -> bool {
    matches!(value, Value::Padic(_) | Value::Object(_))
        || value.as_symbolic().is_some_and(|own| matches!(own.form, Form::PadicSeries(_)))
}

/// A positive number of any size as m·2^k, with m a float.
fn real_logarithm(value: &Value) -> Option<f64> {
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
            let functions: [(&str, fn(f64) -> f64); 8] = [
                ("exp", f64::exp),
                ("sin", f64::sin),
                ("cos", f64::cos),
                ("tan", f64::tan),
                ("sinh", f64::sinh),
                ("cosh", f64::cosh),
                ("tanh", f64::tanh),
                ("atan", f64::atan),
            ];
            let real: f64 = value.get()?;
            Value::float(functions.iter().find(|own| own.0 == name).map_or(f64::NAN, |own| own.1(real)))
        }
    }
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
                (Some(real), _) if degree == 2 => Value::float(real.sqrt()),
                (_, log) => Value::float((log.unwrap_or(f64::NAN) * exponent()?.get::<f64>()?).exp()),
            }
        }),
        _ => arithmetic::power(value, &exponent()?),
    }
}

fn is_power(call: &mut super::Invocation, value: &Value, degree: i64) -> Result<bool> {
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

/// The place and the value of the first extreme entry.
pub(super) fn extreme(values: &[Value], wanted: Ordering) -> Result<(usize, Value)> {
    let Some(first) = values.first() else {
        fail!(InvalidInput, "an empty list has no greatest or least entry")
    };
    compare::order(first, first)?;
    let better = |best: usize, index: usize| {
        Ok::<_, crate::Failure>(if compare::order(&values[index], &values[best])? == wanted {
            index
        } else {
            best
        })
    };
    (1..values.len()).try_fold(0, better).map(|best| (best, values[best].clone()))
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
                _ if other.monomial_degree() != Some(1) => super::polynomials::multiplicity(value, prime),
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

fn truncate(value: &Value) -> Result<Value> {
    entrywise(value, &|own| match own {
        Value::Symbolic(symbolic) if matches!(symbolic.form, Form::Series(_) | Form::PadicSeries(_)) => {
            let (series, variable) = (Series::by_default(own)?, Value::indeterminate(&symbolic.variable));
            let known = Value::polynomial(&symbolic.variable, &series.terms)?;
            if series.terms.is_empty() {
                Ok(known)
            } else {
                arithmetic::multiply(&known, &arithmetic::power(&variable, &Value::Small(series.order))?)
            }
        }
        _ if own.as_float().is_none() => modular::lift(own, Depth::Once),
        _ if compare::is_negative(own)? => negative(&floor(&negative(own)?)?),
        _ => floor(own),
    })
}

pub(super) fn abs(value: &Value) -> Result<Value> {
    entrywise(value, &|own| match own.as_float() {
        Some(_) if compare::is_negative(own)? => negative(own),
        Some(_) => Ok(own.clone()),
        None => formula_function("abs", std::slice::from_ref(own)),
    })
}

fn fraction_parts(value: &Value) -> Result<(Value, Value)> {
    match &*value.simplest()? {
        Value::Symbolic(own) if let Form::Quotient(above, below) = &own.form => {
            Ok((own.with(Form::Exact(above.clone())), own.with(Form::Exact(below.clone()))))
        }
        Value::Symbolic(own) if own.is_polynomial() => Ok((value.clone(), Value::Small(1))),
        Value::List(list) => {
            let below = list.items().iter().try_fold(Value::Small(1), |all, entry| {
                super::integers::lcm(&all, &fraction_parts(entry)?.1)
            })?;
            Ok((arithmetic::multiply(value, &below)?, below))
        }
        other => other
            .get()
            .map(|exact: BigRational| exact.into_raw())
            .map(|(above, below)| (Value::integer(above), Value::integer(below))),
    }
}

/// The last convergent of a continued fraction whose denominator is within the bound.
fn best_fraction(value: &Value, bound: Option<&BigInt>) -> Result<Value> {
    let (exact, bound) = match (value, bound) {
        (Value::Residue(own), None) => {
            let found = padic_core::__formula::long::fraction(&own.lift.get()?, &own.modulus.get()?);
            return found
                .map(Value::exact)
                .ok_or_else(|| Error::NoFraction("no small fraction is in this class".into()).into());
        }
        (Value::Float(real), _) => {
            (BigRational::from_float(*real).unwrap_or_default(), bound.cloned().unwrap_or(10_000_000.into()))
        }
        (_, Some(bound)) if bound.is_positive() => (value.get()?, bound.clone()),
        (_, Some(_)) => fail!(InvalidInput, "the bound on the denominator must be positive"),
        _ if value.is_exact() => return Ok(value.clone()),
        _ => return formula_function("to_rational", std::slice::from_ref(value)),
    };
    let ((mut above, mut below), mut convergents) =
        (exact.into_raw(), [[0, 1], [1, 0]].map(|pair| pair.map(BigInt::from)));
    while below.is_positive() {
        padic_core::watch::checkpoint();
        let (term, rest) = integer::divide(&above, &below)?;
        let next = [0, 1].map(|part| &term * &convergents[1][part] + &convergents[0][part]);
        if next[1] > bound && convergents[1][1].is_positive() {
            break;
        }
        (above, below, convergents) = (below, rest, [convergents[1].clone(), next]);
    }
    let [_, [above, below]] = convergents;
    Ok(Value::exact(BigRational::new_raw(above, below)))
}

fn random(generator: &mut Random, bound: &Value) -> Result<Value> {
    match bound {
        Value::Residue(own) => crate::value::residue::new(&random(generator, &own.modulus)?, &own.modulus),
        Value::Padic(x) => generator.element(&x.field()).to_value(),
        Value::Object(_) => generator.element(&bound.get()?).to_value(),
        Value::Float(_) => {
            Value::float(random(generator, &Value::Small(1 << 53))?.get::<f64>()? / 2f64.powi(53))
        }
        Value::List(_) => bound.get().and_then(|(low, high): (BigInt, BigInt)| {
            Ok(Value::integer(generator.integer(high - &low + 1)? + low))
        }),
        _ => Ok(Value::integer(generator.integer(bound.get::<BigInt>()?)?)),
    }
}

fn drawn<T>(generator: &Value, draw: impl FnOnce(&mut Random) -> T) -> Result<T> {
    match generator {
        Value::Object(object) if let Object::Random(own) = &**object => {
            Ok(draw(&mut own.lock().unwrap_or_else(std::sync::PoisonError::into_inner)))
        }
        _ => Err(misfit(generator, "a Random")),
    }
}
