//! The kinds of equation, and the Taylor coefficients of each.

use super::{Expression, System};
use crate::error::{Error, Result};
use crate::exact::Polynomial;
use crate::number::{Coefficient, Padic, Qp};
use crate::polynomial::PadicPolynomial;
use crate::program::{Arithmetic, whole};
use num_bigint::BigInt;

/// The equation of a [`super::Problem`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Equation {
    /// ax = 1. The methods work on f(x) = 1/x − a, and the residual is v(ax − 1).
    Inverse(Padic),
    /// xⁿ = a.
    Root(Padic, usize),
    /// f(x) = 0 in a field.
    Polynomial(Polynomial, Qp),
    /// f(x) = 0 for inexact coefficients, in a field that holds them.
    Inexact(PadicPolynomial, Qp),
    /// Any other equation in one unknown.
    Formula(Expression, Qp),
    /// The unknown of this index in a system.
    Unknown(System, usize),
}

pub(crate) fn not_alone() -> Error {
    Error::InvalidInput("an unknown of a system is not found alone: run the system".into())
}

/// Horner's rule in place: the value at `point` first, then the quotient by X − point.
pub(crate) fn divide_out<A: Arithmetic>(
    arithmetic: &A,
    terms: &mut [A::Number],
    point: &A::Number,
) -> Result<()> {
    for i in (1..terms.len()).rev() {
        terms[i - 1] = arithmetic.add(&terms[i - 1], &arithmetic.mul(&terms[i], point)?)?;
    }
    Ok(())
}

impl Equation {
    pub(crate) fn field(&self) -> Qp {
        match self {
            Self::Inverse(a) | Self::Root(a, _) => a.field(),
            Self::Polynomial(_, field) | Self::Inexact(_, field) | Self::Formula(_, field) => field.clone(),
            Self::Unknown(system, _) => system.field(),
        }
    }

    /// The same equation with this field's tables; if it is exact, with its digits too.
    pub(crate) fn in_field(&self, field: &Qp) -> Self {
        let moved = |a: &Padic| Padic { parent: field.parent.clone(), ..a.clone() };
        match self {
            Self::Inverse(a) => Self::Inverse(moved(a)),
            Self::Root(a, n) => Self::Root(moved(a), *n),
            Self::Polynomial(f, _) => Self::Polynomial(f.clone(), field.clone()),
            Self::Inexact(f, _) => Self::Inexact(f.clone(), field.clone()),
            Self::Formula(f, _) => Self::Formula(f.clone(), field.clone()),
            Self::Unknown(..) => self.clone(),
        }
    }

    pub(crate) fn parameter(&self) -> Result<&Padic> {
        match self {
            Self::Inverse(a) | Self::Root(a, _) => Ok(a),
            _ => Err(Error::InvalidInput(
                "the method uses a, which only an inverse (ax = 1) and a root (x^n = a) have".into(),
            )),
        }
    }

    /// Those of a polynomial, times its denominator; none for any other equation.
    pub(crate) fn coefficients<A: Arithmetic>(&self, arithmetic: &A) -> Result<Vec<A::Number>> {
        match self {
            Self::Polynomial(f, _) => Ok(f.numerators.iter().map(|term| arithmetic.integer(term)).collect()),
            Self::Inexact(f, field) => {
                let term = |term: &Coefficient| match term.ball() {
                    None => Ok(arithmetic.integer(&BigInt::ZERO)),
                    Some(term) => arithmetic.ball(&field.embedded(term)?),
                };
                f.terms.iter().map(term).collect()
            }
            _ => Ok(Vec::new()),
        }
    }

    /// The kth Taylor coefficient alone, for k ≥ 1, where that is cheaper than all up to it.
    pub(crate) fn derivative<A: Arithmetic>(
        &self,
        arithmetic: &A,
        x: &A::Number,
        k: usize,
    ) -> Option<Result<A::Number>> {
        let binomial = |n: usize| (0..k).fold(BigInt::from(1), |product, j| product * (n - j) / (j + 1));
        match self {
            Self::Root(_, n) if (1..=*n).contains(&k) => Some(
                arithmetic
                    .pow(x, (n - k) as u64)
                    .and_then(|power| arithmetic.scaled(&power, &whole(binomial(*n)))),
            ),
            Self::Polynomial(f, _) if (1..f.numerators.len()).contains(&k) => {
                let weighted = f.numerators.iter().enumerate().skip(k).map(|(n, term)| term * binomial(n));
                let mut terms: Vec<_> = weighted.map(|term| arithmetic.integer(&term)).collect();
                Some(divide_out(arithmetic, &mut terms, x).map(|()| terms.swap_remove(0)))
            }
            _ => None,
        }
    }

    /// The first `count` Taylor coefficients of f at x, or fewer if the rest are 0. Those of a
    /// polynomial are times its denominator.
    pub(crate) fn taylor<A: Arithmetic>(
        &self,
        arithmetic: &A,
        x: &A::Number,
        count: usize,
    ) -> Result<Vec<A::Number>> {
        let mut terms = match self {
            Self::Inverse(_) => {
                let mut terms = vec![arithmetic.div(&arithmetic.one(), x)?];
                for k in 1..count {
                    terms.push(arithmetic.neg(&arithmetic.mul(&terms[k - 1], &terms[0])?)?);
                }
                terms
            }
            Self::Root(_, n) => {
                let last = (count - 1).min(*n);
                let mut terms = vec![arithmetic.pow(x, (n - last) as u64)?];
                for k in 0..last {
                    terms.push(arithmetic.mul(&terms[k], x)?);
                }
                terms.reverse();
                let mut binomial = BigInt::from(1);
                for (k, term) in terms.iter_mut().enumerate().skip(1) {
                    binomial = binomial * (n + 1 - k) / k;
                    *term = arithmetic.scaled(term, &whole(binomial.clone()))?;
                }
                terms
            }
            Self::Polynomial(..) | Self::Inexact(..) => {
                let mut terms = self.coefficients(arithmetic)?;
                for done in 0..count.min(terms.len()) {
                    divide_out(arithmetic, &mut terms[done..], x)?;
                }
                terms.truncate(count);
                terms
            }
            Self::Formula(f, _) => f.taylor(arithmetic, x, count)?,
            Self::Unknown(..) => return Err(not_alone()),
        };
        if let Self::Inverse(a) | Self::Root(a, _) = self {
            terms[0] = arithmetic.sub(&terms[0], &arithmetic.ball(a)?)?;
        }
        arithmetic.sharpen(x, &mut terms);
        Ok(terms)
    }
}
