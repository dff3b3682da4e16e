//! GP's functions of matrices of any shape. A square one over Q, or any over Q_p, goes to the library.

use super::Invocation;
use super::formula_function;
use super::polynomials::Indeterminate;
use crate::failure::{Result, fail};
use crate::value::arithmetic::{self, multiply};
use crate::value::matrix::{self, Echelon};
use crate::value::{FromValue, Kind, List, Residue, ToValue, Value, misfit, residue, symbolic};
use padic_core::__formula::{INDETERMINATE, Scalar, Sort};
use padic_core::PadicMatrix;

calls! {
    "matrix(rows, {columns})"
        "A matrix of zeros; or the matrix with a list of rows, which a field may stand before."
        "matrix([[1, 2], [3, 4]])" |call, first: Value, second: Option<Value>| made(call, &first, second)?;
    "Mat({a})" "A number, a row, a column, or a row of columns as a matrix." "Mat([[1, 3]~, [2, 4]~])"
        |_, a: Option<Value>| as_matrix(&a.unwrap_or(Value::row(Vec::new())?))?;
    "matsize(M)" "The numbers of rows and of columns." "matsize([1, 2, 3; 4, 5, 6])"
        |_, m: Grid| <[usize; 2]>::from(m.0.as_sizes());
    "matid identity(n)" "The identity matrix." "matid(3)"
        |_, n: usize| matrix::identity(n, &Value::Small(1))?;
    "matdiagonal(v)" "The diagonal matrix with these entries." "matdiagonal([1, 7, 49])"
        |_, v: Vec<Value>| diagonal(&v)?;
    "mattranspose transpose(M)" "Rows for columns; M~ is the same." "mattranspose([1, 2; 3, 4])"
        |_, m: Value| if matrix::is_single(&m) { m } else { arithmetic::transpose(&m)? };
    "matdet det determinant(M)" "The determinant." "matdet([1, 2; 3, 4])"
        |call, m: Grid| determinant(call, &m)?;
    "trace(a)" "The trace of a matrix, of a Mod of a polynomial, or of a number of an extension."
        "trace([1, 2; 3, 4])" |_, a: Value| trace(a)?;
    "norm(a)" "The p-adic absolute value of a number; or the norm of a Mod of a polynomial."
        "norm(49 + O(7^5))" |_, a: Value| norm(a)?;
    "charpoly characteristic_polynomial(a, {x})"
        "The characteristic polynomial of a matrix, a Mod or a number of an extension."
        "charpoly([4, 4; -1, 0])" |_, a: Value, x: Option<Indeterminate>| characteristic_polynomial(&a, x)?;
    "matrank rank(M)" "The rank." "matrank([1, 2; 2, 4])" |call, m: Grid| rank(call, &m)?;
    "matker(M)" "A matrix whose columns are a basis of the kernel." "matker([1, 2; 2, 4])"
        |call, m: Grid| if m.is_padic() { padic_kernel(&call.get(0)?)? } else { kernel(&m)? };
    "matsolve(M, B)" "The X with M*X = B, for a column or a matrix B." "matsolve([1, 2; 3, 4], [1, 0]~)"
        |call, m: Grid, b: Grid| solve(call, &m, &b)?;
}

/// A matrix, a row or a column, with its entries at hand.
struct Grid(List);

impl FromValue for Grid {
    fn from_value(value: &Value) -> Result<Self> {
        matrix::expanded(value)?
            .as_list()
            .filter(|list| list.kind != Kind::Map)
            .cloned()
            .map(Self)
            .ok_or_else(|| misfit(value, "a matrix"))
    }
}

impl Grid {
    fn is_of_library(&self) -> bool {
        self.0.core_sort().is_some()
    }

    fn is_padic(&self) -> bool {
        self.0.core_sort() == Some(Sort::PadicMatrix)
    }

    fn echelon(&self) -> Result<Echelon> {
        matrix::eliminate(self.0.rows(), self.0.as_sizes().1)
    }
}

/// The matrix with these columns. A number is a column of one entry.
pub(super) fn of_columns(columns: &[Value]) -> Result<Value> {
    let columns = Vec::from_iter(
        columns.iter().map(|column| column.as_list().map_or(std::slice::from_ref(column), List::items)),
    );
    let rows = columns.first().map_or(0, |first| first.len());
    if let Some(other) = columns.iter().find(|column| column.len() != rows) {
        fail!(InvalidInput, "the matrix is ragged: one part has length {rows}, and another {}", other.len());
    }
    Value::matrix(rows, columns.len(), |row, column| Ok(columns[column][row].clone()))
}

fn as_matrix(value: &Value) -> Result<Value> {
    match matrix::expanded(value)?.as_list() {
        None => of_columns(std::slice::from_ref(value)),
        Some(list) if list.sizes().is_some() => Ok(value.clone()),
        Some(list) if list.kind == Kind::Map => arithmetic::transpose(&of_columns(list.items())?),
        Some(list) if list.kind == Kind::Column => arithmetic::transpose(&of_columns(list.items())?),
        Some(list) => of_columns(list.items()),
    }
}

