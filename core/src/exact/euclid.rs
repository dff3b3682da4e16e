//! Gcds and modular division of polynomials over Q.
//!
//! Euclid's algorithm over Q drowns in its own coefficients. These work modulo primes, rebuild
//! the answer, and prove it with one exact division.

use super::lift::Lift;
use super::{Polynomial, Residues};
use crate::error::{Result, brief, fail};
use crate::integer::word_primes;
use crate::residue::FiniteField;

impl Polynomial {
    /// The numerators modulo the prime, unless that lowers the degree.
    fn reduction(&self, residues: Residues) -> Option<Vec<u64>> {
        Some(residues.reduce(&self.numerators)).filter(|reduced| reduced.len() == self.numerators.len())
    }

    pub(super) fn divides(&self, other: &Self) -> bool {
        (other % self).is_zero()
    }

    /// The monic greatest common divisor; 0 if both are 0.
    pub fn gcd(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return (self + other).monic();
        }
        let mut lift = Lift::new(self.numerators.len() + 1);
        let mut candidates = word_primes().map(Residues).filter_map(|residues| {
            let common = residues.gcd(self.reduction(residues)?, other.reduction(residues)?);
            // An unlucky prime gives too high a degree, never too low.
            if common.len() < lift.len() {
                lift = Lift::new(common.len());
            }
            (common.len() == lift.len()).then(|| lift.absorb(&common, &residues.0))?;
            lift.guess().map(|(numerators, denominator)| Self::reduced(numerators, denominator))
        });
        candidates
            .find(|gcd| gcd.degree() == Some(0) || gcd.divides(self) && gcd.divides(other))
            .expect("the primes do not run out")
    }

    /// (g, u, v) with g the monic gcd, u·f + v·other = g, and u of the least degree.
    ///
    /// ```
    /// # use padic_core::poly;
    /// let (f, h) = (poly("x^2 - 1")?, poly("x^2 + x")?);
    /// let (g, u, v) = f.extended_gcd(&h);
    /// assert_eq!((&u * &f + &v * &h, g), (poly("x + 1")?, poly("x + 1")?));
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn extended_gcd(&self, other: &Self) -> (Self, Self, Self) {
        let gcd = self.gcd(other);
        if other.is_zero() {
            let u = if self.is_zero() { Self::zero() } else { &gcd / self };
            return (gcd, u, Self::zero());
        }
        let u = Self::one().div_coprime(&(self / &gcd), &(other / &gcd));
        let v = (&gcd - u.times(self)) / other;
        (gcd, u, v)
    }

    /// The inverse modulo m, of degree below m's.
    pub fn inverse_mod(&self, modulus: &Self) -> Result<Self> {
        if modulus.is_zero() {
            fail!(DivisionByZero, "the modulus is the zero polynomial");
        }
        let common = self.gcd(modulus);
        if common.degree() != Some(0) {
            fail!(
                NotInvertible,
                "{} has no inverse modulo {}: they share the factor {}",
                brief(self),
                brief(modulus),
                brief(&common)
            );
        }
        Ok(Self::one().div_coprime(self, modulus))
    }

    /// self/divisor modulo m, for a divisor coprime to m.
    pub(super) fn div_coprime(&self, divisor: &Self, modulus: &Self) -> Self {
        let (top, bottom) =
            (Self::from_integers(self.numerators.clone()), Self::from_integers(divisor.numerators.clone()));
        let mut lift = Lift::new(modulus.numerators.len() - 1);
        let mut candidates = word_primes().map(Residues).filter_map(|residues| {
            let quotient = residues.div_mod(
                &residues.reduce(&top.numerators),
                &residues.reduce(&bottom.numerators),
                &modulus.reduction(residues)?,
            )?;
            lift.absorb(&quotient, &residues.0);
            lift.guess().map(|(numerators, denominator)| Self::reduced(numerators, denominator))
        });
        let quotient = candidates
            .find(|quotient| modulus.divides(&(quotient.times(&bottom) - &top)))
            .expect("the primes do not run out");
        quotient.scaled(&crate::integer::ratio(&divisor.denominator, &self.denominator))
    }

    /// f/gcd(f, f′), monic: the same roots, each once.
    pub fn squarefree_part(&self) -> Self {
        if self.is_zero() { self.clone() } else { (self / self.gcd(&self.derivative())).monic() }
    }

    /// Monic, squarefree, coprime factors with their multiplicities, by Yun's algorithm.
    pub fn squarefree_factors(&self) -> Vec<(Self, usize)> {
        let mut factors = Vec::new();
        let (mut rest, mut slope) = (self.clone(), self.derivative());
        for multiplicity in 0.. {
            if rest.degree().is_none_or(|degree| degree == 0) {
                break;
            }
            let factor = rest.gcd(&slope);
            rest = rest / &factor;
            slope = slope / &factor - rest.derivative();
            if multiplicity > 0 && factor.degree() > Some(0) {
                factors.push((factor, multiplicity));
            }
        }
        factors
    }
}
