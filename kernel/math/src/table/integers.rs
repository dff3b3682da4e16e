//! GP's functions of integers, where the library has none of the name or takes other arguments.

use crate::failure::{Result, fail};
use crate::value::arithmetic::{self, add, divide, multiply, power};
use crate::value::{Kind, ToValue, Value, integer, matrix, misfit};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use padic_core::{BigInt, BigRational, factor, isprime, primes, primes_between};

calls! {
    "primes(range)" "The primes in a range [a, b]." "primes([10, 30])" |_, range: (BigInt, BigInt)| primes_between(range.0, range.1)?;
    "prime(n)" "The nth prime." "prime(100)"
        |_, n: usize| primes(n)?.pop().ok_or_else(|| crate::failure::invalid("the first prime is prime(1)"))?;
    "primepi(x)" "The number of primes up to x." "primepi(1000)" |_, x: Value| primes_between(0, floor(&x)?.max(0.into()))?.len();
    "factor(r)" "The primes of an integer or a fraction and their exponents, as the rows of a matrix." "factor(2^32 + 1)"
        |_, r: Value| factor_matrix(&r)?;
    "factorback(factors, {exponents})" "The product that a matrix of factors stands for." "factorback(factor(360))"
        |_, factors: Value, exponents: Option<Vec<Value>>| factorback(&factors, exponents)?;
    "numdiv(n)" "The number of positive divisors." "numdiv(360)" |_, n: BigInt| divisor_sum(n, 0)?;
    "sigma(n, {k})" "The sum of the kth powers of the divisors; k is 1 if it is left out." "sigma(28)"
        |_, n: BigInt, k: Option<i64>| divisor_sum(n, k.unwrap_or(1))?;
    "omega(n)" "The number of distinct primes in n." "omega(360)" |_, n: BigInt| positive_factors(n)?.len();
    "bigomega(n)" "The number of primes in n, with their multiplicities." "bigomega(360)"
        |_, n: BigInt| positive_factors(n)?.iter().map(|own| own.1).sum::<usize>();
    "moebius(n)" "Möbius's function." "moebius(30)"
        |_, n: BigInt| positive_factors(n)?.iter().map(|own| if own.1 == 1 { -1 } else { 0 }).product::<i64>();
    "issquarefree(n)" "Whether no square above 1 divides an integer." "issquarefree(30)"
        |_, n: BigInt| !n.is_zero() && positive_factors(n)?.iter().all(|own| own.1 == 1);
    "core(n)" "n without its square factors." "core(72)" |_, n: BigInt| match n.is_zero() {
        true => n,
        false => factor(n)?.into_iter().filter(|own| own.1 % 2 == 1).map(|own| own.0).product(),
    };
    "isprimepower(n)" "The k of n = p^k, or else 0. A second argument &p gets the prime." "isprimepower(343)"
        |call, n: BigInt| match greatest_power(&n.into())? {
            (exponent, base) if base.is_integer() && isprime(base.numer().clone()) => {
                call.machine.second_result = Some(Value::exact(base));
                exponent
            }
            _ => 0,
        };
    "ispower(r)" "The greatest k > 1 for which r is a kth power, or else 0." "ispower(3^10)"
        |_, r: BigRational| Some(greatest_power(&r)?.0).filter(|&exponent| exponent > 1).unwrap_or(0);
    "sqrtint(n)" "The integer part of the square root." "sqrtint(10^41)" |_, n: Value| integer_root(&floor(&n)?, 2)?;
    "sqrtnint(n, k)" "The integer part of the kth root." "sqrtnint(10^41, 3)" |_, n: Value, k: u32| integer_root(&floor(&n)?, k)?;
    "logint(n, b)" "The greatest k with b^k ≤ n." "logint(1000, 7)" |_, n: Value, base: BigInt| logint(&floor(&n)?, &base)?;
    "digits(n)" "The decimal digits, highest first." "digits(2^20)" |_, n: BigInt| padic_core::digits(n, 10)?;
    "sumdigits(n)" "The sum of the decimal digits." "sumdigits(2^20)" |_, n: BigInt| padic_core::sumdigits(n, 10)?;
    "binary(n)" "The binary digits, highest first." "binary(19)" |_, n: BigInt| padic_core::digits(n, 2)?;
    "hammingweight(n)" "The number of binary digits that are 1." "hammingweight(19)" |_, n: BigInt| n.magnitude().count_ones();
    "fromdigits(digits, {base})" "The number with these digits, highest first." "fromdigits([1, 2, 3], 7)"
        |_, digits: Vec<Value>, base: Option<Value>| from_digits(&digits, &base.unwrap_or(Value::Small(10)))?;
    "bitand(a, b)" "The bits that both have." "bitand(12, 10)" |_, a: BigInt, b: BigInt| a & b;
    "bitor(a, b)" "The bits that either has." "bitor(12, 10)" |_, a: BigInt, b: BigInt| a | b;
    "bitxor(a, b)" "The bits that just one has." "bitxor(12, 10)" |_, a: BigInt, b: BigInt| a ^ b;
    "bittest(n, k)" "Whether the bit of 2^k is set." "bittest(12, 2)" |_, n: BigInt, k: i64| k >= 0 && n.bit(k.unsigned_abs());
    "shift(a, n)" "a << n: times 2^n, or for a p-adic number times p^n." "shift(3, 4)"
        |_, a: Value, places: i64| arithmetic::shift(&*a.plain()?, places)?;
    "gcd(a, {b})" "The greatest common divisor of two numbers or polynomials, or of a list." "gcd(12, 18)"
        |_, a: Value, b: Option<Value>| fold(a, b, 0, arithmetic::gcd)?;
    "lcm(a, {b})" "The least common multiple of two numbers or polynomials, or of a list." "lcm([1..10])"
        |_, a: Value, b: Option<Value>| fold(a, b, 1, lcm)?;
    "gcdext(a, b)" "[u, v, d] with u*a + v*b = d, the gcd." "gcdext(12, 18)" |_, a: Value, b: Value| extended_gcd(&a, &b)?;
    "divrem(a, b)" "The column of a \\ b and a % b." "divrem(17, 5)" |_, a: Value, b: Value| {
        let (a, b) = (&*a.plain()?, &*b.plain()?);
        Value::list(Kind::Column, vec![arithmetic::quotient(a, b)?, arithmetic::remainder(a, b)?])?
    };
    "binomial(n, {k})" "n(n − 1)···(n − k + 1)/k!, for any n; with no k, a row of Pascal's triangle." "binomial(1/2, 3)"
        |_, n: Value, k: Option<i64>| match k {
            Some(k) => binomial(&*n.plain()?, k)?,
            None => Value::gathered(Kind::Row, (0..=n.get::<u32>()?).map(|k| binomial(&n, k.into())))?,
        };
    "stirling(n, k, {kind})" "Stirling's number of the first kind, or with kind 2 of the second." "stirling(6, 3, 2)"
        |_, n: u16, k: u16, kind: Option<u8>| stirling(n, k, kind.unwrap_or(1))?;
    "numbpart(n)" "The number of partitions of n." "numbpart(100)" |_, n: i64| partitions(n)?;
    "contfrac(r)" "The continued fraction of an exact number." "contfrac(355/113)" |_, r: BigRational| continued_fraction(&r)?;
    "hilbert(a, b, p)" "Hilbert's symbol at a prime, or with p = 0 at the real place." "hilbert(-1, -1, 0)"
        |_, a: BigRational, b: BigRational, p: BigInt| padic_core::hilbert(&a, &b, p)?;
}

