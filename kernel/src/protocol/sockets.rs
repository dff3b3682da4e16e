//! The five sockets, and the ways in which a kernel ends.

use super::message::{Request, message};
use super::shell::Shell;
use crate::language::{Interrupt, Language};
use anyhow::{Context, Result, ensure};
use jupyter_protocol::{ConnectionInfo, JupyterMessage};
use jupyter_zmq_client::{self as zmq, KernelControlConnection, KernelShellConnection};
use serde_json::json;
use std::path::Path;
use std::time::Duration;
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::mpsc;
use tokio::time::{sleep, timeout};
use zeromq::{RepSocket, SocketRecv, SocketSend};

/// Messages waiting for a socket. When it is full the cell waits, which bounds the memory.
const BACKLOG: usize = 16;
/// evcxr's analyser recurses deeply.
const SHELL_STACK: usize = 64 << 20;

pub type Outbox = mpsc::Sender<JupyterMessage>;

/// A socket that requests come in on, as the shell's thread sees it.
pub struct Channel {
    pub incoming: std::sync::mpsc::Receiver<Request>,
    pub outgoing: Outbox,
}

/// Serves until the kernel is told to end. The language is started once the sockets are bound.
pub fn serve<L: Language + 'static>(
    connection_file: &Path,
    start: impl FnOnce(Interrupt) -> L,
) -> Result<()> {
    let text = std::fs::read(connection_file)
        .with_context(|| format!("cannot read the connection file {}", connection_file.display()))?;
    let info: ConnectionInfo = serde_json::from_slice(&text)
        .with_context(|| format!("{} is not a connection file", connection_file.display()))?;
    ensure!(
        info.key.is_empty() || info.signature_scheme == "hmac-sha256",
        "the signature scheme {} is not supported: use hmac-sha256",
        info.signature_scheme
    );
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let served = runtime.block_on(run(&info, start));
    runtime.shutdown_background();
    super::relay::tidy(&info);
    served
}

async fn run<L: Language + 'static>(info: &ConnectionInfo, start: impl FnOnce(Interrupt) -> L) -> Result<()> {
    let (mut interrupts, mut terminations, mut hangups) =
        (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?, signal(SignalKind::hangup())?);
    // Any fresh message id will do as the kernel's session id.
    let session = message("", json!({}), None, Vec::new()).header.msg_id;
    let bound = async {
        anyhow::Ok((
            super::relay::bind(info, &session).await?,
            zmq::create_kernel_shell_connection(info, &session).await?,
            zmq::create_kernel_stdin_connection(info, &session).await?,
            zmq::create_kernel_control_connection(info, &session).await?,
            zmq::create_kernel_heartbeat_connection(info).await?,
        ))
    };
    let (iopub_socket, shell, stdin, control, heartbeat) =
        bound.await.context("cannot bind the kernel's sockets")?;

    let (iopub, published) = mpsc::channel(BACKLOG);
    iopub
        .send(message("status", json!({ "execution_state": "starting" }), None, vec!["status".into()]))
        .await?;
    tokio::spawn(super::iopub::publish(iopub_socket, published));
    tokio::spawn(echo(heartbeat.socket));

    let interrupt = Interrupt::default();
    let shell =
        Shell::new(start(interrupt.clone()), route(shell), route(stdin), iopub.clone(), interrupt.clone());
    let (shell_done, shell_ended) = tokio::sync::oneshot::channel::<()>();
    std::thread::Builder::new().stack_size(SHELL_STACK).spawn(move || {
        let _done = shell_done;
        shell.run();
    })?;

    tokio::select! {
        () = obey(control, &iopub, &interrupt) => {}
        () = async { while interrupts.recv().await.is_some() { interrupt.set(true) } } => {}
        _ = shell_ended => {}
        _ = terminations.recv() => {}
        _ = hangups.recv() => {}
        () = orphaned() => {}
    }
    // Lets the last reply and status leave.
    let _ = timeout(Duration::from_millis(500), iopub.reserve_many(BACKLOG)).await;
    sleep(Duration::from_millis(20)).await;
    Ok(())
}

fn route(connection: KernelShellConnection) -> Channel {
    let (mut sender, mut receiver) = connection.split();
    let ((requests, incoming), (outgoing, mut replies)) =
        (std::sync::mpsc::channel(), mpsc::channel(BACKLOG));
    tokio::spawn(async move { while requests.send(Request::receive(&mut receiver).await).is_ok() {} });
    tokio::spawn(async move {
        while let Some(reply) = replies.recv().await {
            // The client may have left.
            let _ = sender.send(reply).await;
        }
    });
    Channel { incoming, outgoing }
}

async fn echo(mut socket: RepSocket) {
    loop {
        match socket.recv().await {
            Ok(ping) => drop(socket.send(ping).await),
            Err(_) => sleep(Duration::from_millis(10)).await,
        }
    }
}

/// Answers the control channel, until it asks for a shutdown.
async fn obey(mut connection: KernelControlConnection, iopub: &Outbox, interrupt: &Interrupt) {
    // A client that reads no output must not be able to block an interrupt.
    let announce = async |message| drop(timeout(Duration::from_millis(200), iopub.send(message)).await);
    loop {
        let request = Request::receive(&mut connection).await;
        let content = match request.kind() {
            "kernel_info_request" => super::kernel_info(),
            "interrupt_request" => {
                interrupt.set(true);
                json!({ "status": "ok" })
            }
            "shutdown_request" => json!({ "status": "ok", "restart": request.flag("restart", false) }),
            _ => continue,
        };
        announce(request.status("busy")).await;
        let _ = connection.send(request.reply(content)).await;
        announce(request.status("idle")).await;
        if request.kind() == "shutdown_request" {
            return;
        }
    }
}

/// Ends when the Jupyter process that started the kernel has died. One that means the kernel to
/// outlive it does not set the variable.
async fn orphaned() {
    let Some(launcher) =
        std::env::var("JPY_PARENT_PID").ok().and_then(|pid| pid.parse::<i32>().ok()).filter(|&pid| pid > 1)
    else {
        return std::future::pending().await;
    };
    let parent = std::os::unix::process::parent_id();
    // SAFETY: signal 0 only asks whether the process exists.
    let is_gone = || unsafe { libc::kill(launcher, 0) } != 0 && std::io::Error::last_os_error().raw_os_error() == Some(libc::ESRCH);
    // From inside a PID namespace, the launcher never could be seen.
    let was_seen = !is_gone();
    while parent == std::os::unix::process::parent_id() && !(was_seen && is_gone()) {
        sleep(Duration::from_millis(250)).await;
    }
}
