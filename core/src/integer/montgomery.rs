//! Arithmetic modulo an odd integer of a few words, with no division (Montgomery, 1985).
//!
//! With R = 2^(64·words), the residue x is kept as x·R, reduced. R is coprime to the modulus, so
//! that form is zero, or shares a factor with the modulus, exactly when x does.

use super::{gcd, remainder};
use crate::watch::checkpoint;
use num_bigint::{BigInt, Sign};
use smallvec::SmallVec;

/// As many words as the modulus has, lowest first.
pub(super) type Element = SmallVec<[u64; 6]>;

pub(super) struct Montgomery<'a> {
    pub(super) modulus: &'a BigInt,
    words: Vec<u64>,
    /// −1/modulus, modulo 2^64.
    multiplier: u64,
}

/// Adds in place, and returns the carry.
#[inline(always)]
fn add_words(sum: &mut [u64], term: &[u64]) -> bool {
    sum.iter_mut().zip(term).fold(false, |mut carry, (word, &term)| {
        (*word, carry) = word.carrying_add(term, carry);
        carry
    })
}

/// Subtracts in place, and returns the borrow.
#[inline(always)]
fn subtract_words(difference: &mut [u64], term: &[u64]) -> bool {
    difference.iter_mut().zip(term).fold(false, |mut borrow, (word, &term)| {
        (*word, borrow) = word.borrowing_sub(term, borrow);
        borrow
    })
}

/// Reduces a number below twice the modulus, whose highest bit is `carry`.
#[inline(always)]
fn reduce_once(words: &mut [u64], carry: bool, modulus: &[u64]) {
    if carry || words.iter().rev().ge(modulus.iter().rev()) {
        subtract_words(words, modulus);
    }
}

impl<'a> Montgomery<'a> {
    /// For an odd modulus above 1.
    pub(super) fn new(modulus: &'a BigInt) -> Self {
        let words = Vec::from_iter(modulus.iter_u64_digits());
        // An odd word is its own inverse to 3 bits, and each Newton step doubles that.
        let step = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(x.wrapping_mul(words[0])));
        let multiplier = (0..5).fold(words[0], step).wrapping_neg();
        Self { modulus, words, multiplier }
    }

    pub(super) fn element(&self, value: impl Into<BigInt>) -> Element {
        let scaled = remainder(&(value.into() << (64 * self.words.len())), self.modulus);
        scaled.iter_u64_digits().chain(std::iter::repeat(0)).take(self.words.len()).collect()
    }

    /// The greatest common divisor of a residue and the modulus.
    pub(super) fn common_factor(&self, a: &Element) -> BigInt {
        let bytes = Vec::from_iter(a.iter().flat_map(|word| word.to_le_bytes()));
        gcd(&BigInt::from_bytes_le(Sign::Plus, &bytes), self.modulus)
    }

    pub(super) fn add(&self, a: &Element, b: &Element) -> Element {
        let mut sum = Element::from_slice(a);
        let carry = add_words(&mut sum, b);
        reduce_once(&mut sum, carry, &self.words);
        sum
    }

    pub(super) fn sub(&self, a: &Element, b: &Element) -> Element {
        let mut difference = Element::from_slice(a);
        if subtract_words(&mut difference, b) {
            add_words(&mut difference, &self.words);
        }
        difference
    }

    pub(super) fn mul(&self, a: &Element, b: &Element) -> Element {
        // A length that the compiler knows unrolls the loops, for the sizes that factoring can finish.
        match self.words.len() {
            2 => self.product(2, a, b),
            3 => self.product(3, a, b),
            4 => self.product(4, a, b),
            length => self.product(length, a, b),
        }
    }

    /// Each row adds a·word and the multiple of the modulus that clears the lowest word, and drops that word.
    #[inline(always)]
    fn product(&self, length: usize, a: &[u64], b: &[u64]) -> Element {
        let mut product = Element::from_elem(0, length);
        let (sum, a, modulus) = (&mut product[..length], &a[..length], &self.words[..length]);
        let mut top = false;
        for &word in &b[..length] {
            checkpoint();
            let (lowest, mut carry) = a[0].carrying_mul(word, sum[0]);
            let clearing = lowest.wrapping_mul(self.multiplier);
            let mut clearing_carry = modulus[0].carrying_mul(clearing, lowest).1;
            for place in 1..length {
                let low;
                (low, carry) = a[place].carrying_mul_add(word, sum[place], carry);
                (sum[place - 1], clearing_carry) =
                    modulus[place].carrying_mul_add(clearing, low, clearing_carry);
            }
            (sum[length - 1], top) = carry.carrying_add(clearing_carry, top);
        }
        reduce_once(sum, top, modulus);
        product
    }
}
