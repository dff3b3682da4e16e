"""Our time and peak memory at ten times the usual sizes, or at a limit if that comes first."""

from algebra import P, line, monic, numbers, polynomial, square
from common import duration, output, table, timing_program


def row(name: str, task: str) -> list[str]:
    seconds, peak = output(timing_program(name="algebra"), text=task).splitlines()
    return [name, duration(float(seconds)), f"{int(peak.split()[1]) / 1000:.0f} MB"]


if __name__ == "__main__":
    f, g = (polynomial(numbers(5001, 100)) for _ in "fg")
    a, wild = square(500, 20), "((x^2 + x + 1)^4 - 32x)^16 + 2^81*x"
    tasks = {
        "product of degree 10,000, 100 digits": line("product", 100, f, g),
        "roots, degree 1,000, 1,000 digits": line("roots", 1000, f"(x - 1)*({monic(999)}) + {P}"),
        "factors, degree 1,000, 100 digits": line("factors", 100, monic(1000)),
        "determinant, 500 rows, 20 digits": line("determinant", 20, a),
        "inverse, 500 rows, 20 digits": line("inverse", 20, a),
        "Smith valuations, 500 rows, 20 digits": line("smith", 20, a),
        "characteristic polynomial, 200 rows, 20 digits": line("characteristic polynomial", 20, square(200, 20)),
        "the series of x/(exp(x) − 1), 2,000 terms, 20 digits": line("series", 20, "x/(exp(x) - 1)", 2000),
        "reversion, 2,000 terms, 20 digits": line("reversion", 20, "x/(1 - x - x^2)", 2000),
        "gamma, 10,000 digits": line("gamma", 10_000, "1/3"),
        "a wild field of degree 128 over Q_2": line("field", 20, wild, p=2),
    }
    table(f"p = {P}", ["work", "time", "peak memory"], (row(*task) for task in tasks.items()))
