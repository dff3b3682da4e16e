//! All that the protocol and the session know of each other.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// An output in its forms, by MIME type.
pub type Bundle = serde_json::Map<String, serde_json::Value>;

pub fn plain(text: impl Into<String>) -> Bundle {
    Bundle::from_iter([("text/plain".to_owned(), text.into().into())])
}

pub enum Output {
    Stream {
        name: &'static str,
        text: String,
    },
    Display {
        bundle: Bundle,
        id: Option<String>,
    },
    Update {
        bundle: Bundle,
        id: String,
    },
    Result(Bundle),
    /// A line that replaces the one before, and is not kept.
    Progress(String),
}

#[derive(Debug)]
pub struct Failure {
    pub name: String,
    pub message: String,
    /// The lines under the message: the place in the cell, and hints.
    pub details: Vec<String>,
}

impl Failure {
    pub fn new(name: &str, message: impl Into<String>) -> Self {
        Self { name: name.into(), message: message.into(), details: Vec::new() }
    }

    pub fn internal(cause: impl std::fmt::Display) -> Self {
        Self::new("InternalError", cause.to_string())
    }

    pub fn interrupted() -> Self {
        Self::new("KeyboardInterrupt", "the cell was interrupted")
    }
}

/// The client, as a running cell sees it.
pub trait Frontend: Sync {
    fn emit(&self, output: Output);

    /// A line from the reader, or why there is none.
    /// <https://jupyter-client.readthedocs.io/en/stable/messaging.html#messages-on-the-stdin-router-dealer-channel>
    fn input(&self, prompt: &str, password: bool) -> Result<String, String>;
}

/// Set when the user asks to stop the running cell.
#[derive(Clone, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn set(&self, requested: bool) {
        self.0.store(requested, Ordering::Relaxed);
    }

    pub fn is_requested(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

pub enum Completeness {
    Complete,
    Incomplete { indent: String },
    Invalid,
}

#[derive(Default)]
pub struct Completions {
    /// The bytes that a match replaces.
    pub range: std::ops::Range<usize>,
    /// Each text with its kind.
    pub matches: Vec<(String, &'static str)>,
}

/// Positions are in bytes here; the protocol turns them into code points.
pub trait Language: Send {
    /// <https://jupyter-client.readthedocs.io/en/stable/messaging.html#execute>
    fn execute(&mut self, code: &str, count: u64, frontend: &dyn Frontend) -> Result<(), Failure>;

    /// <https://jupyter-client.readthedocs.io/en/stable/messaging.html#completion>
    fn complete(&mut self, code: &str, cursor: usize) -> Completions;

    /// <https://jupyter-client.readthedocs.io/en/stable/messaging.html#introspection>
    fn inspect(&mut self, code: &str, cursor: usize) -> Option<Bundle>;

    /// <https://jupyter-client.readthedocs.io/en/stable/messaging.html#code-completeness>
    fn is_complete(&self, code: &str) -> Completeness;
}
