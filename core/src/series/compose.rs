//! Composition and reversion, and the functions of a series that come from them.

use super::tail::size;
use super::{PowerSeries, Tail};
use crate::error::{Result, brief, fail};
use crate::number::{Beside, Composite, Padic, Part, checked_root_degree};
use crate::polynomial::{PadicPolynomial, convolution, taylor};
use crate::program::whole;
use crate::watch::Stage;
use num_rational::BigRational;

impl PowerSeries {
    /// The first terms of a·b, for lists of one length.
    fn product(&self, a: &[Padic], b: &[Padic]) -> Result<Vec<Padic>> {
        convolution(&self.field, a, b, a.len())
    }

    /// g, g², ..., g^count.
    fn powers(&self, count: usize) -> Result<Vec<Vec<Padic>>> {
        let (mut powers, stage) = (vec![self.terms.clone()], Stage::new("powers", count as u64));
        while powers.len() < count {
            stage.reached(powers.len() as u64);
            powers.push(self.product(&powers[powers.len() - 1], &self.terms)?);
        }
        Ok(powers)
    }

    fn without_constant(&self) -> Self {
        let mut own = self.clone();
        own.terms[0] = self.field.exact_zero();
        own
    }

    /// f(centre + x). The later terms of f reach down into every coefficient.
    fn recentred(&self, centre: &Padic) -> Result<Self> {
        if centre.is_exact_zero() {
            return Ok(self.clone());
        }
        let (r, mut terms) = (size(centre), taylor(&self.terms, centre, usize::MAX)?);
        if self.is_polynomial() {
            return Self::of(&self.field, terms, Tail::Zero);
        }
        let later = self.later_values(centre)?;
        (0..).zip(&mut terms).for_each(|(k, term)| *term = self.field.cut(term, &(&later - &r * whole(k))));
        Self::of(
            &self.field,
            terms,
            Tail::Lines(self.tail.lines().iter().filter(|line| line.0 < r).cloned().collect()),
        )
    }

    /// f(g(x)). If g has a constant term, f must be proved to converge there.
    pub fn compose(&self, inner: impl Beside<Self>) -> Result<Self> {
        self.composed(inner.part(self))
    }

    pub(crate) fn composed(&self, inner: Part<Self>) -> Result<Self> {
        let (outer, inner) = self.paired(inner)?;
        let (outer, inner) = (outer.recentred(&inner.terms[0])?, inner.without_constant());
        let (length, f) = (outer.shared(&inner).0, outer.to_polynomial());
        let degree = |f: &PadicPolynomial| f.degree().unwrap_or(0);
        let is_short = degree(&f) * degree(&inner.to_polynomial()) < length;
        let tail = match outer.is_polynomial() && inner.is_polynomial() && is_short {
            true => Tail::Zero,
            false => {
                let slopes =
                    outer.slopes().into_iter().flat_map(|level| inner.reach(&level)).chain(inner.slopes());
                Tail::at_slopes(slopes, |r| outer.height_from(1, &inner.height_from(1, r)?))
            }
        };
        // Horner's rule in a power of g, with sums of products between (Brent and Kung).
        let (inner, lower) =
            (inner.with_length(length), f.terms.get(1..length.min(f.terms.len())).unwrap_or(&[]));
        let powers = inner.powers(lower.len().isqrt().max(1))?;
        let (mut sum, stage) = (vec![f.field.exact_zero(); length], Stage::new("terms", lower.len() as u64));
        for (done, block) in lower.chunks(powers.len()).rev().enumerate() {
            stage.reached((done * powers.len()) as u64);
            sum = inner.product(&sum, &powers[powers.len() - 1])?;
            for (n, term) in sum.iter_mut().enumerate() {
                *term =
                    term.checked_add(f.field.dot(block.iter().zip(powers.iter().map(|power| &power[n])))?)?;
            }
        }
        sum[0] = outer.terms[0].clone();
        Self::of(&f.field, sum, tail)
    }

    /// The series g with f(g(x)) = x, for f(0) = 0 and f′(0) ≠ 0.
    pub fn reversion(&self) -> Result<Self> {
        if !self.terms[0].is_zero() {
            fail!(
                InvalidInput,
                "reversion needs the constant term 0, and it is {}",
                brief(&self.terms[0].name())
            );
        }
        let length = self.terms.len();
        let reduced = self.without_constant().over_power_of_x(1)?;
        if reduced.terms[0].is_exact_zero() {
            fail!(NotInvertible, "a series with no term in x has no reversion");
        }
        // Lagrange: n times the coefficient of xⁿ is that of xⁿ⁻¹ in (x/f)ⁿ.
        let powers = reduced.inv()?.powers(length.isqrt())?;
        let (mut terms, mut giant) = (vec![self.field.exact_zero()], reduced.checked_pow(0)?.terms);
        let stage = Stage::new("terms", length as u64);
        for n in 1..length {
            stage.reached(n as u64);
            let baby = &powers[(n - 1) % powers.len()];
            let term = self.field.dot(giant.iter().zip(baby[..n].iter().rev()))?;
            terms.push(term.by(&term.field().word(n as u64).inv()?)?);
            if n % powers.len() == 0 {
                giant = self.product(&giant, baby)?;
            }
        }
        let first = size(&reduced.terms[0]);
        let tail = match reduced.reach(&first) {
            None if self.is_polynomial() => Tail::Zero,
            radius => Tail::Lines(Vec::from_iter(radius.map(|r| (&r + first, r)))),
        };
        Self::of(&self.field, terms, tail)
    }

    /// exp f, for a constant term at which exp converges.
    pub fn exp(&self) -> Result<Self> {
        let series = self.ample_field().exp_series(self.terms.len())?.compose(self.without_constant())?;
        if self.terms[0].is_exact_zero() { Ok(series) } else { series.scaled(&self.terms[0].exp()?) }
    }

    /// The constant term c, and f/c − 1.
    fn relative(&self, what: &str) -> Result<(&Padic, Self)> {
        if self.terms[0].is_exact_zero() {
            fail!(InvalidInput, "{what} of a series with no constant term is no power series");
        }
        Ok((&self.terms[0], self.without_constant().scaled(&self.terms[0].inv()?)?))
    }

    /// log f, for a constant term that is not 0.
    pub fn log(&self) -> Result<Self> {
        let (constant, rest) = self.relative("the logarithm")?;
        let mut series = self.ample_field().log_series(self.terms.len())?.compose(rest)?;
        series.terms[0] = constant.log()?;
        Ok(series)
    }

    /// The nth root that begins with the constant term's.
    pub fn nth_root(&self, n: usize) -> Result<Self> {
        let exponent = BigRational::new(1.into(), checked_root_degree(n)?.into());
        let (constant, rest) = self.relative("a root")?;
        let root = constant.nth_root(n)?;
        self.ample_field().binomial_series(exponent, self.terms.len())?.compose(rest)?.scaled(&root)
    }

    /// The square root that begins with the constant term's.
    pub fn sqrt(&self) -> Result<Self> {
        self.nth_root(2)
    }
}
