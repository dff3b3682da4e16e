//! Pollard's rho, in Brent's form (1980).
//!
//! The walk x → x² + c repeats modulo a prime factor p after about √p steps, and p then divides the
//! difference of two of its points. The differences are multiplied, so that many share one gcd.

use crate::integer::montgomery::{Element, Montgomery};
use crate::limbs::Modulus;
use crate::watch::checkpoint;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

/// The differences that share a gcd.
const BATCH: u64 = 64;

/// The integers modulo the number to be split.
trait Ring {
    type Element: Clone;
    fn constant(&self, value: u64) -> Self::Element;
    fn square_plus(&self, x: &Self::Element, offset: &Self::Element) -> Self::Element;
    fn times_difference(
        &self,
        product: &Self::Element,
        x: &Self::Element,
        y: &Self::Element,
    ) -> Self::Element;
    fn gcd(&self, x: &Self::Element) -> BigInt;
}

impl Ring for Modulus {
    type Element = u64;
    fn constant(&self, value: u64) -> u64 {
        self.reduce(value)
    }
    fn square_plus(&self, x: &u64, offset: &u64) -> u64 {
        self.mul_add(*x, *x, *offset)
    }
    fn times_difference(&self, product: &u64, x: &u64, y: &u64) -> u64 {
        self.mul(*product, self.sub(*x, *y))
    }
    fn gcd(&self, x: &u64) -> BigInt {
        x.gcd(&self.value()).into()
    }
}

impl Ring for Montgomery<'_> {
    type Element = Element;
    fn constant(&self, value: u64) -> Element {
        self.element(value)
    }
    fn square_plus(&self, x: &Element, offset: &Element) -> Element {
        self.add(&self.mul(x, x), offset)
    }
    fn times_difference(&self, product: &Element, x: &Element, y: &Element) -> Element {
        self.mul(product, &self.sub(x, y))
    }
    fn gcd(&self, x: &Element) -> BigInt {
        self.common_factor(x)
    }
}

/// The first divisor above 1 that a walk shows, in cycles of up to `longest` steps. It may be the modulus.
fn walk<R: Ring>(ring: &R, offset: u64, longest: u64) -> Option<BigInt> {
    let (offset, one, mut moving) = (ring.constant(offset), ring.constant(1), ring.constant(2));
    let step = |x: &R::Element| ring.square_plus(x, &offset);
    let divisor = |product: &R::Element| Some(ring.gcd(product)).filter(|divisor| !divisor.is_one());
    let mut length = BATCH;
    while length <= longest {
        let fixed = moving.clone();
        for _ in 0..length / BATCH {
            checkpoint();
            let (mut earlier, mut product) = (moving.clone(), one.clone());
            for _ in 0..BATCH {
                moving = step(&moving);
                product = ring.times_difference(&product, &fixed, &moving);
            }
            if divisor(&product).is_some() {
                // The batch may hold several primes, which single steps part.
                return (0..BATCH).find_map(|_| {
                    earlier = step(&earlier);
                    divisor(&ring.times_difference(&one, &fixed, &earlier))
                });
            }
        }
        length *= 2;
    }
    None
}

/// A proper factor of a composite n < 2^63 that has none below 2^8.
pub(super) fn factor_of_word(n: u64) -> u64 {
    let modulus = Modulus::new(n);
    (1..)
        .find_map(|offset| walk(&modulus, offset, 1 << 32)?.to_u64().filter(|&factor| factor < n))
        .expect("some walk parts the factors")
}

/// A proper factor of the modulus, if one shows in cycles of up to `longest` steps.
pub(super) fn factor(ring: &Montgomery, longest: u64) -> Option<BigInt> {
    (1..).map_while(|offset| walk(ring, offset, longest)).find(|factor| factor != ring.modulus)
}
