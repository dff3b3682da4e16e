"""Each usual slip gets a mended line, and that line runs."""

import pytest

SLIPS = [
    ("x * x", "&x * &x"),
    ("let a = x^2;", "let a = x.pow(2);"),
    ("&x^-3 + 1", "x.pow(-3) + 1"),
    ("x**2", "x.pow(2)"),
    ("Qp::new(2^61 - 1, 5)?", "Qp::new(2_i64.pow(61) - 1, 5)?"),
    ("q.int(0.5)", "q.ratio(1, 2)?"),
    ("&x * 0.25", "&x * q.ratio(1, 4)?"),
    ("q.int(1/3)", "q.ratio(1, 3)?"),
    ("&x + 1/3", "&x + q.ratio(1, 3)?"),
    ("q.int(2).sqrt().valuation()", "q.int(2).sqrt()?.valuation()"),
    ("&x + q.ratio(1, 3)", "&x + q.ratio(1, 3)?"),
    ("let f = |y: &Padic| y * y;", "let f: Box<dyn Fn(&Padic) -> Padic> = Box::new(move |y: &Padic| y * y);"),
    ("z = q.int(3);", "let z = q.int(3);"),
]


@pytest.mark.parametrize(("slip", "mended"), SLIPS)
def test_a_slip_gets_its_mended_line(kernel, slip, mended):
    error = kernel.run(slip).error
    assert mended in [line.strip() for line in error.split("Hint")[1].splitlines()], error
    kernel.run(mended).ok()


def test_a_move_in_an_earlier_cell(kernel):
    kernel.run("let doubled = x * 2;").ok()
    assert "let doubled = &x * 2;" in kernel.run("x.valuation()").error


def test_a_missing_question_mark_in_an_earlier_cell(kernel):
    kernel.run("let third = q.ratio(1, 3);").ok()
    assert "let third = q.ratio(1, 3)?;" in kernel.run("third.valuation()").error


def test_bare_literals_get_the_type_that_they_need(kernel):
    assert kernel.run("Qp::new(2305843009213693951, 1)?.int(-1)").text == "...2305843009213693950"
    assert kernel.run("let n = 3_i64; (7 * &x).pow(2 * n).valuation()").text == "6"


def test_an_exact_integer_division_is_left_alone(kernel):
    assert kernel.run("q.int(6/3) == 2 && 7 / 2 == 3").text == "true"
