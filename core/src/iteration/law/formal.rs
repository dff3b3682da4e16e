//! A method's program on symbols: which terms of its series are 0 identically, whatever the digits.

use crate::error::{Result, fail};
use crate::iteration::problem::{Equation, divide_out};
use crate::number::Padic;
use crate::program::{Arithmetic, Function, Jets, Operation, Program, Subject, Symbolic, Symbols, whole};
use crate::size::ToSize;
use num_bigint::BigInt;
use num_rational::BigRational;

/// The symbol of the root. That of f's kth Taylor coefficient there is k.
pub(crate) const ROOT: usize = 0;
const BUDGET: u64 = 100_000;

/// The known terms of a series in e = x − ξ, from e^order on. The first is not 0 as it is written.
#[derive(Clone)]
struct Known {
    order: i64,
    terms: Vec<Symbolic>,
}

/// `None` if nothing is known.
type Series = Option<Known>;

fn stripped(order: i64, mut terms: Vec<Symbolic>, length: usize) -> Series {
    terms.resize(length, Symbolic::default());
    let zeros = terms.iter().take_while(|term| term.is_zero()).count();
    Some(Known {
        order: order.checked_add(zeros as i64).filter(|order| order.abs() < 1 << 32)?,
        terms: terms.split_off(zeros),
    })
}

impl Known {
    fn end(&self) -> i64 {
        self.order + self.terms.len() as i64
    }

    /// Its terms from e^first up to e^end.
    fn between(&self, first: i64, end: i64) -> Vec<Symbolic> {
        let term = |k: i64| {
            if k < self.order { Symbolic::default() } else { self.terms[(k - self.order).to_size()].clone() }
        };
        (first..end).map(term).collect()
    }
}

struct Formal {
    symbols: Symbols,
    length: usize,
}

impl Formal {
    fn constant(&self, value: Symbolic) -> Series {
        stripped(0, vec![value], self.length)
    }

    fn jets(&self, length: usize) -> Jets<'_, Symbols> {
        Jets { terms: &self.symbols, length }
    }
}

impl Arithmetic for Formal {
    type Number = Series;

    fn integer(&self, value: &BigInt) -> Series {
        self.constant(self.symbols.integer(value))
    }

    fn ball(&self, _: &Padic) -> Result<Series> {
        Ok(None)
    }

    fn add(&self, a: &Series, b: &Series) -> Result<Series> {
        let (Some(a), Some(b)) = (a, b) else { return Ok(None) };
        let (first, end) = (a.order.min(b.order), a.end().min(b.end()));
        let length = (end - first).to_size();
        Ok(stripped(first, self.jets(length).add(&a.between(first, end), &b.between(first, end))?, length))
    }

    fn sub(&self, a: &Series, b: &Series) -> Result<Series> {
        self.add(a, &self.neg(b)?)
    }

    fn mul(&self, a: &Series, b: &Series) -> Result<Series> {
        let (Some(a), Some(b)) = (a, b) else { return Ok(None) };
        let length = a.terms.len().min(b.terms.len());
        let terms = if length == 0 { Vec::new() } else { self.jets(length).mul(&a.terms, &b.terms)? };
        Ok(stripped(a.order + b.order, terms, length))
    }

    fn div(&self, a: &Series, b: &Series) -> Result<Series> {
        let (Some(a), Some(b)) = (a, b.as_ref().filter(|b| !b.terms.is_empty())) else { return Ok(None) };
        let length = a.terms.len().min(b.terms.len());
        Ok(stripped(a.order - b.order, self.jets(length).div(&a.terms, &b.terms)?, length))
    }

    fn scaled(&self, a: &Series, factor: &BigRational) -> Result<Series> {
        let Some(a) = a else { return Ok(None) };
        Ok(stripped(a.order, self.jets(a.terms.len()).scaled(&a.terms, factor)?, a.terms.len()))
    }

    fn apply(&self, function: Function, a: &Series) -> Result<Series> {
        let has_series =
            |a: &&Known| a.end() > 0 && (a.order == 0 || a.order > 0 && function == Function::Exp);
        let Some(a) = a.as_ref().filter(has_series) else { return Ok(None) };
        let length = a.end().min(self.length as i64).to_size();
        Ok(stripped(0, self.jets(length).apply(function, &a.between(0, length as i64))?, length))
    }
}

/// What is proved of one operation's value: it is ξ, if `is_near_root`, plus a multiple of e^order.
#[derive(Clone, Copy)]
pub(crate) struct Fact {
    pub(crate) is_near_root: bool,
    pub(crate) order: i64,
}

/// All that is assumed of f and its root.
#[derive(Clone, Copy)]
pub(crate) struct Assumptions<'a> {
    /// `None` for any f at all.
    pub(crate) equation: Option<&'a Equation>,
    pub(crate) multiplicity: usize,
    pub(crate) is_zero: bool,
}

