//! Root-finding methods, run on exact representatives and measured step by step.

mod basins;
mod bounds;
mod comparison;
mod equation;
mod explorer;
mod expression;
mod factoring;
mod failure;
mod law;
mod linear;
mod maps;
mod method;
mod plan;
mod precise;
mod precision;
mod problem;
mod run;
mod samples;
mod steps;
mod system;
mod tally;
mod target;
mod trace;

pub use basins::Basins;
pub use comparison::Comparison;
pub use equation::Equation;
pub use factoring::{FactorComparison, FactorLifting, FactorTrace};
pub use failure::Fate;
pub use law::Law;
pub use linear::{LinearComparison, LinearSystem, LinearTrace};
pub use maps::{FixedPointMap, Formula};
pub use method::{Iteration, Method};
pub use precision::PrecisionTrace;
pub use problem::{NextIterate, Problem};
pub use system::{System, SystemLift};
pub use trace::Trace;

pub(crate) use expression::Expression;
pub(crate) use trace::Source;
