//! Arithmetic of lists, and linear algebra over any field. What is square, over Q or Q_p, is the library's.

use super::{Core, Kind, List, Object, Value, arithmetic, compare};
use crate::failure::{Result, fail};
use crate::tree::Binary;
use padic_core::__formula::{self as formula, Operator};
use std::borrow::Cow;

pub(crate) fn is_list(value: &Value) -> bool {
    match value {
        Value::Object(object) => matches!(**object, Object::PadicMatrix(_) | Object::NewtonPolygon(_)),
        _ => matches!(value, Value::List(_)),
    }
}

/// The value, with the library's p-adic matrix as a list of its entries, and a Newton polygon as GP has it:
/// the valuations of the roots, falling.
pub(crate) fn expanded(value: &Value) -> Result<Cow<'_, Value>> {
    let Value::Object(object) = value else { return Ok(Cow::Borrowed(value)) };
    if let Object::NewtonPolygon(polygon) = &**object {
        let valuations = polygon.root_valuations();
        return Value::gathered(Kind::Row, valuations.iter().rev().map(super::ToValue::to_value))
            .map(Cow::Owned);
    }
    let Object::PadicMatrix(matrix) = &**object else { return Ok(Cow::Borrowed(value)) };
    let ((rows, columns), entries) =
        (matrix.dimensions(), formula::parts(&Core::PadicMatrix(matrix.clone())));
    Value::gathered(
        Kind::Matrix(rows, columns),
        entries.into_iter().map(|entry| Value::from_core(entry, None)),
    )
    .map(Cow::Owned)
}

impl List {
    /// A row or a column counts as a matrix here.
    pub(crate) fn as_sizes(&self) -> (usize, usize) {
        self.sizes().unwrap_or(if self.kind == Kind::Column {
            (self.items().len(), 1)
        } else {
            (1, self.items().len())
        })
    }

    pub(crate) fn rows(&self) -> Vec<Vec<Value>> {
        let (rows, columns) = self.as_sizes();
        (0..rows).map(|row| self.items()[row * columns..][..columns].to_vec()).collect()
    }

    pub(crate) fn column(&self, column: usize) -> impl Iterator<Item = &Value> {
        self.items().iter().skip(column).step_by(self.as_sizes().1)
    }

    fn is_vector(&self) -> bool {
        matches!(self.kind, Kind::Row | Kind::Single | Kind::Column)
    }

    fn square_size(&self) -> Option<usize> {
        self.sizes()
            .filter(|(rows, columns)| rows == columns)
            .map(|sizes| sizes.0)
            .or((self.kind == Kind::Single).then_some(1))
    }

    fn shape(&self) -> String {
        match self.sizes() {
            Some((rows, columns)) => format!("a {rows} × {columns} matrix"),
            None => format!("{} of {}", self.words(), self.items().len()),
        }
    }
}

pub(crate) fn identity(size: usize, diagonal: &Value) -> Result<Value> {
    Value::matrix(size, size, |i, j| Ok(if i == j { diagonal.clone() } else { Value::Small(0) }))
}

pub(crate) fn is_single(value: &Value) -> bool {
    value.as_list().is_some_and(|list| list.kind == Kind::Single)
}

/// A 1 × 1 result of a row such as `[5]` is such a row again.
fn keeping_single(result: Value, operands: [&Value; 2]) -> Value {
    match result.as_list() {
        Some(list) if operands.into_iter().any(is_single) && list.sizes() == Some((1, 1)) => {
            let mut single = list.clone();
            single.kind = Kind::Single;
            single.into()
        }
        _ => result,
    }
}

pub(super) fn combine(left: &Value, operator: Operator, right: &Value) -> Result<Value> {
    let is_number = |value: &Value| value.as_symbolic().is_none();
    if let Some((a, b)) =
        left.to_core()?.zip(right.to_core()?).filter(|_| is_number(left) && is_number(right))
    {
        return Ok(keeping_single(
            Value::from_core(formula::combine(&a, operator, &b)?, None)?,
            [left, right],
        ));
    }
    let (left, right) = (&*expanded(left)?, &*expanded(right)?);
    let entrywise = |a: &Value, b: &Value| match (a, b) {
        (Value::Small(0), Value::Padic(_)) | (Value::Padic(_), Value::Small(0))
            if operator == Operator::Multiply =>
        {
            Ok(Value::Small(0))
        }
        _ => arithmetic::binary(a, Binary::Arithmetic(operator), b),
    };
    let is_sum = matches!(operator, Operator::Add | Operator::Subtract);
    let numeric = |value| Value::as_list(value).filter(|list| list.is_vector() || list.sizes().is_some());
    match (numeric(left), numeric(right)) {
        (Some(a), Some(b))
            if is_sum
                && a.as_sizes() == b.as_sizes()
                && (a.kind == Kind::Column) == (b.kind == Kind::Column) =>
        {
            Value::gathered(
                if b.kind == Kind::Row { b.kind } else { a.kind },
                a.items().iter().zip(b.items()).map(|(a, b)| entrywise(a, b)),
            )
        }
        (Some(a), Some(b)) if operator == Operator::Multiply => product(a, b),
        (_, Some(b)) if operator == Operator::Divide && b.square_size().is_some() => {
            arithmetic::multiply(left, &inverse(b)?)
        }
        (Some(a), Some(b)) => {
            fail!(InvalidInput, "the sizes do not fit: one is {}, and the other {}", a.shape(), b.shape())
        }
        _ if left.as_list().is_some() && right.as_list().is_some() => {
            Err(arithmetic::no_arithmetic(left, right))
        }
        (Some(a), None) if !is_sum => a.map(|entry| entrywise(entry, right)),
        (None, Some(b)) if operator == Operator::Multiply => b.map(|entry| entrywise(left, entry)),
        (Some(a), None) if let Some(size) = a.square_size() => {
            combine(left, operator, &identity(size, right)?)
        }
        (None, Some(b)) if let Some(size) = b.square_size() => {
            combine(&identity(size, left)?, operator, right)
        }
        // So that a sum of lists can start from 0.
        (Some(_), None) if right.is_exact_zero() => Ok(left.clone()),
        (None, Some(b)) if is_sum && left.is_exact_zero() => b.map(|entry| entrywise(left, entry)),
        _ => Err(arithmetic::no_arithmetic(left, right)),
    }
}

