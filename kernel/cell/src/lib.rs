//! What every notebook cell links against: the prelude, and the runtime that talks to the kernel.
//!
//! The kernel builds this crate once as a shared library, so all cells share its statics.

#[doc(hidden)]
pub mod decimal;
#[doc(hidden)]
pub mod dispatch;
#[doc(hidden)]
pub mod forgive;
#[doc(hidden)]
pub mod interpreter;
mod link;
#[doc(hidden)]
pub mod math;
mod notebook;
#[doc(hidden)]
pub mod runtime;
#[doc(hidden)]
pub mod store;
mod wire;

/// Everything that a cell has without a `use`.
pub mod prelude {
    pub use crate::notebook::{Live, evcxr_input, input, password, show, slider};
    pub use padic_display::prelude::*;
    pub use padic_math::MathValue;
    pub use {num_bigint, num_integer, num_rational, num_traits, padic_core, padic_display, serde_json};
}

/// Leaves a copy in the store of a variable that the cell is about to move.
#[doc(hidden)]
#[macro_export]
macro_rules! keep {
    ($variable:ident) => {{
        use $crate::dispatch::{ByClone as _, Uncopied as _};
        match (&$crate::dispatch::Value(&$variable)).padic_spare() {
            Some(spare) => $crate::store::put(stringify!($variable), spare),
            None => $crate::runtime::unkept(stringify!($variable)),
        }
    }};
}
