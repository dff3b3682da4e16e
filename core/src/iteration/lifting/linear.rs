//! Rational linear systems by p-adic lifting: Dixon's, a digit a step, and Newton's, on the inverse.

use crate::error::{Result, fail};
use crate::exact::{Matrix, content, over_common_denominator};
use crate::integer::{farey_bound, lcm, reconstruct, remainder, residue};
use crate::iteration::method::Method;
use crate::limbs::{Modulus, Multiplier};
use crate::limits;
use crate::number::{Operand, Padic, Qp, Value};
use crate::operators::debug_as_display;
use crate::size::ToSize;
use crate::watch::{Stage, checkpoint};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::fmt;
use std::sync::Arc;

const MOST_DIGITS: f64 = 1e6;

type Rows<T> = Vec<Vec<T>>;

/// Ax = b over Q, to be solved modulo ever higher powers of p until the fractions can be read off.
///
/// ```
/// # use padic_core::{LinearSystem, Method, matrix};
/// let system = LinearSystem::new(&matrix("[2, 1; 1, 3]")?, [1, 2], 7)?;
/// let dixon = system.run(Method::DigitByDigit)?;
/// assert_eq!((dixon.solution()[1].to_string(), dixon.readable_at()), ("3/5".into(), 2));
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone)]
pub struct LinearSystem(Arc<Integral>);

/// The system in integers, for the solution times p^shift.
struct Integral {
    matrix: Matrix,
    right_side: Vec<BigRational>,
    field: Qp,
    rows: Rows<BigInt>,
    sides: Vec<BigInt>,
    shift: i64,
    /// Modulo p.
    inverse: Rows<u64>,
}

/// The steps of a lifting, from the solution modulo p to the first that shows the fractions.
#[derive(Clone)]
pub struct LinearTrace {
    system: LinearSystem,
    method: Method,
    digits: Vec<i64>,
    work: Vec<f64>,
    solution: Vec<BigRational>,
    root: Vec<Padic>,
}

/// Liftings side by side.
#[derive(Clone, Debug)]
pub struct LinearComparison(pub(crate) Vec<LinearTrace>);

/// Gauss and Jordan's elimination.
fn inverse_modulo(rows: &Rows<BigInt>, p: &Modulus) -> Option<Rows<u64>> {
    let size = rows.len();
    let widened = |(index, row): (usize, &Vec<BigInt>)| {
        row.iter()
            .map(|entry| residue(entry, p))
            .chain((0..size).map(|column| u64::from(column == index)))
            .collect()
    };
    let mut rows: Rows<u64> = rows.iter().enumerate().map(widened).collect();
    for column in 0..size {
        checkpoint();
        let found = (column..size).find(|&row| rows[row][column] != 0)?;
        rows.swap(column, found);
        let scale = p.inverse(rows[column][column])?;
        let pivot: Vec<u64> = rows[column].iter().map(|&entry| p.mul(entry, scale)).collect();
        for row in &mut rows {
            let factor = p.neg(row[column]);
            row.iter_mut().zip(&pivot).for_each(|(entry, &above)| *entry = p.mul_add(factor, above, *entry));
        }
        rows[column] = pivot;
    }
    Some(rows.into_iter().map(|mut row| row.split_off(size)).collect())
}

