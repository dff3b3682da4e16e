//! Sage's names, so that its one-line assignments and calls of methods run as they are.

use super::formula_function;
use crate::failure::{Result, fail};
use crate::value::{Value, arithmetic, symbolic};
use padic_core::{BigInt, Padic, Qp};

/// Sage's default precision.
const DIGITS: i64 = 20;

/// Names of Sage's or of GP's, and the function of ours that they mean.
pub(super) const SYNONYMS: &[(&str, &str)] = &[
    ("is_prime ispseudoprime", "isprime"),
    ("euler_phi", "eulerphi"),
    ("bernoulli", "bernfrac"),
    ("kronecker_symbol", "kronecker"),
    ("factorint", "factor"),
    ("prec", "precision"),
    ("precision_cap", "significant_digits"),
    ("expansion", "digits"),
    ("ordp ord", "valuation"),
    ("parent", "field"),
    ("p", "prime"),
    ("ext", "extension"),
    ("gen", "generator"),
    ("e ramification_degree absolute_e", "ramification_index"),
    ("f inertia_degree residue_class_degree absolute_f", "residue_degree"),
    ("modulus", "defining_polynomial"),
    ("primitive_root_of_unity", "root_of_unity"),
    ("base_ring ground_ring", "base_field"),
    ("change_ring", "to_padic"),
    ("algebraic_dependency", "algdep"),
    ("disc", "discriminant"),
    ("diff", "deriv"),
    ("solve_right", "solve"),
    ("square_root", "sqrt"),
    ("inverse inverse_of_unit", "inv"),
    ("radical", "squarefree_part"),
    ("squarefree_decomposition", "squarefree_factors"),
    ("identity_matrix", "matid"),
    ("companion_matrix", "Matrix::companion"),
    ("list_plot", "plot"),
];

calls! {
    "Qp Zp pAdicField pAdicRing(p, {digits})"
        "The field Q_p, which gives exact input so many digits, or 20. q(a) is a in it."
        "q = Qp(7, 10); sqrt(q(2))" |_, p: Value, digits: Option<Value>|
        formula_function("Qp", &[p, digits.unwrap_or(Value::Small(DIGITS))])?;
    "teichmuller(field, a)" "The root of unity with the first digit of a." "Qp(7, 10).teichmuller(2)"
        |call, _field: Qp, a: Value|
        formula_function("teichmuller", &[call.apply(&call.arguments[0], &[&a])?])?;
    "residue(a, {n})" "The integer that a p-adic number is modulo p, or modulo p^n."
        "residue(1/3 + O(7^5), 2)" |_, a: Padic, n: Option<i64>| residue(a, n.unwrap_or(1))?;
    "expansion(a, n)" "The digit of p^n." "(1/3 + O(7^5)).expansion(2)" |_, a: Padic, n: i64| a.digit(n);
    "mod(a, modulus)" "The class of a, as Mod gives it." "mod(10, 7)"
        |_, a: Value, modulus: Value| crate::value::residue::new(&a, &modulus)?;
    "next_prime(n)" "The least prime above n." "next_prime(7)" |_, n: BigInt| padic_core::nextprime(n + 1);
    "xgcd(a, b)" "(d, u, v) with u*a + v*b = d, the gcd." "xgcd(12, 18)"
        |_, a: Value, b: Value| gcd_and_cofactors(&a, &b)?;
    "crt CRT(residues, moduli)" "The least integer with these residues." "crt([2, 3], [3, 5])"
        |_, residues: Vec<BigInt>, moduli: Vec<BigInt>| least_solution(residues, moduli)?;
    "newton_slopes(f, {p})" "The valuations of the roots, falling." "newton_slopes(x^3 + 7*x + 49, 7)"
        |call| formula_function("newton_polygon", call.arguments)?.sequence()?.into_owned();
    "nrows(M)" "The number of rows." "nrows([1, 2, 3; 4, 5, 6])" |_, rows: Vec<Value>| rows.len();
    "ncols(M)" "The number of columns." "ncols([1, 2, 3; 4, 5, 6])" |_, m: Value| arithmetic::length(&m)?;
    "coefficients(f)" "The coefficients of a polynomial, lowest degree first." "coefficients(x^2 - 2)"
        |_, f: Value| symbolic::terms_of(&f)?;
}

fn residue(number: Padic, digits: i64) -> Result<Value> {
    let modulus = arithmetic::power(&Value::integer(number.prime()), &Value::Small(digits))?;
    arithmetic::remainder(&Value::padic(number), &modulus)
}

fn gcd_and_cofactors(a: &Value, b: &Value) -> Result<(Value, Value, Value)> {
    let (u, v, common) = super::divisibility::extended_gcd(a, b)?.get()?;
    Ok((common, u, v))
}

fn least_solution(residues: Vec<BigInt>, moduli: Vec<BigInt>) -> Result<BigInt> {
    if residues.len() != moduli.len() {
        fail!(InvalidInput, "there must be as many residues as moduli");
    }
    Ok(padic_core::chinese(&Vec::from_iter(residues.into_iter().zip(moduli)))?.solution())
}
