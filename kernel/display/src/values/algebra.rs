//! Polynomials, matrices and Chinese fractions, typeset.

use super::formulas::{self, factor, integer, polynomial, power, quotient, rational_function, sum};
use super::numbers::one_line;
use super::rich;
use crate::page::{Block, LONGEST_TEXT, Line, View, prose};
use num_traits::{One, Signed};
use padic_core::{BigInt, Burnol, Chinese, Matrix, Polynomial, PowerExpansion, RationalFunction};

/// The parts of a Chinese fraction, as LaTeX.
struct Fraction {
    /// aⱼ, nⱼ, aⱼ·yⱼ and yⱼ.
    congruences: Vec<[String; 4]>,
    reduced: String,
    /// U, B, V, P and A, as factors.
    factors: [String; 5],
    solution: String,
}

impl Fraction {
    fn view(&self, unknown: &str) -> View {
        let weighted = |numerator: usize| {
            sum(
                self.congruences
                    .iter()
                    .map(|parts| (false, format!("\\frac{{{}}}{{{}}}", parts[numerator], parts[1])))
                    .collect(),
                6,
            )
        };
        let problem: Vec<String> = self
            .congruences
            .iter()
            .take(8)
            .map(|[a, n, ..]| format!("${unknown} \\equiv {a}$ mod ${n}$"))
            .collect();
        let more = self
            .congruences
            .len()
            .checked_sub(8)
            .filter(|&more| more > 0)
            .map_or(String::new(), |more| format!(", and {more} more"));
        let [u, b, v, p, a] = &self.factors;
        View::new(vec![
            Block::Line(prose!("{}{more}", problem.join(",  "))),
            Block::Line(prose!(
                "The fraction: $\\frac{{{}}}{{{}}} = {}$",
                weighted(2),
                weighted(3),
                self.reduced
            )),
            Block::Line(prose!("Bézout: ${u} \\cdot {b} + {v} \\cdot {p} = 1$")),
            Block::Line(prose!("So ${unknown} \\equiv {u} \\cdot {a} \\equiv {}$ mod ${p}$", self.solution)),
        ])
    }
}

/// The parts of a solved problem, given how to write a term alone, as a factor, and in a product.
macro_rules! fraction_of {
    ($chinese:expr, $alone:expr, $factor:expr, $over:expr) => {{
        let ((above, below), (u, v)) = ($chinese.fraction(), $chinese.bezout());
        let weights = $chinese.weights();
        let congruences = $chinese.congruences().into_iter().zip(&weights).map(|((a, n), y)| {
            let product =
                if $alone(y) == "1" { $alone(&a) } else { format!("{} \\cdot {}", $factor(&a), $factor(y)) };
            [$alone(&a), $alone(&n), product, $alone(y)]
        });
        Fraction {
            congruences: congruences.collect(),
            reduced: $over(&above, &below),
            factors: [&u, &below, &v, &$chinese.modulus(), &above].map($factor),
            solution: $alone(&$chinese.solution()),
        }
    }};
}

fn integer_factor(value: &BigInt) -> String {
    if value.is_negative() { format!("({})", integer(value)) } else { integer(value) }
}

fn expansion_view(expansion: &PowerExpansion) -> View {
    let coefficients = expansion.coefficients();
    let term = |(k, c): (usize, &RationalFunction)| {
        let (negative, whole) = (
            c.numerator().leading().is_negative(),
            c.denominator().degree() == Some(0) && c.denominator().leading().is_one(),
        );
        let numerator = if negative { -c.numerator() } else { c.numerator() };
        let size = if whole { factor(&numerator) } else { quotient(&numerator, &c.denominator()) };
        (negative, if k == 0 { size } else { format!("{size}\\,{}", power("Q", k)) })
    };
    let terms = coefficients.iter().enumerate().filter(|(_, c)| !c.numerator().is_zero()).map(term).collect();
    let modulus =
        prose!("modulo ${}$, where $Q = {}$", power("Q", coefficients.len()), polynomial(&expansion.base()));
    View::new(vec![Block::Line(Line::math(sum(terms, 8))), Block::Caption(modulus)])
}

rich! {
    Polynomial: |f| one_line(Line::math(polynomial(f)), f);
    RationalFunction: |f| one_line(Line::math(rational_function(f)), f);
    PowerExpansion: |expansion| expansion_view(expansion);
    Matrix: |a| {
        let size = (a.size() > 12).then(|| Block::Caption(prose!("The corners of a ${0} \\times {0}$ matrix.", a.size())));
        View::new([Block::Line(Line::default().and(formulas::matrix(a)))].into_iter().chain(size).collect()).with_text_within(a, LONGEST_TEXT)
    };
    Burnol: |burnol| {
        let first = (1..=3).flat_map(|n| burnol.u(n).map(|u| Block::Line(prose!("$U_{n} = {}$", polynomial(&u)))));
        let rule = prose!("$U_{{n+1}} = -n\\,Q'U_n + Q\\,U_n'$, where $Q = {}$", polynomial(&burnol.q()));
        View::new(first.chain([Block::Caption(rule)]).collect())
    };
    Chinese<BigInt>: |chinese| fraction_of!(chinese, integer, integer_factor, |a, b| format!("\\frac{{{}}}{{{}}}", integer(a), integer(b))).view("x");
    Chinese<Polynomial>: |chinese| fraction_of!(chinese, polynomial, factor, quotient).view("f");
}
