//! Exact arithmetic on symbols: sums of monomials, whose exponents may be negative.

use super::{Arithmetic, Function, whole};
use crate::error::{Result, fail};
use crate::number::{Padic, Qp, exact_root};
use crate::watch::checkpoint;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

/// Each symbol's number and its exponent, in the order of the numbers.
pub(crate) type Monomial = Vec<(usize, i64)>;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Symbolic(pub(crate) BTreeMap<Monomial, BigRational>);

fn product(a: &[(usize, i64)], b: &[(usize, i64)]) -> Option<Monomial> {
    let mut factors = a.to_vec();
    for &(symbol, exponent) in b {
        match factors.binary_search_by_key(&symbol, |factor| factor.0) {
            Ok(at) => factors[at].1 = factors[at].1.checked_add(exponent)?,
            Err(at) => factors.insert(at, (symbol, exponent)),
        }
    }
    factors.retain(|factor| factor.1 != 0);
    Some(factors)
}

impl Symbolic {
    pub(crate) fn term(coefficient: BigRational, symbol: usize, exponent: i64) -> Self {
        let mut term = Self::default();
        term.add_term(Vec::from_iter((exponent != 0).then_some((symbol, exponent))), coefficient);
        term
    }

    pub(crate) fn constant(value: BigRational) -> Self {
        Self::term(value, 0, 0)
    }

    /// The fraction that it is, if it has no symbol.
    pub(crate) fn as_constant(&self) -> Option<BigRational> {
        self.0.keys().all(Vec::is_empty).then(|| self.0.values().next().cloned().unwrap_or_default())
    }

    pub(crate) fn symbol(symbol: usize) -> Self {
        Self::term(whole(1), symbol, 1)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn factors(&self) -> impl Iterator<Item = (usize, i64)> {
        self.0.keys().flatten().copied()
    }

    fn add_term(&mut self, monomial: Monomial, coefficient: BigRational) {
        let sum = self.0.remove(&monomial).map_or(coefficient.clone(), |own| own + coefficient);
        if !sum.is_zero() {
            self.0.insert(monomial, sum);
        }
    }

    pub(crate) fn derivative(&self, symbol: usize) -> Self {
        let mut derivative = Self::default();
        for (monomial, coefficient) in &self.0 {
            let exponent = monomial.iter().find(|factor| factor.0 == symbol).map_or(0, |factor| factor.1);
            let lowered = product(monomial, &[(symbol, -1)]).unwrap_or_default();
            derivative.add_term(lowered, coefficient * whole(exponent));
        }
        derivative
    }
}

const LONGEST_BITS: u64 = 1 << 14;

/// What a symbol stands for that is no input.
#[derive(PartialEq)]
enum Opaque {
    Inverse(Symbolic),
    Applied(Function, Symbolic),
    /// A fraction that is too long to compute with.
    Long(BigRational),
    /// A number of which nothing is known.
    Unknown,
}

/// What is no such sum, as a logarithm or the inverse of a sum, becomes a symbol of its own. So a
/// result of 0 is a proof, and any other result may still be 0.
pub(crate) struct Symbols {
    opaque: RefCell<Vec<Opaque>>,
    /// The field that says which root of a fraction is meant.
    field: Option<Qp>,
    /// What may still be spent, in products of two short terms.
    budget: Cell<u64>,
    is_exact_at_any_length: bool,
}

impl Symbols {
    pub(crate) const FIRST_OPAQUE: usize = 1 << 20;

    pub(crate) fn with_budget(products: u64) -> Self {
        Self {
            opaque: RefCell::default(),
            field: None,
            budget: Cell::new(products),
            is_exact_at_any_length: false,
        }
    }

    /// These symbols, with no fraction made into a symbol for its length.
    pub(crate) fn exact_at_any_length(self) -> Self {
        Self { is_exact_at_any_length: true, ..self }
    }

    /// The symbol of a long fraction. Reducing one takes quadratic time, and cannot be interrupted.
    fn if_long(&self, value: &BigRational) -> Option<Symbolic> {
        let is_long = value.numer().bits() + value.denom().bits() > LONGEST_BITS;
        (is_long && !self.is_exact_at_any_length).then(|| self.opaque(Opaque::Long(value.clone())))
    }

    pub(crate) fn in_field(self, field: &Qp) -> Self {
        Self { field: Some(field.clone()), ..self }
    }

    fn opaque(&self, entry: Opaque) -> Symbolic {
        let mut known = self.opaque.borrow_mut();
        let index =
            known.iter().position(|other| *other == entry && entry != Opaque::Unknown).unwrap_or_else(|| {
                known.push(entry);
                known.len() - 1
            });
        Symbolic::symbol(Self::FIRST_OPAQUE + index)
    }

    /// A new symbol.
    pub(crate) fn unknown(&self) -> Symbolic {
        self.opaque(Opaque::Unknown)
    }

    /// The field's nth root of a fraction, if that is a fraction too.
    fn rational_root(&self, a: &Symbolic, n: u64) -> Option<Symbolic> {
        let (field, value) = (self.field.as_ref()?, a.as_constant()?);
        let size = exact_root(&value, n).ok()??;
        let root = field.widened(128 * field.ramification_index()).rational(&value).first_root(n).ok()?;
        [-&size, size].into_iter().find(|candidate| root == *candidate).map(Symbolic::constant)
    }

