//! The user's Jupyter, or one in a private virtual environment.

use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

fn private_environment() -> Result<PathBuf> {
    Ok(crate::places::data()?.join("jupyter"))
}

/// A `jupyter` that has this subcommand: beside this binary, as pip puts it, on the PATH, or our own.
pub fn find(subcommand: &str) -> Option<PathBuf> {
    let beside = std::env::current_exe().ok().map(|binary| binary.with_file_name("jupyter"));
    let private = private_environment().ok().map(|environment| environment.join("bin/jupyter"));
    let works = |jupyter: &PathBuf| {
        Command::new(jupyter)
            .args([subcommand, "--version"])
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status()
            .is_ok_and(|status| status.success())
    };
    [beside, which::which("jupyter").ok(), private].into_iter().flatten().find(works)
}

/// Finds it, or installs it.
pub fn provide(subcommand: &str) -> Result<PathBuf> {
    if let Some(jupyter) = find(subcommand) {
        return Ok(jupyter);
    }
    let environment = private_environment()?;
    eprintln!("Installing JupyterLab in {}. This happens once.", environment.display());
    pip_install(&environment, &["jupyterlab>=4", "nbconvert>=7"].map(Path::new), "JupyterLab")?;
    find(subcommand).context("JupyterLab was installed, but does not start")
}

/// Runs pip in a new virtual environment, as the system's Python may have none.
pub fn pip_install(environment: &Path, arguments: &[&Path], what: &str) -> Result<()> {
    let python = which::which("python3")
        .or_else(|_| which::which("python"))
        .with_context(|| format!("neither {what} nor Python was found. Install Python 3"))?;
    let made = Command::new(python).args(["-m", "venv", "--clear"]).arg(environment).status()?;
    ensure!(
        made.success(),
        "Python could not make a virtual environment. On Debian and Ubuntu, install python3-venv"
    );
    let mut pip = Command::new(environment.join("bin/python"));
    let installed = pip.args(["-m", "pip", "install", "--quiet"]).args(arguments).status()?;
    ensure!(installed.success(), "pip could not install {what}. Check the network, and try again");
    Ok(())
}
