//! Polynomials modulo B^width. One is a flat list: `width` limbs for each coefficient, lowest first.

use super::{Limbs, Radix, trimmed};
use crate::watch::checkpoint;

/// The products of limbs that one point of a transform costs (`product` in the algebra benchmark).
const POINT_COST: u64 = 24;

/// The same for a point of the transform in x alone, which has a value of `width` limbs in rows of eight.
/// It beats Kronecker's substitution from one full row to about 110 limbs.
fn value_cost(width: u64) -> Option<u64> {
    (width >= 8).then(|| 19 * width.next_multiple_of(8) + width * width / 4 + 100)
}

/// Copies the limbs that fit, and clears the rest of `out`.
pub(super) fn place(limbs: &[u64], out: &mut [u64]) {
    let kept = limbs.len().min(out.len());
    out[..kept].copy_from_slice(&limbs[..kept]);
    out[kept..].fill(0);
}

#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    pub(crate) radix: &'a Radix,
    pub(crate) width: usize,
}

impl<'a> Rows<'a> {
    /// With room for at least so many digits.
    pub(crate) fn new(radix: &'a Radix, digits: usize) -> Self {
        Self { radix, width: radix.limbs_for(digits).max(1) }
    }

    pub(crate) fn digits(&self) -> usize {
        self.width * self.radix.digits_per_limb
    }

    pub(crate) fn count(&self, f: &[u64]) -> usize {
        f.len() / self.width
    }

    pub(crate) fn collect(&self, coefficients: impl IntoIterator<Item = impl AsRef<[u64]>>) -> Vec<u64> {
        let coefficients = coefficients.into_iter();
        let mut f = Vec::with_capacity(coefficients.size_hint().0 * self.width);
        for coefficient in coefficients {
            let (limbs, end) = (coefficient.as_ref(), f.len() + self.width);
            f.extend_from_slice(&limbs[..limbs.len().min(self.width)]);
            f.resize(end, 0);
        }
        f
    }

    /// A polynomial of another width, cut or padded with zeros.
    pub(crate) fn resized(&self, f: &[u64], width: usize) -> Vec<u64> {
        if width == self.width { f.to_vec() } else { self.collect(f.chunks(width)) }
    }

    pub(crate) fn shifted_up(&self, f: &[u64], places: usize) -> Vec<u64> {
        self.collect(f.chunks(self.width).map(|term| self.radix.shifted_up(term, places, self.digits())))
    }

    pub(crate) fn shifted_down(&self, f: Vec<u64>, places: usize) -> Vec<u64> {
        if places == 0 {
            return f;
        }
        self.collect(
            f.chunks(self.width).map(|term| self.radix.shifted_down(Limbs::from_slice(term), places)),
        )
    }

    /// Leaves the lowest digits of one coefficient.
    pub(crate) fn cut(&self, term: &mut [u64], digits: usize) {
        let (whole, rest) = self.radix.in_limbs(digits);
        if let Some((partial, above)) = term.get_mut(whole..).and_then(<[u64]>::split_first_mut) {
            *partial = if rest == 0 { 0 } else { self.radix.powers[rest].split(*partial).1 };
            above.fill(0);
        }
    }

    /// term ± other, for one coefficient.
    #[inline]
    fn add_into(&self, term: &mut [u64], other: &[u64], subtract: bool) {
        let (limb, mut carry) = (self.radix.limb.value(), 0);
        for (out, &other) in term.iter_mut().zip(other) {
            // Two limbs and a carry fit a word, and a difference that wraps is brought back by B.
            let other = other.wrapping_add(carry);
            let passes = if subtract { *out < other } else { out.wrapping_add(other) >= limb };
            let change = other.wrapping_sub(if passes { limb } else { 0 });
            *out = if subtract { out.wrapping_sub(change) } else { out.wrapping_add(change) };
            carry = passes.into();
        }
    }

    /// a ± b.
    pub(crate) fn sum(&self, mut a: Vec<u64>, b: &[u64], subtract: bool) -> Vec<u64> {
        a.resize(a.len().max(b.len()), 0);
        for (term, other) in a.chunks_mut(self.width).zip(b.chunks(self.width)) {
            self.add_into(term, other, subtract);
        }
        a
    }

