//! evcxr with its worker started and the prelude loaded.

use super::compile::{Order, Report};
use super::stand_in::{ANALYSING, Settings};
use crate::language::{Completions, Failure, Frontend, Interrupt, Output};
use crate::session::library::{self, Toolchain};
use crate::session::reading::lexical::is_word_character;
use crate::session::worker::scratch::Place;
use crate::session::worker::wire::{DESCRIPTORS, Ending, MathCell, MathChange};
use crate::session::worker::{Observed, Pipes, Pump};
use ::evcxr::{CommandContext, EvalContext};
use anyhow::{Context, Result};
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitStatus, Stdio};

const PRELUDE: &str = "use padic_cell::prelude::*;";
/// The first cell of a worker loads the library, and so starts the interpreter.
const EMPTY_CELL: &str = "{ let _cell = padic_cell::runtime::begin(); };";

pub struct Engine {
    context: CommandContext,
    scratch: Place,
    pipes: Pipes,
    toolchain: Toolchain,
    /// Whether the analyser has our source and the standard library's. Only completion needs them.
    analysing: bool,
    /// Whether this worker is known to have loaded the library.
    has_library: bool,
}

/// What came of giving the worker a `:math` cell.
pub enum Interpretation {
    Ran(Vec<MathChange>, Option<Ending>),
    /// Another worker has been started.
    WorkerDied {
        killed: bool,
        status: String,
    },
}

/// Who a job is done for.
#[derive(Clone, Copy)]
pub struct Audience<'a> {
    pub frontend: &'a dyn Frontend,
    pub interrupt: &'a Interrupt,
    pub notation: &'a str,
}

/// What came of giving evcxr a cell.
pub enum Evaluation {
    /// It did not compile, or was not to run.
    Compiled(Report),
    Ran(Report, Observed),
    /// evcxr has started another worker.
    WorkerDied {
        killed: bool,
        status: String,
    },
}

/// The frontend of the kernel's own cells.
struct Nobody;

impl Frontend for Nobody {
    fn emit(&self, _: Output) {}

    fn input(&self, _: &str, _: bool) -> Result<String, String> {
        Err(String::new())
    }
}

fn worker_command(scratch: &Place, pipes: &Pipes) -> Command {
    let (socket, output, errors) =
        (pipes.worker_socket.as_raw_fd(), pipes.writers[0].as_raw_fd(), pipes.writers[1].as_raw_fd());
    let math_socket = pipes.math_sockets[1].as_raw_fd();
    let mut command = Command::new(scratch.folder.join("tools/start-worker"));
    scratch.adopt(&mut command).env(DESCRIPTORS, format!("{socket},{output},{math_socket}"));
    // SAFETY: the closure makes only async-signal-safe calls, on descriptors that `pipes` keeps open.
    unsafe {
        command.pre_exec(move || {
            libc::signal(libc::SIGINT, libc::SIG_IGN);
            for inherited in [socket, output, math_socket] {
                libc::fcntl(inherited, libc::F_SETFD, 0);
            }
            libc::dup2(errors, 2);
            Ok(())
        });
    }
    command
}

impl Engine {
    pub fn start(scratch: Place, note: &dyn Fn(&str)) -> Result<Self> {
        let (toolchain, key, cells) = library::prepare(&scratch, note)?;
        Settings { toolchain: toolchain.clone(), key, cells, scratch: scratch.clone() }.write()?;
        note("");
        let (pipes, home) = (Pipes::new()?, std::env::current_dir().unwrap_or(scratch.folder.clone()));
        let mut worker = worker_command(&scratch, &pipes);
        worker.current_dir(&home);
        // evcxr takes its settings from the current folder, where the user may have others.
        std::fs::write(scratch.folder.join("evcxr.toml"), "[evcxr]\nopt_level = \"0\"\n[dependencies]\n")?;
        std::env::set_current_dir(&scratch.folder)?;
        let started = EvalContext::with_subprocess_command(worker);
        std::env::set_current_dir(home)?;
        // Nothing comes through evcxr's own output channels, so they are dropped.
        let context = CommandContext::with_eval_context(started.context("evcxr did not start")?.0);
        let mut engine = Self { context, scratch, pipes, toolchain, analysing: false, has_library: false };
        engine.load_library(PRELUDE).context("the prelude did not load")?;
        Ok(engine)
    }

