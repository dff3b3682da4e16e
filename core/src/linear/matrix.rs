//! Matrices whose entries each have their own precision, and their ring operations.

use crate::error::{Result, fail, or_panic};
use crate::exact::Matrix;
use crate::limits;
use crate::number::{Coefficient, Composite, Operand, Padic, Qp, Valuation, Value, beside, composite};
use crate::watch::Stage;
use std::borrow::Cow;

/// A matrix over Q_p or an extension, of at most 500 rows and columns. An entry is exactly 0, or has its
/// own precision. A number in a sum stands for that multiple of the identity.
///
/// ```
/// # use padic_core::Qp;
/// let a = Qp::new(5, 20)?.matrix("[1 + O(5^3), 2; 3, 5]")?;
/// assert_eq!(a.determinant()?.series().to_string(), "4 + 4*5 + 4*5^2 + 4*5^3 + O(5^4)");
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone)]
pub struct PadicMatrix {
    pub(crate) field: Qp,
    pub(crate) width: usize,
    /// Row by row.
    pub(crate) entries: Vec<Coefficient>,
}

impl Matrix {
    /// The matrix over a field, whose digits each entry gets.
    pub fn to_padic(&self, field: &Qp) -> Result<PadicMatrix> {
        field.require_room(self.size() * self.size(), "the entries")?;
        Ok(self.embedded_in(field))
    }

    pub(super) fn embedded_in(&self, field: &Qp) -> PadicMatrix {
        let entries = self.rows().concat().into_iter().map(|entry| or_panic(field.term(Value::Exact(entry))));
        PadicMatrix { field: field.clone(), width: self.size(), entries: entries.collect() }
    }
}

impl PadicMatrix {
    /// The matrix with these rows. Exact entries get the field's digits.
    pub fn new(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Operand>>,
        field: &Qp,
    ) -> Result<Self> {
        let rows =
            rows.into_iter().take(limits::ROWS + 1).map(|row| field.terms(row, limits::ROWS, "columns"));
        Self::of(field, rows.collect::<Result<_>>()?)
    }

    pub(crate) fn of(field: &Qp, rows: Vec<Vec<Coefficient>>) -> Result<Self> {
        let width = crate::exact::checked_width(&rows)?;
        field.require_room(width * rows.len(), "the entries")?;
        Ok(Self { field: field.clone(), width, entries: rows.into_iter().flatten().collect() })
    }

    pub(crate) fn filled(
        field: &Qp,
        [height, width]: [usize; 2],
        mut entry: impl FnMut(usize, usize) -> Result<Coefficient>,
    ) -> Result<Self> {
        let entries = (0..height * width).map(|index| entry(index / width, index % width));
        Ok(Self { field: field.clone(), width, entries: entries.collect::<Result<_>>()? })
    }

    pub(super) fn diagonal(field: &Qp, size: usize, value: &Coefficient) -> Self {
        or_panic(Self::filled(field, [size; 2], |i, j| {
            Ok(if i == j { value.clone() } else { Coefficient::ZERO })
        }))
    }

    /// The field of the entries.
    pub fn field(&self) -> Qp {
        self.field.clone()
    }

    /// The numbers of rows and of columns.
    pub fn dimensions(&self) -> (usize, usize) {
        (self.height(), self.width)
    }

    pub(super) fn height(&self) -> usize {
        self.entries.len() / self.width
    }

    pub(crate) fn row(&self, index: usize) -> &[Coefficient] {
        &self.entries[index * self.width..][..self.width]
    }

    /// The entry at a row and a column, counted from 0.
    pub fn entry(&self, row: usize, column: usize) -> Option<Padic> {
        (row < self.height() && column < self.width).then(|| self.field.as_ball(&self.row(row)[column]))
    }

    /// The entries, row by row. An exact 0 is given as O(p^N), for a field of N digits.
    pub fn rows(&self) -> Vec<Vec<Padic>> {
        self.table(|entry| self.field.as_ball(entry))
    }

    /// The valuations of the entries, row by row. That of an exact 0 is infinite.
    pub fn valuations(&self) -> Vec<Vec<Valuation>> {
        self.table(Coefficient::valuation)
    }

    pub(crate) fn table<T>(&self, map: impl Fn(&Coefficient) -> T) -> Vec<Vec<T>> {
        self.entries.chunks(self.width).map(|row| row.iter().map(&map).collect()).collect()
    }

