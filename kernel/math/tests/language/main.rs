//! The interpreter beside PARI/GP, whose manual is its specification, beside the released formulas, and under
//! hostile input.

mod differences;
mod errors;
mod fuzz;
mod generated;
mod oracle;
mod programs;
mod reference;
mod released;
mod sage;
mod table;
mod types;

use padic_math::{Failure, Interpreter, STACK_BYTES, Transcript};
use std::panic::{catch_unwind, resume_unwind};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

/// How long one input may take before it counts as a hang. It allows for a busy machine.
const PATIENCE: Duration = Duration::from_secs(30);

/// The seed of all random input, which `PADIC_SEED` overrides.
fn seed() -> u64 {
    std::env::var("PADIC_SEED").map_or(1897, |text| text.parse().expect("PADIC_SEED is a whole number"))
}

fn pick<T: Copy>(random: &mut fastrand::Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// Why a program stopped before its end.
struct Stop {
    kind: String,
    message: String,
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        Self { kind: failure.kind().to_owned(), message: failure.message() }
    }
}

impl Stop {
    fn is_panic(&self) -> bool {
        self.kind == "Panic"
    }
}

impl std::fmt::Display for Stop {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}: {}", self.kind, self.message)
    }
}

/// What a program prints in a fresh interpreter.
fn run(code: &str) -> Result<String, Stop> {
    let (mut interpreter, mut transcript) = (Interpreter::default(), Transcript::default());
    interpreter.run(code, "cell [1]", &mut transcript)?;
    Ok(transcript.printed().to_owned())
}

/// Runs cells in one interpreter, on a thread with the stack that it asks for.
fn notebook(cells: &[&str]) -> Vec<Result<Transcript, Failure>> {
    let mut interpreter = Interpreter::default();
    let run = |(index, code): (usize, &&str)| {
        let mut transcript = Transcript::default();
        interpreter.run(code, &format!("cell [{}]", index + 1), &mut transcript).map(|()| transcript)
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        let worker = thread.spawn_scoped(scope, || cells.iter().enumerate().map(run).collect());
        worker.unwrap().join().unwrap_or_else(|panic| resume_unwind(panic))
    })
}

/// The failure of the last cell. The others must run.
#[track_caller]
fn failure(cells: &[&str]) -> Failure {
    let mut outcomes = notebook(cells);
    let last = outcomes.pop().unwrap();
    assert!(outcomes.iter().all(Result::is_ok), "an earlier cell fails: {cells:?}");
    last.err().unwrap_or_else(|| panic!("the last cell runs: {cells:?}"))
}

/// Asserts what each cell prints and shows, with a shown value between `<` and `>`.
#[track_caller]
fn assert_outputs(cases: &[(&str, &str)]) {
    let complaint = |&(code, expected): &(&str, &str)| {
        let output = match notebook(&[code]).remove(0) {
            Ok(transcript) => transcript.shown().trim_end().to_owned(),
            Err(failure) => failure.to_string(),
        };
        (output != expected).then(|| format!("{code}\n  expected: {expected}\n  ours:     {output}"))
    };
    report(&Vec::from_iter(cases.iter().filter_map(complaint)), cases.len());
}

/// Asserts the kind of each cell's failure, and a part of its message or its hints.
#[track_caller]
fn assert_failures(cases: &[(&str, &str, &str)]) {
    let complaint = |&(code, kind, part): &(&str, &str, &str)| {
        let outcome = match notebook(&[code]).remove(0) {
            Ok(transcript) => format!("it gives {}", transcript.shown()),
            Err(failure) => {
                let text = [&[failure.message()], failure.hints()].concat().join("\n");
                if failure.kind() == kind && text.contains(part) {
                    return None;
                }
                failure.to_string()
            }
        };
        Some(format!("{}\n  expected: {kind}, {part}\n  ours:     {}", abridged(code), abridged(&outcome)))
    };
    report(&Vec::from_iter(cases.iter().filter_map(complaint)), cases.len());
}

/// The outcome of `work` for each input, on a thread with the stack that the interpreter asks for.
///
/// A panic is the outcome of its input alone. A hang fails the test, and names the input.
fn outcomes<T: Send + 'static>(inputs: &[String], work: fn(&str) -> Result<T, Stop>) -> Vec<Result<T, Stop>> {
    let (sender, receiver) = channel();
    let copies = inputs.to_vec();
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        for input in copies {
            let outcome = catch_unwind(|| work(&input))
                .unwrap_or_else(|_| Err(Stop { kind: "Panic".into(), message: "it was not caught".into() }));
            if sender.send(outcome).is_err() {
                break;
            }
        }
    });
    let worker = worker.unwrap();
    let mut outcomes = Vec::new();
    for input in inputs {
        match receiver.recv_timeout(PATIENCE) {
            Ok(outcome) => outcomes.push(outcome),
            Err(RecvTimeoutError::Timeout) => panic!("no end with seed {}: {}", seed(), abridged(input)),
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    worker.join().unwrap_or_else(|panic| resume_unwind(panic));
    outcomes
}

fn abridged(text: &str) -> String {
    match text.char_indices().nth(600) {
        Some((end, _)) => format!("{}… ({} bytes)", &text[..end], text.len()),
        None => text.to_owned(),
    }
}

/// Fails with all the complaints together, if there is one.
#[track_caller]
fn report(complaints: &[String], total: usize) {
    let (count, list) = (complaints.len(), complaints.join("\n\n"));
    assert!(complaints.is_empty(), "{list}\n\n{count} of {total} went wrong, with seed {}", seed());
}
