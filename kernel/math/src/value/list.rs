//! Rows, columns, matrices and their kin, with the count that keeps them within the limits.

use super::Value;
use crate::failure::Result;
use crate::limits;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Row,
    Column,
    /// A row that was written with one number in it. It is also a matrix, as `[5]` has always been one here.
    Single,
    /// GP's `List`.
    Growing,
    Tuple,
    /// Its rows and columns. The entries go row by row.
    Matrix(usize, usize),
    /// Pairs of a key and its value, in the order of the keys.
    Map,
}

#[derive(Clone)]
pub(crate) struct List {
    pub(crate) kind: Kind,
    items: Vec<Value>,
    /// The entries, with those of the lists in it.
    entries: usize,
    /// It stays if the deepest entry is replaced, so it may be too high.
    depth: u16,
    /// Rust's type for the items, where it is known beforehand. An empty list has no other way to tell.
    pub(crate) item_type: Option<fn() -> String>,
}

fn entries(item: &Value) -> usize {
    1 + item.as_list().map_or(0, |list| list.entries)
}

impl List {
    pub(crate) fn empty(kind: Kind) -> Self {
        Self { kind, items: Vec::new(), entries: 0, depth: 1, item_type: None }
    }

    pub(crate) fn new(kind: Kind, items: Vec<Value>) -> Result<Self> {
        let entries = limits::entries(items.iter().map(entries).fold(0, usize::saturating_add))?;
        let depth = limits::depth(1 + items.iter().map(Value::depth).max().unwrap_or(0))?;
        Ok(Self { kind, items, entries, depth, item_type: None })
    }

    pub(crate) fn items(&self) -> &[Value] {
        &self.items
    }

    pub(crate) fn depth(&self) -> u16 {
        self.depth
    }

    /// Counts an item that comes, in the place of one with so many entries.
    fn admit(&mut self, item: &Value, leaving: usize) -> Result<()> {
        (self.entries, self.depth) = (
            limits::entries(self.entries - leaving + entries(item))?,
            limits::depth(self.depth.max(1 + item.depth()))?,
        );
        Ok(())
    }

    pub(crate) fn push(&mut self, item: Value) -> Result<()> {
        self.insert(self.items.len(), item)
    }

    pub(crate) fn insert(&mut self, index: usize, item: Value) -> Result<()> {
        self.admit(&item, 0)?;
        self.items.insert(index, item);
        self.kind = if self.kind == Kind::Single { Kind::Row } else { self.kind };
        Ok(())
    }

    pub(crate) fn remove(&mut self, index: usize) {
        self.entries -= entries(&self.items.remove(index));
        self.kind = if self.kind == Kind::Single { Kind::Row } else { self.kind };
    }

    pub(crate) fn set(&mut self, index: usize, item: Value) -> Result<()> {
        self.admit(&item, entries(&self.items[index]))?;
        self.items[index] = item;
        Ok(())
    }

    /// Changes an item in place, so that a list inside it is not copied.
    pub(crate) fn change<T>(
        &mut self,
        index: usize,
        change: impl FnOnce(&mut Value) -> Result<T>,
    ) -> Result<T> {
        let item = &mut self.items[index];
        let before = entries(item);
        let outcome = change(item);
        (self.entries, self.depth) =
            (self.entries - before + entries(item), self.depth.max(1 + item.depth()));
        limits::entries(self.entries).and(limits::depth(self.depth)).and(outcome)
    }

    /// The rows and the columns, if it is a matrix.
    pub(crate) fn sizes(&self) -> Option<(usize, usize)> {
        if let Kind::Matrix(rows, columns) = self.kind { Some((rows, columns)) } else { None }
    }

    /// What `#` gives: of a matrix, the columns.
    pub(crate) fn length(&self) -> usize {
        self.sizes().map_or(self.items.len(), |(_, columns)| columns)
    }

    /// A list of the same kind and size.
    pub(crate) fn map(&self, map: impl FnMut(&Value) -> Result<Value>) -> Result<Value> {
        Value::gathered(self.kind, self.items.iter().map(map))
    }

    /// Its kind, for a list of another length.
    pub(crate) fn kind_of_part(&self) -> Kind {
        if matches!(self.kind, Kind::Column | Kind::Growing) { self.kind } else { Kind::Row }
    }

    pub(crate) fn words(&self) -> &'static str {
        match self.kind {
            Kind::Row | Kind::Single => "a row",
            Kind::Column => "a column",
            Kind::Growing => "a List",
            Kind::Tuple => "a tuple",
            Kind::Matrix(..) => "a matrix",
            Kind::Map => "a Map",
        }
    }
}

impl From<List> for Value {
    fn from(list: List) -> Self {
        Self::List(Arc::new(list))
    }
}

impl Value {
    pub(crate) fn list(kind: Kind, items: Vec<Self>) -> Result<Self> {
        List::new(kind, items).map(Self::from)
    }

    pub(crate) fn row(items: Vec<Self>) -> Result<Self> {
        Self::list(Kind::Row, items)
    }

    /// A list that stops at the first failure, at an interrupt, and at the limit on entries.
    pub(crate) fn gathered(kind: Kind, items: impl IntoIterator<Item = Result<Self>>) -> Result<Self> {
        let mut list = List::empty(Kind::Row);
        for item in items {
            padic_core::watch::checkpoint();
            list.push(item?)?;
        }
        Ok(List { kind, ..list }.into())
    }

    pub(crate) fn matrix(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> Result<Self>,
    ) -> Result<Self> {
        let count = limits::entries(rows.saturating_mul(columns))
            .and(limits::entries(rows.max(columns)))
            .map(|_| rows * columns)?;
        // As in GP, a matrix with no columns has no rows.
        let kind = Kind::Matrix(if columns == 0 { 0 } else { rows }, columns);
        Self::gathered(kind, (0..count).map(|index| entry(index / columns, index % columns)))
    }
}
