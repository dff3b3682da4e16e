//! The processes that the kernel starts, and the pipes to the one that runs the cells.

mod markers;
mod pump;
pub mod scratch;
#[path = "../../../cell/src/wire.rs"]
pub mod wire;

pub use pump::{Observed, Pipes, Pump};
