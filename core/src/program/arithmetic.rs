//! What a program computes in: numbers, series, or symbols.

use crate::error::{Result, fail};
use crate::number::{Padic, Qp};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Function {
    Exp,
    Log,
    /// The logarithm of a base, which must be near 1 to have p-adic powers.
    LogOfBase,
    Root(usize),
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
                let (gap, least) = (x.checked_sub(1)?, x.radix.exp_order());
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

/// Plain p-adic numbers, each with the precision that its inputs give it.
pub(crate) struct Balls(pub(crate) Qp);

impl Balls {
    pub(crate) fn zero(&self) -> Padic {
        self.0.exact_zero()
    }
}

impl Arithmetic for Balls {
    type Number = Padic;

    fn integer(&self, value: &BigInt) -> Padic {
        if value.is_zero() { self.zero() } else { self.0.integer(value) }
    }

    fn ball(&self, value: &Padic) -> Result<Padic> {
        let value = self.0.embedded(value)?;
        Ok(value.padded(value.digits.min(self.0.digits)))
    }

    fn add(&self, a: &Padic, b: &Padic) -> Result<Padic> {
        a.checked_add(b)
    }

    fn sub(&self, a: &Padic, b: &Padic) -> Result<Padic> {
        a.checked_sub(b)
    }

    fn mul(&self, a: &Padic, b: &Padic) -> Result<Padic> {
        a.by(b)
    }

    fn div(&self, a: &Padic, b: &Padic) -> Result<Padic> {
        a.checked_div(b)
    }

    fn scaled(&self, a: &Padic, factor: &BigRational) -> Result<Padic> {
        if factor.is_zero() { Ok(self.zero()) } else { a.checked_mul(factor) }
    }

    fn apply(&self, function: Function, a: &Padic) -> Result<Padic> {
        match function {
            Function::Exp => a.truncate(self.0.digits as i64 + 2).exp(),
            _ => function.at(a),
        }
    }
}
