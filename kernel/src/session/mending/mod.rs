//! Every change to the user's text. A cell is first mended by what is known of its variables, and
//! then by what the compiler objects to, so that correct Rust keeps its meaning.

mod arguments;
mod closures;
mod decimals;
mod diagnostic;
mod formulas;
mod integers;
mod items;
mod keeping;
mod moves;
mod program;
mod text;

pub use diagnostic::{Diagnostic, Label};
pub use keeping::Fate;
pub use program::Framing;
pub use text::{Place, Program, Step, offset};

use super::evcxr::Report;
use super::reading::Syntax;
use super::variables::{Definitions, Inference, Variables};
use closures::Captures;
use keeping::{Keeping, Taking};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use text::Edit;

/// What has been decided for a cell so far.
#[derive(Clone, Default, PartialEq)]
struct Plan {
    /// Those that forgive. Each is taken back if it does not help.
    edits: Vec<Edit>,
    taking: BTreeMap<String, Taking>,
    keeping: BTreeMap<String, Keeping>,
    /// The variables whose types were settled too late to tell whether `:math` can read them.
    unshared: BTreeSet<String>,
    /// By the start of each closure.
    captures: BTreeMap<usize, Captures>,
    /// The types that are tried for a closure's parameters, by their starts.
    guesses: BTreeMap<usize, &'static str>,
}

pub struct Mender<'a> {
    syntax: &'a Syntax,
    variables: &'a Variables,
    /// As they will be after this cell.
    definitions: Definitions,
    /// The items that the cell defines anew.
    changed: BTreeSet<String>,
    /// The variables of those types.
    stale: BTreeSet<String>,
    plan: Plan,
    tried: Vec<Edit>,
    abandoned_guesses: bool,
    /// Nothing more is forgiven.
    is_literal: bool,
    /// The type of each variable that is kept, from the last compile.
    types: BTreeMap<String, String>,
}

impl<'a> Mender<'a> {
    pub fn new(syntax: &'a Syntax, variables: &'a Variables, count: u64) -> Self {
        let changed = variables.definitions.changed_by(syntax);
        let mut mender = Self {
            syntax,
            variables,
            definitions: variables.definitions.after(syntax, count),
            stale: variables.holding(&changed),
            changed,
            plan: Plan::default(),
            tried: Vec::new(),
            abandoned_guesses: false,
            is_literal: false,
            types: BTreeMap::new(),
        };
        let inference = Inference::new(syntax, variables);
        mender.foresee_keeping();
        mender.foresee_closures();
        mender.foresee_moves(&inference);
        mender.foresee_arguments(&inference);
        mender.foresee_decimals(&inference);
        mender
    }

    pub fn stale(&self) -> &BTreeSet<String> {
        &self.stale
    }

    /// Starts again on the cell just as it was written, if that is another try. Should mending ever
    /// spoil a cell that is correct Rust, it still runs.
    pub fn take_literally(&mut self) -> bool {
        self.is_literal = true;
        !std::mem::take(&mut self.plan.edits).is_empty()
    }

    /// Makes an edit that has not been tried, and says whether it is new.
    fn add(&mut self, edit: Edit) -> bool {
        let is_new = !self.is_literal && !self.tried.contains(&edit);
        if is_new {
            self.tried.push(edit.clone());
            self.plan.edits.push(edit);
        }
        is_new
    }

    fn withdraw(&mut self, range: &Range<usize>) -> bool {
        let last = self.plan.edits.iter().rposition(|edit| edit.range == *range);
        last.map(|index| self.plan.edits.remove(index)).is_some()
    }

    /// The type of an earlier variable that this cell can have.
    fn earlier_type(&self, name: &str) -> Option<&'a str> {
        self.variables.type_of(name).filter(|_| !self.stale.contains(name))
    }

    /// Learns from a compile. Gives its errors, and whether another try may do better.
    pub fn revise(&mut self, report: &Report, program: &Program) -> (Vec<Diagnostic>, bool) {
        let ((errors, types), before) = (Diagnostic::read(report, program), self.plan.clone());
        self.types = types.into_iter().collect();
        for error in &errors {
            let _ = self.mend_closure(error)
                || self.take_back(error)
                || self.mend_move(error)
                || self.mend_math_value(error)
                || self.mend_integer(error)
                || self.mend_argument(error);
        }
        if self.plan == before {
            self.name_types(report, program);
            errors.iter().for_each(|error| self.mend_keeping(error));
        }
        if self.plan == before {
            // What is left is the user's to mend, and is best reported on their own text.
            errors
                .iter()
                .filter_map(Diagnostic::range)
                .for_each(|range| _ = self.withdraw_unless_copy(range));
        }
        if self.plan == before && !errors.is_empty() {
            self.guess_again(&errors);
        }
        (errors, self.plan != before)
    }

    /// Takes back an edit whose own text is at fault.
    fn take_back(&mut self, error: &Diagnostic) -> bool {
        let at_fault = if error.is(&["E0277", "E0283"]) {
            &error.labels[..]
        } else {
            &error.labels[..error.labels.len().min(1)]
        };
        let is_borrowing = error.code.starts_with("E05") && error.code != "E0599" || error.code == "E0382";
        !is_borrowing
            && at_fault
                .iter()
                .any(|label| matches!(&label.place, Place::Inserted(range) if self.withdraw(range)))
    }

    fn withdraw_unless_copy(&mut self, range: &Range<usize>) -> bool {
        self.plan
            .edits
            .iter()
            .rfind(|edit| edit.range == *range)
            .is_some_and(|edit| !edit.after.ends_with(".clone()"))
            && self.withdraw(range)
    }
}
