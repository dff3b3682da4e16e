//! The interpreter. It walks the tree, and knows no syntax.

mod assign;
mod call;
mod evaluate;
mod loops;
mod names;
mod polynomial;

use crate::failure::{Failure, Result, Source};
use crate::host::Host;
use crate::limits::STACK_BYTES;
use crate::read::Reader;
use crate::tree::{Expression, Node, Symbols};
use crate::value::{Value, compare, series};
use padic_core::Random;
use padic_display::Rich;
use std::sync::Arc;

/// The variables and the functions of a notebook.
pub struct Interpreter {
    symbols: Symbols,
    /// By the index of each symbol.
    globals: Vec<Global>,
    pub(crate) random: Random,
    pub(crate) series_terms: usize,
}

#[derive(Clone, Default)]
struct Global {
    value: Option<Value>,
    /// Whether a program has assigned or killed it since the host last asked.
    is_changed: bool,
}

/// A variable that a program has assigned or killed.
pub struct Change {
    pub name: String,
    /// Its type in a Rust cell; `None` if it was killed.
    pub rust_type: Option<String>,
    /// If it is a function, the global names in its body.
    pub function_names: Option<Vec<String>>,
}

/// Why an expression has no value.
pub(crate) enum Stop {
    Failed(Failure),
    /// It leaves so many loops.
    Break(u32),
    /// It leaves one loop fewer than this, and goes on with the next.
    Next(u32),
    /// The value is in `Machine::returned`.
    Return,
}

type Flow<T> = std::result::Result<T, Stop>;

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

/// One run of a text.
pub(crate) struct Machine<'a> {
    pub(crate) interpreter: &'a mut Interpreter,
    pub(crate) host: &'a mut dyn Host,
    /// The second result of the last call of ours, for an argument such as `&r`.
    pub(crate) second_result: Option<Value>,
    pub(crate) wants_second_result: bool,
    /// The locals of every call that is under way. Those of the running one begin at `frame`.
    locals: Vec<Value>,
    frame: usize,
    returned: Value,
    calls: usize,
    loops: usize,
    /// An address on the thread's stack where the run began, and how far from it calls may go.
    stack_start: usize,
    stack_room: usize,
    /// `math!` may not assign to the notebook's variables, even through a function.
    is_read_only: bool,
    /// While a definition is tried as a polynomial.
    trial: Option<polynomial::Trial>,
    has_warned: bool,
    /// The names with no value that the running statement has taken for indeterminates.
    free_names: Vec<usize>,
}

impl Default for Interpreter {
    fn default() -> Self {
        Self {
            symbols: Symbols::default(),
            globals: Vec::new(),
            random: Random::new(1),
            series_terms: series::GP_TERMS,
        }
    }
}

/// A generator changes as it is drawn from, with no assignment.
fn is_generator(value: &Value) -> bool {
    matches!(value, Value::Object(object) if matches!(**object, crate::value::Object::Random(_)))
}

fn stack_address() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

impl Interpreter {
    /// Runs a cell, which a message calls by this name. The thread needs a stack of [`STACK_BYTES`].
    ///
    /// A statement with no `;` after it is shown, but an assignment only if it is the last. An interrupt
    /// unwinds, as in the library, and leaves every variable whole.
    pub fn run(&mut self, code: &str, name: &str, host: &mut dyn Host) -> Result<()> {
        let source = &Arc::new(Source { name: name.into(), text: code.into() });
        let program = Reader::new(source, 0..code.len(), &mut self.symbols).program()?;
        let mut machine = self.machine(host, program.slots, STACK_BYTES);
        for (index, statement) in program.statements.iter().enumerate() {
            let (expression, is_last) = (&statement.expression, index + 1 == program.statements.len());
            let value = machine.statement(expression).map_err(|failure| failure.leaving(source))?;
            let is_assignment =
                matches!(expression.node, Node::Assign(..) | Node::Unpack(..) | Node::Update(..));
            let is_definition = is_assignment && matches!(&value, Value::Function(own) if own.is_only_code());
            if statement.is_silent
                || is_definition
                || is_assignment && !is_last
                || matches!(value, Value::Nothing)
            {
                continue;
            }
            let view = value.view(machine.host.notation()).quoted();
            if is_last { machine.host.show_result(&view) } else { machine.host.show(&view) }
        }
        Ok(())
    }