fn dot<'a>(a: &[BigInt], b: impl IntoIterator<Item = &'a BigInt>) -> BigInt {
    checkpoint();
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Integral {
    fn power(&self, digits: i64) -> BigInt {
        Multiplier::default().pow(&self.field.prime(), digits as u64)
    }

    fn digits_of(&self, bits: f64) -> f64 {
        (bits / self.field.radix().bits_per_digit()).ceil().max(1.0)
    }

    /// The digits that are sure to show the fractions, by Hadamard's bound on Cramer's determinants.
    fn enough_digits(&self) -> f64 {
        let bits = |(row, side): (&Vec<BigInt>, &BigInt)| (dot(row, row) + side * side).bits() as f64;
        self.digits_of(self.rows.iter().zip(&self.sides).map(bits).sum::<f64>() + 2.0)
    }

    /// The solution, if it can be read off these residues. It is checked in the equations.
    fn read_off(&self, residues: impl Iterator<Item = BigInt>, digits: i64) -> Option<Vec<BigRational>> {
        let modulus = self.power(digits);
        let bound = farey_bound(&modulus);
        let terms: Vec<_> =
            residues.map(|residue| reconstruct(&residue, &modulus, &bound)).collect::<Option<_>>()?;
        let common = terms.iter().fold(BigInt::one(), |common, term| lcm(&common, &term.1));
        let scaled: Vec<BigInt> = terms.iter().map(|(above, below)| above * (&common / below)).collect();
        let holds = self.rows.iter().zip(&self.sides).all(|(row, side)| dot(row, &scaled) == side * &common);
        holds.then(|| terms.iter().map(|(above, below)| crate::integer::ratio(above, below)).collect())
    }

    /// Each step finds one digit of every unknown, and divides what is left of b by p.
    fn dixon(&self, entry_digits: f64, record: &mut dyn FnMut(i64, f64)) -> Vec<BigRational> {
        let (radix, size) = (self.field.radix(), self.rows.len());
        let (mut rest, mut found, mut next_try) = (self.sides.clone(), vec![Vec::new(); size], 1);
        loop {
            let reduced: Vec<u64> = rest.iter().map(|term| residue(term, radix.residues())).collect();
            let digits: Vec<u64> =
                self.inverse.iter().map(|row| radix.residues().dot(row.iter().zip(&reduced))).collect();
            for (term, row) in rest.iter_mut().zip(&self.rows) {
                let taken: BigInt = row.iter().zip(&digits).map(|(entry, digit)| entry * digit).sum();
                *term = (&*term - taken) / radix.base();
            }
            found.iter_mut().zip(digits).for_each(|(all, digit)| all.push(digit));
            let count = found[0].len() as i64;
            record(count, (size * size) as f64 * if count == 1 { 1.0 } else { 1.0 + entry_digits });
            if count == next_try {
                let residues = found.iter().map(|digits| radix.export(&radix.pack(digits)).into());
                if let Some(solution) = self.read_off(residues, count) {
                    return solution;
                }
                next_try += 1 + count / 4;
            }
        }
    }

    /// Each step doubles the digits of the inverse C, by C ← C + C(1 − AC), and takes Cb.
    fn newton(&self, entry_digits: f64, record: &mut dyn FnMut(i64, f64)) -> Vec<BigRational> {
        let size = self.rows.len() as f64;
        let mut inverse: Rows<BigInt> =
            self.inverse.iter().map(|row| row.iter().map(|&entry| entry.into()).collect()).collect();
        let (mut digits, mut work) = (1, 0.0);
        loop {
            record(digits, work + size * size * digits as f64);
            let modulus = self.power(digits);
            if let Some(solution) =
                self.read_off(inverse.iter().map(|row| remainder(&dot(row, &self.sides), &modulus)), digits)
            {
                return solution;
            }
            let error = |(i, row): (usize, &Vec<BigInt>), j: usize| {
                let entry = BigInt::from(u8::from(i == j)) - dot(row, inverse.iter().map(|own| &own[j]));
                entry.div_floor(&modulus)
            };
            let columns: Rows<BigInt> = (0..self.rows.len())
                .map(|j| self.rows.iter().enumerate().map(|row| error(row, j)).collect())
                .collect();
            for row in &mut inverse {
                let changes: Vec<BigInt> =
                    columns.iter().map(|column| remainder(&dot(row, column), &modulus)).collect();
                row.iter_mut().zip(changes).for_each(|(entry, change)| *entry += change * &modulus);
            }
            (work, digits) = (2.0 * size.powi(3) * entry_digits.max(digits as f64), 2 * digits);
        }
    }
}

impl LinearSystem {
    /// Ax = b, for a prime that does not divide the determinant of A.
    pub fn new(
        matrix: &Matrix,
        right_side: impl IntoIterator<Item = impl Operand>,
        prime: impl Into<BigInt>,
    ) -> Result<Self> {
        let exact = |value: Value| match value {
            Value::Exact(exact) => Ok(exact),
            Value::Ball(_) => fail!(InvalidInput, "the right side must be exact: integers or fractions"),
        };
        let right_side = right_side.into_iter().take(limits::ROWS + 1).map(|entry| exact(entry.value()));
        Self::of(matrix, right_side.collect::<Result<_>>()?, Qp::new(prime, 1)?)
    }

    fn of(matrix: &Matrix, right_side: Vec<BigRational>, field: Qp) -> Result<Self> {
        if right_side.len() != matrix.size() {
            fail!(
                InvalidInput,
                "the matrix has {} rows, and the right side {} entries",
                matrix.size(),
                right_side.len()
            );
        }
        let primitive = |(row, side): (Vec<BigRational>, &BigRational)| {
            let (row, common) = over_common_denominator(&row);
            let content = content(&row, BigInt::ZERO).max(BigInt::one());
            (row.iter().map(|entry| entry / &content).collect::<Vec<_>>(), side * common / content)
        };
        let (mut rows, sides): (Rows<BigInt>, Vec<BigRational>) =
            matrix.rows().into_iter().zip(&right_side).map(primitive).unzip();
        let shift = sides.iter().map(|side| field.integer(side.denom()).valuation).max().unwrap_or(0);
        let sides: Vec<BigRational> =
            sides.iter().map(|side| side * num_traits::pow(field.prime(), shift.to_size())).collect();
        rows.iter_mut()
            .zip(&sides)
            .for_each(|(row, side)| row.iter_mut().for_each(|entry| *entry *= side.denom()));
        let Some(inverse) = inverse_modulo(&rows, field.radix().residues()) else {
            match matrix.determinant().is_zero() {
                true => fail!(NotInvertible, "the matrix is singular: its determinant is 0"),
                false => fail!(
                    NotInvertible,
                    "the matrix is singular modulo {}: take another prime",
                    field.prime()
                ),
            }
        };
        let sides = sides.into_iter().map(|side| side.into_raw().0).collect();
        Ok(Self(Arc::new(Integral {
            matrix: matrix.clone(),
            right_side,
            field,
            rows,
            sides,
            shift,
            inverse,
        })))
    }

    /// A.
    pub fn matrix(&self) -> Matrix {
        self.0.matrix.clone()
    }

    /// b.
    pub fn right_side(&self) -> Vec<BigRational> {
        self.0.right_side.clone()
    }

    /// The prime p.
    pub fn prime(&self) -> BigInt {
        self.0.field.prime()
    }

    /// Lifts by `DigitByDigit`, which is Dixon's method, or by `Newton` on the inverse of A.
    pub fn run(&self, method: Method) -> Result<LinearTrace> {
        let own = &*self.0;
        let (size, enough) = (own.rows.len() as f64, own.enough_digits());
        if enough > MOST_DIGITS {
            fail!(TooLarge, "the fractions may take {enough} digits, past the limit of 1,000,000");
        }
        let entry_digits =
            own.digits_of(own.rows.iter().flatten().map(BigInt::bits).max().unwrap_or(0) as f64);
        let (mut digits, mut work, stage) =
            (Vec::new(), Vec::<f64>::new(), Stage::new("digits at most", enough.to_size() as u64));
        let mut record = |count: i64, products: f64| {
            stage.reached(count as u64);
            digits.push(count);
            // The inverse modulo p comes first.
            work.push(work.last().unwrap_or(&size.powi(3)) + products);
        };
        let scaled = match method {
            Method::DigitByDigit => own.dixon(entry_digits, &mut record),
            Method::Newton => {
                limits::size(2.0 * size * size * enough * own.field.radix().bits_per_digit(), "the inverse")?;
                own.newton(entry_digits, &mut record)
            }
            other => fail!(
                InvalidInput,
                "a linear system is lifted by DigitByDigit (Dixon) or by Newton, not by {other}"
            ),
        };
        let height = scaled.iter().map(|x| x.numer().abs().max(x.denom().clone())).max().unwrap_or_default();
        let steps = digits.partition_point(|&count| farey_bound(&own.power(count)) < height) + 1;
        digits.truncate(steps);
        work.truncate(steps);
        let solution: Vec<BigRational> = scaled.iter().map(|x| x / own.power(own.shift)).collect();
        let field = own.field.with_digits(digits[steps - 1].to_size())?;
        let root =
            solution.iter().map(|x| field.rational(x).truncate(digits[steps - 1] - own.shift)).collect();
        Ok(LinearTrace { system: self.clone(), method, digits, work, solution, root })
    }

    /// Runs each lifting.
    pub fn compare(&self, methods: &[Method]) -> Result<LinearComparison> {
        LinearComparison::new(methods.iter().map(|&method| self.run(method)).collect::<Result<_>>()?)
    }
}

impl LinearTrace {
    /// The system that was run.
    pub fn system(&self) -> LinearSystem {
        self.system.clone()
    }

    /// The method.
    pub fn method(&self) -> Method {
        self.method
    }

    /// "Dixon" or "Newton".
    pub fn label(&self) -> String {
        if self.method == Method::DigitByDigit { "Dixon".into() } else { self.method.to_string() }
    }

    /// The digits of every unknown that each step holds, all of them right. Step 0 has one.
    pub fn correct_digits(&self) -> Vec<i64> {
        self.digits.clone()
    }

    /// The products spent up to each step. Each counts as many as its longer factor has digits.
    pub fn work(&self) -> Vec<f64> {
        self.work.clone()
    }

    /// The first step from whose digits every fraction can be read off. It is the last of the trace.
    pub fn readable_at(&self) -> usize {
        self.digits.len() - 1
    }

    /// The unknowns as that step holds them.
    pub fn root(&self) -> Vec<Padic> {
        self.root.clone()
    }

    /// The fractions, which have been checked in the equations.
    pub fn solution(&self) -> Vec<BigRational> {
        self.solution.clone()
    }
}

impl LinearComparison {
    pub(crate) fn new(traces: Vec<LinearTrace>) -> Result<Self> {
        if traces.is_empty() {
            fail!(InvalidInput, "there is no method to compare: give at least one");
        }
        Ok(Self(traces))
    }

    /// The traces, in order.
    pub fn traces(&self) -> Vec<LinearTrace> {
        self.0.clone()
    }
}

impl fmt::Display for LinearSystem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Ax = b with {} unknowns in Q_{}", self.0.rows.len(), self.prime())
    }
}
debug_as_display!(LinearSystem);

impl fmt::Debug for LinearTrace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} on {}: the fractions can be read off at step {}",
            self.label(),
            self.system,
            self.readable_at()
        )
    }
}
