//! The root that an iteration is measured against, found by other means.

use super::{Equation, Isolated, Tally, not_alone};
use crate::error::{Error, Result, brief, fail};
use crate::number::{Padic, Valuation, checked_root_degree};
use crate::program::Balls;
use num_rational::Ratio;

/// The shape of f near a root ξ, with f(ξ(1 + t)) = c·tᵐ·(1 + b₁t + b₂t² + ...).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    /// v(c): at a simple root, the residual less the correct digits.
    pub(crate) offset: i64,
    /// The least μ with v(b_k) ≥ −k·μ for all k; `None` if there is no b_k. Rescaled by it, f
    /// has integral coefficients, so an iterate with more than μ correct digits is in the basin.
    pub(crate) radius: Option<Ratio<i128>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Target {
    pub(crate) root: Padic,
    pub(crate) multiplicity: usize,
    /// The correct digits that can be measured.
    pub(crate) digits: i64,
    /// The valuation from which correct digits count: the root's, or 0 for the root 0.
    pub(crate) scale: i64,
    /// `None` when another root is too close for the digits to separate them.
    pub(crate) shape: Option<Shape>,
    /// For a formula, the disc in which the root is alone.
    disc: Option<Isolated>,
}

/// The roots of an equation, each worked out when an iterate first comes near it.
pub(crate) struct Targets<'a> {
    equation: &'a Equation,
    /// Enough digits of each root to tell it from the others, and its multiplicity.
    sketches: Vec<(Padic, usize)>,
    /// For a formula, the disc of each.
    discs: Vec<Isolated>,
    worked_out: Vec<Option<Target>>,
}

impl<'a> Targets<'a> {
    /// Of a formula, these are the roots that a search finds, and the one that `start` leads to.
    pub(crate) fn new(equation: &'a Equation, start: Option<&Padic>) -> Result<Self> {
        let sketches = match equation {
            Equation::Inverse(a) => vec![(a.inv()?, 1)],
            Equation::Root(a, n) => {
                let degree = checked_root_degree(*n)?;
                let roots = if a.radix.tower().is_some() {
                    a.nth_roots(*n)?
                } else {
                    a.root_digits(degree).map_err(|error| a.with_home_of_root(*n, error))?;
                    a.truncate(a.valuation + a.deciding_digits(degree) as i64).nth_roots(*n)?
                };
                if roots.is_empty() {
                    fail!(NoRoot, "{}", a.is_power(*n)?);
                }
                roots.into_iter().map(|root| (root, 1)).collect()
            }
            Equation::Inexact(f, field) => {
                let cut = |root: Padic| (root.padded(root.digits.min(field.digits)), 1);
                let at_zero = f.terms.iter().take_while(|term| term.is_exact_zero()).count();
                let mut roots: Vec<_> = f.roots_in(field)?.into_iter().map(cut).collect();
                roots.last_mut().into_iter().for_each(|last| last.1 = at_zero.max(1));
                roots
            }
            Equation::Polynomial(f, field) => f.roots_with_multiplicity(field)?,
            Equation::Formula(..) => Vec::new(),
            Equation::Unknown(..) => return Err(not_alone()),
        };
        let mut targets =
            Self { equation, worked_out: vec![None; sketches.len()], sketches, discs: Vec::new() };
        match equation {
            Equation::Polynomial(f, field) if targets.sketches.is_empty() => {
                let error = Error::NoRoot(format!("{} has no root in {}", brief(f), field.name()));
                return Err(f.with_home_of_root(field, error));
            }
            Equation::Inexact(f, field) if targets.sketches.is_empty() => {
                fail!(NoRoot, "{} has no root in {}", brief(&f.short_text()), field.name())
            }
            Equation::Formula(f, field) => {
                if let Some(start) = start
                    && let Err(Error::Diverges(why) | Error::NoRoot(why)) =
                        f.at(&start.padded_to(start.precision() + 64), 64)
                {
                    fail!(Diverges, "the start is outside the domain of {}: {why}", brief(f));
                }
                f.searched(field).iter().for_each(|root| _ = targets.add(root));
                targets.sort();
                if !start.is_some_and(|start| targets.discover(start, 30)) && targets.sketches.is_empty() {
                    fail!(
                        NotEnoughPrecision,
                        "no simple root of {} was found in {}. If it has one, give a start near it",
                        brief(f),
                        field.name()
                    );
                }
            }
            _ => {}
        }
        Ok(targets)
    }

