//! Writes what has p-adic parts: the numbers of an extension, polynomials, series and matrices.

use super::write::power_text;
use crate::linear::PadicMatrix;
use crate::number::{Coefficient, Padic};
use crate::operators::debug_as_display;
use crate::polynomial::PadicPolynomial;
use crate::series::PowerSeries;
use crate::watch::checkpoint;
use std::fmt;

/// coefficient·name^exponent, without the factors that are 1.
fn monomial(coefficient: &str, name: &str, exponent: i64) -> String {
    let bracketed =
        if coefficient.contains([' ', '(']) { format!("({coefficient})") } else { coefficient.into() };
    match (coefficient, exponent) {
        (_, 0) => bracketed,
        ("1", _) => power_text(name, exponent),
        _ => format!("{bracketed}*{}", power_text(name, exponent)),
    }
}

/// An element of the residue field: `2 + t^2`.
fn digit_text(digit: &[u64], name: &str) -> String {
    let terms = (0..)
        .zip(digit)
        .filter(|(_, word)| **word != 0)
        .map(|(power, word)| monomial(&word.to_string(), name, power));
    terms.collect::<Vec<_>>().join(" + ")
}

impl Padic {
    /// `3 + (1 + t)*pi + O(pi^2)`.
    pub(super) fn write_in_tower(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (t, pi) = (self.field().names()[0], &self.field().uniformiser_name());
        for (exponent, digit) in (self.valuation..).zip(self.expansion()) {
            checkpoint();
            if digit.iter().any(|&word| word != 0) {
                write!(f, "{} + ", monomial(&digit_text(&digit, t), pi, exponent))?;
            }
        }
        write!(f, "O({})", power_text(pi, self.precision()))
    }

    /// `-2*7^3 + O(7^20)`, whose unit is negative if that is much shorter.
    pub(crate) fn short_text(&self) -> String {
        if self.is_zero() || self.field().is_extension() {
            return self.series().to_string();
        }
        let negative = -self;
        let is_negative = 2 * self.radix().length(&negative.unit) < self.radix().length(&self.unit);
        let unit = self.radix().decimal(if is_negative { &negative.unit } else { &self.unit });
        let known = monomial(&unit, &self.p().to_string(), self.valuation);
        format!(
            "{}{known} + O({})",
            if is_negative { "-" } else { "" },
            power_text(self.p(), self.precision())
        )
    }
}

fn terms_text<'a>(terms: impl Iterator<Item = (usize, &'a Coefficient)>) -> Vec<String> {
    let term = |(degree, term): (usize, &Coefficient)| {
        Some(monomial(&term.ball()?.short_text(), "x", degree as i64))
    };
    terms.inspect(|_| checkpoint()).filter_map(term).collect()
}

impl PadicPolynomial {
    /// The known digits as integers, with one O(...) for all.
    pub(crate) fn short_text(&self) -> String {
        let precision =
            self.terms.iter().filter_map(Coefficient::ball).map(Padic::precision).min().unwrap_or(0);
        let balanced = |x: &Padic| {
            if x.short_text().starts_with('-') { (-x).lift().map(|size| -size) } else { x.lift() }
        };
        let terms = self
            .terms
            .iter()
            .map(|term| term.ball().map_or(term.lift(), |x| balanced(&x.truncate(precision))))
            .collect::<Result<Vec<_>, _>>();
        match terms.and_then(|terms| crate::exact::Polynomial::from_coefficients(&terms)) {
            Ok(known) if precision > 0 => {
                format!("{known} + O({})", power_text(self.field.prime(), precision))
            }
            _ => self.to_string(),
        }
    }
}

/// As PARI reads it: `(1 + O(3^20))*x^2 + (-3^2 + O(3^10))`.
impl fmt::Display for PadicPolynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms = terms_text(self.terms.iter().enumerate().rev());
        f.write_str(&if terms.is_empty() { "0".into() } else { terms.join(" + ") })
    }
}

/// As PARI reads it: `(1 + O(7^20)) + (1 + O(7^20))*x + O(x^2)`.
impl fmt::Display for PowerSeries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        terms_text(self.terms.iter().enumerate()).iter().try_for_each(|term| write!(f, "{term} + "))?;
        write!(f, "O({})", power_text("x", self.terms.len() as i64))
    }
}

/// As PARI reads it: `[1 + O(5^9), 0; 0, 4 + O(5^9)]`.
impl fmt::Display for PadicMatrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entry = |entry: &Coefficient| entry.ball().map_or("0".into(), Padic::short_text);
        let rows = Vec::from_iter(self.table(entry).iter().map(|row| row.join(", ")));
        if let [row] = &rows[..] { write!(f, "Mat([{row}])") } else { write!(f, "[{}]", rows.join("; ")) }
    }
}

debug_as_display!(PadicPolynomial, PowerSeries, PadicMatrix);
