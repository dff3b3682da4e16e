//! The values of a program. They are immutable and shared, so a copy is free.

pub(crate) mod arithmetic;
pub(crate) mod compare;
mod convert;
pub(crate) mod index;
pub(crate) mod integer;
mod library;
mod list;
pub(crate) mod matrix;
pub(crate) mod print;
pub(crate) mod residue;
mod rust_type;
pub(crate) mod series;
pub(crate) mod symbolic;
mod view;

pub use convert::{FromValue, ToValue};

pub(crate) use convert::misfit;
pub(crate) use library::{Core, Object};
pub(crate) use list::{Kind, List};
pub(crate) use residue::Residue;
pub(crate) use symbolic::{Form, Symbolic};

use crate::failure::{Result, fail};
use crate::table::Overloads;
use crate::tree::Code;
use num_traits::ToPrimitive;
use padic_core::{BigInt, BigRational, Padic};
use std::borrow::Cow;
use std::sync::Arc;

pub(crate) type Name = Arc<str>;

/// A value of any type.
#[derive(Clone, Default)]
#[allow(private_interfaces, reason = "other crates only pass values on")]
pub enum Value {
    /// What a loop or a `print` gives, and an argument that is left out.
    #[default]
    Nothing,
    Truth(bool),
    /// Every integer that fits a word is held so.
    Small(i64),
    /// The valuation of an inexact zero. It acts as its bound, as in GP, but shows as "at least".
    AtLeast(i64),
    Float(f64),
    /// Positive if true.
    Infinity(bool),
    /// A fraction or a long integer.
    Exact(Arc<BigRational>),
    Padic(Arc<Padic>),
    Residue(Arc<Residue>),
    Symbolic(Arc<Symbolic>),
    Text(Arc<String>),
    List(Arc<List>),
    Function(Arc<Function>),
    /// Any other value of the library.
    Object(Arc<Object>),
}

// No value has state that a panic could leave half changed.
impl std::panic::RefUnwindSafe for Value {}
impl std::panic::UnwindSafe for Value {}

pub(crate) enum Function {
    Ours(&'static Overloads),
    Users(Closure),
}

pub(crate) struct Closure {
    pub(crate) code: Arc<Code>,
    /// The values of the code's captures.
    pub(crate) captured: Vec<Value>,
    pub(crate) depth: u16,
    /// Its value at x, if that is a polynomial: it then serves as one, and is one to Rust.
    pub(crate) polynomial: Option<Value>,
    pub(crate) application: Application,
}

/// How a function that may be a polynomial is applied.
pub(crate) enum Application {
    Body,
    /// The body and the polynomial are one function, as long as these globals keep these values.
    Polynomial(Vec<(usize, Value)>),
    /// The body takes a derivative in its parameter, which a number does not have.
    PolynomialAtNumbers,
}

impl Function {
    /// Whether it is the user's, and no polynomial.
    pub(crate) fn is_only_code(&self) -> bool {
        matches!(self, Self::Users(closure) if closure.polynomial.is_none())
    }

    /// The globals that its body names.
    pub(crate) fn globals(&self) -> &[usize] {
        if let Self::Users(closure) = self { &closure.code.globals } else { &[] }
    }

    /// Whether it compares two values, where it could also be a key of one.
    pub(crate) fn takes_two(&self) -> bool {
        match self {
            Self::Ours(ours) => ["cmp", "lex"].contains(&&*ours.name),
            Self::Users(closure) => closure.code.parameters.len() == 2,
        }
    }
}

impl Value {
    pub(crate) fn integer(value: BigInt) -> Self {
        value.to_i64().map_or_else(|| Self::Exact(Arc::new(value.into())), Self::Small)
    }

    pub(crate) fn exact(value: BigRational) -> Self {
        match value.numer().to_i64() {
            Some(small) if value.is_integer() => Self::Small(small),
            _ => Self::Exact(Arc::new(value)),
        }
    }

    pub(crate) fn count(count: usize) -> Self {
        i64::try_from(count).map_or_else(|_| Self::integer(count.into()), Self::Small)
    }

    pub(crate) fn float(value: f64) -> Result<Self> {
        if !value.is_finite() {
            fail!(InvalidInput, "this has no value as a machine float: it is too large, or not real");
        }
        Ok(Self::Float(value))
    }

