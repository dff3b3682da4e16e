//! The roots of an equation, and which of them an iterate is nearest to.

use super::{Equation, Isolated, Target, not_alone};
use crate::error::{Error, Result, brief, fail};
use crate::infinity::{Finite, Infinite};
use crate::number::{Kind, Padic, checked_root_degree};

/// A run has come upon a root of a formula if it shares so many digits with it, or all the field's.
pub(crate) const NEAR: usize = 8;
/// The steps of Newton's method in which a start may lead to a root.
const SEARCH_STEPS: usize = 30;

struct Root {
    /// Enough digits to tell it from the others.
    sketch: Padic,
    multiplicity: usize,
    /// For a formula, the disc in which it is alone.
    disc: Option<Isolated>,
    /// It is worked out when an iterate first comes near.
    target: Option<Target>,
}

/// Every run knows the roots that were found beforehand. A further root of a formula counts only in the run
/// that finds it, so that no run depends on those before it.
pub(crate) struct Targets<'a> {
    equation: &'a Equation,
    roots: Vec<Root>,
    /// The number of roots that every run knows. They come first.
    common: usize,
    /// The others that this run has found.
    found: Vec<usize>,
}

/// The roots of an equation that is no formula, with their multiplicities.
fn all_roots(equation: &Equation) -> Result<Vec<(Padic, usize)>> {
    match equation {
        Equation::Inverse(a) => Ok(vec![(a.inv()?, 1)]),
        Equation::Root(a, n) => {
            let degree = checked_root_degree(*n as u64)?;
            let roots = match a.kind() {
                Kind::Prime => {
                    a.root_digits(degree).map_err(|error| a.with_home_of_root(degree, error))?;
                    a.truncate(a.valuation + a.deciding_digits(degree) as i64).nth_roots(*n)?
                }
                Kind::Extension(_) => a.nth_roots(*n)?,
            };
            if roots.is_empty() {
                fail!(NoRoot, "{}", a.is_power(*n)?);
            }
            Ok(roots.into_iter().map(|root| (root, 1)).collect())
        }
        Equation::Inexact(f, field) => {
            let cut = |root: Padic| (root.padded(root.digits.min(field.digits)), 1);
            let mut roots: Vec<_> = f.roots_in(field)?.into_iter().map(cut).collect();
            let Some(last) = roots.last_mut() else {
                fail!(NoRoot, "{} has no root in {}", brief(&f.short_text()), field.name())
            };
            last.1 = f.exact_zeros_at_0().max(1);
            Ok(roots)
        }
        Equation::Polynomial(f, field) => match f.roots_with_multiplicity(field)? {
            roots if roots.is_empty() => Err(f.with_home_of_root(
                field,
                Error::NoRoot(format!("{} has no root in {}", brief(f), field.name())),
            )),
            roots => Ok(roots),
        },
        Equation::Formula(..) | Equation::Unknown(..) => Err(not_alone()),
    }
}

impl Equation {
    /// A run cuts its start to the root's precision, so this asks of the start as it was given.
    pub(crate) fn require_start_in_domain(&self, start: &Padic) -> Result<()> {
        if let Self::Formula(f, _) = self
            && let Err(Error::Diverges(why) | Error::NoRoot(why)) =
                f.at(&start.padded_to(start.precision() + 64), 64)
        {
            fail!(Diverges, "the start is outside the domain of {}: {why}", brief(f));
        }
        Ok(())
    }
}

impl<'a> Targets<'a> {
    /// Of a formula, these are the roots that a search finds; if none, the one that `start` leads to.
    pub(crate) fn new(equation: &'a Equation, start: Option<&Padic>) -> Result<Self> {
        let mut targets = Self { equation, roots: Vec::new(), common: 0, found: Vec::new() };
        let Equation::Formula(f, field) = equation else {
            let root = |(sketch, multiplicity)| Root { sketch, multiplicity, disc: None, target: None };
            let roots = Vec::from_iter(all_roots(equation)?.into_iter().map(root));
            return Ok(Self { common: roots.len(), roots, ..targets });
        };
        start.map_or(Ok(()), |start| equation.require_start_in_domain(start))?;
        f.searched(field).iter().for_each(|root| _ = targets.index_of(root));
        targets.roots.sort_by_cached_key(|root| root.sketch.rank());
        if targets.roots.is_empty() && !start.is_some_and(|start| targets.discover_from(start)) {
            fail!(
                NotEnoughPrecision,
                "no simple root of {} was found in {}. If it has one, give a start near it",
                brief(f),
                field.name()
            );
        }
        Ok(Self { common: targets.roots.len(), found: Vec::new(), ..targets })
    }

