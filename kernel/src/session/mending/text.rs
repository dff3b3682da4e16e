//! Generated text that knows where each part of it came from.

use std::ops::Range;

/// Text around a part of the cell, or in its place.
#[derive(Clone, PartialEq, Eq)]
pub struct Edit {
    pub range: Range<usize>,
    pub before: String,
    pub after: String,
    pub replaces: bool,
}

impl Edit {
    pub fn around(range: Range<usize>, before: impl Into<String>, after: impl Into<String>) -> Self {
        Self { range, before: before.into(), after: after.into(), replaces: false }
    }

    pub fn instead(range: Range<usize>, text: impl Into<String>) -> Self {
        Self { replaces: true, ..Self::around(range, text, "") }
    }
}

/// What the kernel's own statements do with a variable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Take,
    /// Storing one that the cell has made.
    Keep,
    /// Putting back one that it has taken.
    Restore,
}

/// What a part of the generated source is to the cell.
#[derive(Clone, Debug, PartialEq)]
pub enum Place {
    Written(Range<usize>),
    /// Wholly in what an edit put around this range.
    Inserted(Range<usize>),
    Variable(Step, String),
    Elsewhere,
}

impl Place {
    pub fn range(&self) -> Option<&Range<usize>> {
        if let Self::Written(range) | Self::Inserted(range) = self { Some(range) } else { None }
    }
}

/// A statement or an item, which evcxr copies into its source as it is.
#[derive(Default)]
pub struct Piece {
    pub text: String,
    /// Each part's start in the text, and its origin.
    parts: Vec<(usize, Place)>,
}

impl Piece {
    pub fn push(&mut self, origin: Place, text: &str) {
        if !text.is_empty() {
            self.parts.push((self.text.len(), origin));
            self.text += text;
        }
    }

    pub fn frame(&mut self, text: &str) {
        self.push(Place::Elsewhere, text);
    }

    /// Appends a part of the cell with the edits in it. Of two around one range, the later is outside.
    pub fn copy(&mut self, cell: &str, range: Range<usize>, edits: &[Edit]) {
        let mut edits: Vec<&Edit> = edits
            .iter()
            .rev()
            .filter(|edit| range.start <= edit.range.start && edit.range.end <= range.end)
            .collect();
        edits.sort_by_key(|edit| (edit.range.start, std::cmp::Reverse(edit.range.end), edit.replaces));
        self.copy_nested(cell, range, &edits);
    }

    fn copy_nested(&mut self, cell: &str, mut rest: Range<usize>, mut edits: &[&Edit]) {
        while let [edit, later @ ..] = edits {
            let (inner, others) =
                later.split_at(later.iter().take_while(|next| next.range.start < edit.range.end).count());
            edits = others;
            if edit.range.end > rest.end {
                continue;
            }
            self.push(Place::Written(rest.start..edit.range.start), &cell[rest.start..edit.range.start]);
            self.push(Place::Inserted(edit.range.clone()), &edit.before);
            if !edit.replaces {
                self.copy_nested(cell, edit.range.clone(), inner);
            }
            self.push(Place::Inserted(edit.range.clone()), &edit.after);
            rest.start = edit.range.end;
        }
        self.push(Place::Written(rest.clone()), &cell[rest]);
    }

    /// The origin of a range of the text.
    fn place(&self, range: Range<usize>) -> Place {
        let part = |at: usize| self.parts.partition_point(|(start, _)| *start <= at) - 1;
        let (first, last) = (part(range.start), part(range.end.saturating_sub(1).max(range.start)));
        let edge = |index: usize, at: usize, is_end: bool| match &self.parts[index] {
            (start, Place::Written(written)) => Some(written.start + at - start),
            (_, Place::Inserted(around)) => Some(if is_end { around.end } else { around.start }),
            _ => None,
        };
        match (&self.parts[first].1, edge(first, range.start, false).zip(edge(last, range.end, true))) {
            (Place::Inserted(around), _) if first == last => Place::Inserted(around.clone()),
            (_, Some((start, end))) => Place::Written(start..end.max(start)),
            (Place::Variable(step, name), _) => Place::Variable(*step, name.clone()),
            _ => Place::Elsewhere,
        }
    }
}

/// All that evcxr gets for a cell: its items, then its statements.
#[derive(Default)]
pub struct Program {
    pub pieces: Vec<Piece>,
}

impl Program {
    pub fn text(&self) -> String {
        self.pieces.iter().map(|piece| format!("{}\n", piece.text)).collect()
    }

    /// What a range of the source that evcxr made of it is to the cell.
    pub fn place(&self, source: &str, range: Range<usize>) -> Place {
        let within = |piece: &Piece| {
            let nearby = source.ceil_char_boundary(range.end.saturating_sub(piece.text.len()))
                ..source.floor_char_boundary(range.start + piece.text.len());
            let start =
                nearby.start + source.get(nearby)?.find(&piece.text).filter(|_| !piece.text.is_empty())?;
            Some(piece.place(range.start.checked_sub(start)?..range.end - start))
        };
        self.pieces.iter().find_map(within).unwrap_or(Place::Elsewhere)
    }
}

/// The byte at a line and a column, both counted from 1.
pub fn offset(source: &str, line: usize, column: usize) -> usize {
    let start: usize = source.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
    start + source[start..].chars().take(column.saturating_sub(1)).map(char::len_utf8).sum::<usize>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_nest_and_places_lead_back() {
        let edits = [
            Edit::around(2..3, "", ".clone()"),
            Edit::around(2..7, "fit(", ")"),
            Edit::instead(6..7, "big"),
            Edit::around(2..7, "&", ""),
        ];
        let mut piece = Piece::default();
        piece.copy("f(x + 1);", 0..9, &edits);
        assert_eq!(piece.text, "f(&fit(x.clone() + big));");
        let (program, source) = (Program { pieces: vec![piece] }, "é\nf(&fit(x.clone() + big));\n");
        let place =
            |text: &str| program.place(source, source.find(text).map(|at| at..at + text.len()).unwrap());
        assert_eq!(place("x.clone() +"), Place::Written(2..5));
        assert_eq!(place("clone"), Place::Inserted(2..3));
        assert_eq!(place("fit(x.clone() + big)"), Place::Written(2..7));
        assert_eq!(place("é"), Place::Elsewhere);
    }
}
