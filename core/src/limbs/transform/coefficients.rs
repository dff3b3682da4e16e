//! Products of polynomials modulo B^width, by a transform in x alone.
//!
//! Each value is then a list of `width` residues, and the values are multiplied by columns. Unlike
//! Kronecker's substitution, this never works out the upper half of a coefficient.

use super::butterflies::{self, forward_eight, inverse_eight, shared_twiddles};
use super::plans::Buffer;
use super::truncated::Tree;
use super::{MANTISSA_BIAS, carry};
use crate::limbs::Radix;
use crate::limbs::simd::{Lanes, Prime, Row, vectorised};
use crate::watch::checkpoint;

/// Takes a node of eight coefficients to its values, in rows that hold one limb of each.
#[inline(always)]
fn by_limbs<L: Lanes>(values: &[Row], limbs: &mut [Row], w: &[L; 7], prime: Prime<L>) {
    let span = values.len() / 8;
    for (block, limbs) in limbs.as_chunks_mut::<8>().0.iter_mut().enumerate() {
        let mut x = [L::splat(0.0); 8];
        for i in 0..8 {
            x[i] = L::load(&values[i * span + block]);
        }
        forward_eight(&mut x, w, prime);
        L::transpose(&mut x);
        for i in 0..8 {
            x[i].reduce(prime).store(&mut limbs[i]);
        }
    }
}

vectorised! {
    /// Multiplies at a node of eight coefficients, up to column `width`. `scratch` has a row more than both.
    fn multiply_eight<L>(values: &mut [Row], others: &[Row], node: usize, width: usize, scratch: &mut [Row], tree: &Tree) {
        let (prime, span) = (Prime::<L>::new(tree.forward.prime), values.len() / 8);
        let (forward, inverse) = (shared_twiddles(tree.forward, node), shared_twiddles(tree.inverse, node));
        let (a, b) = scratch.split_at_mut(8 * span);
        by_limbs(values, a, &forward, prime);
        // A zero below the first limb gives two neighbouring columns the same number of terms.
        b[0] = Row::default();
        by_limbs(others, &mut b[1..], &forward, prime);
        for block in 0..span {
            let mut sums = [L::splat(0.0); 8];
            for (column, pair) in (8 * block..width).step_by(2).zip(sums.as_chunks_mut().0) {
                let [mut even, mut odd] = *pair;
                let mut top = column + 2;
                for terms in a[..top].chunks(8) {
                    let [first, second] = L::two_columns(terms, &b[top - terms.len()..=top], prime);
                    (even, odd) = (even.add(first).reduce(prime), odd.add(second).reduce(prime));
                    top -= terms.len();
                }
                *pair = [even, odd];
            }
            L::transpose(&mut sums);
            inverse_eight(&mut sums, &inverse, prime);
            for i in 0..8 {
                sums[i].store(&mut values[i * span + block]);
            }
        }
    }
}

impl Radix {
    fn evaluate_coefficients(&self, tree: &Tree, f: &[u64], width: usize, points: usize) -> Buffer<'_> {
        checkpoint();
        let (span, count) = (width.div_ceil(8), f.len() / width);
        let (rows, filled) = (points.next_power_of_two() * span, count.next_power_of_two().max(8) * span);
        let mut values = self.plans.buffer(rows);
        for (value, coefficient) in values.rows.chunks_mut(span).zip(f.chunks(width)) {
            butterflies::fill(self.isa, value, coefficient, tree.forward.prime);
        }
        values.rows[count * span..filled].fill(Row::default());
        tree.evaluate(&mut values.rows[..rows], 0, filled, points * span);
        values
    }

    /// Fills `out` with the first coefficients of a·b. All three have `width` limbs for each.
    pub(in crate::limbs) fn convolve_coefficients(
        &self,
        a: &[u64],
        b: &[u64],
        width: usize,
        out: &mut [u64],
    ) {
        let (span, points) = (width.div_ceil(8), ((a.len() + b.len()) / width - 1).next_multiple_of(8));
        let (size, rows) = (points.next_power_of_two(), points * span);
        let plan = self.plans.plan(4 * size);
        let mut product = self.for_each_prime(&plan, 16 * rows, |_, tree| {
            let tree = Tree { last: Some(8 * span), ..*tree };
            let [mut values, others] = [a, b].map(|f| self.evaluate_coefficients(&tree, f, width, points));
            let mut scratch = self.plans.buffer(16 * span + 1);
            let nodes = values.rows[..rows].chunks_mut(8 * span).zip(others.rows.chunks(8 * span));
            for (node, (own, others)) in nodes.enumerate() {
                checkpoint();
                multiply_eight(self.isa, own, others, node, width, &mut scratch.rows[..16 * span + 1], &tree);
            }
            values.rows[rows..size * span].fill(Row::default());
            tree.interpolate(&mut values.rows[..size * span], 0, rows);
            values
        });
        let [r0, r1, r2] = product.each_mut().map(|values| &mut values.rows[..out.len() / width * span]);
        butterflies::garner(self.isa, r0, r1, r2, &plan.garner[size.ilog2() as usize], MANTISSA_BIAS as f64);
        for (index, out) in out.chunks_mut(width).enumerate() {
            let digits = [&*r0, r1, r2].map(|rows| Row::flatten(&rows[index * span..][..span]));
            carry(self.isa, digits, out, self.transform_carrier);
        }
    }
}
