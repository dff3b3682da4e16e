//! The statements of a cell, and sequences inside brackets and functions.

use super::{Reader, syntax_error};
use crate::failure::Result;
use crate::tree::{Expression, Node, Statement, Target, Variable};
use crate::value::Value;

impl Reader<'_> {
    pub(super) fn statements(&mut self) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        while self.peek_statement().is_some() {
            padic_core::watch::checkpoint();
            if self.take(";") {
                continue;
            }
            let expression = self.statement()?;
            let is_silent = self.eat(";");
            if !is_silent && self.peek().is_some_and(|next| next != '\n') {
                return Err(self.stray());
            }
            statements.push(Statement { expression, is_silent });
        }
        Ok(statements)
    }

    fn statement(&mut self) -> Result<Expression> {
        let start = self.at;
        if self.take("\\") {
            return self.setting(start);
        }
        // A `my` lasts to the end of its line.
        if self.is_at_declaration() {
            return self.sequence();
        }
        for keyword in ["let", "mut"] {
            self.attempt(|reader| {
                (reader.take_name()? == keyword && reader.peek().is_some_and(super::cursor::begins_name))
                    .then_some(())
            });
        }
        if let Some(definition) = self.definition(true)? {
            return Ok(definition);
        }
        // Sage's `a, b = 1, 2`, and a line of several values.
        if let Some(names) = self.attempt(Self::names_before_equals) {
            let targets = names.into_iter().map(|(name, span)| self.named_target(name, span).map(Some));
            let (targets, values) = (targets.collect::<Result<_>>()?, self.values()?);
            return Ok(self.node(start, Node::Unpack(targets, Box::new(values))));
        }
        self.values()
    }

    /// One expression, or the tuple of several with commas between them.
    fn values(&mut self) -> Result<Expression> {
        let first = self.expression()?;
        if self.peek() != Some(',') {
            return Ok(first);
        }
        if matches!(first.node, Node::Assign(..)) {
            return Err(self.error_here("a `;` ends a statement, and a list goes in square brackets"));
        }
        let (start, mut values) = (first.span.start, vec![first]);
        while self.eat(",") {
            values.push(self.expression()?);
        }
        Ok(self.node(start, Node::Tuple(values)))
    }

    /// GP's `\ps 20`, which is a call of `default`.
    fn setting(&mut self, start: usize) -> Result<Expression> {
        let name = match self.attempt(|reader| reader.take_name()) {
            Some("ps") => "seriesprecision",
            Some("p" | "pb") => "realprecision",
            _ => {
                return Err(syntax_error(
                    &(start..self.end.max(start + 1)),
                    "of gp's commands there are only \\ps and \\p",
                ));
            }
        };
        let arguments = vec![self.constant(Value::text(name)), self.expression()?];
        Ok(self.call_of_ours(start, "default", arguments))
    }

    /// Expressions with `;` between them, up to a comma, a closing bracket or the end of the line.
    pub(super) fn sequence(&mut self) -> Result<Expression> {
        let (mark, start) = (self.scope.mark(), self.at);
        let items = self.sequence_items(Vec::new());
        self.scope.release(mark);
        Ok(self.joined(start, items?))
    }

    pub(super) fn joined(&self, start: usize, mut items: Vec<Expression>) -> Expression {
        match items.len() {
            0 => self.constant(Value::Nothing),
            1 => items.remove(0),
            _ => self.node(start, Node::Sequence(items)),
        }
    }

    pub(super) fn sequence_items(&mut self, mut items: Vec<Expression>) -> Result<Vec<Expression>> {
        loop {
            match self.peek_in_sequence() {
                None | Some(',' | ')' | ']' | '}' | '\n') => return Ok(items),
                Some(';') => {}
                Some(_) if self.is_at_declaration() => {
                    let start = self.at;
                    let globals = self.declaration(&mut items)?;
                    if let Some((symbols, first)) = globals {
                        let body = items.split_off(first);
                        self.eat(";");
                        let body = self.nested(|reader| reader.sequence_items(body))?;
                        items.push(
                            self.node(start, Node::Restoring(symbols, Box::new(self.joined(start, body)))),
                        );
                        return Ok(items);
                    }
                }
                Some(_) => items.push(match self.definition(false)? {
                    Some(definition) => definition,
                    None => self.expression()?,
                }),
            }
            if !self.eat(";") {
                return Ok(items);
            }
        }
    }

    fn is_at_declaration(&self) -> bool {
        let opens = |rest: &str| rest.trim_start_matches(' ').starts_with('(');
        ["my", "local"].iter().any(|keyword| self.rest().strip_prefix(keyword).is_some_and(opens))
    }

    /// Adds the assignments of `my(...)` or `local(...)`. For the second, it gives the globals that must be
    /// restored, and the index of the first assignment.
    fn declaration(&mut self, items: &mut Vec<Expression>) -> Result<Option<(Vec<usize>, usize)>> {
        let (is_lexical, first, mut globals) = (self.take_name() == Some("my"), items.len(), Vec::new());
        self.procedural_forms += 1;
        self.peek();
        self.bracketed(["(", ")"], |reader| {
            while reader.peek_operand() != Some(')') {
                let start = reader.at;
                let is_list = reader.is_at("[");
                let names = match is_list {
                    true => reader.bracketed(["[", "]"], Self::names)?,
                    false => vec![reader.name("the name of a variable")?],
                };
                let value = Box::new(if reader.eat_equals() {
                    reader.expression()?
                } else {
                    reader.constant(Value::Small(0))
                });
                let mut targets = Vec::new();
                for name in names {
                    let variable = match reader.meaning(name) {
                        Variable::Global(symbol) if !is_lexical => {
                            globals.push(symbol);
                            Variable::Global(symbol)
                        }
                        _ => Variable::Local(reader.scope.declare(name)),
                    };
                    reader.note_assignment(variable, &(start..reader.end))?;
                    targets.push(Target { variable, indices: Vec::new(), span: start..reader.end });
                }
                items.push(reader.node(
                    start,
                    match is_list {
                        true => Node::Unpack(targets.into_iter().map(Some).collect(), value),
                        false => Node::Assign(Box::new(targets.remove(0)), None, value),
                    },
                ));
                if !reader.eat(",") {
                    break;
                }
            }
            Ok(())
        })?;
        // A declaration has no value of its own.
        items.push(self.constant(Value::Nothing));
        Ok((!globals.is_empty()).then_some((globals, first)))
    }
}

impl<'a> Reader<'a> {
    fn names(&mut self) -> Result<Vec<&'a str>> {
        let mut names = vec![self.name("the name of a variable")?];
        while self.eat(",") {
            names.push(self.name("the name of a variable")?);
        }
        Ok(names)
    }

    fn names_before_equals(&mut self) -> Option<Vec<(&'a str, crate::failure::Span)>> {
        let mut names = Vec::new();
        while names.is_empty() || self.eat(",") {
            self.peek();
            let start = self.at;
            names.push((self.take_name()?, start..self.end));
        }
        (names.len() > 1 && self.eat_equals()).then_some(names)
    }
}
