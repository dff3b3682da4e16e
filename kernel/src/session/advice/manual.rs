//! The documentation of our API for Shift-Tab, read from the source that the binary carries.

use super::cell::{is_word_character, range_of};
use crate::language::{Bundle, Completions};
use std::collections::BTreeMap;
use std::sync::LazyLock;
use syn::{Attribute, Item, Visibility};

struct Entry {
    name: String,
    /// The type or trait that it belongs to.
    owner: Option<String>,
    signature: String,
    text: String,
}

/// The notebook's own `show` comes before the one for plain programs.
static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let sources = crate::embedded::LIBRARY.iter().filter(|(path, _)| {
        path.ends_with(".rs") && (!path.starts_with("kernel/cell") || path.ends_with("notebook.rs"))
    });
    sources.flat_map(|(_, source)| entries_of(source)).collect()
});

fn documentation(attributes: &[Attribute]) -> String {
    let line = |attribute: &Attribute| match &attribute.meta.require_name_value().ok()?.value {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) => {
            Some(text.value().strip_prefix(' ').unwrap_or_default().to_owned())
        }
        _ => None,
    };
    attributes.iter().filter_map(line).filter(|line| !line.starts_with("# ")).collect::<Vec<_>>().join("\n")
}

fn entries_of(source: &str) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut add = |name: &syn::Ident, owner: Option<String>, signature: String, attributes: &[Attribute]| {
        let text = documentation(attributes);
        if !text.is_empty() {
            entries.push(Entry {
                name: name.to_string(),
                owner,
                signature: signature.split_whitespace().collect::<Vec<_>>().join(" "),
                text,
            });
        }
    };
    let public = |visibility: &Visibility| matches!(visibility, Visibility::Public(_));
    let written = |signature: &syn::Signature| source[range_of(signature)].to_owned();
    for item in syn::parse_file(source).map(|file| file.items).unwrap_or_default() {
        match &item {
            Item::Fn(function) if public(&function.vis) => {
                add(&function.sig.ident, None, written(&function.sig), &function.attrs)
            }
            Item::Struct(item) if public(&item.vis) => {
                add(&item.ident, None, format!("struct {}", item.ident), &item.attrs)
            }
            Item::Enum(item) if public(&item.vis) => {
                add(&item.ident, None, format!("enum {}", item.ident), &item.attrs);
                item.variants.iter().for_each(|variant| {
                    add(
                        &variant.ident,
                        Some(item.ident.to_string()),
                        variant.ident.to_string(),
                        &variant.attrs,
                    )
                });
            }
            Item::Trait(item) if public(&item.vis) => {
                for function in item.items.iter().filter_map(|member| {
                    if let syn::TraitItem::Fn(function) = member { Some(function) } else { None }
                }) {
                    add(
                        &function.sig.ident,
                        Some(item.ident.to_string()),
                        written(&function.sig),
                        &function.attrs,
                    );
                }
            }
            Item::Impl(block) => {
                let owner = source[range_of(&block.self_ty)].split('<').next().map(String::from);
                for function in block.items.iter().filter_map(|member| {
                    if let syn::ImplItem::Fn(function) = member { Some(function) } else { None }
                }) {
                    if public(&function.vis) {
                        add(&function.sig.ident, owner.clone(), written(&function.sig), &function.attrs);
                    }
                }
            }
            _ => {}
        }
    }
    entries
}

pub fn knows(name: &str) -> bool {
    ENTRIES.iter().any(|entry| entry.name == name)
}

fn word_start(code: &str, end: usize) -> usize {
    code[..end].trim_end_matches(is_word_character).len()
}

