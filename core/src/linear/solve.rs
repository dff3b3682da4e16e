//! Determinants, inverses and solutions, at the precision that the entries determine.
//!
//! Each is computed for an exact representative A, with guard digits. With B = A⁻¹ and an error Δ in the
//! entries, the series in BΔ then bounds what the unknown digits can change.

use super::PadicMatrix;
use super::elimination::Triangular;
use super::tropical::Bounds;
use crate::error::{Result, brief, fail};
use crate::infinity::{Finite, OrInfinite};
use crate::number::{Attempt, Coefficient, Composite, Operand, Padic};
use crate::size::ToSize;

/// Past these, the values are given with the digits that they have.
const TRIES: usize = 5;

impl PadicMatrix {
    /// `attempt` gives values of the representative, each with the precision that it should have.
    fn at_best(
        &self,
        attempt: impl Fn(&Triangular, usize) -> Result<Option<Vec<(Coefficient, OrInfinite)>>>,
    ) -> Result<Option<Vec<Coefficient>>> {
        let longest = self.entries.iter().filter_map(Coefficient::ball).map(|x| x.digits).max().unwrap_or(1);
        let (mut tries, mut best) = (0, None);
        self.field.with_more_digits(2, |guard| {
            let digits = longest + guard;
            let lacking = match Triangular::new(&self.lifted(digits))?
                .map_or(Ok(None), |own| attempt(&own, digits))?
            {
                // With twice its digits the representative still looks singular.
                None if guard > longest => 0,
                None => longest + 6,
                Some(values) => {
                    let lacking = |(x, wanted): &(Coefficient, OrInfinite)| {
                        Some(wanted.finite()? - x.precision().finite()?)
                    };
                    best = Some(values.iter().map(|(x, wanted)| self.field.perturbed(x, *wanted)).collect());
                    values.iter().filter_map(lacking).fold(0, i64::max).min(4 * digits as i64).to_size()
                }
            };
            tries += 1;
            Ok(if lacking == 0 || tries == TRIES {
                Attempt::Done(best.take())
            } else {
                Attempt::Lacks(lacking)
            })
        })
    }

    /// The determinant. From entries known to O(p^Nᵢⱼ) it is known to the least Nᵢⱼ + v(cofactorᵢⱼ).
    pub fn determinant(&self) -> Result<Padic> {
        Ok(self.field.as_ball(&self.determinant_as_entry()?))
    }

    /// The determinant, which exact zeros can make exactly 0.
    pub(super) fn determinant_as_entry(&self) -> Result<Coefficient> {
        let (size, errors) = (self.square_size("the determinant")?, Bounds::errors(self));
        let at_worst = errors.least() + Bounds::values(self).least().map(|least| (size as i64 - 1) * least);
        let regular = self.at_best(|own, _| {
            let (determinant, order) =
                (Coefficient::from(own.determinant.clone()), own.determinant.valuation);
            // Mostly a cofactor of the first rows shows that no more is known than of any product of entries.
            for row in 0..size.min(3) {
                let is_worst = |(cofactor, entry): (&Coefficient, &Coefficient)| {
                    cofactor.nonzero().is_some_and(|x| entry.precision() + (order + x.valuation) == at_worst)
                };
                if own.column_of_inverse(row)?.iter().zip(self.row(row)).any(is_worst) {
                    return Ok(Some(vec![(determinant, at_worst)]));
                }
            }
            let inverse = Bounds::values(&own.gathered(size, |j| own.column_of_inverse(j))?);
            let relative = inverse.times(&errors).geometric_series().map(|series| series.trace());
            Ok(relative.map(|digits| vec![(determinant, Finite(order) + digits)]))
        })?;
        match regular {
            Some(mut values) => Ok(values.swap_remove(0)),
            None if self.highest_rank() < size => Ok(Coefficient::ZERO),
            None => self.reduced(false)?.determinant(),
        }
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
                    let exact = right.lifted(digits.max(crate::number::lossless_digits(&right.entries)));
                    let solution = own.gathered(right.width, |j| own.solve(|i| exact.row(i)[j].clone()))?;
                    let through_right = series.times(&sizes).plus(&sizes).times(&Bounds::errors(right));
                    let precisions = series.times(&Bounds::values(&solution)).plus(&through_right);
                    (solution, precisions)
                }
            };
            Ok(Some(solution.entries.into_iter().zip(precisions.entries()).collect()))
        })?;
        match entries {
            Some(entries) => Ok(right.unwrap_or(self).with_parts(self.field.clone(), entries)),
            None => match self.determinant_as_entry()?.ball() {
                None => fail!(NotInvertible, "the matrix is singular: its determinant is 0"),
                Some(determinant) => fail!(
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
        let entries = self.lossless_field().terms(right_side, crate::limits::ROWS, "entries")?;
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
