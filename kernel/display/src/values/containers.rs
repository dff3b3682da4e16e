//! Rust's own values, and lists, options, results and tuples of anything rich.
//!
//! The generic parts only gather views: cells are compiled unoptimised, and each pays for them.

use super::formulas::{corners, decimal};
use super::{rich, rows};
use crate::page::{Block, LONGEST_TEXT, Line, View, grouped};
use crate::{Notation, Rich};
use padic_core::{BigInt, BigUint};
use std::path::Path;

const MOST_TABLES: usize = 12;
const MOST_INLINE: usize = 200;

const LONGEST_FORMULA: usize = 600;
const MOST_GATHERED: usize = 100_000;
const UNGATHERED: &str = "a sequence that may pass the limit of 100,000 items: .take(n) gives its first n";

macro_rules! as_debug {
    ($($type:ty),+) => { rich! { $($type: |value| View::plain(format!("{value:?}"));)+ } };
}
as_debug!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, f32, f64, bool, char, ());

rich! {
    BigInt: |value| View::default().with_text_within(decimal(value), LONGEST_TEXT);
    BigUint: |value| BigInt::from(value.clone()).view(Notation::default());
    str: |text| View { is_string: true, ..View::plain(text) };
    String: |text| text.as_str().view(Notation::default());
    View: |view| view.clone();
}

/// A single short line can stand in a row with others.
fn as_line(view: &View) -> Option<Line> {
    match &view.blocks[..] {
        [] => Some(Line::text(view.text())),
        [Block::Line(line)] if view.text().len() <= 24 => Some(line.clone()),
        _ => None,
    }
}

fn sequence(count: usize, item: &dyn Fn(usize) -> View, [open, close]: [&str; 2]) -> View {
    let mut views: Vec<View> = Vec::new();
    let (mut rich, mut inline) = (false, true);
    while views.len() < count && (!rich || views.len() < if inline { MOST_INLINE } else { MOST_TABLES }) {
        let view = item(views.len()).quoted();
        rich |= !view.blocks.is_empty();
        inline &= as_line(&view).is_some();
        views.push(view);
    }
    let more = (count > views.len()).then(|| format!("… and {} more", grouped(count - views.len())));
    let texts: Vec<String> = views.iter().map(View::text).chain(more.clone()).collect();
    let text = format!(
        "{open}{}{close}",
        texts.join(if texts.iter().any(|text| text.contains('\n')) { ",\n\n" } else { ", " })
    );
    let blocks = if !rich {
        Vec::new()
    } else if inline {
        let items: Vec<_> =
            views.iter().flat_map(as_line).chain(more.map(Line::text)).map(|line| line.0).collect();
        vec![Block::Line(Line(
            [Line::text(open).0, items.join(&Line::text(", ").0[..]), Line::text(close).0].concat(),
        ))]
    } else {
        views
            .iter()
            .map(|view| Block::Item(view.blocks_or_text()))
            .chain(more.map(|more| Block::Caption(Line::text(more))))
            .collect()
    };
    View::new(blocks).with_text(text)
}

/// A list of tuples is a table, and keeps the text of a list.
fn list(count: usize, item: &dyn Fn(usize) -> View, brackets: [&str; 2]) -> View {
    let listed = sequence(count, item, brackets);
    match count > 0 && rows::is_row(&item(0)) {
        true => View { blocks: vec![rows::block(&[], count, item, false)], ..listed },
        false => listed,
    }
}

fn save_list(count: usize, item: &dyn Fn(usize) -> View, path: &Path) -> std::io::Result<()> {
    let is = |wanted: &str| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted));
    match is("csv") || !is("txt") && count > 0 && rows::is_row(&item(0)) {
        true => rows::save(&[], count, item, path),
        false => crate::files::save(&list(count, item, ["[", "]"]), &|| None, path),
    }
}

fn tuple(fields: Vec<View>) -> View {
    View::of_row(fields, ["(", ")"])
}

/// For the interpreter, whose values have no Rust type to pick their view by.
#[doc(hidden)]
impl View {
    /// A list between these brackets. It is a table if its items are rows.
    pub fn of_list(count: usize, item: &dyn Fn(usize) -> View, brackets: [&str; 2]) -> Self {
        list(count, item, brackets)
    }

    /// A list between these brackets, as a row of a table.
    pub fn of_row(fields: Vec<View>, brackets: [&str; 2]) -> Self {
        let listed = sequence(fields.len(), &|index| fields[index].clone(), brackets);
        Self { fields, ..listed }
    }

    /// A value whose text is a formula. A short one is typeset.
    pub fn of_formula(text: &str) -> Self {
        let blocks = typeset(text).map(|latex| Block::Line(Line::math(latex)));
        Self::new(Vec::from_iter(blocks)).with_text_within(text, LONGEST_TEXT)
    }

