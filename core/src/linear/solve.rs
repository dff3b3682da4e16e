//! Determinants, inverses and solutions, at the precision that the entries determine.
//!
//! Each is computed for an exact representative A, with guard digits. With B = A⁻¹ and an error Δ in the
//! entries, the series in BΔ then bounds what the unknown digits can change.

use super::PadicMatrix;
use super::elimination::Triangular;
use super::tropical::Bounds;
use crate::error::{Result, brief, fail};
use crate::number::{Composite, EXACT, Operand, Padic};

const TRIES: usize = 5;

impl PadicMatrix {
    /// `attempt` gives values of the representative, each with the precision that it should have.
    fn at_best(
        &self,
        attempt: impl Fn(&Triangular, usize) -> Result<Option<Vec<(Padic, i64)>>>,
    ) -> Result<Option<Vec<Padic>>> {
        let (longest, mut guard, mut best) =
            (self.entries.iter().map(|x| x.digits).max().unwrap_or(1), 2, None);
        for _ in 0..TRIES {
            let digits = longest + guard;
            let Some(values) =
                Triangular::new(&self.lifted(digits))?.map_or(Ok(None), |own| attempt(&own, digits))?
            else {
                if guard > longest {
                    break;
                }
                guard += longest + 8;
                continue;
            };
            let lacking =
                |(x, wanted): &(Padic, i64)| if x.is_exact_zero() { 0 } else { wanted - x.precision() };
            let lacking = values.iter().map(lacking).max().unwrap_or(0);
            let cut = |(x, wanted): (Padic, i64)| if wanted < EXACT / 4 { x.truncate(wanted) } else { x };
            best = Some(values.into_iter().map(cut).collect());
            if lacking <= 0 {
                break;
            }
            guard = 2 * guard + (lacking as usize).min(4 * digits);
        }
        Ok(best)
    }

    /// The determinant. From entries known to O(p^Nᵢⱼ) it is known to the least Nᵢⱼ + v(cofactorᵢⱼ).
    pub fn determinant(&self) -> Result<Padic> {
        let (size, errors) = (self.square_size("the determinant")?, Bounds::errors(self));
        let at_worst = errors.least() + (size as i64 - 1) * Bounds::values(self).least();
        let regular = self.at_best(|own, _| {
            let determinant = own.determinant.clone();
            // Mostly a cofactor of the first rows shows that no more is known than of any product of entries.
            for row in 0..size.min(3) {
                let cofactors = own.column_of_inverse(row)?;
                let is_worst = |(entry, error): (&Padic, &i64)| {
                    !entry.is_zero() && determinant.valuation + entry.valuation + error == at_worst
                };
                if cofactors.iter().zip(&errors.0[row]).any(is_worst) {
                    return Ok(Some(vec![(determinant, at_worst)]));
                }
            }
            let inverse = Bounds::values(&own.gathered(size, |j| own.column_of_inverse(j))?);
            let relative = inverse.times(&errors).geometric_series().map(|series| series.trace());
            Ok(relative.map(|digits| vec![(determinant.clone(), determinant.valuation + digits)]))
        })?;
        let determinant = match regular {
            Some(mut values) => values.swap_remove(0),
            None => self.reduced(false)?.determinant()?,
        };
        Ok(self.field.shown(&determinant))
    }

    /// A⁻¹B, or A⁻¹.
    pub(crate) fn solved(&self, right: Option<&Self>) -> Result<Self> {
        let (size, errors) = (self.square_size("an inverse, or solving,")?, Bounds::errors(self));
        let entries = self.at_best(|own, digits| {
            let inverse = own.gathered(size, |j| own.column_of_inverse(j))?;
            let sizes = Bounds::values(&inverse);
            let Some(series) = sizes.times(&errors).geometric_series() else { return Ok(None) };
            let (solution, precisions) = match right {
                None => (inverse, series.times(&sizes)),
                Some(right) => {
                    let exact = right.lifted(digits.max(crate::number::ample_digits(&right.entries)));
                    let solution = own.gathered(right.width, |j| own.solve(|i| exact.row(i)[j].clone()))?;
                    let through_right = series.times(&sizes).plus(&sizes).times(&Bounds::errors(right));
                    let precisions = series.times(&Bounds::values(&solution)).plus(&through_right);
                    (solution, precisions)
                }
            };
            Ok(Some(solution.entries.into_iter().zip(precisions.0.concat()).collect()))
        })?;
        match entries {
            Some(entries) => Ok(right.unwrap_or(self).with_parts(self.field.clone(), entries)),
            None => match self.reduced(false)?.determinant()? {
                zero if zero.is_exact_zero() => {
                    fail!(NotInvertible, "the matrix is singular: its determinant is 0")
                }
                determinant => fail!(
                    NotEnoughPrecision,
                    "the matrix is singular as far as the digits tell: its determinant is {}",
                    brief(&determinant.series())
                ),
            },
        }
    }

    /// The inverse B. Its entry (i, j) is known to the least Nₖₗ + v(Bᵢₖ) + v(Bₗⱼ).
    pub fn inv(&self) -> Result<Self> {
        self.solved(None)
    }

    /// The x with Ax = b, for a square matrix, at the precision that A and b determine.
    pub fn solve(&self, right_side: impl IntoIterator<Item = impl Operand>) -> Result<Vec<Padic>> {
        let entries = self.ample_field().terms(right_side, crate::limits::ROWS, "entries")?;
        if entries.len() != self.height() {
            fail!(
                InvalidInput,
                "the matrix has {} rows, and the right side {} entries",
                self.height(),
                entries.len()
            );
        }
        Ok(self.solved(Some(&Self { field: self.field.clone(), width: 1, entries }))?.rows().concat())
    }
}
