//! The arithmetic of polynomials as they are written. Unlike a `PadicPolynomial`, they keep exact
//! coefficients exact beside p-adic ones, and a monomial of high degree stays short.

use crate::error::Result;
use crate::exact::Polynomial;
use crate::formula::arithmetic::negative;
use crate::formula::evaluate::balanced;
use crate::formula::{Value, combine};
use crate::limits;
use crate::notation::TextResult;
use crate::number::Operator;
use num_traits::Zero;
use std::collections::BTreeMap;

/// A coefficient, and whether an O(...) has gone into it.
#[derive(Clone)]
pub(super) struct Written {
    pub(super) value: Value,
    pub(super) is_stated: bool,
}

impl Written {
    fn combined(&self, operator: Operator, other: &Self) -> Result<Self> {
        let is_stated = self.is_stated || other.is_stated;
        Ok(Self { value: combine(&self.value, operator, &other.value)?, is_stated })
    }
}

/// The sum of coefficient·x^degree. In exact text a coefficient may be a whole polynomial over Q, as
/// those multiply in near-linear time.
#[derive(Clone, Default)]
pub(super) struct Sparse(pub(super) BTreeMap<usize, Written>);

impl From<Value> for Sparse {
    fn from(constant: Value) -> Self {
        Self::monomial(constant, 0, false)
    }
}

impl Sparse {
    pub(super) fn monomial(value: Value, degree: usize, is_stated: bool) -> Self {
        let is_zero = matches!(&value, Value::Exact(exact) if exact.is_zero());
        Self(if is_zero { [].into() } else { [(degree, Written { value, is_stated })].into() })
    }

    pub(super) fn plus(mut self, terms: impl IntoIterator<Item = (usize, Written)>) -> Result<Self> {
        for (degree, term) in terms {
            let total = match self.0.remove(&degree) {
                Some(own) => own.combined(Operator::Add, &term)?,
                None => term,
            };
            if !matches!(&total.value, Value::Exact(exact) if exact.is_zero()) {
                self.0.insert(degree, total);
            }
        }
        Ok(self)
    }

    pub(super) fn negated(mut self) -> Result<Self> {
        for term in self.0.values_mut() {
            term.value = negative(&term.value)?;
        }
        Ok(self)
    }

    pub(super) fn times(&self, other: &Self) -> Result<Self> {
        self.0.iter().try_fold(Self::default(), |sum, (i, first)| {
            crate::watch::checkpoint();
            let term = |(j, second): (&usize, _)| {
                Ok((limits::degree(i + j)?, first.combined(Operator::Multiply, second)?))
            };
            sum.plus(other.0.iter().map(term).collect::<Result<Vec<_>>>()?)
        })
    }

    /// An exact polynomial, as a power of x and the polynomial that it multiplies.
    pub(super) fn packed(self) -> TextResult<(usize, Polynomial)> {
        let terms = self.0.into_iter().map(|(degree, term)| Ok((degree, term.value.as_polynomial()?)));
        let sum = balanced(terms.collect::<Result<_>>()?, |(i, low), (j, high)| {
            Ok((i, low + high.times_power_of_x(j - i)))
        })?;
        Ok(sum.unwrap_or_else(|| (0, Polynomial::zero())))
    }

    /// An exact polynomial, with a number for each coefficient.
    pub(super) fn unpacked(self) -> Result<Self> {
        self.0.into_iter().try_fold(Self::default(), |sum, (degree, term)| match term.value {
            Value::Polynomial(f) => {
                let written = |exact| Written { value: Value::Exact(exact), is_stated: false };
                sum.plus((degree..).zip(f.coefficients().into_iter().map(written)))
            }
            _ => sum.plus([(degree, term)]),
        })
    }
}
