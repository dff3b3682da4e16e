//! What every notebook cell links against: the prelude, and the runtime that talks to the kernel.
//!
//! The kernel builds this crate once as a shared library, so all cells share its statics.

#[doc(hidden)]
pub mod dispatch;
mod link;
mod notebook;
#[doc(hidden)]
pub mod runtime;
#[doc(hidden)]
pub mod store;
mod wire;

/// Everything that a cell has without a `use`.
pub mod prelude {
    pub use crate::notebook::{Live, evcxr_input, input, password, show};
    pub use padic_display::prelude::*;
    pub use {num_bigint, num_integer, num_rational, num_traits, padic_core, padic_display, serde_json};
}

/// The first statement of a cell. Its arguments are for the kernel's compile step.
#[doc(hidden)]
#[macro_export]
macro_rules! begin {
    ($($variables:tt)*) => {
        let _cell = $crate::runtime::begin();
    };
}

/// Reports an error that left the cell through `?`.
#[doc(hidden)]
#[macro_export]
macro_rules! fail {
    ($type:ty, "{}", $error:expr) => {
        $crate::fail!($type, "{:#}", $error)
    };
    ($type:ty, $format:literal, $error:expr) => {
        $crate::runtime::fail(::std::any::type_name::<$type>(), ::std::format_args!($format, $error))
    };
}

/// Leaves a copy in evcxr's store of a variable that the cell is about to move or replace.
#[doc(hidden)]
#[macro_export]
macro_rules! keep {
    ($store:ident, $variable:ident) => {{
        use $crate::dispatch::{ByClone as _, Uncopied as _};
        match (&$crate::dispatch::Value(&$variable)).padic_spare() {
            Some(spare) => $store.put_variable(stringify!($variable), spare),
            None => $crate::runtime::unkept(stringify!($variable)),
        }
    }};
}
