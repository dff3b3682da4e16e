//! The digits of a number as tables and series need them, in Q_p, in any base, or in an extension.

use super::formulas::{base_symbol, power, sum};
use crate::page::grouped;
use padic_core::{Ball, BigInt, Expansion, Norm, Padic, Qp, Valuation};

/// `\mathbb{Q}_{7}`, or `\mathbb{Q}_{7}(a)`.
pub(super) fn field_symbol(field: &Qp) -> String {
    format!("\\mathbb{{Q}}_{{{}}}{}", field.prime(), if field.is_extension() { "(a)" } else { "" })
}

/// The place of the first digit, or of the O(...).
pub(super) fn first_place(x: &Padic) -> i64 {
    x.precision() - x.significant_digits() as i64
}

/// The lowest digits of a ramified number that is too long to expand at once.
fn affordable(x: &Padic, least: usize) -> Option<Padic> {
    let is_long = x.field().ramification_index() > 1 && x.significant_digits() > least.max(2000);
    is_long.then(|| x.truncate(first_place(x) + least.max(100) as i64))
}

/// The text of a number, or of as much as `affordable` allows.
pub(super) fn affordable_text(x: &Padic, least: usize) -> Option<String> {
    let lowest = affordable(x, least)?.to_string();
    Some(format!("{}… + O({}^{})", lowest.rsplit_once("O(")?.0, x.field().names()[1], x.precision()))
}

#[derive(Clone)]
enum Source {
    Ball(Ball),
    /// With its lowest digits, which are all that most views need, and the name of t.
    Element(Padic, Vec<Vec<u64>>, &'static str),
}

#[derive(Clone)]
pub(super) struct Spelling {
    source: Source,
    /// `p` for a p-adic number, `b` for an integer in any base.
    pub(super) letter: &'static str,
    /// What the digits are the coefficients of powers of.
    pub(super) symbol: String,
    pub(super) base: BigInt,
    pub(super) first: i64,
    pub(super) level: i64,
    pub(super) valuation: Valuation,
    pub(super) norm: Norm,
}

impl Spelling {
    pub(super) fn new(ball: &Ball, letter: &'static str) -> Self {
        if let Some(x) = ball.in_extension() {
            return Self::of(&x);
        }
        let (base, valuation) = (ball.base(), ball.valuation());
        let (source, symbol) = (Source::Ball(ball.clone()), base_symbol(&base, letter));
        Self {
            source,
            letter,
            symbol,
            base,
            first: valuation.bound(),
            level: ball.level(),
            valuation,
            norm: ball.norm(),
        }
    }

    pub(super) fn of(x: &Padic) -> Self {
        let (field, first) = (x.field(), first_place(x));
        if !field.is_extension() {
            return Self::new(&x.enclosure(), "p");
        }
        let [t, pi] = field.names();
        let symbol = match pi {
            "p" => base_symbol(&x.prime(), "p"),
            "pi" => "\\pi{}".into(),
            name => name.into(),
        };
        let source = Source::Element(x.clone(), x.truncate(first + 64).residue_digits(), t);
        Self {
            source,
            letter: "p",
            symbol,
            base: x.prime(),
            first,
            level: x.precision(),
            valuation: x.valuation(),
            norm: x.norm(),
        }
    }

    /// With every digit at hand; of a long ramified number, at least the lowest so many.
    pub(super) fn whole(mut self, least: usize) -> Self {
        if let Source::Element(x, digits, _) = &mut self.source
            && digits.len() < x.significant_digits()
        {
            *digits = affordable(x, least).as_ref().unwrap_or(x).residue_digits();
        }
        self
    }

    pub(super) fn field(&self) -> Option<Qp> {
        if let Source::Element(x, ..) = &self.source { Some(x.field()) } else { None }
    }

    /// The digit as LaTeX, if it is known.
    pub(super) fn digit(&self, exponent: i64) -> Option<String> {
        match &self.source {
            Source::Ball(ball) => ball.digit(exponent).map(|digit| digit.to_string()),
            Source::Element(..) if exponent < self.first => Some("0".into()),
            Source::Element(_, digits, t) => {
                let term = |(degree, word): (usize, &u64)| match (degree, word) {
                    (0, _) => word.to_string(),
                    (_, 1) => power(t, degree),
                    _ => format!("{word}{}", power(t, degree)),
                };
                let terms = digits
                    .get((exponent - self.first) as usize)?
                    .iter()
                    .enumerate()
                    .filter(|(_, word)| **word != 0);
                Some(sum(terms.map(|own| (false, term(own))).collect(), 6))
            }
        }
    }

    /// The most characters that a digit takes.
    pub(super) fn digit_width(&self) -> usize {
        let (own, terms) =
            ((&self.base - 1u8).to_string().len(), self.field().map_or(1, |field| field.residue_degree()));
        own + (terms.min(7) - 1) * (own + 2)
    }

    /// The digit times its power, unless it is 0.
    pub(super) fn term(&self, exponent: i64) -> Option<String> {
        let digit = self.digit(exponent).filter(|digit| digit != "0")?;
        let digit = if digit.contains('+') { format!("({digit})") } else { digit };
        Some(match (digit.as_str(), exponent) {
            (_, 0) => digit,
            ("1", _) => power(&self.symbol, exponent),
            _ => format!("{digit}\\cdot{{}}{}", power(&self.symbol, exponent)),
        })
    }

    /// The terms of up to 60 digits; of more, the lowest 40.
    pub(super) fn series(&self) -> String {
        let shown = if self.level - self.first <= 60 { self.level } else { self.first + 40 };
        let left_out = (shown < self.level)
            .then(|| format!("\\cdots\\text{{ ({} digits) }}\\cdots", grouped(self.level - shown)));
        let known = (self.first..shown).filter_map(|exponent| self.term(exponent));
        let terms = known.chain(left_out).chain([format!("O({})", power(&self.symbol, self.level))]);
        let named = (self.symbol == self.letter)
            .then(|| format!("\\text{{, where }}{} = {}", self.letter, self.base));
        sum(terms.map(|term| (false, term)).collect(), 99) + &named.unwrap_or_default()
    }
}
