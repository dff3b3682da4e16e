//! The irreducible factors above a repeated factor modulo p, by the algorithm of Montes.
//!
//! A branch is a chain of MacLane's valuations. Each level has a key φ and its value γ/e, in the units of
//! the level below. Level 0 is the least valuation of a coefficient. A residue is that of a polynomial over
//! the power of a fixed monomial of value 1; at a root, φᵉ leaves the residue z.

use super::PadicPolynomial;
use super::hull::{self, Point};
use crate::error::{Result, fail};
use crate::infinity::{Finite, Infinite, OrInfinite};
use crate::number::{Coefficient, Composite, Qp};
use crate::residue::{self, FiniteField, Galois, Residue};
use crate::size::ToSize;
use num_integer::Integer;

#[derive(Clone)]
struct Level {
    key: PadicPolynomial,
    e: i64,
    gamma: i64,
    /// γ⁻¹ modulo e.
    inverse: i64,
    /// The residue field with z in it.
    above: Galois,
    z: Residue,
}

/// The least that a polynomial's value can be, and its residue if the digits show that it is that.
type Leading = (OrInfinite, Option<Residue>);

#[derive(Clone)]
pub(crate) struct Branch {
    field: Qp,
    /// The residue field of level 0.
    first: Galois,
    levels: Vec<Level>,
    /// The factors of this branch are those at whose roots the key has more than the value `floor`.
    pub(super) key: PadicPolynomial,
    floor: i64,
}

/// The first `count` coefficients of f in powers of the key.
fn expansion(f: &PadicPolynomial, key: &PadicPolynomial, count: usize) -> Result<Vec<PadicPolynomial>> {
    let (mut rest, mut terms) = (std::borrow::Cow::Borrowed(f), Vec::new());
    while terms.len() < count && !rest.terms.is_empty() {
        let (quotient, term) = rest.divided(key)?;
        terms.push(term);
        rest = std::borrow::Cow::Owned(quotient);
    }
    Ok(terms)
}

fn lifted(field: &Qp, words: &[u64]) -> PadicPolynomial {
    let p = field.radix().base();
    let term = |&word: &u64| match word {
        0 => Coefficient::ZERO,
        _ if word > p / 2 => (-field.word(p - word)).into(),
        _ => field.word(word).into(),
    };
    PadicPolynomial::of(field, words.iter().map(term).collect())
}

impl Branch {
    /// That of a monic irreducible factor modulo p. Its exact polynomials have the digits of the field.
    pub(super) fn new(field: &Qp, factor: &[u64]) -> Self {
        let first = Galois::new(field.residue_field().prime, factor);
        Self { field: field.clone(), first, levels: Vec::new(), key: lifted(field, factor), floor: 0 }
    }

    /// The field whose digits its exact polynomials have.
    pub(crate) fn field(&self) -> &Qp {
        &self.field
    }

    pub(crate) fn ramification(&self) -> i64 {
        self.levels.iter().map(|level| level.e).product()
    }

    pub(crate) fn residue_field(&self) -> &Galois {
        self.residues(self.levels.len())
    }

    fn residues(&self, depth: usize) -> &Galois {
        self.levels[..depth].last().map_or(&self.first, |level| &level.above)
    }

    fn leading(&self, depth: usize, a: &PadicPolynomial) -> Result<Leading> {
        let residues = self.residues(depth);
        let mut parts: Vec<Leading> = Vec::new();
        if let Some(level) = self.levels[..depth].last() {
            for (j, term) in (0..).zip(expansion(a, &level.key, a.terms.len())?) {
                let (Finite(value), residue) = self.leading(depth - 1, &term)? else { continue };
                let value = level.e * value + j * level.gamma;
                let turn = || residues.raised(&level.z, (j - level.inverse * value) / level.e);
                parts.push((
                    Finite(value),
                    residue.map(|own| residues.times(&residues.element(&own), &turn())),
                ));
            }
        } else {
            for (degree, term) in a.terms.iter().enumerate() {
                let residue = term.nonzero().map(|x| {
                    let mut residue = residues.element(&[]);
                    residue[degree] = x.radix().first_digit(&x.unit);
                    residue
                });
                parts.push((term.order(), residue));
            }
        }
        let least = parts.iter().map(|part| part.0).min().unwrap_or(Infinite);
        let mut largest = parts.into_iter().filter(|part| part.0 == least);
        let sum = largest.try_fold(residues.element(&[]), |sum, part| Some(residues.plus(&sum, &part.1?)));
        Ok((least, sum.filter(|_| least < Infinite)))
    }

