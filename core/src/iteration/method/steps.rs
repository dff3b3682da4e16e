//! One step of each method that no single formula defines.

use super::{Method, Samples};
use crate::error::Result;
use crate::iteration::problem::{Equation, divide_out};
use crate::program::{Arithmetic, Subject, whole};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

/// An equation and an iterate, in one arithmetic.
pub(crate) struct Step<'a, A: Arithmetic> {
    pub(crate) equation: &'a Equation,
    pub(crate) arithmetic: &'a A,
    pub(crate) x: &'a A::Number,
}

impl<A: Arithmetic> Step<'_, A> {
    /// The next iterate; `before` is the one before x. `DigitByDigit` gives Newton's, to be cut.
    pub(crate) fn next(&self, method: Method, before: &A::Number) -> Result<A::Number> {
        let (ring, x, order) = (self.arithmetic, self.x, method.order()?.max(2));
        let taylor = |count| self.equation.taylor(ring, x, count);
        match (self.equation, method) {
            (Equation::Inverse(a), Method::Secant) => {
                let error = ring.sub(&ring.one(), &ring.mul(&ring.ball(a)?, x)?)?;
                ring.add(x, &ring.mul(before, &error)?)
            }
            (
                Equation::Inverse(a),
                Method::Newton
                | Method::Householder(2)
                | Method::FixedPoint(_)
                | Method::Schroder(_)
                | Method::DigitByDigit,
            ) => self.times_binomial(&ring.mul(&ring.ball(a)?, x)?, &whole(-1), order),
            (_, Method::Secant) => {
                let (value, slope) = self.divided_difference(before)?;
                ring.sub(x, &ring.div(&value, &slope)?)
            }
            (Equation::Root(a, n), Method::FixedPoint(_)) => {
                // 1/a is the same at every step, so it counts as known beforehand.
                let ratio = ring.mul(&ring.pow(x, *n as u64)?, &ring.inverse_of_ball(a)?)?;
                self.times_binomial(&ratio, &BigRational::new((-1).into(), (*n).into()), order)
            }
            (Equation::Root(a, n), Method::Schroder(_)) => {
                let ratio = ring.div(&ring.ball(a)?, &ring.pow(x, *n as u64)?)?;
                self.times_binomial(&ratio, &BigRational::new(1.into(), (*n).into()), order)
            }
            (_, Method::Schroder(_)) => self.schroder(&taylor(order)?, order),
            (_, Method::HouseholderMultiple(_)) => {
                let f = taylor(order + 1)?;
                let slope: Vec<_> =
                    (1..f.len()).map(|k| ring.scaled(&f[k], &whole(k))).collect::<Result<_>>()?;
                self.householder(&f, &slope, order)
            }
            _ if order == 2 => {
                let f = taylor(2)?;
                ring.sub(x, &ring.div(&f[0], &f[1])?)
            }
            _ => self.householder(&taylor(order)?, &[ring.one()], order),
        }
    }

    /// x·ratio^exponent, by the first `terms` terms of the binomial series in ratio − 1.
    fn times_binomial(&self, ratio: &A::Number, exponent: &BigRational, terms: usize) -> Result<A::Number> {
        let (ring, one) = (self.arithmetic, self.arithmetic.one());
        let small = ring.sub(ratio, &one)?;
        let sum = (1..terms).rev().try_fold(one.clone(), |sum, k| {
            let factor = (exponent - BigInt::from(k - 1)) / BigInt::from(k);
            if factor.is_zero() {
                Ok(one.clone())
            } else {
                ring.add(&ring.scaled(&ring.mul(&sum, &small)?, &factor)?, &one)
            }
        })?;
        ring.mul(self.x, &sum)
    }

    /// f(x) and (f(x) − f(y))/(x − y), the latter as a polynomial if f is one. x = y is allowed.
    fn divided_difference(&self, y: &A::Number) -> Result<(A::Number, A::Number)> {
        let (ring, x) = (self.arithmetic, self.x);
        match self.equation {
            Equation::Root(a, n) => {
                // The sum of xⁱ·y^(k−1−i), with xᵏ and yᵏ, as k takes on the bits of n.
                let (mut slope, mut x_power, mut y_power) = (ring.one(), x.clone(), y.clone());
                for bit in (0..n.ilog2()).rev() {
                    let odd = n >> bit & 1 == 1;
                    slope = ring.mul(&slope, &ring.add(&x_power, &y_power)?)?;
                    x_power = ring.mul(&x_power, &x_power)?;
                    if odd {
                        slope = ring.add(&ring.mul(&slope, y)?, &x_power)?;
                        x_power = ring.mul(&x_power, x)?;
                    }
                    if bit > 0 {
                        y_power = ring.mul(&y_power, &y_power)?;
                        y_power = if odd { ring.mul(&y_power, y)? } else { y_power };
                    }
                }
                Ok((ring.sub(&x_power, &ring.ball(a)?)?, slope))
            }
            Equation::Polynomial(..) | Equation::Inexact(..) => {
                let mut terms = self.equation.coefficients(ring)?;
                divide_out(ring, &mut terms, x)?;
                divide_out(ring, &mut terms[1..], y)?;
                Ok((terms[0].clone(), terms[1].clone()))
            }
            _ => {
                let mut samples = Samples::new(self.equation, ring, &[]);
                let slope = samples.difference(&[(0, x), (1, y)])?;
                Ok((samples.difference(&[(0, x)])?, slope))
            }
        }
    }

    /// x + c_(s−2)/c_(s−1) for the series c = g/f. With h_k = c_k·f₀^(k+1), only the end divides.
    fn householder(&self, f: &[A::Number], g: &[A::Number], order: usize) -> Result<A::Number> {
        let ring = self.arithmetic;
        let mut powers = vec![ring.one()];
        while powers.len() < g.len().max(f.len() - 1).min(order) {
            powers.push(ring.mul(&powers[powers.len() - 1], &f[0])?);
        }
        let weights: Vec<_> = f[1..]
            .iter()
            .zip(&powers)
            .take(order - 1)
            .map(|(term, power)| ring.neg(&ring.mul(term, power)?))
            .collect::<Result<_>>()?;
        let mut h = vec![g[0].clone()];
        for k in 1..order {
            let own = g.get(k).zip(powers.get(k));
            h.push(ring.dot(weights.iter().zip(h.iter().rev()).chain(own))?.expect("f is not constant"));
        }
        ring.add(self.x, &ring.div(&ring.mul(&f[0], &h[order - 2])?, &h[order - 1])?)
    }

    /// x + δ·t, where δ is Newton's correction and t + b₂t² + b₃t³ + ... = z is solved as a series
    /// in z, cut after `order` terms, at z = 1.
    fn schroder(&self, f: &[A::Number], order: usize) -> Result<A::Number> {
        let ring = self.arithmetic;
        let newton = ring.neg(&ring.div(&f[0], &f[1])?)?;
        let mut b = Vec::new();
        if f.len() > 2 {
            let mut scale = ring.div(&newton, &f[1])?;
            for (j, term) in f.iter().enumerate().skip(2) {
                b.push(ring.neg(&ring.mul(term, &scale)?)?);
                scale = if j + 1 < f.len() { ring.mul(&scale, &newton)? } else { scale };
            }
        }
        // powers[j] holds the coefficients of t^(j+1), from z^(j+1) up.
        let mut powers = vec![vec![ring.one()]];
        for degree in 2..if b.is_empty() { 0 } else { order } {
            powers.resize(degree.min(b.len() + 1), Vec::new());
            for j in 1..powers.len() {
                let known = degree - j;
                let term = ring.dot(powers[0][..known].iter().zip(powers[j - 1][..known].iter().rev()))?;
                powers[j].extend(term);
            }
            let term = ring.dot(b.iter().zip(powers[1..].iter().flat_map(|power| power.last())))?;
            powers[0].extend(term);
        }
        let t = powers[0][1..].iter().try_fold(ring.one(), |sum, term| ring.add(&sum, term))?;
        ring.add(self.x, &ring.mul(&newton, &t)?)
    }
}
