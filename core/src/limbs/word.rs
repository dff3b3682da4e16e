//! Arithmetic modulo one machine word.
//!
//! The library is built with overflow checks, which the innermost loops cannot afford. These use
//! wrapping operations, and rest on two bounds: a limb or a residue is below 2^63, so that two of
//! them and a carry fit a word, and every shift of a `Modulus` is below 64.

use super::simd::Words;
use std::num::Wrapping;

/// a·b + c, which always fits two words.
#[inline(always)]
pub(super) fn wide_mul_add(a: u64, b: u64, c: u64) -> u128 {
    (u128::from(a) * u128::from(b)).wrapping_add(c.into())
}

/// A divisor of at most 2^63 with its reciprocal (Möller and Granlund, 2011), which turns a
/// division into two products. Powers of two divide by mask and shift.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Modulus {
    value: u64,
    normalised: u64,
    reciprocal: u64,
    shift: u32,
    /// ⌈2^(63 + places)/value⌉: one product with it divides a number below 2^63.
    magic: u64,
    places: u32,
}

impl Modulus {
    pub(crate) fn new(value: u64) -> Self {
        let shift = value.leading_zeros();
        let normalised = value << shift;
        let reciprocal = (u128::MAX / u128::from(normalised)) as u64;
        let (magic, places) = match value.is_power_of_two() {
            true => (1 << 63, 63 - shift),
            false => ((1 << 63 | reciprocal >> 1) + 1, 64 - shift),
        };
        Self { value, normalised, reciprocal, shift, magic, places }
    }

    #[inline(always)]
    pub(crate) fn value(&self) -> u64 {
        self.value
    }

    /// Quotient and remainder; the quotient must fit a word.
    #[inline(always)]
    pub(crate) fn div_rem(&self, wide: u128) -> (u64, u64) {
        if self.normalised == 1 << 63 {
            return ((wide >> (!self.shift & 63)) as u64, wide as u64 & self.value.wrapping_sub(1));
        }
        let (upper, lower) = ((wide >> 64) as u64, wide as u64);
        let (quotient, rest) = self.div_normalised(self.spill(upper, lower), lower.wrapping_shl(self.shift));
        (quotient, rest.wrapping_shr(self.shift))
    }

    /// The upper word of two after the normalising shift. A shift across words is slow on some processors.
    #[inline(always)]
    fn spill(&self, upper: u64, lower: u64) -> u64 {
        upper.wrapping_shl(self.shift) | lower >> 1 >> (!self.shift & 63)
    }

    /// Quotient and remainder of a limb.
    #[inline(always)]
    pub(crate) fn split(&self, limb: u64) -> (u64, u64) {
        debug_assert!(limb < 1 << 63);
        let scaled = (u128::from(limb << 1) * u128::from(self.magic)) >> 64;
        let quotient = (scaled as u64).wrapping_shr(self.places);
        (quotient, limb.wrapping_sub(quotient.wrapping_mul(self.value)))
    }

    /// `split` for a divisor below 2^32, from products of half words, which vector instructions have.
    /// The remainders are the lower halves of their lanes.
    #[inline(always)]
    pub(super) fn split_in_lanes<W: Words>(&self, limbs: W) -> (W, W) {
        if W::LANES == 1 {
            let (quotient, rest) = self.split(limbs.first() << 1 >> 1);
            return (W::splat(quotient), W::splat(rest));
        }
        let (upper, m1, m0) = (limbs.shr(32), W::splat(self.magic >> 32), W::splat(self.magic));
        let inner = upper.mul_halves(m0).add(limbs.mul_halves(m0).shr(32));
        let outer = limbs.mul_halves(m1).add(inner.and(W::splat(0xffff_ffff)));
        let quotient =
            upper.mul_halves(m1).add(inner.shr(32)).add(outer.shr(32)).shr(self.places.wrapping_sub(1));
        (quotient, limbs.sub(quotient.mul_halves(W::splat(self.value))))
    }

    #[inline(always)]
    fn div_normalised(&self, upper: u64, lower: u64) -> (u64, u64) {
        let wide = u128::from(upper) << 64 | u128::from(lower);
        let estimate = (u128::from(self.reciprocal) * (wide >> 64)).wrapping_add(wide);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (wide as u64).wrapping_sub(quotient.wrapping_mul(self.normalised));
        // This correction is as likely as not, so it must not be a branch; the next is rare.
        let over = rest > estimate as u64;
        let mut quotient = quotient.wrapping_sub(u64::from(over));
        let mut rest = std::hint::select_unpredictable(over, rest.wrapping_add(self.normalised), rest);
        if rest >= self.normalised {
            std::hint::cold_path();
            quotient = quotient.wrapping_add(1);
            rest -= self.normalised;
        }
        (quotient, rest)
    }

