//! The worker's end of the socket to the kernel, and its standard streams.

use crate::wire::{Answer, DESCRIPTORS, Report};
use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::os::fd::{AsFd, AsRawFd, FromRawFd, OwnedFd, RawFd};
use std::os::unix::net::UnixStream;
use std::sync::{LazyLock, Mutex, PoisonError};

/// A standard input and a standard output.
pub(crate) struct Streams([OwnedFd; 2]);

impl Streams {
    /// Makes these the process's own.
    pub(crate) fn install(&self) {
        for (standard, descriptor) in (0..).zip(&self.0) {
            // SAFETY: both descriptors are open, and 0 and 1 stay so.
            unsafe { libc::dup2(descriptor.as_raw_fd(), standard) };
        }
    }
}

pub(crate) struct Link {
    socket: Mutex<BufReader<UnixStream>>,
    /// evcxr steers the worker through its standard streams, so a cell gets others.
    pub(crate) evcxr: Streams,
    pub(crate) cell: Streams,
}

pub(crate) static LINK: LazyLock<Link> =
    LazyLock::new(|| Link::open().expect("a cell runs inside padic-kernel"));

impl Link {
    fn open() -> Option<Self> {
        let descriptors = std::env::var(DESCRIPTORS).ok()?;
        let inherit = |number: &str| {
            // SAFETY: the kernel opened this descriptor for the worker, and it is taken only here.
            let inherited = unsafe { OwnedFd::from_raw_fd(number.parse::<RawFd>().ok()?) };
            // The copy is closed in programs that a cell starts.
            inherited.try_clone().ok()
        };
        let (socket, output) = descriptors.split_once(',')?;
        Some(Self {
            socket: Mutex::new(BufReader::new(inherit(socket)?.into())),
            evcxr: Streams([
                std::io::stdin().as_fd().try_clone_to_owned().ok()?,
                std::io::stdout().as_fd().try_clone_to_owned().ok()?,
            ]),
            cell: Streams([File::open("/dev/null").ok()?.into(), inherit(output)?]),
        })
    }

    /// Sends a report after all that was printed, and waits for its answer.
    pub(crate) fn ask(&self, report: &Report) -> Answer {
        let _ = std::io::stdout().flush();
        let mut socket = self.socket.lock().unwrap_or_else(PoisonError::into_inner);
        let mut line = String::new();
        let answered = send(socket.get_ref(), report).and_then(|()| socket.read_line(&mut line));
        // With no kernel to answer, there is nobody to work for.
        answered.ok().and_then(|_| serde_json::from_str(&line).ok()).unwrap_or_else(|| std::process::exit(1))
    }

    /// Sends a report that has no answer, unless another is under way.
    pub(crate) fn tell(&self, report: &Report) -> bool {
        self.socket.try_lock().is_ok_and(|socket| send(socket.get_ref(), report).is_ok())
    }
}

fn send(mut socket: &UnixStream, report: &Report) -> std::io::Result<()> {
    socket.write_all((serde_json::to_string(report)? + "\n").as_bytes())
}