    /// Fills `out` with the coefficient of x^degree in a·b.
    fn column(&self, a: &[u64], b: &[u64], [a_count, b_count]: [usize; 2], degree: usize, out: &mut [u64]) {
        let (from, to, width) = ((degree + 1).saturating_sub(b_count), a_count.min(degree + 1), self.width);
        if from >= to {
            return out.fill(0);
        }
        // These coefficients lie inside the factors, so their places cannot overflow.
        let limbs = |from: usize, to: usize| from.wrapping_mul(width)..to.wrapping_mul(width);
        let (a, b) =
            (&a[limbs(from, to)], &b[limbs((degree + 1).wrapping_sub(to), (degree + 1).wrapping_sub(from))]);
        if width == 1 {
            let mut sum = super::word::Accumulator::default();
            sum.add_column(a, b);
            out[0] = self.radix.limb.div_rem_long(sum.top, sum.wide).1;
        } else {
            self.radix.dot_into(a.chunks(width).zip(b.rchunks(width)), out);
        }
    }

    /// The first `most` coefficients of a·b.
    pub(crate) fn low_product(&self, a: &[u64], b: &[u64], most: usize) -> Vec<u64> {
        checkpoint();
        let (width, counts) = (self.width, [a, b].map(|f| self.count(f).min(most)));
        if counts.contains(&0) {
            return Vec::new();
        }
        let (count, slot) = (most.min(counts[0] + counts[1] - 1), 2 * width - 1);
        // The costs can pass 2^32.
        let [m, n, limbs] = [counts[0], counts[1], width].map(|size| size as u64);
        let by_columns = (m * n).saturating_mul(limbs * (limbs + 1) / 2);
        let by_slots = POINT_COST * (m + n) * (2 * limbs + 1);
        let points = (m + n - 1).next_multiple_of(8);
        let by_values = value_cost(limbs).map_or(u64::MAX, |cost| cost.saturating_mul(points));
        let mut product = vec![0; count * width];
        if by_columns < by_slots.min(by_values) || counts.contains(&1) {
            for (degree, out) in product.chunks_mut(width).enumerate() {
                self.column(a, b, counts, degree, out);
            }
        } else if by_values < by_slots {
            self.radix.convolve_coefficients(
                &a[..counts[0] * width],
                &b[..counts[1] * width],
                width,
                &mut product,
            );
        } else {
            // Kronecker's substitution: x = B^slot, wide enough that no coefficients overlap.
            let spread = |f: &[u64]| Self { width: slot, ..*self }.collect(f.chunks(width).take(most));
            self.radix.convolve_slots(&spread(a), &spread(b), slot, product.chunks_mut(width));
        }
        product
    }

    /// Newton's iteration from a simple root modulo the base to one modulo B. The width must be 1.
    pub(crate) fn simple_root(&self, f: &[u64], mut root: u64) -> u64 {
        let (modulus, mut inverse) = (&self.radix.limb, None);
        for _ in 0..self.digits().next_power_of_two().ilog2() {
            let step = |(value, slope), &term| {
                (modulus.mul_add(value, root, term), modulus.mul_add(slope, root, value))
            };
            let (value, slope) = f.iter().rfold((0, 0), step);
            let rough = inverse
                .or_else(|| self.radix.residues().inverse(self.radix.first_digit(&[slope])))
                .expect("the root is simple");
            let better = *inverse.insert(modulus.mul(rough, modulus.sub(2, modulus.mul(rough, slope))));
            root = modulus.sub(root, modulus.mul(value, better));
        }
        root
    }

    pub(crate) fn product(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        self.low_product(a, b, usize::MAX)
    }

    /// The quotient and the remainder, for a monic divisor.
    pub(crate) fn div_rem(&self, a: &[u64], divisor: &[u64]) -> (Vec<u64>, Vec<u64>) {
        checkpoint();
        let (width, degree) = (self.width, self.count(divisor) - 1);
        let Some(mut quotient) = a.get(degree * width..).map(<[u64]>::to_vec) else {
            return (Vec::new(), a.to_vec());
        };
        let (counts, mut taken) = ([self.count(&quotient), degree], vec![0; width]);
        for index in (0..counts[0]).rev() {
            self.column(&quotient, divisor, counts, index + degree, &mut taken);
            self.add_into(&mut quotient[index * width..][..width], &taken, true);
        }
        let taken = self.low_product(&quotient, &divisor[..degree * width], degree);
        (quotient, self.sum(a[..degree * width].to_vec(), &taken, true))
    }

    pub(crate) fn product_modulo(&self, a: &[u64], b: &[u64], modulus: &[u64]) -> Vec<u64> {
        self.div_rem(&self.product(a, b), modulus).1
    }

    /// Without the zero coefficients on top.
    pub(super) fn trimmed<'f>(&self, f: &'f [u64]) -> &'f [u64] {
        &f[..trimmed(f).len().next_multiple_of(self.width)]
    }
}
