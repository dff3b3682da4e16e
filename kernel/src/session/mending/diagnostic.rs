//! The compiler's messages, with their places in the cell.

use super::text::{Place, Program};
use crate::session::evcxr::Report;
use crate::session::variables::types;
use serde_json::Value;
use std::ops::Range;

#[derive(Clone)]
pub struct Label {
    pub place: Place,
    /// In the generated source.
    pub generated: Range<usize>,
    pub text: String,
}

pub struct Suggestion {
    pub message: String,
    /// The compiler is sure of it.
    pub is_sure: bool,
    pub edits: Vec<(Range<usize>, String)>,
}

pub struct Diagnostic {
    pub code: String,
    pub message: String,
    pub explanation: String,
    /// The main one first.
    pub labels: Vec<Label>,
    /// What the notes say, at their places if they have any.
    pub notes: Vec<Label>,
    pub suggestions: Vec<Suggestion>,
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().into()
}

/// A place inside a macro stands for the call of that macro.
fn label(span: &Value, report: &Report, program: &Program) -> Label {
    let calls = std::iter::successors(Some(span), |span| {
        Some(&span["expansion"]["span"]).filter(|call| call.is_object())
    });
    let ranges = calls
        .filter(|span| span["file_name"] == report.file.as_str())
        .filter_map(|span| Some(span["byte_start"].as_u64()? as usize..span["byte_end"].as_u64()? as usize));
    let placed = ranges.map(|generated| (program.place(&report.source, generated.clone()), generated));
    let (place, generated) =
        placed.min_by_key(|(place, _)| *place == Place::Elsewhere).unwrap_or((Place::Elsewhere, 0..0));
    Label { place, generated, text: text(&span["label"]) }
}

impl Diagnostic {
    fn new(message: &Value, report: &Report, program: &Program) -> Self {
        let mut spans: Vec<&Value> = list(&message["spans"]).iter().collect();
        spans.sort_by_key(|span| span["is_primary"] != true);
        let (mut notes, mut suggestions) = (Vec::new(), Vec::new());
        for child in list(&message["children"]) {
            let (said, spans) = (text(&child["message"]), list(&child["spans"]));
            let edit = |span: &Value| match label(span, report, program).place {
                Place::Written(range) => Some((range, span["suggested_replacement"].as_str()?.to_owned())),
                _ => None,
            };
            if let Some(edits) =
                spans.iter().map(edit).collect::<Option<Vec<_>>>().filter(|edits| !edits.is_empty())
            {
                let is_sure =
                    spans.iter().all(|span| span["suggestion_applicability"] == "MachineApplicable");
                suggestions.push(Suggestion { message: said.clone(), is_sure, edits });
            }
            let placed = spans.iter().map(|span| label(span, report, program));
            notes.extend(placed.map(|note| Label { text: format!("{said} {}", note.text), ..note }));
            // An import goes at the top of the source, which is no place in the cell.
            let imports = spans
                .iter()
                .map(|span| text(&span["suggested_replacement"]))
                .filter(|line| line.starts_with("use "));
            let import =
                |line| Suggestion { message: said.clone(), is_sure: false, edits: vec![(0..0, line)] };
            suggestions.extend(imports.take(1).map(import));
            notes.extend(spans.is_empty().then_some(Label {
                place: Place::Elsewhere,
                generated: 0..0,
                text: said,
            }));
        }
        Self {
            code: text(&message["code"]["code"]),
            message: text(&message["message"]),
            explanation: text(&message["code"]["explanation"]),
            labels: spans.into_iter().map(|span| label(span, report, program)).collect(),
            notes,
            suggestions,
        }
    }

    /// The errors in a report, and the type that it gives for each variable that is kept.
    pub fn read(report: &Report, program: &Program) -> (Vec<Self>, Vec<(String, String)>) {
        let (mut errors, mut types) = (Vec::new(), Vec::new());
        for message in &report.messages {
            if let Some(type_name) = Report::type_in(message) {
                let places = Self::new(message, report, program).labels.into_iter().map(|label| label.place);
                let named = |place| if let Place::Variable(_, name) = place { Some(name) } else { None };
                types.extend(places.filter_map(named).next().map(|name| (name, type_name.to_owned())));
            } else if message["level"] == "error" && !text(&message["message"]).starts_with("aborting due to")
            {
                errors.push(Self::new(message, report, program));
            }
        }
        (errors, types)
    }

    pub fn place(&self) -> &Place {
        self.labels.first().map_or(&Place::Elsewhere, |main| &main.place)
    }

    pub fn range(&self) -> Option<&Range<usize>> {
        self.place().range()
    }

    pub fn all_labels(&self) -> impl Iterator<Item = &Label> {
        self.labels.iter().chain(&self.notes)
    }

    pub fn is(&self, codes: &[&str]) -> bool {
        codes.contains(&self.code.as_str())
    }

    /// Whether the message or a label, with its types cut short, holds this text.
    pub fn mentions(&self, text: &str) -> bool {
        [&self.message]
            .into_iter()
            .chain(self.labels.iter().map(|label| &label.text))
            .any(|said| types::short(said).contains(text))
    }

    /// What stands between the backquotes after these words, wherever they are said.
    pub fn quoted_after(&self, words: &str) -> Option<&str> {
        [&self.message]
            .into_iter()
            .chain(self.all_labels().map(|label| &label.text))
            .find_map(|said| quoted_after(said, words))
    }

    /// Each place that has one type where another is wanted: the range, the wanted type and its own.
    pub fn mismatches(&self) -> Vec<(Range<usize>, String, String)> {
        let mismatch = |label: &Label| {
            let (expected, found) = label.text.strip_prefix("expected ")?.split_once(", found ")?;
            let [expected, found] =
                [expected, found].map(|said| types::short(said.split('`').nth(1).unwrap_or(said).trim()));
            Some((label.place.range()?.clone(), expected, found))
        };
        self.all_labels().filter(|_| self.is(&["E0308", "E0271"])).filter_map(mismatch).collect()
    }
}

pub fn quoted_after<'a>(said: &'a str, words: &str) -> Option<&'a str> {
    said.split_once(words)?.1.split('`').nth(1)
}
