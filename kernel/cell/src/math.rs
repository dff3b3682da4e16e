//! What `math!` becomes. The formula is evaluated as text; the compiler only works out its type.

use crate::forgive::or_stop;
use padic_core::__formula::{self as formula, Value};
use padic_core::{
    AdicInt, BigInt, BigRational, BigUint, Factor, Matrix, NewtonPolygon, Padic, PadicMatrix,
    PadicPolynomial, Polynomial, PowerSeries, Qp, Valuation, Zn,
};
use std::marker::PhantomData;

/// A variable's value, for a formula.
pub trait Readable {
    #[track_caller]
    fn read(&self) -> Value;
}

/// A type that a formula can read, and the one that it is read as.
#[diagnostic::on_unimplemented(
    message = "a formula cannot use a `{Self}`",
    label = "it reads numbers, fields, polynomials and matrices"
)]
pub trait Input {
    type Sort;

    #[track_caller]
    fn to_value(&self) -> Value;
}

impl<T: Input> Readable for T {
    fn read(&self) -> Value {
        self.to_value()
    }
}

/// One impl of `Input` serves all of these, so a variable's integer type need not be known yet.
#[diagnostic::on_unimplemented(
    message = "a formula cannot use a `{Self}`",
    label = "it reads numbers, fields, polynomials and matrices"
)]
pub trait Number: crate::forgive::Exact {}

macro_rules! numbers {
    ($($type:ty),+) => { $(impl Number for $type {})+ };
}
numbers!(
    i8,
    i16,
    i32,
    i64,
    i128,
    isize,
    u8,
    u16,
    u32,
    u64,
    u128,
    usize,
    BigInt,
    BigUint,
    BigRational,
    Valuation
);
impl<T: Number> Number for &T {}

impl<T: Number> Input for T {
    type Sort = BigRational;

    fn to_value(&self) -> Value {
        Value::Exact(or_stop(self.exact()))
    }
}

/// A type that a formula can give.
pub trait Output: Sized {
    /// This type, written so that the one that a caller wants does not decide it.
    type Itself: From<Self>;
    /// The type of arithmetic between this and a `T`.
    type Mixed<T: Output>: Output;
    /// The type of this applied to a `T`.
    type Applied<T: Output>: Output;
    /// The type of a coefficient or an entry.
    type Entry: Output;
    /// `Mixed` and `Applied` depend on both types, so they ask the second: for the type of arithmetic
    /// with a number, a polynomial or a matrix, and for that of a series applied to it.
    type WithPadic: Output;
    type WithPolynomial: Output;
    type WithMatrix: Output;
    type InSeries: Output;

    #[track_caller]
    fn from_value(value: Value) -> Self;
}

macro_rules! sorts {
    ($($type:ty: $getter:ident, mixed $mixed:ty, applied $applied:ty, entry $entry:ty, with [$padic:ty, $polynomial:ty, $matrix:ty, $series:ty] $(, read $variant:ident)?;)+) => {$(
        impl Output for $type {
            type Itself = Self;
            type Mixed<T: Output> = $mixed;
            type Applied<T: Output> = $applied;
            type Entry = $entry;
            type WithPadic = $padic;
            type WithPolynomial = $polynomial;
            type WithMatrix = $matrix;
            type InSeries = $series;

            fn from_value(value: Value) -> Self {
                or_stop(value.$getter().cloned())
            }
        }
        $(sorts!(@input $type, $variant: $type, &$type, &&$type, &mut $type);)?
    )+};
    (@input $type:ty, $variant:ident: $($input:ty),+) => {$(
        impl Input for $input {
            type Sort = $type;

            fn to_value(&self) -> Value {
                Value::$variant(<$type>::clone(self))
            }
        }
    )+};
}
sorts! {
    BigRational: exact, mixed T, applied T, entry Self, with [Padic, Polynomial, Matrix, Padic];
    Padic: padic, mixed T::WithPadic, applied T, entry Self, with [Self, PadicPolynomial, PadicMatrix, Self], read Padic;
    Polynomial: polynomial, mixed T::WithPolynomial, applied T, entry BigRational, with [PadicPolynomial, Self, Self, PowerSeries], read Polynomial;
    Matrix: matrix, mixed T::WithMatrix, applied T, entry BigRational, with [PadicMatrix, Self, Self, Self], read Matrix;
    PadicPolynomial: padic_polynomial, mixed <T::WithPolynomial as Output>::WithPadic, applied T::WithPadic, entry Padic, with [Self, Self, Self, PowerSeries], read PadicPolynomial;
    PadicMatrix: padic_matrix, mixed Self, applied T, entry Padic, with [Self, Self, Self, Self], read PadicMatrix;
    PowerSeries: power_series, mixed Self, applied T::InSeries, entry Padic, with [Self, Self, Self, Self], read PowerSeries;
    AdicInt: adic, mixed Self, applied T, entry Self, with [Padic, Self, Self, Self], read Adic;
    bool: truth, mixed Self, applied T, entry Self, with [Self, Self, Self, Self], read Truth;
    Qp: field, mixed Self, applied T::WithPadic, entry Self, with [Self, Self, Self, Self], read Field;
    Zn: ring, mixed Self, applied AdicInt, entry Self, with [Self, Self, Self, Self], read Ring;
    Vec<Padic>: roots, mixed Self, applied T, entry Self, with [Self, Self, Self, Self];
    Vec<(Factor, usize)>: factors, mixed Self, applied T, entry Self, with [Self, Self, Self, Self];
    NewtonPolygon: polygon, mixed Self, applied T, entry Self, with [Self, Self, Self, Self];
}

macro_rules! factors {
    ($($type:ty),+) => {$(
        impl Input for $type {
            type Sort = PadicPolynomial;

            fn to_value(&self) -> Value {
                Value::PadicPolynomial(self.to_polynomial())
            }
        }
    )+};
}
factors!(Factor, &Factor, &&Factor);

/// A type, as a value.
pub struct Shape<T>(PhantomData<T>);

macro_rules! fixed {
    ($($name:ident: $type:ty),+) => { $(pub const $name: Shape<$type> = Shape(PhantomData);)+ };
}
fixed!(EXACT: BigRational, PADIC: Padic, POLYNOMIAL: Polynomial, MATRIX: Matrix, TRUTH: bool, FIELD: Qp, ROOTS: Vec<Padic>);
fixed!(FACTORS: Vec<(Factor, usize)>, POLYGON: NewtonPolygon);

pub fn of<T: Input>(_: &T) -> Shape<T::Sort> {
    Shape(PhantomData)
}

pub fn mixed<A: Output, B: Output>(_: Shape<A>, _: Shape<B>) -> Shape<A::Mixed<B>> {
    Shape(PhantomData)
}

pub fn applied<A: Output, B: Output>(_: Shape<A>, _: Shape<B>) -> Shape<A::Applied<B>> {
    Shape(PhantomData)
}

pub fn entry<T: Output>(_: Shape<T>) -> Shape<T::Entry> {
    Shape(PhantomData)
}

#[track_caller]
fn value(text: &str, variables: &[(&str, &dyn Readable)]) -> Value {
    let mut values = Vec::new();
    for (name, variable) in variables {
        values.push((*name, variable.read()));
    }
    or_stop(formula::evaluate(text, &values))
}

#[track_caller]
pub fn evaluate<T: Output>(text: &str, variables: &[(&str, &dyn Readable)], _: Shape<T>) -> T::Itself {
    T::Itself::from(T::from_value(value(text, variables)))
}
