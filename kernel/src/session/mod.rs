//! Evaluation: evcxr, the build cache and the diagnostics. It knows nothing of sockets.

mod advice;
mod build;
mod cell;
mod commands;
mod engine;
mod manual;
mod markers;
mod memory;
mod pump;
mod rewrite;
mod running;
mod scratch;
mod shelf;
#[path = "../../cell/src/wire.rs"]
mod wire;

pub use build::{Library, Toolchain, run_as_tool, standard_source};
pub use scratch::{Scratch, run_janitor};

use crate::language::{Bundle, Completeness, Completions, Failure, Frontend, Interrupt, Language, Output};
use cell::Cell;
use engine::Engine;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

/// What the thread that starts the engine has to say.
enum Starting {
    /// Something slow is under way.
    Note(String),
    Done(anyhow::Result<Box<Engine>>),
}

enum State {
    Starting {
        news: Receiver<Starting>,
        note: Option<String>,
    },
    Ready(Box<Engine>),
    /// The next cell starts it again.
    Stopped,
}

pub struct Session {
    scratch: scratch::Place,
    interrupt: Interrupt,
    state: State,
}

impl Session {
    /// Returns at once; the engine warms up behind.
    pub fn start(scratch: &Scratch, interrupt: Interrupt) -> Self {
        let mut session = Self { scratch: scratch.place(), interrupt, state: State::Stopped };
        session.warm_up();
        session
    }

    fn warm_up(&mut self) {
        let ((sender, news), scratch) = (channel(), self.scratch.clone());
        let started = std::thread::Builder::new().stack_size(64 << 20).spawn(move || {
            let engine = Engine::start(scratch, &|note| drop(sender.send(Starting::Note(note.into()))));
            let _ = sender.send(Starting::Done(engine.map(Box::new)));
        });
        self.state = started.map_or(State::Stopped, |_| State::Starting { news, note: None });
    }

    /// Waits for the engine; `keep_waiting` hears what it is doing and how long that has taken.
    fn engine(
        &mut self,
        mut keep_waiting: impl FnMut(Option<&str>, Duration) -> bool,
    ) -> Result<&mut Engine, Failure> {
        if matches!(self.state, State::Stopped) {
            self.warm_up();
        }
        let since = Instant::now();
        while let State::Starting { news, note } = &mut self.state {
            let reason = match news.recv_timeout(Duration::from_millis(50)) {
                Ok(Starting::Done(Ok(engine))) => {
                    self.state = State::Ready(engine);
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
            State::Ready(engine) => Ok(engine),
            _ => Err(Failure::new("SetupError", "the kernel cannot start a thread")),
        }
    }

    /// The engine for Tab and Shift-Tab, which do not wait for a build. A fault in the analyser
    /// costs only that answer.
    fn consult<T>(&mut self, question: impl FnOnce(&mut Engine) -> Option<T>) -> Option<T> {
        let engine = self.engine(|note, waited| note.is_none() && waited < Duration::from_secs(15)).ok()?;
        catch_unwind(AssertUnwindSafe(|| question(engine))).ok().flatten()
    }
}

impl Language for Session {
    fn execute(&mut self, code: &str, count: u64, frontend: &dyn Frontend) -> Result<(), Failure> {
        let cell = Cell::new(code);
        if cell.is_empty() {
            return Ok(());
        }
        let (interrupt, mut shown) = (self.interrupt.clone(), None);
        let engine = self.engine(|note, waited| {
            if let Some(note) = note.filter(|_| shown.replace(waited.as_secs()) != Some(waited.as_secs())) {
                frontend.emit(Output::Progress(format!("{note} ({} s)", waited.as_secs())));
            }
            !interrupt.is_requested()
        })?;
        catch_unwind(AssertUnwindSafe(|| engine.execute(&cell, count, frontend, &interrupt)))
            .unwrap_or_else(|_| Err(Failure::new("InternalError", "evcxr could not analyse this cell. Write it another way, or give its variables their types")))
    }

    fn complete(&mut self, code: &str, cursor: usize) -> Completions {
        commands::complete(code, cursor)
            .or_else(|| self.consult(|engine| engine.complete(&Cell::new(code), cursor)))
            .unwrap_or_else(|| manual::complete(code, cursor))
    }

    fn inspect(&mut self, code: &str, cursor: usize) -> Option<Bundle> {
        let subject = manual::Subject::at(code, cursor)?;
        let variables =
            if let State::Ready(engine) = &self.state { engine.variables() } else { Default::default() };
        subject.page(&variables).or_else(|| self.consult(|engine| engine.document(&subject.expression)))
    }

    fn is_complete(&self, code: &str) -> Completeness {
        Cell::new(code).completeness()
    }
}