    pub(crate) fn padic(value: Padic) -> Self {
        Self::Padic(Arc::new(value))
    }

    pub(crate) fn text(text: impl Into<String>) -> Self {
        Self::Text(Arc::new(text.into()))
    }

    pub(crate) fn function_of_ours(ours: &'static Overloads) -> Self {
        Self::Function(Arc::new(Function::Ours(ours)))
    }

    /// The number or the polynomial that it stands for in arithmetic: 1 for truth, and so on.
    pub(crate) fn plain(&self) -> Result<Cow<'_, Self>> {
        Ok(Cow::Owned(match self {
            Self::Nothing => Self::Small(0),
            Self::Truth(truth) => Self::Small((*truth).into()),
            Self::AtLeast(bound) => Self::Small(*bound),
            Self::Function(function)
                if let Function::Users(Closure { polynomial: Some(f), .. }) = &**function =>
            {
                f.clone()
            }
            Self::Object(object) if let Some(plain) = object.plain() => plain?,
            _ => return Ok(Cow::Borrowed(self)),
        }))
    }

    /// The same, with a constant polynomial as its constant.
    pub(crate) fn simplest(&self) -> Result<Cow<'_, Self>> {
        let plain = self.plain()?;
        Ok(plain.as_symbolic().and_then(Symbolic::constant).map_or(plain, Cow::Owned))
    }

    pub(crate) fn as_exact(&self) -> Option<Cow<'_, BigRational>> {
        match self {
            Self::Small(small) => Some(Cow::Owned(BigInt::from(*small).into())),
            Self::Exact(exact) => Some(Cow::Borrowed(exact)),
            _ => None,
        }
    }

    pub(crate) fn as_integer(&self) -> Option<Cow<'_, BigInt>> {
        match self {
            Self::Small(small) => Some(Cow::Owned((*small).into())),
            Self::Exact(exact) if exact.is_integer() => Some(Cow::Borrowed(exact.numer())),
            _ => None,
        }
    }

    pub(crate) fn as_float(&self) -> Option<f64> {
        match self {
            Self::Float(float) => Some(*float),
            Self::Small(small) => small.to_f64(),
            Self::Exact(exact) => exact.to_f64(),
            _ => None,
        }
    }

    pub(crate) fn as_symbolic(&self) -> Option<&Symbolic> {
        if let Self::Symbolic(symbolic) = self { Some(symbolic) } else { None }
    }

    pub(crate) fn as_list(&self) -> Option<&List> {
        if let Self::List(list) = self { Some(list) } else { None }
    }

    pub(crate) fn is_exact(&self) -> bool {
        matches!(self, Self::Small(_) | Self::Exact(_))
    }

    pub(crate) fn is_exact_zero(&self) -> bool {
        matches!(self, Self::Small(0))
    }

    /// How many lists and functions are inside each other in it.
    pub(crate) fn depth(&self) -> u16 {
        match self {
            Self::List(list) => list.depth(),
            Self::Function(function) if let Function::Users(closure) = &**function => closure.depth,
            _ => 0,
        }
    }

    /// Whether it is or holds a function of the user's, which needs the interpreter that made it.
    pub fn has_function(&self) -> bool {
        match self {
            Self::List(list) => list.depth() > 1 && list.items().iter().any(Self::has_function),
            Self::Function(function) => matches!(**function, Function::Users(_)),
            _ => false,
        }
    }

    /// What a message calls its type.
    pub(crate) fn words(&self) -> &'static str {
        match self {
            Self::Nothing => "nothing",
            Self::Truth(_) => "a truth value",
            Self::Exact(exact) if !exact.is_integer() => "a fraction",
            Self::Small(_) | Self::Exact(_) => "an integer",
            Self::AtLeast(_) => "a valuation that is only bounded",
            Self::Float(_) => "a decimal",
            Self::Infinity(_) => "infinity",
            Self::Padic(_) => "a p-adic number",
            Self::Residue(_) => "a Mod",
            Self::Symbolic(symbolic) => symbolic.words(),
            Self::Text(_) => "a text",
            Self::List(list) => list.words(),
            Self::Function(_) => "a function",
            Self::Object(object) => object.words(),
        }
    }
}
