//! The first Taylor coefficients of an integer polynomial at a long number.
//!
//! The polynomial is halved down to blocks, which share a table of the powers of x + y (Paterson and
//! Stockmeyer, 1973). So short coefficients cost only short products, and a gap costs nothing.

use super::{Limbs, Pair, Radix, Rows, low, trimmed};
use crate::watch::Stage;
use num_bigint::{BigInt, Sign};

/// The table has a number for each pair of terms in a block, so a longer block takes too much memory.
const MAX_BLOCK: usize = 64;

/// A polynomial over Z, modulo a power of the base.
pub(crate) struct SignedPolynomial<'a> {
    radix: &'a Radix,
    digits: usize,
    /// The terms that are not zero, lowest degree first.
    terms: Vec<Term>,
}

/// The sign is kept apart, as the residue of a negative number is long.
struct Term {
    degree: usize,
    is_negative: bool,
    size: Limbs,
}

impl<'a> SignedPolynomial<'a> {
    pub(crate) fn new(radix: &'a Radix, coefficients: &[BigInt], digits: usize) -> Self {
        let term = |(degree, coefficient): (usize, &BigInt)| {
            let size = radix.lowest(&radix.import(coefficient.magnitude()), digits);
            Term { degree, is_negative: coefficient.sign() == Sign::Minus, size }
        };
        Self::of(radix, digits, coefficients.iter().enumerate().map(term))
    }

    fn of(radix: &'a Radix, digits: usize, terms: impl Iterator<Item = Term>) -> Self {
        Self { radix, digits, terms: terms.filter(|term| !trimmed(&term.size).is_empty()).collect() }
    }

    pub(crate) fn derivative(&self) -> Self {
        let lowered = |term: &Term| {
            let degree = term.degree.checked_sub(1)?;
            let size = self.radix.product(&term.size, &[term.degree as u64], self.digits);
            Some(Term { degree, is_negative: term.is_negative, size })
        };
        Self::of(self.radix, self.digits, self.terms.iter().filter_map(lowered))
    }

    /// The least number of zero digits at the low end of a coefficient; `None` for zero.
    pub(crate) fn low_zeros(&self) -> Option<usize> {
        self.terms.iter().filter_map(|term| self.radix.low_zeros(&term.size)).min()
    }

    /// The first `count` coefficients of f(x + y), modulo b^digits.
    pub(crate) fn taylor(&self, x: &[u64], count: usize, digits: usize) -> Vec<Limbs> {
        let (radix, rows) = (self.radix, Rows::new(self.radix, digits));
        let mut coefficients = vec![Limbs::new(); count];
        if low(x, rows.width).is_empty() {
            for Term { degree, is_negative, size } in self.terms.iter().take_while(|term| term.degree < count)
            {
                coefficients[*degree] = if *is_negative {
                    radix.difference(&[], size, digits)
                } else {
                    radix.lowest(size, digits)
                };
            }
        } else if let Some(top) = self.terms.last() {
            let shift = Shift::new(rows, x, count, self.terms.len(), top.degree);
            let shifted = shift.of(&self.terms, 0, shift.squares.len());
            for (coefficient, limbs) in coefficients.iter_mut().zip(shifted.chunks(rows.width)) {
                *coefficient = radix.lowest(limbs, digits);
            }
        }
        coefficients
    }
}

/// The powers of x + y, modulo y^count.
struct Shift<'a> {
    rows: Rows<'a>,
    count: usize,
    /// Those below the length of a block.
    table: Vec<Vec<u64>>,
    /// That of the length of a block, its square, and so on.
    squares: Vec<Vec<u64>>,
    stage: Stage,
}

impl<'a> Shift<'a> {
    fn new(rows: Rows<'a>, x: &[u64], count: usize, terms: usize, degree: usize) -> Self {
        let stage = Stage::new("terms", degree as u64 + 1);
        let block = terms.isqrt().min(MAX_BLOCK);
        let (linear, mut table) = (rows.collect([x, &[1]]), vec![rows.collect([[1]])]);
        while table.len() <= block {
            table.push(rows.low_product(&table[table.len() - 1], &linear, count));
        }
        let mut squares = table.split_off(block);
        while block << squares.len() <= degree {
            let last = &squares[squares.len() - 1];
            squares.push(rows.low_product(last, last, count));
        }
        Self { rows, count, table, squares, stage }
    }

    /// Σ aᵢ·(x + y)^(i − first), for terms that lie in the 2^level blocks from degree `first` on.
    fn of(&self, terms: &[Term], first: usize, level: usize) -> Vec<u64> {
        if terms.is_empty() {
            return Vec::new();
        }
        let Some(level) = level.checked_sub(1) else { return self.of_block(terms, first) };
        let middle = first + (self.table.len() << level);
        let (lower, upper) = terms.split_at(terms.partition_point(|term| term.degree < middle));
        let (lower, upper) = (self.of(lower, first, level), self.of(upper, middle, level));
        self.rows.sum(self.rows.low_product(&upper, &self.squares[level], self.count), &lower, false)
    }

    fn of_block(&self, terms: &[Term], first: usize) -> Vec<u64> {
        self.stage.reached(first as u64);
        let Rows { radix, width } = self.rows;
        let part = |place: usize, is_negative: bool| {
            let pairs = terms.iter().filter(|term| term.is_negative == is_negative).filter_map(|term| {
                Some((low(&term.size, width), self.table[term.degree - first].chunks(width).nth(place)?))
            });
            radix.dot(&pairs.collect::<Vec<Pair>>(), self.rows.digits())
        };
        let count = self.count.min(terms[terms.len() - 1].degree - first + 1);
        self.rows.collect((0..count).map(|place| radix.sub(&part(place, false), &part(place, true), width)))
    }
}
