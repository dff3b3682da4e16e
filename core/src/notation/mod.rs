//! Text in and out. `scan` makes tokens and `grammar` a tree, for everything that is read.

mod exact;
pub mod formula;
mod grammar;
mod latex;
mod read;
mod scan;
mod tokens;
mod write;
mod write_inexact;

pub use write::Series;

pub(crate) use read::{
    before_order, read_adic, read_code, read_matrix, read_padic, read_padic_matrix, read_padic_polynomial,
    read_periodic, read_polynomial,
};
pub(crate) use write::{fraction_text, write_sum};
