"""Our time for each operation as a ratio to the faster of PARI and FLINT."""

import argparse
import math
import os
from pathlib import Path

from common import ROOT, TOOLS, duration, fields, flint_folder, output, ratio, table, timing_program

SIZES = [20, 1000, 10_000, 100_000, 1_000_000]


def peers_program() -> Path:
    libraries = flint_folder() / "python_flint.libs"
    program = TOOLS / "peers"
    flint = next(libraries.glob("libflint-*"))
    output("cc", "-O2", ROOT / "tests/benchmarks/peers.c", "-o", program, "-lpari", flint, f"-Wl,-rpath,{libraries}")
    return program


def column(program: str, peers: Path, p: int, digits: int) -> dict[str, str]:
    theirs, best, cells = [], dict[str, float](), {}
    # Taking turns, so that a slow spell of the machine does not fall on one side.
    for _ in range(7 if digits * math.log2(p) < 100_000 else 1):
        theirs += fields(output(peers, str(p), str(digits)))
        for name, seconds in fields(output(program, "operations", str(p), str(digits))):
            best[name] = min(best.get(name, math.inf), float(seconds))
    for name, ours in best.items():
        times = [(float(seconds), peer) for operation, peer, seconds in theirs if operation == name]
        standing = f"{ratio(ours, min(times)[0])} {min(times)[1][0].upper()}" if times else "no peer"
        cells[name] = f"{standing} ({duration(ours)})"
    return cells


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--avx2", action="store_true", help="leave AVX-512 unused")
    parser.add_argument("--threads", type=int, choices=[1, 2], default=2)
    parser.add_argument("p", type=int, nargs="?")
    parser.add_argument("digits", type=int, nargs="*", default=SIZES)
    chosen = parser.parse_args()
    program = timing_program("without-avx512" if chosen.avx2 else "")
    if chosen.threads == 1:
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    if chosen.p:
        runs = [(chosen.p, chosen.digits)]
    else:
        # The other primes get as many bits as those sizes have for p = 7.
        runs = [(7, SIZES)] + [(p, [round(size * math.log(7, p)) for size in SIZES[1:]]) for p in (2, 2**61 - 1)]
    peers = peers_program()
    for p, sizes in runs:
        columns = [column(program, peers, p, digits) for digits in sizes]
        rows = ([name, *(cells[name] for cells in columns)] for name in columns[0])
        title = f"p = {p}" + ", AVX2" * chosen.avx2 + ", one core" * (chosen.threads == 1)
        table(title, ["digits", *(f"{digits:,}" for digits in sizes)], rows)


if __name__ == "__main__":
    main()
