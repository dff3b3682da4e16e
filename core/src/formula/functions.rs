//! The functions of formulas, under our names, PARI's and Sage's.

use super::arithmetic::{self, combine, rising_product, root};
use super::{Sort, Value};
use crate::error::{Error, Result, fail};
use crate::exact::{Matrix, Polynomial};
use crate::number::Operator;
use crate::number::{Qp, Valuation, checked_root_degree, exact_root};
use crate::polynomial::PadicPolynomial;
use num_traits::{Signed, Zero};

/// The type of a function's value.
pub enum Gives {
    /// This one, whatever the arguments are.
    Always(Sort),
    /// That of the argument with this index.
    Like(usize),
    /// That of arithmetic between the arguments.
    Mixed,
    /// That of arithmetic between this sort and the first argument.
    With(Sort),
    /// That of arithmetic between this sort and a coefficient or an entry of the arguments.
    OfEntries(Sort),
    /// That of the first argument, applied to the third.
    Applied,
}

/// A function of formulas, for one number of arguments.
pub struct Function {
    /// Our own name and its synonyms, with spaces between them.
    pub names: &'static str,
    /// The names of the parameters, with commas between them.
    pub parameters: &'static str,
    /// The type of its value.
    pub gives: Gives,
    /// Its value, given as many arguments as it has parameters.
    pub compute: fn(&[Value]) -> Result<Value>,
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
const ENTRY: Gives = Gives::OfEntries(Sort::Exact);
const FACTORS: Gives = Gives::Always(Sort::Factors);
const POLYGON: Gives = Gives::Always(Sort::Polygon);
const FIELD: Gives = Gives::Always(Sort::Field);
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

/// Every function of formulas.
pub const FUNCTIONS: &[Function] = functions! {
    "sqrt"(x) -> SAME => root(x, 2)?;
    "cbrt"(x) -> SAME => root(x, 3)?;
    "nth_root sqrtn"(x, n) -> SAME => root(x, n.small()?)?;
    "nth_roots"(x, n) -> ROOTS => Value::Roots(x.padic()?.roots_of_degree(n.small()?)?);
    "inv"(x) -> SAME => combine(&Value::whole(1), Operator::Divide, x)?;
    "exp"(x) -> Gives::With(Sort::Padic) => if let Value::PowerSeries(f) = x { Value::PowerSeries(f.exp()?) } else { Value::Padic(x.padic()?.exp()?) };
    "log ln"(x) -> Gives::With(Sort::Padic) => if let Value::PowerSeries(f) = x { Value::PowerSeries(f.log()?) } else { Value::Padic(x.padic()?.log()?) };
    "gamma"(x) -> PADIC => Value::Padic(x.padic()?.gamma()?);
    "hilbert_symbol hilbert"(x, y) -> EXACT => hilbert_symbol(x, y)?;
    "hilbert_symbol hilbert"(x, y, p) -> EXACT => hilbert_symbol(&combine(x, Operator::Multiply, &Value::Padic(field(p, &Value::whole(3))?.int(1)))?, y)?;
    "square_class"(x) -> EXACT => Value::whole(x.padic()?.square_class()?);
    "algdep"(x, degree) -> POLYNOMIAL => Value::Polynomial(x.padic()?.algdep(degree.small()?)?);
    "field_norm"(x) -> PADIC => Value::Padic(x.padic()?.field_norm()?);
    "frobenius"(x) -> PADIC => Value::Padic(x.padic()?.frobenius()?);
    "extension"(q, f) -> FIELD => Value::Field(q.field()?.extension(f.polynomial()?)?);
    "generator"(k) -> PADIC => Value::Padic(k.field()?.generator());
    "uniformiser uniformizer"(k) -> PADIC => Value::Padic(k.field()?.uniformiser());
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
    "Qp"(p, digits) -> FIELD => Value::Field(field(p, digits)?);
    "factorial !"(n) -> EXACT => Value::whole(rising_product(1, n.small::<u64>()?.min(1 << 62))?);
    "binomial"(n, k) -> SAME => binomial(n, k.small()?)?;
    "numerator"(r) -> EXACT => Value::whole(r.exact()?.numer().clone());
    "denominator"(r) -> EXACT => Value::whole(r.exact()?.denom().clone());
    "\\"(a, b) -> Gives::Mixed => arithmetic::divide(a, b)?[0].clone();
    "%"(a, b) -> Gives::Mixed => arithmetic::divide(a, b)?[1].clone();
    "gcd"(a, b) -> Gives::Mixed => match (a, b) {
        (Value::Exact(_), Value::Exact(_)) => Value::whole(crate::integer::gcd(a.integer()?, b.integer()?)),
        _ => Value::Polynomial(a.as_polynomial()?.gcd(&b.as_polynomial()?)),
    };
    "derivative deriv '"(f) -> Gives::With(Sort::Polynomial) => match f {
        Value::PadicPolynomial(f) => Value::PadicPolynomial(f.derivative()),
        Value::PowerSeries(f) => Value::PowerSeries(f.derivative()?),
        _ => Value::Polynomial(f.as_polynomial()?.derivative()),
    };
    "degree poldegree"(f) -> EXACT => {
        let degree = if let Value::PadicPolynomial(f) = f { f.known_degree()? } else { f.as_polynomial()?.degree() };
        Value::whole(degree.ok_or_else(|| invalid("the zero polynomial has no degree"))?)
    };
    "subst"(f, x, a) -> Gives::Applied => match x.polynomial() {
        Ok(x) if *x == Polynomial::x() && f.padic().is_err() => arithmetic::substitute(f, a)?,
        Ok(x) if *x == Polynomial::x() => return Err(invalid("a p-adic number stands where a polynomial is needed")),
        _ => return Err(invalid("x has a value, so it is not the variable of polynomials: write f(a)")),
    };
    "roots"(f) -> ROOTS => Value::Roots(inexact(f, "roots(f, q)")?.roots()?);
    "roots roots_in"(f, q) -> ROOTS => roots(f, q.field()?)?;
    "polrootspadic"(f, p, digits) -> ROOTS => roots(f, &field(p, digits)?)?;
    "factors factor"(f) -> FACTORS => Value::Factors(inexact(f, "factors(f, q)")?.factors()?);
    "factors factor"(f, q) -> FACTORS => factors(f, q.field()?)?;
    "factorpadic"(f, p, digits) -> FACTORS => factors(f, &field(p, digits)?)?;
    "newton_polygon"(f) -> POLYGON => Value::Polygon(if let Value::PowerSeries(f) = f { f.newton_polygon()? } else { inexact(f, "newton_polygon(f, p)")?.newton_polygon()? });
    "newton_polygon newtonpoly"(f, p) -> POLYGON => Value::Polygon(f.polynomial_over(&field(p, &Value::whole(1))?)?.newton_polygon()?);
    "resultant polresultant"(f, g) -> ENTRY => match super::inexact::field_of(f, g) {
        Some(field) => Value::Padic(f.polynomial_over(&field)?.resultant(g.polynomial_over(&field)?)?),
        None => Value::Exact(f.as_polynomial()?.resultant(&g.as_polynomial()?)?),
    };
    "discriminant poldisc"(f) -> ENTRY => if let Value::PadicPolynomial(f) = f { Value::Padic(f.discriminant()?) } else { Value::Exact(f.as_polynomial()?.discriminant()?) };
    "reversion serreverse"(f) -> SAME => Value::PowerSeries(f.power_series()?.reversion()?);
    "determinant det matdet"(a) -> ENTRY => if let Value::PadicMatrix(a) = a { Value::Padic(a.determinant()?) } else { Value::Exact(a.matrix()?.determinant()) };
    "trace"(a) -> ENTRY => match a {
        Value::Padic(x) => Value::Padic(x.trace()?),
        Value::PadicMatrix(a) => Value::Padic(a.trace()?),
        _ => Value::Exact(a.matrix()?.trace()),
    };
    "transpose mattranspose"(a) -> SAME => if let Value::PadicMatrix(a) = a { Value::PadicMatrix(a.transpose()) } else { Value::Matrix(a.matrix()?.transpose()) };
    "rank matrank"(a) -> EXACT => Value::whole(a.padic_matrix()?.rank()?);
    "eigenvalues"(a) -> ROOTS => Value::Roots(a.padic_matrix()?.eigenvalues()?);
    "identity matid"(n) -> MATRIX => Value::Matrix(Matrix::identity(n.small()?)?);
    "companion matcompanion"(f) -> MATRIX => Value::Matrix(Matrix::companion(f.polynomial()?)?);
    "characteristic_polynomial charpoly"(a) -> Gives::OfEntries(Sort::Polynomial) => match a {
        Value::Padic(x) => Value::PadicPolynomial(x.characteristic_polynomial()?),
        Value::PadicMatrix(a) => Value::PadicPolynomial(a.characteristic_polynomial()?),
        _ => Value::Polynomial(a.matrix()?.characteristic_polynomial()),
    };
    "minimal_polynomial minpoly"(a) -> Gives::OfEntries(Sort::Polynomial) => if let Value::Padic(x) = a { Value::PadicPolynomial(x.minimal_polynomial()?) } else { Value::Polynomial(a.matrix()?.minimal_polynomial()) };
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
    valuation.to_rational().map(Value::Exact)
}

fn field(prime: &Value, digits: &Value) -> Result<Qp> {
    Qp::new(prime.integer()?.clone(), digits.small()?)
}

fn inexact<'a>(f: &'a Value, form: &str) -> Result<&'a PadicPolynomial> {
    if let Value::Polynomial(_) = f {
        fail!(InvalidInput, "this polynomial is exact, and has no prime: write {form}");
    }
    f.padic_polynomial()
}

