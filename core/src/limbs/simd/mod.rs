//! Eight lanes of exact modular arithmetic in doubles, on the best instructions at hand.

mod portable;
mod words;
#[cfg(target_arch = "x86_64")]
pub(super) mod x86;

pub(super) use portable::Portable;
pub(super) use words::Words;

/// An instruction set that this processor has. Only [`Isa::available`] makes one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Isa(Level);

#[derive(Clone, Copy, Debug)]
pub(super) enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
    /// AVX-512 with its 52-bit integer multiplier.
    #[cfg(target_arch = "x86_64")]
    Ifma,
}

impl Isa {
    /// The sets that can run here, slowest first.
    pub(super) fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let vector = {
            let avx2 = is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("fma")
                && is_x86_feature_detected!("bmi2");
            let avx512 = avx2 && !cfg!(feature = "without-avx512") && is_x86_feature_detected!("avx512f");
            let ifma = avx512 && is_x86_feature_detected!("avx512ifma");
            [avx2.then_some(Level::Avx2), avx512.then_some(Level::Avx512), ifma.then_some(Level::Ifma)]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let vector: [Option<Level>; 0] = [];
        std::iter::once(Level::Portable).chain(vector.into_iter().flatten()).map(Self)
    }

    pub(super) fn best() -> Self {
        Self::available().last().unwrap_or(Self(Level::Portable))
    }

    pub(super) fn has_ifma(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        return matches!(self.0, Level::Ifma);
        #[cfg(not(target_arch = "x86_64"))]
        false
    }

    pub(super) fn level(self) -> Level {
        self.0
    }
}

/// Eight doubles on one cache line.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub(super) struct Row(pub(super) [f64; 8]);

impl Row {
    pub(super) fn flatten(rows: &[Self]) -> &[f64] {
        // SAFETY: a row is `repr(C)` and exactly eight doubles, with no padding.
        unsafe { std::slice::from_raw_parts(rows.as_ptr().cast(), 8 * rows.len()) }
    }
}

/// A prime n below 0.875·2^50 and 1/n, in every lane.
#[derive(Clone, Copy)]
pub(super) struct Prime<L> {
    n: L,
    reciprocal: L,
}

impl<L: Lanes> Prime<L> {
    #[inline(always)]
    pub(super) fn new(n: f64) -> Self {
        Self { n: L::splat(n), reciprocal: L::splat(1.0 / n) }
    }
}

/// Lanes that hold integers of either sign exactly. Sizes below are in units of the prime.
pub(super) trait Lanes: Copy {
    type Words: Words;
    fn splat(value: f64) -> Self;
    fn load(row: &Row) -> Self;
    fn store(self, row: &mut Row);
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    /// The product modulo the prime, of size at most 0.5 + 0.22·|a·b|, for |a·b| < 2.28.
    fn mul(self, other: Self, prime: Prime<Self>) -> Self;
    /// Σ aᵢ·bₙ₋₁₋ᵢ and Σ aᵢ·bₙ₋ᵢ modulo the prime, of size below 6. Here `a` has n ≤ 8 rows and `b` one
    /// more, all of size 0.51 at most.
    fn two_columns(a: &[Row], b: &[Row], prime: Prime<Self>) -> [Self; 2];
    /// The residue of size 0.5, give or take a rounding.
    fn reduce(self, prime: Prime<Self>) -> Self;
    /// Adds the prime to the negative lanes.
    fn lift(self, prime: Prime<Self>) -> Self;
    /// The limbs modulo the prime, of size 0.51 at most.
    fn from_limbs(limbs: &[u64; 8], prime: Prime<Self>) -> Self;
    fn transpose(rows: &mut [Self; 8]);
}

/// Compiles each function once for every instruction set, and picks by its first argument.
/// A body may name its lane type.
macro_rules! vectorised {
    ($($(#[$doc:meta])* $vis:vis fn $name:ident$(<$lanes:ident>)?($($arg:ident: $type:ty),* $(,)?) $(-> $result:ty)? $body:block)+) => {$(
        $(#[$doc])*
        $vis fn $name(isa: $crate::limbs::simd::Isa, $($arg: $type),*) $(-> $result)? {
            use $crate::limbs::simd;
            #[inline(always)]
            fn generic<$($lanes: simd::Lanes)?>($($arg: $type),*) $(-> $result)? $body
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,fma,bmi2")]
            fn avx2($($arg: $type),*) $(-> $result)? {
                $(type $lanes = simd::x86::Avx2;)?
                generic::<$($lanes)?>($($arg),*)
            }
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,fma,bmi2,avx512f")]
            fn avx512($($arg: $type),*) $(-> $result)? {
                $(type $lanes = simd::x86::Avx512;)?
                generic::<$($lanes)?>($($arg),*)
            }
            $(type $lanes = simd::Portable;)?
            match isa.level() {
                simd::Level::Portable => generic::<$($lanes)?>($($arg),*),
                // SAFETY: an `Isa` of this level exists only where AVX2, FMA and BMI2 were detected.
                #[cfg(target_arch = "x86_64")]
                simd::Level::Avx2 => unsafe { avx2($($arg),*) },
                // SAFETY: likewise, with AVX-512F.
                #[cfg(target_arch = "x86_64")]
                simd::Level::Avx512 | simd::Level::Ifma => unsafe { avx512($($arg),*) },
            }
        }
    )+};
}
pub(super) use vectorised;
