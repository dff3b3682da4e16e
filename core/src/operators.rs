//! The macros that forward operators to their `checked_` methods.

/// `&a op &b` by the checked method, and the three forms with an owned operand.
macro_rules! forward {
    ($type:ty: $($trait:ident $method:ident $checked:ident),+) => {$(
        $crate::operators::forward!(@one $type, $trait $method $checked, &$type, &$type);
        $crate::operators::forward!(@one $type, $trait $method $checked, &$type, $type);
        $crate::operators::forward!(@one $type, $trait $method $checked, $type, &$type);
        $crate::operators::forward!(@one $type, $trait $method $checked, $type, $type);
    )+};
    (@one $type:ty, $trait:ident $method:ident $checked:ident, $left:ty, $right:ty) => {
        impl std::ops::$trait<$right> for $left {
            type Output = $type;
            #[track_caller]
            fn $method(self, other: $right) -> $type {
                $crate::error::or_panic(self.$checked(std::borrow::Borrow::<$type>::borrow(&other)))
            }
        }
    };
}
pub(crate) use forward;

/// Calls a macro with some tokens, a semicolon, and each type of exact integer.
macro_rules! for_integers {
    ($callback:ident!($($head:tt)*)) => {
        $crate::operators::for_integers!(@each $callback [$($head)*]
            i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, num_bigint::BigInt, num_bigint::BigUint);
    };
    (@each $callback:ident $head:tt $($integer:ty),+) => {
        $($crate::operators::for_integers!(@call $callback $head $integer);)+
    };
    (@call $callback:ident [$($head:tt)*] $integer:ty) => {
        $callback!($($head)*; $integer);
    };
}
pub(crate) use for_integers;

/// An exact integer operand. It is `pub` for the operators' sake, and not exported.
pub trait Integer: Into<num_bigint::BigInt> {}

macro_rules! integer {
    (; $integer:ty) => {
        impl Integer for $integer {}
    };
}
for_integers!(integer!());

/// Operators with an integer on either side, for a type with `fn constant(&self, BigInt) -> Self`.
///
/// Those on the right share one impl, or Rust could not tell the type of `(x + 1).pow(2)`.
macro_rules! with_integer {
    ($type:ty: $($trait:ident $method:ident),+) => {$(
        $crate::operators::with_integer!(@both $type, $trait $method, $type);
        $crate::operators::with_integer!(@both $type, $trait $method, &$type);
    )+};
    (@both $type:ty, $trait:ident $method:ident, $value:ty) => {
        impl<T: $crate::operators::Integer> std::ops::$trait<T> for $value {
            type Output = $type;
            #[track_caller]
            fn $method(self, other: T) -> $type {
                let other = self.constant(other.into());
                std::ops::$trait::$method(self, other)
            }
        }
        $crate::operators::for_integers!(with_integer!(@left $type, $trait $method, $value));
    };
    (@left $type:ty, $trait:ident $method:ident, $value:ty; $integer:ty) => {
        impl std::ops::$trait<$value> for $integer {
            type Output = $type;
            #[track_caller]
            fn $method(self, other: $value) -> $type {
                std::ops::$trait::$method(other.constant(self.into()), other)
            }
        }
    };
}
pub(crate) use with_integer;

/// `-a`, given `-&a`.
macro_rules! negate_owned {
    ($type:ty) => {
        impl std::ops::Neg for $type {
            type Output = $type;
            fn neg(self) -> $type {
                -&self
            }
        }
    };
}
pub(crate) use negate_owned;

/// `Debug` as `Display`, so that `{:?}` and lists of values read as mathematics.
macro_rules! debug_as_display {
    ($($type:ty),+) => {$(
        impl std::fmt::Debug for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, f)
            }
        }
    )+};
}
pub(crate) use debug_as_display;
