"""Typed methods beside the same steps in Rust, and basins."""

from common import duration, fields, output, ratio, table, timing_program


def main() -> None:
    lines = fields(output(timing_program(name="iterations")))
    typed, basins = [], []
    for kind, name, *rest in lines:
        if kind == "typed":
            ours, *by_hand = map(float, rest)
            typed.append([name, duration(ours), *(f"{ratio(ours, own)} ({duration(own)})" for own in by_hand)])
        else:
            p, level, *times = rest
            basins.append([name, p, f"{int(p) ** int(level):,}", *(duration(float(own)) for own in times)])
    table("A million digits", ["method", "typed", "over `run_with`", "over the bare steps"], typed)
    table("Basins", ["f", "p", "starts", "Newton", "Two steps, typed", "Secant"], basins)


if __name__ == "__main__":
    main()
