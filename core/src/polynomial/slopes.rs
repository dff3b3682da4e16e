//! Splits an inexact polynomial into one monic part for each side of its Newton polygon.
//!
//! For roots of order r, measure a polynomial by the least v(aᵢ) + i·r. In that measure a side's part is
//! coprime to its cofactor, so by Hensel's lemma an approximate part is as accurate, relative to its size,
//! as the remainder of f by it is relative to f. Roots of other sizes then cost it no digit. See X. Caruso,
//! D. Roe and T. Vaccon, *Division and slope factorization of p-adic polynomials*, 2016.

use super::PadicPolynomial;
use super::hull::{self, Side};
use crate::error::Result;
use crate::infinity::{OrInfinite, least};
use crate::number::{Coefficient, Composite, Qp};
use crate::size::ToSize;
use crate::watch::Stage;
use num_rational::Ratio;

/// The digits that the exact approximations have past those of f.
const GUARD: usize = 4;

/// The least v(aᵢ) + i·r that the digits allow.
fn measure(f: &PadicPolynomial, r: Ratio<i64>) -> OrInfinite<Ratio<i64>> {
    least(hull::points(&f.terms).iter().map(|point| r * point.degree + point.height))
}

impl PadicPolynomial {
    /// The multiple whose leading coefficient is 1, with all the field's digits since it is exactly that.
    fn exactly_monic(&self, field: &Qp) -> Result<Self> {
        Ok(self.monic()?.with_leading_one(field))
    }

    /// 1/x^power modulo this polynomial. If the power is above 0, the constant term must not be 0.
    fn inverse_of_power(&self, power: u64, wide: &Qp) -> Result<Self> {
        let one = self.constant(wide.word(1).into())?;
        if power == 0 {
            return Ok(one);
        }
        let factor = -self.terms[0].divisor()?.inv()?;
        let inverse = Self::of(wide, self.terms[1..].to_vec()).scaled(&factor.into());
        crate::integer::power(&inverse, power, Ok(one), |a, b| {
            Ok(a.clone()?.times_modulo(&b.clone()?, self)?.lifted(wide.digits))
        })
    }

    /// The monic factor whose roots belong to this side. For each of these orders of roots, the remainder bounds
    /// its error in that measure, and the best bound is kept.
    fn part_of(&self, side: &Side, orders: &[Ratio<i64>], wide: &Qp) -> Result<Self> {
        let (from, to) = (side.from.degree.to_size(), side.to.degree.to_size());
        let own = Self::of(&self.field, self.terms[from..=to].to_vec()).lifted(wide.digits);
        let mut part = own.exactly_monic(wide)?;
        // The cofactor is nearly the one term of f at the side's end, over x to the part's degree.
        let mut inverse =
            part.inverse_of_power(from as u64, wide)?.scaled(&own.known_leading()?.inv()?.into())?;
        let (mut cofactor, mut rest) = self.divided(&part)?;
        // Two slopes differ by at least 1/degree², and each of Newton's steps doubles the accuracy.
        for _ in 0..(wide.digits as u64 * (self.terms.len() as u64).pow(2)).ilog2() + 2 {
            if rest.is_zero() {
                break;
            }
            inverse = inverse.better_inverse(&cofactor.divided(&part)?.1.lifted(wide.digits), &part, wide)?;
            part = part.plus(&rest.lifted(wide.digits).times_modulo(&inverse, &part)?)?.lifted(wide.digits);
            (cofactor, rest) = self.divided(&part)?;
        }
        let accuracy = |&r: &Ratio<i64>| (r, measure(&rest, r) - (r * side.to.degree + side.to.height));
        let accuracies = Vec::from_iter(orders.iter().map(accuracy));
        for (distance, term) in (0..).zip(part.terms.iter_mut().rev()).skip(1) {
            let proved = accuracies.iter().map(|&(r, accuracy)| accuracy + r * distance).max();
            *term =
                wide.perturbed(term, proved.expect("there is an order").map(|own| own.ceil().to_integer()));
        }
        Ok(part)
    }

    /// The monic parts whose roots each have one valuation. The constant term must not be exactly 0.
    pub(super) fn parts_by_slope(&self) -> Result<Vec<Self>> {
        let (points, wide) = (hull::points(&self.terms), self.field.widened(self.working_digits() + GUARD));
        let sides = hull::sides(&points);
        if let Some(pair) = sides.windows(2).find(|pair| !pair[0].to.is_known) {
            return super::montes::undecided((pair[0].length() + pair[1].length()).to_size());
        }
        if sides.len() == 1 {
            return Ok(vec![self.exactly_monic(&wide)?]);
        }
        let stage = Stage::new("slopes", sides.len() as u64);
        let part = |(index, side): (usize, &Side)| {
            stage.reached(index as u64);
            // The part of the smallest roots is coprime to its cofactor in the next side's measure too.
            let measured = &sides[index..=index.max(1)];
            self.part_of(side, &Vec::from_iter(measured.iter().map(Side::root_order)), &wide)
        };
        sides.iter().enumerate().map(part).collect()
    }

    /// The power of x that divides every polynomial which the digits allow.
    pub(crate) fn exact_zeros_at_0(&self) -> usize {
        self.terms.iter().take_while(|term| Coefficient::is_exact_zero(term)).count()
    }
}
