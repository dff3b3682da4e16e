"""A class on a real JupyterHub: its kernels start together, and each runs a lecture."""

import os
import secrets
import statistics
import subprocess
import sys
import time
import urllib.error
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import nbformat
import psutil
from classroom import FIRST_STUDENT, PUBLIC_PYTHON, administrator, cached_by, shared_machine
from common import duration, table
from helpers import FIRST_CELL, ROOT_OF_TWO, eventually, padic_kernel, run
from lectures import LECTURES
from server import ServedKernel, request

PACKAGES = ["jupyterhub==6.1.1", "configurable-http-proxy==0.4.0", "jupyterlab==4.7.0"]
PORT = 18400
URL = f"http://127.0.0.1:{PORT}/"
TOKEN = secrets.token_hex(16)


def hub(method: str, path: str, body: Any = None) -> Any:
    return request(method, f"{URL}hub/api/{path}", TOKEN, body)


@contextmanager
def running_hub(machine: Path) -> Iterator[psutil.Process]:
    run(PUBLIC_PYTHON, "-m", "venv", "--without-pip", machine / "hub")
    run("pip", "--python", machine / "hub/bin/python", "install", *PACKAGES)
    padic_kernel("install", "--prefix", machine / "hub", env=administrator(machine))
    settings = {"CLASS_MACHINE": str(machine), "CLASS_PORT": str(PORT), "CLASS_TOKEN": TOKEN}
    command = [machine / "hub/bin/jupyterhub", "-f", Path(__file__).with_name("hub_config.py"), "--log-level=ERROR"]
    environment = settings | {"PATH": f"{machine}/hub/bin:/usr/bin:/bin", "PYTHONDONTWRITEBYTECODE": "1"}
    with (machine / "log").open("w") as log, subprocess.Popen(command, env=environment, cwd=machine, stderr=log) as it:

        def answers() -> bool:
            assert it.poll() is None, (machine / "log").read_text()
            with suppress(OSError):
                return bool(hub("GET", ""))
            return False

        try:
            eventually(answers)
            yield psutil.Process(it.pid)
        finally:
            it.terminate()


def log_in(student: int) -> str:
    """Starts the student's server, and gives their token."""
    hub("POST", f"users/{student}")
    hub("POST", f"users/{student}/server")
    while not hub("GET", f"users/{student}")["server"]:
        time.sleep(1)
    return str(hub("POST", f"users/{student}/tokens", {})["token"])


def first_result(student: int, token: str) -> tuple[ServedKernel, float]:
    started = time.monotonic()
    kernel = ServedKernel(f"{URL}user/{student}/", token)
    assert kernel.run(FIRST_CELL).text == ROOT_OF_TWO
    return kernel, time.monotonic() - started


def run_lecture(student: int, kernel: ServedKernel) -> float:
    started = time.monotonic()
    for cell in nbformat.read(LECTURES[student % len(LECTURES)], as_version=4).cells:
        if cell.cell_type == "code":
            fails = any(output.output_type == "error" for output in cell.outputs)
            assert kernel.run(cell.source).reply["status"] == ("error" if fails else "ok"), cell.source
    kernel.run(f'let secret_{student} = 1; secret_{student}.save("secret.txt")?').ok()
    return time.monotonic() - started


def check_privacy(machine: Path, kernel: ServedKernel, token: str, neighbour: int) -> None:
    assert "cannot find value" in kernel.run(f"secret_{neighbour}").error
    assert "denied" in kernel.run(f'std::fs::read("{machine}/{neighbour}/secret.txt")?').error
    assert kernel.run("!find /tmp -maxdepth 1 -name 'padic-kernel-*' -readable | wc -l").printed() == "1\n"
    try:
        request("GET", f"{URL}user/{neighbour}/api/contents/secret.txt", token)
    except urllib.error.HTTPError as refusal:
        assert refusal.code == 403
    else:
        raise AssertionError("a student read another's file")


def megabytes(top: psutil.Process, counts: Callable[[psutil.Process], bool]) -> float:
    return float(sum(each.memory_full_info().pss for each in [top, *top.children(True)] if counts(each))) / 1e6


def main(size: int) -> None:
    students = range(FIRST_STUDENT, FIRST_STUDENT + size)
    os.umask(0o022)
    with shared_machine() as machine, running_hub(machine) as top, ThreadPoolExecutor(size) as together:
        # So many Python servers starting at once would stall the hub on a few cores.
        tokens = [log_in(student) for student in students]
        kernels, starts = zip(*together.map(first_result, students, tokens), strict=True)
        lectures = [together.submit(run_lecture, *each) for each in zip(students, kernels, strict=True)]
        peak = 0.0
        while not all(lecture.done() for lecture in lectures):
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, megabytes(top, lambda _: True))
            time.sleep(2)
        slowest_lecture = max(lecture.result() for lecture in lectures)
        total, ours = megabytes(top, lambda _: True), megabytes(top, lambda each: "padic" in each.name())
        for at, student in enumerate(students):
            check_privacy(machine, kernels[at], tokens[at], students[at - 1])
            assert cached_by(machine, student) == ["cells"]
    rows = [
        ["launch to first result, median", duration(statistics.median(starts))],
        ["the slowest", duration(max(starts))],
        ["until every lecture has run", duration(slowest_lecture)],
        ["memory of the kernels after that", f"{ours:,.0f} MB"],
        ["with the hub and the students' servers", f"{total:,.0f} MB"],
        ["the same at its peak", f"{max(peak, total):,.0f} MB"],
    ]
    table(f"{size} students at once", ["", "measured"], rows)


if __name__ == "__main__":
    if os.geteuid() != 0:
        sys.exit("This benchmark starts servers as other users, so it needs root")
    main(int(sys.argv[1]) if sys.argv[1:] else 30)
