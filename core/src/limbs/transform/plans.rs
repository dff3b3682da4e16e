//! The transform's primes, its tables of roots of unity, and its reusable buffers.

use crate::limbs::Modulus;
use crate::limbs::simd::Row;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The three largest primes k·2^28 + 1 below 0.875·2^50, each with a quadratic non-residue.
/// Their product exceeds 11 million products of two limbs, which covers the longest number.
pub(super) const PRIMES: [(u64, u64); 3] =
    [(0x3_7fff_f000_0001, 3), (0x3_7ffc_e000_0001, 5), (0x3_7ffc_0000_0001, 3)];
const MAX_LOG_SIZE: usize = 28;
/// Buffers kept between products spare their page faults; this bounds them, at 64 MiB.
const MAX_POOLED_ROWS: usize = 1 << 20;

fn centred(value: u64, modulus: &Modulus) -> f64 {
    if value > modulus.value() / 2 { -((modulus.value() - value) as f64) } else { value as f64 }
}

/// Roots of unity for one prime and one direction.
///
/// Node j of the transform's tree holds a polynomial modulo x^m − w_j², and splits into nodes 2j
/// and 2j + 1, modulo x^(m/2) ∓ w_j. As w_(a+b) = w_a·w_b when a and b share no bit, the last two
/// levels, which are three quarters of all nodes, are not stored.
pub(super) struct Twiddles {
    pub(super) prime: f64,
    /// w_j, eight a row.
    pub(super) nodes: Vec<Row>,
    /// w_16b and w_32b for leaf b.
    pub(super) leaves: Vec<[f64; 2]>,
    /// In lane r: w_2r, w_(2r+1), w_4r, ..., w_(4r+3).
    pub(super) lanes: [Row; 6],
}

impl Twiddles {
    fn new(modulus: &Modulus, root: u64, size: usize) -> Self {
        // w_(step·j) for j below `count`.
        let table = |step: usize, count: usize| {
            let mut table = vec![1];
            while table.len() < count {
                let order = 4 * step as u64 * table.len() as u64;
                let factor = modulus.pow(root, (1 << MAX_LOG_SIZE) / order);
                table.extend(table.clone().into_iter().map(|w| modulus.mul(w, factor)));
            }
            table.into_iter().map(|w| centred(w, modulus)).collect::<Vec<f64>>()
        };
        let nodes = table(1, size / 8);
        Self {
            prime: modulus.value() as f64,
            leaves: table(16, size / 64).into_iter().zip(table(32, size / 64)).map(Into::into).collect(),
            lanes: [(2, 0), (2, 1), (4, 0), (4, 1), (4, 2), (4, 3)]
                .map(|(step, j)| Row(std::array::from_fn(|r| nodes[step * r + j]))),
            nodes: nodes.as_chunks().0.iter().copied().map(Row).collect(),
        }
    }

    #[inline(always)]
    pub(super) fn at(&self, node: usize) -> f64 {
        self.nodes[node / 8].0[node % 8]
    }
}

/// Everything that transforms of up to `size` points need.
pub(super) struct Plan {
    size: usize,
    pub(super) forward: [Twiddles; 3],
    pub(super) inverse: [Twiddles; 3],
    /// By log size, the factors of Garner's formula, with the division by the size folded in.
    pub(super) garner: Vec<[f64; 6]>,
}

impl Plan {
    fn new(size: usize) -> Self {
        let [m0, m1, m2] = PRIMES.map(|(prime, _)| Modulus::new(prime));
        let over = |modulus: &Modulus, a: u64| {
            modulus.inverse(modulus.reduce(a)).expect("the primes are distinct and odd")
        };
        let twiddles = |invert: bool| {
            PRIMES.map(|(prime, non_residue)| {
                let modulus = Modulus::new(prime);
                let root = modulus.pow(non_residue, (prime - 1) >> MAX_LOG_SIZE);
                Twiddles::new(&modulus, if invert { over(&modulus, root) } else { root }, size)
            })
        };
        let (second, third_from_second) = (over(&m1, m0.value()), over(&m2, m1.value()));
        let third = m2.mul(over(&m2, m0.value()), third_from_second);
        let garner = (0..=size.ilog2()).map(|log| {
            let scaled = |modulus: &Modulus, factor: u64| {
                centred(modulus.mul(factor, over(modulus, 1 << log)), modulus)
            };
            [
                scaled(&m0, 1),
                scaled(&m1, second),
                centred(second, &m1),
                scaled(&m2, third),
                centred(third, &m2),
                centred(third_from_second, &m2),
            ]
        });
        Self { size, forward: twiddles(false), inverse: twiddles(true), garner: garner.collect() }
    }
}

/// The plan for the largest size met so far, and spare buffers.
#[derive(Default)]
pub(in crate::limbs) struct Plans {
    plan: Mutex<Option<Arc<Plan>>>,
    pool: Mutex<Vec<Vec<Row>>>,
}

/// An interrupt may unwind past a lock, but never leaves these tables half changed.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Plans {
    pub(super) fn plan(&self, size: usize) -> Arc<Plan> {
        let mut slot = lock(&self.plan);
        match &*slot {
            Some(plan) if plan.size >= size => plan.clone(),
            _ => slot.insert(Arc::new(Plan::new(size.max(1024)))).clone(),
        }
    }

    /// At least `rows` rows of any content.
    pub(super) fn buffer(&self, rows: usize) -> Buffer<'_> {
        let mut pool = lock(&self.pool);
        let best =
            (0..pool.len()).filter(|&index| pool[index].len() >= rows).min_by_key(|&index| pool[index].len());
        let spare = best.map(|index| pool.swap_remove(index));
        if spare.is_none() {
            // All are too small, and a larger one will serve in their place.
            pool.clear();
        }
        drop(pool);
        Buffer { rows: spare.unwrap_or_else(|| vec![Row::default(); rows]), home: self }
    }
}

/// Scratch space that returns to its pool.
pub(super) struct Buffer<'a> {
    pub(super) rows: Vec<Row>,
    home: &'a Plans,
}

impl Drop for Buffer<'_> {
    fn drop(&mut self) {
        let mut pool = lock(&self.home.pool);
        if pool.iter().map(Vec::len).sum::<usize>() + self.rows.len() <= MAX_POOLED_ROWS {
            pool.push(std::mem::take(&mut self.rows));
        }
    }
}
