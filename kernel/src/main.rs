//! A Jupyter kernel for p-adic notebooks, and the commands that install and check it.

mod commands;
mod language;
mod places;
mod protocol;
mod session;

/// The files that the binary carries, by their paths in the workspace.
mod embedded {
    include!(concat!(env!("OUT_DIR"), "/embedded.rs"));
}

use std::process::ExitCode;

/// The analyser allocates a great deal.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    // This binary is also evcxr's worker, and the tools that evcxr calls.
    let outcome = session::run_as_tool().unwrap_or_else(|| {
        evcxr::runtime_hook();
        commands::run()
    });
    outcome.unwrap_or_else(|error| {
        eprintln!("padic-kernel: {error:#}");
        ExitCode::FAILURE
    })
}
