//! Long integers are written in decimal by the library, as num-bigint's way cannot be interrupted.
//!
//! These edits are made to correct Rust. The compiler picks by the type, and a value of any other type
//! comes through as the same place, so its own methods and formats are found as they would have been.

use super::Mender;
use super::moves::holds;
use super::text::Edit;
use crate::session::reading::{Use, peeled, range_of};
use crate::session::variables::Inference;
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Expr, Lit, Token};

const BEFORE: &str = "(*padic_cell::decimal::written(&(";
const AFTER: &str = ")).in_decimal())";

/// The names that a format string takes, unless it asks for more than decimal text of a fixed width.
fn names_in(format: &str) -> Option<Vec<&str>> {
    let (mut names, mut rest) = (Vec::new(), format);
    while let Some((_, opened)) = rest.split_once('{') {
        if let Some(after) = opened.strip_prefix('{') {
            rest = after;
            continue;
        }
        let (placeholder, after) = opened.split_once('}')?;
        let (name, options) = placeholder.split_once(':').unwrap_or((placeholder, ""));
        if options.contains(['$', '*']) || options.trim_end().ends_with(char::is_alphabetic) {
            return None;
        }
        if syn::parse_str::<syn::Ident>(name).is_ok() && !names.contains(&name.trim_end()) {
            names.push(name.trim_end());
        }
        rest = after;
    }
    Some(names)
}

fn is_long(type_name: &str) -> bool {
    ["BigInt", "BigUint", "BigRational"].contains(&type_name)
}

struct Finder<'a> {
    mender: &'a Mender<'a>,
    inference: &'a Inference<'a>,
    edits: Vec<Edit>,
}

impl Finder<'_> {
    fn wrap(&mut self, value: &Expr) {
        let may_be_long = self.inference.of_operand(value).is_none_or(|own| is_long(&own));
        if may_be_long && !matches!(peeled(value), Expr::Lit(_)) {
            self.edits.push(Edit::around(range_of(value), BEFORE, AFTER));
        }
    }

    /// The arguments begin with the format string, and more can be added at `end`.
    fn wrap_formatted(&mut self, arguments: &[&Expr], end: usize, has_last_comma: bool) {
        let [Expr::Lit(syn::ExprLit { lit: Lit::Str(format), .. }), values @ ..] = arguments else { return };
        let (text, syntax) = (format.value(), self.mender.syntax);
        let Some(mut names) = names_in(&text) else { return };
        for value in values {
            if let Expr::Assign(named) = value {
                names.retain(|name| *name != syntax.of(&named.left));
                self.wrap(&named.right);
            } else {
                self.wrap(value);
            }
        }
        names.retain(|name| {
            let is_here = |usage: &&Use| usage.name == *name && holds(&range_of(format), &usage.range);
            let own = syntax.uses.iter().find(is_here).and_then(|usage| self.inference.of_use(usage));
            own.is_none_or(|own| is_long(&own))
        });
        if !names.is_empty() {
            let added: Vec<_> = names.iter().map(|name| format!("{name} = {BEFORE}{name}{AFTER}")).collect();
            let comma = if has_last_comma { "" } else { ", " };
            self.edits.push(Edit::around(end..end, format!("{comma}{}", added.join(", ")), ""));
        }
    }
}

impl Visit<'_> for Finder<'_> {
    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        // A `to_string` of the user's may be meant for these very types.
        if call.method == "to_string" && !self.mender.definitions.has_function("to_string") {
            self.wrap(&call.receiver);
        }
        visit::visit_expr_method_call(self, call);
    }

    /// Other macros are left alone, since they may quote their arguments, as `assert!` does.
    fn visit_macro(&mut self, call: &syn::Macro) {
        let name = self.mender.syntax.of(&call.path).trim_start_matches("std::");
        let format_at = match name {
            _ if self.mender.definitions.macro_text(name).is_some() => return,
            "format" | "print" | "println" | "eprint" | "eprintln" => Some(0),
            "write" | "writeln" => Some(1),
            "vec" => None,
            _ => return,
        };
        let Ok(list) = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated) else { return };
        if let Some(at) = format_at {
            let end = call.delimiter.span().close().byte_range().start;
            self.wrap_formatted(&list.iter().skip(at).collect::<Vec<_>>(), end, list.trailing_punct());
        }
        list.iter().for_each(|argument| self.visit_expr(argument));
    }
}

impl Mender<'_> {
    pub(super) fn foresee_decimals(&mut self, inference: &Inference) {
        let mut finder = Finder { mender: self, inference, edits: Vec::new() };
        self.syntax.statements.iter().for_each(|statement| finder.visit_stmt(statement));
        for edit in finder.edits {
            self.add(edit);
        }
    }
}
