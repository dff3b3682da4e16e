//! Every formula of the released `math!` keeps its value and its Rust type.
//!
//! The library's own evaluator, which reads the constants of equations, is the one that `math!` was.

use crate::{abridged, pick, report, seed};
use fastrand::Rng;
use padic_core::__formula::{FUNCTIONS, Sort, Value as Released, evaluate};
use padic_core::*;
use padic_math::formula::{Formula, Shape, known};
use padic_math::{Failure, Interpreter, ToValue, Transcript, Value};

const ATTEMPTS: usize = 80_000;

#[rustfmt::skip]
const WRITTEN: &[&str] = &[
    "sqrt(2 + O(7^4))^2 - 1/3", "sqrtn(2 + O(5^9), 3)", "(2 + O(5^9))^(2/3)", "lift(1/3 + O(5^4))",
    "bestappr(41/35 + O(7^19))", "valuation(100!, 5)", "valuation(1/50 + O(5^3), 5)",
    "padicprec(7 + O(7^5), 7)", "issquare(3 + O(7^2))", "ispower(27/8, 3)", "(x + 1)^3 / 2 - x", "deriv(x^3)",
    "(x^3 + 1)'", "x^3 % (x - 2) + x", "gcd(12, 18)", "poldegree(x^5 - 1)", "subst(x^2 - 2, x, 3 + O(7^3))",
    "[1, 2; 3, 4]^-2 + 1", "matdet([1, 2; 3, 1/4])", "charpoly([4, 4; -1, 0])", "prod(k = 1, 5, 1 - 1/2^k)",
    "sum(n = 0, 20, (7 + O(7^9))^n)", "1/3 < 1/2", "2 + O(7) == 9", "2^10 != 1024", "(2 + O(7^5))^(7^30 * 2)",
    "binomial(1/2 + O(7^5), 3)", "numerator(6/4)", "f_1(n) + 2n", "f_1'(1/2)", "f_1(sqrt(q(2)))",
    "f_1(x + 1)", "lift(f_1(z(1/3)) * 9)",
    "(8 + O(7^6))^(1/3 + O(7^9)) - (8 + O(7^6))^(1/3) / teichmuller(cbrt(8 + O(7^6)))",
    "sqrt(9/4) + 1_000 + 2**n + 2³", "q(1/3) + O(7^(n - 1))", "x + O(7)", "2^70 / 6", "sqrt(9)", "sqrt(q(9))",
    "0*a", "a^0", "[5]", "-7 % 3", "-2^2", "2^-2^2", "n--1", "n---1", "n++-1", "n<-1", "3!!", "1//3",
    "2 * * 3", "１２ − ３×４÷５", "2·7² + 7⁻¹ + 𝑂(7³)", "x² − 2x", "f_1″(1)", "f_1′ (2)", "2{x + 1}", "x^{10}",
    "sqrt{4} + O{7^{3}}", "f_1{2}", "f_1'{2}", "sum{k = 1, 3, k}", "2 +\n3", "(n)!", "(f_1)'(2)", "1 + 2(3)",
    "2O(7^2)", "2n^2", "O(k_a^3)",
];

#[rustfmt::skip]
const ATOMS: &[&str] = &[
    "0", "1", "2", "3", "4", "7", "9", "-1", "-8", "1/2", "9/4", "2/7", "n", "x", "f_1", "x - 3", "x² − 7",
    "x - x", "x^2 + 1", "a", "q(1/3)", "q(8)", "7 + O(7^5)", "1/7 + O(7^3)", "O(7^2)", "3 + O(2^6)", "q",
    "k_q", "k_a", "generator(extension(q, x^2 + 1))", "z", "z(81)", "z(1/3)", "s", "s - 1", "x*s", "[5]",
    "[a]", "[0]", "[1, 2; 3, 4]", "[4, 4; -1, 0]", "[a, 1; 0, 7]", "q([2, 0; 1, 3])", "q(f_1)", "x - a",
    "q(x - x + 2)", "1 < 2",
];

/// Each `@` is an operand. No sum is empty: its exact 0 did not fit the type of its terms, and was no value.
#[rustfmt::skip]
const FORMS: &[&str] = &[
    "@ + @", "@ - @", "@*@", "@/@", "@ ＋ @", "@ − @", "@ × @", "@·@", "@ ÷ @", "@//@", "@^@", "@**@", "@^-@",
    "@²", "@⁻¹", "@^0", "-@", "+@", "@ * -@", "@--@", "2@", "{@}", "@!", "@'", "@′(@)", "@ % @", "@ \\ @",
    "@ == @", "@ != @", "@ < @", "@ <= @", "@ > @", "@ >= @", "[@]", "[@, 1; 0, @]", "q(@)", "k_q(@)", "z(@)",
    "f_1(@)", "s(@)", "g(@)", "@ + O(@^@)", "@ + O(7^@)", "sum(k = 1, 3, @/k)", "sum(k = -abs(@), 0, k*@)",
    "prod(k = 0, abs(@), @ + k)",
];

