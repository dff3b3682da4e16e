//! What the prelude of release 4b3b4c0 has beyond that of `padic-display`. Never edit a line here: one
//! that stops compiling is a break for somebody's notebook.
#![allow(clippy::type_complexity)]

use padic_cell::prelude::*;

const _: fn(Padic) = show;
const _: fn(&str, Vec<i64>, fn(i64) -> Padic) -> Result<Slider, Error> = slider;
const _: fn(Padic) -> Live = Live::new;
const _: fn(&Live, Padic) = Live::update;
const _: fn(&str) -> std::io::Result<String> = input;
const _: fn(&str) -> std::io::Result<String> = password;
const _: fn(&str) -> String = evcxr_input::get_string;
const _: fn(&str) -> String = evcxr_input::get_password;

const _: fn() = || {
    fn has<T: Clone + std::fmt::Debug + Send + Sync>() {}
    has::<Live>();
};

// The crates that a cell can name are those whose types the library takes and gives.
const _: fn(num_bigint::BigInt) -> num_rational::BigRational = BigRational::from_integer;
const _: fn(&BigInt, &BigInt) -> BigInt = num_integer::Integer::gcd;
const _: fn(&BigInt) -> Option<i64> = num_traits::ToPrimitive::to_i64;
const _: fn(Padic) -> serde_json::Result<serde_json::Value> = serde_json::to_value;
const _: fn(&padic_core::Padic, padic_display::Notation) -> padic_display::View = Padic::view;
