/* PARI's and FLINT's side of the arithmetic benchmark: `peers P DIGITS` prints
   operation, peer and seconds. The operands are built as in core/benches/arithmetic.rs. */
#include <pari/pari.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* The python-flint wheel has the library but not its headers; 512 bytes hold either struct. */
typedef struct { long space[64]; } Flint[1];
typedef int Unary(Flint, Flint, Flint), Binary(Flint, Flint, Flint, Flint);
extern Unary padic_radix_inv, padic_radix_sqrt, padic_radix_exp, padic_radix_log;
extern Binary padic_radix_add, padic_radix_mul, padic_radix_div;
int gr_ctx_init_padic_radix(Flint, unsigned long, long, long, int);
void padic_radix_init(Flint, Flint);
int padic_radix_set_fmpz(Flint, long *, Flint);
int fmpz_set_str(long *, const char *, int);
int gr_get_str(char **, Flint, Flint);
void flint_free(void *);

enum { A, B, SQUARE, CUBE, SMALL, OPERANDS };
static GEN base, integers[OPERANDS], pari[OPERANDS];
static Flint ring, result, flint[OPERANDS];

static void succeed(int status) {
  if (status != 0) {
    fputs("FLINT refused an operation\n", stderr);
    exit(1);
  }
}

static int flint_digits(void) {
  char *text;
  int status = gr_get_str(&text, flint[A], ring);
  flint_free(text);
  return status;
}

#define PAIR(name, with_pari, with_flint) \
  static void pari_##name(void) { pari_sp mark = avma; (void)(with_pari); set_avma(mark); } \
  static void flint_##name##_once(void) { succeed(with_flint); }
PAIR(sum, gadd(pari[A], pari[B]), padic_radix_add(result, flint[A], flint[B], ring))
PAIR(product, gmul(pari[A], pari[B]), padic_radix_mul(result, flint[A], flint[B], ring))
PAIR(inverse, ginv(pari[B]), padic_radix_inv(result, flint[B], ring))
PAIR(quotient, gdiv(pari[A], pari[B]), padic_radix_div(result, flint[A], flint[B], ring))
PAIR(sqrt, Qp_sqrt(pari[SQUARE]), padic_radix_sqrt(result, flint[SQUARE], ring))
PAIR(cbrt, Qp_sqrtn(pari[CUBE], stoi(3), NULL), 1)
PAIR(digits, digits(integers[A], base), flint_digits())
PAIR(log, Qp_log(pari[A]), padic_radix_log(result, flint[A], ring))
PAIR(exp, Qp_exp(pari[SMALL]), padic_radix_exp(result, flint[SMALL], ring))

static double batch(void (*operation)(void), long repeats) {
  struct timespec from, to;
  clock_gettime(CLOCK_MONOTONIC, &from);
  while (repeats-- > 0) operation();
  clock_gettime(CLOCK_MONOTONIC, &to);
  return (to.tv_sec - from.tv_sec) + (to.tv_nsec - from.tv_nsec) / 1e9;
}

/* The best of five batches of at least 20 ms, or of two if they are slow. */
static void report(const char *name, const char *peer, void (*operation)(void)) {
  long repeats = 1;
  double best = batch(operation, 1);
  while (best < 0.02) best = batch(operation, repeats *= 2);
  for (int more = best > 1 ? 1 : 4; more > 0; more--) {
    double again = batch(operation, repeats);
    if (again < best) best = again;
  }
  printf("%s\t%s\t%e\n", name, peer, best / repeats);
}

int main(int count, char **arguments) {
  if (count != 3) return 2;
  long p = atol(arguments[1]), n = atol(arguments[2]);
  pari_init(4000000000, 0);
  base = stoi(p);
  GEN modulus = powuu(p, n), rest = powuu(p, n - 1);
  integers[A] = addis(mulis(randomi(rest), p), 1);
  integers[B] = addis(mulis(randomi(rest), p), p - 1);
  integers[SQUARE] = Fp_sqr(integers[B], modulus);
  integers[CUBE] = Fp_mul(integers[SQUARE], integers[B], modulus);
  integers[SMALL] = mulis(integers[B], p == 2 ? 4 : p);
  gr_ctx_init_padic_radix(ring, p, n, LONG_MAX, 0);
  padic_radix_init(result, ring);
  /* PARI 2.15 keeps the precision of a p-adic number in 18 bits. */
  int pari_fits = n < 1 << 18;
  for (int i = 0; i < OPERANDS; i++) {
    long integer = 0;
    fmpz_set_str(&integer, itostr(integers[i]), 10);
    padic_radix_init(flint[i], ring);
    succeed(padic_radix_set_fmpz(flint[i], &integer, ring));
    if (pari_fits) pari[i] = cvtop(integers[i], base, n);
  }
  /* Past this size PARI's exp and log take minutes, far longer than FLINT's. */
  int pari_series = expi(modulus) < 100000;
#define BOTH(name, by_pari, by_flint) \
  if (pari_fits && (by_pari)) report(#name, "pari", pari_##name); \
  if (by_flint) report(#name, "flint", flint_##name##_once);
  BOTH(sum, 1, 1) BOTH(product, 1, 1) BOTH(inverse, 1, 1) BOTH(quotient, 1, 1) BOTH(sqrt, 1, 1)
  BOTH(cbrt, 1, 0) BOTH(digits, 1, 1) BOTH(log, pari_series, 1) BOTH(exp, pari_series, 1)
  return 0;
}
