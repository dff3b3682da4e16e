//! The series of a formula. Its first terms are followed on symbols too, to know which are exactly 0.

use super::read::before_order;
use super::{Equations, ExactRoots, poly};
use crate::error::{Error, Result, brief, fail};
use crate::exact::Polynomial;
use crate::infinity::Finite;
use crate::number::{Coefficient, Composite, Operand, Padic, Qp};
use crate::program::{Arithmetic, Function, Jets, Program, Symbolic, Symbols};
use crate::series::{EXACT_TERMS, Head, PowerSeries, Tail};
use num_bigint::BigInt;
use num_rational::BigRational;
use std::cell::Cell;

/// A division by xⁿ costs n terms, and needs as many exact ones. These are the spare terms of each try.
const SPARE_TERMS: [usize; 4] = [EXACT_TERMS, 32, 128, 512];
const MOST_EXACT_TERMS: usize = 64;
/// The products of symbolic terms that one formula may spend.
const BUDGET: u64 = 100_000;

#[derive(Clone)]
struct SeriesWithHead {
    series: PowerSeries,
    /// It may hold this formula's symbols, which the series' own head cannot.
    head: Head,
}

struct SeriesArithmetic {
    variable: PowerSeries,
    symbols: Symbols,
    exact_terms: usize,
    /// Whether a division failed that more terms could mend.
    lacks_terms: Cell<bool>,
}

impl SeriesArithmetic {
    /// The series with the zeros that its head proves.
    fn with_zeros(mut series: PowerSeries, head: Head) -> SeriesWithHead {
        for (_, term) in series.terms.iter_mut().enumerate().filter(|(n, _)| head.vanishes_at(*n)) {
            *term = Coefficient::ZERO;
        }
        SeriesWithHead { series: series.with_head(Head::default()), head }
    }

    fn joined<const N: usize>(
        &self,
        series: PowerSeries,
        heads: [&Head; N],
        exactly: impl FnOnce(Jets<Symbols>, [Vec<Symbolic>; N]) -> Result<Vec<Symbolic>>,
    ) -> Result<SeriesWithHead> {
        Ok(Self::with_zeros(series, Head::derived(&self.symbols, heads, exactly)))
    }

    fn constant(&self, value: impl Operand) -> Result<PowerSeries> {
        self.variable.constant(self.variable.field.term(value.value())?)
    }

    fn polynomial(&self, series: PowerSeries, terms: impl IntoIterator<Item = Symbolic>) -> SeriesWithHead {
        Self::with_zeros(series, Head::of_polynomial(terms, self.exact_terms))
    }
}

impl Arithmetic for SeriesArithmetic {
    type Number = SeriesWithHead;

    fn integer(&self, value: &BigInt) -> SeriesWithHead {
        self.polynomial(crate::error::or_panic(self.constant(value)), [self.symbols.integer(value)])
    }

    fn ball(&self, value: &Padic) -> Result<SeriesWithHead> {
        Ok(self.polynomial(self.constant(value)?, [self.symbols.unknown()]))
    }

    fn add(&self, a: &SeriesWithHead, b: &SeriesWithHead) -> Result<SeriesWithHead> {
        self.joined(a.series.plus(&b.series)?, [&a.head, &b.head], |jets, [a, b]| jets.add(&a, &b))
    }

    fn sub(&self, a: &SeriesWithHead, b: &SeriesWithHead) -> Result<SeriesWithHead> {
        self.add(a, &self.neg(b)?)
    }

    fn mul(&self, a: &SeriesWithHead, b: &SeriesWithHead) -> Result<SeriesWithHead> {
        self.joined(a.series.times(&b.series)?, [&a.head, &b.head], |jets, [a, b]| jets.mul(&a, &b))
    }

    fn div(&self, a: &SeriesWithHead, b: &SeriesWithHead) -> Result<SeriesWithHead> {
        let [above, below] = [a, b].map(|own| own.head.over_power_of_x(b.series.leading_zeros()));
        self.joined(a.series.divided_by(&b.series)?, [&above, &below], |jets, [a, b]| jets.div(&a, &b))
    }

