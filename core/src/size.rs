//! Counts of things in memory, on targets whose `usize` has 32 bits too.
//!
//! `as usize` would cut a larger number short in silence, so the crate denies that cast. An exponent or
//! an order stays a `u64`. A count from the user meets its limit first, and only then becomes a size.

/// A number that counts digits, terms or rows.
pub(crate) trait ToSize {
    /// Panics if it is negative or past the address space: the caller has missed a limit.
    fn to_size(self) -> usize;
}

macro_rules! integers {
    ($($integer:ty),+) => {$(
        impl ToSize for $integer {
            #[inline(always)]
            #[track_caller]
            fn to_size(self) -> usize {
                usize::try_from(self).expect("a count is within its limit")
            }
        }
    )+};
}
integers!(u32, i64, u64, i128);

/// An estimate is rounded down.
impl ToSize for f64 {
    #[track_caller]
    #[expect(clippy::cast_possible_truncation, reason = "the fraction is dropped, and the rest is checked")]
    fn to_size(self) -> usize {
        (self as i128).to_size()
    }
}
