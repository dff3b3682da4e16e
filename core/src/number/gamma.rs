//! Morita's gamma function.

use super::{Coefficient, Padic};
use crate::error::{Result, brief, fail};
use crate::integer::factorial_valuation;
use crate::limbs::Rows;
use crate::size::ToSize;
use crate::watch::Stage;
use std::collections::VecDeque;

/// The expansion has about p terms for each digit, and each term has all the digits.
const MOST_TERMS: u128 = 10_000_000;
const MOST_DIGITS: i64 = 20_000;

impl Padic {
    /// Morita's Γ(x), for x in Z_p: the continuous function that is (−1)ⁿ times the product of the
    /// integers below n that are prime to p, at each positive n.
    ///
    /// It is known modulo the same p^N as x; but from x modulo 4, only modulo 2.
    ///
    /// ```
    /// # use padic_core::Qp;
    /// assert!(Qp::new(7, 10)?.int(5).gamma()? == -24);
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn gamma(&self) -> Result<Self> {
        self.field().require_prime_field("the gamma function")?;
        let (p, radix, precision) = (self.p(), self.radix(), self.precision());
        if self.valuation < 0 && !self.is_zero() {
            fail!(
                InvalidInput,
                "the gamma function is defined on Z_{p}, and {} has valuation {}",
                self.name(),
                self.valuation
            );
        }
        if precision < 1 {
            fail!(NotEnoughPrecision, "no digit of the gamma function is known at {}", brief(&self.series()));
        }
        if precision > MOST_DIGITS || u128::from(p) * precision as u128 > MOST_TERMS {
            fail!(
                TooLarge,
                "gamma to {precision} digits for p = {p} is past the limit of 20,000 digits, and of 10,000,000 for p times the digits"
            );
        }
        // Dwork: Γ(py − a) = Σ pᵏ·c_(a+kp)·y(y + 1)···(y + k − 1), where Σ cₙxⁿ = exp(x + xᵖ/p). The kth
        // term has a valuation of at least k(1 − 1/p) less the few digits that k! falls short by.
        let terms = (precision as u64 + u64::from(precision.ilog2()) + 6) * p / (p - 1) + 1;
        let (a, digits) = ((-self).digit(0).unwrap_or(0), precision.to_size() + 1);
        let field = self.field_with(digits);
        let y = (self.padded_to(precision + 2) + a) / p;
        // The numbers dₙ = cₙ·p^v(n!) are integers, and n·cₙ = c_(n−1) + c_(n−p).
        let rows = Rows::new(radix, digits);
        let mut recent = VecDeque::from([rows.collect([[1]])]);
        let (mut sum, mut rising, stage) = (Coefficient::ZERO, field.word(1), Stage::new("terms", terms));
        for n in 0..a + terms * p {
            if n > 0 {
                // v((n − 1)!) − v((n − p)!), from the one multiple of p between them if there is one.
                let older = (n >= p).then(|| recent.pop_front()).flatten().unwrap_or_default();
                let places = factorial_valuation(n - 1, p) - factorial_valuation(n.saturating_sub(p), p);
                let total =
                    rows.sum(rows.shifted_up(&older, places.to_size()), &recent[recent.len() - 1], false);
                let unit = n / crate::integer::prime_power_in(n, p);
                recent.push_back(rows.collect([radix.quotient(&total, &[unit], rows.digits())]));
            }
            if n >= a && (n - a) % p == 0 {
                let k = (n - a) / p;
                stage.reached(k);
                let shift = k as i64 - factorial_valuation(n, p) as i64;
                let weight = field.unpacked(&recent[recent.len() - 1], shift, shift + digits as i64);
                sum = sum.checked_add(&weight.checked_mul(&rising)?)?;
                // Any representative of x will do, and so any of each factor.
                let factor = y.checked_add(k)?;
                if factor.is_zero() {
                    break;
                }
                rising = rising.checked_mul(factor.padded(digits))?;
            }
        }
        Ok(field.with_error(&sum, if p == 2 && precision == 2 { 1 } else { precision }))
    }
}
