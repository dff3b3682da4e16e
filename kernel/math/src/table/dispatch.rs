//! The functions of one name, and the choice among them by the number and the types of the arguments.

use super::{Entry, Kind, Page, examples};
use crate::failure::{Failure, Result, invalid};
use crate::run::Machine;
use crate::value::{FromValue, Value, misfit, symbolic};
use padic_core::__formula::Function;
use std::ops::RangeInclusive;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// The functions that do more than give a value.
const WITH_EFFECT: &str = "print print1 printf printsep error show save save_json \
    input password setrand random default update Live";

/// One call of a function of ours.
pub(crate) struct Invocation<'a, 'm> {
    pub(crate) machine: &'a mut Machine<'m>,
    pub(crate) arguments: &'a [Value],
}

impl Invocation<'_, '_> {
    /// An argument that is left out is nothing.
    #[inline(never)]
    pub(crate) fn get<T: FromValue>(&self, index: usize) -> Result<T> {
        let argument = self.arguments.get(index).unwrap_or(&Value::Nothing).get();
        argument.map_err(|failure| {
            if failure.as_misfit().is_some() { failure.with_misfit(Some(index)) } else { failure }
        })
    }

    /// Calls a function that was given as an argument.
    pub(crate) fn apply(&mut self, function: &Value, arguments: &[&Value]) -> Result<Value> {
        self.machine
            .apply(function, arguments.iter().map(|&own| own.clone()).collect())
            .map_err(|failure| failure.with_misfit(None))
    }

    /// The same inside a closure of the library's, which has no way to return a failure. It unwinds to the
    /// call.
    pub(crate) fn apply_or_unwind<T: FromValue>(&mut self, function: &Value, argument: &Value) -> T {
        let result = self.apply(function, &[argument]).and_then(|value| value.get());
        result.unwrap_or_else(|failure| resume_unwind(Box::new(failure.with_misfit(None))))
    }
}

#[derive(Clone)]
struct Candidate {
    entry: &'static Entry,
    arguments: RangeInclusive<usize>,
}

#[derive(Clone)]
pub(crate) struct Overloads {
    pub(crate) name: String,
    pub(crate) has_effect: bool,
    by_hand: Vec<Candidate>,
    /// The functions of the library's formulas, which state their types.
    of_formulas: Vec<(&'static Function, usize)>,
    of_library: Vec<Candidate>,
}

impl Overloads {
    pub(super) fn new(name: &str) -> Self {
        let (by_hand, of_formulas, of_library) = Default::default();
        Self {
            name: name.into(),
            has_effect: WITH_EFFECT.split(' ').any(|own| own == name),
            by_hand,
            of_formulas,
            of_library,
        }
    }

    pub(super) fn add(&mut self, entry: &'static Entry) {
        let names = entry.parameter_names();
        let least = names.iter().filter(|name| !name.starts_with(['{', '.'])).count();
        let most = if names.last().is_some_and(|last| last == "...") { usize::MAX } else { names.len() };
        if entry.kind == Kind::ByHand { &mut self.by_hand } else { &mut self.of_library }
            .push(Candidate { entry, arguments: least..=most });
    }

    pub(super) fn add_formula(&mut self, function: &'static Function) {
        self.of_formulas.push((function, function.parameters.split(',').count()));
    }

    pub(super) fn add_all(&mut self, other: &Self) {
        self.by_hand.extend_from_slice(&other.by_hand);
        self.of_library.extend_from_slice(&other.of_library);
    }

    /// Its entry, if the bare name is a value, as `Newton` and `oo` are.
    pub(crate) fn constant(&self) -> Option<&'static Entry> {
        let first = self.by_hand.iter().chain(&self.of_library).next()?.entry;
        (first.kind == Kind::Variant && first.parameters.is_empty()
            || first.kind == Kind::ByHand && !first.name.contains('('))
        .then_some(first)
    }

    pub(crate) fn is_of_formulas(&self) -> bool {
        !self.of_formulas.is_empty()
    }

    pub(crate) fn has_library_method(&self) -> bool {
        self.of_library.iter().any(|own| own.entry.kind == Kind::Method)
    }

    /// Whether a number as its first argument is most likely a slip for a polynomial.
    pub(crate) fn solves_polynomials(&self) -> bool {
        [
            "roots",
            "roots_in",
            "Problem::polynomial",
            "polrootspadic",
            "factors",
            "factorpadic",
            "polrootsmod",
            "padicappr",
            "hensel",
            "roots_modulo",
            "newtonpoly",
            "newton_polygon",
        ]
        .contains(&&*self.name)
    }

