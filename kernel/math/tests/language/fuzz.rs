//! No text makes the reader or the interpreter panic, overflow its stack or hang.

use crate::{Stop, abridged, generated, outcomes, pick, programs, report, run, seed};
use fastrand::Rng;

const DEPTH: usize = 100_000;

/// Tokens, apart at spaces. None begins a loop.
const TOKENS: &str = r#"
    ( ( ( ) ) ) [ [ ] ] { } , , , ; ; + - * / ^ ** % \ \/ << >> ! ~ ' # = == != < <= > >= && || & | += -= *=
    /= \= %= \/= <<= >>= ++ -- -> <- .. . :: : ? /* */ \\ // " "a" "" 0 1 2 3 7 1.5 1e3 2. x x y 'x a f v O(
    Mod( if( my( sum( vector( matrix( List( Str( print( return break next oo Qp( Problem::root( Newton
"#;

const ODD_CHARACTERS: &str =
    "\0\t\r\n\u{7f}\u{a0}\u{301}\u{200b}\u{202e}\u{2028}\u{feff}\u{10ffff}é²−×π√…“”٣７𝔽😀`$@_";

/// A value of each type, and the degenerate ones of most. All are small, so that a call ends soon.
#[rustfmt::skip]
const VALUES: &[&str] = &[
    "0", "1", "-1", "2", "3", "7", "-4", "1/2", "-7/3", "1.5", "0.", "oo", "Mod(2, 7)", "Mod(0, 1)",
    "Mod(2, 4)", "Mod(x, x^2 + 1)", "3 + O(7^4)", "O(7^2)", "1/2 + O(2^3)", "x", "y", "x - x", "x^2 - 2",
    "Mod(1, 3)*x", "(1 + O(5^3))*x^2 + 1", "1/(x + 1)", "1 + x + O(x^4)", "O(x^2)", "1/x + O(x)", "[]", "[]~",
    "[0]", "[1, 2, 3]", "[1, 2]~", "[[1], []]", "[x, \"a\"]", "[;]", "matrix(0, 2)", "[1, 2; 3, 4]",
    "[0, 0; 0, 0]", "[1, 2, 3; 4, 5, 6]", "List()", "List([2, 1])", "\"\"", "\"é\"", "\"x^2 - 2\"",
    "(t -> t)", "((a, b) -> a)", "Qp(7, 4)", "Newton", "(1 == 1)",
];

fn check(code: &str) -> Result<(), Stop> {
    Ok(padic_math::check(code)?)
}

/// Asserts that each input gives a value or an ordinary failure.
#[track_caller]
fn survives<T: Send + 'static>(inputs: &[String], work: fn(&str) -> Result<T, Stop>) {
    let complaint = |(input, outcome): (&String, Result<T, Stop>)| {
        outcome
            .err()
            .filter(Stop::is_panic)
            .map(|stop| format!("{}\n  {stop}", abridged(&format!("{input:?}"))))
    };
    let complaints: Vec<_> = inputs.iter().zip(outcomes(inputs, work)).filter_map(complaint).collect();
    report(&complaints, inputs.len());
}

/// The functions that do not write a file, ask for input or loop.
fn harmless_names() -> Vec<&'static str> {
    let is_harmless = |name: &&str| {
        let name = name.rsplit(':').next().unwrap_or(name);
        !["save", "input", "password", "for", "while", "until"].iter().any(|start| name.starts_with(start))
    };
    let mut names: Vec<_> = padic_math::table::names().filter(is_harmless).collect();
    // A seed must give the same inputs, whatever the order of the table.
    names.sort_unstable();
    assert!(!names.is_empty());
    names
}

fn soup(random: &mut Rng, tokens: &[&str], separators: &[&str], most: usize) -> String {
    (0..random.usize(1..=most)).flat_map(|_| [pick(random, tokens), pick(random, separators)]).collect()
}

fn mutated(random: &mut Rng, code: &str, tokens: &[&str]) -> String {
    let mut characters: Vec<char> = code.chars().collect();
    for _ in 0..random.usize(1..=3) {
        let start = random.usize(..=characters.len());
        let end = characters.len().min(start + random.usize(..4));
        let replacement = match random.u8(..4) {
            0 => Vec::new(),
            1 => pick(random, tokens).chars().collect(),
            2 => characters[start..end].repeat(2),
            _ => vec![pick(random, &ODD_CHARACTERS.chars().collect::<Vec<_>>())],
        };
        characters.splice(start..end, replacement);
    }
    characters.into_iter().collect()
}

/// Each bracket and operator, nested or chained `DEPTH` times: whole, never closed and never opened.
fn deep_texts() -> Vec<String> {
    #[rustfmt::skip]
    let around = [
        ("(", ")"), ("[", "]"), ("{", "}"), ("abs(", ")"), ("v[", "]"), ("[1; ", "]"), ("[1..", "]"),
        ("if(1, ", ")"), ("[t | t <- ", "]"), ("(t -> ", ")"), ("my(a = ", ")"), ("-(", ")"), ("1 + (", ")"),
        ("/*", "*/"),
    ];
    let before =
        ["-", "- ", "+", "!", "#", "'", "&", "1^", "1^-", "a = ", "a += ", "t -> ", "f(t) = ", "T::"];
    let after =
        ["!", "~", "'", "++", "[1]", "()", ".a", ".abs()", " && 1", " || 0", " == 1", "*1", " x", "; 1"];
    let mut texts = Vec::new();
    for (open, close) in around {
        let (open, close) = (open.repeat(DEPTH), close.repeat(DEPTH));
        texts.extend([format!("{open}1{close}"), format!("{open}1"), format!("1{close}")]);
    }
    // The assignment keeps a `#` from being a comment.
    texts.extend(before.map(|operator| format!("b = {}1", operator.repeat(DEPTH))));
    texts.extend(after.map(|operator| format!("b = 1; b{}", operator.repeat(DEPTH))));
    texts
}

#[test]
fn the_reader_survives_token_soup() {
    let mut random = Rng::with_seed(seed());
    let tokens: Vec<_> = TOKENS.split_whitespace().chain(["for(", "while(", "forstep(", "until("]).collect();
    let inputs: Vec<_> =
        (0..20_000).map(|_| soup(&mut random, &tokens, &["", "", " ", " ", "\n"], 16)).collect();
    survives(&inputs, check);
}

#[test]
fn the_reader_survives_unicode() {
    let mut random = Rng::with_seed(seed());
    let characters: Vec<_> = ODD_CHARACTERS.chars().chain("\"\"\\\\/*#'.([x1 ".chars()).collect();
    let mut text = || -> String {
        let length = random.usize(..12);
        let character =
            |_| if random.u8(..5) == 0 { random.char(..) } else { pick(&mut random, &characters) };
        (0..length).map(character).collect()
    };
    survives(&(0..10_000).map(|_| text()).collect::<Vec<_>>(), check);
}

#[test]
fn the_reader_survives_every_truncation() {
    let mut inputs = Vec::new();
    for (_, code) in programs::all() {
        inputs.extend(code.char_indices().map(|(end, _)| code[..end].to_owned()));
    }
    survives(&inputs, check);
}

#[test]
fn the_reader_survives_mutations() {
    let mut random = Rng::with_seed(seed());
    let tokens: Vec<_> = TOKENS.split_whitespace().collect();
    let mut inputs = Vec::new();
    for code in programs::all().map(|(_, code)| code).chain(generated::programs(200)) {
        inputs.extend((0..40).map(|_| mutated(&mut random, &code, &tokens)));
    }
    survives(&inputs, check);
}

#[test]
fn the_reader_survives_deep_nesting() {
    survives(&deep_texts(), check);
}

#[test]
fn the_interpreter_survives_deep_nesting() {
    survives(&deep_texts(), run);
}

#[test]
fn a_long_flat_text_is_right_or_too_large() {
    let inputs = [
        format!("print(0{});", " + 1".repeat(DEPTH)),
        format!("print(0{});", " + 3*1 - 2".repeat(DEPTH)),
        format!("print(#[0{}] - 1);", ", 1".repeat(DEPTH)),
        format!("a = 0;\n{}print(a);", "a++;\n".repeat(DEPTH)),
        format!("print(#\"{}\");", "a".repeat(DEPTH)),
        format!("print(sumdigits({}));", "1".repeat(DEPTH)),
    ];
    for (input, outcome) in inputs.iter().zip(outcomes(&inputs, run)) {
        match outcome {
            Ok(printed) => assert_eq!(printed, format!("{DEPTH}\n"), "{}", abridged(input)),
            Err(stop) => assert!(stop.kind == "TooLarge", "{}\n  {stop}", abridged(input)),
        }
    }
}

#[test]
fn endless_recursion_is_a_failure() {
    let inputs = [
        "f(n) = f(n + 1) + 1;\nf(0)",
        "f(n) = g(n);\ng(n) = [f(n)];\nf(0)",
        "f(n) = apply(f, [n]);\nf(0)",
        "f(n) = sum(k = 1, 1, vector(1, j, if(1, f(n))));\nf(0)",
        "g = h -> h(h);\ng(g)",
    ]
    .map(String::from);
    for (input, outcome) in inputs.iter().zip(outcomes(&inputs, run)) {
        assert!(outcome.is_err_and(|stop| !stop.is_panic()), "{input}");
    }
}

#[test]
fn the_interpreter_survives_token_soup() {
    let mut random = Rng::with_seed(seed());
    let tokens: Vec<_> = TOKENS.split_whitespace().collect();
    let mut text = || format!("a = 2; v = [1, 2]; f = (t -> t);\n{}", soup(&mut random, &tokens, &[" "], 5));
    survives(&(0..10_000).map(|_| text()).collect::<Vec<_>>(), run);
}

#[test]
fn operators_survive_operands_of_any_type() {
    let mut random = Rng::with_seed(seed());
    #[rustfmt::skip]
    let forms = [
        "a + b", "a - b", "a*b", "a/b", "a^b", "a % b", r"a \ b", r"a \/ b", "a << b", "a >> b", "a == b",
        "a < b", "a && b", "[-a, !b]", "a!", "a~", "a'", "c = #a", "a++", "a[b]", "a[b, ]", "a[, b]",
        "a[b, b]", "a[1..b]", "a[^b]", "a(b)", "[a..b]", "[a, b; b, a]", "[a, b; b, a]^2", "[t | t <- a, b]",
        "a[1] = b", "a[b] = a", "a[1, ] = b", "[c, d] = a", "a + O(b)", "print(a, b)",
    ];
    let mut text = || {
        let (a, b) = (pick(&mut random, VALUES), pick(&mut random, VALUES));
        format!("a = {a}; b = {b};\n{}", pick(&mut random, &forms))
    };
    survives(&(0..10_000).map(|_| text()).collect::<Vec<_>>(), run);
}

#[test]
fn functions_survive_arguments_of_any_type() {
    let mut random = Rng::with_seed(seed());
    let mut inputs = Vec::new();
    for name in harmless_names() {
        for count in [0, 1, 2, 3, 4].into_iter().chain([1, 1, 2, 2, 2, 3].repeat(5)) {
            let arguments: Vec<_> = (0..count).map(|_| pick(&mut random, VALUES)).collect();
            inputs.push(format!("{name}({})", arguments.join(", ")));
        }
    }
    survives(&inputs, run);
}
