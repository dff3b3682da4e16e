//! A cell's outputs as IOPub messages, and its questions on the stdin channel.

use super::message::Request;
use super::sockets::{Channel, Outbox};
use crate::language::{Bundle, Frontend, Interrupt, Output, plain};
use serde_json::{Value, json};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The protocol cannot delete one output. A progress line that stands alone is cleared with the cell; one
/// that stands among other outputs is made blank, and is used again if the cell falls silent again.
#[derive(Default)]
struct Shown {
    /// Whether there is an output, or the echo of an answer, that clearing would take away.
    has_more: bool,
    /// The id of the progress line, blank or not.
    line: Option<String>,
    is_showing: bool,
    result: Option<String>,
}

pub struct Publisher<'a> {
    request: &'a Request,
    count: u64,
    iopub: &'a Outbox,
    stdin: &'a Mutex<Channel>,
    interrupt: &'a Interrupt,
    shown: Mutex<Shown>,
}

fn display(bundle: Bundle, id: Option<&str>) -> Value {
    json!({ "data": bundle, "metadata": {}, "transient": id.map_or(json!({}), |id| json!({ "display_id": id })) })
}

impl<'a> Publisher<'a> {
    pub fn new(
        request: &'a Request,
        count: u64,
        iopub: &'a Outbox,
        stdin: &'a Mutex<Channel>,
        interrupt: &'a Interrupt,
    ) -> Self {
        Self { request, count, iopub, stdin, interrupt, shown: Mutex::default() }
    }

    pub fn publish(&self, kind: &str, content: Value) {
        if !self.request.flag("silent", false) {
            let _ = self.iopub.blocking_send(self.request.broadcast(kind, content));
        }
    }

    fn show_progress(&self, shown: &mut Shown, text: String) {
        let kind = if shown.line.is_some() { "update_display_data" } else { "display_data" };
        // A line that was cleared came before all else, and is not the one that comes after.
        let id = || format!("progress-{}-{}", self.request.header.msg_id, u8::from(shown.has_more));
        let id = shown.line.take().unwrap_or_else(id);
        self.publish(kind, display(plain(text), Some(&id)));
        (shown.line, shown.is_showing) = (Some(id), true);
    }

    /// Takes the progress line away, before something else is shown or the cell ends.
    fn remove_progress(&self, shown: &mut Shown) {
        if std::mem::take(&mut shown.is_showing) {
            self.publish("update_display_data", display(plain(""), shown.line.as_deref()));
            if !shown.has_more {
                self.publish("clear_output", json!({ "wait": false }));
                shown.line = None;
            }
        }
        shown.has_more = true;
    }

    /// Takes the progress line away, and gives the text of the cell's result.
    pub fn finish(&self) -> Option<String> {
        let mut shown = lock(&self.shown);
        self.remove_progress(&mut shown);
        shown.result.take()
    }
}

impl Frontend for Publisher<'_> {
    fn emit(&self, output: Output) {
        let mut shown = lock(&self.shown);
        let (kind, content) = match output {
            Output::Progress(line) => return self.show_progress(&mut shown, line),
            Output::Stream { name, text } => ("stream", json!({ "name": name, "text": text })),
            Output::Display { bundle, id } => ("display_data", display(bundle, id.as_deref())),
            Output::Update { bundle, id } => ("update_display_data", display(bundle, Some(&id))),
            Output::Result(bundle) => {
                shown.result = bundle.get("text/plain").and_then(Value::as_str).map(String::from);
                ("execute_result", json!({ "data": bundle, "metadata": {}, "execution_count": self.count }))
            }
        };
        self.remove_progress(&mut shown);
        self.publish(kind, content);
    }

    fn input(&self, prompt: &str, password: bool) -> Result<String, String> {
        if !self.request.flag("allow_stdin", true) {
            return Err(NOBODY.into());
        }
        self.remove_progress(&mut lock(&self.shown));
        let stdin = lock(self.stdin);
        // Late answers to a question that was interrupted are not answers to this one.
        stdin.incoming.try_iter().for_each(drop);
        let question =
            self.request.answer("input_request", json!({ "prompt": prompt, "password": password }));
        let id = question.header.msg_id.clone();
        let _ = stdin.outgoing.blocking_send(question);
        while !self.interrupt.is_requested() {
            if let Ok(reply) = stdin.incoming.recv_timeout(Duration::from_millis(50))
                && reply.kind() == "input_reply"
                && reply
                    .parent
                    .as_ref()
                    .is_none_or(|parent| *parent == id || *parent == self.request.header.msg_id)
            {
                return Ok(reply.content["value"].as_str().unwrap_or_default().into());
            }
        }
        Err("the question was interrupted".into())
    }
}

const NOBODY: &str = "there is nobody to ask for input: this client runs the notebook unattended";

/// Keeps only the result, for `user_expressions`.
#[derive(Default)]
pub struct Collector(Mutex<Bundle>);

impl Collector {
    pub fn result(&self) -> Bundle {
        lock(&self.0).clone()
    }
}

impl Frontend for Collector {
    fn emit(&self, output: Output) {
        if let Output::Result(bundle) = output {
            *lock(&self.0) = bundle;
        }
    }

    fn input(&self, _: &str, _: bool) -> Result<String, String> {
        Err(NOBODY.into())
    }
}
