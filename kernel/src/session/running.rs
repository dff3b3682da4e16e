//! The running of one cell, and the account of its variables afterwards.

use super::advice::{self, Adviser, listed};
use super::cell::{Cell, Syntax, bindings, words};
use super::engine::Engine;
use super::memory::Gone;
use super::pump::Observed;
use super::rewrite::{BEGIN, Rewritten, Uses, needed, rewrite};
use super::shelf::Variables;
use super::wire::Ending;
use crate::language::{Failure, Frontend, Interrupt, Output, plain};
use std::collections::BTreeSet;

/// A cell that parsed, with the variables that there were before it.
struct Job<'a> {
    cell: &'a Cell<'a>,
    syntax: Syntax,
    count: u64,
    before: Variables,
    stale: BTreeSet<String>,
}

type Evaluated = Result<evcxr::EvalOutputs, evcxr::Error>;

impl Engine {
    pub fn execute(
        &mut self,
        cell: &Cell,
        count: u64,
        frontend: &dyn Frontend,
        interrupt: &Interrupt,
    ) -> Result<(), Failure> {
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
        let job = Job { cell, count, stale: self.memory.made_stale(cell, &syntax, &before), syntax, before };
        for warning in self.adviser(&job).silent_slips()? {
            frontend.emit(Output::Stream { name: "stderr", text: warning });
        }
        self.memory.foreign_displays |=
            cell.rust.contains("evcxr_display") || cell.rust.contains("extern crate");
        let (started, uses) = (std::time::Instant::now(), self.gather_variables(&job)?);
        let (rewritten, result, observed) = self.evaluate(&job, &uses, frontend, interrupt)?;
        if self.timed {
            frontend.emit(Output::Display {
                bundle: plain(format!("Compiled and ran in {:.2?}.", started.elapsed())),
                id: None,
            });
        }
        match result {
            Ok(_) => self.settle(&job, &uses, observed, frontend),
            Err(evcxr::Error::SubprocessTerminated(status)) => {
                Err(self.mourn(&job.before, observed.killed, &status))
            }
            Err(_) if interrupt.is_requested() => Err(Failure::interrupted()),
            Err(error) => Err(self.adviser(&job).explain(&error, &rewritten)),
        }
    }

    fn adviser<'a>(&'a self, job: &'a Job) -> Adviser<'a> {
        Adviser {
            cell: job.cell,
            syntax: &job.syntax,
            count: job.count,
            memory: &self.memory,
            variables: &job.before,
        }
    }

    /// Takes what the cell needs off the shelf, and picks what goes on it.
    fn gather_variables(&mut self, job: &Job) -> Result<Uses, Failure> {
        let needed = &needed(job.cell, &job.syntax, &job.before) - &job.stale;
        let declarations = self.shelf.declarations(|name| needed.contains(name));
        if !declarations.is_empty() {
            match self.run_own(&format!("{BEGIN};);\n{declarations}")) {
                Ok(()) => self.shelf.variables.retain(|name, _| !needed.contains(name)),
                Err(evcxr::Error::SubprocessTerminated(status)) => {
                    return Err(self.mourn(&job.before, false, &status));
                }
                Err(error) => {
                    return Err(Failure::new(
                        "CompileError",
                        format!("the type of an earlier variable no longer compiles: {error}"),
                    ));
                }
            }
        }
        self.shelf.note_use(&needed);
        let (known, named) =
            (self.known_variables(), words(&job.cell.rust).map(|(_, word)| word).collect::<BTreeSet<_>>());
        let withdrawn =
            &self.shelf.overflow(&known, |name| named.contains(name.trim_start_matches("r#"))) | &job.stale;
        Ok(Uses { needed, withdrawn, known: known.into_keys().collect() })
    }

    /// Compiles and runs. If all that is wrong is the type of some integer literals, they are given one.
    fn evaluate(
        &mut self,
        job: &Job,
        uses: &Uses,
        frontend: &dyn Frontend,
        interrupt: &Interrupt,
    ) -> Result<(Rewritten, Evaluated, Observed), Failure> {
        let mut suffixes = advice::Suffixes::default();
        loop {
            let rewritten =
                rewrite(job.cell, &job.syntax, uses, self.memory.foreign_displays, &suffixes.given);
            let (result, observed) =
                self.pumped(frontend, interrupt, |context| context.execute(&rewritten.text))?;
            if !result.as_ref().is_err_and(|error| suffixes.revise(&job.syntax, error, &rewritten)) {
                return Ok((rewritten, result, observed));
            }
        }
    }

    /// Accounts for the variables after a cell that ran, to its end or not.
    fn settle(
        &mut self,
        job: &Job,
        uses: &Uses,
        observed: Observed,
        frontend: &dyn Frontend,
    ) -> Result<(), Failure> {
        let finished = matches!(observed.ending, Some(Ending::Finished));
        let mut failure = match observed.ending {
            Some(Ending::Interrupted) => Some(Failure::interrupted()),
            Some(Ending::Failed { name, message, line }) => {
                let details = advice::place_of_line(
                    job.cell,
                    job.count,
                    &self.context.last_source().unwrap_or_default(),
                    line,
                );
                Some(Failure { details, ..Failure::new(&name, message) })
            }
            _ => None,
        };
        let (known, mut moved, mut stale) = (self.known_variables(), Vec::new(), Vec::new());
        for (name, type_name) in job.before.iter().filter(|(name, _)| !known.contains_key(*name)) {
            if job.stale.contains(name) {
                self.shelf.variables.remove(name);
                stale.push(name);
            } else if uses.needed.contains(name) && (finished || observed.unkept.contains(name)) {
                moved.push(name);
            } else {
                self.shelf.variables.insert(name.clone(), type_name.clone());
            }
        }
        for (name, _, mutable) in
            job.syntax.locals().filter(|_| finished).flat_map(|local| bindings(&local.pat))
        {
            self.shelf.note_definition(&name, mutable);
        }
        if let Some(failure) = failure.as_mut().filter(|_| !moved.is_empty()) {
            failure.details.push(format!(
                "Gone, as the cell had taken them and they cannot be copied: {}. Other variables are kept.",
                listed(&moved)
            ));
        }
        if !stale.is_empty() {
            frontend.emit(Output::Stream {
                name: "stderr",
                text: format!("A type was defined anew, so its old values are gone: {}.\n", listed(&stale)),
            });
        }
        self.memory.record(job.cell, &job.syntax, job.count, finished);
        self.memory.gone.extend(
            moved
                .into_iter()
                .map(|name| (name.clone(), Gone::Moved { count: job.count, cell: job.cell.rust.clone() })),
        );
        self.memory.gone.extend(stale.into_iter().map(|name| (name.clone(), Gone::TypeChanged)));
        failure.map_or(Ok(()), Err)
    }

    /// Notes that the worker is a new one.
    pub(super) fn forget(&mut self, variables: &Variables) {
        self.pipes.reset();
        self.shelf = Default::default();
        self.memory.gone.extend(variables.keys().map(|name| (name.clone(), Gone::Restarted)));
    }

    /// Says what a dead worker took with it. evcxr has already started another.
    fn mourn(&mut self, variables: &Variables, killed: bool, status: &str) -> Failure {
        self.forget(variables);
        let lost = if variables.is_empty() {
            "No variable was lost".into()
        } else {
            format!("These variables are gone: {}", listed(&variables.keys().collect::<Vec<_>>()))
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
            cause => {
                Failure::new("WorkerCrashed", format!("the worker ended (status: {cause}) and was restarted"))
            }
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
}
