//! The digit table, and the number as a series.

use super::formulas::{base_symbol, is_valuation, norm, power, sum};
use super::rich;
use crate::page::{Block, Cell, Line, Role, Table, View, grouped, prose};
use crate::{Notation, Rich};
use padic_core::{AdicInt, Ball, Error, Expansion, Padic, Series};
use std::ops::Range;

/// The lines of digits in a table, unless more are asked for.
const LINES: i64 = 3;
const MOST_DIGITS: usize = 10_000;

/// A digit table that shows more digits than a number does by itself.
#[derive(Clone)]
pub struct DigitTable {
    ball: Ball,
    /// `p` for a p-adic number, `b` for an integer in any base.
    letter: &'static str,
    text: String,
    shown: Option<i64>,
}

/// Numbers that have a digit table.
pub trait Tabulated {
    /// The table with up to `digits` digits shown, at most 10,000.
    fn table(&self, digits: usize) -> Result<DigitTable, Error>;
}

impl Tabulated for Padic {
    fn table(&self, digits: usize) -> Result<DigitTable, Error> {
        DigitTable::new(self, "p").showing(digits)
    }
}

impl Tabulated for AdicInt {
    fn table(&self, digits: usize) -> Result<DigitTable, Error> {
        DigitTable::new(self, "b").showing(digits)
    }
}

/// How many digits fit a line, with their powers above them.
pub(super) fn digits_per_line(ball: &Ball, lowest: i64) -> i64 {
    let (base, symbol) = (ball.base(), base_symbol(&ball.base(), "p"));
    let exponent = lowest.to_string().len().max((ball.level() - 1).to_string().len());
    let width = (9.5 * (base - 1u8).to_string().len() as f64 + 17.0)
        .max(6.5 * symbol.len() as f64 + 5.5 * exponent as f64 + 6.0);
    [20, 15, 10, 8, 5, 4].into_iter().find(|&count| count as f64 * width <= 640.0).unwrap_or(3)
}

/// The digits of `powers` in lines, each under its power; of more than `shown`, both ends.
pub(super) fn digit_rows(
    ball: &Ball,
    powers: Range<i64>,
    letter: &str,
    lowest_first: bool,
    shown: Option<i64>,
) -> Table {
    let (symbol, per_line) = (base_symbol(&ball.base(), letter), digits_per_line(ball, powers.start));
    let (count, lines) =
        (powers.end - powers.start, shown.map_or(LINES, |shown| (shown + per_line - 1) / per_line).max(2));
    let elided = count > lines * per_line;
    let mut stretches: Vec<Range<i64>> = powers
        .clone()
        .step_by(per_line as usize)
        .take(lines as usize)
        .map(|from| from..powers.end.min(from + per_line))
        .collect();
    if elided {
        stretches[lines as usize - 1] = powers.end - per_line..powers.end;
    }
    // The point gets a column of its own, in every line, so that the digits stay aligned.
    let point_column = (powers.start < 0 && powers.end > 0)
        .then(|| stretches.iter().find(|stretch| stretch.contains(&0)))
        .flatten()
        .map(|stretch| -stretch.start);
    let mut rows: Vec<[Vec<Cell>; 2]> = Vec::new();
    for stretch in &stretches {
        let mut columns = Vec::new();
        for (column, exponent) in (0..per_line.min(count)).zip(stretch.start..) {
            if point_column == Some(column) {
                columns.push((Role::Small.text(""), Role::Bare.text(if exponent == 0 { "•" } else { "" })));
            }
            if let Some(digit) = ball.digit(exponent).filter(|_| stretch.contains(&exponent)) {
                columns.push((Role::Small.math(format!("{symbol}^{{{exponent}}}")), Role::Digit.text(digit)));
            } else {
                columns.push((
                    Role::Small.text(""),
                    Role::Bare.text(if exponent == powers.end { "…" } else { "" }),
                ));
            }
        }
        let ends_full = stretch.end == powers.end && stretch.end - stretch.start == per_line.min(count);
        columns.push((Role::Small.text(""), Role::Bare.text(if ends_full { "…" } else { "" })));
        if !lowest_first {
            columns.reverse();
        }
        let (above, below): (Vec<Cell>, Vec<Cell>) = columns.into_iter().unzip();
        rows.push([above, below]);
    }
    let width = rows.first().map_or(1, |[above, _]| above.len());
    let gap = vec![Cell {
        columns: width,
        ..Role::Small.text(format!("… {} digits left out …", grouped(count - lines * per_line)))
    }];
    let mut groups: Vec<Table> = rows.into_iter().map(Vec::from).collect();
    if elided {
        groups.insert(groups.len() - 1, vec![gap]);
    }
    if !lowest_first {
        groups.reverse();
    }
    groups.concat()
}

