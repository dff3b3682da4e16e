//! Random programs print what gp prints.
//!
//! A program is drawn from a typed grammar. In its templates, `{int}` is a hole for an integer, and `{int:4}`
//! one for an integer that binds at least as tightly as level 4. Brackets are written only where a hole's
//! level demands them, so the two readers must agree on precedence. The levels are GP's:
//!
//! | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 |
//! |---|---|---|---|---|---|---|---|---|
//! | logic | comparison | sum | product, shift | sign | power | length | `!`, `~`, index | atom |
//!
//! Every program ends soon: bounds and exponents are small, and a loop only adds to what it changes.

use crate::oracle::{difference, gp};
use crate::{outcomes, pick, report, run, seed};
use fastrand::Rng;

const PROGRAMS: usize = 1500;

/// A template, with the level of its outermost operator.
type Form = (u8, &'static str);

struct Type {
    name: &'static str,
    /// The variable that holds a value of this type.
    variable: &'static str,
    /// Forms whose holes are for literals alone.
    leaves: &'static [Form],
    branches: &'static [Form],
}

#[rustfmt::skip]
const TYPES: [Type; 9] = [
    Type {
        name: "int",
        variable: "a",
        leaves: &[
            (9, "0"), (9, "{digit}"), (9, "{digit}"), (9, "{natural}"), (9, "{natural}"), (5, "-{natural}"),
            (5, "-{natural}"), (9, "{boundary}"), (5, "-{boundary}"), (9, "{long}"), (5, "-{long}"),
        ],
        branches: &[
            (3, "{int:3} + {int:4}"), (3, "{int:3} - {int:4}"), (4, "{int:4}*{int:5}"), (5, "-{int:6}"),
            (3, "{int:3} + {int:4}"), (3, "{int:3} - {int:4}"), (4, "{int:4}*{int:5}"), (5, "-{int:6}"),
            (4, "{int:4} % {int:5}"), (4, r"{int:4} \ {int:5}"), (4, r"{int:4} \/ {int:5}"),
            (4, "{int:4} % {unit}"), (4, r"{fraction:4} \ {unit}"), (4, r"{fraction:4} \/ {unit}"),
            (4, "{int:4} << {shift}"), (4, "{int:4} >> {shift}"), (6, "{int:7}^{count}"),
            (6, "{digit}^{count}^{bit}"), (6, "{count}^{count}!"), (8, "{digit}!"), (8, "!{int:9}"),
            (2, "{int:2} {compare} {int:3}"), (2, "{fraction:2} {compare} {fraction:3}"),
            (1, "{int:1} && {int:2}"), (1, "{int:1} || {int:2}"), (2, "{vector:3} == {vector:3}"),
            (2, "{residue:3} == {int:3}"), (2, "{polynomial:3} != {polynomial:3}"),
            (7, "#{vector:8}"), (7, "#{matrix:8}~"), (8, "{vector:8}[{index}]"),
            (8, "{matrix:8}[{index}, {index}]"), (9, "if({int}, {int}, {int})"), (9, "abs({int})"),
            (9, "sign({fraction})"), (9, "gcd({int}, {int})"), (9, "lcm({int}, {int})"),
            (9, "{extreme}({int}, {int})"), (9, "{rounding}({fraction})"), (9, "numerator({fraction})"),
            (9, "denominator({fraction})"), (9, "lift({residue})"), (9, "vecsum({vector})"),
            (9, "matdet({matrix})"), (9, "trace({matrix})"), (9, "binomial({small}, {small})"),
            (9, "kronecker({int}, {int})"), (9, "sumdigits({int})"), (9, "sqrtint(abs({int}))"),
            (9, "sum(k = {small}, {small}, k*{int:5})"), (9, "prod(k = {small}, {small}, k + {natural})"),
            (8, "(t -> t - {int:4})({int})"),
        ],
    },
    Type {
        name: "fraction",
        variable: "r",
        leaves: &[
            (4, "{small}/{natural}"), (4, "{natural}/{unit}"), (4, "{boundary}/{unit}"),
            (4, "{long}/{boundary}"),
        ],
        branches: &[
            (3, "{fraction:3} + {fraction:4}"), (3, "{fraction:3} - {int:4}"), (3, "{int:3} - {fraction:4}"),
            (4, "{fraction:4}*{fraction:5}"), (4, "{fraction:4}/{fraction:5}"), (4, "{int:4}/{int:5}"),
            (5, "-{fraction:6}"), (6, "{fraction:7}^{small}"), (6, "{int:7}^{exponent}"),
            (9, "abs({fraction})"), (9, "frac({fraction})"), (9, "{extreme}({fraction}, {int})"),
            (9, "polcoef({polynomial}, {count})"), (9, "subst({polynomial}, x, {fraction})"),
        ],
    },
    Type {
        name: "residue",
        variable: "m",
        leaves: &[
            (9, "Mod({unit}, {modulus})"), (9, "Mod({long}, {modulus})"), (9, "Mod({small}, {modulus})"),
        ],
        branches: &[
            (9, "Mod({int}, {modulus})"), (3, "{residue:3} + {residue:4}"), (3, "{int:3} - {residue:4}"),
            (4, "{residue:4}*{residue:5}"), (4, "{residue:4}*{int:5}"), (4, "{residue:4}/{residue:5}"),
            (5, "-{residue:6}"), (6, "{residue:7}^{small}"), (6, "{residue:7}^{boundary}"),
            (3, "{residue:3} + Mod({small}, {natural})"),
        ],
    },
    Type {
        // An exact factor is never 0, and an exponent neither: those results differ from gp's on purpose.
        name: "padic",
        variable: "z",
        leaves: &[
            (3, "{unit} + O({p}^{precision})"), (3, "{unit}/{natural} + O({p}^{precision})"),
            (3, "{long} + O({p}^{precision})"), (3, "{unit}*{p}^{small} + O({p}^{precision})"),
        ],
        branches: &[
            (3, "{padic:3} + {padic:4}"), (3, "{padic:3} - {padic:4}"), (4, "{padic:4}*{padic:5}"),
            (4, "{padic:4}/{padic:5}"), (3, "{padic:3} + {fraction:4}"), (3, "{int:3} - {padic:4}"),
            (4, "{unit}*{padic:5}"), (4, "{padic:4}/{unit}"), (4, "{unit}/{padic:5}"), (5, "-{padic:6}"),
            (6, "{padic:7}^{exponent}"), (3, "{padic:3} + O({p}^{small})"),
        ],
    },
    Type {
        name: "polynomial",
        variable: "f",
        leaves: &[
            (9, "x"), (3, "x - {natural}"), (3, "{small}*x^2 + {digit}*x - {digit}"),
            (3, "x^3 - x/{natural}"), (9, "Pol([{small}, {small}, {small}])"),
        ],
        branches: &[
            (3, "{polynomial:3} + {polynomial:4}"), (3, "{polynomial:3} - {polynomial:4}"),
            (4, "{polynomial:4}*{polynomial:5}"), (4, "{fraction:4}*{polynomial:5}"),
            (4, "{polynomial:4}/{unit}"), (3, "{polynomial:3} + {int:4}"), (5, "-{polynomial:6}"),
            (6, "{polynomial:7}^{count}"), (4, "{polynomial:4} % {polynomial:5}"),
            (4, r"{polynomial:4} \ {polynomial:5}"), (9, "deriv({polynomial})"),
            (9, "subst({polynomial}, x, x + {digit})"), (9, "Polrev({vector})"),
        ],
    },
    Type {
        name: "series",
        variable: "s",
        leaves: &[
            (3, "{unit} + {digit}*x + O(x^{precision})"), (3, "x - x^2/{natural} + O(x^{precision})"),
            (3, "1/(1 - {digit}*x) + O(x^{precision})"), (3, "1/x + {digit} + O(x^{precision})"),
        ],
        branches: &[
            (3, "{series:3} + {series:4}"), (3, "{series:3} - {series:4}"), (4, "{series:4}*{series:5}"),
            (4, "{series:4}/{series:5}"), (3, "{polynomial:3} + {series:4}"),
            (3, "{series:3} - {fraction:4}"), (4, "{unit}*{series:5}"), (4, "{series:4}*x^{exponent}"),
            (5, "-{series:6}"), (6, "{series:7}^{exponent}"), (9, "deriv({series})"),
            (9, "exp(x*{polynomial:5} + O(x^{precision}))"),
            (9, "log(1 + x*{polynomial:5} + O(x^{precision}))"),
        ],
    },
    Type {
        name: "vector",
        variable: "v",
        leaves: &[
            (9, "[]"), (9, "[{small}, {unit}, {digit}]"), (9, "[{unit}, 0, {boundary}]"),
            (9, "[{small}..{small}]"), (9, "[{digit}, {digit}, {digit}]"), (9, "[1..3]"),
            (9, "[{unit}, {unit}, {unit}]"),
        ],
        branches: &[
            (9, "[{int}, {int}, {int}]"), (9, "[{int}]"), (3, "{vector:3} + {vector:4}"),
            (3, "{vector:3} - {vector:4}"), (4, "{int:4}*{vector:5}"), (4, "{vector:4} % {unit}"),
            (5, "-{vector:6}"), (8, "{vector:8}~~"), (8, "{vector:8}[{index}..{index}]"),
            (8, "{vector:8}[^{index}]"), (8, "{matrix:8}[{index}, ]"), (8, "{matrix:8}[, {index}]~"),
            (9, "concat({vector}, {vector})"), (9, "concat({vector}, {int})"), (9, "vecsort({vector})"),
            (9, "Vecrev({vector})"), (9, "Set({vector})"), (9, "vector({count}, k, k - {int:4})"),
            (9, "[k*{int:5} | k <- {vector}]"), (9, "[k | k <- {vector}, k {compare} {digit}]"),
            (9, "[j - k | j <- {vector}; k <- [1..{count}]]"), (9, "apply(t -> t^2 - {int:4}, {vector})"),
            (9, "select(t -> t % {index}, {vector})"), (9, "digits({natural}, {p})"),
        ],
    },
    Type {
        name: "matrix",
        variable: "A",
        leaves: &[
            (9, "[{small}, {small}; {small}, {small}]"), (9, "[{unit}, 0; {boundary}, {digit}]"),
            (9, "matid(2)"), (9, "[{unit}, {digit}; {digit}, {unit}]"),
            (9, "matrix({count}, {count}, i, j, i - {digit}*j)"),
        ],
        branches: &[
            (9, "[{int}, {int}; {int}, {int}]"), (3, "{matrix:3} + {matrix:4}"),
            (3, "{matrix:3} - {matrix:4}"), (4, "{matrix:4}*{matrix:5}"), (4, "{int:4}*{matrix:5}"),
            (5, "-{matrix:6}"), (8, "{matrix:8}~"), (6, "{matrix:7}^{count}"), (4, "{vector:8}~*{vector:5}"),
        ],
    },
    Type {
        // Values that are printed, and not computed with.
        name: "result",
        variable: "u",
        leaves: &[(9, "\"\""), (9, "List()"), (8, "[]~")],
        branches: &[
            (9, "Str({int}, \" \", {fraction})"), (9, "List({vector})"), (8, "{vector:8}~"),
            (4, "{vector:4}*{vector:8}~"), (4, "{vector:4}/{unit}"), (6, "{matrix:7}^-1"),
            (9, "matsize({matrix})"), (9, "Vec({polynomial})"), (9, "Vec({series})"),
            (9, "truncate({padic})"), (9, "poldegree({polynomial})"), (9, "valuation({fraction}, {p})"),
            (9, "valuation({padic}, {p})"), (9, "divrem({int}, {unit})"),
            (9, "[{residue}, [{polynomial}], {padic}]"), (9, "vecmax({vector})"),
        ],
    },
];

/// `{any}` is an expression of any type. Only `c`, `n`, `g` and `L` are changed inside a loop.
const STATEMENTS: &[&str] = &[
    "a = {int}; print(a);",
    "a {assign} {int}; print(a);",
    "a {assign} {unit}; print(a);",
    "a <<= {shift}; print(a); a >>= {shift}; print(a);",
    "a++; print(a); a--; a--; print(a);",
    "print(c = {int}, \" \", c {assign} {unit}, \" \", c);",
    "c = a = {int}; print([a, c]);",
    "[a, r] = [{int}, {fraction}]; print(a, \" \", r);",
    "r /= {fraction}; print(r);",
    "m *= {residue}; m += {int}; print(m);",
    "z -= {padic}; print(z);",
    "f *= {polynomial}; print(f);",
    "s += {series}; print(s);",
    "v[{index}] = {int}; print(v);",
    "c = v; v[{index}] {assign} {unit}; v[#v]++; print(v, c);",
    "A[{index}, {index}] {assign} {unit}; print(A);",
    "A[{index}, ] = [{int}, {int}]; print(A);",
    "if({int}, print({any}), print(\"no\"));",
    "if({any}, print(\"yes\"));",
    "print(if({int}, 1, {int}, 2, 3));",
    "for(k = {small}, {small}, print1(k*{int:5}, \" \")); print();",
    "c = 0; for(k = {small}, {digit}, if(k == {digit}, {leave}); c += k - {fraction:4}); print(c);",
    "for(j = 1, {count}, for(k = {small}, j, if(j + k == {digit}, {leave}({index})); print1(j, k)));",
    "forstep(k = {small}, {small}, {exponent}, print1(k, \" \")); print();",
    "for(k = {boundary} - 1, oo, print(k); if(k % 3 == 0, break));",
    "forprime(k = {small}, {natural}, print1(k, \" \")); print();",
    "fordiv({natural}, k, print1(k {compare} {int:3})); print();",
    "foreach({vector}, k, print(k + {fraction:4}));",
    "n = {small}; while(n > 0, n--; if(n == {digit}, {leave}); print1(n)); print(n);",
    "n = {small}; until(n >= {digit}, n += {index}; print1(n)); print();",
    "L = List(); for(k = 1, {count}, listput(L, k*{int:5})); print(L, #L);",
    // A definition that is a polynomial has the library's precision at a p-adic number, and not gp's.
    "g(t) = t^2 - {fraction:4};\nprint(g({int}), \" \", g({polynomial}), \" \", g({residue}));",
    "g(t) = t - (t^2 - {fraction:4})/(2*t);\nprint(g({unit}), \" \", g({padic}));",
    "g = (t -> t^2 - {fraction:4});\nprint(g({int}), \" \", g({padic}));",
    "g(t, n = {small}) = my(c = t - n); if(c > 0, return(c)); {int};\nprint([g({int}), g({int}, {int})]);",
    "g(n) = if(n <= 0, {int}, n*g(n - 1) + {digit});\nprint(g({small}));",
    "g(t) = my(a = t); a += {int}; a;\nprint(g({int}), \" \", a);",
    "g(n) = t -> n*t + {int:4};\nc = g({int}); print(c({fraction}), \" \", apply(g({digit}), {vector}));",
];

struct Generator {
    random: Rng,
    prime: &'static str,
    modulus: &'static str,
    /// Whether an expression may read the variables.
    has_variables: bool,
}

impl Generator {
    fn new(mut random: Rng) -> Self {
        let prime = pick(&mut random, &["3", "3", "5", "7", "101"]);
        let moduli = ["1", "2", "12", "101", "101", "343", "1000003", "9223372036854775837", "(2^89 - 1)"];
        Self { modulus: pick(&mut random, &moduli), random, prime, has_variables: false }
    }

    fn literal(&mut self, name: &str) -> String {
        let random = &mut self.random;
        match name {
            "bit" => random.u8(0..=1).to_string(),
            "index" => random.u8(1..=2).to_string(),
            "count" => random.u8(0..=3).to_string(),
            "digit" => random.u8(0..=9).to_string(),
            "small" => random.i8(-3..=5).to_string(),
            "precision" => random.u8(1..=8).to_string(),
            "natural" => random.u8(1..=60).to_string(),
            "unit" => (random.i8(1..=30) * pick(random, &[1, -1])).to_string(),
            "exponent" => pick(random, &[-3, -2, -1, 1, 2, 3]).to_string(),
            "shift" => pick(random, &[-2, 0, 1, 3, 62, 63, 64]).to_string(),
            "boundary" => {
                ((1_i128 << pick(random, &[31, 32, 62, 63, 63, 63, 64])) + random.i128(-2..=1)).to_string()
            }
            "long" => random.u128(1 << 70..).to_string(),
            "p" => self.prime.into(),
            "modulus" => self.modulus.into(),
            "compare" => pick(random, &["==", "!=", "<", "<=", ">", ">="]).into(),
            "assign" => pick(random, &["+=", "-=", "*=", r"\=", "%=", r"\/="]).into(),
            "extreme" => pick(random, &["min", "max"]).into(),
            "rounding" => pick(random, &["floor", "ceil", "round", "truncate"]).into(),
            "leave" => pick(random, &["break", "next"]).into(),
            _ => panic!("the grammar has no {name}"),
        }
    }

    fn expression(&mut self, of: &Type, least_level: u8, depth: usize) -> String {
        let is_leaf = depth == 0 || self.random.u8(..6) == 0;
        if is_leaf && self.has_variables && self.random.u8(..4) == 0 {
            return of.variable.into();
        }
        let (level, template) = pick(&mut self.random, if is_leaf { of.leaves } else { of.branches });
        let text = self.fill(template, depth.saturating_sub(1));
        if level < least_level { format!("({text})") } else { text }
    }

    fn fill(&mut self, template: &str, depth: usize) -> String {
        let (mut text, mut rest) = (String::new(), template);
        while let Some((before, after)) = rest.split_once('{') {
            let (hole, after) = after.split_once('}').unwrap();
            let (name, level) = hole.split_once(':').unwrap_or((hole, "0"));
            let of = match name {
                // Integers have the most operators, so they get a larger share.
                "any" => Some(&TYPES[self.random.usize(..TYPES.len() + 4).saturating_sub(4)]),
                _ => TYPES.iter().find(|of| of.name == name),
            };
            let filling = match of {
                Some(of) => self.expression(of, level.parse().unwrap(), depth),
                None => self.literal(name),
            };
            text += before;
            // gp drops spaces, and would read `a - -b` with a decrement.
            let signs_meet = text.trim_end().ends_with('-') && filling.starts_with('-');
            text += &if signs_meet { format!("({filling})") } else { filling };
            rest = after;
        }
        text + rest
    }

    fn program(mut self) -> String {
        self.has_variables = true;
        let mut lines = Vec::new();
        for _ in 0..self.random.usize(1..=2) {
            let (template, depth) = if self.random.bool() {
                ("print({any});", self.random.usize(1..=3))
            } else {
                (pick(&mut self.random, STATEMENTS), self.random.usize(0..=1))
            };
            lines.push(self.fill(template, depth));
        }
        let body = lines.join("\n");
        self.has_variables = false;
        let is_used = |of: &&Type| body.split(|c: char| !c.is_alphabetic()).any(|word| word == of.variable);
        let settings = TYPES.iter().filter(is_used);
        let mut lines: Vec<_> =
            settings.map(|of| format!("{} = {};", of.variable, self.expression(of, 0, 0))).collect();
        lines.push(body);
        lines.join("\n")
    }
}

pub fn programs(count: usize) -> Vec<String> {
    let mut random = Rng::with_seed(seed());
    (0..count).map(|_| Generator::new(random.fork()).program()).collect()
}

#[test]
fn generated_programs_print_what_gp_prints() {
    let codes = programs(PROGRAMS);
    let (mut complaints, mut skipped, mut refused) = (Vec::new(), Vec::new(), 0);
    for ((code, theirs), ours) in codes.iter().zip(gp(&codes)).zip(outcomes(&codes, run)) {
        refused += usize::from(theirs.is_err());
        let complaint = match (theirs, &ours) {
            (Ok(theirs), _) => difference(&theirs, &ours),
            (Err(error), _) if error.contains("syntax error") => {
                Some(format!("  gp cannot read it: {error}"))
            }
            (Err(_), Err(stop)) => stop.is_panic().then(|| format!("  ours: {stop}")),
            (Err(error), Ok(_)) => {
                skipped.push(format!("{code}\n  gp: {error}"));
                None
            }
        };
        complaints.extend(complaint.map(|complaint| format!("{code}\n{complaint}")));
    }
    println!("of {PROGRAMS} programs gp refuses {refused}, and we run {} of those", skipped.len());
    report(&complaints, PROGRAMS);
    assert!(refused <= PROGRAMS / 10, "gp refuses {refused} programs, which leaves too few to compare");
    let (count, list) = (skipped.len(), skipped.join("\n\n"));
    assert!(
        count <= PROGRAMS / 50,
        "{list}\n\nwe run {count} programs that gp refuses, with seed {}",
        seed()
    );
}