    /// The value of the text of a `math!`, given Rust's variables and the bytes of stack that it may use.
    pub fn formula(
        &mut self,
        text: &str,
        variables: &[(&str, Value)],
        host: &mut dyn Host,
        stack_bytes: usize,
    ) -> Result<Value> {
        let source = &Arc::new(Source { name: crate::formula::SOURCE_NAME.into(), text: text.into() });
        let names = Vec::from_iter(variables.iter().map(|(name, _)| *name));
        let (formula, slots) = Reader::new(source, 0..text.len(), &mut self.symbols).formula(&names)?;
        let mut machine = self.machine(host, slots, stack_bytes);
        machine.is_read_only = true;
        machine.locals.iter_mut().zip(variables).for_each(|(slot, (_, value))| *slot = value.clone());
        machine.statement(&formula).map_err(|failure| failure.leaving(source))
    }

    fn machine<'a>(&'a mut self, host: &'a mut dyn Host, slots: usize, stack_bytes: usize) -> Machine<'a> {
        self.globals.resize(self.symbols.all.len(), Global::default());
        series::DEFAULT_TERMS.set(self.series_terms);
        Machine {
            interpreter: self,
            host,
            second_result: None,
            wants_second_result: false,
            locals: vec![Value::Nothing; slots],
            frame: 0,
            returned: Value::Nothing,
            calls: 0,
            loops: 0,
            stack_start: stack_address(),
            // The rest is for the deepest expression, and for the library.
            stack_room: stack_bytes / 4 * 3,
            is_read_only: false,
            trial: None,
            has_warned: false,
            free_names: Vec::new(),
        }
    }

    /// What programs have done to the variables since this was last asked.
    pub fn take_changes(&mut self) -> Vec<Change> {
        let changed = self
            .globals
            .iter_mut()
            .zip(&self.symbols.all)
            .filter(|(global, _)| global.is_changed || global.value.as_ref().is_some_and(is_generator));
        let change = |(global, symbol): (&mut Global, &crate::tree::Symbol)| {
            global.is_changed = false;
            Change {
                name: symbol.name.to_string(),
                rust_type: global.value.as_ref().map(Value::rust_type),
                function_names: match &global.value {
                    Some(Value::Function(function)) => Some(
                        function
                            .globals()
                            .iter()
                            .map(|&own| self.symbols.all[own].name.to_string())
                            .collect(),
                    ),
                    _ => None,
                },
            }
        };
        changed.map(change).collect()
    }

    /// The value that a variable has here, without asking the host.
    pub fn variable(&self, name: &str) -> Option<&Value> {
        self.globals.get(self.symbols.find(name)?)?.value.as_ref()
    }

    /// The names of those variables.
    pub fn variable_names(&self) -> Vec<String> {
        let held = self.globals.iter().zip(&self.symbols.all).filter(|(global, _)| global.value.is_some());
        held.map(|(_, symbol)| symbol.name.to_string()).collect()
    }

    /// Sets a variable for the host. With no value, the host is asked for it when it is next read.
    pub fn set_variable(&mut self, name: &str, value: Option<Value>) {
        let symbol = self.symbols.index(name);
        self.globals.resize(self.symbols.all.len(), Global::default());
        self.globals[symbol].value = value;
    }

    /// Whether the body of some function reads this variable.
    pub fn is_read_by_function(&self, name: &str) -> bool {
        self.symbols.find(name).is_some_and(|symbol| self.symbols.all[symbol].is_in_function)
    }
}

impl Value {
    /// Whether the two have the same type, and the same digits to the same precision.
    pub fn is_identical(&self, other: &Self) -> bool {
        compare::is_identical(self, other)
    }
}

impl Machine<'_> {
    fn statement(&mut self, expression: &Expression) -> Result<Value> {
        self.free_names.clear();
        let flow = self.evaluate(expression);
        self.ended(flow).map_err(|failure| self.with_free_names(failure.at(&expression.span)))
    }

    /// The value of a statement or of a function's body, which `return` may have given.
    fn ended(&mut self, flow: Flow<Value>) -> Result<Value> {
        match flow {
            Ok(value) => Ok(value),
            Err(Stop::Return) => Ok(std::mem::take(&mut self.returned)),
            Err(Stop::Break(_) | Stop::Next(_)) => Ok(Value::Nothing),
            Err(Stop::Failed(failure)) => Err(failure),
        }
    }
}
