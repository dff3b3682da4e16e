"""Each first slip of a PARI or Sage user runs, or ends in a mended cell that gives the value that was meant."""

import re
import textwrap

import pytest

SETUP = 'let q = Qp::new(7, 4)?; let x = q.int(2); let f = poly("x^2 - 2")?; let n = 3; let v = vec![x, x + 1];'

# The slip; a cell to run after it, if it shows nothing; and the outputs that were meant.
SLIPS = [
    # No `let`.
    ("z = q.int(3)", "z", "...0003"),
    ("z = x + 1;", "z", "...0003"),
    ("a = 2\nb = a + 1\na * b", "", "6"),
    ("a, b = 1, 2", "a + b", "3"),
    ("x = x + 1", "x", "...0003"),
    ("n += 1", "n", "4"),
    ("let s = x; s += 1; s", "", "...0003"),
    ("g(t) = t^2 + 1", "g(x)", "...0005"),
    # Polynomials, matrices and extensions.
    ("f.factor().len()", "", "2"),
    ('q.poly("x^2 + 1")?(x)', "", "...0005"),
    ("q.matrix([[1, 2], [3, 4]]).det()", "", "...6665"),
    ('q.matrix("[1, 2; 3, 4]")?[1][0]', "", "...0003"),
    ('q.matrix("[1, 2; 3, 4]")?[(1, 0)]', "", "...0003"),
    ('m = q.matrix("[1, 2; 3, 4]")?; m[1, 0]', "", "...0003"),
    ("f[0]", "", "-2"),
    ('q.poly("x^2 + 3x")?[1]', "", "...0003"),
    ('q.power_series("1/(1 - 2x)", 4)?[2]', "", "...0004"),
    ('q.extension("x^2 + 1")?.residue_field()', "", "x^2 + 1"),
    ("(f - 5).newton_polygon(q)?.root_valuations()", "", "[1/2, 1/2]"),
    ("(f - 5).newton_polygon(&q)?.root_valuations()", "", "[1/2, 1/2]"),
    ("[1, x, -1]", "", "[...0001, ...0002, ...6666]"),
    ("PadicPolynomial::new([x + 1, n, 1], q)?.at(1)?", "", "...0010"),
    ("q.zeta(2)", "", "...6666"),
    ('q.extension("x^2 - 7")?.gen().valuation()', "", "1/2"),
    ('FactorLifting::new("x^2 - 2", "x - 3", q)?.run(Method::Newton)?.correct_digits()', "", "[1, 2, 4]"),
    ("q.mahler_coefficients(|k| q.int(k).gamma(), 2)?", "", "[...0001, ...6665]"),
    ("q.square_classes()?.iter().map(|a| a.hilbert_symbol(7)?).sum::<i32>()", "", "0"),
    # Calling the field.
    ("q(3)", "", "...0003"),
    ("q(1/3)", "", "...4445"),
    ("q(-1).sqrt().is_err()", "", "true"),
    ('q("1/3")', "", "...4445"),
    ("K = Qp(5, 3)", "K.int(-1)", "...444"),
    ("K = Qp(5, prec=3); K(1/3)", "", "...132"),
    ("R = Zp(7, 4)\na = R(2)\na.sqrt()", "", "...6213"),
    ("Qp(7)(2).precision_absolute()", "", "20"),
    ("Qp::new(7)?.significant_digits()", "", "20"),
    ("f(x)", "", "...0002"),
    ("f(3)", "", "7"),
    ("2(x + 1)", "", "...0006"),
    ("3x + 1", "", "...0010"),
    # Powers.
    ("x^2", "", "...0004"),
    ("let a = &x^-1 + 1;", "a", "...3335"),
    ("x**3", "", "...0011"),
    ("x^2 - 2*x^3 + 1", "", "...6653"),
    ("-x^2", "", "...6663"),
    ("x^n", "", "...0011"),
    ("x^(1/2)", "", "...6213"),
    ("x.pow(1/2)", "", "...6213"),
    ("q.int(3)^2", "", "...0012"),
    ("q.int(2^5)", "", "...0044"),
    ("q.int(n^2)", "", "...0012"),
    ("q.int(2^100 + 1)", "", "...4133"),
    ("q.int(2^-1)", "", "...3334"),
    ("x + 7^2", "", "...0102"),
    ("x.pow(2^2)", "", "...0022"),
    ("2^10", "", "1024"),
    ("2**100", "", "1267650600228229401496703205376"),
    ("Qp::new(2^61 - 1, 1)?.int(-1)", "", "...2305843009213693950"),
    ("Qp::new(7, 10^2)?.significant_digits()", "", "100"),
    # Fractions.
    ("1/3", "", "1/3"),
    ("x + 1/3", "", "...4450"),
    ("x * (7/2)", "", "...00010"),
    ("q.int(1/3)", "", "...4445"),
    ("q.int(-22/7) * 7", "", "...6636"),
    ("q.int((1 + 2)/4) * 4", "", "...0003"),
    ("x.sqrt()? * 0 + 1/3", "", "...4445"),
    ("for k in 2..4 { show(x + 1/k); }", "", "...3336 ...4450"),
    ("q.int(0.5)", "", "...3334"),
    ("x * 0.25", "", "...3334"),
    ("x + 2.0", "", "...0004"),
    # O(...), and functions.
    ("2 + O(7^4)", "", "...0002"),
    ("a = 1/3 + O(5^3)", "a", "...132"),
    ("sqrt(2 + O(7^4))", "", "...6213"),
    ("x + O(7^2)", "", "...02"),
    ("sqrt(x)", "", "...6213"),
    ("sqrt(2)", "", "...6213"),
    ("2.sqrt()", "", "...6213"),
    ("exp(log(x + 6))", "", "...0011"),
    ("valuation(x * 49, 7)", "", "2"),
    ("valuation(98, 7)", "", "2"),
    ("lift(x)", "", "2"),
    ("teichmuller(x)^3", "", "...0001"),
    ("sqrtn(x + 4, 3).pow(3)", "", "...0006"),
    ("padicprec(x, 7)", "", "4"),
    ("bestappr(x / 3)", "", "2/3"),
    ("polrootspadic(f, 7, 2)", "", "[...13, ...54]"),
    ("10!", "", "3628800"),
    ("factorial(5)", "", "120"),
    ("m = [1, 2; 3, 4]; matdet(m)", "", "-2"),
    ("matrix(QQ, [[1, 2], [3, 4]]).det()", "", "-2"),
    ("matrix([[4, 4], [-1, 0]]).charpoly()", "", "x^2 - 4*x + 4"),
    ("crt([2, 3], [3, 5])", "", "8"),
    ("R.<t> = QQ[]\n(t^2 - 1).degree()", "", "Some(2)"),
    # Printing.
    ("print(x)", "", "...0002"),
    ('print("x is", x)', "", "x is ...0002"),
    ("print('hello')", "", "hello"),
    ('print(f"{n} and {n + 1}")', "", "3 and 4"),
    ("println!(x)", "", "...0002"),
    # A missing `?`.
    ("x.sqrt().valuation()", "", "0"),
    ("x + q.ratio(1, 3)", "", "...4450"),
    ("q.ratio(1, 3) * x", "", "...2223"),
    ("let r = x.sqrt(); r * r", "", "...0002"),
    ("let k = Qp::new(5, 3); k.int(2).inv().digits()", "", "[3, 2, 2]"),
    ("f.roots(q)[0]", "", "...6213"),
    ("f.at(x.sqrt())?", "", "...0000"),
    ("f.degree() + 1", "", "3"),
    # Sage's methods.
    ("x.precision_relative()", "", "4"),
    ("x.add_bigoh(2)", "", "...02"),
    ("(x * 7).unit_part()", "", "...0002"),
    ("list(x.expansion())", "", "[2, 0, 0, 0]"),
    ("(x * 7).abs()", "", "1/7"),
    ("(x / 3).rational_reconstruction()", "", "2/3"),
    ("x.nth_root(2, all=True)", "", "[...6213, ...0454]"),
    ("q.teichmuller(2).pow(3)", "", "...0001"),
    ("x.valuation", "", "0"),
    ("x.valuaton()", "", "0"),
    ("x[0]", "", "2"),
    ("~x", "", "...3334"),
    ("f.roots()", "", "[...6213, ...0454]"),
    ('if x.is_square() { "yes" } else { "no" }', "", '"yes"'),
    # Python.
    ("for k in range(3):\n    print(k)", "", "0 1 2"),
    ("for k in range(1, 3): print(x^k)", "", "...0002 ...0004"),
    ("for k in range(2) { show(k); }", "", "0 1"),
    ("for k in [1..3]:\n    print(k)", "", "1 2 3"),
    (
        "s = 0\nfor k in range(1, 5):\n    if k % 2 == 0 and not k == 2:\n        s += k\n    else:\n        s += 1\ns",
        "",
        "7",
    ),
    ("y = x\nwhile y != 5:\n    y = y + 1\ny", "", "...0005"),
    ("s = 0\nfor t in v:\n    s += t\ns", "", "...0005"),
    ("[x^k for k in range(3) if k != 1]", "", "[...0001, ...0004]"),
    ("sum(t * t for t in v)", "", "...0016"),
    ("def g(t):\n    return t * t + 1\ng(x)", "", "...0005"),
    ("g = lambda t: t + 1\ng(x)", "", "...0003"),
    ("len(v)  # how many", "", "2"),
    ("v[-1]", "", "...0003"),
    ("v.append(x); len(v)", "", "3"),
    ("for(k = 1, 3, print(k^2))", "", "1 4 9"),
    # Rust's own.
    ("fn g(k: i64) -> Padic { q.int(k) }\ng(5)", "", "...0005"),
    ("let a = q.int(3); fn g(k: i64) -> Padic { a * k }\ng(2)", "", "...0006"),
    ("let mut h = HashMap::new(); h.insert(1, x); h.len()", "", "1"),
]


