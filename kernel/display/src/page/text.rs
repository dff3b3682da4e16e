//! Plain text, with tables in aligned columns.

use super::formula::{self, Format};
use super::{Block, Line, Mark, Role, Span, Table};

fn span(span: &Span) -> String {
    match span {
        Span::Text(text) | Span::Digits(text, Mark::Plain | Mark::Correct | Mark::NewlyCorrect) => {
            text.clone()
        }
        Span::Digits(digits, Mark::Wrong) => format!("[{digits}]"),
        Span::Digits(digits, Mark::Period) => format!("({digits})"),
        Span::Math(math) => formula::set(math, Format::Text),
        Span::Matrix(rows) => {
            let row = |row: &Vec<String>| {
                row.iter().map(|entry| formula::set(entry, Format::Text)).collect::<Vec<_>>().join(", ")
            };
            format!("[{}]", rows.iter().map(row).collect::<Vec<_>>().join("; "))
        }
    }
}

fn line(line: &Line) -> String {
    line.0.iter().map(span).collect()
}

fn table(rows: &Table) -> String {
    let mut widths = Vec::new();
    for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        widths.resize(widths.len().max(column + 1), 0);
        if cell.columns == 1 {
            widths[column] = line(&cell.line).chars().count().max(widths[column]);
        }
    }
    let padded = |(cell, &width): (&super::Cell, &usize)| {
        let text = line(&cell.line);
        let gap = " ".repeat(width.saturating_sub(text.chars().count()));
        if matches!(cell.role, Role::Label | Role::LeftHead) { text + &gap } else { gap + &text }
    };
    rows.iter()
        .map(|row| row.iter().zip(&widths).map(padded).collect::<Vec<_>>().join("  ").trim_end().to_owned())
        .collect::<Vec<_>>()
        .join("\n")
}

pub(super) fn blocks(content: &[Block]) -> String {
    let block = |block: &Block| match block {
        Block::Line(content) | Block::Caption(content) => line(content),
        Block::Table(rows) => table(rows),
        Block::Figure(figure) => blocks(&figure.in_words()),
        Block::Item(inner) => blocks(inner),
        Block::Slider(slider) => format!("{}\n{}", line(&slider.heading()), slider.frames[0].1.text()),
    };
    content.iter().map(block).collect::<Vec<_>>().join("\n")
}
