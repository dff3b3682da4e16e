//! Takes one cell from its text to its outputs, and settles the account of variables afterwards.

use super::advice::manual::Subject;
use super::advice::{self, Adviser, History, Trial, listed};
use super::evcxr::{Audience, Engine, Evaluation, Order};
use super::mending::{Diagnostic, Fate, Framing, Mender, Program};
use super::reading::{Cell, Flaw, Syntax};
use super::settings::Settings;
use super::variables::{Gone, Variables};
use super::worker::Observed;
use super::worker::wire::Ending;
use super::{completion, math};
use crate::language::{Bundle, Completions, Failure, Frontend, Interrupt, Output, plain};
use std::time::Instant;

/// Each round mends all that the compiler has found, so few cells need more than three.
const MOST_ROUNDS: usize = 24;
const ASYNC_RUNTIME: &str = ":dep tokio = { version = \"1.34.0\", features = [\"rt\", \"rt-multi-thread\"] }";

pub struct Notebook {
    engine: Engine,
    variables: Variables,
    settings: Settings,
    history: History,
}

/// The last try at a cell.
struct Attempt {
    program: Program,
    evaluation: Evaluation,
    errors: Vec<Diagnostic>,
}

fn read(rust: &str, variables: &Variables) -> Result<Syntax, Flaw> {
    let function_names = |name: &str| variables.read_by_function(name);
    let functions = variables.definitions.macro_text("math").is_none().then_some(&function_names as _);
    let syntax = Syntax::new(rust, "", functions)?;
    match variables.recipes_for(&syntax) {
        recipes if recipes.is_empty() => Ok(syntax),
        recipes => Syntax::new(rust, &recipes, functions),
    }
}

/// Mends and compiles, until the cell has run or nothing more can be done for it.
fn attempt(
    engine: &mut Engine,
    mender: &mut Mender,
    order: Order,
    framing: Framing,
    audience: Audience,
) -> Result<Attempt, Failure> {
    for round in 1.. {
        let program = mender.program(framing);
        let evaluation = engine.evaluate(&program.text(), order, audience)?;
        let (errors, may_improve) = match &evaluation {
            Evaluation::Compiled(report) | Evaluation::Ran(report, _) => mender.revise(report, &program),
            Evaluation::WorkerDied { .. } => (Vec::new(), false),
        };
        if !may_improve || round == MOST_ROUNDS || !matches!(evaluation, Evaluation::Compiled(_)) {
            return Ok(Attempt { program, evaluation, errors });
        }
    }
    unreachable!("the rounds are counted")
}

fn note(frontend: &dyn Frontend, text: String) {
    frontend.emit(Output::Stream { name: "stderr", text });
}

impl Notebook {
    pub fn new(engine: Engine) -> Self {
        Self {
            engine,
            variables: Variables::default(),
            settings: Settings::default(),
            history: History::default(),
        }
    }

    pub fn variable_types(&self) -> std::collections::BTreeMap<String, String> {
        self.variables.listed()
    }

    pub fn complete(&mut self, code: &str, cursor: usize) -> Option<Completions> {
        completion::complete(&mut self.engine, &self.variables, code, cursor)
    }

    pub fn inspect(&mut self, subject: &Subject) -> Option<Bundle> {
        completion::inspect(&mut self.engine, &self.variables, subject)
    }

    pub fn execute(
        &mut self,
        cell: Cell,
        frontend: &dyn Frontend,
        interrupt: &Interrupt,
    ) -> Result<(), Failure> {
        for line in &cell.commands {
            let audience = Audience { frontend, interrupt, notation: self.settings.notation };
            if let Some(bundle) = self.settings.obey(line, &mut self.engine, &mut self.variables, audience)? {
                frontend.emit(Output::Display { bundle, id: None });
            }
        }
        if !cell.has_code() {
            return Ok(());
        }
        let (started, audience) =
            (Instant::now(), Audience { frontend, interrupt, notation: self.settings.notation });
        self.settings.explanation = None;
        let outcome = match cell.is_math {
            true => math::run(&cell, &mut self.engine, &mut self.variables, audience),
            false => self.run(&cell, audience),
        };
        if self.settings.timed {
            frontend.emit(Output::Display {
                bundle: plain(format!(
                    "{} in {:.2?}.",
                    if cell.is_math { "Ran" } else { "Compiled and ran" },
                    started.elapsed()
                )),
                id: None,
            });
        }
        outcome
    }

    fn framing(&self, cell: &Cell) -> Framing {
        let definitions = &self.variables.definitions;
        let foreign_displays = definitions.has_crates
            || definitions.has_function("evcxr_display")
            || ["evcxr_display", "extern crate"].iter().any(|sign| cell.rust.contains(sign));
        Framing { foreign_displays, stop: self.settings.stop }
    }

