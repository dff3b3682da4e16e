//! Power series over Q_p and its extensions.

mod compose;

mod head;
mod named;
mod ring;
mod tail;
mod values;

pub use ring::PowerSeries;

pub(crate) use head::{EXACT_TERMS, Head};
pub(crate) use tail::Tail;
