//! The Rust that calls an item of the library with the arguments of a program.

use crate::items::{Item, Kind};

/// The rings of `Chinese<T>`.
pub const CHINESE: [&str; 2] = ["BigInt", "Polynomial"];

/// The types beside the objects that a value converts to and from.
const CONVERTIBLE: &str = "bool i32 i64 u32 u64 usize f64 str static String Vec Option Result Error \
    BigInt BigRational Scalar Padic Polynomial PadicPolynomial PowerSeries Matrix Extension Iteration \
    Chinese Random Printed";

/// Each bound that a parameter may have, and the types that stand for it. A call tries them in turn.
fn standing_for(parameter: &str, owner: &str) -> Vec<String> {
    let types: &[&str] = match (parameter.trim_start_matches('&'), owner) {
        ("impl Into<BigInt>", _) => &["BigInt"],
        ("impl Operand", _) => &["Scalar"],
        ("impl fmt::Display", _) => &["Printed"],
        ("impl Plottable", _) => &["Plot"],
        ("impl Expansion", _) => &["Padic", "AdicInt", "Ball"],
        ("impl Factored", _) => &["BigInt", "Qp", "Zn", "Vec<(BigInt, BigInt)>"],
        ("impl Beside<Self>", "PadicMatrix") => &["Scalar", "Matrix", "Self"],
        ("impl Beside<Self>", "PowerSeries") => &["Scalar", "Polynomial", "PadicPolynomial", "Self"],
        ("impl Beside<Self>", _) => &["Scalar", "Polynomial", "Self"],
        ("str", _) => &["String"],
        (other, _) => {
            let slice = other.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
            return match other
                .strip_prefix("impl IntoIterator<Item = ")
                .and_then(|rest| rest.strip_suffix('>'))
                .or(slice)
            {
                Some(item) => standing_for(item, owner).iter().map(|item| format!("Vec<{item}>")).collect(),
                None => vec![other.into()],
            };
        }
    };
    types.iter().map(|&own| own.into()).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|own: char| !own.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// The type with `Self` and the type parameters filled in.
fn concrete(text: &str, receiver: &str, ring: &str) -> String {
    let filled = |part: &str| {
        let word = part.trim_end_matches(|own: char| !own.is_alphanumeric());
        let own = [("Self", receiver), ("T", ring), ("W", ring)].into_iter().find(|own| own.0 == word);
        format!("{}{}", own.map_or(word, |own| own.1), &part[word.len()..])
    };
    text.split_inclusive(|own: char| !own.is_alphanumeric()).map(filled).collect()
}

/// One call for each choice of types. There is none if a parameter or the result has no conversion.
pub fn calls(item: &Item, objects: &[String]) -> Vec<String> {
    let is_known = |text: &str| {
        words(text).all(|word| {
            objects.iter().any(|own| own == word) || CONVERTIBLE.split_whitespace().any(|own| own == word)
        })
    };
    // Those that give nothing act on the notebook or on the interrupt, and have no place among formulas.
    let is_call = matches!(item.kind, Kind::Function | Kind::Method | Kind::Variant)
        && !item.result.is_empty()
        && !item.signature.contains("&mut self");
    if !is_call
        || item.signature.contains('{')
        || ["Error", "MathValue"].contains(&&*item.owner)
        || ["is_interrupted", "progress"].contains(&&*item.name)
    {
        return Vec::new();
    }
    let rings: &[&str] = match (&*item.owner, &*item.name) {
        ("Chinese", _) => &CHINESE,
        ("", "chinese") => &CHINESE[..1],
        _ => &["unknown"],
    };
    let mut calls = Vec::new();
    for ring in rings {
        let receiver = if item.owner == "Chinese" { format!("Chinese<{ring}>") } else { item.owner.clone() };
        let own_type = (item.kind == Kind::Method).then_some("&Self");
        let mut lists = vec![Vec::new()];
        for (index, parameter) in
            own_type.into_iter().chain(item.parameters.iter().map(|own| &*own.1)).enumerate()
        {
            let types = standing_for(parameter, &item.owner)
                .into_iter()
                .map(|own| concrete(&own, &receiver, ring))
                .filter(|own| is_known(own));
            let arguments = Vec::from_iter(types.map(|own| match parameter {
                "&[&str]" => format!("&borrowed(&_call.get::<{own}>({index})?)"),
                _ => format!(
                    "{}_call.get::<{own}>({index})?",
                    if parameter.starts_with('&') { "&" } else { "" }
                ),
            }));
            lists = lists
                .iter()
                .flat_map(|list| {
                    arguments.iter().map(move |next| [list.clone(), vec![next.clone()]].concat())
                })
                .collect();
        }
        let path =
            if receiver.is_empty() { item.name.clone() } else { format!("<{receiver}>::{}", item.name) };
        let result = concrete(&item.result.replace("; 2]", "]"), &receiver, ring);
        let call = |list: &Vec<String>| {
            if item.kind == Kind::Variant && list.is_empty() {
                path.clone()
            } else {
                format!("{path}({})", list.join(", "))
            }
        };
        calls.extend(lists.iter().filter(|_| is_known(&result) && is_known(&receiver)).map(call));
    }
    calls
}
