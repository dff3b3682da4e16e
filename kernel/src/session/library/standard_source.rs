//! The source of the standard library, which evcxr's analyser reads to complete its names.

use super::toolchain::{Toolchain, locate};
use super::{Adopt, output_of};
use anyhow::{Context, Result, bail};
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub(super) const CRATES: [&str; 3] = ["core", "alloc", "std"];
const DEBIAN_PACKAGES: [&str; 2] = ["rust-web-src", "rust-src"];
pub const ADVICE: &str = "Run `rustup component add rust-src`, or install Debian's rust-web-src, or set RUST_SRC_PATH to a `library` folder";

fn is_whole(library: &Path) -> bool {
    CRATES.iter().all(|name| library.join(name).join("src/lib.rs").is_file())
}

fn fetched() -> Result<PathBuf> {
    Ok(crate::places::data()?.join("rust-library"))
}

/// `chosen` is the user's RUST_SRC_PATH.
pub fn find(toolchain: &Toolchain, chosen: Option<OsString>) -> Option<PathBuf> {
    let installed =
        [&toolchain.sysroot, Path::new("/usr")].map(|prefix| prefix.join("lib/rustlib/src/rust/library"));
    chosen
        .and_then(|path| std::path::absolute(path).ok())
        .into_iter()
        .chain(installed)
        .chain(super::shared::standard_source())
        .chain(fetched().ok())
        .find(|library| is_whole(library))
}

/// Finds the source, or else gets it from rustup or from Debian's packages.
pub fn provide(
    toolchain: &Toolchain,
    chosen: Option<OsString>,
    adopt: Adopt,
    note: &dyn Fn(&str),
) -> Result<PathBuf> {
    if let Some(library) = find(toolchain, chosen) {
        return Ok(library);
    }
    note("Fetching the source of Rust's standard library, which is needed once");
    let folder = crate::places::data()?;
    fs::create_dir_all(&folder)?;
    let lock = fs::File::create(folder.join("lock"))?;
    lock.lock()?;
    let run = |command: &mut Command| {
        adopt(command);
        output_of(command).map(drop)
    };
    let mut reasons = Vec::new();
    if find(toolchain, None).is_none() {
        let added = locate("rustup").context("there is no rustup").and_then(|rustup| {
            run(Command::new(rustup).args(["component", "add", "rust-src"]).current_dir("/"))
        });
        reasons.extend(added.err());
    }
    if find(toolchain, None).is_none() {
        reasons.extend(unpack_debian(&folder.join("fetching"), &run).err());
        let _ = fs::remove_dir_all(folder.join("fetching"));
    }
    let reasons: Vec<String> = reasons.iter().map(|reason| format!("{reason:#}")).collect();
    find(toolchain, None).with_context(|| {
        format!("the source of Rust's standard library is missing. {ADVICE}.\n{}", reasons.join("\n"))
    })
}

/// Downloads and unpacks the package in a folder of our own, which needs no root and installs nothing.
fn unpack_debian(work: &Path, run: &dyn Fn(&mut Command) -> Result<()>) -> Result<()> {
    let _ = fs::remove_dir_all(work);
    fs::create_dir_all(work.join("lists/partial"))?;
    let apt = |arguments: &[&str]| {
        let folders = ["Dir::State::lists", "Dir::Cache"]
            .map(|option| format!("-o{option}={}", work.join("lists").display()));
        run(Command::new("apt-get").args(folders).args(arguments).current_dir(work))
    };
    // One source that is out of reach fails the update, though the others may serve.
    let updated = apt(&["update"]);
    if !DEBIAN_PACKAGES.iter().any(|package| apt(&["download", package]).is_ok()) {
        updated?;
        bail!("apt has none of {}", DEBIAN_PACKAGES.join(", "));
    }
    let entries =
        |folder: PathBuf| fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let package = entries(work.into())
        .find(|path| path.extension().is_some_and(|extension| extension == "deb"))
        .context("apt saved no package")?;
    run(Command::new("dpkg-deb").arg("--extract").arg(package).arg(work.join("files")))?;
    let library = entries(work.join("files/usr/src"))
        .map(|source| source.join("library"))
        .find(|library| is_whole(library))
        .context("the package has no library")?;
    fs::create_dir(work.join("kept"))?;
    for name in CRATES {
        fs::rename(library.join(name), work.join("kept").join(name))?;
    }
    let _ = fs::remove_dir_all(fetched()?);
    Ok(fs::rename(work.join("kept"), fetched()?)?)
}
