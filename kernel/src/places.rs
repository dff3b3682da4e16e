//! Where the kernel keeps things for the user.

use anyhow::{Context, Result, bail};
use std::fs;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

fn from_environment(name: &str) -> Option<PathBuf> {
    std::env::var_os(name).filter(|value| !value.is_empty()).and_then(|value| std::path::absolute(value).ok())
}

/// The compiled library and cells. Anything here may be deleted at any time.
pub fn cache() -> Result<PathBuf> {
    let path =
        from_environment("PADIC_KERNEL_CACHE").or_else(|| Some(dirs::cache_dir()?.join("padic-kernel")));
    let path = path.context("there is no home folder for the cache: set PADIC_KERNEL_CACHE")?;
    make_private(&path).with_context(|| {
        format!("the cache {} cannot be used; PADIC_KERNEL_CACHE names another", path.display())
    })?;
    Ok(path)
}

/// The worker loads code from the cache, so nobody else may write there.
fn make_private(path: &Path) -> Result<()> {
    fs::DirBuilder::new().recursive(true).mode(0o700).create(path)?;
    // SAFETY: geteuid has no preconditions.
    if fs::metadata(path)?.uid() != unsafe { libc::geteuid() } {
        bail!("it belongs to another user");
    }
    Ok(fs::set_permissions(path, fs::Permissions::from_mode(0o700))?)
}

/// What was fetched because the machine lacked it: Jupyter, and the standard library's source.
pub fn data() -> Result<PathBuf> {
    Ok(dirs::data_dir().context("there is no home folder: set HOME")?.join("padic-kernel"))
}

/// The folder of the kernelspec: under a prefix, or the user's own.
pub fn kernelspec(prefix: Option<&Path>) -> Result<PathBuf> {
    let jupyter = match (prefix, from_environment("JUPYTER_DATA_DIR")) {
        (Some(prefix), _) => Some(std::path::absolute(prefix)?.join("share/jupyter")),
        (None, Some(chosen)) => Some(chosen),
        _ if cfg!(target_os = "macos") => dirs::home_dir().map(|home| home.join("Library/Jupyter")),
        _ => dirs::data_dir().map(|data| data.join("jupyter")),
    };
    Ok(jupyter.context("there is no home folder: give --prefix")?.join("kernels/padic"))
}
