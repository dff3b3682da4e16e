//! This binary as the `rustup`, `cargo` and `rustc` that evcxr and its analyser call.
//!
//! cargo would build our library anew for each kernel, at the cell's own opt-level, and would obey
//! any configuration in a folder above the temporary one. The stand-in compiles cells itself, and
//! runs the real tools only from the root folder.

use super::{compile, dependencies};
use crate::session::library::Toolchain;
use crate::session::worker::scratch::{FOLDER_VARIABLE, Place};
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::fs;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

/// A file that is not empty once the analyser is to read the sources of crates.
pub(super) const ANALYSING: &str = "analysing";

#[derive(Serialize, Deserialize)]
pub(super) struct Settings {
    pub(super) toolchain: Toolchain,
    /// That of the library.
    pub(super) key: String,
    /// The cache of compiled cells.
    pub(super) cells: PathBuf,
    pub(super) scratch: Place,
}

impl Settings {
    pub(super) fn write(&self) -> Result<()> {
        let folder = &self.scratch.folder;
        // With a workspace here, cargo looks for none further up.
        fs::write(
            folder.join("Cargo.toml"),
            "[workspace]\nresolver = \"3\"\nmembers = [\"work\"]\nexclude = [\"source\", \"crates\"]\n",
        )?;
        Ok(fs::write(folder.join("settings.json"), serde_json::to_vec(self)?)?)
    }

    pub(super) fn cargo(&self) -> Command {
        let mut cargo = self.toolchain.cargo();
        self.scratch
            .restore(&mut cargo)
            .env(FOLDER_VARIABLE, &self.scratch.folder)
            .env("RUSTC", &self.toolchain.rustc);
        cargo
    }
}

/// Acts as the tool that this process was started as, if it was started as one.
pub fn run_as_tool() -> Option<Result<ExitCode>> {
    let mut arguments = std::env::args_os();
    let tool = PathBuf::from(arguments.next()?);
    let act = match tool.file_name()?.to_str()? {
        "rustup" => rustup,
        "cargo" => cargo,
        "rustc" => rustc,
        "start-worker" => start_worker,
        "share-crates" => dependencies::wrap_rustc,
        _ => return None,
    };
    let folder = std::env::var_os(FOLDER_VARIABLE)
        .map(PathBuf::from)
        .or_else(|| Some(tool.parent()?.parent()?.into()))?;
    let read = || Ok(serde_json::from_slice(&fs::read(folder.join("settings.json"))?)?);
    Some(read().and_then(|settings| act(&settings, &arguments.collect::<Vec<_>>())))
}

fn rustup(settings: &Settings, arguments: &[OsString]) -> Result<ExitCode> {
    match arguments {
        [which, tool] if which == "which" && (tool == "cargo" || tool == "rustc") => {
            println!("{}", settings.scratch.folder.join("tools/bin").join(tool).display())
        }
        _ => return Ok(ExitCode::FAILURE),
    }
    Ok(ExitCode::SUCCESS)
}

fn rustc(settings: &Settings, arguments: &[OsString]) -> Result<ExitCode> {
    // evcxr wants a shared standard library here, for a cargo that we never run. Debian's Rust has
    // none: our library then holds the standard one, and cells take it from there.
    if arguments == ["--print", "target-libdir"] {
        let folder = settings.scratch.folder.join("tools");
        fs::write(folder.join(format!("libstd-unused{}", std::env::consts::DLL_SUFFIX)), "")?;
        println!("{}", folder.display());
        return Ok(ExitCode::SUCCESS);
    }
    Err(Command::new(&settings.toolchain.rustc).args(arguments).current_dir("/").exec().into())
}

/// The loader reads its search path only when a program starts, so the worker starts twice.
fn start_worker(settings: &Settings, arguments: &[OsString]) -> Result<ExitCode> {
    let (folder, chosen) = (&settings.scratch.folder, settings.scratch.chosen_variables());
    let search_path = if cfg!(target_os = "macos") { "DYLD_LIBRARY_PATH" } else { "LD_LIBRARY_PATH" };
    let others = chosen
        .get(search_path)
        .map(OsString::from)
        .or_else(|| std::env::var_os(search_path))
        .filter(|paths| !paths.is_empty());
    let libraries = std::env::join_paths(
        [folder.join("lib")].into_iter().chain(others.iter().flat_map(std::env::split_paths)),
    )?;
    Err(Command::new(folder.join("tools/padic-worker"))
        .args(arguments)
        .envs(chosen)
        .env(search_path, libraries)
        .exec()
        .into())
}

fn cargo(settings: &Settings, arguments: &[OsString]) -> Result<ExitCode> {
    // SAFETY: joining a group has no effect on memory. An interrupt reaches the compiler through it.
    unsafe { libc::setpgid(0, settings.scratch.group) };
    let has = |word: &str| arguments.iter().any(|argument| argument == word);
    let path = settings.scratch.folder.join("work/Cargo.toml");
    let mut manifest: toml::Table = fs::read_to_string(&path)?.parse()?;
    let crates = manifest
        .get_mut("dependencies")
        .and_then(toml::Value::as_table_mut)
        .context("evcxr's manifest has no dependencies")?;
    let has_library = crates.remove("padic-cell").is_some();
    let crates = crates.clone();
    if has("build") {
        return compile::cell(
            settings,
            &manifest["profile"]["dev"]["opt-level"].to_string(),
            &crates,
            has("--offline"),
        );
    }
    match (has("metadata"), has("--manifest-path")) {
        (true, true) => metadata_for_analyser(settings, arguments),
        // evcxr validates each new dependency so; ours needs no such check.
        (true, false) if has_library && crates.is_empty() => Ok(ExitCode::SUCCESS),
        (true, false) => Err(settings.cargo().args(arguments).arg("--manifest-path").arg(path).exec().into()),
        // The analyser asks rustc what cargo does not tell it.
        _ if !has("--version") => Ok(ExitCode::FAILURE),
        _ => Err(settings.cargo().args(arguments).exec().into()),
    }
}

fn metadata_for_analyser(settings: &Settings, arguments: &[OsString]) -> Result<ExitCode> {
    let is_wanted = |flag: &Path| fs::metadata(flag).is_ok_and(|file| file.len() > 0);
    let is_shallow =
        !is_wanted(&settings.scratch.folder.join(ANALYSING)) && !arguments.contains(&"--no-deps".into());
    let mut cargo = settings.cargo();
    Err(cargo
        .args(arguments)
        .args(is_shallow.then_some("--no-deps"))
        .env("CARGO_NET_OFFLINE", "true")
        .exec()
        .into())
}
