//! The roots, the digits and the bits of integers.

use crate::failure::{Result, fail};
use crate::value::arithmetic::{self, add, multiply, power};
use crate::value::{Value, integer};
use num_traits::Signed;
use padic_core::BigInt;

calls! {
    "sqrtint(n)" "The integer part of the square root." "sqrtint(10^41)"
        |_, n: Value| integer_root(&floor(&n)?, 2)?;
    "sqrtnint(n, k)" "The integer part of the kth root." "sqrtnint(10^41, 3)"
        |_, n: Value, k: u32| integer_root(&floor(&n)?, k)?;
    "logint(n, b)" "The greatest k with b^k ≤ n." "logint(1000, 7)"
        |_, n: Value, base: BigInt| logint(&floor(&n)?, &base)?;
    "digits(n)" "The decimal digits, highest first." "digits(2^20)" |_, n: BigInt| padic_core::digits(n, 10)?;
    "sumdigits(n)" "The sum of the decimal digits." "sumdigits(2^20)"
        |_, n: BigInt| padic_core::sumdigits(n, 10)?;
    "binary(n)" "The binary digits, highest first." "binary(19)" |_, n: BigInt| padic_core::digits(n, 2)?;
    "hammingweight(n)" "The number of binary digits that are 1." "hammingweight(19)"
        |_, n: BigInt| n.magnitude().count_ones();
    "fromdigits(digits, {base})" "The number with these digits, highest first." "fromdigits([1, 2, 3], 7)"
        |_, digits: Vec<Value>, base: Option<Value>| from_digits(&digits, &base.unwrap_or(Value::Small(10)))?;
    "bitand(a, b)" "The bits that both have." "bitand(12, 10)" |_, a: BigInt, b: BigInt| a & b;
    "bitor(a, b)" "The bits that either has." "bitor(12, 10)" |_, a: BigInt, b: BigInt| a | b;
    "bitxor(a, b)" "The bits that just one has." "bitxor(12, 10)" |_, a: BigInt, b: BigInt| a ^ b;
    "bittest(n, k)" "Whether the bit of 2^k is set." "bittest(12, 2)"
        |_, n: BigInt, k: i64| k >= 0 && n.bit(k.unsigned_abs());
    "shift(a, n)" "a << n: times 2^n, or for a p-adic number times p^n." "shift(3, 4)"
        |_, a: Value, places: i64| arithmetic::shift(&*a.plain()?, places)?;
}

pub(super) fn floor(value: &Value) -> Result<BigInt> {
    arithmetic::floor(&*value.simplest()?)?.get()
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
