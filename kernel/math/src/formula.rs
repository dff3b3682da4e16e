//! What the kernel must know of a `math!` before it runs: its variables, and how its type follows from theirs.

use crate::failure::{Result, Source};
use crate::read::Reader;
use crate::table;
use crate::tree::{Binary, Callee, Expression, Gather, Loop, Node, Over, Symbols, Unary, Variable};
use crate::value::Value;
use padic_core::__formula::{Gives, Sort};
use std::ops::Range;
use std::sync::Arc;

/// What a failure calls the text of a formula.
pub const SOURCE_NAME: &str = "math!";

/// The type of a formula's value.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// This one, whatever the variables are.
    Fixed(Sort),
    /// That of a variable.
    Of(String),
    /// That of arithmetic between these.
    Mixed(Vec<Shape>),
    /// That of the first, applied to the second.
    Applied(Box<[Shape; 2]>),
    /// That of a coefficient or an entry of this.
    Entry(Box<Shape>),
}

/// A name that a formula reads, where it first stands.
pub struct Name {
    pub name: String,
    pub at: usize,
    /// Whether it has a meaning with no variable of this name: x, a function or a constant.
    pub is_ours: bool,
    /// Whether it is only called, and is a function that only a function of the user's can hide.
    pub is_reserved: bool,
}

/// A formula that is well formed.
pub struct Formula {
    expression: Expression,
    symbols: Symbols,
    pub names: Vec<Name>,
}

const EXACT: Shape = Shape::Fixed(Sort::Exact);

/// In its simplest form, as each part of a shape costs the compiler time.
fn mixture(parts: Vec<Shape>) -> Shape {
    let mut shapes = Vec::new();
    for shape in
        parts.into_iter().flat_map(|part| if let Shape::Mixed(inner) = part { inner } else { vec![part] })
    {
        if shape != EXACT && !shapes.contains(&shape) {
            shapes.push(shape);
        }
    }
    if shapes.len() > 1 { Shape::Mixed(shapes) } else { shapes.pop().unwrap_or(EXACT) }
}

fn entry(of: Shape) -> Shape {
    if of == EXACT { of } else { Shape::Entry(Box::new(of)) }
}

impl Formula {
    /// Reads this part of a text. A failure has its place in the whole text.
    pub fn read(text: &str, part: Range<usize>) -> Result<Self> {
        let (source, mut symbols) =
            (Arc::new(Source { name: SOURCE_NAME.into(), text: text.into() }), Symbols::default());
        let mut reader = Reader::new(&source, part, &mut symbols);
        let ((expression, _), mentions) = (reader.formula(&[])?, reader.mentions);
        let mut names: Vec<Name> = Vec::new();
        for mention in mentions {
            let name = &*symbols.all[mention.symbol].name;
            let ours = table::named(name).filter(|ours| {
                mention.is_called || ours.constant().is_some() || table::can_stand_alone(name)
            });
            let own = Name {
                name: name.into(),
                at: mention.span.start,
                is_ours: ours.is_some() || name == padic_core::__formula::INDETERMINATE,
                is_reserved: mention.is_called && ours.is_some_and(|ours| ours.is_of_formulas()),
            };
            match names.iter_mut().find(|known| known.name == name) {
                Some(known) if known.is_reserved && !own.is_reserved => *known = own,
                Some(_) => {}
                None => names.push(own),
            }
        }
        Ok(Self { expression, symbols, names })
    }

    /// The type of its value, if that is plain: the formula is arithmetic, or calls the functions whose types
    /// the library states. The two tests tell which names are variables, and which are the user's functions.
    pub fn shape(
        &self,
        is_variable: &dyn Fn(&str) -> bool,
        is_function: &dyn Fn(&str) -> bool,
    ) -> Option<Shape> {
        Typing { symbols: &self.symbols, is_variable, is_function }.of(&self.expression)
    }
}

struct Typing<'a> {
    symbols: &'a Symbols,
    is_variable: &'a dyn Fn(&str) -> bool,
    is_function: &'a dyn Fn(&str) -> bool,
}

