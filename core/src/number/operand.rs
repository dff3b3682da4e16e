//! What may stand beside a `Padic` in an operation, and the operators themselves.

use super::{Kind, Padic};
use crate::error::or_panic;
use crate::operators::{for_integers, negate_owned};
use num_bigint::BigInt;
use num_rational::BigRational;
use std::borrow::Borrow;
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

/// An operand as the arithmetic sees it. It is `pub` for the trait's sake, and not exported.
#[derive(Clone)]
pub enum Value<'a> {
    Ball(&'a Padic),
    Exact(BigRational),
}

/// A `Padic`, or an exact number: a Rust integer, a `BigInt` or a `BigRational`, owned or borrowed.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a p-adic number, an integer or a fraction")]
pub trait Operand {
    #[doc(hidden)]
    fn value(&self) -> Value<'_>;
}

impl Operand for Padic {
    #[inline]
    fn value(&self) -> Value<'_> {
        Value::Ball(self)
    }
}

impl Operand for BigRational {
    fn value(&self) -> Value<'_> {
        Value::Exact(self.clone())
    }
}

impl<T: Operand> Operand for &T {
    #[inline]
    fn value(&self) -> Value<'_> {
        (**self).value()
    }
}

macro_rules! exact_on_the_left {
    ($exact:ty) => {
        exact_on_the_left!($exact, Padic);
        exact_on_the_left!($exact, &Padic);
    };
    ($exact:ty, $padic:ty) => {
        exact_on_the_left!($exact, $padic, Add add |exact, x| x.checked_add(exact));
        exact_on_the_left!($exact, $padic, Sub sub |exact, x| (-x).checked_add(exact));
        exact_on_the_left!($exact, $padic, Mul mul |exact, x| x.checked_mul(exact));
        exact_on_the_left!($exact, $padic, Div div |exact, x| x.inv().and_then(|inverse| inverse.checked_mul(exact)));
    };
    ($exact:ty, $padic:ty, $trait:ident $method:ident |$left:ident, $right:ident| $result:expr) => {
        impl $trait<$padic> for $exact {
            type Output = Padic;
            #[track_caller]
            fn $method(self, $right: $padic) -> Padic {
                let $left = self;
                or_panic($result)
            }
        }
    };
}

macro_rules! integer_operand {
    (; $integer:ty) => {
        impl Operand for $integer {
            fn value(&self) -> Value<'_> {
                Value::Exact(BigInt::from(self.to_owned()).into())
            }
        }
        exact_on_the_left!($integer);
    };
}
for_integers!(integer_operand!());
exact_on_the_left!(BigRational);
exact_on_the_left!(&BigRational);
exact_on_the_left!(&BigInt);
exact_on_the_left!(&num_bigint::BigUint);

macro_rules! padic_on_the_left {
    ($($trait:ident $method:ident $assign_trait:ident $assign:ident $checked:ident),+) => {$(
        impl<T: Operand> $trait<T> for &Padic {
            type Output = Padic;
            #[inline]
            #[track_caller]
            fn $method(self, other: T) -> Padic {
                or_panic(self.$checked(other))
            }
        }
        impl<T: Operand> $trait<T> for Padic {
            type Output = Padic;
            #[inline]
            #[track_caller]
            fn $method(self, other: T) -> Padic {
                or_panic(self.$checked(other))
            }
        }
        impl<T: Operand> $assign_trait<T> for Padic {
            #[track_caller]
            fn $assign(&mut self, other: T) {
                *self = or_panic(self.$checked(other));
            }
        }
    )+};
}
padic_on_the_left!(
    Add add AddAssign add_assign checked_add,
    Sub sub SubAssign sub_assign checked_sub,
    Mul mul MulAssign mul_assign checked_mul,
    Div div DivAssign div_assign checked_div
);

macro_rules! folded {
    ($($trait:ident $method:ident $operator:tt),+) => {$(
        /// Panics if there are no numbers, as the result would have no prime.
        impl<T: Borrow<Padic>> $trait<T> for Padic {
            #[track_caller]
            fn $method<I: Iterator<Item = T>>(mut numbers: I) -> Padic {
                let Some(first) = numbers.next() else {
                    panic!("the {} of no numbers has no prime: use fold, from a number of the field", stringify!($method));
                };
                numbers.fold(first.borrow().clone(), |result, next| result $operator next.borrow())
            }
        }
    )+};
}
folded!(Sum sum +, Product product *);

impl Neg for &Padic {
    type Output = Padic;
    fn neg(self) -> Padic {
        match self.kind() {
            Kind::Prime => Padic::from_unit(
                &self.parent,
                self.radix().difference(&[], &self.unit, self.digits),
                self.valuation,
                self.digits,
            ),
            Kind::Extension(tower) => self.padded_in_tower(tower, self.digits, true),
        }
    }
}
negate_owned!(Padic);

/// Equal in every digit that both know. Numbers of different primes are unequal.
impl<T: Operand> PartialEq<T> for Padic {
    fn eq(&self, other: &T) -> bool {
        self.equals(other.value())
    }
}
