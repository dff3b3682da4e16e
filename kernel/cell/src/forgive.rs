//! What the kernel puts into a cell that Rust would not take as it is.

use crate::runtime::stop_with;
use num_traits::ToPrimitive;
use padic_core::{
    BigInt, BigRational, BigUint, Error, FactorialValuation, Norm, Padic, PadicMatrix, PadicPolynomial,
    PowerSeries, Problem, Valuation,
};
use std::fmt::Display;
use std::panic::RefUnwindSafe;

/// A number of any type that can stand for an integer or a fraction.
#[diagnostic::on_unimplemented(message = "`{Self}` is not an integer or a fraction")]
pub trait Exact {
    fn exact(&self) -> Result<BigRational, Error>;

    /// The way that a loop can afford.
    fn small(&self) -> Option<i128> {
        None
    }
}

/// A type that an exact number can be asked to fit.
pub trait Fitted: Sized {
    fn from_small(value: i128) -> Option<Self>;
    fn from_exact(value: BigRational) -> Result<Self, Error>;
}

fn whole(value: BigRational) -> Result<BigInt, Error> {
    match value.is_integer() {
        true => Ok(value.into_raw().0),
        false => Err(Error::InvalidInput(format!(
            "{} stands where an integer is needed; math!(...) computes with fractions",
            brief(&value)
        ))),
    }
}

fn brief(value: &BigRational) -> String {
    match value.numer().bits().max(value.denom().bits()) {
        ..=256 => value.to_string(),
        bits => format!("a number of {bits} bits"),
    }
}

fn misfit(value: BigInt, unsigned: bool, name: &str) -> Error {
    let (negative, text) = (value < BigInt::ZERO, brief(&value.into()));
    match negative && unsigned {
        true => {
            Error::InvalidInput(format!("{text} is negative, where a size, a count or an index is needed"))
        }
        false => Error::TooLarge(format!("{text} is past the limit of the {name} that is needed here")),
    }
}

macro_rules! integers {
    ($($type:ident)+) => {$(
        impl Exact for $type {
            fn exact(&self) -> Result<BigRational, Error> {
                Ok(BigInt::from(*self).into())
            }

            fn small(&self) -> Option<i128> {
                self.to_i128()
            }
        }

        impl Fitted for $type {
            fn from_small(value: i128) -> Option<Self> {
                num_traits::NumCast::from(value)
            }

            fn from_exact(value: BigRational) -> Result<Self, Error> {
                let value = whole(value)?;
                Self::try_from(&value).map_err(|_| misfit(value, Self::MIN == 0, stringify!($type)))
            }
        }
    )+};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! exact {
    ($($type:ty: |$value:ident| $exact:expr;)+) => {$(
        impl Exact for $type {
            fn exact(&self) -> Result<BigRational, Error> {
                let $value = self;
                $exact
            }
        }
    )+};
}
exact! {
    BigInt: |value| Ok(value.clone().into());
    BigUint: |value| Ok(BigInt::from(value.clone()).into());
    BigRational: |value| Ok(value.clone());
    FactorialValuation: |valuation| Ok(valuation.value().into());
    Norm: |norm| norm.to_rational();
    padic_math::MathValue: |value| value.get();
    Valuation: |valuation| match valuation.is_known() {
        true => valuation.to_rational(),
        false => Err(Error::NotEnoughPrecision(format!(
            "every known digit is zero, so the valuation is only known to be {valuation}; .bound() gives that number"
        ))),
    };
}

impl<T: Exact> Exact for &T {
    fn exact(&self) -> Result<BigRational, Error> {
        (**self).exact()
    }

    fn small(&self) -> Option<i128> {
        (**self).small()
    }
}

macro_rules! fitted {
    ($($type:ty: |$value:ident| $fitted:expr;)+) => {$(
        impl Fitted for $type {
            fn from_small(_: i128) -> Option<Self> {
                None
            }

            fn from_exact($value: BigRational) -> Result<Self, Error> {
                $fitted
            }
        }
    )+};
}
fitted! {
    BigInt: |value| whole(value);
    BigUint: |value| whole(value).and_then(|value| value.to_biguint().ok_or_else(|| misfit(value, true, "BigUint")));
    BigRational: |value| Ok(value);
}

/// The same number in another type. One that does not fit stops the cell.
#[track_caller]
pub fn fit<T: Fitted>(value: &dyn Exact) -> T {
    match value.small().and_then(T::from_small) {
        Some(fitted) => fitted,
        None => or_stop(value.exact().and_then(T::from_exact)),
    }
}

/// A literal that no integer of Rust's holds.
pub fn integer(digits: &str) -> BigInt {
    padic_core::__formula::long::parse(digits.as_bytes())
}

/// `Problem::polynomial` of a polynomial that has its own field.
pub fn problem(f: &PadicPolynomial) -> Problem {
    Problem::inexact(f, &f.field())
}

/// What `?` can be applied to.
pub trait Fallible {
    type Value;

    #[track_caller]
    fn value_or_stop(self) -> Self::Value;
}

impl<T, E: Display> Fallible for Result<T, E> {
    type Value = T;

    fn value_or_stop(self) -> T {
        match self {
            Ok(value) => value,
            Err(error) => stop_with(&error),
        }
    }
}

impl<T> Fallible for Option<T> {
    type Value = T;

    fn value_or_stop(self) -> T {
        match self {
            Some(value) => value,
            None => stop_with(&"there is no value here: `?` was given None"),
        }
    }
}

/// A `?` where no error can be returned stops the cell all the same.
#[track_caller]
pub fn or_stop<F: Fallible>(outcome: F) -> F::Value {
    outcome.value_or_stop()
}

/// A closure's own copy of a variable. The bound keeps out cells, whose copy would not act as they do.
pub fn snapshot<T: Clone + RefUnwindSafe>(variable: &T) -> T {
    variable.clone()
}

/// A value that borrows, and its copy that does not.
pub trait Detach {
    type Owned;

    fn detach(self) -> Self::Owned;
}

impl<T: ToOwned + RefUnwindSafe + ?Sized> Detach for &T {
    type Owned = T::Owned;

    fn detach(self) -> T::Owned {
        self.to_owned()
    }
}

impl<T: Detach> Detach for Vec<T> {
    type Owned = Vec<T::Owned>;

    fn detach(self) -> Self::Owned {
        self.into_iter().map(T::detach).collect()
    }
}

impl<T: Detach, const N: usize> Detach for [T; N] {
    type Owned = [T::Owned; N];

    fn detach(self) -> Self::Owned {
        self.map(T::detach)
    }
}

impl<T: Detach> Detach for Option<T> {
    type Owned = Option<T::Owned>;

    fn detach(self) -> Self::Owned {
        self.map(T::detach)
    }
}

impl<A: Detach, B: Detach> Detach for (A, B) {
    type Owned = (A::Owned, B::Owned);

    fn detach(self) -> Self::Owned {
        (self.0.detach(), self.1.detach())
    }
}

macro_rules! owned {
    ($($type:ty),+) => {$(
        impl Detach for $type {
            type Owned = Self;

            fn detach(self) -> Self {
                self
            }
        }
    )+};
}
owned!(
    i32,
    i64,
    u32,
    u64,
    usize,
    bool,
    String,
    BigInt,
    BigRational,
    Padic,
    Valuation,
    PadicPolynomial,
    PadicMatrix,
    PowerSeries,
    padic_core::Factor
);
