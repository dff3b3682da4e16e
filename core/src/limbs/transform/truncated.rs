//! The truncated Fourier transform (van der Hoeven, 2004): only the points that a product needs
//! are computed, so its cost does not jump at powers of two.

use super::butterflies::{self, Butterfly, LEAF_ROWS};
use super::plans::Twiddles;
use crate::limbs::simd::{Isa, Row};

/// The tree of one prime. Sizes count rows.
#[derive(Clone, Copy)]
pub(super) struct Tree<'a> {
    pub(super) isa: Isa,
    pub(super) forward: &'a Twiddles,
    pub(super) inverse: &'a Twiddles,
    /// The rows of a node at which to stop. With none, it goes on until each lane is a value.
    pub(super) last: Option<usize>,
}

impl Tree<'_> {
    /// Whether `butterflies` can transform such a block whole.
    fn takes_whole(&self, rows: usize) -> bool {
        self.last.is_none() && (rows / LEAF_ROWS).ilog2().is_multiple_of(2)
    }

    fn level(&self, step: Butterfly, left: &mut [Row], right: &mut [Row], node: usize) {
        let twiddles = if matches!(step, Butterfly::Gather) { self.inverse } else { self.forward };
        butterflies::level(self.isa, step, left, right, twiddles.at(node), twiddles.prime);
    }

    /// Computes the first `wanted` rows of values. Rows past `filled`, the size of a node, count as
    /// zero whatever they hold.
    pub(super) fn evaluate(&self, block: &mut [Row], node: usize, filled: usize, wanted: usize) {
        let (rows, half) = (block.len(), block.len() / 2);
        if self.last == Some(rows) {
            return;
        }
        if wanted == rows && filled == rows && self.takes_whole(rows) {
            return butterflies::forward(self.isa, block, node, self.forward);
        }
        let (left, right) = block.split_at_mut(half);
        if filled > half {
            self.level(Butterfly::Spread, left, right, node);
        } else if wanted > half {
            right[..filled].copy_from_slice(&left[..filled]);
        }
        self.evaluate(left, 2 * node, filled.min(half), wanted.min(half));
        if wanted > half {
            self.evaluate(right, 2 * node + 1, filled.min(half), wanted - half);
        }
    }

    /// Turns the first `known` rows from values into coefficients, given the coefficients after
    /// them. All coefficients are scaled by the block's size.
    pub(super) fn interpolate(&self, block: &mut [Row], node: usize, known: usize) {
        let (rows, half) = (block.len(), block.len() / 2);
        if known == 0 || self.last == Some(rows) {
            return;
        }
        if known == rows && self.takes_whole(rows) {
            return butterflies::inverse(self.isa, block, node, self.inverse);
        }
        let (left, right) = block.split_at_mut(half);
        if let Some(rest) = known.checked_sub(half) {
            self.interpolate(left, 2 * node, half);
            self.level(Butterfly::Cross, &mut left[rest..], &mut right[rest..], node);
            self.interpolate(right, 2 * node + 1, rest);
            self.level(Butterfly::Gather, &mut left[..rest], right, node);
        } else {
            self.level(Butterfly::Fold, &mut left[known..], &mut right[known..], node);
            self.interpolate(left, 2 * node, known);
            self.level(Butterfly::Unfold, &mut left[..known], right, node);
        }
    }
}
