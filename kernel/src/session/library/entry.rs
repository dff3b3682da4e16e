//! The library, built once for each toolchain and source, and kept in the user's cache.
//!
//! An entry appears by one rename, and lists the digest of each of its files. A kernel copies the
//! files out as it checks them, so that nothing done to the cache later can harm it.

use super::toolchain::Toolchain;
use super::{Adopt, digest, output_of, workspace};
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

const INDEX: &str = "index.json";
const SHARED_CRATES: &str = "crates.json";
const KEPT_ENTRIES: usize = 3;
/// The benchmark's settings, whatever the user's cargo configuration says. Our own crates check for
/// overflow, since an integer that wraps would give a false digit in silence.
const PROFILE: [&str; 8] = [
    "opt-level=3",
    "debug=false",
    "debug-assertions=false",
    "overflow-checks=true",
    "package.'*'.overflow-checks=false",
    "lto=false",
    "panic='unwind'",
    "incremental=false",
];

/// A crate in the library whose traits other crates must know as ours.
#[derive(Serialize, Deserialize)]
pub struct SharedCrate {
    pub name: String,
    pub version: String,
    pub features: Vec<String>,
    pub file: String,
}

impl SharedCrate {
    fn of(artifact: &Value, file: &str) -> Option<Self> {
        let name = artifact["target"]["name"]
            .as_str()
            .filter(|name| name.starts_with("num_") || name.starts_with("serde"))?;
        let version =
            artifact["package_id"].as_str().filter(|_| file.ends_with(".rmeta"))?.rsplit('@').next()?;
        let features = serde_json::from_value(artifact["features"].clone()).ok()?;
        Some(Self { name: name.into(), version: version.into(), features, file: file.into() })
    }

    pub fn all(library: &Path) -> Result<Vec<Self>> {
        Ok(serde_json::from_slice(&fs::read(library.join(SHARED_CRATES))?)?)
    }
}

pub struct Library<'a> {
    toolchain: &'a Toolchain,
    cache: PathBuf,
    key: String,
}

impl<'a> Library<'a> {
    pub fn new(toolchain: &'a Toolchain) -> Result<Self> {
        let sources = crate::embedded::LIBRARY.iter().flat_map(|(name, text)| [*name, *text]);
        let key = digest(sources.chain(PROFILE).chain([toolchain.version.as_str()]).map(str::as_bytes));
        Ok(Self { toolchain, cache: crate::places::cache()?, key })
    }

    pub fn key(&self) -> &str {
        &self.key
    }

    fn cached(&self) -> PathBuf {
        self.cache.join("libraries").join(&self.key)
    }

    /// The entry that is used. The user has one only if the shared install's is missing or damaged, or came later.
    pub fn entry(&self) -> PathBuf {
        super::shared::entry(&self.key).filter(|_| !self.cached().exists()).unwrap_or_else(|| self.cached())
    }

    pub(super) fn cells(&self) -> PathBuf {
        self.cache.join("cells")
    }

    /// Checks the entry, and copies it if there is a destination.
    pub fn check(&self, destination: Option<&Path>) -> Result<()> {
        let entry = self.entry();
        let listing = fs::read(entry.join(INDEX))?;
        let index: BTreeMap<String, String> = serde_json::from_slice(&listing)?;
        ensure!(
            digest(
                index
                    .iter()
                    .filter(|(name, _)| *name != INDEX)
                    .flat_map(|(name, sum)| [name.as_bytes(), sum.as_bytes()])
            ) == index.get(INDEX).cloned().unwrap_or_default(),
            "its index is damaged"
        );
        destination.filter(|destination| !destination.is_dir()).map(fs::create_dir).transpose()?;
        for (name, expected) in index.iter().filter(|(name, _)| *name != INDEX) {
            let content = fs::read(entry.join(name))?;
            ensure!(digest([&content[..]]) == *expected, "{name} is damaged");
            if let Some(destination) = destination {
                fs::write(destination.join(name), content)?;
            }
        }
        destination.map(|destination| fs::write(destination.join(INDEX), listing)).transpose()?;
        // The entries that were used last are kept.
        let _ = File::open(self.cached()).and_then(|folder| folder.set_modified(SystemTime::now()));
        Ok(())
    }

