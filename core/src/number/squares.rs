//! Square classes and the Hilbert symbol.

use super::{Operand, Padic, Qp};
use crate::error::{Result, brief, fail};
use crate::integer::is_power_residue;
use num_bigint::BigInt;

/// The parity of the valuation, and the least positive unit of the class.
type Class = (bool, u64);

impl Qp {
    fn unit_classes(&self) -> Vec<u64> {
        match self.radix().base() {
            2 => vec![1, 3, 5, 7],
            _ => [1]
                .into_iter()
                .chain((2..).find(|&unit| !is_power_residue(unit, 2, self.radix().residues())))
                .collect(),
        }
    }

    fn representative(&self, (is_odd, unit): Class) -> BigInt {
        self.prime().pow(is_odd.into()) * unit
    }

    /// The least positive integer of each class of Q_p^× modulo squares: 1, u, p and up, for the first u
    /// that is no square mod p. For p = 2 there are eight.
    pub fn square_classes(&self) -> Result<Vec<BigInt>> {
        self.require_prime_field("the list of square classes")?;
        let classes =
            [false, true].map(|is_odd| self.unit_classes().into_iter().map(move |unit| (is_odd, unit)));
        Ok(classes.into_iter().flatten().map(|class| self.representative(class)).collect())
    }
}

fn symbol(p: u64, (a_is_odd, u): Class, (b_is_odd, v): Class) -> i32 {
    let is_minus = match p {
        2 => (u % 4 == 3 && v % 4 == 3) ^ (a_is_odd && matches!(v, 3 | 5)) ^ (b_is_odd && matches!(u, 3 | 5)),
        _ => (a_is_odd && b_is_odd && p % 4 == 3) ^ (a_is_odd && v != 1) ^ (b_is_odd && u != 1),
    };
    if is_minus { -1 } else { 1 }
}

impl Padic {
    /// Every class that the known digits allow.
    fn classes(&self, what: &str) -> Result<Vec<Class>> {
        self.field().require_prime_field(what)?;
        self.require_nonzero(what)?;
        let fits = |&unit: &u64| match self.p() {
            2 => (0..self.digits.min(3))
                .all(|place| unit >> place & 1 == self.radix().digit(&self.unit, place)),
            _ => {
                (unit == 1)
                    == is_power_residue(self.radix().first_digit(&self.unit), 2, self.radix().residues())
            }
        };
        Ok(self
            .field()
            .unit_classes()
            .into_iter()
            .filter(fits)
            .map(|unit| (self.valuation % 2 != 0, unit))
            .collect())
    }

    /// The one of `q.square_classes()` that differs from this number by a square factor.
    pub fn square_class(&self) -> Result<BigInt> {
        match self.classes("the square class")?[..] {
            [class] => Ok(self.field().representative(class)),
            _ => fail!(
                NotEnoughPrecision,
                "a square class in Q_2 takes 3 significant digits, and {} has {}",
                self.series(),
                self.digits
            ),
        }
    }

    /// The Hilbert symbol (x, y): 1 if z² = xs² + yt² has a solution other than 0 in Q_p, and else −1.
    ///
    /// ```
    /// # use padic_core::Qp;
    /// assert_eq!(Qp::new(2, 10)?.int(-1).hilbert_symbol(-1)?, -1);
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn hilbert_symbol(&self, other: impl Operand) -> Result<i32> {
        let (what, other) = ("the Hilbert symbol", self.field_with(3).term(other.value())?);
        let Some(other) = other.ball() else {
            fail!(InvalidInput, "the Hilbert symbol is for numbers other than 0")
        };
        let (own, theirs) = (self.classes(what)?, other.classes(what)?);
        let symbols: Vec<i32> =
            own.iter().flat_map(|&a| theirs.iter().map(move |&b| symbol(self.p(), a, b))).collect();
        if symbols.contains(&-symbols[0]) {
            fail!(
                NotEnoughPrecision,
                "the Hilbert symbol of {} and {} may be 1 or -1: in Q_2 it can take 3 significant digits of each",
                brief(&self.series()),
                brief(&other.series())
            );
        }
        Ok(symbols[0])
    }
}

/// The Hilbert symbol (a, b) at p: 1 if z² = ax² + by² has a solution other than 0 in Q_p, and else −1.
///
/// a and b are integers or fractions other than 0. p is a prime of any size, or 0 for the real numbers.
///
/// ```
/// # use padic_core::hilbert;
/// assert_eq!([hilbert(-1, -1, 0)?, hilbert(-1, -1, 2)?, hilbert(-1, -1, 3)?], [-1, -1, 1]);
/// # Ok::<(), padic_core::Error>(())
/// ```
pub fn hilbert(a: impl Operand, b: impl Operand, p: impl Into<BigInt>) -> Result<i32> {
    let (super::Value::Exact(a), super::Value::Exact(b)) = (a.value(), b.value()) else {
        fail!(InvalidInput, "this symbol is of exact numbers: for a p-adic one, write x.hilbert_symbol(y)");
    };
    crate::exact::hilbert_of_fractions(&a, &b, p.into())
}
