//! Hensel's lifting of a factorisation, a digit a step or by Newton's method.

use crate::error::{Result, brief, fail};
use crate::exact::Polynomial;
use crate::infinity::Finite;
use crate::iteration::method::Method;
use crate::limits;
use crate::number::{Composite, Qp};
use crate::operators::debug_as_display;
use crate::polynomial::{MOST_FACTORED, Monic, PadicPolynomial};
use crate::residue::FiniteField;
use crate::size::ToSize;
use crate::watch::Stage;
use std::fmt;

/// f ≡ g·h modulo p, with g and h coprime there, to be lifted to a factorisation over Z_p.
///
/// ```
/// # use padic_core::{FactorLifting, Method, Qp, poly};
/// let lifting = FactorLifting::new(&poly("x^4 + 1")?, &poly("x^2 + 3x + 1")?, &Qp::new(7, 16)?)?;
/// assert_eq!(lifting.run(Method::Newton)?.correct_digits(), [1, 2, 4, 8, 16]);
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone)]
pub struct FactorLifting {
    polynomial: Polynomial,
    start: Polynomial,
    field: Qp,
    /// That of h modulo g and p.
    inverse: Vec<u64>,
}

/// The steps of such a lifting.
#[derive(Clone)]
pub struct FactorTrace {
    lifting: FactorLifting,
    method: Method,
    iterates: Vec<PadicPolynomial>,
    correct: Vec<i64>,
    factors: [PadicPolynomial; 2],
}

/// Liftings of factors side by side.
#[derive(Clone, Debug)]
pub struct FactorComparison(Vec<FactorTrace>);

impl FactorLifting {
    /// The lifting of `factor`, which divides f modulo p, to the field's digits. Both are made monic.
    pub fn new(f: &Polynomial, factor: &Polynomial, field: &Qp) -> Result<Self> {
        field.require_prime_field("the lifting of a factor")?;
        let (p, residues) = (field.prime(), field.residue_field().prime);
        if f.numerators.len() > MOST_FACTORED + 1 {
            fail!(TooLarge, "the degree {} is past the limit of 1,000 for factoring", f.numerators.len() - 1);
        }
        field.require_room(f.numerators.len(), "the factors")?;
        let reduced = |own: &Polynomial| {
            let monic = own.monic().embedded_in(&field.widened(1));
            if monic.terms.len() < 2 || monic.terms.iter().any(|term| term.order() < Finite(0)) {
                fail!(
                    InvalidInput,
                    "{} must have a positive degree and, once it is monic, no {p} in a denominator",
                    brief(own)
                );
            }
            Monic::reduction(&monic)
        };
        let (whole, part) = (reduced(f)?, reduced(factor)?);
        let (cofactor, rest) = residues.div_rem(&whole, &part);
        if !rest.is_empty() {
            fail!(InvalidInput, "{} does not divide {} modulo {p}", brief(factor), brief(f));
        }
        let Some(inverse) = residues.div_mod(&[1], &cofactor, &part) else {
            fail!(
                NotCoprime,
                "{} shares a factor with its cofactor modulo {p}, so Hensel's lemma does not apply: f.factors(&q) needs no lemma",
                brief(factor)
            );
        };
        Ok(Self { polynomial: f.clone(), start: factor.clone(), field: field.clone(), inverse })
    }

    /// f.
    pub fn polynomial(&self) -> Polynomial {
        self.polynomial.clone()
    }

    /// The factor modulo p.
    pub fn start(&self) -> Polynomial {
        self.start.clone()
    }

    /// The field.
    pub fn field(&self) -> Qp {
        self.field.clone()
    }

    /// Each step adds (f mod g)/h to g. `DigitByDigit` keeps 1/h modulo p, and `Newton` lifts that too.
    pub fn run(&self, method: Method) -> Result<FactorTrace> {
        let (field, digits) = (&self.field, self.field.digits as i64);
        match method {
            Method::Newton => {}
            Method::DigitByDigit => {
                limits::steps(Some(field.digits - 1))?;
                field.require_room(field.digits * self.start.numerators.len(), "the iterates")?;
            }
            other => fail!(InvalidInput, "a factor is lifted by DigitByDigit or by Newton, not by {other}"),
        }
        let whole = Monic { polynomial: self.polynomial.monic().embedded_in(field), shift: 0 };
        let (f, start) = (&whole.polynomial, self.start.monic().embedded_in(field).truncate(1));
        let limit = whole.lifted(&start)?.truncate(digits);
        let measure = |g: &PadicPolynomial| {
            let errors = g.lifted(field.digits).minus(&limit)?;
            Ok(errors.terms.iter().fold(digits, |least, error| error.order().capped(least)))
        };
        let mut inverse = Polynomial::from_integers(self.inverse.iter().map(|&term| term.into()).collect())
            .embedded_in(field);
        let (mut correct, mut iterates, mut known) = (vec![measure(&start)?], vec![start], 1);
        let stage = Stage::new("correct digits", digits as u64);
        while correct[correct.len() - 1] < digits {
            stage.reached(known as u64);
            known = digits.min(if method == Method::Newton { 2 * known } else { known + 1 });
            let g = iterates[iterates.len() - 1].lifted(known.to_size());
            let (cofactor, rest) = f.divided(&g)?;
            if method == Method::Newton {
                inverse = inverse.better_inverse(&cofactor, &g, field)?;
            }
            iterates.push(g.plus(&rest.times_modulo(&inverse, &g)?)?.truncate(known));
            correct.push(measure(&iterates[iterates.len() - 1])?);
        }
        let factors = [limit.clone(), f.divided(&limit)?.0.truncate(digits)];
        Ok(FactorTrace { lifting: self.clone(), method, iterates, correct, factors })
    }

    /// Runs each lifting.
    pub fn compare(&self, methods: &[Method]) -> Result<FactorComparison> {
        FactorComparison::new(methods.iter().map(|&method| self.run(method)).collect::<Result<_>>()?)
    }
}

impl FactorTrace {
    /// The lifting that was run.
    pub fn lifting(&self) -> FactorLifting {
        self.lifting.clone()
    }

    /// The method.
    pub fn method(&self) -> Method {
        self.method
    }

    /// "Linear" or "Quadratic".
    pub fn label(&self) -> String {
        if self.method == Method::Newton { "Quadratic" } else { "Linear" }.into()
    }

    /// The factor at each step, modulo the power of p that the step proves.
    pub fn iterates(&self) -> Vec<PadicPolynomial> {
        self.iterates.clone()
    }

    /// The number of steps taken.
    pub fn iterations(&self) -> usize {
        self.iterates.len() - 1
    }

    /// The least valuation of a coefficient of each iterate's error.
    pub fn correct_digits(&self) -> Vec<i64> {
        self.correct.clone()
    }

    /// g and h, modulo p^N for a field of N digits.
    pub fn factors(&self) -> (PadicPolynomial, PadicPolynomial) {
        self.factors.clone().into()
    }
}

impl FactorComparison {
    pub(crate) fn new(traces: Vec<FactorTrace>) -> Result<Self> {
        if traces.is_empty() {
            fail!(InvalidInput, "there is no method to compare: give at least one");
        }
        Ok(Self(traces))
    }

    /// The traces, in order.
    pub fn traces(&self) -> Vec<FactorTrace> {
        self.0.clone()
    }
}

impl fmt::Display for FactorLifting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the factor {} of {} in {}", brief(&self.start), brief(&self.polynomial), self.field.name())
    }
}
debug_as_display!(FactorLifting);

impl fmt::Debug for FactorTrace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} lifting of {}: correct digits {:?}", self.label(), self.lifting, self.correct)
    }
}
