//! The shell channel: one request at a time, on a thread of its own.

use super::history::History;
use super::message::Request;
use super::outputs::{Collector, Publisher};
use super::sockets::{Channel, Outbox};
use crate::language::{Completeness, Failure, Interrupt, Language};
use serde_json::{Value, json};
use std::collections::VecDeque;
use std::sync::Mutex;
use std::time::Duration;

/// After an error, requests that the client had already sent get this long to arrive.
const IN_FLIGHT: Duration = Duration::from_millis(40);
/// What people type to leave a console.
const FAREWELLS: [&str; 3] = ["exit", "quit", ":quit"];

pub struct Shell<L> {
    language: L,
    channel: Channel,
    stdin: Mutex<Channel>,
    iopub: Outbox,
    interrupt: Interrupt,
    count: u64,
    history: History,
    /// Requests that were waiting when a cell failed.
    behind_error: VecDeque<Request>,
}

fn error_content(failure: &Failure) -> Value {
    let headline = format!("\x1b[1m{}\x1b[0m: {}", failure.name, failure.message);
    let traceback: Vec<&String> = [&headline].into_iter().chain(&failure.details).collect();
    json!({ "ename": failure.name, "evalue": failure.message, "traceback": traceback })
}

fn with(mut content: Value, more: Value) -> Value {
    content
        .as_object_mut()
        .into_iter()
        .zip(more.as_object())
        .for_each(|(fields, more)| fields.extend(more.clone()));
    content
}

fn refusal(failure: &Failure) -> Value {
    with(error_content(failure), json!({ "status": "error" }))
}

/// The byte of the request's cursor, which counts code points.
fn cursor(request: &Request, code: &str) -> usize {
    request.content["cursor_pos"]
        .as_u64()
        .and_then(|points| code.char_indices().nth(points as usize))
        .map_or(code.len(), |(byte, _)| byte)
}

impl<L: Language> Shell<L> {
    pub fn new(language: L, channel: Channel, stdin: Channel, iopub: Outbox, interrupt: Interrupt) -> Self {
        Self {
            language,
            channel,
            stdin: Mutex::new(stdin),
            iopub,
            interrupt,
            count: 0,
            history: History::default(),
            behind_error: VecDeque::new(),
        }
    }

    pub fn run(mut self) {
        loop {
            let aborted = !self.behind_error.is_empty();
            let Some(request) = self.behind_error.pop_front().or_else(|| self.channel.incoming.recv().ok())
            else {
                return;
            };
            self.interrupt.set(false);
            let _ = self.iopub.blocking_send(request.status("busy"));
            if let Some(content) = self.handle(&request, aborted) {
                let _ = self.channel.outgoing.blocking_send(request.reply(content));
            }
            let _ = self.iopub.blocking_send(request.status("idle"));
            if request.kind() == "shutdown_request" {
                return;
            }
        }
    }

    /// The content of the reply, if the request has one.
    fn handle(&mut self, request: &Request, aborted: bool) -> Option<Value> {
        Some(match (request.kind(), request.content["code"].as_str()) {
            ("kernel_info_request", _) => super::kernel_info(),
            ("comm_info_request", _) => json!({ "status": "ok", "comms": {} }),
            ("history_request", _) => {
                json!({ "status": "ok", "history": self.history.select(&request.content) })
            }
            ("shutdown_request", _) => json!({ "status": "ok", "restart": request.flag("restart", false) }),
            ("comm_open", _) => {
                // The kernel has no comm targets, and must say so by closing.
                let _ =
                    self.iopub.blocking_send(request.broadcast(
                        "comm_close",
                        json!({ "comm_id": request.content["comm_id"], "data": {} }),
                    ));
                return None;
            }
            ("execute_request", _) if aborted => {
                json!({ "status": "aborted", "execution_count": self.count })
            }
            ("execute_request", Some(code))
                if request.is_from_console() && FAREWELLS.contains(&code.trim()) =>
            {
                let leave = json!({ "source": "ask_exit", "keepkernel": false });
                json!({ "status": "ok", "execution_count": self.count, "payload": [leave], "user_expressions": {} })
            }
            ("execute_request", Some(code)) => self.execute(request, code),
            ("complete_request", Some(code)) => self.complete(code, cursor(request, code)),
            ("inspect_request", Some(code)) => {
                let found = self.language.inspect(code, cursor(request, code));
                json!({ "status": "ok", "found": found.is_some(), "data": found.unwrap_or_default(), "metadata": {} })
            }
            ("is_complete_request", Some(code)) => match self.language.is_complete(code) {
                Completeness::Complete => json!({ "status": "complete" }),
                Completeness::Incomplete { indent } => json!({ "status": "incomplete", "indent": indent }),
                Completeness::Invalid => json!({ "status": "invalid" }),
            },
            ("execute_request" | "complete_request" | "inspect_request" | "is_complete_request", None) => {
                with(
                    refusal(&Failure::new("BadRequest", "the request has no `code`")),
                    json!({ "execution_count": self.count }),
                )
            }
            _ => return None,
        })
    }

    fn complete(&mut self, code: &str, cursor: usize) -> Value {
        let completions = self.language.complete(code, cursor);
        let points = |byte: usize| code.char_indices().take_while(|&(at, _)| at < byte).count();
        let (start, end) = (points(completions.range.start), points(completions.range.end));
        let kinds: Vec<Value> = completions
            .matches
            .iter()
            .map(|(text, kind)| json!({ "start": start, "end": end, "text": text, "type": kind }))
            .collect();
        let matches: Vec<&String> = completions.matches.iter().map(|(text, _)| text).collect();
        json!({ "status": "ok", "matches": matches, "cursor_start": start, "cursor_end": end, "metadata": { "_jupyter_types_experimental": kinds } })
    }

    fn execute(&mut self, request: &Request, code: &str) -> Value {
        let silent = request.flag("silent", false);
        let stored = !silent && request.flag("store_history", true);
        self.count += u64::from(stored);
        let publisher = Publisher::new(request, self.count, &self.iopub, &self.stdin, &self.interrupt);
        publisher.publish("execute_input", json!({ "code": code, "execution_count": self.count }));
        let outcome = self.language.execute(code, self.count, &publisher);
        let result = publisher.finish();
        if stored {
            self.history.record(self.count, code, result);
        }
        let Err(failure) = outcome else {
            return json!({ "status": "ok", "execution_count": self.count, "payload": [], "user_expressions": self.evaluate_all(request) });
        };
        publisher.publish("error", error_content(&failure));
        if !silent && request.flag("stop_on_error", true) {
            std::thread::sleep(IN_FLIGHT);
            self.behind_error.extend(self.channel.incoming.try_iter());
        }
        with(refusal(&failure), json!({ "execution_count": self.count }))
    }

    fn evaluate_all(&mut self, request: &Request) -> Value {
        let evaluate = |(name, expression): (&String, &Value)| {
            let collector = Collector::default();
            let value = match self.language.execute(
                expression.as_str().unwrap_or_default(),
                self.count,
                &collector,
            ) {
                Ok(()) => json!({ "status": "ok", "data": collector.result(), "metadata": {} }),
                Err(failure) => refusal(&failure),
            };
            (name.clone(), value)
        };
        Value::Object(
            request.content["user_expressions"].as_object().into_iter().flatten().map(evaluate).collect(),
        )
    }
}
