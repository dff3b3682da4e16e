//! Systems of polynomial equations, by Newton's method.

mod equations;
mod newton;

use super::{Comparison, Method};
use crate::error::{Result, brief, fail};
use crate::limits;
use crate::number::{Operand, Padic, Qp, Valuation};
use crate::operators::debug_as_display;
use equations::Equations;
use std::fmt;
use std::sync::Arc;

/// As many polynomial equations as unknowns, up to 20, to be solved in Z_p.
///
/// ```
/// # use padic_core::{Method, Qp, System};
/// let system = System::new("x^2 + y^2 = 3; x*y = 1", &Qp::new(11, 8)?)?.start([4, 3]);
/// assert_eq!(system.run(Method::Newton)?.traces()[1].correct_digits(), [1, 2, 4, 8]);
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone)]
pub struct System {
    equations: Arc<Equations>,
    field: Qp,
    pub(crate) start: Option<Vec<Padic>>,
    pub(crate) steps: Option<usize>,
}

/// Hensel's lemma for a system: a start x with v(F(x)) > 2k, where k is the valuation of the
/// Jacobian determinant, and the one root near it.
#[derive(Clone, Debug)]
pub struct SystemLift {
    system: System,
    start: Vec<Padic>,
    residual: Valuation,
    slope: i64,
    root: Vec<Padic>,
}

impl System {
    /// Reads equations with `;`, `,` or a new line between them. Their coefficients are fractions.
    pub fn new(equations: &str, field: &Qp) -> Result<Self> {
        field.require_prime_field("a system")?;
        Ok(Self {
            equations: Arc::new(Equations::new(equations, field)?),
            field: field.clone(),
            start: None,
            steps: None,
        })
    }

    /// The equations as they were typed.
    pub fn formula(&self) -> String {
        self.equations.text.clone()
    }

    /// The field, to whose significant digits each unknown is found.
    pub fn field(&self) -> Qp {
        self.field.clone()
    }

    /// The unknowns in alphabetical order, which is that of a start and of a root.
    pub fn unknowns(&self) -> Vec<String> {
        self.equations.unknowns.clone()
    }

    /// The system from this start, whose digits are taken as exact. With no start, it is the first
    /// solution modulo p whose Jacobian determinant is not 0.
    pub fn start(&self, start: impl IntoIterator<Item = impl Operand>) -> Self {
        Self {
            start: Some(start.into_iter().take(1000).map(|x| self.field.point(x.value())).collect()),
            ..self.clone()
        }
    }

    /// The system with at most this many steps.
    pub fn steps(&self, steps: usize) -> Self {
        Self { steps: Some(steps), ..self.clone() }
    }

    /// Checks Hensel's condition on the Jacobian at the start, and finds the root that it promises.
    pub fn hensel(&self) -> Result<SystemLift> {
        let start = match &self.start {
            Some(start) => start.clone(),
            None => self.equations.simple_solution(&self.field)?,
        };
        let unknowns = &self.equations.unknowns;
        if start.len() != unknowns.len() {
            fail!(
                InvalidInput,
                "the start has {} values, and the unknowns are {}",
                start.len(),
                unknowns.join(", ")
            );
        }
        for x in &start {
            self.field.word(1).require_same_prime(x)?;
            x.require_integer()?;
        }
        newton::lift(self, start)
    }

    /// Runs Newton's method, and gives a trace for each unknown.
    pub fn run(&self, method: Method) -> Result<Comparison> {
        if method != Method::Newton {
            fail!(InvalidInput, "a system is solved by Newton's method alone, not by {}", method);
        }
        limits::steps(self.steps)?;
        Comparison::new(&newton::traces(&self.hensel()?)?)
    }
}

impl SystemLift {
    /// The system.
    pub fn system(&self) -> System {
        self.system.clone()
    }

    /// The start x.
    pub fn start(&self) -> Vec<Padic> {
        self.start.clone()
    }

    /// v(F(x)), the least of the equations' residuals.
    pub fn residual(&self) -> Valuation {
        self.residual
    }

    /// k, the valuation of the Jacobian determinant at x.
    pub fn slope_valuation(&self) -> i64 {
        self.slope
    }

    /// The root ξ with v(ξ − x) ≥ v(F(x)) − k.
    pub fn root(&self) -> Vec<Padic> {
        self.root.clone()
    }
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self
            .equations
            .text
            .lines()
            .map(|line| line.trim().trim_end_matches([';', ',']))
            .collect::<Vec<_>>();
        write!(f, "{} in Q_{}", brief(&text.join("; ")), self.field.prime())
    }
}
debug_as_display!(System);
