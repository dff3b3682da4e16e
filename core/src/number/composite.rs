//! What polynomials, matrices and series over a field share: their operands and their operators.

use super::{Coefficient, Operand, Qp, Value, lossless_digits};
use crate::error::Result;
use std::borrow::Cow;

/// An operand as a composite sees it. It is `pub` for the trait's sake, and not exported.
pub enum Part<'a, C: Clone> {
    Scalar(Value<'a>),
    Whole(Cow<'a, C>),
}

/// What may stand beside a `C` in an operation: another, an exact one, or a number.
#[diagnostic::on_unimplemented(message = "there is no arithmetic between `{C}` and `{Self}`")]
pub trait Beside<C: Clone> {
    #[doc(hidden)]
    fn part(&self, other: &C) -> Part<'_, C>;
}

impl<C: Clone, T: Operand> Beside<C> for T {
    fn part(&self, _: &C) -> Part<'_, C> {
        Part::Scalar(self.value())
    }
}

/// One of the four operations.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

pub(crate) trait Composite: Clone {
    fn parts(&self) -> (&Qp, &[Coefficient]);
    /// One of the same shape.
    fn with_parts(&self, field: Qp, terms: Vec<Coefficient>) -> Self;
    /// The number as one of these, to be added to this one.
    fn constant(&self, value: Coefficient) -> Result<Self>;
    fn plus(&self, other: &Self) -> Result<Self>;
    fn times(&self, other: &Self) -> Result<Self>;
    fn divided_by(&self, other: &Self) -> Result<Self>;

    /// The operand as one of these, to be added to this one.
    fn scalar(&self, operand: Value) -> Result<Self> {
        self.constant(self.lossless_field().term(operand)?)
    }

    /// The product with an operand of this field, or the quotient by it.
    fn times_scalar(&self, operand: Value, divides: bool) -> Result<Self> {
        self.scaled(&self.lossless_field().factor(operand, divides)?)
    }

    fn mapped(&self, map: impl Fn(&Coefficient) -> Result<Coefficient>) -> Result<Self> {
        let (field, terms) = self.parts();
        Ok(self.with_parts(field.clone(), terms.iter().map(map).collect::<Result<_>>()?))
    }

    fn scaled(&self, factor: &Coefficient) -> Result<Self> {
        self.mapped(|term| term.checked_mul(factor))
    }

    fn negated(&self) -> Self {
        let (field, terms) = self.parts();
        self.with_parts(field.clone(), terms.iter().map(|term| -term).collect())
    }

    /// The field, with the digits that let an exact operand cost nothing.
    fn lossless_field(&self) -> Qp {
        let (field, terms) = self.parts();
        Qp { digits: field.digits.max(lossless_digits(terms)), ..field.clone() }
    }

    /// This one in the field that holds the other's numbers too.
    fn joined(&self, other: &Qp) -> Result<Cow<'_, Self>> {
        let own = self.parts().0;
        let field = own.joined(other)?;
        if field.parent.is_same(&own.parent) {
            return Ok(Cow::Borrowed(self));
        }
        self.in_field(&field).map(Cow::Owned)
    }

    /// This one in the field that holds the operand too.
    fn beside(&self, operand: Value) -> Result<Cow<'_, Self>> {
        if let Value::Ball(x) = operand { self.joined(&x.field()) } else { Ok(Cow::Borrowed(self)) }
    }

    /// This one in a field that must hold it.
    fn in_field(&self, field: &Qp) -> Result<Self> {
        Ok(self.with_parts(
            field.clone(),
            self.parts().1.iter().map(|term| term.try_map(|x| field.embedded(x))).collect::<Result<_>>()?,
        ))
    }

    /// The two as composites over one field.
    fn paired<'a>(&'a self, other: Part<'a, Self>) -> Result<(Cow<'a, Self>, Cow<'a, Self>)> {
        match other {
            Part::Whole(other) => {
                let own = self.joined(other.parts().0)?;
                let is_at_home = other.parts().0.parent.is_same(&own.parts().0.parent);
                let other = if is_at_home { other } else { Cow::Owned(other.in_field(own.parts().0)?) };
                Ok((own, other))
            }
            Part::Scalar(value) => {
                let own = self.beside(value.clone())?;
                let constant = own.scalar(value)?;
                Ok((own, Cow::Owned(constant)))
            }
        }
    }

    fn minus(&self, other: &Self) -> Result<Self> {
        self.plus(&other.negated())
    }

    /// `self op other`, or `other op self` if they are `swapped`.
    fn combined(&self, operator: Operator, other: Part<Self>, swapped: bool) -> Result<Self> {
        if let Part::Scalar(value) = &other
            && (operator == Operator::Multiply || operator == Operator::Divide && !swapped)
        {
            return self.beside(value.clone())?.times_scalar(value.clone(), operator == Operator::Divide);
        }
        let (own, other) = self.paired(other)?;
        let (left, right) = if swapped { (&*other, &*own) } else { (&*own, &*other) };
        match operator {
            Operator::Add => left.plus(right),
            Operator::Subtract => left.minus(right),
            Operator::Multiply => left.times(right),
            Operator::Divide => left.divided_by(right),
        }
    }

    /// The product of so many factors, which are at least one.
    fn repeated(&self, count: u64) -> Result<Self> {
        (0..count.ilog2()).rev().try_fold(self.clone(), |power, bit| {
            let square = power.times(&power)?;
            if count >> bit & 1 == 1 { square.times(self) } else { Ok(square) }
        })
    }
}

