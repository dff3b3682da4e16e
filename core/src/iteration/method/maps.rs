//! The order-s maps g and h for an nth root, as formulas in x and a.

use crate::error::Result;
use crate::exact::Polynomial;
use crate::limits;
use crate::number::{Padic, checked_root_degree};
use crate::operators::debug_as_display;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::fmt;

/// g(x) = x·Σ_(k<s) binom(−1/n, k)·(xⁿ/a − 1)ᵏ = ξ + (x − ξ)ˢ·h(x), where ξⁿ = a.
///
/// ```
/// let map = padic_core::FixedPointMap::new(2, 3)?;
/// assert_eq!(map.g().to_string(), "15/8*x - 5/4*x^3/a + 3/8*x^5/a^2");
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FixedPointMap {
    degree: usize,
    order: usize,
    /// g for a = 1. The powers of a follow, as g(ξx) = ξ·g(x).
    g: Polynomial,
}

/// A sum of terms c·xⁱ/aᵉ, where e is a fraction.
#[derive(Clone, PartialEq)]
pub struct Formula {
    terms: Vec<(BigRational, usize, BigRational)>,
}

impl FixedPointMap {
    /// The map of order s, from 1 to 200, for the nth root.
    pub fn new(n: usize, s: usize) -> Result<Self> {
        checked_root_degree(n as u64)?;
        limits::degree(n.saturating_mul(limits::order(s, 1)? - 1).saturating_add(1))?;
        let small = Polynomial::one().times_power_of_x(if s > 1 { n } else { 0 }) - 1;
        // Horner's rule, with binom(−1/n, k)/binom(−1/n, k − 1) = −(1 + (k − 1)n)/(kn).
        let sum = (1..s).rev().fold(Polynomial::one(), |sum, k| {
            (sum * &small).scaled(&-BigRational::new((1 + (k - 1) * n).into(), (k * n).into())) + 1
        });
        Ok(Self { degree: n, order: s, g: sum.times_power_of_x(1) })
    }

    /// The n of the nth root.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The order s.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The terms of `at_one`, with xⁱ over ξ^(i + extra).
    fn formula(&self, at_one: &Polynomial, extra: i64) -> Formula {
        let terms =
            at_one.coefficients().into_iter().enumerate().filter(|(_, coefficient)| !coefficient.is_zero());
        Formula {
            terms: terms
                .map(|(i, coefficient)| {
                    (coefficient, i, BigRational::new((i as i64 + extra).into(), self.degree.into()))
                })
                .collect(),
        }
    }

    /// The iteration itself, in which no root of a appears.
    pub fn g(&self) -> Formula {
        self.formula(&self.g, -1)
    }

    /// The factor that shows the order: g(x) − ξ = (x − ξ)ˢ·h(x).
    pub fn h(&self) -> Formula {
        self.formula(&((&self.g - 1i32) / (Polynomial::x() - 1i32).pow(self.order)), self.order as i64 - 1)
    }

    /// g(x) for this a, by ball arithmetic.
    pub fn apply(&self, a: &Padic, x: &Padic) -> Result<Padic> {
        let ratio = x.checked_pow(self.degree as i64)?.checked_div(a)?;
        let in_ratio: Vec<BigInt> = self.g.numerators.iter().skip(1).step_by(self.degree).cloned().collect();
        Polynomial::reduced(in_ratio, self.g.denominator.clone()).at(&ratio)?.checked_mul(x)
    }
}

impl Formula {
    /// (c, i, e) for each term c·xⁱ/aᵉ, by increasing i.
    pub fn terms(&self) -> Vec<(BigRational, usize, BigRational)> {
        self.terms.clone()
    }

    /// The c of xⁱ.
    pub fn coefficient(&self, power: usize) -> BigRational {
        self.terms.iter().find(|term| term.1 == power).map_or(BigRational::zero(), |term| term.0.clone())
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let raised = |name: &str, exponent: &BigRational| match exponent {
            _ if exponent.is_zero() => String::new(),
            _ if exponent.is_one() => name.into(),
            _ if exponent.is_integer() => format!("{name}^{exponent}"),
            _ => format!("{name}^({exponent})"),
        };
        let term = |(coefficient, i, e): &(BigRational, usize, BigRational)| {
            (coefficient.clone(), raised("x", &BigInt::from(*i).into()) + &raised("/a", e))
        };
        crate::notation::write_sum(f, self.terms.iter().map(term))
    }
}
debug_as_display!(Formula);
