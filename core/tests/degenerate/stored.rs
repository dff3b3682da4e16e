//! A stored value with one field edited is refused.

use crate::common::{Cases, Outcome, restored};
use crate::problems::{Case, built_in};
use crate::sweep::sweep;
use padic_core::{Basins, Equation, Law, Method, Padic, Problem, Qp, Trace};
use serde::de::DeserializeOwned;
use serde_json::{Value, from_str, from_value, json, to_string, to_value};

const NO_RUN: &[&str] = &["Diverges", "NotEnoughPrecision"];

#[track_caller]
fn refuses_edit<T: DeserializeOwned>(stored: &Value, place: &str, edit: Value) {
    let mut edited = stored.clone();
    *edited.pointer_mut(place).unwrap() = edit.clone();
    assert!(from_value::<T>(edited).is_err(), "it loads with {place} set to {edit}");
}

fn one_more(stored: &Value, place: &str) -> Value {
    json!(stored.pointer(place).unwrap().as_i64().unwrap() + 1)
}

#[test]
fn a_trace_with_an_edited_iterate_or_measure() {
    let mut traces = Cases::skipping(NO_RUN);
    sweep(60, 500, Case::any, |random, case| {
        let problem = case.started(random)?.steps(3);
        let Some(trace) = traces.given(problem.run(case.method)) else { return Ok(()) };
        let (stored, iterates) = (to_value(&trace)?, trace.iterates());
        let read: Trace = from_value(stored.clone())?;
        assert_eq!((read.correct_digits(), read.guarantee()), (trace.correct_digits(), trace.guarantee()));
        if trace.iterations() == 0 {
            return Ok(());
        }
        // The highest digit is often a wrong one, and then no measure shows the change.
        let index = iterates.len() - 1 - random.usize(..trace.iterations());
        let edited = &iterates[index] + problem.field().uniformiser().pow(iterates[index].precision() - 1);
        refuses_edit::<Trace>(&stored, &format!("/iterates/{index}"), to_value(edited)?);
        for place in [format!("/correct_digits/{index}"), format!("/residuals/{index}")] {
            refuses_edit::<Trace>(&stored, &place, one_more(&stored, &place));
        }
        traces.count();
        Ok(())
    });
    traces.require(170);
}

#[test]
fn a_trace_with_an_edited_method() {
    let mut traces = Cases::skipping(NO_RUN);
    sweep(61, 500, Case::any, |random, case| {
        let (problem, other) = (case.started(random)?, built_in(random, false));
        let Some(trace) = traces.given(problem.steps(3).run(case.method)) else { return Ok(()) };
        let iterates = trace.iterates();
        let edited = to_string(&trace)?.replace(&to_string(&case.method)?, &to_string(&other)?);
        let Ok(read) = from_str::<Trace>(&edited) else {
            traces.count();
            return Ok(());
        };
        // The edit may load only if the other method takes the very same steps.
        let starts = iterates.len() - read.iterations();
        if starts <= 2 {
            let again =
                problem.starts(&iterates[0], &iterates[starts - 1]).steps(read.iterations()).run(other);
            let is_same = |own: Vec<Padic>| own.iter().zip(&iterates).all(|(a, b)| a == b);
            assert!(again.is_ok_and(|again| is_same(again.iterates())), "it loads as a trace of {other}");
        }
        Ok(())
    });
    traces.require(100);
}

fn is_multiple_root(problem: &Problem, root: &Padic) -> bool {
    let Equation::Polynomial(f, field) = problem.equation() else { return false };
    f.roots_with_multiplicity(&field).unwrap().iter().any(|(own, times)| own.is_identical(root) && *times > 1)
}

#[test]
fn a_law_with_an_edited_gain_order_or_method() {
    let mut laws = Cases::skipping(&["Diverges", "NotEnoughPrecision", "InvalidInput"]);
    sweep(62, 200, Case::any, |random, case| {
        let (problem, other) = (case.problem()?, built_in(random, false));
        let Some(law) = laws.answer(problem.law(case.method)) else { return Ok(()) };
        let stored = to_value(&law)?;
        assert_eq!(from_value::<Law>(stored.clone())?.to_string(), law.to_string());
        // Earlier releases stored false laws at multiple roots and at 0, so there the stored numbers are not read.
        let Some(root) = laws.given(problem.steps(0).run(case.method)).map(|run| run.limit()) else {
            return Ok(());
        };
        let is_in_doubt = root.is_zero() || is_multiple_root(&problem, &root);
        for place in ["/gain", "/order"] {
            let mut edited = stored.clone();
            *edited.pointer_mut(place).unwrap() = one_more(&stored, place);
            let read = from_value::<Law>(edited).ok().map(|read| read.to_string());
            assert_eq!(read, is_in_doubt.then(|| law.to_string()), "with {place} edited");
        }
        let differs = |own: Law| (own.order(), own.gain()) != (law.order(), law.gain());
        if !is_in_doubt && laws.given(problem.law(other)).is_none_or(differs) {
            let mut edited = stored.clone();
            edited["method"] = to_value(other)?;
            // With no start, another method may pick another root.
            assert!(from_value::<Law>(edited).is_err() || matches!(other, Method::HouseholderMultiple(_)));
        }
        Ok(())
    });
    laws.require(60);
}

#[test]
fn basins_with_an_edited_outcome() {
    let (mut maps, refusals) = (Cases::skipping(&["NotEnoughPrecision"]), std::cell::Cell::new(0));
    sweep(63, 60, Case::any, |random, case| {
        let Some(basins) = maps.answer(case.problem()?.basins(case.method, 1)) else { return Ok(()) };
        let (stored, start) = (to_value(&basins)?, random.u64(..case.field.p));
        assert_eq!(from_value::<Basins>(stored.clone())?.fates(), basins.fates());
        let edit = basins.outcome(start).map_or((0, 1), |(root, steps)| (root, steps + 1));
        let mut edited = stored.clone();
        edited["outcomes"][start as usize] = json!(edit);
        // Where earlier releases stored false outcomes, those are not read, and the true ones are given.
        match from_value::<Basins>(edited) {
            Ok(read) => assert_eq!(read.fates(), basins.fates()),
            Err(_) => refusals.set(refusals.get() + 1),
        }
        Ok(())
    });
    maps.require(30);
    assert!(refusals.get() >= 5, "only {} edits were refused", refusals.get());
}

#[test]
fn a_trace_that_was_not_edited_loads_even_with_one_digit() -> Outcome {
    let trace = Problem::formula("log(1 + 5x) + x^2", &Qp::new(5, 1)?)?.start(0).run(Method::Newton)?;
    assert_eq!(restored(&trace).correct_digits(), trace.correct_digits());
    Ok(())
}
