//! The numbers: Q_p, the b-adic integers, and their functions.

mod adic;
mod adic_roots;
mod arithmetic;
mod ball;
mod coefficient;
mod coherent;
mod composite;
mod coordinates;
mod field;
mod functions;
mod gamma;
mod operand;
mod padic;
mod parent;
mod places;
mod powers;
mod random;
mod rationals;
mod retry;
mod roots;
mod squares;
mod sum;
mod terms;
mod valuation;

pub use adic::{AdicInt, Zn};
pub use ball::{Ball, Expansion};
pub use coherent::CoherentSequence;
pub use composite::{Beside, Operator};
pub use field::Qp;
pub use operand::Operand;
pub use padic::Padic;
pub use random::Random;
pub use rationals::{FactorialValuation, ProductFormula, product_formula};
pub use roots::PowerTest;
pub use sum::SeriesSum;
pub use valuation::{Norm, Valuation};

pub(crate) use coefficient::{Coefficient, MaybeZero, ZeroTest};
pub(crate) use composite::{Composite, Part, beside, composite, composite_operators};
pub(crate) use field::{checked_digits, checked_prime, nonzero_denominator};
pub(crate) use operand::Value;
pub(crate) use parent::{Kind, Parent, Presentation, Tower};
pub(crate) use rationals::exact_root;
pub(crate) use retry::Attempt;
pub(crate) use roots::{checked_root_degree, power_name};
pub(crate) use terms::{lossless_digits, packed, term_order};
