//! This binary as the `cargo` that evcxr calls, which it finds by asking this binary as `rustup`.
//!
//! cargo would build our library anew for each kernel, at the cell's own opt-level. The stand-in
//! calls rustc against the cached one, or finds the cell compiled already. Only a notebook with
//! a `:dep` of its own needs the real cargo.

use super::toolchain::{Toolchain, locate};
use super::{cell_cache, digest, tailor};
use crate::session::scratch::FOLDER_VARIABLE;
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::env::consts::DLL_SUFFIX;
use std::ffi::OsString;
use std::fs;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

/// What evcxr's profile asks for, but for the opt-level.
const FLAGS: [&str; 6] = [
    "--edition=2024",
    "--crate-name=ctx",
    "--crate-type=cdylib",
    "--error-format=json",
    "-Cdebug-assertions=on",
    "-Ccodegen-units=1",
];
/// A cell with one of these depends on more than its text.
const OUTSIDE_INPUT: [&str; 5] = ["include", "env!", "#[path", "#[link", "extern \"C\" {"];

#[derive(Serialize, Deserialize)]
pub struct Settings {
    pub toolchain: Toolchain,
    pub key: String,
    pub cells: PathBuf,
    pub group: i32,
}

impl Settings {
    pub fn write(&self, folder: &Path) -> Result<()> {
        Ok(fs::write(folder.join("settings.json"), serde_json::to_vec(self)?)?)
    }
}

/// Acts as the tool that this process was started as, if it was started as one.
pub fn run_as_tool() -> Option<Result<ExitCode>> {
    let mut arguments = std::env::args_os();
    let (tool, folder) =
        (PathBuf::from(arguments.next()?), PathBuf::from(std::env::var_os(FOLDER_VARIABLE)?));
    let act = match tool.file_name()?.to_str()? {
        "rustup" => StandIn::rustup,
        "cargo" => StandIn::cargo,
        _ => return None,
    };
    let settings = fs::read(folder.join("settings.json"))
        .map_err(anyhow::Error::from)
        .and_then(|json| Ok(serde_json::from_slice(&json)?));
    Some(settings.and_then(|settings| act(&StandIn { folder, settings }, &arguments.collect::<Vec<_>>())))
}

struct StandIn {
    folder: PathBuf,
    settings: Settings,
}

impl StandIn {
    fn rustup(&self, arguments: &[OsString]) -> Result<ExitCode> {
        match arguments {
            [which, tool] if which == "which" && tool == "cargo" => {
                println!("{}", self.folder.join("tools/cargo").display())
            }
            [which, tool] if which == "which" && tool == "rustc" => {
                println!("{}", self.settings.toolchain.rustc.display())
            }
            _ => {
                return Err(Command::new(locate("rustup").context("there is no rustup")?)
                    .args(arguments)
                    .exec()
                    .into());
            }
        }
        Ok(ExitCode::SUCCESS)
    }