    /// These are the fractions whose logarithm is 0.
    fn is_signed_power_of_prime(&self, a: &Symbolic) -> bool {
        let Some((field, value)) = self.field.as_ref().zip(a.as_constant()) else { return false };
        let is_power = |n: &BigInt| {
            let order = u32::try_from(field.prime_field().integer(n).valuation);
            order.is_ok_and(|order| field.prime().pow(order) == n.abs())
        };
        is_power(value.numer()) && is_power(value.denom())
    }

    /// b, if this is the logarithm of a power's base b. That lies where exp undoes log.
    fn base_of_log(&self, a: &Symbolic) -> Option<Symbolic> {
        let (symbol, _) = a.factors().next().filter(|factor| *a == Symbolic::symbol(factor.0))?;
        match self.opaque.borrow().get(symbol.checked_sub(Self::FIRST_OPAQUE)?)? {
            Opaque::Applied(Function::LogOfBase, base) => Some(base.clone()),
            _ => None,
        }
    }

    /// Takes the nth power of each nth root of a fraction out of the monomial, and into its coefficient.
    fn simplify(&self, monomial: &mut Monomial, coefficient: &mut BigRational) {
        for (symbol, exponent) in monomial.iter_mut().filter(|factor| factor.0 >= Self::FIRST_OPAQUE) {
            if let Opaque::Applied(Function::Root(n), a) = &self.opaque.borrow()[*symbol - Self::FIRST_OPAQUE]
                && let Some(value) = a.as_constant().filter(|value| !value.is_zero())
            {
                *coefficient *= num_traits::Pow::pow(value, exponent.div_euclid(*n as i64));
                *exponent = exponent.rem_euclid(*n as i64);
            }
        }
        monomial.retain(|factor| factor.1 != 0);
    }
}

impl Arithmetic for Symbols {
    type Number = Symbolic;

    fn integer(&self, value: &BigInt) -> Symbolic {
        let value = whole(value.clone());
        self.if_long(&value).unwrap_or_else(|| Symbolic::constant(value))
    }

    fn ball(&self, _: &Padic) -> Result<Symbolic> {
        fail!(InvalidInput, "the coefficients here are exact, with no O(...)")
    }

    fn add(&self, a: &Symbolic, b: &Symbolic) -> Result<Symbolic> {
        let mut sum = a.clone();
        b.0.iter().for_each(|(monomial, coefficient)| sum.add_term(monomial.clone(), coefficient.clone()));
        Ok(sum)
    }

    fn sub(&self, a: &Symbolic, b: &Symbolic) -> Result<Symbolic> {
        self.add(a, &self.neg(b)?)
    }

    fn mul(&self, a: &Symbolic, b: &Symbolic) -> Result<Symbolic> {
        checkpoint();
        let size = |sum: &Symbolic| -> u64 {
            sum.0.values().map(|term| 1 + (term.numer().bits() + term.denom().bits()) / 256).sum()
        };
        let Some(left) = self.budget.get().checked_sub(size(a).saturating_mul(size(b))) else {
            fail!(TooLarge, "it has too many terms to be multiplied out");
        };
        self.budget.set(left);
        let mut sum = Symbolic::default();
        for (first, second) in a.0.iter().flat_map(|first| b.0.iter().map(move |second| (first, second))) {
            let Some(mut monomial) = product(first.0, second.0) else {
                fail!(TooLarge, "an exponent is past the limit of 2^63");
            };
            let mut coefficient = first.1 * second.1;
            self.simplify(&mut monomial, &mut coefficient);
            sum.add_term(monomial, coefficient);
        }
        Ok(sum)
    }

    fn div(&self, a: &Symbolic, b: &Symbolic) -> Result<Symbolic> {
        let inverse = match b.0.first_key_value() {
            None => fail!(DivisionByZero, "division by zero"),
            Some((monomial, coefficient)) if b.0.len() == 1 => {
                let inverted = monomial.iter().map(|&(symbol, exponent)| (symbol, -exponent)).collect();
                Symbolic([(inverted, coefficient.recip())].into())
            }
            Some(_) => self.opaque(Opaque::Inverse(b.clone())),
        };
        self.mul(a, &inverse)
    }

    fn scaled(&self, a: &Symbolic, factor: &BigRational) -> Result<Symbolic> {
        if let Some(symbol) = self.if_long(factor) {
            return self.mul(a, &symbol);
        }
        let terms = a.0.iter().filter(|_| !factor.is_zero());
        Ok(Symbolic(terms.map(|(monomial, coefficient)| (monomial.clone(), coefficient * factor)).collect()))
    }

    fn apply(&self, function: Function, a: &Symbolic) -> Result<Symbolic> {
        let is_one = a.0.len() == 1 && a.0.get(&Vec::new()).is_some_and(One::is_one);
        Ok(match function {
            Function::Exp if a.is_zero() => self.one(),
            Function::Root(_) | Function::Teichmuller if is_one => self.one(),
            Function::Log | Function::LogOfBase if is_one => Symbolic::default(),
            Function::Log if self.is_signed_power_of_prime(a) => Symbolic::default(),
            Function::Exp if let Some(base) = self.base_of_log(a) => base,
            Function::Root(n) if let Some(root) = self.rational_root(a, n) => root,
            _ => self.opaque(Opaque::Applied(function, a.clone())),
        })
    }
}
