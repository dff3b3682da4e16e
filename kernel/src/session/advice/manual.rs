//! The documentation of our API for Shift-Tab, read from the source that the binary carries.

use crate::language::{Bundle, Completions};
use crate::session::reading::lexical::{is_word_character, words};
use crate::session::reading::range_of;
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

/// Traits whose methods all of our values have.
const COMMON_TRAITS: [&str; 1] = ["Rich"];

/// The notebook's own `show` comes before the one for plain programs.
static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let sources = crate::embedded::LIBRARY.iter().filter(|(path, _)| {
        path.ends_with(".rs")
            && !["/limbs/", "/formula/", "/program/"].iter().any(|inner| path.contains(inner))
            && (!path.starts_with("kernel/cell") || path.ends_with("notebook.rs"))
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
    let (mut entries, mut implemented) = (Vec::new(), Vec::new());
    let mut add = |name: &syn::Ident, owner: Option<String>, signature: String, attributes: &[Attribute]| {
        let text = documentation(attributes);
        let is_hidden =
            |attribute: &Attribute| attribute.path().is_ident("doc") && attribute.meta.require_list().is_ok();
        if !text.is_empty() && !attributes.iter().any(is_hidden) {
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
            Item::Type(item) if public(&item.vis) => add(
                &item.ident,
                None,
                format!("type {} = {}", item.ident, &source[range_of(&item.ty)]),
                &item.attrs,
            ),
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
                if let Some(name) = block.trait_.as_ref().and_then(|(_, path, _)| path.get_ident()) {
                    implemented.push(Entry {
                        name: String::new(),
                        owner: owner.clone(),
                        signature: name.to_string(),
                        text: String::new(),
                    });
                }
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
    entries.extend(implemented);
    entries
}

/// Reads the manual behind the kernel's start, as the first cell needs it.
pub fn warm_up() {
    let _ = std::thread::Builder::new().stack_size(16 << 20).spawn(|| ENTRIES.len());
}

pub fn knows_type(name: &str) -> bool {
    ENTRIES
        .iter()
        .any(|entry| entry.name == name && entry.owner.is_none() && !entry.signature.contains("fn "))
}

/// Our methods of this name; or the functions, of the type given or of none if that is empty.
fn functions<'a>(owner: Option<&'a str>, name: &'a str) -> impl Iterator<Item = syn::Signature> + 'a {
    let named = ENTRIES.iter().filter(move |entry| {
        entry.name == name && owner.is_none_or(|owner| entry.owner.as_deref().unwrap_or_default() == owner)
    });
    named
        .flat_map(|entry| syn::parse_str::<syn::Signature>(&entry.signature))
        .filter(move |signature| signature.receiver().is_some() == owner.is_none())
}

/// For each such function with so many parameters, their types.
pub fn parameters(owner: Option<&str>, name: &str, count: usize) -> Vec<Vec<String>> {
    let written = |input: &syn::FnArg| match input {
        syn::FnArg::Typed(typed) => syn::spanned::Spanned::span(&typed.ty).source_text(),
        syn::FnArg::Receiver(_) => None,
    };
    let all = functions(owner, name)
        .map(|signature| signature.inputs.iter().filter_map(written).collect::<Vec<_>>());
    all.filter(|types| types.len() == count).collect()
}

/// The type that our function gives; `owner` is empty for one of no type.
pub fn result(owner: &str, name: &str) -> Option<String> {
    let entry = ENTRIES
        .iter()
        .find(|entry| entry.name == name && entry.owner.as_deref().unwrap_or_default() == owner)?;
    let written = entry.signature.rsplit_once(") -> ")?.1.replace("Self", owner).replace("Extension", "Qp");
    let is_vague = words(&written).any(|(_, word)| word == "T" || word == "io");
    (!is_vague).then_some(written)
}

/// Whether we have a method of this name, and whether the first such can fail.
pub fn method_can_fail(name: &str) -> Option<bool> {
    let methods = ENTRIES.iter().filter(|entry| entry.name == name && entry.signature.contains("&self"));
    methods
        .min_by_key(|entry| entry.owner.as_deref() != Some("Padic"))
        .map(|entry| entry.signature.contains("-> Result<"))
}

pub fn knows(name: &str) -> bool {
    !name.is_empty() && ENTRIES.iter().any(|entry| entry.name == name)
}

fn word_start(code: &str, end: usize) -> usize {
    code[..end].trim_end_matches(is_word_character).len()
}

/// The word before the `.` or the `::` that this word follows; empty after a bracket.
pub fn qualifier(code: &str, end: usize) -> Option<&str> {
    let before = &code[..word_start(code, end)];
    let before =
        before.strip_suffix("::").or(before.strip_suffix('.').filter(|rest| !rest.ends_with('.')))?;
    Some(&before[word_start(before, before.len())..])
}

/// Completion among the members of one of our types, or else by name alone.
pub fn complete(code: &str, cursor: usize, owner: Option<&str>) -> Completions {
    let start = word_start(code, cursor);
    let (typed, is_member) = (&code[start..cursor], qualifier(code, cursor).is_some());
    let is_method = code[..start].ends_with('.');
    // An entry with no name says that its owner has a trait.
    let traits = ENTRIES.iter().filter(|entry| entry.name.is_empty() && entry.owner.as_deref() == owner);
    let inherited = (owner == Some("Factor")).then_some("PadicPolynomial");
    let owners: Vec<&str> = traits
        .map(|entry| entry.signature.as_str())
        .chain(owner)
        .chain(inherited)
        .chain(COMMON_TRAITS)
        .collect();
    let fitting = ENTRIES
        .iter()
        .filter(|entry| !entry.name.is_empty() && entry.name.starts_with(typed))
        .filter(|entry| match owner {
            Some(_) => {
                entry.owner.as_deref().is_some_and(|own| owners.contains(&own))
                    && entry.signature.contains("&self") == is_method
            }
            None => !typed.is_empty() && entry.owner.is_some() == is_member,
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
        let qualifier = qualifier(code, end).map(String::from);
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
