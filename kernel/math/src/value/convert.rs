//! Rust's values as ours, and ours as Rust's.

use super::{Core, Form, Kind, List, Object, Value, compare, matrix, print};
use crate::failure::{Failure, Result, brief, fail, invalid};
use num_traits::Signed;
use padic_core::__formula::Scalar;
use padic_display::prelude::*;
use std::borrow::Cow;

/// A Rust type whose values a program can read.
#[diagnostic::on_unimplemented(
    message = "a formula cannot use a `{Self}`",
    label = "it reads numbers, texts, the library's values and lists of them"
)]
pub trait ToValue {
    fn to_value(&self) -> Result<Value>;

    /// The type under which a list of these goes back to Rust. It is empty if the items must tell.
    fn rust_type() -> String {
        String::new()
    }
}

/// A Rust type that a value may fit.
#[diagnostic::on_unimplemented(message = "the value of a formula cannot become a `{Self}`")]
pub trait FromValue: Sized {
    fn from_value(value: &Value) -> Result<Self>;
}

impl Value {
    pub fn get<T: FromValue>(&self) -> Result<T> {
        T::from_value(self)
    }

    /// Its items, or a matrix's rows.
    pub(crate) fn sequence(&self) -> Result<Cow<'_, [Self]>> {
        let rows =
            |list: &List| list.rows().into_iter().map(Self::row).collect::<Result<Vec<_>>>().map(Cow::Owned);
        match (self.as_list(), matrix::expanded(self)?.as_list()) {
            (Some(list), _) if list.sizes().is_none() => Ok(Cow::Borrowed(list.items())),
            (_, Some(list)) if list.sizes().is_none() => Ok(Cow::Owned(list.items().to_vec())),
            (_, Some(matrix)) => rows(matrix),
            _ => Err(misfit(self, "a list")),
        }
    }
}

/// The error for a value of the wrong type. A call then tries the next function of its name.
#[cold]
pub(crate) fn misfit(value: &Value, wanted: &str) -> Failure {
    let text = || print::text(value).map(|text| brief(&text)).unwrap_or_default();
    let failure = invalid(match value {
        Value::Small(_) | Value::Exact(_) if wanted == "a p-adic number" => {
            format!(
                "{0} is exact, and has no prime: give it one, as in {0} + O(7^20), or q({0}) for a field q",
                text()
            )
        }
        Value::Small(_) | Value::Exact(_) | Value::Float(_) => {
            format!("{} stands where {wanted} is needed", text())
        }
        Value::Symbolic(own) if own.monomial_degree() == Some(1) => {
            format!("the indeterminate {} stands where {wanted} is needed", text())
        }
        _ => format!("{} stands where {wanted} is needed", value.words()),
    });
    match value {
        Value::Float(_) => failure.with_hint(
            "a decimal is not exact: write a fraction such as 1/2. sqrt, exp and log of an exact number are \
            real: give it a prime first, as in sqrt(2 + O(7^20)).",
        ),
        _ => failure,
    }
    .with_misfit(Some(0))
}

macro_rules! conversions {
    (to $($type:ty $(as $name:literal)?: |$own:ident| $value:expr;)+) => {$(
        impl ToValue for $type {
            fn to_value(&self) -> Result<Value> {
                let $own = self;
                $value
            }

            $(fn rust_type() -> String {
                $name.into()
            })?
        }
    )+};
    (from $($type:ty: |$value:ident| $own:expr;)+) => {$(
        impl FromValue for $type {
            fn from_value($value: &Value) -> Result<Self> {
                $own
            }
        }
    )+};
}

conversions! { to
    Value: |own| Ok(own.clone());
    (): |_nothing| Ok(Value::Nothing);
    bool as "bool": |own| Ok(Value::Truth(*own));
    f64 as "f64": |own| Value::float(*own);
    f32 as "f64": |own| Value::float((*own).into());
    str as "String": |own| Ok(Value::text(own));
    String as "String": |own| Ok(Value::text(own));
    char as "String": |own| Ok(Value::text(*own));
    BigInt as "BigRational": |own| Ok(Value::integer(own.clone()));
    BigUint as "BigRational": |own| Ok(Value::integer(own.clone().into()));
    BigRational as "BigRational": |own| Ok(Value::exact(own.clone()));
    Padic as "Padic": |own| Ok(Value::padic(own.clone()));
    Polynomial as "Polynomial": |own| Value::from_core(Core::Polynomial(own.clone()), None);
    PadicPolynomial as "PadicPolynomial": |own| Value::from_core(Core::PadicPolynomial(own.clone()), None);
    PowerSeries as "PowerSeries": |own| Value::from_core(Core::PowerSeries(own.clone()), None);
    PadicMatrix as "PadicMatrix": |own| Ok(Object::PadicMatrix(own.clone()).into());
    Matrix as "Matrix": |own|
        Value::gathered(Kind::Matrix(own.size(), own.size()),
            own.rows().iter().flatten().map(ToValue::to_value));
    Valuation: |own| Ok(match (own.to_rational(), own) {
        (Ok(known), _) => Value::exact(known),
        (_, Valuation::Infinite) => Value::Infinity(true),
        _ => Object::Valuation(*own).into(),
    });
    Plot as "Plot": |own| Ok(Object::Plot(own.clone()).into());
    Lifting as "Lifting": |own| Ok(Object::Lifting(*own).into());
    Random: |own| Ok(Object::Random(own.clone().into()).into());
}

