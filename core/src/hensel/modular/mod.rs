//! All the roots of a polynomial modulo an integer, as balls.

mod prime;
mod search;

use super::moduli::{Factored, MOST_BITS};
use crate::error::{Result, brief, fail};
use crate::exact::Polynomial;
use crate::integer::{inverse, quotient, remainder, residue};
use crate::limbs::{Multiplier, decimal_text};
use crate::number::{Ball, Qp};
use crate::operators::debug_as_display;
use crate::watch::{Stage, checkpoint};
use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};
use search::{Class, classes_modulo};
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
    parts: Vec<Part>,
}

/// The solutions modulo the power of one prime.
#[derive(Clone)]
struct Part {
    /// Its digits are the exponent.
    field: Qp,
    classes: Vec<Class>,
}

impl Part {
    fn new(f: &Polynomial, prime: u64, exponent: usize) -> Result<Self> {
        let field = Qp::new(prime, exponent)?;
        if residue(&f.denominator, field.radix().residues()) == 0 {
            fail!(InvalidInput, "{} has {prime} in a denominator, and so no value modulo {prime}", brief(f));
        }
        let mut classes = classes_modulo(&f.numerators, field.radix(), exponent);
        classes.sort_by_cached_key(|class| ball(&field, class).centre.rank());
        Ok(Self { field, classes })
    }

    fn power(&self, exponent: usize, multiplier: &Multiplier) -> BigInt {
        multiplier.pow(&self.field.prime(), exponent as u64)
    }

    /// p^exponent(level) for each class. Most classes share their level, and so their power.
    fn powers(&self, exponent: impl Fn(usize) -> usize, multiplier: &Multiplier) -> Vec<BigInt> {
        let mut known = BTreeMap::new();
        let power = |&(level, _): &Class| {
            known.entry(level).or_insert_with(|| self.power(exponent(level), multiplier)).clone()
        };
        self.classes.iter().map(power).collect()
    }
}

fn ball(field: &Qp, (level, centre): &Class) -> Ball {
    checkpoint();
    Ball { centre: field.unpacked(centre, 0, *level as i64) }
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
        for (prime, exponent) in powers.into_iter().filter(|power| power.1 > 0) {
            let total = factors.entry(prime).or_default();
            *total = total.saturating_add(exponent);
        }
        let bits: f64 =
            factors.iter().map(|(&prime, &exponent)| (prime as f64).log2() * exponent as f64).sum();
        if bits > MOST_BITS as f64 {
            fail!(TooLarge, "a modulus of {bits:.0} bits is past the limit of 100,000");
        }
        let stage = (factors.len() > 1).then(|| Stage::new("primes", factors.len() as u64));
        let part = |(done, (prime, exponent))| {
            stage.iter().for_each(|stage| stage.reached(done));
            Part::new(f, prime, exponent)
        };
        Ok(Self { polynomial: f.clone(), parts: (0..).zip(factors).map(part).collect::<Result<_>>()? })
    }

    /// The polynomial f.
    pub fn polynomial(&self) -> Polynomial {
        self.polynomial.clone()
    }

    /// Each prime of the modulus, with its exponent.
    pub fn factors(&self) -> Vec<(BigInt, usize)> {
        self.parts.iter().map(|part| (part.field.prime(), part.field.digits)).collect()
    }

    /// The number of solutions.
    pub fn count(&self) -> BigInt {
        let multiplier = Multiplier::default();
        let count =
            |part: &Part| part.powers(|level| part.field.digits - level, &multiplier).iter().sum::<BigInt>();
        self.parts.iter().map(count).product()
    }

    /// The largest balls of solutions, prime by prime. A solution lies in one ball of each prime.
    pub fn balls(&self) -> Vec<Ball> {
        self.parts.iter().flat_map(|part| part.classes.iter().map(|class| ball(&part.field, class))).collect()
    }

    /// The solutions as classes (residue, modulus), one for each choice of a ball for each prime.
    pub fn classes(&self) -> Result<Vec<(BigInt, BigInt)>> {
        let count: BigInt = self.parts.iter().map(|part| BigInt::from(part.classes.len())).product();
        self.listable(&count, "classes")?;
        if count == BigInt::ZERO {
            return Ok(Vec::new());
        }
        let (whole, multiplier) = (self.modulus(), Multiplier::default());
        let mut all = vec![(BigInt::ZERO, BigInt::one())];
        // The list stays short for longest if the primes with few balls come first.
        let mut parts = Vec::from_iter(&self.parts);
        parts.sort_by_key(|part| part.classes.len());
        let stage = Stage::new("primes", parts.len() as u64);
        for (done, part) in (0..).zip(parts) {
            stage.reached(done);
            // This is 1 modulo the prime's power and 0 modulo the others, so one inverse serves every ball.
            let own = part.power(part.field.digits, &multiplier);
            let others = quotient(&whole, &own);
            let unit = multiplier.mul(&others, &inverse(&others, &own).expect("the primes are distinct"));
            let mut joined = Vec::with_capacity(all.len() * part.classes.len());
            for ((_, centre), power) in part.classes.iter().zip(part.powers(|level| level, &multiplier)) {
                let term =
                    remainder(&multiplier.mul(&part.field.radix().export(centre).into(), &unit), &whole);
                for (residue, modulus) in &all {
                    checkpoint();
                    joined.push((residue + &term, multiplier.mul(modulus, &power)));
                }
            }
            all = joined;
        }
        let stage = Stage::new("classes", all.len() as u64);
        for (done, (residue, modulus)) in (0..).zip(&mut all) {
            stage.reached(done);
            *residue = remainder(residue, modulus);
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
                    .take_while(|next| *next < whole)
                    .inspect(|_| checkpoint()),
            );
        }
        all.sort();
        Ok(all)
    }

    fn modulus(&self) -> BigInt {
        let multiplier = Multiplier::default();
        self.parts.iter().map(|part| part.power(part.field.digits, &multiplier)).product()
    }

    fn listable(&self, count: &BigInt, what: &str) -> Result<()> {
        let Some(count) = count.to_u32().filter(|&count| count <= MOST_LISTED) else {
            fail!(
                TooLarge,
                "{} {what} are past the limit of 1,000,000 for a list: balls() has them all",
                brief(&decimal_text(count))
            );
        };
        crate::limits::size(f64::from(count) * self.modulus().bits() as f64, "this list")
    }
}

impl fmt::Display for ModularRoots {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let powers: Vec<String> =
            self.factors().iter().map(|(prime, exponent)| format!("{prime}^{exponent}")).collect();
        let modulus = if powers.is_empty() { "1".into() } else { powers.join(" * ") };
        write!(
            f,
            "roots of {} modulo {modulus}: {} in {:?}",
            brief(&self.polynomial),
            brief(&decimal_text(&self.count())),
            self.balls()
        )
    }
}
debug_as_display!(ModularRoots);