fn floor(value: &Value) -> Result<BigInt> {
    arithmetic::floor(&*value.simplest()?)?.get()
}

fn positive_factors(n: BigInt) -> Result<Vec<(BigInt, usize)>> {
    Ok(factor(n.abs())?)
}

pub(super) fn pairs_as_matrix(pairs: Vec<[Value; 2]>) -> Result<Value> {
    Value::list(Kind::Matrix(pairs.len(), 2), pairs.concat())
}

fn factor_matrix(value: &Value) -> Result<Value> {
    let Some(r) = value.plain()?.as_exact().map(|r| r.into_owned()) else {
        return super::polynomials::factor(value);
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

/// By Newton's method from above, on arithmetic that can be interrupted.
fn integer_root(n: &BigInt, k: u32) -> Result<BigInt> {
    if n.is_negative() || k == 0 {
        fail!(InvalidInput, "this root needs a number that is not negative, and a degree of at least 1");
    }
    let shift = n.bits() / (2 * u64::from(k));
    if n.bits() < 10_000 || shift == 0 {
        return Ok(n.nth_root(k));
    }
    let mut root: BigInt = (integer_root(&(n >> (shift * u64::from(k))), k)? + 1) << shift;
    loop {
        let below: BigInt = power(&Value::integer(root.clone()), &Value::Small(i64::from(k) - 1))?.get()?;
        let next = (integer::divide(n, &below)?.0 + &root * (k - 1)) / k;
        if next >= root {
            return Ok(root);
        }
        root = next;
    }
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

fn logint(n: &BigInt, base: &BigInt) -> Result<usize> {
    if !n.is_positive() || *base < BigInt::from(2) {
        fail!(InvalidInput, "logint needs a positive number, and a base of at least 2");
    }
    Ok(padic_core::digits(n.clone(), base.clone())?.len() - 1)
}

/// By halves, so that long products are of like size.
fn from_digits(digits: &[Value], base: &Value) -> Result<Value> {
    padic_core::watch::checkpoint();
    if digits.len() <= 16 {
        return digits.iter().try_fold(Value::Small(0), |sum, digit| add(&multiply(&sum, base)?, digit));
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    add(
        &multiply(&from_digits(high, base)?, &power(base, &Value::count(low.len()))?)?,
        &from_digits(low, base)?,
    )
}

fn fold(
    first: Value,
    second: Option<Value>,
    neutral: i64,
    combine: fn(&Value, &Value) -> Result<Value>,
) -> Result<Value> {
    match second {
        Some(second) => combine(&first, &second),
        None if first.as_list().is_some() => super::entries(&first)?
            .iter()
            .try_fold(Value::Small(neutral), |total, next| combine(&total, next)),
        None => combine(&Value::Small(neutral), &first),
    }
}

pub(super) fn lcm(a: &Value, b: &Value) -> Result<Value> {
    let common = arithmetic::gcd(a, b)?;
    if crate::value::compare::is_zero(&common)? {
        return Ok(common);
    }
    let multiple = multiply(&divide(a, &common)?, b)?;
    if multiple.is_exact() { super::numbers::abs(&multiple) } else { Ok(multiple) }
}

fn extended_gcd(a: &Value, b: &Value) -> Result<Value> {
    let Some((a, b)) = a.as_integer().zip(b.as_integer()) else {
        return Value::row(crate::value::symbolic::extended_gcd(a, b)?.into());
    };
    let common = padic_core::__formula::long::gcd(&a, &b);
    if b.is_zero() || a.is_zero() {
        return [a.signum() * u8::from(b.is_zero()), b.signum(), common].to_value();
    }
    // As in gp, u is the cofactor of least size.
    let (a, b) = (integer::divide(&a, &common)?.0, integer::divide(&b, &common)?.0);
    let u = padic_core::__formula::long::inverse(&a.abs(), &b.abs()).expect("they are coprime");
    let u = if &u * 2 > b.abs() { u - b.abs() } else { u } * a.signum();
    let v = integer::divide(&(1 - padic_core::__formula::long::product(&u, &a)?), &b)?.0;
    [u, v, common].to_value()
}

fn binomial(n: &Value, k: i64) -> Result<Value> {
    match n {
        _ if k < 0 => Ok(Value::Small(0)),
        Value::Small(n @ 0..) if k > *n => Ok(Value::Small(0)),
        Value::Small(n @ 0..=60) => {
            (1..=k.min(n - k)).fold(1i128, |own, i| own * i128::from(n - i + 1) / i128::from(i)).to_value()
        }
        Value::Small(n @ 0..) => {
            super::formula_function("binomial", &[Value::Small(*n), Value::Small(k.min(n - k))])
        }
        _ if matrix::is_list(n) || n.to_core()?.is_some() => {
            super::formula_function("binomial", &[n.clone(), Value::Small(k)])
        }
        _ => (0..k).try_fold(Value::Small(1), |product, index| {
            padic_core::watch::checkpoint();
            divide(
                &multiply(&product, &arithmetic::subtract(n, &Value::Small(index))?)?,
                &Value::Small(index + 1),
            )
        }),
    }
}

fn stirling(n: u16, k: u16, kind: u8) -> Result<BigInt> {
    if !(1..=2).contains(&kind) {
        return Err(misfit(&Value::Small(kind.into()), "1 or 2").with_misfit(Some(2)));
    }
    let mut row = vec![BigInt::ZERO; usize::from(k) + 1];
    row[0] = BigInt::one();
    for level in 0..n {
        padic_core::watch::checkpoint();
        for column in (0..row.len()).rev() {
            let weight = if kind == 1 { -BigInt::from(level) } else { column.into() };
            row[column] =
                &row[column] * weight + column.checked_sub(1).map_or(&BigInt::ZERO, |before| &row[before]);
        }
    }
    Ok(row.pop().unwrap_or_default())
}

/// By Euler's theorem on pentagonal numbers.
fn partitions(n: i64) -> Result<BigInt> {
    if n > 1_000_000 {
        fail!(TooLarge, "numbpart({n}) is past the limit of 1,000,000");
    }
    let mut counts = vec![BigInt::from(u8::from(n >= 0))];
    for _ in 0..n {
        padic_core::watch::checkpoint();
        let gaps =
            (1usize..).flat_map(|k| [k * (3 * k - 1) / 2, k * (3 * k + 1) / 2].map(|gap| (gap, k.is_odd())));
        let terms =
            gaps.map_while(|(gap, is_added)| Some((&counts[counts.len().checked_sub(gap)?], is_added)));
        counts.push(
            terms.fold(BigInt::ZERO, |sum, (term, is_added)| if is_added { sum + term } else { sum - term }),
        );
    }
    Ok(counts.pop().unwrap_or_default())
}

fn continued_fraction(number: &BigRational) -> Result<Vec<BigInt>> {
    let (mut above, mut below, mut terms) = (number.numer().clone(), number.denom().clone(), Vec::new());
    while !below.is_zero() {
        padic_core::watch::checkpoint();
        let (term, rest) = integer::divide(&above, &below)?;
        (above, below) = (below, rest);
        terms.push(term);
    }
    Ok(terms)
}