fn product(a: &List, b: &List) -> Result<Value> {
    let ((rows, inner), (other_inner, columns)) = (a.as_sizes(), b.as_sizes());
    let is_row = |list: &List| list.is_vector() && list.kind != Kind::Column;
    // As in GP, the empty matrix fits behind any other.
    if a.sizes().is_some() && b.sizes() == Some((0, 0)) {
        return Ok(b.clone().into());
    }
    if inner != other_inner || is_row(a) && b.kind == Kind::Row {
        fail!(
            InvalidInput,
            "the sizes do not fit a product: the first is {}, and the second {}. v~ is the transpose of v",
            a.shape(),
            b.shape()
        );
    }
    let entry = |row: usize, column: usize| {
        arithmetic::dot(a.items()[row * inner..][..inner].iter().zip(b.column(column)))
    };
    match (is_row(a), b.kind == Kind::Column) {
        (true, true) => entry(0, 0),
        (true, false) => Value::gathered(Kind::Row, (0..columns).map(|column| entry(0, column))),
        (false, true) => Value::gathered(Kind::Column, (0..rows).map(|row| entry(row, 0))),
        (false, false) => Value::matrix(rows, columns, entry),
    }
}

/// `None` if the library has this power.
pub(super) fn power(base: &Value, exponent: &Value) -> Option<Result<Value>> {
    let list = base.as_list()?;
    Some(match (list.square_size(), exponent.as_integer()) {
        _ if let Ok(Some((own, exponent))) =
            base.to_core().and_then(|own| Ok(own.zip(exponent.to_core()?))) =>
        {
            formula::power(&own, &exponent)
                .map_err(Into::into)
                .and_then(|power| Value::from_core(power, None))
                .map(|power| keeping_single(power, [base; 2]))
        }
        (Some(size), Some(whole)) => {
            identity(size, &Value::Small(1)).and_then(|one| arithmetic::integer_power(base, &whole, one))
        }
        (None, _) if list.is_vector() => list.map(|entry| arithmetic::binary(entry, Binary::Power, exponent)),
        _ => return None,
    })
}

pub(super) fn is_equal(left: &Value, right: &Value) -> Result<bool> {
    let is_matrix =
        |value: &Value| is_list(value) && value.as_list().is_none_or(|list| list.sizes().is_some());
    let (a, b) = (expanded(left)?, expanded(right)?);
    match (a.as_list(), b.as_list()) {
        (Some(a), Some(b)) => {
            let is_alike = (a.kind == Kind::Column) == (b.kind == Kind::Column)
                && (a.sizes() == b.sizes() || is_single(left) || is_single(right));
            let mut pairs = a.items().iter().zip(b.items());
            Ok(is_alike
                && a.items().len() == b.items().len()
                && pairs.try_fold(true, |so_far, (a, b)| {
                    Ok::<_, crate::Failure>(so_far && compare::is_equal(a, b)?)
                })?)
        }
        _ if left.is_exact_zero() || right.is_exact_zero() => {
            Ok(compare::is_zero(left)? && compare::is_zero(right)?)
        }
        _ if let Some((a, b)) = left
            .to_core()?
            .zip(right.to_core()?)
            .filter(|_| left.as_symbolic().or(right.as_symbolic()).is_none()) =>
        {
            compare::is_equal_in_core(&a, &b)
        }
        _ if is_matrix(left) || is_matrix(right) => Ok(arithmetic::subtract(left, right)
            .and_then(|difference| compare::is_zero(&difference))
            .unwrap_or(false)),
        _ => Ok(false),
    }
}

