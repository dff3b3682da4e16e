//! Variables that are in the worker's store but that evcxr is not told of.
//!
//! Its analyser spends a millisecond of every cell on each variable that it knows, so those long
//! unused go on the shelf, and come back when a cell names them. So do the copies that a failed
//! cell leaves of what it moved or replaced.

use std::collections::{BTreeMap, BTreeSet};

/// Shelving costs a second compile, so it is done in batches: from the first count down to the second.
const MOST_KNOWN: usize = 20;
const LEFT_KNOWN: usize = 8;

/// Each name with its type.
pub type Variables = BTreeMap<String, String>;

#[derive(Default)]
pub struct Shelf {
    pub variables: Variables,
    mutable: BTreeSet<String>,
    last_use: BTreeMap<String, u64>,
    clock: u64,
}

impl Shelf {
    pub fn note_use<'a>(&mut self, names: impl IntoIterator<Item = &'a String>) {
        self.clock += 1;
        self.last_use.extend(names.into_iter().map(|name| (name.clone(), self.clock)));
    }

    /// A cell has made this variable anew.
    pub fn note_definition(&mut self, name: &String, mutable: bool) {
        self.variables.remove(name);
        self.last_use.insert(name.clone(), self.clock);
        if mutable {
            self.mutable.insert(name.clone())
        } else {
            self.mutable.remove(name)
        };
    }

    /// Which of the variables that evcxr knows are to be shelved, sparing those that the cell names.
    pub fn overflow(&self, known: &Variables, is_named: impl Fn(&str) -> bool) -> BTreeSet<String> {
        let mut idle: Vec<&String> =
            known.keys().filter(|name| known.len() > MOST_KNOWN && !is_named(name)).collect();
        idle.sort_by_key(|name| std::cmp::Reverse(self.last_use.get(*name)));
        idle.into_iter().skip(LEFT_KNOWN).cloned().collect()
    }

    /// Statements that bring back the shelved variables that are wanted.
    pub fn declarations(&self, is_wanted: impl Fn(&str) -> bool) -> String {
        let declaration = |(name, type_name): (&String, &String)| {
            let mutable = if self.mutable.contains(name) { "mut " } else { "" };
            format!(
                "let {mutable}{name}: {type_name} = evcxr_variable_store.take_variable(stringify!({name}));\n"
            )
        };
        self.variables.iter().filter(|(name, _)| is_wanted(name)).map(declaration).collect()
    }
}
