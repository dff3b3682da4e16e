//! evcxr with the prelude loaded, and the running of one cell in it.

use super::advice::{self, Adviser};
use super::build;
use super::cell::{Cell, Syntax, is_word_character};
use super::memory::{Gone, Memory};
use super::pump::{Observed, Pipes, Pump};
use super::rewrite::{BEGIN, Rewritten, rewrite};
use super::scratch::Place;
use super::wire::{DESCRIPTORS, Ending};
use crate::language::{Bundle, Completions, Failure, Frontend, Interrupt, Output, plain};
use anyhow::{Context, Result};
use evcxr::{CommandContext, EvalContext};
use std::collections::{BTreeMap, BTreeSet};
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::process::Command;

pub struct Engine {
    pub(super) context: CommandContext,
    pub(super) scratch: Place,
    pub(super) pipes: Pipes,
    pub(super) memory: Memory,
    pub(super) notation: &'static str,
    /// Whether each cell ends with the time that it took.
    pub(super) timed: bool,
}

pub(super) type Evaluated = std::result::Result<evcxr::EvalOutputs, evcxr::Error>;

/// The frontend of the kernel's own cells.
struct Nobody;

impl Frontend for Nobody {
    fn emit(&self, _: Output) {}

    fn input(&self, _: &str, _: bool) -> std::result::Result<String, String> {
        Err(String::new())
    }
}

fn worker_command(scratch: &Place, pipes: &Pipes) -> Result<Command> {
    let (socket, output, errors) =
        (pipes.worker_socket.as_raw_fd(), pipes.writers[0].as_raw_fd(), pipes.writers[1].as_raw_fd());
    let search_path = if cfg!(target_os = "macos") { "DYLD_LIBRARY_PATH" } else { "LD_LIBRARY_PATH" };
    let earlier = std::env::var_os(search_path).filter(|paths| !paths.is_empty());
    let libraries = std::env::join_paths(
        [scratch.folder.join("lib")].into_iter().chain(earlier.iter().flat_map(std::env::split_paths)),
    )?;
    let mut command = Command::new(scratch.folder.join("tools/padic-worker"));
    scratch.adopt(&mut command).env(DESCRIPTORS, format!("{socket},{output}")).env(search_path, libraries);
    // SAFETY: the closure makes only async-signal-safe calls, on descriptors that `pipes` keeps open.
    unsafe {
        command.pre_exec(move || {
            libc::signal(libc::SIGINT, libc::SIG_IGN);
            libc::fcntl(socket, libc::F_SETFD, 0);
            libc::fcntl(output, libc::F_SETFD, 0);
            libc::dup2(errors, 2);
            Ok(())
        });
    }
    Ok(command)
}

impl Engine {
    pub fn start(scratch: Place, note: &dyn Fn(&str)) -> Result<Self> {
        let prepared = build::prepare(&scratch, note)?;
        note("");
        let (pipes, home) = (Pipes::new()?, std::env::current_dir().unwrap_or(scratch.folder.clone()));
        let mut worker = worker_command(&scratch, &pipes)?;
        worker.current_dir(&home);
        // evcxr takes its settings from the current folder, where the user may have others.
        std::fs::write(scratch.folder.join("evcxr.toml"), "[evcxr]\nopt_level = \"0\"\n[dependencies]\n")?;
        std::env::set_current_dir(&scratch.folder)?;
        let started = EvalContext::with_subprocess_command(worker);
        std::env::set_current_dir(home)?;
        // Nothing comes through evcxr's own output channels, so they are dropped.
        let (context, _) = started.context("evcxr did not start")?;
        prepared.reveal_sources()?;
        let mut engine = Self {
            context: CommandContext::with_eval_context(context),
            scratch,
            pipes,
            memory: Memory::default(),
            notation: "digits",
            timed: false,
        };
        engine.load_prelude()?;
        Ok(engine)
    }

    /// The `?` here is the first, which costs evcxr a second compile.
    pub(super) fn load_prelude(&mut self) -> Result<()> {
        let path = self.scratch.folder.join("source/kernel/cell");
        let code = format!(
            ":dep padic-cell = {{ path = \"{}\" }}\nuse padic_cell::prelude::*;\n{BEGIN};);\nQp::new(7, 1)?.int(2).sqrt()?;",
            path.display()
        );
        self.run_own(&code).context("the prelude did not load")
    }

    fn run_own(&mut self, code: &str) -> Result<()> {
        let (result, _) = self
            .pumped(&Nobody, &Interrupt::default(), |context| context.execute(code))
            .map_err(|failure| anyhow::anyhow!(failure.message))?;
        Ok(result.map(drop)?)
    }

