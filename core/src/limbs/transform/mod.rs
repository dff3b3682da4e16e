//! Long products by number-theoretic transforms modulo three 50-bit primes.

mod butterflies;
mod plans;
mod truncated;

pub(super) use plans::Plans;

use super::simd::Row;
use super::{Radix, join};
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
    buffer: Buffer<'a>,
    points: usize,
}

impl Spectrum<'_> {
    pub(super) fn points(&self) -> usize {
        self.points
    }

    fn stride(&self) -> usize {
        self.points.next_power_of_two() / 8
    }

    fn blocks(&mut self) -> [&mut [Row]; 3] {
        let stride = self.stride();
        let (first, rest) = self.buffer.rows.split_at_mut(stride);
        let (second, rest) = rest.split_at_mut(stride);
        [first, second, &mut rest[..stride]]
    }
}

impl Radix {
    /// Evaluates `a` modulo each prime, and hands the values to `then` while they are in the cache.
    fn evaluate(
        &self,
        plan: &Plan,
        a: &[u64],
        points: usize,
        then: impl Fn(usize, &Tree, &mut [Row]) + Sync,
    ) -> Spectrum<'_> {
        let mut spectrum = Spectrum { buffer: self.plans.buffer(3 * points.next_power_of_two() / 8), points };
        let filled = a.len().div_ceil(8).next_power_of_two().max(LEAF_ROWS);
        let work = |prime: usize, block: &mut [Row]| {
            checkpoint();
            let tree = Tree { isa: self.isa, forward: &plan.forward[prime], inverse: &plan.inverse[prime] };
            butterflies::fill(self.isa, &mut block[..filled], a, tree.forward.prime);
            tree.evaluate(block, 0, filled, points / 8);
            then(prime, &tree, block);
        };
        let [first, second, third] = spectrum.blocks();
        join(points >= PARALLEL_THRESHOLD, || (work(0, first), work(1, second)), || work(2, third));
        spectrum
    }

    pub(super) fn spectrum(&self, a: &[u64], points: usize) -> Spectrum<'_> {
        self.evaluate(&self.plans.plan(points.next_power_of_two()), a, points, |_, _, _| {})
    }

    /// Fills `out` with the limbs of a·b (or a², with no `b`) from `first` on, without the carry
    /// from below. When `points` is a power of two, coefficients past it wrap round.
    pub(super) fn convolve(
        &self,
        a: &[u64],
        b: Option<&Spectrum>,
        points: usize,
        first: usize,
        out: &mut [u64],
    ) {
        let (size, rows) = (points.next_power_of_two(), points / 8);
        let plan = self.plans.plan(size);
        let mut product = self.evaluate(&plan, a, points, |prime, tree, block| {
            let other = b.map(|b| &b.buffer.rows[prime * b.stride()..][..rows]);
            butterflies::pointwise(self.isa, &mut block[..rows], other, tree.forward.prime);
            block[rows..].fill(Row::default());
            tree.interpolate(block, 0, rows);
        });
        let used = (first / 8).min(rows)..(first + out.len()).div_ceil(8).min(rows);
        let [r0, r1, r2] = product.blocks().map(|block| &mut block[used.clone()]);
        butterflies::garner(self.isa, r0, r1, r2, &plan.garner[size.ilog2() as usize], MANTISSA_BIAS as f64);
        self.carry([r0, r1, r2], first % 8, out);
    }

    /// Carries the coefficients a0 + a1·n0 + a2·n0·n1 into limbs, with one division each.
    fn carry(&self, digits: [&[Row]; 3], skipped: usize, out: &mut [u64]) {
        let (modulus, limb) = (self.limb, self.limb.value());
        let (n0, n01) = (u128::from(PRIMES[0].0), u128::from(PRIMES[0].0) * u128::from(PRIMES[1].0));
        // When the quotient overflows a word, B is so small that a2 is always 0.
        let (n01_upper, n01_lower) = ((n01 / u128::from(limb)) as u64, (n01 % u128::from(limb)) as u64);
        let (mut ahead, mut carry) = (0u128, 0u64);
        let mut next_limb = |[a0, a1, a2]: [u64; 3]| {
            let total = u128::from(a0) + u128::from(a1) * n0 + u128::from(a2) * u128::from(n01_lower) + ahead;
            ahead = u128::from(a2) * u128::from(n01_upper);
            // A wide limb exceeds every carry, so the divisions need not wait for one another.
            if limb > MANTISSA_BIAS {
                let (upper, lower) = modulus.div_rem(total);
                let sum = lower + carry;
                carry = upper + u64::from(sum >= limb);
                sum.min(sum.wrapping_sub(limb))
            } else {
                let (upper, lower) = modulus.div_rem(total + u128::from(carry));
                carry = upper;
                lower
            }
        };
        let [r0, r1, r2] = digits.map(|rows| Row::flatten(rows).get(skipped..).unwrap_or_default());
        let (computed, beyond) = out.split_at_mut(r0.len().min(out.len()));
        for (((limb, a0), a1), a2) in computed.iter_mut().zip(r0).zip(r1).zip(r2) {
            *limb = next_limb([a0, a1, a2].map(|digit| digit.to_bits() & (MANTISSA_BIAS - 1)));
        }
        beyond.iter_mut().for_each(|limb| *limb = next_limb([0; 3]));
    }
}
