//! Polynomials, series and matrices with p-adic parts, their polygons, and the liftings of factors.

use super::formulas::{corners, fraction, polynomial, power, sum};
use super::numbers::one_line;
use super::rich;
use super::spelling::{Spelling, field_symbol};
use super::traces::listed;
use crate::Plottable;
use crate::figure::{Polygon, ValuationMap};
use crate::page::{Block, LONGEST_TEXT, Line, Role, View, grouped, prose, table};
use padic_core::{
    BigRational, Factor, FactorComparison, FactorLifting, FactorTrace, NewtonPolygon, Padic, PadicMatrix,
    PadicPolynomial, PowerSeries, PrecisionTrace, Valuation,
};
use std::sync::Arc;

/// The fraction that has these digits, if it is so short that this is no accident.
fn short_fraction(x: &Padic) -> Option<BigRational> {
    let x = x.to_base().ok().filter(|x| x.valuation().bound().abs() < 12)?;
    let value = x.truncate(x.valuation().bound() + 64).to_rational().ok().filter(|value| x == value)?;
    let (size, known) =
        (value.numer().bits() + value.denom().bits(), x.significant_digits() as u64 * (x.prime().bits() - 1));
    (size <= 40 && (2 * size <= known || value.is_integer() && size <= 7)).then_some(value)
}

/// A number in little room: a short fraction or its lowest digits, and its O(...).
fn number(x: &Padic, digits: i64) -> String {
    let spelling = Spelling::of(x);
    let error = format!("O({})", power(&spelling.symbol, x.precision()));
    let first = spelling.first;
    match short_fraction(x) {
        _ if x.is_zero() => error,
        Some(value) => format!("{} + {error}", fraction(&value)),
        None if x.prime() < 10.into()
            && !x.field().is_extension()
            && (1 - digits..digits / 2).contains(&first)
            && x.precision() > 0 =>
        {
            let lowest = x.truncate(first.min(0) + digits).to_string();
            format!("\\ldots{} + {error}", lowest.trim_start_matches('.'))
        }
        None => {
            let shown = x.precision().min(first + digits / 4);
            let terms = (first..shown).filter_map(|exponent| spelling.term(exponent));
            let rest = (shown < x.precision()).then(|| "\\cdots".to_owned());
            terms.chain(rest).chain([error]).collect::<Vec<_>>().join(" + ")
        }
    }
}

/// Each coefficient that is not exactly 0, times its power of x.
fn terms(f: &PadicPolynomial) -> Vec<(usize, Padic)> {
    let heights = f.newton_polygon().map(|polygon| polygon.valuations()).unwrap_or_default();
    f.coefficients()
        .into_iter()
        .enumerate()
        .filter(|(degree, _)| heights[*degree] != Valuation::Infinite)
        .collect()
}

/// Only the terms that `sum` keeps are written out.
fn written(terms: &[(usize, Padic)], is_monic: bool) -> String {
    const MOST: usize = 12;
    let term = |(index, (degree, coefficient)): (usize, &(usize, Padic))| match degree {
        _ if index > MOST && index + 3 < terms.len() => String::new(),
        1.. if is_monic && index == 0 => power("x", degree),
        0 => format!("({})", number(coefficient, 12)),
        _ => format!("({})\\,{}", number(coefficient, 12), power("x", degree)),
    };
    sum(terms.iter().enumerate().map(|own| (false, term(own))).collect(), MOST)
}

pub(super) fn inexact_polynomial(f: &PadicPolynomial, is_monic: bool) -> String {
    written(&Vec::from_iter(terms(f).into_iter().rev()), is_monic)
}

fn series_view(f: &PowerSeries) -> View {
    let (known, rest) = (terms(&f.to_polynomial()), format!("O({})", power("x", f.coefficients().len())));
    let formula = if known.is_empty() { rest } else { format!("{} + {rest}", written(&known, false)) };
    let caption = match f.converges_above() {
        _ if f.is_polynomial() => prose!("The later terms are 0."),
        Some(r) => prose!("It is proved to converge for $v(x) > {r}$."),
        None => prose!("Nothing is known of the later terms."),
    };
    View::new(vec![Block::Line(Line::math(formula)), Block::Caption(caption)])
        .with_text_within(f, LONGEST_TEXT)
}

fn matrix_view(a: &PadicMatrix) -> View {
    let ((height, width), valuations) = (a.dimensions(), a.valuations());
    let entry = |row: usize, column: usize| match a.entry(row, column) {
        Some(x) if valuations[row][column] != Valuation::Infinite => {
            number(&x, if width <= 3 { 12 } else { 4 })
        }
        _ => "0".into(),
    };
    let numbers = Block::Line(Line::default().and(corners([height, width], [12, 5], entry)));
    View::new(vec![numbers, Block::Figure(Arc::new(ValuationMap::new(a)))]).with_text_within(a, LONGEST_TEXT)
}

