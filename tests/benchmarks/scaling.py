"""How time and peak memory grow from one to ten million 7-adic digits."""

import math

from common import duration, fields, output, table, timing_program


def measure(operation: str, digits: int) -> tuple[float, int]:
    """Seconds, and the peak resident bytes of the whole process."""
    (_, seconds), (_, peak) = fields(output(timing_program(), "only", operation, "7", str(digits)))
    return float(seconds), int(peak.split()[0]) * 1024


def row(operation: str) -> list[str]:
    (small_time, small_peak), (time, peak) = measure(operation, 10**6), measure(operation, 10**7)
    operands = (2 if operation in ("sum", "product", "quotient") else 1) * 10**7 * math.log2(7) / 8
    return [
        operation,
        duration(time),
        f"{time / small_time:.1f}",
        f"{peak / 1e6:.0f} MB",
        f"{peak / small_peak:.1f}",
        f"{peak / operands:.1f}",
    ]


if __name__ == "__main__":
    head = ["operation", "time at 10⁷", "× time at 10⁶", "peak at 10⁷", "× peak at 10⁶", "× its operands"]
    table("Scaling", head, map(row, ["sum", "product", "inverse", "quotient", "sqrt", "cbrt", "digits", "log", "exp"]))
