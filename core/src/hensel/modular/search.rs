//! The balls on which a polynomial is 0 modulo p^k, by Newton polygons.
//!
//! Let f(c + y) = Σ cᵢyⁱ have m roots with v(y) > L − 1, over the algebraic closure. For v(y) ≥ L the terms
//! above yᵐ are then smaller than cₘyᵐ, and so are those below it until y is as small as the largest of
//! these roots. Up to there v(f) = v(cₘ) + m·v(y), so the search passes all those levels at once.
//!
//! This holds for any centre c in the ball. The mean of the roots is only the quickest: Newton's step
//! towards it doubles the levels that a repeated root lets us pass.

use super::prime::roots_with_multiplicity;
use crate::integer::word_valuation;
use crate::limbs::{Limbs, Radix, SignedPolynomial};
use crate::residue::{FiniteField, Residues};
use crate::size::ToSize;
use crate::watch::{Stage, checkpoint};
use num_bigint::BigInt;
use std::collections::BTreeMap;

/// A level, and the least residue modulo p to that power.
pub(super) type Class = (usize, Limbs);

/// A ball around the roots that agree with its centre past `level` − 1.
struct Cluster {
    centre: Limbs,
    level: usize,
    /// m, the number of those roots.
    size: usize,
    /// v(cₘ), which is the same for every centre.
    order: usize,
}

struct Search<'a> {
    radix: &'a Radix,
    /// k.
    digits: usize,
    f: SignedPolynomial<'a>,
    derivative: SignedPolynomial<'a>,
    pending: Vec<Cluster>,
    found: Vec<Class>,
    stage: Stage,
}

/// The largest balls of solutions modulo p^digits.
pub(super) fn classes_modulo(coefficients: &[BigInt], radix: &Radix, digits: usize) -> Vec<Class> {
    let f = SignedPolynomial::new(radix, coefficients, digits);
    let Some(content) = f.low_zeros() else { return vec![(0, Limbs::new())] };
    let roots = Stage::new("roots", coefficients.len() as u64 - 1);
    let stage = Stage::new("digits", digits as u64);
    let terms = f.taylor(&[], coefficients.len(), content + 1);
    let (pending, found) = (Vec::new(), Vec::new());
    let mut search = Search { radix, digits, derivative: f.derivative(), f, pending, found, stage };
    search.branch(&[], 0, &terms, content);
    let unsettled = |search: &Search| search.pending.iter().map(|cluster| cluster.size as u64).sum::<u64>();
    let total = unsettled(&search);
    loop {
        roots.reached_of(total - unsettled(&search), total);
        match search.pending.pop() {
            Some(cluster) if cluster.size == 1 => search.lift(cluster),
            Some(cluster) => search.narrow(&cluster),
            None => return merged(search.found, radix),
        }
    }
}

impl Search<'_> {
    /// Newton's iteration to a root ξ that is alone in its ball, where v(f(x)) = v(f′) + v(x − ξ).
    fn lift(&mut self, Cluster { mut centre, level, order, .. }: Cluster) {
        let (radix, target) = (self.radix, level.max(self.digits - order));
        let mut known = level;
        // The digits from `level` − 1 on double at each step.
        for gained in crate::integer::doublings(target - level + 1) {
            self.stage.reached((order + known) as u64);
            let wanted = level - 1 + gained;
            let value = self.f.taylor(&centre, 1, order + wanted).remove(0);
            let slope = self.derivative.taylor(&centre, 1, order + wanted - known).remove(0);
            let (value, slope) = (radix.shifted_down(value, order + known), radix.shifted_down(slope, order));
            let step = radix.shifted_up(&radix.quotient(&value, &slope, wanted - known), known, wanted);
            (centre, known) = (radix.difference(&centre, &step, wanted), wanted);
        }
        self.found.push((target, radix.lowest(&centre, target)));
    }

    /// Goes down to the level where the roots part from the centre, or where f vanishes.
    fn narrow(&mut self, &Cluster { ref centre, level, size, order }: &Cluster) {
        self.stage.reached((order + size * (level - 1)) as u64);
        // Most clusters part soon, so the digits in use only double.
        let furthest = (self.digits - order).div_ceil(size).clamp(level, 2 * level);
        let terms = self.f.taylor(centre, size + 1, self.digits.min(order + size * furthest + 1));
        let orders =
            || terms.iter().enumerate().filter_map(|(i, term)| Some((i, self.radix.low_zeros(term)?)));
        let level = orders()
            .filter(|&(degree, _)| degree < size)
            .map(|(degree, own)| (own - order).div_ceil(size - degree))
            .fold(furthest, usize::min);
        let height = orders().map(|(degree, own)| own + degree * level).fold(self.digits, usize::min);
        if height == self.digits {
            return self.found.push((level, self.radix.lowest(centre, level)));
        }
        let before = self.pending.len();
        self.branch(centre, level, &terms, height);
        if let [child] = &mut self.pending[before..]
            && child.size == size
        {
            let digits = 2 * child.level;
            let mean =
                self.radix.difference(centre, &offset_from_mean(self.radix, &terms, order, digits), digits);
            // When p divides m, the mean may lie outside the ball.
            if self.radix.low_zeros(&self.radix.difference(&mean, &child.centre, child.level)).is_none() {
                child.centre = mean;
            }
        }
    }

    /// Adds a cluster for each root modulo p of f(centre + p^level·y)/p^height.
    fn branch(&mut self, centre: &[u64], level: usize, terms: &[Limbs], height: usize) {
        let (radix, residues) = (self.radix, Residues(*self.radix.residues()));
        let digit = |(degree, term): (usize, &Limbs)| {
            height.checked_sub(degree * level).map_or(0, |place| radix.digit(term, place))
        };
        let residual = residues.trim(terms.iter().enumerate().map(digit).collect());
        for (digit, size) in roots_with_multiplicity(radix, &residual) {
            // The centre keeps its further digits, which may be those of a repeated root.
            let digits = 2 * (level + 1);
            let centre = radix.sum(centre, &radix.shifted_up(&[digit], level, digits), digits);
            self.pending.push(Cluster { centre, level: level + 1, size, order: height - size * level });
        }
    }
}

/// cₘ₋₁/(m·cₘ) modulo p^digits, without its fractional part.
fn offset_from_mean(radix: &Radix, terms: &[Limbs], order: usize, digits: usize) -> Limbs {
    let size = terms.len() - 1;
    let lost = word_valuation(size as u64, radix.base()).to_size();
    let divisor = radix.product(&terms[size], &[size as u64], order + lost + digits);
    let [above, below] =
        [terms[size - 1].clone(), divisor].map(|term| radix.shifted_down(term, order + lost));
    radix.quotient(&above, &below, digits)
}

/// Puts a ball in the place of all its p children.
fn merged(mut classes: Vec<Class>, radix: &Radix) -> Vec<Class> {
    let is_whole = |children: &Vec<Class>| children.len() as u64 == radix.base();
    loop {
        let mut families = BTreeMap::<Class, Vec<Class>>::new();
        for class in classes {
            checkpoint();
            let level = class.0.saturating_sub(1);
            let mut parent = radix.lowest(&class.1, level);
            while parent.last() == Some(&0) {
                parent.pop();
            }
            families.entry((level, parent)).or_default().push(class);
        }
        let is_done = !families.values().any(is_whole);
        classes = families
            .into_iter()
            .flat_map(|(parent, children)| if is_whole(&children) { vec![parent] } else { children })
            .collect();
        if is_done {
            return classes;
        }
    }
}
