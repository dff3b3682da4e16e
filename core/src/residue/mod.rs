//! Finite fields, and polynomials over them: lists, lowest degree first, with no zero on top.

mod factors;
mod galois;
mod polynomials;

pub(crate) use factors::{factors, is_irreducible, roots};
pub(crate) use galois::{Galois, Residue};
pub(crate) use polynomials::FiniteField;

use crate::integer::residue;
use crate::limbs::Modulus;
use num_bigint::BigInt;

/// The field of a word-sized prime.
#[derive(Clone, Copy)]
pub(crate) struct Residues(pub(crate) Modulus);

impl Residues {
    pub(crate) fn reduce(&self, coefficients: &[BigInt]) -> Vec<u64> {
        self.trim(coefficients.iter().map(|coefficient| residue(coefficient, &self.0)).collect())
    }

    /// The distinct roots, smallest first.
    pub(crate) fn roots(&self, f: &[u64]) -> Vec<u64> {
        match self.0.value() {
            p @ ..64 => {
                // Eight of Horner's steps fit a word, and share one reduction.
                let steps = |x: u64, sum: u64, terms: &[u64]| {
                    self.0.split(terms.iter().rfold(sum, |sum, term| sum * x + term)).1
                };
                (0..p).filter(|&x| f.rchunks(8).fold(0, |sum, terms| steps(x, sum, terms)) == 0).collect()
            }
            _ => roots(self, f),
        }
    }
}

impl FiniteField for Residues {
    type Element = u64;

    fn p(&self) -> u64 {
        self.0.value()
    }

    fn degree(&self) -> usize {
        1
    }

    fn element(&self, words: &[u64]) -> u64 {
        words.first().map_or(0, |&word| self.0.reduce(word))
    }

    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    fn minus(&self, a: &u64, b: &u64) -> u64 {
        self.0.sub(*a, *b)
    }

    fn times(&self, a: &u64, b: &u64) -> u64 {
        self.0.mul(*a, *b)
    }

    fn reciprocal(&self, a: &u64) -> u64 {
        self.0.inverse(*a).expect("it is not zero")
    }

    #[inline(always)]
    fn crossed(&self, a: &[u64], b: &[u64]) -> u64 {
        let pairs = a.iter().zip(b.iter().rev());
        match self.0.value() {
            // Products of 40 bits cannot fill a word.
            ..0x10_0000 => {
                let products = pairs.map(|(&x, &y)| (x & 0xffff_ffff) * (y & 0xffff_ffff));
                self.0.split(products.fold(0, u64::wrapping_add)).1
            }
            _ => self.0.dot(pairs),
        }
    }
}
