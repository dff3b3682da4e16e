//! Numbers that may be +∞, such as the valuation of an exact 0. No integer stands in for it.

use std::ops::{Add, Sub};

pub(crate) use OrInfinite::{Finite, Infinite};

/// A number, or +∞, which is greater than all of them and stays itself in a sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum OrInfinite<T = i64> {
    Finite(T),
    Infinite,
}

impl<T> OrInfinite<T> {
    #[inline]
    pub(crate) fn finite(self) -> Option<T> {
        if let Finite(value) = self { Some(value) } else { None }
    }

    #[inline]
    pub(crate) fn map<U>(self, map: impl FnOnce(T) -> U) -> OrInfinite<U> {
        self.finite().map_or(Infinite, |value| Finite(map(value)))
    }

    /// The lesser of this and a number.
    #[inline]
    pub(crate) fn capped(self, cap: T) -> T
    where
        T: Ord,
    {
        if let Finite(value) = self { value.min(cap) } else { cap }
    }
}

/// The least of some numbers, which is +∞ if there are none.
#[inline]
pub(crate) fn least<T: Ord>(numbers: impl IntoIterator<Item = T>) -> OrInfinite<T> {
    numbers.into_iter().min().map_or(Infinite, Finite)
}

impl<T: Add<Output = T>> Add for OrInfinite<T> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        if let (Finite(a), Finite(b)) = (self, other) { Finite(a + b) } else { Infinite }
    }
}

impl<T: Add<Output = T>> Add<T> for OrInfinite<T> {
    type Output = Self;

    #[inline]
    fn add(self, other: T) -> Self {
        self.map(|value| value + other)
    }
}

/// Only a finite number can be taken away.
impl<T: Sub<Output = T>> Sub<T> for OrInfinite<T> {
    type Output = Self;

    #[inline]
    fn sub(self, other: T) -> Self {
        self.map(|value| value - other)
    }
}
