//! Tab and Shift-Tab. The manual answers for our own names; the analyser, which takes seconds and much
//! memory to start, is asked only about the rest.

use super::advice::manual::{self, Subject};
use super::evcxr::Engine;
use super::reading::Cell;
use super::reading::lexical::words;
use super::variables::{HIDDEN, Variables};
use crate::language::{Bundle, Completions, plain};

/// The variables that a text may mean, each as `name: Type`.
fn declarations(variables: &Variables, text: &str) -> Vec<String> {
    let is_meant = |name: &String| words(text).any(|(_, word)| name.starts_with(word));
    let declared = |name: String| Some(format!("{name}: {}", variables.type_of(&name)?));
    variables.listed().into_keys().filter(is_meant).filter_map(declared).collect()
}

/// The names in the notebook and in the manual, if the place is one where they are all that matter.
fn own_names(engine: &Engine, variables: &Variables, code: &str, cursor: usize) -> Option<Completions> {
    let listed = variables.listed();
    let is_declared = |name: &str| {
        words(code)
            .zip(words(code).skip(1))
            .any(|((_, first), (_, second))| ["let", "mut", "for"].contains(&first) && second == name)
    };
    let Some(qualifier) = manual::qualifier(code, cursor) else {
        let mut found = manual::complete(code, cursor, None);
        let typed = Some(&code[found.range.clone()]).filter(|typed| !typed.is_empty())?;
        let own = listed
            .keys()
            .map(|name| (name.as_str(), "instance"))
            .chain(engine.item_names().map(|name| (name, "function")));
        let here = words(code)
            .filter(|(at, word)| *at != found.range.start && is_declared(word))
            .map(|(_, word)| (word, "instance"));
        found.matches.extend(
            own.chain(here)
                .filter(|(name, _)| name.starts_with(typed))
                .map(|(name, kind)| (name.into(), kind)),
        );
        return Some(found);
    };
    let owner = listed.get(qualifier).map_or(qualifier, String::as_str);
    (manual::knows_type(owner) && !is_declared(qualifier))
        .then(|| manual::complete(code, cursor, Some(owner)))
}

pub fn complete(
    engine: &mut Engine,
    variables: &Variables,
    code: &str,
    cursor: usize,
) -> Option<Completions> {
    let cell = Cell::new(code, 0, false);
    let mut found = own_names(engine, variables, code, cursor)
        .filter(|found| !found.matches.is_empty())
        .or_else(|| engine.complete(&declarations(variables, &cell.rust), &cell.rust, cursor))?;
    found.matches.retain(|(name, _)| !name.starts_with(HIDDEN));
    // Our own names come before the many that Rust gives every type.
    found.matches.sort_by_cached_key(|(name, _)| (!manual::knows(name), name.clone()));
    found.matches.dedup_by(|a, b| a.0 == b.0);
    Some(found)
}

pub fn inspect(engine: &mut Engine, variables: &Variables, subject: &Subject) -> Option<Bundle> {
    let expression = &subject.expression;
    subject
        .page(&variables.listed())
        .or_else(|| engine.document(&declarations(variables, expression), expression).map(plain))
}
