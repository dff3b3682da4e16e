//! The numbers: Q_p, the b-adic integers, and their functions.

mod adic;
mod adic_roots;
mod arithmetic;
mod ball;
mod coherent;
mod composite;
mod coordinates;
mod field;
mod functions;
mod gamma;
mod operand;
mod padic;
mod rationals;
mod roots;
mod squares;
mod sum;
mod terms;
mod valuation;

pub use adic::{AdicInt, Zn};
pub use ball::{Ball, Expansion};
pub use coherent::CoherentSequence;
pub use composite::Beside;
pub use field::Qp;
pub use operand::Operand;
pub use padic::Padic;
pub use rationals::{FactorialValuation, ProductFormula, product_formula};
pub use roots::PowerTest;
pub use sum::SeriesSum;
pub use valuation::{Norm, Valuation};

pub(crate) use composite::{Composite, Operator, Part, beside, composite, composite_operators};
pub(crate) use field::{checked_digits, checked_prime, nonzero_denominator};
pub(crate) use operand::Value;
pub(crate) use roots::{checked_root_degree, power_name};
pub(crate) use terms::{EXACT, ample_digits, packed, term_order};
