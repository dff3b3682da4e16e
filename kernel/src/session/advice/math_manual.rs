//! Tab and Shift-Tab in a `:math` cell and in `math!`, from the table of calls.

use super::manual::{self, Subject};
use crate::language::{Bundle, Completions};
use crate::session::reading::lexical::{is_word_character, words};
use padic_math::table::{self, Kind, Page};
use std::collections::BTreeMap;

/// A name with many functions shows only its first pages.
const MOST_PAGES: usize = 4;

/// The type of each variable, by its name.
type Types = BTreeMap<String, String>;

pub fn complete(code: &str, cursor: usize, variables: &Types) -> Completions {
    let start = code[..cursor].trim_end_matches(is_word_character).len();
    let (typed, qualifier) = (&code[start..cursor], manual::qualifier(code, cursor));
    let methods_of = |owner: &str| {
        let methods = table::library()
            .iter()
            .filter(|entry| entry.kind == Kind::Method && [owner, "Rich"].contains(&entry.owner));
        Vec::from_iter(methods.map(|entry| entry.name).filter(|name| !table::pages(name).is_empty()))
    };
    let mut functions = match qualifier {
        Some(owner) if code[..start].ends_with("::") => {
            table::paths().filter_map(|path| path.strip_prefix(owner)?.strip_prefix("::")).collect()
        }
        Some(receiver)
            if let Some(owner) = variables.get(receiver).filter(|owner| manual::knows_type(owner)) =>
        {
            methods_of(owner)
        }
        _ => table::names().collect(),
    };
    functions.retain(|name| name.starts_with(typed));
    // Any function can be called as a method.
    if functions.is_empty() && code[..start].ends_with('.') {
        functions.extend(table::names());
    }
    let is_assigned = |(at, word): &(usize, &str)| {
        *at != start && code[at + word.len()..].trim_start().starts_with(['=', '('])
    };
    let own = variables
        .keys()
        .map(String::as_str)
        .chain(words(code).filter(is_assigned).map(|(_, word)| word))
        .filter(|_| qualifier.is_none());
    let types = table::paths().filter_map(|path| path.split("::").next()).filter(|_| qualifier.is_none());
    let all = own
        .map(|name| (name, "instance"))
        .chain(types.map(|name| (name, "class")))
        .chain(functions.into_iter().map(|name| (name, "function")));
    let matches: BTreeMap<String, &str> =
        all.filter(|(name, _)| name.starts_with(typed)).map(|(name, kind)| (name.into(), kind)).collect();
    Completions { range: start..cursor, matches: matches.into_iter().collect() }
}

pub fn inspect(subject: &Subject, variables: &Types) -> Option<Bundle> {
    let (name, qualifier) = (&subject.name, subject.qualifier.as_deref());
    let variable =
        variables.get(name).filter(|_| qualifier.is_none()).map(|type_name| format!("{name}: {type_name}"));
    let mut pages = qualifier
        .map(|owner| table::pages(&format!("{owner}::{name}")))
        .filter(|pages| !pages.is_empty())
        .unwrap_or_else(|| table::pages(name));
    let receiver = qualifier.and_then(|receiver| variables.get(receiver));
    pages.sort_by_key(|page| receiver.is_some_and(|receiver| page.owner != receiver));
    pages.truncate(if variable.is_some() && !table::can_stand_alone(name) { 0 } else { MOST_PAGES });
    let heading = |page: &Page| {
        if page.owner.is_empty() {
            page.usage.clone()
        } else {
            format!("{}    \\\\ of {}", page.usage, page.owner)
        }
    };
    let joined = |written: &dyn Fn(&Page) -> String| {
        variable.iter().cloned().chain(pages.iter().map(written)).collect::<Vec<_>>().join("\n\n")
    };
    let text = joined(&|page| {
        format!(
            "{}\n\n{}\n\nExample:\n    {}",
            heading(page),
            page.summary,
            page.example.replace('\n', "\n    ")
        )
    });
    let markdown = joined(&|page| {
        format!(
            "```text\n{}\n```\n\n{}\n\nExample:\n\n```text\n{}\n```",
            heading(page),
            page.summary.replace('*', "\\*"),
            page.example
        )
    });
    (!text.is_empty()).then(|| {
        Bundle::from_iter([("text/plain".into(), text.into()), ("text/markdown".into(), markdown.into())])
    })
}
