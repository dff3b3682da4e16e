//! The earlier cells whose code can still run or be compiled, so that a failure there shows their lines.

use super::excerpt::{Label, excerpt, quoted};
use crate::language::Failure;
use crate::session::mending::{Program, offset};
use crate::session::reading::lexical::{bracketed, is_word_character, masked, split};
use crate::session::reading::{Cell, Syntax};
use crate::session::worker::wire::Fault;
use std::ops::Range;

const OVERFLOW: &str = "Rust's integers have a fixed size. Those of math!(...) and BigInt have none.";

struct Earlier {
    cell: Cell,
    whole: String,
    program: Program,
    /// It has items or closures.
    lives_on: bool,
}

#[derive(Default)]
pub struct History(Vec<Earlier>);

impl History {
    pub fn record(&mut self, cell: &Cell, syntax: &Syntax, program: Program) {
        self.0.pop_if(|last| !last.lives_on);
        let lives_on = program.pieces.len() > 2 || syntax.text.contains('|');
        self.0.push(Earlier { cell: cell.clone(), whole: syntax.text.clone(), program, lives_on });
    }

    fn find(&self, source: &str, generated: Range<usize>) -> Option<(&Earlier, Range<usize>)> {
        self.0.iter().rev().find_map(|earlier| {
            Some((earlier, earlier.program.place(source, generated.clone()).range()?.clone()))
        })
    }

    /// The lines of an earlier cell that became this part of a generated source.
    pub(super) fn excerpt(&self, source: &str, generated: Range<usize>, text: String) -> Option<Vec<String>> {
        let (earlier, range) = self.find(source, generated)?;
        Some(excerpt(&earlier.cell, &earlier.whole, &[Label { range, text }]))
    }

    /// The failure of a cell that ran, given the generated source that its position is in.
    pub fn failure(&self, mut fault: Fault, source: Option<String>) -> Failure {
        let (quotes, hints) = (std::mem::take(&mut fault.quotes), std::mem::take(&mut fault.hints));
        let mut failure = self.at_position(fault, source);
        failure.details.splice(..0, quotes.iter().flat_map(quoted));
        failure.details.extend(hints.iter().map(|hint| format!("Hint: {hint}")));
        failure
    }

    fn at_position(
        &self,
        Fault { name, mut message, position, .. }: Fault,
        source: Option<String>,
    ) -> Failure {
        let name = &name;
        let found = source.zip(position).and_then(|(source, position)| {
            let at = offset(&source, position.line as usize, position.column as usize);
            self.find(&source, at..at + 1)
        });
        let note = message.ends_with("with overflow").then(|| OVERFLOW.to_owned());
        let Some((earlier, mut range)) = found else {
            return Failure { details: note.into_iter().collect(), ..Failure::new(name, message) };
        };
        // The compiler gives only the start of what failed.
        let text = masked(&earlier.whole);
        let rest = &text[range.start..];
        if range.len() == 1 {
            range.end = range.start + rest.find(|next| !is_word_character(next)).unwrap_or(rest.len()).max(1);
        }
        // An assertion quotes the mended text.
        if message.starts_with("assertion failed: ")
            && let Some(arguments) = rest.find('(').and_then(|open| bracketed(&text, range.start + open))
        {
            message = format!("assertion failed: {}", &earlier.whole[split(&text, arguments, ',').remove(0)]);
        }
        let mut details = excerpt(&earlier.cell, &earlier.whole, &[Label::bare(range)]);
        details.extend(note);
        Failure { details, ..Failure::new(name, message) }
    }
}
