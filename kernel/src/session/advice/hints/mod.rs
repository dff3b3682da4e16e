//! Looks for the cell that the user meant. Repairs are made one after another, each checked by the
//! compiler, and only a cell that compiles is shown.

mod arithmetic;
mod names;
mod python;
mod rust;

use super::slips;
use crate::session::mending::Diagnostic;
use crate::session::reading::{Syntax, bindings};
use crate::session::variables::{Inference, Variables};
use std::collections::BTreeSet;
use std::ops::Range;

/// A hint is worth about two seconds.
const MOST_COMPILES: usize = 24;
const MOST_REPAIRS: usize = 40;
/// Of a longer cell, only the lines that change are shown.
pub(super) const MOST_LINES: usize = 12;

const BY_ENTRY: &str = "an entry is read by `entry`, which counts from 0";

/// What the compiler makes of a cell that is not run.
pub enum Trial {
    Unreadable,
    Read(Syntax, Vec<Diagnostic>),
}

/// Gives nothing for a cell that leads nowhere, or after an interrupt.
pub type Rehearse<'a> = &'a mut dyn FnMut(&str) -> Option<Trial>;

/// A replacement in a text.
type Edit = (Range<usize>, String);

struct Repair {
    reason: String,
    edits: Vec<Edit>,
}

impl Repair {
    fn new(reason: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Self {
        Self { reason: reason.into(), edits: edits.into_iter().collect() }
    }

    fn one(reason: impl Into<String>, range: Range<usize>, text: impl Into<String>) -> Self {
        Self::new(reason, [(range, text.into())])
    }

    /// Of edits that overlap, the first is made.
    fn applied(&self, text: &str) -> Option<String> {
        let mut edits = self.edits.clone();
        edits.sort_by_key(|(range, _)| (range.start, !range.is_empty(), std::cmp::Reverse(range.end)));
        edits.dedup();
        let (mut result, mut copied) = (String::new(), 0);
        for (range, replacement) in edits {
            if range.start >= copied {
                result.extend([text.get(copied..range.start)?, &replacement]);
                copied = range.end;
            }
        }
        Some(result + text.get(copied..)?)
    }
}

fn insertion(at: usize, text: impl Into<String>) -> Edit {
    (at..at, text.into())
}

/// A cell that parses, and what is known around it.
struct Context<'a> {
    syntax: &'a Syntax,
    variables: &'a Variables,
}

impl Context<'_> {
    fn text(&self) -> &str {
        &self.syntax.text
    }

    fn types(&self) -> Inference<'_> {
        Inference::new(self.syntax, self.variables)
    }

    /// The name of a field that the cell or the notebook has.
    fn field(&self) -> Option<String> {
        let makes_field = |local: &&syn::Local| {
            local.init.as_ref().is_some_and(|init| {
                self.syntax.of(&init.expr).starts_with("Qp::new") && self.syntax.of(&init.expr).ends_with('?')
            })
        };
        let here = self.syntax.locals().filter(makes_field).flat_map(|local| bindings(&local.pat)).last();
        here.map(|binding| binding.name).or(self.variables.latest("Qp").map(String::from))
    }

    /// The repairs to try, the likeliest first.
    fn repairs(&self, errors: &[Diagnostic]) -> Vec<Repair> {
        let first = errors
            .iter()
            .filter(|error| error.range().is_some())
            .min_by_key(|error| (!error.is(&["E0425", "E0423"]), error.range().map(|range| range.start)));
        let sure = self.missing_lets().or_else(|| {
            python::ranges(self.text())
                .filter(|_| !self.variables.definitions.has_function("range") && !errors.is_empty())
        });
        if let Some(repair) = sure {
            return vec![repair];
        }
        match (slips::find(self.syntax, self.variables).first(), first) {
            (Some(slip), _) if !first.is_some_and(|error| error.is(&["E0423", "E0618"])) => {
                self.as_formula(&slip.range)
            }
            (_, Some(error)) => [self.for_arithmetic(error), self.for_name(error), self.for_rust(error)]
                .into_iter()
                .flatten()
                .collect(),
            (_, None) => Vec::new(),
        }
    }
}

pub struct Search<'a> {
    variables: &'a Variables,
    rehearse: Rehearse<'a>,
    seen: BTreeSet<String>,
    compiles: usize,
}

/// A cell that compiles, and the reasons for its changes, the last first.
type Found = (String, Vec<String>);

impl<'a> Search<'a> {
    pub fn new(variables: &'a Variables, rehearse: Rehearse<'a>) -> Self {
        Self { variables, rehearse, seen: BTreeSet::new(), compiles: 0 }
    }

    /// The hint for a cell that does not parse.
    pub fn unreadable(mut self, text: &str) -> Option<String> {
        self.follow(text, python::repairs(text)).map(|found| shown(text, found))
    }

    /// The hint for a cell that has slips, and has not been compiled.
    pub fn untried(mut self, text: &str) -> Option<String> {
        self.examine(text.into()).map(|found| shown(text, found))
    }

    /// The hint for a cell that has errors.
    pub fn read(mut self, text: &str, syntax: &Syntax, errors: &[Diagnostic]) -> Option<String> {
        let repairs = Context { syntax, variables: self.variables }.repairs(errors);
        self.follow(text, repairs).map(|found| shown(text, found))
    }

    fn follow(&mut self, text: &str, repairs: Vec<Repair>) -> Option<Found> {
        self.seen.insert(text.into());
        repairs.into_iter().find_map(|repair| {
            let repaired = repair.applied(text).filter(|repaired| !self.seen.contains(repaired))?;
            let (cell, mut reasons) = self.examine(repaired)?;
            reasons.push(repair.reason);
            Some((cell, reasons))
        })
    }

    fn examine(&mut self, text: String) -> Option<Found> {
        if self.compiles == MOST_COMPILES || self.seen.len() > MOST_REPAIRS {
            return None;
        }
        let repairs = match (self.rehearse)(&text)? {
            Trial::Unreadable => python::repairs(&text),
            Trial::Read(syntax, errors) => {
                self.compiles += 1;
                let context = Context { syntax: &syntax, variables: self.variables };
                if errors.is_empty() && slips::find(&syntax, self.variables).is_empty() {
                    return context.formulas_have_values().then_some((text, Vec::new()));
                }
                context.repairs(&errors)
            }
        };
        self.follow(&text, repairs)
    }
}

fn shown(original: &str, (cell, reasons): Found) -> String {
    let mut told: Vec<String> = Vec::new();
    for reason in reasons.into_iter().rev() {
        if !told.contains(&reason) {
            told.push(reason);
        }
    }
    let lines =
        |text| str::lines(text).map(str::trim_end).skip_while(|line| line.is_empty()).collect::<Vec<_>>();
    let (before, mut after) = (lines(original.trim_end()), lines(cell.trim_end()));
    if after.len() > MOST_LINES {
        let same_start = before.iter().zip(&after).take_while(|(old, new)| old == new).count();
        let same_end = before[same_start..]
            .iter()
            .rev()
            .zip(after[same_start..].iter().rev())
            .take_while(|(old, new)| old == new)
            .count();
        after = after[same_start..after.len() - same_end].into();
    }
    format!("Hint: {}:{}", told.join(";\n  "), indented(after))
}

/// The lines of a cell as a hint shows them.
pub(super) fn indented<'a>(lines: impl IntoIterator<Item = &'a str>) -> String {
    lines.into_iter().map(|line| format!("\n    {line}")).collect()
}
