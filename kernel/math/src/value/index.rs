//! Entries and slices of lists and matrices. Their places count from 1.

use super::{Kind, List, Value, matrix, print};
use crate::failure::{Failure, Result, brief, fail, invalid};
use crate::tree::Selection;
use std::sync::Arc;

/// An index whose expressions have been evaluated.
#[derive(Clone, Copy)]
pub(crate) struct Places {
    pub(crate) first: Selection<i64>,
    pub(crate) second: Option<Selection<i64>>,
}

#[cold]
fn out_of_range(place: i64, length: usize) -> Failure {
    match (place, length) {
        (_, 0) => invalid(format!("there is no entry {place}: the list is empty")),
        (..=0, _) => {
            invalid(format!("there is no entry {place}: indices start at 1, as in GP, and end at {length}"))
        }
        _ => invalid(format!("there is no entry {place}: the last is {length}")),
    }
}

#[inline]
pub(crate) fn position(place: i64, length: usize) -> Result<usize> {
    usize::try_from(place)
        .ok()
        .filter(|place| (1..=length).contains(place))
        .map(|place| place - 1)
        .ok_or_else(|| out_of_range(place, length))
}

/// As in GP, a negative place in a range counts from the end, and a range that ends before it begins is
/// empty.
fn positions(selection: Selection<i64>, length: usize) -> Result<Vec<usize>> {
    let from_end =
        |place: i64| if place < 0 { place.saturating_add_unsigned(length as u64 + 1) } else { place };
    Ok(match selection {
        Selection::All => (0..length).collect(),
        Selection::One(place) => vec![position(place, length)?],
        Selection::Except(place) => {
            let left_out = position(from_end(place), length)?;
            (0..length).filter(|&own| own != left_out).collect()
        }
        Selection::Range(first, last)
            if from_end(first).checked_sub(1) == Some(from_end(last))
                && (0..=length as i128).contains(&from_end(last).into()) =>
        {
            Vec::new()
        }
        Selection::Range(first, last) if from_end(first) > from_end(last) => {
            fail!(InvalidInput, "the range {first}..{last} goes backwards")
        }
        Selection::Range(first, last) => {
            (position(from_end(first), length)?..=position(from_end(last), length)?).collect()
        }
    })
}

fn no_entries(value: &Value) -> Failure {
    let hint = match value {
        Value::Symbolic(_) => ": polcoef(f, n) gives a coefficient",
        Value::Padic(_) => ": digit(x, n) gives a digit",
        Value::Text(_) => ": Vec(s) gives its characters",
        _ => "",
    };
    let text = print::text(value).map_or(String::new(), |text| format!(", {},", brief(&text)));
    invalid(format!("{}{text} has no entries{hint}", value.words()))
}

/// Where one entry is in the list's items, if the index picks just one.
fn entry_position(list: &List, places: Places) -> Result<Option<usize>> {
    Ok(match (list.kind, places.first, places.second) {
        (Kind::Map, ..) => fail!(InvalidInput, "a Map has no index: mapget(m, key) gives a value"),
        (Kind::Matrix(rows, columns), Selection::One(row), Some(Selection::One(column))) => {
            Some(position(row, rows)? * columns + position(column, columns)?)
        }
        (Kind::Matrix(..), _, None) => fail!(
            InvalidInput,
            "a matrix takes two indices: M[i, j] is an entry, M[i, ] a row and M[, j] a column"
        ),
        (_, Selection::One(place), None) => Some(position(place, list.items().len())?),
        _ => None,
    })
}

pub(crate) fn get(whole: &Value, places: Places) -> Result<Value> {
    let whole = matrix::expanded(whole)?;
    let list = whole.as_list().ok_or_else(|| no_entries(&whole))?;
    if let Some(position) = entry_position(list, places)? {
        return Ok(list.items()[position].clone());
    }
    let Some(second) = places.second else {
        return Value::list(
            list.kind_of_part(),
            positions(places.first, list.items().len())?
                .into_iter()
                .map(|own| list.items()[own].clone())
                .collect(),
        );
    };
    let Some((height, width)) = list.sizes().or((list.kind == Kind::Single).then_some((1, 1))) else {
        fail!(InvalidInput, "{} takes one index; an entry of an entry is v[i][j]", list.words());
    };
    let (rows, columns) = (positions(places.first, height)?, positions(second, width)?);
    let entry = |row: usize, column: usize| Ok(list.items()[rows[row] * width + columns[column]].clone());
    match (places.first, second) {
        (Selection::One(_), Selection::One(_)) => entry(0, 0),
        (Selection::One(_), _) => {
            Value::gathered(Kind::Row, (0..columns.len()).map(|column| entry(0, column)))
        }
        (_, Selection::One(_)) => Value::gathered(Kind::Column, (0..rows.len()).map(|row| entry(row, 0))),
        _ => Value::matrix(rows.len(), columns.len(), entry),
    }
}

/// The list, to be changed. It is copied only if another variable shares it.
pub(crate) fn own_list(whole: &mut Value) -> Result<&mut List> {
    if let std::borrow::Cow::Owned(expanded) = matrix::expanded(whole)? {
        *whole = expanded;
    }
    match whole {
        Value::List(list) => Ok(Arc::make_mut(list)),
        other => Err(no_entries(other)),
    }
}

/// Changes the entry that the indices lead to, in place.
pub(crate) fn change<T>(
    whole: &mut Value,
    path: &[Places],
    change: &mut dyn FnMut(&mut Value) -> Result<T>,
) -> Result<T> {
    let Some((&places, rest)) = path.split_first() else { return change(whole) };
    let list = own_list(whole)?;
    match entry_position(list, places)? {
        Some(position) => list.change(position, |entry| self::change(entry, rest, change)),
        None => fail!(InvalidInput, "a slice cannot be changed in place: assign to each entry"),
    }
}

/// Replaces an entry, or a row or a column of a matrix.
pub(crate) fn set(whole: &mut Value, places: Places, value: &Value) -> Result<()> {
    let list = own_list(whole)?;
    if let Some(position) = entry_position(list, places)? {
        return list.set(position, value.clone());
    }
    let (Some((height, width)), Some(second), Some(new)) = (list.sizes(), places.second, value.as_list())
    else {
        fail!(InvalidInput, "only an entry, or a list for a row or a column of a matrix, can be assigned");
    };
    let (rows, columns) = (positions(places.first, height)?, positions(second, width)?);
    if new.items().len() != rows.len() * columns.len() {
        fail!(
            InvalidInput,
            "this part of the matrix has {} entries, and the list has {}",
            rows.len() * columns.len(),
            new.items().len()
        );
    }
    let positions = rows.iter().flat_map(|row| columns.iter().map(move |column| row * width + column));
    positions.zip(new.items()).try_for_each(|(position, entry)| list.set(position, entry.clone()))
}
