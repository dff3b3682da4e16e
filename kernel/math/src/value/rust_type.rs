//! The type that a value has in a Rust cell.

use super::{Form, Function, Kind, List, Value};

/// The type of whatever has no other.
const DYNAMIC: &str = "MathValue";
/// The longest tuple that Rust can show, and the deepest list that is worth a type of its own.
const LONGEST_TUPLE: usize = 8;
const DEEPEST: u16 = 4;

/// The type of a tuple, given those of its parts. It is empty if one of them is.
pub(super) fn tuple(parts: &[String]) -> String {
    match parts {
        _ if parts.iter().any(String::is_empty) => String::new(),
        // A factor's multiplicity.
        [factor, count] if factor == "Factor" && count == "BigRational" => "(Factor, usize)".into(),
        _ => format!("({})", parts.join(", ")),
    }
}

impl List {
    /// A row such as `[5]` is a matrix only on its own: inside a list it is a list like its neighbours.
    fn rust_type(&self, is_inner: bool) -> String {
        let types = |items: &[Value]| Vec::from_iter(items.iter().map(|item| item.rust_type_within(true)));
        let shared = |items: &[Value]| {
            let mut all = items
                .iter()
                .filter(|item| item.as_list().is_none_or(|list| !list.items().is_empty()))
                .map(|item| item.rust_type_within(true));
            match all.next().or_else(|| items.first().map(|empty| empty.rust_type_within(true))) {
                Some(first)
                    if all.all(|own| own == first)
                        && (first.starts_with("Vec<")
                            || items
                                .iter()
                                .all(|item| item.as_list().is_none_or(|list| !list.items().is_empty()))) =>
                {
                    first
                }
                Some(_) => DYNAMIC.into(),
                None => self
                    .item_type
                    .map(|name| name())
                    .filter(|name| !name.is_empty())
                    .unwrap_or(DYNAMIC.into()),
            }
        };
        match self.kind {
            _ if self.depth() > DEEPEST => DYNAMIC.into(),
            Kind::Matrix(..) if self.holds_factors() => "Vec<(Factor, usize)>".into(),
            _ if let Some(sort) = self.core_sort().filter(|_| !is_inner || self.kind != Kind::Single) => {
                format!("{sort:?}")
            }
            Kind::Matrix(..) => format!("Vec<Vec<{}>>", shared(self.items())),
            Kind::Tuple if (2..=LONGEST_TUPLE).contains(&self.items().len()) => tuple(&types(self.items())),
            Kind::Map => DYNAMIC.into(),
            _ => format!("Vec<{}>", shared(self.items())),
        }
    }
}

impl Value {
    /// Its type in a Rust cell, by the names that a cell has. A list of one type is a `Vec` of it.
    pub fn rust_type(&self) -> String {
        self.rust_type_within(false)
    }

    fn rust_type_within(&self, is_inner: bool) -> String {
        match self {
            Self::Truth(_) => "bool",
            Self::Small(_) | Self::Exact(_) => "BigRational",
            Self::AtLeast(_) => "Valuation",
            Self::Float(_) => "f64",
            Self::Padic(_) => "Padic",
            Self::Text(_) => "String",
            Self::Symbolic(own) => match own.form {
                Form::Exact(_) => "Polynomial",
                Form::Padic(_) => "PadicPolynomial",
                Form::PadicSeries(_) => "PowerSeries",
                Form::Quotient(..) => "RationalFunction",
                Form::General(_) | Form::Series(_) => DYNAMIC,
            },
            Self::List(list) => return list.rust_type(is_inner),
            Self::Function(function)
                if let Function::Users(closure) = &**function
                    && let Some(f) = &closure.polynomial =>
            {
                return f.rust_type();
            }
            Self::Object(object) => object.rust_type().unwrap_or(DYNAMIC),
            Self::Nothing | Self::Infinity(_) | Self::Residue(_) | Self::Function(_) => DYNAMIC,
        }
        .into()
    }
}
