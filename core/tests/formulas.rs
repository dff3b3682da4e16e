//! The formulas that equations and methods have as constants, beside PARI/GP.

mod common;
use common::*;
use padic_core::__formula::{Value, evaluate};
use padic_core::*;

fn text(value: Value) -> String {
    match value {
        Value::Exact(exact) => exact.to_string(),
        Value::Padic(x) => x.series().to_string(),
        Value::Polynomial(f) => f.to_string(),
        Value::Matrix(a) => a.to_string(),
        Value::Truth(truth) => u8::from(truth).to_string(),
        other => format!("{other:?}"),
    }
}

fn exact(random: &mut fastrand::Rng, depth: u32) -> String {
    if depth == 0 {
        return if random.u8(..9) == 0 {
            format!("{}{}", random.u128(1..), random.u64(..))
        } else {
            random.u8(1..40).to_string()
        };
    }
    let (a, b) = (exact(random, depth - 1), exact(random, depth - 1));
    match random.u8(..12) {
        0 => format!("({a})^{}", random.i8(-3..4)),
        1 => format!("(-{}^2^{})", random.u8(1..9), random.u8(..3)),
        2 => format!("({a})"),
        3 => format!("{}!", random.u8(..30)),
        4 => format!("(-{} {} {})", random.u16(..), ["%", "\\"][random.usize(..2)], random.i8(1..)),
        5 => format!("sum(k = 1, 4, ({a})/k)"),
        6 => format!("binomial({a}, 3)"),
        _ => format!("{a} {} {b}", ["+", "-", "*", "/", "* -"][random.usize(..5)]),
    }
}

fn inexact(random: &mut fastrand::Rng, p: u64, depth: u32) -> String {
    if depth == 0 {
        return format!("({} + O({p}^{}))", exact(random, 1), random.u8(8..30));
    }
    let (a, b) = (inexact(random, p, depth - 1), inexact(random, p, depth - 1));
    let operator = ["+", "-", "*", "/"][random.usize(..4)];
    match random.u8(..10) {
        0 => format!("({a})^{}", [-2, -1, 2, 3, 7][random.usize(..5)]),
        1 => format!("log({a})"),
        2 => format!("exp({p}^2 * ({a}))"),
        3 => format!("teichmuller({a})"),
        4 => format!("{} {operator} ({a})", random.u8(1..)),
        5 => format!("({a}) {operator} {}/{}", random.u8(1..), random.u8(1..)),
        _ => format!("{a} {operator} {b}"),
    }
}

#[test]
fn random_formulas_have_paris_values() {
    let mut random = fastrand::Rng::with_seed(10);
    let (mut formulas, mut ours) = (Vec::new(), Vec::new());
    let mut values = Cases::skipping(&["TooLarge", "DivisionByZero", "NotEnoughPrecision", "Diverges"]);
    for round in 0..4000 {
        let p = [3, 5, 7, 101][round % 4];
        let formula = if round % 3 == 0 { exact(&mut random, 3) } else { inexact(&mut random, p, 3) };
        let Some(value) = values.answer(evaluate(&formula, &[])) else { continue };

        ours.push(text(value));
        formulas.push(formula);
    }
    values.require(3501);
    for ((formula, ours), theirs) in formulas
        .iter()
        .zip(ours)
        .zip(gp(formulas.iter().map(|formula| format!("iferr({formula}, e, errname(e))")).collect()))
    {
        assert_eq!(ours, theirs, "{formula}");
    }
}

