//! Compiles the source that evcxr generates, as it is, and reports to the kernel through a file.

use super::dependencies;
use super::stand_in::Settings;
use crate::session::library::{cell_cache, digest};
use crate::session::variables::types;
use crate::session::worker::wire::SOURCES;
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::env::consts::DLL_SUFFIX;
use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode};

/// What evcxr's profile asks for, but for the opt-level; then what makes rustc report the type of
/// each variable that is kept, in full and by paths that a cell can write.
const FLAGS: [&str; 12] = [
    "--edition=2024",
    "--crate-name=ctx",
    "--crate-type=cdylib",
    "--error-format=json",
    "-Cdebug-assertions=on",
    "-Ccodegen-units=1",
    "-Cprefer-dynamic",
    "-Ldependency=lib",
    "-Awarnings",
    "--force-warn=dropping_references",
    "-Ztrim-diagnostic-paths=no",
    "-Zwrite-long-types-to-disk=no",
];
/// A cell with one of these depends on more than its text.
const OUTSIDE_INPUT: [&str; 5] = ["include", "env!", "#[path", "#[link", "extern \"C\" {"];
/// Where the user's RUSTFLAGS go, as evcxr has its own use for that name.
pub const FLAGS_VARIABLE: &str = "PADIC_KERNEL_RUSTFLAGS";

/// What the kernel wants of the next compile. With no order, evcxr gets the errors.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Order {
    Run,
    /// Only to see whether it compiles.
    Rehearse,
}

#[derive(Serialize, Deserialize)]
pub struct Report {
    /// The compiler's name for the source.
    pub file: String,
    pub source: String,
    pub messages: Vec<Value>,
    /// It compiled, and the type of each variable that it keeps can be written.
    pub passed: bool,
}

fn take<T: serde::de::DeserializeOwned>(path: &Path) -> Option<T> {
    let content = fs::read(path).ok()?;
    fs::remove_file(path).ok().and_then(|()| serde_json::from_slice(&content).ok())
}

impl Order {
    pub(super) fn place(self, folder: &Path) -> Result<()> {
        Ok(fs::write(folder.join("order.json"), serde_json::to_vec(&self)?)?)
    }
}

impl Report {
    pub(super) fn collect(folder: &Path) -> Option<Self> {
        take::<Order>(&folder.join("order.json"));
        take(&folder.join("report.json"))
    }

    /// The type of a variable, if this is the message that the kernel's `drop(&variable)` asks for.
    pub fn type_in(message: &Value) -> Option<&str> {
        let spans =
            message["spans"].as_array().filter(|_| message["code"]["code"] == "dropping_references")?;
        let is_ours = |span: &&Value| {
            span["text"][0]["text"].as_str().is_some_and(|line| line.contains("; padic_cell::store::put("))
        };
        spans
            .iter()
            .filter(is_ours)
            .find_map(|span| span["label"].as_str()?.strip_prefix("argument has type `&")?.strip_suffix('`'))
    }
}

/// rustc's messages, and the shared library if there is one.
#[derive(Default)]
struct Compiled {
    said: String,
    succeeded: bool,
    product: Vec<u8>,
}

impl Compiled {
    fn to_bytes(&self) -> Vec<u8> {
        [&[u8::from(self.succeeded)], self.said.as_bytes(), &[0], &self.product].concat()
    }

    fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (succeeded, rest) = bytes.split_first()?;
        let (said, product) = rest.split_at(rest.iter().position(|&byte| byte == 0)?);
        Some(Self {
            said: String::from_utf8_lossy(said).into(),
            succeeded: *succeeded == 1,
            product: product[1..].into(),
        })
    }
}

pub(super) fn user_flags() -> Vec<String> {
    std::env::var(FLAGS_VARIABLE).unwrap_or_default().split_whitespace().map(String::from).collect()
}

