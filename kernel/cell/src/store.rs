//! Holds the variables between cells, behind the calls that evcxr generates.
//!
//! evcxr's own store is compiled into every cell, hash map and all, which is half of a cell's
//! compile time. This one is compiled once, and its generic part is as thin as can be.

use std::any::Any;
use std::collections::HashMap;
use std::sync::Arc;

/// evcxr takes this line to mean that it must forget the variable.
const EVCXR_TYPE_CHANGED: &str = "EVCXR_VARIABLE_CHANGED_TYPE:";

#[derive(Default)]
pub struct VariableStore(HashMap<String, Box<dyn Any>>);

pub fn create_variable_store() -> *mut VariableStore {
    Box::into_raw(Box::default())
}

impl VariableStore {
    #[inline(never)]
    fn put(&mut self, name: &str, value: Box<dyn Any>) {
        self.0.insert(name.into(), value);
    }

    #[inline(never)]
    fn holds(&self, name: &str, is_right_type: fn(&dyn Any) -> bool) -> bool {
        let holds = self.0.get(name).is_some_and(|value| is_right_type(&**value));
        if !holds {
            println!("{EVCXR_TYPE_CHANGED}{name}");
        }
        holds
    }

    #[inline(never)]
    fn take(&mut self, name: &str) -> Box<dyn Any> {
        self.0.remove(name).unwrap_or_else(|| lost(name))
    }

    pub fn put_variable<T: 'static>(&mut self, name: &str, value: T) {
        self.put(name, Box::new(value));
    }

    pub fn check_variable<T: 'static>(&self, name: &str) -> bool {
        self.holds(name, <dyn Any>::is::<T>)
    }

    pub fn take_variable<T: 'static>(&mut self, name: &str) -> T {
        match self.take(name).downcast() {
            Ok(value) => *value,
            Err(_) => lost(name),
        }
    }

    /// evcxr keeps its async runtime here.
    pub fn lazy_arc<T: 'static>(&mut self, name: &str, create: impl FnOnce() -> T) -> Arc<T> {
        let shared = if self.0.contains_key(name) { self.take_variable(name) } else { Arc::new(create()) };
        self.put_variable(name, Arc::clone(&shared));
        shared
    }
}

fn lost(name: &str) -> ! {
    panic!("the variable `{name}` is no longer there")
}
