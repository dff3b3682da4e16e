"""install, uninstall, doctor and export."""

import json
import re
from pathlib import Path

import nbformat
import pytest
from helpers import FIRST_CELL, padic_kernel, run, write_notebook


def test_install_doctor_and_uninstall(stranger):
    def doctor():
        return padic_kernel("doctor", env=stranger, check=False)

    folder = Path(stranger["HOME"], ".local/share/jupyter/kernels/padic")
    assert doctor().returncode == 1 and "PROBLEM  kernelspec: `padic` is not installed" in doctor().stdout
    padic_kernel("install", env=stranger)
    assert doctor().returncode == 0 and doctor().stdout.count("ok  ") == 5
    assert str(folder) in run("jupyter", "kernelspec", "list", env=stranger).stdout
    (folder / "padic-kernel").unlink()
    assert "which is missing. Run `padic-kernel install`" in doctor().stdout
    padic_kernel("uninstall", env=stranger)
    assert not folder.exists() and "There is no kernel" in padic_kernel("uninstall", env=stranger).stdout


def test_doctor_on_a_bare_machine(tmp_path):
    report = padic_kernel("doctor", env={"PATH": str(tmp_path), "HOME": str(tmp_path)}, check=False).stdout
    assert "Install Rust" in report and "pip install jupyterlab" in report


@pytest.mark.parametrize(("kind", "name"), [("html", "é $(x).html"), ("slides", "é $(x).slides.html")])
def test_export(tmp_path, stranger, kind, name):
    prose = nbformat.v4.new_markdown_cell("# In $\\mathbb{Q}$\nIs $x_1 < \\sqrt{2}$?")
    path = write_notebook(tmp_path / "é $(x).ipynb", prose, FIRST_CELL, '1.save("beside.txt")?')
    before = path.read_bytes()
    padic_kernel("export", path, "--to", kind, env=stranger)
    page = (tmp_path / name).read_text()
    assert 'class="padic"' in page and ("<section" in page) == (kind == "slides")
    assert "<mo>&lt;</mo><msqrt><mrow><mn>2</mn></mrow></msqrt></math>?" in page and '<h1 id="In-">In <math' in page
    assert path.read_bytes() == before and (tmp_path / "beside.txt").exists()


def exported(tmp_path, *prose):
    padic_kernel("export", write_notebook(tmp_path / "n.ipynb", *map(nbformat.v4.new_markdown_cell, prose)))
    page = (tmp_path / "n.html").read_text()
    return page[page.index("<body") :], "MathJax.js" in page or "mathjax/" in page


def test_formulas_in_html_in_brackets_and_with_macros_are_typeset(tmp_path):
    body, needs_mathjax = exported(
        tmp_path,
        r"$\def\half#1{\frac{#1}{2}} \newcommand{\third}[1]{\frac{#1}{3}}$",
        '<div title="$a$">\nIf $x &lt; \\half{11}$ <code>$b$</code>\n</div>',
        r"\\[ a_1 * \third{12} * b_1 \\] and \\( 13 \\), but `\\( 14 \\)`",
    )
    fractions = re.findall(r"<mfrac>\D*(\d+)\D*(\d+)", body)
    assert fractions == [("11", "2"), ("12", "3")] and "<mn>13</mn>" in body and not needs_mathjax
    assert 'title="$a$"' in body and "<code>$b$</code>" in body and r"<code>\\( 14 \\)</code>" in body


def test_a_formula_that_is_left_to_mathjax_keeps_its_macros(tmp_path):
    body, needs_mathjax = exported(tmp_path, r"$\def\Q{\mathbb{Q}}$", r"$\bbox[red]{\Q}$")
    assert needs_mathjax and r"\def\Q" in body and r"\bbox[red]{\Q}" in body


def test_a_failing_cell_is_named_and_stops_only_its_notebook(tmp_path):
    bad = write_notebook(tmp_path / "bad.ipynb", "1", "Qp::new(3, 5)?.int(5).sqrt()?")
    good = write_notebook(tmp_path / "good.ipynb", FIRST_CELL)
    (tmp_path / "bad.html").write_text("the old page")
    done = padic_kernel("export", bad, good, check=False)
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert all(part in done.stderr for part in ["bad.ipynb", ".int(5).sqrt()?", "5 is not a square in Q_3"])
    assert (tmp_path / "bad.html").read_text() == "the old page" and (tmp_path / "good.html").exists()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (None, "No such file"),
        ("", "not a notebook"),
        (json.dumps({}), "no cells"),
        (json.dumps({"cells": [], "nbformat": "4"}), '`nbformat` must be a whole number, not "4"'),
        (json.dumps({"cells": [], "nbformat": 4, "nbformat_minor": 5.0}), "must be a whole number, not 5.0"),
        (
            json.dumps({"cells": [], "nbformat": 4, "nbformat_minor": 5, "metadata": {"kernelspec": {"name": "x"}}}),
            "'display_name' is a required property",
        ),
    ],
)
def test_what_is_no_notebook_is_refused(tmp_path, text, cause):
    if text is not None:
        (tmp_path / "n.ipynb").write_text(text)
    done = padic_kernel("export", tmp_path / "n.ipynb", check=False)
    assert done.returncode == 1 and cause in done.stderr and "n.ipynb" in done.stderr
