"""What the benchmarks share: our timing program, and Markdown tables."""

import functools
import json
import os
import subprocess
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from client import ROOT

TOOLS = Path(os.environ["PADIC_TOOLS"])


def output(*command: str | Path, text: str | None = None) -> str:
    return subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True, cwd=ROOT).stdout


@functools.cache
def timing_program(features: str = "", name: str = "arithmetic") -> str:
    target = ["-p", "padic-core", "--bench", name, f"--features={features}"]
    built = output("cargo", "bench", "-q", *target, "--no-run", "--message-format=json")
    return next(str(path) for line in built.splitlines() if (path := json.loads(line).get("executable")))


def flint_folder() -> Path:
    folder = TOOLS / "flint"
    if not (folder / "python_flint.libs").exists():
        output(sys.executable, "-m", "pip", "install", "-q", "--target", folder, "python-flint==0.9.0")
    return folder


def fields(text: str) -> list[list[str]]:
    return [line.split("\t") for line in text.splitlines()]


def duration(seconds: float) -> str:
    unit, name = next(
        ((unit, name) for unit, name in [(1, "s"), (1e-3, "ms"), (1e-6, "µs")] if seconds >= unit), (1e-9, "ns")
    )
    return f"{seconds / unit:.3g} {name}"


def ratio(ours: float, theirs: float) -> str:
    return f"**{ours / theirs:.2f}**" if ours / theirs >= 0.01 else "**<0.01**"


def table(title: str, head: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"\n{title}\n\n| {' | '.join(head)} |\n|{'---|' * len(head)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
