"""What only a kernel shows of `:math`. The language itself is tested in kernel/math."""

import os
import signal
import time

import pytest
from client import Kernel
from helpers import family
from test_interrupts import start


def matches(kernel, code):
    """The completions at the `|` in the code."""
    return kernel.reply(kernel.client.complete(code.replace("|", ""), code.index("|")))["matches"]


def page(kernel, code):
    return kernel.reply(kernel.client.inspect(code.replace("|", ""), code.index("|")))["data"]["text/plain"]


def test_a_cell_calls_no_compiler():
    with Kernel() as kernel:
        kernel.run("let q = Qp::new(7, 4)?; let rows = [(1, 2)];").ok()
        # With these flags every compile fails.
        kernel.run(":build_env RUSTFLAGS=--no-such-flag").ok()
        assert kernel.run(f"{time.time_ns()}_i64").reply["status"] == "error"
        assert kernel.run(":math\nsqrt(q(rows[1][2]))").text == "...6213"


@pytest.mark.parametrize(
    ("loop", "progress"),
    [
        ("while(1, kept = kept)", "loop: "),
        ("for(n = 1, 10^15, )", " of 1000000000000000"),
        ("f(n) = if(n < 2, n, f(n - 1) + f(n - 2))\nf(99)", "Running"),
        ("factor(nextprime(10^60)*nextprime(10^61))", "curves"),
    ],
)
def test_a_loop_shows_progress_and_stops_with_its_variables(kernel, loop, progress):
    request = start(kernel, f":math\nkept = [1..3];\n{loop}")
    assert progress in kernel.wait_for(request, "update_display_data")["data"]["text/plain"]
    kernel.manager.interrupt_kernel()
    assert kernel.collect(request).error == "KeyboardInterrupt: the cell was interrupted"
    assert kernel.run("(kept, x.truncate(2))").text == "([1, 2, 3], ...13)"


def test_a_worker_that_ends_is_replaced(kernel):
    request = start(kernel, ":math\nwhile(1, )")
    (worker,) = (process for process in family(kernel.pid) if process.name() == "padic-worker")
    os.kill(worker.pid, signal.SIGKILL)
    assert "These variables are gone" in kernel.collect(request).error
    assert "was lost when the worker restarted" in kernel.run(":math\nq(2)").error
    assert kernel.run(":math\nq = Qp(5, 2); q(-1)").text == "...44"
    assert kernel.run(":restart\n:math\n'q + 1").text == "q + 1"


def test_endless_recursion_meets_a_limit_in_both_languages(kernel):
    assert "10000 calls" in kernel.run(":math\nf(n) = 1 + if(1, f(n + 1))\nf(1)").error
    assert "calls are under way" in kernel.run("math!(f(1))").error
    assert kernel.run("x.truncate(2)").text == "...13"


@pytest.mark.parametrize("form", [":math\n{}", "let a = math!({})", "let a = math!(1 + {}"])
def test_tab_and_shift_tab_know_the_names(kernel, form):
    assert "polrootspadic" in matches(kernel, form.format("polr|"))
    assert matches(kernel, form.format("Problem::ro|")) == ["root"]
    assert matches(kernel, form.format("x.teich|")) == ["teichmuller"]
    assert "q" in matches(kernel, form.format("q|"))
    assert page(kernel, form.format("znord|er(")).count("Example:") == 2
    assert "run(Newton)" in page(kernel, form.format("correct_digits(|"))


@pytest.mark.parametrize(
    ("code", "status"),
    [(":math for(k = 1, 3,", "incomplete"), (":math f(t) =", "incomplete"), (":math 1 + 2", "complete")],
)
def test_a_console_asks_for_the_rest_of_a_statement(kernel, code, status):
    assert kernel.reply(kernel.client.is_complete(code))["status"] == status
