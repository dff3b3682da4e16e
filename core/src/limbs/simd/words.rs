//! Lanes of 64-bit words: one, or AVX2's four, which serve AVX-512 too.

/// Arithmetic wraps round.
pub(in crate::limbs) trait Words: Copy {
    const LANES: usize;
    fn splat(word: u64) -> Self;
    fn load(from: &[u64]) -> Self;
    fn store(self, to: &mut [u64]);
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn shl(self, places: u32) -> Self;
    fn shr(self, places: u32) -> Self;
    /// The product of the lower halves.
    fn mul_halves(self, other: Self) -> Self;
    /// All ones where the top bit is set.
    fn signs(self) -> Self;
    fn any_sign(self) -> bool;
    /// Each lane takes the next one's word, and the last takes the first of `above`.
    fn next(self, above: Self) -> Self;
    fn first(self) -> u64;
}

/// Methods that are one expression each.
macro_rules! methods {
    ($($name:ident($($parameters:tt)*) $(-> $result:ty)? => $value:expr;)+) => {$(
        #[inline(always)]
        fn $name($($parameters)*) $(-> $result)? {
            $value
        }
    )+};
}

impl Words for u64 {
    const LANES: usize = 1;
    methods! {
        splat(word: u64) -> Self => word;
        load(from: &[u64]) -> Self => from[0];
        store(self, to: &mut [u64]) => to[0] = self;
        add(self, other: Self) -> Self => self.wrapping_add(other);
        sub(self, other: Self) -> Self => self.wrapping_sub(other);
        and(self, other: Self) -> Self => self & other;
        or(self, other: Self) -> Self => self | other;
        shl(self, places: u32) -> Self => self.wrapping_shl(places);
        shr(self, places: u32) -> Self => self.wrapping_shr(places);
        mul_halves(self, other: Self) -> Self => (self & 0xffff_ffff) * (other & 0xffff_ffff);
        signs(self) -> Self => (self as i64 >> 63) as u64;
        any_sign(self) -> bool => self >> 63 == 1;
        next(self, above: Self) -> Self => above;
        first(self) -> u64 => self;
    }
}

#[cfg(target_arch = "x86_64")]
pub(super) mod x86 {
    use super::Words;
    use std::arch::x86_64::*;

    #[derive(Clone, Copy)]
    pub(in crate::limbs) struct Four(__m256i);

    macro_rules! avx2 {
        ($value:expr) => {
            // SAFETY: only `vectorised!` reaches this type, after AVX2 was detected. Loads and
            // stores go through slices of four words.
            unsafe { $value }
        };
    }

    /// In a loop, LLVM turns the intrinsic into a product of whole words, which takes three.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn mul_halves(a: __m256i, b: __m256i) -> __m256i {
        let product;
        // SAFETY: one AVX2 instruction on registers.
        unsafe {
            std::arch::asm!("vpmuludq {}, {}, {}", lateout(ymm_reg) product, in(ymm_reg) a, in(ymm_reg) b, options(pure, nomem, nostack, preserves_flags))
        };
        product
    }

    impl Words for Four {
        const LANES: usize = 4;
        methods! {
            splat(word: u64) -> Self => Self(avx2!(_mm256_set1_epi64x(word as i64)));
            load(from: &[u64]) -> Self => Self(avx2!(_mm256_loadu_si256(from[..4].as_ptr().cast())));
            store(self, to: &mut [u64]) => avx2!(_mm256_storeu_si256(to[..4].as_mut_ptr().cast(), self.0));
            add(self, other: Self) -> Self => Self(avx2!(_mm256_add_epi64(self.0, other.0)));
            sub(self, other: Self) -> Self => Self(avx2!(_mm256_sub_epi64(self.0, other.0)));
            and(self, other: Self) -> Self => Self(avx2!(_mm256_and_si256(self.0, other.0)));
            or(self, other: Self) -> Self => Self(avx2!(_mm256_or_si256(self.0, other.0)));
            shl(self, places: u32) -> Self => Self(avx2!(_mm256_sllv_epi64(self.0, Self::splat(places.into()).0)));
            shr(self, places: u32) -> Self => Self(avx2!(_mm256_srlv_epi64(self.0, Self::splat(places.into()).0)));
            mul_halves(self, other: Self) -> Self => Self(avx2!(mul_halves(self.0, other.0)));
            signs(self) -> Self => Self(avx2!(_mm256_cmpgt_epi64(_mm256_setzero_si256(), self.0)));
            any_sign(self) -> bool => avx2!(_mm256_movemask_pd(_mm256_castsi256_pd(self.0))) != 0;
            next(self, above: Self) -> Self => Self(avx2!(_mm256_permute4x64_epi64::<0b00_11_10_01>(_mm256_blend_epi32::<0b11>(self.0, above.0))));
            first(self) -> u64 => avx2!(_mm256_extract_epi64::<0>(self.0)) as u64;
        }
    }
}
