//! GP's functions of rows, columns, lists, sets and maps.

use super::Invocation;
use super::numbers::extreme;
use crate::failure::{Result, fail, invalid};
use crate::limits;
use crate::tree::Update;
use crate::value::compare::{self, universal_order};
use crate::value::{Kind, List, ToValue, Value, arithmetic, index, matrix, misfit, symbolic};
use std::cmp::Ordering;

calls! {
    "length len(v)" "The number of entries, or of a matrix's columns; #v is the same." "length([2, 3, 5])" |_, v: Value| arithmetic::length(&v)?;
    "Vec list(a, {n})" "The row of the entries, the characters or the coefficients, highest first. n cuts or pads it."
        "Vec(x^2 - 2)" |_, a: Value, n: Option<i64>| converted(&a, Kind::Row, n, false)?;
    "Vecrev(a, {n})" "The same in the other order." "Vecrev(x^2 - 2)" |_, a: Value, n: Option<i64>| converted(&a, Kind::Row, n, true)?;
    "Col(a, {n})" "The column of the entries or the coefficients." "Col([1, 2])" |_, a: Value, n: Option<i64>| converted(&a, Kind::Column, n, false)?;
    "Colrev(a, {n})" "The same in the other order." "Colrev([1, 2])" |_, a: Value, n: Option<i64>| converted(&a, Kind::Column, n, true)?;
    "List({v})" "A list that listput can make longer." "List([1, 2])"
        |_, v: Option<Value>| Value::list(Kind::Growing, v.as_ref().map_or(Ok(Vec::new()), entries_or_itself)?)?;
    "concat(a, {b})" "Two lists, texts or matrices joined; or all those in one list." "concat([1, 2], 3)"
        |_, a: Value, b: Option<Value>| match b {
            Some(b) => concat(&a, &b)?,
            None => entries(&a)?.into_iter().map(Ok).reduce(|all, next| concat(&all?, &next?)).unwrap_or(Value::row(Vec::new()))?,
        };
    "select(test, v, {flag})" "The entries that pass a test; with flag 1, their places." "select(isprime, [1..20])"
        |call, test: Value, v: Value, flag: Option<bool>| select(call, &test, &v, flag.unwrap_or(false))?;
    "apply(f, v)" "The list, the matrix or the polynomial with f of each entry." "apply(n -> n^2, [1..5])"
        |call, f: Value, v: Value| match &*matrix::expanded(&v)? {
            Value::List(list) => list.map(|entry| call.apply(&f, &[entry]))?,
            Value::Symbolic(own) => own.map(|term| call.apply(&f, &[term]))?,
            other => return Err(misfit(other, "a list").with_misfit(Some(1))),
        };
    "fold(f, v)" "f(...f(f(v1, v2), v3)...)." "fold((a, b) -> 10*a + b, [1, 2, 3])" |call, f: Value, v: Vec<Value>| {
        v.into_iter().map(Ok).reduce(|all, next| call.apply(&f, &[&all?, &next?])).ok_or_else(|| invalid("an empty list cannot be folded"))??
    };
    "vecsum sum(v)" "The sum of the entries." "vecsum([1..100])" |_, v: Vec<Value>| total(&v, 0, arithmetic::add)?;
    "vecprod prod(v)" "The product of the entries." "vecprod([1..10])" |_, v: Vec<Value>| total(&v, 1, arithmetic::multiply)?;
    "vecmax(v)" "The greatest entry. A second argument &i gets its place." "vecmax([3, 7, 5])" |call, v: Value| placed_extreme(call, &v, Ordering::Greater)?;
    "vecmin(v)" "The least entry. A second argument &i gets its place." "vecmin([3, 7, 5])" |call, v: Value| placed_extreme(call, &v, Ordering::Less)?;
    "vecsort sorted(v, {by}, {flag})"
        "The list in order, by an entry's place, a key or a comparison. Flags add up: 1 gives the places, 4 falls, 8 drops repeats."
        "vecsort([[2, 5], [1, 9]], 1)" |call, v: Value, by: Value, flag: Option<u8>| sort(call, &v, &by, flag.unwrap_or(0))?;
    "vecsearch(v, a)" "The place of a in a sorted list, or else 0." "vecsearch([2, 3, 5], 5)"
        |_, v: Value, a: Value| search(&v.sequence()?, &a).map_or(0, |place| place + 1);
    "vecextract(v, places)" "The entries at a list of places, at the bits of an integer, or in a range such as \"2..4\"."
        "vecextract([2, 3, 5, 7], [4, 1])" |_, v: Value, places: Value| extract(&v, &places)?;
    "Set({v})" "The distinct entries, in order." "Set([3, 1, 3])" |_, v: Option<Value>| set(v.as_ref().map_or(Ok(Vec::new()), entries_or_itself)?)?;
    "setsearch(set, a, {flag})" "The place of a in a set, or else 0. With a flag, the place where it is missing." "setsearch([2, 3, 5], 3)"
        |_, set: Value, a: Value, flag: Option<bool>| match (search(&set.sequence()?, &a), flag.unwrap_or(false)) {
            (Ok(place), false) | (Err(place), true) => place + 1,
            _ => 0,
        };
    "setunion(a, b)" "The union of two sets." "setunion([1, 2], [2, 3])" |_, a: Vec<Value>, b: Vec<Value>| set([a, b].concat())?;
    "setintersect(a, b)" "The entries that two sets share." "setintersect([1, 2], [2, 3])"
        |_, a: Vec<Value>, b: Vec<Value>| Vec::from_iter(a.into_iter().filter(|own| search(&b, own).is_ok()));
    "setminus(a, b)" "The entries of one set that another lacks." "setminus([1, 2], [2, 3])"
        |_, a: Vec<Value>, b: Vec<Value>| Vec::from_iter(a.into_iter().filter(|own| search(&b, own).is_err()));
    "Map({pairs})" "A table of values under keys: empty, or from the rows of a matrix." "Map([2, 4; 3, 9])"
        |_, pairs: Option<Vec<(Value, Value)>>| {
            let mut map = List::empty(Kind::Map);
            pairs.into_iter().flatten().try_for_each(|(key, value)| update(&mut map, Update::MapPut, &[key, value]).map(drop))?;
            Value::from(map)
        };
    "mapget(map, key)" "The value under a key." "mapget(Map([2, 4; 3, 9]), 3)"
        |_, map: Value, key: Value| stored(&map, &key)?.ok_or_else(|| invalid("the Map has no such key: mapisdefined tells"))?;
    "mapisdefined(map, key)" "Whether a key has a value. A third argument &v gets that." "mapisdefined(Map([2, 4; 3, 9]), 5)"
        |call, map: Value, key: Value| {
            call.machine.second_result = stored(&map, &key)?;
            call.machine.second_result.is_some()
        };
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

/// A positive length cuts or pads the end of what `Vec` gives, and a negative one pads its start.
fn converted(value: &Value, kind: Kind, length: Option<i64>, is_reversed: bool) -> Result<Value> {
    let mut items = match &*value.plain()? {
        Value::Text(text) => text.chars().map(Value::text).collect(),
        Value::Symbolic(own) if own.is_polynomial() => symbolic::terms_of(value)?.into_iter().rev().collect(),
        Value::Symbolic(own) => own.coefficients()?,
        other => entries_or_itself(other)?,
    };
    if is_reversed {
        items.reverse();
    }
    if let Some(length) = length.filter(|&length| length != 0) {
        let size = limits::entries(length.unsigned_abs().try_into().unwrap_or(usize::MAX))?;
        match length > 0 {
            true => items.resize(size, Value::Small(0)),
            false => drop(items.splice(
                ..items.len().saturating_sub(size),
                vec![Value::Small(0); size.saturating_sub(items.len())],
            )),
        }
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
fn part_of(whole: &Value, items: Vec<Value>) -> Result<Value> {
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
    let (place, value) = extreme(list.as_list().map_or(std::slice::from_ref(list), List::items), wanted)?;
    call.machine.second_result = Some(Value::count(place + 1));
    Ok(value)
}

/// A stable merge sort, whose comparison may fail, and need not be consistent.
fn merge_sorted(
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

/// The key or the value of a map's pair.
fn part(pair: &Value, index: usize) -> &Value {
    &pair.as_list().expect("a map holds pairs").items()[index]
}

fn place_of_key(map: &List, key: &Value) -> Result<std::result::Result<usize, usize>> {
    if map.kind != Kind::Map {
        fail!(InvalidInput, "{} stands where a Map is needed", map.words());
    }
    Ok(map.items().binary_search_by(|pair| universal_order(part(pair, 0), key)))
}

fn stored(map: &Value, key: &Value) -> Result<Option<Value>> {
    let map = map.as_list().ok_or_else(|| misfit(map, "a Map"))?;
    Ok(place_of_key(map, key)?.ok().map(|place| part(&map.items()[place], 1).clone()))
}

/// Changes a list in place, and gives what GP's function does.
pub(crate) fn update(list: &mut List, update: Update, arguments: &[Value]) -> Result<Value> {
    let length = list.items().len();
    match (update, arguments) {
        (Update::MapPut, [key, value]) => {
            let pair = Value::list(Kind::Tuple, vec![key.clone(), value.clone()])?;
            match place_of_key(list, key)? {
                Ok(place) => list.set(place, pair)?,
                Err(place) => list.insert(place, pair)?,
            }
        }
        (Update::MapDelete, [key]) => {
            list.remove(place_of_key(list, key)?.map_err(|_| invalid("the Map has no such key"))?)
        }
        _ if list.sizes().is_some() || list.kind == Kind::Map => {
            fail!(InvalidInput, "{} cannot grow or shrink in this way", list.words())
        }
        (Update::Put, [value]) => return list.push(value.clone()).map(|()| value.clone()),
        (Update::Put, [value, place]) => {
            match place.get::<usize>()? {
                place if (1..=length).contains(&place) => list.set(place - 1, value.clone())?,
                _ => list.push(value.clone())?,
            }
            return Ok(value.clone());
        }
        (Update::Insert, [value, place]) => {
            return list
                .insert(index::position(place.get()?, length + 1)?, value.clone())
                .map(|()| value.clone());
        }
        (Update::Pop, [] | [_]) if length == 0 => {}
        (Update::Pop, []) => list.remove(length - 1),
        (Update::Pop, [place]) => list.remove(place.get::<usize>()?.wrapping_sub(1).min(length - 1)),
        (Update::Sort, [] | [_]) => {
            let places = merge_sorted(&Vec::from_iter(0..length), &mut |a, b| {
                Ok(universal_order(&list.items()[a], &list.items()[b]))
            })?;
            let mut items = Vec::from_iter(places.into_iter().map(|place| list.items()[place].clone()));
            if arguments.first().map_or(Ok(false), compare::is_true)? {
                items.dedup_by(|a, b| universal_order(a, b).is_eq());
            }
            *list = List::new(list.kind, items)?;
        }
        _ => fail!(InvalidInput, "this function cannot take {} arguments", arguments.len() + 1),
    }
    Ok(Value::Nothing)
}
