//! The kernelspec.

use super::replace;
use crate::places;
use crate::session::{Library, Toolchain, shared, standard_source};
use anyhow::{Context, Result};
use std::fs::{self, File};
use std::path::Path;

/// The wheel installs this same file, which starts the kernel through Python.
const SPECIFICATION: &str = include_str!("../../wheel/data/data/share/jupyter/kernels/padic/kernel.json");
const LOGO: &str = include_str!("../../wheel/data/data/share/jupyter/kernels/padic/logo-svg.svg");

pub fn write_kernelspec(folder: &Path, binary: &Path) -> Result<()> {
    let mut specification: serde_json::Value = serde_json::from_str(SPECIFICATION)?;
    let binary = binary
        .to_str()
        .with_context(|| format!("Jupyter needs a path in UTF-8, and {} is not", binary.display()))?;
    specification["argv"] = serde_json::json!([binary, "start", "{connection_file}"]);
    fs::create_dir_all(folder)?;
    replace::write(&folder.join("logo-svg.svg"), LOGO.as_bytes())?;
    let text = serde_json::to_string_pretty(&specification)? + "\n";
    Ok(replace::write(&folder.join("kernel.json"), text.as_bytes())?)
}

/// Does now what would otherwise hold up the first cell, and gives the toolchain that it found.
pub fn prepare() -> Result<Toolchain> {
    let (toolchain, note) = (Toolchain::find(&|_| {})?, |note: &str| eprintln!("{note}."));
    if let Err(error) =
        standard_source::provide(&toolchain, std::env::var_os("RUST_SRC_PATH"), &|_| {}, &note)
    {
        eprintln!("Cells will run, but Tab will not know Rust's own names: {error:#}");
    }
    Library::new(&toolchain)?.provide(None, &|_| {}, &note)?;
    Ok(toolchain)
}

/// The kernelspec gets a copy of the binary, so that it outlives the checkout.
pub fn install(prefix: Option<&Path>) -> Result<()> {
    let folder = places::kernelspec(prefix)?;
    let binary = folder.join("padic-kernel");
    let copied = || -> Result<()> {
        fs::create_dir_all(&folder)?;
        let mut own = File::open(std::env::current_exe()?)?;
        // This is never done in place, so that running kernels keep their old file.
        replace::write_aside(&binary, |copy| {
            std::io::copy(&mut own, copy)?;
            copy.set_permissions(own.metadata()?.permissions())
        })?;
        write_kernelspec(&folder, &binary)
    };
    copied().with_context(|| format!("cannot install into {}", folder.display()))?;
    println!("Installed the kernel `padic` in {}", folder.display());
    let toolchain = prepare()?;
    if prefix.is_some() {
        share(&folder, &toolchain)?;
    }
    Ok(())
}

/// Lets every user of the machine start without a build, a registry, or a Rust of their own.
fn share(folder: &Path, toolchain: &Toolchain) -> Result<()> {
    shared::install(folder, toolchain, &Library::new(toolchain)?)
        .with_context(|| format!("cannot put the library in {}", folder.display()))?;
    for (what, path) in [("the kernel", folder), ("Rust", &toolchain.rustc)] {
        if let Some(closed) = shared::closed_folder(path) {
            eprintln!("Other users cannot reach {what}, as {} is closed to them.", closed.display());
        }
    }
    Ok(())
}

pub fn uninstall(prefix: Option<&Path>) -> Result<()> {
    let folder = places::kernelspec(prefix)?;
    if folder.exists() {
        fs::remove_dir_all(&folder).with_context(|| format!("cannot remove {}", folder.display()))?;
        println!("Removed {}. Your notebooks are untouched.", folder.display());
    } else {
        println!(
            "There is no kernel in {}. One that pip installed goes with `pip uninstall padic-kernel`.",
            folder.display()
        );
    }
    Ok(())
}
