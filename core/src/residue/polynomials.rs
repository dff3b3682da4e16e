//! The arithmetic of polynomials over any finite field.

use crate::integer::power;
use crate::watch::checkpoint;

type List<F> = Vec<<F as FiniteField>::Element>;

/// The field of p^degree elements.
pub(crate) trait FiniteField: Sized {
    type Element: Clone + Ord;

    fn p(&self) -> u64;
    fn degree(&self) -> usize;
    /// The element with these coordinates over F_p; those that are lacking are 0.
    fn element(&self, words: &[u64]) -> Self::Element;
    fn is_zero(&self, a: &Self::Element) -> bool;
    fn minus(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn times(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn reciprocal(&self, a: &Self::Element) -> Self::Element;

    fn negative(&self, a: &Self::Element) -> Self::Element {
        self.minus(&self.element(&[]), a)
    }

    fn plus(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.minus(a, &self.negative(b))
    }

    fn raised(&self, a: &Self::Element, exponent: i64) -> Self::Element {
        let base = if exponent < 0 { self.reciprocal(a) } else { a.clone() };
        power(&base, exponent.unsigned_abs(), self.element(&[1]), |a, b| self.times(a, b))
    }

    /// a[0]·b[n − 1] + ... + a[n − 1]·b[0].
    fn crossed(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        a.iter().zip(b.iter().rev()).fold(self.element(&[]), |sum, (a, b)| self.plus(&sum, &self.times(a, b)))
    }

    fn trim(&self, mut f: List<Self>) -> List<Self> {
        while f.pop_if(|top| self.is_zero(top)).is_some() {}
        f
    }

    fn at(&self, f: &[Self::Element], x: &Self::Element) -> Self::Element {
        f.iter().rev().fold(self.element(&[]), |sum, term| self.plus(&self.times(&sum, x), term))
    }

    /// How often x − root divides f, which is not zero.
    fn multiplicity(&self, f: &[Self::Element], root: &Self::Element) -> usize {
        if !self.is_zero(&self.at(&self.derivative(f), root)) {
            return usize::from(self.is_zero(&self.at(f, root)));
        }
        super::factors::divide_out(self, &mut f.to_vec(), &[self.negative(root), self.element(&[1])])
    }

    fn derivative(&self, f: &[Self::Element]) -> List<Self> {
        self.trim(
            (0..).zip(f).skip(1).map(|(degree, term)| self.times(term, &self.element(&[degree]))).collect(),
        )
    }

    fn scaled(&self, f: &[Self::Element], factor: &Self::Element) -> List<Self> {
        f.iter().map(|term| self.times(term, factor)).collect()
    }

    fn monic(&self, f: &[Self::Element]) -> List<Self> {
        self.scaled(f, &self.reciprocal(&f[f.len() - 1]))
    }

    fn sub(&self, a: &[Self::Element], b: &[Self::Element]) -> List<Self> {
        let zero = self.element(&[]);
        let term = |i| self.minus(a.get(i).unwrap_or(&zero), b.get(i).unwrap_or(&zero));
        self.trim((0..a.len().max(b.len())).map(term).collect())
    }

    /// The coefficient of x^degree in a·b.
    #[inline(always)]
    fn column(&self, a: &[Self::Element], b: &[Self::Element], degree: usize) -> Self::Element {
        // A degree is far below the top of a word, and both `from` and `to` are at most `end`.
        let end = degree.wrapping_add(1);
        let (from, to) = (end.saturating_sub(b.len()), a.len().min(end));
        if from < to {
            self.crossed(&a[from..to], &b[end.wrapping_sub(to)..end.wrapping_sub(from)])
        } else {
            self.element(&[])
        }
    }

    fn mul(&self, a: &[Self::Element], b: &[Self::Element]) -> List<Self> {
        checkpoint();
        self.trim(
            (0..(a.len() + b.len()).saturating_sub(1)).map(|degree| self.column(a, b, degree)).collect(),
        )
    }

    fn div_rem(&self, a: &[Self::Element], b: &[Self::Element]) -> (List<Self>, List<Self>) {
        checkpoint();
        let (top, lower) = b.split_last().expect("the divisor is not zero");
        let inverse = (*top != self.element(&[1])).then(|| self.reciprocal(top));
        let mut quotient = vec![self.element(&[]); a.len().saturating_sub(lower.len())];
        for i in (0..quotient.len()).rev() {
            let left = self.minus(&a[i + lower.len()], &self.column(&quotient, lower, i + lower.len()));
            quotient[i] = if let Some(inverse) = &inverse { self.times(&left, inverse) } else { left };
        }
        let rest = a.iter().take(lower.len()).enumerate();
        let rest = rest.map(|(i, term)| self.minus(term, &self.column(&quotient, lower, i))).collect();
        (quotient, self.trim(rest))
    }

    fn mul_mod(&self, a: &[Self::Element], b: &[Self::Element], modulus: &[Self::Element]) -> List<Self> {
        self.div_rem(&self.mul(a, b), modulus).1
    }

    /// The monic gcd; `a` is not zero.
    fn gcd(&self, mut a: List<Self>, mut b: List<Self>) -> List<Self> {
        while !b.is_empty() {
            let rest = self.div_rem(&a, &b).1;
            a = std::mem::replace(&mut b, rest);
        }
        self.monic(&a)
    }

    /// a/b modulo m, if b and m are coprime.
    fn div_mod(
        &self,
        a: &[Self::Element],
        b: &[Self::Element],
        modulus: &[Self::Element],
    ) -> Option<List<Self>> {
        let mut last = (modulus.to_vec(), Vec::new());
        let mut current = (self.div_rem(b, modulus).1, vec![self.element(&[1])]);
        while !current.0.is_empty() {
            let (quotient, rest) = self.div_rem(&last.0, &current.0);
            let cofactor = self.sub(&last.1, &self.mul(&quotient, &current.1));
            last = std::mem::replace(&mut current, (rest, cofactor));
        }
        (last.0.len() == 1)
            .then(|| self.mul_mod(a, &self.scaled(&last.1, &self.reciprocal(&last.0[0])), modulus))
    }

    fn pow_mod(&self, base: &[Self::Element], exponent: u64, modulus: &[Self::Element]) -> List<Self> {
        power(&base.to_vec(), exponent, vec![self.element(&[1])], |a, b| self.mul_mod(a, b, modulus))
    }
}
