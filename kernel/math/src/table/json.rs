//! Values in their JSON form.

use crate::failure::{Result, fail};
use crate::value::{ToValue, Value};
use padic_display::prelude::*;

calls! {
    "to_json(a)" "A value of the library in its JSON form." "to_json(1/3 + O(5^4))"
        |_, a: Value| to_json(&stored(&a)?)?;
    "from_json(text)" "The value that a JSON form stands for." "from_json(to_json(1/3 + O(5^4)))"
        |_, text: String| restored(&from_json(&text)?)?;
    "save_json(name, a)" "Writes a value of the library, or a list of them, as JSON."
        "save_json(\"third.json\", 1/3 + O(5^4))" |_, name: String, a: Value| save_json(name, &stored(&a)?)?;
    "load_json(name)" "Reads what save_json wrote."
        "save_json(\"third.json\", 1/3 + O(5^4)); load_json(\"third.json\")"
        |_, name: String| restored(&load_json(name)?)?;
}

/// The types that have a JSON form, each with the name of its `type` there.
macro_rules! stored {
    ($($type:ident $tag:literal),+) => {
        fn stored(value: &Value) -> Result<serde_json::Value> {
            let json = match value {
                Value::Small(small) => return Ok((*small).into()),
                Value::Text(text) => return Ok(text.as_str().into()),
                Value::List(list) if list.sizes().is_none() => {
                    return list.items().iter().map(stored).collect();
                }
                _ if value.is_exact() => {
                    fail!(InvalidInput, "a fraction or a long integer has no JSON form: store Str(a)")
                }
                $(_ if let Ok(own) = value.get::<$type>() => serde_json::to_value(own),)+
                _ => fail!(InvalidInput, "{} has no JSON form", value.words()),
            };
            Ok(json.map_err(|error| Error::InvalidInput(error.to_string()))?)
        }

        fn restored(json: &serde_json::Value) -> Result<Value> {
            match (json, json["type"].as_str()) {
                (serde_json::Value::Array(items), _) => {
                    Value::gathered(crate::value::Kind::Row, items.iter().map(restored))
                }
                (serde_json::Value::String(text), _) => text.to_value(),
                _ if let Some(small) = json.as_i64() => Ok(Value::Small(small)),
                $((_, Some($tag)) => from_json::<$type>(&json.to_string())?.to_value(),)+
                _ => fail!(Parse, "this JSON is no value of the library: it has no type that is known here"),
            }
        }
    };
}

stored! {
    Factor "factor", PadicPolynomial "padic_polynomial", PadicMatrix "padic_matrix",
    PowerSeries "power_series", NewtonPolygon "newton_polygon", FactorLifting "factor_lifting",
    FactorTrace "factor_trace", FactorComparison "factor_comparison", PrecisionTrace "precision_trace",
    Padic "padic", AdicInt "adic_int", HenselCode "hensel_code", Periodic "periodic", Qp "field",
    Polynomial "polynomial", Matrix "matrix", Trace "trace", Comparison "comparison", Problem "problem",
    Law "law", Basins "basins", System "system", SystemLift "system_lift", LinearSystem "linear_system",
    LinearTrace "linear_trace", LinearComparison "linear_comparison", ModularRoots "modular_roots"
}
