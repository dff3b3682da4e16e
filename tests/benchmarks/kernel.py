"""This kernel beside the stock evcxr kernel, both driven through jupyter_client."""

import json
import os
import statistics
import tempfile
import time
from pathlib import Path

import psutil
from client import Kernel
from common import ROOT, TOOLS, duration, output, ratio, table, timing_program

STOCK = TOOLS / "stock" / "bin" / "evcxr_jupyter"
FIRST = "let q = Qp::new(7, 20)?;\nq.int(2).sqrt()?"
# The stock kernel starts on the core alone. For the lecture it gets the displays too, and with
# them an `evcxr_display`, which spares it a second compile of each cell.
CORE = f':dep padic-core = {{ path = "{ROOT}/core" }}\nuse padic_core::*;\n'
DISPLAY = (
    f':dep padic-display = {{ path = "{ROOT}/kernel/display" }}\nuse padic_display::{{EvcxrDisplay, prelude::*}};\n'
)


def install_stock(folder: Path) -> None:
    if not STOCK.exists():
        output("cargo", "install", "--locked", "evcxr_jupyter@0.22.0", "--root", TOOLS / "stock")
    specification = folder / "kernels" / "stock"
    specification.mkdir(parents=True)
    argv = [str(STOCK), "--control_file", "{connection_file}"]
    (specification / "kernel.json").write_text(json.dumps({"argv": argv, "display_name": "stock", "language": "rust"}))
    os.environ["JUPYTER_PATH"] += os.pathsep + str(folder)
    doctor = output(os.environ["PADIC_KERNEL"], "doctor")
    os.environ["RUST_SRC_PATH"] = doctor.split("library source: ")[1].splitlines()[0]


def new_cell(n: int) -> str:
    """The usual kinds of cell in turn; the clock makes each one new to the cache."""
    fresh = time.time_ns() % 10**8
    return [
        f"let a{n} = q.ratio({fresh}, 3)?;\n&a{n} * &a{n} - 2",
        f"q.int({fresh}).log()?",
        f"let t{n} = Problem::inverse(&q.int({fresh + 1})).run(Method::Newton)?;\nt{n}.residuals()",
        f'for k in 1..4 {{ println!("{{}}", q.int({fresh}).pow(k)); }}',
    ][n % 4]


def measure(name: str, core: str, display: str) -> list[float]:
    started = time.monotonic()
    with Kernel(name) as kernel:
        kernel.run(core + FIRST).ok()
        first, light = time.monotonic() - started, memory(kernel)
        cell = statistics.median(kernel.run(new_cell(n)).ok().seconds for n in range(40))
        # The first release's tour is plain Rust, which both kernels read.
        released = map(json.loads, (ROOT / "tests" / "released" / "4721f44.jsonl").read_text().splitlines())
        tour = [entry["code"] for entry in released if entry["page"] == "01-tour.ipynb"]
        lecture = [display] + [source for source in tour if source[0] != ":"]
        for _ in range(2):
            started = time.monotonic()
            kernel.restart()
            for source in lecture:
                kernel.run(source).ok()
            again = time.monotonic() - started
        return [first, cell, again, light, memory(kernel)]


def sage_start() -> tuple[float, float]:
    """Sage's time to the same first result in Jupyter's Python kernel, and its memory then."""
    imports = "; ".join(f"from passagemath_{part} import *" for part in ("pari", "modules", "flint"))
    for _ in range(2):
        started = time.monotonic()
        with Kernel("python3") as kernel:
            kernel.run(f"{imports}\nQp(7, 20)(2).sqrt()").ok()
            measured = time.monotonic() - started, memory(kernel)
    return measured


def memory(kernel: Kernel) -> float:
    process = psutil.Process(kernel.pid)
    return float(sum(each.memory_full_info().pss for each in [process, *process.children(recursive=True)])) / 1e6


def endurance() -> list[list[str]]:
    rows = []
    with Kernel() as kernel:
        kernel.run(FIRST).ok()
        for first in range(0, 300, 60):
            # Taking turns with a new kernel tells a creep from a slow spell of the machine.
            with Kernel() as new:
                new.run(FIRST).ok()
                turns = [
                    [each.run(new_cell(n)).ok().seconds for each in (kernel, new)] for n in range(first, first + 60)
                ]
            aged, young = map(statistics.median, zip(*turns, strict=True))
            cells = f"{first + 1} to {first + 60}"
            rows.append([cells, duration(aged), ratio(aged, young), f"{memory(kernel):.0f} MB"])
    return rows


