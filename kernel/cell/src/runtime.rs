//! The beginning and the end of a cell.

use crate::link::LINK;
use crate::wire::{Answer, Ending, Fault, Position, Quote, Report, SOURCES};
use padic_core::watch;
use padic_display::Notation;
use std::any::TypeId;
use std::cell::RefCell;
use std::fmt::{Debug, Display};
use std::io::{StdoutLock, Write};
use std::panic::{AssertUnwindSafe, Location};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;

/// How often what is printed and the progress are passed on.
const TICK: Duration = Duration::from_millis(100);

#[derive(Default)]
struct State {
    notation: Notation,
    failure: Option<Ending>,
    finished: bool,
    ending: Option<Ending>,
    unkept: Vec<String>,
}

fn state() -> MutexGuard<'static, State> {
    static STATE: std::sync::LazyLock<Mutex<State>> = std::sync::LazyLock::new(Mutex::default);
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

thread_local! {
    /// Held between cells, so that a thread of the user's cannot print into evcxr's channel.
    static BETWEEN_CELLS: RefCell<Option<StdoutLock<'static>>> = const { RefCell::new(None) };
}

pub(crate) fn notation() -> Notation {
    state().notation
}

fn position(location: &Location) -> Option<Position> {
    let (file, line, column) = (location.file(), location.line(), location.column());
    file.starts_with(SOURCES).then(|| Position { file: file.into(), line, column })
}

extern "C" fn on_interrupt(_: libc::c_int) {
    watch::interrupt();
}

fn set_up() {
    // SAFETY: the handler only stores to an atomic. evcxr's crash handlers would print a backtrace.
    unsafe {
        libc::signal(libc::SIGINT, on_interrupt as *const () as libc::sighandler_t);
        // A save past the limit on file sizes is then an error, and not the worker's end.
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        for crash in [libc::SIGSEGV, libc::SIGILL, libc::SIGBUS] {
            libc::signal(crash, libc::SIG_DFL);
        }
    }
    let cell_thread = std::thread::current().id();
    std::panic::set_hook(Box::new(move |panic| {
        let message = panic.payload_as_str().unwrap_or("a panic with no message").to_owned();
        if std::thread::current().id() == cell_thread {
            state().failure = Some(failed("Panic", message, panic.location().and_then(position)));
        } else if !crate::link::serves_math() {
            eprintln!("A thread panicked: {message}");
        }
    }));
    // Shows a `print!` with no newline. Between Rust cells this thread waits for the lock.
    std::thread::spawn(|| {
        loop {
            std::thread::sleep(TICK);
            let _ = std::io::stdout().flush();
        }
    });
    crate::interpreter::start();
    std::thread::spawn(|| {
        let mut told = None;
        loop {
            std::thread::sleep(TICK);
            LINK.flush_math_output();
            let progress = watch::progress();
            if progress != told && LINK.tell(&Report::Progress(progress.clone())) {
                told = progress;
            }
        }
    });
}

/// Lives as long as the cell runs.
pub struct Running(());

pub fn begin() -> Running {
    static SET_UP: Once = Once::new();
    LINK.cell.install();
    crate::link::RUNS_RUST.set(true);
    SET_UP.call_once(set_up);
    BETWEEN_CELLS.take();
    greet();
    Running(())
}

/// Tells the kernel that a cell begins, and takes its settings.
pub(crate) fn greet() {
    watch::reset();
    match LINK.ask(&Report::Begin) {
        Answer::Begun { notation } => {
            state().notation = match notation.as_str() {
                "series" => Notation::Series,
                "hensel" => Notation::Hensel,
                _ => Notation::Digits,
            }
        }
        _ => watch::interrupt(),
    }
}

fn failed(name: &str, message: String, position: Option<Position>) -> Ending {
    Ending::Failed(Fault { name: name.into(), message, position, ..Fault::default() })
}

/// A `math!` has a position, which stands for the places in its own text.
pub(crate) fn ending_of(failure: &padic_math::Failure, position: Option<Position>) -> Ending {
    let quote = |place: &padic_math::Place| Quote {
        name: place.source.name.clone(),
        text: place.source.text.clone(),
        bytes: place.bytes.clone(),
    };
    let quotes = failure
        .places()
        .iter()
        .filter(|place| place.source.name != padic_math::formula::SOURCE_NAME)
        .map(quote)
        .collect();
    Ending::Failed(Fault {
        name: failure.kind().into(),
        message: failure.message(),
        quotes,
        position,
        hints: failure.hints().into(),
    })
}

