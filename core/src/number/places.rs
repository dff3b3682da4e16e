//! The operators that move or drop digits: `<<`, `>>` and `%`.

use super::{Kind, Operand, Padic, Value};
use crate::error::{Result, brief, fail, or_panic};
use crate::integer::remove_factor;
use crate::limbs::decimal_text;
use crate::limits;
use crate::operators::Integer;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use std::ops::{Neg, Rem, RemAssign, Shl, ShlAssign, Shr, ShrAssign};

impl Padic {
    /// x·π^places, where the uniformiser π is p in Q_p. It keeps every significant digit.
    ///
    /// `x << n` is `x.shifted(n)`, and `x >> n` is `x.shifted(-n)`, as in Sage's fields. They panic where this
    /// fails, which is at a valuation past ±2^40.
    ///
    /// ```
    /// # use padic_core::Qp;
    /// let x = Qp::new(7, 2)?.int(10);
    /// assert_eq!((x >> 1).series().to_string(), "3*7^-1 + 1 + O(7)");
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn shifted(&self, places: i64) -> Result<Self> {
        let valuation = limits::valuation(i128::from(self.valuation) + i128::from(places))?;
        match self.kind() {
            Kind::Extension(_) if !self.is_zero() => {
                self.checked_mul(self.field().uniformiser().checked_pow(places)?)
            }
            Kind::Prime | Kind::Extension(_) => Ok(Self { valuation, ..self.clone() }),
        }
    }

    fn shifted_by_integer(&self, places: BigInt) -> Result<Self> {
        match places.to_i64() {
            Some(places) => self.shifted(places),
            None => fail!(
                TooLarge,
                "a shift by {} places takes the valuation past the limit of ±2^40",
                brief(&decimal_text(&places))
            ),
        }
    }

    /// `x % m`: the digits of x below the valuation of m, with zeros from there up to the O(π^N) of x.
    ///
    /// So for x in Z_p, `x % p^k` equals the integer in 0..p^k that PARI gives. Digits after the point stay.
    /// An exact modulus must be ± a power of p; of a p-adic one, only the valuation counts. It is an error
    /// if a digit below that valuation is not known.
    ///
    /// ```
    /// # use padic_core::Qp;
    /// let x = Qp::new(7, 5)?.ratio(1, 3)?;
    /// assert_eq!((&x % 343).to_bigint()?, 229.into());
    /// assert!(x.checked_rem(7i32.pow(6)).is_err());
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn checked_rem(&self, modulus: impl Operand) -> Result<Self> {
        match modulus.value() {
            Value::Ball(modulus) => {
                let [x, modulus] = self.united(modulus)?;
                modulus.require_divisor()?;
                x.digits_below(modulus.valuation)
            }
            Value::Exact(modulus) => self.digits_below(self.order_of_modulus(&modulus)?),
        }
    }

    /// A factor coprime to p is a unit, and would be ignored: `x % 10` in Q_7 is a mistake, and not 0.
    fn order_of_modulus(&self, modulus: &BigRational) -> Result<i64> {
        if modulus.is_zero() {
            fail!(DivisionByZero, "division by zero");
        }
        let [(above, unit_above), (below, unit_below)] =
            [modulus.numer(), modulus.denom()].map(|term| remove_factor(&term.abs(), &self.prime()));
        if unit_above != unit_below {
            fail!(
                InvalidInput,
                "a {0}-adic number has a remainder only modulo a power of {0}: every other prime is a unit, and divides it",
                self.p()
            );
        }
        Ok((above as i64 - below as i64) * self.parent.ramification())
    }

    fn digits_below(&self, order: i64) -> Result<Self> {
        if order > self.precision() {
            fail!(
                NotEnoughPrecision,
                "the remainder modulo {0}^{order} is not determined: the number is known only to O({0}^{1})",
                self.field().uniformiser_name(),
                self.precision()
            );
        }
        let low = self.truncate(order);
        match self.kind() {
            // Zeros above the coordinates of a tower are not zeros above its digits in base π.
            Kind::Extension(_) if !low.is_zero() => {
                self.field().value_of_digits(&low.expansion(), self.digits).shifted(self.valuation)
            }
            Kind::Prime | Kind::Extension(_) => Ok(low.padded_to(self.precision())),
        }
    }
}

macro_rules! operator {
    ($trait:ident $method:ident, $assign_trait:ident $assign:ident, $bound:ident, |$x:ident, $other:ident| $result:expr) => {
        impl<T: $bound> $trait<T> for &Padic {
            type Output = Padic;
            #[track_caller]
            fn $method(self, $other: T) -> Padic {
                let $x = self;
                or_panic($result)
            }
        }
        impl<T: $bound> $trait<T> for Padic {
            type Output = Padic;
            #[track_caller]
            fn $method(self, other: T) -> Padic {
                (&self).$method(other)
            }
        }
        impl<T: $bound> $assign_trait<T> for Padic {
            #[track_caller]
            fn $assign(&mut self, other: T) {
                *self = (&*self).$method(other);
            }
        }
    };
}
operator!(Shl shl, ShlAssign shl_assign, Integer, |x, places| x.shifted_by_integer(places.into()));
operator!(Shr shr, ShrAssign shr_assign, Integer, |x, places| x.shifted_by_integer(places.into().neg()));
operator!(Rem rem, RemAssign rem_assign, Operand, |x, modulus| x.checked_rem(modulus));
