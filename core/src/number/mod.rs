//! The numbers: Q_p, the b-adic integers, and their functions.

mod adic;
mod adic_roots;
mod arithmetic;
mod ball;
mod coherent;
mod field;
mod functions;
mod lemma;
mod operand;
mod padic;
mod rationals;
mod roots;
mod sum;
mod valuation;

pub use adic::{AdicInt, Zn};
pub use ball::{Ball, Expansion};
pub use coherent::CoherentSequence;
pub use field::Qp;
pub use lemma::HenselLift;
pub use operand::Operand;
pub use padic::Padic;
pub use rationals::{FactorialValuation, ProductFormula, product_formula};
pub use roots::PowerTest;
pub use sum::SeriesSum;
pub use valuation::{Norm, Valuation};

pub(crate) use field::{checked_digits, checked_prime, nonzero_denominator};
pub(crate) use lemma::zoom;
pub(crate) use operand::Value;
pub(crate) use roots::checked_root_degree;
