//! Short series of a long number, in blocks that share a table of its first powers (Paterson and
//! Stockmeyer, 1973): a block costs one product.

use super::Scaled;
use crate::limbs::{LEAN_LIMBS, Limbs, Radix, single, trimmed, zeros};

/// With at most this many terms and `MAX_BLOCK` in a block, the weights stay below 2^60.
pub(in crate::limbs) const MAX_TERMS: u64 = 160;
const MAX_BLOCK: u64 = 8;

#[derive(Clone, Copy)]
pub(super) enum Series {
    /// The sum of x^k/k!.
    Exp,
    /// The sum of x^k/(k + 1).
    Log,
}

/// The most terms for which blocks beat a further burst, unless their table takes too much memory.
pub(super) fn max_terms(limbs: usize) -> u64 {
    if limbs < LEAN_LIMBS { MAX_TERMS } else { 3 }
}

impl Radix {
    /// The first `terms` terms, as a fraction over terms! whose numerator is right modulo B^n.
    pub(super) fn sum_by_blocks(&self, series: Series, x: Limbs, terms: u64, n: usize) -> (Limbs, Limbs) {
        let valuation = self.low_zeros(&x).expect("the argument is not zero");
        let block = terms.isqrt().min(MAX_BLOCK);
        let mut powers = vec![Scaled::new(&[1], 0), Scaled::new(&x, 0)];
        drop(x);
        for exponent in 2..=block as usize {
            powers.push(self.scaled_product(&powers[exponent / 2], &powers[exponent.div_ceil(2)], n));
        }
        let (mut numerator, mut denominator) = (Limbs::new(), single(1));
        for first in (0..terms.div_ceil(block)).rev().map(|index| index * block) {
            // What is lost above these limbs goes above B^n once it is multiplied by x^first.
            let needed = n.saturating_sub(self.in_limbs(first as usize * valuation).0);
            let factors = first + 1..terms.min(first + block) + 1;
            let common: u64 = factors.clone().product();
            let mut falling = common;
            let weights = factors.map(|factor| match series {
                Series::Exp => {
                    let weight = falling;
                    falling /= factor;
                    weight
                }
                Series::Log => common / factor,
            });
            let sum = self.combination(&powers.iter().zip(weights).collect::<Vec<_>>(), needed);
            if let Series::Log = series {
                numerator = self.combination(&[(&Scaled::new(&numerator, 0), common)], needed);
            }
            let sum = self.mul(&sum, &denominator, needed);
            numerator = self.add_scaled_product(sum, &powers[block as usize], &numerator, needed);
            let length = n.min(trimmed(&denominator).len() + 2);
            denominator = self.combination(&[(&Scaled::new(&denominator, 0), common)], length);
        }
        (numerator, denominator)
    }

    /// The weighted sum modulo B^n, with one division a limb.
    fn combination(&self, terms: &[(&Scaled, u64)], n: usize) -> Limbs {
        const STRETCH: usize = 64;
        let (mut sum, mut carry) = (zeros(n), 0u64);
        for (start, out) in (0..).step_by(STRETCH).zip(sum.chunks_mut(STRETCH)) {
            // Eight weights sum to less than 2^63, so a column fits two words and its carry one.
            let mut columns = [0u128; STRETCH];
            for (term, weight) in terms {
                let columns = columns[..out.len()].iter_mut().skip(term.offset.saturating_sub(start));
                for (column, &limb) in columns.zip(term.limbs.iter().skip(start.saturating_sub(term.offset)))
                {
                    *column = column.wrapping_add(u128::from(limb) * u128::from(*weight));
                }
            }
            for (limb, column) in out.iter_mut().zip(columns) {
                (carry, *limb) = self.limb.div_rem(column.wrapping_add(carry.into()));
            }
        }
        sum
    }
}