    /// The least that the value can be, which is cheaper than the residue too.
    fn value(&self, depth: usize, a: &PadicPolynomial) -> Result<OrInfinite> {
        let Some(level) = self.levels[..depth].last() else {
            return Ok(a.terms.iter().map(Coefficient::order).fold(Infinite, Ord::min));
        };
        let terms = expansion(a, &level.key, a.terms.len())?;
        (0..).zip(&terms).try_fold(Infinite, |least, (j, term)| {
            Ok(least.min(self.value(depth - 1, term)?.map(|value| level.e * value + j * level.gamma)))
        })
    }

    fn lift_at(&self, depth: usize, residue: &Residue, value: i64) -> Result<PadicPolynomial> {
        let Some(level) = self.levels[..depth].last() else {
            return lifted(&self.field, residue)
                .scaled(&self.field.monomial(&[1], value).padded(self.field.digits).into());
        };
        let lowest = (level.inverse * value).rem_euclid(level.e);
        let turn = level.above.raised(&level.z, (level.inverse * value - lowest) / level.e);
        let parts = self.residues(depth - 1).parts(&level.above.times(residue, &turn));
        let sum = self.in_powers(depth - 1, level, &parts, (value - lowest * level.gamma) / level.e)?;
        sum.times(&level.key.checked_pow(lowest.to_size())?)
    }

    /// Σ cₖ·φ^(ke), where c₀ has this value below, and each later term the same in all.
    fn in_powers(
        &self,
        depth: usize,
        level: &Level,
        parts: &[Residue],
        value: i64,
    ) -> Result<PadicPolynomial> {
        let (power, zero) = (level.key.checked_pow(level.e.to_size())?, lifted(&self.field, &[]));
        parts.iter().enumerate().rev().try_fold(zero, |sum, (k, part)| {
            sum.times(&power)?.plus(&self.lift_at(depth, part, value - k as i64 * level.gamma)?)
        })
    }

    /// A polynomial below the key's degree with this residue and value.
    pub(crate) fn lift(&self, residue: &Residue, value: i64) -> Result<PadicPolynomial> {
        Ok(self.lift_at(self.levels.len(), residue, value)?.lifted(self.field.digits))
    }

    /// The branch of the roots at which the key has the value γ/e, and z is a root of `factor`.
    fn continued(&self, e: i64, gamma: i64, factor: &[Residue]) -> Result<Self> {
        let (below, degree) = (self.residue_field(), factor.len() as i64 - 1);
        let above = below.extended(factor);
        let z = match degree {
            1 => below.negative(&factor[0]),
            _ => above.element(&[&below.element(&[])[..], &[1]].concat()),
        };
        let inverse = gamma.extended_gcd(&e).x.rem_euclid(e);
        let level = Level { key: self.key.clone(), e, gamma, inverse, above, z };
        let lower = self.in_powers(self.levels.len(), &level, &factor[..degree.to_size()], degree * gamma)?;
        let key = self.key.checked_pow((e * degree).to_size())?.plus(&lower)?.lifted(self.field.digits);
        let mut next = Self { key, floor: e * degree * gamma, ..self.clone() };
        // A key of the same degree takes the place of the last.
        next.levels.extend((e * degree > 1).then_some(level));
        Ok(next)
    }

