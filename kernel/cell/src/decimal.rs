//! The decimal text of long integers, which the kernel puts in the place of num-bigint's.

use num_traits::One;
use padic_core::{BigInt, BigRational, BigUint};
use std::fmt::{self, Debug, Display};
use std::ops::Deref;

/// A number that num-bigint would write in decimal, slowly and with no checkpoint.
pub trait Long {
    /// Writes what the type's `Display` writes.
    fn display(&self, f: &mut fmt::Formatter) -> fmt::Result;

    /// Writes what its `Debug` writes.
    fn debug(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.display(f)
    }
}

fn pad_signed(text: &str, f: &mut fmt::Formatter) -> fmt::Result {
    f.pad_integral(!text.starts_with('-'), "", text.trim_start_matches('-'))
}

/// A `Drop` may write a number while an interrupt unwinds, and a second unwinding would end the worker.
fn decimal(value: &BigInt) -> String {
    if std::thread::panicking() { value.to_string() } else { padic_display::__decimal(value) }
}

impl Long for BigInt {
    fn display(&self, f: &mut fmt::Formatter) -> fmt::Result {
        pad_signed(&decimal(self), f)
    }
}

impl Long for BigUint {
    fn display(&self, f: &mut fmt::Formatter) -> fmt::Result {
        BigInt::from(self.clone()).display(f)
    }
}

impl Long for BigRational {
    fn display(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.denom().is_one() {
            true => self.numer().display(f),
            false => pad_signed(&format!("{}/{}", decimal(self.numer()), decimal(self.denom())), f),
        }
    }

    fn debug(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (numer, denom) = (Decimal(self.numer()), Decimal(self.denom()));
        f.debug_struct("Ratio").field("numer", &numer).field("denom", &denom).finish()
    }
}

impl<T: Long> Long for &T {
    fn display(&self, f: &mut fmt::Formatter) -> fmt::Result {
        (**self).display(f)
    }

    fn debug(&self, f: &mut fmt::Formatter) -> fmt::Result {
        (**self).debug(f)
    }
}

/// Has the text of its number, by the library's conversion.
pub struct Decimal<'a, T>(&'a T);

impl<T: Long> Display for Decimal<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.display(f)
    }
}

impl<T: Long> Debug for Decimal<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.debug(f)
    }
}

/// A value that is about to become text. Unless it is `Long`, its `in_decimal` is found through `Deref`.
pub struct Written<'a, T: ?Sized>(Unchanged<'a, T>);

pub struct Unchanged<'a, T: ?Sized>(&'a T);

pub fn written<T: ?Sized>(value: &T) -> Written<'_, T> {
    Written(Unchanged(value))
}

impl<'a, T: Long> Written<'a, T> {
    /// It is boxed because the cell puts a `*` before either result.
    pub fn in_decimal(&self) -> Box<Decimal<'a, T>> {
        Box::new(Decimal(self.0.0))
    }
}

impl<'a, T: ?Sized> Deref for Written<'a, T> {
    type Target = Unchanged<'a, T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'a, T: ?Sized> Unchanged<'a, T> {
    pub fn in_decimal(&self) -> &'a T {
        self.0
    }
}
