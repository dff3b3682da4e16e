//! Stands between IOPub's socket and each subscriber.
//!
//! zeromq's XPUB waits for every subscriber in turn, so one that does not read would stop the cell.
//! Here a subscriber may fall far behind, and is cut off only when it then takes nothing for a while.

use anyhow::Result;
use jupyter_protocol::{ConnectionInfo, Transport};
use jupyter_zmq_client::{KernelIoPubXPubConnection, create_kernel_iopub_xpub_connection};
use std::collections::VecDeque;
use std::io;
use std::time::Duration;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::net::{TcpListener, UnixListener, UnixStream};
use tokio::time::sleep;

/// The bytes that are held for one subscriber, before the cell waits for it.
const MOST_HELD: usize = 32 << 20;
const PATIENCE: Duration = Duration::from_secs(5);

/// The inner socket is never a TCP one: it could take a port that Jupyter has promised to another kernel.
fn inner(info: &ConnectionInfo) -> ConnectionInfo {
    let name = format!("padic-iopub-{}", std::process::id());
    let ip = match info.transport {
        // As private as the outer one.
        Transport::IPC => format!("{}~", info.ip),
        // An abstract socket leaves no file.
        _ if cfg!(target_os = "linux") => format!("\0{name}"),
        _ => std::env::temp_dir().join(name).display().to_string(),
    };
    ConnectionInfo { transport: Transport::IPC, ip, ..info.clone() }
}

fn path(info: &ConnectionInfo) -> String {
    format!("{}-{}", info.ip, info.iopub_port)
}

/// Removes the inner socket's file, of which Jupyter knows nothing.
pub fn tidy(info: &ConnectionInfo) {
    let _ = std::fs::remove_file(path(&inner(info)));
}

/// Binds the socket at an address of its own, and relays from the one that clients know.
pub async fn bind(info: &ConnectionInfo, session: &str) -> Result<KernelIoPubXPubConnection> {
    tidy(info);
    let inner = inner(info);
    let connection = create_kernel_iopub_xpub_connection(&inner, session).await?;
    if info.transport == Transport::IPC {
        let listener = UnixListener::bind(path(info))?;
        tokio::spawn(serve(path(&inner), async move || Ok(listener.accept().await?.0)));
    } else {
        let host = if info.ip == "*" { "0.0.0.0" } else { info.ip.trim_matches(['[', ']']) };
        let listener = TcpListener::bind((host, info.iopub_port)).await?;
        tokio::spawn(serve(path(&inner), async move || {
            let subscriber = listener.accept().await?.0;
            subscriber.set_nodelay(true).map(|()| subscriber)
        }));
    }
    Ok(connection)
}

async fn serve<S: AsyncRead + AsyncWrite + Send + 'static>(
    inner: String,
    mut accept: impl AsyncFnMut() -> io::Result<S>,
) {
    loop {
        let (Ok(subscriber), Ok(publisher)) = (accept().await, UnixStream::connect(&inner).await) else {
            sleep(Duration::from_millis(10)).await;
            continue;
        };
        tokio::spawn(async move {
            let (mut subscriptions, to_subscriber) = tokio::io::split(subscriber);
            let (published, mut to_publisher) = publisher.into_split();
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
