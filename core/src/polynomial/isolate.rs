//! Discs that each hold one root of every polynomial which the digits allow, and Newton's iteration in them.
//!
//! Sizes are orders: valuations in powers of the uniformiser.

use super::hull::{self, Side};
use super::{PadicPolynomial, value_at};
use crate::error::{Error, Result, brief};
use crate::infinity::least;
use crate::limbs::Rows;
use crate::number::{Coefficient, Padic, Qp, ZeroTest, packed};
use crate::residue::FiniteField;
use crate::size::ToSize;

/// The first `count` Taylor coefficients at x.
pub(crate) fn taylor(terms: &[Coefficient], x: &Coefficient, count: usize) -> Result<Vec<Coefficient>> {
    if x.is_exact_zero() {
        return Ok(terms[..count.min(terms.len())].to_vec());
    }
    let mut terms = terms.to_vec();
    for done in 0..count.min(terms.len()) {
        crate::watch::checkpoint();
        for i in (done + 1..terms.len()).rev() {
            terms[i - 1] = terms[i - 1].checked_add(&terms[i].checked_mul(x)?)?;
        }
    }
    terms.truncate(count);
    Ok(terms)
}

#[derive(Clone)]
pub(crate) struct Disc {
    /// The root, as far as it is known.
    pub(crate) root: Padic,
    /// No other root shares the digits below this.
    pub(crate) level: i64,
    /// The order of f′ on the disc.
    pub(crate) slope: i64,
    /// The least order of a term of f there. The digits from it up to the value's cancel.
    pub(crate) height: i64,
}

fn height(terms: &[Coefficient], order: i64) -> i64 {
    let sizes = (0..).zip(terms).filter_map(|(degree, term)| Some(term.ball()?.valuation + degree * order));
    sizes.min().expect("the polynomial is not 0")
}

impl Disc {
    /// The disc of the root that is nearer to x than any other, if there is one. x is taken as exact.
    pub(crate) fn around(f: &PadicPolynomial, x: &Padic) -> Result<Option<Self>> {
        let local =
            taylor(&f.terms, &Coefficient::from(x.clone()).lifted(f.working_digits()), f.terms.len())?;
        let undecided =
            || Error::NotEnoughPrecision("the digits cannot tell whether one root is nearest".into());
        let slope = local[1].nonzero().ok_or_else(undecided)?;
        let other =
            |(k, term): (i64, &Coefficient)| Some((slope.valuation - term.ball()?.valuation).div_euclid(k));
        let level = (1..).zip(&local[2..]).filter_map(other).fold(x.valuation, i64::max) + 1;
        let is_near = match local[0].zero_test() {
            ZeroTest::Zero => true,
            ZeroTest::Undecided(value) if value.valuation - slope.valuation < level => {
                return Err(undecided());
            }
            ZeroTest::Undecided(value) | ZeroTest::NonZero(value) => {
                value.valuation - slope.valuation >= level
            }
        };
        Ok(is_near.then(|| Self {
            root: x.padded_to(level),
            level,
            slope: slope.valuation,
            height: height(&f.terms, x.valuation),
        }))
    }

    /// The digits that a value of f loses at the root.
    pub(crate) fn loss(&self) -> usize {
        (self.slope + self.root.valuation - self.height).max(0).to_size()
    }

    /// The root to so many digits, or to as many as the values of f and f′ determine.
    pub(crate) fn refined(
        &self,
        digits: usize,
        values: impl Fn([&Padic; 2]) -> Result<[Padic; 2]>,
    ) -> Result<Padic> {
        let mut root = self.root.clone();
        while root.digits < digits && !root.is_zero() {
            let wanted = (2 * root.precision() - self.level + 1).min(root.valuation + digits as i64);
            let x = root.padded((wanted - root.valuation).to_size() + self.loss());
            // The correction has only the new digits, and f′ needs no more.
            let rough = x.padded((wanted - root.precision()).to_size() + self.loss());
            let [value, slope] = values([&x, &rough])?;
            let next = x.checked_sub(value.checked_div(slope)?)?.truncate(wanted);
            if next.precision() < wanted {
                return Ok(root.or_sharper(next));
            }
            root = next;
        }
        Ok(root.padded(root.digits.min(digits)))
    }

