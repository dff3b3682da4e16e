//! One account of the notebook's variables: what exists, its type, and why the others went.

mod definitions;
mod imports;
mod inference;
pub mod types;

pub use definitions::{Definitions, Static, constants};
pub use inference::{ANY_INTEGER, Inference};

use super::reading::Syntax;
use std::collections::{BTreeMap, BTreeSet};

/// The variables that the kernel makes for itself begin so.
pub const HIDDEN: &str = "padic_kept_";

#[derive(Clone)]
pub enum Held {
    /// In the worker's store, with this type.
    Stored(String),
    /// A closure that each cell makes again from its `let`, which reads these variables.
    Recipe { text: String, captures: Vec<String> },
}

/// Which language made a variable. One from `:math` goes into the store only when a Rust cell takes it.
#[derive(Clone, PartialEq)]
pub enum Origin {
    Rust,
    Math,
    /// With the global names in its body.
    MathFunction(Vec<String>),
}

#[derive(Clone)]
pub struct Variable {
    pub held: Held,
    pub origin: Origin,
    pub mutable: bool,
    /// Its place among all that were made.
    turn: usize,
}

/// Why a variable is no longer there. A number is the count of a cell.
#[derive(Clone)]
pub enum Gone {
    Moved(u64),
    Dropped(u64),
    Borrowed(u64),
    Unnameable(u64),
    /// The cell that was to make it failed.
    Unfinished(u64),
    CaptureWent(String),
    Restarted,
    TypeChanged,
}

#[derive(Default)]
pub struct Variables {
    live: BTreeMap<String, Variable>,
    gone: BTreeMap<String, Gone>,
    turns: usize,
    pub definitions: Definitions,
}

impl Gone {
    /// Whether the reader may think that the variable is still there.
    pub fn was_lost(&self) -> bool {
        !matches!(self, Self::Dropped(_) | Self::Unfinished(_))
    }
}

impl Variable {
    pub fn stored_type(&self) -> Option<&str> {
        if let Held::Stored(type_name) = &self.held { Some(type_name) } else { None }
    }

    pub fn is_closure(&self) -> bool {
        self.stored_type().is_none_or(types::is_closure)
    }
}

impl Variables {
    pub fn get(&self, name: &str) -> Option<&Variable> {
        self.live.get(name)
    }

    pub fn type_of(&self, name: &str) -> Option<&str> {
        self.get(name)?.stored_type()
    }

    pub fn why_gone(&self, name: &str) -> Option<&Gone> {
        self.gone.get(name)
    }

    /// The user's variables, each with its type as the user would write it.
    pub fn listed(&self) -> BTreeMap<String, String> {
        let described = |variable: &Variable| variable.stored_type().map_or("a closure".into(), types::short);
        let own = self.live.iter().filter(|(name, _)| !name.starts_with(HIDDEN));
        own.map(|(name, variable)| (name.clone(), described(variable))).collect()
    }

    /// The name of the variable of this type that was made last.
    pub fn latest(&self, type_name: &str) -> Option<&str> {
        let fits = |(name, variable): &(&String, &Variable)| {
            !name.starts_with(HIDDEN)
                && variable.stored_type().is_some_and(|own| types::short(own) == type_name)
        };
        self.live.iter().filter(fits).max_by_key(|(_, variable)| variable.turn).map(|(name, _)| name.as_str())
    }

    /// The `let`s of the closures that a cell must make again, in the order of their making.
    pub fn recipes_for(&self, syntax: &Syntax) -> String {
        let mut wanted: Vec<&String> = syntax.outside_uses().map(|usage| &usage.name).collect();
        let mut recipes = BTreeMap::new();
        while let Some(name) = wanted.pop() {
            if let Some(Variable { held: Held::Recipe { text, captures }, turn, .. }) = self.get(name)
                && recipes.insert(turn, format!("{text}\n")).is_none()
            {
                wanted.extend(captures);
            }
        }
        recipes.into_values().collect()
    }

    pub fn define(&mut self, name: &str, held: Held, mutable: bool) {
        self.remove(name, Gone::Restarted);
        self.gone.remove(name);
        self.turns += 1;
        self.live.insert(name.into(), Variable { held, origin: Origin::Rust, mutable, turn: self.turns });
    }

    /// The type has the names that a cell knows.
    pub fn define_for_math(&mut self, name: &str, type_name: &str, function_names: Option<Vec<String>>) {
        self.define(name, Held::Stored(types::in_full(type_name)), true);
        if let Some(variable) = self.live.get_mut(name) {
            variable.origin = function_names.map_or(Origin::Math, Origin::MathFunction);
        }
    }

    /// The names that a function of `:math` reads, itself or through others, but for those functions.
    pub fn read_by_function(&self, name: &str) -> Vec<String> {
        let (mut pending, mut seen, mut read) = (vec![name], BTreeSet::from([name]), Vec::new());
        while let Some(next) = pending.pop() {
            match self.get(next).map(|variable| &variable.origin) {
                Some(Origin::MathFunction(names)) => {
                    pending.extend(names.iter().map(String::as_str).filter(|own| seen.insert(own)))
                }
                _ => read.extend((next != name).then(|| next.to_owned())),
            }
        }
        read
    }

    /// The variables that the reader may think are still there.
    pub fn lost(&self) -> impl Iterator<Item = (&String, &Gone)> {
        self.gone.iter().filter(|(name, why)| why.was_lost() && !name.starts_with(HIDDEN))
    }

    /// The closures that change a variable go with it.
    pub fn remove(&mut self, name: &str, why: Gone) {
        self.live.remove(name);
        self.gone.insert(name.into(), why);
        let depends = |(_, variable): &(&String, &Variable)| matches!(&variable.held, Held::Recipe { captures, .. } if captures.iter().any(|captured| captured == name));
        for closure in
            self.live.iter().filter(depends).map(|(closure, _)| closure.clone()).collect::<Vec<_>>()
        {
            self.remove(&closure, Gone::CaptureWent(name.rsplit(HIDDEN).next().unwrap_or(name).into()));
        }
    }

    /// Notes why a variable that does not exist was not made.
    pub fn miss(&mut self, name: &str, why: Gone) {
        if self.get(name).is_none() {
            self.gone.insert(name.into(), why);
        }
    }

    /// The worker is a new one.
    pub fn lose_all(&mut self) {
        self.gone.extend(std::mem::take(&mut self.live).into_keys().map(|name| (name, Gone::Restarted)));
    }

    /// The variables whose types are among these. Rust would take their old bytes for the new type.
    pub fn holding(&self, changed: &BTreeSet<String>) -> BTreeSet<String> {
        let holds =
            |variable: &Variable| variable.stored_type().is_some_and(|own| types::mentions(own, changed));
        self.live.iter().filter(|(_, variable)| holds(variable)).map(|(name, _)| name.clone()).collect()
    }
}
