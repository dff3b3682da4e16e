//! What the kernel knows of our API in Rust, from the table of calls: signatures for mending, and pages for
//! Tab and Shift-Tab.

use crate::language::{Bundle, Completions};
use crate::session::reading::lexical::{is_word_character, words};
use padic_math::table::{Entry, Kind, library};
use std::collections::BTreeMap;

/// Traits whose methods all of our values have.
const COMMON_TRAITS: [&str; 1] = ["Rich"];

/// The items of this name.
fn named(name: &str) -> impl Iterator<Item = &'static Entry> {
    library().iter().filter(move |entry| entry.name == name && entry.kind != Kind::Implementation)
}

pub fn knows_type(name: &str) -> bool {
    named(name).any(|entry| entry.kind == Kind::Type)
}

/// The types of the parameters of each of our methods with this name and so many parameters; or of each such
/// function of the type given, or of none if that is empty.
pub fn parameters(owner: Option<&str>, name: &str, count: usize) -> Vec<Vec<String>> {
    let fits = |entry: &&Entry| match owner {
        Some(owner) => entry.kind == Kind::Function && entry.owner == owner,
        None => entry.kind == Kind::Method,
    };
    let types = |entry: &Entry| entry.parameters.iter().map(|(_, written)| written.to_string()).collect();
    named(name).filter(fits).filter(|entry| entry.parameters.len() == count).map(types).collect()
}

/// The type that our function gives; `owner` is empty for one of no type.
pub fn result(owner: &str, name: &str) -> Option<String> {
    let entry = named(name)
        .find(|entry| entry.owner == owner && entry.kind != Kind::Variant && !entry.result.is_empty())?;
    let written = entry.result.replace("Self", owner).replace("Extension", "Qp");
    let is_vague = words(&written).any(|(_, word)| word == "T" || word == "io");
    (!is_vague).then_some(written)
}

/// Whether we have a method of this name, and whether the first such can fail.
pub fn method_can_fail(name: &str) -> Option<bool> {
    let methods = named(name).filter(|entry| entry.kind == Kind::Method);
    methods.min_by_key(|entry| entry.owner != "Padic").map(|entry| entry.result.starts_with("Result<"))
}

pub fn knows(name: &str) -> bool {
    named(name).next().is_some()
}

fn word_start(code: &str, end: usize) -> usize {
    code[..end].trim_end_matches(is_word_character).len()
}

/// The word before the `.` or the `::` that this word follows; empty after a bracket.
pub fn qualifier(code: &str, end: usize) -> Option<&str> {
    let before = &code[..word_start(code, end)];
    let before =
        before.strip_suffix("::").or(before.strip_suffix('.').filter(|rest| !rest.ends_with('.')))?;
    Some(&before[word_start(before, before.len())..])
}

/// Completion among the members of one of our types, or else by name alone.
pub fn complete(code: &str, cursor: usize, owner: Option<&str>) -> Completions {
    let start = word_start(code, cursor);
    let (typed, is_member) = (&code[start..cursor], qualifier(code, cursor).is_some());
    let is_method = code[..start].ends_with('.');
    let traits =
        library().iter().filter(|entry| entry.kind == Kind::Implementation && Some(entry.owner) == owner);
    let inherited = (owner == Some("Factor")).then_some("PadicPolynomial");
    let owners: Vec<&str> =
        traits.map(|entry| entry.name).chain(owner).chain(inherited).chain(COMMON_TRAITS).collect();
    let fitting = library()
        .iter()
        .filter(|entry| entry.kind != Kind::Implementation && entry.name.starts_with(typed))
        .filter(|entry| match owner {
            Some(_) => owners.contains(&entry.owner) && (entry.kind == Kind::Method) == is_method,
            None => !typed.is_empty() && entry.owner.is_empty() != is_member,
        });
    let kind = |entry: &Entry| {
        if matches!(entry.kind, Kind::Function | Kind::Method) { "function" } else { "class" }
    };
    let matches: BTreeMap<String, &str> = fitting.map(|entry| (entry.name.into(), kind(entry))).collect();
    Completions { range: start..cursor, matches: matches.into_iter().collect() }
}

/// What the cursor is on, or else the call that it is in.
pub struct Subject {
    pub(super) name: String,
    /// The word before the `.` or the `::`; empty after a bracket.
    pub(super) qualifier: Option<String>,
    /// The path up to the name, as evcxr's `:doc` takes it.
    pub expression: String,
}

impl Subject {
    pub fn at(code: &str, cursor: usize) -> Option<Self> {
        let mut end = code.len() - code[cursor..].trim_start_matches(is_word_character).len();
        if !code[word_start(code, end)..end].starts_with(char::is_alphabetic) {
            let (before, mut depth) = (code[..cursor].trim_end_matches(['?', ';']), 0);
            let mut opens = |(_, character): &(usize, char)| {
                depth += i32::from(*character == ')') - i32::from(*character == '(');
                *character == '(' && depth <= -i32::from(!before.ends_with(')'))
            };
            end = before.char_indices().rev().find(&mut opens)?.0;
        }
        let start = word_start(code, end);
        let qualifier = qualifier(code, end).map(String::from);
        let path = code[..end]
            .trim_end_matches(|character| is_word_character(character) || ".:".contains(character))
            .len();
        let call = if code[..start].ends_with('.') { "(" } else { "" };
        (start < end).then(|| Self {
            name: code[start..end].into(),
            qualifier,
            expression: format!("{}{call}", &code[path..end]),
        })
    }

    /// The page of our API, given the type of each variable.
    pub fn page(&self, variables: &BTreeMap<String, String>) -> Option<Bundle> {
        let variable = variables.get(&self.name).filter(|_| self.qualifier.is_none());
        let name = variable.unwrap_or(&self.name);
        let owner = self
            .qualifier
            .as_ref()
            .and_then(|word| variables.get(word).or(word.starts_with(char::is_uppercase).then_some(word)));
        let owner = owner.and_then(|type_name| type_name.split('<').next());
        let mut found =
            Vec::from_iter(named(name).filter(|entry| entry.owner.is_empty() == self.qualifier.is_none()));
        match owner {
            Some(owner) if found.iter().any(|entry| entry.owner == owner) => {
                found.retain(|entry| entry.owner == owner)
            }
            Some(owner) if !knows(owner) => return None,
            _ => found.sort_by_key(|entry| entry.owner != "Padic"),
        }
        found.truncate(if self.qualifier.is_some() { 3 } else { 1 });
        let heading = |entry: &Entry| match entry.owner {
            "" => entry.signature.into(),
            owner => format!("{owner}: {}", entry.signature),
        };
        let pages = |page: &dyn Fn(&Entry) -> String| {
            variable
                .map(|type_name| format!("{}: {type_name}", self.name))
                .into_iter()
                .chain(found.iter().map(|entry| page(entry)))
                .collect::<Vec<_>>()
                .join("\n\n")
        };
        let text = pages(&|entry| {
            format!(
                "{}\n\n{}",
                heading(entry),
                entry
                    .documentation
                    .lines()
                    .filter(|line| !line.starts_with("```"))
                    .collect::<Vec<_>>()
                    .join("\n")
            )
        });
        let markdown = pages(&|entry| format!("```rust\n{}\n```\n\n{}", heading(entry), entry.documentation));
        (!text.is_empty()).then(|| {
            Bundle::from_iter([("text/plain".into(), text.into()), ("text/markdown".into(), markdown.into())])
        })
    }
}
