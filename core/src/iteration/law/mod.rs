//! The law of a method at a root, read off the expansion of its step.

pub(super) mod bounds;
mod expansion;
mod formal;

pub(super) use bounds::Guarantee;
pub(crate) use expansion::{Exact, Expansion};

use crate::error::{Error, Result, fail};
use crate::iteration::method::{Method, Plan};
use crate::iteration::problem::{Problem, Target};
use crate::notation::write_sum;
use crate::operators::debug_as_display;
use crate::program::{Symbolic, Symbols};
use crate::size::ToSize;
use expansion::HIGHEST_ORDER;
use formal::{Assumptions, ROOT, SymbolicProof};
use std::fmt;

/// What one step does to the correct digits d near a root: d → s·d + v(c), where the step takes
/// ξ(1 + t) to ξ(1 + c·tˢ + …). It is proved from the step, and never fitted to a run.
///
/// ```
/// # use padic_core::{Method, Problem, Qp};
/// let law = Problem::root(&Qp::new(2, 50)?.int(17), 2).law(Method::Newton)?;
/// assert_eq!((law.order(), law.gain(), law.next(10)), (2, -1, Some(19)));
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Law {
    problem: Problem,
    method: Method,
    exact: Exact,
    pub(crate) multiplicity: usize,
    pub(crate) is_at_zero: bool,
    /// Only a law that an earlier release stored can have one.
    pub(crate) doubt_of_scale: Option<String>,
    evaluations: usize,
    /// The order at a simple root of an f with nothing special about it.
    usual_order: Option<i64>,
    usual_constant: Option<String>,
}

/// The constant in f′(ξ) and c_k = f⁽ᵏ⁾(ξ)/(k!·f′(ξ)), as papers give it.
fn constant_text(constant: &Symbolic) -> String {
    let power = |name: String, exponent: i64| match exponent {
        0 => None,
        1 => Some(name),
        _ => Some(format!("{name}^{exponent}")),
    };
    let term = |(monomial, coefficient): (&Vec<(usize, i64)>, &_)| {
        let of_f = monomial.iter().filter(|factor| factor.0 != ROOT);
        let slope = power("f'(ξ)".into(), of_f.map(|factor| factor.1).sum());
        let own = monomial.iter().filter(|factor| factor.0 != 1).filter_map(|&(symbol, exponent)| {
            power(if symbol == ROOT { "ξ".into() } else { format!("c_{symbol}") }, exponent)
        });
        (Clone::clone(coefficient), own.chain(slope).collect::<Vec<_>>().join("*"))
    };
    let mut text = String::new();
    write_sum(&mut text, constant.0.iter().map(term)).expect("a string takes any text");
    text
}

impl Law {
    pub(crate) fn new(
        problem: &Problem,
        target: &Target,
        plan: &Plan,
        expansion: impl FnOnce() -> Result<Expansion>,
    ) -> Result<Self> {
        let method = plan.method;
        if plan.starts > 1 {
            fail!(
                InvalidInput,
                "{method} has memory, and a law is for a step that depends on x alone; a trace has its estimated_order()"
            );
        }
        if method == Method::DigitByDigit {
            fail!(
                InvalidInput,
                "a step that is cut to one digit has no expansion: it gains that digit, and any zeros after it"
            );
        }
        let uncertain = |why: &dyn fmt::Display| format!("the law of {method} is not certain here: {why}");
        let expansion = expansion().map_err(|error| match error {
            Error::TooLarge(_) => error,
            Error::Diverges(why) | Error::NoRoot(why) => {
                Error::Diverges(format!("{method} has no value at the root: {why}"))
            }
            other => Error::NotEnoughPrecision(uncertain(&other)),
        })?;
        let Some(exact) = expansion.exact()? else {
            let why = format!(
                "no term of its error is known to differ from 0, so a step may be exact, or of an order over {HIGHEST_ORDER}"
            );
            return Err(Error::NotEnoughPrecision(uncertain(&why)));
        };
        if exact.order == 0 {
            fail!(
                Diverges,
                "the root is no fixed point of {method}: a step from the root itself leaves {} correct digits",
                exact.gain
            );
        }
        let usual = plan.program.as_ref().map(|program| {
            let leading =
                SymbolicProof::of(program, Assumptions { equation: None, multiplicity: 1, is_zero: false })
                    .leading;
            leading
                .filter(|(_, constant)| constant.factors().all(|(symbol, _)| symbol < Symbols::FIRST_OPAQUE))
        });
        Ok(Self {
            problem: problem.clone(),
            method,
            exact,
            multiplicity: target.multiplicity,
            is_at_zero: target.root.is_zero(),
            doubt_of_scale: target.doubt_of_scale(&problem.equation),
            evaluations: plan.evaluations,
            usual_order: usual.as_ref().map_or(Some(method.order()? as i64), |usual| {
                Some(usual.as_ref()?.0).filter(|&order| order > 0)
            }),
            usual_constant: usual.flatten().filter(|usual| usual.0 > 0).map(|usual| constant_text(&usual.1)),
        })
    }

