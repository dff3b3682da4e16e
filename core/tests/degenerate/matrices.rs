//! Inexact matrices, held against exact arithmetic at points of their balls.

use crate::balls::{Entry, blurred, matrix_text, over_q, points};
use crate::common::{Cases, confirms};
use crate::exact::{self, Rational, Rows, holds, power, whole};
use crate::generate::{Field, matrix, pick};
use crate::sweep::{pair_off, sweep};
use fastrand::Rng;
use padic_core::{Error, Padic, PadicMatrix, Valuation};
use std::fmt::{self, Debug};

struct Case {
    field: Field,
    entries: Vec<Entry>,
    width: usize,
}

impl Case {
    fn of_size(random: &mut Rng, height: usize, width: usize) -> Self {
        let field = Field::prime(random);
        let values = matrix(random, field.p, height, width);
        Self { field, entries: blurred(random, field, &values), width }
    }

    fn square(random: &mut Rng) -> Self {
        let size = pick(random, &[1, 2, 2, 3, 3, 4]);
        Self::of_size(random, size, size)
    }

    fn rectangular(random: &mut Rng) -> Self {
        let (height, width) = (random.usize(1..5), random.usize(1..5));
        Self::of_size(random, height, width)
    }

    fn read(&self) -> Result<PadicMatrix, Error> {
        self.field.build().matrix(&matrix_text(&self.entries, self.width))
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.matrix({:?})?", self.field, matrix_text(&self.entries, self.width))
    }
}

/// Asserts that each answer is true at several points, and that at least `least` answers are given.
#[track_caller]
fn hold<T: Debug>(
    seed: u64,
    draw: fn(&mut Rng) -> Case,
    least: usize,
    claim: impl Fn(&PadicMatrix) -> Result<T, Error>,
    is_true: impl Fn(&T, &Rows, Field) -> bool,
) {
    let mut answers = Cases::skipping(&["NotEnoughPrecision", "NotInvertible"]);
    sweep(seed, 1000, draw, |random, case| {
        let result = claim(&case.read()?);
        for point in points(random, &case.entries, 5) {
            let rows = Vec::from_iter(point.chunks(case.width).map(<[_]>::to_vec));
            let holds = match &result {
                Ok(claimed) => is_true(claimed, &rows, case.field),
                Err(error) => error.kind() != "NotInvertible" || exact::determinant(&rows) == whole(0),
            };
            assert!(holds, "{result:?} is false at {}", matrix_text(&point, case.width));
        }
        answers.answer(result);
        Ok(())
    });
    answers.require(least);
}

#[test]
fn determinants() {
    hold(50, Case::square, 1000, PadicMatrix::determinant, |claimed, rows, _| {
        holds(claimed, &exact::determinant(rows))
    });
}

#[test]
fn inverses() {
    hold(51, Case::square, 300, PadicMatrix::inv, |claimed, rows, _| {
        let (determinant, size, claimed) = (exact::determinant(rows), rows.len(), claimed.rows());
        let cofactor =
            |i: usize, j: usize| exact::minor(rows, |k| k != i, |k| k != j) * whole(-1).pow((i + j) as i32);
        determinant != whole(0)
            && (0..size).all(|i| (0..size).all(|j| holds(&claimed[i][j], &(cofactor(j, i) / &determinant))))
    });
}

#[test]
fn characteristic_polynomials() {
    hold(52, Case::square, 1000, PadicMatrix::characteristic_polynomial, |claimed, rows, _| {
        let (claimed, own) = (claimed.coefficients(), exact::characteristic_polynomial(rows));
        claimed.len() == own.len() && claimed.iter().zip(&own).all(|(claimed, own)| holds(claimed, own))
    });
}

#[test]
fn eigenvalues() {
    hold(53, Case::square, 350, PadicMatrix::eigenvalues, |claimed, rows, field| {
        let sharp =
            over_q(&exact::characteristic_polynomial(rows)).roots(&field.with_more(50).build()).unwrap();
        pair_off(claimed, &sharp, |claimed, sharp| confirms(sharp, claimed))
    });
}

#[test]
fn ranks() {
    hold(54, Case::rectangular, 550, PadicMatrix::rank, |claimed, rows, field| {
        *claimed == exact::smith_valuations(rows, field.p).len()
    });
}

#[test]
fn the_rank_is_full_whenever_the_determinant_is_known_not_to_be_zero() {
    let mut regular = Cases::skipping(&[]);
    sweep(55, 5000, Case::square, |_, case| {
        let a = case.read()?;
        if !a.determinant()?.is_zero() {
            assert!(a.rank()? == case.width && a.kernel()?.is_empty(), "the rank is not full");
            regular.count();
        }
        Ok(())
    });
    regular.require(1500);
}

#[test]
fn smith_valuations() {
    hold(56, Case::rectangular, 1000, PadicMatrix::smith_valuations, |claimed, rows, field| {
        let own = exact::smith_valuations(rows, field.p);
        let fits = |(index, claimed): (usize, &Valuation)| match own.get(index) {
            None => claimed.exact().is_none(),
            Some(&own) if claimed.is_known() => claimed.exact() == Some(own),
            Some(&own) => claimed.bound() <= own,
        };
        claimed.len() == rows.len().min(rows[0].len()) && claimed.iter().enumerate().all(fits)
    });
}

/// Whether Ax = 0 for some x in the balls c + Dy, with y integral. That is so if the column Ac lies in the
/// lattice of the columns of AD, and so leaves their Smith valuations as they are.
fn meets_kernel(rows: &Rows, vector: &[Padic], p: u64) -> bool {
    let scaled = |row: &Vec<Rational>| {
        Vec::from_iter(row.iter().zip(vector).map(|(a, x)| a * power(p, x.precision())))
    };
    let image = |row: &Vec<Rational>| row.iter().zip(vector).map(|(a, x)| a * x.lift().unwrap()).sum();
    let joined = Vec::from_iter(rows.iter().map(|row| [scaled(row), vec![image(row)]].concat()));
    exact::smith_valuations(&joined, p)
        == exact::smith_valuations(&Vec::from_iter(rows.iter().map(scaled)), p)
}

#[test]
fn kernels() {
    hold(57, Case::rectangular, 500, PadicMatrix::kernel, |basis, rows, field| {
        let rank = |rows: &Rows| exact::smith_valuations(rows, field.p).len();
        let centres = basis.iter().map(|vector| Vec::from_iter(vector.iter().map(|x| x.lift().unwrap())));
        basis.len() + rank(rows) == rows[0].len()
            && rank(&Vec::from_iter(centres)) == basis.len()
            && basis.iter().all(|vector| meets_kernel(rows, vector, field.p))
    });
}
