//! Imports run one way: a module uses only those of the layers below it.

use std::path::{Path, PathBuf};

/// From the bottom up. The modules on one line do not use each other.
const CORE: &[&[&str]] = &[
    &["error", "infinity", "size", "watch"],
    &["limits", "limbs", "operators"],
    &["integer"],
    &["residue"],
    &["exact"],
    &["number"],
    &["hensel", "polynomial", "program"],
    &["linear"],
    &["extension", "series"],
    &["notation"],
    &["formula"],
    &["iteration"],
    &["stored"],
];

const ITERATION: &[&[&str]] =
    &[&["problem"], &["method"], &["law", "lifting"], &["run"], &["basins", "system"]];

fn files_under(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files_under(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The first name after each `prefix` in the code of a file. It is empty for a list in braces.
fn names_after(prefix: &str, file: &Path) -> Vec<String> {
    // A macro's `$crate` is resolved where the macro is used.
    let source = std::fs::read_to_string(file).unwrap().replace("$crate", "");
    let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
    let first_name = |rest: &str| rest.chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect();
    code.flat_map(|line| line.split(prefix).skip(1).map(first_name)).collect()
}

/// Checks the modules in `folder`, whose paths begin with `prefix`, and gives the number of imports seen.
fn check_layers(folder: &str, prefix: &str, layers: &[&[&str]]) -> usize {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let height = |name: &str| layers.iter().position(|layer| layer.contains(&name));
    let mut imports = 0;
    for file in files_under(&folder) {
        let top = file.strip_prefix(&folder).unwrap().iter().next().unwrap();
        let module = top.to_str().unwrap().trim_end_matches(".rs");
        if ["lib", "mod"].contains(&module) {
            continue;
        }
        let own = height(module).unwrap_or_else(|| panic!("{module} is in no layer"));
        for used in names_after(prefix, &file).iter().filter(|used| *used != module) {
            assert!(height(used).is_some_and(|used| used < own), "{} uses {prefix}{used}", file.display());
            imports += 1;
        }
    }
    imports
}

#[test]
fn core_is_in_layers() {
    assert!(check_layers("src", "crate::", CORE) > 500);
}

#[test]
fn iteration_is_in_layers() {
    assert!(check_layers("src/iteration", "crate::iteration::", ITERATION) > 20);
}
