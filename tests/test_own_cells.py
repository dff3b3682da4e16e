"""Cells that no lecture has: they forgive, and correct Rust keeps its meaning."""

import cases
import psutil
import pytest
from client import ROOT
from helpers import family

SAMPLES = cases.read(ROOT / "tests/reference/cells.txt")
CLAIMS = cases.read(ROOT / "tests/reference/claims.txt")
PROGRAMS = cases.read(ROOT / "tests/reference/gp.txt")
OTHERS = {
    title: cells for path in sorted((ROOT / "tests/cells").glob("*.txt")) for title, cells in cases.read(path).items()
}


def run_case(kernel, cells, matches):
    kernel.run(":clear\n:math off").ok()
    for cell in cells:
        run = kernel.run(cell.code)
        if cell.expected is None:
            assert not run.ok().printed("stderr"), cell.code
        elif cell.expected.startswith("error: "):
            assert cell.expected.removeprefix("error: ") in run.error, run.error
            assert not any(noise in run.error for noise in ["padic_", "evcxr", ".rs", "clone()"]), run.error
        else:
            assert matches(run.shown.replace("><", " ").removeprefix("<").removesuffix(">").strip(), cell.expected)


def is_exactly(shown, expected):
    assert shown == expected
    return True


@pytest.mark.parametrize("title", SAMPLES)
def test_a_reference_case(running, title):
    run_case(running, SAMPLES[title], lambda shown, expected: expected in shown)


@pytest.mark.parametrize("title", CLAIMS)
def test_a_claim_on_degenerate_input(running, title):
    run_case(running, CLAIMS[title], is_exactly)


@pytest.mark.parametrize("title", PROGRAMS)
def test_a_program_in_gp(running, title):
    run_case(running, PROGRAMS[title], is_exactly)


@pytest.mark.parametrize("title", OTHERS)
def test_a_case_of_the_same_kinds(running, title):
    run_case(running, OTHERS[title], is_exactly)


def test_a_long_number_is_shared_and_not_copied(running):
    def memory():
        return sum(
            process.memory_info().rss for process in family(running.pid) if process.status() != psutil.STATUS_ZOMBIE
        )

    running.run("let long = Qp::new(7, 1_000_000)?.int(2).sqrt()?;").ok()
    before = memory()
    assert (
        running.run("let copies: Vec<Padic> = (0..5000).map(|_| long).collect(); copies[4999] == long").text == "true"
    )
    # Copies would take 1.8 GB.
    assert memory() - before < 100e6
