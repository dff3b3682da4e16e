//! Burnol's polynomials U_n and fractions F_n: one step of any order towards a root of Q.

use super::Polynomial;
use crate::error::{Result, brief, fail};
use crate::limits;
use crate::operators::debug_as_display;
use num_rational::BigRational;
use std::fmt;

/// A quotient of integer polynomials, in lowest terms.
#[derive(Clone, PartialEq, Eq)]
pub struct RationalFunction {
    numerator: Polynomial,
    denominator: Polynomial,
}

impl RationalFunction {
    /// numerator/denominator, reduced.
    pub fn new(numerator: &Polynomial, denominator: &Polynomial) -> Result<Self> {
        if denominator.is_zero() {
            fail!(DivisionByZero, "the denominator is the zero polynomial");
        }
        let reduced = (denominator / numerator.gcd(denominator)).primitive();
        let numerator = numerator / (denominator / &reduced);
        // Fractions within the fraction move to the denominator.
        let scale = BigRational::from(numerator.denominator.clone());
        Ok(Self { numerator: numerator.scaled(&scale), denominator: reduced.scaled(&scale) })
    }

    /// The numerator, with integer coefficients.
    pub fn numerator(&self) -> Polynomial {
        self.numerator.clone()
    }

    /// The denominator, with integer coefficients and a positive leading one.
    pub fn denominator(&self) -> Polynomial {
        self.denominator.clone()
    }

    /// The polynomial congruent to the fraction modulo m, which is coprime to the denominator.
    pub fn modulo(&self, modulus: &Polynomial) -> Result<Polynomial> {
        self.numerator.times(&self.denominator.inverse_mod(modulus)?).checked_rem(modulus)
    }
}

impl fmt::Display for RationalFunction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.denominator == Polynomial::one() {
            self.numerator.fmt(f)
        } else {
            write!(f, "({})/({})", self.numerator, self.denominator)
        }
    }
}

/// c₀ + c₁·Q + ... + c_(n−1)·Q^(n−1), modulo Qⁿ.
#[derive(Clone)]
pub struct PowerExpansion {
    base: Polynomial,
    coefficients: Vec<RationalFunction>,
}

impl PowerExpansion {
    /// The polynomial Q.
    pub fn base(&self) -> Polynomial {
        self.base.clone()
    }

    /// c₀, ..., c_(n−1).
    pub fn coefficients(&self) -> Vec<RationalFunction> {
        self.coefficients.clone()
    }

    /// The sum, as a polynomial modulo Qⁿ.
    pub fn to_polynomial(&self) -> Result<Polynomial> {
        let modulus = self.base.checked_pow(self.coefficients.len())?;
        self.coefficients.iter().rev().try_fold(Polynomial::zero(), |sum, term| {
            Ok((sum.times(&self.base) + term.modulo(&modulus)?) % &modulus)
        })
    }
}

impl fmt::Display for PowerExpansion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (power, coefficient) in self.coefficients.iter().enumerate() {
            write!(f, "({coefficient})*Q^{power} + ")?;
        }
        write!(f, "O(Q^{}), where Q = {}", self.coefficients.len(), self.base)
    }
}
debug_as_display!(RationalFunction, PowerExpansion);

impl Polynomial {
    /// The digits in base Q: polynomials of degree below Q's, lowest first.
    pub fn expand_in(&self, base: &Self) -> Result<PowerExpansion> {
        if base.degree().is_none_or(|degree| degree == 0) {
            fail!(InvalidInput, "the base of an expansion must not be a constant");
        }
        let (mut rest, mut coefficients) = (self.clone(), Vec::new());
        while !rest.is_zero() || coefficients.is_empty() {
            let digit;
            (rest, digit) = rest.div_rem(base)?;
            coefficients.push(RationalFunction::new(&digit, &Self::one())?);
        }
        Ok(PowerExpansion { base: base.clone(), coefficients })
    }
}

/// The recurrence U_(n+1) = −n·Q′·U_n + Q·U_n′ for a squarefree Q, and the fractions
/// F_n = X + (n − 1)·Q·U_(n−1)/U_n, for which Q(F_n) ≡ 0 mod Qⁿ.
///
/// ```
/// # use padic_core::{Burnol, poly};
/// let newton = Burnol::new(&poly("x^2 - 2")?)?.fraction(2)?;
/// assert_eq!(newton.to_string(), "(x^2 + 2)/(2*x)");
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Burnol {
    q: Polynomial,
    first: Polynomial,
}