def hinted(text):
    """The mended cell in an error or a warning."""
    assert "Hint" in text, text
    lines = re.search(r":\n((?:    .*\n?)+)", text.split("Hint", 1)[1])
    assert lines, text
    return textwrap.dedent(lines[1])


def outputs(run):
    return " ".join(re.sub("[<>]", " ", run.shown).split())


@pytest.mark.parametrize(("slip", "after", "meant"), SLIPS, ids=[slip[0] for slip in SLIPS])
def test_a_slip_runs_or_its_hint_does(running, slip, after, meant):
    running.run(f":clear\n{SETUP}").ok()
    run = running.run(slip)
    if complaint := run.error if run.reply["status"] == "error" else run.printed("stderr"):
        run = running.run(hinted(complaint)).ok()
        assert not run.printed("stderr"), complaint
    assert outputs(running.run(after) if after else run) == meant, complaint


def test_the_indeterminate_makes_a_polynomial(running):
    error = running.run(":clear\ng = x^2 - 2").error
    assert running.run(hinted(error) + "\ng.degree()").text == "Some(2)"


def test_a_missing_question_mark_in_an_earlier_cell(kernel):
    kernel.run("let seventh = q.ratio(1, 7);").ok()
    assert kernel.run(hinted(kernel.run("seventh.valuation()").error)).text == "-1"


