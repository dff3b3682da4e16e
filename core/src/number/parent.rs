//! What the numbers of one field share, whatever their precision: a radix and a kind. Sage calls it their parent.

use crate::exact::Polynomial;
use crate::limbs::{Radix, Relations};
use crate::limits;
use crate::size::ToSize;
use num_bigint::BigInt;
use num_rational::BigRational;
use std::sync::{Arc, OnceLock};

pub(crate) struct Parent {
    pub(crate) radix: Radix,
    pub(crate) kind: Kind,
    /// `[p, p]` for Q_p and `[0, 1]` for an extension, so that `a.keys[0] == b.keys[1]` only for two copies of Q_p.
    keys: [u64; 2],
    max_digits: usize,
}

/// Arithmetic that differs by kind is chosen by a `match`, so that a new kind does not compile until it has its own.
/// `is_extension` only guards what is for Q_p alone: a refusal, or a shortcut through packed limbs.
pub(crate) enum Kind {
    /// Q_p itself. The integers in any base keep their digits in the same way.
    Prime,
    Extension(Box<Tower>),
}

/// All that tells one extension from another.
#[derive(Clone, PartialEq)]
pub(crate) struct Presentation {
    /// u, lowest degree first, without its leading 1.
    pub(crate) unramified: Vec<BigInt>,
    /// The coordinates of E − πᵉ.
    pub(crate) eisenstein: Vec<BigInt>,
    /// The polynomial that the field was made from.
    pub(crate) polynomial: Polynomial,
    /// Coordinates that are nearer to the generator than to any other root of that polynomial.
    pub(crate) seed: Vec<BigRational>,
}

/// An extension whose integers are Z_p[t, π]/(u(t), E(t, π)), for u irreducible modulo p and E Eisenstein.
pub(crate) struct Tower {
    /// That of Q_p.
    pub(crate) base: Arc<Parent>,
    pub(crate) e: usize,
    pub(crate) f: usize,
    pub(crate) presentation: Presentation,
    pub(crate) relations: Relations,
    /// The level, slope and height of the seed's disc, once they are worked out.
    pub(crate) seed_disc: OnceLock<[i64; 3]>,
}

impl Tower {
    pub(crate) fn new(base: &Arc<Parent>, presentation: Presentation) -> Self {
        let (unramified, eisenstein) = (&presentation.unramified, &presentation.eisenstein);
        Self {
            base: base.clone(),
            e: eisenstein.len() / unramified.len(),
            f: unramified.len(),
            relations: Relations::new(&base.radix, unramified, eisenstein),
            seed_disc: OnceLock::new(),
            presentation,
        }
    }

    pub(crate) fn degree(&self) -> usize {
        self.e * self.f
    }
}

impl Parent {
    pub(crate) fn prime(base: u64) -> Arc<Self> {
        let radix = Radix::new(base);
        let max_digits = (limits::BITS as f64 / radix.bits_per_digit()).to_size();
        Arc::new(Self { radix, kind: Kind::Prime, keys: [base; 2], max_digits })
    }

    pub(crate) fn extension(tower: Tower) -> Arc<Self> {
        let (radix, max_digits) = (Radix::new(tower.base.radix.base()), tower.base.max_digits / tower.f);
        Arc::new(Self { radix, kind: Kind::Extension(Box::new(tower)), keys: [0, 1], max_digits })
    }

    /// Whether both are Q_p for one p. It is a single comparison, as every operation asks.
    #[inline(always)]
    pub(crate) fn is_same_prime_field(&self, other: &Self) -> bool {
        self.keys[0] == other.keys[1]
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        match (&self.kind, &other.kind) {
            (Kind::Extension(own), Kind::Extension(theirs)) => {
                std::ptr::eq(self, other)
                    || own.base.is_same(&theirs.base) && own.presentation == theirs.presentation
            }
            (Kind::Prime, _) | (_, Kind::Prime) => self.is_same_prime_field(other),
        }
    }

    /// The digits of a number at the limit on its length.
    #[inline]
    pub(crate) fn max_digits(&self) -> usize {
        self.max_digits
    }

    /// The ramification index e and the residue degree f.
    #[inline]
    pub(crate) fn invariants(&self) -> (usize, usize) {
        match &self.kind {
            Kind::Prime => (1, 1),
            Kind::Extension(tower) => (tower.e, tower.f),
        }
    }

    /// e: the digits that a factor p takes.
    #[inline]
    pub(crate) fn ramification(&self) -> i64 {
        self.invariants().0 as i64
    }

    /// The least order at which exp converges.
    pub(crate) fn exp_order(&self) -> i64 {
        self.ramification() / (self.radix.base() as i64 - 1) + 1
    }
}
