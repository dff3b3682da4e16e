//! Carries what the worker prints and reports to the frontend, in order, while a cell runs.

use super::markers;
use super::wire::{Answer, Ending, Forms, MathCell, MathChange, Report};
use crate::language::{Bundle, Frontend, Interrupt, Output};
use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::os::fd::{AsRawFd, RawFd};
use std::os::unix::net::UnixStream;
use std::time::{Duration, Instant};

/// Printed text is sent when it is this old or this long.
const BATCH_AGE: Duration = Duration::from_millis(60);
const BATCH_BYTES: usize = 1 << 20;
/// A cell that has been silent this long shows its progress.
const SILENCE: Duration = Duration::from_secs(2);
/// The library heeds an interrupt well within this time; code that does not is the user's own.
const GRACE: Duration = Duration::from_millis(1500);
/// How long a wait for the worker lasts before the interrupt and the progress are looked at.
const POLLING: Duration = Duration::from_millis(20);
const STREAMS: [&str; 2] = ["stdout", "stderr"];

/// The kernel keeps the worker's ends too, for the next worker.
pub struct Pipes {
    readers: [PipeReader; 2],
    pub writers: [PipeWriter; 2],
    socket: UnixStream,
    pub worker_socket: UnixStream,
    /// For `:math` cells: the kernel's end, and the worker's.
    pub math_sockets: [UnixStream; 2],
}

/// Which of the descriptors can be read, after waiting at most `patience`.
fn readable<const N: usize>(descriptors: [RawFd; N], patience: Duration) -> [bool; N] {
    let mut polled = descriptors.map(|fd| libc::pollfd { fd, events: libc::POLLIN, revents: 0 });
    // SAFETY: the array has the length given.
    unsafe { libc::poll(polled.as_mut_ptr(), N as libc::nfds_t, patience.as_millis() as i32) };
    polled.map(|entry| entry.revents != 0)
}

/// Appends what is waiting, without blocking. One read empties a pipe.
fn read_waiting(mut source: impl Read, descriptor: RawFd, into: &mut Vec<u8>) -> usize {
    let mut buffer = [0; 1 << 16];
    let count =
        if readable([descriptor], Duration::ZERO)[0] { source.read(&mut buffer).unwrap_or(0) } else { 0 };
    into.extend_from_slice(&buffer[..count]);
    count
}

impl Pipes {
    pub fn new() -> io::Result<Self> {
        let ((out_reader, out_writer), (error_reader, error_writer), (socket, worker_socket)) =
            (io::pipe()?, io::pipe()?, UnixStream::pair()?);
        Ok(Self {
            readers: [out_reader, error_reader],
            writers: [out_writer, error_writer],
            socket,
            worker_socket,
            math_sockets: UnixStream::pair()?.into(),
        })
    }

    /// Sends a `:math` cell and waits for its changes. `None` if the worker ends first.
    pub fn exchange(&self, cell: &MathCell, is_alive: &dyn Fn() -> bool) -> Option<Vec<MathChange>> {
        let (mut socket, mut answer) = (&self.math_sockets[0], Vec::new());
        socket.set_write_timeout(Some(POLLING)).ok()?;
        let request = serde_json::to_string(cell).ok()? + "\n";
        let mut unsent = request.as_bytes();
        while !answer.ends_with(b"\n") {
            let sent = if unsent.is_empty() { 0 } else { socket.write(unsent).unwrap_or(0) };
            unsent = &unsent[sent..];
            let is_answering = unsent.is_empty() && readable([socket.as_raw_fd()], POLLING)[0];
            if read_waiting(socket, socket.as_raw_fd(), &mut answer) + sent == 0
                && !is_answering
                && !is_alive()
            {
                return None;
            }
        }
        serde_json::from_slice(&answer).ok()
    }

    /// Drops the half of a conversation that a dead worker left.
    pub fn reset(&self) {
        for socket in [&self.socket, &self.worker_socket].into_iter().chain(&self.math_sockets) {
            while read_waiting(socket, socket.as_raw_fd(), &mut Vec::new()) > 0 {}
        }
    }
}

