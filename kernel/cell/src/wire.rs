//! What the worker and the kernel say to each other: a line of JSON a message, on a socket of
//! their own, so that nothing a cell prints can pass for one. Both crates compile this file.

use serde::{Deserialize, Serialize};

/// Holds the worker's two inherited descriptors: the socket, and the pipe for standard output.
pub const DESCRIPTORS: &str = "PADIC_KERNEL_DESCRIPTORS";

/// The folder of the cells' generated sources, as the compiler names it.
pub const SOURCES: &str = "cells/";

pub type Forms = Vec<(String, String)>;

/// The kernel answers each but `Progress`, once it has passed on all that was printed before.
#[derive(Serialize, Deserialize)]
pub enum Report {
    Begin,
    Show(Forms),
    Result(Forms),
    Live {
        id: String,
        forms: Forms,
        first: bool,
    },
    /// What is printed from here to `MarkersEnd` is the work of an `evcxr_display`.
    MarkersBegin,
    MarkersEnd {
        is_result: bool,
    },
    Input {
        prompt: String,
        password: bool,
    },
    Progress(Option<String>),
    /// `unkept` names the variables that the cell took and that have no copy, or that it did not find.
    End {
        ending: Ending,
        unkept: Vec<String>,
    },
}

#[derive(Serialize, Deserialize)]
pub enum Ending {
    Finished,
    /// It left by `return`, so its own variables were not stored.
    Returned,
    Interrupted,
    /// It did not begin, as some variables are not there with their types.
    Unready,
    Failed {
        name: String,
        message: String,
        position: Option<Position>,
    },
}

/// A place in the generated source of this cell, or of an earlier one.
#[derive(Serialize, Deserialize)]
pub struct Position {
    pub file: String,
    pub line: u32,
    pub column: u32,
}

#[derive(Serialize, Deserialize)]
pub enum Answer {
    Continue,
    Begun { notation: String },
    Text(String),
    Refused(String),
    Interrupted,
}
