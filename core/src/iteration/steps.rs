//! One step of each method. To add a method, start here.

use super::tally::{Number, Tally};
use super::{Equation, Method};
use crate::error::Result;
use crate::number::Padic;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

/// An equation and an iterate, in arithmetic of one precision.
pub(super) struct Step<'a> {
    pub(super) equation: &'a Equation,
    pub(super) tally: &'a Tally,
    pub(super) x: Number,
}

impl Step<'_> {
    /// The next iterate; `before` is the one before x. `DigitByDigit` gives Newton's, to be cut.
    pub(super) fn next(&self, method: Method, before: &Padic) -> Result<Padic> {
        let (tally, x, order) = (self.tally, &self.x, method.order()?.max(2));
        let next = match (self.equation, method) {
            (Equation::Inverse(a), Method::Secant) => {
                let error = tally.short(1).minus(&tally.mul(&tally.long(a), x)?)?;
                x.plus(&tally.mul(&tally.long(before), &error)?)?
            }
            (
                Equation::Inverse(a),
                Method::Newton
                | Method::Householder(2)
                | Method::FixedPoint(_)
                | Method::Schroder(_)
                | Method::DigitByDigit,
            ) => self.times_binomial(
                &tally.mul(&tally.long(a), x)?,
                &BigRational::from_integer((-1).into()),
                order,
            )?,
            (_, Method::Secant) => {
                let (value, slope) = self.divided_difference(&tally.long(before))?;
                x.minus(&tally.div(&value, &slope)?)?
            }
            (Equation::Root(a, n), Method::FixedPoint(_)) => {
                // 1/a is the same at every step, so it counts as known beforehand.
                let ratio = tally.mul(&tally.pow(x, *n as u64)?, &tally.long(&tally.long(a).value.inv()?))?;
                self.times_binomial(&ratio, &BigRational::new((-1).into(), (*n).into()), order)?
            }
            (Equation::Root(a, n), Method::Schroder(_)) => {
                let ratio = tally.div(&tally.long(a), &tally.pow(x, *n as u64)?)?;
                self.times_binomial(&ratio, &BigRational::new(1.into(), (*n).into()), order)?
            }
            (Equation::Polynomial(..), Method::FixedPoint(_)) => unreachable!("the runner refuses it"),
            (Equation::Polynomial(..), Method::Schroder(_)) => self.schroder(&self.taylor(order)?, order)?,
            (_, Method::HouseholderMultiple(_)) => {
                let f = self.taylor(order + 1)?;
                let slope: Vec<Number> = (1..f.len()).map(|k| f[k].scaled(k)).collect::<Result<_>>()?;
                self.householder(&f, &slope, order)?
            }
            (_, Method::Newton | Method::Halley | Method::Householder(_) | Method::DigitByDigit) => {
                self.householder(&self.taylor(order)?, &[tally.short(1)], order)?
            }
        };
        Ok(next.value)
    }

    /// x·ratio^exponent, by the first `terms` terms of the binomial series in ratio − 1.
    fn times_binomial(&self, ratio: &Number, exponent: &BigRational, terms: usize) -> Result<Number> {
        let one = self.tally.short(1);
        let small = ratio.minus(&one)?;
        let sum = (1..terms).rev().try_fold(one.clone(), |sum, k| {
            let factor = (exponent - BigInt::from(k - 1)) / BigInt::from(k);
            if factor.is_zero() {
                Ok(one.clone())
            } else {
                self.tally.mul(&sum, &small)?.scaled(factor)?.plus(&one)
            }
        })?;
        self.tally.mul(&self.x, &sum)
    }

    /// The first `count` Taylor coefficients of f at x, or all if there are fewer.
    pub(super) fn taylor(&self, count: usize) -> Result<Vec<Number>> {
        let (tally, x) = (self.tally, &self.x);
        match self.equation {
            Equation::Inverse(a) => {
                let mut terms = vec![tally.div(&tally.short(1), x)?];
                for k in 1..count {
                    terms.push(tally.mul(&terms[k - 1], &terms[0])?.scaled(-1)?);
                }
                terms[0] = terms[0].minus(&tally.long(a))?;
                Ok(terms)
            }
            Equation::Root(a, n) => {
                let last = (count - 1).min(*n);
                let mut terms = vec![tally.pow(x, (n - last) as u64)?];
                for k in 0..last {
                    terms.push(tally.mul(&terms[k], x)?);
                }
                terms.reverse();
                let mut binomial = BigInt::from(1);
                for (k, term) in terms.iter_mut().enumerate().skip(1) {
                    binomial = binomial * (n + 1 - k) / k;
                    *term = term.scaled(&binomial)?;
                }
                terms[0] = terms[0].minus(&tally.long(a))?;
                Ok(terms)
            }
            Equation::Polynomial(f, _) => {
                let mut terms: Vec<Number> =
                    f.numerators.iter().map(|term| tally.short(term.clone())).collect();
                for done in 0..count.min(terms.len()) {
                    self.divide_out(&mut terms[done..], x)?;
                }
                terms.truncate(count);
                Ok(terms)
            }
        }
    }

    /// Horner's rule in place: the value at `point` first, then the quotient by X − point.
    fn divide_out(&self, terms: &mut [Number], point: &Number) -> Result<()> {
        for i in (1..terms.len()).rev() {
            terms[i - 1] = terms[i - 1].plus(&self.tally.mul(&terms[i], point)?)?;
        }
        Ok(())
    }

    /// f(x) and (f(x) − f(y))/(x − y), the latter as a polynomial, so that x = y is allowed.
    fn divided_difference(&self, y: &Number) -> Result<(Number, Number)> {
        let (tally, x) = (self.tally, &self.x);
        match self.equation {
            Equation::Root(a, n) => {
                // The sum of xⁱ·y^(k−1−i), with xᵏ and yᵏ, as k takes on the bits of n.
                let (mut slope, mut x_power, mut y_power) = (tally.short(1), x.clone(), y.clone());
                for bit in (0..n.ilog2()).rev() {
                    let odd = n >> bit & 1 == 1;
                    slope = tally.mul(&slope, &x_power.plus(&y_power)?)?;
                    x_power = tally.mul(&x_power, &x_power)?;
                    if odd {
                        slope = tally.mul(&slope, y)?.plus(&x_power)?;
                        x_power = tally.mul(&x_power, x)?;
                    }
                    if bit > 0 {
                        y_power = tally.mul(&y_power, &y_power)?;
                        y_power = if odd { tally.mul(&y_power, y)? } else { y_power };
                    }
                }
                Ok((x_power.minus(&tally.long(a))?, slope))
            }
            Equation::Polynomial(f, _) => {
                let mut terms: Vec<Number> =
                    f.numerators.iter().map(|term| tally.short(term.clone())).collect();
                self.divide_out(&mut terms, x)?;
                self.divide_out(&mut terms[1..], y)?;
                Ok((terms[0].clone(), terms[1].clone()))
            }
            Equation::Inverse(_) => unreachable!("the inverse has a secant step with no division"),
        }
    }

    /// x + c_(s−2)/c_(s−1) for the series c = g/f. With h_k = c_k·f₀^(k+1), only the end divides.
    fn householder(&self, f: &[Number], g: &[Number], order: usize) -> Result<Number> {
        let tally = self.tally;
        let mut powers = vec![tally.short(1)];
        while powers.len() < g.len().max(f.len() - 1).min(order) {
            powers.push(tally.mul(&powers[powers.len() - 1], &f[0])?);
        }
        let weights: Vec<Number> = f[1..]
            .iter()
            .zip(&powers)
            .take(order - 1)
            .map(|(term, power)| tally.mul(term, power)?.scaled(-1))
            .collect::<Result<_>>()?;
        let mut h = vec![g[0].clone()];
        for k in 1..order {
            let own = g.get(k).zip(powers.get(k));
            h.push(tally.dot(weights.iter().zip(h.iter().rev()).chain(own))?.expect("f is not constant"));
        }
        self.x.plus(&tally.div(&tally.mul(&f[0], &h[order - 2])?, &h[order - 1])?)
    }

    /// x + δ·t, where δ is Newton's correction and t + b₂t² + b₃t³ + ... = z is solved as a series
    /// in z, cut after `order` terms, at z = 1.
    fn schroder(&self, f: &[Number], order: usize) -> Result<Number> {
        let tally = self.tally;
        let newton = tally.div(&f[0], &f[1])?.scaled(-1)?;
        let mut b = Vec::new();
        if f.len() > 2 {
            let mut scale = tally.div(&newton, &f[1])?;
            for (j, term) in f.iter().enumerate().skip(2) {
                b.push(tally.mul(term, &scale)?.scaled(-1)?);
                scale = if j + 1 < f.len() { tally.mul(&scale, &newton)? } else { scale };
            }
        }
        // powers[j] holds the coefficients of t^(j+1), from z^(j+1) up.
        let mut powers = vec![vec![tally.short(1)]];
        for degree in 2..if b.is_empty() { 0 } else { order } {
            powers.resize(degree.min(b.len() + 1), Vec::new());
            for j in 1..powers.len() {
                let known = degree - j;
                let term = tally.dot(powers[0][..known].iter().zip(powers[j - 1][..known].iter().rev()))?;
                powers[j].extend(term);
            }
            let term = tally.dot(b.iter().zip(powers[1..].iter().flat_map(|power| power.last())))?;
            powers[0].extend(term);
        }
        let t = powers[0][1..].iter().try_fold(tally.short(1), |sum, term| sum.plus(term))?;
        self.x.plus(&tally.mul(&newton, &t)?)
    }
}
