//! Values as gp writes them.

use super::series::Series;
use super::{Form, Function, Kind, List, Symbolic, Value, arithmetic, compare, matrix};
use crate::failure::Result;
use crate::limits;
use padic_core::__formula::long;
use padic_core::Polynomial;

/// What `print` writes: a text is itself, and has quotes only inside a list.
pub(crate) fn text(value: &Value) -> Result<String> {
    let mut out = String::new();
    match value {
        Value::Text(text) => out += text,

        _ => write(&mut out, value)?,
    }
    Ok(out)
}

/// The shortest digits that read back as this float. gp would write 38, of which 16 are known here.
pub(crate) fn float(value: f64) -> String {
    format!("{value:?}")
}

pub(crate) fn write(out: &mut String, value: &Value) -> Result<()> {
    padic_core::watch::checkpoint();
    match &*matrix::expanded(value)? {
        Value::Nothing | Value::Truth(false) => out.push('0'),
        Value::Truth(true) => out.push('1'),
        Value::Small(small) | Value::AtLeast(small) => *out += &small.to_string(),
        Value::Float(own) => *out += &float(*own),
        Value::Infinity(is_positive) => *out += if *is_positive { "+oo" } else { "-oo" },
        Value::Exact(exact) if exact.is_integer() => *out += &long::text(exact.numer()),
        Value::Exact(exact) => {
            *out += &format!("{}/{}", long::text(exact.numer()), long::text(exact.denom()))
        }
        Value::Padic(x) => *out += &x.series().to_string(),
        Value::Residue(own) => listed(out, ["Mod(", ")"], &[own.lift.clone(), own.modulus.clone()])?,
        Value::Symbolic(own) => *out += &symbolic(own)?,
        Value::Text(text) => {
            *out += &format!(
                "\"{}\"",
                text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n").replace('\t', "\\t")
            )
        }
        Value::List(own) => list(out, own)?,
        Value::Function(function) => match &**function {
            Function::Ours(ours) => *out += &ours.name,
            Function::Users(closure) => *out += &closure.code.text,
        },
        Value::Object(object) => match object.plain() {
            Some(Ok(plain)) => write(out, &plain)?,
            _ => *out += &object.text(),
        },
    }
    limits::text(out.len())
}

fn listed(out: &mut String, [open, close]: [&str; 2], items: &[Value]) -> Result<()> {
    *out += open;
    for (index, item) in items.iter().enumerate() {
        *out += if index == 0 { "" } else { ", " };
        write(out, item)?;
    }
    *out += close;
    Ok(())
}

impl Kind {
    pub(super) fn brackets(self) -> [&'static str; 2] {
        match self {
            Self::Column => ["[", "]~"],
            Self::Growing => ["List([", "])"],
            Self::Tuple => ["(", ")"],
            _ => ["[", "]"],
        }
    }
}

fn list(out: &mut String, list: &List) -> Result<()> {
    match list.kind {
        Kind::Matrix(_, 0) => *out += "[;]",
        Kind::Matrix(0, columns) => *out += &format!("matrix(0,{columns})"),
        Kind::Matrix(1, 1) => listed(out, ["Mat(", ")"], list.items())?,
        Kind::Matrix(1, _) => listed(out, ["Mat([", "])"], list.items())?,
        Kind::Matrix(_, columns) => {
            for (index, row) in list.items().chunks(columns).enumerate() {
                listed(out, [if index == 0 { "[" } else { "; " }, ""], row)?;
            }
            out.push(']');
        }
        Kind::Map => {
            let entries = Vec::from_iter(
                list.items().iter().filter_map(Value::as_list).flat_map(|pair| pair.items().to_vec()),
            );
            let pairs = Value::matrix(entries.len() / 2, 2 * usize::from(!entries.is_empty()), |i, j| {
                Ok(entries[2 * i + j].clone())
            })?;
            listed(out, ["Map(", ")"], &[pairs])?;
        }
        kind => listed(out, kind.brackets(), list.items())?,
    }
    Ok(())
}

fn power(variable: &str, exponent: i64) -> String {
    if exponent == 1 { variable.into() } else { format!("{variable}^{exponent}") }
}

/// Terms with their signs, each given as its power and its coefficient. Empty if all are 0.
fn sum<'a>(variable: &str, terms: impl Iterator<Item = (i64, &'a Value)>) -> Result<String> {
    let mut out = String::new();
    for (exponent, term) in terms {
        if !matches!(term, Value::Padic(_)) && compare::is_zero(term)? {
            continue;
        }
        let is_negative = term.as_float().is_some() && compare::is_negative(term)?;
        let size = text(&if is_negative { arithmetic::negative(term)? } else { term.clone() })?;
        out += match (out.is_empty(), is_negative) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        };
        let size = if matches!(term, Value::Padic(x) if !x.is_zero()) { format!("({size})") } else { size };
        out += &match (size.as_str(), exponent) {
            (_, 0) => size,
            ("1", _) => power(variable, exponent),
            _ => format!("{size}*{}", power(variable, exponent)),
        };
        limits::text(out.len())?;
    }
    Ok(out)
}

fn polynomial(variable: &str, terms: &[Value]) -> Result<String> {
    let falling = Vec::from_iter((0..).zip(terms));
    match sum(variable, falling.into_iter().rev())? {
        zero if zero.is_empty() => text(terms.first().unwrap_or(&Value::Small(0))),
        other => Ok(other),
    }
}

fn symbolic(own: &Symbolic) -> Result<String> {
    let variable = &*own.variable;
    let series = |Series { order, terms }: &Series, precision: i64| {
        let known = sum(variable, (*order..).zip(terms))?;
        Ok(format!("{known}{}O({})", if known.is_empty() { "" } else { " + " }, power(variable, precision)))
    };
    match &own.form {
        Form::Quotient(above, below) => {
            let part = |f: &Polynomial, marks: &[char]| {
                let text =
                    polynomial(variable, &Vec::from_iter(f.coefficients().into_iter().map(Value::exact)))?;
                Ok::<_, crate::Failure>(if text.contains(marks) { format!("({text})") } else { text })
            };
            Ok(format!("{}/{}", part(above, &[' '])?, part(below, &[' ', '*'])?))
        }
        Form::Series(own) => series(own, own.precision()),
        Form::PadicSeries(_) => {
            Series::new(0, own.coefficients()?).and_then(|own| series(&own, own.precision()))
        }
        _ => polynomial(variable, &own.coefficients()?),
    }
}
