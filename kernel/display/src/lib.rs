//! Digit tables, LaTeX and figures for the values of `padic-core`. It needs no Jupyter.
//!
//! ```
//! use padic_display::prelude::*;
//!
//! let trace = Problem::root(&Qp::new(7, 20)?.int(2), 2).run(Method::Newton)?;
//! assert!(trace.html().contains("<table") && trace.plot().svg().starts_with("<svg"));
//! # Ok::<(), Error>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod bounded;
mod csv;
mod figure;
mod files;
mod page;
mod rich;
mod slider;
mod values;

pub use figure::{Coordinate, Datum, Plot, Plottable, Tree};
pub use files::{from_json, load_json, save_json, to_json};
pub use page::View;
pub use rich::{EvcxrDisplay, Notation, Rich, show};
pub use slider::{Slider, slider};
#[doc(hidden)]
pub use values::decimal as __decimal;
pub use values::{DigitTable, Rows, Table, Tabulated};

/// Everything that a notebook cell has without a `use`.
pub mod prelude {
    pub use crate::{
        DigitTable, Plot, Plottable, Rich, Rows, Slider, Table, Tabulated, Tree, from_json, load_json,
        save_json, show, slider, to_json,
    };
    pub use padic_core::*;
}
