//! Traces side by side.

use super::Trace;
use crate::error::{Result, fail};

/// Traces side by side.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub(crate) traces: Vec<Trace>,
}

impl Comparison {
    /// These traces, which may be of different problems or starts.
    pub fn new(traces: &[Trace]) -> Result<Self> {
        if traces.is_empty() {
            fail!(InvalidInput, "there is no trace to compare: give at least one");
        }
        Ok(Self { traces: traces.to_vec() })
    }

    /// The comparison with one more trace, such as an iteration of your own.
    pub fn with(&self, trace: &Trace) -> Self {
        Self { traces: self.traces.iter().chain([trace]).cloned().collect() }
    }

    /// The traces, in order.
    pub fn traces(&self) -> Vec<Trace> {
        self.traces.clone()
    }
}
