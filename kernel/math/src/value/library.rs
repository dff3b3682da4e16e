//! The library's own types as values, and the way to the library's arithmetic and back.

use super::{Form, FromValue, Kind, List, Name, ToValue, Value, misfit, symbolic};
use crate::failure::Result;
use padic_core::__formula::{self as formula, INDETERMINATE};
use padic_display::prelude::*;
use padic_display::{Notation, View};
use std::path::Path;
use std::sync::{Arc, Mutex};

/// A value as the library's formulas have it.
pub(crate) type Core = formula::Value;

/// Picks a view or a comparison by the traits that a type has: a method call tries the receiver with more references first.
struct Shown<'a, T>(&'a T);

trait ByRich {
    fn shown(&self, notation: Notation) -> View;
    fn saved(&self, path: &Path) -> std::io::Result<()>;
}

impl<T: Rich> ByRich for &Shown<'_, T> {
    fn shown(&self, notation: Notation) -> View {
        self.0.view(notation)
    }

    fn saved(&self, path: &Path) -> std::io::Result<()> {
        self.0.save(path)
    }
}

trait ByDebug {
    fn shown(&self, notation: Notation) -> View;

    fn saved(&self, path: &Path) -> std::io::Result<()> {
        self.shown(Notation::default()).save(path)
    }
}

impl<T: std::fmt::Debug> ByDebug for Shown<'_, T> {
    fn shown(&self, _: Notation) -> View {
        View::plain(format!("{:?}", self.0))
    }
}

trait ByEquality {
    fn equals(&self, other: &Self) -> Option<bool>;
}

impl<T: PartialEq> ByEquality for &Shown<'_, T> {
    fn equals(&self, other: &Self) -> Option<bool> {
        Some(self.0 == other.0)
    }
}

trait WithoutEquality {
    fn equals(&self, _: &&Self) -> Option<bool> {
        None
    }
}

impl<T> WithoutEquality for Shown<'_, T> {}