    fn add(&mut self, root: &Isolated) -> bool {
        let Equation::Formula(f, _) = self.equation else { return false };
        // A start's disc may be smaller than one of the search, or larger.
        let is_new = |sketch: &Padic| !self.discs.iter().any(|known| known.holds(sketch));
        let Some(sketch) = f.refined(root, root.disc.digits + 32).ok().filter(is_new) else { return false };
        self.sketches.push((sketch, 1));
        self.discs.push(root.clone());
        self.worked_out.push(None);
        true
    }

    fn sort(&mut self) {
        let mut pairs: Vec<_> = self.sketches.drain(..).zip(self.discs.drain(..)).collect();
        pairs.sort_by_cached_key(|pair| pair.0.0.rank());
        (self.sketches, self.discs) = pairs.into_iter().unzip();
    }

    /// Whether Newton's method finds a new root of a formula within so many steps from x.
    pub(crate) fn discover(&mut self, x: &Padic, steps: usize) -> bool {
        let Equation::Formula(f, _) = self.equation else { return false };
        !self.discs.iter().any(|known| known.holds(x))
            && f.root_near(x, steps).is_some_and(|root| self.add(&root))
    }

    pub(crate) fn roots(&mut self) -> Result<Vec<Padic>> {
        (0..self.sketches.len()).map(|index| Ok(self.get(index)?.root.clone())).collect()
    }

    /// The first root, or the first simple one.
    pub(crate) fn first(&self, prefer_simple: bool) -> usize {
        self.sketches.iter().position(|(_, multiplicity)| prefer_simple && *multiplicity == 1).unwrap_or(0)
    }

    /// The root nearest to x; among equals, the first.
    pub(crate) fn nearest(&self, x: &Padic) -> usize {
        // Most iterates part from a root at their first digit.
        let first =
            |x: &Padic| (x.valuation, x.radix.tower().is_none().then(|| x.radix.first_digit(&x.unit)));
        let closeness = |root: &Padic| match first(x) == first(root) {
            true => (x.padded(root.digits.max(1)) - root).valuation,
            false => x.valuation.min(root.valuation),
        };
        if self.sketches.len() == 1 {
            0
        } else {
            (0..self.sketches.len())
                .rev()
                .max_by_key(|&index| closeness(&self.sketches[index].0))
                .unwrap_or(0)
        }
    }

    pub(crate) fn get(&mut self, index: usize) -> Result<&Target> {
        let (sketch, multiplicity) = &self.sketches[index];
        match &mut self.worked_out[index] {
            Some(target) => Ok(target),
            place => {
                Ok(place.insert(Target::new(self.equation, sketch, *multiplicity, self.discs.get(index))?))
            }
        }
    }
}

impl Target {
    fn new(
        equation: &Equation,
        sketch: &Padic,
        multiplicity: usize,
        disc: Option<&Isolated>,
    ) -> Result<Self> {
        let (root, shape) = match equation {
            Equation::Inverse(_) => (sketch.clone(), Some(Shape { offset: 0, radius: Some(0.into()) })),
            Equation::Root(a, n) => {
                let root = if a.radix.tower().is_some() {
                    sketch.clone()
                } else {
                    a.root_from(*n as u64, a.radix.first_digit(&sketch.unit))
                };
                let lost = a.field().order_of(*n as u64);
                let radius = Ratio::new(i128::from(lost.min(a.radix.ramification())), i128::from(a.p() - 1));
                (
                    if root == *sketch { root } else { -root },
                    Some(Shape { offset: a.valuation + lost, radius: Some(radius) }),
                )
            }
            Equation::Polynomial(..) | Equation::Inexact(..) => {
                (sketch.clone(), polynomial_shape(equation, sketch, multiplicity)?)
            }
            Equation::Formula(f, field) if let Some(disc) = disc => {
                let root = f.refined(disc, field.digits)?;
                let shape = disc.shape(Self::bare(&root).scale);
                (root, Some(shape))
            }
            _ => return Err(not_alone()),
        };
        Ok(Self { multiplicity, shape, disc: disc.cloned(), ..Self::bare(&root) })
    }

    /// A simple root of which nothing else is known.
    pub(crate) fn bare(root: &Padic) -> Self {
        let scale = if root.is_zero() { 0 } else { root.valuation };
        Self {
            digits: root.precision() - scale,
            scale,
            root: root.clone(),
            multiplicity: 1,
            shape: None,
            disc: None,
        }
    }

