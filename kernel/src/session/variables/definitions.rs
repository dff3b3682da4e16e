//! What the kernel must know of the items that cells have defined. evcxr keeps the items themselves.

use super::types;
use crate::session::reading::Syntax;
use crate::session::reading::lexical::words;
use std::collections::{BTreeMap, BTreeSet};
use syn::visit::Visit;
use syn::{Item, Stmt};

/// A static, which is shared between cells under an exported name.
#[derive(Clone)]
pub struct Static {
    pub name: String,
    pub text: String,
}

#[derive(Clone, Default)]
pub struct Definitions {
    /// The text of each item that the layout of a value can depend on.
    layouts: BTreeMap<String, String>,
    /// For each struct and enum that has no `Drop`, whether it derives `Clone`, and the names in its fields' types.
    data: BTreeMap<String, (bool, Vec<String>)>,
    /// Functions and methods.
    functions: BTreeSet<String>,
    macros: BTreeMap<String, String>,
    /// Calls of the user's macros as statements, with their cells.
    pub macro_calls: Vec<(u64, String)>,
    pub statics: Vec<Static>,
    /// The type of each `const` and `static` that formulas may read.
    pub constants: BTreeMap<String, String>,
    pub own_names: super::imports::OwnNames,
    /// How many cells have defined items.
    pub revision: usize,
    /// Whether there are other crates, with functions and displays of their own.
    pub has_crates: bool,
}

fn layouts(syntax: &Syntax) -> impl Iterator<Item = (String, String)> {
    syntax.items().filter_map(|item| {
        let name = match item {
            Item::Struct(syn::ItemStruct { ident, .. })
            | Item::Enum(syn::ItemEnum { ident, .. })
            | Item::Union(syn::ItemUnion { ident, .. })
            | Item::Type(syn::ItemType { ident, .. })
            | Item::Trait(syn::ItemTrait { ident, .. })
            | Item::Const(syn::ItemConst { ident, .. })
            | Item::Mod(syn::ItemMod { ident, .. }) => ident,
            _ => return None,
        };
        Some((name.to_string(), syntax.of(item).split_whitespace().collect::<Vec<_>>().join(" ")))
    })
}

/// The name and the type of each `const` and `static` of a cell that surely exists, and cannot change.
pub fn constants(syntax: &Syntax) -> impl Iterator<Item = (String, String)> {
    syntax.items().filter_map(|item| match item {
        Item::Const(syn::ItemConst { ident, ty, attrs, .. })
        | Item::Static(syn::ItemStatic {
            ident, ty, attrs, mutability: syn::StaticMutability::None, ..
        }) if ident != "_" && !attrs.iter().any(|attribute| attribute.path().is_ident("cfg")) => {
            Some((ident.to_string(), syntax.of(ty).to_owned()))
        }
        _ => None,
    })
}

#[derive(Default)]
struct Survey {
    field_types: Vec<String>,
    functions: Vec<String>,
}

impl Visit<'_> for Survey {
    fn visit_type_path(&mut self, path: &syn::TypePath) {
        self.field_types.extend(path.path.segments.last().map(|last| last.ident.to_string()));
        syn::visit::visit_type_path(self, path);
    }

    fn visit_signature(&mut self, signature: &syn::Signature) {
        self.functions.push(signature.ident.to_string());
    }
}

impl Definitions {
    /// The items that this cell defines anew, and those that hold them.
    pub fn changed_by(&self, syntax: &Syntax) -> BTreeSet<String> {
        let differs = |(name, text): &(String, String)| self.layouts.get(name) != Some(text);
        let mut changed: BTreeSet<String> = layouts(syntax).filter(differs).map(|(name, _)| name).collect();
        while let Some((holder, _)) = (self.layouts.iter()).find(|(name, text)| {
            !changed.contains(*name) && words(text).any(|(_, word)| changed.contains(word))
        }) {
            changed.insert(holder.clone());
        }
        changed
    }

    /// The definitions as they are once this cell has compiled, but for its statics.
    pub fn after(&self, syntax: &Syntax, count: u64) -> Self {
        let mut after = self.clone();
        after.layouts.extend(layouts(syntax));
        syntax.items().for_each(|item| after.own_names.add(item, true));
        after.constants.extend(constants(syntax));
        after.revision += usize::from(syntax.items().next().is_some());
        after.has_crates |= syntax.items().any(|item| matches!(item, Item::ExternCrate(_)));
        for item in syntax.items() {
            let mut survey = Survey::default();
            survey.visit_item(item);
            after.functions.extend(survey.functions);
            match item {
                Item::Struct(syn::ItemStruct { ident, attrs, generics, .. })
                | Item::Enum(syn::ItemEnum { ident, attrs, generics, .. }) => {
                    let derives = |attribute| words(syntax.of(attribute)).any(|(_, word)| word == "Clone");

                    survey.field_types.retain(|name| {
                        ident != name && generics.type_params().all(|parameter| parameter.ident != name)
                    });
                    after.data.insert(ident.to_string(), (attrs.iter().any(derives), survey.field_types));
                }
                Item::Impl(block)
                    if block
                        .trait_
                        .as_ref()
                        .is_some_and(|(_, name, _)| syntax.of(name).ends_with("Drop")) =>
                {
                    after
                        .data
                        .retain(|name, _| words(syntax.of(&block.self_ty)).all(|(_, word)| word != name));
                }
                Item::Macro(syn::ItemMacro { ident: Some(name), .. }) => {
                    _ = after.macros.insert(name.to_string(), syntax.of(item).into())
                }
                _ => {}
            }
        }
        for statement in &syntax.statements {
            if let Stmt::Macro(call) = statement
                && after.macros.contains_key(syntax.of(&call.mac.path))
            {
                after.macro_calls.push((count, syntax.of(call).into()));
            }
        }
        after
    }

    pub fn has_function(&self, name: &str) -> bool {
        self.functions.contains(name)
    }

    pub fn macro_text(&self, name: &str) -> Option<&str> {
        self.macros.get(name).map(String::as_str)
    }

    pub(super) fn is_data(&self, name: &str, with_clone: bool) -> bool {
        let (mut pending, mut seen) = (vec![name], BTreeSet::new());
        while let Some(next) = pending.pop() {
            match self.data.get(next) {
                Some((false, _)) if with_clone => return false,
                Some((_, fields)) if seen.insert(next) => pending.extend(fields.iter().map(String::as_str)),
                Some(_) => {}
                None if !self.layouts.contains_key(next) && types::is_plain_name(next) => {}
                None => return false,
            }
        }
        true
    }
}
