//! The interpreter's place in the worker: the thread that runs `:math` cells, and the way of variables
//! between it and Rust's store. A value is converted only when the other language reads it.

use crate::link::{LINK, RUNS_RUST};
use crate::wire::{Ending, MathCell, MathChange};
use crate::{notebook, runtime, store};
use padic_display::{Notation, Rich, View};
use padic_math::{Failure, FromValue, Host, Interpreter, MathValue, STACK_BYTES, ToValue, Value};
use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

/// How much of the stack of a Rust cell, or of one of its threads, a `math!` may use.
const FORMULA_STACK_BYTES: usize = 1 << 20;

#[derive(Default)]
struct Shared {
    interpreter: Interpreter,
    /// The variables that `:math` made.
    made: HashMap<String, Made>,
}

enum Made {
    OnlyInMath,
    /// It is in the store too, from where it would be read back as this value.
    Exported(Value),
}

fn shared() -> MutexGuard<'static, Shared> {
    static SHARED: LazyLock<Mutex<Shared>> = LazyLock::new(Mutex::default);
    let mut shared = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
    shared.forget_what_rust_changed();
    shared
}

impl Shared {
    fn is_as_exported(&self, name: &str, value: &Value) -> bool {
        matches!(self.made.get(name), Some(Made::Exported(exported)) if exported.is_identical(value))
    }
    /// A variable that Rust only read stays as `:math` made it: a column, a function, a polynomial in t.
    fn forget_what_rust_changed(&mut self) {
        for (name, is_new) in store::take_written() {
            // An interrupt during the comparison must not leave the old value here.
            let is_same = || {
                store::read(&name).is_some_and(|now| now.is_ok_and(|now| self.is_as_exported(&name, &now)))
            };
            if is_new || !catch_unwind(AssertUnwindSafe(is_same)).unwrap_or(false) {
                self.made.remove(&name);
                self.interpreter.set_variable(&name, None);
            }
        }
    }
}

/// The notebook, as a program sees it. A `math!` has no cell.
struct WorkerHost<'a>(Option<&'a MathCell>);

impl Host for WorkerHost<'_> {
    fn print(&mut self, text: &str) {
        LINK.print(text);
    }

    fn show(&mut self, view: &View) {
        // A thread of the user's could wait for the next Rust cell here, and hold the interpreter meanwhile.
        match self.0.is_some() || RUNS_RUST.get() {
            true => notebook::show_view(view),
            false => self.print(&(view.plain_text() + "\n")),
        }
    }

    fn warn(&mut self, text: &str) {
        eprint!("{text}");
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
        interpreter.run(&cell.code, &cell.name, &mut WorkerHost(Some(cell)))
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
        made.insert(change.name.clone(), Made::OnlyInMath);
        store::mark_outdated(&change.name);
        MathChange { name: change.name, rust_type: change.rust_type, function_names: change.function_names }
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
    if let Some(state @ Made::OnlyInMath) = made.get_mut(name)
        && let Some(Ok(value)) = interpreter.variable(name).map(Value::get::<T>)
    {
        *state = Made::Exported(value.to_value().unwrap_or_default());
        store::put_readable(name, value);
    }
}

/// Stores the value of a `const` or a `static` under its name, if `:math` can read it.
pub(crate) fn share_item(name: &str, value: Option<Value>) {
    store::make_readable::<MathValue>();
    match value.and_then(|value| value.get::<MathValue>().ok()) {
        Some(value) => store::put(name, value),
        None => store::discard(name),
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

/// The value of a `math!`. `globals` are Rust's variables that its functions read, as they are at the call;
/// it is `None` for plain arithmetic, which gets an interpreter of its own, so that threads need no lock.
pub(crate) fn formula(
    text: &str,
    variables: &[(&str, Value)],
    globals: Option<Vec<(&str, Value)>>,
) -> Result<Value, Failure> {
    let evaluate = |interpreter: &mut Interpreter| {
        interpreter.formula(text, variables, &mut WorkerHost(None), FORMULA_STACK_BYTES)
    };
    let Some(mut globals) =
        globals.or_else(|| variables.iter().any(|(_, value)| value.has_function()).then(Vec::new))
    else {
        return evaluate(&mut Interpreter::default());
    };
    let mut shared = shared();
    globals.retain(|(name, value)| !shared.is_as_exported(name, value));
    let interpreter = &mut shared.interpreter;
    let before = Vec::from_iter(globals.iter().map(|(name, _)| (*name, interpreter.variable(name).cloned())));
    globals.into_iter().for_each(|(name, value)| interpreter.set_variable(name, Some(value)));
    let outcome = catch_unwind(AssertUnwindSafe(|| evaluate(interpreter)));
    before.into_iter().for_each(|(name, value)| interpreter.set_variable(name, value));
    outcome.unwrap_or_else(|interrupt| std::panic::resume_unwind(interrupt))
}
