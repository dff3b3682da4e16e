//! What is to be solved, and from where.

mod equation;
mod expression;
mod model;
mod polynomial_map;
mod roots;
mod system;
mod tally;
mod target;

pub use equation::Equation;
pub use system::System;

pub(super) use equation::divide_out;
pub(super) use model::{Model, Models};
pub(super) use roots::{NEAR, Targets};
pub(super) use tally::Tally;
pub(super) use target::Target;

use equation::not_alone;
use expression::{Expression, Isolated};
use target::LocalForm;

use crate::error::{Result, brief, fail};
use crate::exact::Polynomial;
use crate::formula::{self, Equations, ExactRoots};
use crate::number::{Operand, Padic, Qp, Value};
use crate::operators::debug_as_display;
use crate::polynomial::PadicPolynomial;
use num_traits::Signed;
use std::fmt;

/// The digits past its field's that a natural number keeps as a start. They cover every start of a map of basins.
const SPARE_START_DIGITS: usize = 20;

/// An equation in Q_p or an extension, with the start and the number of steps if you choose them.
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
    pub(crate) steps: Option<usize>,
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

    /// The same for a polynomial with inexact coefficients, to no more digits than they determine. In a
    /// notebook, `Problem::polynomial` takes one too.
    pub fn inexact(f: &PadicPolynomial, field: &Qp) -> Self {
        Self::new(Equation::Inexact(f.clone(), field.clone()))
    }

    /// A root of any equation in one unknown that `math!` reads, to the field's significant digits.
    /// Its derivatives are taken automatically. Unless it is a polynomial, only simple roots are found.
    /// In an extension, `a`, `t` and `pi` are its numbers.
    ///
    /// ```
    /// # use padic_core::{Method, Problem, Qp};
    /// let q = Qp::new(7, 20)?;
    /// let trace = Problem::formula("exp(x) = 8", &q)?.start(7).run(Method::Newton)?;
    /// assert!(trace.root() == q.int(8).log()?);
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn formula(equation: &str, field: &Qp) -> Result<Self> {
        Self::compiled(equation, Equations::new(equation, Some(field), ExactRoots::Consistent)?, field)
    }

    /// The problem of an equation that has been compiled from this text.
    pub(crate) fn compiled(equation: &str, compiled: Equations, field: &Qp) -> Result<Self> {
        let Equations { program, unknowns, has_right_side } = compiled.in_field(field);
        match (program.results(), &unknowns[..]) {
            (1, [_]) => program.balls.iter().try_for_each(|ball| field.embedded(ball).map(drop))?,
            (1, []) => fail!(InvalidInput, "{} has no unknown", brief(&equation.trim())),
            (1, _) => fail!(
                InvalidInput,
                "the equation has the unknowns {}, and a problem has one. A variable of the notebook goes in by format!",
                brief(&unknowns.join(", "))
            ),
            (count, _) => fail!(InvalidInput, "these are {count} equations: System::new takes them"),
        }
        Ok(match formula::as_polynomial(equation, &unknowns[0]) {
            Some(f) => Self::polynomial(&f, field),
            None => Self::new(Equation::Formula(
                Expression::new(equation, program, has_right_side),
                field.clone(),
            )),
        })
    }

    /// The field of its roots.
    pub fn field(&self) -> Qp {
        self.equation.field()
    }

    /// The equation.
    pub fn equation(&self) -> Equation {
        self.equation.clone()
    }

    fn point(&self, operand: Value) -> Padic {
        let field = self.equation.field();
        let point = field.point(operand.clone());
        match operand {
            // A root may have more digits than its field, and a domain may depend on more.
            Value::Exact(whole) if whole.is_integer() && whole.is_positive() => {
                let longer = field.widened(field.digits + SPARE_START_DIGITS).rational(&whole);
                if point.padded(longer.digits) == longer { point } else { longer }
            }
            _ => point,
        }
    }

    /// The problem from this start, whose digits are taken as exact. A method with memory repeats it.
    /// With no start, it is the first root cut to the fewest digits that guarantee convergence.
    pub fn start(&self, x: impl Operand) -> Self {
        Self { starts: vec![self.point(x.value())], ..self.clone() }
    }

    /// The problem from two starts, for a method with memory. Other methods use the first.
    pub fn starts(&self, first: impl Operand, second: impl Operand) -> Self {
        Self { starts: vec![self.point(first.value()), self.point(second.value())], ..self.clone() }
    }

    /// The problem with at most this many steps, up to 10,000. Such a run gives its trace even
    /// if it is not converging.
    pub fn steps(&self, steps: usize) -> Self {
        Self { steps: Some(steps), ..self.clone() }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.equation {
            Equation::Inverse(a) => match a.name() {
                sum if sum.contains(" + ") => write!(f, "({sum})*x = 1"),
                name => write!(f, "{name}*x = 1"),
            },
            Equation::Root(a, n) => write!(f, "x^{n} = {}", a.name()),
            Equation::Polynomial(polynomial, _) => write!(f, "{} = 0", brief(polynomial)),
            Equation::Inexact(polynomial, _) => write!(f, "{} = 0", brief(&polynomial.short_text())),
            Equation::Formula(equation, _) if equation.has_right_side() => f.write_str(&brief(equation)),
            Equation::Formula(left, _) => write!(f, "{} = 0", brief(left)),
            Equation::Unknown(system, _) => return system.fmt(f),
        }?;
        write!(f, " in {}", self.equation.field().name())
    }
}
debug_as_display!(Problem);
