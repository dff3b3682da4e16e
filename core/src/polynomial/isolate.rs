//! Discs that each hold one root of every polynomial which the digits allow, and Newton's iteration in them.
//!
//! Sizes are orders: valuations in powers of the uniformiser.

use super::hull::{self, Side};
use super::{PadicPolynomial, value_at};
use crate::error::{Error, Result, brief};
use crate::limbs::Rows;
use crate::number::{Padic, Qp, packed};
use crate::residue::Finite;

/// The first `count` Taylor coefficients at x.
pub(crate) fn taylor(terms: &[Padic], x: &Padic, count: usize) -> Result<Vec<Padic>> {
    if x.is_exact_zero() {
        return Ok(terms[..count.min(terms.len())].to_vec());
    }
    let mut terms = terms.to_vec();
    for done in 0..count.min(terms.len()) {
        crate::watch::checkpoint();
        for i in (done + 1..terms.len()).rev() {
            terms[i - 1] = terms[i - 1].checked_add(terms[i].by(x)?)?;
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

fn height(terms: &[Padic], order: i64) -> i64 {
    (0..).zip(terms).map(|(degree, term)| term.valuation.saturating_add(degree * order)).min().unwrap_or(0)
}

impl Disc {
    /// The disc of the root that is nearer to x than any other, if there is one. x is taken as exact.
    pub(crate) fn around(f: &PadicPolynomial, x: &Padic) -> Result<Option<Self>> {
        let local = taylor(&f.terms, &x.lifted(f.working_digits()), usize::MAX)?;
        let (value, slope) = (&local[0], &local[1]);
        let others = (1..).zip(&local[2..]).map(|(k, term)| (slope.valuation - term.valuation).div_euclid(k));
        let level = others.max().map_or(x.valuation, |order| order.max(x.valuation)) + 1;
        if slope.is_zero() || value.is_zero() && value.valuation - slope.valuation < level {
            crate::error::fail!(NotEnoughPrecision, "the digits cannot tell whether one root is nearest");
        }
        Ok((value.valuation - slope.valuation >= level).then(|| Self {
            root: x.padded_to(level),
            level,
            slope: slope.valuation,
            height: height(&f.terms, x.valuation),
        }))
    }

    /// The digits that a value of f loses at the root.
    pub(crate) fn loss(&self) -> usize {
        (self.slope + self.root.valuation - self.height).max(0) as usize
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
            let x = root.padded((wanted - root.valuation) as usize + self.loss());
            // The correction has only the new digits, and f′ needs no more.
            let rough = x.padded((wanted - root.precision()) as usize + self.loss());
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
        let (field, rows) = (&f.field, Rows::new(&f.field.radix, 1));
        if field.is_extension() || (self.root.valuation, self.root.digits, self.slope) != (0, 1, self.height)
        {
            return self.clone();
        }
        let known =
            f.terms.iter().map(|term| term.precision() - self.height).fold(rows.digits() as i64, i64::min);
        let root =
            rows.simple_root(&packed(rows, &f.terms, self.height), field.radix.first_digit(&self.root.unit));
        Self { root: field.unpacked(&[root], 0, known.max(1)), ..self.clone() }
    }

    /// The same as `refined`, for the polynomial with this derivative.
    pub(crate) fn refined_in(
        &self,
        digits: usize,
        f: &PadicPolynomial,
        slope: &PadicPolynomial,
    ) -> Result<Padic> {
        self.hastened(f).refined(digits, |[x, rough]| {
            Ok([value_at(&f.field, &f.terms, x)?, value_at(&f.field, &slope.terms, rough)?])
        })
    }
}

/// The roots that agree with an exact centre past an order.
struct Cluster {
    centre: Padic,
    past: i64,
    size: usize,
}

fn undecided(field: &Qp, cluster: &Cluster, side: &Side) -> Error {
    let count = side.length();
    let place = match cluster.centre.is_zero() {
        true => "of its roots".into(),
        false => {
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
        let mut pending = vec![Cluster { centre: field.exact_zero(), past: i64::MIN / 2, size: 0 }];
        let mut discs = Vec::new();
        while let Some(cluster) = pending.pop() {
            let (centre, shifted) = (&cluster.centre, taylor(&self.terms, &cluster.centre, cluster.size)?);
            let local = if centre.is_zero() { &self.terms } else { &shifted };
            for side in hull::sides(&hull::points(local)) {
                let mut found = |root: Padic, slope| {
                    let height = height(&self.terms, root.valuation);
                    discs.push(Disc { level: root.precision(), root, slope, height });
                };
                let order = side.fall() / side.length();
                if side.to.degree == 1 && side.to.is_known && !side.from.is_known && order > cluster.past {
                    found(centre.padded_to(order), side.to.height);
                    continue;
                }
                if side.is_certain() && side.fall() % side.length() != 0 {
                    continue;
                }
                let mut residual = vec![residues.element(&[]); side.length() as usize + 1];
                for point in side.touching() {
                    if !point.is_known {
                        return Err(undecided(field, &cluster, &side));
                    }
                    residual[(point.degree - side.from.degree) as usize] =
                        local[point.degree as usize].first_residue();
                }
                for (digit, multiplicity) in residues.roots_with_multiplicity(&residual) {
                    let step = field.monomial(&digit, order);
                    let root = centre.padded_to(order + 1).checked_add(step)?;
                    match multiplicity {
                        1 => found(root, side.to.height + (side.to.degree - 1) * order),
                        size => {
                            let centre = root.padded(digits.max(root.digits));
                            pending.push(Cluster { centre, past: order, size: size + 1 });
                        }
                    }
                }
            }
        }
        Ok(discs)
    }
}
