"""Each first slip of a PARI or Sage user runs, or ends in a hint whose cell gives the value that was meant."""

import re
import textwrap
from pathlib import Path

import pytest

SETUP = 'let q = Qp::new(7, 4)?; let x = q.int(2); let f = poly("x^2 - 2")?; let n = 3; let v = vec![x, x + 1];'

# The slip; a cell to run after it, if it shows nothing; and the outputs that were meant.
# These are `:math` as they stand.
PASTED = [
    ("a = 2\nb = a + 1\na * b", "", "6"),
    ("a, b = 1, 2", "a + b", "3"),
    ("g(t) = t^2 + 1", ":math\ng(x)", "...0005"),
    ("q.matrix([[1, 2], [3, 4]]).det()", "", "...6665"),
    ("q(3)", "", "...0003"),
    ("q(1/3)", "", "...4445"),
    ('q("1/3")', "", "...4445"),
    ("K = Qp(5, 3)", "K.int(-1)", "...444"),
    ("K = Qp(5, prec=3); K(1/3)", "", "...132"),
    ("R = Zp(7, 4)\na = R(2)\na.sqrt()", "", "...6213"),
    ("Qp(7)(2).precision_absolute()", "", "20"),
    ("f(x)", "", "...0002"),
    ("f(3)", "", "7"),
    ("2(x + 1)", "", "...0006"),
    ("3x + 1", "", "...0010"),
    ("x^2", "", "...0004"),
    ("x**3", "", "...0011"),
    ("x^2 - 2*x^3 + 1", "", "...6653"),
    ("-x^2", "", "...6663"),
    ("x^n", "", "...0011"),
    ("x^(1/2)", "", "...6213"),
    ("x + 7^2", "", "...0102"),
    ("2^10", "", "1024"),
    ("2**100", "", "1267650600228229401496703205376"),
    ("1/3", "", "1/3"),
    ("x + 1/3", "", "...4450"),
    ("x * (7/2)", "", "...00010"),
    ("2 + O(7^4)", "", "...0002"),
    ("a = 1/3 + O(5^3)", "a", "...132"),
    ("sqrt(2 + O(7^4))", "", "...6213"),
    ("x + O(7^2)", "", "...02"),
    ("sqrt(x)", "", "...6213"),
    ("exp(log(x + 6))", "", "...0011"),
    ("valuation(x * 49, 7)", "", "2"),
    ("valuation(98, 7)", "", "2"),
    ("lift(x)", "", "2"),
    ("teichmuller(x)^3", "", "...0001"),
    ("sqrtn(x + 4, 3).pow(3)", "", "...0006"),
    ("padicprec(x, 7)", "", "4"),
    ("bestappr(x / 3)", "", "2/3"),
    ("polrootspadic(f, 7, 2)", "", "[...13, ...54]~"),
    ("10!", "", "3628800"),
    ("factorial(5)", "", "120"),
    ("m = [1, 2; 3, 4]; matdet(m)", "", "-2"),
    ("matrix(QQ, [[1, 2], [3, 4]]).det()", "", "-2"),
    ("matrix([[4, 4], [-1, 0]]).charpoly()", "", "x^2 - 4*x + 4"),
    ("crt([2, 3], [3, 5])", "", "8"),
    ("print(x)", "", "2 + O(7^4)"),
    ('print("x is ", x)', "", "x is 2 + O(7^4)"),
    ("print('hello')", "", "hello"),
    ("x.precision_relative()", "", "4"),
    ("x.add_bigoh(2)", "", "...02"),
    ("(x * 7).unit_part()", "", "...0002"),
    ("list(x.expansion())", "", "[2, 0, 0, 0]"),
    ("(x / 3).rational_reconstruction()", "", "2/3"),
    ("x.nth_root(2, all=True)", "", "[...6213, ...0454]"),
    ("~x", "", "...3334"),
    ("len(v)  # how many", "", "2"),
    ("v.append(x); len(v)", "", "3"),
    ("for(k = 1, 3, print(k^2))", "", "1 4 9"),
    ("(x * 7).abs()", "", "1/7"),
    ("Mod(2, 7)^3", "", "Mod(1, 7)"),
    ("Mod(2, 7)", "", "Mod(2, 7)"),
    ("isprime(2^61 - 1)", "", "true"),
    ("print(factor(f * f))", "", "Mat([x^2 - 2, 2])"),
    ("hilbert(x, 7)", "", "1"),
    ("digits(x)", "", "[2, 0, 0, 0]"),
    ("lcm([4, 6])", "", "12"),
    ("p = 7; k = 5;", "p * k", "35"),
    ("w = [4, 5, 6]; w[1]", "", "4"),
    ("for(k = 1, 2, print(lift(v[k])))", "", "2 3"),
    ("poldegree((t + 1)^5)", "", "5"),
]

