//! Requests as they arrive, and messages as they leave.
//!
//! Contents stay JSON: clients leave out fields that the typed structs would insist on.

use jupyter_protocol::{Header, JupyterMessage, UnknownMessage};
use jupyter_zmq_client::{Connection, RawMessage};
use serde_json::Value;
use zeromq::SocketRecv;

#[derive(Clone)]
pub struct Request {
    identities: Vec<Vec<u8>>,
    pub header: Header,
    /// The id of the message that this one answers.
    pub parent: Option<String>,
    pub metadata: Value,
    pub content: Value,
}

impl Request {
    /// The next message that is well formed and rightly signed; others are dropped.
    pub async fn receive<S: SocketRecv>(connection: &mut Connection<S>) -> Self {
        loop {
            let Ok(frames) = connection.socket.recv().await else {
                // A client left. Wait a little, lest a broken socket spin.
                tokio::time::sleep(std::time::Duration::from_millis(10)).await;
                continue;
            };
            match RawMessage::from_multipart(frames, &connection.mac)
                .map_err(anyhow::Error::from)
                .and_then(Self::decode)
            {
                Ok(request) => return request,
                Err(error) => eprintln!("padic-kernel: dropped a message: {error}"),
            }
        }
    }

    fn decode(raw: RawMessage) -> anyhow::Result<Self> {
        let object = |index: usize| {
            serde_json::from_slice::<serde_json::Map<String, Value>>(&raw.jparts[index]).map(Value::Object)
        };
        let mut header = object(0)?;
        // Python's kernel answers a script that leaves these out.
        for (name, default) in [("username", ""), ("session", ""), ("version", super::VERSION)] {
            if header[name].is_null() {
                header[name] = default.into();
            }
        }
        Ok(Self {
            identities: raw.zmq_identities.iter().map(|identity| identity.to_vec()).collect(),
            header: serde_json::from_value(header)?,
            parent: object(1)?["msg_id"].as_str().map(String::from),
            metadata: object(2)?,
            content: object(3)?,
        })
    }

    pub fn kind(&self) -> &str {
        &self.header.msg_type
    }

    pub fn flag(&self, name: &str, default: bool) -> bool {
        self.content[name].as_bool().unwrap_or(default)
    }

    /// A console is told from a notebook by taking input, yet naming no cell.
    pub fn is_from_console(&self) -> bool {
        self.metadata.get("cellId").is_none() && self.flag("allow_stdin", true)
    }

    /// A message to the client that sent this request.
    pub fn answer(&self, kind: &str, content: Value) -> JupyterMessage {
        message(kind, content, Some(&self.header), self.identities.clone())
    }

    pub fn reply(&self, content: Value) -> JupyterMessage {
        self.answer(&self.kind().replace("_request", "_reply"), content)
    }

    /// A message to every client, about this request.
    pub fn broadcast(&self, kind: &str, content: Value) -> JupyterMessage {
        message(kind, content, Some(&self.header), vec![kind.into()])
    }

    pub fn status(&self, state: &str) -> JupyterMessage {
        self.broadcast("status", serde_json::json!({ "execution_state": state }))
    }
}

/// `route` is a client's identity, or a topic.
pub fn message(kind: &str, content: Value, parent: Option<&Header>, route: Vec<Vec<u8>>) -> JupyterMessage {
    let mut message = JupyterMessage::new(UnknownMessage { msg_type: kind.into(), content }, None);
    message.header.username = "kernel".into();
    message.header.version = super::VERSION.into();
    message.parent_header = parent.cloned();
    message.zmq_identities = route.into_iter().map(Into::into).collect();
    message
}
