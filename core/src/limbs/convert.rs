//! Conversion to and from num-bigint and decimal text, in subquadratic time.

use super::word::wide_mul_add;
use super::{Limbs, Modulus, Radix, trimmed};
use crate::size::ToSize;
use num_bigint::{BigInt, BigUint};
use std::sync::OnceLock;

/// Limbs from which halving beats Horner's rule.
pub(super) const HALVING_THRESHOLD: usize = 24;
/// Bits of the shorter factor from which the transform, with the repacking, beats num-bigint.
pub(super) const BINARY_THRESHOLD: u64 = 6000;

const BINARY_LIMB: u64 = 1 << 63;

/// Regroups a string of `from`-bit words into `to`-bit words.
#[inline(always)]
fn repack(words: impl Iterator<Item = u64>, from: u32, to: u32) -> Limbs {
    let mut packed =
        Limbs::with_capacity((words.size_hint().0 as u64 * u64::from(from) / u64::from(to)).to_size() + 2);
    let (mut buffer, mut bits) = (0u128, 0);
    for word in words {
        buffer |= u128::from(word) << bits;
        bits += from;
        while bits >= to {
            packed.push(buffer as u64 & (u64::MAX >> (64 - to)));
            buffer >>= to;
            bits -= to;
        }
    }
    if buffer != 0 {
        packed.push(buffer as u64);
    }
    packed
}

fn to_binary(value: &BigUint) -> Limbs {
    repack(value.iter_u64_digits(), 64, 63)
}

fn from_binary(limbs: &[u64]) -> BigUint {
    BigUint::new(repack(limbs.iter().copied(), 63, 32).iter().map(|&word| word as u32).collect())
}

/// The number with `limbs` in base `source`, in base `target` modulo target^n.
fn rebase_by_horner(limbs: &[u64], source: u64, target: &Modulus, n: usize) -> Limbs {
    let mut result = Limbs::new();
    for &limb in limbs.iter().rev() {
        let mut carry = limb;
        for out in result.iter_mut() {
            (carry, *out) = target.div_rem(wide_mul_add(*out, source, carry));
        }
        while carry != 0 && result.len() < n {
            let (upper, lower) = target.div_rem(carry.into());
            result.push(lower);
            carry = upper;
        }
    }
    result
}

impl Radix {
    /// The number with `limbs` in base `source`, in this radix modulo B^n.
    fn rebase(&self, limbs: &[u64], source: u64, n: usize) -> Limbs {
        let limbs = trimmed(limbs);
        if source == self.limb.value() {
            return Limbs::from_slice(super::low(limbs, n));
        }
        if limbs.len() < HALVING_THRESHOLD {
            return rebase_by_horner(limbs, source, &self.limb, n);
        }
        let mut powers = vec![rebase_by_horner(&[0, 1], source, &self.limb, n)];
        while 1 << powers.len() < limbs.len() {
            let last = &powers[powers.len() - 1];
            powers.push(self.mul(last, last, n));
        }
        self.rebase_by_halves(limbs, source, &powers, n)
    }

    fn rebase_by_halves(&self, limbs: &[u64], source: u64, powers: &[Limbs], n: usize) -> Limbs {
        if limbs.len() < HALVING_THRESHOLD {
            return rebase_by_horner(limbs, source, &self.limb, n);
        }
        let level = (limbs.len() - 1).ilog2() as usize;
        let (lower, upper) = limbs.split_at(1 << level);
        let upper = self.mul(&self.rebase_by_halves(upper, source, powers, n), &powers[level], n);
        self.add(&self.rebase_by_halves(lower, source, powers, n), &upper, n)
    }

    /// The limbs of `value`, all of them.
    pub(crate) fn import(&self, value: &BigUint) -> Limbs {
        self.rebase(&to_binary(value), BINARY_LIMB, usize::MAX)
    }

    pub(crate) fn import_word(&self, word: u64) -> Limbs {
        if word < self.limb.value() { super::single(word) } else { self.import(&word.into()) }
    }

    pub(crate) fn export(&self, a: &[u64]) -> BigUint {
        from_binary(&if a.len() < HALVING_THRESHOLD {
            rebase_by_horner(a, self.limb.value(), &Modulus::new(BINARY_LIMB), usize::MAX)
        } else {
            Radix::new(2).rebase(a, self.limb.value(), usize::MAX)
        })
    }

    /// The number in decimal, without passing through binary.
    pub(crate) fn decimal(&self, a: &[u64]) -> String {
        decimal_of(&Radix::new(10).rebase(a, self.limb.value(), usize::MAX))
    }
}

fn decimal_of(limbs: &[u64]) -> String {
    match trimmed(limbs).split_last() {
        None => "0".into(),
        Some((top, rest)) => {
            rest.iter().rev().fold(top.to_string(), |text, limb| text + &format!("{limb:018}"))
        }
    }
}

/// The integer in decimal.
pub(crate) fn decimal_text(value: &BigInt) -> String {
    if value.bits() < BINARY_THRESHOLD {
        return value.to_string();
    }
    let sign = if value.sign() == num_bigint::Sign::Minus { "-" } else { "" };
    format!("{sign}{}", decimal_of(&Radix::new(10).import(value.magnitude())))
}

/// The integer that these ASCII digits spell.
pub(crate) fn parse_decimal(digits: &[u8]) -> BigUint {
    let value = |chunk: &[u8]| chunk.iter().fold(0, |limb, digit| limb * 10 + u64::from(digit - b'0'));
    if digits.len() <= 18 {
        return value(digits).into();
    }
    Radix::new(10).export(&digits.rchunks(18).map(value).collect::<Limbs>())
}

/// Multiplies num-bigint integers, by the transform when they are long.
#[derive(Default)]
pub(crate) struct Multiplier(OnceLock<Radix>);

impl Multiplier {
    pub(crate) fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        if a.bits().min(b.bits()) < BINARY_THRESHOLD {
            return a * b;
        }
        let radix = self.0.get_or_init(|| Radix::new(2));
        let product = radix.mul(&to_binary(a.magnitude()), &to_binary(b.magnitude()), usize::MAX);
        BigInt::from_biguint(a.sign() * b.sign(), from_binary(&product))
    }

    pub(crate) fn pow(&self, base: &BigInt, exponent: u64) -> BigInt {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(BigInt::from(1), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }
}
