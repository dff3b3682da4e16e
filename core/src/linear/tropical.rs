//! Lower bounds on the valuations of matrices, where a sum is the least and a product the sum.
//!
//! They are floats, whose infinity is that of an exact 0 and whose loops are vectorised. Every finite bound is
//! an integer far below 2^53, so the arithmetic is exact.

use super::PadicMatrix;
use crate::infinity::{Finite, Infinite, OrInfinite};
use crate::number::Coefficient;
use crate::watch::checkpoint;

#[derive(Clone)]
pub(super) struct Bounds(Vec<Vec<f64>>);

#[expect(clippy::cast_possible_truncation, reason = "a finite bound is an integer")]
fn exactly(bound: f64) -> OrInfinite {
    if bound.is_finite() { Finite(bound as i64) } else { Infinite }
}

/// target = min(target, offset + source).
fn relax(target: &mut [f64], offset: f64, source: &[f64]) {
    if offset.is_finite() {
        for (own, other) in target.iter_mut().zip(source) {
            *own = if offset + other < *own { offset + other } else { *own };
        }
    }
}

impl Bounds {
    fn of(a: &PadicMatrix, size: impl Fn(&Coefficient) -> OrInfinite) -> Self {
        Self(a.table(|entry| size(entry).finite().map_or(f64::INFINITY, |size| size as f64)))
    }

    pub(super) fn values(a: &PadicMatrix) -> Self {
        Self::of(a, Coefficient::order)
    }

    pub(super) fn errors(a: &PadicMatrix) -> Self {
        Self::of(a, Coefficient::precision)
    }

    /// Row by row.
    pub(super) fn entries(&self) -> impl Iterator<Item = OrInfinite> {
        self.0.iter().flatten().copied().map(exactly)
    }

    pub(super) fn least(&self) -> OrInfinite {
        exactly(self.0.iter().flatten().copied().fold(f64::INFINITY, f64::min))
    }

    pub(super) fn plus(mut self, other: &Self) -> Self {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| relax(own, 0.0, other));
        self
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let row = |own: &Vec<f64>| {
            checkpoint();
            let mut row = vec![f64::INFINITY; other.0[0].len()];
            own.iter().zip(&other.0).for_each(|(&offset, source)| relax(&mut row, offset, source));
            row
        };
        Self(self.0.iter().map(row).collect())
    }

    /// M + M² + ..., if that converges: every cycle must have a positive weight (Floyd and Warshall).
    pub(super) fn geometric_series(mut self) -> Option<Self> {
        for k in 0..self.0.len() {
            checkpoint();
            let through = Some(self.0[k].clone()).filter(|row| row[k] > 0.0)?;
            for row in &mut self.0 {
                let offset = row[k];
                relax(row, offset, &through);
            }
        }
        Some(self)
    }

    pub(super) fn trace(&self) -> OrInfinite {
        self.0.iter().enumerate().map(|(index, row)| exactly(row[index])).fold(Infinite, Ord::min)
    }
}