/// How a job went, as seen from outside evcxr.
#[derive(Default)]
pub struct Observed {
    pub ending: Option<Ending>,
    pub unkept: Vec<String>,
    /// The worker ignored an interrupt, and was killed.
    pub killed: bool,
}

pub struct Pump<'a> {
    pub pipes: &'a Pipes,
    pub frontend: &'a dyn Frontend,
    pub interrupt: &'a Interrupt,
    pub notation: &'a str,
    pub signal_children: &'a (dyn Fn() + Sync),
    pub kill_worker: &'a (dyn Fn() + Sync),
}

/// The state of one job.
struct Flow<'a> {
    pump: &'a Pump<'a>,
    observed: Observed,
    printed: [Vec<u8>; 2],
    reports: Vec<u8>,
    running: bool,
    /// How many `evcxr_display` calls are under way.
    marker_depth: usize,
    stage: Option<String>,
    started: Instant,
    last_output: Instant,
    last_batch: Instant,
    shown_second: u64,
    signalled: Option<Instant>,
}

fn bundle(forms: Forms) -> Bundle {
    forms.into_iter().map(|(mime, content)| (mime, content.into())).collect()
}

impl Pump<'_> {
    /// Runs the job on this thread, and pumps on another. All output has been passed on by the return.
    pub fn during<T>(&self, job: impl FnOnce() -> T) -> io::Result<(T, Observed)> {
        let (finished, working) = io::pipe()?;
        let now = Instant::now();
        let flow = Flow {
            pump: self,
            observed: Observed::default(),
            printed: Default::default(),
            reports: Vec::new(),
            running: false,
            marker_depth: 0,
            stage: None,
            started: now,
            last_output: now,
            last_batch: now,
            shown_second: 0,
            signalled: None,
        };
        std::thread::scope(|scope| {
            let pumping = scope.spawn(move || flow.run(&finished));
            // Closing the pipe, by return or by panic, ends the pump.
            let result = (working, job()).1;
            Ok((result, pumping.join().map_err(|_| io::Error::other("the output thread failed"))?))
        })
    }
}

