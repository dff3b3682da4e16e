//! The lines that begin with `:` or `!`: our own commands, and evcxr's.

use super::build::BUNDLED;
use super::engine::Engine;
use super::memory::Memory;
use crate::language::{Bundle, Completions, Failure, Frontend, Interrupt, Output, plain};
use std::process::{Command, Stdio};

const NOTATIONS: [&str; 3] = ["digits", "series", "hensel"];
const OURS: [&str; 2] = [":help", ":notation"];
/// evcxr's commands that mean the same here. The rest choose how to build and show, which the
/// kernel does its own way.
const EVCXRS: [&str; 16] = [
    ":build_env",
    ":clear",
    ":dep",
    ":doc",
    ":efmt",
    ":env",
    ":explain",
    ":offline",
    ":opt",
    ":restart",
    ":show_deps",
    ":t",
    ":timing",
    ":type",
    ":vars",
    ":version",
];

fn refused(message: impl Into<String>) -> Failure {
    Failure::new("CommandError", message)
}

pub fn complete(code: &str, cursor: usize) -> Option<Completions> {
    let line = code[..cursor].rsplit('\n').next()?.trim_start();
    let (typed, choices) = match line.split_once(' ') {
        Some((":notation", typed)) => (typed, NOTATIONS.to_vec()),
        None if line.starts_with(':') && !line.starts_with("::") => (line, [&OURS[..], &EVCXRS].concat()),
        _ => return None,
    };
    Some(Completions {
        range: cursor - typed.len()..cursor,
        matches: choices
            .into_iter()
            .filter(|choice| choice.starts_with(typed))
            .map(|choice| (choice.into(), "magic"))
            .collect(),
    })
}

impl Engine {
    pub(super) fn obey(
        &mut self,
        line: &str,
        frontend: &dyn Frontend,
        interrupt: &Interrupt,
    ) -> Result<(), Failure> {
        let show = |bundle| frontend.emit(Output::Display { bundle, id: None });
        let (name, argument) = line
            .split_once(char::is_whitespace)
            .map_or((line, ""), |(name, argument)| (name, argument.trim()));
        let dependency = argument.split(['=', ' ']).next().unwrap_or_default().replace('-', "_");
        match name {
            _ if line.starts_with('!') => return self.run_shell(&line[1..], frontend, interrupt),
            ":help" => show(plain(include_str!("help.txt").trim_end())),
            ":notation" if argument.is_empty() => show(plain(format!(
                "Numbers show as {}. The notations are {}.",
                self.notation,
                NOTATIONS.join(", ")
            ))),
            ":notation" => {
                let chosen = NOTATIONS.into_iter().find(|notation| notation.eq_ignore_ascii_case(argument));
                self.notation = chosen.ok_or_else(|| {
                    refused(format!("there is no notation `{argument}`: choose {}", NOTATIONS.join(", ")))
                })?;
            }
            // A second copy of one of these would have types that ours do not fit.
            ":dep" if BUNDLED.contains(&dependency.as_str()) => {
                show(plain(format!("{dependency} is in the prelude already; that version is used.")))
            }
            ":vars" => {
                let lines: Vec<String> =
                    self.variables().iter().map(|(name, type_name)| format!("{name}: {type_name}")).collect();
                show(plain(if lines.is_empty() {
                    "There are no variables.".into()
                } else {
                    lines.join("\n")
                }));
            }
            ":t" | ":type" => {
                let type_name = self
                    .variables()
                    .remove(argument)
                    .ok_or_else(|| refused(format!("there is no variable `{argument}`")))?;
                show(plain(format!("{argument}: {type_name}")));
            }
            ":timing" => {
                self.timed = !self.timed;
                show(plain(format!("Timing: {}", self.timed)));
            }
            _ if EVCXRS.contains(&name) => {
                self.pass_on(name, line, frontend, interrupt)?.into_iter().for_each(show)
            }
            _ => {
                return Err(refused(format!(
                    "there is no command {name} in this kernel. It has {}",
                    [&OURS[..], &EVCXRS].concat().join(" ")
                )));
            }
        }
        Ok(())
    }

    fn pass_on(
        &mut self,
        name: &str,
        line: &str,
        frontend: &dyn Frontend,
        interrupt: &Interrupt,
    ) -> Result<Option<Bundle>, Failure> {
        let before = self.variables();
        let outputs = match self.pumped(frontend, interrupt, |context| context.execute(line))?.0 {
            Ok(outputs) => outputs,
            Err(_) if interrupt.is_requested() => return Err(Failure::interrupted()),
            Err(error) => return Err(refused(format!("{line}: {error}"))),
        };
        match name {
            ":dep" => self.memory.foreign_displays = true,
            ":restart" => self.forget(&before),
            ":clear" => {
                self.forget(&before);
                self.memory = Memory::default();
                self.load_prelude().map_err(|error| refused(format!("{error:#}")))?;
            }
            _ => {}
        }
        Ok(outputs.get("text/plain").map(|text| plain(text.trim_end())))
    }

    /// evcxr would show a shell command's output only at its end, and could not interrupt it.
    fn run_shell(
        &mut self,
        script: &str,
        frontend: &dyn Frontend,
        interrupt: &Interrupt,
    ) -> Result<(), Failure> {
        let unstarted = |error: std::io::Error| refused(format!("cannot run sh: {error}"));
        let [output, errors] = &self.pipes.writers;
        let mut command = Command::new("sh");
        self.scratch
            .adopt(&mut command)
            .args(["-c", script])
            .stdin(Stdio::null())
            .stdout(output.try_clone().map_err(unstarted)?)
            .stderr(errors.try_clone().map_err(unstarted)?);
        match self.pumped(frontend, interrupt, |_| command.status())?.0.map_err(unstarted)? {
            status if status.success() => Ok(()),
            _ if interrupt.is_requested() => Err(Failure::interrupted()),
            status => Err(refused(format!("the shell command failed ({status})"))),
        }
    }
}
