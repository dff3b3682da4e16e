//! Classes modulo an integer or a polynomial.

use crate::failure::{Result, fail};
use crate::value::arithmetic::{self, add, divide, multiply, power, subtract};
use crate::value::{FromValue, Kind, Residue, ToValue, Value, compare, matrix, misfit, residue, symbolic};
use num_traits::{One, Zero};
use padic_core::{BigInt, Polynomial, Qp};
use std::collections::HashMap;

calls! {
    "Mod(a, modulus)" "The class of a modulo an integer or a polynomial." "Mod(2, 7^3)^100"
        |_, a: Value, modulus: Value| residue::new(&a, &modulus)?;
    "lift(a)"
        "The integer or the polynomial that stands for a Mod, and the fraction with the digits of a p-adic \
        number." "lift(1/3 + O(5^4))" |_, a: Value| lift(&a, Depth::Once)?;
    "liftall(a)" "lift, again and again." "liftall(Mod(Mod(1, 3)*x, x^2 + 1))"
        |_, a: Value| lift(&a, Depth::All)?;
    "centerlift(a)" "The lift of least size." "centerlift(-5 + O(7^4))"
        |_, a: Value| lift(&a, Depth::Centred)?;
    "mod modulus(a)" "The modulus of a Mod." "Mod(2, 7).mod" |_, a: Residue| a.modulus;
    "pol(a)" "The polynomial that stands for a Mod." "Mod(x^3, x^2 + 1).pol" |_, a: Residue| a.lift;
    "znorder multiplicative_order(a)" "The order of a Mod in the group of units." "znorder(Mod(2, 7^3))"
        |_, a: Class| padic_core::znorder(a.lift, a.modulus)?;
    "znprimroot(n)" "A generator of the units modulo n, as a Mod." "znprimroot(7^3)"
        |_, n: BigInt| class(padic_core::znprimroot(n.clone())?, &n)?;
    "znlog(a, g)" "The least k with g^k = a, or [] if there is none." "znlog(5, znprimroot(7^3))"
        |_, a: Value, g: Class| logarithm(&a, &g)?;
    "chinese(a, {b})" "The one class that has two Mods, or a list of them, as its images."
        "chinese(Mod(2, 3), Mod(3, 5))" |_, a: Value, b: Option<Residue>| chinese_of_all(&a, b)?;
    "polrootsmod(f, {p})" "The distinct roots modulo a prime, as a column." "polrootsmod(x^3 - 1, 7)"
        |_, f: Value, p: Option<BigInt>| roots_modulo(&f, p)?;
    "factormod(f, {p})"
        "The monic irreducible factors modulo a prime and their exponents, as the rows of a matrix."
        "lift(factormod(x^4 + 1, 7))" |_, f: Value, p: Option<BigInt>| factor_modulo(&f, p)?;
}

impl FromValue for Residue {
    fn from_value(value: &Value) -> Result<Self> {
        if let Value::Residue(own) = value { Ok(Self::clone(own)) } else { Err(misfit(value, "a Mod")) }
    }
}

/// A class modulo an integer.
pub(super) struct Class {
    lift: BigInt,
    modulus: BigInt,
}

impl FromValue for Class {
    fn from_value(value: &Value) -> Result<Self> {
        let own: Residue = value.get()?;
        Ok(Self { lift: own.lift.get()?, modulus: own.modulus.get()? })
    }
}