    /// Runs code of the kernel's own, which nothing interrupts.
    fn run_own(&mut self, code: &str) -> Result<(), ::evcxr::Error> {
        let nobody = Audience { frontend: &Nobody, interrupt: &Interrupt::default(), notation: "" };
        self.pumped(nobody, |context| context.execute(code)).map_err(|failure| failure.message)?.0.map(drop)
    }

    fn load_library(&mut self, items: &str) -> Result<(), ::evcxr::Error> {
        self.run_own(&format!("{items}\n{EMPTY_CELL}")).map(|()| self.has_library = true)
    }

    fn note_new_worker(&mut self) {
        self.pipes.reset();
        self.has_library = false;
    }

    /// Has the worker run a `:math` cell. evcxr takes no part.
    pub fn interpret(&mut self, cell: &MathCell, audience: Audience) -> Result<Interpretation, Failure> {
        if !self.has_library {
            self.load_library("").map_err(Failure::internal)?;
        }
        let worker = self.context.process_handle();
        let ended = || worker.lock().ok()?.try_wait().ok()?;
        let (changes, observed) =
            self.pumped_with_pipes(audience, |_, pipes| pipes.exchange(cell, &|| ended().is_none()))?;
        if let Some(changes) = changes {
            return Ok(Interpretation::Ran(changes, observed.ending));
        }
        let status = ended().map_or(String::new(), |status| status.to_string());
        self.run_own(":restart").map_err(Failure::internal)?;
        self.note_new_worker();
        Ok(Interpretation::WorkerDied { killed: observed.killed, status })
    }

    fn pumped<T>(
        &mut self,
        audience: Audience,
        job: impl FnOnce(&mut CommandContext) -> T,
    ) -> Result<(T, Observed), Failure> {
        self.pumped_with_pipes(audience, |context, _| job(context))
    }

    /// Does the job while output flows and interrupts are heeded.
    fn pumped_with_pipes<T>(
        &mut self,
        audience: Audience,
        job: impl FnOnce(&mut CommandContext, &Pipes) -> T,
    ) -> Result<(T, Observed), Failure> {
        let worker = self.context.process_handle();
        let kill_worker = || drop(worker.lock().map(|mut worker| worker.kill()));
        let pump = Pump {
            pipes: &self.pipes,
            frontend: audience.frontend,
            interrupt: audience.interrupt,
            notation: audience.notation,
            signal_children: &|| self.scratch.interrupt_children(),
            kill_worker: &kill_worker,
        };
        pump.during(|| job(&mut self.context, &self.pipes)).map_err(Failure::internal)
    }

    pub fn evaluate(&mut self, text: &str, order: Order, audience: Audience) -> Result<Evaluation, Failure> {
        order.place(&self.scratch.folder).map_err(Failure::internal)?;
        let (result, observed) = self.pumped(audience, |context| context.execute(text))?;
        match (result, Report::collect(&self.scratch.folder)) {
            (Err(::evcxr::Error::SubprocessTerminated(status)), _) => {
                self.note_new_worker();
                Ok(Evaluation::WorkerDied { killed: observed.killed, status })
            }
            (Ok(_), Some(report)) => {
                self.has_library = true;
                Ok(Evaluation::Ran(report, observed))
            }
            _ if audience.interrupt.is_requested() => Err(Failure::interrupted()),
            (Err(_), Some(report)) => Ok(Evaluation::Compiled(report)),
            (Err(error), None) => Err(Failure::new("CompileError", error.to_string().trim_end())),
            (Ok(_), None) => Err(Failure::internal("evcxr did not ask the kernel to compile the cell")),
        }
    }

    /// The generated source of this cell or an earlier one, by the name that the compiler gave it.
    pub fn source(&self, file: &str) -> Option<String> {
        std::fs::read_to_string(self.scratch.folder.join(file)).ok()
    }