impl Flow<'_> {
    fn run(mut self, finished: &PipeReader) -> Observed {
        let Pipes { readers, socket, .. } = self.pump.pipes;
        loop {
            let [.., reported, done] = readable(
                [readers[0].as_raw_fd(), readers[1].as_raw_fd(), socket.as_raw_fd(), finished.as_raw_fd()],
                POLLING,
            );
            self.read_printed();
            if done {
                self.marker_depth = 0;
                self.send_printed(true);
                return self.observed;
            }
            if reported {
                self.read_reports();
            }
            if self.last_batch.elapsed() >= BATCH_AGE
                || self.printed.iter().any(|bytes| bytes.len() >= BATCH_BYTES)
            {
                self.send_printed(false);
            }
            self.heed_interrupt();
            self.show_progress();
        }
    }

    fn emit(&mut self, output: Output) {
        self.pump.frontend.emit(output);
        self.last_output = Instant::now();
    }

    fn read_printed(&mut self) {
        for (reader, bytes) in self.pump.pipes.readers.iter().zip(&mut self.printed) {
            read_waiting(reader, reader.as_raw_fd(), bytes);
        }
    }

    /// Unless it is to send `all`, it keeps back a character that is cut short.
    fn send_printed(&mut self, all: bool) {
        for (index, name) in STREAMS.into_iter().enumerate().skip(usize::from(self.marker_depth > 0)) {
            let bytes = &mut self.printed[index];
            let cut =
                if all { 0 } else { bytes.utf8_chunks().last().map_or(0, |chunk| chunk.invalid().len()) };
            let text = String::from_utf8_lossy(bytes.drain(..bytes.len() - cut).as_slice()).into_owned();
            if !text.is_empty() {
                self.emit(Output::Stream { name, text });
            }
        }
        self.last_batch = Instant::now();
    }

    fn read_reports(&mut self) {
        let mut socket = &self.pump.pipes.socket;
        let mut searched = self.reports.len();
        read_waiting(socket, socket.as_raw_fd(), &mut self.reports);
        while let Some(length) = self.reports[searched..].iter().position(|&byte| byte == b'\n') {
            let line: Vec<u8> = self.reports.drain(..=searched + length).collect();
            searched = 0;
            if let Some(answer) = serde_json::from_slice(&line).ok().and_then(|report| self.answer(report)) {
                let _ =
                    socket.write_all((serde_json::to_string(&answer).unwrap_or_default() + "\n").as_bytes());
            }
        }
    }

    fn answer(&mut self, report: Report) -> Option<Answer> {
        if let Report::Progress(stage) = report {
            self.stage = stage;
            return None;
        }
        // The worker waits for the answer, so all that it printed before is in the pipes.
        self.read_printed();
        self.send_printed(false);
        let Pump { interrupt, frontend, notation, .. } = self.pump;
        match report {
            Report::Begin if interrupt.is_requested() => return Some(Answer::Interrupted),
            Report::Begin => {
                (self.running, self.last_output) = (true, Instant::now());
                return Some(Answer::Begun { notation: (*notation).into() });
            }
            Report::Input { prompt, password } => {
                let answer = frontend.input(&prompt, password);
                self.last_output = Instant::now();
                return Some(if interrupt.is_requested() {
                    Answer::Interrupted
                } else {
                    answer.map_or_else(Answer::Refused, Answer::Text)
                });
            }
            Report::Show(forms) => self.emit(Output::Display { bundle: bundle(forms), id: None }),
            Report::Result(forms) => self.emit(Output::Result(bundle(forms))),
            Report::Live { id, forms, first: true } => {
                self.emit(Output::Display { bundle: bundle(forms), id: Some(id) })
            }
            Report::Live { id, forms, first: false } => {
                self.emit(Output::Update { bundle: bundle(forms), id })
            }
            Report::MarkersBegin => self.marker_depth += 1,
            Report::MarkersEnd { is_result } => self.end_markers(is_result),
            Report::End { ending, unkept } => {
                (self.running, self.observed.ending, self.observed.unkept) = (false, Some(ending), unkept)
            }
            Report::Progress(_) => {}
        }
        Some(Answer::Continue)
    }

    fn end_markers(&mut self, is_result: bool) {
        self.marker_depth = self.marker_depth.saturating_sub(1);
        if self.marker_depth > 0 {
            return;
        }
        let (mut bundles, rest) = markers::read(&String::from_utf8_lossy(&self.printed[0]));
        self.printed[0] = rest.into();
        self.send_printed(false);
        let result = bundles.pop_if(|_| is_result);
        bundles
            .into_iter()
            .map(|bundle| Output::Display { bundle, id: None })
            .chain(result.map(Output::Result))
            .for_each(|output| self.emit(output));
    }

    fn heed_interrupt(&mut self) {
        if !self.pump.interrupt.is_requested() {
            return;
        }
        match self.signalled {
            Some(since) if since.elapsed() < GRACE => return,
            Some(_) if self.running => {
                (self.pump.kill_worker)();
                (self.running, self.observed.killed) = (false, true);
            }
            // A compiler that started after the last signal gets one too.
            _ => (self.pump.signal_children)(),
        }
        self.signalled = Some(Instant::now());
    }

    fn show_progress(&mut self) {
        let second = self.started.elapsed().as_secs();
        if self.last_output.elapsed() >= SILENCE
            && std::mem::replace(&mut self.shown_second, second) != second
        {
            let stage = self
                .stage
                .as_ref()
                .filter(|_| self.running)
                .map_or(String::new(), |stage| format!("; {stage}"));
            self.pump.frontend.emit(Output::Progress(format!(
                "{} for {second} s{stage}",
                if self.running { "Running" } else { "Working" }
            )));
        }
    }
}
