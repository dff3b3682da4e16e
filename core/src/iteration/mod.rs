//! Root-finding methods, run on exact representatives and measured step by step.
//!
//! Each folder builds on those before it: problem, method, law, run, and then basins, system and lifting.

mod basins;
mod law;
mod lifting;
mod method;
mod problem;
mod run;
mod system;

pub use basins::Basins;
pub use law::Law;
pub use lifting::{
    FactorComparison, FactorLifting, FactorTrace, LinearComparison, LinearSystem, LinearTrace,
};
pub use method::{FixedPointMap, Formula, Iteration, Method};
pub use problem::{Equation, Problem, System};
pub use run::{Comparison, Fate, NextIterate, Trace};
pub use system::SystemLift;

pub(crate) use run::Source;
