//! `doctor`: what is wrong, and how to mend it. It changes nothing.

use crate::session::{Library, Toolchain, standard_source};
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

const REINSTALL: &str = "Run `padic-kernel install`";

/// The Python that a kernelspec's `python` means: Jupyter's own.
fn python_of(jupyter: &Path) -> Option<PathBuf> {
    let script = std::fs::read_to_string(jupyter).unwrap_or_default();
    let named =
        script.lines().next().and_then(|line| line.strip_prefix("#!")).filter(|line| line.contains("python"));
    let beside = jupyter.canonicalize().ok().map(|jupyter| jupyter.with_file_name("python"));
    named.map(PathBuf::from).into_iter().chain(beside).find(|python| python.is_file())
}

fn kernelspec(jupyter: Option<&Path>) -> Result<String> {
    // Jupyter knows of more places than the user's own.
    let listed = jupyter
        .and_then(|jupyter| Command::new(jupyter).args(["kernelspec", "list", "--json"]).output().ok());
    let listed = listed
        .and_then(|output| serde_json::from_slice::<Value>(&output.stdout).ok())
        .and_then(|list| list["kernelspecs"]["padic"]["resource_dir"].as_str().map(PathBuf::from));
    let folder = listed.map_or_else(|| crate::places::kernelspec(None), Ok)?;
    let text = std::fs::read(folder.join("kernel.json"))
        .ok()
        .with_context(|| format!("`padic` is not installed. {REINSTALL}"))?;
    let specification: Value = serde_json::from_slice(&text)
        .ok()
        .with_context(|| format!("{} is damaged. {REINSTALL}", folder.display()))?;
    let program = specification["argv"][0].as_str().unwrap_or_default();
    if program == "python" {
        let python = jupyter.and_then(python_of).unwrap_or_else(|| "python3".into());
        let started =
            Command::new(&python).args(["-m", "padic_kernel", "--version"]).current_dir("/").output();
        ensure!(
            started.is_ok_and(|output| output.status.success()),
            "it starts the package padic_kernel, which {} lacks. Install the wheel again. Or: {REINSTALL}",
            python.display()
        );
    } else {
        let installed = std::fs::read(program)
            .ok()
            .with_context(|| format!("it starts {program}, which is missing. {REINSTALL}"))?;
        ensure!(
            installed == std::fs::read(std::env::current_exe()?)?,
            "it starts another build, {program}. {REINSTALL}"
        );
    }
    Ok(folder.display().to_string())
}

fn cache(toolchain: &Toolchain) -> Result<String> {
    let library = Library::new(toolchain)?;
    if !library.entry().exists() {
        return Ok("the library is not built yet; the first cell or `padic-kernel install` builds it".into());
    }
    library.check(None).map_err(|error| {
        anyhow::anyhow!(
            "{}: {error}. {REINSTALL}, or start a kernel: either builds it anew",
            library.entry().display()
        )
    })?;
    Ok(library.entry().display().to_string())
}

pub fn run() -> ExitCode {
    let (toolchain, jupyter) = (Toolchain::find(&|_| {}), super::jupyter::find("lab"));
    let with_toolchain = |check: &dyn Fn(&Toolchain) -> Result<String>| {
        toolchain.as_ref().ok().context("not checked: mend the toolchain first").and_then(check)
    };
    let source = |toolchain: &Toolchain| {
        let found = standard_source::find(toolchain, std::env::var_os("RUST_SRC_PATH"));
        found.map(|path| path.display().to_string()).with_context(|| {
            format!("missing. {REINSTALL}, which fetches it. Or: {}", standard_source::ADVICE)
        })
    };
    let checks = [
        ("toolchain", toolchain.as_ref().map(|toolchain| toolchain.name().into()).map_err(|error| anyhow::anyhow!("{error:#}"))),
        ("library source", with_toolchain(&source)),
        ("Jupyter", jupyter.as_ref().map(|path| path.display().to_string()).context("JupyterLab was not found. Run `padic-kernel lab`, which installs it, or `pip install jupyterlab`")),
        ("kernelspec", kernelspec(jupyter.as_deref())),
        ("cache", with_toolchain(&cache)),
    ];
    for (name, outcome) in &checks {
        match outcome {
            Ok(found) => println!("ok       {name}: {found}"),
            Err(fault) => println!("PROBLEM  {name}: {fault:#}"),
        }
    }
    if checks.iter().all(|(_, outcome)| outcome.is_ok()) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
