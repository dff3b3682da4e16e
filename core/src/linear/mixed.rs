//! Operators between an exact polynomial or matrix and a fraction or a p-adic number.

use super::PadicMatrix;
use crate::exact::{Matrix, Polynomial};
use crate::number::{Padic, lossless_digits};
use crate::polynomial::PadicPolynomial;
use num_rational::BigRational;
use std::borrow::Borrow;
use std::ops::{Add, Div, Mul, Sub};

/// Both orders, owned or borrowed. `$pair` makes of the two what already has the operator.
macro_rules! with_scalar {
    ($whole:ty, $scalar:ty => $output:ty, $pair:expr) => {
        with_scalar!(@operators $whole, $scalar, $output, $pair, Add add, Sub sub, Mul mul, Div div);
    };
    (@operators $whole:ty, $scalar:ty, $output:ty, $pair:expr, $($trait:ident $method:ident),+) => {$(
        with_scalar!(@forms $output, $pair, $trait $method, $whole, $scalar; $whole, &$scalar; &$whole, $scalar; &$whole, &$scalar; $whole, $scalar);
    )+};
    (@forms $output:ty, $pair:expr, $trait:ident $method:ident, $own:ty, $other:ty; $($whole:ty, $scalar:ty);+) => {$(
        impl $trait<$scalar> for $whole {
            type Output = $output;
            #[inline]
            #[track_caller]
            fn $method(self, scalar: $scalar) -> $output {
                let (whole, scalar) = $pair(Borrow::<$own>::borrow(&self), Borrow::<$other>::borrow(&scalar));
                whole.$method(scalar)
            }
        }

        impl $trait<$whole> for $scalar {
            type Output = $output;
            #[inline]
            #[track_caller]
            fn $method(self, whole: $whole) -> $output {
                let (whole, scalar) = $pair(Borrow::<$own>::borrow(&whole), Borrow::<$other>::borrow(&self));
                scalar.$method(whole)
            }
        }
    )+};
}

fn constant(value: &BigRational) -> Polynomial {
    Polynomial::one().scaled(value)
}

fn lossless_field(x: &Padic) -> crate::number::Qp {
    x.field_with(lossless_digits(std::slice::from_ref(x)))
}

with_scalar!(Polynomial, BigRational => Polynomial, |f: &Polynomial, x| (f.clone(), constant(x)));
with_scalar!(Matrix, BigRational => Matrix, |a: &Matrix, x| (a.clone(), constant(x).at_matrix(a)));
with_scalar!(Polynomial, Padic => PadicPolynomial, |f: &Polynomial, x| (f.embedded_in(&lossless_field(x)), Padic::clone(x)));
with_scalar!(Matrix, Padic => PadicMatrix, |a: &Matrix, x| (a.embedded_in(&lossless_field(x)), Padic::clone(x)));