/// Ends the cell with the failure of a `math!`.
#[track_caller]
pub(crate) fn stop_formula(failure: &padic_math::Failure) -> ! {
    state().failure = Some(ending_of(failure, position(Location::caller())));
    std::panic::resume_unwind(Box::new(()))
}

/// Unwinds as an interrupted computation does.
pub(crate) fn stop() {
    watch::interrupt();
    watch::checkpoint();
}

/// The cell reached its end, and its variables are stored.
pub fn finish() {
    state().finished = true;
}

pub fn unkept(variable: &str) {
    state().unkept.push(variable.into());
}

/// The error as one of the library's, if it is that. `?` takes errors that borrow, which `Any` would not.
fn as_library_error<T>(error: &T) -> Option<&padic_core::Error> {
    // SAFETY: the two types are equal but for lifetimes, and `Error` has none.
    (typeid::of::<T>() == TypeId::of::<padic_core::Error>())
        .then(|| unsafe { &*std::ptr::from_ref(error).cast() })
}

/// Notes that the cell fails with this error, whose `text` is shown unless it is the library's.
#[track_caller]
fn fail<T>(error: &T, text: std::fmt::Arguments) {
    note_failure(as_library_error(error), std::any::type_name::<T>(), text);
}

/// The same where the user has chosen the format of every error.
#[track_caller]
fn fail_as_written<T>(_: &T, text: std::fmt::Arguments) {
    note_failure(None, std::any::type_name::<T>(), text);
}

#[track_caller]
fn note_failure(own: Option<&padic_core::Error>, type_name: &'static str, text: std::fmt::Arguments) {
    let foreign = type_name.rsplit("::").next().filter(|name| name.ends_with("Error")).unwrap_or("Error");
    state().failure = Some(failed(
        own.map_or(foreign, padic_core::Error::kind),
        own.map_or_else(|| text.to_string(), ToString::to_string),
        position(Location::caller()),
    ));
}

/// Ends the cell with an error, from wherever it is.
#[track_caller]
pub(crate) fn stop_with(error: &impl Display) -> ! {
    fail(error, format_args!("{error:#}"));
    std::panic::resume_unwind(Box::new(()))
}

macro_rules! stops {
    ($($(#[$comment:meta])* $name:ident: $bound:ident $format:literal $fail:ident;)+) => {$(
        $(#[$comment])*
        pub struct $name;

        impl<T: $bound> From<T> for $name {
            #[track_caller]
            fn from(error: T) -> Self {
                $fail(&error, format_args!($format, error));
                Self
            }
        }
    )+};
}
stops! {
    /// What `?` makes of an error in a cell.
    Stop: Display "{:#}" fail;
    /// The same after `:efmt {:?}`.
    DebugStop: Debug "{:?}" fail_as_written;
    /// The same after `:efmt {:#?}`.
    PrettyStop: Debug "{:#?}" fail_as_written;
}

#[inline(never)]
fn run(statements: &mut dyn FnMut()) {
    let returned = std::panic::catch_unwind(AssertUnwindSafe(|| {
        watch::checkpoint();
        statements();
    }));
    let mut state = state();
    state.ending = Some(match state.failure.take() {
        _ if returned.is_err() && watch::is_interrupted() => Ending::Interrupted,
        _ if state.finished => Ending::Finished,
        Some(failure) => failure,
        None if returned.is_ok() => Ending::Returned,
        None => failed("Panic", "a thread of the cell panicked".into(), None),
    });
}

/// Runs the cell's statements, and notes how they ended.
pub fn attempt<E>(statements: impl FnOnce() -> Result<(), E>) {
    let mut statements = Some(statements);
    run(&mut || {
        if let Some(statements) = statements.take() {
            let _ = statements();
        }
    });
}

/// Makes the statics of the cell that holds this function those of all later cells.
///
/// Each cell has its own copy of a static, under one exported name, and the loader binds a name to
/// the first library that is global.
pub fn share_statics(anchor: fn()) {
    // SAFETY: `dladdr` fills the record; with NOLOAD, `dlopen` only changes a loaded library's flags.
    unsafe {
        let mut library: libc::Dl_info = std::mem::zeroed();
        if libc::dladdr(anchor as *const libc::c_void, &mut library) != 0 {
            libc::dlopen(library.dli_fname, libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_GLOBAL);
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let State { ending, unkept, .. } = std::mem::take(&mut *state());
        let stdout = std::io::stdout().lock();
        LINK.ask(&Report::End { ending: ending.unwrap_or(Ending::Unready), unkept });
        LINK.evcxr.install();
        BETWEEN_CELLS.set(Some(stdout));
    }
}