/// The value for the library, of one sort.
fn in_core<T>(value: &Value, wanted: &str, pick: impl FnOnce(Core) -> Option<T>) -> Result<T> {
    value.to_core()?.and_then(pick).ok_or_else(|| misfit(value, wanted))
}

conversions! { from
    Value: |value| Ok(value.clone());
    bool: |value| match &*value.plain()? {
        Value::Small(0 | 1) => compare::is_true(value),
        _ => Err(misfit(value, "a truth value")),
    };
    f64: |value| value.simplest()?.as_float().ok_or_else(|| misfit(value, "a real number"));
    String: |value|
        if let Value::Text(text) = value { Ok(String::clone(text)) } else { Err(misfit(value, "a text")) };
    BigInt: |value|
        value.simplest()?.as_integer().map(Cow::into_owned).ok_or_else(|| misfit(value, "an integer"));
    BigUint: |value|
        value.get::<BigInt>()?.to_biguint()
            .ok_or_else(|| invalid("this integer is negative, where a BigUint is needed"));
    BigRational: |value|
        value.simplest()?.as_exact().map(Cow::into_owned).ok_or_else(|| misfit(value, "an exact number"));
    Padic: |value| match &*value.plain()? {
        Value::Padic(x) => Ok(Padic::clone(x)),
        _ => Err(misfit(value, "a p-adic number")),
    };
    Scalar: |value| match &*value.simplest()? {
        Value::Padic(x) => Ok(Scalar::Padic(Padic::clone(x))),
        other if let Some(exact) = other.as_exact() => Ok(Scalar::Exact(exact.into_owned())),
        _ => Err(misfit(value, "a number")),
    };
    Polynomial: |value| match value.plain()?.as_exact() {
        Some(constant) => Ok(Polynomial::from_coefficients(&[constant.into_owned()])?),
        None => in_core(value, "a polynomial over Q", |own| own.polynomial().ok().cloned()),
    };
    PadicPolynomial: |value|
        in_core(value, "a polynomial with p-adic coefficients", |own| own.padic_polynomial().ok().cloned());
    PowerSeries: |value|
        in_core(value, "a p-adic series, as q.power_series gives,", |own| own.power_series().ok().cloned());
    Matrix: |value| in_core(value, "a square matrix over Q", |own| own.matrix().ok().cloned());
    PadicMatrix: |value|
        in_core(value, "a matrix with p-adic entries", |own| own.padic_matrix().ok().cloned());
    RationalFunction: |value| match value.plain()?.as_symbolic().map(|own| &own.form) {
        Some(Form::Quotient(above, below)) => Ok(RationalFunction::new(above, below)?),
        _ => Err(misfit(value, "a rational function")),
    };
    Valuation: |value| match value {
        Value::Small(known) => Ok(Valuation::Exactly(*known)),
        Value::AtLeast(bound) => Ok(Valuation::AtLeast(*bound)),
        Value::Infinity(true) => Ok(Valuation::Infinite),
        Value::Object(object) if let Object::Valuation(own) = &**object => Ok(*own),
        _ => Err(misfit(value, "a valuation")),
    };
    // The bare name Newton is the method's.
    Lifting: |value| match value {
        Value::Object(object) if let Object::Lifting(own) = &**object => Ok(*own),
        Value::Object(object) if let Object::Method(Method::Newton) = &**object => Ok(Lifting::Newton),
        _ => Err(misfit(value, "a Lifting")),
    };
    Plot: |value| plot(value);
    Random: |value| match value {
        Value::Object(object) if let Object::Random(own) = &**object => {
            Ok(own.lock().unwrap_or_else(std::sync::PoisonError::into_inner).clone())
        }
        _ => Err(misfit(value, "a Random")),
    };
}

fn plot(value: &Value) -> Result<Plot> {
    let Value::Object(object) = value else {
        let points = value.sequence()?;
        let width = |point: &Value| point.as_list().map_or(1, |list| list.items().len());
        if points.len() > 1_000_000 {
            fail!(TooLarge, "{} points are past the limit of 1,000,000", points.len());
        }
        if points.iter().any(|point| width(point) != width(&points[0]) || width(point) == 0) {
            fail!(InvalidInput, "the points of a plot are numbers, or lists of one length such as [n, y]");
        }
        let mut places =
            points.iter().flat_map(|point| point.as_list().map_or(std::slice::from_ref(point), List::items));
        return match places.find(|place| {
            matches!(
                place,
                Value::Padic(_) | Value::Residue(_) | Value::Text(_) | Value::List(_) | Value::Symbolic(_)
            )
        }) {
            Some(other) => fail!(
                InvalidInput,
                "{} has no place on an axis; of a p-adic number, plot its valuation or its norm",
                other.words()
            ),
            None => Ok(points.plot()),
        };
    };
    object.plot().ok_or_else(|| misfit(value, "a trace, a comparison or a list of points"))
}

