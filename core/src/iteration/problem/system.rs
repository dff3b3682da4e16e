//! Systems of polynomial equations, as they are posed.

use super::polynomial_map::PolynomialMap;
use crate::error::{Result, brief};
use crate::number::{Operand, Padic, Qp};
use crate::operators::debug_as_display;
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
    pub(crate) equations: Arc<PolynomialMap>,
    pub(crate) field: Qp,
    pub(crate) start: Option<Vec<Padic>>,
    pub(crate) steps: Option<usize>,
}

impl System {
    /// Reads equations with `;`, `,` or a new line between them. Their coefficients are fractions.
    pub fn new(equations: &str, field: &Qp) -> Result<Self> {
        field.require_prime_field("a system")?;
        Ok(Self {
            equations: Arc::new(PolynomialMap::new(equations, field)?),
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
