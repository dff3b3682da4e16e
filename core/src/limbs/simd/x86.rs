//! Lanes in AVX2 and AVX-512.
//!
//! Every `unsafe` block here calls intrinsics of its type's instruction set. That is sound since
//! only `vectorised!` names these types, in functions that run after the set was detected.

use super::words::x86::Four;
use super::{Lanes, Prime, Row};
use std::arch::x86_64::*;

/// Adding 1.5·2^52 and taking it away rounds a double of size below 2^51 to an integer.
const ROUNDER: f64 = 6_755_399_441_055_744.0;
/// 2^52 and 2^84: a 32-bit integer ORed into their mantissas counts units and 2^32s.
const LOW_HALF: f64 = 4_503_599_627_370_496.0;
const HIGH_HALF: f64 = LOW_HALF * 4_294_967_296.0;

/// 1.5·2^102. Eight products of residues stay within 2^101 of it, so each sum rounds to a multiple of 2^50.
const COLUMN_BIAS: f64 = ROUNDER * (1u64 << 50) as f64;

trait Fused: Lanes {
    /// self·other + addend, rounded once.
    fn mul_add(self, other: Self, addend: Self) -> Self;

    /// What each rounding of `upper` loses is found exactly, so one reduction serves eight products.
    #[inline(always)]
    fn fused_columns(a: &[Row], b: &[Row], prime: Prime<Self>) -> [Self; 2] {
        let bias = Self::splat(COLUMN_BIAS);
        let (mut upper, mut lower) = ([bias; 2], [Self::splat(-0.0); 2]);
        for (x, pair) in a.iter().zip(b.array_windows::<2>().rev()) {
            for j in 0..2 {
                let (x, y, before) = (Self::load(x), Self::load(&pair[j]), upper[j]);
                upper[j] = x.mul_add(y, before);
                lower[j] = lower[j].add(x.mul_add(y, before.sub(upper[j])));
            }
        }
        [upper[0].sub(bias).reduce(prime).add(lower[0]), upper[1].sub(bias).reduce(prime).add(lower[1])]
    }
}

#[derive(Clone, Copy)]
pub(in crate::limbs) struct Avx512(__m512d);

impl Fused for Avx512 {
    #[inline(always)]
    fn mul_add(self, other: Self, addend: Self) -> Self {
        // SAFETY: AVX-512F is present.
        Self(unsafe { _mm512_fmadd_pd(self.0, other.0, addend.0) })
    }
}

impl Avx512 {
    #[inline(always)]
    fn nearest_multiple(self, prime: Prime<Self>) -> __m512d {
        let rounder = Self::splat(ROUNDER).0;
        // SAFETY: AVX-512F is present.
        unsafe { _mm512_sub_pd(_mm512_fmadd_pd(self.0, prime.reciprocal.0, rounder), rounder) }
    }
}

