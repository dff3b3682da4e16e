//! The lines that begin with `:` or `!`: our own commands, and evcxr's.

use crate::language::Completions;

pub const NOTATIONS: [&str; 3] = ["digits", "series", "hensel"];
/// evcxr's other commands choose how to build and show, which the kernel does its own way.
pub const NAMES: [&str; 20] = [
    ":help",
    ":math",
    ":rust",
    ":notation",
    ":build_env",
    ":clear",
    ":dep",
    ":doc",
    ":efmt",
    ":env",
    ":explain",
    ":offline",
    ":opt",
    ":restart",
    ":show_deps",
    ":t",
    ":timing",
    ":type",
    ":vars",
    ":version",
];

/// The name of a command, and the rest of its line.
pub fn split(line: &str) -> (&str, &str) {
    match line.strip_prefix('!') {
        Some(script) => ("!", script),
        None => line
            .split_once(char::is_whitespace)
            .map_or((line, ""), |(name, argument)| (name, argument.trim())),
    }
}

pub fn complete(code: &str, cursor: usize) -> Option<Completions> {
    let line = code[..cursor].rsplit('\n').next()?.trim_start();
    let (typed, choices) = match line.split_once(' ') {
        Some((":notation", typed)) => (typed, NOTATIONS.to_vec()),
        Some((":math", typed)) if typed.starts_with('o') && typed.len() < 3 => (typed, vec!["on", "off"]),
        None if line.starts_with(':') && !line.starts_with("::") => (line, NAMES.to_vec()),
        _ => return None,
    };
    Some(Completions {
        range: cursor - typed.len()..cursor,
        matches: choices
            .into_iter()
            .filter(|choice| choice.starts_with(typed))
            .map(|choice| (choice.into(), "magic"))
            .collect(),
    })
}
