"""What several test files need: commands, notebooks, and waiting."""

import functools
import os
import subprocess
import time

import nbformat
import psutil
from client import PATIENCE

BINARY = os.environ["PADIC_KERNEL"]
ROOT_OF_TWO = "...64112011266421216213"
FIRST_CELL = "Qp::new(7, 20)?.int(2).sqrt()?"


def run(*command, check=True, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=6 * PATIENCE, **options)
    assert not check or done.returncode == 0, done.stdout + done.stderr
    return done


def padic_kernel(*arguments, **options):
    return run(BINARY, *arguments, **options)


@functools.cache
def standard_source():
    return padic_kernel("doctor", check=False).stdout.split("library source: ")[1].splitlines()[0]


def write_notebook(path, *cells):
    """A text is a code cell."""
    cells = [nbformat.v4.new_code_cell(cell) if isinstance(cell, str) else cell for cell in cells]
    kernelspec = {"name": "padic", "display_name": "p-adic (Rust)", "language": "rust"}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernelspec}), path)
    return path


def eventually(condition, patience=PATIENCE):
    deadline = time.monotonic() + patience
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "it did not happen"
        time.sleep(0.05)
    return outcome


def family(pid):
    return [psutil.Process(pid), *psutil.Process(pid).children(recursive=True)]


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
