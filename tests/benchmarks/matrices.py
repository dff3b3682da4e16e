"""Jordan-Chevalley beside Newton's iteration written with PARI's charpoly and polmods."""

import math

from common import duration, fields, output, ratio, table, timing_program

# Irreducible factors of degree 2 to 5, repeated 2 to 4 times, coupled above the diagonal and conjugated.
MATRIX = """
setrand(1); n = {size}; blocks = List(); left = n;
while(left > 0, d = min(left, 2 + random(4)); \
  until(polisirreducible(f), f = x^d + Pol(vector(d, i, random(9) - 4))); \
  for(k = 1, min(left \\ d, 2 + random(3)), listput(blocks, matcompanion(f)); left -= d));
A = matconcat(matdiagonal(Vec(blocks))); corner = 0;
foreach(blocks, b, for(i = 1, corner, for(j = 1, #b, \
  if({coupled}, A[i, corner + j] = random(3) - 1))); corner += #b);
for(k = 1, 3 * n, i = 1 + random(n); j = 1 + random(n); c = 2 * random(2) - 1; \
  if(i != j, A[i,] += c * A[j,]; A[,j] -= c * A[,i]));
"""
NEWTON = """
semisimple(A) = my(P = charpoly(A), Q = P / gcd(P, P'), D = Mod(x, P), R); \
  while(R = subst(Q, x, D), D -= R / subst(Q', x, D)); subst(lift(D), x, A);
best = oo; for(k = 1, 3, t = getwalltime(); r = 0; until(getwalltime() - t > 200, S = semisimple(A); r++); \
  best = min(best, (getwalltime() - t) / r); if(best > 5000, break));
print(A); print(S); printf("%.6f\\n", best / 1000.);
"""


def row(size: int, coupled: str) -> list[str]:
    script = MATRIX.format(size=size, coupled=coupled) + NEWTON
    theirs, turns = math.inf, []
    # Taking turns, so that a slow spell of the machine does not fall on one side or one method.
    for _ in range(3):
        matrix, semisimple, seconds = output("gp", "-q", "-f", "-s", "4G", text=script).splitlines()
        theirs = min(theirs, float(seconds))
        turns.append(dict(fields(output(timing_program(), "matrix", text=matrix))))
        if turns[-1].pop("semisimple") != semisimple:
            raise SystemExit(f"PARI and we disagree at {size} rows")
    times = [min(float(turn[method]) for turn in turns) for method in turns[0]]
    return [str(size), duration(theirs), *(f"{ratio(time, theirs)} ({duration(time)})" for time in times)]


if __name__ == "__main__":
    head = ["rows", "PARI", "one step (default)", "Newton", "order 3"]
    for title, coupled in [("Neighbouring blocks coupled", "i == corner && j == 1"), ("All blocks coupled", "1")]:
        table(title, head, (row(size, coupled) for size in (10, 20, 40, 70, 100)))
