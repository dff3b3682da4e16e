//! Square matrices over Q and their ring operations.

use super::{Polynomial, add_lists, cancel, most_bits, over_common_denominator};
use crate::error::{Error, Result, fail, or_panic};
use crate::integer::ratio;
use crate::limbs::Multiplier;
use crate::limits;
use crate::operators::{forward, negate_owned, with_integer};
use crate::watch::{Stage, checkpoint};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// A square matrix over Q, of at most 500 rows. An integer operand stands for that multiple of
/// the identity.
///
/// ```
/// # use padic_core::matrix;
/// let a = matrix("[4, 4; -1, 0]")?;
/// assert_eq!((&a - 2i32).pow(2).to_string(), "[0, 0; 0, 0]");
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Matrix {
    pub(super) size: usize,
    /// Row by row, in lowest terms with the denominator.
    pub(super) numerators: Vec<BigInt>,
    pub(super) denominator: BigInt,
}

/// Reads PARI's `[1, 2; 3, 4]`, nested lists `[[1, 2], [3, 4]]`, or rows on lines.
pub fn matrix(text: &str) -> Result<Matrix> {
    crate::notation::read_matrix(text)
}

impl std::str::FromStr for Matrix {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        matrix(text)
    }
}

fn checked_size(size: usize) -> Result<usize> {
    match size {
        0 => fail!(InvalidInput, "the matrix is empty"),
        1..=limits::ROWS => Ok(size),
        _ => fail!(TooLarge, "a matrix of {size} rows is past the limit of 500"),
    }
}

/// The length that all the rows share.
pub(crate) fn checked_width<T>(rows: &[Vec<T>]) -> Result<usize> {
    checked_size(rows.len())?;
    let width = rows[0].len();
    if let Some(index) = rows.iter().position(|row| row.len() != width) {
        fail!(
            InvalidInput,
            "the matrix is ragged: row 1 has length {width}, and row {} has length {}",
            index + 1,
            rows[index].len()
        );
    }
    checked_size(width)
}

impl Matrix {
    pub(super) fn reduced(size: usize, mut numerators: Vec<BigInt>, mut denominator: BigInt) -> Self {
        cancel(&mut numerators, &mut denominator);
        Self { size, numerators, denominator }
    }

    /// The matrix with these rows.
    pub fn new(rows: Vec<Vec<BigRational>>) -> Result<Self> {
        let (size, width) = (rows.len(), checked_width(&rows)?);
        if width != size {
            fail!(InvalidInput, "the matrix is not square: it is {size} × {width}");
        }
        let (numerators, denominator) = over_common_denominator(&rows.concat());
        Ok(Self::reduced(size, numerators, denominator))
    }

    fn scalar(size: usize, value: &BigInt) -> Self {
        let entry = |index: usize| if index.is_multiple_of(size + 1) { value.clone() } else { BigInt::ZERO };
        Self { size, numerators: (0..size * size).map(entry).collect(), denominator: BigInt::one() }
    }

    fn constant(&self, value: BigInt) -> Self {
        Self::scalar(self.size, &value)
    }

    /// The identity with `size` rows.
    pub fn identity(size: usize) -> Result<Self> {
        Ok(Self::scalar(checked_size(size)?, &BigInt::one()))
    }

    /// The companion matrix, whose characteristic and minimal polynomials are f made monic.
    pub fn companion(f: &Polynomial) -> Result<Self> {
        let (size, monic) = (checked_size(f.degree().unwrap_or(0))?, f.monic());
        let mut numerators = vec![BigInt::ZERO; size * size];
        for (index, row) in numerators.chunks_mut(size).enumerate() {
            row[size - 1] = -&monic.numerators[index];
            if index > 0 {
                row[index - 1] = monic.denominator.clone();
            }
        }
        Ok(Self::reduced(size, numerators, monic.denominator))
    }

    /// The number of rows.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The entry at a row and a column, counted from 0.
    pub fn entry(&self, row: usize, column: usize) -> Option<BigRational> {
        (row < self.size && column < self.size)
            .then(|| ratio(&self.numerators[row * self.size + column], &self.denominator))
    }

    /// The entries, row by row.
    pub fn rows(&self) -> Vec<Vec<BigRational>> {
        (0..self.size)
            .map(|row| (0..self.size).flat_map(|column| self.entry(row, column)).collect())
            .collect()
    }

    /// Whether every entry is zero.
    pub fn is_zero(&self) -> bool {
        self.numerators.iter().all(Zero::is_zero)
    }

