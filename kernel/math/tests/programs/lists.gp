\\ ## Ranges and slices
v = [3..9];
print(v, v[2..4], v[3..2], v[^1], v[^#v], v[#v], [5..4], [-2..1], length(v));

\\ ## Comprehensions with two variables
print([[a, b] | a <- [1..4]; b <- [a..4], gcd(a, b) == 1]);
print([a*b | a <- [1..5], a % 2; b <- [1, 10]], [t | t <- [], t > 0]);

\\ ## Rows and columns
v = [1, 2, 3];
print(v~, " ", v*v~, " ", v~*v, " ", Col(v), " ", Vec(v~), " ", vectorv(3, i, i^2), " ", []~);
print(2*v - [1, 1, 1], v/2, -v, v % 2, v == v~);

\\ ## Joining vectors
print(concat([1], 2), concat(0, [1]), concat(1, 2), concat([], []), concat([[1, 2], [], [3]]), concat([1]~, [2]~));

\\ ## Sorting
v = [5, -3, 8, 1/2, -3, 0];
print(vecsort(v), vecsort(v, , 4), vecsort(v, , 8), vecsort(v, t -> t^2), vecsort(v, (a, b) -> sign(b - a)));
print(vecsort([[2, 1], [1, 3], [3, 2]], 2), vecmin(v), " ", vecmax(v), " ", vecsum([]), " ", vecprod([]));

\\ ## Sets
A = Set([k^2 % 11 | k <- [0..10]]); B = Set([5, 2, 3, 2, 7]);
print(A, B, setunion(A, B), setintersect(A, B), setminus(A, B), setsearch(A, 4), setsearch(A, 2));

\\ ## A list grows and shrinks
L = List();
print(L, #L);
for(k = 1, 5, listput(L, k*(4 - k)));
listpop(L); listinsert(L, 9, 2); L[1] = 7;
print(L, " ", Vec(L));
listsort(L);
print(L, " ", apply(t -> t + 1, L), " ", select(t -> t % 2, L));

\\ ## Nested vectors
T = vector(4, n, vector(n));
for(n = 1, 4, for(k = 1, n, T[n][k] = if(k == 1 || k == n, 1, T[n - 1][k - 1] + T[n - 1][k])));
T[4][2] *= 10; T[1][1]++;
print(T, concat(T));

\\ ## Padding and picking
print(Vec([1, 2], 4), Vec([1, 2], -4), Vecrev(x^2 + 2, 5), Vec(7), vecextract([10, 20, 30], [3, 1]));

\\ ## Shapes of matrices
M = matrix(2, 3, i, j, 10*i + j);
print(M, M~, matsize(M), #M, #M~, M[2, ], M[, 3], M[1..2, 2..3], M*M~);
print(matrix(2, 2), matid(1), [;], Mat([1, 2]), Mat([1, 2]~), matdiagonal([1, 2]), mattranspose(M));

\\ ## Assigning rows and columns
M = matid(3);
M[1, ] = [7, 8, 9]; M[, 2] = [4, 5, 6]~; M[3, 3] -= 1/2;
print(M, " ", trace(M), " ", Vec(M), " ", concat(M, [1, 1, 1]~), " ", apply(t -> 2*t, M));

\\ ## Hilbert's matrix
H = matrix(4, 4, i, j, 1/(i + j - 1));
print(matdet(H), " ", H^-1, " ", H*H^(-1) == matid(4), " ", matsolve(H, [1, 0, 0, 1]~));

\\ ## Rank and kernel
M = [1, 2, 3; 4, 5, 6; 7, 8, 9];
K = matker(M);
print(matrank(M), " ", matsize(K), " ", M*K, " ", matrank(M*Mod(1, 3)));

\\ ## Cayley and Hamilton
M = [2, 1, 0; -1, 3, 5; 1, 1, 1];
f = charpoly(M);
print(f, " ", subst(f, x, M), " ", M + 1, " ", M^0, " ", matcompanion(f));

\\ ## A matrix modulo a prime
F = Mod([1, 1; 1, 0], 101);
print(F^50, " ", lift(F^(10^20)), " ", matdet(F), " ", lift(F^-1));

\\ ## Determinants of polynomials
print(vector(5, n, matdet(matrix(n, n, i, j, if(i == j, x, abs(i - j) == 1)))));

\\ ## Rows that are cut or padded
foreach([x^2 + 2*x + 3, [1, 2, 3]], v, foreach([-5, -2, 2, 5], n, print(Vec(v, n), Vecrev(v, n), Colrev(v, n))));
