//! The table of calls. It serves the interpreter, Tab, Shift-Tab, and the mending of Rust cells.
//!
//! The build script writes an entry for each public item of the library. The files here add GP's and
//! Sage's functions, and the few of the library that take a closure or act on the notebook.

/// Entries by hand. Each has its usage, a summary, an example and its code. In a usage, synonyms stand
/// before the bracket, braces mark an argument that may be left out, and `...` any number of them.
macro_rules! calls {
    ($(
        $usage:literal $summary:literal $example:literal
        $(|$call:tt $(, $parameter:ident: $type:ty)*| $value:expr)?;
    )+) => {
        pub(super) const ENTRIES: &[super::Entry] = &[$(
            super::Entry::by_hand($usage, $summary, $example, &[$(|call| {
                let mut _places = 0..;
                $(let $parameter: $type = call.get(_places.next().unwrap_or_default())?;)*
                let $call = call;
                crate::value::ToValue::to_value(&$value)
            })?])
        ),+];
    };
}

mod closures;
mod collections;
mod combinatorics;
mod control;
mod dispatch;
mod divisibility;
mod elementary;
mod examples;
mod factors;
mod fractions;
mod integers;
mod json;
mod lacking;
mod library;
mod lists;
mod matrices;
mod modular;
mod notebook;
mod operators;
mod polynomials;
mod primes;
mod printf;
mod random;
mod rational_factors;
mod roots;
mod sage;
mod sorting;
mod special_polynomials;
mod texts;
mod valuations;

pub(crate) use collections::update;
pub(crate) use dispatch::{Invocation, Overloads, formula_function};
pub(crate) use elementary::number_function;
pub use lacking::no_function;
pub(crate) use lacking::{is_lacking_constant, lacking, nearest, with_nearest};
pub(crate) use lists::entries;

use crate::failure::Result;
use crate::value::Value;
use std::collections::HashMap;
use std::sync::LazyLock;

type Run = fn(&mut Invocation) -> Result<Value>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Function,
    Method,
    Variant,
    Type,
    /// The owner implements the trait of this name.
    Implementation,
    /// Of `:math` alone. Its name is its whole usage.
    ByHand,
}

/// An item of the library, or a function of `:math`.
pub struct Entry {
    pub name: &'static str,
    /// The type or the trait that it belongs to, if any.
    pub owner: &'static str,
    pub kind: Kind,
    /// As Rust has it.
    pub signature: &'static str,
    /// The name and the Rust type of each parameter but the receiver.
    pub parameters: &'static [(&'static str, &'static str)],
    pub result: &'static str,
    pub documentation: &'static str,
    example: &'static str,
    /// The ways to call it, which differ in the types that they take.
    runs: &'static [Run],
}

impl Entry {
    const fn by_hand(
        usage: &'static str,
        summary: &'static str,
        example: &'static str,
        runs: &'static [Run],
    ) -> Self {
        Self {
            name: usage,
            owner: "",
            kind: Kind::ByHand,
            signature: "",
            parameters: &[],
            result: "",
            documentation: summary,
            example,
            runs,
        }
    }

    /// The names that a program calls it by.
    fn names(&self) -> Vec<String> {
        let (name, path) = (self.name.to_owned(), format!("{}::{}", self.owner, self.name));
        match self.kind {
            Kind::ByHand => {
                self.name.split('(').next().unwrap_or_default().split(' ').map(String::from).collect()
            }
            _ if self.runs.is_empty() => Vec::new(),
            _ if self.owner.is_empty() => vec![name],
            Kind::Function if self.name == "new" => vec![self.owner.into(), path],
            // Most variants of these are named like a type, and only describe what the library found.
            Kind::Variant if !["Equation", "Valuation"].contains(&self.owner) => vec![name, path],
            Kind::Method => vec![name, path],
            _ => vec![path],
        }
    }

    /// The names of its parameters in a program, the receiver first.
    fn parameter_names(&self) -> Vec<String> {
        if self.kind == Kind::ByHand {
            let inside =
                self.name.split_once('(').and_then(|(_, rest)| rest.strip_suffix(')')).unwrap_or_default();
            return inside.split(", ").filter(|name| !name.is_empty()).map(String::from).collect();
        }
        let receiver = (self.kind == Kind::Method).then(|| examples::receiver_name(self.owner).to_owned());
        receiver.into_iter().chain(self.parameters.iter().map(|own| own.0.into())).collect()
    }

