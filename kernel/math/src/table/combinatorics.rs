//! The numbers that count subsets and partitions.

use crate::failure::{Result, fail};
use crate::value::arithmetic::{self, divide, multiply};
use crate::value::{Kind, ToValue, Value, matrix, misfit};
use num_integer::Integer;
use num_traits::One;
use padic_core::BigInt;

calls! {
    "binomial(n, {k})" "n(n − 1)···(n − k + 1)/k!, for any n; with no k, a row of Pascal's triangle."
        "binomial(1/2, 3)"
        |_, n: Value, k: Option<i64>| k.map_or_else(|| pascal_row(&n), |k| binomial(&*n.plain()?, k))?;
    "stirling(n, k, {kind})" "Stirling's number of the first kind, or with kind 2 of the second."
        "stirling(6, 3, 2)" |_, n: u16, k: u16, kind: Option<u8>| stirling(n, k, kind.unwrap_or(1))?;
    "numbpart(n)" "The number of partitions of n." "numbpart(100)" |_, n: i64| partitions(n)?;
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

fn pascal_row(n: &Value) -> Result<Value> {
    Value::gathered(Kind::Row, (0..=n.get::<u32>()?).map(|k| binomial(n, k.into())))
}