impl Lanes for Avx512 {
    type Words = Four;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        // SAFETY: AVX-512F is present.
        Self(unsafe { _mm512_set1_pd(value) })
    }

    #[inline(always)]
    fn load(row: &Row) -> Self {
        // SAFETY: AVX-512F is present, and a row is 64 aligned bytes.
        Self(unsafe { _mm512_load_pd(row.0.as_ptr()) })
    }

    #[inline(always)]
    fn store(self, row: &mut Row) {
        // SAFETY: AVX-512F is present, and a row is 64 aligned bytes.
        unsafe { _mm512_store_pd(row.0.as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // SAFETY: AVX-512F is present.
        Self(unsafe { _mm512_add_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        // SAFETY: AVX-512F is present.
        Self(unsafe { _mm512_sub_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn mul(self, other: Self, prime: Prime<Self>) -> Self {
        // SAFETY: AVX-512F is present.
        unsafe {
            let rounded = Self(_mm512_mul_pd(self.0, other.0));
            rounded.reduce(prime).add(Self(_mm512_fmsub_pd(self.0, other.0, rounded.0)))
        }
    }

    #[inline(always)]
    fn two_columns(a: &[Row], b: &[Row], prime: Prime<Self>) -> [Self; 2] {
        Self::fused_columns(a, b, prime)
    }

    #[inline(always)]
    fn reduce(self, prime: Prime<Self>) -> Self {
        // SAFETY: AVX-512F is present.
        Self(unsafe { _mm512_fnmadd_pd(self.nearest_multiple(prime), prime.n.0, self.0) })
    }

    #[inline(always)]
    fn lift(self, prime: Prime<Self>) -> Self {
        // SAFETY: AVX-512F is present.
        Self(unsafe {
            _mm512_mask_add_pd(self.0, _mm512_cmplt_pd_mask(self.0, _mm512_setzero_pd()), self.0, prime.n.0)
        })
    }

    #[inline(always)]
    fn from_limbs(limbs: &[u64; 8], prime: Prime<Self>) -> Self {
        let (low_half, high_half) = (Self::splat(LOW_HALF), Self::splat(HIGH_HALF));
        // SAFETY: AVX-512F is present, and the unaligned load reads the eight limbs.
        let (lower, upper) = unsafe {
            let limbs = _mm512_loadu_si512(limbs.as_ptr().cast());
            let lower = _mm512_mask_blend_epi32(0xAAAA, limbs, _mm512_castpd_si512(low_half.0));
            let upper = _mm512_or_si512(_mm512_srli_epi64::<32>(limbs), _mm512_castpd_si512(high_half.0));
            (Self(_mm512_castsi512_pd(lower)), Self(_mm512_castsi512_pd(upper)))
        };
        upper.sub(high_half).reduce(prime).add(lower.sub(low_half))
    }

    #[inline(always)]
    fn transpose(rows: &mut [Self; 8]) {
        // SAFETY: AVX-512F is present.
        unsafe {
            for i in [0, 2, 4, 6] {
                let (a, b) = (rows[i].0, rows[i + 1].0);
                (rows[i].0, rows[i + 1].0) = (_mm512_unpacklo_pd(a, b), _mm512_unpackhi_pd(a, b));
            }
            for (i, gap) in [(0, 2), (1, 2), (4, 2), (5, 2), (0, 4), (1, 4), (2, 4), (3, 4)] {
                let (a, b) = (rows[i].0, rows[i + gap].0);
                (rows[i].0, rows[i + gap].0) =
                    (_mm512_shuffle_f64x2::<0x88>(a, b), _mm512_shuffle_f64x2::<0xDD>(a, b));
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(in crate::limbs) struct Avx2([__m256d; 2]);

/// Evaluates an expression of AVX2 and FMA intrinsics for each half of the lanes.
macro_rules! both_halves {
    ($half:ident => $value:expr) => {{
        // SAFETY: AVX2 and FMA are present; a load reads its half of eight values.
        Avx2(unsafe {
            [
                {
                    let $half = 0;
                    $value
                },
                {
                    let $half = 1;
                    $value
                },
            ]
        })
    }};
}

impl Fused for Avx2 {
    #[inline(always)]
    fn mul_add(self, other: Self, addend: Self) -> Self {
        both_halves!(i => _mm256_fmadd_pd(self.0[i], other.0[i], addend.0[i]))
    }
}

impl Lanes for Avx2 {
    type Words = Four;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        // SAFETY: AVX2 is present.
        Self([unsafe { _mm256_set1_pd(value) }; 2])
    }

    #[inline(always)]
    fn load(row: &Row) -> Self {
        both_halves!(i => _mm256_load_pd(row.0[4 * i..].as_ptr()))
    }

    #[inline(always)]
    fn store(self, row: &mut Row) {
        for i in 0..2 {
            // SAFETY: AVX2 is present, and each half of a row is 32 aligned bytes.
            unsafe { _mm256_store_pd(row.0[4 * i..].as_mut_ptr(), self.0[i]) }
        }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        both_halves!(i => _mm256_add_pd(self.0[i], other.0[i]))
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        both_halves!(i => _mm256_sub_pd(self.0[i], other.0[i]))
    }

    #[inline(always)]
    fn mul(self, other: Self, prime: Prime<Self>) -> Self {
        let rounded = both_halves!(i => _mm256_mul_pd(self.0[i], other.0[i]));
        rounded.reduce(prime).add(both_halves!(i => _mm256_fmsub_pd(self.0[i], other.0[i], rounded.0[i])))
    }

    #[inline(always)]
    fn two_columns(a: &[Row], b: &[Row], prime: Prime<Self>) -> [Self; 2] {
        Self::fused_columns(a, b, prime)
    }

    #[inline(always)]
    fn reduce(self, prime: Prime<Self>) -> Self {
        let (rounder, n, reciprocal) = (Self::splat(ROUNDER).0[0], prime.n.0[0], prime.reciprocal.0[0]);
        both_halves!(i => _mm256_fnmadd_pd(_mm256_sub_pd(_mm256_fmadd_pd(self.0[i], reciprocal, rounder), rounder), n, self.0[i]))
    }

    #[inline(always)]
    fn lift(self, prime: Prime<Self>) -> Self {
        self.add(both_halves!(i => _mm256_and_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(self.0[i], _mm256_setzero_pd()), prime.n.0[0])))
    }

    #[inline(always)]
    fn from_limbs(limbs: &[u64; 8], prime: Prime<Self>) -> Self {
        let (low_half, high_half) = (Self::splat(LOW_HALF), Self::splat(HIGH_HALF));
        let limbs = both_halves!(i => _mm256_loadu_pd(limbs[4 * i..].as_ptr().cast()));
        let lower = both_halves!(i => _mm256_castps_pd(_mm256_blend_ps::<0xAA>(_mm256_castpd_ps(limbs.0[i]), _mm256_castpd_ps(low_half.0[0]))));
        let upper = both_halves!(i => _mm256_or_pd(_mm256_castsi256_pd(_mm256_srli_epi64::<32>(_mm256_castpd_si256(limbs.0[i]))), high_half.0[0]));
        upper.sub(high_half).reduce(prime).add(lower.sub(low_half))
    }

    #[inline(always)]
    fn transpose(rows: &mut [Self; 8]) {
        let old = *rows;
        for (down, across) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            for column in 0..2 {
                let (a, b) = (old[4 * down].0[across], old[4 * down + 1].0[across]);
                let (c, d) = (old[4 * down + 2].0[across], old[4 * down + 3].0[across]);
                // SAFETY: AVX2 is present.
                unsafe {
                    let (top, bottom) = match column {
                        0 => (_mm256_unpacklo_pd(a, b), _mm256_unpacklo_pd(c, d)),
                        _ => (_mm256_unpackhi_pd(a, b), _mm256_unpackhi_pd(c, d)),
                    };
                    rows[4 * across + column].0[down] = _mm256_permute2f128_pd::<0x20>(top, bottom);
                    rows[4 * across + column + 2].0[down] = _mm256_permute2f128_pd::<0x31>(top, bottom);
                }
            }
        }
    }
}