    /// One of evcxr's own commands, and what it answers.
    pub fn command(&mut self, line: &str, audience: Audience) -> Result<Option<String>, String> {
        let outputs =
            self.pumped(audience, |context| context.execute(line)).map_err(|failure| failure.message)?.0;
        let answer = outputs
            .map_err(|error| error.to_string())?
            .get("text/plain")
            .map(|text| text.trim_end().to_owned());
        if matches!(line, ":restart" | ":clear") {
            self.note_new_worker();
        }
        if line == ":clear" {
            self.set_analysing(false).map_err(|error| error.to_string())?;
            self.load_library(PRELUDE).map_err(|error| error.to_string())?;
        }
        Ok(answer)
    }

    pub fn scratch(&self) -> &Place {
        &self.scratch
    }

    /// evcxr would show a shell command's output only at its end, and could not interrupt it.
    pub fn shell(&mut self, script: &str, audience: Audience) -> std::io::Result<ExitStatus> {
        let [output, errors] = &self.pipes.writers;
        let mut command = Command::new("/bin/sh");
        self.scratch.adopt(&mut command).envs(self.scratch.chosen_variables());
        command
            .args(["-c", script])
            .stdin(Stdio::null())
            .stdout(output.try_clone()?)
            .stderr(errors.try_clone()?);
        self.pumped(audience, |_| command.status())
            .map_err(|failure| std::io::Error::other(failure.message))?
            .0
    }

    fn set_analysing(&mut self, analysing: bool) -> std::io::Result<()> {
        self.analysing = analysing;
        std::fs::write(self.scratch.folder.join(ANALYSING), if analysing { "yes" } else { "" })
    }

    /// A change to the manifest makes the analyser read all that is now revealed to it.
    fn analyse(&mut self) -> Option<&mut CommandContext> {
        if !self.analysing {
            let manifest = library::reveal_sources(&self.scratch, &self.toolchain).ok()?;
            self.set_analysing(true).ok()?;
            self.run_own(&format!(":dep padic-cell = {{ path = \"{}\" }}", manifest.display())).ok()?;
        }
        Some(&mut self.context)
    }

    /// Each of the variables is `name: Type`.
    pub fn complete(&mut self, variables: &[String], code: &str, cursor: usize) -> Option<Completions> {
        let declarations: String =
            variables.iter().map(|variable| format!("let mut {variable} = loop {{}};\n")).collect();
        let found = self
            .analyse()?
            .completions(&format!("{declarations}{code}"), declarations.len() + cursor)
            .ok()?;
        let name = |code: &str| {
            code.split(|character| !is_word_character(character) && character != '!')
                .next()
                .unwrap_or_default()
                .to_owned()
        };
        let mut matches: Vec<_> =
            found.completions.iter().map(|completion| (name(&completion.code), completion.kind)).collect();
        matches.retain(|(name, _)| {
            !name.is_empty()
                && !["padic_cell", "padic_static", "padic_impl", "evcxr", "__"]
                    .iter()
                    .any(|own| name.to_lowercase().starts_with(own))
        });
        let range =
            found.start_offset.checked_sub(declarations.len())?..found.end_offset - declarations.len();
        (!matches.is_empty()).then_some(Completions { range, matches })
    }

    /// The analyser's page for something outside our own API.
    pub fn document(&mut self, variables: &[String], expression: &str) -> Option<String> {
        // evcxr would keep the variable of a `let`.
        let parameters =
            if variables.is_empty() { String::new() } else { format!("|{}| ", variables.join(", ")) };
        let page = self.analyse()?.execute(&format!(":doc {parameters}{expression}")).ok()?;
        page.get("text/plain")
            .filter(|text| !text.starts_with("No documentation") && !text.contains("{unknown}"))
            .map(String::from)
    }

    /// The functions and types of earlier cells.
    pub fn item_names(&self) -> impl Iterator<Item = &str> {
        self.context.defined_item_names().filter(|name| !name.starts_with("padic_"))
    }
}
