//! The kernel's temporary folder and its child processes, which never outlive it.
//!
//! A janitor process leads the group that the children join, and holds a pipe from the kernel.
//! However the kernel ends, even by SIGKILL, the pipe closes, and the janitor clears up.

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

/// Tells the kernel's stand-in for cargo which folder it serves.
pub const FOLDER_VARIABLE: &str = "PADIC_KERNEL_SCRATCH";

/// Keeps the user's CARGO_HOME while the kernel has its own.
pub const CARGO_HOME_VARIABLE: &str = "PADIC_KERNEL_CARGO_HOME";

/// The names that this binary answers to. The analyser looks for a toolchain in the `bin` of CARGO_HOME.
const TOOLS: [&str; 6] = [
    "tools/bin/rustup",
    "tools/bin/cargo",
    "tools/bin/rustc",
    "tools/start-worker",
    "tools/padic-worker",
    "tools/share-crates",
];
const CHOSEN: &str = "environment.json";
const PREFIX: &str = "padic-kernel-";

/// Clears up when dropped.
pub struct Scratch {
    place: Place,
    janitor: Child,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Place {
    pub folder: PathBuf,
    /// The process group of the kernel's children.
    pub group: i32,
    /// The variables that the kernel changed for evcxr, as they were.
    original: Vec<(String, Option<OsString>)>,
}

impl Scratch {
    /// Makes the folder, and points evcxr at it.
    ///
    /// # Safety
    /// It changes the environment, so the process must have no other thread.
    pub unsafe fn create() -> Result<Self> {
        // evcxr's worker cannot load from a path with a space; a colon would split a search path.
        let usable = |path: &PathBuf| {
            path.is_absolute()
                && path.is_dir()
                && path
                    .to_str()
                    .is_some_and(|text| !text.contains(|c: char| c.is_whitespace() || ":;\"\\".contains(c)))
        };
        let parent = Some(std::env::temp_dir()).filter(usable).unwrap_or("/tmp".into());
        let temporary = tempfile::Builder::new()
            .prefix(PREFIX)
            .permissions(std::fs::Permissions::from_mode(0o700))
            .tempdir_in(&parent);
        let temporary = temporary.with_context(|| format!("cannot make a folder in {}", parent.display()))?;
        let janitor = Command::new(std::env::current_exe()?)
            .arg("janitor")
            .arg(temporary.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .process_group(0)
            .spawn()?;
        let mut scratch = Self {
            place: Place { folder: temporary.keep(), group: janitor.id() as i32, original: Vec::new() },
            janitor,
        };

        let folder = scratch.place.folder.clone();
        // Through /proc the binary stays at hand even if it is replaced or deleted.
        let running = Some(PathBuf::from(format!("/proc/{}/exe", std::process::id())))
            .filter(|path| path.exists())
            .map_or_else(std::env::current_exe, Ok)?;
        for link in TOOLS {
            std::fs::create_dir_all(folder.join(link).with_file_name(""))?;
            symlink(&running, folder.join(link))?;
        }
        let mut path = folder.join("tools/bin").into_os_string();
        path.extend([":".into(), std::env::var_os("PATH").unwrap_or_default()]);
        let cargo_home = std::env::var_os("CARGO_HOME").unwrap_or_default();
        for (name, value) in [
            (CARGO_HOME_VARIABLE, cargo_home),
            ("PATH", path),
            ("CARGO_HOME", folder.join("tools").into()),
            ("CARGO", folder.join("tools/bin/cargo").into()),
            ("RUSTC", folder.join("tools/bin/rustc").into()),
            (FOLDER_VARIABLE, folder.clone().into()),
            ("EVCXR_CONFIG_DIR", folder.clone().into()),
            ("EVCXR_TMPDIR", folder.join("work").into()),
            ("RUST_SRC_PATH", folder.join("standard").into()),
        ] {
            scratch.place.original.push((name.into(), std::env::var_os(name)));
            // SAFETY: the caller has no other thread.
            unsafe { std::env::set_var(name, value) };
        }
        Ok(scratch)
    }

    pub fn place(&self) -> Place {
        self.place.clone()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        // `wait` closes the pipe first.
        let _ = self.janitor.wait();
    }
}

impl Place {
    /// The value that a variable had when the kernel started.
    pub fn original(&self, name: &str) -> Option<OsString> {
        self.original
            .iter()
            .find(|(changed, _)| changed == name)
            .map_or_else(|| std::env::var_os(name), |(_, value)| value.clone())
    }

    /// Makes the command one of the kernel's children, in the user's own environment.
    pub fn adopt<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        self.restore(command).process_group(self.group)
    }

    /// Whether the kernel has its own use for this variable.
    pub fn changes(&self, name: &str) -> bool {
        self.original.iter().any(|(changed, _)| changed == name)
    }

    /// The variables that `:env` has set, for the next worker and for the shell.
    pub fn chosen_variables(&self) -> BTreeMap<String, String> {
        let stored = std::fs::read(self.folder.join(CHOSEN)).ok();
        stored.and_then(|json| serde_json::from_slice(&json).ok()).unwrap_or_default()
    }

    pub fn choose_variable(&self, name: &str, value: &str) -> Result<()> {
        let mut chosen = self.chosen_variables();
        chosen.insert(name.into(), value.into());
        Ok(std::fs::write(self.folder.join(CHOSEN), serde_json::to_vec(&chosen)?)?)
    }

    /// Gives the command the user's own environment.
    pub fn restore<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        for (name, value) in &self.original {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        command
    }

    pub fn interrupt_children(&self) {
        // SAFETY: the group is the janitor's, which lives as long as the kernel.
        unsafe { libc::killpg(self.group, libc::SIGINT) };
    }
}

pub fn run_janitor(folder: &Path) {
    if !folder.file_name().is_some_and(|name| name.to_string_lossy().starts_with(PREFIX)) {
        return;
    }
    let signal_group = |signal| {
        // SAFETY: the group is this process's own, which it leads.
        unsafe { libc::killpg(std::process::id() as i32, signal) };
    };
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        // SAFETY: ignoring a signal runs no code.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
    let _ = std::io::copy(&mut std::io::stdin(), &mut std::io::sink());
    signal_group(libc::SIGTERM);
    // A compiler may write for a moment yet.
    for _ in 0..40 {
        let _ = std::fs::remove_dir_all(folder);
        std::thread::sleep(Duration::from_millis(15));
        if !folder.exists() {
            break;
        }
    }
    signal_group(libc::SIGKILL);
}