    /// As `check`, building the entry first if it is missing or damaged.
    pub fn provide(&self, destination: Option<&Path>, adopt: Adopt, note: &dyn Fn(&str)) -> Result<()> {
        if self.check(destination).is_ok() {
            return Ok(());
        }
        ensure!(destination.and_then(Path::parent).is_none_or(Path::is_dir), "the kernel's folder is gone");
        note("Building the p-adic library. This happens once, and takes two or three minutes");
        // The lock goes with its process, so a kernel that is killed holds nobody up.
        let lock = File::create(self.cache.join("lock"))?;
        lock.lock()?;
        if self.check(destination).is_err() {
            self.build(adopt).context("the p-adic library did not build")?;
            self.check(destination)?;
        }
        Ok(())
    }

    fn build(&self, adopt: Adopt) -> Result<()> {
        // What is here was left by a build that was killed.
        let building = self.cache.join("building");
        remove(&building);
        fs::create_dir_all(&building)?;
        let work = tempfile::tempdir_in(&building)?;
        workspace::write(work.path(), workspace::Purpose::Build)?;
        let cargo = |arguments: &[&str]| {
            let mut command = self.toolchain.cargo();
            adopt(&mut command);
            command
                .args(arguments)
                .args(["--target", self.toolchain.host(), "--manifest-path"])
                .arg(work.path().join("Cargo.toml"));
            command.envs(
                ["CARGO_TARGET_DIR", "CARGO_BUILD_BUILD_DIR"].map(|name| (name, work.path().join("target"))),
            );
            command.env("RUSTC", &self.toolchain.rustc);
            command
        };
        output_of(&mut cargo(&["fetch", "--offline"]))
            .or_else(|_| output_of(&mut cargo(&["fetch"])))
            .context("its crates could not be downloaded; the first build needs the network")?;
        let mut command = cargo(&[
            "rustc",
            "--offline",
            "--release",
            "--package=padic-cell",
            "--crate-type=dylib",
            "--message-format=json-render-diagnostics",
        ]);
        command
            .args(PROFILE.map(|setting| format!("--config=profile.release.{setting}")))
            .args(["--", "-Cprefer-dynamic"]);
        let messages = String::from_utf8(output_of(&mut command)?.stdout)?;

        // Cells need the metadata of every crate and the code of none: that is all in the shared library.
        let (staged, mut index) = (work.path().join("entry"), BTreeMap::new());
        fs::create_dir(&staged)?;
        let artifacts: Vec<Value> = messages.lines().flat_map(serde_json::from_str).collect();
        let files = artifacts.iter().flat_map(|artifact| {
            artifact["filenames"]
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(move |name| Some((artifact, Path::new(name.as_str()?))))
        });
        let mut shared = Vec::new();
        for (artifact, path) in files {
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            let for_target = path.components().any(|part| part.as_os_str() == self.toolchain.host());
            if name.ends_with(".rmeta") && for_target || name.ends_with(std::env::consts::DLL_SUFFIX) {
                let content = fs::read(path)?;
                fs::write(staged.join(&name), &content)?;
                shared.extend(SharedCrate::of(artifact, &name));
                index.insert(name, digest([&content[..]]));
            }
        }
        let shared = serde_json::to_vec(&shared)?;
        fs::write(staged.join(SHARED_CRATES), &shared)?;
        index.insert(SHARED_CRATES.into(), digest([&shared[..]]));
        index.insert(
            INDEX.into(),
            digest(index.iter().flat_map(|(name, sum)| [name.as_bytes(), sum.as_bytes()])),
        );
        fs::write(staged.join(INDEX), serde_json::to_vec(&index)?)?;
        self.make_room()?;
        Ok(fs::rename(staged, self.cached())?)
    }

    fn make_room(&self) -> Result<()> {
        let libraries = self.cache.join("libraries");
        if !libraries.is_dir() {
            remove(&libraries);
            fs::create_dir_all(&libraries)?;
        }
        remove(&self.cached());
        let mut entries: Vec<PathBuf> =
            fs::read_dir(libraries)?.flatten().map(|entry| entry.path()).collect();
        entries.sort_by_cached_key(|path| {
            std::cmp::Reverse(path.metadata().and_then(|metadata| metadata.modified()).ok())
        });
        entries.iter().skip(KEPT_ENTRIES - 1).for_each(|old| remove(old));
        Ok(())
    }
}

fn remove(path: &Path) {
    let _ = fs::remove_dir_all(path).or_else(|_| fs::remove_file(path));
}
