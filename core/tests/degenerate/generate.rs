//! Fields, numbers, polynomials and matrices that favour the degenerate.

use crate::exact::{Rational, power, product, whole};
use fastrand::Rng;
use padic_core::Qp;
use std::fmt;

/// The prime, the defining polynomial, and the number of roots of unity. Most are wild or totally ramified.
const EXTENSIONS: [(u64, &str, usize); 13] = [
    (2, "x^2 - 2", 2),
    (2, "x^2 + 1", 4),
    (2, "x^4 + 1", 8),
    (2, "x^3 - 2", 2),
    (2, "x^2 + x + 1", 6),
    (2, "x^4 - x^2 + 1", 12),
    (3, "x^2 + 3", 6),
    (3, "x^3 - 3", 2),
    (3, "x^2 + 1", 8),
    (3, "x^6 + x^3 + 1", 18),
    (5, "5x^2 - 1", 4),
    (5, "x^4 + 5", 20),
    (7, "x^3 - 7", 6),
];

pub fn pick<T: Clone>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())].clone()
}

#[derive(Clone, Copy)]
pub struct Field {
    pub p: u64,
    /// These are digits in base p, also in an extension.
    pub digits: usize,
    pub extension: Option<&'static str>,
    pub roots_of_unity: usize,
}

impl Field {
    pub fn new(p: u64, digits: usize) -> Self {
        Self { p, digits, extension: None, roots_of_unity: (p as usize - 1).max(2) }
    }

    pub fn prime(random: &mut Rng) -> Self {
        Self::new(pick(random, &[2, 2, 2, 3, 3, 5, 7]), pick(random, &[1, 2, 3, 3, 6, 12, 12]))
    }

    pub fn extended(random: &mut Rng) -> Self {
        let (p, polynomial, roots_of_unity) = pick(random, &EXTENSIONS);
        Self { p, digits: pick(random, &[1, 2, 3, 6]), extension: Some(polynomial), roots_of_unity }
    }

    pub fn with_more(self, digits: usize) -> Self {
        Self { digits: self.digits + digits, ..self }
    }

    pub fn build(self) -> Qp {
        let q = Qp::new(self.p, self.digits).unwrap();
        self.extension.map_or(q.clone(), |polynomial| q.extension(polynomial).unwrap())
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Qp::new({}, {})?", self.p, self.digits)?;
        self.extension.map_or(Ok(()), |polynomial| write!(f, ".extension({polynomial:?})?"))
    }
}

/// A small integer that p does not divide.
pub fn unit(random: &mut Rng, p: u64) -> Rational {
    whole(random.i64(-2..3) * p as i64 + random.i64(1..p as i64))
}

/// A number that is often 1, near 1, near 0 or of negative valuation.
pub fn nonzero(random: &mut Rng, p: u64) -> Rational {
    match random.usize(..8) {
        0 | 1 => whole(1),
        2 => whole(1) + power(p, random.i64(1..5)),
        3 => power(p, random.i64(1..5)) * unit(random, p),
        4 => power(p, -random.i64(1..3)) * unit(random, p),
        5 => whole(p),
        _ => unit(random, p),
    }
}

pub fn number(random: &mut Rng, p: u64) -> Rational {
    if random.usize(..4) == 0 { whole(0) } else { nonzero(random, p) }
}

/// The text of a number of the field that is not 0.
pub fn element(random: &mut Rng, field: Field) -> String {
    let (c, k) = (nonzero(random, field.p), random.i32(1..6));
    match if field.extension.is_some() { random.usize(..7) } else { 0 } {
        0 => format!("{c}"),
        1 => format!("({c})*pi^{k}"),
        2 => format!("({c})/pi"),
        3 => format!("({c})*a"),
        4 => format!("({c})*(a + {k})"),
        _ => format!("1 + ({})*pi^{k}*a", field.p as i32 * random.i32(0..2) + 1),
    }
}

/// The coefficients of a polynomial that is not constant, and the root to which its shape is owed.
pub fn polynomial(random: &mut Rng, p: u64) -> (Vec<Rational>, Rational) {
    let (root, multiplicity) = (number(random, p), pick(random, &[1, 2, 2, 3, 3, 4, 5]));
    let linear = |root: &Rational| vec![-root, whole(1)];
    let pure = |m: usize| (0..m).fold(vec![whole(1)], |f, _| product(&f, &linear(&root)));
    let binomial =
        |constant: Rational, n: usize| [vec![constant], vec![whole(0); n - 1], vec![whole(1)]].concat();
    let monic = match random.usize(..10) {
        0 | 1 => pure(multiplicity),
        2 => pure(1),
        3 => product(&pure(multiplicity), &linear(&number(random, p))),
        4 => product(&pure(1), &linear(&(&root + power(p, random.i64(1..5))))),
        5 => (0..random.usize(1..4))
            .fold(pure(1), |f, _| product(&f, &linear(&(unit(random, p) * power(p, random.i64(-2..3)))))),
        6 | 7 => product(
            &pure(multiplicity.min(random.usize(1..3))),
            &binomial(nonzero(random, p), random.usize(2..5)),
        ),
        // The second derivative vanishes at the root.
        8 => {
            let mut flat = pure(multiplicity.max(2));
            flat[0] += nonzero(random, p);
            product(&pure(1), &flat)
        }
        _ => product(&pure(1), &[number(random, p), number(random, p), nonzero(random, p)]),
    };
    (product(&monic, &[nonzero(random, p)]), root)
}

/// The entries, row by row, of a matrix that is triangular, sparse, of low rank, or nearly scalar.
pub fn matrix(random: &mut Rng, p: u64, height: usize, width: usize) -> Vec<Rational> {
    let (shape, scalar, rank) = (random.usize(..9), number(random, p), random.usize(1..3));
    let [left, right] = [height, width].map(|size| Vec::from_iter((0..2 * size).map(|_| number(random, p))));
    let mut entry = |i: usize, j: usize| match shape {
        0 | 1 if i > j => whole(0),
        2 if i < j => whole(0),
        3 if i != j => whole(0),
        1 | 3 if i == j && random.bool() => scalar.clone(),
        4 if random.bool() => whole(0),
        5 | 6 => (0..rank).map(|k| &left[2 * i + k] * &right[2 * j + k]).sum(),
        7 => &scalar * whole(u8::from(i == j)) + number(random, p) * power(p, 2),
        _ => number(random, p),
    };
    Vec::from_iter((0..height * width).map(|place| entry(place / width, place % width)))
}
