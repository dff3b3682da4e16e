\\ ## First expansions
foreach([100, -1, 1/3, 7/25, -3/10, 125], r, print(r + O(5^6)));
print(O(5^3), "; ", 25 + O(5^2), "; ", 1/3 + O(2^8));

\\ ## Precision under arithmetic
a = 12 + O(7^5); b = 49/3 + O(7^4);
foreach([a + b, a - a, a*b, a/b, b^2, b^-1, 7*a, a + 1/7], z, print(z, " ", padicprec(z, 7)));

\\ ## Valuations and the product formula
r = -360/77;
size(r, p) = p^-valuation(r, p);
print([valuation(r, p) | p <- primes(6)], " ", abs(r)*vecprod([size(r, p) | p <- primes(6)]), " ", valuation(0, 3));

\\ ## Legendre's formula
legendre(n, p) = my(s); while(n \= p, s += n); s;
forprime(p = 2, 13, print([p, valuation(100!, p), legendre(100, p), (100 - sumdigits(100, p))/(p - 1)]));

\\ ## Kummer's carries
carries(a, b, p) = (sumdigits(a, p) + sumdigits(b, p) - sumdigits(a + b, p))/(p - 1);
print(matrix(5, 5, a, b, carries(a, b, 3)), prod(a = 1, 12, carries(a, 20, 2) == valuation(binomial(a + 20, a), 2)));

\\ ## Digits one at a time
expand(r, p, n) = vector(n, i, my(d = lift(Mod(r, p))); r = (r - d)/p; d);
print(expand(-2/7, 5, 14), Vecrev(digits(lift(-2/7 + O(5^14)), 5)), (-2/7) % 5^3);

\\ ## A geometric series converges
for(n = 1, 5, print(sum(k = 0, n, 3^k) - (1/(1 - 3) + O(3^8))));

\\ ## A sum of factorials
s = sum(n = 0, 40, n*n!, O(5^6));
print(s, " ", s == -1, " ", sum(n = 0, 30, n!) + O(2^16));

\\ ## Hensel's lemma by search
{
lifts(f, p, n) = my(R = [0]);
  for(k = 1, n,
    R = [a + d*p^(k - 1) | a <- R; d <- [0..p - 1], subst(f, x, a + d*p^(k - 1)) % p^k == 0]);
  vecsort(R);
}
print(lifts(x^2 + 1, 5, 5), lifts(x^2 - 17, 2, 7), lifts(x^2 - 3, 5, 2));

