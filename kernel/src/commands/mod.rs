//! The command line.

mod doctor;
mod export;
mod install;
mod jupyter;
mod lab;
mod mathml;
#[path = "../../display/src/files/replace.rs"]
mod replace;
mod slides;

use crate::session::{Scratch, Session, run_janitor};
use anyhow::Result;
use clap::Parser;
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

/// A Jupyter kernel for p-adic notebooks.
#[derive(Parser)]
#[command(name = "padic-kernel", version)]
enum Command {
    /// Install the kernel and open the lectures in JupyterLab
    Lab {
        /// Where your copy of the lectures goes; files already there are kept [default: ~/padic-lectures]
        #[arg(long, value_name = "DIR")]
        lectures: Option<PathBuf>,
        /// Further arguments, for JupyterLab
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Register the kernel with Jupyter, as `padic`, and build its library
    Install {
        /// Install under DIR/share/jupyter, with the built library, for every user of that Jupyter
        #[arg(long, value_name = "DIR")]
        prefix: Option<PathBuf>,
    },
    /// Remove the kernel from Jupyter
    Uninstall {
        /// The prefix that it was installed under
        #[arg(long, value_name = "DIR")]
        prefix: Option<PathBuf>,
    },
    /// Run notebooks and write them as pages
    Export {
        #[arg(required = true, value_name = "NOTEBOOK")]
        notebooks: Vec<PathBuf>,
        #[arg(long, value_enum, default_value = "html")]
        to: export::Format,
        /// Where the pages go [default: beside each notebook]
        #[arg(long, value_name = "DIR")]
        output_dir: Option<PathBuf>,
    },
    /// Check all that the kernel needs, and say how to mend it
    Doctor,
    /// Serve a Jupyter client; the kernelspec runs this
    Start {
        connection_file: PathBuf,
        /// Some clients pass their own arguments on
        #[arg(trailing_var_arg = true, allow_hyphen_values = true, hide = true)]
        ignored: Vec<OsString>,
    },
    #[command(hide = true)]
    Janitor { folder: PathBuf },
}

pub fn run() -> Result<ExitCode> {
    match Command::parse() {
        Command::Lab { lectures, arguments } => lab::run(lectures, &arguments)?,
        Command::Install { prefix } => install::install(prefix.as_deref())?,
        Command::Uninstall { prefix } => install::uninstall(prefix.as_deref())?,
        Command::Export { notebooks, to, output_dir } => export::run(&notebooks, to, output_dir.as_deref())?,
        Command::Doctor => return Ok(doctor::run()),
        Command::Start { connection_file, .. } => {
            // SAFETY: no thread has been started yet.
            let scratch = unsafe { Scratch::create() }?;
            crate::protocol::serve(&connection_file, |interrupt| Session::start(&scratch, interrupt))?;
        }
        Command::Janitor { folder } => run_janitor(&folder),
    }
    Ok(ExitCode::SUCCESS)
}
