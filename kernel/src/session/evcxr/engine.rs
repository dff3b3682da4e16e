//! evcxr with its worker started and the prelude loaded.

use super::build;
use super::cell::{Cell, is_word_character, words};
use super::memory::Memory;
use super::pump::{Observed, Pipes, Pump};
use super::rewrite::BEGIN;
use super::scratch::Place;
use super::shelf::{Shelf, Variables};
use super::wire::DESCRIPTORS;
use crate::language::{Bundle, Completions, Failure, Frontend, Interrupt, Output, plain};
use anyhow::{Context, Result};
use evcxr::{CommandContext, EvalContext};
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::process::Command;

pub struct Engine {
    pub(super) context: CommandContext,
    pub(super) scratch: Place,
    pub(super) pipes: Pipes,
    pub(super) memory: Memory,
    pub(super) shelf: Shelf,
    pub(super) notation: &'static str,
    /// Whether each cell ends with the time that it took.
    pub(super) timed: bool,
}

/// The frontend of the kernel's own cells.
struct Nobody;

impl Frontend for Nobody {
    fn emit(&self, _: Output) {}

    fn input(&self, _: &str, _: bool) -> Result<String, String> {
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
        let context = CommandContext::with_eval_context(started.context("evcxr did not start")?.0);
        prepared.reveal_sources()?;
        let mut engine = Self {
            context,
            scratch,
            pipes,
            memory: Memory::default(),
            shelf: Shelf::default(),
            notation: "digits",
            timed: false,
        };
        engine.load_prelude()?;
        Ok(engine)
    }

    /// The `?` here is the first, which costs evcxr a second compile; the `let` warms its analyser.
    pub(super) fn load_prelude(&mut self) -> Result<()> {
        let path = self.scratch.folder.join("source/kernel/cell");
        let code = format!(
            ":dep padic-cell = {{ path = \"{}\" }}\nuse padic_cell::prelude::*;\n{BEGIN};);\nlet _ = &Qp::new(7, 1)?.int(2).sqrt()? * 2;",
            path.display()
        );
        self.run_own(&code).context("the prelude did not load")
    }

    /// Runs code of the kernel's own, which nothing interrupts.
    pub(super) fn run_own(&mut self, code: &str) -> Result<(), evcxr::Error> {
        self.pumped(&Nobody, &Interrupt::default(), |context| context.execute(code))
            .map_err(|failure| failure.message)?
            .0
            .map(drop)
    }

    /// Does the job while output flows and interrupts are heeded.
    pub(super) fn pumped<T>(
        &mut self,
        frontend: &dyn Frontend,
        interrupt: &Interrupt,
        job: impl FnOnce(&mut CommandContext) -> T,
    ) -> Result<(T, Observed), Failure> {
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

    /// Those that evcxr knows of.
    pub(super) fn known_variables(&self) -> Variables {
        self.context.variables_and_types().map(|(name, type_name)| (name.into(), type_name.into())).collect()
    }

    pub fn variables(&self) -> Variables {
        self.shelf.variables.clone().into_iter().chain(self.known_variables()).collect()
    }

    pub fn complete(&mut self, cell: &Cell, cursor: usize) -> Option<Completions> {
        let shelved =
            self.shelf.declarations(|name| words(&cell.rust).any(|(_, word)| name.starts_with(word)));
        let found =
            self.context.completions(&format!("{shelved}{}", cell.rust), shelved.len() + cursor).ok()?;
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
        let range = found.start_offset.checked_sub(shelved.len())?..found.end_offset - shelved.len();
        (!matches.is_empty()).then_some(Completions { range, matches })
    }

    /// The analyser's page for something outside our own API.
    pub fn document(&mut self, expression: &str) -> Option<Bundle> {
        let page = self.context.execute(&format!(":doc {expression}")).ok()?;
        page.get("text/plain")
            .filter(|text| !text.starts_with("No documentation") && !text.contains("{unknown}"))
            .map(plain)
    }
}
