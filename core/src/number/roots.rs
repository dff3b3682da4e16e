//! nth roots: whether they exist, why, and their digits.

use super::{Kind, Padic};
use crate::error::{Error, Result, brief, fail};
use crate::integer::{is_power_residue, residue_roots, word_valuation};
use crate::limits;
use crate::operators::debug_as_display;
use crate::size::ToSize;
use num_integer::Integer;
use std::fmt;

/// Whether a number is an nth power in Q_p, with the reason.
#[derive(Clone)]
pub struct PowerTest {
    answer: Option<bool>,
    statement: String,
}

impl PowerTest {
    pub(crate) fn new(answer: Option<bool>, statement: String) -> Self {
        Self { answer, statement }
    }

    /// The answer; `None` when the known digits cannot decide.
    pub fn answer(&self) -> Option<bool> {
        self.answer
    }
}

impl fmt::Display for PowerTest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.statement)
    }
}
debug_as_display!(PowerTest);

/// The first condition for an nth power that a number fails, if any.
enum Obstacle {
    Zero,
    Valuation,
    FirstDigit,
    /// When p divides n, the unit must be an nth power modulo p^needed.
    HigherDigits {
        needed: usize,
    },
    TooFewDigits {
        needed: usize,
    },
}

pub(crate) fn power_name(n: u64) -> String {
    let suffix = match (n % 10, n % 100) {
        (1..=3, 11..=13) => "th",
        (1, _) => "st",
        (2, _) => "nd",
        (3, _) => "rd",
        _ => "th",
    };
    match n {
        2 => "a square".into(),
        3 => "a cube".into(),
        8 | 11 | 18 | 80..=89 | 800..=899 => format!("an {n}{suffix} power"),
        _ => format!("a {n}{suffix} power"),
    }
}

pub(crate) fn checked_root_degree(n: u64) -> Result<u64> {
    match n {
        0 => fail!(InvalidInput, "there is no 0th root: n must be at least 1"),
        n if n > 1 << 32 => fail!(TooLarge, "the degree {n} of the root is past the limit of 2^32"),
        n => Ok(n),
    }
}

impl Padic {
    /// The digits of the unit that decide whether it is an nth power.
    pub(crate) fn deciding_digits(&self, n: u64) -> usize {
        match word_valuation(n, self.p()).to_size() {
            0 => 1,
            lost => lost + self.radix().exp_domain(),
        }
    }

    fn obstacle(&self, n: u64, first_digit_has_root: impl FnOnce(u64) -> bool) -> Option<Obstacle> {
        if self.is_zero() {
            return Some(Obstacle::Zero);
        }
        if self.valuation % n as i64 != 0 {
            return Some(Obstacle::Valuation);
        }
        if !first_digit_has_root(self.radix().first_digit(&self.unit)) {
            return Some(Obstacle::FirstDigit);
        }
        let needed = self.deciding_digits(n);
        if needed == 1 {
            return None;
        }
        let known = needed.min(self.digits);
        let principal = self.radix().power(&self.unit, self.p() - 1, known);
        if self.radix().low_zeros(&self.radix().difference(&principal, &[1], known)).is_some() {
            return Some(Obstacle::HigherDigits { needed: known });
        }
        (known < needed).then_some(Obstacle::TooFewDigits { needed })
    }

    /// The number as a message names it: a small integer or fraction if it is one, else its digits.
    pub(crate) fn name(&self) -> String {
        match self.kind() {
            Kind::Prime => self.name_in_prime_field(),
            Kind::Extension(_) => self.name_in_tower(),
        }
    }

    fn name_in_prime_field(&self) -> String {
        let short = self.truncate(self.valuation + 64);
        let small = |bits: u64| {
            bits as f64 * 4.0 <= (short.digits as f64 * self.radix().bits_per_digit()).max(12.0) + 4.0
        };
        let fraction = (self.valuation.abs() < 32 && !self.is_zero())
            .then(|| short.unit().ok()?.to_rational().ok())
            .flatten();
        match fraction
            .filter(|unit| small(unit.numer().bits().max(unit.denom().bits())))
            .and_then(|_| short.to_rational().ok())
        {
            Some(fraction) if *self == fraction => fraction.to_string(),
            _ => brief(self),
        }
    }

