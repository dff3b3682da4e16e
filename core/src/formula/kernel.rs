//! The arithmetic of formulas, for the interpreter of `:math` and `math!`. This is no part of the stable API.

pub use super::apply::{apply, error_term};
pub use super::arithmetic::{combine, compare, divide, exactly, power, substitute};
pub use super::functions::{FUNCTIONS, Function, Gives};
pub use super::inexact::{matrix, parts, polynomial};
pub use super::typeset::typeset;
pub use super::value::{Sort, Value};
pub use crate::notation::tokens::Relation;
pub use crate::number::Operator;
pub use crate::watch::stage::Stage;

use super::{check, evaluate, functions};
use crate::error::Error;
use crate::limbs::Multiplier;
use crate::notation::tokens::Dialect;
use crate::notation::{TextError, grammar, scan};
use crate::number::{self, Operand, Padic};
use num_bigint::BigInt;
use num_rational::BigRational;

/// The variable of polynomials, unless it has a value.
pub const INDETERMINATE: &str = "x";

/// Whether formulas have a function of this name.
pub fn is_function(name: &str) -> bool {
    functions::named(name).next().is_some() || check::folding(name).is_some() || name == "O"
}

/// The value of a formula, as a constant of an equation or of a method has it.
pub fn evaluate(text: &str, variables: &[(&str, Value)]) -> Result<Value, Error> {
    let read = || {
        let mut tokens = scan(text, 0..text.len(), Dialect::Formula)?;
        let formula = grammar::formula(&mut tokens)?;
        check(&formula, &tokens).map(|()| formula)
    };
    evaluate::value(&read().map_err(TextError::into_error)?, &mut variables.to_vec())
}

/// The monic irreducible factors modulo a prime, lowest degree first, with their multiplicities. The
/// denominator of f is passed over.
pub fn factors_modulo(f: &crate::exact::Polynomial, prime: &BigInt) -> Result<Vec<(Vec<u64>, usize)>, Error> {
    let field = crate::residue::Residues(crate::limbs::Modulus::new(number::checked_prime(prime)?));
    Ok(crate::residue::factors(&field, &field.reduce(&f.numerators)))
}

/// An `Operand` whose kind is known only when the program runs.
#[derive(Clone)]
pub enum Scalar {
    /// An integer or a fraction.
    Exact(BigRational),
    /// A p-adic number.
    Padic(Padic),
}

impl Operand for Scalar {
    fn value(&self) -> number::Value<'_> {
        match self {
            Self::Exact(exact) => exact.value(),
            Self::Padic(x) => x.value(),
        }
    }
}

/// Arithmetic on long integers that takes quasi-linear time and can be interrupted, unlike num-bigint's.
pub mod long {
    use super::{BigInt, Error, Multiplier};

    /// The product, or an error past the limit on sizes.
    pub fn product(a: &BigInt, b: &BigInt) -> Result<BigInt, Error> {
        crate::limits::size((a.bits() + b.bits()) as f64, "this exact number")?;
        Ok(Multiplier::default().mul(a, b))
    }

    /// a/b, rounded towards zero.
    pub fn quotient(a: &BigInt, b: &BigInt) -> BigInt {
        crate::integer::quotient(a, b)
    }

    /// The least residue that is not negative, for b > 0.
    pub fn remainder(a: &BigInt, b: &BigInt) -> BigInt {
        crate::integer::remainder(a, b)
    }

    /// The greatest common divisor.
    pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
        crate::integer::gcd(a, b)
    }

    /// The inverse of a modulo m, if it has one.
    pub fn inverse(a: &BigInt, m: &BigInt) -> Option<BigInt> {
        crate::integer::inverse(a, m)
    }

    /// The fraction in the class of a modulo m whose terms are both below √(m/2), if there is one.
    pub fn fraction(a: &BigInt, m: &BigInt) -> Option<super::BigRational> {
        let (above, below) = crate::integer::reconstruct(a, m, &crate::integer::farey_bound(m))?;
        (gcd(&below, m) == 1.into()).then(|| crate::integer::ratio(&above, &below))
    }

    /// The integer in decimal.
    pub fn text(value: &BigInt) -> String {
        crate::limbs::decimal_text(value)
    }

    /// The integer that these ASCII digits spell.
    pub fn parse(digits: &[u8]) -> BigInt {
        crate::limbs::parse_decimal(digits).into()
    }
}
