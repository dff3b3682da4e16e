//! What a program computes in: numbers, series, or symbols.

use crate::error::{Error, Result, fail};
use crate::number::{Coefficient, Padic, Qp};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Function {
    Exp,
    Log,
    /// The logarithm of a base, which must be near 1 to have p-adic powers.
    LogOfBase,
    Root(u64),
    Teichmuller,
}

impl Function {
    pub(crate) fn at(self, x: &Padic) -> Result<Padic> {
        match self {
            Self::Exp => x.exp(),
            Self::Log => x.log(),
            Self::Root(n) => x.first_root(n),
            Self::Teichmuller => x.teichmuller(),
            Self::LogOfBase => {
                let (gap, least) = (x.checked_sub(1)?, x.parent.exp_order());
                let rule = || {
                    format!(
                        "the base of a p-adic exponent must be 1 modulo {}^{least}",
                        x.field().uniformiser_name()
                    )
                };
                match gap.valuation < least {
                    true if gap.is_zero() => fail!(NotEnoughPrecision, "{}", rule()),
                    true => fail!(Diverges, "{}, and {} is not", rule(), x.name()),
                    false => x.log(),
                }
            }
        }
    }
}

pub(crate) trait Arithmetic {
    type Number: Clone;

    fn integer(&self, value: &BigInt) -> Self::Number;
    fn ball(&self, value: &Padic) -> Result<Self::Number>;
    fn add(&self, a: &Self::Number, b: &Self::Number) -> Result<Self::Number>;
    fn sub(&self, a: &Self::Number, b: &Self::Number) -> Result<Self::Number>;
    fn mul(&self, a: &Self::Number, b: &Self::Number) -> Result<Self::Number>;
    fn div(&self, a: &Self::Number, b: &Self::Number) -> Result<Self::Number>;
    fn scaled(&self, a: &Self::Number, factor: &BigRational) -> Result<Self::Number>;
    fn apply(&self, function: Function, a: &Self::Number) -> Result<Self::Number>;

    fn one(&self) -> Self::Number {
        self.integer(&1.into())
    }

    /// a/b in a formula, where b is written as `divisor`.
    fn div_as_written(&self, a: &Self::Number, b: &Self::Number, divisor: &str) -> Result<Self::Number> {
        self.div(a, b).map_err(|error| match error {
            Error::NotEnoughPrecision(_) | Error::DivisionByZero(_) => {
                Error::DivisionByZero(format!("{divisor} is 0"))
            }
            other => other,
        })
    }

    /// 1/a for a constant, which costs a step nothing.
    fn inverse_of_ball(&self, a: &Padic) -> Result<Self::Number> {
        self.div(&self.one(), &self.ball(a)?)
    }

    fn neg(&self, a: &Self::Number) -> Result<Self::Number> {
        self.scaled(a, &whole(-1))
    }

    fn pow(&self, x: &Self::Number, exponent: u64) -> Result<Self::Number> {
        let Some(top) = exponent.checked_ilog2() else { return Ok(self.one()) };
        (0..top).rev().try_fold(x.clone(), |power, bit| {
            let square = self.mul(&power, &power)?;
            if exponent >> bit & 1 == 1 { self.mul(&square, x) } else { Ok(square) }
        })
    }

    /// Σ aᵢ·bᵢ, or `None` over no pair.
    fn dot<'a>(
        &self,
        mut pairs: impl Iterator<Item = (&'a Self::Number, &'a Self::Number)>,
    ) -> Result<Option<Self::Number>>
    where
        Self::Number: 'a,
    {
        let Some((a, b)) = pairs.next() else { return Ok(None) };
        pairs.try_fold(self.mul(a, b)?, |sum, (a, b)| self.add(&sum, &self.mul(a, b)?)).map(Some)
    }

    /// Whether a divided difference must take the two for one point.
    fn coincide(&self, _: &Self::Number, _: &Self::Number) -> bool {
        false
    }

    /// Adds what is known beforehand to the Taylor coefficients of f at x.
    fn sharpen(&self, _x: &Self::Number, _taylor: &mut [Self::Number]) {}
}

pub(crate) fn whole(integer: impl Into<BigInt>) -> BigRational {
    BigRational::from_integer(integer.into())
}

/// Plain p-adic numbers, each exactly 0 or with the precision that its inputs give it.
pub(crate) struct Balls(pub(crate) Qp);

impl Arithmetic for Balls {
    type Number = Coefficient;

    fn integer(&self, value: &BigInt) -> Coefficient {
        if value.is_zero() { Coefficient::ZERO } else { self.0.integer(value).into() }
    }

    fn ball(&self, value: &Padic) -> Result<Coefficient> {
        let value = self.0.embedded(value)?;
        Ok(value.padded(value.digits.min(self.0.digits)).into())
    }

    fn add(&self, a: &Coefficient, b: &Coefficient) -> Result<Coefficient> {
        a.checked_add(b)
    }

    fn sub(&self, a: &Coefficient, b: &Coefficient) -> Result<Coefficient> {
        a.checked_sub(b)
    }

    fn mul(&self, a: &Coefficient, b: &Coefficient) -> Result<Coefficient> {
        a.checked_mul(b)
    }

    fn div(&self, a: &Coefficient, b: &Coefficient) -> Result<Coefficient> {
        let divisor = b.divisor()?;
        match a.ball() {
            Some(a) => a.checked_div(divisor).map(Coefficient::from),
            None => divisor.require_divisor().map(|()| Coefficient::ZERO),
        }
    }

    fn scaled(&self, a: &Coefficient, factor: &BigRational) -> Result<Coefficient> {
        if factor.is_zero() { Ok(Coefficient::ZERO) } else { a.try_map(|a| a.times_exact(factor)) }
    }

    fn apply(&self, function: Function, a: &Coefficient) -> Result<Coefficient> {
        let argument = match function {
            Function::Exp => self.0.with_error(a, self.0.digits as i64 + 2),
            _ => self.0.as_ball(a),
        };
        function.at(&argument).map(Coefficient::from)
    }
}
