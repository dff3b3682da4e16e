//! A cell's text: its commands, its syntax, its formulas, and what each name in it stands for.

pub mod commands;
mod formulas;
pub mod lexical;

mod scopes;
mod syntax;

pub use formulas::{FormulaCall, is_in_formula, is_plain_formula};
pub use scopes::Use;
pub use syntax::{Flaw, Syntax, bindings, peeled, range_of};

use crate::language::Completeness;

#[derive(Clone)]
pub struct Cell {
    pub text: String,
    pub count: u64,
    /// The lines that begin with `:` or `!`, before any Rust.
    pub commands: Vec<String>,
    /// The text with those lines blanked, so that every byte keeps its place.
    pub rust: String,
    /// Whether that text is `:math`, and no Rust.
    pub is_math: bool,
    /// Whether later cells are `:math` unless they say otherwise.
    pub leaves_math_on: bool,
}

impl Cell {
    pub fn new(text: &str, count: u64, is_math_on: bool) -> Self {
        let (mut commands, mut rust) = (Vec::new(), String::new());
        let (mut is_math, mut leaves_math_on) = (is_math_on, is_math_on);
        for line in text.split_inclusive('\n') {
            let content = line.trim();
            let after = |command| {
                content.strip_prefix(command).filter(|rest: &&str| !rest.starts_with(char::is_alphanumeric))
            };
            if let Some(rest) = after(":math").or(after(":rust")) {
                let switch = [("on", true), ("off", false)]
                    .into_iter()
                    .find(|own| after(":math").map(str::trim) == Some(own.0));
                is_math = switch.map_or(after(":math").is_some(), |own| own.1);
                leaves_math_on = switch.map_or(leaves_math_on, |own| own.1);
                // The code may begin on the same line.
                if switch.is_none() && !rest.is_empty() {
                    rust += &lexical::blank(&line[..line.trim_end().len() - rest.len()]);
                    break;
                }
                rust += &lexical::blank(line);
            } else if line.starts_with('!') && !is_math
                || content.starts_with(':') && !content.starts_with("::")
            {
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
        Self { text: text.into(), count, commands, rust: rust.collect(), is_math, leaves_math_on }
    }

    pub fn has_code(&self) -> bool {
        if self.is_math {
            return !self.rust.trim().is_empty();
        }
        !lexical::masked(&self.rust).trim().is_empty()
            || self.rust.matches("/*").count() > self.rust.matches("*/").count()
    }

    pub fn is_empty(&self) -> bool {
        self.commands.is_empty() && !self.has_code()
    }

    pub fn completeness(self) -> Completeness {
        let last = self.rust.lines().last().unwrap_or_default();
        let depth = last.len() - last.trim_start().len()
            + if last.trim_end().ends_with(['(', '[', '{']) { 4 } else { 0 };
        let incomplete = Completeness::Incomplete { indent: " ".repeat(depth) };
        if self.is_math {
            // In a console, an empty line ends a cell that begins with `:math`.
            let is_open = self.text.lines().next().is_some_and(|first| first.trim() == ":math")
                && !self.text.trim_end_matches(' ').ends_with('\n');
            return match padic_math::check(&self.rust) {
                Err(failure) if failure.is_unfinished() => incomplete,
                _ if is_open => incomplete,
                Ok(()) => Completeness::Complete,
                Err(_) => Completeness::Invalid,
            };
        }
        match Syntax::new(&self.rust, "", Some(&|_| Vec::new())) {
            Ok(_) => Completeness::Complete,
            Err(Flaw::Unbalanced { open: true, .. }) => incomplete,
            Err(Flaw::Syntax { range, .. }) if range.is_empty() => incomplete,
            Err(_) => Completeness::Invalid,
        }
    }
}
