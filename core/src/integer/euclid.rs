//! Euclid's algorithm in subquadratic time, and what rests on it.
//!
//! The quotients of two long numbers begin as those of their leading parts do. Following Möller
//! (2008), a reduction stops while both the remainder and its distance from the one before are
//! still long; the quotients found on leading parts are then right, with no repair.

use super::division::{div_rem, quotient, remainder};
use crate::limbs::Multiplier;
use crate::watch::checkpoint;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// The matrix that takes the first two remainders to the current two, by rows.
type Steps = [[BigInt; 2]; 2];

struct Remainders<'a> {
    larger: BigInt,
    smaller: BigInt,
    /// The columns of the matrix that the caller wants.
    cofactors: Vec<[BigInt; 2]>,
    multiplier: &'a Multiplier,
}

impl Remainders<'_> {
    fn apply(&mut self, steps: &Steps) {
        let combine = |x: &BigInt, y: &BigInt| {
            steps.each_ref().map(|[left, right]| self.multiplier.mul(left, x) + self.multiplier.mul(right, y))
        };
        [self.larger, self.smaller] = combine(&self.larger, &self.smaller);
        self.cofactors = self.cofactors.iter().map(|[x, y]| combine(x, y)).collect();
    }

    /// One division, if `accept` allows its remainder.
    fn step_if(&mut self, accept: impl Fn(&BigInt, &BigInt) -> bool) -> bool {
        checkpoint();
        let (quotient, rest) = div_rem(&self.larger, &self.smaller, self.multiplier);
        if !accept(&self.smaller, &rest) {
            return false;
        }
        self.larger = std::mem::replace(&mut self.smaller, rest);
        for column in &mut self.cofactors {
            column[0] -= self.multiplier.mul(&quotient, &column[1]);
            column.swap(0, 1);
        }
        true
    }

    /// Divides for as long as the remainder, and its gap to the last one, exceed `floor` bits.
    fn reduce(&mut self, floor: u64) {
        let stride = (self.larger.bits().saturating_sub(floor) / 2).max(60);
        while self.smaller.bits() > floor {
            let bits = self.larger.bits();
            let removed = stride.min(bits - floor);
            let dropped = bits.saturating_sub(2 * removed + 6);
            let (larger, smaller) = (&self.larger >> dropped, &self.smaller >> dropped);
            let inner_floor = (floor + 1).saturating_sub(dropped).max((bits - dropped) / 2 + 3);
            if let (Some(larger), Some(smaller)) = (larger.to_u128(), smaller.to_u128()) {
                self.apply(&short_steps(larger, smaller, inner_floor));
            } else if smaller.bits() > inner_floor {
                let cofactors = vec![[BigInt::one(), BigInt::zero()], [BigInt::zero(), BigInt::one()]];
                let mut leading = Remainders { larger, smaller, cofactors, multiplier: self.multiplier };
                leading.reduce(inner_floor);
                self.apply(
                    &[0, 1]
                        .map(|row| [0, 1].map(|column| std::mem::take(&mut leading.cofactors[column][row]))),
                );
            }
            if !self.step_if(|last, rest| rest.bits() > floor && (last - rest).bits() > floor) {
                break;
            }
        }
    }

    /// Divides until the remainder is at most `bound`.
    fn run_to(&mut self, bound: &BigInt) {
        while self.smaller > *bound {
            if self.smaller.bits() > bound.bits() + 64 {
                self.reduce(bound.bits().max(self.larger.bits() / 2));
            }
            self.step_if(|_, _| true);
        }
    }
}

/// `Remainders::reduce` in machine words (Lehmer).
fn short_steps(mut larger: u128, mut smaller: u128, floor: u64) -> Steps {
    let mut rows = [[1i128, 0], [0, 1]];
    while floor < 128 && smaller >> floor > 0 {
        let (quotient, rest) = (larger / smaller, larger % smaller);
        if rest >> floor == 0 || (smaller - rest) >> floor == 0 {
            break;
        }
        (larger, smaller) = (smaller, rest);
        rows = [rows[1], [0, 1].map(|column| rows[0][column] - quotient as i128 * rows[1][column])];
    }
    rows.map(|row| row.map(BigInt::from))
}

