//! The Rust that a call of `math!` stands for.

use super::Mender;
use super::text::Edit;
use crate::session::reading::FormulaCall;
use padic_core::__formula::{INDETERMINATE, Shape};

const MATH: &str = "padic_cell::math";

fn shape(of: &Shape, variables: &[&str]) -> String {
    match of {
        Shape::Fixed(sort) => format!("{MATH}::{}", format!("{sort:?}").to_uppercase()),
        Shape::Of(name) if variables.contains(&name.as_str()) => format!("{MATH}::of(&{})", spelt(name)),
        Shape::Of(_) => format!("{MATH}::POLYNOMIAL"),
        Shape::Mixed(parts) => {
            let parts = parts.iter().map(|part| shape(part, variables));
            parts
                .reduce(|left, right| format!("{MATH}::mixed({left}, {right})"))
                .unwrap_or(format!("{MATH}::EXACT"))
        }
        Shape::Entry(whole) => format!("{MATH}::entry({})", shape(whole, variables)),
        Shape::Applied(parts) => {
            format!("{MATH}::applied({}, {})", shape(&parts[0], variables), shape(&parts[1], variables))
        }
    }
}

fn spelt(name: &str) -> String {
    if syn::parse_str::<syn::Ident>(name).is_ok() { name.into() } else { format!("r#{name}") }
}

impl Mender<'_> {
    pub(super) fn formula_edit(&self, call: &FormulaCall) -> Edit {
        // A variable that has gone must not turn into the indeterminate.
        let has_value = |name: &str, at: usize| {
            name != INDETERMINATE
                || self.variables.get(name).is_some()
                || self.variables.why_gone(name).is_some_and(|why| why.was_lost())
                || self.syntax.uses.iter().any(|usage| usage.range.start == at && usage.declared.is_some())
        };
        let variables: Vec<&str> = call
            .outline
            .variables
            .iter()
            .filter(|(name, at, _)| has_value(name, *at))
            .map(|(name, ..)| name.as_str())
            .collect();
        let values: String = variables.iter().map(|name| format!("({name:?}, &{}), ", spelt(name))).collect();
        Edit::instead(
            call.range.clone(),
            format!(
                "{MATH}::evaluate({:?}, &[{values}], {})",
                call.text,
                shape(&call.outline.shape, &variables)
            ),
        )
    }
}
