//! Hensel's lemma, and all the roots in Q_p of a polynomial over Q.

use super::{Padic, Qp, Valuation};
use crate::algebra::{Polynomial, Residues};
use crate::error::{Result, fail};
use crate::watch::{Stage, checkpoint};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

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

/// A disc centre + p^level·Z_p that holds one root, and in which Newton's iteration converges.
struct Disc {
    centre: BigInt,
    level: i64,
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
        let centre = start.to_bigint()?;
        let field = start.field_with(if start.is_zero() {
            start.valuation.clamp(1, start.radix.max_digits() as i64) as usize
        } else {
            start.digits
        });
        // Enough digits to see v(f(x)) > 2k for any k that the start's digits can justify.
        let wide = 2 * start.precision().max(32) + 1;
        let x = field.integer(&centre).padded_to(wide);
        let at = |f: &Self| f.at(&x).map(|value| value.valuation().capped(wide));
        let (residual, slope) = (at(self)?, at(&self.derivative())?);
        let Some(slope) = slope.exact().filter(|&k| residual > 2 * k) else {
            fail!(
                NotEnoughPrecision,
                "Hensel's lemma does not apply at {}: it needs v(f(x)) > 2·v(f'(x)), but they are {residual} and {slope}. A closer start may do; f.roots(&q) finds every root",
                start.name()
            );
        };
        let root = if self.numerators[0].is_zero() && (centre.is_zero() || start.valuation > slope) {
            field.int(0)
        } else {
            self.refine(&Disc { centre, level: slope + 1 }, slope, &field)?
        };
        Ok(HenselLift { polynomial: self.clone(), start: start.clone(), residual, slope, root })
    }

    /// The distinct roots in Q_p, each to the field's significant digits, by valuation and then by
    /// digits from the lowest up.
    ///
    /// ```
    /// # use padic_core::{Qp, poly};
    /// let roots = poly("x^2 - 2")?.roots(&Qp::new(7, 4)?)?;
    /// assert_eq!(format!("{roots:?}"), "[...6213, ...0454]");
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn roots(&self, field: &Qp) -> Result<Vec<Padic>> {
        Ok(self.roots_with_multiplicity(field)?.into_iter().map(|(root, _)| root).collect())
    }

    /// The distinct roots in Q_p, in the order of `roots`, each with its multiplicity.
    pub fn roots_with_multiplicity(&self, field: &Qp) -> Result<Vec<(Padic, usize)>> {
        if self.is_zero() {
            fail!(InvalidInput, "every number is a root of the zero polynomial");
        }
        let at_zero = self.numerators.iter().take_while(|coefficient| coefficient.is_zero()).count();
        let mut roots = Vec::new();
        for (factor, multiplicity) in
            Self::from_integers(self.numerators[at_zero..].to_vec()).squarefree_factors()
        {
            let factor = factor.primitive();
            roots.extend(factor.integral_roots(field, false)?.into_iter().map(|root| (root, multiplicity)));
            // The roots outside Z_p are the inverses of the reversed polynomial's roots in pZ_p.
            for inverse in Self::from_integers(factor.numerators.iter().rev().cloned().collect())
                .integral_roots(field, true)?
            {
                roots.push((inverse.inv()?, multiplicity));
            }
        }
        roots.sort_by_cached_key(|(root, _)| root.rank());
        if at_zero > 0 {
            roots.push((field.int(0), at_zero));
        }
        Ok(roots)
    }

    /// The roots in Z_p, or only in pZ_p, of a squarefree integer polynomial with f(0) ≠ 0.
    fn integral_roots(&self, field: &Qp, only_multiples_of_p: bool) -> Result<Vec<Padic>> {
        let mut digits = 8;
        let discs = loop {
            match self.isolate(field, only_multiples_of_p, digits) {
                Some(discs) => break discs,
                None => digits *= 2,
            }
        };
        let stage = Stage::new("roots", discs.len() as u64);
        let refined = (0..).zip(discs).map(|(done, (disc, slope))| {
            stage.reached(done);
            self.refine(&disc, slope, field)
        });
        refined.collect()
    }

    /// Splits Z_p into discs until each holds one root, with v(f′) on it (Panayi's method).
    /// It works modulo p^digits, and gives `None` if that does not separate the roots.
    fn isolate(&self, field: &Qp, only_multiples_of_p: bool, digits: u32) -> Option<Vec<(Disc, i64)>> {
        let (p, residues) = (field.prime(), Residues(*field.radix.residues()));
        let mut found = Vec::new();
        // Each entry is f(centre + p^level·y)/p^removed as a polynomial in y.
        let mut pending = vec![(self.numerators.clone(), Disc { centre: BigInt::ZERO, level: 0 }, 0)];
        while let Some((local, disc, removed)) = pending.pop() {
            let reduced = residues.reduce(&local);
            let (slope, weight) = (residues.derivative(&reduced), p.pow(disc.level as u32));
            let firsts = match only_multiples_of_p && disc.level == 0 {
                true => Vec::from_iter((reduced[0] == 0).then_some(0)),
                false => residues.roots(&reduced),
            };
            for digit in firsts {
                let inner = Disc { centre: &disc.centre + &weight * digit, level: disc.level + 1 };
                if residues.at(&slope, digit) != 0 {
                    found.push((inner, i64::from(removed) - disc.level));
                    continue;
                }
                let mut zoomed = zoom(&local, digit, &p, digits - removed, &p.pow(digits - removed));
                let mut removed = removed;
                while zoomed.iter().all(|coefficient| coefficient.is_multiple_of(&p)) {
                    removed += 1;
                    if removed == digits {
                        return None;
                    }
                    zoomed.iter_mut().for_each(|coefficient| *coefficient /= &p);
                }
                pending.push((zoomed, inner, removed));
            }
        }
        Some(found)
    }

    /// Newton's iteration, doubling the precision, on a root other than 0 where v(f′) = `slope`.
    fn refine(&self, disc: &Disc, slope: i64, field: &Qp) -> Result<Padic> {
        let derivative = self.derivative();
        let mut known = disc.level;
        let mut root =
            Qp { radix: field.radix.clone(), digits: known as usize }.integer(&disc.centre).padded_to(known);
        while root.digits < field.digits {
            let wanted = if root.is_zero() { i64::MAX } else { root.valuation + field.digits as i64 };
            known = (2 * known - disc.level + 1).min(wanted);
            let x = root.padded_to(known + slope);
            root = x.checked_sub(self.at(&x)?.checked_div(derivative.at(&x)?)?)?.truncate(known);
            known = root.precision();
        }
        Ok(root.padded(field.digits))
    }

    /// f(x) at a p-adic number, to the precision that Horner's rule gives.
    pub fn at(&self, x: &Padic) -> Result<Padic> {
        let Some((leading, rest)) = self.numerators.split_last() else { return x.checked_mul(0) };
        let digits = x.digits.max(x.precision().clamp(1, x.radix.max_digits() as i64) as usize);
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

/// The coefficients of f(digit + p·y) modulo p^digits, which is `modulus`; those from y^digits on vanish.
pub(crate) fn zoom(
    coefficients: &[BigInt],
    digit: u64,
    p: &BigInt,
    digits: u32,
    modulus: &BigInt,
) -> Vec<BigInt> {
    let mut shifted = coefficients.to_vec();
    let mut weight = BigInt::from(1);
    let kept = shifted.len().min(digits as usize);
    for done in 0..kept {
        checkpoint();
        for i in (done..shifted.len() - 1).rev() {
            shifted[i] = (&shifted[i] + &shifted[i + 1] * digit) % modulus;
        }
        shifted[done] = &shifted[done] * &weight % modulus;
        weight *= p;
    }
    shifted.truncate(kept);
    shifted
}
