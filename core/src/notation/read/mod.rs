//! The readers of each type of value.

mod digits;
mod inexact;
mod matrix;
mod number;
mod polynomial;
mod series;
mod table;

pub(crate) use inexact::{before_order, read_padic_polynomial};
pub(crate) use matrix::{read_matrix, read_padic_matrix};
pub(crate) use number::{read_adic, read_code, read_padic, read_periodic};
pub(crate) use polynomial::read_polynomial;

pub(super) use digits::could_be_sages;
