//! Problems, traces and comparisons.

use super::formulas::{fraction, polynomial, power, sum, text_of};
use super::inexact::inexact_polynomial;
use super::methods::rule;
use super::rich;
use super::spelling::{field_symbol, first_place};
use super::staircase::Window;
use super::systems::equations;
use crate::Plottable;
use crate::figure::has_formula;
use crate::page::{Block, Cell, LONGEST_TEXT, Line, Role, View, grouped, prose, table};
use num_traits::{One, Signed, Zero};
use padic_core::{BigRational, Comparison, Equation, FixedPointMap, Formula, Problem, Trace, Valuation};
use std::sync::Arc;

pub(super) fn problem_line(problem: &Problem) -> Line {
    let text = problem.to_string();
    // The core names a as a small fraction where it is one. In an extension, that letter is taken.
    let letter = if problem.field().is_extension() && !text.contains("= a in") && !text.starts_with("a*x") {
        "c"
    } else {
        "a"
    };
    let named = |name: Option<&str>| {
        name.and_then(|name| name.parse::<BigRational>().ok())
            .map_or(letter.into(), |a| if a.is_integer() { fraction(&a) } else { a.to_string() })
    };
    let equation = match problem.equation() {
        Equation::Inverse(_) => format!("{} \\cdot x = 1", named(text.split("*x = 1").next())),
        Equation::Root(_, n) => format!(
            "{} = {}",
            power("x", n),
            named(text.split(" = ").nth(1).and_then(|rest| rest.split(" in ").next()))
        ),
        Equation::Polynomial(f, _) => format!("{} = 0", polynomial(&f)),
        Equation::Inexact(f, _) => format!("{} = 0", inexact_polynomial(&f, false)),
        Equation::Formula(equation, _) => equations(&equation.to_string()).concat(),
        Equation::Unknown(system, _) if system.formula().len() < 100 => {
            equations(&system.formula()).join("$ and $")
        }
        _ => return Line::text(text),
    };
    prose!("${equation}$ in ${}$", field_symbol(&problem.field()))
}

fn count(value: Option<i64>, at_least: bool) -> Cell {
    Role::Number.text(
        value
            .map_or(String::new(), |value| format!("{}{}", if at_least { "≥ " } else { "" }, grouped(value))),
    )
}

fn measured(valuation: Option<&Valuation>) -> Cell {
    count(valuation.map(Valuation::bound), valuation.is_some_and(|valuation| valuation.exact().is_none()))
}

fn order(trace: &Trace) -> Option<String> {
    trace.estimated_order().map(|order| format!("{order:.2}"))
}

fn trace_view(trace: &Trace) -> View {
    let (iterates, correct, limit) = (trace.iterates(), trace.correct_digits(), trace.limit());
    let (residuals, steps, guarantee, published) = (
        trace.residual_valuations(),
        trace.step_valuations(),
        trace.guarantee(),
        trace.published_residuals(),
    );
    let (window, scale) =
        (Window::new(&limit, &iterates), if limit.is_zero() { 0 } else { first_place(&limit) });
    let mut titles = vec!["$n$", "$x_n$", "correct"];
    titles.extend(guarantee.as_ref().map(|_| "guaranteed"));
    titles.push("residual");
    titles.extend(published.as_ref().map(|_| "published"));
    titles.push("step");
    let row = |n: usize| {
        let before = n.checked_sub(1).map(|previous| scale + correct[previous]);
        let mut row = vec![
            Role::Number.text(n),
            Role::Number.of(window.row(&iterates[n], before, scale + correct[n])),
            count(Some(correct[n]), iterates[n] == limit),
        ];
        row.extend(guarantee.as_ref().map(|bound| count(Some(bound[n]), false)));
        row.push(measured(residuals.get(n)));
        row.extend(published.as_ref().map(|bound| count(Some(bound[n]), false)));
        row.push(measured(steps.get(n)));
        row
    };
    let mut title = Line::text(trace.label()).then(": ");
    title.0.extend(problem_line(&trace.problem()).0);
    let title = order(trace).map_or(title.clone(), |order| title.then(&format!(", estimated order {order}")));
    let mut blocks = vec![Block::Line(title), table(&titles, iterates.len(), row), window.key()];
    let law = has_formula(trace).then(|| trace.law().ok()).flatten();
    blocks.extend(law.map(|law| {
        let reach =
            law.holds_below().map_or(String::new(), |below| format!(", below {} digits", grouped(below)));
        Block::Caption(prose!("Its law is ${}$ for $d \\ge {}${reach}.", rule(&law), law.holds_from()))
    }));
    View { data: Some(Arc::new(trace.plot())), ..View::new(blocks) }
}

