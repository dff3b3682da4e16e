//! Whole transforms of a block, and the other vector loops.
//!
//! Values are reduced only where needed. In units of the prime, the forward transform keeps
//! them below 2.2 and the inverse below 1; twiddles are below 0.56. Every product then meets
//! the bound of `Lanes::mul`.

use super::plans::{PRIMES, Twiddles};
use crate::limbs::simd::{Lanes, Prime, Row, vectorised};

/// A leaf is 8 rows: three levels across the rows, a transposition, and three more.
pub(super) const LEAF_ROWS: usize = 8;

#[inline(always)]
fn spread<L: Lanes>(x: L, y: L, w: L, prime: Prime<L>) -> (L, L) {
    let turned = y.mul(w, prime);
    (x.add(turned), x.sub(turned))
}

#[inline(always)]
fn gather<L: Lanes>(x: L, y: L, w: L, prime: Prime<L>) -> (L, L) {
    (x.add(y), x.sub(y).mul(w, prime))
}

/// The twiddles of three levels below `node`, the same in every lane.
#[inline(always)]
pub(super) fn shared_twiddles<L: Lanes>(twiddles: &Twiddles, node: usize) -> [L; 7] {
    // The node is an index of the table, so its small multiples cannot overflow.
    let mut w = [L::splat(twiddles.at(node)); 7];
    for i in 0..2 {
        w[1 + i] = L::splat(twiddles.at(node << 1 | i));
    }
    for i in 0..4 {
        w[3 + i] = L::splat(twiddles.at(node << 2 | i));
    }
    w
}

/// The twiddles of the last three levels of a leaf, where each lane is a node of its own.
#[inline(always)]
fn lane_twiddles<L: Lanes>(twiddles: &Twiddles, leaf: usize, prime: Prime<L>) -> [L; 7] {
    let mut w = [L::load(&twiddles.nodes[leaf]); 7];
    for i in 0..6 {
        w[1 + i] =
            L::load(&twiddles.lanes[i]).mul(L::splat(twiddles.leaves[leaf][usize::from(i >= 2)]), prime);
    }
    w
}

#[inline(always)]
pub(super) fn forward_eight<L: Lanes>(x: &mut [L; 8], w: &[L; 7], prime: Prime<L>) {
    for i in 0..4 {
        (x[i], x[i + 4]) = spread(x[i], x[i + 4], w[0], prime);
    }
    for i in [0, 1, 4, 5] {
        (x[i], x[i + 2]) = spread(x[i].reduce(prime), x[i + 2], w[1 + i / 4], prime);
    }
    for i in 0..4 {
        (x[2 * i], x[2 * i + 1]) = spread(x[2 * i], x[2 * i + 1], w[3 + i], prime);
    }
}

#[inline(always)]
pub(super) fn inverse_eight<L: Lanes>(x: &mut [L; 8], w: &[L; 7], prime: Prime<L>) {
    for i in 0..4 {
        (x[2 * i], x[2 * i + 1]) = gather(x[2 * i], x[2 * i + 1], w[3 + i], prime);
    }
    for i in [0, 1, 4, 5] {
        (x[i], x[i + 2]) = gather(x[i], x[i + 2], w[1 + i / 4], prime);
    }
    (x[0], x[4]) = (x[0].reduce(prime), x[4].reduce(prime));
    for i in 0..4 {
        (x[i], x[i + 4]) = gather(x[i], x[i + 4], w[0], prime);
        x[i] = x[i].reduce(prime);
    }
}

#[inline(always)]
fn leaf<L: Lanes, const FORWARD: bool>(
    rows: &mut [Row; 8],
    node: usize,
    twiddles: &Twiddles,
    prime: Prime<L>,
) {
    let mut x = [L::splat(0.0); 8];
    for i in 0..8 {
        x[i] = L::load(&rows[i]);
    }
    if FORWARD {
        forward_eight(&mut x, &shared_twiddles(twiddles, node), prime);
        L::transpose(&mut x);
        forward_eight(&mut x, &lane_twiddles(twiddles, node, prime), prime);
    } else {
        inverse_eight(&mut x, &lane_twiddles(twiddles, node, prime), prime);
        L::transpose(&mut x);
        inverse_eight(&mut x, &shared_twiddles(twiddles, node), prime);
    }
    for i in 0..8 {
        x[i].store(&mut rows[i]);
    }
}

/// Two levels of the tree at once.
#[inline(always)]
fn pass<L: Lanes, const FORWARD: bool>(block: &mut [Row], node: usize, twiddles: &Twiddles, prime: Prime<L>) {
    let (w, left, right) =
        (L::splat(twiddles.at(node)), L::splat(twiddles.at(2 * node)), L::splat(twiddles.at(2 * node + 1)));
    let quarter = block.len() / 4;
    let (front, back) = block.split_at_mut(2 * quarter);
    let ((first, second), (third, fourth)) = (front.split_at_mut(quarter), back.split_at_mut(quarter));
    for (((r0, r1), r2), r3) in first.iter_mut().zip(second).zip(third).zip(fourth) {
        let (mut a, mut b, mut c, mut d) = (L::load(r0), L::load(r1), L::load(r2), L::load(r3));
        if FORWARD {
            ((a, c), (b, d)) = (spread(a.reduce(prime), c, w, prime), spread(b, d, w, prime));
            ((a, b), (c, d)) = (spread(a, b, left, prime), spread(c, d, right, prime));
        } else {
            ((a, b), (c, d)) = (gather(a, b, left, prime), gather(c, d, right, prime));
            ((a, c), (b, d)) = (gather(a, c, w, prime), gather(b, d, w, prime));
            (a, b) = (a.reduce(prime), b.reduce(prime));
        }
        a.store(r0);
        b.store(r1);
        c.store(r2);
        d.store(r3);
    }
}

