"""What cells show, and how they fail."""

import pytest
from helpers import ROOT_OF_TWO


def test_a_number_is_a_table_and_a_comparison_a_plot(kernel):
    number = kernel.run("&x").result
    assert number["text/plain"] == ROOT_OF_TWO and "<table" in number["text/html"]
    methods = "&[Method::Newton, Method::Secant, Method::FixedPoint(3)]"
    plot = kernel.run(f"Problem::root(&Qp::new(5, 200)?.int(2), 3).compare({methods})?").result
    assert plot["image/svg+xml"].startswith("<svg") and "Secant" in plot["text/plain"]


def test_shown_and_printed_outputs_keep_their_order(kernel):
    run = kernel.run('for n in 0..50 { print!("a{n}"); show(n); }\nprint!("end"); 7')
    assert run.shown == "".join(f"a{n}<{n}>" for n in range(50)) + "end<7>"
    assert kernel.run('eprint!("é");').printed("stderr") == "é"


@pytest.mark.parametrize("code", ["q.int(2).sqrt()", "Some(&x)", "q.int(2).nth_roots(2)?", "(&x, 1, vec![Some(&x)])"])
def test_containers_are_rich(kernel, code):
    result = kernel.run(code).result
    assert ROOT_OF_TWO in result["text/plain"] and "<table" in result["text/html"]


def test_a_variable_that_ends_a_cell_is_not_moved(kernel):
    assert [kernel.run("x").text for _ in range(2)] == [ROOT_OF_TWO] * 2


@pytest.mark.parametrize(
    ("made", "used", "text"),
    [
        ("q.ratio(1, 3)?.to_rational()", "kept?", "1/3"),
        ("1 + &x", "(&kept - 1).log()? * 2 == q.int(2).log()?", "true"),
        ("x.terms()", "&kept[1]", "10"),
        ("x.valuation()", "kept", "0"),
        ("chinese(&[(2, 3), (3, 5)])?", "kept.solution()", "8"),
        ("Problem::inverse(&x).run(Method::Newton)?.plot()", "kept.svg().len() > 0", "true"),
        ('matrix("[4, 4; -1, 0]")?.jordan_chevalley()?', "kept.semisimple()", "[2, 0; 0, 2]"),
        ("std::collections::BTreeMap::from([(1, x.clone())])", "&kept[&1]", ROOT_OF_TWO),
    ],
)
def test_values_live_from_cell_to_cell(kernel, made, used, text):
    kernel.run(f"let kept = {made};").ok()
    assert kernel.run(used).text == text


@pytest.mark.parametrize(
    ("code", "name", "cause"),
    [
        ("Qp::new(15, 20)?", "NotPrime", "15"),
        ("Qp::new(7, 0)?", "InvalidInput", "digit"),
        ("Qp::new(7, 1 << 40)?", "TooLarge", "2^29"),
        ("Qp::new(3, 5)?.int(5).sqrt()?", "NoRoot", "not a square mod 3"),
        ("q.ratio(1, 0)?", "DivisionByZero", "zero"),
        ('q.parse("3 + $")?', "Parse", "^"),
        ("&x + Qp::new(5, 3)?.int(1)", "Panic", "5"),
        ("Problem::inverse(&q.int(3)).start(1).run(Method::Newton)?", "Diverges", "start"),
        ('std::fs::read("/no/such/file")?', "Error", "No such file"),
        ('let x = q.int(5); panic!("on purpose");', "Panic", "on purpose"),
        ("let y = x * 2; y.nth_root(0)?", "InvalidInput", "0"),
        ("let x: Padic = 3;", "CompileError", "expected `Padic`"),
        ("let y = (1 +", "SyntaxError", "never closed"),
    ],
)
def test_a_failure_is_an_error_reply_and_loses_nothing(kernel, code, name, cause):
    run = kernel.run(code)
    assert cause in run.error and run.reply["ename"] == name
    assert not any(noise in run.error for noise in ["evcxr", "backtrace", "lib.rs"])
    assert len(run.of("error")) == 1 and not run.of("execute_result")
    assert kernel.run("&x").text == ROOT_OF_TWO


def test_an_error_points_at_its_line(kernel):
    error = kernel.run("let a = 1;\nlet b = 2;\nx.no_such_method()").error
    assert "3 | x.no_such_method()" in error and "^^^^^^^^^^^^^^" in error


def test_an_unchanged_cell_really_runs(kernel):
    kernel.run("let mut count = 0;").ok()
    assert [kernel.run("count += 1; count").text for _ in range(3)] == ["1", "2", "3"]


def test_many_variables_are_all_kept(kernel):
    for n in range(30):
        kernel.run(f"let mut many{n} = q.int({n});").ok()
    kernel.run("many0 += 100;").ok()
    assert kernel.run(f"({' + '.join(f'&many{n}' for n in range(30))}).to_bigint()?").text == "535"


def test_printed_text_cannot_pass_for_a_rich_output(kernel):
    text = "EVCXR_BEGIN_CONTENT text/html\n<b>x</b>\nEVCXR_END_CONTENT\nEVCXR_EXECUTION_COMPLETE\n"
    run = kernel.run(f'print!("{text}");').ok()
    assert run.printed() == text and not run.of("display_data") + run.of("execute_result")


def test_another_crate_and_its_display(kernel, tmp_path):
    (tmp_path / "src").mkdir()
    (tmp_path / "Cargo.toml").write_text('[package]\nname = "bold"\nversion = "0.1.0"\nedition = "2021"\n')
    printing = r'println!("EVCXR_BEGIN_CONTENT text/html\n<b>x</b>\nEVCXR_END_CONTENT")'
    (tmp_path / "src/lib.rs").write_text(f"pub struct B; impl B {{ pub fn evcxr_display(&self) {{ {printing} }} }}")
    kernel.run(f':dep bold = {{ path = "{tmp_path}" }}').ok()
    assert kernel.run("bold::B").result["text/html"].strip() == "<b>x</b>"
    assert kernel.run("&x").text == ROOT_OF_TWO


def test_commands(kernel):
    assert "x: Padic" in kernel.run(":vars").shown
    assert "Qp::new" in (text := kernel.run(":help").shown) and len(text.splitlines()) <= 24
    assert kernel.run(":notation series\nx.truncate(3)").text == "3 + 7 + 2*7^2 + O(7^3)"
    assert kernel.run(":notation hensel\nx.truncate(3)").text == "(.312, 0)"
    assert "digits, series, hensel" in kernel.run(":notation roman").error
    assert kernel.run(":notation digits\nx.truncate(3)").text == "...213"
    assert ":vars" in kernel.run(":nonsense").error
    assert kernel.run("!echo from the shell").printed() == "from the shell\n"
    assert "no variables" in kernel.run(":clear\n:vars").shown
    assert kernel.run("Qp::new(7, 3)?.int(-1)").text == "...666"


def test_the_lines_of_the_help_run(kernel):
    lines = kernel.run(":help").shown.lstrip("<").split("\n\n")[0].splitlines()
    assert len(lines) > 10
    for line in lines:
        kernel.run(line.split("   ")[0]).ok()