    /// Whether every known digit is zero.
    pub fn is_zero(&self) -> bool {
        self.entries.iter().all(Coefficient::may_be_zero)
    }

    /// The known digits as a matrix over Q, with zeros above them: PARI's `lift`.
    pub fn lift(&self) -> Result<Matrix> {
        Matrix::new(self.table(Coefficient::lift).into_iter().map(Result::from_iter).collect::<Result<_>>()?)
    }

    /// The matrix modulo p^precision. No digit is added.
    pub fn truncate(&self, precision: i64) -> Self {
        or_panic(self.mapped(|entry| Ok(entry.truncate(precision))))
    }

    /// The exact representative, with so many digits in each entry.
    pub(crate) fn lifted(&self, digits: usize) -> Self {
        self.with_parts(
            self.field.widened(digits),
            self.entries.iter().map(|entry| entry.lifted(digits)).collect(),
        )
    }

    /// Rows for columns.
    pub fn transpose(&self) -> Self {
        or_panic(Self::filled(&self.field, [self.width, self.height()], |i, j| Ok(self.row(j)[i].clone())))
    }

    pub(super) fn square_size(&self, what: &str) -> Result<usize> {
        if self.height() != self.width {
            fail!(
                InvalidInput,
                "{what} needs a square matrix, and this one is {} × {}",
                self.height(),
                self.width
            );
        }
        Ok(self.width)
    }

    /// The sum of the diagonal.
    pub fn trace(&self) -> Result<Padic> {
        let mut diagonal = self.entries.iter().step_by(self.square_size("the trace")? + 1);
        Ok(self.field.as_ball(&diagonal.try_fold(Coefficient::ZERO, |sum, entry| sum.checked_add(entry))?))
    }

    /// Aⁿ. Panics where `checked_pow` fails.
    #[track_caller]
    pub fn pow(&self, exponent: i64) -> Self {
        or_panic(self.checked_pow(exponent))
    }

    /// Aⁿ, or an error if the matrix is not square, or has no inverse that a negative power needs.
    pub fn checked_pow(&self, exponent: i64) -> Result<Self> {
        self.square_size("a power")?;
        match exponent {
            0 => self.constant(self.lossless_field().word(1).into()),
            1.. => self.repeated(exponent as u64),
            _ => self.inv()?.repeated(exponent.unsigned_abs()),
        }
    }

    fn mismatch<T>(&self, other: &Self, verb: &str) -> Result<T> {
        let ((a, b), (c, d)) = (self.dimensions(), other.dimensions());
        fail!(InvalidInput, "the sizes differ: a {a} × {b} matrix and a {c} × {d} matrix cannot be {verb}")
    }
}

impl Composite for PadicMatrix {
    fn parts(&self) -> (&Qp, &[Coefficient]) {
        (&self.field, &self.entries)
    }

    fn with_parts(&self, field: Qp, entries: Vec<Coefficient>) -> Self {
        Self { field, width: self.width, entries }
    }

    fn constant(&self, value: Coefficient) -> Result<Self> {
        Ok(Self::diagonal(&self.field, self.square_size("a sum with a number")?, &value))
    }

    fn plus(&self, other: &Self) -> Result<Self> {
        if self.dimensions() != other.dimensions() {
            return self.mismatch(other, "added");
        }
        let entries = self.entries.iter().zip(&other.entries).map(|(a, b)| a.checked_add(b));
        Ok(self.with_parts(self.field.clone(), entries.collect::<Result<_>>()?))
    }

    fn times(&self, other: &Self) -> Result<Self> {
        if self.width != other.height() {
            return self.mismatch(other, "multiplied");
        }
        let (columns, stage) = (other.transpose(), Stage::new("rows of the product", self.height() as u64));
        Self::filled(&self.field, [self.height(), other.width], |i, j| {
            if j == 0 {
                stage.reached(i as u64);
            }
            self.field.dot(self.row(i).iter().zip(columns.row(j)))
        })
    }

    fn divided_by(&self, other: &Self) -> Result<Self> {
        if self.width != other.width {
            return self.mismatch(other, "divided");
        }
        Ok(other.transpose().solved(Some(&self.transpose()))?.transpose())
    }
}

composite!(PadicMatrix; Matrix);
beside!(PadicMatrix, Matrix: |exact, like| Cow::Owned(exact.embedded_in(&like.lossless_field())));
