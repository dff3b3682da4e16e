//! The extension that holds a root which Q_p lacks, for the error to name.

use crate::error::Error;
use crate::exact::Polynomial;
use crate::integer::{factorise, word_valuation};
use crate::limits;
use crate::number::{Padic, Qp};
use crate::size::ToSize;

/// A home is looked for only among small fields, and for small polynomials: an error must be quick.
const MOST_SEARCHED: usize = 16;

impl Padic {
    /// A binomial over Z, irreducible unless it is one of Sophie Germain's, whose field has an nth root.
    fn binomial_for_root(&self, n: u64) -> Option<Polynomial> {
        let short = self.truncate(self.valuation + 2 * word_valuation(n, self.p()) as i64 + 24);
        for (prime, _) in factorise(n) {
            if let Ok(root) = short.first_root(prime) {
                return root.binomial_for_root(n / prime);
            }
        }
        let unit = short.unit().ok()?.truncate(self.deciding_digits(n) as i64);
        let near = || {
            Some(
                unit.to_bigint().ok()?
                    * num_traits::pow(self.prime(), self.valuation.rem_euclid(n as i64).to_size()),
            )
        };
        let constant =
            short.name().parse().ok().or_else(near).filter(|_| unit.digits == self.deciding_digits(n))?;
        Some(Polynomial::x().pow(n.to_size()) - constant)
    }

    /// The error for a missing nth root, with the field that has one.
    pub(crate) fn with_home_of_root(&self, n: u64, error: Error) -> Error {
        let is_searched = !self.field().is_extension() && n <= limits::FIELD_DEGREE as u64;
        let (Error::NoRoot(_), true) = (&error, is_searched) else { return error };
        match self.binomial_for_root(n) {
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
