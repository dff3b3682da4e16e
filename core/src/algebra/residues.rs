//! Polynomials modulo a word-sized prime, as coefficient lists, lowest first, with no zero on top.

use crate::integer::residue;
use crate::limbs::Modulus;
use crate::watch::checkpoint;
use num_bigint::BigInt;

#[derive(Clone, Copy)]
pub(crate) struct Residues(pub(crate) Modulus);

fn trim(mut f: Vec<u64>) -> Vec<u64> {
    while f.pop_if(|top| *top == 0).is_some() {}
    f
}

impl Residues {
    pub(crate) fn reduce(&self, coefficients: &[BigInt]) -> Vec<u64> {
        trim(coefficients.iter().map(|coefficient| residue(coefficient, &self.0)).collect())
    }

    pub(crate) fn at(&self, f: &[u64], x: u64) -> u64 {
        f.iter().rev().fold(0, |sum, &coefficient| self.0.mul_add(sum, x, coefficient))
    }

    pub(crate) fn derivative(&self, f: &[u64]) -> Vec<u64> {
        trim((0..).zip(f).skip(1).map(|(degree, &coefficient)| self.0.mul(coefficient, degree)).collect())
    }

    pub(super) fn scaled(&self, f: &[u64], factor: u64) -> Vec<u64> {
        f.iter().map(|&coefficient| self.0.mul(coefficient, factor)).collect()
    }

    fn top_inverse(&self, f: &[u64]) -> u64 {
        self.0.inverse(f[f.len() - 1]).expect("the top coefficient is not zero")
    }

    pub(super) fn sub(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let term = |f: &[u64], i| f.get(i).copied().unwrap_or(0);
        trim((0..a.len().max(b.len())).map(|i| self.0.sub(term(a, i), term(b, i))).collect())
    }

    /// The coefficient of x^degree in a·b.
    fn column(&self, a: &[u64], b: &[u64], degree: usize) -> u64 {
        let (from, to) = ((degree + 1).saturating_sub(b.len()), a.len().min(degree + 1));
        if from < to { self.0.dot(a[from..to].iter().zip(b[..=degree - from].iter().rev())) } else { 0 }
    }

    pub(super) fn mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        checkpoint();
        trim((0..(a.len() + b.len()).saturating_sub(1)).map(|degree| self.column(a, b, degree)).collect())
    }

    pub(super) fn div_rem(&self, a: &[u64], b: &[u64]) -> (Vec<u64>, Vec<u64>) {
        checkpoint();
        let (inverse, degree) = (self.top_inverse(b), b.len() - 1);
        let mut quotient = vec![0; a.len().saturating_sub(degree)];
        for i in (0..quotient.len()).rev() {
            quotient[i] =
                self.0.mul(self.0.sub(a[i + degree], self.column(&quotient, b, i + degree)), inverse);
        }
        let rest = a
            .iter()
            .take(degree)
            .enumerate()
            .map(|(i, &term)| self.0.sub(term, self.column(&quotient, b, i)))
            .collect();
        (quotient, trim(rest))
    }

    /// The monic gcd; `a` is not zero.
    pub(super) fn gcd(&self, mut a: Vec<u64>, mut b: Vec<u64>) -> Vec<u64> {
        while !b.is_empty() {
            let rest = self.div_rem(&a, &b).1;
            a = std::mem::replace(&mut b, rest);
        }
        self.scaled(&a, self.top_inverse(&a))
    }

    /// a/b modulo m, if b and m are coprime.
    pub(super) fn div_mod(&self, a: &[u64], b: &[u64], modulus: &[u64]) -> Option<Vec<u64>> {
        let (mut last, mut current) = ((modulus.to_vec(), Vec::new()), (self.div_rem(b, modulus).1, vec![1]));
        while !current.0.is_empty() {
            let (quotient, rest) = self.div_rem(&last.0, &current.0);
            let cofactor = self.sub(&last.1, &self.mul(&quotient, &current.1));
            last = std::mem::replace(&mut current, (rest, cofactor));
        }
        (last.0.len() == 1)
            .then(|| self.div_rem(&self.mul(a, &self.scaled(&last.1, self.top_inverse(&last.0))), modulus).1)
    }

    fn pow_mod(&self, base: &[u64], exponent: u64, modulus: &[u64]) -> Vec<u64> {
        let multiply = |a: &Vec<u64>, b: &Vec<u64>| self.div_rem(&self.mul(a, b), modulus).1;
        super::power(&base.to_vec(), exponent as usize, vec![1], multiply)
    }

    /// The distinct roots: gcd(f, x^p − x), split by quadratic characters (Cantor and Zassenhaus).
    pub(crate) fn roots(&self, f: &[u64]) -> Vec<u64> {
        let p = self.0.value();
        if p < 64 {
            return (0..p).filter(|&x| self.at(f, x) == 0).collect();
        }
        let mut pending = vec![self.gcd(f.to_vec(), self.sub(&self.pow_mod(&[0, 1], p, f), &[0, 1]))];
        let (mut roots, mut shift) = (Vec::new(), 0);
        while let Some(factor) = pending.pop() {
            match factor[..] {
                [_] => {}
                [constant, _] => roots.push(self.0.neg(constant)),
                _ => {
                    let part =
                        self.gcd(factor.clone(), self.sub(&self.pow_mod(&[shift, 1], p / 2, &factor), &[1]));
                    shift = self.0.add(shift, 1);
                    pending.extend([self.div_rem(&factor, &part).0, part]);
                }
            }
        }
        roots
    }
}
