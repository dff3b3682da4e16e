//! GP's functions that make rows, columns and lists, take them apart and go through them.

use super::Invocation;
use super::collections::part;
use super::operators::extreme;
use crate::failure::{Result, fail, invalid};
use crate::limits;
use crate::value::compare;
use crate::value::{Kind, List, Value, arithmetic, index, matrix, misfit, symbolic};
use std::cmp::Ordering;

calls! {
    "length len(v)" "The number of entries, or of a matrix's columns; #v is the same." "length([2, 3, 5])"
        |_, v: Value| arithmetic::length(&v)?;
    "Vec list(a, {n})"
        "The row of the entries, the characters or the coefficients, highest first. n cuts or pads it."
        "Vec(x^2 - 2)" |_, a: Value, n: Option<i64>| converted(&a, Kind::Row, n, false)?;
    "Vecrev(a, {n})" "The same in the other order." "Vecrev(x^2 - 2)"
        |_, a: Value, n: Option<i64>| converted(&a, Kind::Row, n, true)?;
    "Col(a, {n})" "The column of the entries or the coefficients." "Col([1, 2])"
        |_, a: Value, n: Option<i64>| converted(&a, Kind::Column, n, false)?;
    "Colrev(a, {n})" "The same in the other order." "Colrev([1, 2])"
        |_, a: Value, n: Option<i64>| converted(&a, Kind::Column, n, true)?;
    "List({v})" "A list that listput can make longer." "List([1, 2])"
        |_, v: Option<Value>| Value::list(Kind::Growing, entries_if_any(v)?)?;
    "concat(a, {b})" "Two lists, texts or matrices joined; or all those in one list." "concat([1, 2], 3)"
        |_, a: Value, b: Option<Value>| b.map_or_else(|| concat_all(&a), |b| concat(&a, &b))?;
    "select(test, v, {flag})" "The entries that pass a test; with flag 1, their places."
        "select(isprime, [1..20])"
        |call, test: Value, v: Value, flag: Option<bool>| select(call, &test, &v, flag.unwrap_or(false))?;
    "apply(f, v)" "The list, the matrix or the polynomial with f of each entry." "apply(n -> n^2, [1..5])"
        |call, f: Value, v: Value| apply(call, &f, &v)?;
    "fold(f, v)" "f(...f(f(v1, v2), v3)...)." "fold((a, b) -> 10*a + b, [1, 2, 3])"
        |call, f: Value, v: Vec<Value>| fold(call, &f, v)?;
    "vecsum sum(v)" "The sum of the entries." "vecsum([1..100])"
        |_, v: Vec<Value>| total(&v, 0, arithmetic::add)?;
    "vecprod prod(v)" "The product of the entries." "vecprod([1..10])"
        |_, v: Vec<Value>| total(&v, 1, arithmetic::multiply)?;
    "vecmax(v)" "The greatest entry. A second argument &i gets its place." "vecmax([3, 7, 5])"
        |call, v: Value| placed_extreme(call, &v, Ordering::Greater)?;
    "vecmin(v)" "The least entry. A second argument &i gets its place." "vecmin([3, 7, 5])"
        |call, v: Value| placed_extreme(call, &v, Ordering::Less)?;
    "vecextract(v, places)"
        "The entries at a list of places, at the bits of an integer, or in a range such as \"2..4\"."
        "vecextract([2, 3, 5, 7], [4, 1])" |_, v: Value, places: Value| extract(&v, &places)?;
}

/// The entries of a list, the columns of a matrix, or the keys of a map.
pub(crate) fn entries(value: &Value) -> Result<Vec<Value>> {
    match matrix::expanded(value)?.as_list() {
        Some(list) if list.sizes().is_some() => (0..list.length())
            .map(|column| Value::list(Kind::Column, list.column(column).cloned().collect()))
            .collect(),
        Some(list) if list.kind == Kind::Map => {
            Ok(list.items().iter().map(|pair| part(pair, 0).clone()).collect())
        }
        Some(list) => Ok(list.items().to_vec()),
        None => Err(misfit(value, "a list")),
    }
}

fn entries_or_itself(value: &Value) -> Result<Vec<Value>> {
    if matrix::is_list(value) { entries(value) } else { Ok(vec![value.clone()]) }
}

/// A length cuts the end of what `Vec` gives. A positive one pads its end, and a negative one its start.
/// As in gp, `Vecrev` is the reverse of `Vec` with the other sign.
fn converted(value: &Value, kind: Kind, length: Option<i64>, is_reversed: bool) -> Result<Value> {
    let mut items = match &*value.plain()? {
        Value::Text(text) => text.chars().map(Value::text).collect(),
        Value::Symbolic(own) if own.is_polynomial() => symbolic::terms_of(value)?.into_iter().rev().collect(),
        Value::Symbolic(own) => own.coefficients()?,
        other => entries_or_itself(other)?,
    };
    if let Some(length) = length.filter(|&length| length != 0) {
        let size = limits::entries(length.unsigned_abs().try_into().unwrap_or(usize::MAX))?;
        let padding = size.saturating_sub(items.len());
        items.resize(size, Value::Small(0));
        if (length > 0) == is_reversed {
            items.rotate_right(padding);
        }
    }
    if is_reversed {
        items.reverse();
    }
    Value::list(kind, items)
}

