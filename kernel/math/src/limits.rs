//! The sizes past which a program is refused. docs/math.md lists them.

use crate::failure::{Result, fail};

/// Brackets and operators inside each other, in a text.
pub(crate) const NESTING: usize = 200;
/// Calls of the user's functions that are under way at once.
pub(crate) const CALLS: usize = 10_000;
/// The stack that a thread needs for the interpreter to reach its limit on calls.
pub const STACK_BYTES: usize = 256 << 20;
/// The entries of a list, with those of the lists in it.
pub(crate) const ENTRIES: usize = 10_000_000;
/// Lists and functions inside each other.
pub(crate) const DEPTH: u16 = 500;
pub(crate) const TEXT_BYTES: usize = 100_000_000;
/// The degree of a polynomial, as in the library, and the terms of a series.
pub(crate) const TERMS: usize = 10_000;

pub(crate) fn entries(count: usize) -> Result<usize> {
    if count > ENTRIES {
        fail!(TooLarge, "this list, with the lists in it, is past the limit of 10,000,000 entries");
    }
    Ok(count)
}

pub(crate) fn depth(depth: u16) -> Result<u16> {
    if depth > DEPTH {
        fail!(TooLarge, "lists and functions inside each other are past the limit of {DEPTH} deep");
    }
    Ok(depth)
}

pub(crate) fn text(bytes: usize) -> Result<()> {
    if bytes > TEXT_BYTES {
        fail!(TooLarge, "this text is past the limit of 100 MB");
    }
    Ok(())
}

pub(crate) fn terms(count: i128) -> Result<usize> {
    match usize::try_from(count.max(0)) {
        Ok(count) if count <= TERMS + 1 => Ok(count),
        _ => fail!(TooLarge, "{count} terms of a polynomial or a series are past the limit of 10,000"),
    }
}
