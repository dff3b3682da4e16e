//! Elimination by the largest entry that is left: rank, kernel and the Smith form.

use super::PadicMatrix;
use crate::error::{Result, fail};
use crate::number::{Composite, Padic, Qp, Valuation};
use crate::watch::{Stage, checkpoint};

type Rows = Vec<Vec<Padic>>;

/// UAV, which is diagonal as far as its entries are known not to be 0.
pub(super) struct Reduced {
    field: Qp,
    rows: Rows,
    /// U and the transpose of V, if they were asked for.
    transforms: [Rows; 2],
    pivots: usize,
    /// The first pivot that an unknown entry may outweigh, and the least order of all that was then left.
    doubt: Option<(usize, i64)>,
    is_odd: bool,
}

/// Takes `factor` times one row from a later one, from a column on.
fn subtract(rows: &mut Rows, later: usize, source: usize, factor: &Padic, from: usize) -> Result<()> {
    if !rows.is_empty() && !factor.is_exact_zero() {
        checkpoint();
        let (above, below) = rows.split_at_mut(later);
        for (own, other) in below[0].iter_mut().zip(&above[source]).skip(from) {
            *own = own.checked_sub(other.by(factor)?)?;
        }
    }
    Ok(())
}

impl Reduced {
    fn left_over(&self) -> impl Iterator<Item = (usize, usize, &Padic)> {
        let rows = self.rows.iter().enumerate().skip(self.pivots);
        rows.flat_map(|(i, row)| {
            row.iter().enumerate().skip(self.pivots).map(move |(j, entry)| (i, j, entry))
        })
    }

    fn eliminate(&mut self, i: usize, j: usize) -> Result<()> {
        let k = self.pivots;
        self.rows.swap(k, i);
        self.rows.iter_mut().for_each(|row| row.swap(k, j));
        let transforms = self.transforms.iter_mut().zip([i, j]).filter(|(rows, _)| !rows.is_empty());
        transforms.for_each(|(rows, index)| rows.swap(k, index));
        self.is_odd ^= (i != k) ^ (j != k);
        let inverse = self.rows[k][k].inv()?;
        for i in k + 1..self.rows.len() {
            let factor = std::mem::replace(&mut self.rows[i][k], self.field.exact_zero()).by(&inverse)?;
            subtract(&mut self.rows, i, k, &factor, k + 1)?;
            subtract(&mut self.transforms[0], i, k, &factor, 0)?;
        }
        for j in k + 1..self.rows[k].len() {
            let factor = std::mem::replace(&mut self.rows[k][j], self.field.exact_zero()).by(&inverse)?;
            subtract(&mut self.transforms[1], j, k, &factor, 0)?;
        }
        self.pivots += 1;
        Ok(())
    }

    fn most(&self) -> usize {
        self.rows.len().min(self.rows[0].len())
    }

    /// Each order, with whether it is known; `None` for an exact 0.
    pub(super) fn orders(&self) -> Vec<Option<(i64, bool)>> {
        let order = |k: usize| match self.doubt {
            Some((first, least)) if k >= first => Some((least, false)),
            _ => (k < self.pivots).then(|| (self.rows[k][k].valuation, true)),
        };
        (0..self.most()).map(order).collect()
    }

    pub(super) fn determinant(&self) -> Result<Padic> {
        let least = |row: &Vec<Padic>| row[self.pivots..].iter().min_by_key(|entry| entry.valuation).cloned();
        let pivots = (0..self.pivots).map(|k| self.rows[k][k].clone());
        let mut factors = pivots.chain(self.rows[self.pivots..].iter().flat_map(least));
        let first = factors.next().expect("a matrix has a row");
        let product = factors.try_fold(first, |product, factor| product.by(&factor))?;
        Ok(if self.is_odd { -product } else { product })
    }

    fn rank(&self) -> Result<usize> {
        if self.left_over().any(|(_, _, entry)| !entry.is_exact_zero()) {
            fail!(
                NotEnoughPrecision,
                "the digits cannot tell the rank: it is at least {0} and at most {1}. If you know that it is {0}, kernel_at_rank({0}) gives the kernel",
                self.pivots,
                self.most()
            );
        }
        Ok(self.pivots)
    }