    pub(crate) fn is_exactly_zero(&self, equation: &Equation) -> bool {
        let has_exact_constant = |f: &crate::polynomial::PadicPolynomial| f.terms[0].is_exact_zero();
        self.root.is_zero()
            && (matches!(equation, Equation::Polynomial(..))
                || matches!(equation, Equation::Inexact(f, _) if has_exact_constant(f)))
    }

    /// The root to so many digits, or to all that the equation determines.
    pub(crate) fn root_to(&self, equation: &Equation, digits: usize) -> Result<Padic> {
        let field = self.root.field_with(digits);
        match (equation, &self.disc) {
            _ if self.is_exactly_zero(equation) => Ok(Balls(field).zero()),
            _ if digits as i64 <= self.digits => Ok(self.root.padded(digits)),
            (Equation::Formula(f, _), Some(disc)) => f.refined(disc, digits),
            (Equation::Polynomial(f, _), _) => {
                let mut roots =
                    f.roots(&field)?.into_iter().filter(|root| !root.is_zero() && *root == self.root);
                match (roots.next(), roots.next()) {
                    (Some(root), None) => Ok(root),
                    _ => fail!(
                        NotEnoughPrecision,
                        "another root is too close to tell apart with {} digits",
                        self.digits
                    ),
                }
            }
            _ => Ok(self.root.clone()),
        }
    }

    /// x cut or padded with zeros to `digits` places, counted from the root's first or its own.
    pub(crate) fn to_digits(&self, x: &Padic, digits: i64) -> Padic {
        x.padded_to(self.first_place(x) + digits)
    }

    pub(crate) fn first_place(&self, x: &Padic) -> i64 {
        if x.is_zero() { self.scale } else { x.valuation.min(self.scale) }
    }

    /// v(x − y) for exact representatives, as far as the root is known.
    pub(crate) fn gap(&self, x: &Padic, y: &Padic) -> Valuation {
        let lowest = self.first_place(x).min(self.first_place(y));
        let precision = x.precision().max(y.precision()).min(lowest + self.digits);
        match (x.padded_to(precision) - y.padded_to(precision)).order() {
            Valuation::AtLeast(_) => Valuation::AtLeast(lowest + self.digits),
            exact => exact,
        }
    }

    /// v(x/ξ − 1), or v(x) for ξ = 0.
    pub(crate) fn correct_digits(&self, x: &Padic) -> i64 {
        // Most iterates part from the root within their own digits.
        let rough = (x - &self.root).order();
        rough.exact().unwrap_or_else(|| self.gap(x, &self.root).bound()) - self.scale
    }

    /// v(f(x)), computed from x.
    pub(crate) fn residual(&self, equation: &Equation, x: &Padic) -> Result<Valuation> {
        let cap = self.shape.map(|shape| shape.offset + self.multiplicity as i64 * self.digits);
        let mut digits = x.digits as i64 + 64;
        loop {
            let exact = self.to_digits(x, digits);
            let value = match equation {
                Equation::Inverse(a) => a.checked_mul(&exact)?.checked_sub(1)?,
                Equation::Root(a, n) => exact.checked_pow(*n as i64)?.checked_sub(a)?,
                Equation::Polynomial(f, _) => f.at(&exact)?,
                Equation::Inexact(f, _) => f.at(&exact)?,
                Equation::Formula(f, _) => f.at(&exact, digits as usize).map_err(|error| {
                    Error::Diverges(format!(
                        "the iterate {} is outside the domain of {}: {error}",
                        x.name(),
                        brief(f)
                    ))
                })?,
                Equation::Unknown(..) => return Err(not_alone()),
            };
            let residual = value.order().capped(cap.unwrap_or(i64::MAX));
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
    let scale = if root.is_zero() { 0 } else { root.valuation };
    let under = if let Equation::Polynomial(f, field) = equation {
        field.integer(&f.denominator).valuation
    } else {
        0
    };
    let mut digits = 32;
    loop {
        let valuations: Vec<Valuation> = if root.is_zero() {
            let order = |term: &Padic| {
                if term.is_exact_zero() { Valuation::AtLeast(crate::limits::VALUATION) } else { term.order() }
            };
            equation.coefficients(&Balls(root.field()))?.iter().map(order).collect()
        } else {
            let tally = Tally::new(root.field_with(digits.min(root.digits)));
            let taylor = equation.taylor(&tally, &tally.long(root), usize::MAX)?;
            taylor.iter().map(|term| term.value.order()).collect()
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
