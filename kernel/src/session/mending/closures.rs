//! A closure outlives its cell with copies of what it captured. One that changes a variable, or
//! whose parameters have no types, is made again by each cell that uses it.

use super::Mender;
use super::diagnostic::Diagnostic;
use super::keeping::Keeping;
use super::moves::holds;
use super::text::{Edit, Place, Step};
use crate::session::reading::{Syntax, Use, bindings, peeled, range_of};
use crate::session::variables::{HIDDEN, Held};
use std::ops::Range;
use syn::{Expr, ExprClosure, Pat, Stmt};

/// The types that are tried in turn for a parameter with none.
const GUESSES: [&str; 2] = ["padic_cell::prelude::Padic", "i64"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Captures {
    Copied,
    /// Copies would not do.
    AsWritten,
}

/// The closure that a `let` names, perhaps at the end of a block.
pub(super) fn named_closure(local: &syn::Local) -> Option<&ExprClosure> {
    fn ending(expression: &Expr) -> Option<&ExprClosure> {
        match peeled(expression) {
            Expr::Closure(closure) => Some(closure),
            Expr::Block(block) if let Some(Stmt::Expr(last, None)) = block.block.stmts.last() => ending(last),
            _ => None,
        }
    }
    ending(&local.init.as_ref().filter(|_| matches!(local.pat, Pat::Ident(_)))?.expr)
}

/// The type that hides the closure's own. The compiler fills in each `_`.
pub(super) fn erased_type(syntax: &Syntax, closure: &ExprClosure, changes: bool) -> String {
    let parameter = |input: &Pat| if let Pat::Type(typed) = input { syntax.of(&typed.ty) } else { "_" };
    let parameters = closure.inputs.iter().map(parameter).collect::<Vec<_>>().join(", ");
    let result =
        if let syn::ReturnType::Type(_, written) = &closure.output { syntax.of(written) } else { "_" };
    format!("{}({parameters}) -> {result}", if changes { "FnMut" } else { "Fn" })
}

fn untyped(closure: &ExprClosure) -> impl Iterator<Item = &Pat> {
    closure.inputs.iter().filter(|input| matches!(input, Pat::Ident(_)))
}

impl<'a> Mender<'a> {
    pub(super) fn foresee_closures(&mut self) {
        for (binding, local) in self.syntax.made() {
            let Some(closure) = named_closure(local) else { continue };
            self.plan.keeping.insert(
                binding.name.clone(),
                Keeping::erased(&erased_type(self.syntax, closure, binding.mutable)),
            );
            if closure.capture.is_none() && binding.mutable {
                self.plan.keeping.insert(binding.name, Keeping::Recipe);
            } else if closure.capture.is_none() {
                self.plan.captures.insert(range_of(closure).start, Captures::Copied);
            }
        }
    }

    /// The first use of each variable that the closure takes from outside.
    fn captured(&self, closure: &Range<usize>) -> Vec<&'a Use> {
        let mut captured: Vec<&Use> = Vec::new();
        for usage in self.syntax.uses.iter().filter(|usage| holds(closure, &usage.range)) {
            let is_outside = match &usage.declared {
                Some(declared) => !holds(closure, declared),
                None => !usage.in_item && self.earlier_type(&usage.name).is_some(),
            };
            if is_outside && captured.iter().all(|other| other.name != usage.name) {
                captured.push(usage);
            }
        }
        captured
    }

    fn copy_of_captured(&self, usage: &Use) -> String {
        let is_closure = match &usage.declared {
            Some(declared) => self
                .syntax
                .locals()
                .any(|local| holds(&range_of(&local.pat), declared) && named_closure(local).is_some()),
            None => self.variables.get(&usage.name).is_some_and(|variable| variable.is_closure()),
        };
        format!(
            "{}(&{})",
            if is_closure { "::std::clone::Clone::clone" } else { "padic_cell::forgive::snapshot" },
            usage.name
        )
    }

    fn is_guessed(&self, closure: &ExprClosure) -> bool {
        untyped(closure).any(|input| self.plan.guesses.contains_key(&range_of(input).start))
    }

    /// The hidden variables that keep what a closure captured, if it is made again: each name, with the use that it copies.
    pub(super) fn hidden_captures(&self, name: &str, closure: &ExprClosure) -> Vec<(String, &'a Use)> {
        let range = range_of(closure);
        let is_copied = closure.capture.is_some() && self.is_guessed(closure)
            || self.plan.captures.get(&range.start) == Some(&Captures::Copied);
        let is_recipe = self.plan.keeping.get(name) == Some(&Keeping::Recipe);
        let captured = if is_recipe && is_copied { self.captured(&range) } else { Vec::new() };
        captured.into_iter().map(|usage| (format!("{HIDDEN}{name}_{HIDDEN}{}", usage.name), usage)).collect()
    }

    pub(super) fn closure_edits(&self) -> Vec<Edit> {
        let mut edits = Vec::new();
        if self.plan.captures.is_empty() && self.plan.guesses.is_empty() {
            return edits;
        }
        for closure in self.syntax.closures() {
            let range = range_of(&closure);
            for input in untyped(&closure).map(range_of) {
                edits.extend(
                    self.plan
                        .guesses
                        .get(&input.start)
                        .map(|guess| Edit::around(input.clone(), "", format!(": {guess}"))),
                );
            }
            if self.plan.captures.get(&range.start) == Some(&Captures::Copied) {
                let copy = |usage: &Use| format!("let {} = {}; ", usage.name, self.copy_of_captured(usage));
                let copies: String = self.captured(&range).into_iter().map(copy).collect();
                edits.push(Edit::around(range, format!("{{ {copies}move "), " }"));
            }
        }
        for (binding, local) in self.syntax.made() {
            let hidden = named_closure(local)
                .map(|closure| self.hidden_captures(&binding.name, closure))
                .unwrap_or_default();
            let copies =
                hidden.iter().map(|(name, usage)| format!("let {name} = {}; ", self.copy_of_captured(usage)));
            edits.push(Edit::around(range_of(local), copies.collect::<String>(), ""));
        }
        edits
    }

    /// How later cells make this closure again, unless what it needs is gone by the end of this one.
    pub(super) fn recipe(&self, name: &str, local: &syn::Local) -> Option<Held> {
        let closure = named_closure(local)?;
        let hidden = self.hidden_captures(name, closure);
        if !hidden.is_empty() && matches!(peeled(&local.init.as_ref()?.expr), Expr::Closure(_)) {
            let copies: String =
                hidden.iter().map(|(kept, usage)| format!("let {} = {kept}.clone(); ", usage.name)).collect();
            let text = format!(
                "let {} = {{ {copies}move {} }};",
                self.syntax.of(&local.pat),
                self.syntax.of(closure).trim_start_matches("move")
            );
            return Some(Held::Recipe { text, captures: hidden.into_iter().map(|(kept, _)| kept).collect() });
        }
        let (captured, made) = (self.captured(&range_of(local)), self.syntax.made());
        let lasts = |usage: &&Use| {
            made.iter().all(|(binding, _)| {
                binding.name != usage.name || Some(&binding.range) == usage.declared.as_ref()
            })
        };
        // Making a `move` closure again would start its own state again.
        let has_state =
            closure.capture.is_some() && bindings(&local.pat).iter().any(|binding| binding.mutable);
        (captured.iter().all(lasts) && !has_state).then(|| Held::Recipe {
            text: self.syntax.of(local).into(),
            captures: captured.iter().map(|usage| usage.name.clone()).collect(),
        })
    }

    /// Gives copies to the closures in a range that borrow, and says whether there were any.
    pub(super) fn copy_captures(&mut self, within: &Range<usize>) -> bool {
        let closures: Vec<ExprClosure> =
            self.syntax.closures().into_iter().filter(|closure| holds(within, &range_of(closure))).collect();
        let is_outermost = |own: &Range<usize>| {
            closures.iter().map(range_of).all(|other| other == *own || !holds(&other, own))
        };
        let borrowing =
            closures.iter().filter(|closure| closure.capture.is_none()).map(range_of).filter(is_outermost);
        let fresh: Vec<usize> =
            borrowing.map(|own| own.start).filter(|start| !self.plan.captures.contains_key(start)).collect();
        self.plan.captures.extend(fresh.iter().map(|&start| (start, Captures::Copied)));
        !fresh.is_empty()
    }

    fn refuse_copies(&mut self, closure: &Range<usize>) -> bool {
        if self.plan.captures.get(&closure.start) != Some(&Captures::Copied) {
            return false;
        }
        self.plan.captures.insert(closure.start, Captures::AsWritten);
        for (binding, local) in self.syntax.made() {
            if named_closure(local).is_some_and(|named| range_of(named) == *closure) {
                self.plan.keeping.insert(binding.name, Keeping::Recipe);
            }
        }
        true
    }

    pub(super) fn mend_closure(&mut self, error: &Diagnostic) -> bool {
        let range = match error.place() {
            Place::Variable(Step::Keep, name) => self
                .syntax
                .made()
                .into_iter()
                .find(|(binding, _)| binding.name == *name)
                .map(|(_, local)| range_of(local)),
            other => other.range().cloned(),
        };
        let Some(range) = range else { return false };
        let closures: Vec<ExprClosure> =
            self.syntax.closures().into_iter().filter(|closure| holds(&range_of(closure), &range)).collect();
        let changes_capture = |closure: &ExprClosure| {
            self.captured(&range_of(closure)).iter().any(|usage| {
                error
                    .message
                    .split('`')
                    .nth(1)
                    .and_then(|path| path.trim_start_matches('*').split(['.', '[']).next())
                    == Some(&usage.name)
            })
        };
        let changing: Vec<Range<usize>> =
            closures.iter().filter(|closure| changes_capture(closure)).map(range_of).collect();
        match error.code.as_str() {
            "E0277" if matches!(error.place(), Place::Inserted(_)) && self.refuse_copies(&range) => true,
            "E0594" | "E0596" => changing.iter().any(|own| self.refuse_copies(own)),
            "E0373" => closures.last().is_some_and(|closure| self.copy_captures(&range_of(closure))),
            "E0597"
                if error
                    .labels
                    .iter()
                    .any(|label| label.place.range().is_some() && label.text.contains("'static"))
                    || error.mentions("value captured here") =>
            {
                closures.first().is_some_and(|closure| self.copy_captures(&range_of(closure)))
            }
            "E0282" | "E0283" | "E0284" => self.name_error_type(&range) || self.guess(&range),
            _ => false,
        }
    }

    fn closure_of_statement(&self, range: &Range<usize>) -> Option<&'a ExprClosure> {
        named_closure(self.syntax.locals().find(|local| holds(&range_of(*local), range))?)
    }

    /// A closure that ends in `Ok(...)` does not say what its errors are.
    fn name_error_type(&mut self, range: &Range<usize>) -> bool {
        let statement =
            self.syntax.statements.iter().map(range_of).find(|own| holds(own, range)).unwrap_or_default();
        let closures: Vec<Range<usize>> =
            self.syntax.closures().iter().map(range_of).filter(|own| holds(&statement, own)).collect();
        let named = |usage: &&Use| {
            usage.name == "Ok"
                && closures.iter().any(|own| holds(own, &usage.range))
                && self.syntax.text[usage.range.end..].starts_with('(')
        };
        let edits: Vec<Edit> = self
            .syntax
            .uses
            .iter()
            .filter(named)
            .map(|usage| Edit::around(usage.range.clone(), "", "::<_, padic_cell::prelude::Error>"))
            .collect();
        edits.into_iter().filter(|edit| self.add(edit.clone())).count() > 0
    }

    fn guess(&mut self, range: &Range<usize>) -> bool {
        let Some(closure) = self
            .closure_of_statement(range)
            .filter(|closure| !self.abandoned_guesses && !self.is_guessed(closure))
        else {
            return false;
        };
        self.plan.guesses.extend(untyped(closure).map(|input| (range_of(input).start, GUESSES[0])));
        for (binding, local) in self.syntax.made() {
            if named_closure(local).is_some_and(|named| self.is_guessed(named)) {
                self.plan.keeping.insert(binding.name, Keeping::Recipe);
            }
        }
        self.is_guessed(closure)
    }

    /// After errors that nothing mends: tries the next type for the parameters at fault, or else none.
    pub(super) fn guess_again(&mut self, errors: &[Diagnostic]) {
        let before = self.plan.guesses.clone();
        let ranges: Vec<&Range<usize>> =
            errors.iter().flat_map(|error| &error.labels).filter_map(|label| label.place.range()).collect();
        let is_blamed = |start: usize, loosely: bool| {
            let mut uses = self
                .syntax
                .uses
                .iter()
                .filter(|usage| usage.declared.as_ref().is_some_and(|own| own.start == start));
            loosely || uses.any(|usage| ranges.iter().any(|range| holds(range, &usage.range)))
        };
        for loosely in [false, true] {
            let blamed: Vec<usize> = before
                .iter()
                .filter(|(start, guess)| **guess == GUESSES[0] && is_blamed(**start, loosely))
                .map(|(start, _)| *start)
                .collect();
            if !blamed.is_empty() {
                return self.plan.guesses.extend(blamed.into_iter().map(|start| (start, GUESSES[1])));
            }
        }
        self.plan.guesses.clear();
        self.abandoned_guesses |= !before.is_empty();
    }
}
