//! The coefficients of polynomials and series, and the entries of matrices: balls, or the exact zero.

use super::{Operand, Padic, Qp, Valuation, Value};
use crate::error::{Result, fail};
use crate::limbs::Pair;
use num_traits::Zero;
use smallvec::SmallVec;
use std::borrow::Cow;

/// A zero with this precision stands for the exact one: no computed digits come near it.
pub(crate) const EXACT: i64 = 1 << 36;

/// The valuations of terms stay well clear of that.
pub(crate) fn term_order(order: i64) -> Result<i64> {
    if order.abs() > 1 << 32 {
        fail!(TooLarge, "the valuation {order} is past the limit of ±2^32 for a coefficient or an entry");
    }
    Ok(order)
}

impl Padic {
    pub(crate) fn is_exact_zero(&self) -> bool {
        self.is_zero() && self.valuation >= EXACT / 4
    }

    /// The product, in which an exact zero stays one.
    pub(crate) fn by(&self, other: &Self) -> Result<Self> {
        if self.is_exact_zero() || other.is_exact_zero() {
            return Ok(Self::zero(&self.radix, EXACT));
        }
        self.checked_mul(other)
    }

    /// The product with a positive word, which costs no digit.
    pub(crate) fn by_word(&self, word: usize) -> Result<Self> {
        self.by(&self.field().word(word as u64))
    }

    /// The exact representative to so many digits, or the exact zero.
    pub(crate) fn lifted(&self, digits: usize) -> Self {
        if self.is_zero() { Self::zero(&self.radix, EXACT) } else { self.padded(digits) }
    }

    pub(crate) fn term_truncated(&self, precision: i64) -> Self {
        if self.is_exact_zero() { self.clone() } else { self.truncate(precision) }
    }

    pub(crate) fn term_valuation(&self) -> Valuation {
        if self.is_exact_zero() { Valuation::Infinite } else { self.valuation() }
    }

    /// Whichever of two enclosures of one number is the smaller.
    pub(crate) fn or_sharper(self, other: Self) -> Self {
        if other.precision() > self.precision() { other } else { self }
    }
}

/// The digits with which an exact number costs these nothing, in a product or in a sum.
pub(crate) fn ample_digits(terms: &[Padic]) -> usize {
    let own = |x: &Padic| x.digits.max(x.precision().clamp(1, 2 * x.digits as i64 + 256) as usize);
    terms.iter().filter(|x| !x.is_exact_zero()).map(own).max().unwrap_or(1)
}

impl Qp {
    pub(crate) fn exact_zero(&self) -> Padic {
        Padic::zero(&self.radix, EXACT)
    }

    /// An operand as a term in this field.
    pub(crate) fn term(&self, operand: Value) -> Result<Padic> {
        match operand {
            Value::Exact(exact) if exact.is_zero() => Ok(self.exact_zero()),
            Value::Exact(exact) => Ok(self.rational(&exact)),
            Value::Ball(x) => term_order(x.valuation).and_then(|_| self.embedded(x)),
        }
    }

    /// At most so many operands as terms.
    pub(crate) fn terms(
        &self,
        operands: impl IntoIterator<Item = impl Operand>,
        most: usize,
        what: &str,
    ) -> Result<Vec<Padic>> {
        let operands = Vec::from_iter(operands.into_iter().take(most + 1));
        if operands.len() > most {
            fail!(TooLarge, "the {what} are past the limit of {most}");
        }
        self.require_room(operands.len(), &format!("the {what}"))?;
        operands.iter().map(|operand| self.term(operand.value())).collect()
    }

    /// The field with other digits, unchecked: guard digits may pass the limit.
    pub(crate) fn widened(&self, digits: usize) -> Self {
        Self { radix: self.radix.clone(), digits }
    }

    /// A term as users get it. A `Padic` of theirs is never exactly zero.
    pub(crate) fn shown(&self, term: &Padic) -> Padic {
        if term.is_exact_zero() { self.word(0) } else { term.clone() }
    }

