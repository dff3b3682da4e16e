//! Complete factorisation over Q_p.

use super::{Branch, PadicPolynomial};
use crate::error::{Error, Result, fail};
use crate::exact::Polynomial;
use crate::infinity::{Finite, Infinite, OrInfinite};
use crate::limbs::Rows;
use crate::number::{Coefficient, Padic, Qp, ZeroTest, beside, composite_operators, packed};
use crate::operators::debug_as_display;
use crate::residue::{self, FiniteField, Residues};
use crate::size::ToSize;
use crate::watch::Stage;
use num_traits::One;
use std::borrow::Cow;
use std::fmt;

pub(crate) const MOST_FACTORED: usize = 1000;

/// A monic irreducible factor over Q_p, with the invariants of the field that it defines. It has every
/// method of a [`PadicPolynomial`].
///
/// ```
/// # use padic_core::{Qp, poly};
/// let (factor, multiplicity) = &poly("x^4 + 81x + 81")?.factors(&Qp::new(3, 10)?)?[0];
/// assert_eq!((factor.ramification_index(), factor.residue_degree(), *multiplicity), (1, 2, 1));
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Factor {
    pub(crate) polynomial: PadicPolynomial,
    pub(crate) ramification: usize,
}

impl Factor {
    /// Its leading 1 gets the field's digits.
    fn new(polynomial: PadicPolynomial, ramification: usize) -> Self {
        let field = polynomial.field();
        Self { polynomial: polynomial.with_leading_one(&field), ramification }
    }

    /// e: the valuations in the field of a root are the multiples of 1/e.
    pub fn ramification_index(&self) -> usize {
        self.ramification
    }

    /// f: the residue field of a root has p^f elements. The degree is e·f.
    pub fn residue_degree(&self) -> usize {
        (self.terms.len() - 1) / self.ramification
    }

    /// The factor as a plain polynomial.
    pub fn to_polynomial(&self) -> PadicPolynomial {
        self.polynomial.clone()
    }
}

impl std::ops::Deref for Factor {
    type Target = PadicPolynomial;

    fn deref(&self) -> &PadicPolynomial {
        &self.polynomial
    }
}

impl fmt::Display for Factor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.polynomial.fmt(f)
    }
}
debug_as_display!(Factor);
beside!(PadicPolynomial, Factor: |factor, _| Cow::Borrowed(&factor.polynomial));
composite_operators!(Factor => PadicPolynomial; Polynomial);

/// A polynomial made monic, with its roots divided by the power of p that leaves them barely integral.
pub(crate) struct Monic {
    pub(crate) polynomial: PadicPolynomial,
    pub(crate) shift: i64,
}

/// The monic polynomial whose roots are p^shift times those of a monic f.
fn rescaled(mut f: PadicPolynomial, shift: i64) -> PadicPolynomial {
    for (distance, term) in (0..).zip(f.terms.iter_mut().rev()).filter(|_| shift != 0) {
        *term = term.map(|x| Padic { valuation: x.valuation + distance * shift, ..x.clone() });
    }
    f
}

impl Monic {
    /// That of an exact polynomial, to the field's digits.
    pub(crate) fn of_exact(f: &Polynomial, field: &Qp) -> Result<Self> {
        let embedded = f.embedded_in(field);
        Self::new(if f.leading().is_one() { embedded } else { embedded.monic()? })
    }

    /// For a polynomial whose leading coefficient is known to be exactly 1.
    fn new(monic: PadicPolynomial) -> Result<Self> {
        let lower = (0..).zip(monic.terms.iter().rev()).skip(1);
        let shifts = lower.filter_map(|(distance, term)| Some(term.ball()?.valuation.div_euclid(distance)));
        let shift = shifts.min().unwrap_or(0);
        crate::limits::valuation(i128::from(shift) * monic.terms.len() as i128)?;
        Ok(Self { polynomial: rescaled(monic, -shift), shift })
    }

    fn residues(&self) -> Residues {
        Residues(*self.polynomial.field.radix().residues())
    }