    /// Does the job while output flows and interrupts are heeded.
    pub(super) fn pumped<T>(
        &mut self,
        frontend: &dyn Frontend,
        interrupt: &Interrupt,
        job: impl FnOnce(&mut CommandContext) -> T,
    ) -> std::result::Result<(T, Observed), Failure> {
        let worker = self.context.process_handle();
        let kill_worker = || drop(worker.lock().map(|mut worker| worker.kill()));
        let pump = Pump {
            pipes: &self.pipes,
            frontend,
            interrupt,
            notation: self.notation,
            signal_children: &|| self.scratch.interrupt_children(),
            kill_worker: &kill_worker,
        };
        pump.during(|| job(&mut self.context))
            .map_err(|error| Failure::new("InternalError", error.to_string()))
    }

    /// Each variable with its type.
    pub fn variables(&self) -> BTreeMap<String, String> {
        self.context.variables_and_types().map(|(name, type_name)| (name.into(), type_name.into())).collect()
    }

    pub fn execute(
        &mut self,
        cell: &Cell,
        count: u64,
        frontend: &dyn Frontend,
        interrupt: &Interrupt,
    ) -> std::result::Result<(), Failure> {
        for command in &cell.commands {
            self.obey(command, frontend, interrupt)?;
        }
        if !cell.has_rust() {
            return Ok(());
        }
        let syntax = cell.parse().map_err(|flaw| {
            advice::explain_flaw(cell, count, &flaw, |text| self.context.check(text).unwrap_or_default())
        })?;
        let before = self.variables();
        for warning in (Adviser { cell, syntax: &syntax, count, memory: &self.memory, variables: &before })
            .silent_slips()?
        {
            frontend.emit(Output::Stream { name: "stderr", text: warning });
        }
        self.memory.foreign_displays |=
            cell.rust.contains("evcxr_display") || cell.rust.contains("extern crate");
        let stale = self.memory.made_stale(cell, &syntax, &before);
        let started = std::time::Instant::now();
        let (rewritten, result, observed) = self.evaluate(cell, &syntax, &stale, frontend, interrupt)?;
        if self.timed {
            frontend.emit(Output::Display {
                bundle: plain(format!("Compiled and ran in {:.2?}.", started.elapsed())),
                id: None,
            });
        }
        match result {
            Ok(_) => self.settle(Ran { cell, syntax: &syntax, count, before, stale }, observed, frontend),
            Err(evcxr::Error::SubprocessTerminated(status)) => {
                Err(self.mourn(&before, observed.killed, &status))
            }
            Err(_) if interrupt.is_requested() => Err(Failure::interrupted()),
            Err(error) => {
                Err(Adviser { cell, syntax: &syntax, count, memory: &self.memory, variables: &before }
                    .explain(&error, &rewritten))
            }
        }
    }

    /// Compiles and runs. If all that is wrong is the type of some integer literals, they are given one.
    fn evaluate(
        &mut self,
        cell: &Cell,
        syntax: &Syntax,
        stale: &BTreeSet<String>,
        frontend: &dyn Frontend,
        interrupt: &Interrupt,
    ) -> std::result::Result<(Rewritten, Evaluated, Observed), Failure> {
        let (names, mut suffixes) = (self.variables().into_keys().collect(), Vec::new());
        loop {
            let rewritten = rewrite(cell, syntax, &names, stale, self.memory.foreign_displays, &suffixes);
            let (result, observed) =
                self.pumped(frontend, interrupt, |context| context.execute(&rewritten.text))?;
            let mut more = result
                .as_ref()
                .err()
                .map(|error| advice::literal_suffixes(syntax, error, &rewritten))
                .unwrap_or_default();
            more.retain(|(at, _)| suffixes.iter().all(|(earlier, _)| earlier != at));
            if more.is_empty() {
                return Ok((rewritten, result, observed));
            }
            suffixes.extend(more);
        }
    }

