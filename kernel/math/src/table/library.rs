//! The entries that the build script writes.

use super::{Entry, Kind};
use crate::failure::Result;
use crate::value::{FromValue, ToValue, Value, print};
use padic_core::__formula::Scalar;
use padic_display::prelude::*;

/// A parameter that takes the text of anything.
struct Printed(String);

impl FromValue for Printed {
    fn from_value(value: &Value) -> Result<Self> {
        print::text(&*value.plain()?).map(Self)
    }
}

impl std::fmt::Display for Printed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

pub(super) fn borrowed(texts: &[String]) -> Vec<&str> {
    texts.iter().map(String::as_str).collect()
}

pub(super) static ENTRIES: &[Entry] = include!(concat!(env!("OUT_DIR"), "/entries.rs"));
