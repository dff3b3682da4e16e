//! Rows of aligned digits, with the right, the newly right and the wrong told apart.

use super::spelling::first_place;
use crate::page::{Block, Line, Mark, Span, grouped, prose};
use padic_core::{Padic, Qp};
use std::ops::Range;

/// The characters of digits in a row.
const WIDTH: usize = 34;

/// The powers of p that every row shows.
pub(super) struct Window {
    powers: Range<i64>,
    /// The characters of one digit, with the space before it above base 10.
    digit_width: usize,
    hidden: i64,
    field: Qp,
}

fn known_first(x: &Padic) -> Option<i64> {
    (!x.is_zero()).then(|| first_place(x))
}

impl Window {
    /// The lowest digits of the number that the rows tend to, and a few below them if a row has any.
    pub(super) fn new<'a>(limit: &Padic, rows: impl IntoIterator<Item = &'a Padic>) -> Self {
        let (field, first) = (limit.field(), known_first(limit).unwrap_or(0));
        let digit_width = match ((limit.prime() - 1u8).to_string().len(), field.residue_degree()) {
            (1, 1) => 1,
            (1, parts) => parts + 1,
            (length, parts) => parts * (length + 1),
        };
        let (room, lowest) = (
            (WIDTH / digit_width).max(2) as i64,
            if first <= 6 && digit_width < 5 { first.min(0) } else { first },
        );
        let strays = rows.into_iter().filter_map(known_first);
        let lowest = strays.fold(lowest, i64::min).max(lowest - room / 4);
        let end = limit.precision().min(lowest + room);
        Self { powers: lowest..end, digit_width, hidden: limit.precision() - end, field }
    }

    /// The digits of x: right below the power `right`, and newly so from the power `before`.
    pub(super) fn row(&self, x: &Padic, before: Option<i64>, right: i64) -> Line {
        let mut line = Line::default().and(Span::Digits("...".into(), Mark::Plain));
        let (before, known) = (before.unwrap_or(self.powers.start).min(right), x.truncate(self.powers.end));
        let residues = self.field.is_extension().then(|| known.residue_digits());
        let spelt = |power: i64| match &residues {
            Some(residues) if power < x.precision() => {
                let zero = vec![0; self.field.residue_degree()];
                let parts =
                    usize::try_from(power - first_place(&known)).map_or(&zero, |index| &residues[index]);
                Vec::from_iter(parts.iter().rev().map(u64::to_string)).join(if x.prime() > 10.into() {
                    ","
                } else {
                    ""
                })
            }
            _ => x.digit(power).map_or("?".into(), |digit| digit.to_string()),
        };

        for (from, to, mark) in [
            (right, self.powers.end, Mark::Wrong),
            (before, right, Mark::NewlyCorrect),
            (self.powers.start, before, Mark::Correct),
        ] {
            let digit = |power: i64| {
                let point = if power == -1 && self.powers.end > 0 { "." } else { "" };
                format!("{point}{:>1$}", spelt(power), self.digit_width)
            };
            let digits: String =
                (from.max(self.powers.start)..to.min(self.powers.end)).rev().map(digit).collect();
            if !digits.is_empty() {
                line = line.and(Span::Digits(digits, mark));
            }
        }
        if known_first(x).is_some_and(|first| first < self.powers.start) {
            line = line.and(Span::Digits("...".into(), Mark::Wrong));
        }
        line
    }

    pub(super) fn key(&self) -> Block {
        let sample = |text: &str, mark| Span::Digits(text.into(), mark);
        let mut key = Line::new("Digits: ")
            .and(sample("right", Mark::Correct))
            .then(", ")
            .and(sample("newly right", Mark::NewlyCorrect))
            .then(", ")
            .and(sample("wrong", Mark::Wrong))
            .then(".");
        let (e, f) = (self.field.ramification_index(), self.field.residue_degree());
        let symbol = if e > 1 { "\\pi{}" } else { "p" };
        if e > 1 {
            key.0.extend(
                prose!(" Every count is in powers of the uniformiser ${symbol}$: {e} make one of $p$.").0,
            );
        }
        if f > 1 {
            key.0.extend(
                prose!(
                    " A digit is a group of {f}, the coefficients of a polynomial in ${}$.",
                    self.field.names()[0]
                )
                .0,
            );
        }
        if self.powers.start != 0 && (self.powers.start > 0 || self.powers.end <= 0) {
            key.0.extend(prose!(" The last is that of ${symbol}^{{{}}}$.", self.powers.start).0);
        }
        if self.hidden > 0 {
            key = key.then(&format!(" The {} higher digits are left out.", grouped(self.hidden)));
        }
        Block::Caption(key)
    }
}
