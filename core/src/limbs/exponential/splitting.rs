//! The exponential series of a short number, by binary splitting.

use super::Scaled;
use crate::limbs::{Limbs, Radix, join, single};

/// The limbs for which the halves of a series get a core each. Above, their products use both
/// cores themselves, and two at once would double the memory.
pub(super) const PARALLEL_LIMBS: std::ops::Range<usize> = 1000..100_000;

impl Radix {
    /// The sum of x^k/k! up to k = `last`, as a fraction whose terms are right modulo B^n.
    pub(super) fn exp_by_splitting(&self, x: &[u64], last: u64, n: usize) -> (Limbs, Limbs) {
        let mut powers = vec![Scaled::new(x, 0)];
        while 1 << powers.len() < last {
            let top = &powers[powers.len() - 1];
            powers.push(self.scaled_product(top, top, n));
        }
        let (sum, factorial) = self.split(&powers, 1..last + 1, n, n, true);
        powers.truncate(1);
        (self.add_scaled_product(factorial.clone(), &powers[0], &sum, n), factorial)
    }

    /// (T, Q) with T/Q = 1/a + x/(a(a + 1)) + ... over the factors a..b, and Q their product.
    /// T is right modulo B^needed and Q modulo B^n; `powers` holds x, x², x⁴, ...
    fn split(
        &self,
        powers: &[Scaled],
        factors: std::ops::Range<u64>,
        needed: usize,
        n: usize,
        core_is_free: bool,
    ) -> (Limbs, Limbs) {
        let count = factors.end - factors.start;
        if count == 1 {
            return (single(1), single(factors.start));
        }
        if count == 2
            && let Some(product) =
                factors.start.checked_mul(factors.start + 1).filter(|&product| product < self.limb.value())
        {
            return (
                self.add_at(single(factors.start + 1), &powers[0].limbs, powers[0].offset, needed),
                single(product),
            );
        }
        let level = (count - 1).ilog2() as usize;
        let (middle, power) = (factors.start + (1 << level), &powers[level]);
        // An uneven pair leaves the core to the halves of the larger.
        let size = needed.min((powers[0].offset + powers[0].limbs.len()).saturating_mul(1 << level));
        let parallel = core_is_free && PARALLEL_LIMBS.contains(&size) && 2 * count >= 3 << level;
        let core_is_free = core_is_free && !parallel;
        let ((left_sum, left_product), (right_sum, right_product)) = join(
            parallel,
            || self.split(powers, factors.start..middle, needed, n, core_is_free),
            || self.split(powers, middle..factors.end, needed.saturating_sub(power.offset), n, core_is_free),
        );
        let sum =
            self.add_scaled_product(self.mul(&left_sum, &right_product, needed), power, &right_sum, needed);
        (sum, self.mul(&left_product, &right_product, n))
    }
}