impl Typing<'_> {
    fn all<'e>(&self, parts: impl IntoIterator<Item = &'e Expression>) -> Option<Vec<Shape>> {
        parts.into_iter().map(|part| self.of(part)).collect()
    }

    fn variable(&self, variable: Variable) -> Option<Shape> {
        // The only locals of such a formula are the counters of sums.
        let Variable::Global(symbol) = variable else { return Some(EXACT) };
        let name = &*self.symbols.all[symbol].name;
        match (self.is_variable)(name) {
            true => Some(Shape::Of(name.into())),
            false => (name == padic_core::__formula::INDETERMINATE).then_some(Shape::Fixed(Sort::Polynomial)),
        }
    }

    fn of(&self, expression: &Expression) -> Option<Shape> {
        let matrix = |entries| Some(mixture(vec![Shape::Fixed(Sort::Matrix), entry(mixture(entries))]));
        match &expression.node {
            Node::Constant(value) => value.is_exact().then_some(EXACT),
            Node::Variable(variable) => self.variable(*variable),
            Node::Sequence(items) if items.len() == 1 => self.of(&items[0]),
            Node::Unary(Unary::Negative, operand) => self.of(operand),
            Node::Unary(Unary::Factorial | Unary::Length, _) => Some(EXACT),
            Node::Unary(Unary::Derivative, f) => {
                Some(mixture(vec![Shape::Fixed(Sort::Polynomial), self.of(f)?]))
            }
            Node::Unary(Unary::Not, _) | Node::All(_) | Node::Any(_) => Some(Shape::Fixed(Sort::Truth)),
            Node::Chain(_, rest) if matches!(rest[0].0, Binary::Compare(_) | Binary::Identical) => {
                Some(Shape::Fixed(Sort::Truth))
            }
            Node::Chain(first, rest) => {
                {
                    // Truth is 0 or 1 in arithmetic.
                    let mut shapes = self.all([&**first].into_iter().chain(rest.iter().map(|own| &own.1)))?;
                    shapes.retain(|shape| *shape != Shape::Fixed(Sort::Truth));
                    Some(mixture(shapes))
                }
            }
            Node::ErrorTerm(base, _) => {
                (self.of(base)? != Shape::Fixed(Sort::Polynomial)).then_some(Shape::Fixed(Sort::Padic))
            }
            Node::Row(entries) if entries.len() == 1 => matrix(self.all(entries)?),
            Node::Matrix(rows) if rows.first()?.len() == rows.len() => {
                matrix(self.all(rows.iter().flatten())?)
            }
            Node::Loop(own) => match &**own {
                Loop { over: Over::Steps, gather: Gather::Fold(_, start), body, .. } => {
                    self.all([start, body]).map(mixture)
                }
                _ => None,
            },
            Node::Call(call) => self.call(&call.callee, &call.arguments),
            _ => None,
        }
    }

    fn call(&self, callee: &Callee, arguments: &[Expression]) -> Option<Shape> {
        let applied = match callee {
            Callee::Named { name, ours: Some(ours), is_method: false, .. }
                if ours.is_of_formulas() && !(self.is_function)(name) =>
            {
                let (function, mut shapes) = (ours.formula_function(arguments.len())?, self.all(arguments)?);
                return Some(match function.gives {
                    Gives::Always(sort) => Shape::Fixed(sort),
                    Gives::Like(index) => shapes.swap_remove(index),
                    Gives::Mixed => mixture(shapes),
                    Gives::With(sort) => mixture(vec![Shape::Fixed(sort), shapes.swap_remove(0)]),
                    Gives::OfEntries(sort) => mixture(vec![Shape::Fixed(sort), entry(mixture(shapes))]),
                    Gives::Applied => Shape::Applied(Box::new([shapes.remove(0), shapes.swap_remove(1)])),
                });
            }
            Callee::Named { variable, is_method: false, .. } => self.variable(*variable)?,
            Callee::Value(value) => self.of(value)?,
            _ => return None,
        };
        let [argument] = arguments else { return None };
        Some(Shape::Applied(Box::new([applied, self.of(argument)?])))
    }
}

/// A value as `math!` gives it to Rust, where a valuation that is only bounded is no number.
pub fn known(value: Value) -> Result<Value> {
    match value {
        Value::AtLeast(bound) => Ok(Value::exact(padic_core::Valuation::AtLeast(bound).to_rational()?)),
        other => Ok(other),
    }
}
