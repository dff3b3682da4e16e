//! Text in and out. `scan` makes tokens and `grammar` a tree, for everything that is read. Nothing here
//! computes a value.

pub(crate) mod grammar;
mod latex;
mod place;
mod scan;
pub(crate) mod tokens;
mod write;
mod write_inexact;

pub use write::Series;

pub(crate) use place::{TextError, TextResult};
pub(crate) use scan::scan;
pub(crate) use write::{could_be_sages, fraction_text, write_sum};
