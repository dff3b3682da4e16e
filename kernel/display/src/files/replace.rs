//! Writes a file so that a failure leaves the old one as it was: aside, and then by a rename.
//!
//! The kernel's commands include this file too, so it uses nothing else of this crate.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};

/// As `fs::write`, but the file ends with all of its new content or all of its old.
pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A rename asks only the folder for permission, so the file is asked here.
    let mut old = match File::options().write(true).open(path) {
        Ok(old) => old,
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return write_aside(&destination(path).ok_or(error)?, |new| new.write_all(bytes));
        }
        Err(error) => return Err(error),
    };
    let about = old.metadata()?;
    if !about.is_file() {
        return old.write_all(bytes);
    }
    let Some(destination) = destination(path).filter(|_| !system::has_other_names(&about)) else {
        return overwrite(path, bytes);
    };
    let replaced = write_aside(&destination, |new| {
        system::copy_access(&old, new)?;
        new.set_permissions(about.permissions())?;
        new.write_all(bytes)
    });
    // The folder is closed, the owner cannot be kept, or the file is mounted by itself.
    use ErrorKind::{PermissionDenied, ReadOnlyFilesystem, ResourceBusy, Unsupported};
    match replaced.as_ref().map_err(io::Error::kind) {
        Err(PermissionDenied | ReadOnlyFilesystem | ResourceBusy | Unsupported) => overwrite(path, bytes),
        _ => replaced,
    }
}

/// Fills a new file, which takes this name once it is whole.
pub fn write_aside(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // An unnamed file disappears with its process, so a crash leaves nothing behind.
    let (mut file, name) = match system::create_unnamed(folder) {
        Some(file) => (file, None),
        None => {
            Temporary::create(folder, |name| File::create_new(name)).map(|(file, name)| (file, Some(name)))?
        }
    };
    fill(&mut file)?;
    // Some file systems tell of a full disk only now.
    file.sync_all()?;
    let mut name = match name {
        Some(name) => name,
        None => Temporary::create(folder, |name| system::link(&file, name))?.1,
    };
    fs::rename(&name.path, path)?;
    name.is_renamed = true;
    Ok(())
}

/// Where the symbolic links lead, whether a file is there or not.
///
/// A path such as /dev/stdout has no destination: it stands for an open file, which a rename would miss.
fn destination(path: &Path) -> Option<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..=MOST_LINKS {
        let folder = path.parent()?;
        if folder.canonicalize().is_ok_and(|real| real.starts_with("/proc") || real.starts_with("/dev/fd")) {
            return None;
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Some(path),
        }
    }
    None
}

/// Writes in place, for a file that a new one cannot stand in for.
fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = File::options().read(true).write(true).open(path)?;
    let (length, mut old) = (file.metadata()?.len(), Vec::new());
    (&file).take(bytes.len() as u64).read_to_end(&mut old)?;
    let mut put = |head: &[u8], tail: &[u8]| {
        file.rewind()?;
        file.write_all(head)?;
        file.write_all(tail)?;
        file.sync_all()
    };
    // The first pass claims all the room that is needed, and changes no byte of the old content.
    let (head, tail) = bytes.split_at(old.len());
    let written = put(&old, tail).and_then(|()| put(head, &[]).inspect_err(|_| _ = put(&old, &[])));
    let cut = file.set_len(if written.is_ok() { bytes.len() as u64 } else { length });
    written.and(cut)
}

/// A name that is removed unless its file has been renamed.
struct Temporary {
    path: PathBuf,
    is_renamed: bool,
}

impl Temporary {
    /// Takes the first name that is free. `create` must refuse one that is not.
    fn create<T>(folder: &Path, create: impl Fn(&Path) -> io::Result<T>) -> io::Result<(T, Self)> {
        let mut number = 0_u64;
        loop {
            let path = folder.join(format!(".padic-saving-{number}"));
            match create(&path) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
                created => return created.map(|created| (created, Self { path, is_renamed: false })),
            }
        }
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        if !self.is_renamed {
            let _ = fs::remove_file(&self.path);
        }
    }
}

#[cfg(target_os = "linux")]
mod system {
    use rustix::fs::{AtFlags, CWD, Mode, OFlags, XattrFlags};
    use std::fs::{File, Metadata};
    use std::io;
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::{MetadataExt, fchown};
    use std::path::Path;

    const OPEN_FILES: &str = "/proc/self/fd";

    /// Not every file system has such files, and only /proc can give them a name.
    pub fn create_unnamed(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?;
        Path::new(OPEN_FILES).exists().then(|| file.into())
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        let open = format!("{OPEN_FILES}/{}", file.as_raw_fd());
        Ok(rustix::fs::linkat(CWD, open, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    pub fn has_other_names(about: &Metadata) -> bool {
        about.nlink() > 1
    }

    /// Gives the new file the owner, the group and the access list of the old.
    pub fn copy_access(old: &File, new: &File) -> io::Result<()> {
        const LIST: &str = "system.posix_acl_access";
        let owners = |file: &File| file.metadata().map(|about| (about.uid(), about.gid()));
        let (user, group) = owners(old)?;
        if owners(new)? != (user, group) {
            // In a container, an owner from outside it is refused as invalid.
            fchown(new, Some(user), Some(group))
                .map_err(|error| io::Error::new(io::ErrorKind::PermissionDenied, error))?;
        }
        let mut list = vec![0; 1 << 16];
        match rustix::fs::fgetxattr(old, LIST, &mut list[..]) {
            Ok(length) => rustix::fs::fsetxattr(new, LIST, &list[..length], XattrFlags::empty())?,
            // The new file may have inherited a list from its folder.
            Err(_) => _ = rustix::fs::fremovexattr(new, LIST),
        }
        Ok(())
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    use std::fs::{File, Metadata};
    use std::io;
    use std::path::Path;

    pub fn create_unnamed(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn has_other_names(_: &Metadata) -> bool {
        false
    }

    pub fn copy_access(_: &File, _: &File) -> io::Result<()> {
        Ok(())
    }
}
