//! How a cell takes the earlier variables, and how its own are kept for later cells.

use super::Mender;
use super::closures::{erased_type, named_closure};
use super::diagnostic::Diagnostic;
use super::text::{Piece, Place, Program, Step, offset};
use crate::session::evcxr::Report;
use crate::session::reading::range_of;
use crate::session::variables::{Definitions, Gone, Held, Origin, types};

const STORE: &str = "padic_cell::store";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Taking {
    /// It goes back after the cell, however that ends.
    Lent,
    /// The cell moves it and fills it again. A copy stays in the store meanwhile.
    Refilled,
    UsedUp,
}

#[derive(Clone, PartialEq)]
pub(super) enum Keeping {
    /// As this expression of itself, in which `$` is its name.
    As(String),
    Recipe,
    Moved,
    Borrowed,
    Unnameable,
}

/// What becomes of a variable when its cell has finished.
pub enum Fate {
    Kept { held: Held, mutable: bool },
    Gone(Gone),
}

/// The call of a method that lets `:math` read a variable or an item, if its type has a conversion.
pub(super) fn sharing(name: &str, call: &str) -> String {
    let traits = "use padic_cell::dispatch::{ByConversion as _, Unshared as _};";
    format!("{{ {traits} (&padic_cell::dispatch::Value(&{name})).{call} }}")
}
const AS_IT_IS: &str = "$";
const DETACHED: &str = "padic_cell::forgive::Detach::detach($)";
const COPIED: &str = "$.clone()";

impl Keeping {
    /// Behind a trait. A reference to a `Fn` is one too, and Rust copies it freely; it is never freed.
    pub(super) fn erased(bound: &str) -> Self {
        Self::As(match bound.contains("Fn(") && !bound.contains("FnMut(") && !bound.contains("Iterator") {
            true => format!("{{ let kept: &'static (dyn {bound}) = Box::leak(Box::new($)); kept }}"),
            false => format!("{{ let kept: Box<dyn {bound}> = Box::new($); kept }}"),
        })
    }
}

