//! The arithmetic of numbers in an extension.
//!
//! With e the ramification index, a number of order v is p^⌊v/e⌋·y for an integer y of the tower, and it
//! keeps the coordinates of y. Orders, digits and precisions all count powers of the uniformiser π.

use super::{Coefficient, Kind, MaybeZero, Padic, Parent, Qp, Tower};
use crate::error::{Result, fail};
use crate::limbs::{Limbs, Rows};
use crate::limits;
use crate::residue::{FiniteField, Galois, Residue, Residues};
use crate::size::ToSize;
use num_bigint::BigInt;
use std::sync::Arc;

/// The digits in base p of the coordinates of πⁱ, in a number that is known modulo π^precision.
fn digits_in_row(precision: i64, row: usize, tower: &Tower) -> i64 {
    (precision - row as i64 + tower.e as i64 - 1).div_euclid(tower.e as i64)
}

impl Tower {
    /// Room for p^shift·y modulo π^precision.
    fn rows(&self, shift: i64, precision: i64) -> Rows<'_> {
        Rows::new(&self.base.radix, (digits_in_row(precision, 0, self) - shift).max(1).to_size())
    }

    fn shift(&self, order: i64) -> i64 {
        order.div_euclid(self.e as i64)
    }
}

impl Padic {
    /// p^shift·y + O(π^precision).
    fn from_rows(
        parent: &Arc<Parent>,
        tower: &Tower,
        rows: Rows,
        mut y: Vec<u64>,
        shift: i64,
        precision: i64,
    ) -> Self {
        let (e, mut order) = (tower.e as i64, precision);
        for (row, terms) in y.chunks_mut(tower.f * rows.width).enumerate() {
            let digits = (digits_in_row(precision, row, tower) - shift).max(0).to_size();
            for term in terms.chunks_mut(rows.width) {
                rows.cut(term, digits);
                if shift * e + (row as i64) < order
                    && let Some(zeros) = rows.radix.low_zeros(term)
                {
                    order = order.min((shift + zeros as i64) * e + row as i64);
                }
            }
        }
        if order == precision {
            return Self::zero(parent, precision);
        }
        let (own, mut y) = (tower.shift(order), rows.shifted_down(y, (tower.shift(order) - shift).to_size()));
        if tower.rows(own, precision).width != rows.width {
            y = tower.rows(own, precision).resized(&y, rows.width);
        }
        Self::from_unit(parent, Limbs::from_vec(y), order, (precision - order).to_size())
    }

    /// The coordinates of x/p^shift, for a shift that leaves an integer.
    fn to_rows(&self, tower: &Tower, rows: Rows, shift: i64) -> Vec<u64> {
        if self.is_zero() {
            return vec![0; tower.degree() * rows.width];
        }
        let y = rows.resized(&self.unit, self.unit.len() / tower.degree());
        match tower.shift(self.valuation) - shift {
            0 => y,
            places => rows.shifted_up(&y, places.min(rows.digits() as i64).to_size()),
        }
    }

    /// The coordinates over Q_p, that of tʲπⁱ at i·f + j, each with the precision that the number gives it.
    pub(crate) fn coordinates(&self) -> Vec<Self> {
        let tower = match self.kind() {
            Kind::Prime => return vec![self.clone()],
            Kind::Extension(tower) => tower,
        };
        let (shift, width) = (tower.shift(self.valuation), self.unit.len() / tower.degree());
        let coordinate = |index: usize| match digits_in_row(self.precision(), index / tower.f, tower) {
            precision if self.is_zero() => Self::zero(&tower.base, precision),
            precision => {
                let limbs = Limbs::from_slice(&self.unit[index * width..][..width]);
                Self::normalised(&tower.base, limbs, shift, (precision - shift).to_size())
            }
        };
        (0..tower.degree()).map(coordinate).collect()
    }

    /// The two in one field: a number of Q_p goes into the other's extension.
    pub(super) fn united(&self, other: &Self) -> Result<[Self; 2]> {
        let field = self.field().joined(&other.field())?;
        Ok([field.embedded(self)?, field.embedded(other)?])
    }

    #[cold]
    pub(super) fn sum_in_tower(&self, other: &Self, subtract: bool) -> Result<Self> {
        let (Kind::Extension(tower), true) = (self.kind(), self.parent.is_same(&other.parent)) else {
            let [own, other] = self.united(other)?;
            return own.sum_in_tower(&other, subtract);
        };
        let precision = self.precision().min(other.precision());
        let shift = tower.shift(self.valuation.min(other.valuation));
        let rows = tower.rows(shift, precision);
        let y = rows.sum(self.to_rows(tower, rows, shift), &other.to_rows(tower, rows, shift), subtract);
        let sum = Self::from_rows(&self.parent, tower, rows, y, shift, precision);
        limits::valuation(sum.valuation.into()).map(|_| sum)
    }

