//! Matrices over Q_p and its extensions.

mod elimination;
mod matrix;
mod mixed;
mod smith;
mod solve;
mod spectral;
mod tropical;

pub use matrix::PadicMatrix;
