//! Writes values in full, in forms that read back equal.

use crate::exact::{Matrix, Polynomial};
use crate::hensel::{FixedPointForm, HenselCode, Periodic};
use crate::limbs::decimal_text;
use crate::number::{AdicInt, Kind, Padic};
use crate::operators::debug_as_display;
use crate::size::ToSize;
use crate::watch::checkpoint;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::fmt::{self, Write};

/// More zeros than this at the low end are written as a power of p.
const MOST_ZEROS: i64 = 64;

/// Digits in the order given, with a point before the digit of index `point`.
fn spell(base: u64, digits: impl Iterator<Item = u64>, point: Option<usize>) -> String {
    let mut text = String::with_capacity(digits.size_hint().0 + 1);
    let mut count = 0;
    for digit in digits {
        match (Some(count) == point, base > 10 && count > 0) {
            (true, true) => text.push_str(" . "),
            (true, false) => text.push('.'),
            (false, true) => text.push(' '),
            (false, false) => {}
        }
        if base <= 10 {
            text.push(b"0123456789"[digit.to_size()].into());
        } else {
            text += &digit.to_string();
        }
        count += 1;
        if count % 4096 == 0 {
            checkpoint();
        }
    }
    if Some(count) == point {
        text.push('.');
    }
    text
}

/// Digits given lowest first, from `lowest_power` ≤ 0 up, written highest first.
fn highest_first(base: u64, digits: &[u64], lowest_power: i64) -> String {
    let point = (lowest_power < 0).then(|| digits.len() - lowest_power.unsigned_abs().to_size());
    spell(base, digits.iter().rev().copied(), point)
}

/// Whether Sage writes the digits of this base as single characters, where we write spaced numbers. Its
/// digits are 0 to 9, A to Z, and a to z.
pub(crate) fn could_be_sages(base: u64) -> bool {
    (11..=62).contains(&base) && crate::integer::is_prime(base)
}

/// A space tells our one digit 12 from Sage's two.
fn after_ellipsis(base: u64, digits: &str) -> String {
    let gap = if digits.len() == 2 && could_be_sages(base) { " " } else { "" };
    format!("...{gap}{digits}")
}

pub(super) fn power_text(p: impl fmt::Display, exponent: i64) -> String {
    if exponent == 1 { p.to_string() } else { format!("{p}^{exponent}") }
}

/// The digits, highest first: `...6213`, `...621.3`, and far from the point `...6213 * 7^100`. A number of
/// an extension prints as its series.
impl fmt::Display for Padic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Kind::Extension(_) = self.kind() {
            return f.pad(&self.series().to_string());
        }
        let (p, valuation, digits) =
            (self.p(), self.valuation, self.radix().digits_descending(&self.unit, self.digits));
        if self.precision() > 0 && valuation <= MOST_ZEROS {
            let digits = digits.chain(std::iter::repeat_n(0, valuation.max(0).to_size()));
            f.pad(&after_ellipsis(p, &spell(p, digits, (valuation < 0).then(|| self.precision().to_size()))))
        } else if self.is_zero() {
            f.pad(&self.series().to_string())
        } else {
            f.pad(&format!("...{} * {}", spell(p, digits, None), power_text(p, valuation)))
        }
    }
}

impl fmt::Display for AdicInt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let base = self.ring.radix().base();
        f.pad(&after_ellipsis(base, &highest_first(base, &self.digits(), 0)))
    }
}

/// A number that prints as PARI and Sage print it: `3 + 7 + 2*7^2 + O(7^3)`.
#[derive(Clone)]
pub struct Series(Padic);

impl Padic {
    /// The number as a sum of powers of p, as PARI prints it.
    pub fn series(&self) -> Series {
        Series(self.clone())
    }
}

impl Series {
    /// The number that is written.
    pub fn to_padic(&self) -> Padic {
        self.0.clone()
    }
}

impl fmt::Display for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.kind() {
            Kind::Prime => self.write_in_prime_field(f),
            Kind::Extension(_) => self.0.write_in_tower(f),
        }
    }
}

impl Series {
    fn write_in_prime_field(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let p = self.0.p();
        for (exponent, digit) in (self.0.valuation..).zip(self.0.digits()) {
            checkpoint();
            match (digit, exponent) {
                (0, _) => {}
                (_, 0) => write!(f, "{digit} + ")?,
                (1, _) => write!(f, "{} + ", power_text(p, exponent))?,
                _ => write!(f, "{digit}*{} + ", power_text(p, exponent))?,
            }
        }
        write!(f, "O({})", power_text(p, self.0.precision()))
    }
}

impl fmt::Display for HenselCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!(
            "({}, {})",
            spell(self.value.p(), self.mantissa().into_iter(), Some(0)),
            self.exponent
        ))
    }
}

/// M digits from the point or the first digit, whichever is lower. When the point lies beyond
/// the known digits this form does not exist, and the code prints with its exponent.
impl fmt::Display for FixedPointForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (code, first) = (&self.0, self.0.exponent.min(0));
        if code.value.precision() < 0 {
            return code.fmt(f);
        }
        let digits = (first..).take(code.length()).flat_map(|power| code.value.digit(power));
        f.pad(&spell(code.value.p(), digits, Some(first.unsigned_abs().to_size())))
    }
}

/// `...(13)2`. With no period found, the first digits, as for any p-adic number.
impl fmt::Display for Periodic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let period = self
            .period
            .as_ref()
            .map_or(String::new(), |period| format!("({})", highest_first(self.prime, period, 0)));
        f.pad(&format!("...{period}{}", highest_first(self.prime, &self.prefix, self.lowest_power)))
    }
}

pub(crate) fn fraction_text(value: &BigRational) -> String {
    let numerator = decimal_text(value.numer());
    if value.is_integer() { numerator } else { format!("{numerator}/{}", decimal_text(value.denom())) }
}

/// Writes coefficient·symbol terms with their signs, leaving out zeros and factors of 1.
pub(crate) fn write_sum(
    f: &mut impl Write,
    terms: impl Iterator<Item = (BigRational, String)>,
) -> fmt::Result {
    let mut empty = true;
    for (coefficient, symbol) in terms.filter(|(coefficient, _)| !coefficient.is_zero()) {
        checkpoint();
        f.write_str(match (std::mem::take(&mut empty), coefficient.is_negative()) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        })?;
        match (coefficient.abs(), symbol.as_str()) {
            (size, symbol) if symbol.is_empty() || symbol.starts_with('/') => {
                write!(f, "{}{symbol}", fraction_text(&size))?
            }
            (size, symbol) if size.is_one() => f.write_str(symbol)?,
            (size, symbol) => write!(f, "{}*{symbol}", fraction_text(&size))?,
        }
    }
    if empty { f.write_char('0') } else { Ok(()) }
}

/// As PARI prints it: `2*x^2 - 1/3*x + 1`.
impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let symbol = |degree| match degree {
            0 => String::new(),
            1 => "x".into(),
            _ => format!("x^{degree}"),
        };
        write_sum(
            f,
            self.coefficients()
                .into_iter()
                .enumerate()
                .rev()
                .map(|(degree, coefficient)| (coefficient, symbol(degree))),
        )
    }
}

/// As PARI reads it: `[2, 0; 0, 2]`.
impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows: Vec<String> = self
            .rows()
            .iter()
            .map(|row| row.iter().map(fraction_text).collect::<Vec<_>>().join(", "))
            .collect();
        write!(f, "[{}]", rows.join("; "))
    }
}

debug_as_display!(Padic, AdicInt, Series, HenselCode, FixedPointForm, Periodic, Polynomial, Matrix);
