//! Fields, balls, sequences, sums and the reasons that come with roots.

use super::formulas::{base_symbol, fraction, fraction_text, integer, is_valuation, norm, polynomial, power};
use super::rich;
use super::spelling::Spelling;
use super::staircase::Window;
use crate::page::{Block, LONGEST_TEXT, Line, Role, Span, View, grouped, prose, table};
use crate::{Notation, Rich};
use num_traits::Signed;
use padic_core::{
    Ball, BigRational, CoherentSequence, Error, FactorialValuation, HenselLift, Norm, PowerTest,
    ProductFormula, SeriesSum, Valuation, Zn,
};

pub(super) fn one_line(line: Line, text: &impl ToString) -> View {
    View::new(vec![Block::Line(line)]).with_text_within(text.to_string(), LONGEST_TEXT)
}

pub(super) fn verdict(holds: bool) -> &'static str {
    if holds { "✓" } else { "✗" }
}

fn sequence_view(sequence: &CoherentSequence) -> View {
    let (terms, steps, base) = (sequence.terms(), sequence.steps(), base_symbol(&sequence.base(), "b"));
    let row = |index: usize| {
        let check = index.checked_sub(1).map_or(Line::default(), |before| {
            let (own, previous) = &steps[before];
            let unlike =
                if own == previous { String::new() } else { format!(", not ${}$", integer(previous)) };
            prose!(
                "{} ${} \\equiv {}$ mod ${}${unlike}",
                verdict(own == previous),
                integer(&terms[index]),
                integer(own),
                power(&base, index)
            )
        });
        vec![Role::Number.text(index + 1), Role::Number.math(integer(&terms[index])), Role::Label.of(check)]
    };
    let conclusion = match steps.iter().position(|(own, previous)| own != previous) {
        None => prose!("Coherent in base {}: each term extends the one before.", sequence.base()),
        Some(index) => prose!(
            "Not coherent in base {}: term {} does not extend term {}.",
            sequence.base(),
            index + 2,
            index + 1
        ),
    };
    View::new(vec![
        table(&["$n$", "$x_n$", "agrees with $x_{n-1}$"], terms.len(), row),
        Block::Caption(conclusion),
    ])
}

impl Rich for SeriesSum {
    fn view(&self, notation: Notation) -> View {
        let (value, sums) = (self.value(), self.partial_sums());
        let window = Window::new(&value, sums.iter().map(|(sum, _)| sum));
        let right = |index: usize| (&sums[index].0 - &value).valuation().bound();
        let row = |n: usize| {
            let digits = window.row(&sums[n].0, n.checked_sub(1).map(right), right(n));
            vec![Role::Number.text(n), Role::Number.text(sums[n].1), Role::Number.of(digits)]
        };
        let total = value.view(notation);
        let steps = vec![
            table(&["$n$", "valuation of term", "partial sum"], sums.len(), row),
            window.key(),
            Block::Line(prose!("The sum, from {} terms:", grouped(self.terms_used()))),
        ];
        let text = format!("{}\n{}", View::new(steps.clone()).text(), total.text());
        View::new([steps, total.blocks].concat()).with_text(text)
    }
}

impl Rich for HenselLift {
    fn view(&self, notation: Notation) -> View {
        let (residual, k, root) = (self.residual(), self.slope_valuation(), self.root().view(notation));
        let distance = if residual.exact().is_some() { Valuation::Exactly } else { Valuation::AtLeast }(
            residual.bound() - k,
        );
        let reasons = vec![
            Block::Line(prose!(
                "$f(x) = {}$ at $x = {}$:",
                polynomial(&self.polynomial()),
                Spelling::of(&self.start()).series()
            )),
            Block::Line(prose!(
                "$v(f(x)) {} > {} = 2\\,v(f'(x))$, so one root $\\xi$ has $v(\\xi - x) {}$:",
                is_valuation(residual),
                2 * k,
                is_valuation(distance)
            )),
        ];
        let text = format!("{}\n{}", View::new(reasons.clone()).text(), root.text());
        View::new([reasons, root.blocks].concat()).with_text(text)
    }
}

fn power_test_view(test: &PowerTest) -> View {
    let text = format!("{} {test}", test.answer().map_or("?", verdict)).replace('-', "−");
    let parts = text.split_once("Q_").and_then(|(claim, rest)| Some((claim, rest.split_once(':')?)));
    let line = parts.map_or(Line::text(&text), |(claim, (prime, reason))| {
        let (prime, above) = prime.split_at(prime.find('(').unwrap_or(prime.len()));
        Line::text(claim).then(&format!("$\\mathbb{{Q}}_{{{prime}}}{above}$:")).and(Span::Text(reason.into()))
    });
    one_line(line, test)
}

fn product_formula_view(formula: &ProductFormula) -> View {
    let (x, norms) = (formula.fraction(), formula.norms());
    let row = |index: usize| match norms.get(index) {
        Some(norm) => vec![
            Role::Number.text(norm.base()),
            Role::Number.text(norm.valuation()),
            Role::Number.text(norm.to_rational().map(|size| size.to_string()).unwrap_or_default()),
        ],
        None => vec![Role::Number.math("\\infty"), Role::Number.text(""), Role::Number.text(x.abs())],
    };
    let conclusion = prose!(
        "For $x = {x}$ every other norm is 1, and the product of all is ${}$.",
        fraction(&formula.product())
    );
    View::new(vec![table(&["$p$", "$v_p(x)$", "$|x|_p$"], norms.len() + 1, row), Block::Caption(conclusion)])
}

rich! {
    Zn: |z| one_line(prose!("$\\mathbb{{Z}}_{{{}}}$ with {} digits", z.base(), grouped(z.precision())), z);
    BigRational: |value| one_line(Line::math(fraction(value)), &fraction_text(value));
    Valuation: |valuation| View::plain(valuation);
    Norm: |value| one_line(Line::math(norm(value, &value.base().to_string())), value);
    Ball: |ball| one_line(prose!("${}$, the ball of radius ${}$", Spelling::new(ball, "b").series(), norm(&ball.radius(), &base_symbol(&ball.base(), "b"))), ball);
    CoherentSequence: |sequence| sequence_view(sequence);
    ProductFormula: |formula| product_formula_view(formula);
    PowerTest: |test| power_test_view(test);
    FactorialValuation: |v| {
        let (p, n) = (v.prime(), integer(&v.n()));
        one_line(prose!("$v_{{{p}}}({n}!) = \\frac{{{n} - {}}}{{{p} - 1}} = {}$", v.digit_sum(), integer(&v.value())), v)
    };
    Error: |error| View::plain(format!("{error:#}"));
}