/// What one level of the truncated transform does to each pair (l, r), with twiddle w.
#[derive(Clone, Copy)]
pub(super) enum Butterfly {
    /// (l + w·r, l − w·r)
    Spread,
    /// (l + r, (l − r)·w)
    Gather,
    /// (2l − w·r, l − w·r)
    Cross,
    /// ((l + w·r)/2, r)
    Fold,
    /// (2l − w·r, r)
    Unfold,
}

vectorised! {
    /// Transforms a block of 8·4^k rows, depth first so that it stays in the cache.
    pub(super) fn forward<L>(block: &mut [Row], node: usize, twiddles: &Twiddles) {
        let prime = Prime::<L>::new(twiddles.prime);
        let (rows, first) = (block.len(), node * block.len());
        for start in (0..rows).step_by(LEAF_ROWS) {
            let mut log = rows.ilog2();
            while log > LEAF_ROWS.ilog2() {
                if start.trailing_zeros() >= log {
                    pass::<L, true>(&mut block[start..start + (1 << log)], (first + start) >> log, twiddles, prime);
                }
                log -= 2;
            }
            leaf::<L, true>(&mut block[start..].as_chunks_mut().0[0], (first + start) / LEAF_ROWS, twiddles, prime);
        }
    }

    /// Undoes `forward`, but for a factor of the block's size.
    pub(super) fn inverse<L>(block: &mut [Row], node: usize, twiddles: &Twiddles) {
        let prime = Prime::<L>::new(twiddles.prime);
        let first = node * block.len();
        for start in (0..block.len()).step_by(LEAF_ROWS) {
            leaf::<L, false>(&mut block[start..].as_chunks_mut().0[0], (first + start) / LEAF_ROWS, twiddles, prime);
            let (end, mut log) = (start + LEAF_ROWS, LEAF_ROWS.ilog2() + 2);
            while end.trailing_zeros() >= log {
                pass::<L, false>(&mut block[end - (1 << log)..end], (first + start) >> log, twiddles, prime);
                log += 2;
            }
        }
    }

    pub(super) fn level<L>(step: Butterfly, left: &mut [Row], right: &mut [Row], w: f64, n: f64) {
        let (prime, w, half) = (Prime::<L>::new(n), L::splat(w), L::splat((1.0 - n) / 2.0));
        for (left, right) in left.iter_mut().zip(right) {
            let (l, r) = (L::load(left), L::load(right));
            let (l, r) = match step {
                Butterfly::Spread => spread(l.reduce(prime), r, w, prime),
                Butterfly::Gather => (l.add(r).reduce(prime), l.sub(r).mul(w, prime)),
                Butterfly::Cross => {
                    let lower = l.sub(r.mul(w, prime));
                    (l.add(lower).reduce(prime), lower.reduce(prime))
                }
                Butterfly::Fold => (l.add(r.mul(w, prime)).mul(half, prime), r),
                Butterfly::Unfold => (l.add(l).sub(r.mul(w, prime)).reduce(prime), r),
            };
            l.store(left);
            r.store(right);
        }
    }

    /// Fills `rows` with the limbs modulo `n`, then zeros.
    pub(super) fn fill<L>(rows: &mut [Row], limbs: &[u64], n: f64) {
        let prime = Prime::<L>::new(n);
        let (eights, rest) = limbs.as_chunks::<8>();
        for (row, eight) in rows.iter_mut().zip(eights) {
            L::from_limbs(eight, prime).store(row);
        }
        if let Some((row, beyond)) = rows[eights.len()..].split_first_mut() {
            let mut last = [0; 8];
            last[..rest.len()].copy_from_slice(rest);
            L::from_limbs(&last, prime).store(row);
            beyond.fill(Row::default());
        }
    }

    /// Multiplies point by point; with no `other`, squares.
    pub(super) fn pointwise<L>(rows: &mut [Row], other: Option<&[Row]>, n: f64) {
        let prime = Prime::<L>::new(n);
        for (i, row) in rows.iter_mut().enumerate() {
            let value = L::load(row);
            let factor = match other {
                Some(other) => L::load(&other[i]),
                None => value,
            };
            value.reduce(prime).mul(factor, prime).store(row);
        }
    }

    /// Turns residues into the digits of a0 + a1·n0 + a2·n0·n1, each plus `bias`.
    pub(super) fn garner<L>(first: &mut [Row], second: &mut [Row], third: &mut [Row], factors: &[f64; 6], bias: f64) {
        let (n0, n1, n2) = (Prime::<L>::new(PRIMES[0].0 as f64), Prime::new(PRIMES[1].0 as f64), Prime::new(PRIMES[2].0 as f64));
        let mut c = [L::splat(bias); 7];
        for i in 0..6 {
            c[i] = L::splat(factors[i]);
        }
        for ((r0, r1), r2) in first.iter_mut().zip(second).zip(third) {
            let a0 = L::load(r0).mul(c[0], n0).lift(n0);
            let a1 = L::load(r1).mul(c[1], n1).sub(a0.mul(c[2], n1)).reduce(n1).lift(n1);
            let a2 = L::load(r2).mul(c[3], n2).sub(a0.mul(c[4], n2)).sub(a1.mul(c[5], n2)).reduce(n2).lift(n2);
            a0.add(c[6]).store(r0);
            a1.add(c[6]).store(r1);
            a2.add(c[6]).store(r2);
        }
    }
}
