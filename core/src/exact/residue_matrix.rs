//! Square matrices modulo a word-sized prime.

use super::{Matrix, Residues};
use crate::integer::residue;
use crate::limbs::{Modulus, join};
use crate::residue::FiniteField;
use crate::watch::{Stage, checkpoint};
use std::cell::Cell;

/// From here a product takes a millisecond, and repays a second thread.
const PARALLEL_ROWS: usize = 100;

#[derive(Clone)]
pub(super) struct ResidueMatrix {
    prime: Modulus,
    size: usize,
    pub(super) entries: Vec<u64>,
}

impl ResidueMatrix {
    /// The matrix modulo the prime, unless that divides its denominator.
    pub(super) fn new(matrix: &Matrix, prime: Modulus) -> Option<Self> {
        let scale = prime.inverse(residue(&matrix.denominator, &prime))?;
        Some(Self {
            prime,
            size: matrix.size,
            entries: matrix.numerators.iter().map(|entry| prime.mul(residue(entry, &prime), scale)).collect(),
        })
    }

    fn with(&self, entries: Vec<u64>) -> Self {
        Self { prime: self.prime, size: self.size, entries }
    }

    fn apply<'a>(&'a self, vector: &'a [u64]) -> impl Iterator<Item = u64> + 'a {
        checkpoint();
        self.entries.chunks(self.size).map(move |row| self.prime.dot(row.iter().zip(vector)))
    }

    fn transpose(&self) -> Self {
        self.with(
            (0..self.size)
                .flat_map(|column| self.entries[column..].iter().step_by(self.size).copied())
                .collect(),
        )
    }

    fn times_transposed(&self, transposed: &Self) -> Self {
        let times =
            |rows: &[u64]| rows.chunks(self.size).flat_map(|row| transposed.apply(row)).collect::<Vec<_>>();
        let (upper, lower) = self.entries.split_at(self.size / 2 * self.size);
        let (upper, lower) = join(self.size >= PARALLEL_ROWS, || times(upper), || times(lower));
        self.with([upper, lower].concat())
    }

    /// f(A) in about 2√(deg f) products (Paterson and Stockmeyer).
    pub(super) fn evaluate(&self, f: &[u64]) -> Self {
        let stride = f.len().isqrt().max(1);
        let identity =
            self.with((0..self.entries.len()).map(|index| u64::from(index % (self.size + 1) == 0)).collect());
        let (mut powers, transposed) = (vec![identity, self.clone()], self.transpose());
        let stage = Stage::new("products for the next prime", (stride + f.len().div_ceil(stride)) as u64);
        let done = Cell::new(1);
        while powers.len() <= stride {
            stage.reached(done.replace(done.get() + 1));
            powers.push(powers[powers.len() - 1].times_transposed(&transposed));
        }
        let giant = powers[stride].transpose();
        let sum = f.chunks(stride).rev().fold(None, |sum: Option<Self>, block| {
            stage.reached(done.replace(done.get() + 1));
            let mut sum = sum
                .map_or_else(|| self.with(vec![0; self.entries.len()]), |sum| sum.times_transposed(&giant));
            for (index, entry) in sum.entries.iter_mut().enumerate() {
                *entry = self.prime.add(
                    *entry,
                    self.prime.dot(block.iter().zip(powers.iter().map(|power| &power.entries[index]))),
                );
            }
            Some(sum)
        });
        sum.unwrap_or_else(|| self.with(vec![0; self.entries.len()]))
    }

    /// Clears the matrix below its subdiagonal, by similarities.
    fn make_hessenberg(&mut self) {
        let (n, prime, a) = (self.size, self.prime, &mut self.entries);
        for pivot in 1..n {
            checkpoint();
            let Some(found) = (pivot..n).find(|row| a[row * n + pivot - 1] != 0) else { continue };
            (0..n).for_each(|column| a.swap(found * n + column, pivot * n + column));
            (0..n).for_each(|row| a.swap(row * n + found, row * n + pivot));
            let inverse = prime.inverse(a[pivot * n + pivot - 1]).expect("the pivot is not zero");
            let (above, below) = a.split_at_mut((pivot + 1) * n);
            let mut factors = Vec::new();
            for row in below.chunks_mut(n) {
                let factor = prime.mul(row[pivot - 1], inverse);
                let taken = prime.neg(factor);
                row[pivot - 1..]
                    .iter_mut()
                    .zip(&above[pivot * n + pivot - 1..])
                    .for_each(|(x, &y)| *x = prime.mul_add(taken, y, *x));
                factors.push(factor);
            }
            for row in a.chunks_mut(n) {
                row[pivot] = prime.add(row[pivot], prime.dot(factors.iter().zip(&row[pivot + 1..])));
            }
        }
    }

    /// By the recurrence on the leading minors of a Hessenberg form.
    pub(super) fn characteristic(mut self) -> Vec<u64> {
        self.make_hessenberg();
        let (n, prime, a) = (self.size, self.prime, &self.entries);
        let mut minors = vec![vec![1]];
        for column in 0..n {
            checkpoint();
            let mut next = [&[0], &minors[column][..]].concat();
            let mut subdiagonal = 1;
            for row in (0..=column).rev() {
                let taken = prime.neg(prime.mul(subdiagonal, a[row * n + column]));
                next.iter_mut().zip(&minors[row]).for_each(|(x, &y)| *x = prime.mul_add(taken, y, *x));
                if row > 0 {
                    subdiagonal = prime.mul(subdiagonal, a[row * n + row - 1]);
                }
            }
            minors.push(next);
        }
        minors.swap_remove(n)
    }

    /// A divisor of the minimal polynomial, almost always the whole: the recurrence of the
    /// sequence u·Aᵏ·v for scrambled u and v (Wiedemann).
    pub(super) fn minimal_divisor(&self, characteristic: &[u64]) -> Vec<u64> {
        let (prime, residues) = (self.prime, Residues(self.prime));
        let mut scramble =
            std::iter::successors(Some(prime.value() / 3), |&x| Some(prime.mul_add(x, x, 12_345))).skip(8);
        let (u, v): (Vec<u64>, Vec<u64>) =
            (scramble.by_ref().take(self.size).collect(), scramble.take(self.size).collect());
        let orbit = std::iter::successors(Some(v), |v| Some(self.apply(v).collect()));
        let sequence: Vec<u64> = orbit.take(self.size).map(|v| prime.dot(u.iter().zip(&v))).collect();
        // Σ u·Aᵏ·v / x^(k+1) is this numerator over the characteristic polynomial.
        let numerator: Vec<u64> =
            (1..=self.size).map(|degree| prime.dot(characteristic[degree..].iter().zip(&sequence))).collect();
        residues
            .div_rem(characteristic, &residues.gcd(characteristic.to_vec(), residues.sub(&numerator, &[])))
            .0
    }
}
