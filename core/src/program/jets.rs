//! Truncated power series. A program that is run on x + t gives its own Taylor coefficients at x.

use super::{Arithmetic, Function, whole};
use crate::error::Result;
use crate::number::Padic;
use num_bigint::BigInt;
use num_rational::BigRational;

/// Series of at most `length` terms, and at least one. The terms that a shorter one lacks are 0.
pub(crate) struct Jets<'a, A> {
    pub(crate) terms: &'a A,
    pub(crate) length: usize,
}

impl<A: Arithmetic> Jets<'_, A> {
    /// Σ weight(j)·a_j·y_(k−j) over j ≥ 1, where y has k terms.
    fn weighted(
        &self,
        a: &[A::Number],
        y: &[A::Number],
        weight: impl Fn(i64) -> BigRational,
    ) -> Result<A::Number> {
        let scaled = (1..).zip(&a[1..]).take(y.len()).map(|(j, term)| self.terms.scaled(term, &weight(j)));
        let scaled = scaled.collect::<Result<Vec<_>>>()?;
        Ok(self.terms.dot(scaled.iter().zip(y.iter().rev()))?.expect("both have a term"))
    }
}

impl<A: Arithmetic> Arithmetic for Jets<'_, A> {
    type Number = Vec<A::Number>;

    fn integer(&self, value: &BigInt) -> Self::Number {
        vec![self.terms.integer(value)]
    }

    fn ball(&self, value: &Padic) -> Result<Self::Number> {
        Ok(vec![self.terms.ball(value)?])
    }

    fn add(&self, a: &Self::Number, b: &Self::Number) -> Result<Self::Number> {
        let rest = a.iter().skip(b.len()).chain(b.iter().skip(a.len())).cloned().map(Ok);
        a.iter().zip(b).map(|(a, b)| self.terms.add(a, b)).chain(rest).collect()
    }

    fn sub(&self, a: &Self::Number, b: &Self::Number) -> Result<Self::Number> {
        self.add(a, &self.neg(b)?)
    }

    fn mul(&self, a: &Self::Number, b: &Self::Number) -> Result<Self::Number> {
        let column = |k: usize| {
            let from = (k + 1).saturating_sub(b.len());
            Ok(self.terms.dot(a[from..].iter().zip(b[..=k - from].iter().rev()))?.expect("it has a pair"))
        };
        (0..self.length.min(a.len() + b.len() - 1)).map(column).collect()
    }

    fn div(&self, a: &Self::Number, b: &Self::Number) -> Result<Self::Number> {
        let mut quotient = Vec::new();
        for k in 0..if b.len() == 1 { a.len() } else { self.length } {
            let rest = match (a.get(k), self.terms.dot(b[1..].iter().zip(quotient.iter().rev()))?) {
                (Some(own), Some(taken)) => self.terms.sub(own, &taken)?,
                (None, Some(taken)) => self.terms.neg(&taken)?,
                (_, None) => a[k].clone(),
            };
            quotient.push(self.terms.div(&rest, &b[0])?);
        }
        Ok(quotient)
    }

    fn scaled(&self, a: &Self::Number, factor: &BigRational) -> Result<Self::Number> {
        a.iter().map(|term| self.terms.scaled(term, factor)).collect()
    }

    /// Each recurrence is the function's differential equation, read term by term.
    fn apply(&self, function: Function, a: &Self::Number) -> Result<Self::Number> {
        let mut y = vec![self.terms.apply(function, &a[0])?];
        for index in 1..if a.len() == 1 { 1 } else { self.length } {
            let k = index as i64;
            let over_k = |above: BigRational| above / whole(k);
            y.push(match function {
                Function::Teichmuller => break,
                Function::Exp => self.weighted(a, &y, |j| over_k(whole(j)))?,
                Function::Root(n) => {
                    let sum = self.weighted(a, &y, |j| over_k(whole(j) / whole(n) - whole(k - j)))?;
                    self.terms.div(&sum, &a[0])?
                }
                Function::Log | Function::LogOfBase => {
                    let sum = match (k, a.get(index)) {
                        (1, _) => a[1].clone(),
                        (_, own) => {
                            let sum = self.weighted(a, &y[1..], |j| over_k(whole(j - k)))?;
                            own.map_or(Ok(sum.clone()), |own| self.terms.add(own, &sum))?
                        }
                    };
                    self.terms.div(&sum, &a[0])?
                }
            });
        }
        Ok(y)
    }
}