    /// How it is written under this name.
    fn usage(&self, name: &str) -> String {
        let is_constant = self.kind == Kind::Variant && self.parameters.is_empty()
            || self.kind == Kind::ByHand && !self.name.contains('(');
        if is_constant { name.into() } else { format!("{name}({})", self.parameter_names().join(", ")) }
    }
}

/// Every public item of the library, as Rust has it.
pub fn library() -> &'static [Entry] {
    library::ENTRIES
}

static BY_NAME: LazyLock<HashMap<String, Overloads>> = LazyLock::new(|| {
    let by_hand = [
        control::ENTRIES,
        closures::ENTRIES,
        collections::ENTRIES,
        combinatorics::ENTRIES,
        divisibility::ENTRIES,
        elementary::ENTRIES,
        factors::ENTRIES,
        fractions::ENTRIES,
        integers::ENTRIES,
        json::ENTRIES,
        lists::ENTRIES,
        matrices::ENTRIES,
        modular::ENTRIES,
        notebook::ENTRIES,
        operators::ENTRIES,
        polynomials::ENTRIES,
        primes::ENTRIES,
        random::ENTRIES,
        roots::ENTRIES,
        sorting::ENTRIES,
        special_polynomials::ENTRIES,
        texts::ENTRIES,
        valuations::ENTRIES,
        sage::ENTRIES,
    ];
    let mut table = HashMap::<String, Overloads>::new();
    let mut add = |name: &str, change: &dyn Fn(&mut Overloads)| {
        change(table.entry(name.into()).or_insert_with(|| Overloads::new(name)))
    };
    // The bare name Newton is the method's.
    let mut of_library = Vec::from_iter(library());
    of_library.sort_by_key(|entry| !["Padic", "Method"].contains(&entry.owner));
    for entry in by_hand.into_iter().flatten().chain(of_library) {
        entry.names().iter().for_each(|name| add(name, &|ours| ours.add(entry)));
    }
    for function in padic_core::__formula::FUNCTIONS {
        function
            .names
            .split(' ')
            .filter(|name| name.starts_with(char::is_alphabetic))
            .for_each(|name| add(name, &|ours| ours.add_formula(function)));
    }
    for (synonyms, name) in sage::SYNONYMS {
        let meant = table[*name].clone();
        synonyms
            .split(' ')
            .for_each(|own| table.entry(own.into()).or_insert_with(|| Overloads::new(own)).add_all(&meant));
    }
    table
});

pub(crate) fn named(name: &str) -> Option<&'static Overloads> {
    BY_NAME.get(name)
}

/// Whether a function's bare name is that function. Those of one or two letters are for indeterminates,
/// even where the library has such a method.
pub fn can_stand_alone(name: &str) -> bool {
    name.len() > 2
}

/// Each `Type::item`.
pub fn paths() -> impl Iterator<Item = &'static str> {
    BY_NAME.keys().map(String::as_str).filter(|name| name.contains("::") && !name.starts_with("::"))
}

/// Every name that a program has from the start, in order.
pub fn names() -> impl Iterator<Item = &'static str> {
    let mut names = Vec::from_iter(BY_NAME.keys().map(String::as_str).filter(|name| !name.contains("::")));
    names.sort_unstable();
    names.into_iter()
}

pub(crate) fn constants() -> impl Iterator<Item = &'static str> {
    names().filter(|name| BY_NAME[*name].constant().is_some())
}

pub(crate) fn usage(name: &str) -> Option<String> {
    Some(named(name)?.pages().first()?.usage.clone())
}

/// What Shift-Tab says of one function.
pub struct Page {
    pub usage: String,
    /// The type that it is for, if it is a method of the library.
    pub owner: &'static str,
    pub summary: String,
    /// A cell that runs.
    pub example: String,
}

/// A page for each function of this name or path.
pub fn pages(name: &str) -> Vec<Page> {
    named(name).map_or(Vec::new(), Overloads::pages)
}
