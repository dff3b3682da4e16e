//! The table of calls has the whole library, and each of its pages has an example that runs.

use crate::{outcomes, report, run};
use padic_math::table;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The public calls that a program cannot make, and why. A name stands bare or as `Owner::name`.
const EXCEPTIONS: &[(&str, &str)] = &[
    ("interrupt is_interrupted reset checkpoint progress", "the interpreter heeds interrupts by itself"),
    ("Error::kind", "a failure stops the cell, and is no value"),
    ("Stage::up_to Stage::reached", "only the hidden module for the interpreter exports them"),
    ("Rich::view View::plain View::quoted View::bundle evcxr_display", "the host shows values"),
    ("get_string get_password", "they are evcxr's names for input and password"),
];

#[test]
fn every_page_has_a_summary_and_an_example_that_runs() {
    let (mut complaints, mut examples) = (Vec::new(), BTreeMap::new());
    for name in table::names().chain(table::paths()) {
        let pages = table::pages(name);
        complaints.extend(pages.is_empty().then(|| format!("{name} has no page")));
        for page in pages {
            let title = format!("{} {}", page.owner, page.usage);
            if page.summary.is_empty() || page.example.is_empty() {
                complaints.push(format!("{title} has no summary or no example"));
            }
            examples.insert(page.example, title);
        }
    }
    // Some examples write files. No other test depends on the current folder.
    let (before, folder) = (std::env::current_dir().unwrap(), tempfile::tempdir().unwrap());
    std::env::set_current_dir(&folder).unwrap();
    let outcomes = outcomes(&Vec::from_iter(examples.keys().cloned()), run);
    std::env::set_current_dir(before).unwrap();
    for ((example, title), outcome) in examples.iter().zip(outcomes) {
        complaints.extend(outcome.err().map(|stop| format!("{title}: {example}\n  {stop}")));
    }
    report(&complaints, examples.len());
    assert!(examples.len() > 500, "there are only {} examples", examples.len());
}

fn sources(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(path.extension().is_some_and(|own| own == "rs").then(|| path.into())),
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|own: char| !own.is_alphanumeric() && own != '_').filter(|word| !word.is_empty())
}

/// The type or the trait whose block this line opens, and whether it is a public trait.
fn owner_of(line: &str) -> Option<(&str, bool)> {
    if let Some(rest) = line.strip_prefix("pub trait ") {
        return Some((words(rest).next()?, true));
    }
    let rest = line.strip_prefix("impl")?;
    let rest = if rest.starts_with('<') { rest.split_once("> ")?.1 } else { rest };
    Some((words(rest.rsplit(" for ").next()?).next()?, false))
}

/// The owner and the name of each `pub fn` and each method of a public trait that is not `#[doc(hidden)]`.
///
/// It goes by the layout that rustfmt gives, and shares nothing with the build script, which it checks.
fn public_calls(source: &str) -> Vec<(&str, &str)> {
    let (mut calls, mut is_hidden) = (Vec::new(), false);
    // The owner of the open block, whether it is a public trait, whether it is hidden, and its indent.
    let mut block = None;
    for whole in source.lines() {
        let (line, indent) = (whole.trim_start(), whole.len() - whole.trim_start().len());
        if line.starts_with("#[") || line.starts_with("//") {
            is_hidden |= line == "#[doc(hidden)]";
            continue;
        }
        if let Some((owner, is_trait)) = owner_of(line).filter(|_| !line.ends_with(['}', ','])) {
            block = Some((owner, is_trait, is_hidden, indent));
        }
        block = block.filter(|block| line != "}" || indent != block.3);
        let (owner, is_trait, is_in_hidden, _) = block.unwrap_or_default();
        let starts = if is_trait { &["fn "][..] } else { &["pub fn ", "pub const fn "] };
        let rest = starts.iter().find_map(|start| line.strip_prefix(start));
        if let Some(name) = rest.and_then(|rest| words(rest).next()).filter(|_| !is_hidden && !is_in_hidden) {
            calls.push((owner, name));
        }
        is_hidden = false;
    }
    calls
}

#[test]
fn the_scan_finds_functions_methods_and_traits() {
    let source = "pub fn free() {}\nimpl<T: Ring> Owner<T> {\n    pub fn open(&self) {\n    }\n    \
        pub(crate) fn inner() {}\n    #[doc(hidden)]\n    pub fn hidden() {}\n}\n\
        pub trait Shown {\n    fn shown(&self);\n}\nimpl Shown for Owner {\n    fn shown(&self) {}\n}\n";
    assert_eq!(public_calls(source), [("", "free"), ("Owner", "open"), ("Shown", "shown")]);
}

#[test]
fn every_public_call_is_in_the_table() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let mut unused = Vec::from_iter(EXCEPTIONS.iter().flat_map(|own| own.0.split(' ')));
    let (mut complaints, mut count) = (Vec::new(), 0);
    for (part, exports) in [
        ("core/src", Some("core/src/lib.rs")),
        ("core/src/watch.rs", None),
        ("kernel/display/src", Some("kernel/display/src/lib.rs")),
        ("kernel/cell/src/notebook.rs", None),
    ] {
        let read = |file: &Path| std::fs::read_to_string(root.join(file)).unwrap();
        let exports = exports.map(|file| read(file.as_ref()));
        // What a crate's root does not export under its own name is out of a user's reach.
        let is_exported = |name: &str| {
            exports.as_ref().is_none_or(|text| {
                let uses = text.split("\npub use ").skip(1).filter_map(|rest| rest.split_once(';'));
                let mut paths = uses.flat_map(|own| own.0.split(',')).filter(|path| !path.contains(" as "));
                paths.any(|path| words(path).last() == Some(name))
            })
        };
        for file in sources(&root.join(part)) {
            for (owner, name) in public_calls(&read(&file)) {
                if !is_exported(if owner.is_empty() { name } else { owner }) {
                    continue;
                }
                count += 1;
                let path = format!("{owner}::{name}");
                let is_named = |own: &str| own == name || own == path;
                let is_by_hand = table::pages(name).iter().any(|page| page.owner.is_empty());
                if EXCEPTIONS.iter().flat_map(|own| own.0.split(' ')).any(is_named) {
                    unused.retain(|own| !is_named(own));
                } else if !is_by_hand && table::pages(&path).is_empty() {
                    complaints.push(format!("{path} of {} has no entry", file.display()));
                }
            }
        }
    }
    complaints.extend(unused.iter().map(|name| format!("the exception {name} is not needed")));
    report(&complaints, count);
    assert!(count > 400, "the scan finds only {count} calls");
}
