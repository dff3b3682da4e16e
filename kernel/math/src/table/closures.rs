//! The calls of the library that take a function of the user's.

use super::Invocation;
use crate::failure::Result;
use crate::value::Value;
use padic_core::__formula::Scalar;
use padic_display::prelude::*;
use std::cell::RefCell;

calls! {
    "slider(label, values, frame)" "An output for each of up to 200 values, with a control to pick one."
        "slider(\"n\", [1..9], n -> 1/3 + O(5^n))"
        |call, label: String, values: Vec<Value>, frame: Value| slider_of(call, &label, values, &frame)?;
    "run_with(problem, label, next)" "The trace of an iteration that is a function of the last iterate."
        "Problem::inverse(3 + O(7^20)).run_with(\"mine\", t -> t*(2 - 3*t))"
        |call, problem: Problem, label: String, next: Value| run_with(call, &problem, &label, &next)?;
    "sum(field, term, least)"
        "term(0) + term(1) + ..., where no term from the nth on has a valuation below least(n)."
        "Qp(3, 10).sum(n -> 3^n, n -> n)"
        |call, field: Qp, term: Value, least: Value| sum(call, &field, &term, &least)?;
    "mahler_coefficients(field, f, terms)" "The first c(n) of f(x) = Σ c(n)·binomial(x, n)."
        "Qp(7, 5).mahler_coefficients(n -> 8^n, 4)"
        |call, field: Qp, f: Value, terms: usize| mahler(call, &field, &f, terms)?;
}

fn or_unwind<T>(result: Result<T>) -> T {
    result.unwrap_or_else(|failure| std::panic::resume_unwind(Box::new(failure.with_misfit(None))))
}

fn slider_of(call: &mut Invocation, label: &str, values: Vec<Value>, frame: &Value) -> Result<Slider> {
    let notation = call.machine.host.notation();
    Ok(Slider::in_notation(notation, label, values, |value| call.apply_or_unwind::<Value>(frame, &value))?)
}

fn run_with(call: &mut Invocation, problem: &Problem, label: &str, next: &Value) -> Result<Trace> {
    Ok(problem.run_with(label, |x| call.apply_or_unwind::<Padic>(next, &Value::padic(x.clone())))?)
}

fn sum(call: &mut Invocation, field: &Qp, term: &Value, least: &Value) -> Result<SeriesSum> {
    let call = RefCell::new(call);
    let at =
        |function: &Value, n: i64| call.borrow_mut().apply_or_unwind::<Value>(function, &Value::Small(n));
    let bound = |n| or_unwind(crate::value::arithmetic::floor(&at(least, n)).and_then(|own| own.get()));
    Ok(field.sum(|n| or_unwind(at(term, n).get::<Scalar>()), bound)?)
}

fn mahler(call: &mut Invocation, field: &Qp, f: &Value, terms: usize) -> Result<Vec<Padic>> {
    Ok(field.mahler_coefficients(|n| call.apply_or_unwind::<Scalar>(f, &Value::Small(n)), terms)?)
}
