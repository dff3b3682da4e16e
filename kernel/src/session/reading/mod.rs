//! A cell's text: its commands, its syntax, its formulas, and what each name in it stands for.

pub mod commands;
mod formulas;
pub mod lexical;
mod math_cell;
mod scopes;
mod syntax;

pub use formulas::FormulaCall;
pub use scopes::Use;
pub use syntax::{Flaw, Syntax, bindings, peeled, range_of};

use crate::language::Completeness;
use std::ops::Range;

#[derive(Clone)]
pub struct Cell {
    pub text: String,
    pub count: u64,
    /// The lines that begin with `:` or `!`, before any Rust.
    pub commands: Vec<String>,
    /// The text with those lines blanked, so that every byte keeps its place.
    pub rust: String,
    /// Whether the text is formulas. Once they are translated, only every line keeps its place.
    pub is_math: bool,
}

impl Cell {
    pub fn new(text: &str, count: u64) -> Self {
        let (mut commands, mut rust, mut is_math) = (Vec::new(), String::new(), false);
        for line in text.split_inclusive('\n') {
            let content = line.trim();
            if let Some(rest) =
                content.strip_prefix(":math").filter(|rest| !rest.starts_with(char::is_alphanumeric))
            {
                rust += &lexical::blank(&line[..line.trim_end().len() - rest.len()]);
                is_math = true;
                break;
            } else if line.starts_with('!') || content.starts_with(':') && !content.starts_with("::") {
                commands.push(content.into());
                rust += &lexical::blank(line);
            } else if content.is_empty() || content.starts_with("//") {
                rust += line;
            } else {
                break;
            }
        }
        rust += &text[rust.len()..];
        // Pasted text may bring a byte-order mark or non-breaking spaces into the indentation.
        let rust = rust.split_inclusive('\n').map(|line| {
            let code = line.trim_start_matches([' ', '\u{feff}', '\u{a0}']);
            " ".repeat(line.len() - code.len()) + code
        });
        Self { text: text.into(), count, commands, rust: rust.collect(), is_math }
    }

    /// The cell with its formulas as Rust.
    pub fn translated(self) -> Result<Self, Flaw> {
        Ok(if self.is_math { Self { rust: math_cell::translate(&self.rust)?, ..self } } else { self })
    }

    pub fn has_rust(&self) -> bool {
        !lexical::masked(&self.rust).trim().is_empty()
            || self.rust.matches("/*").count() > self.rust.matches("*/").count()
    }

    pub fn is_empty(&self) -> bool {
        self.commands.is_empty() && !self.has_rust()
    }

    /// Where a part of the Rust is in the user's text.
    pub fn place(&self, range: &Range<usize>) -> Range<usize> {
        let within = |at: usize| self.rust.floor_char_boundary(at);
        if !self.is_math {
            return within(range.start)..within(range.end);
        }
        let line = self.rust[..within(range.start)].matches('\n').count();
        let start: usize = self.text.split_inclusive('\n').take(line).map(str::len).sum();
        let (line, part) = (
            self.text[start..].lines().next().unwrap_or_default(),
            &self.rust[within(range.start)..within(range.end)],
        );
        let part = part.strip_prefix("math!(").and_then(|call| call.strip_suffix(')')).unwrap_or(part);
        match lexical::words(line)
            .find(|(_, word)| *word == part)
            .map(|(at, _)| at)
            .or_else(|| line.find(part))
        {
            Some(at) => start + at..start + at + part.len(),
            None => start..start + line.len(),
        }
    }

    pub fn completeness(self) -> Completeness {
        let last = self.rust.lines().last().unwrap_or_default();
        let depth = last.len() - last.trim_start().len()
            + if last.trim_end().ends_with(['(', '[', '{']) { 4 } else { 0 };
        let incomplete = Completeness::Incomplete { indent: " ".repeat(depth) };
        // In a console, an empty line ends a cell of formulas.
        if self.is_math
            && !self.text.trim_end_matches(' ').ends_with('\n')
            && self.text.lines().next().is_some_and(|first| first.trim() == ":math")
        {
            return incomplete;
        }
        match self.translated().and_then(|cell| Syntax::new(&cell.rust, "", true)) {
            Ok(_) => Completeness::Complete,
            Err(Flaw::Unbalanced { open: true, .. }) => incomplete,
            Err(Flaw::Syntax { range, .. }) if range.is_empty() => incomplete,
            Err(_) => Completeness::Invalid,
        }
    }
}
