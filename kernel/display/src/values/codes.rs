//! Hensel codes, their column working, Farey fractions and periodic expansions.

use super::digits::digit_rows;
use super::formulas::{fraction, integer, text_of};
use super::numbers::one_line;
use super::rich;
use super::spelling::Spelling;
use crate::page::{Block, Cell, LONGEST_TEXT, Line, Mark, Role, Span, View, grouped, prose, shorten};
use padic_core::{Farey, FixedPointForm, HenselCode, Operation, Periodic, Working, WorkingRow};

fn written(value: &impl ToString) -> Span {
    Span::Digits(shorten(&value.to_string(), 70), Mark::Plain)
}

fn code_view(code: &HenselCode) -> View {
    let (length, exponent) = (code.length() as i64, code.exponent());
    let rows = digit_rows(&Spelling::of(&code.to_padic()), exponent..exponent + length, true, None);
    let pseudo = if code.is_pseudo() {
        format!(": a pseudo-code, with {} of them significant", grouped(code.significant_digits()))
    } else {
        String::new()
    };
    let caption = Line::default().and(written(code)).then(&format!(
        ",  $p = {}$,  {} digits, lowest first{pseudo}",
        code.prime(),
        grouped(length)
    ));
    View::new(vec![Block::Table(rows), Block::Caption(caption)]).with_text_within(code, LONGEST_TEXT)
}

fn working_view(working: &Working) -> View {
    let (rows, (a, b)) = (working.rows(), working.operands());
    let row = |(index, row): (usize, &WorkingRow)| -> Vec<Cell> {
        let role = match index + 1 == rows.len() {
            true => Role::Total,
            false if row.is_carries() => Role::Small,
            false => Role::Bare,
        };
        let digits = row
            .cells()
            .into_iter()
            .map(|cell| role.text(cell.map(|digit| digit.to_string()).unwrap_or_default()));
        let exponent = row.exponent().map_or(Line::default(), |exponent| prose!("exponent ${exponent}$"));
        [Role::Label.text(row.label()), role.text(if row.exponent().is_some() { "." } else { "" })]
            .into_iter()
            .chain(digits)
            .chain([Role::Label.of(exponent)])
            .collect()
    };
    let sign = match working.operation() {
        Operation::Add => "+",
        Operation::Sub => "-",
        Operation::Mul => "\\times",
        _ => "\\div",
    };
    let title = Line::default()
        .and(written(&a))
        .then(&format!(" ${sign}$ "))
        .and(written(&b))
        .then(" $=$ ")
        .and(written(&working.result()));
    let caption =
        prose!("In base {}, from left to right. What passes the last column is dropped.", a.prime());
    View::new(vec![
        Block::Line(title),
        Block::Table(rows.iter().enumerate().map(row).collect()),
        Block::Caption(caption),
    ])
}

fn periodic_view(periodic: &Periodic) -> View {
    let text = periodic.to_string();
    let digits = |digits: &str, mark| Span::Digits(shorten(digits, 40), mark);
    let line = prose!("${} = $ ", fraction(&periodic.to_rational())).and(digits("...", Mark::Plain));
    let (line, note) =
        match (text.strip_prefix("...(").and_then(|rest| rest.split_once(')')), periodic.period()) {
            (Some((period, prefix)), Some(length)) => {
                let gap = if periodic.prime() > 10.into() { " " } else { "" };
                (
                    line.and(digits(period, Mark::Period))
                        .and(digits(&format!("{gap}{prefix}"), Mark::Plain)),
                    format!("The period has length {}.", grouped(length.len())),
                )
            }
            _ => (
                line.and(digits(&text[3..], Mark::Plain)),
                "The period is longer than 10,000 digits, and is left out.".into(),
            ),
        };
    let line = line.then(&format!(" in $\\mathbb{{Q}}_{{{}}}$", periodic.prime()));
    let text = if periodic.period().is_some() { text_of(&text) } else { format!("{text}\n{note}") };
    View::new(vec![Block::Line(line), Block::Caption(Line::text(note))]).with_text(text)
}

rich! {
    HenselCode: |code| code_view(code);
    FixedPointForm: |form| one_line(Line::default().and(written(form)), form);
    Working: |working| working_view(working);
    Periodic: |periodic| periodic_view(periodic);
    Farey: |farey| {
        let (q, order) = (farey.field(), integer(&farey.order()));
        let line = prose!("The fractions $a/b$ with $|a| \\le {order}$ and $0 < b \\le {order}$ have distinct codes of {} digits in base {}.", grouped(q.significant_digits()), q.prime());
        View::new(vec![Block::Line(line)])
    };
}