fn class(lift: BigInt, modulus: &BigInt) -> Result<Value> {
    residue::new(&Value::integer(lift), &Value::integer(modulus.clone()))
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Depth {
    Once,
    All,
    Centred,
}

pub(super) fn lift(value: &Value, depth: Depth) -> Result<Value> {
    let centred = |lift: Value, modulus: &Value| match depth == Depth::Centred
        && !arithmetic::is_at_most(&add(&lift, &lift)?, modulus)?
    {
        true => subtract(&lift, modulus),
        false => Ok(lift),
    };
    match &*matrix::expanded(&*value.plain()?)? {
        Value::Residue(own) if own.modulus.is_exact() => centred(own.lift.clone(), &own.modulus),
        Value::Residue(own) if depth == Depth::Once => Ok(own.lift.clone()),
        Value::Residue(own) => lift(&own.lift, depth),
        Value::Padic(x) if depth == Depth::Centred => centred(
            Value::exact(x.lift()?),
            &power(&Value::integer(x.prime()), &Value::Small(x.precision()))?,
        ),
        Value::Padic(x) => Ok(Value::exact(x.lift()?)),
        Value::List(list) => list.map(|entry| lift(entry, depth)),
        Value::Symbolic(own) if !matches!(own.form, crate::value::Form::Quotient(..)) => {
            own.map(|term| lift(term, depth))
        }
        Value::Object(_) => super::formula_function("lift", std::slice::from_ref(value)),
        other => Ok(other.clone()),
    }
}

/// The moduli need not be coprime.
fn chinese(a: &Residue, b: &Residue) -> Result<Value> {
    let (common, gap) = (arithmetic::gcd(&a.modulus, &b.modulus)?, subtract(&b.lift, &a.lift)?);
    if !compare::is_zero(&arithmetic::remainder(&gap, &common)?)? {
        fail!(
            NoRoot,
            "the two classes differ modulo the gcd of their moduli, so no class has both as its images"
        );
    }
    let rest = divide(&b.modulus, &common)?;
    let steps = match rest.as_symbolic().is_some_and(|own| own.constant().is_some()) {
        true => Value::Small(0),
        false => {
            divide(&residue::new(&divide(&gap, &common)?, &rest)?, &divide(&a.modulus, &common)?)?
                .get::<Residue>()?
                .lift
        }
    };
    residue::new(&add(&a.lift, &multiply(&steps, &a.modulus)?)?, &multiply(&a.modulus, &rest)?)
}

/// Pohlig and Hellman's method, with Shanks's baby and giant steps for each prime of the order.
fn logarithm(value: &Value, generator: &Class) -> Result<Value> {
    let Class { lift: base, modulus } = generator;
    let value: BigInt = residue::new(value, &Value::integer(modulus.clone()))?.get::<Class>()?.lift;
    let (order, raised) =
        (padic_core::znorder(base.clone(), modulus.clone())?, |own: &BigInt, exponent: &BigInt| {
            padic_core::__power_modulo(own, exponent, modulus)
        });
    let (mut found, mut weight) = (BigInt::ZERO, BigInt::one());
    for (prime, count) in padic_core::factor(order.clone())? {
        let Ok(steps @ ..=10_000_000) = u64::try_from(prime.sqrt() + 1) else {
            fail!(TooLarge, "the order has the prime {prime}, past the limit of 10^14 for a logarithm");
        };
        let turn = raised(base, &(&order / &prime));
        let powers = |first: BigInt, ratio: BigInt| {
            std::iter::successors(Some(first), move |own| Some(own * &ratio % modulus))
                .zip(0..steps)
                .inspect(|_| padic_core::watch::checkpoint())
        };
        let babies: HashMap<BigInt, u64> = powers(raised(&turn, &BigInt::zero()), turn.clone()).collect();
        for _ in 0..count {
            let left = raised(&(&value * raised(base, &(&order - &found))), &(&order / &weight / &prime));
            let mut giants = powers(left, raised(&turn, &(&prime - steps % &prime)));
            let Some(digit) = giants.find_map(|(own, giant)| Some(giant * steps + babies.get(&own)?)) else {
                return Value::row(Vec::new());
            };
            found += digit % &prime * &weight;
            weight *= &prime;
        }
    }
    if raised(base, &found) == value { found.to_value() } else { Value::row(Vec::new()) }
}

/// The polynomial with integer coefficients, and the prime that was given or that its coefficients have.
fn over_prime(f: &Value, prime: Option<BigInt>) -> Result<(Polynomial, BigInt)> {
    let own = symbolic::terms_of(f)?.iter().find_map(|term| term.get::<Class>().ok()).map(|own| own.modulus);
    let Some(prime) = prime.or(own) else {
        fail!(InvalidInput, "this polynomial has no prime: give one as the second argument")
    };
    Qp::new(prime.clone(), 1)?;
    let reduced: Polynomial = lift(&residue::new(f, &Value::integer(prime.clone()))?, Depth::All)?.get()?;
    if reduced.is_zero() {
        fail!(InvalidInput, "this polynomial is 0 modulo {prime}");
    }
    Ok((reduced, prime))
}

pub(super) fn factor_modulo(f: &Value, prime: Option<BigInt>) -> Result<Value> {
    let (variable, (f, prime)) = (symbolic::shared_variable([&*f.plain()?])?, over_prime(f, prime)?);
    let mut pairs = Vec::new();
    for (factor, count) in padic_core::__formula::factors_modulo(&f, &prime)? {
        let terms = factor.iter().map(|&term| class(term.into(), &prime)).collect::<Result<Vec<_>>>()?;
        pairs.push((
            factor.len(),
            Vec::from_iter(factor.into_iter().rev()),
            [Value::polynomial(&variable, &terms)?, Value::count(count)],
        ));
    }
    pairs.sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
    super::primes::pairs_as_matrix(pairs.into_iter().map(|own| own.2).collect())
}

/// A root of a class modulo an integer, if it has one: the least.
pub(super) fn root(class: &Residue, degree: i64) -> Result<Option<Value>> {
    let Class { lift, modulus } = Value::from(class.clone()).get()?;
    let equation: Polynomial =
        subtract(&power(&Value::indeterminate("x"), &Value::Small(degree))?, &Value::integer(lift))?.get()?;
    let least = equation.roots_modulo(modulus.clone())?.classes()?.into_iter().map(|own| own.0).min();
    least.map(|root| self::class(root, &modulus)).transpose()
}

fn chinese_of_all(first: &Value, second: Option<Residue>) -> Result<Value> {
    if let Some(second) = second {
        return chinese(&first.get()?, &second);
    }
    let classes: Vec<Residue> = first.get()?;
    classes.iter().try_fold(class(0.into(), &1.into())?, |all, next| chinese(&all.get()?, next))
}

fn roots_modulo(f: &Value, prime: Option<BigInt>) -> Result<Value> {
    let (f, prime) = over_prime(f, prime)?;
    let roots = f.roots_modulo([(prime.clone(), 1)])?.residues()?;
    Value::gathered(Kind::Column, roots.into_iter().map(|root| class(root, &prime)))
}
