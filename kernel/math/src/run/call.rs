//! Functions: how one is made, which one a name means, and how it is called.

use super::evaluate::placed;
use super::{Flow, Machine, stack_address};
use crate::failure::{Failure, Result, Span, fail, invalid};
use crate::limits;
use crate::table::Overloads;
use crate::tree::{Call, Callee, Code, Variable};
use crate::value::{Application, Closure, Function, Object, Value, symbolic};
use padic_core::__formula::{self as formula, INDETERMINATE};
use std::sync::Arc;

/// Most functions take so few that a call needs no allocation.
type Arguments = smallvec::SmallVec<[Value; 3]>;

/// Whether a value can stand before brackets.
fn is_applicable(value: &Value) -> bool {
    match value {
        Value::Function(_) => true,
        Value::Symbolic(own) => {
            own.monomial_degree() != Some(1)
                || !own.is_polynomial()
                || own.coefficients().is_ok_and(|terms| !matches!(terms[1], Value::Small(1)))
        }
        Value::Object(object) => matches!(
            **object,
            Object::Qp(_) | Object::Zn(_) | Object::Factor(_) | Object::RationalFunction(_)
        ),
        _ => false,
    }
}

impl Machine<'_> {
    pub(super) fn function(&mut self, code: &Arc<Code>) -> Result<Value> {
        let captured =
            Vec::from_iter(code.captures.iter().map(|slot| self.locals[self.frame + slot].clone()));
        let depth = limits::depth(1 + captured.iter().map(Value::depth).max().unwrap_or(0))?;
        let mut closure =
            Closure { code: code.clone(), captured, depth, polynomial: None, application: Application::Body };
        if let Some(variable) = code.indeterminate.as_ref().filter(|_| self.trial.is_none()) {
            self.try_as_polynomial(&mut closure, variable);
        }
        Ok(Value::Function(Arc::new(Function::Users(closure))))
    }

    /// The usual call, of a function of the user's that is no polynomial, goes the short way.
    #[inline(never)]
    pub(super) fn call(&mut self, call: &Call, span: &Span) -> Flow<Value> {
        let held = match call.callee {
            Callee::Named { variable: Variable::Global(symbol), is_method: false, .. }
                if self.trial.is_none() =>
            {
                self.interpreter.globals[symbol].value.as_ref()
            }
            _ => None,
        };
        let Some(Value::Function(function)) = held.cloned() else { return self.call_any(call, span) };
        let Function::Users(closure @ Closure { polynomial: None, .. }) = &*function else {
            return self.call_any(call, span);
        };
        let mut arguments = Arguments::new();
        for argument in &call.arguments {
            arguments.push(self.evaluate(argument)?);
        }
        placed(self.call_body(closure, arguments), span)
    }

    #[inline(never)]
    fn call_any(&mut self, call: &Call, span: &Span) -> Flow<Value> {
        let (callee, ours) = match &call.callee {
            Callee::Ours(ours) => (None, Some((*ours, false))),
            Callee::Value(value) => (Some(self.evaluate(value)?), None),
            Callee::Named { variable, ours, is_method, span, .. } => {
                let value = match variable {
                    Variable::Local(slot) => Some(self.locals[self.frame + slot].clone()),
                    // A variable that cannot be read does not hide a function of ours, unless that is the library's g or q.
                    Variable::Global(symbol)
                        if ours.is_some_and(|ours| ours.name.len() > 1 || *is_method) =>
                    {
                        self.global(*symbol).ok().flatten()
                    }
                    Variable::Global(symbol) => placed(self.global(*symbol), span)?,
                };
                // A polynomial or a field hides a function of ours too, but not one that formulas have always
                // had.
                let hides = |value: &Value| match (value, ours) {
                    (_, None) => true,
                    (Value::Function(_), Some(ours)) => !is_method || !ours.has_library_method(),
                    (_, Some(ours)) => !is_method && !ours.is_of_formulas() && is_applicable(value),
                };
                (value.filter(hides), ours.map(|ours| (ours, *is_method)))
            }
        };
        if let (None, None, Callee::Named { name, span, .. }) = (&callee, ours, &call.callee) {
            return placed(Err(self.no_function(name)), span);
        }
        let arguments = self.all(&call.arguments)?;
        self.wants_second_result = call.output.is_some();
        let result = match (callee, ours) {
            (Some(callee), _) if is_applicable(&callee) => self.apply(&callee, arguments),
            (Some(other), _) => Err(not_a_function(&call.callee, &other)),
            (None, ours) => {
                let (ours, is_method) = ours.expect("one of the two was found");
                self.refuse_hidden_x(ours, call, &arguments)
                    .and_then(|()| self.call_ours(ours, &arguments, is_method))
            }
        };
        let value = result.map_err(|failure| self.at_call(failure, call, span))?;
        if let (Some(target), Some(second)) = (&call.output, self.second_result.take()) {
            self.store_in(target, &second)?;
        }
        Ok(value)
    }

    /// Points at the argument that does not fit, or else at the whole call.
    #[cold]
    fn at_call(&mut self, failure: Failure, call: &Call, span: &Span) -> Failure {
        let argument =
            failure.as_misfit().filter(|_| failure.is_new()).and_then(|index| call.arguments.get(index));
        let failure = failure.with_misfit(None).at(argument.map_or(span, |argument| &argument.span));
        match failure.is_new() && failure.kind() == "InvalidInput" {
            true => self.with_hidden_x(failure, call),
            false => failure,
        }
    }

    fn call_ours(&mut self, ours: &'static Overloads, arguments: &[Value], is_method: bool) -> Result<Value> {
        self.note_call(ours, arguments)?;
        self.second_result = None;
        ours.call(self, arguments, is_method)
    }

    /// Calls a function, or applies a polynomial, a series, a field or a ring.
    pub(crate) fn apply(&mut self, callee: &Value, arguments: Vec<Value>) -> Result<Value> {
        let closure = match callee {
            Value::Function(function) => match &**function {
                Function::Ours(ours) => return self.call_ours(ours, &arguments, false),
                Function::Users(closure) => closure,
            },
            _ if is_applicable(callee) || callee.as_symbolic().is_some() => {
                return apply_value(callee, &arguments);
            }
            _ => return Err(crate::value::misfit(callee, "a function")),
        };
        match (&closure.polynomial, &arguments[..]) {
            (Some(f), [argument]) => self.apply_polynomial(closure, f, argument),
            _ => self.call_body(closure, arguments.into()),
        }
    }

    pub(super) fn call_body(&mut self, closure: &Closure, arguments: Arguments) -> Result<Value> {
        padic_core::watch::checkpoint();
        let code = &*closure.code;
        if arguments.len() > code.parameters.len() {
            let head = code.text.split_once("->").map_or("", |parts| parts.0);
            fail!(
                InvalidInput,
                "this function has the parameters {head}, and is given {} arguments",
                arguments.len()
            );
        }
        if self.calls == limits::CALLS || self.stack_start.abs_diff(stack_address()) > self.stack_room {
            fail!(
                TooLarge,
                "{} calls are under way, which is the limit: does the recursion ever end?",
                self.calls
            );
        }
        // A trial must have no effect, and must end.
        self.end_trial_if(|| code.indeterminate.is_none() || self.calls > limits::NESTING)?;
        let (outer, frame) = (self.frame, self.locals.len());
        self.locals.resize(frame + code.slots, Value::Nothing);
        for (slot, value) in code.captures.iter().zip(&closure.captured) {
            self.locals[frame + slot] = value.clone();
        }
        (self.frame, self.calls) = (frame, self.calls + 1);
        let flow = self.bind(code, arguments).and_then(|()| self.evaluate(&code.body));
        (self.frame, self.calls) = (outer, self.calls - 1);
        self.locals.truncate(frame);
        self.ended(flow).map_err(|failure| failure.leaving(&code.source))
    }

    /// As in GP, an argument that is left out is its default, or else 0.
    fn bind(&mut self, code: &Code, arguments: Arguments) -> Flow<()> {
        let mut arguments = arguments.into_iter();
        for (slot, default) in &code.parameters {
            self.locals[self.frame + slot] = match (arguments.next(), default) {
                (None | Some(Value::Nothing), Some(default)) => self.evaluate(default)?,
                (None | Some(Value::Nothing), None) => Value::Small(0),
                (Some(argument), _) => argument,
            };
        }
        Ok(())
    }

    /// The value of x at a call, unless that is the indeterminate.
    fn hiding_x(&mut self, call: &Call) -> Option<Value> {
        let value = match call.x {
            // A function's frame holds only the outer locals that it uses.
            Variable::Local(slot) => {
                self.locals.get(self.frame + slot).cloned().filter(|own| !matches!(own, Value::Nothing))?
            }
            Variable::Global(symbol) => self.global(symbol).ok()??,
        };
        value.as_symbolic().is_none_or(|own| own.monomial_degree() != Some(1)).then_some(value)
    }

    fn with_hidden_x(&mut self, failure: Failure, call: &Call) -> Failure {
        let is_about_polynomials = ["polynomial", "an indeterminate is needed", "series"]
            .iter()
            .any(|word| failure.message().contains(word));
        match self.hiding_x(call).filter(|_| is_about_polynomials || call.mentions_x) {
            Some(value) => failure.with_hint(format!(
                "{INDETERMINATE} is a variable here, and holds {}, so it is not the indeterminate. Write \
                '{INDETERMINATE} for that, as in '{INDETERMINATE}^2 - 2.",
                value.words()
            )),
            None => failure,
        }
    }

    /// With x = 3, `roots(x^2 - 2, q)` would find that the constant 7 has none.
    fn refuse_hidden_x(&mut self, ours: &Overloads, call: &Call, arguments: &[Value]) -> Result<()> {
        match arguments.first() {
            Some(first)
                if call.mentions_x
                    && (first.is_exact() || matches!(first, Value::Padic(_)))
                    && ours.solves_polynomials()
                    && self.hiding_x(call).is_some() =>
            {
                Err(crate::value::misfit(first, "a polynomial"))
            }
            _ => Ok(()),
        }
    }
}

