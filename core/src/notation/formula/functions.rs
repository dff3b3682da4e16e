//! The functions of formulas, under our names, PARI's and Sage's.

use super::arithmetic::{self, Operator, combine, exact_root, rising_product, root};
use super::{Sort, Value};
use crate::algebra::{Matrix, Polynomial};
use crate::error::{Error, Result, fail};
use crate::number::{Qp, Valuation};
use num_traits::{Signed, Zero};

/// The type of a function's value.
pub(super) enum Gives {
    Always(Sort),
    /// That of the argument with this index.
    Like(usize),
    /// That of the first argument which is not exact.
    Mixed,
}

pub(super) struct Function {
    names: &'static str,
    pub(super) parameters: &'static str,
    pub(super) gives: Gives,
    pub(super) compute: fn(&[Value]) -> Result<Value>,
}

impl Function {
    /// Our own name for it.
    pub(super) fn name(&self) -> &'static str {
        self.names.split(' ').next().unwrap_or_default()
    }
}

const SAME: Gives = Gives::Like(0);
const EXACT: Gives = Gives::Always(Sort::Exact);
const PADIC: Gives = Gives::Always(Sort::Padic);
const TRUTH: Gives = Gives::Always(Sort::Truth);
const POLYNOMIAL: Gives = Gives::Always(Sort::Polynomial);
const MATRIX: Gives = Gives::Always(Sort::Matrix);
const ROOTS: Gives = Gives::Always(Sort::Roots);

macro_rules! functions {
    ($($names:literal($($parameter:ident),+) -> $gives:expr => $value:expr;)+) => {
        &[$(Function {
            names: $names,
            parameters: stringify!($($parameter),+),
            gives: $gives,
            compute: |arguments| {
                let [$($parameter),+] = arguments else { unreachable!("`taking` counts the arguments") };
                Ok($value)
            },
        }),+]
    };
}

const FUNCTIONS: &[Function] = functions! {
    "sqrt"(x) -> SAME => root(x, 2)?;
    "cbrt"(x) -> SAME => root(x, 3)?;
    "nth_root sqrtn"(x, n) -> SAME => root(x, n.small()?)?;
    "nth_roots"(x, n) -> ROOTS => Value::Roots(x.padic()?.nth_roots(n.small()?)?);
    "inv"(x) -> SAME => combine(&Value::whole(1), Operator::Divide, x)?;
    "exp"(x) -> PADIC => Value::Padic(x.padic()?.exp()?);
    "log ln"(x) -> PADIC => Value::Padic(x.padic()?.log()?);
    "teichmuller"(x) -> PADIC => Value::Padic(x.padic()?.teichmuller()?);
    "unit unit_part"(x) -> PADIC => Value::Padic(x.padic()?.unit()?);
    "integer_part"(x) -> PADIC => Value::Padic(x.padic()?.integer_part()?);
    "truncate add_bigoh"(x, n) -> PADIC => Value::Padic(x.padic()?.truncate(n.small()?));
    "fractional_part"(x) -> EXACT => Value::Exact(x.padic()?.fractional_part()?);
    "lift truncate"(x) -> EXACT => if let Value::Adic(x) = x { Value::whole(x.to_bigint()) } else { Value::Exact(x.padic()?.lift()?) };
    "to_rational bestappr rational_reconstruction"(x) -> EXACT => Value::Exact(x.padic()?.to_rational()?);
    "valuation"(x) -> EXACT => known(if let Value::Adic(x) = x { x.valuation() } else { x.padic()?.valuation() })?;
    "valuation"(x, p) -> EXACT => valuation(x, p)?;
    "norm"(x) -> EXACT => Value::Exact(x.padic()?.norm().to_rational()?);
    "abs"(x) -> EXACT => Value::Exact(if let Value::Exact(x) = x { x.abs() } else { x.padic()?.norm().to_rational()? });
    "distance"(x, y) -> EXACT => Value::Exact(combine(x, Operator::Subtract, y)?.padic()?.norm().to_rational()?);
    "precision precision_absolute"(x) -> EXACT => Value::whole(x.padic()?.precision());
    "padicprec"(x, p) -> EXACT => Value::whole(x.padic()?.checked_mul(Qp::new(p.integer()?.clone(), x.padic()?.digits.max(1))?.int(1))?.precision());
    "significant_digits precision_relative"(x) -> EXACT => Value::whole(x.padic()?.digits);
    "is_square issquare"(x) -> TRUTH => is_power(x, 2)?;
    "is_cube"(x) -> TRUTH => is_power(x, 3)?;
    "is_power ispower"(x, n) -> TRUTH => is_power(x, n.small()?)?;
    "Qp"(p, digits) -> Gives::Always(Sort::Field) => Value::Field(Qp::new(p.integer()?.clone(), digits.small()?)?);
    "factorial !"(n) -> EXACT => Value::whole(rising_product(1, n.small::<usize>()?.min(1 << 62) as u64)?);
    "binomial"(n, k) -> SAME => binomial(n, k.small()?)?;
    "numerator"(r) -> EXACT => Value::whole(r.exact()?.numer().clone());
    "denominator"(r) -> EXACT => Value::whole(r.exact()?.denom().clone());
    "\\"(a, b) -> Gives::Mixed => arithmetic::divide(a, b)?[0].clone();
    "%"(a, b) -> Gives::Mixed => arithmetic::divide(a, b)?[1].clone();
    "gcd"(a, b) -> Gives::Mixed => match (a, b) {
        (Value::Exact(_), Value::Exact(_)) => Value::whole(crate::integer::gcd(a.integer()?, b.integer()?)),
        _ => Value::Polynomial(a.as_polynomial()?.gcd(&b.as_polynomial()?)),
    };
    "derivative deriv '"(f) -> POLYNOMIAL => Value::Polynomial(f.as_polynomial()?.derivative());
    "degree poldegree"(f) -> EXACT => Value::whole(f.as_polynomial()?.degree().ok_or_else(|| invalid("the zero polynomial has no degree"))?);
    "subst"(f, x, a) -> Gives::Like(2) => match x.polynomial() {
        Ok(x) if *x == Polynomial::x() => arithmetic::substitute(&f.as_polynomial()?, a)?,
        _ => return Err(invalid("x has a value, so it is not the variable of polynomials: write f(a)")),
    };
    "roots"(f, q) -> ROOTS => Value::Roots(f.as_polynomial()?.roots(q.field()?)?);
    "polrootspadic"(f, p, digits) -> ROOTS => Value::Roots(f.as_polynomial()?.roots(&Qp::new(p.integer()?.clone(), digits.small()?)?)?);
    "determinant det matdet"(a) -> EXACT => Value::Exact(a.matrix()?.determinant());
    "trace"(a) -> EXACT => Value::Exact(a.matrix()?.trace());
    "transpose mattranspose"(a) -> MATRIX => Value::Matrix(a.matrix()?.transpose());
    "identity matid"(n) -> MATRIX => Value::Matrix(Matrix::identity(n.small()?)?);
    "companion matcompanion"(f) -> MATRIX => Value::Matrix(Matrix::companion(f.polynomial()?)?);
    "characteristic_polynomial charpoly"(a) -> POLYNOMIAL => Value::Polynomial(a.matrix()?.characteristic_polynomial());
    "minimal_polynomial minpoly"(a) -> POLYNOMIAL => Value::Polynomial(a.matrix()?.minimal_polynomial());
};