impl DigitTable {
    fn new(number: &(impl Expansion + ToString), letter: &'static str) -> Self {
        Self { ball: number.enclosure(), letter, text: number.to_string(), shown: None }
    }

    fn showing(self, digits: usize) -> Result<Self, Error> {
        if digits > MOST_DIGITS {
            return Err(Error::TooLarge(format!(
                "a table of {digits} digits is past the limit of 10,000; println! prints them all"
            )));
        }
        Ok(Self { shown: Some(digits as i64), ..self })
    }

    fn layout(&self, lowest_first: bool) -> View {
        let (ball, letter) = (&self.ball, self.letter);
        let (valuation, symbol) = (ball.valuation(), base_symbol(&ball.base(), letter));
        // Zeros below the first digit are shown, unless there are more than a table holds.
        let lowest = if letter == "b" || valuation.bound() <= 40 {
            valuation.bound().min(0)
        } else {
            valuation.bound()
        };
        let caption = prose!(
            "${letter} = {}$,  valuation ${}$,  norm ${}$,  precision $O({})$",
            ball.base(),
            is_valuation(valuation).trim_start_matches("= "),
            norm(&ball.norm(), &symbol),
            power(&symbol, ball.level())
        );
        let rows = digit_rows(ball, lowest..ball.level(), letter, lowest_first, self.shown);
        let body = if rows.is_empty() {
            Block::Line(prose!("$O({})$", power(&symbol, ball.level())))
        } else {
            Block::Table(rows)
        };
        View::new(vec![body, Block::Caption(caption)])
            .with_text_within(&self.text, self.shown.map_or(5000, |_| 25 * MOST_DIGITS))
    }
}

impl Rich for DigitTable {
    fn view(&self, notation: Notation) -> View {
        self.layout(notation == Notation::Hensel)
    }
}

impl Rich for Padic {
    fn view(&self, notation: Notation) -> View {
        let table = || DigitTable::new(self, "p").view(notation);
        match notation {
            Notation::Series => self.series().view(notation),
            Notation::Hensel if let Ok(code) = self.hensel_code(self.significant_digits()) => {
                table().with_text_within(code, 5000)
            }
            _ => table(),
        }
    }
}

impl Rich for AdicInt {
    fn view(&self, notation: Notation) -> View {
        match notation {
            Notation::Series => View::new(vec![Block::Line(Line::math(series(&self.enclosure(), "b")))]),
            _ => DigitTable::new(self, "b").view(notation),
        }
    }
}

/// The terms of up to 60 digits; of more, the lowest 40.
pub(super) fn series(ball: &Ball, letter: &str) -> String {
    let (symbol, first) = (base_symbol(&ball.base(), letter), ball.valuation().bound());
    let shown = if ball.level() - first <= 60 { ball.level() } else { first + 40 };
    let term = |exponent: i64| match (ball.digit(exponent)?, exponent) {
        (0, _) => None,
        (digit, 0) => Some(digit.to_string()),
        (1, _) => Some(power(&symbol, exponent)),
        (digit, _) => Some(format!("{digit}\\cdot{{}}{}", power(&symbol, exponent))),
    };
    let left_out = (shown < ball.level())
        .then(|| format!("\\cdots\\text{{ ({} digits) }}\\cdots", grouped(ball.level() - shown)));
    let terms = (first..shown)
        .filter_map(term)
        .chain(left_out)
        .chain([format!("O({})", power(&symbol, ball.level()))]);
    let named = if symbol == letter {
        format!("\\text{{, where }}{letter} = {}", ball.base())
    } else {
        String::new()
    };
    sum(terms.map(|term| (false, term)).collect(), 99) + &named
}

rich! {
    Series: |value| View::new(vec![Block::Line(Line::math(series(&value.to_padic().enclosure(), "p")))]).with_text_within(value, 5000);
}