    fn holder_of(&self, x: &Padic) -> Option<usize> {
        self.roots.iter().position(|root| root.disc.as_ref().is_some_and(|disc| disc.holds(x)))
    }

    /// The index of the root in this disc, which is added if it is new.
    fn index_of(&mut self, disc: &Isolated) -> Option<usize> {
        let Equation::Formula(f, _) = self.equation else { return None };
        let sketch = f.refined(disc, disc.disc.digits + 32).ok()?;
        // A start's disc may be smaller than one of the search, or larger.
        self.holder_of(&sketch).or_else(|| {
            self.roots.push(Root { sketch, multiplicity: 1, disc: Some(disc.clone()), target: None });
            Some(self.roots.len() - 1)
        })
    }

    /// The root of a formula to which Newton's method leads from x within so many steps, if this run lacks it.
    fn unknown_root(&mut self, x: &Padic, steps: usize) -> Option<usize> {
        let Equation::Formula(f, _) = self.equation else { return None };
        let index = self.holder_of(x).or_else(|| self.index_of(&f.root_near(x, steps)?))?;
        (index >= self.common && !self.found.contains(&index)).then_some(index)
    }

    fn learn(&mut self, index: Option<usize>) -> bool {
        self.found.extend(index);
        index.is_some()
    }

    /// Whether Newton's method leads from this start to a new root.
    pub(crate) fn discover_from(&mut self, start: &Padic) -> bool {
        let index = self.unknown_root(start, SEARCH_STEPS);
        self.learn(index)
    }

    /// Whether x lies in the disc of a new root.
    pub(crate) fn discover_at(&mut self, x: &Padic) -> bool {
        let index = self.unknown_root(x, 0);
        self.learn(index)
    }

    /// Whether x has the first digits of a new root: see [`NEAR`].
    pub(crate) fn come_upon(&mut self, x: &Padic) -> bool {
        let digits = self.equation.field().digits.min(NEAR) as i64;
        let index = self.unknown_root(x, 2).filter(|&index| {
            let sketch = &self.roots[index].sketch;
            let place = Target::bare(sketch).scale + digits;
            x.padded_to(place) == *sketch
        });
        self.learn(index)
    }

    /// Begins another run.
    pub(crate) fn forget(&mut self) {
        self.found.clear();
    }

    /// All that any run has found, by their indices.
    pub(crate) fn roots(&mut self) -> Result<Vec<Padic>> {
        (0..self.roots.len()).map(|index| Ok(self.get(index)?.root.clone())).collect()
    }

    /// The first root, or the first simple one.
    pub(crate) fn first(&self, prefer_simple: bool) -> usize {
        self.roots.iter().position(|root| prefer_simple && root.multiplicity == 1).unwrap_or(0)
    }

    /// The root nearest to x, which is taken as exact; among equals, the first.
    pub(crate) fn nearest(&self, x: &Padic) -> usize {
        // Most iterates part from a root at their first digit.
        let first = |x: &Padic| match x.kind() {
            Kind::Prime => (x.valuation, Some(x.radix().first_digit(&x.unit))),
            Kind::Extension(_) => (x.valuation, None),
        };
        let order = |x: &Padic| if x.is_zero() { Infinite } else { Finite(x.valuation) };
        let closeness = |root: &Padic| match !x.is_zero() && first(x) == first(root) && !root.is_zero() {
            true => Finite((x.padded(root.digits) - root).valuation),
            false => order(x).min(order(root)),
        };
        if self.common + self.found.len() == 1 {
            return 0;
        }
        let known = (0..self.common).chain(self.found.iter().copied());
        known.rev().max_by_key(|&index| closeness(&self.roots[index].sketch)).unwrap_or(0)
    }

    pub(crate) fn get(&mut self, index: usize) -> Result<&Target> {
        let Root { sketch, multiplicity, disc, target } = &mut self.roots[index];
        match target {
            Some(target) => Ok(target),
            place => Ok(place.insert(Target::new(self.equation, sketch, *multiplicity, disc.as_ref())?)),
        }
    }
}