    /// Whether this is an nth power in Q_p, with the reason.
    ///
    /// ```
    /// # use padic_core::Qp;
    /// let test = Qp::new(3, 8)?.int(5).is_power(2)?;
    /// assert_eq!(test.to_string(), "5 is not a square in Q_3: its first digit 2 is not a square mod 3");
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn is_power(&self, n: usize) -> Result<PowerTest> {
        Ok(self.test_power(checked_root_degree(n as u64)?))
    }

    /// Whether this is a square in Q_p, with the reason.
    pub fn is_square(&self) -> PowerTest {
        self.test_power(2)
    }

    /// Whether this is a cube in Q_p, with the reason.
    pub fn is_cube(&self) -> PowerTest {
        self.test_power(3)
    }

    pub(crate) fn test_power(&self, n: u64) -> PowerTest {
        match self.kind() {
            Kind::Prime => self.test_power_in_prime_field(n),
            Kind::Extension(_) => self.test_power_in_tower(n),
        }
    }

    fn test_power_in_prime_field(&self, n: u64) -> PowerTest {
        let (p, v, power) = (self.p(), self.valuation, power_name(n));
        let first = self.radix().first_digit(&self.unit);
        let congruence = |digits: usize, verb: &str| {
            let (unit, modulus) = (
                self.radix().decimal(&self.radix().lowest(&self.unit, digits)),
                num_traits::pow(self.prime(), digits),
            );
            match (p, verb) {
                (2, "is") => format!("its unit is 1 mod {modulus}"),
                (3, "is") => format!("its unit is ±1 mod {modulus}"),
                (2, _) => format!("its unit is {unit} mod {modulus}, which is not 1"),
                (3, _) => format!("its unit is {unit} mod {modulus}, which is not ±1"),
                _ => format!("its unit u is {unit} mod {modulus}, and u^{} {verb} 1 mod {modulus}", p - 1),
            }
        };
        let (answer, reason) = match self
            .obstacle(n, |first| is_power_residue(first, n, self.radix().residues()))
        {
            Some(Obstacle::Zero) => (None, "every known digit is zero".into()),
            Some(Obstacle::Valuation) => (Some(false), format!("its valuation {v} is not a multiple of {n}")),
            Some(Obstacle::FirstDigit) => {
                (Some(false), format!("its first digit {first} is not {power} mod {p}"))
            }
            Some(Obstacle::HigherDigits { needed }) => (Some(false), congruence(needed, "is not")),
            Some(Obstacle::TooFewDigits { needed }) => {
                (None, format!("that takes {needed} significant digits, and it has {}", self.digits))
            }
            None => {
                let digit = format!("its first digit {first} is {power} mod {p}");
                let unit = match self.deciding_digits(n) {
                    1 => digit,
                    needed if n.gcd(&(p - 1)) == 1 => congruence(needed, "is"),
                    needed => format!("{digit}, and {}", congruence(needed, "is")),
                };
                (Some(true), format!("its valuation {v} is a multiple of {n}, and {unit}"))
            }
        };
        let verb = match answer {
            Some(true) => "is",
            Some(false) => "is not",
            None => "may or may not be",
        };
        let name = if answer.is_none() { brief(&self.series()) } else { self.name() };
        PowerTest { answer, statement: format!("{name} {verb} {power} in Q_{p}: {reason}") }
    }

