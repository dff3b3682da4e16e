//! All that knows evcxr's insides: the engine, and this binary as the tools that evcxr calls.

mod compile;
mod dependencies;
mod engine;
mod stand_in;

pub use compile::{FLAGS_VARIABLE, Order, Report};
pub use engine::{Audience, Engine, Evaluation, Interpretation};
pub use stand_in::run_as_tool;
