//! The roots modulo p, with their multiplicities.
//!
//! A long polynomial is first split by Cantor and Zassenhaus's method on fast products, since those of
//! `residue` take quadratic time.

use crate::limbs::{Radix, Rows};
use crate::residue::{FiniteField, Residues};
use crate::watch::{Stage, checkpoint};

/// The terms from which the transform repays the two further products of a reduction.
const LONG: usize = 512;
/// Below this prime, it is quicker to try every residue.
const LARGE: u64 = 64;

/// For f ≠ 0.
pub(super) fn roots_with_multiplicity(radix: &Radix, f: &[u64]) -> Vec<(u64, usize)> {
    let residues = Residues(*radix.residues());
    let (zeros, f) = f.split_at(f.iter().take_while(|&&term| term == 0).count());
    let slope = residues.derivative(f);
    let counted = |root: u64| {
        checkpoint();
        (root, if residues.at(&slope, &root) == 0 { residues.multiplicity(f, &root) } else { 1 })
    };
    let others = roots(radix, f).into_iter().map(counted);
    (!zeros.is_empty()).then_some((0, zeros.len())).into_iter().chain(others).collect()
}

fn roots(radix: &Radix, f: &[u64]) -> Vec<u64> {
    let (residues, p) = (Residues(*radix.residues()), radix.base());
    if f.len() < LONG || p < LARGE {
        return residues.roots(f);
    }
    let f = residues.monic(f);
    let frobenius = power_modulo(radix, 0, p, &f);
    let linear = residues.gcd(f, residues.sub(&frobenius, &[0, 1]));
    let stage = Stage::new("roots modulo p", linear.len() as u64 - 1);
    let (mut pending, mut found, mut shift) = (vec![linear], Vec::new(), 0);
    while let Some(f) = pending.pop() {
        stage.reached(found.len() as u64);
        if f.len() < LONG {
            found.extend(residues.roots(&f));
            continue;
        }
        // Some shift makes one of any two roots a square, and not the other.
        shift = residues.0.add(shift, 1);
        let squares = residues.gcd(f.clone(), residues.sub(&power_modulo(radix, shift, p / 2, &f), &[1]));
        pending.extend([residues.div_rem(&f, &squares).0, squares]);
    }
    found
}

/// (x + shift)^exponent modulo p and a monic f of degree at least 2, by Barrett's reduction.
fn power_modulo(radix: &Radix, shift: u64, exponent: u64, f: &[u64]) -> Vec<u64> {
    let (residues, rows, degree) = (Residues(*radix.residues()), Rows::new(radix, 1), f.len() - 1);
    let product = |a: &[u64], b: &[u64], most: usize| {
        Vec::from_iter(rows.low_product(a, b, most).into_iter().map(|term| residues.0.reduce(term)))
    };
    // The square of a remainder, times x + shift, is below this power of x.
    let top = [vec![0; 2 * degree], vec![1]].concat();
    let reciprocal = residues.div_rem(&top, f).0;
    let bits = exponent.ilog2() + 1;
    let (stage, mut power) = (Stage::new("squarings", bits.into()), vec![1]);
    for (done, bit) in (0..).zip((0..bits).rev()) {
        stage.reached(done);
        power = product(&power, &power, usize::MAX);
        if exponent >> bit & 1 == 1 {
            power = product(&power, &[shift, 1], usize::MAX);
        }
        if power.len() > degree {
            let quotient = product(&power[degree..], &reciprocal, usize::MAX);
            power = residues.sub(&power[..degree], &product(&quotient[degree..], f, degree));
        }
    }
    power
}