    /// The first digits of the nth roots, smallest first; an error if there is none.
    pub(crate) fn root_digits(&self, n: u64) -> Result<smallvec::SmallVec<[u64; 4]>> {
        if n > limits::DEGREE as u64 && n.gcd(&(self.p() - 1)) > limits::DEGREE as u64 {
            fail!(
                TooLarge,
                "a number has {} such roots or none, past the limit of 10,000",
                n.gcd(&(self.p() - 1))
            );
        }
        let mut firsts = smallvec::SmallVec::new();
        let find = |first| {
            firsts = residue_roots(first, n, self.radix().residues());
            !firsts.is_empty()
        };
        match self.obstacle(n, find) {
            None => Ok(firsts),
            Some(Obstacle::Zero | Obstacle::TooFewDigits { .. }) => {
                Err(Error::NotEnoughPrecision(self.test_power(n).statement))
            }
            Some(_) => Err(Error::NoRoot(self.test_power(n).statement)),
        }
    }

    /// The nth root that begins with `first`; for p = 2 and even n, the one that is 1 mod 4.
    pub(crate) fn root_from(&self, n: u64, first: u64) -> Self {
        let digits = self.digits - word_valuation(n, self.p()).to_size();
        Self::from_unit(
            &self.parent,
            self.radix().root(&self.unit, n, first, digits),
            self.valuation / n as i64,
            digits,
        )
    }

    /// The square root whose lowest digits are smallest.
    ///
    /// It has as many significant digits as `self`, or one fewer when p = 2.
    ///
    /// ```
    /// # use padic_core::Qp;
    /// assert_eq!(Qp::new(7, 20)?.int(2).sqrt()?.to_string(), "...64112011266421216213");
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn sqrt(&self) -> Result<Self> {
        self.nth_root(2)
    }

    /// The cube root whose lowest digits are smallest. It loses one significant digit when p = 3.
    pub fn cbrt(&self) -> Result<Self> {
        self.nth_root(3)
    }

    /// The nth root whose lowest digits are smallest. It has v(n) fewer significant digits.
    ///
    /// If there is none, the error names an extension that has one.
    pub fn nth_root(&self, n: usize) -> Result<Self> {
        self.root_of_degree(n as u64)
    }

    /// The same for a degree that a `usize` may not hold.
    pub(crate) fn root_of_degree(&self, n: u64) -> Result<Self> {
        self.first_root(n).map_err(|error| self.with_home_of_root(n, error))
    }

    pub(crate) fn first_root(&self, n: u64) -> Result<Self> {
        match (checked_root_degree(n)?, self.kind()) {
            (1, _) => Ok(self.clone()),
            (_, Kind::Prime) => Ok(self.root_from(n, self.root_digits(n)?[0])),
            (_, Kind::Extension(_)) => {
                self.first_root_in_tower(n)?.ok_or_else(|| Error::NoRoot(self.test_power(n).statement))
            }
        }
    }

    /// Every nth root in Q_p, by digits from the lowest up; empty if there is none.
    pub fn nth_roots(&self, n: usize) -> Result<Vec<Self>> {
        self.roots_of_degree(n as u64)
    }

    /// The same for a degree that a `usize` may not hold.
    pub(crate) fn roots_of_degree(&self, n: u64) -> Result<Vec<Self>> {
        match (checked_root_degree(n)?, self.kind()) {
            (1, _) => Ok(vec![self.clone()]),
            (_, Kind::Prime) => self.roots_in_prime_field(n),
            (_, Kind::Extension(_)) => self.roots_in_tower(n),
        }
    }

    fn roots_in_prime_field(&self, n: u64) -> Result<Vec<Self>> {
        let firsts = match self.root_digits(n) {
            Err(Error::NoRoot(_)) => return Ok(Vec::new()),
            firsts => firsts?,
        };
        if firsts.len() > 2 {
            limits::size(
                firsts.len() as f64 * self.digits as f64 * self.radix().bits_per_digit(),
                "these roots",
            )?;
        }
        // For even n the later half are the negatives of the earlier, in reverse.
        let computed = if n.is_multiple_of(2) { firsts.len().div_ceil(2) } else { firsts.len() };
        let mut roots: Vec<Self> = firsts[..computed].iter().map(|&first| self.root_from(n, first)).collect();
        if n.is_multiple_of(2) {
            roots.extend(roots.iter().rev().map(|root| -root).collect::<Vec<_>>());
        }
        Ok(roots)
    }
}
