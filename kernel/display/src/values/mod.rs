//! The view of each kind of value.

mod algebra;
mod codes;
mod containers;
mod digits;
mod fields;
mod formulas;
mod inexact;
mod lifting;
mod methods;
mod numbers;
mod rows;
mod spelling;
mod staircase;
mod systems;
mod traces;

pub use digits::{DigitTable, Tabulated};
pub use formulas::decimal;
pub use rows::{Rows, Table};

/// Implements `Rich` for a type whose view is the same in every notation.
macro_rules! rich {
    ($($type:ty: |$value:ident| $view:expr;)+) => {$(
        impl $crate::Rich for $type {
            fn view(&self, _: $crate::Notation) -> $crate::View {
                let $value = self;
                $view
            }
        }
    )+};
}
pub(crate) use rich;
