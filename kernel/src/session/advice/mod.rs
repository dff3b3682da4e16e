//! Errors in the user's own terms: the place in the cell, and either `:math` above it or a mended cell that is
//! known to compile.

mod excerpt;
mod hints;
mod history;
pub mod manual;
pub mod math_manual;
mod pasted;
mod slips;

pub use hints::Trial;
pub use history::History;

use super::evcxr::Report;
use super::mending::{Diagnostic, Place, Step};
use super::reading::lexical::words;
use super::reading::{Cell, Flaw, Syntax};
use super::variables::{Gone, Variables, types};
use crate::language::Failure;
use excerpt::{Label, excerpt};
use hints::{Rehearse, Search};
use pasted::Pasted;

/// Later errors mostly follow from the first.
const MOST_ERRORS: usize = 3;

pub struct Adviser<'a> {
    pub cell: &'a Cell,
    pub variables: &'a Variables,
    pub history: &'a History,
}

pub fn listed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    names.into_iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}

/// Takes out the paths and the wrappers that the user never wrote.
fn tidy(text: &str) -> String {
    let shown = |(index, part): (usize, &str)| match part.split_once("{closure@") {
        Some((before, _)) if index % 2 == 1 => format!("{}closure", types::short(before)),
        _ => types::short(part),
    };
    text.split('`').enumerate().map(shown).collect::<Vec<_>>().join("`").replace("Result<(), Stop>", "()")
}

fn is_about_generated_code(text: &str) -> bool {
    [
        "evcxr",
        "padic_value",
        "padic_result",
        "padic_kept",
        "closure that",
        "dispatch::",
        "required by a bound",
    ]
    .iter()
    .any(|word| text.to_lowercase().contains(word))
}

/// For `:explain`.
pub fn explanations(errors: &[Diagnostic]) -> String {
    let mut texts: Vec<&str> = errors
        .iter()
        .take(MOST_ERRORS)
        .map(|error| error.explanation.trim_end())
        .filter(|text| !text.is_empty())
        .collect();
    texts.dedup();
    texts.join("\n\n")
}

/// For a cell that does not parse.
fn explain_flaw(cell: &Cell, flaw: &Flaw) -> Failure {
    let (range, message) = match flaw {
        Flaw::Formula(failure) => {
            let labels =
                Vec::from_iter(failure.places().iter().map(|place| Label::bare(place.bytes.clone())));
            let mut details = excerpt(cell, &cell.rust, &labels);
            details.extend(failure.hints().iter().map(|hint| format!("Hint: {hint}")));
            return Failure { details, ..Failure::new(failure.kind(), failure.message()) };
        }
        Flaw::Unbalanced { at, open: true } => (*at..*at, "this is opened and never closed"),
        Flaw::Unbalanced { at, .. } if cell.rust[*at..].starts_with([')', ']', '}']) => {
            (*at..*at, "this bracket does not match the last one opened")
        }
        Flaw::Unbalanced { at, .. } if cell.rust[*at..].starts_with('\'') => {
            (*at..*at, "text goes in double quotes: \"like this\"")
        }
        Flaw::Unbalanced { at, .. } => (
            *at..*at,
            "Rust cannot read this character; outside a string, use the plain ones of the keyboard",
        ),
        Flaw::Syntax { range, message } if message.starts_with("unexpected token") => {
            (range.clone(), "Rust does not expect this here")
        }
        Flaw::Syntax { range, message } => (range.clone(), message.as_str()),
    };
    Failure {
        details: excerpt(cell, &cell.rust, &[Label::bare(range)]),
        ..Failure::new("SyntaxError", message)
    }
}

/// Says what a dead worker took with it.
pub fn worker_died(variables: &[String], killed: bool, status: &str) -> Failure {
    let lost = if variables.is_empty() {
        "No variable was lost".into()
    } else {
        format!("These variables are gone: {}", listed(variables))
    };
    let mut failure = match status.rsplit("status: ").next().unwrap_or(status) {
        _ if killed => Failure {
            message: "the cell's own code did not stop, so the worker was restarted".into(),
            ..Failure::interrupted()
        },
        cause if cause.contains("SIGSEGV") => Failure::new(
            "WorkerCrashed",
            "the worker crashed, most likely in an endless recursion, and was restarted",
        ),
        cause => {
            Failure::new("WorkerCrashed", format!("the worker ended (status: {cause}) and was restarted"))
        }
    };
    failure.message += &format!(". {lost}.");
    failure
        .details
        .push("The prelude, and the functions and types of earlier cells, are still there.".into());
    failure.details.extend(
        killed.then(|| {
            "Hint: a loop that calls watch::checkpoint() can be interrupted with nothing lost.".into()
        }),
    );
    failure
}

