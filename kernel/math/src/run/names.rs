//! What a global name means if it has no value, and what is said of one that is misspelt.

use super::Machine;
use crate::failure::{Failure, Result};
use crate::table;
use crate::value::Value;

impl Machine<'_> {
    /// The value of a variable, which the host may have.
    #[inline]
    pub(super) fn global(&mut self, symbol: usize) -> Result<Option<Value>> {
        let global = &mut self.interpreter.globals[symbol];
        if global.value.is_none() && !global.is_changed {
            global.value = self.host.variable(&self.interpreter.symbols.all[symbol].name).transpose()?;
        }
        if let (Some(trial), Some(value)) = (&mut self.trial, &global.value)
            && trial.read.iter().all(|(known, _)| *known != symbol)
        {
            trial.read.push((symbol, value.clone()));
        }
        Ok(global.value.clone())
    }

    /// The value of a variable; or else a constant or a function of ours; or else an indeterminate.
    #[inline]
    pub(super) fn global_or_free(&mut self, symbol: usize) -> Result<Value> {
        match self.global(symbol)? {
            Some(value) => self.in_trial(value),
            None => self.free(symbol),
        }
    }

    fn free(&mut self, symbol: usize) -> Result<Value> {
        let name = self.interpreter.symbols.all[symbol].name.clone();
        match table::named(&name) {
            Some(ours) if ours.constant().is_some() => ours.call(self, &[], false),
            Some(ours) if table::can_stand_alone(&name) => Ok(Value::function_of_ours(ours)),
            _ if table::is_lacking_constant(&name) => Err(table::lacking(&name)),
            _ => {
                if !self.free_names.contains(&symbol) {
                    self.free_names.push(symbol);
                }
                Ok(Value::indeterminate(&name))
            }
        }
    }

    fn variable_names(&self) -> Vec<String> {
        [self.interpreter.variable_names(), self.host.variable_names()].concat()
    }

    pub(super) fn no_value(&self, symbol: usize) -> Failure {
        let name = &self.interpreter.symbols.all[symbol].name;
        let failure = Failure::new(
            "NameError",
            format!(
                "{name} has no value, so it has no entries: make it first, as in {name} = vector(9) or \
                {name} = List()"
            ),
        );
        table::with_nearest(failure, name, self.variable_names().iter().map(String::as_str))
    }

    pub(super) fn no_function(&self, name: &str) -> Failure {
        table::no_function(name, self.variable_names().iter().map(String::as_str))
    }

    /// A misspelt variable is an indeterminate, which fails only later.
    pub(super) fn with_free_names(&self, failure: Failure) -> Failure {
        if !["InvalidInput", "NameError"].contains(&failure.kind()) {
            return failure;
        }
        let (variables, names) = (
            self.variable_names(),
            self.free_names.iter().map(|&symbol| &*self.interpreter.symbols.all[symbol].name),
        );
        names.filter(|name| *name != padic_core::__formula::INDETERMINATE).take(2).fold(
            failure,
            |failure, name| {
                let near = table::nearest(
                    name,
                    variables.iter().map(String::as_str).chain(table::constants().map(|own| -> &str { own })),
                );
                let guess = near.map_or(String::new(), |near| format!(" Did you mean {near}?"));
                failure.with_hint(format!("{name} has no value, so it is an indeterminate.{guess}"))
            },
        )
    }
}
