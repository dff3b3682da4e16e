//! The calls of `math!` in a cell. A formula need not be made of Rust's tokens.

use super::Flaw;
use super::lexical::{blank, bracketed, masked, words};
use padic_core::__formula::{Outline, outline};
use std::ops::Range;

pub struct FormulaCall {
    /// From `math` to the closing bracket.
    pub range: Range<usize>,
    /// Without comments, and on one line.
    pub text: String,
    pub outline: Outline,
}

/// The calls, and the text with their formulas blanked.
pub(super) fn find(text: &str) -> Result<(Vec<FormulaCall>, String), Flaw> {
    let (mut calls, mut rest, masked) = (Vec::<FormulaCall>::new(), text.to_owned(), masked(text));
    for (start, word) in words(&masked).filter(|(_, word)| *word == "math") {
        let after = masked[start + word.len()..].strip_prefix('!').map(str::trim_start);
        let Some(body) = after.and_then(|after| bracketed(&masked, masked.len() - after.len())) else {
            continue;
        };
        if calls.last().is_some_and(|outer| outer.range.contains(&start)) || masked[..start].ends_with("::") {
            continue;
        }
        let quoted = [&text[..body.start], &masked[body.clone()], &text[body.end..]].concat();
        calls.push(FormulaCall {
            range: start..body.end + 1,
            text: masked[body.clone()].replace(['\n', '\r'], " "),
            outline: outline(&quoted, body.clone()).map_err(Flaw::Formula)?,
        });
        rest.replace_range(body.clone(), &blank(&text[body]));
    }
    Ok((calls, rest))
}