pub fn why_gone(name: &str, why: &Gone) -> String {
    match why {
        Gone::Moved(count) => format!(
            "cell [{count}] used `{name}` up, as its type is not one that the kernel copies. Make it again, and lend it there with `&`."
        ),
        Gone::Dropped(count) => format!("cell [{count}] dropped `{name}`."),
        Gone::Borrowed(count) => {
            format!("`{name}` borrowed from another value, so it lasted only for cell [{count}].")
        }
        Gone::Unnameable(count) => format!(
            "`{name}` lasted only for cell [{count}], as its type has no name. An iterator can end in `.collect::<Vec<_>>()`."
        ),
        Gone::Unfinished(count) => {
            format!("cell [{count}] did not reach its end, so it did not make `{name}`.")
        }
        Gone::CaptureWent(captured) => {
            format!("the closure `{name}` went with the `{captured}` that it used. Make it again.")
        }
        Gone::Restarted => {
            format!("`{name}` was lost when the worker restarted. Run the cell that makes it again.")
        }
        Gone::TypeChanged => format!("the type of `{name}` was defined anew. Make `{name}` again."),
    }
}

impl Adviser<'_> {
    fn search<'s>(&'s self, rehearse: Rehearse<'s>) -> Search<'s> {
        Search::new(self.variables, rehearse)
    }

    fn pasted(&self, parses: bool) -> Option<Pasted> {
        pasted::recognise(&self.cell.rust, parses, self.variables)
    }

    pub fn explain_flaw(&self, flaw: &Flaw, rehearse: Rehearse) -> Failure {
        let mut failure = explain_flaw(self.cell, flaw);
        let hint = self.pasted(false).map(|pasted| pasted.hint);
        failure
            .details
            .extend(hint.or_else(|| self.search(&mut |rust| rehearse(rust)).unreadable(&self.cell.rust)));
        failure
    }

    /// `1/3` and `7^3` compile, as 0 and 4. Where that would give wrong digits, and in a program of GP, the
    /// cell is refused; elsewhere it gets a warning.
    pub fn silent_slips(&self, syntax: &Syntax, rehearse: Rehearse) -> Result<Vec<String>, Failure> {
        let mut warnings = Vec::from_iter(slips::reads_standard_input(syntax).then(|| {
            "Warning: a cell's standard input is empty. To ask the reader, write:\n    let line = input(\"Your answer: \")?;\n".to_owned()
        }));
        let Some(slip) = slips::find(syntax, self.variables)
            .into_iter()
            .max_by_key(|slip| (slip.is_refused, std::cmp::Reverse(slip.range.start)))
        else {
            return Ok(warnings);
        };
        let mut details = excerpt(self.cell, &syntax.text, &[Label::bare(slip.range.clone())]);
        let pasted = self.pasted(true);
        let is_program = pasted.as_ref().is_some_and(|pasted| pasted.is_program);
        let hint = pasted.map(|pasted| pasted.hint);
        details.extend(hint.or_else(|| self.search(&mut |rust| rehearse(rust)).untried(&self.cell.rust)));
        if slip.is_refused || is_program {
            details.push(
                "If Rust's meaning is the one you want, work it out in a `let`, with a suffix such as 1_i64."
                    .into(),
            );
            return Err(Failure { details, ..Failure::new("CompileError", slip.message) });
        }
        warnings.push(format!("Warning: {}\n{}\n", slip.message, details.join("\n")));
        Ok(warnings)
    }

    /// The name that an error does not find.
    fn missing(error: &Diagnostic) -> Option<&str> {
        error.message.split('`').nth(1).filter(|_| error.is(&["E0425", "E0423"]))
    }

    fn lines(&self, syntax: &Syntax, error: &Diagnostic, report: &Report) -> Vec<String> {
        let said = |text: &str| if is_about_generated_code(text) { String::new() } else { tidy(text) };
        let label = |label: &super::mending::Label| {
            let range = match &label.place {
                // In a formula, the name itself.
                Place::Inserted(range) => Self::missing(error)
                    .and_then(|name| {
                        syntax
                            .uses
                            .iter()
                            .find(|usage| usage.name == name && range.contains(&usage.range.start))
                    })
                    .map_or(range.clone(), |usage| usage.range.clone()),
                Place::Variable(Step::Keep, name) => {
                    syntax.made().into_iter().find(|(binding, _)| binding.name == *name)?.0.range
                }
                other => other.range()?.clone(),
            };
            Some(Label { range, text: said(&label.text) })
        };
        match error.labels.first() {
            Some(main)
                if main.place == Place::Elsewhere
                    && let Some(lines) =
                        self.history.excerpt(&report.source, main.generated.clone(), said(&main.text)) =>
            {
                lines
            }
            // evcxr writes each `use` anew.
            Some(main) if main.place == Place::Elsewhere && error.is(&["E0432", "E0433", "E0603"]) => {
                let name = words(&report.source[main.generated.clone()]).last().map_or("", |word| word.1);
                let place = words(&syntax.text)
                    .find(|word| word.1 == name)
                    .map(|(at, _)| Label { range: at..at + name.len(), text: said(&main.text) });
                excerpt(self.cell, &syntax.text, place.as_slice())
            }
            _ => excerpt(self.cell, &syntax.text, &error.labels.iter().filter_map(label).collect::<Vec<_>>()),
        }
    }

    /// What is known of the variable that an error is about.
    fn account(&self, syntax: &Syntax, error: &Diagnostic) -> Option<String> {
        if let Place::Variable(Step::Take, name) = error.place() {
            return Some(format!(
                "the type of `{name}` cannot be written here. Make `{name}` again, with its type."
            ));
        }
        if error.code == "E0618" && error.mentions("MathValue") {
            return Some("a function of :math is called inside math!, as in math!(f(3)).".into());
        }
        if error.code == "E0282" && error.mentions("`Vec<_>`") {
            return Some("nothing in this cell says what the list holds. Say so with its type, such as `Vec<Padic>` or `Vec<i64>`.".into());
        }
        let name = Self::missing(error)?;
        let is_in_item = syntax.uses.iter().any(|usage| usage.name == name && usage.in_item);
        match self.variables.why_gone(name) {
            Some(why) => Some(why_gone(name, why)),
            None if self.variables.get(name).is_some() && !is_in_item => {
                Some(why_gone(name, &Gone::TypeChanged))
            }
            None => self.unknown_in_formula(syntax, name),
        }
    }

    /// What `:math` would say of a name in `math!` that is no variable.
    fn unknown_in_formula(&self, syntax: &Syntax, name: &str) -> Option<String> {
        let mention =
            syntax.formulas.iter().flat_map(|call| &call.formula.names).find(|own| own.name == name)?;
        if !syntax.text[mention.at + name.len()..].trim_start().starts_with('(') {
            return Some(format!(
                "in math! only x is an indeterminate by itself. For another, write '{name}."
            ));
        }
        let variables = self.variables.listed();
        let failure = padic_math::table::no_function(name, variables.keys().map(String::as_str));
        Some(format!("{}. {}", failure.message(), failure.hints().join(" ")).trim_end().into())
    }

    pub fn explain(
        &self,
        syntax: &Syntax,
        errors: &[Diagnostic],
        report: &Report,
        rehearse: Rehearse,
    ) -> Failure {
        let mut shown: Vec<&Diagnostic> = errors.iter().collect();
        if shown.iter().any(|error| error.range().is_some()) {
            shown.retain(|error| !matches!(error.place(), Place::Variable(Step::Keep | Step::Restore, _)));
        }
        shown.dedup_by(|a, b| a.message == b.message);
        let mut failure = Failure::new(
            "CompileError",
            shown.first().map_or("the cell does not compile".into(), |first| tidy(&first.message)),
        );
        // Where Rust lacks only a `?`, that is the better hint.
        let lacks_question_mark = shown.iter().all(|error| error.mentions("Result<"));
        let pasted = self.pasted(true).map(|pasted| pasted.hint);
        let is_pasted = pasted.is_some() && !lacks_question_mark;
        for (index, error) in shown.iter().take(if is_pasted { 1 } else { MOST_ERRORS }).enumerate() {
            failure.details.extend((index > 0).then(|| format!("\nAlso: {}", tidy(&error.message))));
            failure.details.extend(self.lines(syntax, error, report));
            // Such as what the linker said.
            failure.details.extend(
                error
                    .notes
                    .iter()
                    .filter(|_| error.labels.is_empty())
                    .map(|note| note.text.chars().take(600).collect()),
            );
        }
        let account = shown
            .iter()
            .find_map(|error| self.account(syntax, error))
            .map(|account| format!("Hint: {account}"));
        let is_lost = |error: &&Diagnostic| {
            Self::missing(error).and_then(|name| self.variables.why_gone(name)).is_some_and(Gone::was_lost)
        };
        let hint = match is_pasted || shown.iter().any(is_lost) {
            true => None,
            false => self.search(&mut |rust| rehearse(rust)).read(&self.cell.rust, syntax, errors),
        };
        failure.details.extend(hint.or(pasted).or(account));
        failure
    }
}
