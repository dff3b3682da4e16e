//! Chinese remainders by one weighted fraction (Burnol), for integers and for polynomials.

use super::Polynomial;
use crate::error::{Result, brief, fail};
use crate::integer;
use crate::limbs::{Multiplier, decimal_text};
use num_bigint::BigInt;
use num_traits::{One, Signed};
use std::fmt::Display;
use std::ops::{Add, Sub};

/// What the construction needs of Z and of Q\[x\]. It is `pub` for the bounds' sake, and not exported.
pub trait Ring: Clone + PartialEq + Display + Add<Output = Self> + Sub<Output = Self> {
    fn unit() -> Self;
    fn times(&self, other: &Self) -> Self;
    /// The element as a message quotes it.
    fn quoted(&self) -> String;
    /// An exact quotient.
    fn divided_by(&self, divisor: &Self) -> Self;
    fn common_factor(&self, other: &Self) -> Self;
    fn modulo(&self, modulus: &Self) -> Self;
    /// The inverse of an element coprime to the modulus.
    fn inverse(&self, modulus: &Self) -> Self;
}

impl Ring for BigInt {
    fn quoted(&self) -> String {
        brief(&decimal_text(self))
    }

    fn unit() -> Self {
        Self::one()
    }

    fn times(&self, other: &Self) -> Self {
        Multiplier::default().mul(self, other)
    }

    fn divided_by(&self, divisor: &Self) -> Self {
        integer::quotient(self, divisor)
    }

    fn common_factor(&self, other: &Self) -> Self {
        integer::gcd(self, other)
    }

    fn modulo(&self, modulus: &Self) -> Self {
        integer::remainder(self, modulus)
    }

    fn inverse(&self, modulus: &Self) -> Self {
        integer::inverse(self, modulus).expect("the element is coprime to the modulus")
    }
}

impl Ring for Polynomial {
    fn quoted(&self) -> String {
        brief(self)
    }

    fn divided_by(&self, divisor: &Self) -> Self {
        self / divisor
    }

    fn unit() -> Self {
        Self::one()
    }

    fn times(&self, other: &Self) -> Self {
        self.times(other)
    }

    fn common_factor(&self, other: &Self) -> Self {
        self.gcd(other)
    }

    fn modulo(&self, modulus: &Self) -> Self {
        self % modulus
    }

    fn inverse(&self, modulus: &Self) -> Self {
        Self::one().div_coprime(self, modulus)
    }
}

/// The fraction (Σ aⱼyⱼ/nⱼ)/(Σ yⱼ/nⱼ) = A/B, which is congruent to each aⱼ modulo nⱼ, and the
/// Bézout identity U·B + V·P = 1, with P = Π nⱼ, that turns it into the solution U·A mod P.
#[derive(Clone, Debug)]
pub struct Chinese<T> {
    congruences: Vec<(T, T)>,
    weights: Vec<T>,
    fraction: (T, T),
    modulus: T,
    bezout: (T, T),
    solution: T,
}

/// Solves x ≡ a mod n for each pair (a, n) of integers, with pairwise coprime n ≥ 1.
///
/// ```
/// assert_eq!(padic_core::chinese(&[(2, 3), (3, 5), (2, 7)])?.solution(), 23.into());
/// # Ok::<(), padic_core::Error>(())
/// ```
pub fn chinese<T: Clone + Into<BigInt>>(congruences: &[(T, T)]) -> Result<Chinese<BigInt>> {
    let congruences: Vec<(BigInt, BigInt)> =
        congruences.iter().cloned().map(|(a, n)| (a.into(), n.into())).collect();
    if let Some((_, modulus)) = congruences.iter().find(|(_, modulus)| !modulus.is_positive()) {
        fail!(InvalidInput, "a modulus must be positive, not {}", modulus.quoted());
    }
    Chinese::new(vec![BigInt::one(); congruences.len()], congruences)
}

/// Solves f ≡ a mod n for each pair (a, n) of polynomials, with pairwise coprime n.
pub fn chinese_polynomials(congruences: &[(Polynomial, Polynomial)]) -> Result<Chinese<Polynomial>> {
    if congruences.iter().any(|(_, modulus)| modulus.is_zero()) {
        fail!(InvalidInput, "a modulus must not be the zero polynomial");
    }
    crate::limits::degree(congruences.iter().flat_map(|(_, modulus)| modulus.degree()).sum())?;
    Chinese::new(vec![Polynomial::one(); congruences.len()], congruences.to_vec())
}

impl<T: Ring> Chinese<T> {
    fn new(weights: Vec<T>, congruences: Vec<(T, T)>) -> Result<Self> {
        if congruences.is_empty() {
            fail!(InvalidInput, "there is no congruence to solve");
        }
        if weights.len() != congruences.len() {
            fail!(InvalidInput, "there are {} congruences but {} weights", congruences.len(), weights.len());
        }
        let zero = T::unit() - T::unit();
        let (mut above, mut below, mut product) = (zero.clone(), zero, T::unit());
        for (index, ((residue, modulus), weight)) in congruences.iter().zip(&weights).enumerate() {
            let shared = |other: &T| Some(other.common_factor(modulus)).filter(|factor| *factor != T::unit());
            if shared(&product).is_some()
                && let Some((earlier, factor)) =
                    (0..index).find_map(|earlier| Some((earlier, shared(&congruences[earlier].1)?)))
            {
                fail!(
                    NotCoprime,
                    "the moduli {} and {} (numbers {} and {}) are not coprime: they share the factor {}",
                    congruences[earlier].1.quoted(),
                    modulus.quoted(),
                    earlier + 1,
                    index + 1,
                    factor.quoted()
                );
            }
            if let Some(factor) = shared(weight) {
                fail!(
                    NotInvertible,
                    "the weight {} has no inverse modulo {}: they share the factor {}",
                    weight.quoted(),
                    modulus.quoted(),
                    factor.quoted()
                );
            }
            let term = weight.times(&product);
            above = above.times(modulus) + residue.times(&term);
            below = below.times(modulus) + term;
            product = product.times(modulus);
        }
        let inverse = below.inverse(&product);
        let cofactor = (T::unit() - inverse.times(&below)).divided_by(&product);
        let solution = inverse.times(&above).modulo(&product);
        Ok(Self {
            congruences,
            weights,
            fraction: (above, below),
            modulus: product,
            bezout: (inverse, cofactor),
            solution,
        })
    }

    /// The same problem with weights yⱼ, each invertible modulo nⱼ. The fraction changes; the
    /// solution does not.
    pub fn with_weights<W: Clone + Into<T>>(&self, weights: &[W]) -> Result<Self> {
        Self::new(weights.iter().cloned().map(Into::into).collect(), self.congruences.clone())
    }

    /// The pairs (aⱼ, nⱼ).
    pub fn congruences(&self) -> Vec<(T, T)> {
        self.congruences.clone()
    }

    /// The weights yⱼ.
    pub fn weights(&self) -> Vec<T> {
        self.weights.clone()
    }

    /// (A, B): the two sums, each multiplied by P.
    pub fn fraction(&self) -> (T, T) {
        self.fraction.clone()
    }

    /// P, the product of the moduli.
    pub fn modulus(&self) -> T {
        self.modulus.clone()
    }

    /// (U, V) with U·B + V·P = 1.
    pub fn bezout(&self) -> (T, T) {
        self.bezout.clone()
    }

    /// The one solution modulo P.
    pub fn solution(&self) -> T {
        self.solution.clone()
    }
}
