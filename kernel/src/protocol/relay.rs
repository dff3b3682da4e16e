//! Stands between IOPub's socket and each subscriber.
//!
//! zeromq's XPUB waits for every subscriber in turn, so one that does not read would stop the cell.
//! Here a subscriber may fall far behind, and is cut off only when it then takes nothing for a while.

use anyhow::{Context, Result};
use jupyter_protocol::{ConnectionInfo, Transport};
use jupyter_zmq_client::{KernelIoPubXPubConnection, create_kernel_iopub_xpub_connection};
use std::collections::VecDeque;
use std::io;
use std::time::Duration;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream, UnixListener, UnixStream};
use tokio::time::sleep;
use zeromq::{Endpoint, Socket};

/// The bytes that are held for one subscriber, before the cell waits for it.
const MOST_HELD: usize = 32 << 20;
const PATIENCE: Duration = Duration::from_secs(5);

/// Removes the inner socket's file, of which Jupyter knows nothing.
pub fn tidy(info: &ConnectionInfo) {
    if info.transport == Transport::IPC {
        let _ = std::fs::remove_file(format!("{}~-{}", info.ip, info.iopub_port));
    }
}

/// Binds the socket at an address of its own, and relays from the one that clients know.
pub async fn bind(info: &ConnectionInfo, session: &str) -> Result<KernelIoPubXPubConnection> {
    let mut inner = info.clone();
    if info.transport == Transport::IPC {
        inner.ip.push('~');
        tidy(info);
    } else {
        (inner.ip, inner.iopub_port) = ("127.0.0.1".into(), 0);
    }
    let mut connection = create_kernel_iopub_xpub_connection(&inner, session).await?;
    match connection.socket.binds().keys().next().cloned().context("IOPub has no address")? {
        Endpoint::Tcp(_, port) => {
            let host = if info.ip == "*" { "0.0.0.0" } else { info.ip.trim_matches(['[', ']']) };
            let listener = TcpListener::bind((host, info.iopub_port)).await?;
            tokio::spawn(serve(async move || {
                let pair = (listener.accept().await?.0, TcpStream::connect(("127.0.0.1", port)).await?);
                pair.0.set_nodelay(true).and(pair.1.set_nodelay(true)).map(|()| pair)
            }));
        }
        Endpoint::Ipc(path) => {
            let path = path.context("IOPub has no path")?;
            let listener = UnixListener::bind(format!("{}-{}", info.ip, info.iopub_port))?;
            tokio::spawn(serve(async move || {
                Ok((listener.accept().await?.0, UnixStream::connect(&path).await?))
            }));
        }
        other => anyhow::bail!("IOPub cannot be relayed from {other}"),
    }
    Ok(connection)
}

async fn serve<S: AsyncRead + AsyncWrite + Send + 'static>(
    mut next: impl AsyncFnMut() -> io::Result<(S, S)>,
) {
    loop {
        let Ok((subscriber, publisher)) = next().await else {
            sleep(Duration::from_millis(10)).await;
            continue;
        };
        tokio::spawn(async move {
            let (mut subscriptions, to_subscriber) = tokio::io::split(subscriber);
            let (published, mut to_publisher) = tokio::io::split(publisher);
            tokio::select! {
                _ = tokio::io::copy(&mut subscriptions, &mut to_publisher) => {}
                _ = pass_on(published, to_subscriber) => {}
            }
        });
    }
}

/// Ends when either side has left, or the subscriber is given up.
async fn pass_on(mut from: impl AsyncRead + Unpin, mut to: impl AsyncWrite + Unpin) -> io::Result<()> {
    let (mut held, mut arrived) = (VecDeque::<u8>::new(), vec![0; 1 << 16]);
    loop {
        let is_full = held.len() >= MOST_HELD;
        tokio::select! {
            biased;
            written = to.write(held.as_slices().0), if !held.is_empty() => drop(held.drain(..written?)),
            read = from.read(&mut arrived), if !is_full => match read? {
                0 => return Ok(()),
                length => held.extend(&arrived[..length]),
            },
            () = sleep(PATIENCE), if is_full => return Ok(()),
        }
        if held.is_empty() {
            held.shrink_to(arrived.len());
        }
    }
}
