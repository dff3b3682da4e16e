"""Sage writes texts that we must read, and runs its column of the manual."""

import json
import random
import re

import pytest
from client import ROOT
from sage_peer import sage

MODES = [
    *(f"print_mode='{mode}'" for mode in ["series", "val-unit", "terse", "digits", "bars"]),
    *(f"print_mode='{mode}', print_pos=False" for mode in ["series", "terse", "bars"]),
    *(f"print_mode='bars', show_prec='bigoh', print_pos={positive}" for positive in [True, False]),
    "names='p'",
]


def read_all(kernel, reading, texts):
    arms = 'Ok(read) => println!("{read}"), Err(error) => println!("{error:?}")'
    return kernel.run(f"for text in {json.dumps(texts)} {{ match {reading} {{ {arms} }} }}").ok().printed().splitlines()


@pytest.mark.parametrize("p", [2, 7, 11, 13, 41, 61, 101])
def test_numbers_in_every_print_mode(running, p):
    draw, texts, meant = random.Random(p), [], []
    for mode in MODES if p < 62 else [mode for mode in MODES if "digits" not in mode]:
        plain, field = sage(f"Qp({p}, 30)"), sage(f"Qp({p}, 30, {mode})")
        for _ in range(40):
            # Few kinds of digit, so that some numbers have no letter among theirs.
            digits = [draw.choice([0, 1, p - 1, draw.randrange(p)]) for _ in range(draw.randrange(3, 9))]
            valuation = draw.randrange(-10, 4)
            exact = sage("u * Integer(p)^v", u=sum(d * p**k for k, d in enumerate(digits)), p=p, v=valuation)
            number = field(exact).add_bigoh(valuation + len(digits))
            written = [str(number), str(sage("latex(x)", x=number))]
            # With a precision of p^1 or p^2, Sage's digits can be one digit of ours.
            if not any(re.fullmatch(r"\.\.\.[1-9]\d", text) for text in written):
                texts += written
                meant += 2 * [str(plain(exact).add_bigoh(valuation + len(digits)))]
    read = read_all(running, f"Qp::new({p}, 1)?.parse(text).map(|x| x.series())", texts)
    assert len(texts) > 600 and list(zip(texts, read, strict=True)) == list(zip(texts, meant, strict=True))


def test_matrices_and_polynomials(running):
    a = sage("matrix(QQ, [[2, 1, 0], [0, 2, 0], [1/2, 0, -13]])")
    blocks, f = a.jordan_form(), a.charpoly("lambda_1")
    texts = [str(a), str(sage("latex(a)", a=a)), str(blocks), str(sage("latex(a)", a=blocks))]
    assert "+" in texts[2]
    meant = 2 * ["[2, 1, 0; 0, 2, 0; 1/2, 0, -13]"] + 2 * ["[-13, 0, 0; 0, 2, 1; 0, 0, 2]"]
    assert read_all(running, "matrix(text)", texts) == meant
    assert read_all(running, "poly(text)", [str(f), str(sage("latex(f)", f=f))]) == 2 * [str(a.charpoly())]


