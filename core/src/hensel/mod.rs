//! Hensel codes, Farey fractions and periodic expansions: the rationals among the p-adic numbers.

mod code;
mod farey;
mod modular;
mod moduli;
mod periodic;
mod working;

pub use code::{FixedPointForm, HenselCode};
pub use farey::Farey;
pub use modular::ModularRoots;
pub use moduli::Factored;
pub use periodic::Periodic;
pub use working::{Operation, Working, WorkingRow};
