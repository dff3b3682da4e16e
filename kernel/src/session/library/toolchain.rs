//! The Rust toolchain that compiles the library and the cells.

use super::{Adopt, output_of};
use crate::session::worker::scratch::{CARGO_HOME_VARIABLE, FOLDER_VARIABLE};
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(Clone, Serialize, Deserialize)]
pub struct Toolchain {
    pub rustc: PathBuf,
    pub cargo: PathBuf,
    pub sysroot: PathBuf,
    /// All of `rustc -vV`.
    pub version: String,
}

/// A tool on the PATH, or where rustup puts it: a desktop launcher may lack the shell's PATH.
pub(super) fn locate(tool: &str) -> Option<PathBuf> {
    let home = std::env::var_os(CARGO_HOME_VARIABLE)
        .or_else(|| std::env::var_os("CARGO_HOME"))
        .filter(|home| !home.is_empty())
        .map(PathBuf::from)
        .or_else(|| Some(dirs::home_dir()?.join(".cargo")));
    let stand_ins = std::env::var_os(FOLDER_VARIABLE);
    let found =
        which::which_all(tool).into_iter().flatten().chain(home.map(|home| home.join("bin").join(tool)));
    found
        .filter(|path| stand_ins.as_ref().is_none_or(|folder| !path.starts_with(folder)))
        .find(|path| path.is_file())
}

fn release(version: &str) -> Vec<u32> {
    version.split(['.', '-']).take(2).flat_map(str::parse).collect()
}

impl Toolchain {
    pub fn find(adopt: Adopt) -> Result<Self> {
        const ADVICE: &str = "Install Rust with rustup, and start Jupyter again";
        let rustc = super::shared::compiler()
            .or_else(|| locate("rustc"))
            .with_context(|| format!("rustc was not found. {ADVICE}"))?;
        let ask = |argument: &str| -> Result<String> {
            let mut command = Command::new(&rustc);
            // Away from the notebook's folder, whose rust-toolchain file is not meant for us.
            adopt(command.arg(argument).current_dir("/"));
            Ok(String::from_utf8(output_of(&mut command)?.stdout)?.trim().to_owned())
        };
        let (version, sysroot) = (ask("-vV")?, PathBuf::from(ask("--print=sysroot")?));
        let (found, least) = (version.split(' ').nth(1).unwrap_or_default(), env!("CARGO_PKG_RUST_VERSION"));
        ensure!(release(found) >= release(least), "rustc {found} is older than {least}. Run `rustup update`");
        // rustup's proxies cost time at every call.
        let direct = |tool: &str| {
            Some(sysroot.join("bin").join(tool)).filter(|path| path.is_file()).or_else(|| locate(tool))
        };
        let cargo = direct("cargo").with_context(|| format!("cargo was not found. {ADVICE}"))?;
        ensure!(
            which::which("cc").is_ok(),
            "the linker `cc` was not found. Install a C compiler, such as Debian's build-essential"
        );
        Ok(Self { rustc: direct("rustc").unwrap_or(rustc), cargo, sysroot, version })
    }

    pub fn name(&self) -> &str {
        self.version.lines().next().unwrap_or_default()
    }

    pub fn host(&self) -> &str {
        self.version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap_or_default()
    }

    /// Puts the shared standard library, if there is one, where the worker looks for libraries.
    pub(super) fn link_standard_library(&self, folder: &Path) -> Result<()> {
        for entry in
            std::fs::read_dir(self.sysroot.join("lib/rustlib").join(self.host()).join("lib"))?.flatten()
        {
            if entry.file_name().to_str().is_some_and(|name| {
                name.starts_with("libstd-") && name.ends_with(std::env::consts::DLL_SUFFIX)
            }) {
                std::os::unix::fs::symlink(entry.path(), folder.join(entry.file_name()))?;
            }
        }
        Ok(())
    }

    /// cargo with this rustc, and without the user's flags, which could break the link to cells. It runs
    /// in the root folder, as it obeys the configuration of every folder above its own.
    pub fn cargo(&self) -> Command {
        let mut command = Command::new(&self.cargo);
        command.env("RUSTC", &self.rustc).env("CARGO_ENCODED_RUSTFLAGS", "").env("CARGO_TERM_COLOR", "never");
        command.current_dir("/");
        command.envs(["RUSTC_WRAPPER", "RUSTC_WORKSPACE_WRAPPER"].map(|name| (name, "")));
        command
    }
}