    /// The disc with the first steps taken in machine words, if the root is a unit that loses no digit.
    fn hastened(&self, f: &PadicPolynomial) -> Self {
        let (field, rows) = (&f.field, Rows::new(f.field.radix(), 1));
        if field.is_extension() || (self.root.valuation, self.root.digits, self.slope) != (0, 1, self.height)
        {
            return self.clone();
        }
        let known = least(f.terms.iter().filter_map(|term| Some(term.ball()?.precision() - self.height)))
            .capped(rows.digits() as i64);
        let root = rows
            .simple_root(&packed(rows, &f.terms, self.height), field.radix().first_digit(&self.root.unit));
        Self { root: field.unpacked(&[root], 0, known.max(1)), ..self.clone() }
    }

    /// The same as `refined`, for the polynomial with this derivative.
    pub(crate) fn refined_in(
        &self,
        digits: usize,
        f: &PadicPolynomial,
        slope: &PadicPolynomial,
    ) -> Result<Padic> {
        let at = |g: &PadicPolynomial, x: &Padic| {
            Ok(f.field.as_ball(&value_at(&f.field, &g.terms, &x.clone().into())?))
        };
        self.hastened(f).refined(digits, |[x, rough]| Ok([at(f, x)?, at(slope, rough)?]))
    }
}

/// The roots that agree with an exact centre past an order.
struct Cluster {
    centre: Padic,
    past: i64,
    size: usize,
}

fn undecided(field: &Qp, cluster: Option<&Cluster>, side: &Side) -> Error {
    let count = side.length();
    let place = match cluster {
        None => "of its roots".into(),
        Some(cluster) => {
            let order = side.fall().div_euclid(count).max(cluster.past + 1).min(cluster.centre.precision());
            let known = if side.from.degree == 0 && side.to.is_known { order } else { cluster.past + 1 };
            format!("roots at {}", brief(&cluster.centre.truncate(known).series()))
        }
    };
    Error::NotEnoughPrecision(format!(
        "the digits cannot separate {count} {place}, nor tell whether they lie in {}. If the coefficients are exact, poly(...)?.roots(&q) finds every root",
        field.name()
    ))
}

impl PadicPolynomial {
    /// A disc for each root in the field, other than an exact 0. A side of whole slope tells the next digit
    /// of its roots; where two share it, the polygon around them tells the one after.
    pub(super) fn isolate(&self) -> Result<Vec<Disc>> {
        let (field, residues, digits) = (&self.field, self.field.residue_field(), self.working_digits());
        // The first polygon is that of all the roots, around 0.
        let (mut pending, mut discs) = (vec![None::<Cluster>], Vec::new());
        while let Some(cluster) = pending.pop() {
            let shifted = cluster
                .as_ref()
                .map(|own| taylor(&self.terms, &own.centre.clone().into(), own.size))
                .transpose()?;
            let local = shifted.as_ref().unwrap_or(&self.terms);
            let centre_to = |precision: i64| match &cluster {
                Some(own) => own.centre.padded_to(precision),
                None => Padic::zero(&field.parent, precision),
            };
            for side in hull::sides(&hull::points(local)) {
                let mut found = |root: Padic, slope| {
                    let height = height(&self.terms, root.valuation);
                    discs.push(Disc { level: root.precision(), root, slope, height });
                };
                let order = side.fall() / side.length();
                let is_inside = cluster.as_ref().is_none_or(|own| order > own.past);
                if side.to.degree == 1 && side.to.is_known && !side.from.is_known && is_inside {
                    found(centre_to(order), side.to.height);
                    continue;
                }
                if side.is_certain() && side.fall() % side.length() != 0 {
                    continue;
                }
                let mut residual = vec![residues.element(&[]); side.length().to_size() + 1];
                for point in side.touching() {
                    let Some(term) = local[point.degree.to_size()].nonzero() else {
                        return Err(undecided(field, cluster.as_ref(), &side));
                    };
                    residual[(point.degree - side.from.degree).to_size()] = term.first_residue();
                }
                for (digit, multiplicity) in residues.roots_with_multiplicity(&residual) {
                    let step = field.monomial(&digit, order);
                    let root = centre_to(order + 1).checked_add(step)?;
                    match multiplicity {
                        1 => found(root, side.to.height + (side.to.degree - 1) * order),
                        size => {
                            let centre = root.padded(digits.max(root.digits));
                            pending.push(Some(Cluster { centre, past: order, size: size + 1 }));
                        }
                    }
                }
            }
        }
        Ok(discs)
    }
}
