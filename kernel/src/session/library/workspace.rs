//! Writes out the library's source, which the binary carries.

use crate::embedded::LIBRARY;
use anyhow::Result;
use std::fs;
use std::path::Path;
use toml::{Table, Value};

/// The only crates whose types a cell can get from our API. The analyser is spared the rest.
const VISIBLE: [&str; 7] =
    ["padic-core", "padic-display", "num-bigint", "num-integer", "num-rational", "num-traits", "serde_json"];

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Build,
    Analysis,
    /// The same for a user who has no copy of any crate's source.
    AnalysisAlone,
}

/// The manifest without what is not carried: the kernel itself, tests and benchmarks.
fn trimmed(manifest: &str, purpose: Purpose) -> Result<String> {
    let mut manifest: Table = manifest.parse()?;
    manifest.retain(|section, _| !["dev-dependencies", "bench", "profile"].contains(&section));
    if let Some(Value::Table(workspace)) = manifest.get_mut("workspace") {
        workspace.remove("default-members");
        workspace.insert("members".into(), vec!["kernel/cell"].into());
    }
    if let Some(Value::Table(dependencies)) = manifest.get_mut("dependencies") {
        dependencies.retain(|name, _| match purpose {
            Purpose::Build => true,
            Purpose::Analysis => VISIBLE.contains(&name),
            Purpose::AnalysisAlone => name.starts_with("padic-") && VISIBLE.contains(&name),
        });
    }
    if purpose != Purpose::Build {
        manifest.remove("target");
    }
    Ok(manifest.to_string())
}

pub fn write(folder: &Path, purpose: Purpose) -> Result<()> {
    for (name, text) in LIBRARY {
        let path = folder.join(name);
        fs::create_dir_all(path.with_file_name(""))?;
        if name.ends_with("Cargo.toml") {
            fs::write(path, trimmed(text, purpose)?)
        } else {
            fs::write(path, text)
        }?;
    }
    Ok(())
}
