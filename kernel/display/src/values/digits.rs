//! The digit table, and the number as a series.

use super::formulas::{base_symbol, is_valuation, norm, power};
use super::rich;
use super::spelling::{Spelling, affordable_text, field_symbol};
use crate::page::{Block, Cell, Line, Role, Table, View, grouped, prose};
use crate::{Notation, Rich};
use padic_core::{AdicInt, Error, Expansion, Padic, Series};
use std::ops::Range;

/// The lines of digits in a table, unless more are asked for.
const LINES: i64 = 3;
const MOST_DIGITS: usize = 10_000;

/// A digit table that shows more digits than a number does by itself.
#[derive(Clone)]
pub struct DigitTable {
    number: Spelling,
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
        DigitTable::of(self, digits.min(MOST_DIGITS) + 20).showing(digits)
    }
}

impl Tabulated for AdicInt {
    fn table(&self, digits: usize) -> Result<DigitTable, Error> {
        DigitTable::new(Spelling::new(&self.enclosure(), "b"), self).showing(digits)
    }
}

/// How many digits fit a line, with their powers above them.
pub(super) fn digits_per_line(number: &Spelling, lowest: i64) -> i64 {
    let symbol = if number.symbol.starts_with('\\') { "p" } else { &number.symbol };
    let exponent = lowest.to_string().len().max((number.level - 1).to_string().len());
    let width = (9.5 * number.digit_width() as f64 + 17.0)
        .max(6.5 * symbol.len() as f64 + 5.5 * exponent as f64 + 6.0);
    [20, 15, 10, 8, 5, 4].into_iter().find(|&count| count as f64 * width <= 640.0).unwrap_or(3)
}

/// The digits of `powers` in lines, each under its power; of more than `shown`, both ends.
pub(super) fn digit_rows(
    number: &Spelling,
    powers: Range<i64>,
    lowest_first: bool,
    shown: Option<i64>,
) -> Table {
    let (symbol, per_line) = (&number.symbol, digits_per_line(number, powers.start));
    let (count, lines) =
        (powers.end - powers.start, shown.map_or(LINES, |shown| (shown + per_line - 1) / per_line).max(2));
    let elided = count > lines * per_line;
    let mut stretches: Vec<Range<i64>> = powers
        .clone()
        .step_by(per_line as usize)
        .take(lines as usize)
        .map(|from| from..powers.end.min(from + per_line))
        .collect();
    let shows_top = elided && number.digit(powers.end - 1).is_some();
    if shows_top {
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
            if let Some(digit) = number.digit(exponent).filter(|_| stretch.contains(&exponent)) {
                let digit = if digit.bytes().all(|byte| byte.is_ascii_digit()) {
                    Role::Digit.text(digit)
                } else {
                    Role::Digit.math(digit)
                };
                columns.push((Role::Small.math(format!("{symbol}^{{{exponent}}}")), digit));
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
        groups.insert(groups.len() - usize::from(shows_top), vec![gap]);
    }
    if !lowest_first {
        groups.reverse();
    }
    groups.concat()
}

impl DigitTable {
    fn new(number: Spelling, text: &impl ToString) -> Self {
        Self { number, text: text.to_string(), shown: None }
    }

    fn of(x: &Padic, least: usize) -> Self {
        Self::new(Spelling::of(x).whole(least), &affordable_text(x, least).unwrap_or_else(|| x.to_string()))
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
        let (number, letter, symbol) = (&self.number, self.number.letter, &self.number.symbol);
        // Zeros below the first digit are shown, unless there are more than a table holds.
        let lowest = if letter == "b" || number.first <= 40 { number.first.min(0) } else { number.first };
        let caption = prose!(
            "{},  valuation ${}$,  norm ${}$,  precision $O({})$",
            number.field().map_or(format!("${letter} = {}$", number.base), |field| format!(
                "in ${}$",
                field_symbol(&field)
            )),
            is_valuation(number.valuation).trim_start_matches("= "),
            norm(&number.norm, &base_symbol(&number.base, letter)),
            power(symbol, number.level)
        );
        let rows = digit_rows(number, lowest..number.level, lowest_first, self.shown);
        let body = if rows.is_empty() {
            Block::Line(prose!("$O({})$", power(symbol, number.level)))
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
        let table = || DigitTable::of(self, 0).view(notation);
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
            Notation::Series => {
                View::new(vec![Block::Line(Line::math(Spelling::new(&self.enclosure(), "b").series()))])
            }
            _ => DigitTable::new(Spelling::new(&self.enclosure(), "b"), self).view(notation),
        }
    }
}

rich! {
    Series: |value| {
        let x = value.to_padic();
        let text = affordable_text(&x, 0).unwrap_or_else(|| value.to_string());
        View::new(vec![Block::Line(Line::math(Spelling::of(&x).series()))]).with_text_within(text, 5000)
    };
}
