//! Methods and equations as LaTeX. A name is only letters, digits and underscores, so it stays text.

use super::methods::primed;
use super::on_paper;
use crate::error::Result;
use crate::notation::grammar::{Computed, Expression, Flagged, INDEX, Node};

/// For each statement, its left side and its right one if it has one.
pub fn typeset(text: &str) -> Result<Vec<(String, Option<String>)>> {
    Ok(on_paper(text)
        .map_err(crate::notation::TextError::into_error)?
        .1
        .iter()
        .map(|(left, right)| (set(left), right.as_ref().map(set)))
        .collect())
}

fn word(word: &str) -> String {
    match word.chars().count() {
        1 if word != "_" => word.into(),
        _ => format!("\\mathrm{{{}}}", word.replace('_', "\\_")),
    }
}

fn name(name: &str) -> String {
    let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
    match name.split_once('_').unwrap_or((stem, &name[stem.len()..])) {
        ("", _) | (_, "") => word(name),
        (stem, subscript) => format!("{}_{{{}}}", word(stem), word(subscript)),
    }
}

fn bracketed(expression: &Expression, needed: bool) -> String {
    if needed { format!("\\left({}\\right)", set(expression)) } else { set(expression) }
}

fn is_sign(factor: &(bool, Expression)) -> bool {
    matches!(&factor.1.node, Node::Number(number) if *number == (-1).into())
}

fn is_loose(expression: &Expression) -> bool {
    match &expression.node {
        Node::Product(factors) => factors.iter().any(is_sign),
        node => matches!(node, Node::Sum(_)) || matches!(expression.as_call(), Some(("%" | "\\", _))),
    }
}

fn base(expression: &Expression) -> String {
    let is_compound = match &expression.node {
        Node::Computed(computed) => matches!(**computed, Computed::Power(..)),
        node => matches!(node, Node::Product(_)),
    };
    bracketed(expression, is_compound || is_loose(expression))
}

fn listed(items: &[Expression]) -> String {
    items.iter().map(set).collect::<Vec<_>>().join(", ")
}

fn side_by_side(factors: impl IntoIterator<Item = String>) -> String {
    let is_numeric = |factor: &str| factor.starts_with(|first: char| first.is_ascii_digit() || first == '-');
    let join = |product: String, factor: String| {
        let gap = if is_numeric(&factor) || factor.starts_with("\\frac") { " \\cdot " } else { "\\," };
        product + gap + &factor
    };
    factors.into_iter().reduce(join).unwrap_or_else(|| "1".into())
}

/// Each run of factors stands over the divisors that follow it.
fn product(factors: &Flagged) -> String {
    let (signs, factors): (Vec<_>, Vec<_>) = factors.iter().partition(|factor| is_sign(factor));
    let fraction = |run: &[&(bool, Expression)]| {
        let (above, below) = run.split_at(run.iter().take_while(|factor| !factor.0).count());
        let part = |part: &[&(bool, Expression)], is_enclosed: bool| match part {
            [alone] if is_enclosed => set(&alone.1),
            _ => side_by_side(part.iter().map(|factor| bracketed(&factor.1, is_loose(&factor.1)))),
        };
        match below {
            [] => part(above, false),
            _ => format!("\\frac{{{}}}{{{}}}", part(above, true), part(below, true)),
        }
    };
    "-".repeat(signs.len() % 2)
        + &side_by_side(factors.chunk_by(|last, next| !last.0 || next.0).map(fraction))
}

fn call(callee: &Expression, arguments: &[Expression]) -> String {
    match (callee.as_name(), arguments) {
        (Some("sqrt"), [x]) => format!("\\sqrt{{{}}}", set(x)),
        (Some("'"), [inner]) if primed(inner).0.as_name().is_some() => set(inner) + "'",
        (Some(mark @ ("'" | "!")), [inner]) => base(inner) + mark,
        (Some("%"), [a, b]) => format!("{} \\bmod {}", base(a), base(b)),
        (Some("\\"), [a, b]) => format!("{} \\div {}", base(a), base(b)),
        (Some(INDEX), [f, points @ ..]) if f.as_name() == Some("f") => format!("f[{}]", listed(points)),
        (Some(INDEX), [x, indices @ ..]) => {
            format!("{{{}}}_{{{}}}", set(x), listed(indices).replace(' ', ""))
        }
        (function, _) => format!("{}({})", function.map_or_else(|| set(callee), word), listed(arguments)),
    }
}

fn set(expression: &Expression) -> String {
    match &expression.node {
        Node::Number(number) => number.to_string(),
        Node::Name(own) => name(own),
        Node::BigO(inner) => format!("O({})", set(inner)),
        Node::Omitted => "\\ldots".into(),
        Node::Power(inner, exponent) => format!("{}^{{{exponent}}}", base(inner)),
        Node::Product(factors) => product(factors),
        Node::Sum(terms) => {
            let term = |(index, (negative, term)): (usize, &(bool, Expression))| match (index, negative) {
                (0, false) => set(term),
                (0, true) => format!("-{}", bracketed(term, is_loose(term))),
                _ => format!(" {} {}", if *negative { '-' } else { '+' }, bracketed(term, is_loose(term))),
            };
            terms.iter().enumerate().map(term).collect()
        }
        Node::Computed(computed) => match &**computed {
            Computed::Power(inner, exponent) => format!("{}^{{{}}}", base(inner), set(exponent)),
            Computed::Call(callee, arguments) => call(callee, arguments),
            Computed::Binding(counter, first) => format!("{} = {}", name(counter), set(first)),
            Computed::Matrix(rows) => {
                format!("[{}]", rows.iter().map(|row| listed(row)).collect::<Vec<_>>().join("; "))
            }
            // No method or equation can hold a truth value.
            Computed::Comparison(..) => "\\ldots".into(),
        },
    }
}
