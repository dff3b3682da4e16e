//! What cells are compiled with: the toolchain, and our library as it was built once.

pub mod cell_cache;
mod entry;
pub mod shared;
pub mod standard_source;
mod toolchain;
mod workspace;

pub use entry::{Library, SharedCrate};
pub use toolchain::Toolchain;

use super::worker::scratch::Place;
use anyhow::{Result, bail};
use sha2::{Digest, Sha256};
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

/// The crates that cells have without a `:dep`.
pub const BUNDLED: [&str; 10] = [
    "padic_cell",
    "padic_core",
    "padic_display",
    "num_bigint",
    "num_integer",
    "num_rational",
    "num_traits",
    "serde",
    "serde_json",
    "evcxr_input",
];

/// Prepares a command to run: the kernel makes it one of its children.
pub type Adopt<'a> = &'a dyn Fn(&mut Command);

pub fn digest<'a>(parts: impl IntoIterator<Item = &'a [u8]>) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update(part.len().to_le_bytes());
        hasher.update(part);
    }
    hasher.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The output of a command that must succeed; otherwise the end of what it said.
pub fn output_of(command: &mut Command) -> Result<Output> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = command.output().map_err(|error| anyhow::anyhow!("cannot run {program}: {error}"))?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        let lines: Vec<&str> = said.lines().collect();
        bail!(
            "{program} failed ({}):\n{}",
            output.status,
            lines[lines.len().saturating_sub(12)..].join("\n")
        );
    }
    Ok(output)
}

/// The versions of the library's crates.
pub fn lock_file() -> &'static str {
    crate::embedded::LIBRARY.iter().find(|(name, _)| *name == "Cargo.lock").map_or("", |file| file.1)
}

/// Puts the library in the scratch folder. Gives the toolchain, the library's key, and the cache of cells.
pub fn prepare(scratch: &Place, note: &dyn Fn(&str)) -> Result<(Toolchain, String, PathBuf)> {
    let (folder, adopt) = (&scratch.folder, |command: &mut Command| _ = scratch.adopt(command));
    let toolchain = Toolchain::find(&adopt)?;
    let library = Library::new(&toolchain)?;
    for leftover in ["lib", "standard", "work"] {
        let _ = fs::remove_dir_all(folder.join(leftover));
    }
    library.provide(Some(&folder.join("lib")), &adopt, note)?;
    toolchain.link_standard_library(&folder.join("lib"))?;
    let (key, cells) = (library.key().into(), library.cells());
    cell_cache::trim(&cells);
    // The analyser takes this for the standard library, and so has nothing to read.
    // A level at a time: a kernel that is stopped while it starts must not get its folder back.
    ["standard", "standard/core"].into_iter().try_for_each(|level| fs::create_dir(folder.join(level)))?;
    Ok((toolchain, key, cells))
}

/// Lets the analyser see the standard library and ours, and gives the folder of the cells' crate.
/// With no manifest beside the three standard crates it needs no `cargo metadata` for them.
pub fn reveal_sources(scratch: &Place, toolchain: &Toolchain) -> Result<PathBuf> {
    let (folder, view) = (&scratch.folder, scratch.folder.join("standard"));
    if let Some(standard) = standard_source::find(toolchain, scratch.original("RUST_SRC_PATH"))
        && fs::remove_dir(view.join("core")).is_ok()
    {
        for name in standard_source::CRATES {
            std::os::unix::fs::symlink(standard.join(name), view.join(name))?;
        }
    }
    let source = folder.join("source");
    workspace::write(&source, workspace::Purpose::Analysis)?;
    let mut fetch = toolchain.cargo();
    scratch.adopt(&mut fetch).env("RUSTC", &toolchain.rustc).args([
        "fetch",
        "--offline",
        "--target",
        toolchain.host(),
        "--manifest-path",
    ]);
    if output_of(fetch.arg(source.join("Cargo.toml"))).is_err() {
        workspace::write(&source, workspace::Purpose::AnalysisAlone)?;
    }
    fs::write(folder.join("Cargo.lock"), lock_file())?;
    Ok(source.join("kernel/cell"))
}