    fn div_as_written(
        &self,
        a: &SeriesWithHead,
        b: &SeriesWithHead,
        divisor: &str,
    ) -> Result<SeriesWithHead> {
        self.div(a, b).map_err(|error| match error {
            Error::NotEnoughPrecision(_) | Error::DivisionByZero(_) => {
                self.lacks_terms.set(matches!(error, Error::NotEnoughPrecision(_)));
                error.reworded(|why| format!("the series cannot be divided by {divisor}: {why}"))
            }
            other => other,
        })
    }

    fn scaled(&self, a: &SeriesWithHead, factor: &BigRational) -> Result<SeriesWithHead> {
        self.joined(a.series.times(&self.constant(factor)?)?, [&a.head], |jets, [a]| jets.scaled(&a, factor))
    }

    fn apply(&self, function: Function, a: &SeriesWithHead) -> Result<SeriesWithHead> {
        let constant = || a.series.field.as_ball(&a.series.terms[0]);
        let series = match function {
            Function::Exp => a.series.exp()?,
            Function::Log => a.series.log()?,
            Function::LogOfBase => function.at(&constant()).and_then(|_| a.series.log())?,
            Function::Root(n) => a.series.root_of_degree(n)?,
            Function::Teichmuller => a.series.teichmuller()?,
        };
        self.joined(series, [&a.head], |jets, [a]| jets.apply(function, &a))
    }
}

/// The series to so many terms, or to as many as its divisions leave.
fn expanded(program: &Program, field: &Qp, terms: usize) -> Result<PowerSeries> {
    let mut tries = SPARE_TERMS.into_iter().peekable();
    loop {
        let spare = tries.next().expect("the last try is kept");
        let all = SeriesArithmetic {
            variable: Polynomial::x().embedded_in(field).as_series(terms + spare),
            symbols: Symbols::with_budget(BUDGET).in_field(field),
            exact_terms: spare.min(MOST_EXACT_TERMS),
            lacks_terms: Cell::new(false),
        };
        let x = all.polynomial(all.variable.clone(), [Symbolic::default(), all.symbols.one()]);
        let value = program.value(&all, &[x], &mut ());
        let lacks_terms = value.as_ref().map_or(all.lacks_terms.get(), |own| own.series.terms.len() < terms);
        if !lacks_terms || tries.peek().is_none() {
            let SeriesWithHead { series, head } = match value {
                Err(error) if lacks_terms && program.balls.is_empty() => {
                    return Err(error.reworded(|why| {
                        format!(
                            "{why}. A formula is followed exactly for {MOST_EXACT_TERMS} terms, and for {spare} terms past those that are asked for"
                        )
                    }));
                }
                value => value?,
            };
            let length = terms.min(series.terms.len());
            return Ok(series.with_length(length).with_head(head.fractions()));
        }
    }
}

impl Qp {
    /// The series to O(x^terms) of a formula in one variable, such as `x/(exp(x) - 1)`. Exact coefficients get
    /// the field's digits. One that ends in `+ O(x^n)` is known that far only, with no bound after it.
    /// In an extension, `a`, `t` and `pi` are its numbers.
    pub fn power_series(&self, formula: &str, terms: usize) -> Result<PowerSeries> {
        self.require_terms(terms)?;
        if let Some((known, length)) = before_order(formula, self) {
            let length = self.require_terms(length)?.min(terms);
            let series = match self.poly(known) {
                Ok(polynomial) => {
                    let exact = poly(known).ok().filter(|exact| polynomial == exact);
                    let head =
                        exact.map_or(Head::default(), |exact| Head::of_fractions(exact.coefficients()));
                    polynomial.as_series(length).with_head(head)
                }
                Err(_) => self.power_series(known, length)?,
            };
            let head = series.head().truncated(length);
            return Ok(PowerSeries::of(self, series.terms, Tail::Lines(Vec::new()))?.with_head(head));
        }
        let Equations { program, unknowns, has_right_side } =
            Equations::new(formula, Some(self), ExactRoots::Consistent)?.in_field(self);
        if program.results() != 1 || unknowns.len() > 1 || has_right_side {
            fail!(InvalidInput, "{} is not one formula in one variable", brief(&formula.trim()));
        }
        let mut rest = (Tail::Zero, Head::default());
        let terms = self.guarded(Finite(if program.balls.is_empty() { 4 } else { 1 }), |wide| {
            let series = expanded(&program, wide, terms)?;
            rest = (series.tail.clone(), series.head());
            Ok(series.terms)
        })?;
        Ok(PowerSeries::of(self, terms, rest.0)?.with_head(rest.1))
    }
}
