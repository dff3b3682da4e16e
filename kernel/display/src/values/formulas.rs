//! Exact values as LaTeX, elided when large.

use crate::page::{LONGEST_TEXT, Span, grouped, shorten};
use num_traits::{One, Signed, Zero};
use padic_core::{BigInt, BigRational, Matrix, Norm, Polynomial, RationalFunction, Valuation, Zn};

/// The plain text of a value: whole, unless it is very long.
pub(super) fn text_of(value: &impl ToString) -> String {
    shorten(&value.to_string(), LONGEST_TEXT)
}

/// For a long integer num-bigint's own text is slow, and cannot be interrupted.
pub fn decimal(value: &BigInt) -> String {
    let sign = if value.is_negative() { "-" } else { "" };
    match (value.bits() > 50_000).then(|| Zn::new(10, (value.bits() as f64 * 0.302) as usize)) {
        Some(Ok(ring)) => {
            format!("{sign}{}", ring.int(value.abs()).to_string().trim_start_matches(['.', '0']))
        }
        _ => value.to_string(),
    }
}

/// The plain text of a fraction.
pub(super) fn fraction_text(value: &BigRational) -> String {
    let numerator = decimal(value.numer());
    if value.is_integer() { numerator } else { format!("{numerator}/{}", decimal(value.denom())) }
}

pub(super) fn integer(value: &BigInt) -> String {
    let (sign, digits) = (if value.is_negative() { "-" } else { "" }, decimal(&value.abs()));
    match digits.len() {
        0..=48 => format!("{sign}{digits}"),
        length => format!(
            "{sign}{}\\ldots{}\\text{{ ({} digits)}}",
            &digits[..8],
            &digits[length - 8..],
            grouped(length)
        ),
    }
}

pub(super) fn fraction(value: &BigRational) -> String {
    let sign = if value.is_negative() { "-" } else { "" };
    if value.is_integer() {
        integer(value.numer())
    } else {
        format!("{sign}\\frac{{{}}}{{{}}}", integer(&value.numer().abs()), integer(value.denom()))
    }
}

pub(super) fn power(base: impl std::fmt::Display, exponent: impl std::fmt::Display) -> String {
    match exponent.to_string().as_str() {
        "1" => base.to_string(),
        exponent => format!("{base}^{{{exponent}}}"),
    }
}

/// A base as it is written in a power: itself if it is short, else a letter.
pub(super) fn base_symbol(base: &BigInt, letter: &str) -> String {
    if *base < BigInt::from(10_000) { base.to_string() } else { letter.into() }
}

fn least(valuation: Valuation, sign: i64) -> String {
    let Some((above, below)) = valuation.least() else {
        return format!("{}\\infty", if sign < 0 { "-" } else { "" });
    };
    if below == 1 { (sign * above).to_string() } else { format!("{}/{below}", sign * above) }
}

/// `= 2` or `\ge 2`.
pub(super) fn is_valuation(valuation: Valuation) -> String {
    format!("{} {}", if valuation.is_known() { "=" } else { "\\ge" }, least(valuation, 1))
}

pub(super) fn norm(norm: &Norm, symbol: &str) -> String {
    match norm.valuation() {
        Valuation::Exactly(0) => "1".into(),
        valuation if valuation.is_known() => power(symbol, least(valuation, -1)),
        valuation => format!("\\le {}", power(symbol, least(valuation, -1))),
    }
}

/// Terms with their signs; of more than `most`, the first and the last.
pub(super) fn sum(terms: Vec<(bool, String)>, most: usize) -> String {
    let join = |terms: &[(bool, String)]| {
        terms
            .iter()
            .map(|(negative, term)| format!(" {} {term}", if *negative { '-' } else { '+' }))
            .collect::<String>()
    };
    let text = match terms.len().checked_sub(most + 1) {
        None | Some(0) => join(&terms),
        Some(_) => format!(
            "{} + \\cdots\\text{{ ({} terms) }}\\cdots{}",
            join(&terms[..most - 3]),
            grouped(terms.len() - most),
            join(&terms[terms.len() - 3..])
        ),
    };
    match text.split_at_checked(3) {
        Some((" - ", rest)) => format!("-{rest}"),
        Some((_, rest)) => rest.into(),
        None => "0".into(),
    }
}

pub(super) fn polynomial(f: &Polynomial) -> String {
    polynomial_in(f, "x", 14)
}

pub(super) fn polynomial_in(f: &Polynomial, variable: &str, most: usize) -> String {
    let term = |(degree, coefficient): (usize, BigRational)| {
        let size = if degree > 0 && coefficient.abs().is_one() {
            String::new()
        } else {
            fraction(&coefficient.abs())
        };
        (coefficient.is_negative(), if degree == 0 { size } else { size + &power(variable, degree) })
    };
    sum(
        f.coefficients()
            .into_iter()
            .enumerate()
            .rev()
            .filter(|(_, coefficient)| !coefficient.is_zero())
            .map(term)
            .collect(),
        most,
    )
}

/// The polynomial as a factor: in brackets, unless it is a single positive term.
pub(super) fn factor(f: &Polynomial) -> String {
    let text = polynomial(f);
    if text.contains(['+', '-']) { format!("({text})") } else { text }
}

pub(super) fn quotient(numerator: &Polynomial, denominator: &Polynomial) -> String {
    format!("\\frac{{{}}}{{{}}}", polynomial_in(numerator, "x", 8), polynomial_in(denominator, "x", 8))
}

pub(super) fn rational_function(f: &RationalFunction) -> String {
    match f.denominator() {
        one if one.degree() == Some(0) && one.leading().is_one() => polynomial(&f.numerator()),
        denominator => quotient(&f.numerator(), &denominator),
    }
}

/// A matrix whole, if it has no more rows and columns than `most`; or else its corners.
pub(super) fn corners(sizes: [usize; 2], most: [usize; 2], entry: impl Fn(usize, usize) -> String) -> Span {
    let [rows, columns] = [0, 1].map(|axis| {
        let (size, first) = (sizes[axis], (most[axis] - 1) / 2);
        let is_shown = |index: usize| size <= most[axis] || index < first || index + 2 >= size;
        Vec::from_iter(
            (0..size)
                .filter(|&index| is_shown(index) || index == first)
                .map(|index| is_shown(index).then_some(index)),
        )
    });
    let entry = |row: Option<usize>, column: Option<usize>| match (row, column) {
        (Some(row), Some(column)) => entry(row, column),
        (Some(_), None) => "\\cdots".into(),
        (None, Some(_)) => "\\vdots".into(),
        (None, None) => "\\ddots".into(),
    };
    Span::Matrix(rows.iter().map(|&row| columns.iter().map(|&column| entry(row, column)).collect()).collect())
}

pub(super) fn matrix(a: &Matrix) -> Span {
    corners([a.size(); 2], [12; 2], |row, column| {
        a.entry(row, column).map(|entry| fraction(&entry)).unwrap_or_default()
    })
}
