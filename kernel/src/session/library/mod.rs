//! How cells get compiled: the toolchain, the cached library, and a stand-in for cargo.

mod cell_cache;
mod library;
mod stand_in;
pub mod standard_source;
mod tailor;
mod toolchain;
mod workspace;

pub use library::Library;
pub use stand_in::run_as_tool;
pub use toolchain::Toolchain;

use super::scratch::Place;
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

fn digest<'a>(parts: impl IntoIterator<Item = &'a [u8]>) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update(part.len().to_le_bytes());
        hasher.update(part);
    }
    hasher.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The output of a command that must succeed; otherwise the end of what it said.
fn output_of(command: &mut Command) -> Result<Output> {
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

pub struct Prepared {
    folder: PathBuf,
    standard: PathBuf,
}

/// Fills the scratch folder with all that evcxr and the stand-in need.
pub fn prepare(scratch: &Place, note: &dyn Fn(&str)) -> Result<Prepared> {
    let (folder, adopt) = (&scratch.folder, |command: &mut Command| _ = scratch.adopt(command));
    let toolchain = Toolchain::find(&adopt)?;
    let standard = standard_source::provide(&toolchain, scratch.original("RUST_SRC_PATH"), &adopt, note)?;
    let library = Library::new(&toolchain)?;
    for leftover in ["lib", "standard", "work"] {
        let _ = fs::remove_dir_all(folder.join(leftover));
    }
    library.provide(Some(&folder.join("lib")), &adopt, note)?;
    toolchain.link_standard_library(&folder.join("lib"))?;
    workspace::write(&folder.join("source"), workspace::Purpose::Analysis)?;
    let (key, cells) = (library.key().into(), library.cells());
    cell_cache::trim(&cells);
    stand_in::Settings { toolchain, key, cells, group: scratch.group }.write(folder)?;
    fs::create_dir_all(folder.join("standard/core"))?;
    Ok(Prepared { folder: folder.clone(), standard })
}

impl Prepared {
    /// Lets the analyser see the standard library. It loads its sources when evcxr starts and again
    /// with our crate, and would otherwise digest them twice. With no manifest beside these three
    /// it also needs no `cargo metadata`, and so no network.
    pub fn reveal_sources(&self) -> Result<()> {
        let view = self.folder.join("standard");
        fs::remove_dir(view.join("core"))?;
        for name in standard_source::CRATES {
            std::os::unix::fs::symlink(self.standard.join(name), view.join(name))?;
        }
        Ok(fs::copy(self.folder.join("source/Cargo.lock"), self.folder.join("work/Cargo.lock")).map(drop)?)
    }
}
