//! Methods as typeset steps, their laws, and their basins.

use super::formulas::{sum, text_of};
use super::rich;
use super::traces::problem_line;
use crate::csv;
use crate::figure::{BasinMap, FAILURES};
use crate::page::{Block, Data, Line, Mark, Role, Span, View, grouped, prose, shorten, table};
use padic_core::{__formula::typeset, Basins, Fate, Law, Method};
use std::collections::BTreeMap;
use std::sync::Arc;

fn method_view(method: &Method) -> View {
    let Some(formula) = method.formula() else { return View::plain(method) };
    let step = |(left, right): (String, Option<String>)| match right {
        Some(right) => prose!("${left} = {right}$"),
        None => prose!("$x_{{\\text{{next}}}} = {left}$"),
    };
    let steps =
        typeset(&formula).unwrap_or_default().into_iter().map(|statement| Block::Line(step(statement)));
    let blocks = vec![Block::Line(Line::text(method)), Block::Item(steps.collect())];
    View::new(blocks).with_text(format!("{method}: {}", text_of(&formula.trim())))
}

/// `d \to 2d - 1`.
pub(super) fn rule(law: &Law) -> String {
    let factor = if law.order() == 1 { "d".into() } else { format!("{}d", law.order()) };
    let gain = (law.gain() != 0).then(|| (law.gain() < 0, law.gain().abs().to_string()));
    format!("d \\to {}", sum([(false, factor)].into_iter().chain(gain).collect(), 4))
}

fn law_view(law: &Law) -> View {
    let mut title = Line::text(law.method()).then(": ");
    title.0.extend(problem_line(&law.problem()).0);
    let cost = law.efficiency_index().map_or(String::new(), |index| {
        let (order, count) = (law.order(), law.evaluations());
        let plural = if count == 1 { "" } else { "s" };
        format!(
            " from {count} evaluation{plural}: the efficiency index is ${order}^{{1/{count}}} = {index:.3}$"
        )
    });
    let mut blocks = vec![
        Block::Line(title),
        Block::Line(prose!(
            "A step takes the correct digits ${}$, exactly, once $d \\ge {}$.",
            rule(law),
            law.holds_from()
        )),
        Block::Line(prose!("Order {}{cost}.", law.order())),
    ];
    blocks.extend(law.remarks().into_iter().map(|remark| Block::Line(Line::text(remark))));
    let term = law.error_term().filter(|term| term.len() < 400).and_then(|term| typeset(&term).ok()?.pop());
    blocks.extend(term.map(|(term, _)| {
        Block::Caption(prose!(
            "At a simple root of any $f$, the error $e = x - \\xi$ becomes ${term} + \\cdots$, where $c_k = f^{{(k)}}(\\xi)/(k!\\,f'(\\xi))$."
        ))
    }));
    View::new(blocks)
}

fn failure_words(fate: Fate) -> &'static str {
    FAILURES.iter().find(|failure| failure.0 == fate).map_or("fails", |failure| failure.2)
}

impl Data for Basins {
    fn write_csv(&self) -> String {
        let row = |(start, fate): (usize, Fate)| match fate {
            Fate::Root(root, steps) => {
                [start.to_string(), "root".into(), root.to_string(), steps.to_string()]
            }
            _ => [start.to_string(), failure_words(fate).into(), String::new(), String::new()],
        };
        let rows = self.fates().into_iter().enumerate().map(row);
        [["start", "fate", "root", "steps"].map(String::from)]
            .into_iter()
            .chain(rows)
            .map(csv::line)
            .collect()
    }
}

fn basins_view(basins: &Basins) -> View {
    // For each fate, whatever its steps: its starts, the first of them, and the fewest and the most steps.
    let mut summary = BTreeMap::<Fate, (usize, usize, usize, usize)>::new();
    for (start, fate) in basins.fates().into_iter().enumerate() {
        let (kind, steps) =
            if let Fate::Root(root, steps) = fate { (Fate::Root(root, 0), steps) } else { (fate, 0) };
        let (count, _, fewest, most) = summary.entry(kind).or_insert((0, start, steps, steps));
        (*count, *fewest, *most) = (*count + 1, steps.min(*fewest), steps.max(*most));
    }
    let (summary, roots) = (Vec::from_iter(summary), basins.roots());
    let row = |index: usize| {
        let (fate, (count, first, fewest, most)) = summary[index];
        let (name, steps) = match fate {
            Fate::Root(index, _) => {
                let root = &roots[index];
                let digits = root.truncate(root.valuation().exact().unwrap_or(0) + 12).to_string();
                let name = Line::text(format!("root {index}: "))
                    .and(Span::Digits(shorten(&digits, 60), Mark::Plain));
                (name, if fewest == most { most.to_string() } else { format!("{fewest} to {most}") })
            }
            _ => (Line::text(failure_words(fate)), String::new()),
        };
        vec![
            Role::Label.of(name),
            Role::Number.text(grouped(count)),
            Role::Number.text(first),
            Role::Number.text(steps),
        ]
    };
    let key = "Each tile is a ball, with the steps that its starts take; the fewer, the darker. One with a notch holds several outcomes, and shows the commonest.";
    let (map, rows) =
        (BasinMap::new(basins), table(&["outcome", "starts", "the first", "steps"], summary.len(), row));
    let text = format!("{}\n{}", map.heading(), View::new(vec![rows.clone()]).text());
    let blocks = vec![Block::Figure(Arc::new(map)), Block::Caption(Line::new(key)), rows];
    View { data: Some(Arc::new(basins.clone())), ..View::new(blocks).with_text(text) }
}

rich! {
    Method: |method| method_view(method);
    Law: |law| law_view(law);
    Basins: |basins| basins_view(basins);
    Fate: |fate| match *fate {
        Fate::Root(root, steps) => View::plain(format!("root {root} in {}", if steps == 1 { "1 step".into() } else { format!("{steps} steps") })),
        failure => View::plain(failure_words(failure)),
    };
}
