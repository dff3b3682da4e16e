//! Sums and differences in which each limb takes only the carry that its neighbour generates, so
//! that no limb waits for another. Digits can be shifted out in the same pass.

use super::Modulus;
use super::simd::{Words, vectorised};

#[derive(Clone, Copy)]
pub(super) enum Shift<'a> {
    None,
    /// From 1 to 62 of them.
    Bits(u32),
    /// Division by a power of the base below 2^32, with B over that power.
    Digits(&'a Modulus, u64),
}

impl Shift<'_> {
    /// What each limb keeps, and what it hands to the limb below.
    #[inline(always)]
    fn parts<W: Words>(self, limbs: W) -> (W, W) {
        match self {
            Self::None => (limbs, W::splat(0)),
            Self::Bits(places) => (limbs.shr(places), limbs.shl(64u32.wrapping_sub(places)).shr(1)),
            Self::Digits(divisor, weight) => {
                let (upper, lower) = divisor.split_in_lanes(limbs);
                let high = lower.mul_halves(W::splat(weight >> 32));
                (upper, lower.mul_halves(W::splat(weight)).add(high.shl(32)))
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Terms<'a> {
    pub(super) a: &'a [u64],
    pub(super) b: &'a [u64],
    pub(super) subtract: bool,
    /// B, which is at least 2.
    pub(super) limb: u64,
}

impl<'a> Terms<'a> {
    /// a ± b modulo B at `index`, and the carry, which is 0, 1 or −1. Carries are read off signs,
    /// as AVX2 cannot compare unsigned words.
    #[inline(always)]
    pub(super) fn alone<W: Words>(self, index: usize) -> (W, W) {
        let (x, y, limb) = (W::load(&self.a[index..]), W::load(&self.b[index..]), W::splat(self.limb));
        if self.subtract {
            let under = x.sub(y).signs();
            return (x.sub(y).add(under.and(limb)), under);
        }
        let over = W::splat(self.limb.wrapping_sub(1)).sub(x.add(y)).signs();
        (x.add(y).sub(over.and(limb)), W::splat(0).sub(over))
    }

    /// Fills `out` from the top down as far as whole vectors go, given what is handed to its top.
    #[inline(always)]
    fn fill<W: Words>(self, shift: Shift, out: &mut [u64], handed: u64) -> Option<u64> {
        let (mut above, mut strays) = (W::splat(handed), W::splat(0));
        let stretches = |terms: &'a [u64]| terms[..out.len()].windows(W::LANES + 1).rev().step_by(W::LANES);
        for ((a, b), out) in
            stretches(self.a).zip(stretches(self.b)).zip(out[1..].rchunks_exact_mut(W::LANES))
        {
            let terms = Self { a, b, ..self };
            let limbs = terms.alone::<W>(1).0.add(terms.alone::<W>(0).1);
            strays =
                strays.or(if self.subtract { limbs } else { W::splat(self.limb.wrapping_sub(1)).sub(limbs) });
            let (kept, handed) = shift.parts(limbs);
            kept.add(handed.next(above)).store(out);
            above = handed;
        }
        (!strays.any_sign()).then_some(above.first())
    }

    #[inline(always)]
    fn fill_all<W: Words>(self, shift: Shift, out: &mut [u64]) -> Option<u64> {
        let (handed, left) = (self.fill::<W>(shift, out, 0)?, (out.len() - 1) % W::LANES);
        self.fill::<u64>(shift, &mut out[..=left], handed)
    }

    /// A loop for each sign and each kind of shift.
    #[inline(always)]
    fn fill_signed<W: Words>(self, shift: Shift, out: &mut [u64]) -> Option<u64> {
        match self.subtract {
            true => Self { subtract: true, ..self }.fill_all::<W>(shift, out),
            false => Self { subtract: false, ..self }.fill_all::<W>(shift, out),
        }
    }
}

vectorised! {
    /// Fills all of `out` but its first limb, and gives what is handed down to that. `None` means
    /// that some carry had to travel further, and `out` is meaningless.
    pub(super) fn locally<L>(terms: &Terms, shift: Shift, out: &mut [u64]) -> Option<u64> {
        match shift {
            Shift::None => terms.fill_signed::<L::Words>(Shift::None, out),
            Shift::Bits(places) => terms.fill_signed::<L::Words>(Shift::Bits(places), out),
            Shift::Digits(&divisor, weight) => terms.fill_signed::<L::Words>(Shift::Digits(&divisor, weight), out),
        }
    }
}