#[test]
fn functions_have_paris_names_and_values() -> Outcome {
    let formulas = [
        "sqrt(2 + O(7^4))^2 - 1/3",
        "sqrtn(2 + O(5^9), 3)",
        "(2 + O(5^9))^(2/3)",
        "lift(1/3 + O(5^4))",
        "bestappr(41/35 + O(7^19))",
        "valuation(100!, 5)",
        "valuation(1/50 + O(5^3), 5)",
        "padicprec(7 + O(7^5), 7)",
        "issquare(3 + O(7^2))",
        "ispower(27/8, 3)",
        "(x + 1)^3 / 2 - x",
        "deriv(x^3)",
        "(x^3 + 1)'",
        "x^3 % (x - 2) + x",
        "gcd(12, 18)",
        "poldegree(x^5 - 1)",
        "subst(x^2 - 2, x, 3 + O(7^3))",
        "[1, 2; 3, 4]^-2 + 1",
        "matdet([1, 2; 3, 1/4])",
        "charpoly([4, 4; -1, 0])",
        "prod(k = 1, 5, 1 - 1/2^k)",
        "sum(n = 0, 20, (7 + O(7^9))^n)",
        "1/3 < 1/2",
        "2 + O(7) == 9",
        "2^10 != 1024",
        "(2 + O(7^5))^(7^30 * 2)",
        "binomial(1/2 + O(7^5), 3)",
        "numerator(6/4)",
    ];
    for (formula, theirs) in formulas.iter().zip(gp(formulas.map(String::from).into())) {
        assert_eq!(text(evaluate(formula, &[])?), theirs, "{formula}");
    }
    Ok(())
}

#[test]
fn variables_are_read_and_applied() -> Outcome {
    let q = Qp::new(7, 4)?;
    let variables = [
        ("q", Value::Field(q.clone())),
        ("f_1", Value::Polynomial(poly("x^2 - 2")?)),
        ("n", Value::whole(3)),
        ("z", Value::Ring(Zn::new(10, 4)?)),
    ];
    for (formula, expected) in [
        ("f_1(n) + 2n", "13"),
        ("(8 + O(7^6))^(1/3 + O(7^9)) - (8 + O(7^6))^(1/3) / teichmuller(cbrt(8 + O(7^6)))", "O(7^6)"),
        ("f_1'(1/2)", "1"),
        ("f_1(sqrt(q(2)))", "O(7^4)"),
        ("f_1(x + 1)", "x^2 + 2*x - 1"),
        ("lift(f_1(z(1/3)) * 9)", "9983"),
        ("sqrt(9/4) + 1_000 + 2**n + 2³", "2035/2"),
        ("q(1/3) + O(7^(n - 1))", "5 + 4*7 + O(7^2)"),
    ] {
        assert_eq!(text(evaluate(formula, &variables)?), expected, "{formula}");
    }
    refused(evaluate("n(2)", &variables), "InvalidInput", "n * (...)");
    Ok(())
}

#[test]
fn a_bad_formula_says_where_or_why() {
    for (formula, kind, cause) in [
        ("2 + * 3", "Parse", "character 5"),
        ("sqrt(2", "Parse", "`)`"),
        ("0.5", "Parse", "fraction"),
        ("a b", "Parse", "operator"),
        ("(x + 1)(x - 1)", "Parse", "operator"),
        ("1/2x", "Parse", "multiplies or divides"),
        ("sqrt(2, 3)", "Parse", "sqrt(x)"),
        ("r[0]", "Parse", "index"),
        ("x(x + 1)", "InvalidInput", "product"),
        ("sqrt(2)", "InvalidInput", "2 + O(7^20)"),
        ("sqrt(3 + O(7^2))", "NoRoot", "not a square"),
        ("1/(2 - 2)", "DivisionByZero", "zero"),
        ("O(6^2)", "NotPrime", "2 · 3"),
        ("O(5) + O(7)", "MixedPrimes", "differ"),
        ("valuation(O(7^3))", "NotEnoughPrecision", "at least 3"),
        ("x + O(7) + O(5)", "MixedPrimes", "differ"),
        ("(-2)!", "InvalidInput", "-2"),
        ("9^9^9", "TooLarge", "2^24"),
        ("(10^9)!", "TooLarge", "2^24"),
        ("1 + O(7^10^10)", "TooLarge", "2^29"),
        ("sum(k = 1, 10^9, k)", "TooLarge", "10,000,000"),
    ] {
        refused(evaluate(formula, &[]), kind, cause);
    }
}

#[test]
fn an_inexact_term_makes_a_polynomial_over_qp() -> Outcome {
    let Value::PadicPolynomial(f) = evaluate("x + O(7)", &[])? else {
        panic!("it is no polynomial over Q_7")
    };
    assert_eq!(f.to_string(), "(1 + O(7))*x + (O(7))");
    Ok(())
}
