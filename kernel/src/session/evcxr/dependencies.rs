//! The crates of `:dep`. cargo builds them, and cells are compiled against them as against our library.
//!
//! A crate that uses num-traits or serde gets our library's copy, so that it can hold our types.

use super::compile::user_flags;
use super::stand_in::Settings;
use crate::session::library::{SharedCrate, output_of};
use anyhow::{Context, Result};
use std::ffi::OsString;
use std::fs;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

/// The empty crate that depends on them all.
const ROOT: &str = "padic_crates";
/// Features that change nothing for a crate which has the standard library.
const IDLE_FEATURES: [&str; 4] = ["default", "libm", "i128", "alloc"];

fn folder(settings: &Settings) -> PathBuf {
    settings.scratch.folder.join("crates")
}

/// The flags that give a cell these crates, once they are built.
pub(super) fn flags(settings: &Settings, crates: &toml::Table, offline: bool) -> Result<Vec<String>> {
    if crates.is_empty() {
        return Ok(Vec::new());
    }
    let (folder, flags) = (folder(settings), user_flags());
    let manifest = format!(
        "# {flags:?}\n[package]\nname = \"{ROOT}\"\nedition = \"2024\"\n[lib]\npath = \"lib.rs\"\ncrate-type = [\"cdylib\"]\n[workspace]\n{}",
        toml::Table::from_iter([("dependencies".to_owned(), crates.clone().into())])
    );
    // A crate in a folder may have been edited since the last cell.
    if fs::read_to_string(folder.join("built.toml")).ok().as_ref() != Some(&manifest)
        || crates.values().any(|entry| entry.get("path").is_some())
    {
        fs::create_dir_all(&folder)?;
        fs::write(folder.join("Cargo.toml"), &manifest)?;
        if !folder.join("lib.rs").exists() {
            fs::write(folder.join("lib.rs"), "")?;
            fs::write(folder.join("Cargo.lock"), crate::session::library::lock_file())?;
        }
        let _ = fs::remove_file(folder.join("built.toml"));
        build(settings, offline)?;
        fs::write(folder.join("built.toml"), manifest)?;
    }
    Ok(serde_json::from_slice(&fs::read(folder.join("flags.json"))?)?)
}

fn build(settings: &Settings, offline: bool) -> Result<()> {
    let (folder, mut cargo) = (folder(settings), settings.cargo());
    let profile = ["opt-level=2", "debug=false", "panic='unwind'", "lto=false", "incremental=false"];
    cargo
        .args(["build", "--quiet", "--target", settings.toolchain.host(), "--manifest-path"])
        .arg(folder.join("Cargo.toml"));
    cargo
        .args(profile.map(|setting| format!("--config=profile.dev.{setting}")))
        .args(offline.then_some("--offline"));
    cargo.envs(["CARGO_TARGET_DIR", "CARGO_BUILD_BUILD_DIR"].map(|name| (name, folder.join("target"))));
    cargo
        .env("CARGO_ENCODED_RUSTFLAGS", user_flags().join("\x1f"))
        .env("RUSTC_WRAPPER", settings.scratch.folder.join("tools/share-crates"));
    output_of(&mut cargo).map(drop).context("the crates did not build")
}

/// The values that follow a flag.
fn values<'a>(arguments: &'a [String], flag: &'a str) -> impl Iterator<Item = &'a str> {
    arguments.windows(2).filter(move |pair| pair[0] == flag).map(|pair| pair[1].as_str())
}

/// The file that says that the crate built into this one is replaced by ours.
fn replacement(built: &str) -> PathBuf {
    Path::new(built).with_extension("replaced")
}

/// Whether our copy has all that is asked of the crate which these arguments build.
fn can_replace(ours: &SharedCrate, arguments: &[String], all: &[SharedCrate]) -> bool {
    let mut features = values(arguments, "--cfg")
        .filter_map(|setting| setting.strip_prefix("feature="))
        .map(|name| name.trim_matches('"'));
    let mut below = values(arguments, "--extern").filter_map(|entry| entry.split_once('='));
    std::env::var("CARGO_PKG_VERSION").is_ok_and(|version| version == ours.version)
        && features.all(|name| IDLE_FEATURES.contains(&name) || ours.features.iter().any(|own| own == name))
        && below
            .all(|(name, built)| all.iter().all(|shared| shared.name != name) || replacement(built).exists())
}

/// Runs rustc for cargo, with our copies in the place of the crates that they can replace.
pub(super) fn wrap_rustc(settings: &Settings, arguments: &[OsString]) -> Result<ExitCode> {
    let (rustc, lib) =
        (arguments.first().context("cargo named no compiler")?, settings.scratch.folder.join("lib"));
    let mut arguments: Vec<String> =
        arguments[1..].iter().map(|argument| argument.to_string_lossy().into()).collect();
    let name = values(&arguments, "--crate-name").next().unwrap_or_default().to_owned();
    if values(&arguments, "--target").next().is_some() {
        let shared = SharedCrate::all(&lib)?;
        let suffix = values(&arguments, "-C").find_map(|option| option.strip_prefix("extra-filename="));
        if let Some((ours, (out, suffix))) = shared
            .iter()
            .find(|ours| ours.name == name)
            .zip(values(&arguments, "--out-dir").next().zip(suffix))
            && can_replace(ours, &arguments, &shared)
        {
            fs::write(
                replacement(&format!("{out}/lib{name}{suffix}.rlib")),
                lib.join(&ours.file).as_os_str().as_encoded_bytes(),
            )?;
        }
        for argument in &mut arguments {
            if let Some((name, Ok(ours))) =
                argument.split_once('=').map(|(name, built)| (name, fs::read_to_string(replacement(built))))
            {
                *argument = format!("{name}={ours}");
            }
        }
        arguments.push(format!("-Ldependency={}", lib.display()));
    }
    if name == ROOT {
        let externs = values(&arguments, "--extern").map(|entry| format!("--extern={entry}"));
        let flags: Vec<String> =
            externs.chain(values(&arguments, "-L").map(|path| format!("-L{path}"))).collect();
        fs::write(folder(settings).join("flags.json"), serde_json::to_vec(&flags)?)?;
    }
    Err(Command::new(rustc).args(arguments).exec().into())
}
