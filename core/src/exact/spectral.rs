//! Polynomials of a matrix, and polynomials at a matrix, by residues.

use super::lift::Lift;
use super::residue_matrix::ResidueMatrix;
use super::{Matrix, Polynomial, Residues, most_bits};
use crate::error::{Result, fail};
use crate::integer::{residue, word_primes};
use crate::limbs::Multiplier;
use crate::residue::FiniteField;
use crate::watch::Stage;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

impl Matrix {
    fn reductions(&self) -> impl Iterator<Item = (Residues, ResidueMatrix)> {
        word_primes().filter_map(|prime| Some((Residues(prime), ResidueMatrix::new(self, prime)?)))
    }

    /// det(x − A).
    ///
    /// ```
    /// assert_eq!(padic_core::matrix("[4, 4; -1, 0]")?.characteristic_polynomial().to_string(), "x^2 - 4*x + 4");
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn characteristic_polynomial(&self) -> Polynomial {
        // Hadamard's inequality, for all the minors at once.
        let row_bits = |row: &[BigInt]| {
            (row.iter().map(|entry| entry * entry).sum::<BigInt>().sqrt() + 1u8 + &self.denominator).bits()
        };
        let bound: u64 = self.numerators.chunks(self.size).map(row_bits).sum();
        let stage = Stage::new("bits of the characteristic polynomial", bound);
        let mut lift = Lift::new(self.size + 1);
        for (residues, reduced) in self.reductions() {
            lift.absorb(&reduced.characteristic(), &residues.0);
            stage.reached(lift.bits());
            if lift.bits() >= bound {
                break;
            }
        }
        let scale = Multiplier::default().pow(&self.denominator, self.size as u64);
        Polynomial::reduced(lift.integers(&scale), scale)
    }

    /// The monic polynomial of least degree that vanishes at the matrix.
    pub fn minimal_polynomial(&self) -> Polynomial {
        let mut lift = Lift::new(0);
        let mut candidates = self.reductions().filter_map(|(residues, reduced)| {
            let divisor = reduced.minimal_divisor(&reduced.clone().characteristic());
            // An unlucky prime gives too low a degree, never too high.
            if divisor.len() > lift.len() {
                lift = Lift::new(divisor.len());
            }
            (divisor.len() == lift.len()).then(|| lift.absorb(&divisor, &residues.0))?;
            lift.guess().map(|(numerators, denominator)| Polynomial::reduced(numerators, denominator))
        });
        let vanishes = |f: &Polynomial| match f.degree() == Some(self.size) {
            true => *f == self.characteristic_polynomial(),
            false => f.at_matrix(self).is_zero(),
        };
        candidates.find(vanishes).expect("the primes do not run out")
    }

    /// The determinant.
    pub fn determinant(&self) -> BigRational {
        let constant = self.characteristic_polynomial().coefficients().swap_remove(0);
        if self.size.is_multiple_of(2) { constant } else { -constant }
    }

    /// The inverse, by the Cayley-Hamilton theorem.
    pub fn inv(&self) -> Result<Self> {
        let mut terms = self.characteristic_polynomial().numerators;
        let constant = terms.remove(0);
        if constant.is_zero() {
            fail!(NotInvertible, "the matrix has no inverse: its determinant is 0");
        }
        let inverse = Polynomial::reduced(terms, -constant);
        // A candidate with A·B ≡ 1 modulo more than those entries can reach is the inverse.
        Ok(inverse.at_matrix_until(self, Some(&|candidate| candidate.norm_bits() + self.norm_bits() + 1)))
    }
}

impl Polynomial {
    /// f(A).
    pub fn at_matrix(&self, matrix: &Matrix) -> Matrix {
        self.at_matrix_until(matrix, None)
    }

    /// f(A). The value is often far smaller than its bound; `proof` may then end the work early,
    /// by giving the bits of modulus at which a candidate is proved to be it.
    pub(super) fn at_matrix_until(&self, matrix: &Matrix, proof: Option<&dyn Fn(&Matrix) -> u64>) -> Matrix {
        let degree = self.degree().unwrap_or(0) as u64;
        let bound =
            most_bits(&self.numerators) + degree * matrix.norm_bits() + u64::from((degree + 1).ilog2()) + 1;
        let stage = Stage::new("bits of the matrix", bound);
        let (mut lift, mut needed) = (Lift::new(matrix.numerators.len()), bound);
        for (residues, reduced) in matrix.reductions() {
            let Some(scale) = residues.0.inverse(residue(&self.denominator, &residues.0)) else { continue };
            lift.absorb(
                &reduced.evaluate(&residues.scaled(&residues.reduce(&self.numerators), &scale)).entries,
                &residues.0,
            );
            if lift.bits() >= bound {
                break;
            }
            if let Some(proof) = proof
                && let Some((numerators, denominator)) = lift.guess()
            {
                let candidate = Matrix::reduced(matrix.size, numerators, denominator);
                needed = bound.min(proof(&candidate));
                if needed <= lift.bits() {
                    return candidate;
                }
            }
            stage.reached_of(lift.bits(), needed.max(lift.bits() + 1));
        }
        let scale = &self.denominator * Multiplier::default().pow(&matrix.denominator, degree);
        Matrix::reduced(matrix.size, lift.integers(&scale), scale)
    }
}