fn polygon_view(polygon: &NewtonPolygon) -> View {
    let (figure, roots) = (Polygon::new(polygon), polygon.root_valuations());
    let count = |alike: &[Valuation]| {
        let number = if alike.len() == 1 { "one".into() } else { grouped(alike.len()) };
        if alike[0] == Valuation::Infinite {
            format!("{number} at 0")
        } else {
            format!("{number} of valuation {}", alike[0])
        }
    };
    let groups = Vec::from_iter(roots.chunk_by(|a, b| a == b).take(40).map(count));
    let noun = if polygon.is_of_series() { "Zeros that the known terms prove" } else { "Roots" };
    let caption = format!("{noun}: {}.", if groups.is_empty() { "none".into() } else { groups.join(", ") })
        .replace('-', "−");
    View::new(vec![Block::Figure(Arc::new(figure)), Block::Caption(Line::text(caption))])
        .with_text_within(polygon, LONGEST_TEXT)
}

fn lifting_line(lifting: &FactorLifting) -> Line {
    let (g, f) = (polynomial(&lifting.start()), polynomial(&lifting.polynomial()));
    prose!("The factor ${g}$ of ${f}$, lifted in ${}$", field_symbol(&lifting.field()))
}

fn factor_trace_view(trace: &FactorTrace) -> View {
    let (iterates, correct, (g, h)) = (trace.iterates(), trace.correct_digits(), trace.factors());
    let row = |n: usize| {
        let factor = Role::Label.math(inexact_polynomial(&iterates[n], true));
        vec![Role::Number.text(n), Role::Number.text(grouped(correct[n])), factor]
    };
    let blocks = vec![
        Block::Line(
            lifting_line(&trace.lifting()).then(&format!(": {} lifting", trace.label().to_lowercase())),
        ),
        table(&["$n$", "correct", "$g_n$"], iterates.len(), row),
        Block::Line(prose!("$g = {}$", inexact_polynomial(&g, true))),
        Block::Line(prose!("$h = {}$", inexact_polynomial(&h, true))),
    ];
    View { data: Some(Arc::new(trace.plot())), ..View::new(blocks) }
}

fn factor_comparison_view(comparison: &FactorComparison) -> View {
    let traces = comparison.traces();
    let row = |index: usize| {
        let trace = &traces[index];
        let steps = Role::Number.text(grouped(trace.iterations()));
        vec![Role::Label.text(trace.label()), steps, Role::Label.text(listed(&trace.correct_digits()))]
    };
    comparison.plot().above(vec![table(&["lifting", "steps", "correct digits"], traces.len(), row)])
}

fn precision_view(trace: &PrecisionTrace) -> View {
    let (labels, kept, determined) = (trace.labels(), trace.kept(), trace.determined());
    // Of a long recurrence, the table has the steps at which the arithmetic loses a digit.
    let is_shown = |&n: &usize| {
        labels.len() <= 16
            || n == 0
            || n + 1 == labels.len()
            || n <= kept.len() && kept.get(n) != kept.get(n - 1)
    };
    let shown = Vec::from_iter((0..labels.len()).filter(is_shown));
    let row = |index: usize| {
        let n = shown[index];
        let own = Role::Number.text(kept.get(n).map_or("none".into(), grouped));
        vec![Role::Label.text(&labels[n]), own, Role::Number.text(determined[n])]
    };
    let mut blocks = vec![table(&["step", "kept", "determined"], shown.len(), row)];
    let failed = labels.get(kept.len()).map_or("the next step", String::as_str);
    blocks.extend(
        trace
            .failure()
            .map(|why| Block::Caption(Line::text(format!("The arithmetic fails at {failed}: {why}.")))),
    );
    trace.plot().above(blocks)
}

rich! {
    PadicPolynomial: |f| one_line(Line::math(inexact_polynomial(f, false)), f);
    Factor: |f| one_line(prose!("${}$,  with $e = {}$ and $f = {}$", inexact_polynomial(f, true), f.ramification_index(), f.residue_degree()), f);
    PowerSeries: |f| series_view(f);
    PadicMatrix: |a| matrix_view(a);
    NewtonPolygon: |polygon| polygon_view(polygon);
    FactorLifting: |lifting| one_line(lifting_line(lifting), lifting);
    FactorTrace: |trace| factor_trace_view(trace);
    FactorComparison: |comparison| factor_comparison_view(comparison);
    PrecisionTrace: |trace| precision_view(trace);
}