    /// A branch for each irreducible factor of f in this one, where the key divides f so often to first order.
    pub(super) fn leaves(self, f: &PadicPolynomial, multiplicity: usize) -> Result<Vec<Self>> {
        let (mut pending, mut leaves) = (vec![(self, multiplicity)], Vec::new());
        while let Some((branch, multiplicity)) = pending.pop() {
            if multiplicity == 1 {
                leaves.push(branch);
                continue;
            }
            let terms = expansion(f, &branch.key, multiplicity + 1)?;
            let leading = terms.iter().map(|term| branch.leading(branch.levels.len(), term));
            let leading = leading.collect::<Result<Vec<_>>>()?;
            let point = |(degree, own): (i64, &Leading)| {
                Some(Point { degree, height: own.0.finite()?, is_known: own.1.is_some() })
            };
            let points: Vec<Point> = (0..).zip(&leading).filter_map(point).collect();
            let (sides, residues) = (hull::sides(&points), branch.residue_field());
            for (index, side) in sides.iter().enumerate() {
                let is_steep = side.fall() > branch.floor * side.length();
                if side.to.degree == 1 && side.to.is_known && !side.from.is_known && is_steep {
                    let floor = sides.get(index + 1).map_or(branch.floor, |next| next.fall() / next.length());
                    leaves.push(Self { floor, ..branch.clone() });
                    continue;
                }
                let count = side.fall().gcd(&side.length());
                let (e, gamma) = (side.length() / count, side.fall() / count);
                let mut residual = vec![residues.element(&[]); count.to_size() + 1];
                for point in side.touching() {
                    let Some(residue) = leading[point.degree.to_size()].1.clone().filter(|_| is_steep) else {
                        return undecided(side.length().to_size() * (branch.key.terms.len() - 1));
                    };
                    residual[((point.degree - side.from.degree) / e).to_size()] = residue;
                }
                for (factor, multiplicity) in residue::factors(residues, &residual) {
                    pending.push((branch.continued(e, gamma, &factor)?, multiplicity));
                }
            }
        }
        Ok(leaves)
    }

    /// The greatest value of a primitive polynomial below the key's degree.
    fn index(&self) -> i64 {
        let degrees =
            self.levels.iter().map(|level| &level.key).chain([&self.key]).map(|key| key.terms.len() - 1);
        let degrees: Vec<usize> = degrees.collect();
        (self.levels.iter().zip(degrees.windows(2)))
            .fold(0, |index, (level, pair)| index * level.e + (pair[1] / pair[0] - 1) as i64 * level.gamma)
    }

    /// An approximate inverse of `a` at the roots, if the digits show its residue.
    pub(crate) fn first_inverse(&self, a: &PadicPolynomial) -> Result<PadicPolynomial> {
        let (Finite(value), Some(residue)) = self.leading(self.levels.len(), a)? else {
            return undecided(self.key.terms.len() - 1);
        };
        self.lift(&self.residue_field().reciprocal(&residue), -value)
    }

    /// The one factor of a leaf, as far as f determines it. With f = a + bφ + ..., the key's value at a
    /// root is v(a) − v(b), which proves the precision; φ + a/b is Newton's next key.
    pub(super) fn factor(&self, f: &PadicPolynomial) -> Result<PadicPolynomial> {
        let (depth, e, index) = (self.levels.len(), self.ramification(), self.index());
        let (mut key, mut inverse, mut best) =
            (self.key.clone(), None, None::<(OrInfinite, PadicPolynomial)>);
        let mut slope = None;
        loop {
            let terms = expansion(f, &key, 2)?;
            // Every later key is so near the first that b keeps its value.
            let slope = *slope.insert(match slope {
                Some(known) => known,
                None if let (Finite(value), Some(_)) = self.leading(depth, &terms[1])? => value,
                None => break,
            });
            let value = self.value(depth, &terms[0])? - slope;
            if value <= best.as_ref().map_or(Finite(self.floor), |best| best.0) {
                break;
            }
            best = Some((value, key.clone()));
            if terms[0].is_zero() || value - index >= Finite(e * self.field.digits as i64) {
                break;
            }
            let rough = inverse.take().map_or_else(|| self.first_inverse(&terms[1]), Ok)?;
            let better = inverse.insert(rough.better_inverse(&terms[1], &key, &self.field)?);
            let change = terms[0].lifted(self.field.digits).times_modulo(better, &key)?;
            key = key.plus(&change)?.lifted(self.field.digits);
        }
        let Some((value, mut factor)) = best else { return undecided(self.key.terms.len() - 1) };
        let (precision, degree) =
            (value.map(|value| Integer::div_ceil(&(value - index), &e)), factor.terms.len() - 1);
        factor.terms[..degree].iter_mut().for_each(|term| *term = self.field.perturbed(term, precision));
        Ok(factor)
    }
}

pub(super) fn undecided<T>(degree: usize) -> Result<T> {
    fail!(
        NotEnoughPrecision,
        "the digits cannot tell how a factor of degree {degree} splits: it may be repeated. If the coefficients are exact, poly(...)?.factors(&q) finds every factor"
    )
}
