//! Publishes messages in order, welcomes subscribers, and thins out updates that nobody could see.

use super::message::message;
use jupyter_protocol::{JupyterMessage, JupyterMessageContent};
use jupyter_zmq_client::{KernelIoPubXPubConnection, SubscriptionEvent};
use serde_json::json;
use std::collections::BTreeMap;
use std::time::Duration;
use tokio::sync::mpsc;
use tokio::time::{Instant, sleep, sleep_until};

/// The least time between two updates of one output.
const FRAME: Duration = Duration::from_millis(40);

/// The output that a message updates.
fn updated(message: &JupyterMessage) -> Option<String> {
    match &message.content {
        JupyterMessageContent::UnknownMessage(update) if update.msg_type == "update_display_data" => {
            update.content["transient"]["display_id"].as_str().map(String::from)
        }
        _ => None,
    }
}

pub async fn publish(
    mut connection: KernelIoPubXPubConnection,
    mut messages: mpsc::Receiver<JupyterMessage>,
) {
    // What is published before a client subscribes is lost, so the first messages wait for one.
    let patience = sleep(Duration::from_secs(3));
    tokio::pin!(patience);
    let mut waiting = true;
    // The latest update of each output, and when these are due.
    let (mut held, mut due) = (BTreeMap::new(), Instant::now());
    loop {
        let next = tokio::select! {
            biased;
            event = connection.recv_subscription() => match event {
                Ok(SubscriptionEvent::Subscribe(topic)) => {
                    waiting = false;
                    Some(message("iopub_welcome", json!({ "subscription": topic }), None, vec![topic.into()]))
                }
                _ => {
                    sleep(Duration::from_millis(1)).await;
                    continue;
                }
            },
            () = &mut patience, if waiting => {
                waiting = false;
                continue;
            }
            () = sleep_until(due), if !held.is_empty() => None,
            Some(next) = messages.recv(), if !waiting => match updated(&next) {
                Some(output) => {
                    held.insert(output, next);
                    None
                }
                None => Some(next),
            },
        };
        // Clients stop listening when the cell ends.
        let cannot_wait =
            next.as_ref().is_some_and(|next| !["stream", "display_data"].contains(&next.message_type()));
        if !held.is_empty() && (cannot_wait || Instant::now() >= due) {
            // Many outputs take turns less often, as jupyter_server drops what passes 1,000 messages a second.
            due = Instant::now() + FRAME.max(Duration::from_millis(4) * held.len() as u32);
            for update in std::mem::take(&mut held).into_values() {
                let _ = connection.send(update).await;
            }
        }
        if let Some(next) = next {
            let _ = connection.send(next).await;
        }
    }
}
