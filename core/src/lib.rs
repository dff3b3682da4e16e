//! p-adic numbers and their extensions, polynomials, matrices and series over them, Hensel codes,
//! root-finding traces and the Jordan-Chevalley decomposition.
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

#![deny(unsafe_code, clippy::cast_possible_truncation)]
#![warn(missing_docs)]

mod error;
mod exact;
mod extension;
mod formula;
mod hensel;
mod infinity;
mod integer;
mod iteration;
#[allow(unsafe_code)]
#[allow(clippy::cast_possible_truncation, reason = "it splits wide words into limbs")]
#[warn(clippy::undocumented_unsafe_blocks)]
mod limbs;
mod limits;
mod linear;
mod notation;
mod number;
mod operators;
mod polynomial;
mod program;
mod residue;
mod series;
mod size;
mod stored;
pub mod watch;

pub use error::Error;
pub use exact::{
    Burnol, Check, Chinese, JordanChevalley, Lifting, LiftingTrace, Matrix, Polynomial, PowerExpansion,
    RationalFunction, bernfrac, chinese, chinese_polynomials, digits, divisors, eulerphi, factor, fibonacci,
    isprime, kronecker, lcm, nextprime, precprime, primes, primes_between, sumdigits, znorder, znprimroot,
};
pub use extension::Extension;
#[doc(hidden)]
pub use formula::kernel as __formula;
pub use formula::{PrecisionTrace, matrix, poly};
pub use hensel::{
    Factored, Farey, FixedPointForm, HenselCode, ModularRoots, Operation, Periodic, Working, WorkingRow,
};
#[doc(hidden)]
pub use integer::power_modulo as __power_modulo;
pub use iteration::{
    Basins, Comparison, Equation, FactorComparison, FactorLifting, FactorTrace, Fate, FixedPointMap, Formula,
    Iteration, Law, LinearComparison, LinearSystem, LinearTrace, Method, NextIterate, Problem, System,
    SystemLift, Trace,
};
pub use linear::PadicMatrix;
pub use notation::Series;

pub use num_bigint::{BigInt, BigUint};

pub use num_rational::BigRational;
pub use number::{
    AdicInt, Ball, Beside, CoherentSequence, Expansion, FactorialValuation, Norm, Operand, Padic, PowerTest,
    ProductFormula, Qp, Random, SeriesSum, Valuation, Zn, hilbert, product_formula,
};
pub use polynomial::{Factor, HenselLift, NewtonPolygon, PadicPolynomial};
pub use series::PowerSeries;
