//! A `:math` cell's way: to the interpreter in the worker, and back with its variables. Nothing is compiled.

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
        variables: variables.listed(),
        lost: variables.lost().map(|(name, why)| (name.clone(), advice::why_gone(name, why))).collect(),
    };
    let (changes, ending) = match engine.interpret(&request, audience)? {
        Interpretation::Ran(changes, ending) => (changes, ending),
        Interpretation::WorkerDied { killed, status } => {
            let failure =
                advice::worker_died(&Vec::from_iter(request.variables.into_keys()), killed, &status);
            variables.lose_all();
            return Err(failure);
        }
    };
    for change in changes {
        match change.rust_type {
            Some(type_name) => variables.define_for_math(&change.name, &type_name, change.is_function),
            None => variables.remove(&change.name, Gone::Dropped(cell.count)),
        }
    }
    match ending {
        Some(Ending::Interrupted) => Err(Failure::interrupted()),
        Some(Ending::Failed(fault)) => Err(History::default().failure(fault, None)),
        _ => Ok(()),
    }
}
