//! The values that release 4b3b4c0 stored still open, even those that it got wrong.

use padic_display::prelude::*;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;
use std::collections::BTreeSet;

const STORED: &str = include_str!("../../../tests/reference/stored_4b3b4c0.jsonl");

/// The name of each line whose value is now computed otherwise, with the reason. It must still open.
const RECOMPUTED: &[(&str, &str)] = &[
    ("law-cube-q5-abbasbandy", FALSE_GAIN),
    ("basins-cube-q5-abbasbandy", FALSE_GAIN),
    ("law-monomial-q7-jarratt", FALSE_GAIN),
    ("law-false-q2-root1-power3-jarratt", FALSE_GAIN),
    ("law-false-q2-root1-power3-abbasbandy", FALSE_GAIN),
    ("law-false-q2-root3-power5-jarratt", FALSE_GAIN),
    ("law-false-q2-root3-power5-abbasbandy", FALSE_GAIN),
    ("basins-q2-root3-power5-abbasbandy", FALSE_GAIN),
    ("law-false-q3-root2-power5-jarratt", FALSE_GAIN),
    ("law-false-q5-root2-power3-abbasbandy", FALSE_GAIN),
    ("basins-q5-root2-power3-abbasbandy", FALSE_GAIN),
    ("law-false-q7-root1-power3-jarratt", FALSE_GAIN),
    ("law-false-q5-root5-power3-abbasbandy", FALSE_GAIN),
    ("law-false-q3-root1-power3-jarratt", FALSE_GAIN),
    ("law-false-q3-root1-power3-abbasbandy", FALSE_GAIN),
    ("basins-pole", POLE),
    ("basins-pole-level-3", POLE),
];
const FALSE_GAIN: &str = "the gain of the law at a pure power was false";
const POLE: &str = "a start at a pole was said to be at a root, though its run fails";

type Rewrite = fn(&str) -> Result<String, Error>;

fn rewritten<T: Serialize + DeserializeOwned>(text: &str) -> Result<String, Error> {
    to_json(&from_json::<T>(text)?)
}

/// By the `type` field, which only a method lacks.
const TYPES: &[(Option<&str>, Rewrite)] = &[
    (None, rewritten::<Method>),
    (Some("adic_int"), rewritten::<AdicInt>),
    (Some("basins"), rewritten::<Basins>),
    (Some("comparison"), rewritten::<Comparison>),
    (Some("factor"), rewritten::<Factor>),
    (Some("factor_comparison"), rewritten::<FactorComparison>),
    (Some("factor_lifting"), rewritten::<FactorLifting>),
    (Some("factor_trace"), rewritten::<FactorTrace>),
    (Some("field"), rewritten::<Qp>),
    (Some("hensel_code"), rewritten::<HenselCode>),
    (Some("law"), rewritten::<Law>),
    (Some("linear_comparison"), rewritten::<LinearComparison>),
    (Some("linear_system"), rewritten::<LinearSystem>),
    (Some("linear_trace"), rewritten::<LinearTrace>),
    (Some("matrix"), rewritten::<Matrix>),
    (Some("modular_roots"), rewritten::<ModularRoots>),
    (Some("newton_polygon"), rewritten::<NewtonPolygon>),
    (Some("padic"), rewritten::<Padic>),
    (Some("padic_matrix"), rewritten::<PadicMatrix>),
    (Some("padic_polynomial"), rewritten::<PadicPolynomial>),
    (Some("periodic"), rewritten::<Periodic>),
    (Some("polynomial"), rewritten::<Polynomial>),
    (Some("power_series"), rewritten::<PowerSeries>),
    (Some("precision_trace"), rewritten::<PrecisionTrace>),
    (Some("problem"), rewritten::<Problem>),
    (Some("system"), rewritten::<System>),
    (Some("system_lift"), rewritten::<SystemLift>),
    (Some("trace"), rewritten::<Trace>),
];

/// Each line's name, and its value in the very bytes that the release wrote.
fn lines() -> impl Iterator<Item = (&'static str, &'static str)> {
    STORED.lines().map(|line| {
        let fields = line.strip_prefix("{\"name\":\"").and_then(|rest| rest.strip_suffix('}'));
        fields.and_then(|fields| fields.split_once("\",\"value\":")).expect("a name and a value")
    })
}

fn type_of(text: &str) -> usize {
    let value: Value = serde_json::from_str(text).expect("JSON");
    TYPES.iter().position(|(tag, _)| *tag == value["type"].as_str()).expect("a stored type")
}

fn check(name: &str, text: &str) -> Result<(), String> {
    let rewrite = |text: &str| match std::panic::catch_unwind(|| TYPES[type_of(text)].1(text)) {
        Ok(outcome) => outcome.map_err(|error| format!("does not open: {error}")),
        Err(_) => Err("panics".into()),
    };
    let again = rewrite(text)?;
    match (again == text, RECOMPUTED.iter().any(|(listed, _)| *listed == name)) {
        (true, false) => Ok(()),
        (true, true) => Err("is listed as recomputed, and has not changed".into()),
        (false, false) => Err(format!("has changed\n  from {text}\n  to   {again}")),
        (false, true) if rewrite(&again)? == again => Ok(()),
        (false, true) => Err("changes again when it is read a second time".into()),
    }
}

#[test]
fn each_value_opens_and_is_written_as_it_was() {
    let faults: Vec<String> =
        lines().filter_map(|(name, text)| Some(format!("{name} {}", check(name, text).err()?))).collect();
    assert!(faults.is_empty(), "{} values fail:\n{}", faults.len(), faults.join("\n"));
}

#[test]
fn the_file_is_whole_and_has_every_type() {
    let names: BTreeSet<&str> = lines().map(|(name, _)| name).collect();
    assert_eq!((names.len(), lines().count()), (430, 430));
    assert_eq!(lines().map(|(_, text)| type_of(text)).collect::<BTreeSet<_>>().len(), TYPES.len());
    for (name, reason) in RECOMPUTED {
        assert!(names.contains(name) && !reason.is_empty(), "{name} needs a line and a reason");
    }
}
