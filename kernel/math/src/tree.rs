//! A program, as a reader leaves it: each name is resolved, and each form of control is a node.

use crate::failure::{Source, Span};
use crate::table::Overloads;
use crate::value::{Name, Value};
use padic_core::__formula::{Operator, Relation};
use std::collections::HashMap;
use std::sync::Arc;

/// The global names of one interpreter. A program refers to each by its index here.
#[derive(Default)]
pub(crate) struct Symbols {
    pub(crate) all: Vec<Symbol>,
    indices: HashMap<Name, usize>,
}

#[derive(Default)]
pub(crate) struct Symbol {
    pub(crate) name: Name,
    /// Whether some text assigns to it.
    pub(crate) is_assigned: bool,
    /// Whether it was defined as a function.
    pub(crate) is_function: bool,
    /// Whether it was last defined as a function that does more than evaluate a formula.
    pub(crate) is_procedure: bool,
    /// Whether the body of some function reads it.
    pub(crate) is_in_function: bool,
}

impl Symbols {
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    pub(crate) fn index(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| {
            self.all.push(Symbol { name: name.into(), ..Symbol::default() });
            self.indices.insert(name.into(), self.all.len() - 1);
            self.all.len() - 1
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Variable {
    /// A slot in the frame of the function that is running.
    Local(usize),
    /// An index into the symbols.
    Global(usize),
}

pub(crate) struct Expression {
    pub(crate) node: Node,
    pub(crate) span: Span,
}

pub(crate) enum Node {
    Constant(Value),
    Variable(Variable),
    Unary(Unary, Box<Expression>),
    /// Operators that group from the left. It is flat, so that a long sum needs no deep recursion.
    Chain(Box<Expression>, Vec<(Binary, Expression)>),
    All(Vec<Expression>),
    Any(Vec<Expression>),
    /// The base and the exponent of O(...).
    ErrorTerm(Box<Expression>, Option<Box<Expression>>),
    Row(Vec<Expression>),
    Tuple(Vec<Expression>),
    Matrix(Vec<Vec<Expression>>),
    /// `matrix(rows, columns, i, j, entry)`, with the slots of the counters.
    Tabulate(Box<[Expression; 3]>, [usize; 2]),
    Index(Box<Expression>, Box<Index>),
    /// With the operator of `+=` and its kin.
    Assign(Box<Target>, Option<Binary>, Box<Expression>),
    /// `[a, b] = v`. An entry may have no target.
    Unpack(Vec<Option<Target>>, Box<Expression>),
    /// A call that changes its first argument in place, as `listput` does.
    Update(Box<Target>, Update, Vec<Expression>),
    /// `local(...)`: these globals get their old values back when the body ends.
    Restoring(Vec<usize>, Box<Expression>),
    Sequence(Vec<Expression>),
    /// Conditions, each followed by its value, and perhaps a last value.
    If(Vec<Expression>),
    /// A body, the slot for its error, and what is done then.
    IfError(Box<[Expression; 2]>, usize),
    While(Box<While>),
    Loop(Box<Loop>),
    Break(Box<Expression>),
    Next(Box<Expression>),
    Return(Box<Expression>),
    Kill(usize),
    Call(Box<Call>),
    Function(Arc<Code>),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Unary {
    Negative,
    Not,
    Length,
    Transpose,
    Derivative,
    Factorial,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Binary {
    Arithmetic(Operator),
    Power,
    Remainder,
    Quotient,
    RoundedQuotient,
    ShiftLeft,
    ShiftRight,
    Compare(Relation),
    Identical,
}

/// What stands between square brackets: one selection, or one of rows and one of columns.
pub(crate) struct Index {
    pub(crate) first: Selection<Expression>,
    pub(crate) second: Option<Selection<Expression>>,
}

/// Its places count from 1.
#[derive(Clone, Copy)]
pub(crate) enum Selection<T> {
    All,
    One(T),
    Range(T, T),
    Except(T),
}

/// A variable, or an entry of it.
pub(crate) struct Target {
    pub(crate) variable: Variable,
    pub(crate) indices: Vec<Index>,
    pub(crate) span: Span,
}

#[derive(Clone, Copy)]
pub(crate) enum Update {
    Put,
    Insert,
    Pop,
    Sort,
    MapPut,
    MapDelete,
}

pub(crate) struct While {
    pub(crate) condition: Expression,
    pub(crate) body: Expression,
    /// `until` tests after the body, and ends when the condition holds.
    pub(crate) is_until: bool,
}

pub(crate) struct Loop {
    pub(crate) over: Over,
    /// What `over` is made from: its bounds, its number or its list.
    pub(crate) operands: Vec<Expression>,
    pub(crate) counter: usize,
    pub(crate) condition: Option<Expression>,
    pub(crate) body: Expression,
    pub(crate) gather: Gather,
}

/// The values that a loop's counter takes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Over {
    /// From the first operand to the second, in steps of the third or of 1.
    Steps,
    Primes,
    Composites,
    Divisors,
    Entries,
    /// The lists that lie between the bounds in a list of pairs.
    Vectors,
}

/// What a loop makes of the values of its body.
pub(crate) enum Gather {
    Nothing,
    /// With the value to start from.
    Fold(Operator, Expression),
    Row,
    Column,
    /// The entries of lists, as an outer loop of a comprehension has them.
    Joined,
}

pub(crate) struct Call {
    pub(crate) callee: Callee,
    pub(crate) arguments: Vec<Expression>,
    /// The `&r` of `issquare(n, &r)`, which gets a second result.
    pub(crate) output: Option<Target>,
    /// What the name x means here, as an error says if it hides the indeterminate.
    pub(crate) x: Variable,
    pub(crate) mentions_x: bool,
}

pub(crate) enum Callee {
    /// A variable, or else the functions of ours that have its name.
    Named {
        name: Name,
        variable: Variable,
        ours: Option<&'static Overloads>,
        is_method: bool,
        span: Span,
    },
    /// `T::f`, which no variable hides.
    Ours(&'static Overloads),
    Value(Expression),
}

/// A function of the user's. It numbers its slots after those of the function around it.
pub(crate) struct Code {
    /// The slot of each parameter, and its default.
    pub(crate) parameters: Vec<(usize, Option<Expression>)>,
    /// The slots of the function around it that it uses. They are copied when the function is made.
    pub(crate) captures: Vec<usize>,
    /// The globals that it names.
    pub(crate) globals: Vec<usize>,
    pub(crate) slots: usize,
    pub(crate) body: Expression,
    pub(crate) source: Arc<Source>,
    /// As gp prints it.
    pub(crate) text: String,
    /// The name of its one parameter, if it is a definition that may be a polynomial, as `f(t) = t^2 - 2` is.
    pub(crate) indeterminate: Option<Name>,
}

/// A statement at the top of a cell.
pub(crate) struct Statement {
    pub(crate) expression: Expression,
    /// Whether a `;` follows it.
    pub(crate) is_silent: bool,
}

pub(crate) struct Program {
    pub(crate) statements: Vec<Statement>,
    pub(crate) slots: usize,
}
