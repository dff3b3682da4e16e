//! Which variable a name means. Parameters, counters and the names in `my` are lexical, as in GP.

use super::{Reader, syntax_error};
use crate::failure::{Result, Span};
use crate::tree::Variable;

/// A global name in a text.
pub(crate) struct Mention {
    pub(crate) symbol: usize,
    pub(crate) span: Span,
    pub(crate) is_called: bool,
    pub(crate) is_assigned: bool,
}

#[derive(Default)]
pub(super) struct Scope {
    /// The locals that can be seen. The index of each is its slot.
    locals: Vec<String>,
    /// Each function that is being read, the outermost first.
    frames: Vec<Frame>,
    outermost_slots: usize,
    /// In `math!`, how many of the first locals are Rust's variables.
    borrowed: Option<usize>,
}

/// A function that is being read.
pub(super) struct Frame {
    first_slot: usize,
    pub(super) slots: usize,
    pub(super) captures: Vec<usize>,
}

impl Scope {
    pub(super) fn of_formula(variables: &[&str]) -> Self {
        let locals = variables.iter().map(|&name| name.into()).collect();
        Self { locals, frames: Vec::new(), outermost_slots: variables.len(), borrowed: Some(variables.len()) }
    }

    pub(super) fn slots(&self) -> usize {
        self.outermost_slots
    }

    pub(super) fn is_in_function(&self) -> bool {
        !self.frames.is_empty()
    }

    /// A new local, which is seen until `release`.
    pub(super) fn declare(&mut self, name: &str) -> usize {
        self.locals.push(name.into());
        let slots = self.frames.last_mut().map_or(&mut self.outermost_slots, |frame| &mut frame.slots);
        *slots = self.locals.len().max(*slots);
        self.locals.len() - 1
    }

    pub(super) fn mark(&self) -> usize {
        self.locals.len()
    }

    /// Ends the locals that were declared since the mark.
    pub(super) fn release(&mut self, mark: usize) {
        self.locals.truncate(mark);
    }

    pub(super) fn begin_function(&mut self) {
        self.frames.push(Frame { first_slot: self.mark(), slots: self.mark(), captures: Vec::new() });
    }

    pub(super) fn end_function(&mut self) -> Frame {
        let frame = self.frames.pop().expect("a function was begun");
        self.release(frame.first_slot);
        frame
    }

    pub(super) fn slot_of(&self, name: &str) -> Option<usize> {
        self.locals.iter().rposition(|local| local == name)
    }

    /// The slot of a local, which each function between here and its declaration must capture.
    fn capture(&mut self, name: &str) -> Option<usize> {
        let slot = self.slot_of(name)?;
        for frame in
            self.frames.iter_mut().filter(|frame| frame.first_slot > slot && !frame.captures.contains(&slot))
        {
            frame.captures.push(slot);
        }
        Some(slot)
    }
}

impl Reader<'_> {
    pub(super) fn resolve(&mut self, name: &str, span: Span, is_called: bool) -> Variable {
        self.scope.capture(name).map(Variable::Local).unwrap_or_else(|| {
            let symbol = self.symbols.index(name);
            self.symbols.all[symbol].is_in_function |= self.scope.is_in_function();
            self.mentions.push(Mention { symbol, span, is_called, is_assigned: false });
            Variable::Global(symbol)
        })
    }

    /// What a name would mean here. This is no use of it.
    pub(super) fn meaning(&mut self, name: &str) -> Variable {
        self.scope.slot_of(name).map_or_else(|| Variable::Global(self.symbols.index(name)), Variable::Local)
    }

    /// Notes an assignment, or refuses one to a variable of the notebook in `math!`.
    pub(super) fn note_assignment(&mut self, variable: Variable, span: &Span) -> Result<()> {
        self.procedural_forms += 1;
        match (variable, self.scope.borrowed) {
            (Variable::Local(slot), borrowed) if Some(slot) >= borrowed => {}
            (Variable::Global(symbol), None) => {
                self.symbols.all[symbol].is_assigned = true;
                self.mentions.push(Mention {
                    symbol,
                    span: span.clone(),
                    is_called: false,
                    is_assigned: true,
                });
            }
            _ => {
                return Err(syntax_error(
                    span,
                    "math! only reads the notebook's variables: `==` compares, and my(a = ...) makes a \
                    variable of its own",
                ));
            }
        }
        Ok(())
    }
}
