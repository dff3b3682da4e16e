//! Liftings of what is more than one number: a factorisation, and the solution of a linear system.

mod factoring;
mod linear;

pub use factoring::{FactorComparison, FactorLifting, FactorTrace};
pub use linear::{LinearComparison, LinearSystem, LinearTrace};
