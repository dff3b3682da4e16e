\\ ## Coefficients in both orders
f = Pol([2, 0, -3, 1]);
print(f, "; ", Polrev([2, 0, -3, 1]), "; ", Vec(f), Vecrev(f), [poldegree(f), pollead(f), polcoef(f, 1), polcoeff(f, 9)]);
print(Pol([1, 2], 't), "; ", Pol([]), "; ", polrecip(f), "; ", poldegree(0), "; ", variable(f));

\\ ## Division with a remainder
f = x^5 - 3*x + 1; g = 2*x^2 + 1;
print(f\g, "; ", f % g, "; ", divrem(f, g), "; ", gcd(x^6 - 1, x^4 - 1), "; ", content(6*x + 4));

\\ ## Calculus of polynomials
f = (x - 1)^2*(x + 3/2);
print(deriv(f), "; ", f', "; ", intformal(f), "; ", subst(f, x, x + 1), "; ", subst(f, x, 1/3));

\\ ## Chebyshev's recurrence
T(n) = if(n < 2, x^n, 2*x*T(n - 1) - T(n - 2));
for(n = 0, 6, print(T(n)));
print(subst(T(2), x, T(3)) == T(6));

\\ ## Cyclotomic polynomials
cyclo(n) = my(f = 1); fordiv(n, d, f *= (x^d - 1)^moebius(n/d)); f;
for(n = 1, 12, print(cyclo(n), " ", cyclo(n) == polcyclo(n)));

\\ ## Resultants and discriminants
print([poldisc(x^3 - 2), poldisc(t^2 + t + 1), polresultant(x^2 + 1, x^3 - x + 5)]);

\\ ## Factors over the rationals
print(factor(x^6 - 1), " ", polisirreducible(x^4 + 1));

\\ ## Polynomials modulo a prime
f = Mod(1, 5)*(x^3 + 7*x - 1);
print(f, "; ", lift(f^5), "; ", lift(polrootsmod(x^3 - x, 7)), "; ", lift(factormod(x^4 + 1, 3)));

\\ ## Interpolating sums of cubes
print(polinterpolate([0..4], vector(5, n, sum(k = 0, n - 1, k^3))));

\\ ## Arithmetic with a root of two
a = Mod(x, x^2 - 2);
print((1 + a)^10, "; ", 1/(3 + a), "; ", lift(a^5), "; ", trace(1 + a), "; ", charpoly(1 + a), "; ", a^2 == 2);

\\ ## The field of eight elements
g = Mod(Mod(1, 2)*t, Mod(1, 2)*(t^3 + t + 1));
print(vector(7, k, lift(lift(g^k))), " ", liftall(1/g));

\\ ## Rational functions
r = (x^2 - 1)/(x^2 + x - 2);
print(r, "; ", r + 1/x, "; ", 1/r, "; ", r^2, "; ", numerator(r), "; ", denominator(r), "; ", subst(r, x, 3), "; ", deriv(r));

\\ ## Newton's map as a rational function
N(t) = t - (t^2 - 2)/(2*t);
print(N(x), "; ", N(N(x)), "; ", N(N(N(1))));

\\ ## An indeterminate whose name is taken
x = 5;
print(x^2 + 1, "; ", 'x^2 + 1, "; ", subst('x^2 + 1, 'x, x), "; ", (y + 1)^3);

\\ ## Arithmetic of series
s = 1 + 2*x - x^3 + O(x^6);
print(s^2); print(1/s); print(s/x^2); print(s - 1); print(s - s);
print(truncate(s), "; ", valuation(s - 1, x), "; ", serprec(s, x), "; ", deriv(s), "; ", intformal(s));

\\ ## Elementary series
t = x + O(x^8);
print(exp(t)); print(log(1 + t)); print(sin(t)); print(cos(t)); print(tan(t)); print(atan(t));
print((1 + t)^(1/3)); print(log(exp(t)));

\\ ## Series of the default length
print(exp(x)); print(Ser(1/(1 - x))); print(Ser([1, 2, 3]));

\\ ## Reversion and composition
s = x - x^2 + O(x^9);
r = serreverse(s);
print(r, "; ", subst(s, x, r));

\\ ## A generating function as a fixed point
A = 1 + O(x);
for(k = 1, 9, A = 1 + x*A^3);
print(Vec(A));
