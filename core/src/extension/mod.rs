//! Finite extensions of Q_p. Each is a tower, unramified below and Eisenstein above, whatever polynomial made it.

mod build;
mod conjugates;
mod digits;
mod field;
mod functions;
mod homes;
mod radicals;
mod residue_roots;
mod unity;

pub use field::Extension;
