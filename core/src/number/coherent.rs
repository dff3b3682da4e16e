//! Coherent sequences: the definition of a b-adic integer, one congruence at a time.

use super::{AdicInt, Padic, Zn};
use crate::error::{Result, brief, fail};
use crate::operators::debug_as_display;
use crate::size::ToSize;
use num_bigint::BigInt;
use num_integer::Integer;
use std::fmt;

/// Terms x₁, x₂, ..., which are coherent when each x_(n+1) ≡ x_n mod bⁿ.
///
/// ```
/// # use padic_core::CoherentSequence;
/// let sequence = CoherentSequence::new(7, [3, 10, 108])?;
/// assert_eq!(sequence.number()?.to_string(), "...213");
/// assert!(!CoherentSequence::new(7, [3, 10, 109])?.is_coherent());
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone)]
pub struct CoherentSequence {
    ring: Zn,
    terms: Vec<BigInt>,
}

impl CoherentSequence {
    /// The sequence with these terms, coherent or not. Term n is read modulo bⁿ.
    pub fn new(base: impl Into<BigInt>, terms: impl IntoIterator<Item = impl Into<BigInt>>) -> Result<Self> {
        let terms: Vec<BigInt> = terms.into_iter().take(crate::limits::STEPS + 1).map(Into::into).collect();
        match terms.len() {
            0 => fail!(InvalidInput, "a sequence needs at least one term"),
            1..=crate::limits::STEPS => Ok(Self { ring: Zn::new(base, terms.len())?, terms }),
            _ => fail!(TooLarge, "the sequence is past the limit of 10,000 terms"),
        }
    }

    /// The base b.
    pub fn base(&self) -> BigInt {
        self.ring.base()
    }

    /// The terms as given.
    pub fn terms(&self) -> Vec<BigInt> {
        self.terms.clone()
    }

    /// For each n from 1, the two residues x_(n+1) mod bⁿ and x_n mod bⁿ, which must agree.
    pub fn steps(&self) -> Vec<(BigInt, BigInt)> {
        let mut modulus = BigInt::from(1);
        let mut step = |pair: &[BigInt]| {
            crate::watch::checkpoint();
            modulus *= self.ring.radix().base();
            (pair[1].mod_floor(&modulus), pair[0].mod_floor(&modulus))
        };
        self.terms.windows(2).map(&mut step).collect()
    }

    /// Whether every step holds.
    pub fn is_coherent(&self) -> bool {
        self.steps().iter().all(|(next, own)| next == own)
    }

    /// The number that the sequence defines, with one digit for each term.
    pub fn number(&self) -> Result<AdicInt> {
        if let Some((n, (next, own))) = (1..).zip(self.steps()).find(|(_, (next, own))| next != own) {
            fail!(
                InvalidInput,
                "the sequence is not coherent: modulo {}^{n}, term {} is {} but term {n} is {}",
                self.base(),
                n + 1,
                brief(&next),
                brief(&own)
            );
        }
        Ok(self.ring.int(self.terms[self.terms.len() - 1].clone()))
    }
}

impl AdicInt {
    /// The coherent sequence x mod b, x mod b², ..., of up to 10,000 terms.
    pub fn sequence(&self) -> Result<CoherentSequence> {
        if self.ring.digits > crate::limits::STEPS {
            fail!(TooLarge, "a sequence of {} terms is past the limit of 10,000", self.ring.digits);
        }
        crate::limits::size(
            (self.ring.digits as f64).powi(2) / 2.0 * self.ring.radix().bits_per_digit(),
            "the terms",
        )?;
        Ok(CoherentSequence { ring: self.ring(), terms: self.terms() })
    }
}

impl Padic {
    /// The same number as an integer modulo p^N, if it is in Z_p.
    pub fn to_adic(&self) -> Result<AdicInt> {
        self.field().require_prime_field("an integer in base p")?;
        self.require_integer()?;
        let digits = super::checked_digits(&self.parent, self.precision().into())?;
        Ok(Zn { parent: self.parent.clone(), digits }.element(self.radix().shifted_up(
            &self.unit,
            self.valuation.to_size(),
            digits,
        )))
    }

    /// The coherent sequence x mod p, x mod p², ..., for a number in Z_p.
    pub fn sequence(&self) -> Result<CoherentSequence> {
        self.to_adic()?.sequence()
    }
}

impl fmt::Display for CoherentSequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} in base {}", self.terms, self.base())
    }
}
debug_as_display!(CoherentSequence);
