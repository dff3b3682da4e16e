//! Crout's elimination, in which each entry is one sum of products.

use super::PadicMatrix;
use crate::error::Result;
use crate::number::{Coefficient, Padic, Qp};
use crate::watch::Stage;

/// PA = LU, with 1 on the diagonal of L.
pub(super) struct Triangular {
    field: Qp,
    /// The row of A that each row comes from.
    origins: Vec<usize>,
    /// Row by row, left of the diagonal.
    lower: Vec<Vec<Coefficient>>,
    /// Row by row, right of the diagonal, from the last column back.
    upper: Vec<Vec<Coefficient>>,
    inverse_pivots: Vec<Padic>,
    pub(super) determinant: Padic,
}

impl Triangular {
    /// `None` if a column has no pivot that is known not to be 0.
    pub(super) fn new(a: &PadicMatrix) -> Result<Option<Self>> {
        let (field, size) = (&a.field, a.width);
        let mut own = Self {
            field: field.clone(),
            origins: (0..size).collect(),
            lower: vec![Vec::new(); size],
            upper: vec![Vec::new(); size],
            inverse_pivots: Vec::new(),
            determinant: field.word(1),
        };
        let stage = Stage::new("columns", size as u64);
        for j in 0..size {
            stage.reached(j as u64);
            let mut column = own.forward(|i| a.row(i)[j].clone())?;
            let known = (j..size).filter_map(|i| Some((i, column[i].nonzero()?)));
            let Some((best, pivot)) = known.min_by_key(|(_, x)| x.valuation) else { return Ok(None) };
            let (product, inverse) = (own.determinant.checked_mul(pivot)?, pivot.inv()?);
            column.swap(j, best);
            own.origins.swap(j, best);
            own.lower.swap(j, best);

            own.determinant = if best == j { product } else { -product };
            for (row, entry) in own.lower.iter_mut().zip(&column).skip(j + 1) {
                row.push(entry.checked_mul(&inverse)?);
            }
            own.upper.iter_mut().zip(column).take(j).for_each(|(row, entry)| row.push(entry));
            own.inverse_pivots.push(inverse);
        }
        own.upper.iter_mut().for_each(|row| row.reverse());
        Ok(Some(own))
    }

    /// L⁻¹Pb, by as many columns of L as there are yet.
    fn forward(&self, entry: impl Fn(usize) -> Coefficient) -> Result<Vec<Coefficient>> {
        let (mut column, mut first) = (Vec::<Coefficient>::with_capacity(self.origins.len()), 0);
        for (row, &origin) in self.lower.iter().zip(&self.origins) {
            let taken = self.field.dot(row.iter().zip(&column).skip(first))?;
            column.push(entry(origin).checked_sub(&taken)?);
            first += usize::from(column[first].is_exact_zero());
        }
        Ok(column)
    }

    /// A⁻¹b.
    pub(super) fn solve(&self, entry: impl Fn(usize) -> Coefficient) -> Result<Vec<Coefficient>> {
        let mut backwards = Vec::with_capacity(self.origins.len());
        for ((value, row), inverse) in
            self.forward(entry)?.iter().zip(&self.upper).zip(&self.inverse_pivots).rev()
        {
            let taken = self.field.dot(row.iter().zip(&backwards))?;
            backwards.push(value.checked_sub(&taken)?.checked_mul(inverse)?);
        }
        backwards.reverse();
        Ok(backwards)
    }

    pub(super) fn column_of_inverse(&self, j: usize) -> Result<Vec<Coefficient>> {
        self.solve(|i| if i == j { self.field.word(1).into() } else { Coefficient::ZERO })
    }

    /// The matrix with so many columns.
    pub(super) fn gathered(
        &self,
        count: usize,
        column: impl Fn(usize) -> Result<Vec<Coefficient>>,
    ) -> Result<PadicMatrix> {
        let stage = Stage::new("columns solved", count as u64);
        let columns =
            (0..count).inspect(|&j| stage.reached(j as u64)).map(column).collect::<Result<Vec<_>>>()?;
        PadicMatrix::filled(&self.field, [self.origins.len(), count], |i, j| Ok(columns[j][i].clone()))
    }
}
