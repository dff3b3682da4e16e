//! Products in Z[t, π]/(u(t), E(t, π)) modulo a power of the base, for monic u and E.
//!
//! An element is a flat list of e·f coordinates, with that of tʲπⁱ at i·f + j. Both u and E are exact, so
//! the arithmetic has any precision.

use super::{Limbs, Modulus, Radix, Rows};
use num_bigint::{BigInt, Sign};

/// Far below the narrowest limb.
const SMALL_WEIGHT: u128 = 1 << 24;
/// From here, the multiples of one monomial could overflow a sum.
const OVERFLOWING_WEIGHT: u128 = 1 << 62;

/// One limb of a coefficient of u or E.
struct Term {
    row: usize,
    column: usize,
    place: usize,
    /// The negative of the limb, with the sign of the coefficient.
    factor: i64,
}

/// The rules that rewrite t^f and πᵉ in lower powers.
pub(crate) struct Relations {
    limb: Modulus,
    e: usize,
    f: usize,
    relations: [Vec<Term>; 2],
    /// The sum of the sizes of their factors, which bounds a carry.
    weight: u128,
}

impl Relations {
    /// From the coefficients of u − t^f, and the coordinates of E − πᵉ.
    pub(crate) fn new(base: &Radix, unramified: &[BigInt], eisenstein: &[BigInt]) -> Self {
        let f = unramified.len();
        let terms = |coefficients: &[BigInt]| {
            let limbs = |(index, coefficient): (usize, &BigInt)| {
                let (limbs, is_positive): (Limbs, _) =
                    (base.import(coefficient.magnitude()), coefficient.sign() == Sign::Plus);
                let term = move |(place, limb): (usize, u64)| Term {
                    row: index / f,
                    column: index % f,
                    place,
                    factor: if is_positive { -(limb as i64) } else { limb as i64 },
                };
                limbs.into_iter().enumerate().map(term)
            };
            coefficients.iter().enumerate().flat_map(limbs).filter(|term| term.factor != 0).collect()
        };
        let relations: [Vec<Term>; 2] = [terms(unramified), terms(eisenstein)];
        Self {
            weight: relations.iter().flatten().map(|term| u128::from(term.factor.unsigned_abs())).sum(),
            limb: base.limb,
            e: eisenstein.len() / f,
            f,
            relations,
        }
    }

    pub(crate) fn product(&self, rows: Rows, a: &[u64], b: &[u64]) -> Vec<u64> {
        let (e, f, width, stride) = (self.e, self.f, rows.width, 2 * self.f - 1);
        let spread = |x: &[u64]| Rows { width: stride * width, ..rows }.resized(x, f * width);
        let mut grid = match e.min(f) {
            1 => rows.product(rows.trimmed(a), rows.trimmed(b)),
            _ => rows.product(rows.trimmed(&spread(a)), rows.trimmed(&spread(b))),
        };
        grid.resize((2 * e - 1) * stride * width, 0);
        // Multiples gather in wide words, and a monomial's are carried once, when its turn comes.
        let mut sums = Vec::from_iter(grid.iter().map(|&limb| i128::from(limb)));
        // Replaces the monomial at `from` by the relation, whose constant term goes to `to`.
        let mut rewrite = |relation: &[Term], from: usize, to: usize| {
            let (below, source) = sums.split_at_mut(from * width);
            self.carry(&mut source[..width]);
            for term in relation.iter().filter(|term| term.place < width) {
                // The target lies inside the grid, so its place cannot overflow.
                let place = to.wrapping_add(term.row.wrapping_mul(stride)).wrapping_add(term.column);
                let target = &mut below[place.wrapping_mul(width)..][..width];
                let multiples = source.iter().map(|&limb| i128::from(limb as i64) * i128::from(term.factor));
                // The weight bounds these sums, or else they are carried at once.
                for (sum, multiple) in target[term.place..].iter_mut().zip(multiples) {
                    *sum = sum.wrapping_add(multiple);
                }
                if self.weight >= OVERFLOWING_WEIGHT {
                    self.carry(target);
                }
            }
        };
        for row in (0..2 * e - 1).rev().map(|row| row * stride) {
            (row + f..row + stride).rev().for_each(|from| rewrite(&self.relations[0], from, from - f));
            if row >= e * stride {
                (row..row + f).for_each(|from| rewrite(&self.relations[1], from, from - e * stride));
            }
        }
        grid.clear();
        for row in sums.chunks_mut(stride * width).take(e) {
            row[..f * width].chunks_mut(width).for_each(|coordinate| self.carry(coordinate));
            grid.extend(row[..f * width].iter().map(|&limb| limb as u64));
        }
        grid
    }

    /// Turns signed sums into limbs. A bias keeps each dividend positive.
    #[inline]
    fn carry(&self, sums: &mut [i128]) {
        let (modulus, mut carry) = (self.limb, 0);
        let bias = u128::from(modulus.value()) << 63;
        let divide = |sum: i128| {
            let (upper, lower) = modulus.div_rem(bias.wrapping_add_signed(sum));
            (upper.wrapping_sub(1 << 63) as i64, lower)
        };
        for sum in sums {
            // A small carry seldom crosses a multiple of B, so the division need not wait for it.
            if self.weight < SMALL_WEIGHT
                && let (upper, lower) = divide(*sum)
                && let limb = lower.wrapping_add_signed(carry)
                && limb < modulus.value()
            {
                (carry, *sum) = (upper, limb.into());
            } else {
                let (upper, limb) = divide(sum.wrapping_add(carry.into()));
                (carry, *sum) = (upper, limb.into());
            }
        }
    }
}
