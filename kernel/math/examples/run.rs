//! Runs the cells of the standard input, with a line of `---` between them, and prints what each gives.

use padic_math::{Interpreter, STACK_BYTES, Transcript};

fn main() -> std::io::Result<()> {
    let cells = std::io::read_to_string(std::io::stdin())?;
    let run = move || {
        let mut interpreter = Interpreter::default();
        for (index, cell) in cells.split("\n---\n").enumerate() {
            let mut transcript = Transcript::default();
            let outcome = interpreter.run(cell, &format!("cell [{}]", index + 1), &mut transcript);
            println!(
                "{}{}",
                transcript.shown().trim_end(),
                outcome.err().map_or(String::new(), |failure| failure.to_string())
            );
        }
    };
    std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(run)?
        .join()
        .map_err(|_| std::io::Error::other("a cell panicked"))
}
