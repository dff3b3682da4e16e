//! All the roots of a polynomial modulo an integer, as balls.

use super::moduli::{Factored, MOST_BITS};
use crate::error::{Result, brief, fail};
use crate::exact::Polynomial;
use crate::integer::inverse;
use crate::number::{Ball, Qp};
use crate::operators::debug_as_display;
use crate::residue::{FiniteField, Residues};
use crate::watch::{Stage, checkpoint};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};
use std::collections::BTreeMap;
use std::fmt;

const MOST_LISTED: u32 = 1_000_000;

/// The solutions of f(x) ≡ 0 modulo an integer. Modulo p^k they fill a few balls, however many they are.
///
/// ```
/// # use padic_core::poly;
/// let roots = poly("x^2")?.roots_modulo([(7, 20)])?;
/// assert_eq!(format!("{:?}, {}", roots.balls(), roots.count()), "[O(7^10)], 282475249");
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone)]
pub struct ModularRoots {
    polynomial: Polynomial,
    /// Each prime with its exponent, and the balls modulo that power.
    parts: Vec<(BigInt, usize, Vec<Class>)>,
}

/// A level, and the least residue modulo p to that power.
type Class = (usize, BigInt);

/// A ball, and f(centre + weight·y) over its content, which is to be 0 modulo p^left.
struct Branch {
    class: Class,
    weight: BigInt,
    local: Vec<BigInt>,
    left: usize,
    modulus: BigInt,
}

fn classes_modulo(f: &Polynomial, field: &Qp) -> Result<Vec<Class>> {
    let (p, residues, stage) =
        (field.prime(), Residues(*field.radix().residues()), Stage::new("digits", field.digits as u64));
    let (left, modulus) = (field.digits, p.pow(field.digits as u32));
    let mut pending = vec![Branch {
        class: (0, BigInt::ZERO),
        weight: BigInt::one(),
        local: f.numerators.clone(),
        left,
        modulus,
    }];
    let mut found = Vec::new();
    while let Some(Branch { class: (level, centre), weight, mut local, mut left, mut modulus }) =
        pending.pop()
    {
        while left > 0 && residues.reduce(&local).is_empty() {
            stage.reached((field.digits - left) as u64);
            local.iter_mut().chain([&mut modulus]).for_each(|term| *term /= &p);
            left -= 1;
        }
        if left == 0 {
            found.push((level, centre));
            continue;
        }
        let reduced = residues.reduce(&local);
        let slope = residues.derivative(&reduced);
        for digit in residues.roots(&reduced) {
            if residues.at(&slope, &digit) != 0 {
                let lift =
                    Polynomial::from_integers(local.clone()).hensel(&field.with_digits(left)?.word(digit))?;
                found
                    .push((level + left, &centre + &weight * lift.root().truncate(left as i64).to_bigint()?));
            } else {
                let (class, local) =
                    ((level + 1, &centre + &weight * digit), zoom(&local, digit, &p, left as u32, &modulus));
                pending.push(Branch { class, weight: &weight * &p, local, left, modulus: modulus.clone() });
            }
        }
    }
    Ok(merged(found, &p))
}

/// Puts a ball in the place of all its p children.
fn merged(mut classes: Vec<Class>, p: &BigInt) -> Vec<Class> {
    loop {
        let mut families = BTreeMap::<Class, Vec<Class>>::new();
        for class in std::mem::take(&mut classes) {
            let level = class.0.saturating_sub(1);
            families.entry((level, &class.1 % p.pow(level as u32))).or_default().push(class);
        }
        let is_whole = |children: &Vec<Class>| BigInt::from(children.len()) == *p;
        let is_done = !families.values().any(is_whole);
        classes = families
            .into_iter()
            .flat_map(|(parent, children)| if is_whole(&children) { vec![parent] } else { children })
            .collect();
        if is_done {
            return classes;
        }
    }
}

impl Polynomial {
    /// All the roots modulo an integer of up to 100,000 bits, singular ones too. The modulus may be
    /// given as an integer, as a `Zn`, or as a list of (prime, exponent).
    pub fn roots_modulo(&self, modulus: impl Factored) -> Result<ModularRoots> {
        ModularRoots::new(self, modulus.prime_powers()?)
    }
}

impl ModularRoots {
    fn new(f: &Polynomial, powers: Vec<(u64, usize)>) -> Result<Self> {
        let mut factors = BTreeMap::<u64, usize>::new();
        powers
            .into_iter()
            .filter(|power| power.1 > 0)
            .for_each(|(prime, exponent)| *factors.entry(prime).or_default() += exponent);
        let bits: f64 =
            factors.iter().map(|(&prime, &exponent)| (prime as f64).log2() * exponent as f64).sum();
        if bits > MOST_BITS as f64 {
            fail!(TooLarge, "a modulus of {bits:.0} bits is past the limit of 100,000");
        }
        let part = |(prime, exponent): (u64, usize)| {
            let field = Qp::new(prime, exponent)?;
            if f.denominator.is_multiple_of(&field.prime()) {
                fail!(
                    InvalidInput,
                    "{} has {prime} in a denominator, and so no value modulo {prime}",
                    brief(f)
                );
            }
            let mut classes = classes_modulo(f, &field)?;
            classes
                .sort_by_cached_key(|(level, centre)| field.integer(centre).padded_to(*level as i64).rank());
            Ok((field.prime(), exponent, classes))
        };
        Ok(Self { polynomial: f.clone(), parts: factors.into_iter().map(part).collect::<Result<_>>()? })
    }