/// `serde` is named for the sake of its derives.
fn library_flags(folder: &Path) -> Result<[String; 2]> {
    let mut names = fs::read_dir(folder.join("lib"))?
        .flatten()
        .map(|entry| entry.file_name().to_string_lossy().into_owned());
    let serde = names.find(|name| name.starts_with("libserde-")).context("the library lacks serde")?;
    Ok([format!("--extern=padic_cell=lib/libpadic_cell{DLL_SUFFIX}"), format!("--extern=serde=lib/{serde}")])
}

fn run_rustc(settings: &Settings, file: &str, flags: &[String], product: &Path) -> Result<Compiled> {
    let (folder, mut rustc) = (&settings.scratch.folder, Command::new(&settings.toolchain.rustc));
    settings
        .scratch
        .restore(&mut rustc)
        .arg(file)
        .args(FLAGS)
        .args(flags)
        .args(library_flags(folder)?)
        .arg("-o")
        .arg(product);
    // The two flags with a Z are not stable. Cells stay as stable as the toolchain is.
    if !settings.toolchain.version.contains("nightly") {
        rustc.env("RUSTC_BOOTSTRAP", "ctx").arg("-Zallow-features=");
    }
    let output = rustc.current_dir(folder).output()?;
    anyhow::ensure!(matches!(output.status.code(), Some(0 | 1)), "rustc ended with {}", output.status);
    let (said, succeeded) = (String::from_utf8_lossy(&output.stderr).into_owned(), output.status.success());
    let is_needed = succeeded && !flags.iter().any(|flag| flag == "--emit=metadata");
    Ok(Compiled { said, succeeded, product: if is_needed { fs::read(product)? } else { Vec::new() } })
}

pub(super) fn cell(
    settings: &Settings,
    level: &str,
    crates: &toml::Table,
    offline: bool,
) -> Result<ExitCode> {
    let folder = &settings.scratch.folder;
    let (source, order) =
        (fs::read_to_string(folder.join("work/src/lib.rs"))?, take::<Order>(&folder.join("order.json")));
    let mut flags = vec![format!("-Copt-level={}", level.trim_matches('"'))];
    flags.extend((order == Some(Order::Rehearse)).then(|| "--emit=metadata".into()));
    flags.extend(user_flags().into_iter().chain(dependencies::flags(settings, crates, offline)?));
    let key = digest(
        [&settings.key, &source]
            .into_iter()
            .chain(&flags)
            .map(String::as_str)
            .chain(FLAGS)
            .map(str::as_bytes),
    );
    let (file, product) = (format!("{SOURCES}{key}.rs"), folder.join(format!("{SOURCES}libctx{DLL_SUFFIX}")));
    fs::create_dir_all(folder.join(SOURCES))?;
    fs::write(folder.join(&file), &source)?;

    let reusable = crates.is_empty() && !OUTSIDE_INPUT.iter().any(|sign| source.contains(sign));
    let compiled = match cell_cache::load(&settings.cells, &key)
        .filter(|_| reusable)
        .and_then(|bytes| Compiled::from_bytes(&bytes))
    {
        Some(compiled) => fs::write(&product, &compiled.product).map(|()| compiled)?,
        None => {
            let compiled = run_rustc(settings, &file, &flags, &product)?;
            // An error with no place in the source, such as the linker's, may not come again.
            if reusable
                && (compiled.succeeded
                    || compiled.said.contains("\"is_primary\":true")
                        && !compiled.said.contains("linking with"))
            {
                cell_cache::store(&settings.cells, &key, &compiled.to_bytes());
            }
            compiled
        }
    };
    let messages: Vec<Value> = compiled.said.lines().flat_map(serde_json::from_str).collect();
    let passed = compiled.succeeded && !messages.iter().filter_map(Report::type_in).any(types::is_unnameable);
    match order {
        Some(_) => fs::write(
            folder.join("report.json"),
            serde_json::to_vec(&Report { file, source, messages, passed })?,
        )?,
        None => eprint!("{}", compiled.said.replace(&file, "src/lib.rs")),
    }
    if let Some(report) = std::env::var_os("EVCXR_EXECUTION_SO_PATH") {
        fs::write(report, product.as_os_str().as_encoded_bytes())?;
    }
    Ok(if passed && order != Some(Order::Rehearse) { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