/// Completion by name alone, for when the analyser is not ready or finds nothing.
pub fn complete(code: &str, cursor: usize) -> Completions {
    let start = word_start(code, cursor);
    let (typed, is_member) = (&code[start..cursor], code[..start].ends_with(['.', ':']));
    let fitting = ENTRIES.iter().filter(|entry| {
        !typed.is_empty() && entry.name.starts_with(typed) && entry.owner.is_some() == is_member
    });
    let matches: BTreeMap<String, &str> = fitting
        .map(|entry| (entry.name.clone(), if entry.signature.contains("fn ") { "function" } else { "class" }))
        .collect();
    Completions { range: start..cursor, matches: matches.into_iter().collect() }
}

/// What the cursor is on, or else the call that it is in.
pub struct Subject {
    name: String,
    /// The word before the `.` or the `::`; empty after a bracket.
    qualifier: Option<String>,
    /// The path up to the name, as evcxr's `:doc` takes it.
    pub expression: String,
}

impl Subject {
    pub fn at(code: &str, cursor: usize) -> Option<Self> {
        let mut end = code.len() - code[cursor..].trim_start_matches(is_word_character).len();
        if !code[word_start(code, end)..end].starts_with(char::is_alphabetic) {
            let (before, mut depth) = (code[..cursor].trim_end_matches(['?', ';']), 0);
            let mut opens = |(_, character): &(usize, char)| {
                depth += i32::from(*character == ')') - i32::from(*character == '(');
                *character == '(' && depth <= -i32::from(!before.ends_with(')'))
            };
            end = before.char_indices().rev().find(&mut opens)?.0;
        }
        let start = word_start(code, end);
        let qualifier = code[..start]
            .strip_suffix("::")
            .or(code[..start].strip_suffix('.'))
            .map(|before| before[word_start(before, before.len())..].to_owned());
        let path = code[..end]
            .trim_end_matches(|character| is_word_character(character) || ".:".contains(character))
            .len();
        let call = if code[..start].ends_with('.') { "(" } else { "" };
        (start < end).then(|| Self {
            name: code[start..end].into(),
            qualifier,
            expression: format!("{}{call}", &code[path..end]),
        })
    }

    /// The page of our API, given the type of each variable.
    pub fn page(&self, variables: &BTreeMap<String, String>) -> Option<Bundle> {
        let variable = variables.get(&self.name).filter(|_| self.qualifier.is_none());
        let name = variable.unwrap_or(&self.name);
        let owner = self
            .qualifier
            .as_ref()
            .and_then(|word| variables.get(word).or(word.starts_with(char::is_uppercase).then_some(word)));
        let owner = owner.and_then(|type_name| type_name.split('<').next());
        let mut found: Vec<&Entry> = ENTRIES
            .iter()
            .filter(|entry| entry.name == *name && entry.owner.is_some() == self.qualifier.is_some())
            .collect();
        match owner {
            Some(owner) if found.iter().any(|entry| entry.owner.as_deref() == Some(owner)) => {
                found.retain(|entry| entry.owner.as_deref() == Some(owner))
            }
            Some(owner) if !knows(owner) => return None,
            _ => found.sort_by_key(|entry| entry.owner.as_deref() != Some("Padic")),
        }
        found.truncate(if self.qualifier.is_some() { 3 } else { 1 });
        let heading = |entry: &Entry| {
            entry
                .owner
                .as_ref()
                .map_or(entry.signature.clone(), |owner| format!("{owner}: {}", entry.signature))
        };
        let pages = |page: &dyn Fn(&Entry) -> String| {
            variable
                .map(|type_name| format!("{}: {type_name}", self.name))
                .into_iter()
                .chain(found.iter().map(|entry| page(entry)))
                .collect::<Vec<_>>()
                .join("\n\n")
        };
        let text = pages(&|entry| {
            format!(
                "{}\n\n{}",
                heading(entry),
                entry.text.lines().filter(|line| !line.starts_with("```")).collect::<Vec<_>>().join("\n")
            )
        });
        let markdown = pages(&|entry| format!("```rust\n{}\n```\n\n{}", heading(entry), entry.text));
        (!text.is_empty()).then(|| {
            Bundle::from_iter([("text/plain".into(), text.into()), ("text/markdown".into(), markdown.into())])
        })
    }
}