fn variables() -> Vec<(&'static str, Released)> {
    let q = Qp::new(7, 4).unwrap();
    let extension = q.extension(poly("x^2 - 7").unwrap()).unwrap();
    vec![
        ("n", Released::whole(3)),
        ("a", Released::Padic(q.int(2))),
        ("f_1", Released::Polynomial(poly("x^2 - 2").unwrap())),
        ("g", Released::PadicPolynomial(q.poly("x^2 + 7*x - 1").unwrap())),
        ("s", Released::PowerSeries(q.power_series("1/(1 - 7*x)", 4).unwrap())),
        ("z", Released::Ring(Zn::new(10, 4).unwrap())),
        ("k_a", Released::Padic(extension.generator())),
        ("k_q", Released::Field(extension)),
        ("q", Released::Field(q)),
    ]
}

macro_rules! sorts {
    ($($sort:ident: $type:ty),+) => {
        const SORTS: &[Sort] = &[$(Sort::$sort),+];

        /// The sort of a released value, its type in Rust, and the value as one of ours.
        fn described(released: &Released) -> (Sort, &'static str, Value) {
            match released {
                $(Released::$sort(own) => (Sort::$sort, stringify!($type), own.to_value().unwrap()),)+
            }
        }

        /// Our value, converted as `math!` does for Rust.
        fn converted(value: &Value, sort: Sort) -> Result<Released, Failure> {
            match sort {
                $(Sort::$sort => value.get::<$type>().map(Released::$sort),)+
            }
        }
    };
}

sorts! {
    Exact: BigRational, Padic: Padic, Adic: AdicInt, Polynomial: Polynomial, Matrix: Matrix, Truth: bool,
    Field: Qp, Ring: Zn, Roots: Vec<Padic>, PadicPolynomial: PadicPolynomial, PadicMatrix: PadicMatrix,
    PowerSeries: PowerSeries, Factors: Vec<(Factor, usize)>, Polygon: NewtonPolygon
}

/// The sort of arithmetic between two.
fn mixed(a: Sort, b: Sort) -> Sort {
    use Sort::*;
    let has = |sorts: &[Sort]| sorts.contains(&a) || sorts.contains(&b);
    let is_padic = has(&[Padic, PadicPolynomial, PadicMatrix]);
    match (a, b) {
        (Exact, other) | (other, Exact) => other,
        _ if has(&[PowerSeries]) => PowerSeries,
        _ if has(&[Matrix, PadicMatrix]) => [Matrix, PadicMatrix][usize::from(is_padic)],
        _ if has(&[Polynomial, PadicPolynomial]) => [Polynomial, PadicPolynomial][usize::from(is_padic)],
        _ => a,
    }
}

/// The sort that a shape stands for, by the rules that the compiler of a Rust cell is given.
fn sort_of(shape: &Shape, variables: &[(&str, Released)]) -> Sort {
    let of = |shape: &Shape| sort_of(shape, variables);
    match shape {
        Shape::Fixed(sort) => *sort,
        Shape::Of(name) => described(&variables.iter().find(|own| own.0 == name).unwrap().1).0,
        Shape::Mixed(shapes) => shapes.iter().map(of).fold(Sort::Exact, mixed),
        Shape::Applied(pair) => match (of(&pair[0]), of(&pair[1])) {
            (Sort::Ring, _) => Sort::Adic,
            (Sort::PowerSeries, Sort::Polynomial | Sort::PadicPolynomial) => Sort::PowerSeries,
            (Sort::Field | Sort::PadicPolynomial | Sort::PowerSeries, argument) => {
                mixed(Sort::Padic, argument)
            }
            (_, argument) => argument,
        },
        Shape::Entry(whole) => match of(whole) {
            Sort::Polynomial | Sort::Matrix => Sort::Exact,
            Sort::PadicPolynomial | Sort::PadicMatrix | Sort::PowerSeries => Sort::Padic,
            other => other,
        },
    }
}

