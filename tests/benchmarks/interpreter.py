"""The interpreter of `:math` beside IPython and gp, each measurement taking turns with its peer's."""

import statistics
import time

from client import Kernel
from common import duration, output, ratio, table

TURNS = 15

# Each program is the same text for both, and prints a value that shows that they did the same work.
LOOPS = {
    "a loop of a million small-integer operations": "s = 0; for(i = 1, 10^6, s += i); print(s)",
    "a million turns of three operations each": "s = 0; for(i = 1, 10^6, s = (s + i*i) % 1009); print(s)",
    "a loop of 100,000 quotients of 20 digits": (
        "a = 1/3 + O(7^20); b = 2/5 + O(7^20); for(i = 1, 10^5, a = a/b); print(a)"
    ),
    "250,000 calls of a recursive function": "f(n) = if(n < 2, n, f(n - 1) + f(n - 2))\nprint(f(25))",
    "a million entries written and read": "v = vector(10^6); for(i = 2, #v, v[i] = v[i - 1] + 1); print(v[#v])",
}


def round_trip(kernel: Kernel, code: str) -> tuple[float, str]:
    started = time.perf_counter()
    printed = kernel.run(code).ok().printed()
    return time.perf_counter() - started, printed


def in_gp(program: str) -> tuple[float, str]:
    """gp's own clock leaves out its start, and counts whole milliseconds; so the program runs ten times."""
    runs = f"{program}\n" * 10
    lines = output("gp", "-q", "-f", "-s", "200M", text=f"t0 = getwalltime();\n{runs}print(getwalltime() - t0)\n")
    printed, milliseconds = lines.splitlines()[-2:]
    return int(milliseconds) / 10_000, printed + "\n"


def main() -> None:
    with Kernel() as ours, Kernel("python3") as ipython:
        ours.run(":math on\n1").ok()
        turns = [
            [round_trip(kernel, f"a{n} = {n} + 2\na{n} * a{n}")[0] for kernel in (ours, ipython)] for n in range(200)
        ]
        rows = [("a new cell, through jupyter_client", "IPython", *map(statistics.median, zip(*turns, strict=True)))]
        for name, program in LOOPS.items():
            pairs = [(round_trip(ours, program), in_gp(program)) for _ in range(TURNS)]
            if any(own[1] != other[1] for own, other in pairs):
                raise SystemExit(f"{name}: the two print different values")
            rows.append((name, "gp", *(statistics.median(pair[side][0] for pair in pairs) for side in (0, 1))))
    cells = [[name, peer, duration(own), duration(other), ratio(own, other)] for name, peer, own, other in rows]
    table("The interpreter", ["", "peer", "ours", "its time", "ratio"], cells)


if __name__ == "__main__":
    main()