impl Qp {
    /// The operand as a term, or its inverse.
    pub(crate) fn factor(&self, operand: Value, divides: bool) -> Result<Coefficient> {
        let term = self.term(operand)?;
        if divides { term.divisor()?.inv().map(Coefficient::from) } else { Ok(term) }
    }
}

/// Lets `$other` and references to it stand beside a composite.
macro_rules! beside {
    ($type:ty, $other:ty: |$value:ident, $like:pat_param| $whole:expr) => {
        $crate::number::beside!(@each $type, |$value, $like| $whole, $other, &$other, &&$other);
    };
    (@each $type:ty, |$value:ident, $like:pat_param| $whole:expr, $($other:ty),+) => {$(
        impl $crate::number::Beside<$type> for $other {
            fn part(&self, $like: &$type) -> $crate::number::Part<'_, $type> {
                let $value = self;
                $crate::number::Part::Whole($whole)
            }
        }
    )+};
}
pub(crate) use beside;

/// The operators of `$own`, which is the composite `$type` or derefs to it, with each `$left` before it too.
macro_rules! composite_operators {
    ($own:ty => $type:ty; $($left:ty),*) => {
        $crate::number::composite_operators!(@all $own => $type; $($left,)* $crate::Padic, $crate::BigRational);
        $crate::number::composite_operators!(@all &$own => $type; $($left,)* $crate::Padic, $crate::BigRational);
        /// Equal in every digit that both know.
        impl<T: $crate::number::Beside<$type>> PartialEq<T> for $own {
            fn eq(&self, other: &T) -> bool {
                use $crate::number::{Composite, Operator};
                let difference = self.combined(Operator::Subtract, other.part(self), false);
                difference.is_ok_and(|difference| difference.parts().1.iter().all($crate::number::Coefficient::may_be_zero))
            }
        }
    };
    (@all $own:ty => $type:ty; $($left:ty),+) => {
        impl std::ops::Neg for $own {
            type Output = $type;
            fn neg(self) -> $type {
                use $crate::number::Composite;
                self.negated()
            }
        }
        $crate::number::composite_operators!(@one $own => $type, Add add Add; $($left),+);
        $crate::number::composite_operators!(@one $own => $type, Sub sub Subtract; $($left),+);
        $crate::number::composite_operators!(@one $own => $type, Mul mul Multiply; $($left),+);
        $crate::number::composite_operators!(@one $own => $type, Div div Divide; $($left),+);
    };
    (@one $own:ty => $type:ty, $trait:ident $method:ident $operator:ident; $($left:ty),+) => {
        impl<T: $crate::number::Beside<$type>> std::ops::$trait<T> for $own {
            type Output = $type;
            #[track_caller]
            fn $method(self, other: T) -> $type {
                use $crate::number::{Composite, Operator};
                $crate::error::or_panic(self.combined(Operator::$operator, other.part(&self), false))
            }
        }
        $crate::number::composite_operators!(@left $own => $type, $trait $method $operator;
            i32, i64, u32, u64, usize, $crate::BigInt, &$crate::BigInt $(, $left, &$left)+);
    };
    (@left $own:ty => $type:ty, $trait:ident $method:ident $operator:ident; $($left:ty),+) => {$(
        impl std::ops::$trait<$own> for $left {
            type Output = $type;
            #[inline]
            #[track_caller]
            fn $method(self, other: $own) -> $type {
                use $crate::number::{Beside, Composite, Operator};
                $crate::error::or_panic(other.combined(Operator::$operator, Beside::<$type>::part(&self, &other), true))
            }
        }
    )+};
}
pub(crate) use composite_operators;

/// A composite's `checked_` methods and its operators.
macro_rules! composite {
    ($type:ty; $($left:ty),*) => {
        impl $type {
            $crate::number::composite!(@checked $type: checked_add Add "sum", checked_sub Subtract "difference",
                checked_mul Multiply "product", checked_div Divide "quotient");
        }
        $crate::number::beside!($type, $type: |own, _| std::borrow::Cow::Borrowed(own));
        $crate::number::composite_operators!($type => $type; $($left),*);
    };
    (@checked $type:ty: $($method:ident $operator:ident $noun:literal),+) => {$(
        #[doc = concat!("The ", $noun, ", or the error with which the operator would panic.")]
        pub fn $method(&self, other: impl $crate::number::Beside<$type>) -> $crate::error::Result<Self> {
            $crate::number::Composite::combined(self, $crate::number::Operator::$operator, other.part(self), false)
        }
    )+};
}
pub(crate) use composite;
