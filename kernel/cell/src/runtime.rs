//! The beginning and the end of a cell.

use crate::link::LINK;
use crate::wire::{Answer, Ending, Report};
use padic_core::watch;
use padic_display::Notation;
use std::cell::RefCell;
use std::io::{StdoutLock, Write};
use std::panic::Location;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;

/// evcxr takes this line to mean that the cell's new variables were not stored.
const EVCXR_EARLY_RETURN: &str = "EVCXR_ERROR_OCCURRED";

#[derive(Default)]
struct State {
    notation: Notation,
    failure: Option<Ending>,
    finished: bool,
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

fn line_in_cell(location: &Location) -> Option<u32> {
    (location.file() == "src/lib.rs").then(|| location.line())
}

extern "C" fn on_interrupt(_: libc::c_int) {
    watch::interrupt();
}

fn set_up() {
    // SAFETY: the handler only stores to an atomic. evcxr's crash handlers would print a backtrace.
    unsafe {
        libc::signal(libc::SIGINT, on_interrupt as *const () as libc::sighandler_t);
        for crash in [libc::SIGSEGV, libc::SIGILL, libc::SIGBUS] {
            libc::signal(crash, libc::SIG_DFL);
        }
    }
    let cell_thread = std::thread::current().id();
    std::panic::set_hook(Box::new(move |panic| {
        let message = panic.payload_as_str().unwrap_or("a panic with no message").to_owned();
        if std::thread::current().id() == cell_thread {
            state().failure = Some(Ending::Failed {
                name: "Panic".into(),
                message,
                line: panic.location().and_then(line_in_cell),
            });
        } else {
            eprintln!("A thread panicked: {message}");
        }
    }));
    // Shows a `print!` with no newline, and the library's progress, while the cell works.
    std::thread::spawn(|| {
        let mut told = None;
        loop {
            std::thread::sleep(Duration::from_millis(100));
            let _ = std::io::stdout().flush();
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
    SET_UP.call_once(set_up);
    watch::reset();
    BETWEEN_CELLS.take();
    let running = Running(());
    match LINK.ask(&Report::Begin) {
        Answer::Begun { notation } => {
            state().notation = match notation.as_str() {
                "series" => Notation::Series,
                "hensel" => Notation::Hensel,
                _ => Notation::Digits,
            }
        }
        _ => stop(),
    }
    running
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

#[track_caller]
pub fn fail(type_name: &str, message: std::fmt::Arguments) {
    let message = message.to_string();
    let (name, message) = match message.split_once(": ") {
        Some(parts) if type_name == std::any::type_name::<padic_core::Error>() => parts,
        _ => (
            type_name.rsplit("::").next().filter(|name| name.ends_with("Error")).unwrap_or("Error"),
            message.as_str(),
        ),
    };
    state().failure = Some(Ending::Failed {
        name: name.into(),
        message: message.into(),
        line: line_in_cell(Location::caller()),
    });
}

impl Drop for Running {
    fn drop(&mut self) {
        let State { failure, finished, unkept, .. } = std::mem::take(&mut *state());
        let panicking = std::thread::panicking();
        let ending = match failure {
            _ if panicking && watch::is_interrupted() => Ending::Interrupted,
            Some(failure) if panicking || !finished => failure,
            None if panicking => Ending::Failed {
                name: "Panic".into(),
                message: "a thread of the cell panicked".into(),
                line: None,
            },
            _ if finished => Ending::Finished,
            _ => Ending::Returned,
        };
        let mut stdout = std::io::stdout().lock();
        LINK.ask(&Report::End { ending, unkept });
        LINK.evcxr.install();
        if !finished && !panicking {
            let _ = writeln!(stdout, "{EVCXR_EARLY_RETURN}");
        }
        BETWEEN_CELLS.set(Some(stdout));
    }
}
