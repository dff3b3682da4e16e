//! GP's `Map`, and the functions that change a map or a list in place.

use super::Invocation;
use super::sorting::merge_sorted;
use crate::failure::{Result, fail, invalid};
use crate::tree::Update;
use crate::value::compare::{self, universal_order};
use crate::value::{Kind, List, Value, index, misfit};

calls! {
    "Map({pairs})" "A table of values under keys: empty, or from the rows of a matrix." "Map([2, 4; 3, 9])"
        |_, pairs: Option<Vec<(Value, Value)>>| map_of(pairs.unwrap_or_default())?;
    "mapget(map, key)" "The value under a key." "mapget(Map([2, 4; 3, 9]), 3)" |_, map: Value, key: Value|
        stored(&map, &key)?.ok_or_else(|| invalid("the Map has no such key: mapisdefined tells"))?;
    "mapisdefined(map, key)" "Whether a key has a value. A third argument &v gets that."
        "mapisdefined(Map([2, 4; 3, 9]), 5)" |call, map: Value, key: Value| is_defined(call, &map, &key)?;
}

/// The key or the value of a map's pair.
pub(super) fn part(pair: &Value, index: usize) -> &Value {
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

fn map_of(pairs: Vec<(Value, Value)>) -> Result<Value> {
    let mut map = List::empty(Kind::Map);
    for (key, value) in pairs {
        update(&mut map, Update::MapPut, &[key, value])?;
    }
    Ok(map.into())
}

fn is_defined(call: &mut Invocation, map: &Value, key: &Value) -> Result<bool> {
    call.machine.second_result = stored(map, key)?;
    Ok(call.machine.second_result.is_some())
}
