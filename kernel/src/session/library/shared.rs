//! An install for every user: beside the binary lie the built library and the name of its compiler.

use super::{Library, Toolchain, standard_source};
use anyhow::Result;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

const FOLDER: &str = "shared";
const COMPILER: &str = "rustc-path";
const SOURCE: &str = "rust-library";

fn installed(name: &str) -> Option<PathBuf> {
    Some(std::env::current_exe().ok()?.with_file_name(FOLDER).join(name)).filter(|path| path.exists())
}

/// The administrator's compiler, if this user may run it. A home folder may know of no Rust at all.
pub(super) fn compiler() -> Option<PathBuf> {
    which::which(std::ffi::OsStr::from_bytes(&fs::read(installed(COMPILER)?).ok()?)).ok()
}

/// The wheel's binary is in `bin`, so its library cannot lie beside it.
pub(super) fn entry(key: &str) -> Option<PathBuf> {
    let from_wheel =
        || Some(std::env::current_exe().ok()?.parent()?.with_file_name("share/padic-kernel").join(key));
    installed(key).or_else(|| from_wheel().filter(|path| path.exists()))
}

pub(super) fn standard_source() -> Option<PathBuf> {
    installed(SOURCE)
}

fn copy(from: &Path, to: &Path) -> Result<()> {
    if !from.is_dir() {
        return Ok(fs::write(to, fs::read(from)?)?);
    }
    fs::create_dir_all(to)?;
    fs::read_dir(from)?.flatten().try_for_each(|entry| copy(&entry.path(), &to.join(entry.file_name())))
}

/// The first folder on the way to `path` that other users may not enter.
pub fn closed_folder(path: &Path) -> Option<&Path> {
    let is_closed =
        |folder: &&Path| folder.metadata().is_ok_and(|about| about.permissions().mode() & 0o001 == 0);
    path.ancestors().filter(is_closed).last()
}

/// Puts all that a first cell needs beside the binary in `kernelspec`, in place of what was there.
pub fn install(kernelspec: &Path, toolchain: &Toolchain, library: &Library) -> Result<()> {
    let work = tempfile::tempdir_in(kernelspec)?;
    let staged = work.path().join(FOLDER);
    fs::create_dir(&staged)?;
    library.check(Some(&staged.join(library.key())))?;
    fs::write(staged.join(COMPILER), toolchain.rustc.as_os_str().as_bytes())?;
    let source = standard_source::find(toolchain, std::env::var_os("RUST_SRC_PATH"));
    if let Some(source) = source.filter(|source| !source.starts_with(&toolchain.sysroot)) {
        for name in standard_source::CRATES {
            copy(&source.join(name), &staged.join(SOURCE).join(name))?;
        }
    }
    let _ = fs::rename(kernelspec.join(FOLDER), work.path().join("old"));
    Ok(fs::rename(staged, kernelspec.join(FOLDER))?)
}
