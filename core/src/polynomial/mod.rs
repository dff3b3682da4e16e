//! Polynomials over Q_p and its extensions: arithmetic, polygons, roots and factors.

mod algdep;
mod factors;
mod hull;
mod isolate;
mod lemma;
mod montes;
mod polygon;
mod product;
mod ring;
mod roots;
mod slopes;

pub use factors::Factor;
pub use lemma::HenselLift;
pub use polygon::NewtonPolygon;
pub use ring::PadicPolynomial;

pub(crate) use factors::{MOST_FACTORED, Monic};
pub(crate) use isolate::{Disc, taylor};
pub(crate) use montes::Branch;
pub(crate) use product::{convolution, value_at};