fn roots(f: &Value, field: &Qp) -> Result<Value> {
    if let Value::PadicPolynomial(f) = f { f.roots_in(field) } else { f.as_polynomial()?.roots(field) }
        .map(Value::Roots)
}

fn factors(f: &Value, field: &Qp) -> Result<Value> {
    if let Value::PadicPolynomial(_) = f {
        f.polynomial_over(field)?.factors()
    } else {
        f.as_polynomial()?.factors(field)
    }
    .map(Value::Factors)
}

fn hilbert_symbol(x: &Value, y: &Value) -> Result<Value> {
    match (x, y) {
        (Value::Padic(x), Value::Exact(y)) | (Value::Exact(y), Value::Padic(x)) => x.hilbert_symbol(y),
        _ => x.padic()?.hilbert_symbol(y.padic()?),
    }
    .map(Value::whole)
}

fn valuation(x: &Value, prime: &Value) -> Result<Value> {
    let one = Qp::new(prime.integer()?.clone(), 1)?.int(1);
    if x.exact().is_ok_and(Zero::is_zero) {
        return Err(invalid("the valuation of 0 is infinite"));
    }
    known(combine(&Value::Padic(one), Operator::Multiply, x)?.padic()?.valuation())
}

fn is_power(x: &Value, n: u64) -> Result<Value> {
    if let Value::Exact(exact) = x {
        return Ok(Value::Truth(exact_root(exact, n)?.is_some()));
    }
    let test = x.padic()?.test_power(checked_root_degree(n)?);
    test.answer().map(Value::Truth).ok_or_else(|| Error::NotEnoughPrecision(test.to_string()))
}

/// n(n − 1)···(n − k + 1)/k!, for any n that can be multiplied.
fn binomial(n: &Value, k: u64) -> Result<Value> {
    let below = Value::whole(rising_product(1, k.min(1 << 62))?);
    let above = match n.small::<i64>() {
        Ok(n @ 0..) if n as u64 >= k => Value::whole(rising_product(n as u64 - k + 1, n as u64)?),
        _ => (0..k).try_fold(arithmetic::power(n, &Value::whole(0))?, |product, index| {
            crate::watch::checkpoint();
            combine(&product, Operator::Multiply, &combine(n, Operator::Subtract, &Value::whole(index))?)
        })?,
    };
    combine(&above, Operator::Divide, &below)
}
