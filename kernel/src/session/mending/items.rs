//! The items of a cell. evcxr compiles them again into every later cell, in any order.

use super::Mender;
use super::text::{Edit, Piece, Place};
use crate::session::reading::lexical::words;
use crate::session::reading::range_of;
use crate::session::variables::Static;
use std::ops::Range;
use syn::parse::ParseStream;
use syn::visit::{self, Visit};
use syn::{Item, Stmt};

/// The statics in a call of `thread_local!`.
pub(super) fn thread_locals(call: &syn::Macro) -> Option<Vec<syn::ItemStatic>> {
    let with_last_semicolon = |input: ParseStream| {
        let mut statics = Vec::new();
        while !input.is_empty() {
            let (attrs, vis) = (input.call(syn::Attribute::parse_outer)?, input.parse()?);
            let (static_token, ident, colon_token, ty, eq_token, expr) = (
                input.parse()?,
                input.parse()?,
                input.parse()?,
                input.parse()?,
                input.parse()?,
                input.parse()?,
            );
            let semi_token = input.parse::<Option<syn::Token![;]>>()?.unwrap_or_default();
            statics.push(syn::ItemStatic {
                attrs,
                vis,
                static_token,
                mutability: syn::StaticMutability::None,
                ident,
                colon_token,
                ty,
                eq_token,
                expr,
                semi_token,
            });
        }
        Ok(statics)
    };
    call.path
        .segments
        .last()
        .filter(|last| last.ident == "thread_local")
        .and_then(|_| call.parse_body_with(with_last_semicolon).ok())
}

/// Whether the statement is an item, or stands for some.
pub(super) fn is_item(statement: &Stmt) -> bool {
    matches!(statement, Stmt::Item(_))
        || matches!(statement, Stmt::Macro(call) if thread_locals(&call.mac).is_some())
}

/// Where a static is declared: as an item, or among others in a call of `thread_local!`.
pub(super) enum Declared {
    Item(Range<usize>),
    ThreadLocal(Range<usize>, Box<syn::ItemStatic>),
}

#[derive(Default)]
struct Statics(Vec<(Declared, String)>);

impl Visit<'_> for Statics {
    fn visit_item_static(&mut self, item: &syn::ItemStatic) {
        if !item.attrs.iter().any(|attribute| attribute.path().is_ident("unsafe")) {
            self.0.push((Declared::Item(range_of(item)), item.ident.to_string()));
        }
    }

    fn visit_stmt_macro(&mut self, call: &syn::StmtMacro) {
        for item in thread_locals(&call.mac).into_iter().flatten() {
            let name = item.ident.to_string();
            self.0.push((Declared::ThreadLocal(range_of(call), Box::new(item)), name));
        }
        visit::visit_stmt_macro(self, call);
    }
}

/// The macro that gives a static its exported name. Defining it anew starts the static again.
fn symbol_macro(index: usize, count: usize) -> Piece {
    let mut piece = Piece::default();
    piece.frame(&format!(
        "#[macro_export] macro_rules! padic_static_{index} {{ () => {{ \"padic_static_{index}_{count}\" }} }}"
    ));
    piece
}

impl Mender<'_> {
    pub(super) fn statics(&self) -> Vec<(Declared, Static)> {
        let mut statics = Statics::default();
        self.syntax
            .statements
            .iter()
            .filter(|statement| is_item(statement))
            .for_each(|item| statics.visit_stmt(item));
        let described = |(declared, name)| {
            let (Declared::Item(range) | Declared::ThreadLocal(range, _)) = &declared;
            let text = self.syntax.text[range.clone()].into();
            (declared, Static { name, text })
        };
        statics.0.into_iter().map(described).collect()
    }

    /// The earlier statics whose types or first values this cell changes.
    pub(super) fn stale_statics(&self) -> impl Iterator<Item = (usize, &Static)> {
        self.definitions
            .statics
            .iter()
            .enumerate()
            .filter(|(_, old)| words(&old.text).any(|(_, word)| self.changed.contains(word)))
    }

    pub(super) fn has_statics(&self) -> bool {
        !self.definitions.statics.is_empty() || !self.statics().is_empty()
    }

    fn static_edits(&self) -> Vec<Edit> {
        let mut edits: Vec<Edit> = Vec::new();
        for (index, (declared, _)) in (self.definitions.statics.len()..).zip(self.statics()) {
            let export = format!("#[unsafe(export_name = crate::padic_static_{index}!())] ");
            match declared {
                Declared::Item(range) => edits.push(Edit::around(range, export, "")),
                // The key that the first cell made is the one that all cells use.
                Declared::ThreadLocal(range, item) => {
                    let (name, type_name, value) =
                        (&item.ident, self.syntax.of(&item.ty), self.syntax.of(&item.expr));
                    let shared = format!(
                        "{export}pub static {name}: ::std::sync::LazyLock<::std::thread::LocalKey<{type_name}>> = ::std::sync::LazyLock::new(|| {{ thread_local! {{ static KEY: {type_name} = {value}; }} KEY }});"
                    );
                    match edits.last_mut().filter(|last| last.range == range) {
                        Some(same_call) => same_call.before += &format!("\n{shared}"),
                        None => edits.push(Edit::instead(range, shared)),
                    }
                }
            }
        }
        edits
    }

    pub(super) fn item_pieces(&self, edits: &[Edit]) -> Vec<Piece> {
        let (known, static_edits) = (self.definitions.statics.len(), self.static_edits());
        let fresh = known..known + self.statics().len();
        let mut pieces: Vec<Piece> = self
            .stale_statics()
            .map(|(index, _)| index)
            .chain(fresh)
            .map(|index| symbol_macro(index, self.definitions.revision))
            .collect();
        let (edits, mut follows_name) = ([edits, &static_edits].concat(), false);
        for statement in self.syntax.statements.iter().filter(|statement| is_item(statement)) {
            let (mut piece, range) = (Piece::default(), range_of(statement));
            let (before, after) = match statement {
                // Exported, it can be used before its definition.
                Stmt::Item(Item::Macro(item)) if !self.syntax.of(item).contains("macro_export") => {
                    ("#[macro_export] ".into(), "")
                }
                // evcxr keeps an impl with the item before it. With none, a name lets its cell run twice.
                Stmt::Item(Item::Impl(block)) if !follows_name => {
                    (format!("const {}: () = {{ ", self.impl_name(block)), " };")
                }
                _ => (String::new(), ""),
            };
            follows_name |= !matches!(
                statement,
                Stmt::Item(Item::Impl(_) | Item::Use(_) | Item::Macro(_) | Item::ExternCrate(_))
            );
            piece.push(Place::Inserted(range.clone()), &before);
            piece.copy(&self.syntax.text, range, &edits);
            piece.frame(after);
            pieces.push(piece);
        }
        pieces
    }

    fn impl_name(&self, block: &syn::ItemImpl) -> String {
        let first_function = block.items.iter().find_map(|item| {
            if let syn::ImplItem::Fn(function) = item { Some(&function.sig.ident) } else { None }
        });
        let what = block
            .trait_
            .as_ref()
            .map(|(_, name, _)| self.syntax.of(name))
            .or(first_function.map(|name| self.syntax.of(name)));
        let written =
            format!("{} for {}", what.unwrap_or(self.syntax.of(block)), self.syntax.of(&block.self_ty));
        written
            .bytes()
            .filter(|byte| !byte.is_ascii_whitespace())
            .fold("padic_impl_".into(), |name, byte| format!("{name}{byte:02x}"))
    }
}
