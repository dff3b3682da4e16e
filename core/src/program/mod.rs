//! A formula as a list of operations, which runs in any arithmetic.

mod arithmetic;
mod jets;
mod symbols;

pub(crate) use arithmetic::{Arithmetic, Balls, Function, whole};
pub(crate) use jets::Jets;
pub(crate) use symbols::{Symbolic, Symbols};

use crate::error::{Result, fail};
use crate::number::Padic;
use num_rational::BigRational;

/// An operand is the index of an earlier operation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operation {
    /// An unknown; in a method, the iterate from so many steps back.
    Input(usize),
    Exact(BigRational),
    /// The program's inexact constant of this index.
    Ball(usize),
    /// The a of ax = 1 and of xⁿ = a.
    Parameter,
    Add(usize, usize),
    Subtract(usize, usize),
    Multiply(usize, usize),
    Scale(usize, BigRational),
    /// With the divisor as it was written.
    Divide(usize, usize, String),
    Power(usize, u64),
    Apply(Function, usize),
    /// The divided difference of f at these points: f itself at one, f′ at one taken twice.
    Difference(Vec<usize>),
}

impl Operation {
    fn operands(&self) -> Vec<usize> {
        match *self {
            Self::Input(_) | Self::Exact(_) | Self::Ball(_) | Self::Parameter => Vec::new(),
            Self::Add(a, b) | Self::Subtract(a, b) | Self::Multiply(a, b) | Self::Divide(a, b, _) => {
                vec![a, b]
            }
            Self::Scale(a, _) | Self::Power(a, _) | Self::Apply(_, a) => vec![a],
            Self::Difference(ref points) => points.clone(),
        }
    }
}

/// The equation that a method's program is run on.
pub(crate) trait Subject<N> {
    /// Each point comes with the index of its operation.
    fn difference(&mut self, points: &[(usize, &N)]) -> Result<N>;
    fn parameter(&self) -> Result<N>;

    /// Sees the value of each operation, and may replace it.
    fn review(&mut self, _index: usize, value: N) -> Result<N> {
        Ok(value)
    }
}

/// For the program of an equation, which does not speak of f.
impl<N> Subject<N> for () {
    fn difference(&mut self, _: &[(usize, &N)]) -> Result<N> {
        self.parameter()
    }

    fn parameter(&self) -> Result<N> {
        fail!(InvalidInput, "only a method can speak of f")
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub(crate) operations: Vec<Operation>,
    pub(crate) balls: Vec<Padic>,
    results: Vec<usize>,
    /// For each operation, the values that no later one needs: they may be long.
    spent: Vec<Vec<usize>>,
}

impl Program {
    pub(crate) fn new(operations: Vec<Operation>, balls: Vec<Padic>, results: Vec<usize>) -> Self {
        let mut needed = vec![false; operations.len()];
        results.iter().for_each(|&result| needed[result] = true);
        let mut last_uses = |operation: &Operation| {
            let operands = operation.operands().into_iter();
            operands.filter(|&operand| !std::mem::replace(&mut needed[operand], true)).collect()
        };
        let mut spent: Vec<Vec<usize>> = operations.iter().rev().map(&mut last_uses).collect();
        spent.reverse();
        Self { operations, balls, results, spent }
    }

    /// The program with this value for one of its inputs.
    pub(crate) fn with_constant(mut self, input: usize, value: Padic) -> Self {
        for operation in &mut self.operations {
            match operation {
                Operation::Input(index) if *index == input => *operation = Operation::Ball(self.balls.len()),
                Operation::Input(index) if *index > input => *index -= 1,
                _ => {}
            }
        }
        self.balls.push(value);
        self
    }

    pub(crate) fn results(&self) -> usize {
        self.results.len()
    }

    pub(crate) fn inputs(&self) -> usize {
        let count =
            |operation: &Operation| if let Operation::Input(index) = operation { index + 1 } else { 0 };
        self.operations.iter().map(count).max().unwrap_or(0)
    }

    /// The value of a program that has one.
    pub(crate) fn value<A: Arithmetic>(
        &self,
        arithmetic: &A,
        inputs: &[A::Number],
        subject: &mut impl Subject<A::Number>,
    ) -> Result<A::Number> {
        Ok(self.values(arithmetic, inputs, subject)?.swap_remove(0))
    }

    pub(crate) fn values<A: Arithmetic>(
        &self,
        arithmetic: &A,
        inputs: &[A::Number],
        subject: &mut impl Subject<A::Number>,
    ) -> Result<Vec<A::Number>> {
        let mut values: Vec<Option<A::Number>> = Vec::with_capacity(self.operations.len());
        for (index, operation) in self.operations.iter().enumerate() {
            crate::watch::checkpoint();
            let of = |operand: &usize| values[*operand].as_ref().expect("it is kept while it is needed");
            let value = match operation {
                Operation::Input(input) => inputs[*input].clone(),
                Operation::Exact(exact) if exact.is_integer() => arithmetic.integer(exact.numer()),
                Operation::Exact(exact) => arithmetic.scaled(&arithmetic.one(), exact)?,
                Operation::Ball(ball) => arithmetic.ball(&self.balls[*ball])?,
                Operation::Parameter => subject.parameter()?,
                Operation::Add(a, b) => arithmetic.add(of(a), of(b))?,
                Operation::Subtract(a, b) => arithmetic.sub(of(a), of(b))?,
                Operation::Multiply(a, b) => arithmetic.mul(of(a), of(b))?,
                Operation::Scale(a, factor) => arithmetic.scaled(of(a), factor)?,
                Operation::Divide(a, b, divisor) => arithmetic.div_as_written(of(a), of(b), divisor)?,
                Operation::Power(a, exponent) => arithmetic.pow(of(a), *exponent)?,
                Operation::Apply(function, a) => arithmetic.apply(*function, of(a))?,
                Operation::Difference(points) => {
                    subject.difference(&points.iter().map(|point| (*point, of(point))).collect::<Vec<_>>())?
                }
            };
            values.push(Some(subject.review(index, value)?));
            self.spent[index].iter().for_each(|&spent| values[spent] = None);
        }
        Ok(self.results.iter().filter_map(|&result| values[result].clone()).collect())
    }
}
