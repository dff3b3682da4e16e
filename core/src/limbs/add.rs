//! Sums and differences.

use super::simd::vectorised;
use super::{Limbs, Radix, limb_at, zeros};

/// Below this many limbs the plain carry chain is as fast (`sum` in the arithmetic benchmark).
pub(super) const VECTOR_THRESHOLD: usize = 9;

/// Lets each limb take only the carry that its neighbour generates, so that no limb waits for
/// another. `alone` gives a limb and its carry. Returns false if some carry had to travel further;
/// `out` is then meaningless.
#[inline(always)]
fn locally(a: &[u64], b: &[u64], out: &mut [u64], limb: u64, alone: impl Fn(u64, u64) -> (u64, u64)) -> bool {
    out[0] = alone(a[0], b[0]).0;
    let (mut highest, last) = ([0; 8], out.len() - 9);
    // The last eight overlap those before them, which leaves no limbs to do one by one.
    for step in 0..=last.div_ceil(8) {
        let start = last.min(8 * step);
        let (a, b) = (&a[start..start + 9], &b[start..start + 9]);
        let eight: [u64; 8] =
            std::array::from_fn(|i| alone(a[i + 1], b[i + 1]).0.wrapping_add(alone(a[i], b[i]).1));
        out[start + 1..start + 9].copy_from_slice(&eight);
        highest = std::array::from_fn(|i| highest[i].max(eight[i]));
    }
    highest.into_iter().all(|highest| highest < limb)
}

vectorised! {
    fn add_locally(a: &[u64], b: &[u64], sum: &mut [u64], limb: u64) -> bool {
        locally(a, b, sum, limb, |x, y| ((x + y).min((x + y).wrapping_sub(limb)), u64::from(x + y >= limb)))
    }

    fn sub_locally(a: &[u64], b: &[u64], difference: &mut [u64], limb: u64) -> bool {
        locally(a, b, difference, limb, |x, y| (x.wrapping_sub(y).min((x + limb).wrapping_sub(y)), u64::from(x < y).wrapping_neg()))
    }
}

impl Radix {
    /// a + b modulo B^n.
    #[inline]
    pub(super) fn add(&self, a: &[u64], b: &[u64], n: usize) -> Limbs {
        let limb = self.limb.value();
        let mut sum = zeros(n.min(a.len().max(b.len()) + 1));
        let shared = sum.len().min(a.len()).min(b.len());
        let (mut done, mut carry) = (0, 0);
        if shared >= VECTOR_THRESHOLD && add_locally(self.isa, a, b, &mut sum[..shared], limb) {
            (done, carry) = (shared, u64::from(a[shared - 1] + b[shared - 1] >= limb));
        }
        for (i, out) in (done..).zip(&mut sum[done..]) {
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
        for (i, out) in (done..).zip(&mut difference[done..]) {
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
