\\ ## An if with one, two and many branches
size(n) = if(n < 0, "negative", n == 0, "zero", n < 10, "small", "large");
print(apply(size, [-4, 0, 7, 10]));
if(0, print("no"));
if(0, , print("otherwise"));
if(1, print1("a"); print("b"), print("c"));

\\ ## What counts as false
foreach([0, 1/2, Mod(3, 3), Mod(1, 3), x - x, x, [], [0, 0], [0, 1], O(5^3)], t, print1(if(t, "T", "F")));
print();

\\ ## And and or stop early
loud(t) = print1("<", t, ">"); t;
print(loud(0) && loud(1));
print(loud(2) || loud(3));
print(loud(2) && loud(3), !5, !0, !!7);

\\ ## While tests first and until tests last
n = 10;
while(n < 3, print("never"));
until(n > 3, print("once"));
until(n % 7 == 0, n++; print1(n, " "));
print(n);

\\ ## Steps up, down, by fractions and by a cycle
forstep(k = 10, 1, -3, print1(k, " "));
forstep(k = 0, 1, 1/4, print1(k, " "));
forstep(k = 5, 30, [2, 4], print1(k, " "));
forstep(k = 1, 0, 1, print("never"));
print();

\\ ## Leaving two loops
for(a = 1, 30, for(b = a, 30, if(issquare(a^2 + b^2) && a > 6, print([a, b]); break(2))));
for(a = 1, 3, for(b = 1, 3, if(b > a, break); print1(a, b, " ")));
print();

\\ ## Skipping a turn of the inner and of the outer loop
for(n = 1, 12, if(n % 3 == 0, next); print1(n, " "));
for(n = 2, 30, for(d = 2, sqrtint(n), if(n % d == 0, next(2))); print1(n, ","));
print();

\\ ## A loop's variable is its own
k = 100;
for(k = 1, 3, print1(k, " "));
print(sum(k = 1, 4, k), " ", vector(2, k, k), " ", k);
for(k = 1, 10, print1(k, " "); k += 2);
print();

\\ ## Loops with no upper end
for(n = 1, oo, if(2^n > n^5 && n > 1, print(n); break));
forprime(p = 1000, , if(p % 100 == 1, print(p); break));

\\ ## Loops over divisors, lists and composites
fordiv(36, d, print1(d, " "));
foreach(List([3, 1, 2]), t, print1(t^2, " "));
foreach([], t, print("never"));
forcomposite(n = 1, 16, print1(n, " "));
print();

\\ ## A loop over tuples
forvec(v = [[0, 1], [1, 3]], print1(v));
print();
forvec(v = vector(3, i, [1, 4]), print1(v), 2);
print();

\\ ## Every assignment with an operator
a = 100;
a += 5; print1(a, " ");
a -= 8; print1(a, " ");
a *= 3; print1(a, " ");
a \= 2; print1(a, " ");
a %= 50; print1(a, " ");
a <<= 4; print1(a, " ");
a >>= 1; print1(a, " ");
a \/= 7; print1(a, " ");
a /= 9; print1(a, " ");
a++; a++; a--; print(a);

\\ ## An assignment has a value
a = b = 3;
print((c = a + b) * 2, " ", c, " ", a += 4, " ", b++, " ", b);
n = 1000;
while(n \= 7, print1(n, " "));
print();

\\ ## Euclid by simultaneous assignment
[a, b] = [1071, 462];
while(b, [a, b] = [b, a % b]; print1([a, b]));
[q, r] = divrem(-17, 5);
print(" ", q, " ", r);

\\ ## Braces and both kinds of comment
/* A comment that
   takes two lines. */
{
  total = 0; \\ the running sum
  for(k = 1, 10,
    total += k /* cubed */ ^ 3
  );
}
print(total);

\\ ## Default arguments, and one left out
g(a, b = 10, c = 2) = a + b*c;
print([g(1), g(1, 2), g(1, 2, 3), g(1, , 5)]);
h(a, b) = [a, b];
print(h(4));
answer() = 42;
print(answer() + 1);

