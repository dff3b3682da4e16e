//! Integers and fractions rebuilt from their residues modulo many primes.

use crate::integer::{reconstruct, residue};
use crate::limbs::Modulus;
use num_bigint::BigInt;
use num_traits::One;

/// A list of numbers known modulo the product of the primes so far.
pub(super) struct Lift {
    modulus: BigInt,
    values: Vec<BigInt>,
    primes: usize,
    next_try: usize,
}

impl Lift {
    pub(super) fn new(length: usize) -> Self {
        Self { modulus: BigInt::one(), values: vec![BigInt::ZERO; length], primes: 0, next_try: 1 }
    }

    pub(super) fn len(&self) -> usize {
        self.values.len()
    }

    /// An integer of this many bits, of either sign, is determined.
    pub(super) fn bits(&self) -> u64 {
        self.modulus.bits().saturating_sub(2)
    }

    /// Residues past the end of the slice are zero.
    pub(super) fn absorb(&mut self, residues: &[u64], prime: &Modulus) {
        let inverse = prime.inverse(residue(&self.modulus, prime)).expect("each prime is new");
        for (i, value) in self.values.iter_mut().enumerate() {
            crate::watch::checkpoint();
            let gap = prime.sub(residues.get(i).copied().unwrap_or(0), residue(value, prime));
            *value += &self.modulus * prime.mul(gap, inverse);
        }
        self.modulus *= prime.value();
        self.primes += 1;
    }

    /// value·scale, as the residue nearest zero.
    fn centred(&self, value: &BigInt, scale: &BigInt) -> BigInt {
        let rest = if scale.is_one() { value.clone() } else { value * scale % &self.modulus };
        let below = &rest - &self.modulus;
        if below.magnitude() < rest.magnitude() { below } else { rest }
    }

    /// The numbers times `scale`, if those are integers within `bits()`.
    pub(super) fn integers(&self, scale: &BigInt) -> Vec<BigInt> {
        self.values
            .iter()
            .inspect(|_| crate::watch::checkpoint())
            .map(|value| self.centred(value, scale))
            .collect()
    }

    /// A guess at the numbers, over a common denominator; the caller must check it.
    /// It is tried only as the primes grow by a quarter, since it costs more than a prime does.
    pub(super) fn guess(&mut self) -> Option<(Vec<BigInt>, BigInt)> {
        if self.primes < self.next_try {
            return None;
        }
        self.next_try = self.primes + self.primes / 4 + 1;
        // The margin makes a chance fit unlikely.
        let bound = BigInt::one() << (self.bits() / 2 - 8);
        let (mut numerators, mut denominator) = (Vec::<BigInt>::new(), BigInt::one());
        for value in &self.values {
            crate::watch::checkpoint();
            let mut numerator = self.centred(value, &denominator);
            if numerator.bits() >= bound.bits() {
                let factor;
                (numerator, factor) = reconstruct(&numerator, &self.modulus, &bound)?;
                numerators.iter_mut().chain([&mut denominator]).for_each(|term| *term *= &factor);
                if denominator > bound {
                    return None;
                }
            }
            numerators.push(numerator);
        }
        Some((numerators, denominator))
    }
}
