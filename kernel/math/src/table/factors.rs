//! The roots and the factors of polynomials.

use super::formula_function;
use crate::failure::Result;
use crate::value::arithmetic;
use crate::value::symbolic::terms_of;
use crate::value::{Form, Kind, List, ToValue, Value};
use padic_core::{Padic, Polynomial};

calls! {
    "polisirreducible(f)" "Whether a polynomial over Q, or modulo a prime, is irreducible."
        "polisirreducible(Mod(1, 7)*(x^2 + 1))" |_, f: Value| is_irreducible(&f)?;
    "polrootspadic(f, p, digits)" "The roots in Q_p, as a column." "polrootspadic(x^2 - 2, 7, 6)"
        |call, f: Value| as_column(formula_function("polrootspadic", &[f, call.get(1)?, call.get(2)?])?)?;
    "padicappr(f, a)" "The roots in the field of a that agree with it in the first digit, as a column."
        "padicappr(x^2 - 2, 3 + O(7^6))" |_, f: Value, a: Padic| roots_near(f, &a)?;
    "factorpadic(f, p, digits)"
        "The irreducible factors over Q_p and their exponents, as the rows of a matrix."
        "factorpadic(x^3 - 2, 5, 6)"
        |call| as_factor_matrix(&formula_function("factorpadic", call.arguments)?)?;
}

fn as_column(row: Value) -> Result<Value> {
    arithmetic::transpose(&row)
}

fn as_factor_matrix(factors: &Value) -> Result<Value> {
    let pairs: Vec<(Value, Value)> = factors.get()?;
    let mut matrix =
        List::new(Kind::Matrix(pairs.len(), 2), pairs.into_iter().flat_map(<[Value; 2]>::from).collect())?;
    matrix.item_type = Some(<(padic_core::Factor, usize)>::rust_type);
    Ok(matrix.into())
}

/// The factors over Q, over a p-adic field or modulo a prime, as the coefficients have it.
pub(super) fn factor(f: &Value) -> Result<Value> {
    match f.plain()?.as_symbolic().map(|own| (own, &own.form)) {
        Some((_, Form::General(_))) => super::modular::factor_modulo(f, None),
        Some((own, Form::Exact(exact))) => {
            let factors = super::rational_factors::of(exact)?.into_iter();
            super::primes::pairs_as_matrix(
                factors.map(|(factor, count)| [own.with(Form::Exact(factor)), Value::count(count)]).collect(),
            )
        }
        _ => as_factor_matrix(&formula_function("factors", std::slice::from_ref(f))?),
    }
}

/// How often one polynomial divides another.
pub(super) fn multiplicity(f: &Value, divisor: &Value) -> Result<Value> {
    let (mut rest, mut count) = (f.get::<Polynomial>()?, 0);
    let divisor: Polynomial = divisor.get()?;
    while let (quotient, left) = rest.div_rem(&divisor)?
        && left.is_zero()
    {
        (rest, count) = (quotient, count + 1);
    }
    Ok(Value::Small(count))
}

fn is_irreducible(f: &Value) -> Result<bool> {
    Ok(terms_of(f)?.len() > 1 && matches!(factor(f)?.as_list().map(List::items), Some([_, Value::Small(1)])))
}

fn roots_near(f: Value, start: &Padic) -> Result<Value> {
    let field = start.field().with_digits(start.significant_digits().max(1))?;
    let mut roots: Vec<Padic> = formula_function("roots", &[f, field.to_value()?])?.get()?;
    roots.retain(|root| root.checked_sub(start).is_ok_and(|gap| gap.valuation() > 0));
    as_column(roots.to_value()?)
}