def test_what_a_macro_defined_in_an_earlier_cell(kernel):
    kernel.run("macro_rules! constant { ($name:ident) => { fn $name() -> i32 { 7 } } }\nconstant!(seven);").ok()
    assert kernel.run(hinted(kernel.run("seven()").error)).text == "7"


def test_reading_standard_input_points_to_input(kernel):
    run = kernel.run("let mut line = String::new(); std::io::stdin().read_line(&mut line)?;").ok()
    assert 'input("' in run.printed("stderr")


@pytest.mark.parametrize(
    "code",
    [
        "y + 1",
        "e(2)",
        "x.hessian()",
        "Mod(2, 7)",
        "import sympy",
        "let a: String = x;",
        "x < 3",
        "x.sqrt().hessian()",
        "x.log(2)",
    ],
)
def test_where_no_hint_is_sure_there_is_none(running, code):
    running.run(f":clear\n{SETUP}").ok()
    error = running.run(code).error
    assert "Hint" not in error and "Help" not in error and code in error


@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("q.int(6/3) == 2 && 7_i64 / 2 == 3", "true"),
        ("let (a, b) = (6, 3); (a ^ b, 0xff ^ a, q.int(a / 4) == 1)", "(5, 249, true)"),
        ("let n = 3_i64; (7 * &x).pow(2 * n).valuation()", "6"),
    ],
)
def test_what_rust_means_is_left_alone(kernel, code, text):
    run = kernel.run(code)
    assert run.text == text and not run.printed("stderr")