    pub(crate) fn reduction(f: &PadicPolynomial) -> Result<Vec<u64>> {
        let Some(reduced) = f.terms.iter().map(|term| term.ball().map_or(Some(0), |x| x.digit(0))).collect()
        else {
            fail!(
                NotEnoughPrecision,
                "the digits do not determine the polynomial modulo {}",
                f.field.prime()
            );
        };
        Ok(reduced)
    }

    /// A branch for each irreducible factor, with whether it is simple modulo p.
    pub(crate) fn leaves(&self) -> Result<Vec<(Branch, bool)>> {
        let (f, mut leaves) = (&self.polynomial, Vec::new());
        let field = f.field.widened(f.working_digits() + 2);
        for (factor, multiplicity) in residue::factors(&self.residues(), &Self::reduction(f)?) {
            let own = Branch::new(&field, &factor).leaves(f, multiplicity)?;
            leaves.extend(own.into_iter().map(|leaf| (leaf, multiplicity == 1)));
        }
        Ok(leaves)
    }

    /// Newton's iteration on a factor that is coprime to its cofactor modulo p, and on the cofactor's inverse.
    pub(crate) fn lifted(&self, key: &PadicPolynomial) -> Result<PadicPolynomial> {
        let (f, field, residues) = (&self.polynomial, &self.polynomial.field, self.residues());
        let precision = f.terms.iter().filter_map(Coefficient::ball).map(Padic::precision).min().unwrap_or(1);
        let (first, mut rows) = (Self::reduction(key)?, Rows::new(field.radix(), 1));
        let cofactor = residues.div_rem(&Self::reduction(f)?, &first).0;
        let mut inverse = residues.div_mod(&[1], &cofactor, &first).expect("they are coprime");
        let (mut factor, full) = (first, Rows::new(field.radix(), precision.to_size()));
        let whole = packed(full, &f.terms, 0);
        for (step, digits) in crate::integer::doublings(precision.to_size()).enumerate() {
            let narrow = std::mem::replace(&mut rows, Rows::new(field.radix(), digits));
            factor = rows.resized(&factor, narrow.width);
            let (cofactor, rest) = rows.div_rem(&rows.resized(&whole, full.width), &factor);
            if step > 0 {
                let modulus = narrow.resized(&factor, rows.width);
                let cofactor = narrow.div_rem(&narrow.resized(&cofactor, rows.width), &modulus).1;
                let product = narrow.product_modulo(&inverse, &cofactor, &modulus);
                let correction = narrow.sum(
                    narrow.sum(narrow.collect([[1]]), &narrow.collect([[1]]), false),
                    &product,
                    true,
                );
                inverse = narrow.product_modulo(&inverse, &correction, &modulus);
            }
            inverse = rows.resized(&inverse, narrow.width);
            let change = rows.product_modulo(&rest, &inverse, &factor);
            factor = rows.sum(factor, &change, false);
        }
        Ok(PadicPolynomial::of(
            field,
            factor.chunks(rows.width).map(|term| field.unpacked(term, 0, precision).into()).collect(),
        ))
    }

    /// The largest factor is what the others leave.
    fn factors(&self) -> Result<Vec<Factor>> {
        let mut leaves = self.leaves()?;
        leaves.sort_by_key(|(leaf, is_simple)| (leaf.key.terms.len(), *is_simple));
        let (stage, mut rest) = (Stage::new("factors", leaves.len() as u64), self.polynomial.clone());
        let mut factors = Vec::new();
        for (index, (leaf, is_simple)) in leaves.iter().enumerate() {
            stage.reached(index as u64);
            let factor = match is_simple {
                _ if index + 1 == leaves.len() => rest.clone(),
                true => self.lifted(&leaf.key)?,
                false => leaf.factor(&self.polynomial)?,
            };
            if index + 1 < leaves.len() {
                rest = rest.divided(&factor)?.0;
            }
            let polynomial = rescaled(PadicPolynomial { field: rest.field.clone(), ..factor }, self.shift);
            factors.push(Factor::new(polynomial, leaf.ramification().to_size()));
        }
        Ok(factors)
    }
}

