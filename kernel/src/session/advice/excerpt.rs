//! Lines of the cell, with marks under them or with a mend made.

use crate::session::cell::Cell;
use std::ops::Range;

#[derive(Clone)]
pub struct Label {
    pub range: Range<usize>,
    pub text: String,
}

/// A replacement in a text.
pub type Edit = (Range<usize>, String);

/// The whole lines that the range touches.
fn lines_around(text: &str, range: Range<usize>) -> Range<usize> {
    text[..range.start].rfind('\n').map_or(0, |end| end + 1)
        ..text[range.end..].find('\n').map_or(text.len(), |length| range.end + length)
}

fn line_number(text: &str, at: usize) -> usize {
    text[..at].matches('\n').count() + 1
}

/// The labelled lines in order; the first label is the main one.
pub fn excerpt(text: &str, count: u64, labels: &[Label]) -> Vec<String> {
    let start = |label: &Label| text.floor_char_boundary(label.range.start);
    let Some(main) = labels.first() else { return Vec::new() };
    let mut lines = vec![format!("In cell [{count}], line {}:", line_number(text, start(main)))];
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

/// The lines that the edits touch, as they are once edited, and set off by an indent.
pub fn mended(text: &str, mut edits: Vec<Edit>) -> Option<String> {
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    edits.dedup();
    let lines = lines_around(text, edits.first()?.0.start..edits.last()?.0.end);
    let (mut result, mut copied) = (String::new(), lines.start);
    for (range, replacement) in &edits {
        result.extend([text.get(copied..range.start)?, replacement]);
        copied = range.end;
    }
    Some(
        (result + &text[copied..lines.end])
            .lines()
            .map(|line| format!("\n    {}", line.trim_end()))
            .collect(),
    )
}

/// The cell's line that became this line of the generated source. evcxr moves statements about,
/// so the line is found by its text, and among equal lines by its turn.
pub fn place_of_line(cell: &Cell, count: u64, generated: &str, line: Option<u32>) -> Vec<String> {
    let earlier: Vec<&str> = generated.lines().take(line.unwrap_or(0) as usize).map(str::trim).collect();
    let Some(wanted) = earlier.last().filter(|wanted| !wanted.is_empty()) else { return Vec::new() };
    let turn = earlier.iter().map(|line| line.matches(wanted).count()).sum::<usize>() - 1;
    match cell.rust.match_indices(wanted).take(turn + 1).last() {
        Some((at, _)) => {
            excerpt(cell.text, count, &[Label { range: at..at + wanted.len(), text: String::new() }])
        }
        None if wanted.contains("evcxr") => Vec::new(),
        None => vec![format!("At: {wanted}")],
    }
}