\\ ## Local variables hide global ones
s = 5; t = 6;
g(n) = my(s = n + 1, t); t += s; s *= 2; [s, t];
print(g(3), " ", s, " ", t);
bump() = s++;
bump(); bump();
print(s);

\\ ## Arguments are copies
spoil(v) = v[1] = 0; v;
u = [1, 2, 3];
w = u;
w[2] = 9;
print(spoil(u), u, w);

\\ ## Return from the depth of loops
{
squares(n) =
  for(a = 0, sqrtint(n),
    for(b = a, sqrtint(n),
      if(a^2 + b^2 == n, return([a, b]))));
  [];
}
print([squares(n) | n <- [0, 3, 25, 65]]);

\\ ## Functions that call each other
even(n) = if(n == 0, 1, odd(n - 1));
odd(n) = if(n == 0, 0, even(n - 1));
print(even(100), odd(100), odd(7));

\\ ## Ackermann's function
ack(m, n) = if(!m, n + 1, !n, ack(m - 1, 1), ack(m - 1, ack(m, n - 1)));
print(matrix(3, 4, i, j, ack(i, j - 1)));

\\ ## Closures keep what they captured
adder(n) = t -> t + n;
compose(f, g) = t -> f(g(t));
add3 = adder(3);
both = compose(add3, t -> t^2);
print(add3(4), " ", both(5), " ", adder(1)(1), " ", ((a, b) -> a - b)(7, 2));

\\ ## Functions in a vector, and built-in ones as values
fs = [t -> t + 1, t -> 2*t, t -> t^2];
print([g(5) | g <- fs], " ", fs[3](9));
print(apply(eulerphi, [1..10]), select(isprime, [1..20]));

\\ ## A function sees the latest definition of another
g(n) = h(n) + 1;
h(n) = n;
print(g(5));
h(n) = n^2;
print(g(5));

\\ ## Precedence
print([-2^2, 2^-1, 2^3^2, -3!, 2*3!, 2^3!, 7 - 2 - 1, 24/4/2, 7\2*2, 1 + 2 << 3, 2*5 % 3]);
print([1 < 2 == 1, 3 > 2 > 1, !0 + 1, 1 || 0 && 0, 1 + #[1, 2]^2]);

\\ ## Division of negative numbers
foreach([[7, 2], [-7, 2], [7, -2], [-7, -2]], t, my([a, b] = t); print([a\b, a % b, a\/b, a >> 1]));
print([floor(-7/2), ceil(-7/2), round(-7/2), truncate(-7/2), frac(-7/2), sign(-7/2), abs(-7/2)]);

\\ ## Strings
s = Str("p = ", 7, ", v = ", [1, 1/2]);
print(s, " ", #s, " ", [s], " ", concat("ab", "cd"), " ", Vec("abc"));
print("a\"b\\c\nd", " ", "a" == "a", " ", Str(12) == "12", " ", #Str(2^100));

\\ ## Joining and splitting strings
print(strjoin([1, 2, 3], "-"), " ", strsplit("a,b,c", ","), " ", concat(vector(4, i, Str(i^2))));
print(Strchr([72, 105]), " ", Strprintf("%03d", 7));

\\ ## A formatted table
for(n = 1, 5, printf("%2d | %-6d | %8s\n", n, n!^2, Str(1/n)));
printf("%d%% of %s\n", 50, [1, 2]);

\\ ## The names of types
print(apply(type, [1, 1/2, Mod(1, 2), O(3), x, 1/x, O(x), [], []~, Mat(1), List(), "a"]));

\\ ## Integers in the bases 16 and 2
print(0x1F, " ", 0b101, " ", 0xffffffffffffffffff + 1);

\\ ## A condition with no value
print(if(0, 1), " ", Str(if(1, , 2)), " ", [if(0, 1)]);


\\ ## Texts beside values
p = 7; print("p = "p", and its square is "p^2);
for(n = 1, 3, print1(n^2", "));
print(Str(p"x" "y"));