fn require_factorable(degree: Option<usize>, field: &Qp) -> Result<()> {
    field.require_prime_field("factoring")?;
    match degree {
        None => fail!(InvalidInput, "the zero polynomial has no factorisation"),
        Some(degree) if degree > MOST_FACTORED => {
            fail!(TooLarge, "the degree {degree} is past the limit of 1,000 for factoring")
        }
        Some(degree) => field.require_room(degree, "the factors"),
    }
}

/// By degree and ramification; linear factors come in the order of their roots.
fn listed(mut factors: Vec<(Factor, usize)>, at_zero: usize, field: &Qp) -> Vec<(Factor, usize)> {
    factors.extend(
        (at_zero > 0)
            .then(|| (Factor { polynomial: Polynomial::x().embedded_in(field), ramification: 1 }, at_zero)),
    );
    factors.sort_by_cached_key(|(factor, _)| {
        let rank = factor.terms[0].ball().map(|x| (-x.truncate(x.valuation + 20)).rank());
        (factor.terms.len(), factor.ramification, rank.is_none(), rank)
    });
    factors
}

impl PadicPolynomial {
    /// The monic irreducible factors, by degree, each with its multiplicity. The answer holds for every
    /// polynomial that the digits allow; if no answer does, as when a factor may be repeated, that is an error.
    pub fn factors(&self) -> Result<Vec<(Factor, usize)>> {
        require_factorable(self.known_degree()?, &self.field)?;
        let at_zero = self.exact_zeros_at_0();
        if at_zero > 0
            && let ZeroTest::Undecided(next) = self.terms[at_zero].zero_test()
        {
            fail!(
                NotEnoughPrecision,
                "the digits cannot tell how often x is a factor: the coefficient of x^{at_zero} is {}",
                next.series()
            );
        }
        let mut factors = Vec::new();
        for part in Self::of(&self.field, self.terms[at_zero..].to_vec()).parts_by_slope()? {
            match part.terms.len() {
                2 => factors.push(Factor::new(part, 1)),
                _ => factors.extend(Monic::new(part)?.factors()?),
            }
        }
        Ok(listed(factors.into_iter().map(|factor| (factor, 1)).collect(), at_zero, &self.field))
    }
}

impl Polynomial {
    /// The monic irreducible factors over Q_p, by degree, each with its multiplicity. Each coefficient has
    /// the field's significant digits, or is 0 to as many. The degree may be 1,000.
    pub fn factors(&self, field: &Qp) -> Result<Vec<(Factor, usize)>> {
        require_factorable(self.degree(), field)?;
        let (at_zero, f) = self.without_zero();
        let mut factors = Vec::new();
        match f.simple_factors(field, Finite(1)) {
            Ok(simple) => factors.extend(simple.into_iter().map(|factor| (factor, 1))),
            Err(Error::NotEnoughPrecision(_)) => {
                for (part, multiplicity) in f.squarefree_factors() {
                    let own = part.simple_factors(field, Infinite)?;
                    factors.extend(own.into_iter().map(|factor| (factor, multiplicity)));
                }
            }
            Err(other) => return Err(other),
        }
        Ok(listed(factors, at_zero, field))
    }

    fn simple_factors(&self, field: &Qp, tries: OrInfinite<usize>) -> Result<Vec<Factor>> {
        let mut factors = Vec::new();
        let terms = field.guarded(tries, |wide| {
            factors = Monic::of_exact(self, wide)?.factors()?;
            Ok(factors.iter().flat_map(|factor| factor.terms.clone()).collect())
        })?;
        let mut terms = terms.into_iter();
        for factor in &mut factors {
            factor.polynomial = PadicPolynomial::of(field, terms.by_ref().take(factor.terms.len()).collect());
        }
        Ok(factors)
    }
}