# These are mended as Rust.
SLIPS = [
    # No `let`.
    ("z = q.int(3)", "z", "...0003"),
    ("z = x + 1;", "z", "...0003"),
    ("x = x + 1", "x", "...0003"),
    ("n = n/2", "n", "1"),
    ("z = x + 1/3", "z", "...4450"),
    ("n += 1", "n", "4"),
    ("let s = x; s += 1; s", "", "...0003"),
    # Polynomials, matrices and extensions.
    ('q.poly("x^2 + 1")?(x)', "", "...0005"),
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
    ("let a = q(1/3);", "a", "...4445"),
    ("let k = Qp(5, prec=3);", "k.int(-1)", "...444"),
    ("let a = f(x);", "a", "...0002"),
    ("q(-1).sqrt().is_err()", "", "true"),
    ("Qp::new(7)?.significant_digits()", "", "20"),
    ("let a = 2(x + 1);", "a", "...0006"),
    # Powers.
    ("let a = x^2;", "a", "...0004"),
    ("v[1]^2", "", "...0012"),
    ("let a = &x^-1 + 1;", "a", "...3335"),
    ("x.pow(1/2)", "", "...6213"),
    ("q.int(3)^2", "", "...0012"),
    ("q.int(2^5)", "", "...0044"),
    ("q.int(n^2)", "", "...0012"),
    ("q.int(2^100 + 1)", "", "...4133"),
    ("q.int(2^-1)", "", "...3334"),
    ("x.pow(2^2)", "", "...0022"),
    ("Qp::new(2^61 - 1, 1)?.int(-1)", "", "...2305843009213693950"),
    ("Qp::new(7, 10^2)?.significant_digits()", "", "100"),
    # Fractions.
    ("q.int(1/3)", "", "...4445"),
    ("q.int(-22/7) * 7", "", "...6636"),
    ("q.int((1 + 2)/4) * 4", "", "...0003"),
    ("x.sqrt()? * 0 + 1/3", "", "...4445"),
    ("for k in 2..4 { show(x + 1/k); }", "", "...3336 ...4450"),
    ("q.int(0.5)", "", "...3334"),
    ("x * 0.25", "", "...3334"),
    ("x + 2.0", "", "...0004"),
    # O(...), and functions.
    ("let a = 1/3 + O(5^3);", "a", "...132"),
    ("let a = sqrtn(x + 4, 3);", "a.pow(3)", "...0006"),
    ("let a = valuation(98, 7);", "a", "2"),
    ("let a = eulerphi(n) + padicprec(x, 7);", "a", "6"),
    ("let a = factor(f);", "a.len()", "2"),
    ("let a = hilbert(x, 7);", "a", "1"),
    ("let a = digits(x);", "a", "[2, 0, 0, 0]"),
    ("let m = matrix([[1, 2], [3, 4]]);", "math!(matdet(m))", "-2"),
    ("sqrt(2)", "", "...6213"),
    ("2.sqrt()", "", "...6213"),
    ("R.<t> = QQ[]\n(t^2 - 1).degree()", "", "Some(2)"),
    # Printing.
    ("print(v[0])", "", "...0002"),
    ('print("x is {}", x)', "", "x is ...0002"),
    ("print(&x)", "", "...0002"),
    ('print(f"{n} and {n + 1}")', "", "3 and 4"),
    ("println!(x)", "", "...0002"),
    # A missing `?`.
    ("f.roots(q)[1]", "", "...0454"),
    ('poly("x^2 - 2").degree()', "", "Some(2)"),
    ("x.sqrt().valuation()", "", "0"),
    ("x + q.ratio(1, 3)", "", "...4450"),
    ("q.ratio(1, 3) * x", "", "...2223"),
    ("let r = x.sqrt(); r * r", "", "...0002"),
    ("let k = Qp::new(5, 3); k.int(2).inv().digits()", "", "[3, 2, 2]"),
    ("f.roots(q)[0]", "", "...6213"),
    ("f.at(x.sqrt())?", "", "...0000"),
    ("f.degree() + 1", "", "3"),
    # Sage's methods.
    ("x.sqrt()?.add_bigoh(2)", "", "...13"),
    ("let a = x.inverse();", "a", "...3334"),
    ("q.teichmuller(2).pow(3)", "", "...0001"),
    ("x.valuation", "", "0"),
    ("x.valuaton()", "", "0"),
    ("x[0]", "", "2"),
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
    ("let mut w = v; w.append(x); len(w)", "", "3"),
    ("v[-1]", "", "...0003"),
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
        assert ":math" not in complaint
        run = running.run(hinted(complaint)).ok()
        assert not run.printed("stderr"), complaint
    assert outputs(running.run(after) if after else run) == meant, complaint


@pytest.mark.parametrize(("slip", "after", "meant"), PASTED, ids=[slip[0] for slip in PASTED])
def test_a_cell_of_math_is_told_so(running, slip, after, meant):
    running.run(f":clear\n{SETUP}").ok()
    run = running.run(slip)
    complaint = run.error if run.reply["status"] == "error" else run.printed("stderr")
    assert hinted(complaint).strip() == f":math\n{slip}" and "`:math on`" in complaint
    assert run.reply["status"] == "ok" or not run.printed("stderr")
    run = running.run(hinted(complaint)).ok()
    assert outputs(running.run(after) if after else run) == meant, complaint


def gp_programs():
    """The title and the text of each program that is compared with gp, and calls only what exists."""
    root = Path(__file__).parent.parent
    cases = (root / "tests/reference/gp.txt").read_text()
    yield from re.findall(r"^## (?!A misspelt)([^\n]*)\n:math\n(.*?)\n(?:=>|---)", cases, re.M | re.S)
    for path in sorted(root.glob("kernel/math/tests/programs/*.gp")):
        for program in re.split(r"^(?=\\\\ ## )", path.read_text(), flags=re.M)[1:]:
            yield program.splitlines()[0][6:], program.strip()


PROGRAMS = dict(list(gp_programs())[::5])


@pytest.mark.parametrize("title", PROGRAMS)
def test_a_program_of_gp_is_told_so(running, title):
    running.run(":clear").ok()
    cell = hinted(running.run(PROGRAMS[title]).error)
    assert cell.splitlines() == [":math", *PROGRAMS[title].splitlines()[:12]]


def test_of_a_long_program_the_hint_has_the_first_lines(running):
    error = running.run("\n".join(f"print({k})" for k in range(30))).error
    assert hinted(error).splitlines()[-1] == "print(11)" and "and so on" in error


@pytest.mark.parametrize("code", ["polroots(x^2 - 2)", "for(k = 2, 4, print(zeta(k)))"])
def test_a_function_that_only_gp_has_is_named(running, code):
    error = running.run(f":clear\n{code}").error
    assert re.search("Hint: GP has (polroots|zeta), and this kernel does not", error) and ":math" not in error


@pytest.mark.parametrize(
    ("before", "code"),
    [
        ("let total = 3;", "print(totl^2)"),
        ("let total = 3;", "totl += 2^3"),
        ("", "y = y + 1; print(y)"),
        ("", "print(x)"),
        ("", "w = [4, 5]; print(w[0])"),
        ("let g = |t: i64| t + 1;", "print(g(2))"),
        ("fn norm(t: i64) -> i64 { t + 1 }", "print(norm(2))"),
        ("let h = std::collections::HashSet::from([1]);", "print(h)"),
    ],
)
def test_math_is_not_offered_where_it_means_something_else(running, before, code):
    running.run(f":clear\n{before}").ok()
    run = running.run(code)
    assert ":math" not in run.error + run.printed("stderr")


def test_the_indeterminate_makes_a_polynomial(running):
    error = running.run(":clear\ng = x^2 - 2").error
    assert "x is an indeterminate" in error
    running.run(hinted(error)).ok()
    assert running.run("g.degree()").text == "Some(2)"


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
