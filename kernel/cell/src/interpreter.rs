//! The interpreter's place in the worker: the thread that runs `:math` cells, and the way of variables
//! between it and Rust's store. A value is converted only when the other language reads it.

use crate::link::LINK;
use crate::wire::{Ending, MathCell, MathChange};
use crate::{notebook, runtime, store};
use padic_display::{Notation, View};
use padic_math::{Failure, FromValue, Host, Interpreter, STACK_BYTES, ToValue, Value};
use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

/// How much of the stack of a Rust cell, or of one of its threads, a `math!` may use.
const FORMULA_STACK_BYTES: usize = 1 << 20;

#[derive(Default)]
struct Shared {
    interpreter: Interpreter,
    /// The variables that `:math` made, each with the value that Rust has taken it as, if it has.
    made: HashMap<String, Option<Value>>,
}

fn shared() -> MutexGuard<'static, Shared> {
    static SHARED: LazyLock<Mutex<Shared>> = LazyLock::new(Mutex::default);
    let mut shared = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
    shared.forget_what_rust_changed();
    shared
}

impl Shared {
    /// A variable that Rust only read stays as `:math` made it: a column, a function, a polynomial in t.
    fn forget_what_rust_changed(&mut self) {
        for (name, is_new) in store::take_written() {
            let is_same = |taken: &Value| {
                store::read(&name).is_some_and(|now| now.is_ok_and(|now| now.is_identical(taken)))
            };
            if is_new || !self.made.get(&name).and_then(Option::as_ref).is_some_and(is_same) {
                self.made.remove(&name);
                self.interpreter.set_variable(&name, None);
            }
        }
    }
}

/// The notebook, as a program sees it. A `math!` has no cell.
struct Notebook<'a>(Option<&'a MathCell>);

impl Host for Notebook<'_> {
    fn print(&mut self, text: &str) {
        LINK.print(text);
    }

    fn show(&mut self, view: &View) {
        notebook::show_view(view);
    }

    fn show_result(&mut self, view: &View) {
        LINK.ask(&crate::wire::Report::Result(notebook::forms(view)));
    }

    fn show_live(&mut self, view: &View) -> String {
        notebook::Live::of_view(view).id
    }

    fn update_live(&mut self, name: &str, view: &View) {
        notebook::Live { id: name.into() }.send(view, false);
    }

    fn notation(&self) -> Notation {
        runtime::notation()
    }

    fn input(&mut self, prompt: &str, is_password: bool) -> Result<String, Failure> {
        Ok(notebook::ask(prompt, is_password)?)
    }

    fn variable(&mut self, name: &str) -> Option<Result<Value, Failure>> {
        let Some(cell) = self.0 else { return store::read(name) };
        if let Some(why) = cell.lost.get(name) {
            return Some(Err(Failure::new(
                "NameError",
                format!("{why} For the indeterminate, write '{name}."),
            )));
        }
        let type_name = cell.variables.get(name)?;
        let unreadable = || {
            Failure::new(
                "InvalidInput",
                format!(
                    ":math cannot read {name}, whose type in Rust is {type_name}. It reads numbers, texts, the library's values, and lists and tuples of those"
                ),
            )
        };
        Some(store::read(name).unwrap_or_else(|| Err(unreadable())))
    }

    fn variable_names(&self) -> Vec<String> {
        self.0.map_or(Vec::new(), |cell| cell.variables.keys().cloned().collect())
    }
}

fn run(cell: &MathCell) -> Vec<MathChange> {
    runtime::greet();
    let Shared { interpreter, made } = &mut *shared();
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        padic_core::watch::checkpoint();
        interpreter.run(&cell.code, &cell.name, &mut Notebook(Some(cell)))
    }));
    let ending = match outcome {
        Ok(Ok(())) => Ending::Finished,
        Ok(Err(failure)) => runtime::ending_of(&failure, None),
        Err(_) if padic_core::watch::is_interrupted() => Ending::Interrupted,
        Err(payload) => {
            let message = payload
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(payload.downcast_ref::<&str>().copied());
            runtime::ending_of(&Failure::new("Panic", message.unwrap_or("a panic with no message")), None)
        }
    };
    LINK.ask(&crate::wire::Report::End { ending, unkept: Vec::new() });
    let change = |change: padic_math::Change| {
        made.insert(change.name.clone(), None);
        MathChange { name: change.name, rust_type: change.rust_type, is_function: change.is_function }
    };
    interpreter.take_changes().into_iter().map(change).collect()
}

/// evcxr's thread waits for compiled cells only, so `:math` cells come to a thread of their own.
pub(crate) fn start() {
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(|| LINK.serve(run));
    thread.expect("the worker can start a thread");
}

/// Puts a variable of `:math` in the store, unless it is there already.
pub fn export<T: FromValue + ToValue + Sync + 'static>(name: &str) {
    let Shared { interpreter, made } = &mut *shared();
    if let Some(taken @ None) = made.get_mut(name)
        && let Some(Ok(value)) = interpreter.variable(name).map(Value::get::<T>)
    {
        *taken = value.to_value().ok();
        store::put_readable(name, value);
    }
}

/// A cell is about to take these variables out of the store, where a function of `:math` would look for them.
pub(crate) fn before_lending<'a>(names: impl Iterator<Item = &'a str>) {
    let interpreter = &mut shared().interpreter;
    for name in names {
        if interpreter.is_read_by_function(name) && interpreter.variable(name).is_none() {
            interpreter.set_variable(name, store::read(name).and_then(Result::ok));
        }
    }
}

/// Formulas that need no function of `:math` do not wait for each other.
pub(crate) fn formula(
    text: &str,
    variables: &[(&str, Value)],
    calls_function: bool,
) -> Result<Value, Failure> {
    let evaluate = |interpreter: &mut Interpreter| {
        interpreter.formula(text, variables, &mut Notebook(None), FORMULA_STACK_BYTES)
    };
    match calls_function || text.contains("rand") || variables.iter().any(|(_, value)| value.has_function()) {
        true => evaluate(&mut shared().interpreter),
        false => evaluate(&mut Interpreter::default()),
    }
}
