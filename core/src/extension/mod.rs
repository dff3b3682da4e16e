//! Finite extensions of Q_p. Each is a tower, unramified below and Eisenstein above, whatever polynomial made it.

mod build;
mod conjugates;
mod digits;
mod field;
mod functions;
mod radicals;
mod unity;

pub use field::Extension;
