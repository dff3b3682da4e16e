//! Names that the prelude gained after its first releases. Where a notebook imports its own with `*`, rustc
//! would take ours in silence, so the kernel imports the notebook's by name.

use crate::session::reading::Syntax;
use std::collections::{BTreeMap, BTreeSet};
use syn::{Item, UseTree};

const NEWER_NAMES: &str = "bernfrac digits divisors eulerphi factor fibonacci hilbert isprime kronecker lcm \
    nextprime precprime primes primes_between sumdigits znorder znprimroot MathValue Random";

/// Those of the newer names that the notebook has itself: at its top, and in each module.
#[derive(Clone, Default)]
pub struct OwnNames {
    at_top: BTreeSet<String>,
    by_module: BTreeMap<String, Vec<String>>,
}

/// The item's name if it is a newer one, and whether the item is private.
fn newer_name(item: &Item) -> Option<(String, bool)> {
    let (Item::Fn(syn::ItemFn { sig: syn::Signature { ident, .. }, vis, .. })
    | Item::Struct(syn::ItemStruct { ident, vis, .. })
    | Item::Enum(syn::ItemEnum { ident, vis, .. })
    | Item::Trait(syn::ItemTrait { ident, vis, .. })) = item
    else {
        return None;
    };
    NEWER_NAMES
        .split_whitespace()
        .any(|name| ident == name)
        .then(|| (ident.to_string(), matches!(vis, syn::Visibility::Inherited)))
}

/// The path before each `*` of an import.
fn globs(tree: &UseTree, path: &[String]) -> Vec<Vec<String>> {
    match tree {
        UseTree::Path(inner) => globs(&inner.tree, &[path, &[inner.ident.to_string()]].concat()),
        UseTree::Group(group) => group.items.iter().flat_map(|tree| globs(tree, path)).collect(),
        UseTree::Glob(_) => vec![path.into()],
        _ => Vec::new(),
    }
}

impl OwnNames {
    pub(super) fn add(&mut self, item: &Item, is_at_top: bool) {
        self.at_top.extend(newer_name(item).filter(|_| is_at_top).map(|(name, _)| name));
        if let Item::Mod(syn::ItemMod { ident, content: Some((_, items)), .. }) = item {
            let public = items.iter().filter_map(newer_name).filter(|(_, is_private)| !is_private);
            self.by_module.insert(ident.to_string(), public.map(|(name, _)| name).collect());
            items.iter().for_each(|inner| self.add(inner, false));
        }
    }

    /// A `use` for each newer name that a `*` of this cell brings in.
    pub fn imports(&self, syntax: &Syntax) -> Vec<String> {
        let trees = syntax
            .items()
            .filter_map(|item| if let Item::Use(import) = item { Some(&import.tree) } else { None });
        let mut by_name = BTreeMap::new();
        for path in trees.flat_map(|tree| globs(tree, &[])) {
            let names = match path.last().map(String::as_str) {
                Some("num_integer") => vec!["lcm".into()],
                module => module.and_then(|module| self.by_module.get(module)).cloned().unwrap_or_default(),
            };
            by_name.extend(
                names
                    .into_iter()
                    .filter(|name| !self.at_top.contains(name))
                    .map(|name| (name, path.join("::"))),
            );
        }
        by_name.into_iter().map(|(name, path)| format!("use {path}::{name};")).collect()
    }
}
