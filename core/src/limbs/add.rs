//! Sums and differences.

use super::simd::vectorised;
use super::{Limbs, Radix, limb_at, single, zeros};

/// Below this many limbs the plain carry chain is as fast (`sum` in the arithmetic benchmark).
pub(super) const VECTOR_THRESHOLD: usize = 8;

vectorised! {
    /// Lets each limb take only the carry that its neighbour generates, so that no limb waits for
    /// another. Returns false if some carry had to travel further; `sum` is then meaningless.
    fn add_locally(a: &[u64], b: &[u64], sum: &mut [u64], limb: u64) -> bool {
        let n = sum.len();
        let (a, b) = (&a[..n], &b[..n]);
        let wrap = |total: u64| if total >= limb { total - limb } else { total };
        sum[0] = wrap(a[0] + b[0]);
        let mut travels = false;
        for i in 1..n {
            sum[i] = wrap(a[i] + b[i]) + u64::from(a[i - 1] + b[i - 1] >= limb);
            travels |= sum[i] == limb;
        }
        !travels
    }

    /// As `add_locally`, with borrows.
    fn sub_locally(a: &[u64], b: &[u64], difference: &mut [u64], limb: u64) -> bool {
        let n = difference.len();
        let (a, b) = (&a[..n], &b[..n]);
        let wrap = |x: u64, y: u64| if x < y { x + limb - y } else { x - y };
        difference[0] = wrap(a[0], b[0]);
        let mut travels = false;
        for i in 1..n {
            difference[i] = wrap(a[i], b[i]).wrapping_sub(u64::from(a[i - 1] < b[i - 1]));
            travels |= difference[i] == u64::MAX;
        }
        !travels
    }
}

impl Radix {
    /// a + b modulo B^n.
    pub(super) fn add(&self, a: &[u64], b: &[u64], n: usize) -> Limbs {
        let limb = self.limb.value();
        let mut sum = zeros(n.min(a.len().max(b.len()) + 1));
        let shared = sum.len().min(a.len()).min(b.len());
        let (mut done, mut carry) = (0, 0);
        if shared >= VECTOR_THRESHOLD && add_locally(self.isa, a, b, &mut sum[..shared], limb) {
            (done, carry) = (shared, u64::from(a[shared - 1] + b[shared - 1] >= limb));
        }
        for (i, out) in sum.iter_mut().enumerate().skip(done) {
            let total = limb_at(a, i) + limb_at(b, i) + carry;
            carry = u64::from(total >= limb);
            *out = total.min(total.wrapping_sub(limb));
        }
        sum
    }

    /// a − b modulo B^n.
    pub(super) fn sub(&self, a: &[u64], b: &[u64], n: usize) -> Limbs {
        let limb = self.limb.value();
        let mut difference = zeros(n.min(a.len().max(b.len())));
        let shared = difference.len().min(a.len()).min(b.len());
        let (mut done, mut borrow) = (0, 0);
        if shared >= VECTOR_THRESHOLD && sub_locally(self.isa, a, b, &mut difference[..shared], limb) {
            (done, borrow) = (shared, u64::from(a[shared - 1] < b[shared - 1]));
        }
        for (i, out) in difference.iter_mut().enumerate().skip(done) {
            let (total, under) = limb_at(a, i).overflowing_sub(limb_at(b, i) + borrow);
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
        if offset < n {
            let upper = self.add(super::high(&a, offset), b, n - offset);
            a.resize(offset, 0);
            a.extend_from_slice(&upper);
        }
        a
    }

    /// a + b modulo b^digits.
    #[inline]
    pub(crate) fn sum(&self, a: &[u64], b: &[u64], digits: usize) -> Limbs {
        crate::watch::checkpoint();
        if let Some(modulus) = self.powers.get(digits) {
            return single(modulus.reduce(limb_at(a, 0) + limb_at(b, 0)));
        }
        self.truncated(self.add(a, b, self.limbs_for(digits)), digits)
    }

    /// a − b modulo b^digits.
    #[inline]
    pub(crate) fn difference(&self, a: &[u64], b: &[u64], digits: usize) -> Limbs {
        crate::watch::checkpoint();
        if let Some(modulus) = self.powers.get(digits) {
            return single(modulus.reduce(self.limb.sub(limb_at(a, 0), limb_at(b, 0))));
        }
        self.truncated(self.sub(a, b, self.limbs_for(digits)), digits)
    }
}
