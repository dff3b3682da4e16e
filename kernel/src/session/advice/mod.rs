//! Errors in the user's own terms: the place in the cell, and the mended line for the usual slips.

mod excerpt;
mod hints;
mod literals;

pub use excerpt::place_of_line;
pub use literals::Suffixes;

use super::cell::{Cell, Flaw, Syntax};
use super::memory::Memory;
use super::rewrite::Rewritten;
use crate::language::Failure;
use evcxr::CompilationError;
use excerpt::{Label, excerpt};
use std::collections::BTreeMap;

/// Later errors mostly follow from the first.
const MOST_ERRORS: usize = 3;

pub struct Adviser<'a> {
    pub cell: &'a Cell<'a>,
    pub syntax: &'a Syntax,
    pub count: u64,
    pub memory: &'a Memory,
    /// The earlier variables, with their types.
    pub variables: &'a BTreeMap<String, String>,
}

/// A compiler's error, with its places in the cell.
struct Diagnostic {
    code: String,
    message: String,
    /// The main one first.
    labels: Vec<Label>,
    suggestions: Vec<String>,
}

pub fn listed(names: &[&String]) -> String {
    names.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}

/// Takes out the paths and the wrappers that the user never wrote.
fn tidy(text: &str) -> String {
    let paths = [
        "padic_cell::prelude::",
        "padic_core::",
        "padic_display::",
        "padic_cell::",
        "std::result::",
        "std::option::",
    ];
    paths
        .iter()
        .fold(text.to_owned(), |text, path| text.replace(path, ""))
        .replace("in a closure that returns `Result`", "in a cell")
}

fn is_about_generated_code(text: &str) -> bool {
    ["evcxr", "padic_value", "padic_result", "closure that", "dispatch::"]
        .iter()
        .any(|word| text.to_lowercase().contains(word))
}

impl Diagnostic {
    fn new(error: &CompilationError, rewritten: &Rewritten) -> Self {
        let mut spans: Vec<_> = error.spanned_messages().iter().collect();
        spans.sort_by_key(|message| !message.is_primary);
        let labels = spans.into_iter().filter_map(|message| {
            let (span, text) = (message.span?, tidy(&message.label));
            let range = rewritten.original_offset(span.start_line, span.start_column)
                ..rewritten.original_offset(span.end_line, span.end_column);
            (message.is_primary || !range.is_empty()).then(|| Label {
                range,
                text: if is_about_generated_code(&text) || text.starts_with("error: ") {
                    String::new()
                } else {
                    text
                },
            })
        });
        let suggestions = error
            .help()
            .into_iter()
            .map(|help| tidy(&help).split("\n\n").collect::<Vec<_>>().join(": "))
            .filter(|help| !is_about_generated_code(help) && help.len() < 300);
        Self {
            code: error.code().unwrap_or_default().into(),
            message: tidy(&error.message()),
            labels: labels.collect(),
            suggestions: suggestions.take(2).collect(),
        }
    }

    fn all(errors: &[CompilationError], rewritten: &Rewritten) -> Vec<Self> {
        let mut all: Vec<Self> = errors
            .iter()
            .filter(|error| error.level() != "warning" && error.level() != "failure-note")
            .map(|error| Self::new(error, rewritten))
            .collect();
        if all.iter().any(|diagnostic| !diagnostic.labels.is_empty()) {
            all.retain(|diagnostic| !diagnostic.labels.is_empty());
        }
        all.dedup_by(|a, b| a.message == b.message);
        all
    }

    fn mentions(&self, text: &str) -> bool {
        self.message.contains(text) || self.labels.iter().any(|label| label.text.contains(text))
    }
}

fn report(
    cell: &Cell,
    count: u64,
    diagnostics: &[Diagnostic],
    hint: impl Fn(&Diagnostic) -> Option<String>,
) -> Failure {
    let mut failure = Failure::new(
        "CompileError",
        diagnostics.first().map_or("the cell does not compile", |first| &first.message),
    );
    let mut hints = Vec::new();
    for (index, diagnostic) in diagnostics.iter().take(MOST_ERRORS).enumerate() {
        failure.details.extend((index > 0).then(|| format!("\nAlso: {}", diagnostic.message)));
        failure.details.extend(excerpt(cell.text, count, &diagnostic.labels));
        match hint(diagnostic) {
            Some(hint) if hints.contains(&hint) => {}
            Some(hint) => {
                failure.details.push(format!("Hint: {hint}"));
                hints.push(hint);
            }
            None => failure.details.extend(
                diagnostic.suggestions.iter().map(|suggestion| format!("Help: {}", suggestion.trim_end())),
            ),
        }
    }
    failure
}

/// For a cell that does not parse. rustc words it best, so `check` asks it, and runs nothing.
pub fn explain_flaw(
    cell: &Cell,
    count: u64,
    flaw: &Flaw,
    check: impl FnOnce(&str) -> Vec<CompilationError>,
) -> Failure {
    let (range, message) = match flaw {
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
        Flaw::Syntax { range, message } => (range.clone(), message.as_str()),
    };
    let mut diagnostics = if matches!(flaw, Flaw::Syntax { range, .. } if !range.is_empty()) {
        Diagnostic::all(&check(&cell.rust), &Rewritten::new(&cell.rust, Vec::new()))
    } else {
        Vec::new()
    };
    diagnostics.retain(|diagnostic| {
        diagnostic.code.is_empty()
            && !diagnostic.labels.is_empty()
            && !is_about_generated_code(&diagnostic.message)
    });
    diagnostics.push(Diagnostic {
        code: String::new(),
        message: message.into(),
        labels: vec![Label { range, text: String::new() }],
        suggestions: Vec::new(),
    });
    Failure { name: "SyntaxError".into(), ..report(cell, count, &diagnostics[..1], |_| None) }
}

impl Adviser<'_> {
    pub fn explain(&self, error: &evcxr::Error, rewritten: &Rewritten) -> Failure {
        // evcxr names the variable that it cannot keep between backquotes.
        let diagnostics = match error {
            evcxr::Error::CompilationErrors(errors) => Diagnostic::all(errors, rewritten),
            other => vec![self.about_variable(&other.to_string())],
        };
        report(self.cell, self.count, &diagnostics, |diagnostic| self.hint(diagnostic))
    }

    fn about_variable(&self, message: &str) -> Diagnostic {
        let name = message.split('`').nth(1).unwrap_or_default();
        let place = self
            .syntax
            .locals()
            .flat_map(|local| super::cell::bindings(&local.pat))
            .filter(|(bound, ..)| bound == name)
            .last();
        let message = match place {
            Some(_) if message.contains("is a closure") => {
                format!("the closure `{name}` cannot be kept for later cells")
            }
            Some(_) => {
                format!("`{name}` cannot be kept for later cells, as its type is not known or has no name")
            }
            None => tidy(message),
        };
        Diagnostic {
            code: "unkept".into(),
            message,
            labels: place.map(|(_, range, _)| Label { range, text: String::new() }).into_iter().collect(),
            suggestions: Vec::new(),
        }
    }
}
