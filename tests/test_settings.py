"""The commands that a cell inherits from evcxr, and the user's own settings for cargo."""

import os

import pytest
from client import ROOT, Kernel
from helpers import run

SQUARES = f':dep squares = {{ path = "{ROOT}/tests/crates/squares" }}'


@pytest.fixture
def fresh():
    with Kernel() as kernel:
        yield kernel


@pytest.fixture
def configured(tmp_path):
    """A user whose cargo builds for a named target, aborts on a panic, and stays offline."""
    host = run("rustc", "--print=host-tuple").stdout.strip()
    profiles = "".join(f'[profile.{name}]\npanic = "abort"\n' for name in ["dev", "release"])
    (tmp_path / "config.toml").write_text(f'[build]\ntarget = "{host}"\n[net]\noffline = true\n{profiles}')
    with Kernel(env={**os.environ, "CARGO_HOME": str(tmp_path)}) as kernel:
        yield kernel


def test_the_users_cargo_settings_break_nothing_and_offline_holds(configured):
    assert configured.run(f"{SQUARES}\nlet n = squares::square(12); n").text == "144"
    assert "at the end" in configured.run('panic!("at the end")').error and configured.run("n").text == "144"
    assert "offline" in configured.run(':dep num-complex = "0.4"').error


def test_a_crate_can_hold_our_integers_and_only_it_is_listed(fresh):
    assert fresh.run(":show_deps").shown == "<No crate has been added.>"
    fresh.run(':dep num-complex = "0.4"\nlet z = num_complex::Complex::new(BigInt::from(2), BigInt::from(3));').ok()
    assert fresh.run("Qp::new(13, 3)?.int(z.norm_sqr()).valuation()").text == "1"
    assert fresh.run(":show_deps").shown == '<num-complex = "0.4">'


def test_the_environment_of_the_compiler_and_of_cells(fresh, tmp_path):
    assert fresh.run(":build_env RUSTFLAGS=--cfg lecture\ncfg!(lecture)").text == "true"
    fresh.run(f":env PATH={tmp_path}\n:env LD_LIBRARY_PATH={tmp_path}/lib\n:restart").ok()
    assert str(tmp_path) in fresh.run('std::env::var("PATH")?').text
    assert f"{tmp_path}/lib" in fresh.run('std::env::var("LD_LIBRARY_PATH")?').text


def test_each_level_of_optimisation_works_or_is_refused(fresh):
    assert fresh.run(":opt s\n6 * 7").text == "42"
    assert "there is no level `4`" in fresh.run(":opt 4").error and fresh.run("6 * 8").text == "48"


def test_clear_drops_variables_functions_and_types(fresh):
    fresh.run("let a = 1; fn f() {} struct S;").ok()
    fresh.run(":clear").ok()
    assert all("cannot find" in fresh.run(cell).error for cell in ["a", "f()", "S"])


def test_doc_knows_every_variable(kernel):
    kernel.run("let (count, words) = (3, vec![String::new()]); let double = |n: i64| 2 * n;").ok()
    for name, kind in [("x", "Padic"), ("count", "count"), ("words", "Vec<String>"), ("double", "i64")]:
        assert kind in kernel.run(f":doc {name}").shown


def test_explain_explains_only_the_last_cell(kernel):
    assert kernel.run('let n: bool = "";').error and "expected type" in kernel.run(":explain").shown.lower()
    kernel.run("1").ok()
    assert "the last cell had no error" in kernel.run(":explain").error


def test_a_panic_in_the_last_expression_quotes_the_cell(kernel):
    error = kernel.run('let d: i64 = "0".parse()?;\n7 / d').error
    assert "divide by zero" in error and "2 | 7 / d" in error and "padic_cell" not in error
