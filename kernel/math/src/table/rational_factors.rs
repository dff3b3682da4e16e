//! The factors of a polynomial over Q, by Zassenhaus's method (J. Number Theory 1, 1969): each is a product
//! of factors over Q_p, and shows as one whose coefficients are short.

use crate::failure::{Result, fail};
use num_integer::Integer;
use num_traits::Signed;
use padic_core::{BigInt, BigRational, PadicPolynomial, Polynomial, Qp};

/// The search goes through subsets, so it is refused past so many p-adic factors.
const MOST_FACTORS: usize = 24;
const PRIMES_TRIED: usize = 5;

/// The multiple with coprime integer coefficients and a positive leading one.
fn primitive(f: &Polynomial) -> Result<Polynomial> {
    let terms = f.monic().coefficients();
    let scale = BigRational::from(terms.iter().fold(BigInt::from(1), |all, term| all.lcm(term.denom())));
    Ok(Polynomial::from_coefficients(&Vec::from_iter(terms.iter().map(|term| term * &scale)))?)
}

/// The primitive irreducible factors and their exponents, by degree and then by coefficients.
pub(super) fn of(f: &Polynomial) -> Result<Vec<(Polynomial, usize)>> {
    if f.is_zero() {
        return Ok(vec![(f.clone(), 1)]);
    }
    let mut factors = Vec::new();
    for (part, count) in f.squarefree_factors() {
        factors.extend(of_squarefree(primitive(&part)?)?.into_iter().map(|factor| (factor, count)));
    }
    factors.sort_by_cached_key(|(factor, _)| {
        (factor.degree(), Vec::from_iter(factor.coefficients().into_iter().rev()))
    });
    Ok(factors)
}

/// Of the first primes modulo which f keeps its degree and stays squarefree, that with the fewest factors.
fn best_prime(f: &Polynomial) -> Result<BigInt> {
    let mut good = Vec::new();
    for prime in std::iter::successors(Some(BigInt::from(3)), |prime| Some(padic_core::nextprime(prime + 1)))
    {
        if !f.leading().numer().is_multiple_of(&prime) {
            let factors = padic_core::__formula::factors_modulo(f, &prime)?;
            good.extend(factors.iter().all(|own| own.1 == 1).then_some((factors.len(), prime)));
        }
        if good.len() == PRIMES_TRIED {
            break;
        }
    }
    match good.into_iter().min().unwrap_or_default() {
        (count, _) if count > MOST_FACTORS => fail!(
            TooLarge,
            "this polynomial has {count} factors modulo each small prime, past the limit of {MOST_FACTORS} \
            for factoring over Q"
        ),
        (_, prime) => Ok(prime),
    }
}

/// The next subset of the same size, in lexical order.
fn advance(subset: &mut [usize], count: usize) -> bool {
    let Some(place) = (0..subset.len()).rfind(|&place| subset[place] + subset.len() - place < count) else {
        return false;
    };
    let first = subset[place] + 1;
    subset[place..].iter_mut().zip(first..).for_each(|(own, next)| *own = next);
    true
}

fn of_squarefree(mut f: Polynomial) -> Result<Vec<Polynomial>> {
    let prime = best_prime(&f)?;
    // Mignotte's bound on a factor's coefficients, times the leading coefficient and 2.
    let sum: BigInt = f.coefficients().iter().map(|term| term.numer().abs()).sum();
    let bound = (sum * f.leading().numer()) << (f.degree().unwrap_or(0) + 1);
    let digits = padic_core::digits(bound, prime.clone())?.len();
    let (field, modulus) = (Qp::new(prime.clone(), digits)?, num_traits::pow(prime, digits));
    let mut local = Vec::from_iter(f.factors(&field)?.into_iter().map(|(factor, _)| factor.to_polynomial()));
    let (mut found, mut size) = (Vec::new(), 1);
    while 2 * size <= local.len() {
        let mut subset = Vec::from_iter(0..size);
        let factor = loop {
            padic_core::watch::checkpoint();
            let product =
                subset.iter().try_fold(PadicPolynomial::new([f.leading()], &field)?, |all, &index| {
                    all.checked_mul(&local[index])
                })?;
            let centred = |term: &BigRational| {
                BigRational::from((term.numer() + &modulus / 2u8).mod_floor(&modulus) - &modulus / 2u8)
            };
            let candidate = primitive(&Polynomial::from_coefficients(&Vec::from_iter(
                product.lift()?.coefficients().iter().map(centred),
            ))?)?;
            let constant = |own: &Polynomial| own.coefficients()[0].numer().clone();
            if constant(&f).is_multiple_of(&constant(&candidate)) && f.checked_rem(&candidate)?.is_zero() {
                break Some(candidate);
            }
            if !advance(&mut subset, local.len()) {
                break None;
            }
        };
        match factor {
            Some(factor) => {
                subset.iter().rev().for_each(|&index| drop(local.remove(index)));
                f = f.checked_div(&factor)?;
                found.push(factor);
            }
            None => size += 1,
        }
    }
    found.push(f);
    Ok(found)
}
