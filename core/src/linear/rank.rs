//! Ranks and kernels.
//!
//! Every entry that is not exactly 0 ranges over an open ball, so some matrix that the digits allow has the
//! highest rank that its exact zeros leave room for. A rank is therefore proved by a regular minor of that size.

use super::PadicMatrix;
use super::smith::Reduced;
use crate::error::{Result, fail};
use crate::number::{Composite, Padic};

/// Minors are searched only in a matrix with at most this many rows and columns.
const MOST_SEARCHED: usize = 8;
/// The most minors that are tried.
const MOST_MINORS: usize = 100;

/// Rows and columns.
type Minor = [Vec<usize>; 2];

enum RankProof {
    /// Elimination has found as many pivots as there can be.
    Pivots,
    /// Elimination has lost the digits that show this minor to be regular.
    Regular(Minor),
}

/// The sets of `size` indices below `count`.
fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    let members = move |set: usize| Vec::from_iter((0..count).filter(|index| set >> index & 1 == 1));
    (0..1 << count).map(members).filter(move |members| members.len() == size)
}

impl PadicMatrix {
    /// Gives the row a column of its own, and moves earlier rows on to other columns if it must (Kuhn).
    fn matches(&self, row: usize, owners: &mut [Option<usize>], seen: &mut [bool]) -> bool {
        let columns = || (0..self.width).filter(|&column| !self.row(row)[column].is_exact_zero());
        let found = columns().find(|&column| owners[column].is_none()).or_else(|| {
            columns().find(|&column| {
                !std::mem::replace(&mut seen[column], true)
                    && owners[column].is_some_and(|owner| self.matches(owner, owners, seen))
            })
        });
        found.inspect(|&column| owners[column] = Some(row)).is_some()
    }

    /// The most entries that are not exactly 0 and share no row or column.
    pub(super) fn highest_rank(&self) -> usize {
        let mut owners = vec![None; self.width];
        (0..self.height()).filter(|&row| self.matches(row, &mut owners, &mut vec![false; self.width])).count()
    }

    fn submatrix(&self, rows: &[usize], columns: &[usize]) -> Result<Self> {
        Self::filled(&self.field, [rows.len(), columns.len()], |i, j| {
            Ok(self.row(rows[i])[columns[j]].clone())
        })
    }

    fn regular_minor(&self, size: usize) -> Result<Option<Minor>> {
        // The pivots of an exact representative are the likeliest.
        let exact = self.lifted(2 * self.lossless_field().digits).reduced(false)?;
        let mut minors = vec![exact.origins.map(|origins| origins[..size].to_vec())];
        if self.height().max(self.width) <= MOST_SEARCHED {
            let with_rows =
                |rows: Vec<usize>| subsets(self.width, size).map(move |columns| [rows.clone(), columns]);
            minors.extend(subsets(self.height(), size).flat_map(with_rows).take(MOST_MINORS));
        }
        for [rows, columns] in minors {
            if !self.submatrix(&rows, &columns)?.determinant()?.is_zero() {
                return Ok(Some([rows, columns]));
            }
        }
        Ok(None)
    }

    fn proved_rank(&self, reduced: &Reduced) -> Result<Option<(usize, RankProof)>> {
        let most = self.highest_rank();
        if reduced.pivots == most {
            return Ok(Some((most, RankProof::Pivots)));
        }
        Ok(self.regular_minor(most)?.map(|minor| (most, RankProof::Regular(minor))))
    }

    fn required_rank(&self, reduced: &Reduced) -> Result<(usize, RankProof)> {
        let Some(proved) = self.proved_rank(reduced)? else {
            fail!(
                NotEnoughPrecision,
                "the digits cannot tell the rank: it is at least {0} and at most {1}. If you know that it is {0}, kernel_at_rank({0}) gives the kernel",
                reduced.pivots,
                self.highest_rank()
            );
        };
        Ok(proved)
    }

    fn kernel_by(&self, reduced: &Reduced, proof: RankProof) -> Result<Vec<Vec<Padic>>> {
        let RankProof::Regular([rows, columns]) = proof else { return Ok(reduced.kernel()) };
        let free = Vec::from_iter((0..self.width).filter(|column| !columns.contains(column)));
        if free.is_empty() {
            return Ok(Vec::new());
        }
        let solutions =
            self.submatrix(&rows, &columns)?.solved(Some(&self.submatrix(&rows, &free)?.negated()))?;
        let vector = |(index, &own): (usize, &usize)| {
            let entry = |column: usize| match columns.iter().position(|&bound| bound == column) {
                Some(place) => self.field.as_ball(&solutions.row(place)[index]),
                None => self.field.word((column == own).into()),
            };
            (0..self.width).map(entry).collect()
        };
        Ok(free.iter().enumerate().map(vector).collect())
    }

    /// The rank, if the digits prove it. They can prove a lower rank than the full one only by exact zeros.
    pub fn rank(&self) -> Result<usize> {
        Ok(self.required_rank(&self.reduced(false)?)?.0)
    }

    /// A basis of the x with Ax = 0, if the digits prove the rank.
    pub fn kernel(&self) -> Result<Vec<Vec<Padic>>> {
        let reduced = self.reduced(true)?;
        self.kernel_by(&reduced, self.required_rank(&reduced)?.1)
    }

    /// A basis of the kernel, for a matrix whose rank you know to be the least that its digits allow.
    pub fn kernel_at_rank(&self, rank: usize) -> Result<Vec<Vec<Padic>>> {
        let reduced = self.reduced(true)?;
        let (least, proof) = self.proved_rank(&reduced)?.unwrap_or((reduced.pivots, RankProof::Pivots));
        match rank.cmp(&least) {
            std::cmp::Ordering::Equal => self.kernel_by(&reduced, proof),
            std::cmp::Ordering::Less => fail!(InvalidInput, "the rank is at least {least}, and not {rank}"),
            std::cmp::Ordering::Greater => {
                fail!(
                    NotEnoughPrecision,
                    "the digits show a rank of {least} only, and no kernel for rank {rank}"
                )
            }
        }
    }
}