    fn kernel(&self) -> Vec<Vec<Padic>> {
        let shown = |vector: &Vec<Padic>| vector.iter().map(|entry| self.field.shown(entry)).collect();
        self.transforms[1][self.pivots..].iter().map(shown).collect()
    }
}

impl PadicMatrix {
    pub(super) fn reduced(&self, with_transforms: bool) -> Result<Reduced> {
        let one = self.ample_field().word(1);
        let identity = |size| Self::diagonal(&self.field, size, &one).table(Padic::clone);
        let mut own = Reduced {
            field: self.field.clone(),
            rows: self.table(Padic::clone),
            transforms: if with_transforms {
                [self.height(), self.width].map(identity)
            } else {
                Default::default()
            },
            pivots: 0,
            doubt: None,
            is_odd: false,
        };
        let stage = Stage::new("pivots", own.most() as u64);
        loop {
            stage.reached(own.pivots as u64);
            let known = own.left_over().filter(|(_, _, entry)| !entry.is_zero());
            let pivot =
                known.map(|(i, j, entry)| (entry.valuation, std::cmp::Reverse(entry.digits), i, j)).min();
            let inexact = own.left_over().filter(|(_, _, entry)| !entry.is_exact_zero());
            let least = inexact.map(|(_, _, entry)| entry.valuation).min();
            if least != pivot.map(|pivot| pivot.0) {
                own.doubt = own.doubt.or(least.map(|least| (own.pivots, least)));
            }
            let Some((_, _, i, j)) = pivot else { return Ok(own) };
            own.eliminate(i, j)?;
        }
    }

    /// The valuations of the diagonal of the Smith form, rising. Where the digits run out they are "at least".
    pub fn smith_valuations(&self) -> Result<Vec<Valuation>> {
        let valuation =
            |(order, is_known)| Valuation::ratio(order, self.field.radix.ramification(), is_known);
        Ok(self
            .reduced(false)?
            .orders()
            .into_iter()
            .map(|order| order.map_or(Valuation::Infinite, valuation))
            .collect())
    }

    /// (U, D, V) with UAV = D, where U and V are invertible over the integers, and D has rising powers of the
    /// uniformiser on its diagonal. What is left where the digits run out is O(p^N).
    pub fn smith_form(&self) -> Result<(Self, Self, Self)> {
        let mut own = self.reduced(true)?;
        if let Some((first, _)) = own.doubt.filter(|doubt| doubt.0 < own.pivots) {
            fail!(
                NotEnoughPrecision,
                "the digits cannot tell entry {} of the Smith form: an O(...) may outweigh it",
                first + 1
            );
        }
        for k in 0..own.pivots {
            let scale = own.rows[k][k].unit()?.inv()?;
            for entry in own.transforms[0][k].iter_mut().chain([&mut own.rows[k][k]]) {
                *entry = entry.by(&scale)?;
            }
        }
        let [left, right] = own.transforms.map(|rows| Self::of(&self.field, rows));
        Ok((left?, Self::of(&self.field, own.rows)?, right?.transpose()))
    }

    /// The rank, if the digits prove it. They can prove a lower rank than the full one only by exact zeros.
    pub fn rank(&self) -> Result<usize> {
        self.reduced(false)?.rank()
    }

    /// A basis of the x with Ax = 0, if the digits prove the rank.
    pub fn kernel(&self) -> Result<Vec<Vec<Padic>>> {
        let own = self.reduced(true)?;
        own.rank().map(|_| own.kernel())
    }

    /// A basis of the kernel, for a matrix whose rank you know to be the least that its digits allow.
    pub fn kernel_at_rank(&self, rank: usize) -> Result<Vec<Vec<Padic>>> {
        let own = self.reduced(true)?;
        match rank.cmp(&own.pivots) {
            std::cmp::Ordering::Equal => Ok(own.kernel()),
            std::cmp::Ordering::Less => {
                fail!(InvalidInput, "the rank is at least {}, and not {rank}", own.pivots)
            }
            _ => fail!(
                NotEnoughPrecision,
                "the digits show a rank of {} only, and no kernel for rank {rank}",
                own.pivots
            ),
        }
    }
}