fn not_a_function(callee: &Callee, value: &Value) -> Failure {
    match callee {
        Callee::Named { name, .. } => invalid(format!(
            "{name} is {}, and not a function: for a product, write {name} * (...)",
            value.words()
        )),
        _ => invalid(format!("this is {}, and not a function: a product needs its `*`", value.words())),
    }
}

fn apply_value(callee: &Value, arguments: &[Value]) -> Result<Value> {
    let callee = &*callee.plain()?;
    match (callee.to_core()?, arguments) {
        (_, [argument]) if callee.as_symbolic().is_some() => symbolic::substitute(callee, argument),
        (Some(formula::Value::Field(field)), [Value::Text(text)]) => Ok(Value::padic(field.parse(text)?)),
        (Some(formula::Value::Ring(ring)), [Value::Text(text)]) => {
            crate::ToValue::to_value(&ring.parse(text)?)
        }
        (Some(formula::Value::Field(_)), [argument, precision]) => Ok(Value::padic(
            apply_value(callee, std::slice::from_ref(argument))?
                .get::<padic_core::Padic>()?
                .truncate(precision.get()?),
        )),
        (Some(own), [argument]) => {
            match (argument.to_core()?.and_then(|argument| formula::apply(&own, &argument)), argument) {
                (Some(result), _) => {
                    Value::from_core(result?, argument.as_symbolic().map(|own| &own.variable))
                }
                (None, Value::List(list)) => {
                    list.map(|entry| apply_value(callee, std::slice::from_ref(entry)))
                }
                (None, _) => Err(crate::value::misfit(argument, "a number, a polynomial or a matrix")),
            }
        }
        _ => fail!(InvalidInput, "{} takes one argument, and is given {}", callee.words(), arguments.len()),
    }
}
