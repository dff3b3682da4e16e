//! Sends a `:math` cell to the interpreter in the worker, and notes the variables that it leaves.

use super::advice::{self, History};
use super::evcxr::{Audience, Engine, Interpretation};
use super::reading::Cell;
use super::variables::{Gone, Variables};
use super::worker::wire::{Ending, MathCell};
use crate::language::Failure;

pub fn run(
    cell: &Cell,
    engine: &mut Engine,
    variables: &mut Variables,
    audience: Audience,
) -> Result<(), Failure> {
    let request = MathCell {
        code: cell.rust.clone(),
        name: format!("cell [{}]", cell.count),
        variables: variables.definitions.constants.clone().into_iter().chain(variables.listed()).collect(),
        lost: variables.lost().map(|(name, why)| (name.clone(), advice::why_gone(name, why))).collect(),
    };
    let (mut changes, ending) = match engine.interpret(&request, audience)? {
        Interpretation::Ran(changes, ending) => (changes, ending),
        Interpretation::WorkerDied { killed, status } => {
            let failure =
                advice::worker_died(&Vec::from_iter(variables.listed().into_keys()), killed, &status);
            variables.lose_all();
            return Err(failure);
        }
    };
    // Rust cannot have a variable with the name of a constant, so such a one stays in `:math`.
    changes.retain(|change| !variables.definitions.constants.contains_key(&change.name));
    for change in changes {
        match change.rust_type {
            Some(type_name) => variables.define_for_math(&change.name, &type_name, change.function_names),
            None => variables.remove(&change.name, Gone::Dropped(cell.count)),
        }
    }
    match ending {
        Some(Ending::Interrupted) => Err(Failure::interrupted()),
        Some(Ending::Failed(mut fault)) => {
            let quoted = fault
                .quotes
                .first()
                .filter(|_| fault.name == "NameError")
                .and_then(|quote| quote.text.get(quote.bytes.clone()));
            if let Some(name) = quoted.filter(|name| variables.definitions.has_function(name)) {
                fault.hints = vec![format!(
                    "{name} is a function of Rust's, which :math cannot call. Define it here, as {name}(t) = ..."
                )];
            }
            Err(History::default().failure(fault, None))
        }
        _ => Ok(()),
    }
}
