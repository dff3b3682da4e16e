//! `lab`: from nothing to the lectures in a browser.

use super::replace;
use crate::embedded::LECTURES;
use anyhow::{Context, Result};
use std::ffi::OsString;
use std::fs;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

fn file_name(path: &str) -> &str {
    path.trim_start_matches("notebooks/")
}

/// Writes the lectures that are missing, and never over a file.
fn copy_lectures(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)?;
    let mut differing = 0;
    for (path, text) in LECTURES {
        let copy = folder.join(file_name(path));
        match fs::read(&copy) {
            Ok(existing) => differing += usize::from(existing != text.as_bytes()),
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => {
                replace::write(&copy, text.as_bytes())?
            }
            Err(error) => return Err(error.into()),
        }
    }
    println!("Your copy of the lectures is in {}", folder.display());
    if differing > 0 {
        println!("Kept as they are, though changed: {differing}. Delete or rename one to get it afresh.");
    }
    Ok(())
}

pub fn run(lectures: Option<PathBuf>, arguments: &[OsString]) -> Result<()> {
    // The first time, each takes most of a minute and mostly one core.
    let jupyter = std::thread::spawn(|| super::jupyter::provide("lab"));
    let installed = super::install::install(None);
    let jupyter = jupyter.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    let mut lab = Command::new(installed.and(jupyter)?);
    lab.arg("lab");
    let names_a_place = |argument: &OsString| {
        Path::new(argument).exists()
            || ["notebook-dir", "root_dir"].iter().any(|option| argument.to_string_lossy().contains(option))
    };
    if lectures.is_some() || !arguments.iter().any(names_a_place) {
        let folder = lectures
            .or_else(|| Some(dirs::home_dir()?.join("padic-lectures")))
            .context("there is no home folder: give --lectures")?;
        copy_lectures(&folder)
            .with_context(|| format!("cannot copy the lectures to {}", folder.display()))?;
        let mut root = OsString::from("--ServerApp.root_dir=");
        root.push(std::path::absolute(folder)?);
        lab.arg(root).args(
            LECTURES.first().map(|(path, _)| format!("--LabApp.default_url=/lab/tree/{}", file_name(path))),
        );
    }
    Err(lab.args(arguments).exec()).context("cannot start JupyterLab")
}
