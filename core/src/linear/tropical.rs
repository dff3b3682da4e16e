//! Lower bounds on the valuations of matrices, where a sum is the least and a product the sum.

use super::PadicMatrix;
use crate::number::{EXACT, Padic};
use crate::watch::checkpoint;

/// The bound of an exact 0. Two of them add up without overflow.
const NONE: i64 = 1 << 60;

#[derive(Clone)]
pub(super) struct Bounds(pub(super) Vec<Vec<i64>>);

/// target = min(target, offset + source).
fn relax(target: &mut [i64], offset: i64, source: &[i64]) {
    if offset < NONE / 2 {
        target.iter_mut().zip(source).for_each(|(own, other)| *own = (*own).min(offset + other));
    }
}

impl Bounds {
    fn of(a: &PadicMatrix, size: impl Fn(&Padic) -> i64) -> Self {
        Self(a.table(|entry| if entry.is_exact_zero() { NONE } else { size(entry) }))
    }

    pub(super) fn values(a: &PadicMatrix) -> Self {
        Self::of(a, |entry| entry.valuation)
    }

    pub(super) fn errors(a: &PadicMatrix) -> Self {
        Self::of(a, Padic::precision)
    }

    pub(super) fn least(&self) -> i64 {
        self.0.iter().flatten().copied().min().unwrap_or(NONE).min(EXACT)
    }

    pub(super) fn plus(mut self, other: &Self) -> Self {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| relax(own, 0, other));
        self
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let row = |own: &Vec<i64>| {
            checkpoint();
            let mut row = vec![NONE; other.0[0].len()];
            own.iter().zip(&other.0).for_each(|(&offset, source)| relax(&mut row, offset, source));
            row
        };
        Self(self.0.iter().map(row).collect())
    }

    /// M + M² + ..., if that converges: every cycle must have a positive weight (Floyd and Warshall).
    pub(super) fn geometric_series(mut self) -> Option<Self> {
        for k in 0..self.0.len() {
            checkpoint();
            let through = Some(self.0[k].clone()).filter(|row| row[k] > 0)?;
            for row in &mut self.0 {
                let offset = row[k];
                relax(row, offset, &through);
            }
        }
        Some(self)
    }

    pub(super) fn trace(&self) -> i64 {
        self.0.iter().enumerate().map(|(index, row)| row[index]).min().unwrap_or(NONE)
    }
}
