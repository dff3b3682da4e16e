//! A value of `:math` in the hands of a Rust cell.

use crate::failure::Result;
use crate::tree::Binary;
use crate::value::{FromValue, ToValue, Value, arithmetic, compare, print};
use padic_core::__formula::Operator;
use padic_core::Error;
use padic_display::{Notation, Rich, View};
use std::fmt;

/// A value of `:math` or `math!` whose type is known only when it has run: an entry of a list, a `Mod`,
/// a function. It shows, compares and computes, and `get` gives it a Rust type.
///
/// ```text
/// let third: Padic = math!(roots[3]).get()?;
/// ```
#[derive(Clone)]
pub struct MathValue(Value);

impl MathValue {
    /// The value as a number, a text, one of the library's types, or a `Vec` or a tuple of those.
    pub fn get<T: FromValue>(&self) -> std::result::Result<T, Error> {
        self.0.get().map_err(crate::Failure::into_error)
    }
}

impl ToValue for MathValue {
    fn to_value(&self) -> Result<Value> {
        Ok(self.0.clone())
    }
}

impl FromValue for MathValue {
    fn from_value(value: &Value) -> Result<Self> {
        Ok(Self(value.clone()))
    }
}

impl Rich for MathValue {
    fn view(&self, notation: Notation) -> View {
        self.0.view(notation)
    }

    fn save(&self, path: impl AsRef<std::path::Path>) -> std::io::Result<()> {
        self.0.save(path)
    }
}

/// As `print` writes it.
impl fmt::Display for MathValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&print::text(&self.0).unwrap_or_else(|failure| failure.message()))
    }
}

impl fmt::Debug for MathValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// As `==` in `:math`. It panics where that fails.
impl<T: ToValue> PartialEq<T> for MathValue {
    #[track_caller]
    fn eq(&self, other: &T) -> bool {
        or_panic(other.to_value().and_then(|other| compare::is_equal(&self.0, &other)))
    }
}

impl<T: ToValue> PartialOrd<T> for MathValue {
    #[track_caller]
    fn partial_cmp(&self, other: &T) -> Option<std::cmp::Ordering> {
        Some(or_panic(other.to_value().and_then(|other| compare::order(&self.0, &other))))
    }
}

/// An operator has no way to return an error, so it panics with its message, as the library's do.
#[track_caller]
fn or_panic<T>(result: Result<T>) -> T {
    match result {
        Ok(value) => value,
        Err(failure) => panic!("{}", failure.message()),
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $operator:expr;)+) => {$(
        operators!(@for MathValue, $trait $method $operator);
        operators!(@for &MathValue, $trait $method $operator);
    )+};
    (@for $own:ty, $trait:ident $method:ident $operator:expr) => {
        impl<T: ToValue> std::ops::$trait<T> for $own {
            type Output = MathValue;

            #[track_caller]
            fn $method(self, other: T) -> MathValue {
                MathValue(or_panic(other.to_value().and_then(|other| arithmetic::binary(&self.0, $operator, &other))))
            }
        }
    };
}

operators! {
    Add add Binary::Arithmetic(Operator::Add);
    Sub sub Binary::Arithmetic(Operator::Subtract);
    Mul mul Binary::Arithmetic(Operator::Multiply);
    Div div Binary::Arithmetic(Operator::Divide);
    Rem rem Binary::Remainder;
}
