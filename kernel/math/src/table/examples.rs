//! The page of each call. The example of a library function is put together from samples of its types.

use super::{Entry, Kind, Page};
use padic_core::__formula::Function;

/// Each line is a key, ` => `, and a value. The file's head says what the keys are.
const SAMPLES: &str = include_str!("samples.txt");

fn sample(key: &str) -> Option<&'static str> {
    SAMPLES
        .lines()
        .filter_map(|line| line.split_once(" => "))
        .find(|(keys, _)| keys.split(" | ").any(|own| own == key))
        .map(|own| own.1)
}

/// The name and the making of a sample of this type.
fn receiver(owner: &str) -> (&'static str, &'static str) {
    sample(owner).and_then(|own| own.split_once(" = ")).unwrap_or(("value", ""))
}

pub(super) fn receiver_name(owner: &str) -> &'static str {
    receiver(owner).0
}

fn argument(entry: &Entry, (name, written): (&str, &str)) -> &'static str {
    let written = written.trim_start_matches('&').replace("Self", entry.owner);
    let keys = [
        format!("{}::{}({name})", entry.owner, entry.name),
        format!("{name}: {written}"),
        format!(": {written}"),
    ];
    keys.iter().find_map(|key| sample(key)).unwrap_or(receiver(&written).1)
}

fn example(entry: &Entry, name: &str) -> String {
    let arguments =
        Vec::from_iter(entry.parameters.iter().map(|&parameter| argument(entry, parameter))).join(", ");
    match (sample(&format!("{}::{}", entry.owner, entry.name)), entry.kind) {
        (_, Kind::ByHand) => entry.example.into(),
        (Some(own), _) => own.into(),
        (_, Kind::Method) => {
            let (variable, value) = receiver(entry.owner);
            format!(
                "{variable} = {value}; {variable}.{}({arguments})",
                name.rsplit("::").next().unwrap_or(name)
            )
        }
        (_, Kind::Variant) if entry.parameters.is_empty() => name.into(),
        _ => format!("{name}({arguments})"),
    }
}

/// The documentation without its examples in Rust.
fn prose(documentation: &str) -> String {
    documentation.split("```").step_by(2).collect::<String>().trim().into()
}

pub(super) fn page(entry: &'static Entry, name: &str) -> Page {
    Page {
        usage: entry.usage(name),
        owner: entry.owner,
        summary: prose(entry.documentation),
        example: example(entry, name),
    }
}

/// The page of a function of formulas under a name that no entry has: a synonym, or one with another
/// argument.
pub(super) fn page_of_formula(function: &Function, name: &str) -> Page {
    let own_name = function.names.split(' ').next().unwrap_or_default();
    let usage = format!("{name}({})", function.parameters);
    let (summary, example) = sample(&format!("{own_name}({})", function.parameters))
        .and_then(|own| own.split_once(" :: "))
        .unwrap_or_default();
    Page { usage, owner: "", summary: summary.into(), example: example.replace('$', name) }
}