pub(super) fn named(name: &str) -> impl Iterator<Item = &'static Function> {
    FUNCTIONS.iter().filter(move |function| function.names.split(' ').any(|known| known == name))
}

pub(super) fn taking(name: &str, arguments: usize) -> Option<&'static Function> {
    named(name).find(|function| function.parameters.split(',').count() == arguments)
}

fn invalid(reason: &str) -> Error {
    Error::InvalidInput(reason.into())
}

fn known(valuation: Valuation) -> Result<Value> {
    match valuation.exact() {
        Some(exact) => Ok(Value::whole(exact)),
        None => fail!(
            NotEnoughPrecision,
            "every known digit is zero, so the valuation is only known to be {valuation}"
        ),
    }
}

fn valuation(x: &Value, prime: &Value) -> Result<Value> {
    let one = Qp::new(prime.integer()?.clone(), 1)?.int(1);
    if x.exact().is_ok_and(Zero::is_zero) {
        return Err(invalid("the valuation of 0 is infinite"));
    }
    known(combine(&Value::Padic(one), Operator::Multiply, x)?.padic()?.valuation())
}

fn is_power(x: &Value, n: usize) -> Result<Value> {
    if let Value::Exact(exact) = x {
        return Ok(Value::Truth(exact_root(exact, n)?.is_some()));
    }
    let test = x.padic()?.is_power(n)?;
    test.answer().map(Value::Truth).ok_or_else(|| Error::NotEnoughPrecision(test.to_string()))
}

/// n(n − 1)···(n − k + 1)/k!, for any n that can be multiplied.
fn binomial(n: &Value, k: usize) -> Result<Value> {
    let below = Value::whole(rising_product(1, k.min(1 << 62) as u64)?);
    let above = match n.small::<i64>() {
        Ok(n @ 0..) if n as usize >= k => Value::whole(rising_product(n as u64 - k as u64 + 1, n as u64)?),
        _ => (0..k).try_fold(arithmetic::power(n, &Value::whole(0))?, |product, index| {
            crate::watch::checkpoint();
            combine(&product, Operator::Multiply, &combine(n, Operator::Subtract, &Value::whole(index))?)
        })?,
    };
    combine(&above, Operator::Divide, &below)
}