    #[cold]
    pub(super) fn product_in_tower(&self, other: &Self) -> Result<Self> {
        let (Kind::Extension(tower), true) = (self.kind(), self.parent.is_same(&other.parent)) else {
            let [own, other] = self.united(other)?;
            return own.product_in_tower(&other);
        };
        let order = limits::valuation((self.valuation + other.valuation).into())?;
        let precision = order + self.digits.min(other.digits) as i64;
        if precision == order {
            return Ok(Self::zero(&self.parent, precision));
        }
        let shifts = [self, other].map(|x| tower.shift(x.valuation));
        let rows = tower.rows(shifts[0] + shifts[1], precision);
        let y = tower.relations.product(
            rows,
            &self.to_rows(tower, rows, shifts[0]),
            &other.to_rows(tower, rows, shifts[1]),
        );
        Ok(Self::from_rows(&self.parent, tower, rows, y, shifts[0] + shifts[1], precision))
    }

    #[cold]
    pub(super) fn padded_in_tower(&self, tower: &Tower, digits: usize, negated: bool) -> Self {
        let (shift, precision) = (tower.shift(self.valuation), self.valuation + digits as i64);
        let rows = tower.rows(shift, precision);
        let y = self.to_rows(tower, rows, shift);
        Self::from_rows(
            &self.parent,
            tower,
            rows,
            if negated { rows.sum(Vec::new(), &y, true) } else { y },
            shift,
            precision,
        )
    }

    /// Newton's iteration, from the inverse of the first digit.
    #[cold]
    pub(super) fn reciprocal_in_tower(&self, tower: &Tower) -> Self {
        let (field, e) = (self.field(), tower.e as i64);
        // The product with this monomial is a power of p times a unit.
        let turn = field.monomial(&[1], (-self.valuation).rem_euclid(e)).padded(self.digits);
        let turned = if turn.valuation == 0 { self.clone() } else { self * &turn };
        let (shift, width) = (tower.shift(turned.valuation), turned.unit.len() / tower.degree());
        let first: Residue =
            turned.unit.chunks(width).take(tower.f).map(|term| self.radix().first_digit(term)).collect();
        let mut rows = tower.rows(0, 1);
        let mut inverse = rows.collect(field.residue_field().reciprocal(&first).iter().map(|&word| [word]));
        for digits in crate::integer::doublings(self.digits) {
            let narrow = std::mem::replace(&mut rows, tower.rows(0, digits as i64)).width;
            inverse = rows.resized(&inverse, narrow);
            let product = tower.relations.product(rows, &rows.resized(&turned.unit, width), &inverse);
            let error = rows.sum(product, &rows.collect([[1]]), true);
            // The limbs of the error that are 0 need no products.
            let zeros =
                error.chunks(rows.width).map(|term| term.iter().take_while(|&&limb| limb == 0).count());
            let zeros = zeros.min().unwrap_or(0).min(rows.width - 1);
            let upper = Rows { width: rows.width - zeros, ..rows };
            let error = upper.collect(error.chunks(rows.width).map(|term| &term[zeros..]));
            let change = tower.relations.product(upper, &upper.resized(&inverse, rows.width), &error);
            let change = change
                .chunks(upper.width)
                .flat_map(|term| std::iter::repeat_n(0, zeros).chain(term.iter().copied()));
            inverse = rows.sum(inverse, &change.collect::<Vec<_>>(), true);
        }
        inverse.resize(tower.degree() * rows.width, 0);
        let inverse =
            Self::from_rows(&self.parent, tower, rows, inverse, -shift, self.digits as i64 - shift * e);
        if turn.valuation == 0 { inverse } else { inverse * turn }
    }

    /// Each pth power takes 1 + πᵐ to 1 + π^min(pm, m + e).
    #[cold]
    pub(super) fn power_in_tower(&self, tower: &Tower, exponent: u64) -> Self {
        let gain = |digits: usize, _| {
            (digits as u64).saturating_mul(self.p()).min((digits + tower.e) as u64).to_size()
        };
        let base =
            self.padded((0..crate::integer::word_valuation(exponent, self.p())).fold(self.digits, gain));
        crate::integer::power(&base, exponent, base.clone(), |a, b| a * b)
    }

    /// The first digit, in the residue field, of a number that is not zero.
    pub(crate) fn first_residue(&self) -> Residue {
        let tower = match self.kind() {
            Kind::Prime => return Residue::from_slice(&[self.radix().first_digit(&self.unit)]),
            Kind::Extension(tower) => tower,
        };
        let (row, field) = (self.valuation.rem_euclid(tower.e as i64).to_size(), self.field());
        let terms = self.unit.chunks(self.unit.len() / tower.degree()).skip(row * tower.f).take(tower.f);
        field.twisted(
            tower,
            terms.map(|term| self.radix().first_digit(term)).collect(),
            -tower.shift(self.valuation),
        )
    }
}

impl Qp {
    /// Q_p, with as many digits in base p.
    pub(crate) fn prime_field(&self) -> Self {
        match self.kind() {
            Kind::Prime => self.clone(),
            Kind::Extension(tower) => {
                Self { parent: tower.base.clone(), digits: self.digits.div_ceil(tower.e) }
            }
        }
    }

