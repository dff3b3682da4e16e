//! All the roots that a polynomial has in a field.

use super::{Disc, PadicPolynomial};
use crate::error::{Error, Result, fail};
use crate::exact::Polynomial;
use crate::number::{Attempt, Composite, Padic, Qp};
use crate::watch::Stage;
use num_traits::Zero;

/// Past so many digits in all, exact coefficients are converted one at a time.
const MOST_KEPT: usize = 1 << 22;

fn each_root(discs: &[Disc], root: impl Fn(&Disc) -> Result<Padic>) -> Result<Vec<Padic>> {
    let stage = Stage::new("roots", discs.len() as u64);
    (0..).zip(discs).inspect(|(done, _)| stage.reached(*done)).map(|(_, disc)| root(disc)).collect()
}

fn refuse_zero(degree: Option<usize>) -> Result<()> {
    if degree.is_none() {
        fail!(InvalidInput, "every number is a root of the zero polynomial");
    }
    Ok(())
}

impl PadicPolynomial {
    /// The distinct roots in the polynomial's field, by valuation and then by digits from the lowest up.
    ///
    /// From coefficients aᵢ + O(p^Nᵢ), a root ξ is known to min(Nᵢ + i·v(ξ)) − v(f′(ξ)). If the digits cannot
    /// separate two roots, or tell whether one exists, that is an error.
    pub fn roots(&self) -> Result<Vec<Padic>> {
        refuse_zero(self.degree())?;
        self.known_leading()?;
        let (slope, digits) = (self.derivative(), self.working_digits());
        let mut roots = each_root(&self.isolate()?, |disc| disc.refined_in(digits, self, &slope))?;
        roots.sort_by_cached_key(Padic::rank);
        roots.extend(self.terms[0].is_exact_zero().then(|| self.field.word(0)));
        Ok(roots)
    }

    /// The distinct roots in an extension.
    pub fn roots_in(&self, field: &Qp) -> Result<Vec<Padic>> {
        self.in_field(field)?.roots()
    }
}

impl Polynomial {
    /// The distinct roots in the field, each to its significant digits, by valuation and then by
    /// digits from the lowest up.
    ///
    /// ```
    /// # use padic_core::{Qp, poly};
    /// let roots = poly("x^2 - 2")?.roots(&Qp::new(7, 4)?)?;
    /// assert_eq!(format!("{roots:?}"), "[...6213, ...0454]");
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn roots(&self, field: &Qp) -> Result<Vec<Padic>> {
        Ok(self.roots_with_multiplicity(field)?.into_iter().map(|(root, _)| root).collect())
    }

    /// The same as `roots`, under the name that a polynomial over Q_p has for it.
    pub fn roots_in(&self, field: &Qp) -> Result<Vec<Padic>> {
        self.roots(field)
    }

    /// The power of x that divides it, and the primitive polynomial that is left.
    pub(super) fn without_zero(&self) -> (usize, Self) {
        let at_zero = self.numerators.iter().take_while(|coefficient| coefficient.is_zero()).count();
        (at_zero, Self::from_integers(self.numerators[at_zero..].to_vec()))
    }

    /// The distinct roots in the field, in the order of `roots`, each with its multiplicity.
    pub fn roots_with_multiplicity(&self, field: &Qp) -> Result<Vec<(Padic, usize)>> {
        refuse_zero(self.degree())?;
        let (at_zero, f) = self.without_zero();
        // A few digits mostly prove the roots simple, which spares the gcd.
        let mut roots = match f.simple_roots(field, false) {
            Ok(roots) => roots.into_iter().map(|root| (root, 1)).collect(),
            Err(Error::NotEnoughPrecision(_)) => {
                let mut roots = Vec::new();
                for (factor, multiplicity) in f.squarefree_factors() {
                    let own = factor.primitive().simple_roots(field, true)?;
                    roots.extend(own.into_iter().map(|root| (root, multiplicity)));
                }
                roots
            }
            Err(other) => return Err(other),
        };
        roots.sort_by_cached_key(|(root, _)| root.rank());
        roots.extend((at_zero > 0).then(|| (field.int(0), at_zero)));
        Ok(roots)
    }

    /// Enough digits separate the roots of a squarefree polynomial. Any other gets one try.
    fn simple_roots(&self, field: &Qp, is_squarefree: bool) -> Result<Vec<Padic>> {
        let discs = field.with_more_digits(16 * field.ramification_index(), |digits| {
            match self.embedded_in(&field.widened(digits)).isolate() {
                Err(Error::NotEnoughPrecision(_)) if is_squarefree => Ok(Attempt::Lacks(0)),
                discs => discs.map(Attempt::Done),
            }
        })?;
        let Some(loss) = discs.iter().map(Disc::loss).max() else { return Ok(Vec::new()) };
        if self.numerators.len().saturating_mul(field.digits) > MOST_KEPT {
            return each_root(&discs, |disc| self.root_in(disc, field.digits));
        }
        let f = self.embedded_in(&field.widened(field.digits + loss));
        let slope = f.derivative();
        each_root(&discs, |disc| disc.refined_in(field.digits, &f, &slope))
    }

    pub(crate) fn root_in(&self, disc: &Disc, digits: usize) -> Result<Padic> {
        let slope = self.derivative();
        disc.refined(digits, |[x, rough]| Ok([self.at(x)?, slope.at(rough)?]))
    }
}
