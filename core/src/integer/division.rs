//! Long division by halves, on our own products: num-bigint's cannot be interrupted.

use crate::limbs::Multiplier;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

/// Bits of the quotient and of the divisor from which halving is no slower than num-bigint.
const HALVING_BITS: u64 = 60_000;

/// For a ≥ 0 and b > 0.
pub(crate) fn div_rem(a: &BigInt, b: &BigInt, multiplier: &Multiplier) -> (BigInt, BigInt) {
    let length = a.bits().saturating_sub(b.bits());
    if length.min(b.bits()) < HALVING_BITS {
        return a.div_rem(b);
    }
    if b.bits() > length + 64 {
        // The leading parts give the quotient, or one more.
        let dropped = b.bits() - length - 32;
        let estimate = div_rem(&(a >> dropped), &(b >> dropped), multiplier).0;
        let rest = a - multiplier.mul(&estimate, b);
        return if rest.is_negative() { (estimate - 1, rest + b) } else { (estimate, rest) };
    }
    let (half, leading) = (length / 2, a >> (length / 2));
    let (upper, rest) = div_rem(&leading, b, multiplier);
    let (lower, rest) = div_rem(&(a - ((leading - rest) << half)), b, multiplier);
    ((upper << half) + lower, rest)
}

/// a/b, rounded towards zero.
pub(crate) fn quotient(a: &BigInt, b: &BigInt) -> BigInt {
    if b.bits() < HALVING_BITS {
        return a / b;
    }
    div_rem(&a.abs(), &b.abs(), &Multiplier::default()).0 * a.signum() * b.signum()
}

/// The least residue that is not negative, for b > 0.
pub(crate) fn remainder(a: &BigInt, b: &BigInt) -> BigInt {
    (div_rem(&a.abs(), b, &Multiplier::default()).1 * a.signum()).mod_floor(b)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_num_bigint() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut number = |bits: u64| {
            let words = (0..bits / 32).map(|_| random.u32(..)).collect();
            BigInt::from(num_bigint::BigUint::new(words))
        };
        let sizes = [HALVING_BITS - 64, HALVING_BITS + 64, 5 * HALVING_BITS];
        for (q, b) in sizes.into_iter().flat_map(|q| sizes.map(|b| (q, b))) {
            for (q, b) in [(number(q), number(b)), ((BigInt::from(1) << q) - 1, (BigInt::from(1) << b) - 1)] {
                for rest in [BigInt::from(0), &b - 1] {
                    let a = &q * &b + &rest;
                    assert_eq!(div_rem(&a, &b, &Multiplier::default()), (q.clone(), rest));
                    assert_eq!((quotient(&-&a, &b), remainder(&-&a, &b)), (-&q, (-a).mod_floor(&b)));
                }
            }
        }
    }
}