@pytest.mark.parametrize(
    ("p", "lower"), [(7, [3, 2, 6, 4, 0, 0, 0, 0]), (2, [1, 1, 0]), (5, [10, 5, 0]), (2, [2, 4, 0, 2]), (3, [3, 3])]
)
def test_elements_of_extensions(running, p, lower):
    """Sage's text of each result reads as a number that agrees with ours in all but the last few digits."""
    draw, f = random.Random(p), sage("ZZ['x']")([*lower, 1])
    field = sage(f"Qp({p}, 20)").extension(f, names="a")
    forms = {"x * y": "x * y", "x / y": "x / y", "x.pow(6)": "x^6", "x.log()?": "x.log(p_branch=0)"}
    forms |= {f"(x * {p * p}).exp()?": f"(x * {p * p}).exp()", "x.teichmuller()?": "x.parent().teichmuller(x)"}
    forms |= {"x.field_norm()?": "x.norm()", "x.trace()?": "x.trace()"}
    if lower[0] % p:
        forms["x.frobenius()?"] = "x.frobenius()"
    cases = []
    for _ in range(6):
        x, y = (field([1 + p * draw.randrange(p**9), *(draw.randrange(p**9) for _ in lower[1:])]) for _ in "xy")
        cases.append([str(x), str(y), *(str(sage(form, x=x, y=y)) for form in forms.values())])
    cell = f"""let k = Qp::new({p}, 20)?.extension("{f}")?;
        for case in {json.dumps(cases)} {{
            let (x, y) = (k.parse(case[0])?, k.parse(case[1])?);
            for (ours, theirs) in [{", ".join(forms)}].iter().zip(&case[2..]) {{
                let difference = ours - k.parse(theirs)?;
                println!("{{}}", difference.is_zero() && difference.valuation() >= 15);
            }}
        }}"""
    assert running.run(cell).ok().printed().split() == ["true"] * 6 * len(forms)


def test_inexact_polynomials_and_matrices(running):
    f, a = sage("Qp(5, 3)['x']([-2, 0, 1/5])"), sage("matrix(Qp(5, 3), [[1, -2, 0], [5, 1/5, 7]])")
    meant = "(5^-1 + O(5^2))*x^2 + (-2 + O(5^3))"
    assert read_all(running, "Qp::new(5, 9)?.poly(text)", [str(f)]) == [meant]
    meant = "[1 + O(5^3), -2 + O(5^3), 0; 5 + O(5^4), 5^-1 + O(5^2), 7 + O(5^3)]"
    assert read_all(running, "Qp::new(5, 9)?.matrix(text)", [str(a)]) == [meant]


SETUP = """let q = Qp::new(7, 20)?; let x = q.int(16); let (n, k) = (2, 1);
let f = poly("(x^2 - 2)^2 (x + 3)")?; let g = poly("x^2 + 3x")?; let m = poly("x^2 + 1")?;
let a = matrix("[1, 2; 3, 4]")?; let l = q.extension(m)?; let y = l.generator() + 2;"""

