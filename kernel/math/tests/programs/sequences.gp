\\ ## Catalan numbers in three ways
a(n) = binomial(2*n, n)/(n + 1);
b(n) = prod(k = 2, n, (n + k)/k);
print(vector(12, n, a(n - 1)), " ", a(30) == b(30));
print(Vec((1 - sqrt(1 - 4*x + O(x^12)))/(2*x)));

\\ ## Collatz steps
a(n) = my(c); while(n > 1, n = if(n % 2, 3*n + 1, n/2); c++); c;
for(n = 1, 30, print1(a(n), ", "));

\\ ## Perfect and abundant numbers
is(n) = sigma(n) == 2*n;
print(select(is, [1..500]), [n | n <- [1..60], sigma(n, 1) > 2*n], sigma(12, 2));

\\ ## Necklaces and irreducible polynomials
a(n) = sumdiv(n, d, eulerphi(d)*2^(n/d))/n;
b(n, q = 2) = sumdiv(n, d, moebius(n/d)*q^d)/n;
print(vector(12, n, a(n)), vector(8, n, b(n)), b(4, 7));

\\ ## Palindromic primes
is(n) = my(d = digits(n)); d == Vecrev(d) && isprime(n);
lista(nn) = for(n = 1, nn, if(is(n), print1(n, ", ")));
lista(1000);

\\ ## Reverse and add
rev(n, b = 10) = fromdigits(Vecrev(digits(n, b)), b);
n = 89;
until(n == rev(n), n += rev(n));
print(n, " ", vector(16, k, rev(k, 2)), digits(0));

\\ ## Numbers that their digit sum divides
print([n | n <- [1..100], n % sumdigits(n) == 0], " ", sumdigits(2^200), " ", sumdigits(1000, 7));

\\ ## Multiplicative persistence
a(n) = if(n < 10, 0, 1 + a(vecprod(digits(n))));
record = -1;
for(n = 0, 700, if(a(n) > record, record = a(n); print1(n, ", ")));

