//! Sums and differences.

use super::local::{Shift, Terms, locally};
use super::{Limbs, Radix, limb_at, zeroed, zeros};

/// Below this many limbs the plain carry chain is as fast (`sum` in the arithmetic benchmark).
pub(super) const VECTOR_THRESHOLD: usize = 9;

impl Radix {
    /// Fills as much of `out` as vectors can, and gives that length and the carry from it.
    #[inline(always)]
    fn begin_in_vectors(&self, a: &[u64], b: &[u64], subtract: bool, out: &mut [u64]) -> (usize, u64) {
        let (terms, shared) =
            (Terms { a, b, subtract, limb: self.limb.value() }, out.len().min(a.len()).min(b.len()));
        if shared < VECTOR_THRESHOLD || locally(self.isa, &terms, Shift::None, &mut out[..shared]).is_none() {
            return (0, 0);
        }
        out[0] = terms.alone(0).0;
        (shared, terms.alone::<u64>(shared - 1).1 & 1)
    }

    /// a + b modulo B^n.
    #[inline]
    pub(super) fn add(&self, a: &[u64], b: &[u64], n: usize) -> Limbs {
        let limb = self.limb.value();
        let mut sum = zeros(n.min(a.len().max(b.len()) + 1));
        let (done, mut carry) = self.begin_in_vectors(a, b, false, &mut sum);
        for (i, out) in (done..sum.len()).zip(&mut sum[done..]) {
            // Two limbs and a carry fit a word.
            let total = limb_at(a, i).wrapping_add(limb_at(b, i)).wrapping_add(carry);
            carry = u64::from(total >= limb);
            *out = total.min(total.wrapping_sub(limb));
        }
        sum
    }

    /// a − b modulo B^n.
    pub(super) fn sub(&self, a: &[u64], b: &[u64], n: usize) -> Limbs {
        let limb = self.limb.value();
        let mut difference = zeros(n.min(a.len().max(b.len())));
        let (done, mut borrow) = self.begin_in_vectors(a, b, true, &mut difference);
        for (i, out) in (done..difference.len()).zip(&mut difference[done..]) {
            let (total, under) = limb_at(a, i).overflowing_sub(limb_at(b, i).wrapping_add(borrow));
            borrow = u64::from(under);
            *out = total.min(total.wrapping_add(limb));
        }
        if borrow == 1 {
            difference.resize(n, limb - 1);
        }
        difference
    }

    /// a + b·B^offset modulo B^n, in the place of `a`.
    pub(super) fn add_at(&self, mut a: Limbs, b: &[u64], offset: usize, n: usize) -> Limbs {
        if offset >= n {
            return a;
        }
        if offset == 0 {
            return self.add(&a, b, n);
        }
        // In a Newton step the two do not overlap.
        let sum = (a.len() > offset).then(|| self.add(&a[offset..], b, n - offset));
        let upper = sum.as_deref().unwrap_or(super::low(b, n - offset));
        a.reserve_exact((offset + upper.len()).saturating_sub(a.len()));
        a.resize(offset, 0);
        a.extend_from_slice(upper);
        a
    }

    /// The unit of a ± b modulo b^digits and the zeros below it, if it is one limb and not zero.
    /// Short sums are so cheap that moving limbs about would double their time.
    #[inline(always)]
    pub(crate) fn short_sum(
        &self,
        a: &[u64],
        b: &[u64],
        subtract: bool,
        digits: usize,
    ) -> Option<(u64, usize)> {
        let (modulus, a, b) = (self.powers.get(digits)?, limb_at(a, 0), limb_at(b, 0));
        crate::watch::checkpoint();
        let (mut unit, mut zeros) =
            (modulus.split(if subtract { self.limb.sub(a, b) } else { self.limb.add(a, b) }).1, 0);
        while unit != 0 {
            let (upper, 0) = self.residues().split(unit) else { return Some((unit, zeros)) };
            (unit, zeros) = (upper, zeros + 1);
        }
        None
    }

    /// The same for long numbers, in one pass. `None` leaves the rare cases to `sum` and `difference`.
    #[inline(always)]
    pub(crate) fn long_sum(
        &self,
        a: &[u64],
        b: &[u64],
        subtract: bool,
        digits: usize,
    ) -> Option<(Vec<u64>, usize)> {
        let (n, limb) = (self.limbs_for(digits), self.limb.value());
        let terms = Terms { a: a.get(..n)?, b: b.get(..n)?, subtract, limb };
        let (mut offset, mut carry) = (0, 0);
        let first = loop {
            if n - offset < VECTOR_THRESHOLD {
                return None;
            }
            let (alone, onward) = terms.alone::<u64>(offset);
            match alone.wrapping_add(carry) {
                0 => carry = onward,
                full if full == limb => carry = 1,
                first => break Some(first).filter(|&first| first < limb)?,
            }
            offset += 1;
        };
        crate::watch::checkpoint();
        let within = self.low_zeros(&[first])?;
        let divisor = &self.powers[within];
        let shift = match within {
            0 => Shift::None,
            _ if self.base == 2 => Shift::Bits(within as u32),
            _ if divisor.value() >> 32 != 0 => return None,
            _ => Shift::Digits(divisor, self.powers[self.digits_per_limb - within].value()),
        };
        let (rest, mut unit) = (Terms { a: &a[offset..], b: &b[offset..], ..terms }, zeroed(n - offset));
        unit[0] = divisor.split(first).0 + locally(self.isa, &rest, shift, &mut unit)?;
        let zeros = offset * self.digits_per_limb + within;
        let (whole, rest) = self.in_limbs(digits - zeros);
        if rest > 0 {
            unit[whole] = self.powers[rest].split(unit[whole]).1;
        }
        unit.truncate(whole + usize::from(rest > 0));
        Some((unit, zeros))
    }

    /// a + b modulo b^digits.
    #[inline(always)]
    pub(crate) fn sum(&self, a: &[u64], b: &[u64], digits: usize) -> Limbs {
        crate::watch::checkpoint();
        self.truncated(self.add(a, b, self.limbs_for(digits)), digits)
    }

    /// a − b modulo b^digits.
    #[inline(always)]
    pub(crate) fn difference(&self, a: &[u64], b: &[u64], digits: usize) -> Limbs {
        crate::watch::checkpoint();
        self.truncated(self.sub(a, b, self.limbs_for(digits)), digits)
    }
}
