//! The pages of the forms that the reader knows, and the constants.

use crate::value::Value;

calls! {
    "if(test, a, {b}, ...)" "a if the test holds, and else b. Further tests and values may follow in pairs."
        "if(isprime(91), \"prime\", \"composite\")";
    "for(k = first, last, body)" "Runs the body for k = first, first + 1, ..., last."
        "for(n = 1, 4, print(n, \" \", lift(1/3 + O(5^n))))";
    "forstep(k = first, last, step, body)"
        "A loop with any step, or with a list of steps that are taken in turn."
        "forstep(k = 10, 1, -3, print1(k, \" \"))";
    "forprime(p = first, last, body)" "A loop over the primes. With no last, it goes on until a break."
        "forprime(p = 3, 30, if(issquare(-1 + O(p^5)), print1(p, \" \")))";
    "forcomposite(n = first, last, body)" "A loop over the composite numbers."
        "forcomposite(n = 1, 12, print1(n, \" \"))";
    "fordiv(n, d, body)" "A loop over the positive divisors of n, smallest first."
        "fordiv(12, d, print1(d, \" \"))";
    "foreach(list, t, body)" "A loop over the entries of a list."
        "foreach([3, 5, 7], p, print(1/2 + O(p^4)))";
    "forvec(v = bounds, body, {flag})"
        "A loop over all lists between bounds. With flag 1 their entries never fall, and with flag 2 they \
        rise." "forvec(v = [[0, 1], [0, 2]], print1(v))";
    "while(test, body)" "Runs the body as long as the test holds." "n = 96; while(n % 2 == 0, n /= 2); n";
    "until(test, body)" "Runs the body, and then again until the test holds."
        "n = 1; until(n > 100, n *= 3); n";
    "break({count})" "Leaves the innermost loop, or so many loops."
        "for(n = 90, oo, if(isprime(n), print(n); break))";
    "next({count})" "Goes on with the next turn of the loop."
        "for(n = 1, 9, if(n % 3, next); print1(n, \" \"))";
    "return({value})" "Leaves a function with this value." "v(n) = if(n % 2, return(0)); 1 + v(n/2)\nv(96)";
    "my(name = value, ...)" "Variables that only the rest of this function or bracket sees."
        "f(n) = my(m = n^2); m + 1\nf(3)";
    "local(name = value, ...)" "Gives global variables other values until this function or bracket ends."
        "g() = p^2\nf() = local(p = 5); g()\nf()";
    "kill(name)" "Drops a variable, so that its name is an indeterminate again." "x = 3; kill(x); x^2 - 2";
    "iferr(body, E, otherwise)"
        "The value of the body; or, if that fails, the other, with the error's text in E."
        "iferr(sqrt(3 + O(7^5)), E, \"no root\")";
    "sum(k = first, last, term, {start})" "The sum of the terms." "sum(k = 0, 20, (7 + O(7^9))^k)";
    "prod(k = first, last, factor, {start})" "The product of the factors." "prod(k = 1, 5, 1 - 1/2^k)";
    "sumdiv(n, d, term)" "The sum over the positive divisors of n." "sumdiv(12, d, eulerphi(d))";
    "vector vectorv(length, {k}, {entry})"
        "The row of the entries for k = 1, ..., length. vectorv makes a column."
        "vector(6, k, lift(teichmuller(k + O(7^3))))";
    "matrix(rows, columns, {i}, {j}, {entry})" "The matrix with this entry in row i and column j."
        "matrix(3, 3, i, j, binomial(i + j, j))";
    "O(p^n)" "A term that is not known: O(7^20) makes a number 7-adic, and O(x^9) makes a series."
        "1/3 + O(7^5)";
    "listput append(list, value, {place})" "Adds a value at the end of a list, or puts it at a place."
        "L = List(); for(n = 1, 4, listput(L, n^2)); L";
    "listinsert(list, value, place)" "Inserts a value before a place."
        "L = List([1, 3]); listinsert(L, 2, 2); L";
    "listpop(list, {place})" "Removes the last entry, or that at a place." "L = List([1, 2]); listpop(L); L";
    "listsort(list, {flag})" "Sorts a list in place. With a flag, repeated entries go."
        "L = List([3, 1]); listsort(L); L";
    "mapput(map, key, value)" "Stores a value under a key." "m = Map(); mapput(m, 7, 49); mapget(m, 7)";
    "mapdelete(map, key)" "Removes a key and its value." "m = Map([7, 49; 5, 25]); mapdelete(m, 7); m";

    "oo" "Infinity: the valuation of 0, and the end of a loop that has none." "valuation(0, 7) == oo"
        |_| Value::Infinity(true);
    "Pi" "π as a machine float." "floor(100*Pi)" |_| std::f64::consts::PI;
    "true True" "Truth, which is 1 in arithmetic." "isprime(7) == true" |_| true;
    "false False" "Falsehood, which is 0 in arithmetic." "isprime(8) == false" |_| false;
    "::size(n)" "" "" |_, n: usize| n;
}
