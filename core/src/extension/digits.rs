//! The expansion of a number in powers of the uniformiser, with digits in the residue field.

use crate::error::{Result, brief, fail, or_panic};
use crate::number::{Coefficient, Padic, Qp};
use crate::residue::Residue;
use crate::size::ToSize;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// So many are taken one by one.
const FEW_DIGITS: usize = 32;

impl Qp {
    /// A precision that tells the coordinates of Σ dᵢπⁱ over so many digits, which are integers, with their signs.
    fn exact_precision(&self, count: usize) -> usize {
        let tower = self.tower();
        let bits = |relation: &[BigInt]| relation.iter().map(Signed::abs).sum::<BigInt>().bits() as f64;
        // The most that a factor π adds to their length.
        let growth = bits(&tower.presentation.eisenstein)
            + (tower.f - 1) as f64 * bits(&tower.presentation.unramified);
        let length = count as f64 * growth + ((count * tower.f) as f64).log2();
        tower.e * ((length / (self.radix().base() as f64).log2()).to_size() + 5)
    }

    /// The number that has at each power of π the digit which x, of Q_p, has at that power of p.
    pub(crate) fn with_digits_of(&self, x: &Padic) -> Result<Padic> {
        if x.is_zero() {
            return Ok(Padic::zero(&self.parent, x.precision()));
        }
        let digits = Vec::from_iter(x.digits().into_iter().map(|digit| Residue::from_slice(&[digit])));
        let place = self.with_digits(x.digits)?.uniformiser().checked_pow(x.valuation)?;
        self.value_of_digits(&digits, x.digits).checked_mul(place)
    }

    /// Σ dᵢπⁱ + O(π^precision). A short sum is worked out exactly, which takes less.
    pub(crate) fn value_of_digits(&self, digits: &[Residue], precision: usize) -> Padic {
        crate::watch::checkpoint();
        let field = self.widened(precision.min(self.exact_precision(digits.len())));
        let (pi, zero) = (field.uniformiser(), Padic::zero(&self.parent, field.digits as i64));
        let value = if digits.len() > FEW_DIGITS {
            let (low, high) = digits.split_at(digits.len() / 2);
            let [low_value, high_value] = [low, high].map(|half| self.value_of_digits(half, field.digits));
            low_value + high_value * pi.pow(low.len() as i64)
        } else {
            digits.iter().rfold(zero, |sum, digit| match digit.iter().all(Zero::is_zero) {
                true => sum * &pi,
                false => sum * &pi + field.lifted_digit(digit),
            })
        };
        if field.digits == precision {
            return value;
        }
        let base = self.widened(precision).prime_field();
        let exact = |x: &Padic| {
            let (residue, modulus) =
                (or_panic(x.to_bigint()), num_traits::pow(x.prime(), x.precision().to_size()));
            match if &residue * 2 > modulus { residue - modulus } else { residue } {
                nearest if nearest.is_zero() => Coefficient::ZERO,
                nearest => base.integer(&nearest).into(),
            }
        };
        self.with_error(
            &self.with_coordinates(&Vec::from_iter(value.coordinates().iter().map(exact))),
            precision as i64,
        )
    }
}

impl Padic {
    /// The significant digits, lowest first.
    pub(crate) fn expansion(&self) -> Vec<Residue> {
        let field = self.field();
        if self.is_zero() {
            return Vec::new();
        }
        if field.ramification_index() == 1 {
            let column = |x: &Padic| [vec![0; (x.valuation - self.valuation).to_size()], x.digits()].concat();
            let columns = Vec::from_iter(self.coordinates().iter().map(column));
            return (0..self.digits)
                .map(|place| columns.iter().map(|column| column[place]).collect())
                .collect();
        }
        let mut digits = Vec::with_capacity(self.digits);
        or_panic(self.unit()).push_digits(self.digits, &mut digits);
        digits
    }

    /// Appends the lowest digits of an integer: one half of them, and then those of what that half leaves.
    fn push_digits(&self, count: usize, digits: &mut Vec<Residue>) {
        crate::watch::checkpoint();
        let (field, mut rest) = (self.field().widened(count), self.truncate(count as i64));
        let pi = field.uniformiser();
        if count > FEW_DIGITS {
            let half = count / 2;
            rest.push_digits(half, digits);
            rest -= field.value_of_digits(&digits[digits.len() - half..], count);
            return (rest / pi.pow(half as i64)).push_digits(count - half, digits);
        }
        let mut power = field.word(1);
        for place in 0..count as i64 {
            if rest.valuation == place {
                digits.push(rest.first_residue());
                rest -= &power * field.lifted_digit(&digits[digits.len() - 1]);
            } else {
                digits.push(Residue::from_elem(0, field.residue_degree()));
            }
            power *= &pi;
        }
    }

    /// The significant digits, lowest first, each as the f coefficients of c₀ + c₁t + ... in the residue field.
    pub fn residue_digits(&self) -> Vec<Vec<u64>> {
        self.expansion().iter().map(|digit| digit.to_vec()).collect()
    }

    pub(crate) fn digit_codes(&self) -> Result<Vec<u64>> {
        let (p, f) = (self.p(), self.field().residue_degree());
        if num_traits::checked_pow(u128::from(p), f).is_none_or(|size| size > 1 << 64) {
            fail!(
                TooLarge,
                "a digit among {p}^{f} does not fit one word: residue_digits() gives each as a list"
            );
        }
        Ok(self
            .expansion()
            .iter()
            .map(|digit| digit.iter().rev().fold(0, |code, word| code * p + word))
            .collect())
    }

    /// The number as one of Q_p, if it lies there as far as its digits tell.
    pub fn to_base(&self) -> Result<Self> {
        let mut coordinates = self.coordinates();
        if coordinates[1..].iter().any(|x| !x.is_zero()) {
            fail!(
                InvalidInput,
                "{} is not in Q_{}; to_polynomial gives it in powers of a",
                brief(self),
                self.p()
            );
        }
        Ok(coordinates.swap_remove(0))
    }

    pub(crate) fn name_in_tower(&self) -> String {
        let lowest = |count: i64| {
            let text = self.truncate(self.valuation + count).to_string();
            format!("{}...", text.rsplit_once("O(").map_or("", |parts| parts.0))
        };
        match self.to_base().map(|x| x.name()) {
            Ok(name) if !name.contains(['.', 'O']) => name,
            _ if self.digits > 3 && *self == self.field().generator() => "a".into(),
            _ if self.digits > 12 => [12, 6, 3]
                .map(lowest)
                .into_iter()
                .find(|text| brief(text) == *text)
                .unwrap_or_else(|| brief(&lowest(1))),
            _ => brief(self),
        }
    }
}
