//! The language of `:math` and `math!`: the programs of PARI/GP, and calls of the whole library.
//!
//! `read` turns text into a `tree`, and `run` walks it. `value` has the values and their operators, and
//! `table` every function. Outputs go to a [`Host`], so nothing here knows of a kernel or a process.
//!
//! ```
//! use padic_math::{Interpreter, Transcript};
//!
//! let mut transcript = Transcript::default();
//! Interpreter::default().run("for(n = 1, 3, print1(lift(1/3 + O(5^n)), \" \"))", "a cell", &mut transcript)?;
//! assert_eq!(transcript.printed(), "2 17 42 ");
//! # Ok::<(), padic_math::Failure>(())
//! ```

#![forbid(unsafe_code)]
#![deny(clippy::cast_possible_truncation)]

mod dynamic;
mod failure;
pub mod formula;
mod host;
mod limits;
mod read;
mod run;
pub mod table;
mod tree;
mod value;

pub use dynamic::MathValue;
pub use failure::{Failure, Place, Source};
pub use host::{Host, Transcript};
pub use limits::STACK_BYTES;
pub use read::{Survey, check, survey};
pub use run::{Change, Interpreter};
pub use value::{FromValue, ToValue, Value};
