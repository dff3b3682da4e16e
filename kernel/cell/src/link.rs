//! The worker's end of the socket to the kernel, and its standard streams.

use crate::wire::{Answer, DESCRIPTORS, MathCell, MathChange, Report};
use std::cell::Cell;
use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Write};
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
    math_socket: UnixStream,
    /// What `:math` prints. Its cells run while Rust's standard output is evcxr's, and locked.
    math_output: Mutex<BufWriter<File>>,
}

thread_local! {
    static SERVES_MATH: Cell<bool> = const { Cell::new(false) };
    /// Whether this is evcxr's thread. Any other must wait for Rust's standard output between cells.
    pub(crate) static RUNS_RUST: Cell<bool> = const { Cell::new(false) };
}

/// Whether this is the thread that runs `:math` cells.
pub(crate) fn serves_math() -> bool {
    SERVES_MATH.get()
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
        let [socket, output, math_socket] = Vec::from_iter(descriptors.split(','))[..] else { return None };
        let output = inherit(output)?;
        Some(Self {
            socket: Mutex::new(BufReader::new(inherit(socket)?.into())),
            evcxr: Streams([
                std::io::stdin().as_fd().try_clone_to_owned().ok()?,
                std::io::stdout().as_fd().try_clone_to_owned().ok()?,
            ]),
            math_socket: inherit(math_socket)?.into(),
            math_output: Mutex::new(BufWriter::new(output.try_clone().ok()?.into())),
            cell: Streams([File::open("/dev/null").ok()?.into(), output]),
        })
    }

    /// Runs each `:math` cell that comes, for as long as there is a kernel.
    pub(crate) fn serve(&self, run: fn(&MathCell) -> Vec<MathChange>) {
        SERVES_MATH.set(true);
        for line in BufReader::new(&self.math_socket).lines().map_while(Result::ok) {
            let _ = serde_json::from_str(&line).map(|cell| send(&self.math_socket, &run(&cell)));
        }
    }

    pub(crate) fn print(&self, text: &str) {
        match RUNS_RUST.get() {
            true => print!("{text}"),
            false => drop(
                self.math_output.lock().unwrap_or_else(PoisonError::into_inner).write_all(text.as_bytes()),
            ),
        }
    }

    pub(crate) fn flush_math_output(&self) {
        let _ = self.math_output.lock().unwrap_or_else(PoisonError::into_inner).flush();
    }

    /// Sends a report after all that was printed, and waits for its answer.
    pub(crate) fn ask(&self, report: &Report) -> Answer {
        self.flush_math_output();
        if !serves_math() {
            let _ = std::io::stdout().flush();
        }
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

fn send(mut socket: &UnixStream, message: &impl serde::Serialize) -> std::io::Result<()> {
    socket.write_all((serde_json::to_string(message)? + "\n").as_bytes())
}
