//! No use of a value uses it up: a copy is taken in its place.

use super::Mender;
use super::diagnostic::{Diagnostic, Label, quoted_after};
use super::text::{Edit, Place, Step};
use crate::session::reading::{Use, peeled, range_of};
use crate::session::variables::{Inference, types};
use std::ops::Range;
use syn::{Expr, UnOp};

/// A variable: its name, and where it is declared unless that was in an earlier cell.
type Identity = (String, Option<Range<usize>>);

fn is_place(expression: &Expr) -> bool {
    match expression {
        Expr::Path(_) | Expr::Field(_) | Expr::Index(_) => true,
        Expr::Unary(unary) => matches!(unary.op, UnOp::Deref(_)),
        _ => false,
    }
}

fn copy_of(usage: &Use) -> Edit {
    Edit::around(
        usage.range.clone(),
        if usage.shorthand { format!("{}: ", usage.name) } else { String::new() },
        ".clone()",
    )
}

pub(super) fn holds(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

impl Mender<'_> {
    /// Where a variable's type is plain to see, so is the need for a copy, which saves a compile.
    pub(super) fn foresee_moves(&mut self, inference: &Inference) {
        let made: Vec<Range<usize>> =
            self.syntax.made().into_iter().map(|(binding, _)| binding.range).collect();
        for (index, usage) in self
            .syntax
            .uses
            .iter()
            .enumerate()
            .filter(|(_, usage)| usage.by_value && !usage.dropped && !usage.in_macro)
        {
            let (type_name, is_needed) = match &usage.declared {
                // A list that can change may be handed back and forth, which a copy would slow down.
                None if let Some(type_name) = self.earlier_type(&usage.name).filter(|_| !usage.in_item) => {
                    (type_name.into(), types::is_single(type_name) || !usage.replaced)
                }
                Some(declared) if let Some(type_name) = inference.of_use(usage) => {
                    let is_used_later =
                        self.syntax.uses[index + 1..].iter().any(|later| later.declared == usage.declared);
                    (type_name, !usage.replaced && (is_used_later || made.contains(declared)))
                }
                _ => continue,
            };
            if is_needed && !types::is_copied(&type_name) && types::is_plain(&type_name, &self.definitions) {
                self.add(copy_of(usage));
            }
        }
    }

    /// Data of the user's own type has no `clone`, but can be matched and gone through by reference.
    fn lend_data(&mut self, error: &Diagnostic, type_name: &str) -> bool {
        let name = error.message.split('`').nth(1).unwrap_or_default().split('.').next().unwrap_or_default();
        let is_data = types::is_data(type_name, &self.definitions);
        let Some((_, declared)) = self.identify(name, error.place()).filter(|_| is_data) else {
            return false;
        };
        let subjects = self.syntax.gather(|expression| match expression {
            Expr::Match(syn::ExprMatch { expr, .. })
            | Expr::Let(syn::ExprLet { expr, .. })
            | Expr::ForLoop(syn::ExprForLoop { expr, .. }) => Some(range_of(expr)),
            _ => None,
        });
        let lent = self.syntax.uses.iter().filter(|usage| {
            usage.name == name
                && usage.declared == declared
                && usage.by_value
                && subjects.contains(&usage.range)
        });
        lent.filter(|usage| self.add(Edit::around(usage.range.clone(), "&", ""))).count() > 0
    }

    pub(super) fn mend_move(&mut self, error: &Diagnostic) -> bool {
        let consumed = error
            .all_labels()
            .find_map(|label| Some((quoted_after(&label.text, "because it moves the variable")?, label)));
        if let Some((name, label)) = consumed {
            let name = name.split('.').next().unwrap_or(name);
            return self
                .identify(name, &label.place)
                .is_some_and(|variable| self.copy_uses(&variable, &[label]));
        }
        // Of a counted reference, rustc 1.96 names the type in its headline.
        let type_name = error.quoted_after(" has type ").or_else(|| quoted_after(&error.message, "the type"));
        let is_partial = error.message.contains("partially moved") || error.mentions("partially moved");
        if let Some(type_name) = type_name
            .filter(|name| error.code == "E0382" && (!types::is_plain(name, &self.definitions) || is_partial))
            && self.lend_data(error, type_name)
        {
            return true;
        }
        if !error.is(&["E0382", "E0505", "E0507", "E0508", "E0509"])
            || type_name.is_some_and(|name| {
                !types::is_plain(name, &self.definitions) && !name.starts_with("{closure")
            })
            || error.code == "E0505" && error.range().is_none()
        {
            return false;
        }
        let is_move = |label: &&Label| {
            label.text.contains("move")
                && !label.text.contains(" after ")
                && !label.text.starts_with("move occurs")
        };
        let main = error.labels.iter().take(usize::from(error.code != "E0382"));
        let sites: Vec<&Label> = main.chain(error.labels.iter().filter(is_move)).collect();
        let path = error.message.split('`').nth(1).unwrap_or_default();
        match self.identify(path, error.place()) {
            Some(variable) => self.copy_uses(&variable, &sites),
            None => sites.iter().filter(|site| self.copy_moved(site, None)).count() > 0,
        }
    }

    /// The variable that has this name at this place.
    fn identify(&self, name: &str, place: &Place) -> Option<Identity> {
        let declared = match place {
            Place::Variable(Step::Restore, own) if own == name => None,
            Place::Variable(Step::Keep, own) if own == name => self
                .syntax
                .made()
                .into_iter()
                .find(|(binding, _)| binding.name == name)
                .map(|(binding, _)| binding.range),
            _ => {
                let range = place.range()?;
                self.syntax
                    .uses
                    .iter()
                    .find(|usage| usage.name == name && holds(range, &usage.range))?
                    .declared
                    .clone()
            }
        };
        Some((name.into(), declared))
    }

    fn copy_uses(&mut self, (name, declared): &Identity, sites: &[&Label]) -> bool {
        let uses: Vec<&Use> = self
            .syntax
            .uses
            .iter()
            .filter(|usage| usage.name == *name && usage.declared == *declared)
            .collect();
        let mut edits: Vec<Edit> = uses
            .iter()
            .filter(|usage| usage.by_value && !usage.dropped && !usage.replaced)
            .map(|usage| copy_of(usage))
            .collect();
        let mut taken = Vec::new();
        for closure in self.syntax.closures().iter().filter(|closure| closure.capture.is_some()).map(range_of)
        {
            if uses.iter().any(|usage| holds(&closure, &usage.range))
                && declared.as_ref().is_none_or(|own| !holds(&closure, own))
            {
                edits.push(Edit::around(
                    closure.clone(),
                    format!("{{ let mut {name} = ::std::clone::Clone::clone(&{name}); "),
                    " }",
                ));
                taken.push(closure);
            }
        }
        let added = edits.into_iter().filter(|edit| self.add(edit.clone())).count();
        // A `move` closure takes even what it only changes, and a copy there would hide the change.
        let is_capture = |site: &&&Label| {
            site.text.contains("use in closure")
                && site.place.range().is_some_and(|range| taken.iter().any(|closure| holds(closure, range)))
        };
        added + sites.iter().filter(|site| !is_capture(site) && self.copy_moved(site, Some(name))).count() > 0
    }

    /// Copies what a label says is moved: a place, the operands of an operator, or a receiver.
    fn copy_moved(&mut self, site: &Label, name: Option<&str>) -> bool {
        let Some(range) = site.place.range() else { return false };
        let moved: Vec<Expr> = match self.syntax.around(range).into_iter().next() {
            Some((own, place)) if own == *range && is_place(&place) => vec![place],
            Some((own, Expr::Binary(binary))) if own == *range => vec![*binary.left, *binary.right],
            Some((own, Expr::Unary(unary))) if own == *range => vec![*unary.expr],
            Some((_, Expr::MethodCall(call))) => vec![*call.receiver],
            // A binding in a pattern moves a part of what is matched.
            Some((_, Expr::Match(syn::ExprMatch { expr, .. }) | Expr::Let(syn::ExprLet { expr, .. }))) => {
                vec![*expr]
            }
            _ => Vec::new(),
        };
        let mut added = false;
        for place in moved.iter().map(peeled).filter(|place| is_place(place)) {
            let range = range_of(place);
            let root = self.syntax.uses.iter().find(|usage| holds(&range, &usage.range));
            let edit = match root {
                Some(root)
                    if name.is_some_and(|name| name != root.name)
                        || root.dropped
                        || root.replaced && root.range == range =>
                {
                    continue;
                }
                Some(root) if root.range == range => copy_of(root),
                _ if matches!(place, Expr::Unary(_)) => Edit::around(range, "(", ").clone()"),
                _ => Edit::around(range, "", ".clone()"),
            };
            added |= self.add(edit);
        }
        added
    }
}
