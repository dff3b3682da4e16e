//! A cell's outputs as IOPub messages, and its questions on the stdin channel.

use super::message::Request;
use super::sockets::{Channel, Outbox};
use crate::language::{Bundle, Frontend, Interrupt, Output, plain};
use serde_json::{Value, json};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// The most output that is kept to be sent again; past it, no progress line is shown.
const MOST_KEPT: usize = 16 << 20;

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The protocol cannot delete one output. To take the progress line away, the cell is cleared
/// and what came before the line is sent again.
#[derive(Default)]
struct Shown {
    outputs: Vec<(&'static str, Value)>,
    bytes: usize,
    progress: Option<String>,
    lines: usize,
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

    fn show_progress(&self, shown: &mut Shown, line: String) {
        if let Some(id) = &shown.progress {
            return self.publish("update_display_data", display(plain(line), Some(id)));
        }
        if shown.bytes <= MOST_KEPT {
            shown.lines += 1;
            let id =
                shown.progress.insert(format!("progress-{}-{}", self.request.header.msg_id, shown.lines));
            self.publish("display_data", display(plain(line), Some(id)));
        }
    }

    fn remove_progress(&self, shown: &mut Shown) {
        let Some(id) = shown.progress.take() else { return };
        self.publish("update_display_data", display(Bundle::new(), Some(&id)));
        // A console cannot clear, and would print twice what is sent again.
        if !self.request.is_from_console() || shown.outputs.is_empty() {
            self.publish("clear_output", json!({ "wait": false }));
            shown.outputs.iter().for_each(|(kind, content)| self.publish(kind, content.clone()));
        }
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
        let size =
            |bundle: &Bundle| bundle.values().map(|form| form.as_str().map_or(1000, str::len)).sum::<usize>();
        let (bytes, kind, content) = match output {
            Output::Progress(line) => return self.show_progress(&mut shown, line),
            Output::Stream { name, text } => (text.len(), "stream", json!({ "name": name, "text": text })),
            Output::Display { bundle, id } => (size(&bundle), "display_data", display(bundle, id.as_deref())),
            Output::Update { bundle, id } => {
                (size(&bundle), "update_display_data", display(bundle, Some(&id)))
            }
            Output::Result(bundle) => {
                shown.result = bundle.get("text/plain").and_then(Value::as_str).map(String::from);
                (
                    size(&bundle),
                    "execute_result",
                    json!({ "data": bundle, "metadata": {}, "execution_count": self.count }),
                )
            }
        };
        self.remove_progress(&mut shown);
        shown.bytes += bytes + 1000;
        if shown.bytes <= MOST_KEPT {
            shown.outputs.push((kind, content.clone()));
        } else {
            shown.outputs = Vec::new();
        }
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
