//! Sorted lists, and sets, which are such lists.

use super::Invocation;
use super::lists::{entries, entries_if_any, part_of};
use crate::failure::Result;
use crate::value::compare::{self, universal_order};
use crate::value::{ToValue, Value, index};
use std::cmp::Ordering;

calls! {
    "vecsort sorted(v, {by}, {flag})"
        "The list in order, by an entry's place, a key or a comparison. Flags add up: 1 gives the places, 4 \
        falls, 8 drops repeats." "vecsort([[2, 5], [1, 9]], 1)"
        |call, v: Value, by: Value, flag: Option<u8>| sort(call, &v, &by, flag.unwrap_or(0))?;
    "vecsearch(v, a)" "The place of a in a sorted list, or else 0." "vecsearch([2, 3, 5], 5)"
        |_, v: Value, a: Value| place_in(&v, &a, false)?;
    "Set({v})" "The distinct entries, in order." "Set([3, 1, 3])"
        |_, v: Option<Value>| set(entries_if_any(v)?)?;
    "setsearch(set, a, {flag})"
        "The place of a in a set, or else 0. With a flag, the place where it is missing."
        "setsearch([2, 3, 5], 3)"
        |_, set: Value, a: Value, flag: Option<bool>| place_in(&set, &a, flag.unwrap_or(false))?;
    "setunion(a, b)" "The union of two sets." "setunion([1, 2], [2, 3])"
        |_, a: Vec<Value>, b: Vec<Value>| set([a, b].concat())?;
    "setintersect(a, b)" "The entries that two sets share." "setintersect([1, 2], [2, 3])"
        |_, a: Vec<Value>, b: Vec<Value>| Vec::from_iter(a.into_iter().filter(|own| search(&b, own).is_ok()));
    "setminus(a, b)" "The entries of one set that another lacks." "setminus([1, 2], [2, 3])"
        |_, a: Vec<Value>, b: Vec<Value>|
        Vec::from_iter(a.into_iter().filter(|own| search(&b, own).is_err()));
}

/// A stable merge sort, whose comparison may fail, and need not be consistent.
pub(super) fn merge_sorted(
    places: &[usize],
    order: &mut dyn FnMut(usize, usize) -> Result<Ordering>,
) -> Result<Vec<usize>> {
    if places.len() < 2 {
        return Ok(places.to_vec());
    }
    padic_core::watch::checkpoint();
    let (left, right) = places.split_at(places.len() / 2);
    let (left, right) = (merge_sorted(left, order)?, merge_sorted(right, order)?);
    let (mut left, mut right, mut merged) = (&left[..], &right[..], Vec::with_capacity(places.len()));
    while let (Some(&a), Some(&b)) = (left.first(), right.first()) {
        let side = if order(a, b)?.is_gt() { &mut right } else { &mut left };
        merged.extend(side.split_off_first());
    }
    Ok([&merged, left, right].concat())
}

fn sort(call: &mut Invocation, list: &Value, by: &Value, flag: u8) -> Result<Value> {
    let items = entries(list)?;
    let is_comparison = matches!(by, Value::Function(own) if own.takes_two());
    let entry = |item: &Value, place: &Value| {
        index::get(item, index::Places { first: crate::tree::Selection::One(place.get()?), second: None })
    };
    let key = |item: &Value| match by {
        Value::Function(_) if !is_comparison => call.apply(by, &[item]),
        Value::Nothing | Value::Function(_) => Ok(item.clone()),
        Value::List(places) => places.map(|place| entry(item, place)),
        place => entry(item, place),
    };
    let keys = items.iter().map(key).collect::<Result<Vec<_>>>()?;
    let mut order = |a: usize, b: usize| match is_comparison {
        true => compare::order(&call.apply(by, &[&keys[a], &keys[b]])?, &Value::Small(0)),
        false => compare::lexical_order(&keys[a], &keys[b]),
    };
    let mut places: Vec<usize> = Vec::new();
    for place in merge_sorted(&Vec::from_iter(0..items.len()), &mut order)? {
        if flag & 8 == 0 || places.last().map_or(Ok(true), |&last| order(last, place).map(Ordering::is_ne))? {
            places.push(place);
        }
    }
    if flag & 4 != 0 {
        places.reverse();
    }
    match flag & 1 {
        0 => part_of(list, places.into_iter().map(|place| items[place].clone()).collect()),
        _ => Vec::from_iter(places.into_iter().map(|place| place + 1)).to_value(),
    }
}

fn search(sorted: &[Value], wanted: &Value) -> std::result::Result<usize, usize> {
    sorted.binary_search_by(|own| universal_order(own, wanted))
}

fn set(items: Vec<Value>) -> Result<Value> {
    let places =
        merge_sorted(&Vec::from_iter(0..items.len()), &mut |a, b| Ok(universal_order(&items[a], &items[b])))?;
    let mut items = Vec::from_iter(places.into_iter().map(|place| items[place].clone()));
    items.dedup_by(|a, b| universal_order(a, b).is_eq());
    Value::row(items)
}

fn place_in(set: &Value, wanted: &Value, wants_gap: bool) -> Result<usize> {
    Ok(match (search(&set.sequence()?, wanted), wants_gap) {
        (Ok(place), false) | (Err(place), true) => place + 1,
        _ => 0,
    })
}