    pub(crate) fn formula_function(&self, arguments: usize) -> Option<&'static Function> {
        self.of_formulas.iter().find(|own| own.1 == arguments).map(|own| own.0)
    }

    /// A function tries GP's meaning first, and a method the library's.
    pub(crate) fn call(&self, machine: &mut Machine, arguments: &[Value], is_method: bool) -> Result<Value> {
        // Some functions of the library panic with their error, as its operators do.
        catch_unwind(AssertUnwindSafe(|| self.choose(&mut Invocation { machine, arguments }, is_method)))
            .unwrap_or_else(|payload| {
                let message = payload
                    .downcast_ref::<String>()
                    .map(String::as_str)
                    .or(payload.downcast_ref::<&str>().copied());
                Err(match message {
                    Some(message) => Failure::new("Panic", message),
                    None => payload
                        .downcast::<Failure>()
                        .map_or_else(|interrupt| resume_unwind(interrupt), |failure| *failure),
                })
            })
    }

    fn choose(&self, call: &mut Invocation, is_method: bool) -> Result<Value> {
        let count = call.arguments.len();
        // Of the functions that do not fit, the one that took most arguments says why. For a method, a function
        // of formulas knows better than the first type that happens to have the name.
        let mut nearest: Option<Failure> = None;
        let mut settled = |outcome: Result<Value>, wins_tie: bool| match outcome {
            Err(failure) if failure.as_misfit().is_some() => {
                if nearest
                    .as_ref()
                    .is_none_or(|best| (failure.as_misfit(), wins_tie) > (best.as_misfit(), false))
                {
                    nearest = Some(failure);
                }
                None
            }
            other => Some(other),
        };
        let groups =
            if is_method { [&self.of_library, &self.by_hand] } else { [&self.by_hand, &self.of_library] };
        for (turn, group) in groups.into_iter().enumerate() {
            let runs =
                group.iter().filter(|own| own.arguments.contains(&count)).flat_map(|own| own.entry.runs);
            let formula = self.formula_function(count).filter(|_| turn == usize::from(is_method));
            let outcome = runs
                .into_iter()
                .find_map(|run| settled(run(call), false))
                .or_else(|| settled(in_formulas(formula?, call.arguments), is_method));
            if let Some(outcome) = outcome {
                return outcome;
            }
        }
        Err(self.refusal(nearest, is_method))
    }

    #[cold]
    fn refusal(&self, nearest: Option<Failure>, is_method: bool) -> Failure {
        let mut usages = Vec::from_iter(self.pages().into_iter().map(|page| page.usage));
        let mut seen = std::collections::HashSet::new();
        usages.retain(|usage| seen.insert(usage.clone()));
        usages.truncate(4);
        let usages = usages.join(" or ");
        match nearest {
            // The library has methods such as g() and u(), which a reader who writes g(3) does not mean.
            _ if self.name.len() == 1
                && !is_method
                && nearest.as_ref().is_none_or(|own| own.as_misfit() == Some(0)) =>
            {
                super::no_function(&self.name, [])
            }
            Some(failure) if failure.as_misfit() == Some(0) && failure.message().contains("stands where") => {
                failure.with_hint(format!("this function is called as {usages}."))
            }
            Some(failure) => failure,
            None => invalid(format!("this function is called as {usages}")),
        }
    }

    pub(super) fn pages(&self) -> Vec<Page> {
        let page = |own: &Candidate| examples::page(own.entry, &self.name);
        let is_told = |count: usize| {
            self.by_hand.iter().chain(&self.of_library).any(|own| own.arguments.contains(&count))
        };
        let of_formulas = self
            .of_formulas
            .iter()
            .filter(|own| !is_told(own.1))
            .map(|own| examples::page_of_formula(own.0, &self.name));
        self.by_hand.iter().map(page).chain(of_formulas).chain(self.of_library.iter().map(page)).collect()
    }
}

/// An argument that it refuses may suit another function of the same name.
fn in_formulas(function: &Function, arguments: &[Value]) -> Result<Value> {
    let for_core = |(index, argument): (usize, &Value)| {
        argument.to_core()?.ok_or_else(|| {
            misfit(argument, "a number, or a polynomial or a matrix over Q or Q_p,").with_misfit(Some(index))
        })
    };
    let converted = arguments.iter().enumerate().map(for_core).collect::<Result<Vec<_>>>()?;
    let plain =
        arguments.iter().map(|argument| Ok(argument.plain()?.into_owned())).collect::<Result<Vec<_>>>()?;
    // The library has one variable, so two names would be taken for each other.
    let variable = symbolic::shared_variable(&plain)?;
    match (function.compute)(&converted) {
        Ok(value) => Value::from_core(value, Some(&variable)),
        Err(error @ padic_core::Error::InvalidInput(_)) => Err(Failure::from(error).with_misfit(Some(0))),
        Err(error) => Err(error.into()),
    }
}

/// Calls a function of the library's formulas.
pub(crate) fn formula_function(name: &str, arguments: &[Value]) -> Result<Value> {
    let function = super::named(name).and_then(|ours| ours.formula_function(arguments.len()));
    in_formulas(function.expect("the library has it"), arguments)
}
