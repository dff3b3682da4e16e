//! The Rust that a call of `math!` stands for.

use super::Mender;
use super::diagnostic::Diagnostic;
use super::text::Edit;
use crate::session::reading::FormulaCall;
use crate::session::variables::Origin;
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
    if syn::parse_str::<syn::Ident>(name).is_ok() { name.into() } else { format!("r#{name}") }
}

impl Mender<'_> {
    /// Whether a name in a formula is one of Rust's variables. One that nothing else explains must be.
    fn is_variable(&self, name: &Name) -> bool {
        let is_declared =
            self.syntax.uses.iter().any(|usage| usage.range.start == name.at && usage.declared.is_some());
        // A variable that has gone must not turn into the indeterminate.
        let is_known = self.variables.get(&name.name).is_some()
            || self.variables.why_gone(&name.name).is_some_and(|why| why.was_lost());
        !name.is_ours || !name.is_reserved && (is_declared || is_known)
    }

    pub(super) fn formula_edit(&self, call: &FormulaCall) -> Edit {
        let names = &call.formula.names;
        let variables =
            Vec::from_iter(names.iter().filter(|name| self.is_variable(name)).map(|name| name.name.as_str()));
        let is_function = |name: &str| {
            self.variables.get(name).is_some_and(|variable| variable.origin == Origin::MathFunction)
        };
        let calls_function = names.iter().any(|name| name.is_reserved && is_function(&name.name));
        let values: String = variables.iter().map(|name| format!("({name:?}, &{}), ", spelt(name))).collect();
        let result = call
            .formula
            .shape(&|name| variables.contains(&name), &is_function)
            .map_or(format!("{MATH}::DYNAMIC"), |own| shape(&own));
        Edit::instead(
            call.range.clone(),
            format!("{MATH}::evaluate({:?}, &[{values}], {calls_function}, {result})", call.text),
        )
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