\\ ## Hensel's lemma with doubling
f = x^3 + x + 1; a = 1; m = 3;
for(k = 1, 5, m *= m; a = Mod(lift(a), m); a -= subst(f, x, a)/subst(f', x, a); print(a));

\\ ## Newton doubles the digits
a = 2 + O(5^32);
for(k = 1, 5, a = (a - 1/a)/2; print1(valuation(a^2 + 1, 5), " "));
print(lift(a));

\\ ## An inverse with no division
u = 5;
for(k = 1, 4, u = u*(2 - 3*u) % 7^(2^k); print1(u, " "));
print(u == lift(1/3 + O(7^16)));

\\ ## The secant method
f(t) = t^3 - 2;
[a, b] = [3, 8];
for(k = 1, 5, [a, b] = [b, b - f(b)*(b - a)/(f(b) - f(a))]; print1(valuation(f(b), 5), " "));
print(b + O(5^10));

\\ ## Square roots
r = sqrt(2 + O(7^8));
print(r, "; ", -r, "; ", r^2, "; ", truncate(r));
print(sqrt(-7 + O(2^10))^2 == -7, " ", sqrtn(2 + O(5^6), 3));

\\ ## Which numbers are squares
foreach([2, 3, 5], p, print(p, ": ", [n | n <- [-20..20], n && issquare(n + O(p^12))]));

\\ ## Teichmuller's lift as a limit
p = 7;
for(a = 1, p - 1, w = teichmuller(a + O(p^5)); print(w, " ", lift(w) == lift(Mod(a, p^5)^(p^4)), " ", w^(p - 1)));

\\ ## A unit is a root of unity times a principal unit
u = 17 + O(5^7); w = teichmuller(u);
print(u/w, "; ", log(u) == log(u/w), "; ", exp(log(u))*w);

\\ ## The logarithm and its series
print(log(6 + O(5^8)));
print(sum(k = 1, 12, -(-5)^k/k) + O(5^8));
print(log(4 + O(3^9)) + log(7 + O(3^9)) == log(28 + O(3^9)));
print(vector(12, n, valuation(sum(k = 1, n, 2^k/k), 2)));

\\ ## The exponential and its series
print(exp(7 + O(7^6)));
print(sum(k = 0, 10, 7^k/k!, O(7^6)));
print(log(exp(4 + O(2^10))));

\\ ## A root by the binomial series
s = sum(k = 0, 9, binomial(1/2, k)*7^k) + O(7^8);
print(s, "; ", s^2, "; ", (8 + O(7^8))^(1/2) == s);

\\ ## Roots of polynomials
print(vecsort([lift(r) | r <- polrootspadic(x^3 - x + 5, 5, 6)]));
forprime(p = 5, 45, print1(#polrootspadic(x^3 - 2, p, 4), " "));
print(polrootspadic(x^3 - 2, 5, 4));

\\ ## Newton polygons
print(newtonpoly(x^4 + 3*x^2 + 9*x + 81, 3), newtonpoly(sum(k = 0, 6, x^k/k!), 2));

\\ ## Eisenstein's criterion
is(f, p) = my(c = Vec(f)); c[1] % p && c[#c] % p^2 && !#select(t -> t % p, c[2..#c]);
forprime(p = 2, 7, f = subst((x^p - 1)/(x - 1), x, x + 1); print(f, " ", is(f, p)));

\\ ## A fraction from its digits
print(bestappr(22/7 + O(5^12)), " ", bestappr(Mod(-3/11, 10007)), " ", centerlift(Mod(-4, 125)));

\\ ## Von Staudt and Clausen
forstep(n = 2, 20, 2, print(bernfrac(n), " ", bernfrac(n) + sumdiv(n, d, isprime(d + 1)/(d + 1))));
print([bernfrac(n) | n <- [0, 1, 3]], " ", bernpol(4));

\\ ## Irregular primes
is(p) = forstep(k = 2, p - 3, 2, if(numerator(bernfrac(k)) % p == 0, return(k))); 0;
forprime(p = 3, 110, if(k = is(p), print1([p, k])));

\\ ## Zeta values approach each other
z(k, p) = -(1 - p^(k - 1))*bernfrac(k)/k;
for(n = 0, 2, print(z(2 + 4*5^n, 5) + O(5^5)));

\\ ## Hilbert's reciprocity
foreach([[2, 3], [-1, -1], [-6, 35], [5/2, -7]], t, v = [hilbert(t[1], t[2], p) | p <- [0, 2, 3, 5, 7]]; print(v, vecprod(v)));

\\ ## Quadratic reciprocity
P = primes([3, 17]);
print(matrix(#P, #P, i, j, kronecker(P[i], P[j])*kronecker(P[j], P[i])), vector(8, n, kronecker(-4, n)));

\\ ## Idempotents in base ten
for(n = 1, 8, print1(lift(chinese(Mod(0, 2^n), Mod(1, 5^n))), " "));
print(chinese([Mod(1, 4), Mod(2, 9), Mod(3, 25)]), " ", Mod(5, 12) + Mod(1, 18));

\\ ## Morita's gamma function
G(n, p) = (-1)^n*prod(k = 1, n - 1, if(k % p, k, 1));
print(vector(8, n, G(n, 5)), " ", gamma(7 + O(5^4)), " ", gamma(1/2 + O(5^4))^2);

\\ ## Mahler coefficients
mahler(f, n) = sum(k = 0, n, (-1)^(n - k)*binomial(n, k)*f(k));
print(vector(6, n, mahler(t -> t^4, n - 1)), vector(6, n, valuation(mahler(t -> 4^t, n), 3)));

\\ ## The Artin-Hasse exponential is integral
E = exp(sum(k = 0, 2, x^(3^k)/3^k) + O(x^12));
print(E, " ", vecmin([valuation(c, 3) | c <- Vec(E), c]));

\\ ## A matrix of p-adic numbers
M = [1, 2; 3, 5]*(1 + O(7^3));
print(M, " ", matdet(M), " ", lift(M^2), " ", trace(M));

\\ ## A residue from a p-adic number
z = 1/3 + O(7^5);
print(Mod(z, 7^2), " ", z.p, " ", z + O(7^2), " ", truncate(z/49), " ", subst(x^2 + 1, x, z));

\\ ## The slopes of a Newton polygon are a list
v = newtonpoly(x^3 + 7*x + 49, 7);
print(v[1], " ", #v, " ", vecmax(v), " ", vecsum(v), " ", Set(v), " ", 2*v, " ", v == [1, 1/2, 1/2]);
print(newtonpoly(x^3 + 7*x, 7), [denominator(t) | t <- v], denominator(v));
