//! Sage's one-line assignments and calls run. The rest of Python gets a hint that is true.

use crate::{assert_failures, assert_outputs, failure, run};

#[test]
fn one_liners_run() {
    assert_outputs(&[
        ("K = Qp(7, prec=10); print(K(1/3).precision_absolute(), \" \", K.prime())", "10 7"),
        ("K = Qp(7); K(2).precision_relative()", "<20>"),
        ("K = Qp(7, 4)\na = K(2); a.sqrt()", "<...6213>"),
        ("a = Qp(7, 4)(2); a.nth_root(2, all=True)", "<[...6213, ...0454]>"),
        ("a = Qp(7, 4)(2); len(a.sqrt(all=True))", "<2>"),
        ("a, b = 1, 2; a, b = b, a + b; print(a, b)", "23"),
        ("print(x**3)", "x^3"),
        ("a = Qp(7, 4)(2); print(~a)", "4 + 3*7 + 3*7^2 + 3*7^3 + O(7^4)"),
        ("matrix(QQ, [[1,2],[3,4]]).det()", "<-2>"),
        ("print(matrix(Qp(7, 2), [[1, 2], [3, 4]]).det())", "5 + 6*7 + O(7^2)"),
        ("a = Qp(7, 4)(10); print(list(a.expansion()))", "[3, 1, 0, 0]"),
        (
            "a = Qp(5, 4)(50); print(a.valuation(), \" \", a.unit_part().lift(), \" \", a.residue(3))",
            "2 2 50",
        ),
        ("print(Qp(5, 3).teichmuller(2))", "2 + 5 + 2*5^2 + O(5^3)"),
        ("print(is_prime(7), next_prime(7), euler_phi(9), 100.valuation(5))", "11162"),
        ("v = [1, 2]; v.append(3); len(v)", "<3>"),
    ]);
}

#[test]
fn python_gets_a_hint() {
    assert_failures(&[
        ("def f(t):\n    u = t^2\n    return u + 1", "SyntaxError", "as in f(t) = my(u = t^2); u + 1"),
        ("for k in range(3):\n    a = k\n    print(a)", "SyntaxError", "as in for(k = 1, 9,"),
        ("R.<x> = QQ[]", "SyntaxError", "polynomials need no ring"),
        ("R.<t> = PolynomialRing(K)", "SyntaxError", "q(t^2 - 2)"),
        ("L.<w> = K.ext(x^2 - 7)", "SyntaxError", "w = k.generator()"),
        ("%time sqrt(2 + O(7^100))", "SyntaxError", ":timing"),
        ("%%time\n2^100", "SyntaxError", ":timing"),
        ("from sage.all import *", "SyntaxError", "nothing is imported"),
        ("f = lambda t: t + 1", "SyntaxError", "t -> t + 1"),
        ("Qp(7, print_mode='digits')", "SyntaxError", "no keyword print_mode"),
    ]);
}

#[test]
fn the_cell_in_a_hint_does_what_the_python_does() {
    for (python, after, printed) in [
        ("def f(t):\n    return t^2 + 1", "print(f(3))", "10\n"),
        ("def g(a, b): return a**b", "print(g(2, 5))", "32\n"),
        ("for k in range(3):\n    print(k)", "", "0\n1\n2\n"),
        ("for k in range(2, 4): print(k^2)", "", "4\n9\n"),
        ("for k in [1..2]: print(k)", "", "1\n2\n"),
        ("for p in [5, 7]:\n    print(p)", "", "5\n7\n"),
        ("v = [k^2 for k in range(4)]", "print(v)", "[0, 1, 4, 9]\n"),
        ("v = [k for k in [1..9] if is_prime(k)]", "print(v)", "[2, 3, 5, 7]\n"),
        ("print([2*k for k in [3, 4]])", "", "[6, 8]\n"),
    ] {
        let hints = failure(&[python]).hints().join("\n");
        let (_, cell) =
            hints.split_once(":\n    ").unwrap_or_else(|| panic!("{python} gets no cell: {hints}"));
        let outcome = run(&format!("{cell}\n{after}")).map_err(|stop| stop.to_string());
        assert_eq!(outcome.as_deref(), Ok(printed), "{python} becomes {cell}");
    }
}

#[test]
fn the_samples_in_hints_run() {
    for python in [
        "def f(t):\n    u = t\n    return u",
        "for k in range(3):\n    a = k\n    print(a)",
        "[a*b for a in v for b in w]",
        "L.<w> = K.ext(x^2 - 7)",
    ] {
        let hints = failure(&[python]).hints().join("\n");
        let (_, sample) = hints.split_once("as in ").unwrap_or_else(|| panic!("{python} gets: {hints}"));
        let outcome = run(&format!("q = Qp(7, 4);\n{sample}"));
        assert_eq!(outcome.err().map(|stop| stop.to_string()), None, "{sample}");
    }
}

/// Python counts from 0 and its `//` rounds down, so the same text would run here with another meaning.
#[test]
fn a_hint_gives_no_cell_that_means_something_else() {
    for python in
        ["for k in range(1, 3): print(v[k])", "def half(n): return n//2", "[n // 2 for n in range(4)]"]
    {
        let hints = failure(&[python]).hints().join("\n");
        assert!(hints.contains(", as in "), "{python} gets: {hints}");
    }
}
