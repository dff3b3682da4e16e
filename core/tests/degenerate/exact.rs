//! Plain arithmetic over Q, which shares no code with the library. Lists begin at the lowest degree.

use num_traits::{One, Zero};
use padic_core::{BigInt, BigRational, Padic};

pub type Rational = BigRational;
pub type Rows = Vec<Vec<Rational>>;

pub fn whole(n: impl Into<BigInt>) -> Rational {
    Rational::from(n.into())
}

pub fn power(p: u64, exponent: i64) -> Rational {
    whole(p).pow(exponent as i32)
}

/// `None` stands for the infinite valuation of 0.
pub fn valuation(x: &Rational, p: u64) -> Option<i64> {
    let order = |n: &BigInt| {
        std::iter::successors(Some(n.clone()), |n| Some(n / p)).take_while(|n| (n % p).is_zero()).count()
            as i64
    };
    (!x.is_zero()).then(|| order(x.numer()) - order(x.denom()))
}

/// Whether x lies in the ball that is claimed.
pub fn holds(claimed: &Padic, x: &Rational) -> bool {
    let p = u64::try_from(claimed.prime()).unwrap();
    valuation(&(claimed.lift().unwrap() - x), p).is_none_or(|order| order >= claimed.precision())
}

pub fn term(f: &[Rational], degree: usize) -> Rational {
    f.get(degree).cloned().unwrap_or_default()
}

pub fn trimmed(f: &[Rational]) -> &[Rational] {
    &f[..f.iter().rposition(|term| !term.is_zero()).map_or(0, |degree| degree + 1)]
}

/// The first terms of f·g.
pub fn product_to(f: &[Rational], g: &[Rational], terms: usize) -> Vec<Rational> {
    let mut product = vec![Rational::zero(); terms];
    for (i, a) in f.iter().enumerate().take(terms).filter(|(_, a)| !a.is_zero()) {
        product[i..].iter_mut().zip(trimmed(g)).for_each(|(sum, b)| *sum += a * b);
    }
    product
}

pub fn product(f: &[Rational], g: &[Rational]) -> Vec<Rational> {
    product_to(f, g, f.len() + g.len() - 1)
}

pub fn value(f: &[Rational], x: &Rational) -> Rational {
    f.iter().rev().fold(Rational::zero(), |sum, term| sum * x + term)
}

pub fn derivative(f: &[Rational]) -> Vec<Rational> {
    Vec::from_iter(f.iter().enumerate().skip(1).map(|(degree, term)| term * whole(degree)))
}

/// The first terms of f/g; `None` if it has a pole at 0, or g is 0.
pub fn quotient(f: &[Rational], g: &[Rational], terms: usize) -> Option<Vec<Rational>> {
    let shift = g.iter().position(|term| !term.is_zero())?;
    let mut found: Vec<Rational> = Vec::new();
    for n in 0..terms {
        let known: Rational = g[shift + 1..].iter().zip(found.iter().rev()).map(|(a, b)| a * b).sum();
        found.push((term(f, n + shift) - known) / &g[shift]);
    }
    f.iter().take(shift).all(Zero::is_zero).then_some(found)
}

/// The first terms of f(g).
pub fn composition(f: &[Rational], g: &[Rational], terms: usize) -> Vec<Rational> {
    f.iter().rev().fold(vec![Rational::zero(); terms], |sum, term| {
        let mut sum = product_to(&sum, g, terms);
        sum[0] += term;
        sum
    })
}

/// The first terms of the reversion of f, by Lagrange's formula. f(0) is 0, and f′(0) is not.
pub fn reversion(f: &[Rational], terms: usize) -> Vec<Rational> {
    let (mut power, mut found) = (vec![Rational::one()], vec![Rational::zero()]);
    for n in 1..terms {
        power = quotient(&power, &f[1..], terms).unwrap();
        found.push(&power[n - 1] / whole(n));
    }
    found
}

/// The sides of the Newton polygon: the first degree, the last and the slope.
pub fn sides(f: &[Rational], p: u64) -> Vec<(usize, usize, Rational)> {
    let points = Vec::from_iter(f.iter().enumerate().filter_map(|(n, term)| Some((n, valuation(term, p)?))));
    let (mut found, mut rest) = (Vec::new(), &points[..]);
    while let [(from, height), later @ ..] = rest {
        let slope = |index: &usize| whole(later[*index].1 - height) / whole(later[*index].0 - from);
        let Some(last) = (0..later.len()).rev().min_by_key(slope) else { break };
        found.push((*from, later[last].0, slope(&last)));
        rest = &later[last..];
    }
    found
}

/// The valuations of the Smith form that are finite, so there are as many as the rank.
pub fn smith_valuations(rows: &Rows, p: u64) -> Vec<i64> {
    let (mut rows, mut found) = (rows.clone(), Vec::new());
    loop {
        let places = (0..rows.len()).flat_map(|i| (0..rows[i].len()).map(move |j| (i, j)));
        let least = places.filter_map(|(i, j)| Some((valuation(&rows[i][j], p)?, i, j))).min();
        let Some((order, i, j)) = least else { return found };
        let pivot = rows.remove(i);
        for row in &mut rows {
            let factor = &row[j] / &pivot[j];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= &factor * above);
        }
        found.push(order);
    }
}

pub fn determinant(rows: &Rows) -> Rational {
    let (mut rows, mut found) = (rows.clone(), Rational::one());
    for j in 0..rows.len() {
        let Some(i) = rows.iter().position(|row| !row[j].is_zero()) else { return Rational::zero() };
        let pivot = rows.remove(i);
        for row in rows.iter_mut().filter(|row| !row[j].is_zero()) {
            let factor = &row[j] / &pivot[j];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= &factor * above);
        }
        found *= &pivot[j] * whole(if i % 2 == 0 { 1 } else { -1 });
    }
    found
}

pub fn minor(rows: &Rows, has_row: impl Fn(usize) -> bool, has_column: impl Fn(usize) -> bool) -> Rational {
    let row =
        |i: usize| Vec::from_iter((0..rows.len()).filter(|&j| has_column(j)).map(|j| rows[i][j].clone()));
    determinant(&Vec::from_iter((0..rows.len()).filter(|&i| has_row(i)).map(row)))
}

/// det(x − A), as sums of principal minors.
pub fn characteristic_polynomial(rows: &Rows) -> Vec<Rational> {
    let mut terms = vec![Rational::zero(); rows.len() + 1];
    for subset in 0..1usize << rows.len() {
        let (size, has) = (subset.count_ones(), |i: usize| subset >> i & 1 == 1);
        terms[rows.len() - size as usize] += minor(rows, has, has) * whole((-1i32).pow(size));
    }
    terms
}

/// Sylvester's determinant, for the true degrees of f and g.
pub fn resultant(f: &[Rational], g: &[Rational]) -> Rational {
    let (f, g) = (trimmed(f), trimmed(g));
    if f.is_empty() || g.is_empty() {
        return Rational::zero();
    }
    let size = f.len() + g.len() - 2;
    let row = |own: &[Rational], shift: usize| {
        let entry = |j: usize| (own.len() - 1 + shift).checked_sub(j).map(|degree| term(own, degree));
        Vec::from_iter((0..size).map(|j| entry(j).unwrap_or_default()))
    };
    determinant(&Vec::from_iter(
        (0..g.len() - 1).map(|i| row(f, i)).chain((0..f.len() - 1).map(|i| row(g, i))),
    ))
}