impl Burnol {
    /// The recurrence from U₁ = 1, which gives Newton's step as F₂ and Halley's as F₃.
    pub fn new(q: &Polynomial) -> Result<Self> {
        if q.degree().is_none_or(|degree| degree == 0) {
            fail!(InvalidInput, "Q must have degree at least 1");
        }
        let repeated = q.gcd(&q.derivative());
        if repeated.degree() != Some(0) {
            fail!(
                InvalidInput,
                "Q must be squarefree, but the factor {} is repeated: take q.squarefree_part()",
                brief(&repeated.squarefree_part())
            );
        }
        Ok(Self { q: q.clone(), first: Polynomial::one() })
    }

    /// The recurrence from another U₁, which must be coprime to Q: for example Q′.
    pub fn starting_from(&self, first: &Polynomial) -> Result<Self> {
        let common = first.gcd(&self.q);
        if common.degree() != Some(0) {
            fail!(
                NotCoprime,
                "U₁ = {} must be coprime to Q, but they share the factor {}",
                brief(first),
                brief(&common)
            );
        }
        Ok(Self { q: self.q.clone(), first: first.clone() })
    }

    /// The polynomial Q.
    pub fn q(&self) -> Polynomial {
        self.q.clone()
    }

    fn checked(&self, n: usize) -> Result<usize> {
        limits::degree(limits::order(n, 1)? * self.q.degree().unwrap_or(0))?;
        Ok(n)
    }

    /// The numerator and the denominator U_n of F_n, with each U passed through `reduce`.
    pub(super) fn terms(
        &self,
        n: usize,
        reduce: impl Fn(Polynomial) -> Polynomial,
    ) -> (Polynomial, Polynomial) {
        let slope = self.q.derivative();
        let (mut before, mut last) = (Polynomial::zero(), self.first.clone());
        for k in 1..n {
            let next = reduce(self.q.times(&last.derivative()) - slope.times(&last) * k);
            before = std::mem::replace(&mut last, next);
        }
        (reduce(last.clone().times_power_of_x(1) + self.q.times(&(before * (n - 1)))), last)
    }

    /// U_n.
    pub fn u(&self, n: usize) -> Result<Polynomial> {
        Ok(self.terms(self.checked(n)?, |f| f).1)
    }

    /// F_n, in lowest terms.
    pub fn fraction(&self, n: usize) -> Result<RationalFunction> {
        let (numerator, denominator) = self.terms(self.checked(n)?, |f| f);
        RationalFunction::new(&numerator, &denominator)
    }

    /// D_n: the polynomial congruent to F_n modulo Qⁿ. It is the same for every U₁.
    pub fn polynomial(&self, n: usize) -> Result<Polynomial> {
        let (numerator, denominator) = self.terms(self.checked(n)?, |f| f);
        Ok(numerator.div_coprime(&denominator, &self.q.checked_pow(n)?))
    }

    /// F_n in powers of Q modulo Qⁿ: X − Q/Q′ − Q″Q²/(2Q′³) − ..., which is Schröder's step.
    pub fn expansion(&self, n: usize) -> Result<PowerExpansion> {
        limits::degree(2 * self.checked(n)? * self.q.degree().unwrap_or(0))?;
        let slope = self.q.derivative();
        let mut coefficients = vec![RationalFunction::new(&Polynomial::x(), &Polynomial::one())?];
        // c_k = N/Q′^(2k−1), and c_(k+1) = −c_k′/((k + 1)·Q′).
        let (mut numerator, mut denominator) = (-Polynomial::one(), slope.clone());
        for k in 1..n {
            coefficients.push(RationalFunction::new(&numerator, &denominator)?);
            numerator = (slope.derivative().times(&numerator) * (2 * k - 1)
                - slope.times(&numerator.derivative()))
                / (k + 1);
            denominator = denominator.times(&slope).times(&slope);
        }
        Ok(PowerExpansion { base: self.q(), coefficients })
    }

    /// Z_n, of degree below n·deg Q, with F_(n+1) ≡ X − Q/Z_n mod Q^(n+1). Z₁ is Q′.
    pub fn z(&self, n: usize) -> Result<Polynomial> {
        let modulus = self.q.checked_pow(self.checked(n)?)?;
        let u = |n| self.terms(n, |f| f).1;
        Ok((-u(n + 1) / n).div_coprime(&u(n), &modulus))
    }
}