    /// A matrix of any shape, given the text of each entry and of the whole.
    pub fn of_matrix(sizes: [usize; 2], entry: &dyn Fn(usize, usize) -> String, text: &str) -> Self {
        let entry = |row, column| typeset(&entry(row, column)).unwrap_or_else(|| "\\ldots".into());
        Self::new(vec![Block::Line(Line::default().and(corners(sizes, [12; 2], entry)))])
            .with_text_within(text, LONGEST_TEXT)
    }
}

fn typeset(text: &str) -> Option<String> {
    let statements = (text.len() <= LONGEST_FORMULA).then(|| padic_core::__formula::typeset(text).ok())??;
    if let [(formula, None)] = &statements[..] { Some(formula.clone()) } else { None }
}

/// `Some(x)` and `Ok(x)` show as x does when it is rich; the text keeps the wrapper otherwise.
fn wrapped(name: &str, view: View) -> View {
    if view.blocks.is_empty() { View::plain(format!("{name}({})", view.quoted().text())) } else { view }
}

impl<T: Rich + ?Sized> Rich for &T {
    fn view(&self, notation: Notation) -> View {
        (**self).view(notation)
    }

    fn save(&self, path: impl AsRef<Path>) -> std::io::Result<()> {
        (**self).save(path)
    }
}

impl<T: Rich> Rich for [T] {
    fn view(&self, notation: Notation) -> View {
        list(self.len(), &|index| self[index].view(notation), ["[", "]"])
    }

    fn save(&self, path: impl AsRef<Path>) -> std::io::Result<()> {
        save_list(self.len(), &|index| self[index].view(Notation::default()), path.as_ref())
    }
}

impl<T: Rich> Rich for Vec<T> {
    fn view(&self, notation: Notation) -> View {
        self[..].view(notation)
    }

    fn save(&self, path: impl AsRef<Path>) -> std::io::Result<()> {
        self[..].save(path)
    }
}

impl<T: Rich, const N: usize> Rich for [T; N] {
    fn view(&self, notation: Notation) -> View {
        self[..].view(notation)
    }

    fn save(&self, path: impl AsRef<Path>) -> std::io::Result<()> {
        self[..].save(path)
    }
}

fn gathered<I: Iterator + Clone>(items: &I) -> Option<Vec<I::Item>> {
    items.size_hint().1.is_some_and(|most| most <= MOST_GATHERED).then(|| items.clone().collect())
}

/// What Sage would write as a comprehension shows as the list that it makes.
macro_rules! as_list {
    ($($adapter:ident<$($parameter:ident),+>),+) => {$(
        impl<$($parameter),+> Rich for std::iter::$adapter<$($parameter),+>
        where
            Self: Iterator<Item: Rich> + Clone,
        {
            fn view(&self, notation: Notation) -> View {
                gathered(self).map_or_else(|| View::plain(UNGATHERED), |items| items.view(notation))
            }

            fn save(&self, path: impl AsRef<Path>) -> std::io::Result<()> {
                gathered(self).ok_or_else(|| std::io::Error::other(UNGATHERED))?.save(path)
            }
        }
    )+};
}
as_list!(Map<I, F>, Filter<I, F>, FilterMap<I, F>, Enumerate<I>, Zip<A, B>, Take<I>, Skip<I>, Rev<I>);

impl<T: Rich> Rich for Option<T> {
    fn view(&self, notation: Notation) -> View {
        match self {
            Some(value) => wrapped("Some", value.view(notation)),
            None => View::plain("None"),
        }
    }
}

impl<T: Rich, E: std::fmt::Display> Rich for Result<T, E> {
    fn view(&self, notation: Notation) -> View {
        match self {
            Ok(value) => wrapped("Ok", value.view(notation)),
            Err(error) => failure(error),
        }
    }
}

fn failure(error: &dyn std::fmt::Display) -> View {
    View::plain(format!("Err: {error:#}"))
}

macro_rules! tuple {
    ($($($item:ident $index:tt),+;)+) => {$(
        impl<$($item: Rich),+> Rich for ($($item,)+) {
            fn view(&self, notation: Notation) -> View {
                tuple(vec![$(self.$index.view(notation)),+])
            }
        }
    )+};
}
tuple! {
    A 0, B 1;
    A 0, B 1, C 2;
    A 0, B 1, C 2, D 3;
    A 0, B 1, C 2, D 3, E 4;
    A 0, B 1, C 2, D 3, E 4, F 5;
    A 0, B 1, C 2, D 3, E 4, F 5, G 6;
    A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7;
}
