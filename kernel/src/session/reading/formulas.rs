//! The calls of `math!` in a cell. A formula need not be made of Rust's tokens.

use super::Flaw;
use super::lexical::{blank, bracketed, is_keyword, masked, words};
use padic_math::formula::Formula;
use std::collections::BTreeSet;
use std::ops::Range;

pub struct FormulaCall {
    /// From `math` to the closing bracket.
    pub range: Range<usize>,
    /// Without Rust's comments.
    pub text: String,
    pub formula: Formula,
    /// The names that its functions of `:math` read. They count as used where the call begins.
    pub read_by_functions: Vec<String>,
}

/// Gives the names that a function of `:math` reads, and none for any other name.
pub type FunctionNames<'a> = &'a dyn Fn(&str) -> Vec<String>;

/// The start of each `math!` in a masked text, and the place of its opening bracket.
fn openings(masked: &str) -> impl Iterator<Item = (usize, usize)> {
    words(masked).filter(|&(start, word)| word == "math" && !masked[..start].ends_with("::")).filter_map(
        |(start, word)| {
            let after = masked[start + word.len()..].strip_prefix('!')?.trim_start();
            after.starts_with(['(', '[', '{']).then_some((start, masked.len() - after.len()))
        },
    )
}

/// Whether the cursor is between the brackets of a `math!`, which need not be closed yet.
pub fn is_in_formula(text: &str, cursor: usize) -> bool {
    let masked = masked(text);
    openings(&masked)
        .any(|(_, open)| open < cursor && bracketed(&masked, open).is_none_or(|body| cursor <= body.end))
}

/// Whether a text is arithmetic that `math!` would read, with no list, text or method in it.
pub fn is_plain_formula(text: &str) -> bool {
    Formula::read(text, 0..text.len()).is_ok_and(|formula| formula.shape(&|_| true, &|_| false).is_some())
}

/// A masked text with its strings back in it.
fn with_strings(masked: &str, text: &str) -> String {
    let mut at = 0;
    let part = |(index, part): (usize, &str)| {
        at += part.len();
        if index % 2 == 1 { text[at - part.len()..at].to_owned() } else { part.to_owned() }
    };
    masked.split_inclusive('"').enumerate().map(part).collect()
}

/// The calls, and the text with their formulas blanked.
pub(super) fn find(text: &str, function_names: FunctionNames) -> Result<(Vec<FormulaCall>, String), Flaw> {
    let (mut calls, mut rest, masked) = (Vec::<FormulaCall>::new(), text.to_owned(), masked(text));
    for (start, open) in openings(&masked) {
        let is_inner = calls.last().is_some_and(|outer| outer.range.contains(&start));
        let Some(body) = bracketed(&masked, open).filter(|_| !is_inner) else { continue };
        let written = with_strings(&masked[body.clone()], &text[body.clone()]);
        let formula =
            Formula::read(&[&text[..body.start], &written].concat(), body.clone()).map_err(Flaw::Formula)?;
        let read =
            formula.names.iter().flat_map(|name| function_names(&name.name)).filter(|name| !is_keyword(name));
        let read_by_functions = read.collect::<BTreeSet<_>>().into_iter().collect();
        calls.push(FormulaCall { range: start..body.end + 1, text: written, formula, read_by_functions });
        rest.replace_range(body.clone(), &blank(&text[body]));
    }
    Ok((calls, rest))
}
