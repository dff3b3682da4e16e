//! Hensel's lemma, and the values of a polynomial over Q at p-adic numbers.

use super::Disc;
use crate::error::{Result, fail};
use crate::exact::Polynomial;
use crate::number::{Padic, Valuation, checked_digits};
use crate::size::ToSize;
use num_integer::Integer;
use num_traits::Zero;

/// The digits past twice the start's own with which its residual is looked for.
const MOST_SPARE_DIGITS: i64 = 1 << 16;

/// Hensel's lemma at work: a start x with v(f(x)) > 2k, where k = v(f′(x)), and the one root near it.
#[derive(Clone, Debug)]
pub struct HenselLift {
    polynomial: Polynomial,
    start: Padic,
    residual: Valuation,
    slope: i64,
    root: Padic,
}

impl HenselLift {
    /// The polynomial f.
    pub fn polynomial(&self) -> Polynomial {
        self.polynomial.clone()
    }

    /// The start x.
    pub fn start(&self) -> Padic {
        self.start.clone()
    }

    /// v(f(x)).
    pub fn residual(&self) -> Valuation {
        self.residual
    }

    /// k = v(f′(x)).
    pub fn slope_valuation(&self) -> i64 {
        self.slope
    }

    /// The root ξ with v(ξ − x) = v(f(x)) − k.
    pub fn root(&self) -> Padic {
        self.root.clone()
    }
}

impl Polynomial {
    /// Hensel's lemma in its strong form, for coefficients and a start in Z_p.
    ///
    /// The start is taken as exact. The root has as many significant digits as the start.
    ///
    /// ```
    /// # use padic_core::{Qp, poly};
    /// let lift = poly("x^2 - 17")?.hensel(&Qp::new(2, 8)?.int(1))?;
    /// assert_eq!(lift.root().to_string(), "...11101001");
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn hensel(&self, start: &Padic) -> Result<HenselLift> {
        let p = start.p();
        if start.valuation < 0 || self.denominator.is_multiple_of(&start.prime()) {
            fail!(
                InvalidInput,
                "Hensel's lemma needs the start and the coefficients in Z_{p}, with no {p} in a denominator"
            );
        }
        // Enough digits to see v(f(x)) > 2k for any k that the start's digits can justify. A huge valuation
        // would ask for as many, so only some of it counts.
        let wide = 2 * start.precision().max(32 * start.parent.ramification()) + 1;
        let digits = wide.min(2 * start.digits as i64 + MOST_SPARE_DIGITS);
        let x = start.padded_to(wide.min(start.valuation + digits));
        let at = |f: &Self| f.at_to_digits(&x, digits.to_size()).map(|value| value.order().capped(wide));
        let (residual, slope) = (at(self)?, at(&self.derivative())?);
        let Some(slope) = slope.exact().filter(|&k| residual > 2 * k) else {
            fail!(
                NotEnoughPrecision,
                "Hensel's lemma does not apply at {}: it needs v(f(x)) > 2·v(f'(x)), but they are {residual} and {slope}. A closer start may do; f.roots(&q) finds every root",
                start.name()
            );
        };
        let wanted = if start.is_zero() { start.valuation.max(1) } else { start.digits as i64 };
        let root = if self.numerators[0].is_zero() && (start.is_zero() || start.valuation > slope) {
            Padic::zero(&start.parent, wanted)
        } else {
            let wanted =
                if start.is_zero() { checked_digits(&start.parent, wanted.into())? } else { start.digits };
            // A start that is 0 so far first needs the root's valuation.
            let mut root = x.truncate(slope + 1);
            while root.is_zero() {
                let x = root.padded_to(2 * root.precision() + slope + digits);
                let next = x.checked_sub(self.at(&x)?.checked_div(self.derivative().at(&x)?)?)?;
                root = next.truncate(2 * root.precision() - slope);
            }
            self.root_in(&Disc { root, level: slope + 1, slope, height: 0 }, wanted)?
        };
        Ok(HenselLift { polynomial: self.clone(), start: start.clone(), residual, slope, root })
    }

    /// f(x) at a p-adic number, to the precision that Horner's rule gives.
    pub fn at(&self, x: &Padic) -> Result<Padic> {
        self.at_to_digits(x, x.digits.max(x.precision().clamp(1, x.parent.max_digits() as i64).to_size()))
    }

    /// The same, where each coefficient gets so many digits.
    fn at_to_digits(&self, x: &Padic, digits: usize) -> Result<Padic> {
        let Some((leading, rest)) = self.numerators.split_last() else { return x.checked_mul(0) };
        let mut value = x.field_with(digits).integer(leading);
        let mut gap = 0;
        for coefficient in rest.iter().rev() {
            gap += 1;
            if !coefficient.is_zero() {
                value = value.checked_mul(x.checked_pow(std::mem::take(&mut gap))?)?;
                // A coefficient needs no more digits than x has beside it.
                value = value.checked_add(x.field_with(digits).integer(coefficient))?;
            }
        }
        if gap > 0 {
            value = value.checked_mul(x.checked_pow(gap)?)?;
        }
        value.checked_div(&self.denominator)
    }
}