impl Mender<'_> {
    pub(super) fn foresee_keeping(&mut self) {
        for usage in self.syntax.outside_uses().filter(|usage| {
            self.variables.type_of(&usage.name).is_some() && !self.stale.contains(&usage.name)
        }) {
            self.plan.taking.entry(usage.name.clone()).or_insert(Taking::Lent);
        }
        self.plan.keeping.extend(
            self.syntax.made().into_iter().map(|(binding, _)| (binding.name, Keeping::As(AS_IT_IS.into()))),
        );
    }

    /// For an error in the kernel's own statements.
    pub(super) fn mend_keeping(&mut self, error: &Diagnostic) {
        let is_about = |wanted: Step| {
            let labels = error.all_labels().take(if error.is(&["E0382", "E0505"]) { 1 } else { usize::MAX });
            labels
                .filter_map(|label| match &label.place {
                    Place::Variable(step, name) if *step == wanted => Some(name.clone()),
                    _ => None,
                })
                .next()
        };
        if let Some(name) = is_about(Step::Restore).filter(|_| error.code == "E0382") {
            let can_refill = self.variables.get(&name).is_some_and(|variable| variable.mutable)
                && self.plan.taking[&name] == Taking::Lent;
            self.plan.taking.insert(name, if can_refill { Taking::Refilled } else { Taking::UsedUp });
        } else if let Some(name) = is_about(Step::Keep) {
            // The first unmet bound may be that of `sharing`, for a type that was still open there.
            if error.code != "E0277" || !self.plan.unshared.insert(name.clone()) {
                self.keep_otherwise(&name, error);
            }
        }
    }

    fn keep_otherwise(&mut self, name: &str, error: &Diagnostic) {
        let (Some((_, local)), Some(Keeping::As(form))) = (
            self.syntax.made().into_iter().find(|(binding, _)| binding.name == name),
            self.plan.keeping.get(name).cloned(),
        ) else {
            return;
        };
        let borrows = error.is(&["E0597", "E0521", "E0716", "E0373", "E0515", "E0499", "E0502"])
            || error.message.contains("lifetime")
            || error.message.contains("cannot escape");
        let next = match error.code.as_str() {
            // The cell itself is at fault.
            "E0282" | "E0283" | "E0284" => return,
            "E0382" | "E0381" | "E0425" => Keeping::Moved,
            "E0505" if form == AS_IT_IS => Keeping::As(COPIED.into()),
            _ if borrows && self.copy_captures(&range_of(local)) => return,
            _ if named_closure(local).is_some() => Keeping::Recipe,
            _ if borrows && [AS_IT_IS, COPIED].contains(&form.as_str()) => Keeping::As(DETACHED.into()),
            _ if borrows || [DETACHED, COPIED].contains(&form.as_str()) => Keeping::Borrowed,
            _ => Keeping::Unnameable,
        };
        self.plan.keeping.insert(name.into(), next);
    }

    /// Finds a type that can be written, for each variable whose own cannot.
    pub(super) fn name_types(&mut self, report: &Report, program: &Program) {
        let made = self.syntax.made();
        for (name, type_name) in self.types.iter().filter(|(_, type_name)| types::is_unnameable(type_name)) {
            let changes = made.iter().any(|(binding, _)| binding.name == *name && binding.mutable);
            let closure = || {
                let position = type_name
                    .trim_start_matches("std::boxed::Box<")
                    .strip_prefix(&format!("{{closure@{}:", report.file))?;
                let mut numbers = position.split(':').flat_map(str::parse);
                let at = offset(&report.source, numbers.next()?, numbers.next()?);
                let start = program.place(&report.source, at..at + 1).range()?.start;
                self.syntax.closures().into_iter().find(|closure| range_of(closure).start == start)
            };
            let next = match (type_name.strip_prefix("impl "), type_name.rsplit_once(" {")) {
                _ if made
                    .iter()
                    .any(|(binding, local)| binding.name == *name && named_closure(local).is_some()) =>
                {
                    Keeping::Recipe
                }
                _ if self.plan.keeping.get(name).is_some_and(|now| *now != Keeping::As(AS_IT_IS.into())) => {
                    Keeping::Unnameable
                }
                (Some(bound), _) => Keeping::erased(bound),
                (_, Some((pointer, _))) if pointer.contains("fn(") && !pointer.contains('{') => {
                    Keeping::As(format!("$ as {pointer}"))
                }
                _ if let Some(closure) = closure() => {
                    Keeping::erased(&erased_type(self.syntax, &closure, changes))
                }
                _ if type_name.starts_with("std::iter::") => Keeping::erased("Iterator<Item = _>"),
                _ => Keeping::Unnameable,
            };
            self.plan.keeping.insert(name.clone(), next);
        }
    }

    /// The names of all that the cell makes, in order, hidden ones too.
    fn made_names(&self) -> Vec<(String, bool, Keeping)> {
        let mut names = Vec::new();
        for (binding, local) in self.syntax.made() {
            let hidden = named_closure(local)
                .map(|closure| self.hidden_captures(&binding.name, closure))
                .unwrap_or_default();
            names.extend(hidden.into_iter().map(|(name, _)| (name, false)));
            names.push((binding.name, binding.mutable));
        }
        let keeping =
            |name: &String| self.plan.keeping.get(name).cloned().unwrap_or(Keeping::As(AS_IT_IS.into()));
        names.into_iter().map(|(name, mutable)| (name.clone(), mutable, keeping(&name))).collect()
    }

    fn taken(&self) -> impl Iterator<Item = (&String, Taking, Place)> {
        self.plan
            .taking
            .iter()
            .map(|(name, taking)| (name, *taking, Place::Variable(Step::Restore, name.clone())))
    }

    /// A condition, and the start of the block that it guards.
    pub(super) fn write_taking(&self, piece: &mut Piece) {
        let typed = || {
            self.plan
                .taking
                .iter()
                .map(|(name, taking)| (name, *taking, self.variables.type_of(name).unwrap_or_default()))
        };
        let is_of_math =
            |name: &str| self.variables.get(name).is_some_and(|variable| variable.origin != Origin::Rust);
        for (name, _, type_name) in typed().filter(|(name, ..)| is_of_math(name)) {
            piece.frame(&format!("padic_cell::interpreter::export::<{type_name}>({name:?});\n"));
        }
        piece.frame(&format!("if {STORE}::holds(&[\n"));
        for (name, _, type_name) in typed() {
            piece.push(
                Place::Variable(Step::Take, name.clone()),
                &format!("({name:?}, const {{ ::std::any::TypeId::of::<{type_name}>() }}),\n"),
            );
        }
        piece.frame("]) {\n");
        for (name, taking, type_name) in typed() {
            let mutable =
                if self.variables.get(name).is_some_and(|variable| variable.mutable) { "mut " } else { "" };
            let spare =
                if taking == Taking::Lent { String::new() } else { format!(" padic_cell::keep!({name});") };
            piece.push(
                Place::Variable(Step::Take, name.clone()),
                &format!("let {mutable}{name} = {STORE}::take::<{type_name}>({name:?});{spare}\n"),
            );
        }
    }

    /// The last statements of a cell that finishes. Each `drop` has the compiler report a type.
    pub(super) fn write_keeping(&self, piece: &mut Piece) {
        let made = self.made_names();
        for (name, taking, place) in self.taken().filter(|(name, ..)| made.iter().all(|own| own.0 != **name))
        {
            match taking {
                Taking::Lent => {}
                Taking::Refilled => piece.push(place, &format!("{STORE}::put({name:?}, {name});\n")),
                Taking::UsedUp => piece.frame(&format!("{STORE}::discard({name:?});\n")),
            }
        }
        // What borrows must be copied before what it borrows from is stored.
        for (name, _, keeping) in made.iter().rev() {
            if let Keeping::As(form) = keeping
                && form != AS_IT_IS
            {
                piece.push(
                    Place::Variable(Step::Keep, name.clone()),
                    &format!("let {name} = {};\n", form.replace('$', name)),
                );
            }
        }
        for (name, _, keeping) in made {
            match keeping {
                Keeping::As(_) => {
                    let sharing = if self.plan.unshared.contains(&name) {
                        String::new()
                    } else {
                        sharing(&name, "padic_share()")
                    };
                    let statements =
                        format!("::std::mem::drop(&{name}); {sharing}; {STORE}::put({name:?}, {name});\n");
                    piece.push(Place::Variable(Step::Keep, name.clone()), &statements);
                }
                _ => piece.frame(&format!("{STORE}::discard({name:?});\n")),
            }
        }
    }

    pub(super) fn write_restoring(&self, piece: &mut Piece) {
        for (name, _, place) in self.taken().filter(|(_, taking, _)| *taking == Taking::Lent) {
            piece.push(place, &format!("{STORE}::restore({name:?}, {name});\n"));
        }
    }

    /// What becomes of each variable that the cell makes or uses up, if it finishes.
    pub fn fates(&self, count: u64) -> Vec<(String, Fate)> {
        let moved = |name: &str| {
            let is_dropped = self.syntax.uses.iter().any(|usage| usage.name == name && usage.dropped);
            Fate::Gone(if is_dropped { Gone::Dropped(count) } else { Gone::Moved(count) })
        };
        let used_up = self
            .taken()
            .filter(|(_, taking, _)| *taking == Taking::UsedUp)
            .map(|(name, ..)| (name.clone(), moved(name)));
        let made = self.made_names().into_iter().map(|(name, mutable, keeping)| {
            let recipe = || {
                self.syntax
                    .made()
                    .into_iter()
                    .find(|(binding, _)| binding.name == name)
                    .and_then(|(_, local)| self.recipe(&name, local))
            };
            let fate = match keeping {
                Keeping::As(_) if let Some(type_name) = self.types.get(&name) => {
                    Fate::Kept { held: Held::Stored(type_name.clone()), mutable }
                }
                Keeping::Recipe if let Some(held) = recipe() => Fate::Kept { held, mutable },
                Keeping::Recipe | Keeping::Borrowed => Fate::Gone(Gone::Borrowed(count)),
                Keeping::Moved => moved(&name),
                _ => Fate::Gone(Gone::Unnameable(count)),
            };
            (name, fate)
        });
        used_up.chain(made).collect()
    }

    /// The definitions once the cell has compiled, and the statics that start again because of it.
    pub fn definitions(&self) -> (Definitions, Vec<String>) {
        let mut definitions = self.definitions.clone();
        let restarted = self.stale_statics().map(|(_, old)| old.name.clone()).collect();
        definitions.statics.extend(self.statics().into_iter().map(|(_, new)| new));
        (definitions, restarted)
    }
}
