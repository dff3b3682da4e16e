//! The limit on the reader's own data.

use padic_core::{Error, watch};

const MOST_ITEMS: usize = 1_000_000;

/// The items, unless they are too many. An endless list is refused too.
pub(crate) fn bounded<T>(items: impl IntoIterator<Item = T>, what: &str) -> Result<Vec<T>, Error> {
    let items = items.into_iter();
    let refusal = || Error::TooLarge(format!("the {what} are past the limit of 1,000,000"));
    if items.size_hint().0 > MOST_ITEMS {
        return Err(refusal());
    }
    let items: Vec<T> = items.take(MOST_ITEMS + 1).inspect(|_| watch::checkpoint()).collect();
    if items.len() > MOST_ITEMS { Err(refusal()) } else { Ok(items) }
}