/// The counts on one short line; of many, the first and the last two.
pub(super) fn listed(counts: &[i64]) -> String {
    const WIDTH: usize = 44;
    let texts: Vec<String> = counts.iter().map(|count| count.to_string().replace('-', "−")).collect();
    let whole = texts.join(", ");
    if whole.len() <= WIDTH || texts.len() < 5 {
        return whole;
    }
    let elided =
        |first: usize| format!("{}, …, {}", texts[..first].join(", "), texts[texts.len() - 2..].join(", "));
    (2..8.min(texts.len() - 2))
        .rev()
        .map(elided)
        .find(|line| line.len() <= WIDTH)
        .unwrap_or_else(|| elided(1))
}

fn comparison_view(comparison: &Comparison) -> View {
    let (traces, plot) = (comparison.traces(), comparison.plot());
    // Such methods are made to spare evaluations.
    let counts_evaluations = traces.iter().any(has_formula);
    let total = |counts: Option<Vec<u64>>| {
        count(counts.and_then(|mut counts| counts.pop()).map(|total| total as i64), false)
    };
    let row = |index: usize| {
        let trace = &traces[index];
        let mut row = vec![
            Role::Label.text(trace.label()),
            Role::Number.text(grouped(trace.iterations())),
            Role::Number.text(order(trace).unwrap_or_default()),
            total(trace.multiplications()),
            Role::Number.text(
                trace
                    .work()
                    .and_then(|mut work| work.pop())
                    .map(|work| format!("{work:.1}"))
                    .unwrap_or_default(),
            ),
        ];
        row.extend(counts_evaluations.then(|| total(trace.evaluations())));
        row.push(Role::Label.text(listed(&trace.correct_digits())));
        row
    };
    let mut titles = vec!["method", "steps", "order", "products", "work"];
    titles.extend(counts_evaluations.then_some("evaluations"));
    titles.push("correct digits");
    let rows = table(&titles, traces.len(), row);
    let key = Line::new(
        "The order is estimated from the digits. Products are long multiplications; work weighs each by its length.",
    );
    plot.above(vec![rows, Block::Caption(key)])
}

fn formula(value: &Formula) -> String {
    let term = |(coefficient, i, e): (BigRational, usize, BigRational)| {
        let with = |integer: &padic_core::BigInt, symbol: Option<String>| match symbol {
            Some(symbol) if integer.is_one() => symbol,
            symbol => super::formulas::integer(integer) + &symbol.unwrap_or_default(),
        };
        let above = with(&coefficient.numer().abs(), (i > 0).then(|| power("x", i)));
        let below = with(coefficient.denom(), (!e.is_zero()).then(|| power("a", e)));
        (
            coefficient.is_negative(),
            if below == "1" { above } else { format!("\\frac{{{above}}}{{{below}}}") },
        )
    };
    sum(value.terms().into_iter().map(term).collect(), 40)
}

rich! {
    Problem: |problem| View::new(vec![Block::Line(problem_line(problem))]).with_text(problem);
    Trace: |trace| trace_view(trace);
    Comparison: |comparison| comparison_view(comparison);
    Formula: |value| View::new(vec![Block::Line(Line::math(formula(value)))]).with_text_within(value, LONGEST_TEXT);
    FixedPointMap: |map| {
        let (g, h, order) = (map.g(), map.h(), map.order());
        let identity = prose!("$g(x) = \\xi + {}\\,h(x)$, where ${} = a$", power("(x - \\xi)", order), power("\\xi{}", map.degree()));
        let blocks = vec![Block::Line(prose!("$g(x) = {}$", formula(&g))), Block::Line(prose!("$h(x) = {}$", formula(&h))), Block::Caption(identity)];
        View::new(blocks).with_text(format!("g(x) = {}\nh(x) = {}", text_of(&g), text_of(&h)))
    };
}
