//! Holds the variables between cells.
//!
//! Each cell compiles the generic functions here anew, so they are as thin as can be.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

thread_local! {
    static VARIABLES: RefCell<HashMap<String, Box<dyn Any>>> = RefCell::default();
}

#[inline(never)]
fn insert(name: &str, value: Box<dyn Any>, replace: bool) {
    // The value that goes is dropped once the map is free again.
    let _outgoing = VARIABLES.with_borrow_mut(|variables| match replace || !variables.contains_key(name) {
        true => variables.insert(name.into(), value),
        false => Some(value),
    });
}

#[inline(never)]
fn remove(name: &str) -> Option<Box<dyn Any>> {
    VARIABLES.with_borrow_mut(|variables| variables.remove(name))
}

/// Whether each variable is there with its type. The kernel is told of those that are not.
pub fn holds(expected: &[(&str, TypeId)]) -> bool {
    let is_lost = |(name, type_id): &&(&str, TypeId)| {
        VARIABLES
            .with_borrow(|variables| variables.get(*name).is_none_or(|value| (**value).type_id() != *type_id))
    };
    expected.iter().filter(is_lost).map(|(name, _)| crate::runtime::unkept(name)).count() == 0
}

/// For a variable that `holds` has found.
pub fn take<T: 'static>(name: &str) -> T {
    let Some(value) = remove(name) else { unreachable!() };
    let Ok(value) = value.downcast() else { unreachable!() };
    *value
}

pub fn put<T: 'static>(name: &str, value: T) {
    insert(name, Box::new(value), true);
}

/// Puts back what was taken, unless the cell has made a new variable of this name.
pub fn restore<T: 'static>(name: &str, value: T) {
    insert(name, Box::new(value), false);
}

pub fn discard(name: &str) {
    put(name, ());
}

/// A value that is made once, such as the runtime for `.await`.
pub fn shared<T: 'static>(name: &str, make: impl FnOnce() -> T) -> Rc<T> {
    let earlier = remove(name).and_then(|value| value.downcast::<Rc<T>>().ok());
    let value = earlier.map_or_else(|| Rc::new(make()), |value| *value);
    put(name, value.clone());
    value
}