impl Assumptions<'_> {
    fn root(&self) -> Symbolic {
        if self.is_zero { Symbolic::default() } else { Symbolic::symbol(ROOT) }
    }

    /// The kth Taylor coefficient of f at the root.
    fn coefficient(&self, k: usize) -> Symbolic {
        match self.equation {
            _ if k < self.multiplicity => Symbolic::default(),
            Some(Equation::Inverse(_)) => Symbolic::term(whole(1 - 2 * (k as i64 % 2)), ROOT, -1 - k as i64),
            Some(Equation::Root(_, n)) => {
                let binomial = (0..k as i64).map(|j| whole(*n as i64 - j) / whole(j + 1)).product();
                Symbolic::term(binomial, ROOT, *n as i64 - k as i64)
            }
            Some(Equation::Polynomial(f, _)) if k >= f.numerators.len() => Symbolic::default(),
            _ => Symbolic::symbol(k),
        }
    }
}

struct Survey<'a> {
    formal: &'a Formal,
    assumptions: Assumptions<'a>,
    facts: Vec<Option<Fact>>,
    /// Whether the step uses an inexact constant, or f away from the root.
    has_unknown: bool,
}

impl Survey<'_> {
    /// value − ξ, if that vanishes at the root.
    fn offset(&self, value: &Series) -> Result<Series> {
        let offset = self.formal.sub(value, &self.formal.constant(self.assumptions.root()))?;
        Ok(offset.filter(|offset| offset.order > 0))
    }
}

impl Subject<Series> for Survey<'_> {
    fn difference(&mut self, points: &[(usize, &Series)]) -> Result<Series> {
        let offsets = points.iter().map(|point| self.offset(point.1)).collect::<Result<Vec<_>>>()?;
        let Some(least) = offsets.iter().map(|offset| Some(offset.as_ref()?.order)).min().flatten() else {
            self.has_unknown |= points.iter().all(|point| point.1.is_some());
            return Ok(None);
        };
        let formal = self.formal;
        let kept =
            formal.length.div_ceil(least.min(formal.length as i64).to_size()) + self.assumptions.multiplicity;
        if kept > 4 * formal.length {
            fail!(TooLarge, "the multiplicity is too high");
        }
        let mut terms: Vec<Series> =
            (0..kept + points.len() - 1).map(|k| formal.constant(self.assumptions.coefficient(k))).collect();
        // A coefficient that is 0 is so as far as the result is known.
        let end = kept as i64 * least;
        terms.iter_mut().flatten().filter(|term| term.terms.is_empty()).for_each(|zero| zero.order = end);
        for (done, offset) in offsets.iter().enumerate() {
            divide_out(formal, &mut terms[done..], offset)?;
        }
        let left_out = Some(Known { order: end, terms: Vec::new() });
        formal.add(&terms[points.len() - 1], &left_out)
    }

    fn parameter(&self) -> Result<Series> {
        Ok(match self.assumptions.equation {
            Some(Equation::Inverse(_)) => self.formal.constant(Symbolic::term(whole(1), ROOT, -1)),
            Some(Equation::Root(_, n)) => self.formal.constant(Symbolic::term(whole(1), ROOT, *n as i64)),
            _ => None,
        })
    }

    fn review(&mut self, _: usize, value: Series) -> Result<Series> {
        let near = self.offset(&value)?.map(|offset| Fact { is_near_root: true, order: offset.order });
        self.facts
            .push(near.or(value.as_ref().map(|value| Fact { is_near_root: false, order: value.order })));
        Ok(value)
    }
}

/// What symbols prove of a step g.
#[derive(Default)]
pub(crate) struct SymbolicProof {
    /// By operation. They hold if the first term of each divisor is not 0 for the f at hand.
    pub(crate) facts: Vec<Option<Fact>>,
    /// The first term of g − ξ that is not 0 as it is written, with its exponent.
    pub(crate) leading: Option<(i64, Symbolic)>,
}

impl SymbolicProof {
    pub(crate) fn of(program: &Program, assumptions: Assumptions) -> Self {
        let mut proof = Self::default();
        for length in [3, 5, 7, 9, 13, 17] {
            let formal = Formal { symbols: Symbols::with_budget(BUDGET), length };
            let mut survey = Survey {
                formal: &formal,
                assumptions,
                facts: Vec::new(),
                has_unknown: !program.balls.is_empty(),
            };
            let x = stripped(0, vec![assumptions.root(), formal.symbols.one()], length);
            let step = program.value(&formal, &[x], &mut survey);
            let Ok(error) = step.and_then(|next| formal.sub(&next, &formal.constant(assumptions.root())))
            else {
                break;
            };
            // With five terms, what is still unknown is hardly so for want of more.
            let is_hopeless = error.is_none() && length >= 5 && survey.has_unknown;
            let leading = error.and_then(|error| Some((error.order, error.terms.first()?.clone())));
            proof = Self { facts: survey.facts, leading };
            if proof.leading.is_some() || is_hopeless {
                break;
            }
        }
        proof
    }

    /// By operation, whether something is divided by its value.
    pub(crate) fn divisors(program: &Program) -> Vec<bool> {
        let mut is_divisor = vec![false; program.operations.len()];
        for operation in &program.operations {
            if let Operation::Divide(_, divisor, _) = operation {
                is_divisor[*divisor] = true;
            }
        }
        is_divisor
    }
}