    /// Quotient and remainder of `top`·2^128 + `wide`, for `top` below the divisor.
    #[inline(always)]
    pub(crate) fn div_rem_long(&self, top: u64, wide: u128) -> (u128, u64) {
        let (middle, bottom) = ((wide >> 64) as u64, wide as u64);
        if self.value == 1 << 63 {
            return (u128::from(top) << 65 | wide >> 63, bottom & (u64::MAX >> 1));
        }
        let (upper, rest) = self.div_normalised(self.spill(top, middle), self.spill(middle, bottom));
        let (lower, rest) = self.div_normalised(rest, bottom.wrapping_shl(self.shift));
        (u128::from(upper) << 64 | u128::from(lower), rest.wrapping_shr(self.shift))
    }

    #[inline(always)]
    pub(crate) fn reduce(&self, a: u64) -> u64 {
        self.div_rem(a.into()).1
    }

    #[inline(always)]
    pub(crate) fn add(&self, a: u64, b: u64) -> u64 {
        let sum = a.wrapping_add(b);
        sum.min(sum.wrapping_sub(self.value))
    }

    #[inline(always)]
    pub(crate) fn sub(&self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.value))
    }

    #[inline(always)]
    pub(crate) fn neg(&self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// a·b, where at least one of them is reduced.
    #[inline(always)]
    pub(crate) fn mul(&self, a: u64, b: u64) -> u64 {
        self.mul_add(a, b, 0)
    }

    #[inline(always)]
    pub(crate) fn mul_add(&self, a: u64, b: u64, c: u64) -> u64 {
        self.div_rem(wide_mul_add(a, b, c)).1
    }

    /// The sum of the products of reduced pairs, with one reduction at the end.
    #[inline]
    pub(crate) fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
        let mut sum = Accumulator::default();
        pairs.for_each(|(&a, &b)| sum.add_product(a, b));
        self.div_rem_long(sum.top, sum.wide).1
    }

    pub(crate) fn pow(&self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = u64::from(self.value > 1);
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            exponent >>= 1;
            if exponent > 0 {
                base = self.mul(base, base);
            }
        }
        power
    }

    /// The inverse by Bézout's identity, if `a` is coprime to the modulus.
    #[inline]
    pub(crate) fn inverse(&self, a: u64) -> Option<u64> {
        let (mut previous, mut rest) = (self.value, a);
        // The cofactors alternate in sign, so only their sizes are kept. None exceeds the modulus.
        let (mut before, mut cofactor, mut negative) = (0u64, 1, false);
        while rest > 1 {
            (before, cofactor) = (cofactor, before.wrapping_add((previous / rest).wrapping_mul(cofactor)));
            (previous, rest) = (rest, previous % rest);
            negative = !negative;
        }
        (rest == 1 || self.value == 1).then(|| if negative { self.value - cofactor } else { cofactor })
    }
}

/// A sum of products in three words, so that reduction can wait for the end.
#[derive(Clone, Copy, Default)]
pub(super) struct Accumulator {
    pub(super) wide: u128,
    pub(super) top: u64,
}

impl Accumulator {
    #[inline(always)]
    pub(super) fn add(&mut self, term: u128) {
        let (sum, overflow) = self.wide.overflowing_add(term);
        self.wide = sum;
        // The top word counts terms at most.
        self.top = self.top.wrapping_add(overflow.into());
    }

    #[inline(always)]
    pub(super) fn add_product(&mut self, a: u64, b: u64) {
        self.add(u128::from(a) * u128::from(b));
    }

    /// Adds a[0]·b[n-1] + ... + a[n-1]·b[0]. Four products of limbs fit two words.
    #[inline(always)]
    pub(super) fn add_column(&mut self, a: &[u64], b: &[u64]) {
        let (a_fours, a_rest) = a.as_chunks::<4>();
        let (b_rest, b_fours) = b.as_rchunks::<4>();
        let product = |x: u64, y: u64| Wrapping(u128::from(x) * u128::from(y));
        for (x, y) in a_fours.iter().zip(b_fours.iter().rev()) {
            let four = product(x[0], y[3]) + product(x[1], y[2]) + product(x[2], y[1]) + product(x[3], y[0]);
            self.add(four.0);
        }
        self.add(
            a_rest.iter().zip(b_rest.iter().rev()).map(|(&x, &y)| product(x, y)).sum::<Wrapping<u128>>().0,
        );
    }

    /// a[0]·a[n-1] + ... + a[n-1]·a[0], from half of its products.
    #[inline(always)]
    pub(super) fn of_square_column(a: &[u64]) -> Self {
        let (mut sum, half) = (Self::default(), a.len() / 2);
        sum.add_column(&a[..half], &a[a.len() - half..]);
        sum.top <<= 1;
        sum.add(sum.wide);
        if a.len() % 2 == 1 {
            sum.add_product(a[half], a[half]);
        }
        sum
    }
}
