//! Composition and reversion, and the functions of a series that come from them.

use super::tail::size;
use super::{Head, PowerSeries, Tail};
use crate::error::{Error, Result, brief, fail};
use crate::infinity::{Finite, Infinite};
use crate::number::{Beside, Coefficient, Composite, Padic, Part, checked_root_degree};
use crate::polynomial::{PadicPolynomial, convolution, taylor};
use crate::program::{Arithmetic, Function, Jets, Symbolic, Symbols, whole};
use crate::watch::Stage;
use num_rational::BigRational;
use std::borrow::Cow;

/// The first terms of f(g), for a g with no constant term.
fn exactly_composed(jets: &Jets<Symbols>, f: &[Symbolic], g: &Vec<Symbolic>) -> Result<Vec<Symbolic>> {
    f.iter()
        .try_rfold(jets.integer(&0.into()), |sum, term| jets.add(&jets.mul(&sum, g)?, &vec![term.clone()]))
}

impl PowerSeries {
    /// The first terms of a·b, for lists of one length.
    fn product_of_terms(&self, a: &[Coefficient], b: &[Coefficient]) -> Result<Vec<Coefficient>> {
        convolution(&self.field, a, b, a.len())
    }

    /// g, g², ..., g^count.
    fn powers(&self, count: usize) -> Result<Vec<Vec<Coefficient>>> {
        let (mut powers, stage) = (vec![self.terms.clone()], Stage::new("powers", count as u64));
        while powers.len() < count {
            stage.reached(powers.len() as u64);
            powers.push(self.product_of_terms(&powers[powers.len() - 1], &self.terms)?);
        }
        Ok(powers)
    }

    fn without_constant(&self) -> Self {
        let mut own = self.clone().with_head(Head::default());
        own.terms[0] = Coefficient::ZERO;
        own
    }

    /// f(centre + x). The later terms of f reach down into every coefficient.
    fn recentred(&self, centre: &Padic) -> Result<Self> {
        let (r, mut terms) = (size(centre), taylor(&self.terms, &centre.clone().into(), self.terms.len())?);
        if self.is_polynomial() {
            return Self::of(&self.field, terms, Tail::Zero);
        }
        let later = self.later_values(centre)?;
        for (k, term) in (0..).zip(&mut terms) {
            *term = self.field.cut(term, later.clone() - &r * whole(k))?;
        }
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
        let head = match inner.leading_zeros() {
            0 => Head::default(),
            _ => Head::of_result(&outer.field, [&outer.head(), &inner.head()], |jets, [f, g]| {
                exactly_composed(&jets, &f, &g)
            }),
        };
        let outer = match inner.terms[0].ball() {
            Some(centre) => Cow::Owned(outer.recentred(centre)?),
            None => outer,
        };
        let inner = inner.without_constant();
        let (length, f) = (outer.shared(&inner).0, outer.to_polynomial());
        let degree = |f: &PadicPolynomial| f.degree().unwrap_or(0);
        let is_short = degree(&f) * degree(&inner.to_polynomial()) < length;
        let tail = match outer.is_polynomial() && inner.is_polynomial() && is_short {
            true => Tail::Zero,
            false => {
                let slopes =
                    outer.slopes().into_iter().flat_map(|level| inner.reach(&level)).chain(inner.slopes());
                Tail::at_slopes(slopes, |r| match inner.height_from(1, r)? {
                    Finite(height) => outer.height_from(1, &height),
                    Infinite => Some(Infinite),
                })
            }
        };
        // Horner's rule in a power of g, with sums of products between (Brent and Kung).
        let (inner, lower) =
            (inner.with_length(length), f.terms.get(1..length.min(f.terms.len())).unwrap_or(&[]));
        let powers = inner.powers(lower.len().isqrt().max(1))?;
        let (mut sum, stage) = (vec![Coefficient::ZERO; length], Stage::new("terms", lower.len() as u64));
        for (done, block) in lower.chunks(powers.len()).rev().enumerate() {
            stage.reached((done * powers.len()) as u64);
            sum = inner.product_of_terms(&sum, &powers[powers.len() - 1])?;
            for (n, term) in sum.iter_mut().enumerate() {
                *term =
                    term.checked_add(&f.field.dot(block.iter().zip(powers.iter().map(|power| &power[n])))?)?;
            }
        }
        sum[0] = outer.terms[0].clone();
        Ok(Self::of(&f.field, sum, tail)?.with_head(head))
    }

    /// The series g with f(g(x)) = x, for f(0) = 0 and f′(0) ≠ 0. A constant term that is only 0 as far as its
    /// digits tell costs g the digits that it could change.
    pub fn reversion(&self) -> Result<Self> {
        match self.constant_term() {
            None => self.reversion_at_zero(),
            Some(constant) if constant.is_zero() => {
                // f = c + f₀ has the inverse g₀(x − c).
                self.reversion_at_zero()?.with_head(Head::default()).recentred(constant).map_err(|error| match error {
                    Error::NotEnoughPrecision(_) | Error::Diverges(_) => Error::NotEnoughPrecision(format!(
                        "reversion needs the constant term 0, and it is {}, which may change every coefficient: {error}",
                        constant.series()
                    )),
                    other => other,
                })
            }
            Some(constant) => fail!(
                InvalidInput,
                "reversion needs the constant term 0, and it is {}",
                brief(&constant.name())
            ),
        }
    }