/// The build script calls this with each public type that no other variant of `Value` stands for.
macro_rules! objects {
    ($($variant:ident($type:ty) $name:literal $words:literal $($conversions:ident)*;)+) => {
        #[allow(clippy::large_enum_variant, reason = "it is always behind a pointer")]
        pub(crate) enum Object {
            $($variant($type),)+
            /// A generator is shared by its copies, as in Sage.
            Random(Mutex<Random>),
            /// The name of an output that can be changed in place.
            Live(String),
        }

        impl Object {
            /// Its type in Rust, if it can go there.
            pub(crate) fn rust_type(&self) -> Option<&'static str> {
                match self {
                    $(Self::$variant(_) => Some($name),)+
                    Self::Random(_) => Some("Random"),
                    Self::Live(_) => None,
                }
            }

            pub(crate) fn words(&self) -> &'static str {
                match self {
                    $(Self::$variant(_) => $words,)+
                    Self::Random(_) => "a Random",
                    Self::Live(_) => "a Live",
                }
            }

            pub(crate) fn view(&self, notation: Notation) -> View {
                match self {
                    $(Self::$variant(own) => (&&Shown(own)).shown(notation),)+
                    Self::Random(_) | Self::Live(_) => View::plain(self.words()),
                }
            }

            /// `None` if the two are of one type, which has no `==`.
            pub(crate) fn equals(&self, other: &Self) -> Option<bool> {
                match (self, other) {
                    (Self::Zn(a), _) if let Self::Zn(b) = other => Some((a.base(), a.precision()) == (b.base(), b.precision())),
                    $((Self::$variant(a), Self::$variant(b)) => (&&Shown(a)).equals(&&Shown(b)),)+
                    _ => Some(std::ptr::eq(self, other)),
                }
            }

            pub(crate) fn save(&self, path: &Path) -> std::io::Result<()> {
                match self {
                    $(Self::$variant(own) => (&&Shown(own)).saved(path),)+
                    Self::Random(_) | Self::Live(_) => View::plain(self.words()).save(path),
                }
            }
        }

        $($(objects!(@$conversions $variant $type, $name, $words);)*)+
    };
    (@to $variant:ident $type:ty, $name:literal, $words:literal) => {
        impl ToValue for $type {
            fn to_value(&self) -> Result<Value> {
                Ok(Object::$variant(self.clone()).into())
            }

            fn rust_type() -> String {
                $name.into()
            }
        }
    };
    (@from $variant:ident $type:ty, $name:literal, $words:literal) => {
        impl FromValue for $type {
            fn from_value(value: &Value) -> Result<Self> {
                match value {
                    Value::Object(object) if let Object::$variant(own) = &**object => Ok(own.clone()),
                    _ => Err(misfit(value, $words)),
                }
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/objects.rs"));

impl From<Object> for Value {
    fn from(object: Object) -> Self {
        Self::Object(Arc::new(object))
    }
}

impl Object {
    /// The number or the polynomial that it stands for in arithmetic, if it stands for one.
    pub(crate) fn plain(&self) -> Option<Result<Value>> {
        let exact = |exact: std::result::Result<BigRational, Error>| Ok(Value::exact(exact?));
        Some(match self {
            Self::Factor(factor) => factor.to_polynomial().to_value(),
            Self::Series(series) => Ok(Value::padic(series.to_padic())),
            Self::SeriesSum(sum) => Ok(Value::padic(sum.value())),
            Self::FactorialValuation(valuation) => Ok(Value::integer(valuation.value())),
            Self::Valuation(valuation) => exact(valuation.to_rational()),
            Self::Norm(norm) => exact(norm.to_rational()),
            Self::RationalFunction(f) => {
                symbolic::fraction(&INDETERMINATE.into(), &f.numerator(), &f.denominator())
            }
            Self::PowerTest(test) => test
                .answer()
                .map(|answer| Value::Small(answer.into()))
                .ok_or_else(|| Error::NotEnoughPrecision(test.to_string()).into()),
            _ => return None,
        })
    }

    pub(crate) fn text(&self) -> String {
        match self {
            Self::AdicInt(x) => x.to_string(),
            Self::HenselCode(code) => code.to_string(),
            Self::Qp(field) => field.to_string(),
            _ => self.view(Notation::default()).plain_text(),
        }
    }

    pub(crate) fn to_core(&self) -> Option<Core> {
        Some(match self {
            Self::AdicInt(x) => Core::Adic(x.clone()),
            Self::Qp(field) => Core::Field(field.clone()),
            Self::Zn(ring) => Core::Ring(ring.clone()),
            Self::PadicMatrix(a) => Core::PadicMatrix(a.clone()),
            _ => return None,
        })
    }
}

impl List {
    /// Whether it is the matrix of p-adic factors and their multiplicities, as `factorpadic` gives.
    pub(crate) fn holds_factors(&self) -> bool {
        let is_factor =
            |entry: &Value| matches!(entry, Value::Object(object) if matches!(**object, Object::Factor(_)));
        let is_pair = |pair: &[Value]| is_factor(&pair[0]) && matches!(pair[1], Value::Small(0..));
        matches!(self.kind, Kind::Matrix(_, 2))
            && self.items().chunks(2).all(is_pair)
            && (!self.items().is_empty() || self.item_type.is_some())
    }

    /// Whether the library has a type for it: a square matrix over Q, or any over a p-adic field.
    pub(crate) fn core_sort(&self) -> Option<formula::Sort> {
        let (rows, columns) = self.sizes().or((self.kind == Kind::Single).then_some((1, 1)))?;
        let is_padic = |entry: &Value| matches!(entry, Value::Padic(_));
        if rows.min(columns) == 0 || !self.items().iter().all(|entry| entry.is_exact() || is_padic(entry)) {
            return None;
        }
        if self.items().iter().any(is_padic) {
            Some(formula::Sort::PadicMatrix)
        } else {
            (rows == columns).then_some(formula::Sort::Matrix)
        }
    }
}

impl Value {
    /// The value for the library's formulas, if they have its type. The name of its variable is left behind.
    pub(crate) fn to_core(&self) -> Result<Option<Core>> {
        Ok(Some(match &*self.plain()? {
            Self::Small(small) => Core::whole(*small),
            Self::Exact(exact) => Core::Exact(BigRational::clone(exact)),
            Self::Padic(x) => Core::Padic(Padic::clone(x)),
            Self::Symbolic(own) => match &own.form {
                Form::Exact(f) => Core::Polynomial(f.clone()),
                Form::Padic(f) => Core::PadicPolynomial(f.clone()),
                Form::PadicSeries(f) => Core::PowerSeries(f.clone()),
                _ => return Ok(None),
            },
            Self::List(list) if list.core_sort().is_some() => {
                let row = |row: &[Self]| row.iter().filter_map(|entry| entry.to_core().transpose()).collect();
                formula::matrix(
                    &list.items().chunks(list.as_sizes().1).map(row).collect::<Result<Vec<_>>>()?,
                )?
            }
            Self::Object(object) => return Ok(object.to_core()),
            _ => return Ok(None),
        }))
    }

    /// A polynomial or a series gets this variable, or else x.
    pub(crate) fn from_core(value: Core, variable: Option<&Name>) -> Result<Self> {
        let named =
            |form| Ok(Self::symbolic(&variable.cloned().unwrap_or_else(|| INDETERMINATE.into()), form));
        match value {
            Core::Exact(exact) => Ok(Self::exact(exact)),
            Core::Padic(x) => Ok(Self::padic(x)),
            Core::Truth(truth) => Ok(Self::Truth(truth)),
            Core::Polynomial(f) => named(Form::Exact(f)),
            Core::PadicPolynomial(f) => named(Form::Padic(f)),
            Core::PowerSeries(f) => named(Form::PadicSeries(f)),
            Core::Matrix(a) => a.to_value(),
            Core::Adic(x) => x.to_value(),
            Core::Field(field) => field.to_value(),
            Core::Ring(ring) => ring.to_value(),
            Core::Roots(roots) => roots.to_value(),
            Core::PadicMatrix(a) => Ok(Object::PadicMatrix(a).into()),
            Core::Factors(factors) => factors.to_value(),
            Core::Polygon(polygon) => polygon.to_value(),
        }
    }
}
