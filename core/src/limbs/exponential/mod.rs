//! exp and log near the identity.
//!
//! Both cut their argument into pieces of doubling length (the bit-burst method) and sum the
//! exponential series of each piece, until the series of all that remains is short. Pieces of small
//! valuation have long series, so the argument is first moved away from them by a power of p.

pub(super) mod blocks;
mod splitting;
mod word;

pub(super) use word::WordSeries;

use super::{Limbs, Radix, high, join, limb_at, single, trimmed};
use crate::size::ToSize;
use crate::watch::Stage;
use blocks::Series;

/// The valuation, in bits, up to which powering is cheaper than the series (`exp` and `log` in
/// the arithmetic benchmark). Undoing the power costs exp a root, so it goes less far.
const LOG_REDUCTION_BITS: f64 = 32.0;
const EXP_REDUCTION_BITS: f64 = 12.0;

/// v(n!) = ⌊n/p⌋ + ⌊n/p²⌋ + ...
pub(crate) fn factorial_valuation(n: u64, p: u64) -> u64 {
    std::iter::successors(Some(n / p), |&term| (term > 0).then(|| term / p)).sum()
}

/// The integer limbs·B^offset.
struct Scaled {
    limbs: Limbs,
    offset: usize,
}

impl Scaled {
    fn new(limbs: &[u64], offset: usize) -> Self {
        let zeros = limbs.iter().take_while(|&&limb| limb == 0).count();
        Self { limbs: Limbs::from_slice(trimmed(high(limbs, zeros))), offset: offset + zeros }
    }
}

impl Radix {
    /// The least valuation at which the exponential series converges.
    pub(crate) fn exp_domain(&self) -> usize {
        if self.base == 2 { 2 } else { 1 }
    }

    /// exp(x) modulo p^digits, for x in the domain.
    pub(crate) fn exp(&self, x: &[u64], digits: usize) -> Limbs {
        if digits <= self.digits_per_limb {
            return self.truncated(single(self.exp_word(limb_at(x, 0))), digits);
        }
        let Some(valuation) = self.low_zeros(x) else { return single(1) };
        let raised = self.reduction(EXP_REDUCTION_BITS, blocks::MAX_TERMS, valuation, digits);
        let wide = digits + raised;
        let mut rest = self.shifted_up(x, raised, wide);
        let stage = self.bursts("bursts of exp", valuation + raised, wide);
        let mut fraction = (single(1), single(1));
        for burst in 0.. {
            stage.reached(burst);
            let Some(from) = self.low_zeros(&rest) else { break };
            let terms = self.last_term(from, wide) + 1;
            if terms <= blocks::max_terms(self.limbs_for(wide)) {
                let exp = self.sum_by_blocks(Series::Exp, rest, terms, self.limbs_over(terms, wide));
                self.multiply_fraction(&mut fraction, exp, wide);
                break;
            }
            let piece = self.lowest(&rest, wide.min(2 * from));
            rest = self.difference(&rest, &piece, wide);
            self.multiply_by_exp(&mut fraction, &piece, from, wide);
        }
        let power = self.quotient(&fraction.0, &fraction.1, wide);
        drop(fraction);
        if raised == 0 { power } else { self.root(&power, self.powers[raised].value(), 1, digits) }
    }

    /// log(u) modulo p^digits, for u − 1 in the domain of exp.
    pub(crate) fn log(&self, u: &[u64], digits: usize) -> Limbs {
        if digits <= self.digits_per_limb {
            return self.truncated(single(self.log_word(u[0])), digits);
        }
        let Some(valuation) = self.low_zeros(&self.difference(u, &[1], digits)) else { return Limbs::new() };
        // For a few limbs, a term of the series costs as much as a product of the power.
        let few_terms = blocks::MAX_TERMS.min(4 * self.limbs_for(digits) as u64);
        let raised = self.reduction(LOG_REDUCTION_BITS, few_terms, valuation, digits);
        let wide = digits + raised;
        let stage = self.bursts("bursts of log", valuation + raised, wide);
        // Invariant: exp(sum) is the power times the fraction, which tends to 1.
        let mut fraction = (single(1), self.power(u, self.powers[raised].value(), wide));
        let mut sum = Limbs::new();
        for burst in 0.. {
            stage.reached(burst);
            let gap = self.difference(&fraction.1, &fraction.0, wide);
            let Some(from) = self.low_zeros(&gap) else { break };
            let terms = self.last_term(from, wide);
            let is_last = terms <= blocks::max_terms(self.limbs_for(wide));
            let to = if is_last { wide } else { wide.min(2 * from) };
            let piece = self.quotient(&self.shifted_down(gap, from), &fraction.0, to - from);
            let piece = self.shifted_up(&piece, from, to);
            if is_last {
                drop(fraction);
                sum = self.sum(&sum, &self.log_of_one_plus(&piece, terms, wide), wide);
                break;
            }
            sum = self.sum(&sum, &piece, wide);
            self.multiply_by_exp(&mut fraction, &piece, from, wide);
        }
        self.shifted_down(sum, raised)
    }

