//! The fast path for series: the exact value of a sum of powers of the base, in near-linear time.

use crate::error::Error;
use crate::formula::evaluate::balanced;
use crate::limbs::Multiplier;
use crate::limits;
use crate::notation::TextResult;
use crate::notation::grammar::{Expression, LEFT_OUT, Node};
use crate::notation::tokens::Tokens;
use num_bigint::BigInt;
use num_traits::{One, Zero};

/// numerator/denominator·p^shift, not reduced. Powers of p stay symbolic: a series is full of them.
pub(super) struct Exact {
    pub(super) numerator: BigInt,
    pub(super) denominator: BigInt,
    pub(super) shift: i64,
}

impl Exact {
    fn integer(numerator: BigInt, shift: i64) -> Self {
        Self { numerator, denominator: BigInt::one(), shift }
    }

    fn bits(&self) -> u64 {
        self.numerator.bits().max(self.denominator.bits())
    }
}

/// Sage and our own LaTeX may write the base as a letter.
pub(super) fn names_the_base(name: &str) -> bool {
    matches!(name, "p" | "b")
}

pub(super) struct Evaluator<'a> {
    tokens: &'a Tokens<'a>,
    prime: BigInt,
    multiplier: Multiplier,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(tokens: &'a Tokens<'a>, prime: BigInt) -> Self {
        Self { tokens, prime, multiplier: Multiplier::default() }
    }

    pub(super) fn value(&self, expression: &Expression) -> TextResult<Exact> {
        let at = expression.at;
        match &expression.node {
            Node::Number(number) if *number == self.prime => Ok(Exact::integer(BigInt::one(), 1)),
            Node::Number(number) => Ok(Exact::integer(number.clone(), 0)),
            Node::Name(name) if names_the_base(name) => Ok(Exact::integer(BigInt::one(), 1)),
            Node::Name(name) => Err(self.tokens.error_at(at, &format!("{name} has no value in a number"))),
            Node::Omitted => Err(self.tokens.error_at(at, LEFT_OUT)),
            Node::Computed(_) => unreachable!("only formulas have these"),
            Node::BigO(_) => Err(self.tokens.error_at(at, super::series::NESTED)),
            Node::Sum(terms) => self.sum(terms.iter(), None),
            Node::Product(factors) => {
                let factors = factors.iter().map(|(divides, factor)| {
                    self.power(self.value(factor)?, if *divides { -1 } else { 1 }, factor.at)
                });
                let product = balanced(factors.collect::<TextResult<_>>()?, |a, b| {
                    self.within(a.bits() as f64 + b.bits() as f64, limits::BITS, at)?;
                    Ok(Exact {
                        numerator: self.multiplier.mul(&a.numerator, &b.numerator),
                        denominator: self.multiplier.mul(&a.denominator, &b.denominator),
                        shift: limits::valuation((a.shift + b.shift).into())?,
                    })
                })?;
                Ok(product.unwrap_or(Exact::integer(BigInt::one(), 0)))
            }
            Node::Power(base, exponent) => self.power(self.value(base)?, *exponent, at),
        }
    }

    /// The sum; with a `precision`, only modulo p^precision.
    pub(super) fn sum<'f>(
        &self,
        terms: impl Iterator<Item = &'f (bool, Expression)>,
        precision: Option<i64>,
    ) -> TextResult<Exact> {
        let (mut values, mut at) = (Vec::new(), 0);
        for (negative, term) in terms {
            let value = self.value(term)?;
            at = term.at;
            if !value.numerator.is_zero()
                && precision
                    .is_none_or(|precision| value.shift - (value.denominator.bits() as i64) < precision)
            {
                values.push(Exact {
                    numerator: if *negative { -value.numerator } else { value.numerator },
                    ..value
                });
            }
        }
        values.sort_by_key(|value| value.shift);
        let limit = if precision.is_some() { limits::BITS } else { limits::EXACT_BITS };
        let sum = balanced(values, |low, high| {
            let mul = |a: &BigInt, b: &BigInt| self.multiplier.mul(a, b);
            let gap = (high.shift - low.shift) as u64;
            self.within(gap as f64 * (self.prime.bits() - 1) as f64, limit, at)?;
            let raised = mul(&high.numerator, &self.multiplier.pow(&self.prime, gap));
            if low.denominator == high.denominator {
                return Ok(Exact { numerator: low.numerator + raised, ..low });
            }
            self.within(low.bits() as f64 + high.bits() as f64, limits::BITS, at)?;
            let numerator = mul(&low.numerator, &high.denominator) + mul(&raised, &low.denominator);
            Ok(Exact { numerator, denominator: mul(&low.denominator, &high.denominator), shift: low.shift })
        })?;
        Ok(sum.unwrap_or(Exact::integer(BigInt::ZERO, 0)))
    }

    fn power(&self, mut base: Exact, exponent: i64, at: usize) -> TextResult<Exact> {
        if exponent < 0 {
            if base.numerator.is_zero() {
                return Err(self.tokens.refusal_at(Error::DivisionByZero, at, "division by zero"));
            }
            std::mem::swap(&mut base.numerator, &mut base.denominator);
        }
        let shift = limits::valuation(i128::from(base.shift) * i128::from(exponent))?;
        let size = exponent.unsigned_abs();
        if size == 1 || base.numerator.is_one() && base.denominator.is_one() {
            return Ok(Exact { shift, ..base });
        }
        self.within((base.bits() - 1) as f64 * size as f64, limits::EXACT_BITS, at)?;
        Ok(Exact {
            numerator: self.multiplier.pow(&base.numerator, size),
            denominator: self.multiplier.pow(&base.denominator, size),
            shift,
        })
    }

    fn within(&self, bits: f64, limit: u64, at: usize) -> TextResult<()> {
        if bits > limit as f64 {
            return Err(self.tokens.refusal_at(
                Error::TooLarge,
                at,
                &format!("this exact number is past the limit of 2^{} bits", limit.ilog2()),
            ));
        }
        Ok(())
    }
}
