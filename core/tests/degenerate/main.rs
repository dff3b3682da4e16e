//! Degenerate input, with each claim held against exact points of the input's balls.
//!
//! `PADIC_SEED=5 cargo test -p padic-core --test degenerate` draws other cases.

#[path = "../common/mod.rs"]
mod common;

mod balls;
mod exact;
mod generate;
mod problems;
mod sweep;

mod basins;
mod examples;
mod extensions;
mod factors;
mod laws;
mod matrices;
mod polynomials;
mod series;
mod stored;
