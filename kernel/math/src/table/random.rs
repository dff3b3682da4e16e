//! Seeded random numbers.

use crate::failure::Result;
use crate::value::{Object, ToValue, Value, misfit};
use padic_core::{BigInt, Qp, Random};

calls! {
    "random({bound})"
        "A seeded random integer below a bound or in [a, b], a Mod like the one given, or an integer of a \
        field." "random(Qp(7, 10))" |call, bound: Option<Value>|
        random(&mut call.machine.interpreter.random, &bound.unwrap_or(Value::Small(1 << 31)))?;
    "setrand(seed)" "Starts the random numbers again from a seed. They are not those of gp."
        "setrand(5); random(100)" |call, seed: u64| call.machine.interpreter.random = Random::new(seed);
    "integer(generator, bound)" "The generator's next integer below the bound." "Random(5).integer(100)"
        |_, generator: Value, bound: BigInt| drawn(&generator, |own| own.integer(bound))??;
    "element(generator, field)" "The generator's next integer of the field." "Random(5).element(Qp(7, 10))"
        |_, generator: Value, field: Qp| drawn(&generator, |own| own.element(&field))?;
    "unit(generator, field)" "The generator's next unit of the field." "Random(5).unit(Qp(7, 10))"
        |_, generator: Value, field: Qp| drawn(&generator, |own| own.unit(&field))?;
}

fn random(generator: &mut Random, bound: &Value) -> Result<Value> {
    match bound {
        Value::Residue(own) => crate::value::residue::new(&random(generator, &own.modulus)?, &own.modulus),
        Value::Padic(x) => generator.element(&x.field()).to_value(),
        Value::Object(_) => generator.element(&bound.get()?).to_value(),
        Value::Float(_) => {
            Value::float(random(generator, &Value::Small(1 << 53))?.get::<f64>()? / 2f64.powi(53))
        }
        Value::List(_) => bound.get().and_then(|(low, high): (BigInt, BigInt)| {
            Ok(Value::integer(generator.integer(high - &low + 1)? + low))
        }),
        _ => Ok(Value::integer(generator.integer(bound.get::<BigInt>()?)?)),
    }
}

fn drawn<T>(generator: &Value, draw: impl FnOnce(&mut Random) -> T) -> Result<T> {
    match generator {
        Value::Object(object) if let Object::Random(own) = &**object => {
            Ok(draw(&mut own.lock().unwrap_or_else(std::sync::PoisonError::into_inner)))
        }
        _ => Err(misfit(generator, "a Random")),
    }
}
