//! The series of a formula.

use crate::error::{Error, Result, brief, fail};
use crate::exact::Polynomial;
use crate::number::{Composite, Operand, Padic, Qp};
use crate::program::{Arithmetic, Function, Jets, Program, Symbolic, Symbols};
use crate::series::{PowerSeries, Tail};
use num_bigint::BigInt;
use num_rational::BigRational;

/// So many first terms are followed exactly, to know which are 0: exp(x) − 1 may then be divided by x.
const EXACT_TERMS: usize = 8;
/// A division by xⁿ costs n terms, and up to so many are made good.
const MOST_SPARE_TERMS: usize = 512;

#[derive(Clone)]
struct Expansion {
    series: PowerSeries,
    /// The first terms, as far as they are known exactly.
    head: Vec<Symbolic>,
}

struct Expansions {
    variable: PowerSeries,
    symbols: Symbols,
}

impl Expansions {
    /// The series with the zeros of its head, which `exactly` finds from the first terms of the operands.
    fn joined<const N: usize>(
        &self,
        mut series: PowerSeries,
        heads: [&[Symbolic]; N],
        exactly: impl FnOnce(Jets<Symbols>, [Vec<Symbolic>; N]) -> Result<Vec<Symbolic>>,
    ) -> Result<Expansion> {
        let length = heads.iter().map(|head| head.len()).min().unwrap_or(EXACT_TERMS);
        let jets = Jets { terms: &self.symbols, length };
        let head =
            (length > 0).then(|| exactly(jets, heads.map(|head| head[..length].to_vec())).ok()).flatten();
        let mut head = head.unwrap_or_default();
        head.resize(if head.is_empty() { 0 } else { length }, Symbolic::default());
        for (term, _) in series.terms.iter_mut().zip(&head).filter(|(_, exact)| exact.is_zero()) {
            *term = series.field.exact_zero();
        }
        Ok(Expansion { series, head })
    }

    fn constant(&self, value: impl Operand) -> Result<PowerSeries> {
        self.variable.constant(self.variable.field.term(value.value())?)
    }
}

impl Arithmetic for Expansions {
    type Number = Expansion;

    fn integer(&self, value: &BigInt) -> Expansion {
        let series = self
            .constant(value)
            .and_then(|series| self.joined(series, [], |jets, []| Ok(jets.integer(value))));
        crate::error::or_panic(series)
    }

    fn ball(&self, value: &Padic) -> Result<Expansion> {
        Ok(Expansion { series: self.constant(value)?, head: Vec::new() })
    }

    fn add(&self, a: &Expansion, b: &Expansion) -> Result<Expansion> {
        self.joined(a.series.plus(&b.series)?, [&a.head, &b.head], |jets, [a, b]| jets.add(&a, &b))
    }

    fn sub(&self, a: &Expansion, b: &Expansion) -> Result<Expansion> {
        self.add(a, &self.neg(b)?)
    }

    fn mul(&self, a: &Expansion, b: &Expansion) -> Result<Expansion> {
        self.joined(a.series.times(&b.series)?, [&a.head, &b.head], |jets, [a, b]| jets.mul(&a, &b))
    }

    fn div(&self, a: &Expansion, b: &Expansion) -> Result<Expansion> {
        let heads = [a, b].map(|own| own.head.get(b.series.leading_zeros()..).unwrap_or(&[]));
        self.joined(a.series.over(&b.series)?, heads, |jets, [a, b]| jets.div(&a, &b))
    }

    fn scaled(&self, a: &Expansion, factor: &BigRational) -> Result<Expansion> {
        self.joined(a.series.times(&self.constant(factor)?)?, [&a.head], |jets, [a]| jets.scaled(&a, factor))
    }

    fn apply(&self, function: Function, a: &Expansion) -> Result<Expansion> {
        let series = match function {
            Function::Exp => a.series.exp()?,
            Function::Log => a.series.log()?,
            Function::LogOfBase => function.at(&a.series.terms[0]).and_then(|_| a.series.log())?,
            Function::Root(n) => a.series.nth_root(n)?,
            Function::Teichmuller => self.constant(a.series.terms[0].teichmuller()?)?,
        };
        self.joined(series, [&a.head], |jets, [a]| jets.apply(function, &a))
    }
}

fn expanded(program: &Program, field: &Qp, terms: usize) -> Result<PowerSeries> {
    let variable = Polynomial::x().over(field).as_series(terms);
    let all = Expansions { variable, symbols: Symbols::with_budget(100_000) };
    let x =
        all.joined(all.variable.clone(), [], |jets, []| Ok(vec![Symbolic::default(), jets.terms.one()]))?;
    Ok(program.value(&all, &[x], &mut ())?.series)
}

impl Qp {
    /// The series to O(x^terms) of a formula in one variable, such as `x/(exp(x) - 1)`. Exact coefficients get
    /// the field's digits. One that ends in `+ O(x^n)` is known that far only, with no bound after it.
    pub fn power_series(&self, formula: &str, terms: usize) -> Result<PowerSeries> {
        self.require_terms(terms)?;
        if let Some((known, length)) = super::read::before_order(formula, self) {
            let length = self.require_terms(length)?.min(terms);
            let series = match self.poly(known) {
                Ok(polynomial) => polynomial.as_series(length),
                Err(_) => self.power_series(known, length)?,
            };
            return Ok(PowerSeries { tail: Tail::Lines(Vec::new()), ..series });
        }
        let (program, unknowns) = crate::formula::equations(formula)?;
        if program.results() != 1 || unknowns.len() > 1 || formula.contains('=') {
            fail!(InvalidInput, "{} is not one formula in one variable", brief(&formula.trim()));
        }
        let mut tail = Tail::Zero;
        let terms = self.guarded(if program.balls.is_empty() { 4 } else { 1 }, |wide| {
            let mut spare = EXACT_TERMS;
            let series = loop {
                match expanded(&program, wide, terms + spare) {
                    Ok(series) if series.terms.len() < terms && spare < MOST_SPARE_TERMS => spare *= 4,
                    Err(Error::DivisionByZero(_)) if spare < MOST_SPARE_TERMS => spare *= 4,
                    settled => break settled?,
                }
            };
            let length = terms.min(series.terms.len());
            let series = series.with_length(length);
            tail = series.tail;
            Ok(series.terms)
        })?;
        PowerSeries::of(self, terms, tail)
    }
}
