//! Root-finding methods, run on exact representatives and measured step by step.

mod bounds;
mod maps;
mod method;
mod problem;
mod run;
mod steps;
mod tally;
mod target;
mod trace;

pub use maps::{FixedPointMap, Formula};
pub use method::Method;
pub use problem::{Equation, NextIterate, Problem};
pub use trace::{Comparison, Trace};

pub(crate) use trace::Source;
