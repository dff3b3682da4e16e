//! What a formula computes with.

use crate::error::{Error, Result, brief, fail};
use crate::exact::{Matrix, Polynomial};
use crate::linear::PadicMatrix;
use crate::notation::fraction_text;
use crate::number::{AdicInt, Padic, Qp, Zn};
use crate::polynomial::{Factor, NewtonPolygon, PadicPolynomial};
use crate::series::PowerSeries;
use num_bigint::BigInt;
use num_rational::BigRational;

macro_rules! values {
    ($($sort:ident($type:ty) $getter:ident $words:literal,)+) => {
        /// A value in a formula.
        #[derive(Clone, Debug)]
        pub enum Value {
            $(#[doc = $words] $sort($type),)+
        }

        /// The type of a `Value`.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Sort {
            $(#[doc = $words] $sort,)+
        }

        impl Value {
            pub(super) fn words(&self) -> &'static str {
                match self { $(Self::$sort(_) => $words,)+ }
            }

            $(
                #[doc = concat!("The value, if it is ", $words, ".")]
                pub fn $getter(&self) -> Result<&$type> {
                    if let Self::$sort(value) = self { Ok(value) } else { Err(self.is_not(Sort::$sort, $words)) }
                }
            )+
        }
    };
}

values! {
    Exact(BigRational) exact "an exact number",
    Padic(Padic) padic "a p-adic number",
    Adic(AdicInt) adic "an integer in some base",
    Polynomial(Polynomial) polynomial "a polynomial",
    Matrix(Matrix) matrix "a matrix",
    Truth(bool) truth "a truth value",
    Field(Qp) field "a field",
    Ring(Zn) ring "a ring",
    Roots(Vec<Padic>) roots "a list of numbers",
    PadicPolynomial(PadicPolynomial) padic_polynomial "a polynomial with p-adic coefficients",
    PadicMatrix(PadicMatrix) padic_matrix "a matrix with p-adic entries",
    PowerSeries(PowerSeries) power_series "a power series",
    Factors(Vec<(Factor, usize)>) factors "a list of factors",
    Polygon(NewtonPolygon) polygon "a Newton polygon",
}

impl Value {
    fn is_not(&self, sort: Sort, wanted: &str) -> Error {
        Error::InvalidInput(match self {
            Self::Exact(exact) if sort == Sort::Padic => format!(
                "{0} is exact, and has no prime: give it one, as in {0} + O(7^20), or q({0}) for a field q",
                brief(&fraction_text(exact))
            ),
            _ => format!("{} stands where {wanted} is needed", self.words()),
        })
    }

    /// An integer.
    pub fn whole(integer: impl Into<BigInt>) -> Self {
        Self::Exact(integer.into().into())
    }

    pub(super) fn integer(&self) -> Result<&BigInt> {
        let exact = self.exact()?;
        if !exact.is_integer() {
            fail!(InvalidInput, "{} stands where an integer is needed", brief(&fraction_text(exact)));
        }
        Ok(exact.numer())
    }

    /// An integer as an exponent, a size or a count.
    pub(super) fn small<T: for<'a> TryFrom<&'a BigInt>>(&self) -> Result<T> {
        let integer = self.integer()?;
        T::try_from(integer).map_err(|_| {
            let text = brief(&crate::limbs::decimal_text(integer));
            match (integer.sign(), integer.bits()) {
                (num_bigint::Sign::Minus, 0..64) => {
                    Error::InvalidInput(format!("{text} is negative, where a size or a count is needed"))
                }
                _ => Error::TooLarge(format!(
                    "{text} is past the limit of 2^{} for an exponent or a count",
                    (8 * size_of::<T>()).min(63)
                )),
            }
        })
    }

    /// A polynomial, or an exact number as a constant one.
    pub(super) fn as_polynomial(&self) -> Result<Polynomial> {
        match self {
            Self::Exact(constant) => Polynomial::from_coefficients(std::slice::from_ref(constant)),
            _ => self.polynomial().cloned(),
        }
    }
}
