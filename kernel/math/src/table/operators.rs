//! The operators and the comparisons, as functions.

use crate::failure::{Result, fail};
use crate::tree::Binary;
use crate::value::arithmetic::{self, add, divide, subtract};
use crate::value::{Value, compare};
use padic_core::__formula::Operator;
use std::cmp::Ordering;

calls! {
    "sqr(a)" "The square." "sqr(3 + O(7^4))" |_, a: Value| arithmetic::multiply(&a, &a)?;
    "inv(a)" "1/a." "inv(3 + O(7^4))" |_, a: Value| divide(&Value::Small(1), &a)?;
    "pow checked_pow(a, n)" "a^n." "pow(3 + O(7^4), -2)"
        |_, a: Value, n: Value| arithmetic::binary(&a, Binary::Power, &n)?;
    "checked_add(a, b)" "a + b." "checked_add(1/2, 1 + O(7^3))" |_, a: Value, b: Value| add(&a, &b)?;
    "checked_sub(a, b)" "a − b." "checked_sub(1/2, 1 + O(7^3))" |_, a: Value, b: Value| subtract(&a, &b)?;
    "checked_mul(a, b)" "a * b." "checked_mul(1/2, 1 + O(7^3))"
        |_, a: Value, b: Value| arithmetic::multiply(&a, &b)?;
    "checked_div(a, b)" "a / b." "checked_div(1/2, 1 + O(7^3))"
        |_, a: Value, b: Value| arithmetic::binary(&a, Binary::Arithmetic(Operator::Divide), &b)?;
    "sign(a)" "−1, 0 or 1." "sign(-1/2)" |_, a: Value| compare::order(&a, &Value::Small(0))? as i64;
    "max(a, {b})" "The greater of two real numbers, or the greatest of a list." "max(1/2, 1/3)"
        |call| extreme_argument(call.arguments, Ordering::Greater)?;
    "min(a, {b})" "The less of two real numbers, or the least of a list." "min(1/2, 1/3)"
        |call| extreme_argument(call.arguments, Ordering::Less)?;
    "cmp(a, b)" "−1, 0 or 1, in an order of all values." "cmp(2, 3)"
        |_, a: Value, b: Value| compare::universal_order(&a, &b) as i64;
    "lex(a, b)" "−1, 0 or 1, comparing lists entry by entry." "lex([1, 2], [1, 3])"
        |_, a: Value, b: Value| compare::lexical_order(&a, &b)? as i64;
}

/// The place and the value of the first extreme entry.
pub(super) fn extreme(values: &[Value], wanted: Ordering) -> Result<(usize, Value)> {
    let Some(first) = values.first() else {
        fail!(InvalidInput, "an empty list has no greatest or least entry")
    };
    compare::order(first, first)?;
    let better = |best: usize, index: usize| {
        Ok::<_, crate::Failure>(if compare::order(&values[index], &values[best])? == wanted {
            index
        } else {
            best
        })
    };
    (1..values.len()).try_fold(0, better).map(|best| (best, values[best].clone()))
}

/// Of several arguments, or of the entries of one.
fn extreme_argument(arguments: &[Value], wanted: Ordering) -> Result<Value> {
    Ok(match arguments {
        [list] => extreme(&super::entries(list)?, wanted)?.1,
        _ => extreme(arguments, wanted)?.1,
    })
}