    fn run(&mut self, cell: &Cell, audience: Audience) -> Result<(), Failure> {
        let (syntax, framing) = (read(&cell.rust, &self.variables), self.framing(cell));
        if syntax.as_ref().is_ok_and(Syntax::awaits)
            && !self
                .engine
                .command(":show_deps", audience)
                .is_ok_and(|listed| listed.is_some_and(|listed| listed.contains("tokio =")))
        {
            self.settings.obey(ASYNC_RUNTIME, &mut self.engine, &mut self.variables, audience)?;
        }
        let Self { engine, variables, history, .. } = self;
        let rehearse = |engine: &mut Engine, rust: &str| {
            let Ok(syntax) = read(rust, variables) else { return Some(Trial::Unreadable) };
            let mut mender = Mender::new(&syntax, variables, cell.count);
            let Attempt { errors, evaluation, .. } =
                attempt(engine, &mut mender, Order::Rehearse, framing, audience).ok()?;
            let is_sound = !mender.has_needless_question_mark()
                && (!errors.is_empty()
                    || matches!(evaluation, Evaluation::Compiled(report) if report.passed));
            is_sound.then_some(Trial::Read(syntax, errors))
        };
        let adviser = Adviser { cell, variables, history };
        let syntax =
            syntax.map_err(|flaw| adviser.explain_flaw(&flaw, &mut |rust| rehearse(engine, rust)))?;
        for warning in adviser.silent_slips(&syntax, &mut |rust| rehearse(engine, rust))? {
            note(audience.frontend, warning);
        }
        let mut mender = Mender::new(&syntax, variables, cell.count);
        let mut tried = attempt(engine, &mut mender, Order::Run, framing, audience)?;
        if matches!(tried.evaluation, Evaluation::Compiled(_)) && mender.take_literally() {
            let literal = attempt(engine, &mut mender, Order::Run, framing, audience)?;
            tried = if matches!(literal.evaluation, Evaluation::Compiled(_)) { tried } else { literal };
        }
        let Attempt { program, evaluation, errors } = tried;
        let observed = match evaluation {
            Evaluation::Ran(_, observed) => observed,
            Evaluation::Compiled(report) => {
                self.settings.explanation = Some(advice::explanations(&errors));
                let failure = adviser.explain(&syntax, &errors, &report, &mut |rust| rehearse(engine, rust));
                syntax
                    .made()
                    .iter()
                    .for_each(|(binding, _)| variables.miss(&binding.name, Gone::Unfinished(cell.count)));
                return Err(if audience.interrupt.is_requested() { Failure::interrupted() } else { failure });
            }
            Evaluation::WorkerDied { killed, status } => {
                let failure =
                    advice::worker_died(&variables.listed().into_keys().collect::<Vec<_>>(), killed, &status);
                variables.lose_all();
                return Err(failure);
            }
        };
        let (fates, stale, (definitions, restarted)) =
            (mender.fates(cell.count), mender.stale().clone(), mender.definitions());
        variables.definitions = definitions;
        stale.iter().for_each(|name| variables.remove(name, Gone::TypeChanged));
        if !stale.is_empty() {
            note(
                audience.frontend,
                format!("A type was defined anew, so its old values are gone: {}.\n", listed(&stale)),
            );
        }
        if !restarted.is_empty() {
            note(
                audience.frontend,
                format!(
                    "These statics start again, as what they are made of was defined anew: {}.\n",
                    listed(&restarted)
                ),
            );
        }
        history.record(cell, &syntax, program);
        self.settle(cell, &syntax, fates, observed)
    }

    /// Accounts for the variables after a cell that ran, to its end or not.
    fn settle(
        &mut self,
        cell: &Cell,
        syntax: &Syntax,
        fates: Vec<(String, Fate)>,
        observed: Observed,
    ) -> Result<(), Failure> {
        let (variables, Observed { ending, unkept, .. }) = (&mut self.variables, observed);
        for item in syntax.items() {
            if let syn::Item::Fn(function) = item
                && variables
                    .get(&function.sig.ident.to_string())
                    .is_some_and(|variable| variable.is_closure())
            {
                variables.remove(&function.sig.ident.to_string(), Gone::Dropped(cell.count));
            }
        }
        let mut outcome = match ending {
            Some(Ending::Finished) => {
                for (name, fate) in fates {
                    match fate {
                        Fate::Kept { held, mutable } => variables.define(&name, held, mutable),
                        Fate::Gone(why) => variables.remove(&name, why),
                    }
                }
                return Ok(());
            }
            Some(Ending::Unready) => {
                unkept.iter().for_each(|name| variables.remove(name, Gone::TypeChanged));
                return Err(Failure::new(
                    "CompileError",
                    format!(
                        "a crate has changed, and with it the type of {}. Make it again",
                        listed(&unkept)
                    ),
                ));
            }
            Some(Ending::Interrupted) => Err(Failure::interrupted()),
            Some(Ending::Failed(fault)) => {
                let source = fault.position.as_ref().and_then(|position| self.engine.source(&position.file));
                Err(self.history.failure(fault, source))
            }
            Some(Ending::Returned) | None => Ok(()),
        };
        fates.iter().for_each(|(name, _)| variables.miss(name, Gone::Unfinished(cell.count)));
        unkept.iter().for_each(|name| variables.remove(name, Gone::Moved(cell.count)));
        if let Some(failure) = outcome.as_mut().err().filter(|_| !unkept.is_empty()) {
            failure.details.push(format!(
                "Gone, as the cell had taken them and they cannot be copied: {}. Other variables are kept.",
                listed(&unkept)
            ));
        }
        outcome
    }
}