fn too_large(value: &BigInt, is_unsigned: bool, name: &str) -> Failure {
    let text = brief(&padic_core::__formula::long::text(value));
    match value.is_negative() && is_unsigned {
        true => invalid(format!("{text} is negative, where a size or a count is needed")),
        false => {
            Error::TooLarge(format!("{text} is past the limit of the {name} that is needed here")).into()
        }
    }
}

macro_rules! integers {
    ($($type:ident)+) => {
        conversions! { to $($type as "BigRational": |own|
            Ok(i64::try_from(*own).map_or_else(|_| Value::integer((*own).into()), Value::Small));
        )+ }
        conversions! { from $($type: |value| match value {
            Value::Small(small) if let Ok(own) = Self::try_from(*small) => Ok(own),
            _ => value.get().and_then(|whole: BigInt| {
                Self::try_from(&whole).map_err(|_| too_large(&whole, Self::MIN == 0, stringify!($type)))
            }),
        };)+ }
    };
}

#[allow(
    clippy::useless_conversion,
    clippy::unnecessary_fallible_conversions,
    irrefutable_let_patterns,
    reason = "one macro serves every width"
)]
const _: () = {
    integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
};

impl<T: ToValue + ?Sized> ToValue for &T {
    fn to_value(&self) -> Result<Value> {
        (**self).to_value()
    }

    fn rust_type() -> String {
        T::rust_type()
    }
}

impl<T: ToValue + ?Sized> ToValue for &mut T {
    fn to_value(&self) -> Result<Value> {
        (**self).to_value()
    }
}

/// It is not generic, so that a cell has little to compile.
fn typed_list(
    kind: Kind,
    items: &mut dyn Iterator<Item = Result<Value>>,
    item_type: fn() -> String,
) -> Result<Value> {
    let mut list = List::empty(kind);
    for item in items {
        list.push(item?)?;
    }
    list.item_type = Some(item_type);
    Ok(list.into())
}

impl<T: ToValue> ToValue for [T] {
    fn to_value(&self) -> Result<Value> {
        typed_list(Kind::Row, &mut self.iter().map(T::to_value), T::rust_type)
    }
}

impl<T: ToValue> ToValue for Vec<T> {
    fn to_value(&self) -> Result<Value> {
        self[..].to_value()
    }
}

impl<T: ToValue, const N: usize> ToValue for [T; N] {
    fn to_value(&self) -> Result<Value> {
        self[..].to_value()
    }
}

impl<T: ToValue> ToValue for Option<T> {
    fn to_value(&self) -> Result<Value> {
        self.as_ref().map_or(Ok(Value::Nothing), T::to_value)
    }
}

impl<T: ToValue> ToValue for std::result::Result<T, Error> {
    fn to_value(&self) -> Result<Value> {
        self.as_ref().map_err(Error::clone)?.to_value()
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    fn from_value(value: &Value) -> Result<Self> {
        value.sequence()?.iter().map(T::from_value).collect()
    }
}

impl<T: FromValue> FromValue for Option<T> {
    fn from_value(value: &Value) -> Result<Self> {
        if matches!(value, Value::Nothing) { Ok(None) } else { value.get().map(Some) }
    }
}

macro_rules! tuples {
    ($($length:literal: $($part:ident $index:tt),+;)+) => {$(
        impl<$($part: ToValue),+> ToValue for ($($part,)+) {
            fn to_value(&self) -> Result<Value> {
                Value::list(Kind::Tuple, vec![$(self.$index.to_value()?),+])
            }

            fn rust_type() -> String {
                super::rust_type::tuple(&[$($part::rust_type()),+])
            }
        }

        impl<$($part: FromValue),+> FromValue for ($($part,)+) {
            fn from_value(value: &Value) -> Result<Self> {
                match &*value.sequence()? {
                    parts if parts.len() == $length => Ok(($(parts[$index].get::<$part>()?,)+)),
                    _ => Err(misfit(value, concat!("a list of ", $length))),
                }
            }
        }
    )+};
}

tuples! {
    2: A 0, B 1;
    3: A 0, B 1, C 2;
    4: A 0, B 1, C 2, D 3;
    5: A 0, B 1, C 2, D 3, E 4;
    6: A 0, B 1, C 2, D 3, E 4, F 5;
    7: A 0, B 1, C 2, D 3, E 4, F 5, G 6;
    8: A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7;
}
