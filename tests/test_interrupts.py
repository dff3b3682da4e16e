"""Interrupts, crashes and progress."""

import os
import re
import signal
import time

import pytest
from client import PATIENCE
from helpers import FIRST_CELL, ROOT_OF_TWO

LONG = [
    "Qp::new(7, 30_000_000)?.int(7).exp()?",
    "loop { Qp::new(7, 30_000_000)?.int(3).teichmuller()?; }",
    "loop { Qp::new(7, 3_000_000)?.int(2).sqrt()?.log()?.to_bigint()?; }",
    "loop { Qp::new(7, 10_000_000)?.int(2).sqrt()?.to_rational().ok(); }",
    "Problem::root(&Qp::new(5, 10_000_000)?.int(2), 30_001).run(Method::Householder(200))?",
    'loop { poly("x^9000 - x + 1")?.roots(&Qp::new(2_i64.pow(61) - 1, 20)?)?; }',
    'loop { Matrix::companion(&poly("(x^5 - 77x + 13)^90")?)?.jordan_chevalley()?; }',
    'Burnol::new(&poly("x^45 - 77x + 13")?)?.polynomial(200)?',
    'loop { poly("x^1000 + x + 7")?.factors(Qp::new(7, 5000)?)?; }',
    'loop { Qp::new(7, 300)?.power_series("exp(x/(1 - x))", 2000)?.log()?; }',
    'loop { Matrix::companion(poly("(x - 1)^200 + 7")?)?.to_padic(Qp::new(7, 300)?)?.eigenvalues()?; }',
    'loop { Qp::new(7, 20_000)?.extension("x^16 - 7")?.parse("1 + a")?.log()?; }',
    "loop { watch::checkpoint(); }",
]


def start(kernel, code):
    """Returns when the cell has been silent long enough to show its progress."""
    request = kernel.client.execute(code)
    while "Running" not in kernel.next_message(request)["content"].get("data", {}).get("text/plain", ""):
        assert not kernel.client.shell_channel.msg_ready(), kernel.reply(request)
    return request


@pytest.mark.parametrize("code", LONG)
def test_the_library_stops_and_keeps_the_variables(kernel, code):
    request = start(kernel, code)
    kernel.manager.interrupt_kernel()
    assert "restarted" not in kernel.collect(request).error
    assert kernel.run("&x").text == ROOT_OF_TWO


@pytest.mark.parametrize(
    "writing",
    [
        "huge.to_string()",
        "BigRational::new_raw(1.into(), whole.clone()).to_string()",
        "whole.to_string()",
        "whole.magnitude().to_string()",
        'format!("{whole}")',
        'format!("{:?}", huge)',
        'println!("{:>9} {n}", 1, n = &whole)',
        "[&whole].map(|n| n.to_string())",
        "show(&whole)",
    ],
)
def test_the_text_of_a_long_integer_can_be_interrupted(kernel, writing):
    """num-bigint would take minutes over one such text, and the worker has seconds to stop."""
    kernel.run("let whole = (BigInt::from(1) << 100_000_000_u32) - 1_i32;").ok()
    kernel.run("let huge = BigRational::from(whole.clone());").ok()
    request = kernel.client.execute(f'println!("begun"); loop {{ let _ = {writing}; }}')
    kernel.wait_for(request, "stream")
    time.sleep(0.3)
    kernel.manager.interrupt_kernel()
    error = kernel.collect(request).error
    assert "KeyboardInterrupt" in error and "restarted" not in error
    assert kernel.run("&x").text == ROOT_OF_TWO and kernel.run("whole.bits()").text == "100000000"


def test_a_long_integer_can_be_written_while_an_interrupt_unwinds(kernel):
    kernel.run('struct Last(BigInt); impl Drop for Last { fn drop(&mut self) { print!("{}", self.0) } }').ok()
    request = start(kernel, "{ let _last = Last(BigInt::from(10).pow(200_000)); loop { watch::checkpoint(); } };")
    kernel.manager.interrupt_kernel()
    run = kernel.collect(request)
    assert "KeyboardInterrupt" in run.error and run.printed() == "1" + "0" * 200_000
    assert kernel.run("&x").text == ROOT_OF_TWO


def test_a_signal_does_the_same_and_restores_what_the_cell_moved(kernel):
    request = start(kernel, f"let y = x * 2;\n{LONG[0]}")
    os.killpg(kernel.pid, signal.SIGINT)
    assert "KeyboardInterrupt" in kernel.collect(request).error
    assert kernel.run("&x").text == ROOT_OF_TWO


def test_an_interrupt_while_idle_harms_nothing(kernel):
    kernel.manager.interrupt_kernel()
    os.kill(kernel.pid, signal.SIGINT)
    kernel.reply(kernel.client.kernel_info())
    assert kernel.run("&x").text == ROOT_OF_TWO


def test_a_question_can_be_interrupted(kernel):
    request = kernel.client.execute('input("?")?', allow_stdin=True)
    kernel.client.get_stdin_msg(timeout=PATIENCE)
    kernel.manager.interrupt_kernel()
    assert "KeyboardInterrupt" in kernel.collect(request).error
    assert kernel.run("&x").text == ROOT_OF_TWO


def test_an_endless_loop_restarts_the_worker(kernel):
    kernel.run("fn twice(y: &Padic) -> Padic { y * 2 }").ok()
    request = start(kernel, "loop {}")
    kernel.manager.interrupt_kernel()
    assert re.search("gone: .*`q`, .*`x`", kernel.collect(request).error)
    assert "lost when the worker restarted" in kernel.run("x").error
    assert kernel.run("twice(&Qp::new(7, 2)?.int(4))").text == "...11"


@pytest.mark.parametrize("code", ["std::process::abort()", "fn f(n: u64) -> u64 { f(n + 1) + 1 }\nf(0)"])
def test_a_crash_restarts_the_worker(kernel, code):
    run = kernel.run(code)
    assert run.reply["ename"] == "WorkerCrashed" and "`x`" in run.error
    assert kernel.run(FIRST_CELL).text == ROOT_OF_TWO


@pytest.mark.parametrize(
    ("work", "stage"),
    [
        ("(a.transpose() * a * 1234567).jordan_chevalley()?.check()", "parts of the decomposition: . of 3, bits of"),
        ("let parts = a.jordan_chevalley()?; loop { parts.check(); }", "checks: . of 4, "),
    ],
)
def test_jordan_chevalley_on_500_rows_shows_its_progress_and_stops(kernel, work, stage):
    request = kernel.client.execute(f'let a = Matrix::companion(&poly("x^500 - x - 1")?)?; {work}')
    while not re.search(stage, str(kernel.next_message(request)["content"].get("data"))):
        assert not kernel.client.shell_channel.msg_ready(), kernel.reply(request)
    kernel.manager.interrupt_kernel()
    assert "restarted" not in kernel.collect(request).error
