//! Holds the variables between cells.
//!
//! Each cell compiles the generic functions here anew, so they are as thin as can be.

use padic_math::{Failure, ToValue, Value};
use std::any::{Any, TypeId};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

/// Converts the value at this address, which has the type that the function was made for.
type Reader = unsafe fn(*const ()) -> Result<Value, Failure>;

#[derive(Default)]
struct Store {
    variables: HashMap<String, Box<dyn Any>>,
    readers: HashMap<TypeId, Reader>,
    /// The variables that Rust has stored since the interpreter last asked, and whether each is a new one.
    written: HashMap<String, bool>,
    /// The variables that `:math` has assigned or killed since. Its thread may not drop their old values.
    outdated: HashSet<String>,
}

// SAFETY: only the thread of Rust's cells moves or drops a value. Another thread reads only those that have a
// `Reader`, whose types are `Sync`.
unsafe impl Send for Store {}

fn store() -> MutexGuard<'static, Store> {
    static STORE: LazyLock<Mutex<Store>> = LazyLock::new(Mutex::default);
    STORE.lock().unwrap_or_else(PoisonError::into_inner)
}

#[inline(never)]
fn insert(name: &str, value: Box<dyn Any>, is_new: bool) {
    // The value that goes is dropped once the store is free again.
    let _outgoing = {
        let mut store = store();
        *store.written.entry(name.into()).or_default() |= is_new;
        store.outdated.remove(name);
        if is_new || !store.variables.contains_key(name) {
            store.variables.insert(name.into(), value)
        } else {
            Some(value)
        }
    };
}

#[inline(never)]
fn remove(name: &str) -> Option<Box<dyn Any>> {
    store().variables.remove(name)
}

/// Whether each variable is there with its type. The kernel is told of those that are not.
pub fn holds(expected: &[(&str, TypeId)]) -> bool {
    crate::interpreter::before_lending(expected.iter().map(|(name, _)| *name));
    let is_lost = |(name, type_id): &&(&str, TypeId)| {
        store().variables.get(*name).is_none_or(|value| (**value).type_id() != *type_id)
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

#[inline(never)]
fn add_reader(type_id: TypeId, reader: Reader) {
    // What is discarded is stored as `()`.
    if type_id != TypeId::of::<()>() {
        store().readers.insert(type_id, reader);
    }
}

/// Lets `:math` read the variables of this type.
pub(crate) fn make_readable<T: ToValue + Sync>() {
    // SAFETY: `read` calls it only with the address of a value whose type has this identity.
    add_reader(typeid::of::<T>(), |value| unsafe { &*value.cast::<T>() }.to_value());
}

/// Stores a value that comes from `:math`. It does not count as written, as the interpreter has it already.
pub(crate) fn put_readable<T: ToValue + Sync + 'static>(name: &str, value: T) {
    make_readable::<T>();
    put(name, value);
    store().written.remove(name);
}

/// `None` if there is no such variable, or `:math` cannot read its type.
pub(crate) fn read(name: &str) -> Option<Result<Value, Failure>> {
    let store = store();
    let value: &dyn Any = &**store.variables.get(name).filter(|_| !store.outdated.contains(name))?;
    let reader = store.readers.get(&value.type_id())?;
    // SAFETY: the reader was made for this value's type.
    Some(unsafe { reader(std::ptr::from_ref(value).cast()) })
}

pub(crate) fn mark_outdated(name: &str) {
    store().outdated.insert(name.into());
}

pub(crate) fn take_written() -> HashMap<String, bool> {
    std::mem::take(&mut store().written)
}
