//! The root that an iteration is measured against, found by other means.

use super::{Equation, Isolated, Tally, not_alone};
use crate::error::{Error, Result, brief, fail};
use crate::number::{Attempt, Coefficient, Kind, Padic, Valuation};
use crate::polynomial::PadicPolynomial;
use crate::program::Balls;
use num_rational::Ratio;

/// The digits past an iterate's own with which its residual is first looked for.
const RESIDUAL_GUARD: usize = 64;

/// The shape of f near a root ξ, with f(ξ(1 + t)) = c·tᵐ·(1 + b₁t + b₂t² + ...).
#[derive(Clone, Copy, Debug)]
pub(crate) struct LocalForm {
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
    pub(crate) shape: Option<LocalForm>,
    /// For a formula, the disc in which the root is alone.
    disc: Option<Isolated>,
}

impl Target {
    pub(super) fn new(
        equation: &Equation,
        sketch: &Padic,
        multiplicity: usize,
        disc: Option<&Isolated>,
    ) -> Result<Self> {
        let (root, shape) = match equation {
            Equation::Inverse(_) => (sketch.clone(), Some(LocalForm { offset: 0, radius: Some(0.into()) })),
            Equation::Root(a, n) => {
                let root = match a.kind() {
                    Kind::Prime => a.root_from(*n as u64, a.radix().first_digit(&sketch.unit)),
                    Kind::Extension(_) => sketch.clone(),
                };
                let lost = a.field().order_of(*n as u64);
                let radius = Ratio::new(i128::from(lost.min(a.parent.ramification())), i128::from(a.p() - 1));
                (
                    if root == *sketch { root } else { -root },
                    Some(LocalForm { offset: a.valuation + lost, radius: Some(radius) }),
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
        if Self::bare(&root).digits < 1 {
            fail!(
                NotEnoughPrecision,
                "the root is only known to be {}, so no iterate has a digit to get right",
                root.series()
            );
        }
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
        let has_exact_constant = |f: &PadicPolynomial| f.terms[0].is_exact_zero();
        self.root.is_zero()
            && (matches!(equation, Equation::Polynomial(..))
                || matches!(equation, Equation::Inexact(f, _) if has_exact_constant(f)))
    }

    /// Correct digits count from the root's valuation. If inexact input leaves that unknown, this says so.
    pub(crate) fn doubt_of_scale(&self, equation: &Equation) -> Option<String> {
        let is_inexact = match equation {
            Equation::Inexact(..) => !self.is_exactly_zero(equation),
            Equation::Formula(_, field) => self.digits < field.digits as i64,
            _ => false,
        };
        (self.root.is_zero() && is_inexact).then(|| {
            format!(
                "the root is only known to be {}, and correct digits count from its valuation",
                self.root.series()
            )
        })
    }

    /// The root to so many digits, or to all that the equation determines.
    pub(crate) fn root_to(&self, equation: &Equation, digits: usize) -> Result<Coefficient> {
        if self.is_exactly_zero(equation) {
            Ok(Coefficient::ZERO)
        } else {
            self.ball_to(equation, digits).map(Coefficient::from)
        }
    }

    fn ball_to(&self, equation: &Equation, digits: usize) -> Result<Padic> {
        let field = self.root.field_with(digits);
        match (equation, &self.disc) {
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

    /// Whether f has no other root and no pole among the numbers with so many correct digits.
    pub(crate) fn is_alone_within(&self, correct: i64) -> bool {
        match &self.disc {
            Some(isolated) => self.scale + correct >= isolated.disc.precision(),
            None => self
                .shape
                .is_some_and(|shape| shape.radius.is_none_or(|radius| radius < i128::from(correct).into())),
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

    /// The place up to which x and y agree, as far as the root is known.
    pub(crate) fn agreement(&self, x: &Padic, y: &Padic) -> i64 {
        self.gap(x, y).floor().capped(self.scale + self.digits)
    }

    /// v(x/ξ − 1), or v(x) for ξ = 0.
    pub(crate) fn correct_digits(&self, x: &Padic) -> i64 {
        // Most iterates part from the root within their own digits.
        let rough = (x - &self.root).order();
        rough.exact().unwrap_or_else(|| self.agreement(x, &self.root)) - self.scale
    }

    /// The value whose order is the residual, for the exact x with so many digits.
    fn value(&self, equation: &Equation, x: &Padic, digits: usize) -> Result<Padic> {
        let exact = self.to_digits(x, digits as i64);
        match equation {
            Equation::Inverse(a) => a.checked_mul(&exact)?.checked_sub(1),
            Equation::Root(a, n) => exact.checked_pow(*n as i64)?.checked_sub(a),
            Equation::Polynomial(f, _) => f.at(&exact),
            Equation::Inexact(f, _) => f.at(&exact),
            Equation::Formula(f, _) => f.at(&exact, digits).map_err(|error| {
                Error::Diverges(format!(
                    "the iterate {} is outside the domain of {}: {error}",
                    x.name(),
                    brief(f)
                ))
            }),
            Equation::Unknown(..) => Err(not_alone()),
        }
    }

    /// Refuses an iterate at which a formula has no value.
    pub(crate) fn require_defined(&self, equation: &Equation, x: &Padic) -> Result<()> {
        match &self.disc {
            Some(isolated) if !isolated.holds(x) => {
                self.value(equation, x, x.digits + RESIDUAL_GUARD).map(drop)
            }
            _ => Ok(()),
        }
    }

    /// v(f(x)), computed from x.
    pub(crate) fn residual(&self, equation: &Equation, x: &Padic) -> Result<Valuation> {
        let measurable = self.multiplicity as i64 * self.digits;
        let cap = self.shape.map(|shape| shape.offset + measurable);
        x.field().with_more_digits(x.digits + RESIDUAL_GUARD, |digits| {
            let order = self.value(equation, x, digits)?.order();
            let residual = cap.map_or(order, |cap| order.capped(cap));
            let is_done = residual.exact().is_some()
                || cap.is_some_and(|cap| residual >= cap)
                || digits as i64 > RESIDUAL_GUARD as i64 + 4 * measurable;
            Ok(if is_done { Attempt::Done(residual) } else { Attempt::Lacks(0) })
        })
    }
}

/// Reads the shape off the Taylor coefficients at the root, with as few digits as will do.
fn polynomial_shape(equation: &Equation, root: &Padic, multiplicity: usize) -> Result<Option<LocalForm>> {
    let scale = if root.is_zero() { 0 } else { root.valuation };
    let (count, under) = match equation {
        Equation::Polynomial(f, field) => (f.numerators.len(), field.integer(&f.denominator).valuation),
        Equation::Inexact(f, _) => (f.terms.len(), 0),
        _ => return Ok(None),
    };
    root.field().with_more_digits(32, |digits| {
        let taylor: Vec<Coefficient> = if root.is_zero() {
            equation.coefficients(&Balls(root.field()))?
        } else {
            let tally = Tally::new(root.field_with(digits.min(root.digits)));
            let terms = equation.taylor(&tally, &tally.long(root), count)?;
            terms.into_iter().map(|term| term.value.into()).collect()
        };
        let Some(leading) = taylor[multiplicity].nonzero().map(|term| term.valuation) else {
            return Ok(if digits >= root.digits { Attempt::Done(None) } else { Attempt::Lacks(2 * digits) });
        };
        let slope = |(k, later): (i128, &Coefficient)| {
            Some(Ratio::new(i128::from(leading - later.ball()?.valuation), k) - i128::from(scale))
        };
        let radius = (1..).zip(&taylor[multiplicity + 1..]).filter_map(slope).max();
        Ok(Attempt::Done(Some(LocalForm { offset: leading - under + multiplicity as i64 * scale, radius })))
    })
}
