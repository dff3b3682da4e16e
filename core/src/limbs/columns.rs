//! The base case of products: a column of the schoolbook sum at a time, reduced only at its end.

use super::simd::vectorised;
use super::word::{Accumulator, wide_mul_add};
use super::{Modulus, Radix};

/// Below this many limbs in the shorter factor, vectors would be mostly empty.
pub(super) const VECTOR_THRESHOLD: usize = 4;
/// A limb this wide exceeds every carry, so that the divisions need not wait for one another.
const WIDE_LIMB: u64 = 1 << 57;

/// Turns column sums a0 + a1·w1 + a2·w2 into limbs, with one division each. It takes a0 + a1·w1
/// below 2^114, and a sum of at most 2^25 products of limbs. Then none of its own sums overflows.
#[derive(Clone, Copy)]
pub(super) struct Carrier {
    modulus: Modulus,
    w1: u64,
    /// w2 divided by B. When the quotient overflows a word, B is so small that a2 is always 0.
    w2: (u64, u64),
    ahead: u128,
    carry: u64,
}

impl Carrier {
    pub(super) fn new(modulus: Modulus, w1: u64, w2: u128) -> Self {
        let limb = u128::from(modulus.value());
        Self { modulus, w1, w2: ((w2 / limb) as u64, (w2 % limb) as u64), ahead: 0, carry: 0 }
    }

    #[inline(always)]
    pub(super) fn next(&mut self, a0: u64, a1: u64, a2: u64) -> u64 {
        let (limb, wide) = (self.modulus.value(), |x: u64, y: u64| u128::from(x) * u128::from(y));
        let total = wide_mul_add(a1, self.w1, a0).wrapping_add(wide(a2, self.w2.1)).wrapping_add(self.ahead);
        self.ahead = wide(a2, self.w2.0);
        if limb < WIDE_LIMB {
            let rest;
            (self.carry, rest) = self.modulus.div_rem(total.wrapping_add(self.carry.into()));
            return rest;
        }
        let (upper, lower) = self.modulus.div_rem(total);
        let sum = lower.wrapping_add(self.carry);
        self.carry = upper.wrapping_add(u64::from(sum >= limb));
        sum.min(sum.wrapping_sub(limb))
    }
}

vectorised! {
    fn by_words(a: &[u64], b: &[u64], first: usize, out: &mut [u64], modulus: Modulus) {
        let square = std::ptr::eq(a, b);
        let mut carry = 0;
        for (column, limb) in (first..first + out.len()).zip(out) {
            let mut sum = Accumulator::default();
            let (from, to) = ((column + 1).saturating_sub(b.len()), a.len().min(column + 1));
            if from < to && square {
                sum = Accumulator::of_square_column(&a[from..to]);
            } else if from < to {
                // Both `from` and `to` are at most column + 1.
                sum.add_column(&a[from..to], &b[(column + 1).wrapping_sub(to)..(column + 1).wrapping_sub(from)]);
            }
            sum.add(carry);
            (carry, *limb) = modulus.div_rem_long(sum.top, sum.wide);
        }
    }
}

/// Eight columns at a time with the 52-bit multiplier of AVX-512, each limb cut at bit 52.
/// With at most 256 limbs in `short`, no lane overflows and the carrier's bound holds.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "bmi2,avx512f,avx512ifma")]
fn by_vectors(short: &[u64], long: &[u64], first: usize, out: &mut [u64], mut carrier: Carrier) {
    use std::arch::x86_64::*;
    assert!(short.len() <= 256);
    let (length, one) = (_mm512_set1_epi64(long.len() as i64), _mm512_set1_epi64(1));
    for (column, limbs) in (first..).step_by(8).zip(out.chunks_mut(8)) {
        let from = (column + 1).saturating_sub(long.len()).min(short.len());
        let mut offset = column.wrapping_sub(from) as isize;
        let mut places =
            _mm512_add_epi64(_mm512_set1_epi64(offset as i64), _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7));
        let mut sums = [_mm512_setzero_si512(); 7];
        for &limb in &short[from..short.len().min(column + limbs.len())] {
            // SAFETY: the mask keeps only the lanes whose place is inside `long`; others are not read.
            let y = unsafe {
                _mm512_maskz_loadu_epi64(
                    _mm512_cmplt_epu64_mask(places, length),
                    long.as_ptr().wrapping_offset(offset).cast(),
                )
            };
            let x = _mm512_set1_epi64(limb as i64);
            let (x_top, y_top) = (_mm512_srli_epi64::<52>(x), _mm512_srli_epi64::<52>(y));
            sums = [
                _mm512_madd52lo_epu64(sums[0], x, y),
                _mm512_madd52hi_epu64(sums[1], x, y),
                _mm512_madd52lo_epu64(sums[2], x, y_top),
                _mm512_madd52lo_epu64(sums[3], x_top, y),
                _mm512_madd52hi_epu64(sums[4], x, y_top),
                _mm512_madd52hi_epu64(sums[5], x_top, y),
                _mm512_madd52lo_epu64(sums[6], x_top, y_top),
            ];
            (offset, places) = (offset.wrapping_sub(1), _mm512_sub_epi64(places, one));
        }
        let total = |i: usize| _mm512_add_epi64(_mm512_add_epi64(sums[i], sums[i + 1]), sums[i + 2]);
        // SAFETY: a vector is eight words, and any bits make a word.
        let [a0, a1, a2] =
            unsafe { std::mem::transmute::<[__m512i; 3], [[u64; 8]; 3]>([sums[0], total(1), total(4)]) };
        for (lane, limb) in limbs.iter_mut().take(8).enumerate() {
            *limb = carrier.next(a0[lane], a1[lane], a2[lane]);
        }
    }
}

impl Radix {
    /// Fills `out` with the limbs of a·b from `first` on, without the carry from below.
    #[inline]
    pub(super) fn mul_columns(&self, a: &[u64], b: &[u64], first: usize, out: &mut [u64]) {
        #[cfg(target_arch = "x86_64")]
        if self.isa.has_ifma() && a.len().min(b.len()) >= VECTOR_THRESHOLD {
            let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
            // SAFETY: an `Isa` says so only where these instructions were detected.
            return unsafe { by_vectors(short, long, first, out, self.column_carrier) };
        }
        by_words(self.isa, a, b, first, out, self.limb);
    }
}