    /// Σ a·b, with the precision of the separate products.
    pub(crate) fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Padic, &'a Padic)>) -> Result<Padic> {
        self.sum_of_products(&pairs.collect::<SmallVec<[_; 16]>>())
    }

    fn sum_of_products(&self, pairs: &[(&Padic, &Padic)]) -> Result<Padic> {
        crate::watch::checkpoint();
        let (radix, mut precision, mut lowest) = (&self.radix, i64::MAX, i64::MAX);
        if let [(a, b)] = pairs
            && term_order(a.valuation + b.valuation).is_ok()
        {
            return a.by(b);
        }
        if radix.tower().is_some() {
            return pairs.iter().try_fold(self.exact_zero(), |sum, (a, b)| sum.checked_add(a.by(b)?));
        }
        for (a, b) in pairs.iter().filter(|(a, b)| !a.is_exact_zero() && !b.is_exact_zero()) {
            lowest = lowest.min(a.valuation + b.valuation);
            precision = precision.min(a.valuation + b.valuation + a.digits.min(b.digits) as i64);
        }
        if precision == i64::MAX {
            return Ok(self.exact_zero());
        }
        let digits = (precision - term_order(lowest)?) as usize;
        if digits == 0 {
            return Ok(Padic::zero(radix, precision));
        }
        // Products of one valuation are added before any carry. Most have the lowest.
        let (mut level, mut higher) =
            (SmallVec::<[Pair; 16]>::with_capacity(pairs.len()), SmallVec::<[_; 4]>::new());
        for (a, b) in pairs
            .iter()
            .filter(|(a, b)| a.valuation + b.valuation < precision && !a.is_zero() && !b.is_zero())
        {
            match (a.valuation + b.valuation - lowest) as usize {
                0 => level.push((&a.unit, &b.unit)),
                shift => higher.push((shift, (&*a.unit, &*b.unit))),
            }
        }
        let mut sum = radix.dot(&level, digits);
        higher.sort_unstable_by_key(|product| product.0);
        for alike in higher.chunk_by(|a, b| a.0 == b.0) {
            level.clear();
            level.extend(alike.iter().map(|product| product.1));
            let part = radix.shifted_up(&radix.dot(&level, digits - alike[0].0), alike[0].0, digits);
            sum = radix.sum(&sum, &part, digits);
        }
        Ok(Padic::normalised(radix, sum, lowest, digits))
    }

    /// Computes exact terms with guard digits until each has the field's digits, or is 0 to as many.
    /// After `most_tries` it passes on an error, or settles for fewer digits.
    pub(crate) fn guarded(
        &self,
        most_tries: usize,
        mut compute: impl FnMut(&Self) -> Result<Vec<Padic>>,
    ) -> Result<Vec<Padic>> {
        let first = (24.0 / self.radix.bits_per_digit()).max(8.0) as usize;
        let (mut guard, mut tries) = (first * self.radix.ramification() as usize, 0);
        loop {
            let known = |x: &Padic| if x.is_zero() { x.valuation } else { x.digits as i64 };
            let terms = compute(&self.widened(self.digits + guard));
            let lacking = match &terms {
                Ok(terms) => terms.iter().map(|x| self.digits as i64 - known(x)).max().unwrap_or(0),
                Err(crate::Error::NotEnoughPrecision(_)) => (self.digits + guard) as i64,
                Err(_) => 0,
            };
            tries += 1;
            if lacking <= 0 || tries >= most_tries && (terms.is_err() || tries >= 4) {
                let cut = |x: Padic| match x.is_zero() && !x.is_exact_zero() {
                    true => x.truncate(self.digits as i64),
                    false => x.padded(x.digits.min(self.digits)),
                };
                return Ok(terms?.into_iter().map(cut).collect());
            }
            guard = 2 * guard + (lacking as usize).min(1 << 20);
        }
    }
}

/// The representatives of these numbers of Q_p over p^shift, which must be integers.
pub(crate) fn packed(rows: crate::limbs::Rows, terms: &[Padic], shift: i64) -> Vec<u64> {
    rows.collect(terms.iter().map(|x| match x.valuation - shift {
        _ if x.is_zero() => Cow::Borrowed(&[][..]),
        0 => Cow::Borrowed(&*x.unit),
        places => Cow::Owned(rows.radix.shifted_up(&x.unit, places as usize, rows.digits()).into_vec()),
    }))
}

impl Qp {
    /// limbs·p^shift + O(p^precision).
    pub(crate) fn unpacked(&self, limbs: &[u64], shift: i64, precision: i64) -> Padic {
        match usize::try_from(precision - shift) {
            Ok(digits @ 1..) => {
                Padic::normalised(&self.radix, self.radix.lowest(limbs, digits), shift, digits)
            }
            _ => Padic::zero(&self.radix, precision),
        }
    }
}
