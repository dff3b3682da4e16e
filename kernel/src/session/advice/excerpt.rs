//! Lines of the cell, with marks under them.

use crate::session::reading::Cell;
use crate::session::worker::wire::Quote;
use std::ops::Range;

#[derive(Clone)]
pub struct Label {
    pub range: Range<usize>,
    pub text: String,
}

/// The whole lines that the range touches.
fn lines_around(text: &str, range: Range<usize>) -> Range<usize> {
    text[..range.start].rfind('\n').map_or(0, |end| end + 1)
        ..text[range.end..].find('\n').map_or(text.len(), |length| range.end + length)
}

fn line_number(text: &str, at: usize) -> usize {
    text[..at].matches('\n').count() + 1
}

impl Label {
    pub fn bare(range: Range<usize>) -> Self {
        Self { range, text: String::new() }
    }
}

/// The labelled lines in order; the first label is the main one. The ranges are in the cell's Rust, or
/// past its end in the closures that it makes again, which `whole` has after it.
pub fn excerpt(cell: &Cell, whole: &str, labels: &[Label]) -> Vec<String> {
    let is_own = |label: &&Label| label.range.start < cell.rust.len() + 3;
    if labels.first().is_some_and(|main| !is_own(&main)) {
        let from = cell.rust.len() + 3;
        let shifted = |label: &Label| Label {
            range: label.range.start - from..label.range.end - from,
            ..label.clone()
        };
        let labels: Vec<Label> = labels.iter().filter(|label| !is_own(label)).map(shifted).collect();
        return marked(&whole[from..], "a closure of an earlier cell", &labels);
    }
    let placed = |label: &Label| Label {
        range: cell.rust.floor_char_boundary(label.range.start)
            ..cell.rust.floor_char_boundary(label.range.end),
        ..label.clone()
    };
    marked(
        &cell.text,
        &format!("cell [{}]", cell.count),
        &labels.iter().filter(is_own).map(placed).collect::<Vec<_>>(),
    )
}

/// The line of a `:math` cell, with a mark under these bytes.
pub fn quoted(quote: &Quote) -> Vec<String> {
    marked(&quote.text, &quote.name, &[Label::bare(quote.bytes.clone())])
}

fn marked(text: &str, name: &str, labels: &[Label]) -> Vec<String> {
    let start = |label: &Label| text.floor_char_boundary(label.range.start);
    let Some(main) = labels.first() else { return Vec::new() };
    let mut lines = vec![format!("In {name}, line {}:", line_number(text, start(main)))];
    let mut ordered: Vec<(usize, &Label)> =
        labels.iter().enumerate().filter(|(index, label)| *index == 0 || !label.text.is_empty()).collect();
    ordered.sort_by_key(|(_, label)| label.range.start);
    let mut shown = None;
    for (index, label) in ordered {
        let (at, line) = (start(label), lines_around(text, start(label)..start(label)));
        if shown.replace(line.start) != Some(line.start) {
            lines.push(format!(
                "{:>4} | {}",
                line_number(text, at),
                text[line.clone()].trim_end().replace('\t', " ")
            ));
        }
        let width =
            text[at..text.floor_char_boundary(label.range.end.clamp(at, line.end))].chars().count().max(1);
        let mark = if index == 0 { "^" } else { "-" }.repeat(width);
        lines.push(
            format!("     | {}{mark} {}", " ".repeat(text[line.start..at].chars().count()), label.text)
                .trim_end()
                .into(),
        );
    }
    lines
}