def mending() -> list[list[str]]:
    """Each kind of cell as a Sage user writes it, taking turns with the same cell in correct Rust."""
    kinds = {
        "an earlier variable, used twice": ("x * x + N", "&x * &x + N"),
        "a new variable, used twice": ("let a = q.int(N); a * a + a", "let a = q.int(N); &a * &a + &a"),
        "an earlier integer as a size": ("Qp::new(7, n)?.int(N).pow(n)", "Qp::new(7, 3)?.int(N).pow(3)"),
        "what only the compiler finds": ("let o = Some(q.int(N)); (o, o)", "let o = Some(q.int(N)); (&o, &o)"),
        "two rounds of that": (
            "let o = Some(q.int(N)); (o, o, [1, 2, 3, 4][n])",
            "let o = Some(q.int(N)); (&o, &o, [1, 2, 3, 4][3])",
        ),
    }
    rows = []
    with Kernel() as kernel:
        kernel.run("let q = Qp::new(7, 20)?; let x = q.int(2).sqrt()?; let n = 3;").ok()
        for kind, cells in kinds.items():
            fresh = [[cell.replace("N", str(time.time_ns() % 10**8)) for cell in cells] for _ in range(15)]
            turns = [[kernel.run(cell).ok().seconds for cell in pair] for pair in fresh]
            mended, correct = map(statistics.median, zip(*turns, strict=True))
            rows.append([kind, duration(mended), duration(correct), ratio(mended, correct)])
    return rows


def readiness() -> list[list[str]]:
    started = time.monotonic()
    with Kernel() as kernel:
        answered = time.monotonic() - started
        product = "let x = Qp::new(7, 1_000_000)?.int(2).sqrt()?; let y = x.inv()?;\n"
        timed = "let t = std::time::Instant::now(); let _ = &x * &y; t.elapsed().as_secs_f64()"
        in_cell = float(kernel.run(f"{product}(0..200).map(|_| {{ {timed} }}).fold(1.0, f64::min)").text)
        request = kernel.client.execute("Qp::new(7, 30_000_000)?.int(7).exp()?")
        kernel.wait_for(request, "display_data")
        kernel.manager.interrupt_kernel()
        stopped = kernel.collect(request).seconds
        methods = "&[Method::Newton, Method::Secant, Method::FixedPoint(3)]"
        compared = kernel.run(f"Problem::root(&Qp::new(5, 1_000_000)?.int(2), 3).compare({methods})?")
    in_benchmark = float(output(timing_program(), "only", "product", "7", "1000000").split()[1])
    return [
        ["launch to kernel_info", duration(answered)],
        ["interrupting an exponential of 30 million digits", duration(stopped)],
        ["a million-digit product in a cell, over the same in the benchmark", f"{in_cell / in_benchmark:.2f}"],
        ["a cell that compares three methods to a million digits", duration(compared.seconds)],
        ["its output", f"{len(json.dumps(compared.result)) / 1000:.0f} kB"],
    ]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        install_stock(Path(folder))
        with Kernel() as warming:
            warming.run(FIRST).ok()
        ours, stock = measure("padic", "", ""), measure("stock", CORE, DISPLAY)
    names = ["start to first result, cache warm", "median new cell", "restart and run the first lecture"]
    rows = [
        [name, duration(own), duration(other), ratio(own, other)]
        for name, own, other in zip(names, ours, stock, strict=False)
    ]
    for name, own, other in zip(["memory after a first cell", "after all these"], ours[3:], stock[3:], strict=True):
        rows.append([name, f"{own:.0f} MB", f"{other:.0f} MB", f"{own / other:.2f}"])
    seconds, megabytes = sage_start()
    sage = [duration(seconds), "", "", f"{megabytes:.0f} MB", ""]
    rows = [[*row, cell] for row, cell in zip(rows, sage, strict=True)]
    table("Latency", ["", "padic-kernel", "stock", "ratio", "Sage"], rows)
    head = ["cells", "median", "ratio to a new kernel", "memory"]
    table("300 new cells, half of them with a new variable", head, endurance())
    table("Cells that need mending", ["", "mended", "in correct Rust", "ratio"], mending())
    table("In this kernel", ["", "measured"], readiness())


if __name__ == "__main__":
    main()
