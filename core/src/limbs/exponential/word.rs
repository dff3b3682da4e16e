//! exp and log of one-limb numbers, from tables of coefficients.

use crate::limbs::{Radix, limb_at, trimmed};

/// The coefficients modulo B of exp(p^v·w) and log(1 + p·w) as series in w, for one-limb numbers.
pub(in crate::limbs) struct WordSeries {
    exp: Vec<u64>,
    log: Vec<u64>,
}

impl Radix {
    pub(super) fn exp_word(&self, x: u64) -> u64 {
        self.horner(&self.word_series().exp, self.powers[self.exp_domain()].split(x).0)
    }

    pub(super) fn log_word(&self, u: u64) -> u64 {
        self.horner(&self.word_series().log, self.residues().split(u - 1).0)
    }

    /// Even and odd terms apart, for two chains of products that run side by side.
    fn horner(&self, coefficients: &[u64], w: u64) -> u64 {
        crate::watch::checkpoint();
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
            WordSeries { exp: trimmed(&exp).to_vec(), log: trimmed(&log).to_vec() }
        })
    }
}
