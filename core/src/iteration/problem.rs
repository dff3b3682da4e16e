//! What is to be solved, and from where.

use super::run::Runner;
use super::{Comparison, Method, Trace};
use crate::algebra::Polynomial;
use crate::error::{Result, brief, fail};
use crate::number::{Operand, Padic, Qp, Value};
use crate::operators::debug_as_display;
use std::fmt;

/// The equation of a [`Problem`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Equation {
    /// ax = 1. The methods work on f(x) = 1/x − a, and the residual is v(ax − 1).
    Inverse(Padic),
    /// xⁿ = a.
    Root(Padic, usize),
    /// f(x) = 0 in a field.
    Polynomial(Polynomial, Qp),
}

impl Equation {
    pub(super) fn field(&self) -> Qp {
        match self {
            Self::Inverse(a) | Self::Root(a, _) => a.field(),
            Self::Polynomial(_, field) => field.clone(),
        }
    }
}

/// An equation in Q_p, with the start and the number of steps if you choose them.
///
/// ```
/// # use padic_core::{Method, Problem, Qp};
/// let q = Qp::new(5, 200)?;
/// let trace = Problem::root(&q.int(2), 3).start(&q.int(3)).run(Method::Secant)?;
/// assert_eq!(trace.correct_digits()[..7], [2, 2, 4, 6, 10, 16, 26]);
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Problem {
    pub(crate) equation: Equation,
    pub(crate) starts: Vec<Padic>,
    pub(super) steps: Option<usize>,
}

/// What an iteration of your own may return: a `Padic`, or a `Result` of one.
pub trait NextIterate {
    #[doc(hidden)]
    fn into_result(self) -> Result<Padic>;
}

impl NextIterate for Padic {
    fn into_result(self) -> Result<Padic> {
        Ok(self)
    }
}

impl NextIterate for Result<Padic> {
    fn into_result(self) -> Result<Padic> {
        self
    }
}

impl Problem {
    pub(crate) fn new(equation: Equation) -> Self {
        Self { equation, starts: Vec::new(), steps: None }
    }

    /// 1/a, to as many digits as a has.
    pub fn inverse(a: &Padic) -> Self {
        Self::new(Equation::Inverse(a.clone()))
    }

    /// An nth root of a, to as many digits as a determines.
    pub fn root(a: &Padic, n: usize) -> Self {
        Self::new(Equation::Root(a.clone(), n))
    }

    /// A root of f, to the field's significant digits.
    pub fn polynomial(f: &Polynomial, field: &Qp) -> Self {
        Self::new(Equation::Polynomial(f.clone(), field.clone()))
    }

    /// The equation.
    pub fn equation(&self) -> Equation {
        self.equation.clone()
    }

    fn point(&self, value: Value) -> Padic {
        match value {
            Value::Ball(x) => x.clone(),
            Value::Exact(x) => self.equation.field().rational(&x),
        }
    }

    /// The problem from this start, whose digits are taken as exact. The secant uses it twice.
    /// With no start, it is the first root cut to the fewest digits that guarantee convergence.
    pub fn start(&self, x: impl Operand) -> Self {
        Self { starts: vec![self.point(x.value())], ..self.clone() }
    }

    /// The problem from two starts, for the secant. Other methods use the first.
    pub fn starts(&self, first: impl Operand, second: impl Operand) -> Self {
        Self { starts: vec![self.point(first.value()), self.point(second.value())], ..self.clone() }
    }

    /// The problem with at most this many steps, up to 10,000. Such a run gives its trace even
    /// if it is not converging.
    pub fn steps(&self, steps: usize) -> Self {
        Self { steps: Some(steps), ..self.clone() }
    }

    /// Iterates until every digit is right. A start that does not converge gives `Diverges`, with
    /// the reason.
    pub fn run(&self, method: Method) -> Result<Trace> {
        Runner::new(self, &[method])?.run(method)
    }

    /// Traces an iteration of your own, x ← next(x). Each x has the full number of digits.
    ///
    /// ```
    /// # use padic_core::{Problem, Qp, poly};
    /// let half = Problem::polynomial(&poly("2x + 1")?, &Qp::new(3, 5)?).start(1);
    /// assert_eq!(half.run_with("1 + 3y", |y| y * 3 + 1)?.correct_digits(), [1, 2, 3, 4, 5]);
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn run_with<T: NextIterate>(&self, label: &str, mut next: impl FnMut(&Padic) -> T) -> Result<Trace> {
        Runner::new(self, &[])?.run_custom(label, &mut |x| next(x).into_result())
    }

    /// Runs each method from the same start.
    pub fn compare(&self, methods: &[Method]) -> Result<Comparison> {
        if methods.is_empty() {
            fail!(InvalidInput, "there is no method to compare: give at least one");
        }
        let mut runner = Runner::new(self, methods)?;
        Comparison::new(&methods.iter().map(|&method| runner.run(method)).collect::<Result<Vec<_>>>()?)
    }

    /// The steps after which our guarantee reaches `digits` correct digits, without running them.
    /// It may be asked for more digits than the problem has.
    pub fn iterations_needed(&self, method: Method, digits: usize) -> Result<usize> {
        Runner::new(self, &[method])?.iterations_needed(method, digits)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.equation {
            Equation::Inverse(a) => write!(f, "{}*x = 1", a.name()),
            Equation::Root(a, n) => write!(f, "x^{n} = {}", a.name()),
            Equation::Polynomial(polynomial, _) => write!(f, "{} = 0", brief(polynomial)),
        }?;
        write!(f, " in Q_{}", self.equation.field().prime())
    }
}
debug_as_display!(Problem);
