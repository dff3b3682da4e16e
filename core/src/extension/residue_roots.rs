//! nth roots in a residue field, without a polynomial of degree n.
//!
//! The units form a cyclic group. For each prime l of n, a power of the number is its root but for a factor in
//! the Sylow subgroup of l, which a discrete logarithm there removes (Adleman, Manders and Miller).

use crate::integer::factorise;
use crate::number::Qp;
use crate::residue::{FiniteField, Galois, Residue};
use crate::watch::checkpoint;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

/// The nth roots of a unit are `first` times the powers of `turn`, of which there are `count`.
pub(super) struct ResidueRoots {
    pub(super) first: Residue,
    pub(super) turn: Residue,
    pub(super) count: u64,
}

fn raised(field: &Galois, base: &Residue, exponent: &BigInt) -> Residue {
    (0..exponent.bits()).rev().fold(field.element(&[1]), |power, bit| {
        checkpoint();
        let square = field.times(&power, &power);
        if exponent.bit(bit) { field.times(&square, base) } else { square }
    })
}

/// The m with generatorᵐ = value, where the generator has the order prime^depth (Pohlig and Hellman).
fn logarithm(field: &Galois, generator: &Residue, value: &Residue, prime: u64, depth: u32) -> BigInt {
    let weight = |place: u32| BigInt::from(prime).pow(place);
    let (turn, inverse) = (raised(field, generator, &weight(depth - 1)), field.reciprocal(generator));
    (0..depth).fold(BigInt::ZERO, |known, place| {
        let rest = field.times(value, &raised(field, &inverse, &known));
        let top = raised(field, &rest, &weight(depth - 1 - place));
        let mut powers =
            std::iter::successors(Some(field.element(&[1])), |power| Some(field.times(power, &turn)));
        known + weight(place) * powers.position(|power| power == top).expect("it is in the subgroup")
    })
}

impl Qp {
    /// The nth roots of a unit of the residue field, if it has any.
    pub(super) fn residue_roots(&self, unit: &Residue, n: u64) -> Option<ResidueRoots> {
        let (field, units) = (self.residue_field(), self.residue_units());
        let one = field.element(&[1]);
        let mut roots = ResidueRoots { first: unit.clone(), turn: one.clone(), count: 1 };
        for (prime, exponent) in factorise(n) {
            let (degree, mut cofactor, mut depth) = (BigInt::from(prime).pow(exponent), units.clone(), 0);
            while (&cofactor % prime).is_zero() {
                (cofactor, depth) = (cofactor / prime, depth + 1);
            }
            let inverse = degree.extended_gcd(&cofactor).x.mod_floor(&cofactor);
            let value = roots.first;
            roots.first = raised(&field, &value, &inverse);
            if depth == 0 {
                continue;
            }
            let below_top = BigInt::from(prime).pow(depth - 1);
            let mut candidates = self
                .digit_lists(field.degree())
                .map(|digits| raised(&field, &field.element(&digits), &cofactor));
            let generator =
                candidates.find(|own| raised(&field, own, &below_top) != one).expect("the group is cyclic");
            let lacking = field.times(&value, &field.reciprocal(&raised(&field, &roots.first, &degree)));
            let (power, rest) = logarithm(&field, &generator, &lacking, prime, depth).div_rem(&degree);
            if !rest.is_zero() {
                return None;
            }
            let shared = exponent.min(depth);
            let turn = raised(&field, &generator, &BigInt::from(prime).pow(depth - shared));
            roots = ResidueRoots {
                first: field.times(&roots.first, &raised(&field, &generator, &power)),
                turn: field.times(&roots.turn, &turn),
                count: roots.count * prime.pow(shared),
            };
        }
        Some(roots)
    }
}
