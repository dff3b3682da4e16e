//! The Jupyter messaging protocol. It knows nothing of Rust evaluation.

mod history;
mod iopub;
mod message;
mod outputs;
mod relay;
mod shell;
mod sockets;

pub use sockets::serve;

use serde_json::{Value, json};

const VERSION: &str = "5.4";

fn kernel_info() -> Value {
    json!({
        "status": "ok",
        "protocol_version": VERSION,
        "implementation": "padic-kernel",
        "implementation_version": env!("CARGO_PKG_VERSION"),
        "language_info": {
            "name": "rust",
            "version": "2024",
            "mimetype": "text/rust",
            "file_extension": ".rs",
            "pygments_lexer": "rust",
            "codemirror_mode": "rust",
        },
        "banner": "p-adic numbers in Rust. Try Qp::new(7, 20)?.int(2).sqrt()? or :help",
        "debugger": false,
        "supported_features": [],
        "help_links": [],
    })
}
