//! Arithmetic of exact numbers: in a word where it fits, and else by the library's long arithmetic.

use super::Value;
use crate::failure::{Result, division_by_zero};
use crate::tree::Binary;
use num_traits::{One, Signed, Zero};
use padic_core::__formula::{self as formula, Operator, Relation, long};
use padic_core::{BigInt, BigRational};
use std::cmp::Ordering;

pub(crate) fn holds(relation: Relation, order: Ordering) -> bool {
    match relation {
        Relation::Equal => order.is_eq(),
        Relation::Unequal => order.is_ne(),
        Relation::Less => order.is_lt(),
        Relation::AtMost => order.is_le(),
        Relation::Greater => order.is_gt(),
        Relation::AtLeast => order.is_ge(),
    }
}

/// The result of an operator on two words, unless it needs more than a word.
#[inline(always)]
pub(crate) fn in_words(a: i64, operator: Binary, b: i64) -> Option<Value> {
    Some(Value::Small(match operator {
        Binary::Arithmetic(Operator::Add) => a.checked_add(b)?,
        Binary::Arithmetic(Operator::Subtract) => a.checked_sub(b)?,
        Binary::Arithmetic(Operator::Multiply) => a.checked_mul(b)?,
        Binary::Arithmetic(Operator::Divide) => a.checked_div(b).filter(|_| a % b == 0)?,
        Binary::Remainder => a.checked_rem_euclid(b)?,
        Binary::Quotient => a.checked_div_euclid(b)?,
        Binary::Power => a.checked_pow(b.try_into().ok()?)?,
        Binary::Compare(relation) => return Some(Value::Truth(holds(relation, a.cmp(&b)))),
        _ => return None,
    }))
}

/// For two exact numbers.
pub(crate) fn combine(left: &Value, operator: Operator, right: &Value) -> Result<Value> {
    if let (Some(a), Some(b), false) = (left.as_integer(), right.as_integer(), operator == Operator::Divide) {
        return Ok(Value::integer(match operator {
            Operator::Add => &*a + &*b,
            Operator::Subtract => &*a - &*b,
            _ => long::product(&a, &b)?,
        }));
    }
    let (a, b) = left.as_exact().zip(right.as_exact()).expect("both are exact");
    Ok(Value::exact(formula::exactly(&a, operator, &b)?))
}

pub(crate) fn compare(a: &BigRational, b: &BigRational) -> Result<Ordering> {
    if a.denom() == b.denom() {
        return Ok(a.numer().cmp(b.numer()));
    }
    Ok(long::product(a.numer(), b.denom())?.cmp(&long::product(b.numer(), a.denom())?))
}

/// The remainder is never negative.
pub(crate) fn divide(a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt)> {
    let rest = remainder(a, b)?;
    Ok((long::quotient(&(a - &rest), b), rest))
}

pub(crate) fn remainder(a: &BigInt, b: &BigInt) -> Result<BigInt> {
    if b.is_zero() { Err(division_by_zero()) } else { Ok(long::remainder(a, &b.abs())) }
}

pub(crate) fn floor(value: &BigRational) -> Result<BigInt> {
    Ok(if value.denom().is_one() { value.numer().clone() } else { divide(value.numer(), value.denom())?.0 })
}

/// The exponent of a base b ≥ 2 in n ≠ 0, and what is left of n. The powers of b that are tried double.
pub(crate) fn split_power(n: &BigInt, base: &BigInt) -> Result<(i64, BigInt)> {
    padic_core::watch::checkpoint();
    let (once, rest) = divide(n, base)?;
    if !rest.is_zero() {
        return Ok((0, n.clone()));
    }
    let (squares, left) = split_power(&once, &long::product(base, base)?)?;
    let (last, rest) = divide(&left, base)?;
    Ok(if rest.is_zero() { (2 * squares + 2, last) } else { (2 * squares + 1, left) })
}