    /// log(1 + z) modulo p^digits, from that many terms.
    fn log_of_one_plus(&self, z: &[u64], terms: u64, digits: usize) -> Limbs {
        let (n, lost) = (self.limbs_over(terms, digits), factorial_valuation(terms, self.base).to_size());
        let (sum, factorial) = self.sum_by_blocks(Series::Log, self.sub(&[], z, n), terms, n);
        let sum = self.product(z, &self.shifted_down(sum, lost), digits);
        self.quotient(&sum, &self.shifted_down(factorial, lost), digits)
    }

    /// The r such that p^r takes `valuation` to about `bits` bits, or the series below `terms` terms.
    fn reduction(&self, bits: f64, terms: u64, valuation: usize, digits: usize) -> usize {
        let is_short = |to: usize| self.last_term(to, digits + to - valuation) < terms;
        (valuation..(bits / self.bits_per_digit()).to_size()).take_while(|&to| !is_short(to)).count()
    }

    fn bursts(&self, what: &'static str, valuation: usize, digits: usize) -> Stage {
        let short = blocks::max_terms(self.limbs_for(digits));
        Stage::new(
            what,
            u64::from(self.last_term(valuation, digits).div_ceil(short).next_power_of_two().ilog2()) + 1,
        )
    }

    /// The limbs that leave `digits` digits after a division by count!.
    fn limbs_over(&self, count: u64, digits: usize) -> usize {
        self.limbs_for(digits + factorial_valuation(count, self.base).to_size())
    }

    /// Multiplies the fraction by exp(piece), modulo p^digits.
    fn multiply_by_exp(&self, fraction: &mut (Limbs, Limbs), piece: &[u64], valuation: usize, digits: usize) {
        let last = self.last_term(valuation, digits);
        self.multiply_fraction(
            fraction,
            self.exp_by_splitting(piece, last, self.limbs_over(last, digits)),
            digits,
        );
    }

    /// Multiplies a fraction of units by a fraction whose terms have the same valuation.
    fn multiply_fraction(&self, fraction: &mut (Limbs, Limbs), by: (Limbs, Limbs), digits: usize) {
        let lost = self.low_zeros(&by.1).expect("a factorial is kept past its zeros");
        *fraction = join(
            splitting::PARALLEL_LIMBS.contains(&trimmed(&fraction.1).len()),
            || self.product(&fraction.0, &self.shifted_down(by.0, lost), digits),
            || self.product(&fraction.1, &self.shifted_down(by.1, lost), digits),
        );
    }

    /// The last k for which x^k/k! may matter, from v(k!) ≤ (k − 1)/(p − 1).
    fn last_term(&self, valuation: usize, digits: usize) -> u64 {
        let p_less_one = u128::from(self.base - 1);
        ((digits as u128 * p_less_one - 2) / (valuation as u128 * p_less_one - 1)).max(1) as u64
    }

    /// a·b modulo B^n.
    fn scaled_product(&self, a: &Scaled, b: &Scaled, n: usize) -> Scaled {
        let offset = a.offset + b.offset;
        Scaled::new(&self.mul(&a.limbs, &b.limbs, n.saturating_sub(offset)), offset)
    }

    /// a + scaled·b modulo B^n.
    fn add_scaled_product(&self, a: Limbs, scaled: &Scaled, b: &[u64], n: usize) -> Limbs {
        self.add_at(a, &self.mul(&scaled.limbs, b, n.saturating_sub(scaled.offset)), scaled.offset, n)
    }
}
