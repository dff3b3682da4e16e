//! A failure points at its place, says what is wrong, and offers the way out.

use crate::{assert_failures, assert_outputs, failure, notebook};

/// The name of each place's cell and the text there, from where the failure arose outwards.
fn places(cells: &[&str]) -> Vec<String> {
    let quoted = |place: &padic_math::Place| {
        format!("{} {}", place.source.name, &place.source.text[place.bytes.clone()])
    };
    failure(cells).places().iter().map(quoted).collect()
}

#[test]
fn a_failure_points_at_the_part_that_failed() {
    for (code, part) in [
        ("a = 1;\nb = 2 + 1/(a - 1) + 3", "1/(a - 1)"),
        ("print(1, sqrt(3 + O(7^2)))", "sqrt(3 + O(7^2))"),
        ("v = [1, 2]; 1 + v[3]", "v[3]"),
        ("v = [1, 2]; v[0] = 5", "v[0]"),
        ("for(k = 1, 3, a = 6/(k - 2))", "6/(k - 2)"),
        ("polcoef(x^2, \"one\")", "\"one\""),
        ("1 + valuaton(14, 7)", "valuaton"),
        ("é = 2; 3 × (é − 2)⁻¹", "(é − 2)⁻¹"),
        ("[1, 2; 3]", "3"),
        ("a = (1 + 2", "("),
        ("2 + 2 = 4", "2 + 2"),
    ] {
        assert_eq!(places(&[code]), [format!("cell [1] {part}")], "{code}");
    }
}

#[test]
fn a_syntax_error_points_at_the_stray_character() {
    for (code, rest) in [("2 + * 3", "* 3"), ("a = 1\nb c", "c"), ("f(1))", ")"), ("1/2x", "x"), ("1 +", "")]
    {
        let failure = failure(&[code]);
        assert_eq!((failure.kind(), &code[failure.places()[0].bytes.start..]), ("SyntaxError", rest));
    }
}

#[test]
fn a_failure_inside_an_earlier_function_has_each_place() {
    let cells = ["N(t) = t - (t^2 - 2)/(2*t)", "twice(t) = my(u = N(t)); N(u)", "1 + twice(0)"];
    assert_eq!(places(&cells), ["cell [1] (t^2 - 2)/(2*t)", "cell [2] N(t)", "cell [3] twice(0)"]);
    let cells = ["g = t -> 1/t", "Qp(3, 5).sum(g, n -> n)"];
    assert_eq!(places(&cells), ["cell [1] 1/t", "cell [2] Qp(3, 5).sum(g, n -> n)"]);
}

#[test]
fn a_failed_cell_keeps_what_it_assigned() {
    let outcomes = notebook(&["a = 1; v = [1, 2]", "a = 2; v[1] = 1/0; a = 3", "print(a, v)"]);
    assert!(outcomes[1].is_err());
    assert_eq!(outcomes[2].as_ref().unwrap().printed(), "2[1, 2]\n");
}

#[test]
fn a_misspelt_name_gets_the_near_one() {
    assert_failures(&[
        ("valuaton(14, 7)", "NameError", "did you mean valuation?"),
        ("isPrime(7)", "NameError", "did you mean isprime?"),
        ("(2 + O(7^4)).sqtr()", "NameError", "did you mean sqrt?"),
        ("newton(t) = t - 1/t\nnewtno(3)", "NameError", "did you mean newton?"),
        ("Problem::rot(2 + O(7^9), 2)", "NameError", "did you mean Problem::root?"),
        ("Problem::root(2 + O(7^9), 2).run(Newtn)", "InvalidInput", "Did you mean Newton?"),
        ("count = 5; vector(cuont)", "InvalidInput", "Did you mean count?"),
        ("terms = [1]; trems[1] = 2", "NameError", "did you mean terms?"),
        ("g(3)", "NameError", "define it first"),
    ]);
    assert!(failure(&["qwertzuiop(3)"]).hints().is_empty());
}

#[test]
fn a_function_that_only_gp_has_is_named_as_such() {
    assert_failures(&[
        ("ellinit([0, 1])", "NameError", "GP has ellinit"),
        ("zeta(2)", "NameError", "GP has zeta"),
        ("Euler", "NameError", "GP has Euler"),
        ("I^2", "NameError", "GP has I"),
        ("polroots(x^2 - 2)", "NameError", "polrootspadic"),
    ]);
}

#[test]
fn a_variable_that_hides_the_indeterminate_is_named() {
    let calls = [
        "roots(x^2 - 2, Qp(7, 4))",
        "polrootspadic(x^2 - 2, 7, 4)",
        "factorpadic(x^2 - 2, 7, 4)",
        "subst(x^2 - 2, x, 1)",
        "hensel(x^2 - 2, 3 + O(7^4))",
        "Qp(7, 4).extension(x^2 - 7)",
    ];
    for (value, words) in [("3", "an integer"), ("1 + O(7^4)", "a p-adic number")] {
        let hint =
            format!("x is a variable here, and holds {words}, so it is not the indeterminate. Write 'x");
        let codes = calls.map(|call| format!("x = {value}; {call}"));
        assert_failures(&codes.each_ref().map(|code| (code.as_str(), "InvalidInput", hint.as_str())));
    }
    assert_outputs(&[
        ("x = 3; length(roots('x^2 - 2, Qp(7, 4)))", "<2>"),
        ("x = 1 + O(7^4); subst('x^2 - 2, 'x, 5)", "<23>"),
        ("x = 3; kill(x); poldegree(x^2 - 2)", "<2>"),
    ]);
    assert!(failure(&["x = 3; sqrt(x + O(7^4))"]).hints().is_empty());
}

#[test]
fn each_limit_has_a_clear_error() {
    let nested = format!("{}1{}", "(".repeat(300), ")".repeat(300));
    assert_failures(&[
        ("f(n) = f(n + 1) + 1\nf(0)", "TooLarge", "does the recursion ever end?"),
        (&nested, "TooLarge", "past the limit of 200 deep"),
        ("v = []; for(k = 1, 10^4, v = [v])", "TooLarge", "past the limit of 500 deep"),
        (
            "f = t -> t\nfor(k = 1, 10^4, my(g = f); f = (t -> g(t)))",
            "TooLarge",
            "past the limit of 500 deep",
        ),
        ("vector(10^9)", "TooLarge", "past the limit of 10,000,000"),
        ("[1..10^12]", "TooLarge", "past the limit of 10,000,000"),
        ("[1..10^30]", "TooLarge", "past the limit of 10,000,000"),
        ("matrix(10^5, 10^5)", "TooLarge", "past the limit of 10,000,000"),
        ("v = [0]; for(k = 1, 99, v = [v, v])", "TooLarge", "past the limit of 10,000,000"),
        ("s = \"a\"; for(k = 1, 99, s = Str(s, s))", "TooLarge", "past the limit of 100 MB"),
        ("1/(1 - x) + O(x^10^6)", "TooLarge", "past the limit of 10,000"),
        ("9^9^9", "TooLarge", "2^24"),
        ("forstep(k = 1, 2, 0, )", "InvalidInput", "never end"),
    ]);
    assert_outputs(&[("f(n) = if(n, f(n - 1) + 1, 0)\nf(9000)", "<9000>")]);
}
