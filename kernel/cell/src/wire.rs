//! What the worker and the kernel say to each other: a line of JSON a message, on a socket of
//! their own, so that nothing a cell prints can pass for one. Both crates compile this file.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Holds the worker's inherited descriptors: the socket for its reports, the pipe for standard output, and
/// the socket on which `:math` cells come.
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
    Failed(Fault),
}

#[derive(Default, Serialize, Deserialize)]
pub struct Fault {
    pub name: String,
    pub message: String,
    /// Where it arose in the text of `:math`, and then the calls that led there.
    pub quotes: Vec<Quote>,
    pub position: Option<Position>,
    pub hints: Vec<String>,
}

/// Some bytes of the text of a `:math` cell.
#[derive(Serialize, Deserialize)]
pub struct Quote {
    pub name: String,
    pub text: String,
    pub bytes: std::ops::Range<usize>,
}

/// The worker reports on it as on a Rust cell, and then answers with the list of its changes.
#[derive(Serialize, Deserialize)]
pub struct MathCell {
    pub code: String,
    /// What a message calls it.
    pub name: String,
    /// The type of each variable of the notebook.
    pub variables: BTreeMap<String, String>,
    /// Why each variable that the reader may still count on is gone.
    pub lost: BTreeMap<String, String>,
}

#[derive(Serialize, Deserialize)]
pub struct MathChange {
    pub name: String,
    /// `None` if the variable was killed.
    pub rust_type: Option<String>,
    /// If it is a function, the global names in its body.
    pub function_names: Option<Vec<String>>,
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
