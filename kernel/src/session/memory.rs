//! What earlier cells did, as far as hints and safety need it.

use super::cell::{Cell, Syntax, bindings, range_of, words};
use std::collections::{BTreeMap, BTreeSet};

/// Why a variable is no longer there.
#[derive(Clone)]
pub enum Gone {
    Moved { count: u64, cell: String },
    Restarted,
    TypeChanged,
}

#[derive(Default)]
pub struct Memory {
    /// The cell and the `let` that made each variable.
    pub definitions: BTreeMap<String, (u64, String)>,
    pub gone: BTreeMap<String, Gone>,
    /// The text of each struct, enum and alias, without its spaces.
    types: BTreeMap<String, String>,
    /// Whether a type with an `evcxr_display` may be about.
    pub foreign_displays: bool,
}

fn declared_types<'a>(cell: &'a Cell, syntax: &'a Syntax) -> impl Iterator<Item = (String, String)> + 'a {
    syntax.statements.iter().filter_map(|statement| {
        let name = match statement {
            syn::Stmt::Item(syn::Item::Struct(item)) => &item.ident,
            syn::Stmt::Item(syn::Item::Enum(item)) => &item.ident,
            syn::Stmt::Item(syn::Item::Type(item)) => &item.ident,
            _ => return None,
        };
        Some((
            name.to_string(),
            cell.rust[range_of(statement)].split_whitespace().collect::<Vec<_>>().join(" "),
        ))
    })
}

impl Memory {
    /// The variables whose types this cell defines anew. Rust would take their old bytes for the
    /// new type, since the name is the same, so they must go.
    pub fn made_stale(
        &self,
        cell: &Cell,
        syntax: &Syntax,
        variables: &BTreeMap<String, String>,
    ) -> BTreeSet<String> {
        let mut changed: BTreeSet<String> = declared_types(cell, syntax)
            .filter(|(name, text)| self.types.get(name) != Some(text))
            .map(|(name, _)| name)
            .collect();
        let mentions =
            |text: &str, names: &BTreeSet<String>| words(text).any(|(_, word)| names.contains(word));
        while let Some((holder, _)) =
            self.types.iter().find(|(name, text)| !changed.contains(*name) && mentions(text, &changed))
        {
            changed.insert(holder.clone());
        }
        variables
            .iter()
            .filter(|(_, type_name)| mentions(type_name, &changed))
            .map(|(name, _)| name.clone())
            .collect()
    }

    /// Notes a cell that compiled; its `let`s count only if it `finished`.
    pub fn record(&mut self, cell: &Cell, syntax: &Syntax, count: u64, finished: bool) {
        self.types.extend(declared_types(cell, syntax));
        for local in syntax.locals().filter(|_| finished) {
            let range = range_of(local);
            for (name, ..) in bindings(&local.pat) {
                self.gone.remove(&name);
                self.definitions
                    .insert(name, (count, cell.rust[range.start..range.end.min(cell.rust.len())].into()));
            }
        }
    }
}
