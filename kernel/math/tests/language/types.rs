//! The type that a variable of `:math` has in a Rust cell.

use crate::report;
use padic_math::{Interpreter, Transcript};

#[test]
fn each_value_has_its_rust_type() {
    let cases = [
        ("a = 2", "BigRational"),
        ("a = 2^100/3", "BigRational"),
        ("a = 1 < 2", "bool"),
        ("a = 1.5", "f64"),
        ("a = \"text\"", "String"),
        ("a = 2 + O(7^3)", "Padic"),
        ("a = valuation(7 + O(7^3))", "BigRational"),
        ("a = Qp(7, 3)", "Qp"),
        ("a = Zn(10, 3)(7)", "AdicInt"),
        ("a = y^2 - 2", "Polynomial"),
        ("a(t) = t^2 - 2", "Polynomial"),
        ("a(t) = t + O(7^3)", "PadicPolynomial"),
        ("a = 1/(x + 1)", "RationalFunction"),
        ("a = Qp(7, 3).power_series(\"exp(7*x)\", 4)", "PowerSeries"),
        ("a = [5]", "Matrix"),
        ("a = [1, 2; 3, 4]", "Matrix"),
        ("a = [1, O(7); 3, 4]", "PadicMatrix"),
        ("a = [1, 2, 3; 4, 5, 6]", "Vec<Vec<BigRational>>"),
        ("a = [1, 2]", "Vec<BigRational>"),
        ("a = vector(1, k, k)", "Vec<BigRational>"),
        ("a = List([x, x^2])", "Vec<Polynomial>"),
        ("a = [[1], [], [2, 3]]", "Vec<Vec<BigRational>>"),
        ("a = [(k, k + O(5)) | k <- [1..2]]", "Vec<(BigRational, Padic)>"),
        ("a = polrootspadic(x^2 - 2, 7, 3)", "Vec<Padic>"),
        ("a = roots(x^2 - 3, Qp(7, 3))", "Vec<Padic>"),
        ("a = factorpadic(x^2 - 2, 7, 3)", "Vec<(Factor, usize)>"),
        ("a = newtonpoly(x^2 - 7, 7)", "NewtonPolygon"),
        ("a = Problem::root(2 + O(7^9), 2).run(Newton)", "Trace"),
        ("a = [Newton, Secant]", "Vec<Method>"),
        ("a = [1, x]", "Vec<MathValue>"),
        ("a = Mod(2, 7)", "MathValue"),
        ("a = 1 + O(x^2)", "MathValue"),
        ("a(t) = 1/t", "MathValue"),
        ("a = Map()", "MathValue"),
    ];
    let complaint = |(code, expected): (&str, &str)| {
        let mut interpreter = Interpreter::default();
        interpreter.run(code, "cell [1]", &mut Transcript::default()).unwrap();
        let ours = interpreter.variable("a").unwrap().rust_type();
        (ours != expected).then(|| format!("{code} has the type {ours}, and not {expected}"))
    };
    report(&Vec::from_iter(cases.into_iter().filter_map(complaint)), cases.len());
}

#[test]
fn the_host_is_told_of_each_change_once() {
    let mut interpreter = Interpreter::default();
    let mut changes = |code: &str| {
        interpreter.run(code, "a cell", &mut Transcript::default()).unwrap();
        Vec::from_iter(interpreter.take_changes().into_iter().map(|change| (change.name, change.rust_type)))
    };
    assert_eq!(
        changes("v = [1, 2]; for(k = 1, 2, my(a = k); a)"),
        [("v".into(), Some("Vec<BigRational>".into()))]
    );
    assert_eq!(changes("v[1]"), []);
    assert_eq!(changes("v[1] = x"), [("v".into(), Some("Vec<MathValue>".into()))]);
    assert_eq!(changes("kill(v)"), [("v".into(), None)]);
}
