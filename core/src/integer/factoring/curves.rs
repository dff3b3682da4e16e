//! Lenstra's elliptic curve method (1987), on Montgomery's curves with Suyama's parameters.
//!
//! A point is multiplied by every prime power up to a bound, and then by each single prime up to a
//! larger one. If that kills it modulo a prime factor p, then p divides its coordinate Z. Each curve has
//! another order modulo p, and so another chance. A factor is always a gcd with the modulus, so chance
//! decides only how long the search takes.

use crate::integer::montgomery::{Element, Montgomery};
use crate::integer::{gcd, inverse, primes_up_to};
use crate::size::ToSize;
use crate::watch::Stage;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

/// What is reported, the first bound, and about as many curves as such a factor takes.
const LEVELS: [(&str, u64, u64); 5] = [
    ("curves for a factor of 15 digits", 2_000, 30),
    ("curves for a factor of 20 digits", 11_000, 100),
    ("curves for a factor of 25 digits", 50_000, 300),
    ("curves for a factor of 30 digits", 250_000, 800),
    ("curves for a factor of 35 digits or more", 1_000_000, 2_000),
];
/// The second bound over the first, for which the two stages take about as long.
const SECOND_BOUND_RATIO: u64 = 100;
/// The second stage writes each prime as a multiple of this, plus or minus an offset of at most half of it.
const STRIDE: u64 = 2 * 3 * 5 * 7 * 11;

/// X and Z of a point (X : Y : Z), which stands for its negative too.
#[derive(Clone)]
struct Point {
    x: Element,
    z: Element,
}

/// B·y² = x³ + A·x² + x.
struct Curve<'a> {
    ring: &'a Montgomery<'a>,
    /// (A + 2)/4.
    constant: Element,
}

/// What the curves of one level share.
struct Plan {
    /// The greatest power of each prime up to the first bound.
    prime_powers: Vec<u64>,
    /// The offsets, which are coprime to the stride.
    offsets: Vec<u64>,
    /// For each multiple of the stride from the first, and each offset, whether they give a prime.
    pairs: Vec<bool>,
}

impl Plan {
    fn new(bound: u64) -> Self {
        let offsets = Vec::from_iter((1..STRIDE / 2).filter(|offset| offset.gcd(&STRIDE) == 1));
        let second_bound = bound * SECOND_BOUND_RATIO;
        let mut pairs = vec![false; (second_bound / STRIDE + 1).to_size() * offsets.len()];
        let mut prime_powers = Vec::new();
        for prime in primes_up_to(second_bound) {
            if prime <= bound {
                prime_powers.push(prime.pow(bound.ilog(prime)));
            } else {
                let strides = (prime + STRIDE / 2) / STRIDE;
                let place = offsets.partition_point(|&offset| offset < prime.abs_diff(strides * STRIDE));
                pairs[(strides - 1).to_size() * offsets.len() + place] = true;
            }
        }
        Self { prime_powers, offsets, pairs }
    }
}

