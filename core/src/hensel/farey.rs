//! The Farey fractions that codes of one length tell apart.

use crate::error::{Result, fail};
use crate::limbs::Multiplier;
use crate::number::Qp;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

/// The fractions a/b with |a| ≤ N and 0 < b ≤ N, for N = ⌊√((p^M − 1)/2)⌋. Their codes differ.
///
/// ```
/// assert_eq!(padic_core::Qp::new(5, 4)?.farey().order(), 17.into());
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Farey {
    field: Qp,
    order: BigInt,
}

impl Qp {
    /// The Farey fractions for codes as long as the field's significant digits.
    pub fn farey(&self) -> Farey {
        let field = self.prime_field();
        Farey {
            order: crate::integer::farey_bound(
                &Multiplier::default().pow(&self.prime(), field.digits as u64),
            ),
            field,
        }
    }
}

impl Farey {
    /// The field that gives p and M.
    pub fn field(&self) -> Qp {
        self.field.clone()
    }

    /// The bound N.
    pub fn order(&self) -> BigInt {
        self.order.clone()
    }

    /// Whether both terms of the fraction are within the bound.
    pub fn contains(&self, fraction: &BigRational) -> bool {
        fraction.numer().magnitude().max(fraction.denom().magnitude()) <= self.order.magnitude()
    }

    /// All of them in increasing order, for N up to 1,000.
    pub fn fractions(&self) -> Result<Vec<BigRational>> {
        let Some(order) = self.order.to_i64().filter(|&order| order <= 1000) else {
            fail!(
                TooLarge,
                "the Farey order is past the limit of 1,000 for a list; `contains` tests one fraction"
            );
        };
        let all = (1..=order).flat_map(|b| (-order..=order).map(move |a| (a, b)));
        let mut reduced: Vec<(i64, i64)> = all.filter(|&(a, b)| num_integer::gcd(a, b) == 1).collect();
        reduced.sort_unstable_by(|(a, b), (c, d)| (a * d).cmp(&(c * b)));
        Ok(reduced.into_iter().map(|(a, b)| BigRational::new_raw(a.into(), b.into())).collect())
    }
}
