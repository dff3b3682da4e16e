//! nth roots in an extension, and the extension that holds a root which Q_p lacks.

use crate::error::{Error, Result, brief};
use crate::exact::Polynomial;
use crate::integer::{factorise, word_valuation};
use crate::limits;
use crate::number::{Padic, PowerTest, Qp, power_name};
use crate::residue::Finite;

/// A home is looked for only among small fields, and for small polynomials: an error must be quick.
const MOST_SEARCHED: usize = 16;

impl Padic {
    pub(crate) fn nth_roots_in_tower(&self, n: u64) -> Result<Vec<Self>> {
        let (n, field) = (limits::degree(n as usize)?, self.field());
        let lost = field.order_of(n as u64) as usize;
        if !self.is_zero() && self.valuation % n as i64 != 0 {
            return Ok(Vec::new());
        }
        let mut terms = vec![field.exact_zero(); n + 1];
        (terms[0], terms[n]) = (-self, field.widened(self.digits + 2 * lost + 1).word(1));
        field.polynomial_of(terms).roots().map_err(|error| match error {
            Error::NotEnoughPrecision(_) => Error::NotEnoughPrecision(format!(
                "{} may or may not be {} in {}: its digits cannot tell",
                brief(self),
                power_name(n as u64),
                field.name()
            )),
            other => other,
        })
    }

    pub(crate) fn test_power_in_tower(&self, n: u64) -> PowerTest {
        let (field, power, residues) = (self.field(), power_name(n), self.field().residue_field());
        let deciding = self.truncate(self.valuation + 2 * field.order_of(n) + 1);
        let has_first_digit = || {
            let mut binomial = vec![residues.element(&[]); n as usize + 1];
            (binomial[0], binomial[n as usize]) =
                (residues.negative(&self.first_residue()), residues.element(&[1]));
            !residues.roots(&binomial).is_empty()
        };
        let reason = match deciding.nth_roots(n as usize).map(|roots| roots.len()) {
            Err(undecided) => return PowerTest::new(None, undecided.to_string()),
            Ok(count @ 1..) => {
                return PowerTest::new(
                    Some(true),
                    format!("{} is {power} in {}, which has {count} of its roots", self.name(), field.name()),
                );
            }
            Ok(_) if self.valuation % n as i64 != 0 => {
                let step = crate::number::Valuation::ratio(n as i64, field.radix.ramification(), true);
                format!("its valuation {} is not a multiple of {step}", self.valuation())
            }
            Ok(_) if !has_first_digit() => format!("its first digit is not {power} in the residue field"),
            Ok(_) => format!(
                "the first digit of a root can be found, but not all the next, as {} divides {n}",
                self.p()
            ),
        };
        PowerTest::new(Some(false), format!("{} is not {power} in {}: {reason}", self.name(), field.name()))
    }

    /// A binomial over Z, irreducible unless it is one of Sophie Germain's, whose field has an nth root.
    fn binomial_for_root(&self, n: u64) -> Option<Polynomial> {
        let short = self.truncate(self.valuation + 2 * word_valuation(n, self.p()) as i64 + 24);
        for (prime, _) in factorise(n) {
            if let Ok(root) = short.first_root(prime as usize) {
                return root.binomial_for_root(n / prime);
            }
        }
        let unit = short.unit().ok()?.truncate(self.deciding_digits(n) as i64);
        let near =
            || Some(unit.to_bigint().ok()? * self.prime().pow(self.valuation.rem_euclid(n as i64) as u32));
        let constant =
            short.name().parse().ok().or_else(near).filter(|_| unit.digits == self.deciding_digits(n))?;
        Some(Polynomial::x().pow(n as usize) - constant)
    }

    /// The error for a missing nth root, with the field that has one.
    pub(crate) fn with_home_of_root(&self, n: usize, error: Error) -> Error {
        let is_searched = self.radix.tower().is_none() && n <= limits::FIELD_DEGREE;
        let (Error::NoRoot(_), true) = (&error, is_searched) else { return error };
        match self.binomial_for_root(n as u64) {
            Some(f) if f.degree().is_some_and(|degree| degree % 4 != 0) => housed(error, &f),
            Some(f) => f.with_home_of_root(&self.field(), error),
            None => error,
        }
    }
}

fn housed(error: Error, f: &Polynomial) -> Error {
    Error::NoRoot(format!("{error}. There is a root in the field q.extension(\"{f}\")"))
}

impl Polynomial {
    /// An exact polynomial whose field has a root of this one.
    fn home_of_root(&self, field: &Qp) -> Option<Self> {
        let base = field.widened(8);
        let (least, _) = self.factors(&base).ok()?.into_iter().next()?;
        if least.degree() == self.degree() {
            return Some(self.clone()).filter(|f| f.numerators.len() <= limits::FIELD_DEGREE + 1);
        }
        let near = |digits: usize| {
            let factor = self.factors(&field.widened(digits)).ok()?.swap_remove(0).0.lift().ok()?;
            (!self.roots(&base.extended(&factor).ok()?).ok()?.is_empty()).then_some(factor)
        };
        [1, 2, 4, 8, 16, 32].into_iter().filter(|_| least.terms.len() <= MOST_SEARCHED + 1).find_map(near)
    }

    /// The error for a polynomial with no root, with the field that has one.
    pub(crate) fn with_home_of_root(&self, field: &Qp, error: Error) -> Error {
        let is_searched = !field.is_extension() && self.numerators.len() <= limits::FIELD_DEGREE + 1;
        match is_searched.then(|| self.home_of_root(field)).flatten() {
            Some(f) if f.to_string().len() < 400 => housed(error, &f),
            _ => error,
        }
    }
}
