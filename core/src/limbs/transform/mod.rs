//! Long products by number-theoretic transforms modulo three 50-bit primes.

mod butterflies;
mod coefficients;
mod plans;
mod truncated;

pub(super) use plans::Plans;

use super::columns::Carrier;
use super::simd::{Row, vectorised};
use super::{Modulus, Radix, join};
use crate::watch::checkpoint;
use butterflies::LEAF_ROWS;
use plans::{Buffer, PRIMES, Plan};
use truncated::Tree;

/// Points from which a second thread repays its start (`product` in the arithmetic benchmark).
pub(super) const PARALLEL_THRESHOLD: usize = 1 << 16;
/// 2^52: added to a smaller whole number, it leaves that number in the mantissa.
const MANTISSA_BIAS: u64 = 1 << 52;

/// The number of points at which to evaluate a product with `length` coefficients.
pub(super) fn points_for(length: usize) -> usize {
    let size = length.next_power_of_two();
    let points = length.next_multiple_of((size / 32).max(8 * LEAF_ROWS));
    // Near a power of two, truncation costs more than it saves.
    if points > size - size / 8 { size.max(points) } else { points }
}

/// The values of a number at the first points of the tree, modulo each prime.
pub(super) struct Spectrum<'a> {
    values: [Buffer<'a>; 3],
    points: usize,
}

impl Spectrum<'_> {
    pub(super) fn points(&self) -> usize {
        self.points
    }
}

/// The second factor of a product.
#[derive(Clone, Copy)]
pub(super) enum Other<'a> {
    /// The first again.
    Same,
    /// Used once: it is transformed a prime at a time, which takes less memory.
    Limbs(&'a [u64]),
    Transformed(&'a Spectrum<'a>),
}

/// Garner's digits have the weights 1, n0 and n0·n1.
pub(super) fn carrier(limb: Modulus) -> Carrier {
    Carrier::new(limb, PRIMES[0].0, u128::from(PRIMES[0].0) * u128::from(PRIMES[1].0))
}

vectorised! {
    fn carry(digits: [&[f64]; 3], out: &mut [u64], carrier: Carrier) {
        let (mut carrier, [r0, r1, r2]) = (carrier, digits);
        let word = |digit: &f64| digit.to_bits() & (MANTISSA_BIAS - 1);
        let (computed, beyond) = out.split_at_mut(r0.len().min(out.len()));
        for (((limb, a0), a1), a2) in computed.iter_mut().zip(r0).zip(r1).zip(r2) {
            *limb = carrier.next(word(a0), word(a1), word(a2));
        }
        beyond.fill_with(|| carrier.next(0, 0, 0));
    }
}

impl Radix {
    /// Does the work for each prime.
    fn for_each_prime<'a>(
        &self,
        plan: &Plan,
        points: usize,
        work: impl Fn(usize, &Tree) -> Buffer<'a> + Sync,
    ) -> [Buffer<'a>; 3] {
        let run = |prime: usize| {
            let (forward, inverse) = (&plan.forward[prime], &plan.inverse[prime]);
            work(prime, &Tree { isa: self.isa, forward, inverse, last: None })
        };
        let ((first, second), third) = join(points >= PARALLEL_THRESHOLD, || (run(0), run(1)), || run(2));
        [first, second, third]
    }

    fn evaluate(&self, tree: &Tree, a: &[u64], points: usize) -> Buffer<'_> {
        checkpoint();
        let (rows, filled) =
            (points.next_power_of_two() / 8, a.len().div_ceil(8).next_power_of_two().max(LEAF_ROWS));
        let mut values = self.plans.buffer(rows);
        butterflies::fill(self.isa, &mut values.rows[..filled], a, tree.forward.prime);
        tree.evaluate(&mut values.rows[..rows], 0, filled, points / 8);
        values
    }

    pub(super) fn spectrum(&self, a: &[u64], points: usize) -> Spectrum<'_> {
        let plan = self.plans.plan(points.next_power_of_two());
        Spectrum {
            values: self.for_each_prime(&plan, points, |_, tree| self.evaluate(tree, a, points)),
            points,
        }
    }

    /// Gives `take` Garner's digits of these columns of a·b.
    fn with_columns(
        &self,
        a: &[u64],
        b: Other,
        points: usize,
        columns: std::ops::Range<usize>,
        take: impl FnOnce([&[f64]; 3]),
    ) {
        let (size, rows) = (points.next_power_of_two(), points / 8);
        let plan = self.plans.plan(size);
        let mut product = self.for_each_prime(&plan, points, |prime, tree| {
            let mut values = self.evaluate(tree, a, points);
            let mut multiply = |other: Option<&[Row]>| {
                butterflies::pointwise(self.isa, &mut values.rows[..rows], other, tree.forward.prime)
            };
            match b {
                Other::Same => multiply(None),
                Other::Limbs(b) => multiply(Some(&self.evaluate(tree, b, points).rows)),
                Other::Transformed(b) => multiply(Some(&b.values[prime].rows)),
            }
            values.rows[rows..size / 8].fill(Row::default());
            tree.interpolate(&mut values.rows[..size / 8], 0, rows);
            values
        });
        let used = (columns.start / 8).min(rows)..columns.end.div_ceil(8).min(rows);
        let [r0, r1, r2] = product.each_mut().map(|values| &mut values.rows[used.clone()]);
        butterflies::garner(self.isa, r0, r1, r2, &plan.garner[size.ilog2() as usize], MANTISSA_BIAS as f64);
        take([r0, r1, r2].map(|rows| Row::flatten(rows).get(columns.start % 8..).unwrap_or_default()));
    }

    /// Fills `out` with the limbs of a·b from `first` on, without the carry from below. When
    /// `points` is a power of two, coefficients past it wrap round.
    pub(super) fn convolve(&self, a: &[u64], b: Other, points: usize, first: usize, out: &mut [u64]) {
        let columns = first..first + out.len();
        self.with_columns(a, b, points, columns, |digits| {
            carry(self.isa, digits, out, self.transform_carrier)
        });
    }

    /// Fills each of `outs` from the first columns of a slot of a·b. Nothing is carried from slot to slot.
    pub(super) fn convolve_slots(&self, a: &[u64], b: &[u64], slot: usize, outs: std::slice::ChunksMut<u64>) {
        let (a, b) = (super::trimmed(a), super::trimmed(b));
        if a.is_empty() || b.is_empty() {
            return;
        }
        self.with_columns(
            a,
            Other::Limbs(b),
            points_for(a.len() + b.len() - 1),
            0..slot * outs.len(),
            |digits| {
                for (index, out) in outs.enumerate() {
                    carry(
                        self.isa,
                        digits.map(|all| all.get(index * slot..).unwrap_or_default()),
                        out,
                        self.transform_carrier,
                    );
                }
            },
        );
    }
}