    /// The reversion of f − f(0).
    fn reversion_at_zero(&self) -> Result<Self> {
        let (length, reduced) = (self.terms.len(), self.over_power_of_x(1)?);
        let Some(first) = reduced.constant_term() else {
            fail!(NotInvertible, "a series with no term in x has no reversion");
        };
        if first.is_zero() {
            fail!(
                NotEnoughPrecision,
                "reversion needs a term in x, and its coefficient {} may be 0",
                first.series()
            );
        }
        let first = size(first);
        // Lagrange: n times the coefficient of xⁿ is that of xⁿ⁻¹ in (x/f)ⁿ.
        let powers = reduced.inv()?.powers(length.isqrt())?;
        let (mut terms, mut giant) = (vec![Coefficient::ZERO], reduced.checked_pow(0)?.terms);
        let stage = Stage::new("terms", length as u64);
        for n in 1..length {
            stage.reached(n as u64);
            let baby = &powers[(n - 1) % powers.len()];
            let term = self.field.dot(giant.iter().zip(baby[..n].iter().rev()))?;
            terms.push(term.try_map(|x| x.checked_mul(x.field().word(n as u64).inv()?))?);
            if n % powers.len() == 0 {
                giant = self.product_of_terms(&giant, baby)?;
            }
        }

        let tail = match reduced.reach(&first) {
            None if self.is_polynomial() => Tail::Zero,
            radius => Tail::Lines(Vec::from_iter(radius.map(|r| (&r + first, r)))),
        };
        // Each round of g ← g + (x − f(g))/f′(0) makes one more term right.
        let head = Head::of_result(&self.field, [&self.head()], |jets, [mut f]| {
            let (zero, slope) = (jets.terms.integer(&0.into()), Vec::from_iter(f.get(1).cloned()));
            f[0] = zero.clone();
            let x = vec![zero.clone(), jets.terms.one()];
            (1..f.len()).try_fold(vec![zero], |g, _| {
                jets.add(&g, &jets.div(&jets.sub(&x, &exactly_composed(&jets, &f, &g)?)?, &slope)?)
            })
        });
        Ok(Self::of(&self.field, terms, tail)?.with_head(head))
    }

    /// exp f, for a constant term at which exp converges.
    pub fn exp(&self) -> Result<Self> {
        let series = self.lossless_field().exp_series(self.terms.len())?.compose(self.without_constant())?;
        let series = match self.terms[0].ball() {
            Some(constant) => series.scaled(&constant.exp()?.into())?,
            None => series,
        };
        Ok(self.with_head_of(Function::Exp, series))
    }

    /// The series of a function of this one, with the first terms that are then known exactly.
    fn with_head_of(&self, function: Function, series: Self) -> Self {
        series.with_head(Head::of_result(&self.field, [&self.head()], |jets, [a]| jets.apply(function, &a)))
    }

    /// The constant term c, and f/c − 1.
    fn relative(&self, what: &str) -> Result<(&Padic, Self)> {
        let Some(constant) = self.constant_term() else {
            fail!(InvalidInput, "{what} of a series with no constant term is no power series");
        };
        if constant.is_zero() {
            fail!(
                NotEnoughPrecision,
                "{what} of a series needs a constant term, and {} may be 0",
                constant.series()
            );
        }
        Ok((constant, self.without_constant().scaled(&constant.inv()?.into())?))
    }

    /// log f, for a constant term that is not 0.
    pub fn log(&self) -> Result<Self> {
        let (constant, rest) = self.relative("the logarithm")?;
        let mut series = self.lossless_field().log_series(self.terms.len())?.compose(rest)?;
        series.terms[0] = constant.log()?.into();
        Ok(self.with_head_of(Function::Log, series))
    }

    /// The Teichmüller representative of f. It is that of the constant term only where f keeps its first digit,
    /// or its first two if p = 2, so its tail of zeros is claimed on that disc alone.
    pub(crate) fn teichmuller(&self) -> Result<Self> {
        let constant = self.field.as_ball(&self.terms[0]);
        let value = constant.teichmuller()?;
        let height = whole(value.precision());
        let mut series = self.constant(value.into())?;
        match self.reach(&(size(&constant) + whole(u8::from(constant.p() == 2)))) {
            None if self.is_polynomial() => {}
            radius => series.tail = Tail::Lines(Vec::from_iter(radius.map(|r| (r, height)))),
        }
        Ok(series)
    }

    /// The nth root that begins with the constant term's.
    pub fn nth_root(&self, n: usize) -> Result<Self> {
        self.root_of_degree(n as u64)
    }

    /// The same for a degree that a `usize` may not hold.
    pub(crate) fn root_of_degree(&self, n: u64) -> Result<Self> {
        let exponent = BigRational::new(1.into(), checked_root_degree(n)?.into());
        let (constant, rest) = self.relative("a root")?;
        let root = constant.root_of_degree(n)?.into();
        let series = self.lossless_field().binomial_series(exponent, self.terms.len())?.compose(rest)?;
        Ok(self.with_head_of(Function::Root(n), series.scaled(&root)?))
    }

    /// The square root that begins with the constant term's.
    pub fn sqrt(&self) -> Result<Self> {
        self.nth_root(2)
    }
}
