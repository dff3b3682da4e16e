//! Primes, and the functions that follow from the factors of an integer.

use super::Invocation;
use super::integers::floor;
use crate::failure::{Result, fail};
use crate::value::arithmetic::{add, multiply, power};
use crate::value::{Kind, Value};
use num_traits::{One, Signed, Zero};
use padic_core::{BigInt, BigRational, factor, isprime, primes, primes_between};

calls! {
    "primes(range)" "The primes in a range [a, b]." "primes([10, 30])"
        |_, range: (BigInt, BigInt)| primes_between(range.0, range.1)?;
    "prime(n)" "The nth prime." "prime(100)"
        |_, n: usize| primes(n)?.pop().ok_or_else(|| crate::failure::invalid("the first prime is prime(1)"))?;
    "primepi(x)" "The number of primes up to x." "primepi(1000)"
        |_, x: Value| primes_between(0, floor(&x)?.max(0.into()))?.len();
    "factor(r)" "The primes of an integer or a fraction and their exponents, as the rows of a matrix."
        "factor(2^32 + 1)" |_, r: Value| factor_matrix(&r)?;
    "factorback(factors, {exponents})" "The product that a matrix of factors stands for."
        "factorback(factor(360))"
        |_, factors: Value, exponents: Option<Vec<Value>>| factorback(&factors, exponents)?;
    "numdiv(n)" "The number of positive divisors." "numdiv(360)" |_, n: BigInt| divisor_sum(n, 0)?;
    "sigma(n, {k})" "The sum of the kth powers of the divisors; k is 1 if it is left out." "sigma(28)"
        |_, n: BigInt, k: Option<i64>| divisor_sum(n, k.unwrap_or(1))?;
    "omega(n)" "The number of distinct primes in n." "omega(360)" |_, n: BigInt| positive_factors(n)?.len();
    "bigomega(n)" "The number of primes in n, with their multiplicities." "bigomega(360)"
        |_, n: BigInt| positive_factors(n)?.iter().map(|own| own.1).sum::<usize>();
    "moebius(n)" "Möbius's function." "moebius(30)" |_, n: BigInt| moebius(n)?;
    "issquarefree(n)" "Whether no square above 1 divides an integer." "issquarefree(30)"
        |_, n: BigInt| !n.is_zero() && positive_factors(n)?.iter().all(|own| own.1 == 1);
    "core(n)" "n without its square factors." "core(72)" |_, n: BigInt| squarefree_part(n)?;
    "isprimepower(n)" "The k of n = p^k, or else 0. A second argument &p gets the prime." "isprimepower(343)"
        |call, n: BigInt| prime_power_exponent(call, n)?;
    "ispower(r)" "The greatest k > 1 for which r is a kth power, or else 0." "ispower(3^10)"
        |_, r: BigRational| Some(greatest_power(&r)?.0).filter(|&exponent| exponent > 1).unwrap_or(0);
    "hilbert(a, b, p)" "Hilbert's symbol at a prime, or with p = 0 at the real place." "hilbert(-1, -1, 0)"
        |_, a: BigRational, b: BigRational, p: BigInt| padic_core::hilbert(a, b, p)?;
}

fn positive_factors(n: BigInt) -> Result<Vec<(BigInt, usize)>> {
    Ok(factor(n.abs())?)
}

pub(super) fn pairs_as_matrix(pairs: Vec<[Value; 2]>) -> Result<Value> {
    Value::list(Kind::Matrix(pairs.len(), 2), pairs.concat())
}

fn factor_matrix(value: &Value) -> Result<Value> {
    let Some(r) = value.plain()?.as_exact().map(|r| r.into_owned()) else {
        return super::factors::factor(value);
    };
    let signed = |part: &BigInt, sign: i64| {
        let factors = if part.is_zero() { vec![(BigInt::ZERO, 1)] } else { factor(part.clone())? };
        Ok::<_, crate::Failure>(
            factors.into_iter().map(move |(prime, count)| (prime, BigInt::from(count) * sign)),
        )
    };
    let mut factors = Vec::from_iter(signed(r.numer(), 1)?.chain(signed(r.denom(), -1)?));
    factors.sort();
    pairs_as_matrix(factors.into_iter().map(|(prime, count)| [prime, count].map(Value::integer)).collect())
}

fn factorback(factors: &Value, exponents: Option<Vec<Value>>) -> Result<Value> {
    let pairs: Vec<(Value, Value)> = match (factors.as_list().and_then(|list| list.sizes()), exponents) {
        (Some(_), _) => factors.get()?,
        (None, Some(exponents)) if exponents.len() != factors.sequence()?.len() => {
            fail!(InvalidInput, "there must be as many exponents as factors")
        }
        (None, exponents) => factors
            .get::<Vec<Value>>()?
            .into_iter()
            .zip(exponents.into_iter().flatten().chain(std::iter::repeat(Value::Small(1))))
            .collect(),
    };
    pairs.iter().try_fold(Value::Small(1), |product, (base, exponent)| {
        multiply(&product, &power(&*base.plain()?, exponent)?)
    })
}

fn divisor_sum(n: BigInt, k: i64) -> Result<Value> {
    positive_factors(n)?.into_iter().try_fold(Value::Small(1), |product, (prime, count)| {
        let ratio = power(&Value::integer(prime), &Value::Small(k))?;
        multiply(
            &product,
            &(0..count)
                .try_fold(Value::Small(1), |sum, _| add(&multiply(&sum, &ratio)?, &Value::Small(1)))?,
        )
    })
}

/// The greatest k for which the number is a kth power, and that root.
fn greatest_power(number: &BigRational) -> Result<(u64, BigRational)> {
    let (mut exponent, mut base) = (1, number.clone());
    for prime in primes_between(2, number.numer().bits().max(number.denom().bits()))? {
        let degree = Value::integer(prime);
        while base.abs() != BigRational::one()
            && super::formula_function("is_power", &[Value::exact(base.clone()), degree.clone()])?.get()?
        {
            base = super::formula_function("nth_root", &[Value::exact(base), degree.clone()])?.get()?;
            exponent *= degree.get::<u64>()?;
        }
    }
    Ok((exponent, base))
}

fn moebius(n: BigInt) -> Result<i64> {
    Ok(positive_factors(n)?.iter().map(|own| if own.1 == 1 { -1 } else { 0 }).product())
}

fn squarefree_part(n: BigInt) -> Result<BigInt> {
    if n.is_zero() {
        return Ok(n);
    }
    Ok(factor(n)?.into_iter().filter(|own| own.1 % 2 == 1).map(|own| own.0).product())
}

fn prime_power_exponent(call: &mut Invocation, n: BigInt) -> Result<u64> {
    let (exponent, base) = greatest_power(&n.into())?;
    if !base.is_integer() || !isprime(base.numer().clone()) {
        return Ok(0);
    }
    call.machine.second_result = Some(Value::exact(base));
    Ok(exponent)
}
