//! A definition such as `f(t) = t^2 - 2` is a function, and also the polynomial that it has always been here.
//!
//! Its body is tried once at the indeterminate. The trial ends at anything that means something else for an
//! indeterminate than for a number, such as a remainder or a condition.

use super::Machine;
use crate::failure::{Result, brief, invalid};
use crate::table::Overloads;
use crate::tree::{Binary, Unary};
use crate::value::{Application, Closure, Name, Value, compare, symbolic};
use padic_core::__formula::INDETERMINATE;
use smallvec::smallvec;

/// What is seen during a trial.
#[derive(Default)]
pub(super) struct Trial {
    /// The parameter's name, which is the indeterminate. So an x in the body is another one.
    variable: Name,
    /// The globals that the body has read, with their values.
    pub(super) read: Vec<(usize, Value)>,
    takes_derivative: bool,
    /// Whether a polynomial went into any other function, such as `gcd`.
    is_inspected: bool,
}

fn no_polynomial() -> crate::Failure {
    invalid("this function is no polynomial")
}

fn is_parameter(value: &Value, variable: &Name) -> bool {
    compare::is_identical(value, &Value::indeterminate(variable))
}

fn is_symbolic(value: &Value) -> bool {
    value.plain().is_ok_and(|own| own.as_symbolic().is_some())
}

impl Machine<'_> {
    /// Gives the function its polynomial, if it is one.
    pub(super) fn try_as_polynomial(&mut self, closure: &mut Closure, variable: &Name) {
        self.trial = Some(Trial { variable: variable.clone(), ..Trial::default() });
        let value = self.call_body(closure, smallvec![Value::indeterminate(variable)]);
        let Trial { read, takes_derivative, is_inspected, .. } = self.trial.take().unwrap_or_default();
        self.free_names.clear();
        let is_plain = !takes_derivative && !is_inspected;
        let polynomial = value.ok().filter(|value| match value.as_symbolic() {
            Some(own) => {
                own.is_polynomial() && own.variable == *variable && (is_plain || own.constant().is_none())
            }
            None => is_plain && (value.is_exact() || matches!(value, Value::Padic(_))),
        });
        closure.polynomial = polynomial.and_then(|f| {
            f.as_symbolic().map_or(Ok(f.clone()), |own| own.renamed(&INDETERMINATE.into())).ok()
        });
        closure.application = match closure.polynomial.as_ref().and_then(Value::as_symbolic) {
            Some(_) if is_plain => Application::Polynomial(read),
            Some(_) if !is_inspected => Application::PolynomialAtNumbers,
            _ => Application::Body,
        };
    }

    /// In a trial, another such function stands for its polynomial in the parameter, as in `g(t) = deriv(f)`.
    pub(super) fn in_trial(&self, value: Value) -> Result<Value> {
        match (&self.trial, &value) {
            (Some(trial), Value::Function(_)) if let Some(f) = value.plain()?.as_symbolic() => {
                f.renamed(&trial.variable)
            }
            _ => Ok(value),
        }
    }

    /// Ends a trial, if one is under way and the reason holds.
    #[inline]
    pub(super) fn end_trial_if(&self, reason: impl FnOnce() -> bool) -> Result<()> {
        if self.trial.is_some() && reason() { Err(no_polynomial()) } else { Ok(()) }
    }

    #[inline]
    pub(super) fn note_binary(&self, left: &Value, operator: Binary, right: &Value) -> Result<()> {
        self.end_trial_if(|| match operator {
            Binary::Arithmetic(_) => false,
            Binary::Power => is_symbolic(right),
            _ => is_symbolic(left) || is_symbolic(right),
        })
    }

    pub(super) fn note_unary(&mut self, operator: Unary, operand: &Value) -> Result<()> {
        if let (Some(trial), Unary::Derivative) = (&mut self.trial, operator) {
            trial.takes_derivative = true;
        }
        self.end_trial_if(|| !matches!(operator, Unary::Negative | Unary::Derivative) && is_symbolic(operand))
    }

    #[inline]
    pub(super) fn note_call(&mut self, ours: &Overloads, arguments: &[Value]) -> Result<()> {
        if let Some(trial) = self.trial.as_mut().filter(|_| arguments.iter().any(is_symbolic)) {
            match &*ours.name {
                "binomial" => {}
                // The f of subst(f, x, t) must not be the parameter, as it is in ev(P) = subst(P, x, 2).
                "subst"
                    if arguments
                        .iter()
                        .take(2)
                        .filter_map(Value::as_symbolic)
                        .all(|own| own.variable != trial.variable) => {}
                "subst"
                    if !is_parameter(&arguments[0], &trial.variable)
                        && arguments.get(1).is_some_and(|x| is_parameter(x, &trial.variable)) => {}
                "subst" => return Err(no_polynomial()),
                "deriv" | "derivative" => trial.takes_derivative = true,
                _ => trial.is_inspected = true,
            }
        }
        self.end_trial_if(|| !ours.is_of_formulas())
    }

    /// Whether these globals still have these values. The reader is told of one that has not, once in a run.
    fn still_has(&mut self, read: &[(usize, Value)], closure: &Closure) -> bool {
        let mut is_same = |(symbol, then): &&(usize, Value)| {
            self.global(*symbol).is_ok_and(|now| now.is_some_and(|now| compare::is_identical(&now, then)))
        };
        let Some(&(symbol, _)) = read.iter().find(|global| !is_same(global)) else { return true };
        if self.trial.is_none() && !std::mem::replace(&mut self.has_warned, true) {
            let (name, text) = (&self.interpreter.symbols.all[symbol].name, brief(&closure.code.text));
            self.host.warn(&format!(
                "Warning: the polynomial {text} keeps the value that {name} had when it was defined. Run its definition again, or write it \
                as f = t -> ..., which reads {name} at each call.\n"
            ));
        }
        false
    }

    /// The value of a function that has a polynomial.
    pub(super) fn apply_polynomial(
        &mut self,
        closure: &Closure,
        f: &Value,
        argument: &Value,
    ) -> Result<Value> {
        // Where the body uses its parameter as an indeterminate, as in P*x or subst(f, x, x + 1), only f can take
        // a number.
        let by_body = |machine: &mut Self| {
            let value = machine.call_body(closure, smallvec![argument.clone()]);
            let is_number = value.as_ref().is_ok_and(|value| !is_symbolic(value));
            match closure.application {
                Application::Polynomial(_) if !is_number && !is_symbolic(argument) => {
                    symbolic::substitute(f, argument)
                }
                _ => value,
            }
        };
        match (&closure.application, argument) {
            (Application::Polynomial(read), _) if !self.still_has(read, closure) => {
                symbolic::substitute(f, argument)
            }
            // Either way may prove more digits: the body for t^7, and the polynomial for t^2 - 2*t.
            (Application::Polynomial(_), Value::Padic(_)) => {
                match (symbolic::substitute(f, argument)?, by_body(self)) {
                    (Value::Padic(own), Ok(Value::Padic(other))) if other.precision() > own.precision() => {
                        Ok(Value::Padic(other))
                    }
                    (own, _) => Ok(own),
                }
            }
            (Application::Polynomial(_), Value::Small(_)) => by_body(self),
            (Application::Polynomial(_), _)
                if argument.to_core()?.is_some()
                    && argument.as_list().is_none_or(|list| list.sizes().is_some()) =>
            {
                symbolic::substitute(f, argument)
            }
            (Application::PolynomialAtNumbers, _) if !is_symbolic(argument) => {
                symbolic::substitute(f, argument)
            }
            _ => by_body(self),
        }
    }
}