    /// Accounts for the variables after a cell that ran, to its end or not.
    fn settle(
        &mut self,
        ran: Ran,
        observed: Observed,
        frontend: &dyn Frontend,
    ) -> std::result::Result<(), Failure> {
        let (after, generated) = (self.variables(), self.context.last_source().unwrap_or_default());
        let (stale, missing): (Vec<&String>, Vec<&String>) = ran
            .before
            .keys()
            .filter(|name| !after.contains_key(*name))
            .partition(|name| ran.stale.contains(*name));
        let mut failure = match observed.ending {
            Some(Ending::Interrupted) => Some(Failure::interrupted()),
            Some(Ending::Failed { name, message, line }) => Some(Failure {
                details: advice::place_of_line(ran.cell, ran.count, &generated, line),
                ..Failure::new(&name, message)
            }),
            _ => None,
        };
        // The cell left copies in evcxr's store of what it took; evcxr has only to learn of them again.
        let (restored, moved): (Vec<&String>, Vec<&String>) =
            missing.iter().partition(|name| failure.is_some() && !observed.unkept.contains(name));
        if !restored.is_empty() {
            let recover = |name: &&String| {
                let mutable = if generated.contains(&format!("\nlet mut {name} = evcxr_variable_store.")) {
                    "mut "
                } else {
                    ""
                };
                format!(
                    "let {mutable}{name}: {} = evcxr_variable_store.take_variable(stringify!({name}));\n",
                    ran.before[*name]
                )
            };
            if let Err(error) =
                self.run_own(&format!("{BEGIN};);\n{}", restored.iter().map(recover).collect::<String>()))
            {
                failure.iter_mut().for_each(|failure| {
                    failure
                        .details
                        .push(format!("{} could not be restored: {error}", advice::listed(&restored)))
                });
            }
        }
        if let Some(failure) = failure.as_mut().filter(|_| !moved.is_empty()) {
            failure.details.push(format!("The cell had taken {}, which cannot be copied, so no longer there. Other variables are kept.", advice::listed(&moved)));
        }
        if !stale.is_empty() {
            frontend.emit(Output::Stream {
                name: "stderr",
                text: format!(
                    "A type was defined anew, so its old values are gone: {}.\n",
                    advice::listed(&stale)
                ),
            });
        }
        self.memory.record(ran.cell, ran.syntax, ran.count, failure.is_none());
        self.memory.gone.extend(
            moved
                .into_iter()
                .map(|name| (name.clone(), Gone::Moved { count: ran.count, cell: ran.cell.rust.clone() })),
        );
        self.memory.gone.extend(stale.into_iter().map(|name| (name.clone(), Gone::TypeChanged)));
        failure.map_or(Ok(()), Err)
    }

    /// Says what a dead worker took with it. evcxr has already started another.
    fn mourn(&mut self, variables: &BTreeMap<String, String>, killed: bool, status: &str) -> Failure {
        self.pipes.reset();
        self.memory.gone.extend(variables.keys().map(|name| (name.clone(), Gone::Restarted)));
        let lost = if variables.is_empty() {
            "No variable was lost".into()
        } else {
            format!("These variables are gone: {}", advice::listed(&variables.keys().collect::<Vec<_>>()))
        };
        let mut failure = match status.rsplit("status: ").next().unwrap_or(status) {
            _ if killed => Failure {
                message: "the cell's own code did not stop, so the worker was restarted".into(),
                ..Failure::interrupted()
            },
            cause if cause.contains("SIGSEGV") => Failure::new(
                "WorkerCrashed",
                "the worker crashed, most likely in an endless recursion, and was restarted",
            ),
            cause => Failure::new("WorkerCrashed", format!("the worker ended ({cause}) and was restarted")),
        };
        failure.message += &format!(". {lost}.");
        failure
            .details
            .push("The prelude, and the functions and types of earlier cells, are still there.".into());
        failure.details.extend(killed.then(|| {
            "Hint: a loop that calls watch::checkpoint() can be interrupted with nothing lost.".into()
        }));
        failure
    }

    pub fn complete(&mut self, cell: &Cell, cursor: usize) -> Option<Completions> {
        let found = self.context.completions(&cell.rust, cursor).ok()?;
        let name = |code: &str| {
            code.split(|character| !is_word_character(character) && character != '!')
                .next()
                .unwrap_or_default()
                .to_owned()
        };
        let mut matches: Vec<_> =
            found.completions.iter().map(|completion| (name(&completion.code), completion.kind)).collect();
        matches.retain(|(name, _)| {
            !name.is_empty() && !name.starts_with("padic_cell") && !name.to_lowercase().starts_with("evcxr")
        });
        // Our own names come before the many that Rust gives every type.
        matches.sort_by_cached_key(|(name, _)| (!super::manual::knows(name), name.clone()));
        matches.dedup_by(|a, b| a.0 == b.0);
        (!matches.is_empty()).then_some(Completions { range: found.start_offset..found.end_offset, matches })
    }

    /// The analyser's page for something outside our own API.
    pub fn document(&mut self, expression: &str) -> Option<Bundle> {
        let page = self.context.execute(&format!(":doc {expression}")).ok()?;
        page.get("text/plain")
            .filter(|text| !text.starts_with("No documentation") && !text.contains("{unknown}"))
            .map(plain)
    }
}

/// A cell that ran, with the variables that there were before it.
struct Ran<'a> {
    cell: &'a Cell<'a>,
    syntax: &'a Syntax,
    count: u64,
    before: BTreeMap<String, String>,
    stale: BTreeSet<String>,
}
