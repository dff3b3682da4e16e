//! Tuples, lists, matrices, comprehensions and indices.

use super::{Reader, syntax_error};
use crate::failure::Result;
use crate::tree::{Expression, Gather, Index, Loop, Node, Over, Selection, Variable};
use crate::value::Value;

impl Reader<'_> {
    pub(super) fn round_brackets(&mut self) -> Result<Expression> {
        let start = self.at;
        let mut items = self.bracketed(["(", ")"], |reader| {
            let mut items = Vec::new();
            while items.is_empty() || reader.eat(",") {
                if matches!(reader.peek_operand(), None | Some(')' | ',')) {
                    return Err(reader.expected("a number, a name or a bracket"));
                }
                items.push(reader.sequence()?);
            }
            Ok(items)
        })?;
        let node = if items.len() == 1 { items.remove(0).node } else { Node::Tuple(items) };
        // The brackets keep `(a) = 1` and `(a)++` from assigning, and a place includes them.
        Ok(match node {
            Node::Variable(_) | Node::Index(..) if self.peek() != Some('(') => {
                self.node(start, Node::Sequence(vec![self.node(start, node)]))
            }
            node => self.node(start, node),
        })
    }

    pub(super) fn square_brackets(&mut self) -> Result<Expression> {
        let start = self.at;
        let node = self.bracketed(["[", "]"], |reader| match reader.peek_operand() {
            Some(']') => Ok(Node::Row(Vec::new())),
            Some(';') if reader.take(";") => Ok(Node::Matrix(Vec::new())),
            _ if let Some(bar) = reader.bar() => reader.comprehension(bar),
            _ => reader.entries(start),
        })?;
        Ok(self.node(start, node))
    }

    fn entries(&mut self, start: usize) -> Result<Node> {
        let mut rows = vec![Vec::new()];
        loop {
            // A pattern such as `[a, , b] = v` may leave an entry out.
            let is_left_out = self.peek_operand() == Some(',')
                && self.rest().split_once(']').is_some_and(|(_, after)| after.trim_start().starts_with('='));
            let entry = if is_left_out { self.constant(Value::Nothing) } else { self.expression()? };
            if rows[0].is_empty() && !self.is_at("...") && self.eat("..") {
                let operands = vec![entry, self.expression()?];
                let (mark, counter) = (self.scope.mark(), self.scope.declare(""));
                self.scope.release(mark);
                let body = self.node(start, Node::Variable(Variable::Local(counter)));
                return Ok(Node::Loop(Box::new(Loop {
                    over: Over::Steps,
                    operands,
                    counter,
                    condition: None,
                    body,
                    gather: Gather::Row,
                })));
            }
            rows.last_mut().expect("there is a row").push(entry);
            if self.eat(";") {
                rows.push(Vec::new());
            } else if !self.eat(",") {
                break;
            }
        }
        match rows.iter().find(|row| row.len() != rows[0].len()) {
            Some(row) => Err(syntax_error(
                &row[0].span,
                format!(
                    "the matrix is ragged: this row has length {}, and the first has length {}",
                    row.len(),
                    rows[0].len()
                ),
            )),
            None if rows.len() == 1 => Ok(Node::Row(rows.remove(0))),
            None => Ok(Node::Matrix(rows)),
        }
    }

    /// The place of the `|` of a comprehension, if the open bracket holds one.
    fn bar(&self) -> Option<usize> {
        let (mut depth, mut in_text, mut bytes) = (0, false, self.rest().bytes().enumerate().peekable());
        while let Some((at, byte)) = bytes.next() {
            match byte {
                b'\\' if in_text => _ = bytes.next(),
                b'"' => in_text = !in_text,
                _ if in_text => {}
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' | b',' | b';' if depth == 0 => return None,
                b')' | b']' | b'}' => depth -= 1,
                b'|' if bytes.next_if(|next| next.1 == b'|').is_none() && depth == 0 => {
                    return Some(self.at + at);
                }
                _ => {}
            }
        }
        None
    }

    /// `[value | t <- list, test; ...]`. The loops are read first, as they declare the names in the value.
    fn comprehension(&mut self, bar: usize) -> Result<Node> {
        let (value_start, mark, nesting, mut loops) = (self.at, self.scope.mark(), self.nesting, Vec::new());
        self.at = bar + 1;
        while loops.is_empty() || self.eat(";") {
            self.deeper()?;
            let name = self.name("a counter, as in [t^2 | t <- v]")?;
            self.expect("<-", "`<-`, as in [t^2 | t <- v]")?;
            let (list, counter) = (self.expression()?, self.scope.declare(name));
            loops.push((list, counter, self.eat(",").then(|| self.expression()).transpose()?));
        }
        let after = (self.at, self.end);
        self.at = value_start;
        let (mut body, mut gather) = (self.expression()?, Gather::Row);
        if self.peek() != Some('|') {
            return Err(self.stray());
        }
        ((self.at, self.end), self.nesting) = (after, nesting);
        self.scope.release(mark);
        for (list, counter, condition) in loops.into_iter().rev() {
            let gather = std::mem::replace(&mut gather, Gather::Joined);
            let inner = Loop { over: Over::Entries, operands: vec![list], counter, condition, body, gather };
            body = self.node(value_start, Node::Loop(Box::new(inner)));
        }
        Ok(body.node)
    }

    pub(super) fn index(&mut self) -> Result<Index> {
        self.bracketed(["[", "]"], |reader| {
            let (first, second) =
                (reader.selection()?, reader.eat(",").then(|| reader.selection()).transpose()?);
            if matches!((&first, &second), (Selection::All, None)) {
                return Err(reader.expected("an index"));
            }
            Ok(Index { first, second })
        })
    }

    fn selection(&mut self) -> Result<Selection<Expression>> {
        if matches!(self.peek_operand(), Some(',' | ']')) {
            return Ok(Selection::All);
        }
        if self.take("^") {
            return Ok(Selection::Except(self.expression()?));
        }
        let first = self.expression()?;
        Ok(if self.eat("..") { Selection::Range(first, self.expression()?) } else { Selection::One(first) })
    }
}