    /// The polynomial f.
    pub fn polynomial(&self) -> Polynomial {
        self.polynomial.clone()
    }

    /// Each prime of the modulus, with its exponent.
    pub fn factors(&self) -> Vec<(BigInt, usize)> {
        self.parts.iter().map(|part| (part.0.clone(), part.1)).collect()
    }

    /// The number of solutions.
    pub fn count(&self) -> BigInt {
        let count = |(p, exponent, classes): &(BigInt, usize, Vec<Class>)| -> BigInt {
            classes.iter().map(|class| p.pow((exponent - class.0) as u32)).sum()
        };
        self.parts.iter().map(count).product()
    }

    /// The largest balls of solutions, prime by prime. A solution lies in one ball of each prime.
    pub fn balls(&self) -> Vec<Ball> {
        let of_part = |(p, exponent, classes): &(BigInt, usize, Vec<Class>)| {
            let field = Qp::new(p.clone(), *exponent).expect("it was checked");
            Vec::from_iter(
                classes
                    .iter()
                    .map(|(level, centre)| Ball { centre: field.integer(centre).padded_to(*level as i64) }),
            )
        };
        self.parts.iter().flat_map(of_part).collect()
    }

    /// The solutions as classes (residue, modulus), one for each choice of a ball for each prime.
    pub fn classes(&self) -> Result<Vec<(BigInt, BigInt)>> {
        let count: BigInt = self.parts.iter().map(|part| BigInt::from(part.2.len())).product();
        self.listable(&count, "classes")?;
        let mut all = Vec::from_iter((count > BigInt::ZERO).then(|| (BigInt::ZERO, BigInt::one())));
        for (p, _, classes) in &self.parts {
            let joined = |(residue, modulus): &(BigInt, BigInt), (level, centre): &Class| {
                crate::watch::checkpoint();
                let own = p.pow(*level as u32);
                let times = (centre - residue) * inverse(&modulus.mod_floor(&own), &own).unwrap_or_default();
                (residue + modulus * times.mod_floor(&own), modulus * own)
            };
            all =
                all.iter().flat_map(|known| classes.iter().map(move |class| joined(known, class))).collect();
        }
        all.sort();
        Ok(all)
    }

    /// Every solution from 0 up, if there are at most a million.
    pub fn residues(&self) -> Result<Vec<BigInt>> {
        self.listable(&self.count(), "solutions")?;
        let (whole, mut all) = (self.modulus(), Vec::new());
        for (residue, modulus) in self.classes()? {
            all.extend(
                std::iter::successors(Some(residue), |last| Some(last + &modulus))
                    .take_while(|next| *next < whole),
            );
        }
        all.sort();
        Ok(all)
    }

    fn modulus(&self) -> BigInt {
        self.parts.iter().map(|part| part.0.pow(part.1 as u32)).product()
    }

    fn listable(&self, count: &BigInt, what: &str) -> Result<()> {
        let Some(count) = count.to_u32().filter(|&count| count <= MOST_LISTED) else {
            fail!(
                TooLarge,
                "{} {what} are past the limit of 1,000,000 for a list: balls() has them all",
                brief(count)
            );
        };
        crate::limits::size(f64::from(count) * self.modulus().bits() as f64, "this list")
    }
}

impl fmt::Display for ModularRoots {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let powers: Vec<String> = self.parts.iter().map(|part| format!("{}^{}", part.0, part.1)).collect();
        let modulus = if powers.is_empty() { "1".into() } else { powers.join(" * ") };
        write!(
            f,
            "roots of {} modulo {modulus}: {} in {:?}",
            brief(&self.polynomial),
            brief(&self.count()),
            self.balls()
        )
    }
}
debug_as_display!(ModularRoots);

/// The coefficients of f(digit + p·y) modulo p^digits, which is `modulus`; those from y^digits on vanish.
fn zoom(coefficients: &[BigInt], digit: u64, p: &BigInt, digits: u32, modulus: &BigInt) -> Vec<BigInt> {
    let mut shifted = coefficients.to_vec();
    let mut weight = BigInt::from(1);
    let kept = shifted.len().min(digits as usize);
    for done in 0..kept {
        checkpoint();
        for i in (done..shifted.len() - 1).rev() {
            shifted[i] = (&shifted[i] + &shifted[i + 1] * digit) % modulus;
        }
        shifted[done] = &shifted[done] * &weight % modulus;
        weight *= p;
    }
    shifted.truncate(kept);
    shifted
}
