//! A list of tuples as a table.

use crate::page::{Block, Cell, Line, Mark, Role, Span, View, shorten, table_under};
use crate::{Notation, Rich, csv};
use padic_core::Error;
use std::panic::RefUnwindSafe;
use std::path::Path;
use std::sync::Arc;

const WIDEST_CELL: usize = 70;

type RowViews = Arc<dyn Fn(usize, Notation) -> View + Send + Sync + RefUnwindSafe>;

/// The parts of a tuple, or the value alone.
fn fields(row: View) -> Vec<View> {
    if row.fields.is_empty() { vec![row] } else { row.fields }
}

/// Whether this is a tuple of things that each fit a line.
pub(super) fn is_row(view: &View) -> bool {
    !view.fields.is_empty()
        && view.fields.iter().all(|field| field.figure().is_none() && !field.text().contains('\n'))
}

fn cell(field: &View) -> Cell {
    match &field.blocks[..] {
        [] if field.is_string => Role::Label.text(field.text()),
        [] => Role::Number.text(shorten(&field.text(), WIDEST_CELL)),
        [Block::Line(line)] if field.text().len() > WIDEST_CELL / 2 => Role::Label.of(line.clone()),
        [Block::Line(line)] => Role::Number.of(line.clone()),
        _ => {
            let digits = shorten(field.whole.as_ref().unwrap_or(&field.text()), WIDEST_CELL);
            Role::Number.of(Line::default().and(Span::Digits(digits, Mark::Plain)))
        }
    }
}

pub(super) fn block(headings: &[String], count: usize, row: &dyn Fn(usize) -> View, whole: bool) -> Block {
    let cells = |index| {
        let mut cells: Vec<Cell> = fields(row(index)).iter().map(cell).collect();
        // A row that is `None` or an error has one part.
        cells.resize(cells.len().max(headings.len()), Role::Number.text(""));
        cells
    };
    table_under(headings.iter().map(Line::text).collect(), count, &cells, whole)
}

/// Every row, and every digit.
fn csv(headings: &[String], count: usize, row: &dyn Fn(usize) -> View) -> String {
    let field = |field: View| match field.is_string {
        true => csv::text_field(&field.text()),
        false => csv::value_field(field.whole.as_ref().unwrap_or(&field.text())),
    };
    let head =
        (!headings.is_empty()).then(|| csv::line(headings.iter().map(|heading| csv::text_field(heading))));
    let rows = (0..count).inspect(|_| padic_core::watch::checkpoint());
    head.into_iter().chain(rows.map(|index| csv::line(fields(row(index)).into_iter().map(field)))).collect()
}

/// A file has every row, where the screen leaves some out.
pub(super) fn save(
    headings: &[String],
    count: usize,
    row: &dyn Fn(usize) -> View,
    path: &Path,
) -> std::io::Result<()> {
    let is_csv = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
    let view = View::new(Vec::from_iter((!is_csv).then(|| block(headings, count, row, true))));
    crate::files::save(&view, &|| Some(csv(headings, count, row)), path)
}

/// Rows under headings.
#[derive(Clone)]
pub struct Table {
    headings: Vec<String>,
    count: usize,
    row: RowViews,
}

/// A list of tuples, which can be given headings.
pub trait Rows {
    /// The table with a heading over each column. It has at most 1,000,000 rows.
    ///
    /// ```
    /// # use padic_display::prelude::*;
    /// let squares = (1..=2).map(|n| (n, n * n)).headings(&["n", "square"])?;
    /// assert_eq!(squares.csv(), "\"n\",\"square\"\r\n1,1\r\n2,4\r\n");
    /// # Ok::<(), Error>(())
    /// ```
    fn headings(&self, headings: &[&str]) -> Result<Table, Error>;
}

impl<R> Rows for R
where
    R: IntoIterator<Item: Rich + Send + Sync + RefUnwindSafe + 'static> + Clone,
{
    fn headings(&self, headings: &[&str]) -> Result<Table, Error> {
        let rows = crate::bounded::bounded(self.clone(), "rows")?;
        Table::new(headings, rows.len(), Arc::new(move |index, notation| rows[index].view(notation)))
    }
}

impl Table {
    fn new(headings: &[&str], count: usize, row: RowViews) -> Result<Self, Error> {
        let columns = if count == 0 { headings.len() } else { fields(row(0, Notation::default())).len() };
        if columns != headings.len() {
            return Err(Error::InvalidInput(format!(
                "there are {columns} columns but {} headings",
                headings.len()
            )));
        }
        Ok(Self { headings: headings.iter().map(|&heading| heading.into()).collect(), count, row })
    }

    /// The headings and every row, with no digit left out.
    pub fn csv(&self) -> String {
        csv(&self.headings, self.count, &|index| (self.row)(index, Notation::default()))
    }
}

impl Rich for Table {
    fn view(&self, notation: Notation) -> View {
        View::new(vec![block(&self.headings, self.count, &|index| (self.row)(index, notation), false)])
    }

    fn save(&self, path: impl AsRef<Path>) -> std::io::Result<()> {
        save(&self.headings, self.count, &|index| (self.row)(index, Notation::default()), path.as_ref())
    }
}
