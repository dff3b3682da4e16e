//! What can be told of a type from its name, as the compiler writes it.

use super::Definitions;
use crate::session::reading::lexical::is_word_character;
use std::collections::BTreeSet;

const INTEGERS: [&str; 12] =
    ["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];
const OTHER_PRIMITIVES: [&str; 7] = ["f32", "f64", "bool", "char", "str", "integer", "float"];
/// Those of the standard library whose copies act just as they do.
const CONTAINERS: [&str; 13] = [
    "Vec",
    "VecDeque",
    "String",
    "Option",
    "Result",
    "Box",
    "BTreeMap",
    "BTreeSet",
    "HashMap",
    "HashSet",
    "Range",
    "RangeInclusive",
    "PathBuf",
];

/// The paths in a type, with their places.
fn paths(type_name: &str) -> impl Iterator<Item = (usize, &str)> {
    type_name
        .split(|character| !is_word_character(character) && character != ':' && character != '\'')
        .filter(|path| path.starts_with(|first: char| first.is_alphabetic() || first == '_'))
        .map(move |path| (path.as_ptr() as usize - type_name.as_ptr() as usize, path))
}

fn last_segment(path: &str) -> &str {
    path.rsplit("::").next().unwrap_or(path)
}

fn is_ours(path: &str) -> bool {
    ["padic_cell::", "padic_core::", "padic_display::", "padic_math::", "num_bigint::", "num_rational::"]
        .iter()
        .any(|root| path.starts_with(root))
}

fn is_primitive(path: &str) -> bool {
    INTEGERS.contains(&path) || OTHER_PRIMITIVES.contains(&path)
}

/// The text with our paths and the common ones cut to the names that a cell knows.
pub fn short(text: &str) -> String {
    let (mut short, mut copied) = (String::new(), 0);
    for (at, path) in paths(text) {
        let is_common = path.starts_with("std::")
            && !path.starts_with("std::collections")
            && (CONTAINERS.contains(&last_segment(path))
                || path.starts_with("std::ops::")
                || path.starts_with("std::marker::")
                || path.starts_with("std::clone::")
                || path.starts_with("std::convert::"));
        if is_ours(path) || is_common {
            let name = path.find(char::is_uppercase).map_or(last_segment(path), |start| &path[start..]);
            short.extend([&text[copied..at], name]);
            copied = at + path.len();
        }
    }
    (short + &text[copied..]).replace("Ratio<BigInt>", "BigRational")
}

/// A short name of ours with paths that no item of the user's can hide.
pub fn in_full(type_name: &str) -> String {
    let (mut full, mut copied) = (String::new(), 0);
    for (at, name) in paths(type_name).filter(|(_, name)| !is_primitive(name)) {
        let module =
            [("Vec", "std::vec::"), ("String", "std::string::")].into_iter().find(|own| own.0 == name);
        full.extend([&type_name[copied..at], module.map_or("padic_cell::prelude::", |own| own.1)]);
        copied = at;
    }
    full + &type_name[copied..]
}

/// Whether a value of this type is only data, so that using a copy of it changes no meaning.
pub fn is_plain(type_name: &str, definitions: &Definitions) -> bool {
    is_made_of(type_name, &|name| definitions.is_data(name, true))
}

/// Whether it would be so, if the user's types in it had a `clone`.
pub fn is_data(type_name: &str, definitions: &Definitions) -> bool {
    is_made_of(type_name, &|name| definitions.is_data(name, false))
}

fn is_made_of(type_name: &str, is_data: &dyn Fn(&str) -> bool) -> bool {
    let is_plain = |path: &str| match path.contains("::") {
        true => {
            is_ours(path)
                || path.starts_with("std::") && CONTAINERS.contains(&last_segment(path))
                || path.starts_with("num_")
        }
        false => is_primitive(path) || is_data(path),
    };
    paths(type_name).all(|(_, path)| is_plain(path))
}

/// The same for a type as the user wrote it, in a struct.
pub(super) fn is_plain_name(name: &str) -> bool {
    is_primitive(name)
        || CONTAINERS.contains(&name)
        || name == "Self"
        || name.starts_with("Big")
        || crate::session::advice::manual::knows_type(name)
}

/// Whether Rust copies it by itself.
pub fn is_copied(type_name: &str) -> bool {
    type_name.starts_with('&') || paths(type_name).all(|(_, path)| is_primitive(path))
}

/// One value of ours, whose copy costs less than any use of it.
pub fn is_single(type_name: &str) -> bool {
    is_ours(type_name)
}

pub fn is_closure(type_name: &str) -> bool {
    let called = type_name.trim_start_matches("&").trim_start_matches("std::boxed::Box<");
    called.starts_with("dyn ") && called.contains("::Fn") || called.starts_with("{closure")
}

/// Whether it cannot be written in a later cell.
pub fn is_unnameable(type_name: &str) -> bool {
    type_name.contains('{') || type_name.contains("impl ")
}

pub fn mentions(type_name: &str, names: &BTreeSet<String>) -> bool {
    paths(type_name).any(|(_, path)| path.split("::").next().is_some_and(|first| names.contains(first)))
}

/// A machine integer, in a short name, as the compiler's messages write it too.
pub fn is_integer(type_name: &str) -> bool {
    INTEGERS.contains(&type_name) || matches!(type_name, "integer" | "{integer}")
}

/// A type that the kernel converts other exact numbers to.
pub fn is_exact(type_name: &str) -> bool {
    is_integer(type_name) || matches!(type_name, "BigInt" | "BigUint" | "BigRational")
}

/// A type that it converts from.
pub fn stands_for_exact(type_name: &str) -> bool {
    let type_name = type_name.trim_start_matches('&');
    is_exact(type_name) || matches!(type_name, "Valuation" | "FactorialValuation" | "Norm" | "MathValue")
}
