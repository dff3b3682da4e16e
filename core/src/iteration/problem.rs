//! What is to be solved, and from where.

use super::plan::Plan;
use super::run::Runner;
use super::{Basins, Comparison, Equation, Expression, Law, Method, Trace};
use crate::error::{Result, brief, fail};
use crate::exact::Polynomial;
use crate::notation::formula;
use crate::number::{Operand, Padic, Qp, Value};
use crate::operators::debug_as_display;
use crate::polynomial::PadicPolynomial;
use std::fmt;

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
        let (mut program, mut unknowns) = formula::equations(equation)?;
        for index in (0..unknowns.len()).rev() {
            if field.is_extension()
                && unknowns.len() > 1
                && ["a", "t", "pi"].contains(&unknowns[index].as_str())
            {
                program = program.with_constant(
                    index,
                    field.widened(4 * field.digits + 64).parse(&unknowns.remove(index))?,
                );
            }
        }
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
            None => Self::new(Equation::Formula(Expression::new(equation, program), field.clone())),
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

    fn point(&self, value: Value) -> Padic {
        self.equation.field().point(value)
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

    /// Iterates until every digit is right. A start that does not converge gives `Diverges`, with
    /// the reason.
    pub fn run(&self, method: Method) -> Result<Trace> {
        self.with_runner(method, |runner, plan| runner.run(plan))
    }

    fn with_runner<T>(&self, method: Method, act: impl FnOnce(&mut Runner, &Plan) -> Result<T>) -> Result<T> {
        let plans = [Plan::new(method, &self.equation)?];
        act(&mut Runner::new(self, &plans)?, &plans[0])
    }

    /// The exact law by which a method with no memory gains digits, at the root nearest to the start.
    pub fn law(&self, method: Method) -> Result<Law> {
        self.with_runner(method, |runner, plan| runner.law(plan))
    }

    /// Runs every start modulo p^level, of which there may be 2^20. The problem's own start and
    /// its limit on steps are not used.
    pub fn basins(&self, method: Method, level: usize) -> Result<Basins> {
        Basins::new(self, method, level)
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
        let plans =
            methods.iter().map(|&method| Plan::new(method, &self.equation)).collect::<Result<Vec<_>>>()?;
        let mut runner = Runner::new(self, &plans)?;
        Comparison::new(&plans.iter().map(|plan| runner.run(plan)).collect::<Result<Vec<_>>>()?)
    }

    /// The steps after which our guarantee reaches `digits` correct digits, without running them.
    /// It may be asked for more digits than the problem has.
    pub fn iterations_needed(&self, method: Method, digits: usize) -> Result<usize> {
        self.with_runner(method, |runner, plan| runner.iterations_needed(plan, digits))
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
            Equation::Formula(equation, _) if equation.to_string().contains('=') => {
                f.write_str(&brief(equation))
            }
            Equation::Formula(left, _) => write!(f, "{} = 0", brief(left)),
            Equation::Unknown(system, _) => return system.fmt(f),
        }?;
        write!(f, " in {}", self.equation.field().name())
    }
}
debug_as_display!(Problem);
