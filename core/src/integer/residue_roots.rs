//! nth roots modulo a prime: Tonelli and Shanks's method, for any n.

use super::factorise;
use crate::limbs::Modulus;
use crate::size::ToSize;
use num_integer::Integer;

/// Euler's criterion, for a unit.
pub(crate) fn is_power_residue(unit: u64, n: u64, field: &Modulus) -> bool {
    let order = field.value() - 1;
    field.pow(unit, order / n.gcd(&order)) == 1
}

/// Every x with xⁿ ≡ `unit`, smallest first. There are gcd(n, p − 1) of them, or none.
///
/// The group of units splits into a part whose order is coprime to n, where a root is a power,
/// and a part with only small primes in its order, where discrete logarithms are cheap.
pub(crate) fn residue_roots(unit: u64, n: u64, field: &Modulus) -> smallvec::SmallVec<[u64; 4]> {
    let order = field.value() - 1;
    let count = n.gcd(&order);
    let primes: smallvec::SmallVec<[u64; 4]> = match count {
        2 | 3 => smallvec::smallvec![count],
        _ => factorise(count).into_iter().map(|(prime, _)| prime).collect(),
    };
    let mut coprime = order;
    for &prime in &primes {
        while coprime.is_multiple_of(prime) {
            coprime /= prime;
        }
    }
    let smooth = order / coprime;
    let over = |a: u64, modulus: u64| {
        Modulus::new(modulus).inverse(a % modulus).expect("coprime by construction") % modulus
    };

    let mut root = field.pow(unit, over(n, coprime));
    let generator = match smooth {
        1 => 1,
        2 => order,
        _ => (1..)
            .map(|candidate| field.pow(candidate, coprime))
            .find(|&power| primes.iter().all(|&prime| field.pow(power, smooth / prime) != 1))
            .expect("the group is cyclic"),
    };
    let reached = field.pow(root, n);
    if reached != unit {
        let defect = field.mul(unit, field.inverse(reached).expect("a power of a unit is a unit"));
        let logarithm = discrete_log(defect, generator, smooth, &primes, field);
        if !logarithm.is_multiple_of(count) {
            return Default::default();
        }
        let exponent = Modulus::new(smooth / count).mul(logarithm / count, over(n / count, smooth / count));
        root = field.mul(root, field.pow(generator, exponent));
    }
    let turn = field.pow(generator, smooth / count);
    let mut roots: smallvec::SmallVec<_> =
        std::iter::successors(Some(root), |&x| Some(field.mul(x, turn))).take(count.to_size()).collect();
    roots.sort_unstable();
    roots
}

/// Pohlig and Hellman's logarithm, one prime factor of the `order` at a time.
fn discrete_log(mut value: u64, generator: u64, order: u64, primes: &[u64], field: &Modulus) -> u64 {
    let (mut logarithm, mut weight) = (0, 1);
    let mut undo = field.pow(generator, order - 1);
    for &prime in primes {
        let turn = field.pow(generator, order / prime);
        while (order / weight).is_multiple_of(prime) {
            let wanted = field.pow(value, order / weight / prime);
            let mut powers = std::iter::successors(Some(1), |&x| Some(field.mul(x, turn)));
            let digit = powers.position(|x| x == wanted).expect("the value is in the subgroup") as u64;
            value = field.mul(value, field.pow(undo, digit));
            undo = field.pow(undo, prime);
            logarithm += digit * weight;
            weight *= prime;
        }
    }
    logarithm
}
