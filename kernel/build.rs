//! Embeds the source that cells compile against, and the lectures, so that the binary needs no checkout.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn collect(root: &Path, relative: &str, extension: &str, files: &mut Vec<String>) {
    let path = root.join(relative);
    if path.is_dir() {
        for entry in fs::read_dir(path).unwrap() {
            let name = entry.unwrap().file_name().into_string().unwrap();
            if !name.starts_with('.') {
                collect(root, &format!("{relative}/{name}"), extension, files);
            }
        }
    } else if relative.ends_with(extension) {
        files.push(relative.into());
    }
}

fn table(root: &Path, name: &str, parts: &[(String, &str)]) -> String {
    let mut files = Vec::new();
    for (part, extension) in parts {
        println!("cargo::rerun-if-changed={}", root.join(part).display());
        collect(root, part, extension, &mut files);
    }
    files.sort();
    let mut text = format!("pub const {name}: &[(&str, &str)] = &[\n");
    for file in files {
        writeln!(text, "({file:?}, include_str!({:?})),", root.join(&file)).unwrap();
    }
    text + "];\n"
}

fn main() {
    let root = Path::new(&env::var_os("CARGO_MANIFEST_DIR").unwrap()).join("..");
    let mut library = vec![("Cargo.toml".to_owned(), ""), ("Cargo.lock".to_owned(), "")];
    for member in ["core", "kernel/display", "kernel/cell"] {
        library.extend([(format!("{member}/Cargo.toml"), ""), (format!("{member}/src"), ".rs")]);
    }
    for part in ["Cargo.toml", "src", "build"] {
        library.push((format!("kernel/math/{part}"), ""));
    }
    let tables = table(&root, "LIBRARY", &library)
        + &table(&root, "LECTURES", &[("notebooks".into(), ".ipynb"), ("notebooks/README.md".into(), "")]);
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap()).join("embedded.rs"), tables).unwrap();
}
