//! Evaluation. A cell passes through `reading`, `mending`, `variables` and `evcxr`, in that order, and
//! `notebook` takes it there. Nothing here knows of sockets.

mod advice;
mod completion;
mod evcxr;
mod library;
mod math;
mod mending;
mod notebook;
mod reading;
mod settings;
mod variables;
mod worker;

pub use self::evcxr::run_as_tool;
pub use library::{Library, Toolchain, shared, standard_source};
pub use worker::scratch::{Scratch, run_janitor};

use self::evcxr::Engine;
use crate::language::{Bundle, Completeness, Completions, Failure, Frontend, Interrupt, Language, Output};
use advice::{manual, math_manual};
use notebook::Notebook;
use reading::{Cell, commands};
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};
use worker::scratch;

/// What the thread that starts the engine has to say.
enum Starting {
    /// Something slow is under way.
    Note(String),
    Done(anyhow::Result<Box<Notebook>>),
}

enum State {
    Starting {
        news: Receiver<Starting>,
        note: Option<String>,
    },
    Ready(Box<Notebook>),
    /// The next cell starts it again.
    Stopped,
}

pub struct Session {
    scratch: scratch::Place,
    interrupt: Interrupt,
    state: State,
    /// After `:math on`.
    is_math_on: bool,
}

impl Session {
    /// Returns at once; the engine warms up behind.
    pub fn start(scratch: &Scratch, interrupt: Interrupt) -> Self {
        let mut session =
            Self { scratch: scratch.place(), interrupt, state: State::Stopped, is_math_on: false };
        session.warm_up();

        session
    }

    fn warm_up(&mut self) {
        let ((sender, news), scratch) = (channel(), self.scratch.clone());
        let started = std::thread::Builder::new().stack_size(64 << 20).spawn(move || {
            let engine = Engine::start(scratch, &|note| drop(sender.send(Starting::Note(note.into()))));
            let _ = sender.send(Starting::Done(engine.map(|engine| Box::new(Notebook::new(engine)))));
        });
        self.state = started.map_or(State::Stopped, |_| State::Starting { news, note: None });
    }

    /// Waits for the engine; `keep_waiting` hears what it is doing and how long that has taken.
    fn notebook(
        &mut self,
        mut keep_waiting: impl FnMut(Option<&str>, Duration) -> bool,
    ) -> Result<&mut Notebook, Failure> {
        if matches!(self.state, State::Stopped) {
            self.warm_up();
        }
        let since = Instant::now();
        while let State::Starting { news, note } = &mut self.state {
            let reason = match news.recv_timeout(Duration::from_millis(50)) {
                Ok(Starting::Done(Ok(notebook))) => {
                    self.state = State::Ready(notebook);
                    break;
                }
                Ok(Starting::Note(latest)) => {
                    *note = Some(latest).filter(|latest| !latest.is_empty());
                    continue;
                }
                Err(RecvTimeoutError::Timeout) if keep_waiting(note.as_deref(), since.elapsed()) => continue,
                Err(RecvTimeoutError::Timeout) => return Err(Failure::interrupted()),
                Ok(Starting::Done(Err(error))) => format!("{error:#}"),
                Err(RecvTimeoutError::Disconnected) => "evcxr stopped while starting".into(),
            };
            self.state = State::Stopped;
            return Err(Failure {
                details: vec!["`padic-kernel doctor` says what to mend. Then run the cell again.".into()],
                ..Failure::new("SetupError", reason)
            });
        }
        match &mut self.state {
            State::Ready(notebook) => Ok(notebook),
            _ => Err(Failure::new("SetupError", "the kernel cannot start a thread")),
        }
    }

    /// The type of each variable, if the cursor is in `:math` or in `math!`. Tab never waits for the engine there.
    fn math_variables(&self, code: &str, cursor: usize) -> Option<BTreeMap<String, String>> {
        let is_math = Cell::new(code, 0, self.is_math_on).is_math || reading::is_in_formula(code, cursor);
        is_math.then(|| {
            if let State::Ready(notebook) = &self.state { notebook.variable_types() } else { BTreeMap::new() }
        })
    }

    /// The engine for Tab and Shift-Tab, which do not wait for a build. A fault in the analyser
    /// costs only that answer.
    fn consult<T>(&mut self, question: impl FnOnce(&mut Notebook) -> Option<T>) -> Option<T> {
        let notebook =
            self.notebook(|note, waited| note.is_none() && waited < Duration::from_secs(15)).ok()?;
        catch_unwind(AssertUnwindSafe(|| question(notebook))).ok().flatten()
    }
}

impl Language for Session {
    fn execute(&mut self, code: &str, count: u64, frontend: &dyn Frontend) -> Result<(), Failure> {
        let cell = Cell::new(code, count, self.is_math_on);
        self.is_math_on = cell.leaves_math_on;
        if cell.is_empty() {
            return Ok(());
        }
        let (interrupt, mut shown) = (self.interrupt.clone(), None);
        let notebook = self.notebook(|note, waited| {
            if let Some(note) = note.filter(|_| shown.replace(waited.as_secs()) != Some(waited.as_secs())) {
                frontend.emit(Output::Progress(format!("{note} ({} s)", waited.as_secs())));
            }
            !interrupt.is_requested()
        })?;
        catch_unwind(AssertUnwindSafe(|| notebook.execute(cell, frontend, &interrupt))).unwrap_or_else(|_| {
            Err(Failure::internal(
                "the kernel could not read this cell. Nothing is lost: write it another way",
            ))
        })
    }

    fn complete(&mut self, code: &str, cursor: usize) -> Completions {
        commands::complete(code, cursor)
            .or_else(|| Some(math_manual::complete(code, cursor, &self.math_variables(code, cursor)?)))
            .or_else(|| self.consult(|notebook| notebook.complete(code, cursor)))
            .unwrap_or_else(|| manual::complete(code, cursor, None))
    }

    fn inspect(&mut self, code: &str, cursor: usize) -> Option<Bundle> {
        let subject = manual::Subject::at(code, cursor)?;
        if let Some(variables) = self.math_variables(code, cursor) {
            return math_manual::inspect(&subject, &variables).or_else(|| subject.page(&variables));
        }
        self.consult(|notebook| notebook.inspect(&subject)).or_else(|| subject.page(&Default::default()))
    }

    fn is_complete(&self, code: &str) -> Completeness {
        Cell::new(code, 0, self.is_math_on).completeness()
    }
}
