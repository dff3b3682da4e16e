//! A count of cases, so that a test which passes over errors cannot pass with nothing checked.

use padic_core::Error;
use std::collections::BTreeMap;

pub struct Cases {
    expected: &'static [&'static str],
    checked: usize,
    skipped: BTreeMap<&'static str, usize>,
}

impl Cases {
    /// Only errors of these kinds may be passed over.
    pub fn skipping(expected: &'static [&'static str]) -> Self {
        Self { expected, checked: 0, skipped: BTreeMap::new() }
    }

    /// The value, which counts as a checked case, or `None` for an expected error.
    #[track_caller]
    pub fn answer<T>(&mut self, result: Result<T, Error>) -> Option<T> {
        self.given(result).inspect(|_| self.count())
    }

    /// The same for a value that only prepares a case, and so is not counted as checked.
    #[track_caller]
    pub fn given<T>(&mut self, result: Result<T, Error>) -> Option<T> {
        if let Err(error) = &result {
            assert!(self.expected.contains(&error.kind()), "an unexpected error: {error:#}");
            *self.skipped.entry(error.kind()).or_default() += 1;
        }
        result.ok()
    }

    /// Counts one case as checked.
    pub fn count(&mut self) {
        self.checked += 1;
    }

    #[track_caller]
    pub fn require(&self, least: usize) {
        let Self { checked, skipped, .. } = self;
        assert!(*checked >= least, "{checked} cases were checked, of {least} required; skipped: {skipped:?}");
    }
}
