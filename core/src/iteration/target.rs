//! The root that an iteration is measured against, found by other means.

use super::Equation;
use super::steps::Step;
use super::tally::Tally;
use crate::error::{Result, fail};
use crate::integer::word_valuation;
use crate::number::{Padic, Valuation, checked_root_degree};
use num_rational::Ratio;

/// The shape of f near a root ξ, with f(ξ(1 + t)) = c·tᵐ·(1 + b₁t + b₂t² + ...).
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// v(c): at a simple root, the residual less the correct digits.
    pub(super) offset: i64,
    /// The least μ with v(b_k) ≥ −k·μ for all k; `None` if there is no b_k. Rescaled by it, f
    /// has integral coefficients, so an iterate with more than μ correct digits is in the basin.
    pub(super) radius: Option<Ratio<i128>>,
}

#[derive(Clone, Debug)]
pub(super) struct Target {
    pub(super) root: Padic,
    pub(super) multiplicity: usize,
    /// The correct digits that can be measured.
    pub(super) digits: i64,
    /// The valuation from which correct digits count: the root's, or 0 for the root 0.
    pub(super) scale: i64,
    /// `None` when another root is too close for the digits to separate them.
    pub(super) shape: Option<Shape>,
}

/// The roots of an equation, each worked out when an iterate first comes near it.
pub(super) struct Targets<'a> {
    equation: &'a Equation,
    /// Enough digits of each root to tell it from the others, and its multiplicity.
    sketches: Vec<(Padic, usize)>,
    worked_out: Vec<Option<Target>>,
}

impl<'a> Targets<'a> {
    pub(super) fn new(equation: &'a Equation) -> Result<Self> {
        let sketches = match equation {
            Equation::Inverse(a) => vec![(a.inv()?, 1)],
            Equation::Root(a, n) => {
                let degree = checked_root_degree(*n)?;
                a.root_digits(degree)?;
                a.truncate(a.valuation + a.deciding_digits(degree) as i64)
                    .nth_roots(*n)?
                    .into_iter()
                    .map(|root| (root, 1))
                    .collect()
            }
            Equation::Polynomial(f, field) => f.roots_with_multiplicity(field)?,
        };
        if let (Equation::Polynomial(f, field), true) = (equation, sketches.is_empty()) {
            fail!(NoRoot, "{} has no root in Q_{}", crate::error::brief(f), field.prime());
        }
        Ok(Self { equation, worked_out: vec![None; sketches.len()], sketches })
    }

    /// The first root, or the first simple one.
    pub(super) fn first(&self, prefer_simple: bool) -> usize {
        self.sketches.iter().position(|(_, multiplicity)| prefer_simple && *multiplicity == 1).unwrap_or(0)
    }

    /// The root nearest to x; among equals, the first.
    pub(super) fn nearest(&self, x: &Padic) -> usize {
        let closeness = |root: &Padic| (x.padded(root.digits.max(1)) - root).valuation;
        if self.sketches.len() == 1 {
            0
        } else {
            (0..self.sketches.len())
                .rev()
                .max_by_key(|&index| closeness(&self.sketches[index].0))
                .unwrap_or(0)
        }
    }

    pub(super) fn get(&mut self, index: usize) -> Result<&Target> {
        let target = match self.worked_out[index].take() {
            Some(target) => target,
            None => Target::new(self.equation, &self.sketches[index].0, self.sketches[index].1)?,
        };
        Ok(self.worked_out[index].insert(target))
    }
}

impl Target {
    fn new(equation: &Equation, sketch: &Padic, multiplicity: usize) -> Result<Self> {
        let (root, shape) = match equation {
            Equation::Inverse(_) => (sketch.clone(), Some(Shape { offset: 0, radius: Some(0.into()) })),
            Equation::Root(a, n) => {
                let root = a.root_from(*n as u64, a.radix.first_digit(&sketch.unit));
                let lost = word_valuation(*n as u64, a.p()) as i64;
                let radius = Ratio::new(i128::from(lost > 0), i128::from(a.p() - 1));
                (
                    if root == *sketch { root } else { -root },
                    Some(Shape { offset: a.valuation + lost, radius: Some(radius) }),
                )
            }
            Equation::Polynomial(..) => (sketch.clone(), polynomial_shape(equation, sketch, multiplicity)?),
        };
        let scale = if root.is_zero() { 0 } else { root.valuation };
        Ok(Self { digits: root.precision() - scale, scale, root, multiplicity, shape })
    }