    /// Refuses a law whose d may not be the correct digits.
    pub(crate) fn at_known_scale(self) -> Result<Self> {
        if let Some(doubt) = &self.doubt_of_scale {
            fail!(NotEnoughPrecision, "the law of {} is not certain here: {doubt}", self.method);
        }
        Ok(self)
    }

    /// The problem, whose start picks the root.
    pub fn problem(&self) -> Problem {
        self.problem.clone()
    }

    /// The method.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The order s at this root.
    pub fn order(&self) -> usize {
        self.exact.order.to_size()
    }

    /// v(c): the digits that each step gains besides, or loses if it is negative.
    pub fn gain(&self) -> i64 {
        self.exact.gain
    }

    /// The least number of correct digits from which the law is proved.
    pub fn holds_from(&self) -> i64 {
        self.exact.from
    }

    /// `None` if the lower terms of the expansion are 0 identically. If they are only computed to
    /// be 0, the correct digits below which the law is proved.
    pub fn holds_below(&self) -> Option<i64> {
        self.exact.below
    }

    /// The correct digits of the next iterate, from those of this one; `None` where the law is not proved.
    pub fn next(&self, correct_digits: i64) -> Option<i64> {
        self.exact.next(correct_digits)
    }

    /// The number w of values of f or of a derivative that a step takes.
    pub fn evaluations(&self) -> usize {
        self.evaluations
    }

    /// s^(1/w); `None` for a step that does not evaluate f.
    pub fn efficiency_index(&self) -> Option<f64> {
        (self.evaluations > 0).then(|| (self.exact.order as f64).powf(1.0 / self.evaluations as f64))
    }

    /// For a method with a formula, at a simple root of any f: the first term of the next error,
    /// in e = x − ξ and c_k = f⁽ᵏ⁾(ξ)/(k!·f′(ξ)).
    pub fn error_term(&self) -> Option<String> {
        let (constant, order) = (self.usual_constant.as_ref()?, self.usual_order?);
        let power = if order == 1 { "e".into() } else { format!("e^{order}") };
        Some(if constant.contains(' ') {
            format!("({constant})*{power}")
        } else {
            format!("{constant}*{power}")
        })
    }

    /// What is out of the ordinary, a sentence each.
    pub fn remarks(&self) -> Vec<String> {
        let (Exact { order, gain, from, below }, multiplicity) = (self.exact, self.multiplicity);
        let digits = |count: i64| if count == 1 { "1 digit".into() } else { format!("{count} digits") };
        let mut remarks = Vec::from_iter(self.usual_order.filter(|&usual| usual != order).map(|usual| {
            let verb = if order < usual { "drops" } else { "rises" };
            let cause = match multiplicity {
                1 if order > usual => ", by an accident of this f and this root".into(),
                1 => ": the step divides by something that vanishes at this root".into(),
                _ => format!(", as the root has multiplicity {multiplicity}"),
            };
            format!("The order {verb} from {usual} to {order}{cause}.")
        }));
        let p = self.problem.equation.field().prime();
        remarks.extend(match (order, gain) {
            (1, ..=0) => Some("No step gains a digit, so the method does not converge to this root.".into()),
            (_, ..0) if i128::from(from) * i128::from(order - 1) + i128::from(gain) <= 0 => Some(format!(
                "p = {p} costs {} a step, so it takes {} to gain any.",
                digits(-gain),
                digits(-gain / (order - 1) + 1)
            )),
            (_, ..0) => Some(format!("p = {p} costs {} a step.", digits(-gain))),
            _ => None,
        });
        remarks.extend(self.doubt_of_scale.as_ref().map(|doubt| format!("Here d is v(x − ξ), as {doubt}.")));
        remarks.extend(below.map(|below| {
            format!(
                "It is proved below {} only: that far, the lower terms were computed to be 0.",
                digits(below)
            )
        }));
        remarks
    }
}

impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms = [(self.exact.order, "d"), (self.exact.gain, "")];
        f.write_str("d -> ")?;
        write_sum(
            f,
            terms.into_iter().map(|(factor, symbol)| (crate::program::whole(factor), symbol.into())),
        )?;
        write!(f, " for d >= {}", self.exact.from)?;
        self.exact.below.map_or(Ok(()), |below| write!(f, ", below {below}"))
    }
}
debug_as_display!(Law);