\\ ## Recaman's sequence
lista(nn) = my(L = List([0]), t); for(n = 1, nn, t = L[#L] - n; if(t < 0 || setsearch(Set(L), t), t += 2*n); listput(L, t)); Vec(L);
print(lista(30));

\\ ## Twin primes and gaps
p = 2;
forprime(q = 3, 200, if(q - p == 2, print1([p, q])); p = q);
print(" ", vector(12, n, prime(n + 1) - prime(n)), " ", primepi(1000), " ", precprime(1000));

\\ ## Goldbach counts
a(n) = #select(p -> isprime(2*n - p), primes([2, n]));
print(vector(25, n, a(n)));

\\ ## The Lucas-Lehmer test
is(p) = my(s = Mod(4, 2^p - 1)); for(i = 3, p, s = s^2 - 2); s == 0;
forprime(p = 3, 130, if(is(p), print1(p, ", ")));

\\ ## Carmichael numbers by Korselt's criterion
is(n) = my(f = factor(n)); #f~ > 1 && vecmax(f[, 2]) == 1 && !#select(p -> (n - 1) % (p - 1), f[, 1]);
forstep(n = 3, 3000, 2, is(n) && print1(n, ", "));

\\ ## The arithmetic derivative
a(n) = if(n < 2, 0, my(f = factor(n)); n*sum(i = 1, #f~, f[i, 2]/f[i, 1]));
print(vector(25, n, a(n - 1)));

\\ ## Radicals and counts of factors
rad(n) = factorback(factor(n)[, 1]);
for(n = 1, 12, print([rad(n), omega(n), bigomega(n), numdiv(n), issquarefree(n), core(n)]));

\\ ## Factors of odd things
print(factor(1), factor(-12), factor(0), factor(45/28), factor(2^64 + 1), factorback(factor(360)));

\\ ## Pisano periods
a(n) = my(k = 1); while(fibonacci(k) % n || (fibonacci(k + 1) - 1) % n, k++); k;
print(vector(15, n, a(n)), " ", fibonacci(150), " ", fibonacci(-6));

\\ ## Tribonacci numbers from a matrix and from a fraction
a(n) = ([0, 1, 0; 0, 0, 1; 1, 1, 1]^n*[0, 0, 1]~)[1];
print(vector(15, n, a(n - 1)), concat([0, 0], Vec(x^2/(1 - x - x^2 - x^3) + O(x^15))));

\\ ## Partitions from Euler's product
a(n) = polcoef(1/prod(k = 1, n, 1 - x^k, 1 + x*O(x^n)), n);
print(vector(15, n, a(n)), " ", numbpart(100));

\\ ## Ramanujan's tau and its congruence
t = Vec(x*prod(k = 1, 10, (1 - x^k + O(x^11))^24));
print(t, vector(10, n, (t[n] - sigma(n, 11)) % 691));

\\ ## Bell numbers and derangements
my(x = 'x + O('x^12)); print(Vec(serlaplace(exp(exp(x) - 1))));
print(vector(10, n, n!*sum(k = 0, n, (-1)^k/k!)), sum(k = 0, 8, stirling(8, k, 2)), " ", stirling(6, 2));

\\ ## Harmonic numerators and Wolstenholme's theorem
H(n) = sum(k = 1, n, 1/k);
print(vector(10, n, numerator(H(n))), vector(10, n, denominator(H(n))));
forprime(p = 2, 23, print1(valuation(H(p - 1), p), " "));

\\ ## Pascal's triangle modulo 2
for(n = 0, 8, print(vector(n + 1, k, binomial(n, k - 1) % 2), " ", 2^hammingweight(n)));
print(binomial(-3, 2), " ", binomial(1/2, 3), " ", binomial(3, 5), " ", binomial(5, -1));

\\ ## Gray codes and bits
print(vector(16, n, bitxor(n, n >> 1)), binary(37), [bitand(12, 10), bitor(12, 10), bittest(5, 2), shift(3, 4)]);

\\ ## Stern's sequence with a table
v = vector(32); v[1] = 1;
for(n = 2, #v, v[n] = if(n % 2, v[n\2] + v[n\2 + 1], v[n/2]));
print(v);

\\ ## Hofstadter's Q with a memory
memo = Map();
Q(n) = if(n < 3, return(1)); if(!mapisdefined(memo, n), mapput(memo, n, Q(n - Q(n - 1)) + Q(n - Q(n - 2)))); mapget(memo, n);
print(vector(30, n, Q(n)));

\\ ## A sieve
{
sieve(n) = my(s = vector(n, i, i > 1));
  for(p = 2, sqrtint(n), if(s[p], forstep(m = p^2, n, p, s[m] = 0)));
  [i | i <- [1..n], s[i]];
}
print(sieve(100), sieve(100) == primes(25), sieve(1));

\\ ## Look and say
{
say(v) = my(w = [], c = 1);
  for(i = 1, #v, if(i < #v && v[i + 1] == v[i], c++, w = concat(w, [c, v[i]]); c = 1));
  w;
}
v = [1];
for(n = 1, 8, print(fromdigits(v)); v = say(v));

\\ ## Kaprekar's routine
K(n) = my(d = digits(n)); fromdigits(vecsort(d, , 4)) - fromdigits(vecsort(d));
n = 3524;
while(n != K(n), print1(n, " -> "); n = K(n));
print(n);

\\ ## Egyptian fractions
greedy(r) = my(L = List()); while(r, my(d = ceil(1/r)); listput(~L, d); r -= 1/d); Vec(L);
print(greedy(5/121), greedy(0));

\\ ## Continued fractions
c = contfrac(1071/462);
print(c, " ", fold((a, b) -> b + 1/a, Vecrev(c)), " ", contfrac(-7/3));

\\ ## Powers, roots and logarithms of integers
print([n | n <- [2..130], ispower(n)], [n | n <- [1..30], isprimepower(n)]);
print([sqrtint(10^21), sqrtnint(10^20, 3), logint(1000, 3), ispower(64), ispower(27, 3), issquare(4/9)]);

\\ ## A square root returned through an argument
for(n = 1, 10, if(issquare(n! + 1, &r), print(n, " ", r)));

\\ ## Least common multiples and Bezout
print(vector(12, n, lcm([1..n])), gcd([12, 18, 30]), " ", gcdext(240, 46), [gcd(0, 0), lcm(-4, 6), min(2, 1/2), max(-1, -2)]);

\\ ## Periods of decimal fractions and primitive roots
forprime(p = 7, 50, print1([p, znorder(Mod(10, p)), lift(znprimroot(p))]));
print(" ", znlog(Mod(5, 23)^7, Mod(5, 23)));

\\ ## A toy cipher
p = nextprime(10^12); q = nextprime(2*10^12);
d = lift(1/Mod(65537, (p - 1)*(q - 1)));
c = Mod(123456789, p*q)^65537;
print(c, " ", lift(c^d), " ", c.mod, " ", ispseudoprime(p));

\\ ## The density of squarefree numbers
foreach([10, 100, 1000, 3000], n, printf("%d %.3f\n", n, sum(k = 1, n, moebius(k)^2)/n));

\\ ## Mertens's sum beside its estimate
s = 0.;
forprime(p = 2, 1000, s += 1/p);
printf("%.3f %.3f %.3f\n", s, log(log(1000.)), sqrt(2.0)*Pi);

\\ ## A seed repeats its draws, whatever they are
setrand(5); u = vector(20, i, random(10));
setrand(5); v = vector(20, i, random(10));
print(u == v, vecmin(u) >= 0, vecmax(u) < 10, random(1));