impl Curve<'_> {
    fn double(&self, point: &Point) -> Point {
        let ring = self.ring;
        let [sum, difference] =
            [ring.add(&point.x, &point.z), ring.sub(&point.x, &point.z)].map(|term| ring.mul(&term, &term));
        let cross = ring.sub(&sum, &difference);
        let z = ring.mul(&cross, &ring.add(&difference, &ring.mul(&self.constant, &cross)));
        Point { x: ring.mul(&sum, &difference), z }
    }

    /// a + b, given a − b.
    fn add(&self, a: &Point, b: &Point, difference: &Point) -> Point {
        let ring = self.ring;
        let first = ring.mul(&ring.sub(&a.x, &a.z), &ring.add(&b.x, &b.z));
        let second = ring.mul(&ring.add(&a.x, &a.z), &ring.sub(&b.x, &b.z));
        let [x, z] =
            [ring.add(&first, &second), ring.sub(&first, &second)].map(|term| ring.mul(&term, &term));
        Point { x: ring.mul(&difference.z, &x), z: ring.mul(&difference.x, &z) }
    }

    /// Montgomery's ladder, whose two points always differ by `point`.
    fn multiple(&self, point: &Point, count: u64) -> Point {
        let (mut lower, mut upper) = (point.clone(), self.double(point));
        for bit in (0..count.ilog2()).rev() {
            let sum = self.add(&lower, &upper, point);
            (lower, upper) =
                if count >> bit & 1 == 1 { (sum, self.double(&upper)) } else { (self.double(&lower), sum) };
        }
        lower
    }

    /// The points first, second, second + step, ..., where `second` is `first` + `step`.
    fn progression(&self, first: Point, second: Point, step: Point) -> impl Iterator<Item = Point> {
        let next = move |(a, b): &(Point, Point)| Some((b.clone(), self.add(b, &step, a)));
        std::iter::successors(Some((first, second)), next).map(|(point, _)| point)
    }

    fn divisor(&self, element: &Element) -> Option<BigInt> {
        Some(self.ring.common_factor(element)).filter(|divisor| !divisor.is_one())
    }

    /// Both stages. Each takes a gcd now and then, so that it seldom finds all the factors at once.
    fn search(&self, mut point: Point, plan: &Plan) -> Option<BigInt> {
        for powers in plan.prime_powers.chunks(48) {
            // Three powers fit a word, and share one ladder.
            point =
                powers.chunks(3).fold(point, |point, three| self.multiple(&point, three.iter().product()));
            if let Some(divisor) = self.divisor(&point.z) {
                return Some(divisor);
            }
        }
        self.second_stage(&point, plan)
    }

    /// The point dies at m ± k exactly when its mth and kth multiples have the same X/Z.
    fn second_stage(&self, point: &Point, plan: &Plan) -> Option<BigInt> {
        let ring = self.ring;
        let odd_multiples = self.progression(point.clone(), self.multiple(point, 3), self.double(point));
        let near: Vec<(Element, Point)> = (1..STRIDE / 2)
            .step_by(2)
            .zip(odd_multiples)
            .filter(|(offset, _)| plan.offsets.binary_search(offset).is_ok())
            .map(|(_, near)| (ring.mul(&near.x, &near.z), near))
            .collect();
        let stride = self.multiple(point, STRIDE);
        let mut strides = self.progression(stride.clone(), self.double(&stride), stride);
        let mut product = ring.element(1);
        plan.pairs.chunks(16 * near.len()).find_map(|rows| {
            for (row, far) in rows.chunks(near.len()).zip(&mut strides) {
                let far_xz = ring.mul(&far.x, &far.z);
                for ((near_xz, near), _) in near.iter().zip(row).filter(|(_, is_prime)| **is_prime) {
                    // X·Z′ − X′·Z, in one product.
                    let mixed = ring.mul(&ring.sub(&far.x, &near.x), &ring.add(&far.z, &near.z));
                    product = ring.mul(&product, &ring.add(&ring.sub(&mixed, &far_xz), near_xz));
                }
            }
            self.divisor(&product)
        })
    }
}

/// A divisor above 1 from the curve of Suyama's σ ≥ 6, whose order is a multiple of 12. It may be the modulus.
fn try_curve(ring: &Montgomery, sigma: u64, plan: &Plan) -> Option<BigInt> {
    let (u, v): (BigInt, BigInt) = (BigInt::from(sigma).pow(2) - 5, BigInt::from(sigma) * 4);
    let denominator = u.pow(3) * &v * 16;
    let Some(reciprocal) = inverse(&denominator, ring.modulus) else {
        return Some(gcd(&denominator, ring.modulus));
    };
    let curve = Curve { ring, constant: ring.element((&v - &u).pow(3) * (&u * 3 + &v) * reciprocal) };
    curve.search(Point { x: ring.element(u.pow(3)), z: ring.element(v.pow(3)) }, plan)
}

/// A proper factor of a modulus that has two different prime factors. It goes on from the curves that
/// have been `tried`, and counts its own there. The last level is repeated without end.
pub(super) fn factor(ring: &Montgomery, tried: &mut u64) -> BigInt {
    let mut first = 0;
    for &(what, bound, curves) in LEVELS.iter().chain(LEVELS[LEVELS.len() - 1..].iter().cycle()) {
        if *tried < first + curves {
            let (stage, plan) = (Stage::new(what, curves), Plan::new(bound));
            while *tried < first + curves {
                stage.reached(*tried - first);
                *tried += 1;
                if let Some(factor) = try_curve(ring, *tried + 5, &plan).filter(|found| found != ring.modulus)
                {
                    return factor;
                }
            }
        }
        first += curves;
    }
    unreachable!("the levels have no end")
}
