//! Power series over Q_p and its extensions.

mod compose;

mod named;
mod ring;
mod tail;
mod values;

pub use ring::PowerSeries;

pub(crate) use tail::Tail;
