//! Elimination by the largest entry that is left: the Smith form, and the pivots from which a rank is read.

use super::PadicMatrix;
use crate::error::{Result, fail};
use crate::infinity::least;
use crate::number::{Coefficient, Composite, Padic, Qp, Valuation};
use crate::watch::{Stage, checkpoint};

type Rows = Vec<Vec<Coefficient>>;

/// UAV, which is diagonal as far as its entries are known not to be 0.
pub(super) struct Reduced {
    field: Qp,
    rows: Rows,
    /// U and the transpose of V, if they were asked for.
    transforms: [Rows; 2],
    /// The row and the column of A that each row and column comes from.
    pub(super) origins: [Vec<usize>; 2],
    pub(super) pivots: usize,
    /// The first pivot that an unknown entry may outweigh, and the least order of all that was then left.
    doubt: Option<(usize, i64)>,
    is_odd: bool,
}

/// Takes `factor` times one row from a later one, from a column on.
fn subtract(rows: &mut Rows, later: usize, source: usize, factor: &Coefficient, from: usize) -> Result<()> {
    if !rows.is_empty() && !factor.is_exact_zero() {
        checkpoint();
        let (above, below) = rows.split_at_mut(later);
        for (own, other) in below[0].iter_mut().zip(&above[source]).skip(from) {
            *own = own.checked_sub(&other.checked_mul(factor)?)?;
        }
    }
    Ok(())
}

impl Reduced {
    fn left_over(&self) -> impl Iterator<Item = (usize, usize, &Coefficient)> {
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
        self.origins.iter_mut().zip([i, j]).for_each(|(origins, index)| origins.swap(k, index));
        self.is_odd ^= (i != k) ^ (j != k);
        let inverse = self.rows[k][k].divisor()?.inv()?;
        for i in k + 1..self.rows.len() {
            let factor = std::mem::replace(&mut self.rows[i][k], Coefficient::ZERO).checked_mul(&inverse)?;
            subtract(&mut self.rows, i, k, &factor, k + 1)?;
            subtract(&mut self.transforms[0], i, k, &factor, 0)?;
        }
        for j in k + 1..self.rows[k].len() {
            let factor = std::mem::replace(&mut self.rows[k][j], Coefficient::ZERO).checked_mul(&inverse)?;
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
            _ => self.rows[k][k].order().finite().map(|order| (order, true)),
        };
        (0..self.most()).map(order).collect()
    }

    pub(super) fn determinant(&self) -> Result<Coefficient> {
        let least =
            |row: &Vec<Coefficient>| row[self.pivots..].iter().min_by_key(|entry| entry.order()).cloned();
        let pivots = (0..self.pivots).map(|k| self.rows[k][k].clone());
        let mut factors = pivots.chain(self.rows[self.pivots..].iter().flat_map(least));
        let first = factors.next().expect("a matrix has a row");
        let product = factors.try_fold(first, |product, factor| product.checked_mul(&factor))?;
        Ok(if self.is_odd { -product } else { product })
    }

    /// The kernel, if the rank is the number of pivots.
    pub(super) fn kernel(&self) -> Vec<Vec<Padic>> {
        let shown =
            |vector: &Vec<Coefficient>| vector.iter().map(|entry| self.field.as_ball(entry)).collect();
        self.transforms[1][self.pivots..].iter().map(shown).collect()
    }
}

impl PadicMatrix {
    pub(super) fn reduced(&self, with_transforms: bool) -> Result<Reduced> {
        let one = self.lossless_field().word(1).into();
        let identity = |size| Self::diagonal(&self.field, size, &one).table(Coefficient::clone);
        let mut own = Reduced {
            field: self.field.clone(),
            rows: self.table(Coefficient::clone),
            transforms: if with_transforms {
                [self.height(), self.width].map(identity)
            } else {
                Default::default()
            },
            origins: [self.height(), self.width].map(|count| (0..count).collect()),
            pivots: 0,
            doubt: None,
            is_odd: false,
        };
        let stage = Stage::new("pivots", own.most() as u64);
        loop {
            stage.reached(own.pivots as u64);
            let known = own.left_over().filter_map(|(i, j, entry)| Some((i, j, entry.nonzero()?)));
            let pivot =
                known.map(|(i, j, entry)| (entry.valuation, std::cmp::Reverse(entry.digits), i, j)).min();
            let lowest = least(own.left_over().filter_map(|(_, _, entry)| entry.order().finite())).finite();
            if lowest != pivot.map(|pivot| pivot.0) {
                own.doubt = own.doubt.or(lowest.map(|lowest| (own.pivots, lowest)));
            }
            let Some((_, _, i, j)) = pivot else { return Ok(own) };
            own.eliminate(i, j)?;
        }
    }

    /// The valuations of the diagonal of the Smith form, rising. Where the digits run out they are "at least".
    pub fn smith_valuations(&self) -> Result<Vec<Valuation>> {
        let valuation =
            |(order, is_known)| Valuation::ratio(order, self.field.parent.ramification(), is_known);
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
            let scale = own.rows[k][k].divisor()?.unit()?.inv()?;
            for entry in own.transforms[0][k].iter_mut().chain([&mut own.rows[k][k]]) {
                *entry = entry.checked_mul(&scale)?;
            }
        }
        let [left, right] = own.transforms.map(|rows| Self::of(&self.field, rows));
        Ok((left?, Self::of(&self.field, own.rows)?, right?.transpose()))
    }
}