fn made(call: &mut Invocation, first: &Value, second: Option<Value>) -> Result<Value> {
    let of_rows = |rows: &Value| arithmetic::transpose(&of_columns(&rows.sequence()?)?);
    match (first, &second) {
        (Value::List(_), None) => of_rows(first),
        (Value::Symbolic(_), Some(rows @ Value::List(_)))
            if ["QQ", "ZZ"].contains(&&*symbolic::shared_variable([first])?) =>
        {
            of_rows(rows)
        }
        (Value::Object(_), Some(rows @ Value::List(_))) => call.apply(first, &[&of_rows(rows)?]),
        _ => {
            Value::matrix(call.get(0)?, call.get(usize::from(second.is_some()))?, |_, _| Ok(Value::Small(0)))
        }
    }
}

/// A matrix that the library has no type for; or that of the product by a Mod of a polynomial.
fn multiplication_by(value: &Value) -> Result<Option<List>> {
    match value {
        Value::List(list) if list.core_sort().is_none() => Ok(Some(List::clone(list))),
        Value::Residue(own) if let Some(modulus) = own.modulus.as_symbolic() => {
            let (degree, x) = (modulus.coefficients()?.len() - 1, Value::indeterminate(&modulus.variable));
            let (mut image, mut columns) = (value.clone(), Vec::new());
            for _ in 0..degree {
                let mut terms = symbolic::terms_of(&image.get::<Residue>()?.lift)?;
                terms.resize(degree, Value::Small(0));
                columns.push(Value::row(terms)?);
                image = multiply(&image, &residue::new(&x, &own.modulus)?)?;
            }
            Ok(of_columns(&columns)?.as_list().cloned())
        }
        _ => Ok(None),
    }
}

fn characteristic_polynomial(value: &Value, x: Option<Indeterminate>) -> Result<Value> {
    let variable = x.map_or(INDETERMINATE.into(), |x| x.0);
    match multiplication_by(value)? {
        Some(own) => Value::polynomial(
            &variable,
            &Vec::from_iter(matrix::characteristic_coefficients(&own)?.into_iter().rev()),
        ),
        None => {
            let f = formula_function("characteristic_polynomial", std::slice::from_ref(value))?;
            Value::from_core(f.to_core()?.expect("the library gave it"), Some(&variable))
        }
    }
}

/// As in gp, a column over Q is scaled to coprime integers.
fn kernel(matrix: &Grid) -> Result<Value> {
    let (Echelon { rows, pivots, .. }, width) = (matrix.echelon()?, matrix.0.as_sizes().1);
    let one = rows.first().zip(pivots.first()).map_or(Value::Small(1), |(row, &pivot)| row[pivot].clone());
    let column = |free: usize| {
        let entry = |place: usize| match pivots.binary_search(&place) {
            Ok(row) => arithmetic::negative(&rows[row][free]),
            Err(_) => multiply(&one, &Value::Truth(place == free)),
        };
        let entries = (0..width).map(entry).collect::<Result<Vec<_>>>()?;
        let content = entries
            .iter()
            .try_fold(Value::Small(0), |all, entry| arithmetic::gcd(&all, entry))
            .ok()
            .filter(Value::is_exact);
        arithmetic::divide(&Value::row(entries)?, &content.unwrap_or(Value::Small(1)))
    };
    of_columns(&(0..width).filter(|place| !pivots.contains(place)).map(column).collect::<Result<Vec<_>>>()?)
}

fn diagonal(entries: &[Value]) -> Result<Value> {
    let entry = |row: usize, column| Ok(if row == column { entries[row].clone() } else { Value::Small(0) });
    Value::matrix(entries.len(), entries.len(), entry)
}

fn determinant(call: &Invocation, grid: &Grid) -> Result<Value> {
    match grid.is_of_library() {
        true => formula_function("determinant", call.arguments),
        false => matrix::determinant(&grid.0),
    }
}

fn trace(value: Value) -> Result<Value> {
    let Some(own) = multiplication_by(&value)? else { return formula_function("trace", &[value]) };
    arithmetic::negative(matrix::characteristic_coefficients(&own)?.get(1).unwrap_or(&Value::Small(0)))
}

fn norm(value: Value) -> Result<Value> {
    match multiplication_by(&value)?.filter(|_| matches!(value, Value::Residue(_))) {
        Some(own) => matrix::determinant(&own),
        None => formula_function("norm", &[value]),
    }
}

fn rank(call: &Invocation, grid: &Grid) -> Result<Value> {
    match grid.is_padic() {
        true => formula_function("rank", call.arguments),
        false => Ok(Value::count(grid.echelon()?.pivots.len())),
    }
}

fn padic_kernel(matrix: &PadicMatrix) -> Result<Value> {
    of_columns(&matrix.kernel()?.to_value()?.sequence()?)
}

fn solve(call: &Invocation, system: &Grid, right_side: &Grid) -> Result<Value> {
    if system.is_padic() && right_side.0.kind == Kind::Column {
        let solution = call.get::<PadicMatrix>(0)?.solve(call.get::<Vec<Scalar>>(1)?)?;
        return arithmetic::transpose(&solution.to_value()?);
    }
    if system.is_padic() || right_side.0.items().iter().any(|entry| matches!(entry, Value::Padic(_))) {
        return multiply(&arithmetic::divide(&Value::Small(1), &call.arguments[0])?, &call.arguments[1]);
    }
    matrix::solve(&system.0, &right_side.0)
}
