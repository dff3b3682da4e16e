//! Text in and out.

mod exact;
mod grammar;
mod read_algebra;
mod read_digits;
mod read_number;
mod tokens;
mod write;

pub use write::Series;

pub(crate) use read_algebra::{read_matrix, read_polynomial};
pub(crate) use read_digits::{read_code, read_periodic};
pub(crate) use read_number::{read_adic, read_padic};
pub(crate) use write::{fraction_text, write_sum};