/// The reduced row echelon form of a matrix over a field.
pub(crate) struct Echelon {
    pub(crate) rows: Vec<Vec<Value>>,
    /// The column of each row's leading 1.
    pub(crate) pivots: Vec<usize>,
    /// The product of the pivots, with the sign of the exchanges.
    pub(crate) scale: Value,
}

/// Gauss and Jordan's elimination in the first columns. An entry is taken for 0 only if it is exactly that.
pub(crate) fn eliminate(mut rows: Vec<Vec<Value>>, columns: usize) -> Result<Echelon> {
    if rows.iter().flatten().any(|entry| matches!(entry, Value::Padic(_))) {
        fail!(InvalidInput, "a matrix with p-adic entries can have only exact numbers beside them");
    }
    let (mut pivots, mut scale) = (Vec::new(), Value::Small(1));
    for column in 0..columns {
        let (rank, mut found) = (pivots.len(), None);
        for (index, row) in rows.iter().enumerate().skip(rank) {
            let is_larger = |best: usize| match (&row[column], &rows[best][column]) {
                (Value::Float(a), Value::Float(b)) => a.abs() > b.abs(),
                _ => false,
            };
            if found.is_none_or(is_larger) && !compare::is_zero(&row[column])? {
                found = Some(index);
            }
        }
        let Some(found) = found else { continue };
        rows.swap(rank, found);
        let pivot = rows[rank][column].clone();
        scale =
            arithmetic::multiply(&if found == rank { scale } else { arithmetic::negative(&scale)? }, &pivot)?;
        let leading =
            rows[rank].iter().map(|entry| arithmetic::divide(entry, &pivot)).collect::<Result<Vec<_>>>()?;
        for row in &mut rows {
            padic_core::watch::checkpoint();
            let factor = row[column].clone();
            for (entry, above) in row.iter_mut().zip(&leading).skip(column) {
                *entry = arithmetic::subtract(entry, &arithmetic::multiply(&factor, above)?)?;
            }
        }
        rows[rank] = leading;
        pivots.push(column);
    }
    Ok(Echelon { rows, pivots, scale })
}

fn require_square(matrix: &List) -> Result<usize> {
    matrix.square_size().ok_or_else(|| {
        crate::failure::invalid(format!("{} stands where a square matrix is needed", matrix.shape()))
    })
}

/// The X with A·X = B, of the kind of B.
pub(crate) fn solve(matrix: &List, right_side: &List) -> Result<Value> {
    let size = require_square(matrix)?;
    if right_side.as_sizes().0 != size {
        fail!(
            InvalidInput,
            "the sizes do not fit: the system is {}, and its right side {}",
            matrix.shape(),
            right_side.shape()
        );
    }
    let Echelon { rows, pivots, .. } = eliminate(
        matrix.rows().into_iter().zip(right_side.rows()).map(|(a, b)| [a, b].concat()).collect(),
        size,
    )?;
    if pivots.len() < size {
        fail!(NotInvertible, "the matrix is singular: its rank is {}", pivots.len());
    }
    Value::list(right_side.kind, rows.iter().flat_map(|row| row[size..].to_vec()).collect())
}

fn inverse(matrix: &List) -> Result<Value> {
    let whole = Value::from(matrix.clone());
    match whole.to_core()? {
        Some(own) => Value::from_core(formula::power(&own, &Core::whole(-1))?, None),
        None => solve(
            matrix,
            identity(require_square(matrix)?, &Value::Small(1))?.as_list().expect("it is a matrix"),
        ),
    }
}

/// The coefficients of det(x − A), highest first, by Berkowitz's method, which needs no division.
pub(crate) fn characteristic_coefficients(matrix: &List) -> Result<Vec<Value>> {
    let (size, rows, mut terms) = (require_square(matrix)?, matrix.rows(), vec![Value::Small(1)]);
    for corner in 0..size {
        let mut powers = Vec::from_iter(rows[..corner].iter().map(|row| row[corner].clone()));
        let mut factors = vec![Value::Small(1), arithmetic::negative(&rows[corner][corner])?];
        for _ in 0..corner {
            factors.push(arithmetic::negative(&arithmetic::dot(rows[corner].iter().zip(&powers))?)?);
            powers = rows[..corner]
                .iter()
                .map(|row| arithmetic::dot(row.iter().zip(&powers)))
                .collect::<Result<_>>()?;
        }
        terms = super::symbolic::product(&factors, &terms, corner + 2)?;
    }
    Ok(terms)
}

pub(crate) fn determinant(matrix: &List) -> Result<Value> {
    let size = require_square(matrix)?;
    match eliminate(matrix.rows(), size) {
        Ok(Echelon { pivots, scale, .. }) => {
            arithmetic::multiply(&scale, &Value::Truth(pivots.len() == size))
        }
        // The entries are in a ring that is no field.
        Err(_) => arithmetic::multiply(
            &characteristic_coefficients(matrix)?[size],
            &Value::Small(if size % 2 == 0 { 1 } else { -1 }),
        ),
    }
}
