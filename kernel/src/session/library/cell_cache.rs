//! Compiled cells and the errors of others, by the digest of all that went into them. They are reused, and always run.

use super::digest;
use std::fs::{self, File};
use std::path::Path;
use std::time::SystemTime;

const MOST_BYTES: u64 = 128 << 20;

/// The content, if it is there and whole: a file begins with the digest of its key and the rest.
pub fn load(folder: &Path, key: &str) -> Option<Vec<u8>> {
    let stored = fs::read(folder.join(key)).ok()?;
    let (sum, content) = stored.split_at_checked(key.len())?;
    let _ = File::open(folder.join(key)).and_then(|file| file.set_modified(SystemTime::now()));
    (sum == digest([key.as_bytes(), content]).as_bytes()).then(|| content.to_vec())
}

/// A cache that cannot be written only costs time.
pub fn store(folder: &Path, key: &str, content: &[u8]) {
    if folder.is_dir() || fs::create_dir(folder).is_ok() {
        let _ = fs::write(folder.join(key), [digest([key.as_bytes(), content]).as_bytes(), content].concat());
    }
    // About one cell in 256, so that a long session stays within the bound too.
    if key.starts_with("00") {
        trim(folder);
    }
}

/// Drops the cells used longest ago, down to the bound.
pub fn trim(folder: &Path) {
    let described = |entry: fs::DirEntry| {
        entry.metadata().ok().map(|metadata| (metadata.modified().ok(), metadata.len(), entry.path()))
    };
    let mut files: Vec<_> =
        fs::read_dir(folder).into_iter().flatten().flatten().filter_map(described).collect();
    files.sort();
    let mut total = 0;
    for (_, size, path) in files.into_iter().rev() {
        total += size;
        if total > MOST_BYTES {
            let _ = fs::remove_file(path);
        }
    }
}
