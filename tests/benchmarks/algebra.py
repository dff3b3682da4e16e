"""Polynomials, matrices, gamma and extensions, as a ratio to the peer on the same input."""

import importlib
import math
import random
import sys
import timeit
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from common import ROOT, duration, fields, flint_folder, output, ratio, table, timing_program
from sage_peer import sage

P = 7
RANDOM = random.Random(1)
TIMER = """
{prepare}; best = oo; for(k = 1, 5, t = getwalltime(); r = 0; \
  until(getwalltime() - t > 100, for(j = 1, {batch}, {work}); r += {batch}); best = min(best, (getwalltime() - t) / r));
printf("%.9f\\n", best / 1000.);
"""


@dataclass
class Case:
    """`ours` has a line for core/benches/algebra.rs for each input, and each peer times them all."""

    name: str
    ours: list[str]
    peers: dict[str, Callable[[], float]]


def line(operation: str, digits: int, *operands: object, p: object = P) -> str:
    return "\t".join(map(str, [operation, p, digits, *operands]))


def pari(prepare: str, work: str, batch: int = 1) -> Callable[[], float]:
    script = TIMER.format(prepare=prepare, work=work, batch=batch)
    return lambda: float(output("gp", "-q", "-f", "-s", "2G", text=script))


def python(statement: str, **variables: Any) -> Callable[[], float]:
    def best() -> float:
        timer = timeit.Timer(statement, globals=variables)
        count, seconds = timer.autorange()
        return min(seconds, *timer.repeat(4, count)) / count

    return best


def numbers(count: int, digits: int) -> list[int]:
    return [RANDOM.randrange(P**digits) for _ in range(count)]


def polynomial(coefficients: list[int], variable: str = "x") -> str:
    return " + ".join(f"({term})*{variable}^{degree}" for degree, term in enumerate(coefficients))


def monic(degree: int) -> str:
    return polynomial([RANDOM.randrange(-(10**6), 10**6) for _ in range(degree)] + [1])


def square(rows: int, digits: int) -> str:
    return (
        "[" + "; ".join(", ".join(f"{n} + O({P}^{digits})" for n in numbers(rows, digits)) for _ in range(rows)) + "]"
    )


def table_rows(name: str) -> list[list[str]]:
    return fields((ROOT / "tests/reference" / name).read_text())[1:]


def over_the_prime_field() -> Iterator[Case]:
    sys.path.append(str(flint_folder()))
    ring, (f, g) = importlib.import_module("flint").fmpz_mod_poly_ctx(P**100), (numbers(1001, 100) for _ in "fg")
    product = line("product", 100, polynomial(f), polynomial(g))
    yield Case("product, degree 1,000, 100 digits", [product], {"FLINT": python("f * g", f=ring(f), g=ring(g))})
    for degree in (20, 100):
        all_ten = [monic(degree) for _ in range(10)]
        for operation, theirs in [("roots", "polrootspadic"), ("factors", "factorpadic")]:
            peer = pari(f"F = [{', '.join(all_ten)}]", f"foreach(F, f, {theirs}(f, {P}, 100))")
            ours = [line(operation, 100, f) for f in all_ten]
            yield Case(f"{operation} of ten polynomials of degree {degree}, 100 digits", ours, {"PARI": peer})
    rows = table_rows("factors.tsv")
    listed = ", ".join(f"[{f}, {p}]" for f, p, *_ in rows)
    for digits in (10, 100):
        peer = pari(f"F = [{listed}]", f"foreach(F, f, factorpadic(f[1], f[2], {digits}))")
        yield Case(
            f"all of factors.tsv, {digits} digits",
            [line("factors", digits, f, p=p) for f, p, *_ in rows],
            {"PARI": peer},
        )
    for digits in (20, 100):
        a = square(100, digits)
        for operation, theirs in [("determinant", "matdet(A)"), ("inverse", "A^-1")]:
            yield Case(
                f"{operation}, 100 rows, {digits} digits",
                [line(operation, digits, a)],
                {"PARI": pari(f"A = {a}", theirs)},
            )
    x = f"{numbers(1, 1000)[0]} + O({P}^1000)"
    yield Case("gamma, 1,000 digits", [line("gamma", 1000, x)], {"PARI": pari(f"y = {x}", "gamma(y)")})


def in_extensions() -> Iterator[Case]:
    for kind, lower in [("unramified", [3, 2, 6, 4, 0, 0, 0, 0]), ("Eisenstein", [7, 14, 0, 21, 0, 0, 7, 0])]:
        f = polynomial([*lower, 1])
        for digits in (100, 1000):
            x, y = ([1 + P * n for n in numbers(8, digits - 1)] for _ in "xy")
            field = sage(f"Qp({P}, {digits}).extension(PolynomialRing(ZZ, 'x')({[*lower, 1]}), names='a')")
            theirs = {
                name: sum(field(n) * field.gen() ** k for k, n in enumerate(own)) for name, own in [("x", x), ("y", y)]
            }
            polmods = "; ".join(
                f"{name} = Mod(({polynomial(own)}) * (1 + O({P}^{digits})), {f})" for name, own in [("u", x), ("v", y)]
            )
            for operation, in_sage, in_pari in [("product", "x * y", "u * v"), ("inverse", "~x", "1/u")]:
                ours = line(f"field {operation}", digits, f, polynomial(x, "a"), polynomial(y, "a"))
                peers = {"Sage": python(in_sage, **theirs), "PARI": pari(polmods, in_pari, 10)}
                yield Case(f"{operation}, degree 8, {kind}, {digits:,} digits", [ours], peers)


def our_times(lines: list[str]) -> list[float]:
    return [float(own) for own in output(timing_program(name="algebra"), text="\n".join(lines)).splitlines()[:-1]]


def row(case: Case) -> list[str]:
    ours, theirs = math.inf, list[tuple[float, str]]()
    # Taking turns, so that a slow spell of the machine does not fall on one side.
    for _ in range(2):
        theirs += [(peer(), name) for name, peer in case.peers.items()]
        ours = min(ours, sum(our_times(case.ours)))
    seconds, name = min(theirs)
    return [case.name, f"{name} ({duration(seconds)})", f"{ratio(ours, seconds)} ({duration(ours)})"]


if __name__ == "__main__":
    table(f"Over Q_{P}", ["work", "peer", "ours"], map(row, over_the_prime_field()))
    table(f"In extensions of Q_{P}", ["work", "faster peer", "ours"], map(row, in_extensions()))
    slowest = max(our_times([line("field", 20, f, p=p) for f, p, *_ in table_rows("extensions.tsv")]))
    print(f"\nThe slowest field of extensions.tsv is built in {duration(slowest)}.")
