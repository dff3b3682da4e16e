//! The Rust that a call of `math!` stands for.

use super::Mender;
use super::diagnostic::Diagnostic;
use super::text::Edit;
use crate::session::reading::FormulaCall;
use crate::session::reading::lexical::is_keyword;
use crate::session::variables::Origin;
use padic_core::__formula::INDETERMINATE;
use padic_math::formula::{Name, Shape};

const MATH: &str = "padic_cell::math";

fn shape(of: &Shape) -> String {
    match of {
        Shape::Fixed(sort) => format!("{MATH}::{}", format!("{sort:?}").to_uppercase()),
        Shape::Of(name) => format!("{MATH}::of(&{})", spelt(name)),
        Shape::Mixed(parts) => parts
            .iter()
            .map(shape)
            .reduce(|left, right| format!("{MATH}::mixed({left}, {right})"))
            .unwrap_or(format!("{MATH}::EXACT")),
        Shape::Entry(whole) => format!("{MATH}::entry({})", shape(whole)),
        Shape::Applied(parts) => format!("{MATH}::applied({}, {})", shape(&parts[0]), shape(&parts[1])),
    }
}

fn spelt(name: &str) -> String {
    if is_keyword(name) { format!("r#{name}") } else { name.into() }
}

fn named(variables: Vec<&str>) -> String {
    format!(
        "&[{}]",
        variables.iter().map(|name| format!("({name:?}, &{}), ", spelt(name))).collect::<String>()
    )
}

impl Mender<'_> {
    /// Whether a name in a formula is one of Rust's variables. One that nothing else explains must be.
    fn is_variable(&self, name: &Name) -> bool {
        let is_declared =
            self.syntax.uses.iter().any(|usage| usage.range.start == name.at && usage.declared.is_some());
        // A variable that has gone must not turn into the indeterminate.
        let is_known = self.variables.get(&name.name).is_some()
            || self.definitions.constants.contains_key(&name.name)
            || self.variables.why_gone(&name.name).is_some_and(|why| why.was_lost());
        !self.stays_in_math(name) && (!name.is_ours || !name.is_reserved && (is_declared || is_known))
    }

    /// Whether the interpreter must find it by itself: a function that hides one of ours, or a variable
    /// whose name Rust cannot write.
    fn stays_in_math(&self, name: &Name) -> bool {
        self.variables.get(&name.name).is_some_and(|variable| match variable.origin {
            Origin::MathFunction(_) if name.is_reserved => true,
            ref origin => *origin != Origin::Rust && is_keyword(&name.name),
        })
    }

    pub(super) fn formula_edit(&self, call: &FormulaCall) -> Edit {
        let names = &call.formula.names;
        let variables =
            Vec::from_iter(names.iter().filter(|name| self.is_variable(name)).map(|name| name.name.as_str()));
        let is_function = |name: &str| {
            self.variables
                .get(name)
                .is_some_and(|variable| matches!(variable.origin, Origin::MathFunction(_)))
        };
        let result = call.formula.shape(&|name| variables.contains(&name), &is_function);
        let is_arithmetic = |name: &Name| {
            let is_builtin = name.is_reserved && !is_function(&name.name) || name.name == INDETERMINATE;
            is_builtin || variables.contains(&name.name.as_str()) && !is_function(&name.name)
        };
        let globals = match result.is_some() && names.iter().all(is_arithmetic) {
            true => "::std::option::Option::None".into(),
            false => format!("::std::option::Option::Some({})", named(self.globals(call))),
        };
        let result = result.map_or(format!("{MATH}::DYNAMIC"), |result| shape(&result));
        Edit::instead(
            call.range.clone(),
            format!("{MATH}::evaluate({:?}, {}, {globals}, {result})", call.text, named(variables)),
        )
    }

    /// Of the names that the formula's functions read, those that are variables at its place.
    fn globals<'c>(&self, call: &'c FormulaCall) -> Vec<&'c str> {
        let is_seen = |name: &&str| {
            let usage = self
                .syntax
                .uses
                .iter()
                .find(|usage| usage.name == *name && usage.range.start == call.range.start);
            usage.is_some_and(|usage| {
                usage.declared.is_some() || !usage.in_item && self.variables.type_of(name).is_some()
            })
        };
        call.read_by_functions.iter().map(String::as_str).filter(is_seen).collect()
    }

    /// A value whose type was not plain before it ran takes the one that is wanted of it.
    pub(super) fn mend_math_value(&mut self, error: &Diagnostic) -> bool {
        let mismatches = error
            .mismatches()
            .into_iter()
            .filter(|(_, _, found)| found.trim_start_matches('&') == "MathValue");
        let edits = Vec::from_iter(mismatches.map(|(range, expected, _)| match expected.strip_prefix('&') {
            Some("str") => Edit::around(range, format!("&{MATH}::converted::<String>(&("), "))"),
            Some(lent) => Edit::around(range, format!("&{MATH}::converted::<{lent}>(&("), "))"),
            None => Edit::around(range, format!("{MATH}::converted(&("), "))"),
        }));
        edits.into_iter().filter(|edit| self.add(edit.clone())).count() > 0
    }
}
