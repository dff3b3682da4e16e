//! Inexact input, as the text that the library reads and as the exact points that it stands for.

use crate::exact::{Rational, power, valuation, whole};
use crate::generate::{Field, pick, unit};
use fastrand::Rng;
use num_traits::Zero;
use padic_core::Polynomial;
use std::fmt::Display;

/// A coefficient or an entry.
#[derive(Clone)]
pub struct Entry {
    p: u64,
    /// The degenerate value from which the ball was made.
    pub origin: Rational,
    /// `None` for a value that stays exact, as 0 does. In a polynomial or a matrix the others get the field's digits.
    pub precision: Option<i64>,
    is_written_exactly: bool,
}

impl Entry {
    pub fn exact(field: Field, origin: &Rational) -> Self {
        let precision = valuation(origin, field.p).map(|order| order + field.digits as i64);
        Self { p: field.p, origin: origin.clone(), precision, is_written_exactly: true }
    }

    pub fn inexact(field: Field, origin: &Rational, precision: i64) -> Self {
        Self { p: field.p, origin: origin.clone(), precision: Some(precision), is_written_exactly: false }
    }

    /// Whether the ball holds 0 and other numbers too.
    pub fn is_inexact_zero(&self) -> bool {
        self.precision.is_some_and(|cut| valuation(&self.origin, self.p).is_none_or(|order| order >= cut))
    }

    /// The point of index 0 is the origin. At 1 each inexact zero is 0, and at 2 none is. The later ones mix these.
    fn point(&self, random: &mut Rng, index: usize) -> Rational {
        let Some(precision) = self.precision else { return self.origin.clone() };
        let centre = if self.is_inexact_zero() { Rational::zero() } else { self.origin.clone() };
        match if index < 3 { index } else { random.usize(..5) } {
            0 => self.origin.clone(),
            1 => centre,
            2 | 3 => centre + power(self.p, precision) * unit(random, self.p),
            _ => centre + power(self.p, precision + random.i64(0..3)) * whole(random.i32(-30..30)),
        }
    }
}

impl Display for Entry {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.precision.filter(|_| !self.is_written_exactly) {
            None => write!(f, "{}", self.origin),
            Some(precision) if self.is_inexact_zero() => write!(f, "O({}^{precision})", self.p),
            Some(precision) => write!(f, "{} + O({}^{precision})", self.origin, self.p),
        }
    }
}

/// Balls about the values. In some lists few are cut short, and in some nearly all.
pub fn blurred(random: &mut Rng, field: Field, values: &[Rational]) -> Vec<Entry> {
    let (share, digits) = (pick(random, &[1, 3, 3, 8]), field.digits as i64);
    let blur = |value: &Rational| match valuation(value, field.p) {
        _ if random.usize(..10) >= share => Entry::exact(field, value),
        None => Entry::inexact(field, value, random.i64(-1..=digits + 2)),
        Some(order) => Entry::inexact(field, value, order + random.i64(0..=digits + 1)),
    };
    Vec::from_iter(values.iter().map(blur))
}

/// Exact points of the balls, the degenerate ones first.
pub fn points(random: &mut Rng, entries: &[Entry], count: usize) -> Vec<Vec<Rational>> {
    let mut point = |index| Vec::from_iter(entries.iter().map(|entry| entry.point(random, index)));
    Vec::from_iter((0..count).map(&mut point))
}

pub fn polynomial_text(terms: &[impl Display]) -> String {
    let written = terms.iter().map(ToString::to_string).enumerate().rev().filter(|(_, term)| term != "0");
    let written = Vec::from_iter(written.map(|(degree, term)| match degree {
        0 => format!("({term})"),
        1 => format!("({term})*x"),
        _ => format!("({term})*x^{degree}"),
    }));
    if written.is_empty() { "0".into() } else { written.join(" + ") }
}

pub fn matrix_text(entries: &[impl Display], width: usize) -> String {
    let row = |row: &[_]| Vec::from_iter(row.iter().map(ToString::to_string)).join(", ");
    format!("[{}]", Vec::from_iter(entries.chunks(width).map(row)).join("; "))
}

pub fn over_q(terms: &[Rational]) -> Polynomial {
    Polynomial::from_coefficients(terms).unwrap()
}

/// A polynomial with inexact coefficients.
#[derive(Clone)]
pub struct Inexact {
    pub field: Field,
    pub terms: Vec<Entry>,
}

impl Inexact {
    /// One in seven has an unknown degree.
    pub fn about(random: &mut Rng, field: Field, values: &[Rational]) -> Self {
        let mut terms = blurred(random, field, values);
        if random.usize(..7) == 0 {
            terms.push(Entry::inexact(field, &Rational::zero(), random.i64(0..=field.digits as i64 + 2)));
        }
        Self { field, terms }
    }

    pub fn random(random: &mut Rng, field: Field) -> Self {
        let values = crate::generate::polynomial(random, field.p).0;
        Self::about(random, field, &values)
    }

    /// In a formula, what is written exactly stays exact.
    pub fn in_formula(&self) -> Self {
        let mut own = self.clone();
        own.terms.iter_mut().filter(|term| term.is_written_exactly).for_each(|term| term.precision = None);
        own
    }

    pub fn text(&self) -> String {
        polynomial_text(&self.terms)
    }

    pub fn read(&self) -> padic_core::PadicPolynomial {
        self.field.build().poly(&self.text()).unwrap()
    }
}

impl Display for Inexact {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}.poly({:?})?", self.field, self.text())
    }
}