    pub(crate) fn residue_field(&self) -> Galois {
        let prime = Residues(*self.radix().residues());
        match self.kind() {
            Kind::Prime => Galois::new(prime, &[0, 1]),
            Kind::Extension(tower) => Galois::new(
                prime,
                &prime.reduce(&[&tower.presentation.unramified[..], &[BigInt::from(1)]].concat()),
            ),
        }
    }

    /// The digit times the residue of (πᵉ/p)^power.
    fn twisted(&self, tower: &Tower, digit: Residue, power: i64) -> Residue {
        if tower.e == 1 || power == 0 {
            return digit;
        }
        let (residues, p) = (self.residue_field(), self.prime());
        let unit: Vec<BigInt> =
            tower.presentation.eisenstein[..tower.f].iter().map(|term| -term / &p).collect();
        residues.times(&digit, &residues.raised(&residues.element(&residues.prime.reduce(&unit)), power))
    }

    /// A number of one digit: this one, at this power of the uniformiser.
    pub(crate) fn monomial(&self, digit: &[u64], power: i64) -> Padic {
        let tower = match self.kind() {
            Kind::Prime => return Padic::from_digits(&self.parent, digit, power),
            Kind::Extension(tower) => tower,
        };
        let (shift, row) = (tower.shift(power), power.rem_euclid(tower.e as i64).to_size());
        let (mut digit, mut y) = (Residue::from_slice(digit), vec![0; tower.degree()]);
        digit.resize(tower.f, 0);
        y[row * tower.f..][..tower.f].copy_from_slice(&self.twisted(tower, digit, shift));
        Padic::from_rows(&self.parent, tower, tower.rows(shift, power + 1), y, shift, power + 1)
    }

    /// The number with these coordinates over Q_p. Those that are lacking are exactly 0.
    pub(crate) fn with_coordinates(&self, coordinates: &[impl MaybeZero]) -> Coefficient {
        let tower = match self.kind() {
            Kind::Prime => {
                return coordinates[0].ball().cloned().map_or(Coefficient::ZERO, Coefficient::from);
            }
            Kind::Extension(tower) => tower,
        };
        let balls = || coordinates.iter().enumerate().filter_map(|(index, x)| Some((index, x.ball()?)));
        let precision =
            balls().map(|(index, x)| x.precision() * tower.e as i64 + (index / tower.f) as i64).min();
        let Some((precision, shift)) = precision.zip(balls().map(|(_, x)| x.valuation).min()) else {
            return Coefficient::ZERO;
        };
        let rows = tower.rows(shift, precision);
        let mut y = super::packed(rows, coordinates, shift);
        y.resize(tower.degree() * rows.width, 0);
        Padic::from_rows(&self.parent, tower, rows, y, shift, precision).into()
    }

    /// A number of Q_p, in this field.
    pub(super) fn embedded_from_base(&self, x: &Padic) -> Padic {
        self.as_ball(&self.with_coordinates(std::slice::from_ref(x)))
    }

    /// The field that holds the numbers of both, with the digits of the larger one, or else of `self`.
    pub(crate) fn joined(&self, other: &Self) -> Result<Self> {
        let (p, q) = (self.radix().base(), other.radix().base());
        match (self.kind(), other.kind()) {
            _ if p != q => {
                fail!(MixedPrimes, "the primes differ: one number is {p}-adic and the other {q}-adic")
            }
            (Kind::Prime, Kind::Extension(_)) => Ok(other.clone()),
            (Kind::Extension(own), Kind::Extension(theirs)) if !self.parent.is_same(&other.parent) => fail!(
                MixedFields,
                "the fields differ: one extends Q_{p} by {} and the other by {}. roots_in finds a polynomial's roots in either",
                crate::error::brief(&own.presentation.polynomial),
                crate::error::brief(&theirs.presentation.polynomial)
            ),
            (Kind::Extension(_), Kind::Extension(_)) | (_, Kind::Prime) => Ok(self.clone()),
        }
    }

    /// A number of this field or of Q_p, in this field.
    pub(crate) fn embedded(&self, x: &Padic) -> Result<Padic> {
        if self.parent.is_same(&x.parent) {
            return Ok(x.clone());
        }
        if !self.joined(&x.field())?.parent.is_same(&self.parent) {
            fail!(
                MixedFields,
                "the fields differ: a number of {} stands where one of {} is needed",
                x.field().name(),
                self.name()
            );
        }
        limits::valuation(i128::from(x.valuation) * i128::from(self.parent.ramification()))?;
        Ok(self.embedded_from_base(x))
    }

    /// `Q_7`, or `Q_7(a)`.
    pub(crate) fn name(&self) -> String {
        format!("Q_{}{}", self.radix().base(), if self.is_extension() { "(a)" } else { "" })
    }

    pub(crate) fn require_prime_field(&self, what: &str) -> Result<()> {
        if self.is_extension() {
            fail!(InvalidInput, "{what} is for Q_{} itself, and not for an extension", self.radix().base());
        }
        Ok(())
    }

    /// The order of a positive integer.
    pub(crate) fn order_of(&self, n: u64) -> i64 {
        crate::integer::word_valuation(n, self.radix().base()) as i64 * self.parent.ramification()
    }
}