struct Comparer {
    variables: Vec<(&'static str, Released)>,
    values: Vec<(&'static str, Value)>,
    complaints: Vec<String>,
    count: usize,
}

impl Comparer {
    fn new() -> Self {
        let variables = variables();
        let values = variables.iter().map(|(name, own)| (*name, described(own).2)).collect();
        Self { variables, values, complaints: Vec::new(), count: 0 }
    }

    /// How we differ from the released value of a formula, if we do.
    fn difference(&self, text: &str, released: &Released) -> Result<Option<String>, Failure> {
        let (sort, rust_type, expected) = described(released);
        let ours = Interpreter::default().formula(text, &self.values, &mut Transcript::default(), 1 << 20);
        let ours = known(ours?)?;
        let in_rust = converted(&ours, sort)?;
        let is_variable = |name: &str| self.variables.iter().any(|own| own.0 == name);
        let shape = Formula::read(text, 0..text.len())?.shape(&is_variable, &|_| false);
        let stated = shape.map(|shape| sort_of(&shape, &self.variables));
        let is_same = format!("{in_rust:?}") == format!("{released:?}")
            && described(&in_rust).2.is_identical(&expected);
        Ok(match ours.rust_type() {
            _ if !is_same => Some(format!("{in_rust:?}")),
            own if own != rust_type => Some(format!("a {own}")),
            _ => (stated != Some(sort)).then(|| format!("the shape states {stated:?}")),
        })
    }

    /// The released value, if there is one and we agree with it.
    fn compare(&mut self, text: &str) -> Option<Released> {
        let released = evaluate(text, &self.variables).ok()?;
        let ours = self.difference(text, &released).unwrap_or_else(|failure| Some(failure.message()));
        // The evaluator took these for polynomials, which did not fit the type that `math!` stated.
        let is_euclidean = |own: &String| {
            ["remainder modulo a p-adic number", "quotient by a p-adic number"]
                .iter()
                .any(|end| own.ends_with(end))
        };
        if ours.as_ref().is_some_and(is_euclidean) {
            return None;
        }
        self.count += 1;
        let Some(ours) = ours else { return Some(released) };
        let theirs = abridged(&format!("{released:?}"));
        self.complaints.push(format!("{text}\n  released: {theirs}\n  ours: {}", abridged(&ours)));
        None
    }
}

#[test]
fn written_formulas_keep_their_values_and_types() {
    let mut comparer = Comparer::new();
    for text in WRITTEN.iter().chain(ATOMS) {
        comparer
            .complaints
            .extend(evaluate(text, &comparer.variables).err().map(|error| format!("{text}: {error}")));
        comparer.compare(text);
    }
    report(&comparer.complaints, comparer.count);
}

/// The formulas that have had a value, by its sort. Later ones are made of them.
struct Operands {
    random: Rng,
    by_sort: Vec<Vec<String>>,
}

impl Operands {
    /// An exact one may become an exponent or a size, so only small ones are kept.
    fn keep(&mut self, text: &str, value: &Released) {
        let is_small = value.exact().ok().is_none_or(|own| own.numer().bits().max(own.denom().bits()) <= 4);
        if is_small && text.len() < 40 && format!("{value:?}").len() < 300 {
            let sort = described(value).0;
            self.by_sort[SORTS.iter().position(|own| *own == sort).unwrap()].push(text.into());
        }
    }

    fn any(&mut self) -> String {
        loop {
            // Numbers suit the most places, and come first among the sorts.
            let sorts = pick(&mut self.random, &[2, SORTS.len(), SORTS.len()]);
            let texts = &self.by_sort[self.random.usize(..sorts)];
            // The earliest are the plainest.
            let count = texts.len().min(pick(&mut self.random, &[12, usize::MAX]));
            if let Some(text) = self.random.choice(&texts[..count]) {
                return text.clone();
            }
        }
    }

    /// Some operands get no brackets, so the two readers must agree on precedence. Those of a power always
    /// do, as a tower of them would be huge; so do those of a derivative, as the released x²′ was x^(2′).
    fn fill(&mut self, form: &str) -> String {
        let is_tight = ["^", "**", "!", "²", "⁻", "′", "'"].iter().any(|mark| form.contains(mark));
        let mut parts = form.split('@');
        let first = parts.next().unwrap().to_owned();
        parts.fold(first, |text, part| {
            let operand = self.any();
            let is_bare =
                operand.chars().all(|own| own.is_ascii_alphanumeric()) || !is_tight && self.random.bool();
            text + &if is_bare { operand } else { format!("({operand})") } + part
        })
    }

    fn argument(&mut self, parameter: &str) -> String {
        match parameter.trim() {
            _ if self.random.u8(..4) == 0 => self.any(),
            "p" => pick(&mut self.random, &["7", "7", "2"]).into(),
            "n" | "k" | "digits" | "degree" => self.random.i8(-1..5).to_string(),
            "x" if self.random.bool() => "x".into(),
            _ => self.any(),
        }
    }
}

#[test]
fn random_formulas_keep_their_values_and_types() {
    let mut comparer = Comparer::new();
    let mut operands = Operands { random: Rng::with_seed(seed()), by_sort: vec![Vec::new(); SORTS.len()] };
    for text in ATOMS {
        operands.keep(text, &evaluate(text, &comparer.variables).unwrap());
    }
    let functions = FUNCTIONS.iter().flat_map(|own| own.names.split(' ').map(|name| (name, own.parameters)));
    let functions = Vec::from_iter(functions.filter(|own| own.0.starts_with(char::is_alphabetic)));
    let mut untried = functions.clone();
    for _ in 0..ATTEMPTS {
        let function = (operands.random.u8(..4) > 0).then(|| pick(&mut operands.random, &functions));
        let text = match function {
            Some((name, parameters)) => {
                let arguments = Vec::from_iter(parameters.split(',').map(|own| operands.argument(own)));
                format!("{name}({})", arguments.join(", "))
            }
            None => {
                let form = pick(&mut operands.random, FORMS);
                operands.fill(form)
            }
        };
        if let Some(value) = comparer.compare(&text) {
            operands.keep(&text, &value);
            untried.retain(|own| Some(*own) != function);
        }
    }
    println!("{} random formulas had a value", comparer.count);
    comparer.complaints.sort_by_key(String::len);
    report(&comparer.complaints, comparer.count);
    assert!(untried.is_empty(), "no call of these had a value: {untried:?}");
}
