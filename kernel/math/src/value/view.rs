//! How a value is shown. One that the library has a type for looks as it does in Rust.

use super::{Core, Form, Function, Kind, List, Value, print};
use num_traits::ToPrimitive;
use padic_core::__formula::INDETERMINATE;
use padic_core::{BigInt, BigRational, Valuation};
use padic_display::{Datum, Notation, Rich, View};
use std::path::Path;

/// Longer lists are no rows of a table.
const MOST_COLUMNS: usize = 24;

fn text(value: &Value) -> String {
    print::text(value).unwrap_or_else(|failure| failure.message())
}

/// A list as a row of a table.
#[derive(Clone)]
pub(crate) struct TableRow(pub(crate) Value);

impl Rich for TableRow {
    fn view(&self, notation: Notation) -> View {
        match self.0.as_list().filter(|list| list.sizes().is_none()) {
            Some(list) => View::of_row(
                list.items().iter().map(|item| item.view(notation)).collect(),
                list.kind.brackets(),
            ),
            None => self.0.view(notation),
        }
    }
}

impl List {
    /// Whether its items are lists of one length, as the rows of a table are.
    fn is_table(&self) -> bool {
        let width =
            |item: &Value| item.as_list().filter(|row| row.sizes().is_none()).map(|row| row.items().len());
        let first = self.items().first().and_then(width).filter(|width| (2..=MOST_COLUMNS).contains(width));
        first.is_some() && self.items().iter().all(|item| width(item) == first)
    }

    /// Its items, or the rows of a matrix.
    pub(crate) fn table_rows(&self) -> crate::failure::Result<Vec<TableRow>> {
        match self.sizes() {
            Some(_) => {
                self.rows().into_iter().map(|row| Value::list(Kind::Tuple, row).map(TableRow)).collect()
            }
            None => Ok(self.items().iter().cloned().map(TableRow).collect()),
        }
    }

    fn view(&self, whole: &Value, notation: Notation) -> View {
        let items = self.items();
        match self.kind {
            Kind::Matrix(..) if self.holds_factors() => self.table_rows().unwrap_or_default().view(notation),
            Kind::Matrix(..) | Kind::Single if let Ok(Some(own)) = whole.to_core() => match own {
                Core::Matrix(a) => a.view(notation),
                Core::PadicMatrix(a) => a.view(notation),
                _ => unreachable!("a list is a matrix to the library"),
            },
            Kind::Matrix(rows @ 1.., columns @ 1..) => View::of_matrix(
                [rows, columns],
                &|row, column| text(&items[row * columns + column]),
                &text(whole),
            ),
            Kind::Matrix(..) | Kind::Map => View::plain(text(whole)),
            Kind::Tuple => TableRow(whole.clone()).view(notation),
            _ if self.is_table() => View::of_list(
                items.len(),
                &|index| TableRow(items[index].clone()).view(notation),
                self.kind.brackets(),
            ),
            _ => View::of_list(items.len(), &|index| items[index].view(notation), self.kind.brackets()),
        }
    }
}

impl Rich for Value {
    fn view(&self, notation: Notation) -> View {
        match self {
            Self::Nothing => View::plain("nothing"),
            Self::Truth(truth) => truth.view(notation),
            Self::Small(small) => BigRational::from(BigInt::from(*small)).view(notation),
            Self::AtLeast(bound) => Valuation::AtLeast(*bound).view(notation),
            Self::Float(_) | Self::Infinity(_) => View::plain(text(self)),
            Self::Exact(exact) => exact.view(notation),
            Self::Padic(x) => x.view(notation),
            Self::Symbolic(own) => match &own.form {
                Form::Exact(f) if &*own.variable == INDETERMINATE => f.view(notation),
                Form::Padic(f) if &*own.variable == INDETERMINATE => f.view(notation),
                Form::PadicSeries(f) => f.view(notation),
                _ => View::of_formula(&text(self)),
            },
            Self::Residue(_) => View::of_formula(&text(self)),
            Self::Text(text) => text.view(notation),
            Self::List(list) => list.view(self, notation),

            Self::Function(function)
                if let Function::Users(closure) = &**function
                    && let Some(f) = &closure.polynomial =>
            {
                f.view(notation)
            }
            Self::Function(_) => View::plain(text(self)),
            Self::Object(object) => object.view(notation),
        }
    }

    fn save(&self, path: impl AsRef<Path>) -> std::io::Result<()> {
        let path = path.as_ref();
        let is_csv = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
        match self {
            Self::Object(object) => object.save(path),
            Self::List(list) if list.sizes().is_none() && list.kind != Kind::Single || is_csv => {
                list.table_rows().map_err(std::io::Error::other)?.save(path)
            }
            _ => self.view(Notation::default()).save(path),
        }
    }
}

/// A number against its index, or a list of numbers as one point.
impl Datum for Value {
    fn places_on_axes(&self) -> Vec<Option<f64>> {
        let place = |value: &Self| match value {
            Self::AtLeast(_) | Self::Nothing => None,
            Self::Exact(exact) => exact.to_f64(),
            _ => value.simplest().ok()?.as_float(),
        };
        self.as_list().map_or_else(|| vec![place(self)], |list| list.items().iter().map(place).collect())
    }
}