# Each entry of the manual's Sage column, and ours with the same value; Sage's may need to be put in our form.
SAME = {
    "K = Qp(7, 20)": ("q.significant_digits()", "K.precision_cap()"),
    "K(1/3)": "q.ratio(1, 3)?.series()",
    "K(3 + 7, 2)": '"3 + 7 + O(7^2)".parse::<Padic>()?.series()',
    "x^-3": "x.pow(-3).series()",
    "~x": "x.inv()?.series()",
    "x^n": "x.power(n)?.series()",
    "x << n": "(x << n).series()",
    "x >> n": "(x >> n).series()",
    "x.residue(3)": "(x % 343).lift()?",
    "x.sqrt()": "x.sqrt()?.series()",
    "x.nth_root(n)": ("x.nth_root(n)?.pow(n).series()", "_^n"),
    "x.nth_root(n, all=True)": ("x.nth_roots(n)?.len()", "len(_)"),
    "x.is_square()": ("x.is_square().answer()?", "str(_).lower()"),
    "x.exp()": ("(x * 7).exp()?.truncate(20).series()", None),
    "x.log(p_branch=0)": "x.log()?.series()",
    "K.teichmuller(x)": "x.teichmuller()?.series()",
    "K.roots_of_unity()": ("q.roots_of_unity()?.len()", "len(_)"),
    "K.primitive_root_of_unity(n)": ("q.root_of_unity(n)?.pow(n).series()", "_^n"),
    "K(-1).multiplicative_order()": "q.int(-1).multiplicative_order()?",
    "x.gamma()": "x.gamma()?.series()",
    "x.valuation()": "x.valuation()",
    "x.abs()": "x.norm()",
    "x.precision_absolute()": "x.precision()",
    "x.precision_relative()": "x.significant_digits()",
    "x.add_bigoh(n)": "x.truncate(n).series()",
    "list(x.expansion())": "x.digits()",
    "x.expansion(k)": "x.digit(k)?",
    "x.unit_part()": "x.unit()?.series()",
    "x.lift()": "x.lift()?",
    "x.rational_reconstruction()": "x.to_rational()?",
    "str(x)": "x.series()",
    "factorial(n).valuation(7)": "q.factorial_valuation(n)?.value()",
    "QQ['x']('x^3 - x + 1')": 'poly("x^3 - x + 1")?',
    "f.roots(K)": ("f.roots_with_multiplicity(q)?.len()", "len(_)"),
    "f(a)": ("f.at_matrix(a).determinant()", "_.det()"),
    "f.resultant(m)": "f.resultant(m)?",
    "f.gcd(g)": "f.gcd(g)",
    "f.xgcd(g)": ("f.extended_gcd(g).0", "_[0]"),
    "f.inverse_mod(m)": "f.inverse_mod(m)?",
    "f.radical()": "f.squarefree_part()",
    "f.squarefree_decomposition()": ("f.squarefree_factors()", "list(_)"),
    "crt([2, 3], [3, 5])": "chinese([(2, 3), (3, 5)])?.solution()",
    "matrix(QQ, [[1, 2], [3, 4]])": ("a.inv()?.determinant()", "(~_).det()"),
    "identity_matrix(n)": ("Matrix::identity(n)?.trace()", "_.trace()"),
    "companion_matrix(f)": ("Matrix::companion(f)?.rows()", "[list(row) for row in _]"),
    "a.charpoly()": "a.characteristic_polynomial()",
    "a.minpoly()": "a.minimal_polynomial()",
    "K['x']([-9, 0, 1])": ("PadicPolynomial::new([-9, 0, 1], q)?.at(x)?.series()", "_(x)"),
    "g.change_ring(K).factor()": ("g.factors(q)?.len()", "len(_)"),
    "matrix(K, [[1, 2], [3, 4]])": ("a.to_padic(q)?.determinant()?.series()", "_.det()"),
    "K.extension(m, names='a')": ("q.extension(m)?.degree()", "_.degree()"),
    "L.gen()": "l.generator()",
    "L.e()": "l.ramification_index()",
    "L.f()": "l.residue_degree()",
    "y.norm()": "y.field_norm()?.series()",
    "y.trace()": "y.trace()?.series()",
    "y.frobenius()": ("y.frobenius()? == 2 - l.generator()", "str(_ == 2 - L.gen()).lower()"),
}


def sage_column():
    tables = re.findall(r"\| Here \| PARI \| Sage \|\n.*\n((?:\|.*\n)+)", (ROOT / "docs/api.md").read_text())
    return [entry for row in "".join(tables).splitlines() for entry in re.findall("`(.*?)`", row.split("|")[3])]


def test_every_entry_of_the_sage_column_is_run():
    assert sage_column() == list(SAME)


def test_the_sage_column_has_our_values(running):
    field, ring = sage("Qp(7, 20)"), sage("QQ['x']")
    polynomials = {"f": ring("(x^2 - 2)^2 * (x + 3)"), "g": ring("x^2 + 3*x"), "m": ring("x^2 + 1")}
    known = {"K": field, "x": field(16), "n": sage("2"), "k": sage("1"), **polynomials}
    known["a"] = sage("matrix(QQ, [[1, 2], [3, 4]])")
    known["L"] = field.extension(polynomials["m"], names="a")
    known["y"] = known["L"].gen() + 2
    running.run(SETUP).ok()
    for entry, same in SAME.items():
        ours, form = (same, "_") if isinstance(same, str) else same
        variables = known | {"x": 7 * known["x"]} if form is None else known
        value = sage(entry.removeprefix("K = "), **variables)
        assert running.run(ours).text == str(sage(form or "_", _=value, **known)), entry