fn concat(left: &Value, right: &Value) -> Result<Value> {
    let (left, right) = (&*matrix::expanded(left)?, &*matrix::expanded(right)?);
    let kind = |value: &Value| {
        value
            .as_list()
            .map(|list| if list.sizes().is_some() { Kind::Matrix(0, 0) } else { list.kind_of_part() })
    };
    let is_empty = |value: &Value| value.as_list().is_some_and(|list| list.items().is_empty());
    let kind = match (kind(left), kind(right)) {
        _ if matches!(left, Value::Text(_)) || matches!(right, Value::Text(_)) => {
            return super::texts::joined(&[left.clone(), right.clone()], "").map(Value::text);
        }
        (Some(Kind::Matrix(..)), _) | (_, Some(Kind::Matrix(..))) => {
            let columns = |value: &Value| {
                if value.as_list().is_some_and(|list| list.sizes().is_some() || is_empty(value)) {
                    entries(value)
                } else {
                    Ok(vec![value.clone()])
                }
            };
            return super::matrices::of_columns(&[columns(left)?, columns(right)?].concat());
        }
        (Some(Kind::Growing), _) | (_, Some(Kind::Growing)) => Kind::Growing,
        (Some(a), Some(b)) if is_empty(left) || is_empty(right) => {
            if is_empty(left) {
                b
            } else {
                a
            }
        }
        (Some(a), Some(b)) if a != b => {
            fail!(InvalidInput, "a row and a column cannot be joined: v~ is the transpose of v")
        }
        (a, b) => a.or(b).unwrap_or(Kind::Row),
    };
    let items = |value| Value::as_list(value).map_or(std::slice::from_ref(value), List::items);
    limits::entries(items(left).len() + items(right).len())?;
    Value::list(kind, [items(left), items(right)].concat())
}

/// A part of a list, which keeps the type that Rust gives an empty one.
pub(super) fn part_of(whole: &Value, items: Vec<Value>) -> Result<Value> {
    let Some(whole) = whole.as_list() else { return Value::row(items) };
    if whole.sizes().is_some() {
        return super::matrices::of_columns(&items);
    }
    let mut part = List::new(whole.kind_of_part(), items)?;
    part.item_type = whole.item_type;
    Ok(part.into())
}

fn select(call: &mut Invocation, test: &Value, list: &Value, wants_places: bool) -> Result<Value> {
    let mut kept = Vec::new();
    for (index, entry) in
        entries(list).map_err(|failure| failure.with_misfit(Some(1)))?.into_iter().enumerate()
    {
        padic_core::watch::checkpoint();
        if compare::is_true(&call.apply(test, &[&entry])?)? {
            kept.push(if wants_places { Value::count(index + 1) } else { entry });
        }
    }
    if wants_places { Value::row(kept) } else { part_of(list, kept) }
}

fn total(items: &[Value], neutral: i64, combine: fn(&Value, &Value) -> Result<Value>) -> Result<Value> {
    let Some((first, rest)) = items.split_first() else { return Ok(Value::Small(neutral)) };
    rest.iter()
        .inspect(|_| padic_core::watch::checkpoint())
        .try_fold(first.plain()?.into_owned(), |all, next| combine(&all, next))
}

fn placed_extreme(call: &mut Invocation, list: &Value, wanted: Ordering) -> Result<Value> {
    let list = &*matrix::expanded(list)?;
    let (place, value) = extreme(list.as_list().map_or(std::slice::from_ref(list), List::items), wanted)?;
    call.machine.second_result = Some(Value::count(place + 1));
    Ok(value)
}

fn extract(list: &Value, places: &Value) -> Result<Value> {
    let items = entries(list)?;
    let place = |place: i64| {
        index::position(
            if place < 0 { place.saturating_add_unsigned(items.len() as u64 + 1) } else { place },
            items.len(),
        )
    };
    let places: Vec<usize> = match places {
        Value::Text(range) => {
            let (is_rest, range) =
                range.strip_prefix('^').map_or((false, range.as_str()), |rest| (true, rest));
            let (first, last) = range.split_once("..").unwrap_or((range, range));
            let end = |text: &str, default| {
                place(if text.is_empty() {
                    default
                } else {
                    text.trim().parse().map_err(|_| invalid("a range is written \"2..4\""))?
                })
            };
            let (first, last) = (end(first, 1)?, end(last, -1)?);
            let inside = first.min(last)..=first.max(last);
            let places = (0..items.len()).filter(|own| inside.contains(own) != is_rest);
            if first > last { places.rev().collect() } else { places.collect() }
        }
        Value::List(_) => places
            .get::<Vec<i64>>()?
            .into_iter()
            .map(|own| index::position(own, items.len()))
            .collect::<Result<_>>()?,
        _ => {
            let mask: padic_core::BigUint = places.get()?;
            (0..mask.bits())
                .filter(|&bit| mask.bit(bit))
                .map(|bit| index::position(bit.cast_signed() + 1, items.len()))
                .collect::<Result<_>>()?
        }
    };
    part_of(list, places.into_iter().map(|own| items[own].clone()).collect())
}

pub(super) fn entries_if_any(value: Option<Value>) -> Result<Vec<Value>> {
    value.as_ref().map_or(Ok(Vec::new()), entries_or_itself)
}

fn concat_all(parts: &Value) -> Result<Value> {
    let joined = entries(parts)?.into_iter().map(Ok).reduce(|all, next| concat(&all?, &next?));
    joined.unwrap_or(Value::row(Vec::new()))
}

fn apply(call: &mut Invocation, function: &Value, whole: &Value) -> Result<Value> {
    match &*matrix::expanded(whole)? {
        Value::List(list) => list.map(|entry| call.apply(function, &[entry])),
        Value::Symbolic(own) => own.map(|term| call.apply(function, &[term])),
        other => Err(misfit(other, "a list").with_misfit(Some(1))),
    }
}

fn fold(call: &mut Invocation, function: &Value, items: Vec<Value>) -> Result<Value> {
    let folded = items.into_iter().map(Ok).reduce(|all, next| call.apply(function, &[&all?, &next?]));
    folded.ok_or_else(|| invalid("an empty list cannot be folded"))?
}
