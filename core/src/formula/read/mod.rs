//! The readers of each type of value.

mod digits;
mod exact;
mod inexact;
mod matrix;
mod number;
mod polynomial;
mod scope;
mod series;
mod sparse;
mod table;

pub use matrix::matrix;
pub use polynomial::poly;

pub(super) use inexact::before_order;