    /// The sum of the diagonal.
    pub fn trace(&self) -> BigRational {
        ratio(&self.numerators.iter().step_by(self.size + 1).sum(), &self.denominator)
    }

    /// Rows for columns.
    pub fn transpose(&self) -> Self {
        let numerators = (0..self.size)
            .flat_map(|column| self.numerators[column..].iter().step_by(self.size).cloned())
            .collect();
        Self { size: self.size, numerators, denominator: self.denominator.clone() }
    }

    /// Bits that bound the denominator and the largest row sum of the numerators. They add up
    /// under products.
    pub(super) fn norm_bits(&self) -> u64 {
        let sums: Vec<BigInt> =
            self.numerators.chunks(self.size).map(|row| row.iter().map(Signed::abs).sum()).collect();
        most_bits(&sums).max(self.denominator.bits())
    }

    fn require_same_size(&self, other: &Self) -> Result<()> {
        if self.size != other.size {
            fail!(
                InvalidInput,
                "the sizes differ: one matrix is {0} × {0} and the other {1} × {1}",
                self.size,
                other.size
            );
        }
        Ok(())
    }

    /// The sum, or an error if the sizes differ.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.require_same_size(other)?;
        let (numerators, denominator) =
            add_lists((&self.numerators, &self.denominator), (&other.numerators, &other.denominator));
        Ok(Self::reduced(self.size, numerators, denominator))
    }

    /// The difference, or an error if the sizes differ.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.checked_add(&-other)
    }

    /// The product, or an error if the sizes differ.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        self.require_same_size(other)?;
        let columns = other.transpose().numerators;
        let words = |entries: &[BigInt]| {
            entries
                .iter()
                .map(|entry| entry.to_i64().filter(|_| entry.bits() < 59))
                .collect::<Option<Vec<i64>>>()
        };
        let multiplier = Multiplier::default();
        let numerators = match (words(&self.numerators), words(&columns)) {
            (Some(rows), Some(columns)) => self.products(&rows, &columns, |row, column| {
                row.iter().zip(column).map(|(&x, &y)| i128::from(x) * i128::from(y)).sum::<i128>().into()
            }),
            _ => self.products(&self.numerators, &columns, |row, column| {
                row.iter().zip(column).map(|(x, y)| multiplier.mul(x, y)).sum()
            }),
        };
        Ok(Self::reduced(self.size, numerators, &self.denominator * &other.denominator))
    }

    fn products<T>(&self, rows: &[T], columns: &[T], dot: impl Fn(&[T], &[T]) -> BigInt) -> Vec<BigInt> {
        let stage = Stage::new("rows of the product", self.size as u64);
        let rows = (0..).zip(rows.chunks(self.size)).inspect(|(done, _)| stage.reached(*done));
        let pairs = rows.flat_map(|(_, row)| columns.chunks(self.size).map(move |column| (row, column)));
        pairs.inspect(|_| checkpoint()).map(|(row, column)| dot(row, column)).collect()
    }

    /// A·B⁻¹.
    pub fn checked_div(&self, other: &Self) -> Result<Self> {
        self.checked_mul(&other.inv()?)
    }

    /// Aⁿ. Panics on a negative power of a singular matrix, or past the limit on sizes.
    #[track_caller]
    pub fn pow(&self, exponent: i64) -> Self {
        or_panic(self.checked_pow(exponent))
    }

    pub(crate) fn checked_pow(&self, exponent: i64) -> Result<Self> {
        let base = Ok(if exponent < 0 { self.inv()? } else { self.clone() });
        super::power(&base, exponent.unsigned_abs(), Ok(self.constant(BigInt::one())), |a, b| {
            let (a, b) = (a.as_ref().map_err(Error::clone)?, b.as_ref().map_err(Error::clone)?);
            limits::size((a.norm_bits() + b.norm_bits()) as f64 * a.numerators.len() as f64, "this power")?;
            a.checked_mul(b)
        })
    }
}

forward!(Matrix: Add add checked_add, Sub sub checked_sub, Mul mul checked_mul, Div div checked_div);
with_integer!(Matrix: Add add, Sub sub, Mul mul, Div div);

impl std::ops::Neg for &Matrix {
    type Output = Matrix;
    fn neg(self) -> Matrix {
        Matrix {
            size: self.size,
            numerators: self.numerators.iter().map(|entry| -entry).collect(),
            denominator: self.denominator.clone(),
        }
    }
}
negate_owned!(Matrix);
