//! What the commands of a cell do.

use super::advice::manual::Subject;
use super::completion;
use super::evcxr::{Audience, Engine, FLAGS_VARIABLE};
use super::library::BUNDLED;
use super::reading::commands::{self, NAMES, NOTATIONS};
use super::variables::Variables;
use crate::language::{Bundle, Failure, plain};

/// Each format of `:efmt`, its trait, and the runtime's type for it.
const ERROR_FORMATS: [(&str, &str, &str); 3] =
    [("{}", "Display", "Stop"), ("{:?}", "Debug", "DebugStop"), ("{:#?}", "Debug", "PrettyStop")];
const OPTIMISATIONS: [&str; 6] = ["0", "1", "2", "3", "s", "z"];

pub struct Settings {
    pub notation: &'static str,
    /// Whether each cell ends with the time that it took.
    pub timed: bool,
    /// The runtime's type for what `?` returns.
    pub stop: &'static str,
    /// The compiler's account of the last cell's errors.
    pub explanation: Option<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { notation: NOTATIONS[0], timed: false, stop: ERROR_FORMATS[0].2, explanation: None }
    }
}

fn refused(message: impl Into<String>) -> Failure {
    Failure::new("CommandError", message)
}

fn pass_on(engine: &mut Engine, line: &str, audience: Audience) -> Result<Option<String>, Failure> {
    engine.command(line, audience).map_err(|error| match audience.interrupt.is_requested() {
        true => Failure::interrupted(),
        false => refused(format!("{line}: {}", error.trim_end())),
    })
}

fn run_shell(engine: &mut Engine, script: &str, audience: Audience) -> Result<(), Failure> {
    match engine.shell(script, audience).map_err(|error| refused(format!("cannot run sh: {error}")))? {
        status if status.success() => Ok(()),
        _ if audience.interrupt.is_requested() => Err(Failure::interrupted()),
        status => Err(refused(format!("the shell command failed ({status})"))),
    }
}

fn set_variable(engine: &mut Engine, line: &str, audience: Audience) -> Result<String, Failure> {
    let (command, setting) = commands::split(line);
    let is_valid = |(name, _): &(&str, &str)| !name.is_empty() && !setting.contains('\0');
    let (name, value) = setting
        .split_once('=')
        .filter(is_valid)
        .ok_or_else(|| refused(format!("write {command} NAME=value")))?;
    if command == ":build_env" {
        let passed = if name == "RUSTFLAGS" { FLAGS_VARIABLE } else { name };
        return pass_on(engine, &format!("{command} {passed}={value}"), audience)
            .map(|_| format!("Set {setting} for build"));
    }
    engine.scratch().choose_variable(name, value).map_err(Failure::internal)?;
    // evcxr sets it for the compiler too, which must go on finding its own tools and libraries.
    if !engine.scratch().changes(name) && !name.ends_with("_LIBRARY_PATH") {
        pass_on(engine, line, audience)?;
    }
    Ok(format!("Set {setting}. Shell commands have it now, and cells after :restart"))
}

impl Settings {
    /// Carries out a command, and gives what it shows.
    pub fn obey(
        &mut self,
        line: &str,
        engine: &mut Engine,
        variables: &mut Variables,
        audience: Audience,
    ) -> Result<Option<Bundle>, Failure> {
        let (name, argument) = commands::split(line);
        let dependency = argument.split(['=', ' ']).next().unwrap_or_default().replace('-', "_");
        let text = match name {
            "!" => return run_shell(engine, argument, audience).map(|()| None),
            ":help" => include_str!("advice/help.txt").trim_end().into(),
            ":notation" if argument.is_empty() => {
                format!("Numbers show as {}. The notations are {}.", self.notation, NOTATIONS.join(", "))
            }
            ":notation" => {
                let chosen = NOTATIONS.into_iter().find(|notation| notation.eq_ignore_ascii_case(argument));
                self.notation = chosen.ok_or_else(|| {
                    refused(format!("there is no notation `{argument}`: choose {}", NOTATIONS.join(", ")))
                })?;
                return Ok(None);
            }
            // A second copy of one of these would have types that ours do not fit.
            ":dep" if BUNDLED.contains(&dependency.as_str()) => {
                format!("{dependency} is in the prelude already; that version is used.")
            }
            ":vars" if variables.listed().is_empty() => "There are no variables.".into(),
            ":vars" => variables
                .listed()
                .iter()
                .map(|(name, type_name)| format!("{name}: {type_name}"))
                .collect::<Vec<_>>()
                .join("\n"),
            ":t" | ":type" => {
                let type_name = variables
                    .listed()
                    .remove(argument)
                    .ok_or_else(|| refused(format!("there is no variable `{argument}`")))?;
                format!("{argument}: {type_name}")
            }
            ":doc" => {
                let page = Subject::at(argument, argument.len())
                    .and_then(|subject| completion::inspect(engine, variables, &subject));
                return Ok(Some(page.unwrap_or_else(|| plain("No documentation found"))));
            }
            ":timing" => {
                self.timed = !self.timed;
                format!("Timing: {}", self.timed)
            }
            ":explain" => self
                .explanation
                .clone()
                .filter(|text| !text.is_empty())
                .ok_or_else(|| refused("the last cell had no error that the compiler explains"))?,
            ":efmt" => {
                let is_chosen = |(format, _, stop): &(&str, &str, &str)| {
                    if argument.is_empty() { *stop == self.stop } else { *format == argument }
                };
                let (format, bound, stop) = ERROR_FORMATS
                    .into_iter()
                    .find(is_chosen)
                    .ok_or_else(|| refused("the formats are {}, {:?} and {:#?}"))?;
                self.stop = stop;
                format!("Error format: {format} (errors must implement std::fmt::{bound})")
            }
            ":env" | ":build_env" => set_variable(engine, line, audience)?,
            ":opt" if !argument.is_empty() => {
                let level = argument.trim_matches('"');
                if !OPTIMISATIONS.contains(&level) {
                    return Err(refused(format!(
                        "there is no level `{level}`: choose {}",
                        OPTIMISATIONS.join(", ")
                    )));
                }
                // evcxr writes the level into a manifest as it is.
                pass_on(
                    engine,
                    &format!(
                        ":opt {}",
                        if level.parse::<u8>().is_ok() { level.into() } else { format!("{level:?}") }
                    ),
                    audience,
                )?;
                format!("Optimization: {level}")
            }
            ":show_deps" => {
                let listed = pass_on(engine, line, audience)?.unwrap_or_default();
                let own: Vec<&str> = listed.lines().filter(|line| !line.starts_with("padic-cell ")).collect();
                if own.is_empty() { "No crate has been added.".into() } else { own.join("\n") }
            }
            _ if NAMES.contains(&name) => {
                let answer = pass_on(
                    engine,
                    if [":restart", ":clear"].contains(&name) { name } else { line },
                    audience,
                )?;
                match name {
                    ":dep" => variables.definitions.has_crates = true,
                    ":restart" => variables.lose_all(),
                    ":clear" => *variables = Variables::default(),
                    _ => {}
                }
                return Ok(answer.map(plain));
            }
            _ => {
                return Err(refused(format!(
                    "there is no command {name} in this kernel. It has {}",
                    NAMES.join(" ")
                )));
            }
        };
        Ok(Some(plain(text)))
    }
}
