//! The slips of anyone new to Rust: `let`, `mut`, `?`, and what a function can see.

use super::{Context, Edit, Repair, insertion};
use crate::session::mending::Diagnostic;
use crate::session::reading::lexical::words;
use crate::session::reading::{peeled, range_of};
use crate::session::variables::types;
use std::collections::BTreeSet;
use std::ops::Range;
use syn::visit::{self, Visit};
use syn::{Expr, Item, Stmt};

const NEEDS_LET: &str = "a new variable needs `let`";
const NEEDS_QUESTION_MARK: &str = "a call that can fail gives a Result, and `?` takes the value out of it";

/// The assignments that are statements, with whether each has its semicolon.
#[derive(Default)]
struct Assignments(Vec<(syn::ExprAssign, bool)>);

impl Visit<'_> for Assignments {
    fn visit_stmt(&mut self, statement: &Stmt) {
        if let Stmt::Expr(Expr::Assign(assignment), semicolon) = statement {
            self.0.push((assignment.clone(), semicolon.is_some()));
        }
        visit::visit_stmt(self, statement);
    }
}

impl Context<'_> {
    /// `x = ...` for a name that has no value.
    pub(super) fn missing_lets(&self) -> Option<Repair> {
        let (mut assignments, mut made, mut edits) = (Assignments::default(), BTreeSet::new(), Vec::new());
        self.syntax.statements.iter().for_each(|statement| assignments.visit_stmt(statement));
        for (assignment, has_semicolon) in assignments.0 {
            let (target, whole) = (range_of(&assignment.left), range_of(&assignment));
            let is_new = |name: &str| {
                let is_static = self.variables.definitions.statics.iter().any(|known| known.name == name)
                    || self.text().contains(&format!("static mut {name}"));
                self.variables.get(name).is_none()
                    && !is_static
                    && self.syntax.uses.iter().any(|usage| {
                        target.contains(&usage.range.start) && usage.name == name && usage.declared.is_none()
                    })
            };
            if matches!(*assignment.left, Expr::Path(_) | Expr::Tuple(_))
                && words(&self.text()[target.clone()])
                    .any(|(_, name)| is_new(name) && made.insert(name.to_owned()))
            {
                edits.push(insertion(target.start, "let "));
                edits.extend((!has_semicolon).then(|| insertion(whole.end, ";")));
            }
        }
        (!edits.is_empty()).then(|| Repair::new(NEEDS_LET, edits))
    }

    /// The `let` of the variable at a place, if this cell has it.
    fn declaration(&self, place: &Range<usize>) -> Option<&syn::Local> {
        let declared = self.syntax.uses.iter().find(|usage| usage.range == *place)?.declared.clone()?;
        self.syntax
            .locals()
            .find(|local| range_of(&local.pat) == declared || range_of(&local.pat).end == declared.end)
    }

    fn first_statement(&self) -> usize {
        self.text().len() - self.text().trim_start().len()
    }

    fn changing(&self, place: &Range<usize>) -> Vec<Repair> {
        let Some(usage) = self.syntax.uses.iter().find(|usage| place.contains(&usage.range.start)) else {
            return Vec::new();
        };
        let (name, mut repairs) = (&usage.name, Vec::new());
        if let Some(Stmt::Expr(Expr::Assign(assignment), semicolon)) =
            self.syntax.statements.iter().find(|statement| range_of(*statement).start == usage.range.start)
            && range_of(&assignment.left) == usage.range
        {
            let end = semicolon.is_none().then(|| insertion(range_of(assignment).end, ";"));
            repairs.push(Repair::new(
                "`let` gives a name a new value",
                [insertion(usage.range.start, "let ")].into_iter().chain(end),
            ));
        }
        let reason = "a variable that changes is made by `let mut`";
        repairs.push(match &usage.declared {
            Some(declared) => Repair::new(reason, [insertion(declared.start, "mut ")]),
            None => Repair::new(
                reason,
                [insertion(self.first_statement(), format!("let mut {name} = {name};\n"))],
            ),
        });
        repairs
    }

    fn question_marks(&self, error: &Diagnostic) -> Vec<Repair> {
        let mut values: Vec<Expr> = Vec::new();
        for range in error.all_labels().filter_map(|label| label.place.range()) {
            match self.syntax.around(range).into_iter().next() {
                Some((own, Expr::MethodCall(call))) if own != *range => {
                    values.push(*call.receiver);
                    values.extend(call.args.into_iter().filter_map(|argument| {
                        if let Expr::Closure(closure) = argument { Some(*closure.body) } else { None }
                    }));
                }
                Some((_, Expr::Closure(closure))) => values.push(*closure.body),
                Some((own, Expr::Field(field))) if own != *range => values.push(*field.base),
                Some((_, Expr::Index(index))) => values.push(*index.expr),
                Some((_, Expr::Binary(binary))) if error.code == "E0277" => {
                    values.extend([*binary.right, *binary.left])
                }
                Some((_, Expr::Binary(binary))) => values.extend([*binary.left, *binary.right]),
                Some((
                    _,
                    Expr::Reference(syn::ExprReference { expr, .. })
                    | Expr::Unary(syn::ExprUnary { expr, .. }),
                )) => values.push(*expr),
                Some((_, Expr::Macro(_))) => values.extend(
                    self.syntax
                        .uses
                        .iter()
                        .filter(|usage| range.contains(&usage.range.start))
                        .filter_map(|usage| self.syntax.at(&usage.range)),
                ),
                Some((_, other)) => values.push(other),
                None => {}
            }
        }
        let edit = |value: &Expr| -> Option<Edit> {
            let (value, range) = (peeled(value), range_of(peeled(value)));
            match (value, self.declaration(&range).and_then(|local| local.init.as_ref())) {
                (Expr::Path(_), Some(init)) => Some(insertion(range_of(&init.expr).end, "?")),
                (Expr::Path(_), None)
                    if self
                        .variables
                        .type_of(self.syntax.of(value))
                        .is_some_and(|own| own.contains("::Result<")) =>
                {
                    Some(insertion(
                        self.first_statement(),
                        format!("let {0} = {0}?;\n", self.syntax.of(value)),
                    ))
                }
                (Expr::Call(_) | Expr::MethodCall(_) | Expr::Path(_) | Expr::Index(_), _) => {
                    Some(insertion(range.end, "?"))
                }
                _ => None,
            }
        };
        values.iter().filter_map(edit).map(|edit| Repair::new(NEEDS_QUESTION_MARK, [edit])).collect()
    }

    /// For a function that uses one of the notebook's variables.
    fn passing(&self, name: &str, place: &Range<usize>) -> Vec<Repair> {
        let function = self.syntax.items().find_map(|item| match item {
            Item::Fn(function) if range_of(function).contains(&place.start) => Some(function),
            _ => None,
        });
        let Some(function) = function else { return Vec::new() };
        let (signature, mut repairs) = (&function.sig, Vec::new());
        if let Some(type_name) = self.variables.type_of(name).filter(|own| !types::is_closure(own)) {
            let lend = if types::is_copied(type_name) { "" } else { "&" };
            let separated = |text: String, is_alone: bool| if is_alone { text } else { text + ", " };
            let parameter = insertion(
                signature.paren_token.span.open().byte_range().end,
                separated(format!("{name}: {lend}{}", types::short(type_name)), signature.inputs.is_empty()),
            );
            let arguments = self.syntax.gather(|expression| match expression {
                Expr::Call(call) if signature.ident == self.syntax.of(&call.func) => Some(insertion(
                    call.paren_token.span.open().byte_range().end,
                    separated(name.into(), call.args.is_empty()),
                )),
                _ => None,
            });
            repairs.push(Repair::new(
                format!("a `fn` cannot see the notebook's variables, so give it `{name}`"),
                arguments.into_iter().chain([parameter]),
            ));
        }
        let head = format!(
            "let {} = |{}| {}",
            signature.ident,
            self.syntax.of(&signature.inputs),
            self.syntax.of(&signature.output)
        );
        let edits = [
            (range_of(function).start..range_of(signature).end, head.trim_end().into()),
            insertion(range_of(function).end, ";"),
        ];
        repairs.push(Repair::new("a `fn` cannot see the notebook's variables, but a closure can", edits));
        repairs
    }

    /// For a name that a macro defined in an earlier cell.
    fn repeating(&self, name: &str) -> Vec<Repair> {
        let definitions = &self.variables.definitions;
        let defines = |(_, call): &&(u64, String)| {
            let body = definitions.macro_text(call.split('!').next().unwrap_or_default()).unwrap_or_default();
            words(call).chain(words(body)).any(|(_, word)| word == name)
        };
        let repair = |(count, call): &(u64, String)| {
            Repair::new(
                format!("what a macro defined in cell [{count}] lasted only for that cell, so call it again"),
                [insertion(self.first_statement(), format!("{call}\n"))],
            )
        };
        definitions.macro_calls.iter().rev().filter(defines).take(1).map(repair).collect()
    }

    fn for_mismatch(&self, range: Range<usize>, expected: &str, found: &str) -> Option<Repair> {
        let written = &self.text()[range.clone()];
        match (expected.trim_start_matches('&'), found) {
            ("bool", "PowerTest") => Some(Repair::new(
                "the answer of a test is `None` when the digits cannot tell",
                [insertion(range.end, ".answer() == Some(true)")],
            )),
            ("Padic", _) if types::is_exact(found) => {
                let method = if found == "BigRational" { "rational" } else { "int" };
                Some(Repair::one(
                    "an exact number becomes p-adic in a field",
                    range,
                    format!("{}.{method}({written})", self.field()?),
                ))
            }
            (kind @ ("Polynomial" | "Matrix"), "&str" | "String" | "&String") => {
                let reader = if kind == "Matrix" { "matrix" } else { "poly" };
                Some(Repair::one(
                    format!("`{reader}` reads the text"),
                    range,
                    format!("{reader}({written})?"),
                ))
            }
            _ if found.starts_with("Option<") && !expected.starts_with("Option<") => Some(Repair::new(
                "this may have no value, and `?` takes it if it has one",
                [insertion(range.end, "?")],
            )),
            _ => None,
        }
    }

    pub(super) fn for_rust(&self, error: &Diagnostic) -> Vec<Repair> {
        let (Some(place), name) = (error.range(), error.message.split('`').nth(1).unwrap_or_default()) else {
            return Vec::new();
        };
        let is_variable = || {
            self.variables.get(name).is_some()
                || self.syntax.made().iter().any(|(binding, _)| binding.name == name)
        };
        let mut repairs = match error.code.as_str() {
            "E0384" | "E0594" | "E0596" => self.changing(place),
            "E0425" | "E0434" if is_variable() => self.passing(name, place),
            // The prelude has functions with the names of likely variables, such as `digits`.
            "E0308" | "E0277"
                if error.mentions("fn") && self.variables.get(&self.text()[place.clone()]).is_some() =>
            {
                self.passing(&self.text()[place.clone()], place)
            }
            "E0425" | "E0412" | "E0422" | "E0433" => self.repeating(name),
            "E0308" if self.text()[..place.start].trim_end().ends_with('=') && !error.mentions("Result<") => {
                let target = self.syntax.around(place).into_iter().find_map(|(_, outer)| {
                    if let Expr::Assign(assignment) = outer { Some(range_of(&assignment.left)) } else { None }
                });
                target
                    .map(|target| self.changing(&target).into_iter().rev().skip(1).collect())
                    .unwrap_or_default()
            }
            _ if error.mentions("Result<") || error.mentions("`Option<") && error.code != "E0308" => {
                self.question_marks(error)
            }
            _ => Vec::new(),
        };
        repairs.extend(
            error
                .mismatches()
                .into_iter()
                .filter_map(|(range, expected, found)| self.for_mismatch(range, &expected, &found)),
        );
        repairs.extend(self.in_field(error, place));
        // A name that is nearly the same is sure only if it is long.
        let is_misspelt = |edits: &[Edit]| matches!(edits, [(old, new)] if old.len() >= 5 && old.len().abs_diff(new.len()) <= 1 && self.text()[old.clone()].chars().next().map(|first| first.to_ascii_lowercase()) == new.chars().next().map(|first| first.to_ascii_lowercase()));
        for suggestion in &error.suggestions {
            let is_import = suggestion.edits[0].1.starts_with("use std::");
            let is_sure = (suggestion.is_sure || suggestion.message.contains("missing a string literal"))
                && !self.syntax.uses.iter().any(|usage| usage.dropped && usage.name == name)
                && !suggestion
                    .edits
                    .iter()
                    .any(|(_, text)| ["unwrap", "expect", "/*", "::"].iter().any(|word| text.contains(word)));
            if is_import
                || is_sure
                || suggestion.message.contains("similar name") && is_misspelt(&suggestion.edits)
            {
                repairs.push(Repair::new(
                    if is_import {
                        "this name must be imported".into()
                    } else {
                        types::short(&suggestion.message)
                    },
                    suggestion.edits.clone(),
                ));
            }
        }
        repairs
    }

    /// For an integer that has to become a p-adic number: `let mut s = 0; s += x`, or `2.sqrt()`.
    fn in_field(&self, error: &Diagnostic, place: &Range<usize>) -> Option<Repair> {
        let (_, inner) = self.syntax.around(place).into_iter().next()?;
        let assigned = self.syntax.around(place).into_iter().find_map(|(_, outer)| match outer {
            Expr::Assign(syn::ExprAssign { left, .. }) => Some(*left),
            Expr::Binary(binary)
                if self.syntax.of(&binary.op).len() == 2
                    && self.syntax.of(&binary.op).starts_with(['+', '-', '*', '/']) =>
            {
                Some(*binary.left)
            }
            _ => None,
        });
        let integer = match (inner, assigned) {
            (Expr::MethodCall(call), _)
                if error.code == "E0599"
                    && crate::session::advice::manual::method_can_fail(&call.method.to_string())
                        .is_some() =>
            {
                *call.receiver
            }
            (_, Some(target)) if error.mentions("Padic") => {
                (*self.declaration(&range_of(&target))?.init.as_ref()?.expr).clone()
            }
            _ => return None,
        };
        let text = format!("{}.int({})", self.field()?, self.syntax.of(peeled(&integer)));
        (self.types().is_integer(&integer) || error.code == "E0599" && error.message.contains("BigInt`"))
            .then(|| Repair::one("an exact number becomes p-adic in a field", range_of(&integer), text))
    }
}
