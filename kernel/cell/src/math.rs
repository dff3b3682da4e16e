//! What `math!` becomes. The formula is evaluated as text; the compiler only works out its type.

use crate::runtime::stop_formula;
use padic_core::{
    AdicInt, BigInt, BigRational, BigUint, Factor, Matrix, NewtonPolygon, Padic, PadicMatrix,
    PadicPolynomial, Polynomial, PowerSeries, Qp, RationalFunction, Valuation, Zn,
};
use padic_math::{Failure, FromValue, MathValue, ToValue, Value};
use std::marker::PhantomData;

/// A variable's value, for a formula.
pub trait Readable {
    fn read(&self) -> Result<Value, Failure>;
}

impl<T: ToValue> Readable for T {
    fn read(&self) -> Result<Value, Failure> {
        self.to_value()
    }
}

/// A type that arithmetic can read, and the one that it is read as.
#[diagnostic::on_unimplemented(
    message = "a formula cannot use a `{Self}`",
    label = "it reads numbers, fields, polynomials and matrices"
)]
pub trait Input {
    type Sort;
}

/// One impl of `Input` serves all of these, so a variable's integer type need not be known yet.
#[diagnostic::on_unimplemented(
    message = "a formula cannot use a `{Self}`",
    label = "it reads numbers, fields, polynomials and matrices"
)]
pub trait Number {}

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
}

/// A type that a formula can give.
pub trait Output: FromValue {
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
}

macro_rules! sorts {
    ($($type:ty: mixed $mixed:ty, applied $applied:ty, entry $entry:ty, with [$padic:ty, $polynomial:ty, $matrix:ty, $series:ty] $(, reads $($input:ty),+)?;)+) => {$(
        impl Output for $type {
            type Itself = Self;
            type Mixed<T: Output> = $mixed;
            type Applied<T: Output> = $applied;
            type Entry = $entry;
            type WithPadic = $padic;
            type WithPolynomial = $polynomial;
            type WithMatrix = $matrix;
            type InSeries = $series;
        }
        sorts!(@inputs $type: $($($input),+)?);
    )+};
    (@inputs $type:ty: $($input:ty),*) => { $(sorts!(@each $type: $input, &$input, &&$input, &mut $input);)* };
    (@each $type:ty: $($input:ty),+) => {$(
        impl Input for $input {
            type Sort = $type;
        }
    )+};
}

sorts! {
    BigRational: mixed T, applied T, entry Self, with [Padic, Polynomial, Matrix, Padic];
    Padic: mixed T::WithPadic, applied T, entry Self, with [Self, PadicPolynomial, PadicMatrix, Self], reads Padic;
    Polynomial: mixed T::WithPolynomial, applied T, entry BigRational,
        with [PadicPolynomial, Self, Self, PowerSeries], reads Polynomial;
    Matrix: mixed T::WithMatrix, applied T, entry BigRational, with [PadicMatrix, Self, Self, Self], reads Matrix;
    PadicPolynomial: mixed <T::WithPolynomial as Output>::WithPadic, applied T::WithPadic, entry Padic,
        with [Self, Self, Self, PowerSeries], reads PadicPolynomial, Factor;
    PadicMatrix: mixed Self, applied T, entry Padic, with [Self, Self, Self, Self], reads PadicMatrix;
    PowerSeries: mixed Self, applied T::InSeries, entry Padic, with [Self, Self, Self, Self], reads PowerSeries;
    AdicInt: mixed Self, applied T, entry Self, with [Padic, Self, Self, Self], reads AdicInt;
    bool: mixed Self, applied T, entry Self, with [Self, Self, Self, Self], reads bool;
    Qp: mixed Self, applied T::WithPadic, entry Self, with [Self, Self, Self, Self], reads Qp;
    Zn: mixed Self, applied AdicInt, entry Self, with [Self, Self, Self, Self], reads Zn;
    Vec<Padic>: mixed Self, applied T, entry Self, with [Self, Self, Self, Self];
    Vec<(Factor, usize)>: mixed Self, applied T, entry Self, with [Self, Self, Self, Self];
    NewtonPolygon: mixed Self, applied T, entry Self, with [Self, Self, Self, Self];
    MathValue: mixed Self, applied Self, entry Self, with [Self, Self, Self, Self], reads MathValue, RationalFunction;
}

macro_rules! lists {
    ($([$($parameters:tt)*] $list:ty),+) => {$(
        impl<$($parameters)*> Input for $list {
            type Sort = MathValue;
        }
    )+};
}

lists!([T] Vec<T>, [T] &Vec<T>, [T] &[T], [T, const N: usize] [T; N]);

/// A type, as a value.
pub struct TypeOf<T>(PhantomData<T>);

macro_rules! fixed {
    ($($name:ident: $type:ty),+) => { $(pub const $name: TypeOf<$type> = TypeOf(PhantomData);)+ };
}
fixed!(EXACT: BigRational, PADIC: Padic, POLYNOMIAL: Polynomial, MATRIX: Matrix, TRUTH: bool, FIELD: Qp, ROOTS: Vec<Padic>);
fixed!(FACTORS: Vec<(Factor, usize)>, POLYGON: NewtonPolygon, DYNAMIC: MathValue);

pub fn of<T: Input>(_: &T) -> TypeOf<T::Sort> {
    TypeOf(PhantomData)
}

pub fn mixed<A: Output, B: Output>(_: TypeOf<A>, _: TypeOf<B>) -> TypeOf<A::Mixed<B>> {
    TypeOf(PhantomData)
}

pub fn applied<A: Output, B: Output>(_: TypeOf<A>, _: TypeOf<B>) -> TypeOf<A::Applied<B>> {
    TypeOf(PhantomData)
}

pub fn entry<T: Output>(_: TypeOf<T>) -> TypeOf<T::Entry> {
    TypeOf(PhantomData)
}

#[track_caller]
fn or_stop<T>(outcome: Result<T, Failure>) -> T {
    match outcome {
        Ok(value) => value,
        Err(failure) => stop_formula(&failure),
    }
}

/// Variables with their names.
type Named<'a> = &'a [(&'a str, &'a dyn Readable)];

fn values(variables: Named<'_>) -> Result<Vec<(&str, Value)>, Failure> {
    variables.iter().map(|(name, variable)| Ok((*name, variable.read()?))).collect()
}

fn value(text: &str, variables: Named, globals: Option<Named>) -> Result<Value, Failure> {
    padic_math::formula::known(crate::interpreter::formula(
        text,
        &values(variables)?,
        globals.map(values).transpose()?,
    )?)
}

/// `globals` are for the functions of `:math` that it calls; `None` if it needs nothing of `:math`.
#[track_caller]
pub fn evaluate<T: Output>(text: &str, variables: Named, globals: Option<Named>, _: TypeOf<T>) -> T::Itself {
    T::Itself::from(or_stop(or_stop(value(text, variables, globals)).get::<T>()))
}

/// A `MathValue` in the type that is wanted. One that does not fit stops the cell.
#[track_caller]
pub fn converted<T: FromValue>(value: &dyn Readable) -> T {
    or_stop(or_stop(value.read()).get())
}
