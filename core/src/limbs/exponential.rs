//! exp and log near the identity.
//!
//! Both cut their argument into pieces of doubling length (the bit-burst method) and sum the
//! exponential series of each piece by binary splitting. Pieces of small valuation have long
//! series, so the argument is first moved away from them by a power of p.

use super::{Limbs, Radix, high, join, limb_at, single};
use crate::watch::Stage;

/// The valuation, in bits, up to which powering is cheaper than the series (`exp` and `log` in
/// the arithmetic benchmark). Undoing the power costs exp a root, so it goes less far.
const LOG_REDUCTION_BITS: f64 = 32.0;
const EXP_REDUCTION_BITS: f64 = 12.0;
/// The limbs for which the halves of a series get a core each. Above, their products use both
/// cores themselves, and two at once would double the memory.
const PARALLEL_LIMBS: std::ops::Range<usize> = 1000..100_000;

/// The coefficients modulo B of exp(p^v·w) and log(1 + p·w) as series in w, for one-limb numbers.
pub(super) struct WordSeries {
    exp: Vec<u64>,
    log: Vec<u64>,
}

/// The integer limbs·B^offset.
struct Scaled {
    limbs: Limbs,
    offset: usize,
}

impl Scaled {
    fn new(limbs: &[u64], offset: usize) -> Self {
        let zeros = limbs.iter().take_while(|&&limb| limb == 0).count();
        Self { limbs: Limbs::from_slice(high(limbs, zeros)), offset: offset + zeros }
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
            let w = self.powers[self.exp_domain()].div_rem(limb_at(x, 0).into()).0;
            return self.truncated(single(self.horner(&self.word_series().exp, w)), digits);
        }
        let Some(mut from) = self.low_zeros(x) else { return single(1) };
        let raised = self.reduction(EXP_REDUCTION_BITS, from);
        let wide = digits + raised;
        let x = self.shifted_up(x, raised, wide);
        from += raised;
        let stage = Stage::new("bursts of exp", (wide / from).max(1).ilog2() as u64 + 1);
        let (mut numerator, mut denominator) = (single(1), single(1));
        for burst in 0.. {
            if from >= wide {
                break;
            }
            stage.reached(burst);
            let to = wide.min(2 * from);
            let piece = self.difference(&self.lowest(&x, to), &self.lowest(&x, from), to);
            self.multiply_by_exp(&mut numerator, &mut denominator, &piece, wide);
            from = to;
        }
        drop(x);
        let power = self.quotient(&numerator, &denominator, wide);
        drop((numerator, denominator));
        if raised == 0 { power } else { self.root(&power, self.powers[raised].value(), 1, digits) }
    }

    /// log(u) modulo p^digits, for u − 1 in the domain of exp.
    pub(crate) fn log(&self, u: &[u64], digits: usize) -> Limbs {
        if digits <= self.digits_per_limb {
            let w = self.residues().div_rem((u[0] - 1).into()).0;
            return self.truncated(single(self.horner(&self.word_series().log, w)), digits);
        }
        let Some(valuation) = self.low_zeros(&self.difference(u, &[1], digits)) else { return Limbs::new() };
        let raised = self.reduction(LOG_REDUCTION_BITS, valuation);
        let wide = digits + raised;
        let power = self.power(u, self.powers[raised].value(), wide);
        let stage = Stage::new("bursts of log", (wide / (valuation + raised)).max(1).ilog2() as u64 + 1);
        // Invariant: exp(sum)·reached/numerator is the power, and the fraction tends to 1.
        let (mut numerator, mut reached, mut sum) = (single(1), power, Limbs::new());
        for burst in 0.. {
            stage.reached(burst);
            let gap = self.difference(&reached, &numerator, wide);
            let Some(from) = self.low_zeros(&gap) else { break };
            let to = wide.min(2 * from);
            let piece = self.quotient(&self.shifted_down(gap, from), &numerator, to - from);
            let piece = self.shifted_up(&piece, from, to);
            sum = self.sum(&sum, &piece, wide);
            self.multiply_by_exp(&mut numerator, &mut reached, &piece, wide);
        }
        self.shifted_down(sum, raised)
    }

    /// The r such that p^r takes `valuation` to about `bits` bits.
    fn reduction(&self, bits: f64, valuation: usize) -> usize {
        ((bits / self.bits_per_digit()) as usize).saturating_sub(valuation)
    }

    /// Multiplies the fraction by exp(piece), modulo p^digits.
    fn multiply_by_exp(&self, numerator: &mut Limbs, denominator: &mut Limbs, piece: &[u64], digits: usize) {
        let Some(valuation) = self.low_zeros(piece) else { return };
        let terms = self.terms_of_exp(valuation, digits);
        let lost = crate::integer::factorial_valuation(terms, self.base) as usize;
        let n = self.limbs_for(digits + lost);
        let mut powers = vec![Scaled::new(piece, 0)];
        while 1 << powers.len() < terms {
            let last = &powers[powers.len() - 1];
            let square = self.mul(&last.limbs, &last.limbs, n.saturating_sub(2 * last.offset));
            powers.push(Scaled::new(&square, 2 * last.offset));
        }
        let (sum, factorial) = self.split(&powers, 1..terms + 1, n, n, true);
        powers.truncate(1);
        let whole = self.add_scaled_product(factorial.clone(), &powers[0], &sum, n);
        drop((sum, powers));
        (*numerator, *denominator) = join(
            PARALLEL_LIMBS.contains(&n),
            || self.product(numerator, &self.shifted_down(whole, lost), digits),
            || self.product(denominator, &self.shifted_down(factorial, lost), digits),
        );
    }

    /// The last k for which x^k/k! may matter, from v(k!) ≤ (k − 1)/(p − 1).
    fn terms_of_exp(&self, valuation: usize, digits: usize) -> u64 {
        let p_less_one = u128::from(self.base - 1);
        ((digits as u128 * p_less_one - 2) / (valuation as u128 * p_less_one - 1)).max(1) as u64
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
        let size = needed.min((1 << level) * (powers[0].offset + powers[0].limbs.len()));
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

    /// a + scaled·b modulo B^n.
    fn add_scaled_product(&self, a: Limbs, scaled: &Scaled, b: &[u64], n: usize) -> Limbs {
        self.add_at(a, &self.mul(&scaled.limbs, b, n.saturating_sub(scaled.offset)), scaled.offset, n)
    }

    /// Even and odd terms apart, for two chains of products that run side by side.
    fn horner(&self, coefficients: &[u64], w: u64) -> u64 {
        let (limb, square) = (&self.limb, self.limb.mul(w, w));
        let (even, odd) = coefficients.chunks(2).rev().fold((0, 0), |(even, odd), pair| {
            (limb.mul_add(even, square, pair[0]), limb.mul_add(odd, square, limb_at(pair, 1)))
        });
        limb.mul_add(odd, w, even)
    }

    fn word_series(&self) -> &WordSeries {
        self.word_series.get_or_init(|| {
            let limb = &self.limb;
            let power =
                |exponent: usize| self.powers.get(exponent).map_or(0, |power| limb.reduce(power.value()));
            let (mut exp, mut log) = (vec![1], vec![0]);
            let (mut factorial_inverse, mut factorial_valuation) = (1, 0);
            for k in 1..=2 * self.digits_per_limb {
                let valuation = self.low_zeros(&[k as u64]).unwrap_or(0);
                let inverse = self.inverse_word(k as u64 / self.powers[valuation].value());
                factorial_inverse = limb.mul(factorial_inverse, inverse);
                factorial_valuation += valuation;
                exp.push(limb.mul(factorial_inverse, power(k * self.exp_domain() - factorial_valuation)));
                let term = limb.mul(inverse, power(k - valuation));
                log.push(if k % 2 == 1 { term } else { limb.neg(term) });
            }
            WordSeries { exp: super::trimmed(&exp).to_vec(), log: super::trimmed(&log).to_vec() }
        })
    }
}
