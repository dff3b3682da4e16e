//! Matrices over Q_p and its extensions.

mod elimination;
mod matrix;
mod mixed;
mod rank;
mod smith;
mod solve;
mod spectral;
mod tropical;

pub use matrix::PadicMatrix;
