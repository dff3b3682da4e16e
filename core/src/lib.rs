//! p-adic numbers, Hensel codes, root-finding traces and the Jordan-Chevalley decomposition.
//!
//! ```
//! use padic_core::{Method, Problem, Qp};
//!
//! let q = Qp::new(7, 20)?;
//! assert_eq!(q.int(2).sqrt()?.to_string(), "...64112011266421216213");
//!
//! let trace = Problem::root(&q.int(2), 2).run(Method::Newton)?;
//! assert_eq!(trace.correct_digits(), [1, 2, 4, 8, 16, 20]);
//! # Ok::<(), padic_core::Error>(())
//! ```

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod algebra;
mod error;
mod hensel;
mod integer;
mod iteration;
#[allow(unsafe_code)]
#[warn(clippy::undocumented_unsafe_blocks)]
mod limbs;
mod limits;
mod notation;
mod number;
mod operators;
mod program;
mod stored;
pub mod watch;

pub use algebra::{
    Burnol, Check, Chinese, JordanChevalley, Lifting, LiftingTrace, Matrix, Polynomial, PowerExpansion,
    RationalFunction, chinese, chinese_polynomials, matrix, poly,
};
pub use error::Error;
pub use hensel::{
    Factored, Farey, FixedPointForm, HenselCode, ModularRoots, Operation, Periodic, Working, WorkingRow,
};
pub use iteration::{
    Basins, Comparison, Equation, Fate, FixedPointMap, Formula, Iteration, Law, LinearComparison,
    LinearSystem, LinearTrace, Method, NextIterate, Problem, System, SystemLift, Trace,
};
pub use notation::Series;
#[doc(hidden)]
pub use notation::formula as __formula;
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
pub use number::{
    AdicInt, Ball, CoherentSequence, Expansion, FactorialValuation, HenselLift, Norm, Operand, Padic,
    PowerTest, ProductFormula, Qp, SeriesSum, Valuation, Zn, product_formula,
};
