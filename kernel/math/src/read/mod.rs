//! The reader of GP. It goes through the text once, by recursive descent, and resolves each name as it goes.

mod brackets;
mod cursor;
mod forms;
mod functions;
mod literals;
mod operators;
mod python;
mod scope;
mod statements;

pub(crate) use forms::NAMES as FORMS;
pub(crate) use scope::Mention;

use crate::failure::{Failure, Result, Source, Span};
use crate::limits::NESTING;
use crate::tree::{Expression, Node, Program, Symbols};
use crate::value::Value;
use scope::Scope;
use std::sync::Arc;

pub(crate) struct Reader<'a> {
    source: &'a Arc<Source>,
    text: &'a str,
    /// The next byte to read.
    at: usize,
    /// Where the last token ended.
    end: usize,
    /// How many brackets are open. Outside all, a statement ends with its line.
    brackets: usize,
    nesting: usize,
    symbols: &'a mut Symbols,
    scope: Scope,
    /// How many forms have been read that make the text more than a formula, such as loops and assignments.
    procedural_forms: usize,
    /// The global names that the text reads, in order.
    pub(crate) mentions: Vec<Mention>,
}

impl<'a> Reader<'a> {
    /// Reads this part of the source.
    pub(crate) fn new(source: &'a Arc<Source>, part: Span, symbols: &'a mut Symbols) -> Self {
        Self {
            source,
            text: &source.text[..part.end],
            at: part.start,
            end: part.start,
            brackets: 0,
            nesting: 0,
            symbols,
            scope: Scope::default(),
            procedural_forms: 0,
            mentions: Vec::new(),
        }
    }

    /// The part as the statements of a cell.
    pub(crate) fn program(&mut self) -> Result<Program> {
        let (start, statements) = (self.at, self.statements());
        let explained = |failure: Failure| python::explain(failure.leaving(self.source), &self.text[start..]);
        Ok(Program { statements: statements.map_err(explained)?, slots: self.scope.slots() })
    }

    /// The part as one expression over any number of lines, and its number of slots. The variables given
    /// have the first slots.
    pub(crate) fn formula(&mut self, variables: &[&str]) -> Result<(Expression, usize)> {
        self.brackets = 1;
        self.scope = Scope::of_formula(variables);
        let formula = self.sequence().and_then(|formula| match self.peek() {
            None => Ok(formula),
            Some(_) => Err(self.stray()),
        });
        Ok((formula.map_err(|failure| failure.leaving(self.source))?, self.scope.slots()))
    }

    /// A node that began at this byte and ends with the last token.
    fn node(&self, start: usize, node: Node) -> Expression {
        Expression { node, span: start..self.end.max(start) }
    }

    fn constant(&self, value: Value) -> Expression {
        self.node(self.end, Node::Constant(value))
    }

    /// Counts one more level of the tree. The caller restores `nesting`.
    fn deeper(&mut self) -> Result<()> {
        self.nesting += 1;
        if self.nesting > NESTING {
            let reason =
                format!("brackets and operators inside each other are past the limit of {NESTING} deep");
            return Err(Failure::from(padic_core::Error::TooLarge(reason)).at(&(self.at..self.at)));
        }
        Ok(())
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let nesting = self.nesting;
        self.deeper()?;
        let inner = read(self);
        self.nesting = nesting;
        inner
    }
}

fn syntax_error(span: &Span, message: impl Into<String>) -> Failure {
    Failure::new("SyntaxError", message).at(span)
}

/// What can be told of a cell without running it.
pub struct Survey {
    /// The global names that it reads and does not assign, each with whether it is called.
    pub free_names: Vec<(String, bool)>,
}

/// Reads a cell, and runs nothing.
pub fn survey(code: &str) -> Result<Survey> {
    let (source, mut symbols) =
        (Arc::new(Source { name: "the cell".into(), text: code.into() }), Symbols::default());
    let mut reader = Reader::new(&source, 0..code.len(), &mut symbols);
    reader.program()?;
    let mentions = reader.mentions;
    let assigned = std::collections::HashSet::<usize>::from_iter(
        mentions.iter().filter(|name| name.is_assigned).map(|name| name.symbol),
    );
    let free = mentions.iter().filter(|name| !assigned.contains(&name.symbol));
    Ok(Survey {
        free_names: free.map(|name| (symbols.all[name.symbol].name.to_string(), name.is_called)).collect(),
    })
}

/// Whether a cell is well formed.
pub fn check(code: &str) -> Result<()> {
    survey(code).map(drop)
}