    fn cargo(&self, arguments: &[OsString]) -> Result<ExitCode> {
        // SAFETY: joining a group has no effect on memory. An interrupt reaches the compiler through it.
        unsafe { libc::setpgid(0, self.settings.group) };
        let has = |word: &str| arguments.iter().any(|argument| argument == word);
        let mut manifest: toml::Table = fs::read_to_string("Cargo.toml")?.parse()?;
        let dependencies = manifest
            .get_mut("dependencies")
            .and_then(toml::Value::as_table_mut)
            .context("evcxr's manifest has no dependencies")?;
        let has_library = dependencies.remove("padic-cell").is_some();
        let alone = dependencies.is_empty();
        if !has("build") && !has("check") {
            // evcxr validates each new dependency with `cargo metadata`; ours needs no such check.
            if has_library && manifest["package"]["name"].as_str() != Some("ctx") {
                return Ok(ExitCode::SUCCESS);
            }
            return Err(self.settings.toolchain.cargo().args(arguments).exec().into());
        }

        // evcxr reads its own copy of the source back, so the tailored one goes beside it.
        let (source, crate_folder) =
            (tailor::tailor(&fs::read_to_string("src/lib.rs")?), self.folder.join("cell"));
        fs::create_dir_all(crate_folder.join("src"))?;
        fs::write(crate_folder.join("src/lib.rs"), &source)?;
        let product = crate_folder.join(format!("libctx{DLL_SUFFIX}"));
        let level = manifest["profile"]["dev"]["opt-level"].to_string();
        let compiled = match (alone, has("check")) {
            (true, checking) => self.by_rustc(&crate_folder, &source, &level, &product, checking)?,
            (false, checking) => {
                self.by_cargo(&crate_folder, &manifest, &product, checking, has("--offline"))?
            }
        };
        if let Some(report) = std::env::var_os("EVCXR_EXECUTION_SO_PATH") {
            fs::write(report, product.as_os_str().as_encoded_bytes())?;
        }
        Ok(if compiled { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }

    /// The flags that give a cell the library. `serde` is named for the sake of its derives.
    fn library_flags(&self) -> Result<Vec<String>> {
        let lib = self.folder.join("lib");
        let serde = fs::read_dir(&lib)?
            .flatten()
            .find(|entry| entry.file_name().to_string_lossy().starts_with("libserde-"))
            .context("the library lacks serde")?;
        Ok(vec![
            format!("-Ldependency={}", lib.display()),
            format!("--extern=padic_cell={}/libpadic_cell{DLL_SUFFIX}", lib.display()),
            format!("--extern=serde={}", serde.path().display()),
            "-Cprefer-dynamic".into(),
            "-Awarnings".into(),
        ])
    }

    fn by_rustc(
        &self,
        crate_folder: &Path,
        source: &str,
        level: &str,
        product: &Path,
        checking: bool,
    ) -> Result<bool> {
        let Settings { toolchain, key, cells, .. } = &self.settings;
        let key =
            digest([key, level].into_iter().chain(FLAGS).chain(tailor::canonical(source)).map(str::as_bytes));
        let reusable = !checking
            && !OUTSIDE_INPUT
                .iter()
                .any(|sign| source.lines().any(|line| line.contains(sign) && !line.starts_with("//")));
        if let Some(compiled) = cell_cache::load(cells, &key).filter(|_| reusable) {
            fs::write(product, compiled)?;
            return Ok(true);
        }
        let mut rustc = Command::new(&toolchain.rustc);
        rustc
            .arg("src/lib.rs")
            .args(FLAGS)
            .arg(format!("-Copt-level={level}"))
            .args(self.library_flags()?)
            .arg("-o")
            .arg(product);
        let compiled =
            rustc.args(checking.then_some("--emit=metadata")).current_dir(crate_folder).status()?.success();
        if compiled && reusable {
            cell_cache::store(cells, &key, &fs::read(product)?);
        }
        Ok(compiled)
    }

    fn by_cargo(
        &self,
        crate_folder: &Path,
        manifest: &toml::Table,
        product: &Path,
        checking: bool,
        offline: bool,
    ) -> Result<bool> {
        fs::write(
            crate_folder.join("Cargo.toml"),
            format!("{manifest}\n[workspace]\n[profile.dev.package.\"*\"]\nopt-level = 2\n"),
        )?;
        let mut cargo = self.settings.toolchain.cargo();
        cargo
            .args(["rustc", "--lib", "--message-format=json"])
            .args(checking.then_some("--profile=check"))
            .args(offline.then_some("--offline"));
        let output = cargo
            .arg("--")
            .args(self.library_flags()?)
            .current_dir(crate_folder)
            .stderr(Stdio::inherit())
            .output()?;
        for line in String::from_utf8_lossy(&output.stdout).lines() {
            let message: Value = serde_json::from_str(line).unwrap_or_default();
            match (message["reason"].as_str(), message["filenames"][0].as_str()) {
                (Some("compiler-artifact"), Some(built)) if message["target"]["name"] == "ctx" => {
                    fs::copy(built, product).map(drop)?
                }
                (Some("compiler-message"), _) => println!("{line}"),
                _ => {}
            }
        }
        Ok(output.status.success())
    }
}