    /// x cut or padded with zeros to `digits` places, counted from the root's first or its own.
    pub(super) fn to_digits(&self, x: &Padic, digits: i64) -> Padic {
        x.padded_to(self.first_place(x) + digits)
    }

    pub(super) fn first_place(&self, x: &Padic) -> i64 {
        if x.is_zero() { self.scale } else { x.valuation.min(self.scale) }
    }

    /// v(x − y) for exact representatives, as far as the root is known.
    pub(super) fn gap(&self, x: &Padic, y: &Padic) -> Valuation {
        let lowest = self.first_place(x).min(self.first_place(y));
        let precision = x.precision().max(y.precision()).min(lowest + self.digits);
        match (x.padded_to(precision) - y.padded_to(precision)).valuation() {
            Valuation::AtLeast(_) => Valuation::AtLeast(lowest + self.digits),
            exact => exact,
        }
    }

    /// v(x/ξ − 1), or v(x) for ξ = 0.
    pub(super) fn correct_digits(&self, x: &Padic) -> i64 {
        // Most iterates part from the root within their own digits.
        let rough = (x - &self.root).valuation();
        rough.exact().unwrap_or_else(|| self.gap(x, &self.root).bound()) - self.scale
    }

    /// v(f(x)), computed from x.
    pub(super) fn residual(&self, equation: &Equation, x: &Padic) -> Result<Valuation> {
        let cap = self.shape.map(|shape| shape.offset + self.multiplicity as i64 * self.digits);
        let mut digits = x.digits as i64 + 64;
        loop {
            let exact = self.to_digits(x, digits);
            let value = match equation {
                Equation::Inverse(a) => a.checked_mul(&exact)?.checked_sub(1)?,
                Equation::Root(a, n) => exact.checked_pow(*n as i64)?.checked_sub(a)?,
                Equation::Polynomial(f, _) => f.at(&exact)?,
            };
            let residual = value.valuation().capped(cap.unwrap_or(i64::MAX));
            if residual.exact().is_some()
                || cap.is_some_and(|cap| residual >= cap)
                || digits > 64 + 4 * self.digits * self.multiplicity as i64
            {
                return Ok(residual);
            }
            digits *= 2;
        }
    }
}

/// Reads the shape off the Taylor coefficients at the root, with as few digits as will do.
fn polynomial_shape(equation: &Equation, root: &Padic, multiplicity: usize) -> Result<Option<Shape>> {
    let Equation::Polynomial(f, field) = equation else { return Ok(None) };
    let scale = if root.is_zero() { 0 } else { root.valuation };
    let under = field.integer(&f.denominator).valuation;
    let mut digits = 32;
    loop {
        let valuations: Vec<Valuation> = if root.is_zero() {
            let valuation =
                |term| Some(root.field().integer(term).valuation()).filter(|v| v.exact().is_some());
            f.numerators
                .iter()
                .map(|term| valuation(term).unwrap_or(Valuation::AtLeast(crate::limits::VALUATION)))
                .collect()
        } else {
            let tally = Tally::new(root.field_with(digits.min(root.digits)));
            let taylor = Step { equation, tally: &tally, x: tally.long(root) }.taylor(usize::MAX)?;
            taylor.iter().map(|term| term.value.valuation()).collect()
        };
        if let Some(leading) = valuations[multiplicity].exact() {
            let slopes = (1..)
                .zip(&valuations[multiplicity + 1..])
                .map(|(k, later)| Ratio::new(i128::from(leading - later.bound()), k) - i128::from(scale));
            return Ok(Some(Shape {
                offset: leading - under + multiplicity as i64 * scale,
                radius: slopes.max(),
            }));
        }
        if digits >= root.digits {
            return Ok(None);
        }
        digits *= 4;
    }
}
