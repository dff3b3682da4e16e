//! Reads the library's source, and writes an entry of the table of calls for each public item.
//!
//! So a new function of the library is a function of `:math`, with its page for Shift-Tab, as soon as it
//! exists. One whose signature `binding` cannot serve needs an entry by hand, and a test says so.

mod binding;
mod items;

use items::{Item, Kind};
use std::fmt::Write;
use std::path::{Path, PathBuf};

/// Types that another variant of `Value` stands for, or that are no values.
const NO_OBJECTS: [&str; 12] = [
    "Padic",
    "Polynomial",
    "PadicPolynomial",
    "PowerSeries",
    "Matrix",
    "Error",
    "Random",
    "Live",
    "View",
    "Notation",
    "Interrupted",
    "Chinese",
];

/// Objects with a conversion of their own in `value/convert.rs`, and which of the two is left to generate.
const OWN_CONVERSIONS: [(&str, &str); 5] =
    [("PadicMatrix", ""), ("Valuation", ""), ("Plot", ""), ("Lifting", ""), ("RationalFunction", "to")];

fn sources(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = std::fs::read_dir(path) else { return vec![path.into()] };
    let mut files: Vec<PathBuf> = entries.flat_map(|entry| sources(&entry.unwrap().path())).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "rs"));
    files.sort();
    files
}

fn objects(items: &[Item], types: &[String]) -> String {
    let mut text = "objects! {\n".to_owned();
    for name in types {
        let conversions = OWN_CONVERSIONS.iter().find(|own| own.0 == name).map_or("to from", |own| own.1);
        let words = format!("{} {name}", if name.starts_with(['A', 'E', 'I', 'O']) { "an" } else { "a" });
        writeln!(text, "{}({name}) {name:?} {words:?} {conversions};", name.replace(['<', '>'], "")).unwrap();
    }
    text += "}\nimpl Object {\npub(crate) fn plot(&self) -> Option<Plot> {\nmatch self {\n";
    for item in items.iter().filter(|item| {
        item.kind == Kind::Implementation && item.name == "Plottable" && types.contains(&item.owner)
    }) {
        writeln!(text, "Self::{}(own) => Some(own.plot()),", item.owner).unwrap();
    }
    text + "_ => None,\n}}}\n"
}

fn entries(items: &[Item], types: &[String]) -> String {
    let mut text = "&[\n".to_owned();
    for item in items {
        let Item { name, owner, kind, signature, parameters, result, documentation } = item;
        let runs: String =
            binding::calls(item, types).iter().map(|call| format!("|_call| {call}.to_value(),")).collect();
        writeln!(
            text,
            "Entry {{ name: {name:?}, owner: {owner:?}, kind: Kind::{kind:?}, signature: {signature:?}, \
            parameters: &{parameters:?}, result: {result:?}, documentation: {documentation:?}, \
            example: \"\", runs: &[{runs}] }},"
        )
        .unwrap();
    }
    text + "]\n"
}

fn main() {
    let root = Path::new(&std::env::var_os("CARGO_MANIFEST_DIR").unwrap()).join("../..");
    let read = |path: &Path| std::fs::read_to_string(path).unwrap();
    let mut items = Vec::new();
    // The notebook's own `show` comes before the one for plain programs.
    for (part, exports) in [
        ("kernel/cell/src/notebook.rs", None),
        ("kernel/math/src/dynamic.rs", None),
        ("core/src/watch.rs", None),
        ("core/src", Some("core/src/lib.rs")),
        ("kernel/display/src", Some("kernel/display/src/lib.rs")),
    ] {
        println!("cargo::rerun-if-changed={}", root.join(part).display());
        let exported = exports.map(|file| items::exported(&read(&root.join(file))));
        let is_public = |item: &Item| {
            let name = if item.kind == Kind::Implementation || item.owner.is_empty() {
                &item.name
            } else {
                &item.owner
            };
            exported.as_ref().is_none_or(|exported| exported.contains(name))
        };
        let files = sources(&root.join(part))
            .into_iter()
            .filter(|file| !file.components().any(|part| part.as_os_str() == "limbs"));
        items.extend(files.flat_map(|file| items::of(&read(&file))).filter(is_public));
    }
    let is_object = |item: &&Item| {
        item.kind == Kind::Type
            && !item.signature.starts_with("type ")
            && !NO_OBJECTS.contains(&&*item.name)
            && item.name != "MathValue"
    };
    let types: Vec<String> = items
        .iter()
        .filter(is_object)
        .map(|item| item.name.clone())
        .chain(binding::CHINESE.map(|ring| format!("Chinese<{ring}>")))
        .collect();
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    std::fs::write(out.join("objects.rs"), objects(&items, &types)).unwrap();
    std::fs::write(out.join("entries.rs"), entries(&items, &types)).unwrap();
}
