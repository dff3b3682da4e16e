//! What can be told of a formula before it runs: its variables, and how its type follows from theirs.

use super::Sort;

use super::functions::{self, Gives};
use crate::notation::TextResult;
use crate::notation::grammar::{Computed, Expression, LEFT_OUT, Node};
use crate::notation::tokens::Tokens;
use crate::number::Operator;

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

/// A formula that is well formed.
#[derive(Debug)]
#[non_exhaustive]
pub struct Outline {
    /// Each variable, the byte at which it first stands, and whether it is called there.
    pub variables: Vec<(String, usize, bool)>,
    /// The type of its value.
    pub shape: Shape,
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

/// The operator of `sum` or `prod`.
pub(super) fn folding(name: &str) -> Option<Operator> {
    [("sum", Operator::Add), ("prod", Operator::Multiply)]
        .into_iter()
        .find(|(known, _)| *known == name)
        .map(|found| found.1)
}

/// The counter, its first and last values, and the term, in the arguments of `sum` or `prod`.
pub(super) fn counted(arguments: &[Expression]) -> Option<(&str, [&Expression; 3])> {
    let [Expression { node: Node::Computed(binding), .. }, last, term] = arguments else { return None };
    if let Computed::Binding(counter, first) = &**binding {
        Some((counter, [first, last, term]))
    } else {
        None
    }
}

struct Survey<'a> {
    tokens: &'a Tokens<'a>,
    variables: Vec<(String, usize, bool)>,
    counters: Vec<String>,
}

impl Outline {
    pub(super) fn of(formula: &Expression, tokens: &Tokens) -> TextResult<Self> {
        let mut survey = Survey { tokens, variables: Vec::new(), counters: Vec::new() };
        Ok(Self { shape: survey.shape(formula)?, variables: survey.variables })
    }
}

impl Survey<'_> {
    fn variable(&mut self, name: &String, at: usize, called: bool) -> Shape {
        if self.counters.contains(name) {
            return EXACT;
        }
        if self.variables.iter().all(|(known, ..)| known != name) {
            self.variables.push((name.clone(), at, called));
        }
        Shape::Of(name.clone())
    }

    fn mixed<'e>(&mut self, parts: impl IntoIterator<Item = &'e Expression>) -> TextResult<Shape> {
        Ok(mixture(parts.into_iter().map(|part| self.shape(part)).collect::<TextResult<_>>()?))
    }

    fn shape(&mut self, expression: &Expression) -> TextResult<Shape> {
        let at = expression.at;
        match &expression.node {
            Node::Number(_) => Ok(EXACT),
            Node::Name(name) => Ok(self.variable(name, at, false)),
            Node::Omitted => Err(self.tokens.error_at(at, LEFT_OUT)),
            Node::BigO(inner) => self.shape(inner).map(|_| Shape::Fixed(Sort::Padic)),
            Node::Sum(parts) | Node::Product(parts) => self.mixed(parts.iter().map(|(_, part)| part)),
            Node::Power(base, _) => self.shape(base),
            Node::Computed(computed) => match &**computed {
                Computed::Power(base, exponent) => self.mixed([base, exponent]),
                Computed::Comparison(left, _, right) => {
                    self.mixed([left, right]).map(|_| Shape::Fixed(Sort::Truth))
                }
                Computed::Matrix(rows) => {
                    Ok(mixture(vec![Shape::Fixed(Sort::Matrix), entry(self.mixed(rows.iter().flatten())?)]))
                }
                Computed::Binding(..) => Err(self
                    .tokens
                    .error_at(at, "only sum and prod take a counter, as in sum(k = 1, 9, k^2)")),
                Computed::Call(callee, arguments) => self.call(callee, arguments),
            },
        }
    }

    fn call(&mut self, callee: &Expression, arguments: &[Expression]) -> TextResult<Shape> {
        let refused = |reason: String| Err(self.tokens.error_at(callee.at, &reason));
        let applied = match &callee.node {
            Node::Name(name) if folding(name).is_some() => {
                let Some((counter, [first, last, term])) = counted(arguments) else {
                    return refused(format!(
                        "{name} takes a counter, its last value and a term, as in {name}(k = 1, 9, k^2)"
                    ));
                };
                self.mixed([first, last])?;
                self.counters.push(counter.into());
                let shape = self.shape(term);
                self.counters.pop();
                return shape;
            }
            Node::Name(name) if functions::named(name).next().is_some() => {
                let Some(function) = functions::taking(name, arguments.len()) else {
                    let forms: Vec<String> =
                        functions::named(name).map(|form| format!("{name}({})", form.parameters)).collect();
                    return refused(format!("this function is called as {}", forms.join(" or ")));
                };
                let mut shapes =
                    arguments.iter().map(|argument| self.shape(argument)).collect::<TextResult<Vec<_>>>()?;
                return Ok(match function.gives {
                    Gives::Always(sort) => Shape::Fixed(sort),
                    Gives::Like(index) => shapes.swap_remove(index),
                    Gives::Mixed => mixture(shapes),
                    Gives::With(sort) => mixture(vec![Shape::Fixed(sort), shapes.swap_remove(0)]),
                    Gives::OfEntries(sort) => mixture(vec![Shape::Fixed(sort), entry(mixture(shapes))]),
                    Gives::Applied => Shape::Applied(Box::new([shapes.remove(0), shapes.swap_remove(1)])),
                });
            }
            Node::Name(name) if arguments.len() > 1 => {
                return refused(format!("formulas have no function {name}"));
            }
            _ if arguments.len() > 1 => return refused("a polynomial takes one argument".into()),
            Node::Name(name) => self.variable(name, callee.at, true),
            _ => self.shape(callee)?,
        };
        Ok(Shape::Applied(Box::new([applied, self.shape(&arguments[0])?])))
    }
}
