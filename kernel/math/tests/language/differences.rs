//! Where the language departs from GP on purpose.

use crate::{assert_failures, assert_outputs};

#[test]
fn released_functions_keep_their_meanings() {
    assert_outputs(&[
        ("print(sqrt(9), \" \", sqrt(4/9), \" \", factorial(5))", "3 2/3 120"),
        ("print(sqrt(9 + O(5^2)))", "2 + 4*5 + O(5^2)"),
        ("a = 7 + O(7^3); print(norm(a), \" \", abs(a))", "1/7 1/7"),
        ("a = 2 + O(7^3); print(0*a, \" \", a^0)", "O(7^3) 1 + O(7^3)"),
        ("print(x + O(7^2))", "(1 + O(7^2))*x + O(7^2)"),
        ("print([5] + 1, \" \", matdet([5]), \" \", mattranspose([5]), \" \", [5]~)", "[6] 5 [5] [5]~"),
        ("print(gcd(2*x + 2, 4*x + 4))", "x + 1"),
        ("print(lift(factorpadic(x^2 - 2, 7, 1)))", "[x + 4, 1; x + 3, 1]"),
        ("n = 3; print(n--1, \" \", 2n, \" \", 1//2, \" \", sqrt{4})", "4 6 1/2 2"),
    ]);
}

#[test]
fn a_definition_that_is_a_polynomial_is_made_at_once() {
    assert_outputs(&[
        ("f(t) = t^2 - 2; print(f(3), \" \", f'(3))", "7 6"),
        ("c = 2; f(t) = t + c; c = 5; print(f(0))", "2"),
        ("c = 2; f = (t -> t + c); c = 5; print(f(0))", "5"),
        ("f(t) = t^2 + 1; print(f(7 + O(7^2)))", "1 + 7^2 + O(7^3)"),
        ("f(t) = t^2 - 2; print(f == x^2 - 2, \" \", f + x, \" \", f % (x - 1))", "1 x^2 + x - 2 -1"),
        ("f(t) = t^2; g(u) = deriv(f) + f; h(x) = subst(f, x, x + 1); print(g(3), \" \", h(3))", "15 16"),
        ("P = x^2 + 1; T(x) = P*x; print(T(2), \" \", T(Mod(2, 7)))", "10 Mod(3, 7)"),
        ("T(m) = (m - 1)^7; print(T(8 + O(7^3)))", "7^7 + O(7^10)"),
        ("f(t) = deriv(t^3); print(f(2), \" \", f(x^2))", "12 6*x^5"),
        ("f(t) = t^3; g(t) = f'(t) + 1; print(g(2), \" \", g(y^2), \" \", g)", "13 3*y^4 + 1 (t)->f'(t)+1"),
    ]);
}

#[test]
fn a_definition_that_only_looks_like_a_polynomial_is_a_function() {
    assert_outputs(&[
        ("D(P) = P'; print(D(x^3))", "3*x^2"),
        ("f(n) = n + !n; print(f(0))", "1"),
        ("f(v) = #v*v; print(f([1, 2, 3]))", "[3, 6, 9]"),
        ("f(n) = n + (n && 1); print(f(0))", "0"),
        ("f(n) = n + n % 7; print(f(10))", "13"),
        ("f(n) = n*gcd(n, 6); print(f(4))", "8"),
        ("f(v) = 2*v; print(f([5]))", "[10]"),
        ("D(f) = f*f' + 1; print(D(x^3))", "3*x^5 + 1"),
        ("ev(P) = subst(P, x, 2); print(ev(x^3))", "8"),
        ("g = x + 1; f(t) = t*g; print(f(3))", "3*x + 3"),
    ]);
}

#[test]
fn decimals_are_machine_floats() {
    assert_outputs(&[(
        "print(1.5, \" \", sqrt(2), \" \", exp(0), \" \", log(1))",
        "1.5 1.4142135623730951 1 0",
    )]);
    assert_failures(&[
        ("0.5 + O(7^3)", "InvalidInput", "never enters a p-adic number"),
        ("floor(sqrt(10^16 - 1))", "NotEnoughPrecision", "sqrtint"),
        ("floor(log(243)/log(3))", "NotEnoughPrecision", "logint"),
        ("floor(1e20)", "NotEnoughPrecision", "16 digits"),
    ]);
}

#[test]
fn some_of_gps_types_are_lacking() {
    assert_outputs(&[
        ("print(vecsort([3, 1, 2], , 1))", "[2, 3, 1]"),
        ("print((1 + O(7^2)) << 1)", "7 + O(7^3)"),
        ("print(type(iferr(1/0, E, E)))", "t_STR"),
    ]);
    assert_failures(&[
        ("x*y", "InvalidInput", "one variable"),
        ("(1 + O(7))/(x + 1)", "InvalidInput", "does not divide"),
    ]);
}