/// The remainders of `modulus` and `value` down to `bound`, with the cofactors of `value`.
fn extended<'a>(
    value: &BigInt,
    modulus: &BigInt,
    bound: &BigInt,
    multiplier: &'a Multiplier,
) -> Remainders<'a> {
    let cofactors = vec![[BigInt::zero(), BigInt::one()]];
    let mut remainders =
        Remainders { larger: modulus.clone(), smaller: remainder(value, modulus), cofactors, multiplier };
    remainders.run_to(bound);
    remainders
}

pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (larger, smaller) =
        if a.magnitude() < b.magnitude() { (b.abs(), a.abs()) } else { (a.abs(), b.abs()) };
    let mut remainders =
        Remainders { larger, smaller, cofactors: Vec::new(), multiplier: &Multiplier::default() };
    remainders.run_to(&BigInt::from(u64::MAX));
    match remainders.smaller.to_u64() {
        Some(0) | None => remainders.larger,
        Some(word) => (remainders.larger % word).to_u64().unwrap_or(0).gcd(&word).into(),
    }
}

pub(crate) fn lcm(a: &BigInt, b: &BigInt) -> BigInt {
    if b.is_one() { a.clone() } else { Multiplier::default().mul(a, &quotient(b, &gcd(a, b))) }
}

/// The fraction in lowest terms. `BigRational::new` would take quadratic time.
pub(crate) fn ratio(numerator: &BigInt, denominator: &BigInt) -> BigRational {
    let common = gcd(numerator, denominator) * denominator.signum();
    BigRational::new_raw(quotient(numerator, &common), quotient(denominator, &common))
}

/// The inverse of `value` modulo a positive `modulus`.
pub(crate) fn inverse(value: &BigInt, modulus: &BigInt) -> Option<BigInt> {
    let multiplier = Multiplier::default();
    let remainders = extended(value, modulus, &BigInt::one(), &multiplier);
    (remainders.smaller.is_one() || modulus.is_one()).then(|| remainders.cofactors[0][1].mod_floor(modulus))
}

/// N = ⌊√((m − 1)/2)⌋: fractions with both terms up to N differ modulo m.
pub(crate) fn farey_bound(modulus: &BigInt) -> BigInt {
    square_root(&((modulus - 1) / 2))
}

/// One Newton step from the root of the leading half, so one long division in all.
pub(crate) fn square_root(n: &BigInt) -> BigInt {
    if n.bits() < 4096 {
        return n.sqrt();
    }
    let dropped = n.bits() / 4 - 2;
    let above: BigInt = (square_root(&(n >> (2 * dropped))) + 1) << dropped;
    let root: BigInt = (&above + quotient(n, &above)) >> 1;
    if Multiplier::default().mul(&root, &root) > *n { root - 1 } else { root }
}

/// Terms (a, b) with a ≡ b·value, |a| ≤ bound and 0 < b ≤ bound. They are coprime if b is
/// coprime to the modulus.
pub(crate) fn reconstruct(value: &BigInt, modulus: &BigInt, bound: &BigInt) -> Option<(BigInt, BigInt)> {
    let multiplier = Multiplier::default();
    let remainders = extended(value, modulus, bound, &multiplier);
    let denominator = &remainders.cofactors[0][1];
    (denominator.abs() <= *bound).then(|| (&remainders.smaller * denominator.signum(), denominator.abs()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_num_bigint() {
        let mut random = fastrand::Rng::with_seed(5);
        let mut number = |words: usize| {
            let words = (0..random.usize(1..=words))
                .map(|_| [random.u32(..), random.u32(..), 0, u32::MAX][random.usize(..4)]);
            BigInt::from(num_bigint::BigUint::new(words.collect())) + 1
        };
        for words in [1, 2, 3, 5, 9, 20, 70, 900].into_iter().flat_map(|words| [words; 25]) {
            let (a, b, c): (BigInt, BigInt, BigInt) = (number(words), number(words), number(words));
            assert_eq!(gcd(&(&a * &c), &-(&b * &c)), a.gcd(&b) * &c);
            assert_eq!(inverse(&a, &b), a.modinv(&b));
            assert_eq!(square_root(&(&a * &a)), a);
            assert_eq!(square_root(&(&a * &a - 1)), &a - 1);
        }
    }
}
