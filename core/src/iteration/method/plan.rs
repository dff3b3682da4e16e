//! A method made ready for an equation.

use super::{Method, Samples, Step};
use crate::error::{Result, fail};
use crate::formula;
use crate::iteration::problem::Equation;
use crate::program::{Arithmetic, Operation, Program};
use std::ops::Range;

#[derive(Clone)]
pub(crate) struct Plan {
    pub(crate) method: Method,
    /// `None` for a method whose step is written in Rust.
    pub(crate) program: Option<Program>,
    /// By operation, the Taylor coefficients of f that the program takes at its value.
    pub(crate) wanted: Vec<Range<usize>>,
    /// The iterates that a step uses.
    pub(crate) starts: usize,
    /// The values of f or of a derivative that are new in each step.
    pub(crate) evaluations: usize,
}

impl Plan {
    pub(crate) fn new(method: Method, equation: &Equation) -> Result<Self> {
        let order = method.order()?;
        if let (Method::FixedPoint(_), Err(_)) = (method, equation.parameter()) {
            fail!(
                InvalidInput,
                "FixedPoint is defined for inverses and nth roots only; for any other equation, Schroder({order}) has the same order"
            );
        }
        let Some(text) = method.formula() else {
            let (starts, evaluations) = match method {
                Method::Secant => (2, 1),
                Method::FixedPoint(_) => (1, 1),
                Method::HouseholderMultiple(_) => (1, order + 1),
                _ => (1, order.max(2)),
            };
            return Ok(Self { method, program: None, wanted: Vec::new(), starts, evaluations });
        };
        let program = formula::method(&text)?;
        program.balls.iter().try_for_each(|ball| equation.field().embedded(ball).map(drop))?;
        let (mut wanted, mut evaluations) = (vec![0..0; program.operations.len()], Vec::new());
        for operation in &program.operations {
            match operation {
                Operation::Parameter => _ = equation.parameter()?,
                Operation::Difference(points) => {
                    for repeats in points.chunk_by(|a, b| a == b) {
                        let (point, count) = (repeats[0], repeats.len());
                        // What is known at an earlier iterate was paid for when that was x.
                        let place =
                            Some(point).filter(|_| !matches!(program.operations[point], Operation::Input(_)));
                        let lowest = if count == points.len() { count } else { 1 };
                        let Range { start, end } = wanted[point];
                        wanted[point] =
                            (if end == 0 { lowest - 1 } else { start.min(lowest - 1) })..end.max(count);
                        evaluations.extend((lowest..=count).map(|derivative| (place, derivative)));
                    }
                }
                _ => {}
            }
        }
        evaluations.sort_unstable();
        evaluations.dedup();
        let starts = program.inputs().max(1);
        Ok(Self { method, program: Some(program), wanted, starts, evaluations: evaluations.len() })
    }

    /// Whether the next iterate is a function of the last alone, and of all its digits.
    pub(crate) fn is_a_map(&self) -> bool {
        self.starts == 1 && self.method != Method::DigitByDigit
    }

    /// The next iterate from the recent ones, the last first.
    pub(crate) fn step<A: Arithmetic>(
        &self,
        equation: &Equation,
        arithmetic: &A,
        recent: &[A::Number],
    ) -> Result<A::Number> {
        match &self.program {
            Some(program) => {
                program.value(arithmetic, recent, &mut Samples::new(equation, arithmetic, &self.wanted))
            }
            None => Step { equation, arithmetic, x: &recent[0] }.next(self.method, &recent[recent.len() - 1]),
        }
    }
}
