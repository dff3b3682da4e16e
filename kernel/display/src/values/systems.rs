//! Systems of equations, linear ones, and roots modulo an integer.

use super::formulas::{base_symbol, fraction, integer, is_valuation, matrix, polynomial, power};
use super::rich;
use super::spelling::Spelling;
use super::traces::listed;
use crate::Plottable;
use crate::figure::{LiftingTree, MOST_ROWS};
use crate::page::{Block, LONGEST_TEXT, Line, Mark, Role, Span, View, grouped, prose, shorten, table};
use num_traits::Zero;
use padic_core::{
    __formula::typeset, BigRational, LinearComparison, LinearSystem, LinearTrace, ModularRoots, System,
    SystemLift,
};
use std::sync::Arc;

const MOST_TREES: usize = 3;

/// Each equation as LaTeX.
pub(super) fn equations(formula: &str) -> Vec<String> {
    let equation =
        |(left, right): (String, Option<String>)| format!("{left} = {}", right.unwrap_or("0".into()));
    typeset(formula).unwrap_or_default().into_iter().map(equation).collect()
}

fn system_blocks(system: &System) -> Vec<Block> {
    let rows = equations(&system.formula()).into_iter().map(|equation| Block::Line(Line::math(equation)));
    let unknowns = typeset(&system.unknowns().join(",")).unwrap_or_default().into_iter().map(|name| name.0);
    let key = prose!(
        "for ${}$ in $\\mathbb{{Z}}_{{{}}}$",
        unknowns.collect::<Vec<_>>().join(", "),
        system.field().prime()
    );
    vec![Block::Item(rows.collect()), Block::Caption(key)]
}

fn lift_view(lift: &SystemLift) -> View {
    let (unknowns, start, root, k) =
        (lift.system().unknowns(), lift.start(), lift.root(), lift.slope_valuation());
    let row = |index: usize| {
        let digits = Line::default().and(Span::Digits(shorten(&root[index].to_string(), 70), Mark::Plain));
        vec![
            Role::Label.text(&unknowns[index]),
            Role::Number.math(Spelling::of(&start[index]).series()),
            Role::Number.of(digits),
        ]
    };
    let reason = prose!(
        "$v(F(x)) {} > {} = 2\\,v(\\mathrm{{det}}\\,J(x))$, so one root $\\xi$ has $v(\\xi - x) > {k}$:",
        is_valuation(lift.residual()),
        2 * k
    );
    View::new(
        [
            system_blocks(&lift.system()),
            vec![Block::Line(reason), table(&["", "start", "root"], unknowns.len(), row)],
        ]
        .concat(),
    )
}

/// Up to 12 entries; of more, the first and the last.
fn column(entries: &[BigRational]) -> Span {
    let mut rows: Vec<Vec<String>> = entries.iter().map(|entry| vec![fraction(entry)]).collect();
    if rows.len() > 12 {
        rows.splice(5..rows.len() - 2, [vec!["\\vdots".into()]]);
    }
    Span::Matrix(rows)
}

fn linear_view(system: &LinearSystem) -> View {
    let line = Line::default().and(matrix(&system.matrix())).then("$x =$").and(column(&system.right_side()));
    View::new(vec![Block::Line(line.then(&format!(" in $\\mathbb{{Q}}_{{{}}}$", system.prime())))])
}

fn linear_trace_view(trace: &LinearTrace) -> View {
    let (digits, work) = (trace.correct_digits(), trace.work());
    let row = |step: usize| {
        vec![
            Role::Number.text(step),
            Role::Number.text(grouped(digits[step])),
            Role::Number.text(grouped(work[step])),
        ]
    };
    let blocks = vec![
        Block::Line(Line::text(
            format!("{}: {}", trace.label(), trace.system()).replace(" in Q_", " for p = "),
        )),
        table(&["step", "digits", "work"], digits.len(), row),
        Block::Line(
            prose!("At step {} the fractions can be read off: $x =$", trace.readable_at())
                .and(column(&trace.solution())),
        ),
    ];
    View { data: Some(Arc::new(trace.plot())), ..View::new(blocks) }
}

fn linear_comparison_view(comparison: &LinearComparison) -> View {
    let (traces, plot) = (comparison.traces(), comparison.plot());
    let row = |index: usize| {
        let trace = &traces[index];
        vec![
            Role::Label.text(trace.label()),
            Role::Number.text(grouped(trace.readable_at())),
            Role::Number.text(grouped(trace.work()[trace.readable_at()])),
            Role::Label.text(listed(&trace.correct_digits())),
        ]
    };
    let summary = vec![
        table(&["method", "fractions at step", "work", "digits"], traces.len(), row),
        Block::Caption(Line::new("Work counts each product by the digits of its longer factor.")),
    ];
    plot.above(summary)
}

fn modular_view(roots: &ModularRoots) -> View {
    let (f, factors, balls, count) = (roots.polynomial(), roots.factors(), roots.balls(), roots.count());
    let powers: Vec<String> = factors.iter().map(|(p, exponent)| power(p, exponent)).collect();
    let modulus = if powers.is_empty() { "1".into() } else { powers.join(" \\cdot ") };
    let number = match integer(&count).as_str() {
        "0" => "no solution".into(),
        "1" => "one solution".into(),
        many => format!("${many}$ solutions"),
    };
    let row = |index: usize| {
        let (ball, p) = (&balls[index], balls[index].base());
        let exponent = factors.iter().find(|factor| factor.0 == p).map_or(0, |factor| factor.1 as i64);
        let size = match exponent - ball.level() {
            0 => "1".into(),
            free => power(base_symbol(&p, "p"), free),
        };
        vec![
            Role::Number.text(&p),
            Role::Label.math(Spelling::new(ball, "p").series()),
            Role::Number.math(size),
        ]
    };
    let mut blocks =
        vec![Block::Line(prose!("${} \\equiv 0$ modulo ${modulus}$ has {number}.", polynomial(&f)))];
    if !count.is_zero() && !balls.is_empty() {
        blocks.push(table(&["$p$", "ball", "solutions in it"], balls.len(), row));
        blocks.extend(
            (factors.len() > 1)
                .then(|| Block::Caption(Line::new("A solution lies in one ball of each prime."))),
        );
    }
    let text = View::new(blocks.clone()).text();
    for (p, exponent) in factors.iter().take(MOST_TREES) {
        blocks.push(Block::Figure(Arc::new(LiftingTree::new(&f, p, *exponent))));
        let rest =
            || Block::Caption(prose!("The tree shows {MOST_ROWS} of the {} levels.", grouped(exponent)));
        blocks.extend((*exponent > MOST_ROWS).then(rest));
    }
    View::new(blocks).with_text_within(text, LONGEST_TEXT)
}

rich! {
    System: |system| View::new(system_blocks(system)).with_text(system);
    SystemLift: |lift| lift_view(lift);
    LinearSystem: |system| linear_view(system);
    LinearTrace: |trace| linear_trace_view(trace);
    LinearComparison: |comparison| linear_comparison_view(comparison);
    ModularRoots: |roots| modular_view(roots);
}
