//! The calls of the library that the build script cannot write: those of traits, those that take a closure,
//! and those that act on the notebook.

use super::library::borrowed;
use crate::failure::{Result, fail};
use crate::value::{Object, ToValue, Value, misfit};
use padic_core::__formula::Scalar;
use padic_display::prelude::*;
use std::cell::RefCell;

calls! {
    "show(...)" "Shows each value in its rich form, as one more output of the cell." "for(n = 1, 3, show(1/n + O(7^5)))"
        |call| call.arguments.iter().for_each(|value| call.machine.host.show(&value.view(call.machine.host.notation())));
    "plot(a)" "The plot of a trace or a comparison; of points such as [n, y]; or of numbers, against their place from 0."
        "plot([[n, valuation(n!, 3)] | n <- [1..30]])" |_, plot: Plot| plot;
    "headings(rows, names)" "A list of rows, or a matrix, as a table with a heading over each column."
        "headings([[n, 1/n + O(5^4)] | n <- [1..4]], [\"n\", \"1/n\"])" |_, rows: Value, names: Vec<String>| {
            rows.as_list().ok_or_else(|| misfit(&rows, "a list of rows"))?.table_rows()?.headings(&borrowed(&names))?
        };
    "table(a, digits)" "A table of so many digits of a p-adic number." "table(sqrt(2 + O(7^80)), 80)"
        |_, a: Value, digits: usize| a.get::<Padic>().map_or_else(|_| a.get::<AdicInt>().map(|a| a.table(digits)), |a| Ok(a.table(digits)))??;
    "enclosure(a)" "The ball of all that has the known digits of a number." "enclosure(3 + O(7^2))"
        |_, a: Value| a.get::<Padic>().map(|a| a.enclosure()).or_else(|_| a.get::<AdicInt>().map(|a| a.enclosure())).or_else(|_| a.get::<Ball>())?;
    "csv(a)" "The numbers of a trace, a comparison or a plot, as CSV." "csv(Problem::inverse(3 + O(7^20)).run(Newton))"
        |_, a: Value| match &a { Value::Object(own) if let Object::Table(table) = &**own => table.csv(), _ => a.get::<Plot>()?.csv() };
    "html(a)" "The rich form as HTML." "html(1/3 + O(5^4))" |_, a: Value| a.html();
    "latex(a)" "The rich form as LaTeX." "latex(x^2 - 1/2)" |_, a: Value| a.latex();
    "plain_text(a)" "The text of the rich form." "plain_text(1/3 + O(5^4))" |_, a: Value| a.plain_text();
    "save(a, name)" "Writes a file, in the format that its name ends in: svg, png, csv, tex, html or txt."
        "save(plot([1, 2, 4, 8]), \"digits.svg\")" |_, a: Value, name: String| a.save(name)?;
    "to_json(a)" "A value of the library in its JSON form." "to_json(1/3 + O(5^4))" |_, a: Value| to_json(&stored(&a)?)?;
    "from_json(text)" "The value that a JSON form stands for." "from_json(to_json(1/3 + O(5^4)))" |_, text: String| restored(&from_json(&text)?)?;
    "save_json(name, a)" "Writes a value of the library, or a list of them, as JSON." "save_json(\"third.json\", 1/3 + O(5^4))"
        |_, name: String, a: Value| save_json(name, &stored(&a)?)?;
    "load_json(name)" "Reads what save_json wrote." "save_json(\"third.json\", 1/3 + O(5^4)); load_json(\"third.json\")"
        |_, name: String| restored(&load_json(name)?)?;
    "slider(label, values, frame)" "An output for each of up to 200 values, with a control to pick one."
        "slider(\"n\", [1..9], n -> 1/3 + O(5^n))" |call, label: String, values: Vec<Value>, frame: Value| {
            Slider::in_notation(call.machine.host.notation(), &label, values, |value| call.apply_or_unwind::<Value>(&frame, &value))?
        };
    "Live Live::new(a)" "Shows a value in an output that update can change in place." "out = Live(1); update(out, 2)"
        |call, a: Value| Value::from(Object::Live(call.machine.host.show_live(&a.view(call.machine.host.notation()))));
    "update(live, a)" "Shows this value in the place of a Live output." "out = Live(1); update(out, 2)" |call, live: Value, a: Value| match &live {
        Value::Object(own) if let Object::Live(name) = &**own => call.machine.host.update_live(name, &a.view(call.machine.host.notation())),
        _ => return Err(misfit(&live, "a Live")),
    };
    "input({prompt})" "Asks the reader for a line, and gives it as a text." "iferr(Qp(7, 9).parse(input(\"A fraction: \")), E, E)"
        |call, prompt: Option<String>| call.machine.host.input(&prompt.unwrap_or_default(), false)?;
    "password({prompt})" "The same, without showing what is typed." "iferr(password(\"A secret: \"), E, E)"
        |call, prompt: Option<String>| call.machine.host.input(&prompt.unwrap_or_default(), true)?;
    "run_with(problem, label, next)" "The trace of an iteration that is a function of the last iterate."
        "Problem::inverse(3 + O(7^20)).run_with(\"mine\", t -> t*(2 - 3*t))" |call, problem: Problem, label: String, next: Value| {
            problem.run_with(&label, |x| call.apply_or_unwind::<Padic>(&next, &Value::padic(x.clone())))?
        };
    "sum(field, term, least)" "term(0) + term(1) + ..., where no term from the nth on has a valuation below least(n)."
        "Qp(3, 10).sum(n -> 3^n, n -> n)" |call, field: Qp, term: Value, least: Value| {
            let call = RefCell::new(call);
            let at = |function: &Value, n: i64| call.borrow_mut().apply_or_unwind::<Value>(function, &Value::Small(n));
            field.sum(|n| or_unwind(at(&term, n).get::<Scalar>()), |n| or_unwind(crate::value::arithmetic::floor(&at(&least, n)).and_then(|own| own.get())))?
        };
    "mahler_coefficients(field, f, terms)" "The first c(n) of f(x) = Σ c(n)·binomial(x, n)." "Qp(7, 5).mahler_coefficients(n -> 8^n, 4)"
        |call, field: Qp, f: Value, terms: usize| field.mahler_coefficients(|n| call.apply_or_unwind::<Scalar>(&f, &Value::Small(n)), terms)?;
}

fn or_unwind<T>(result: Result<T>) -> T {
    result.unwrap_or_else(|failure| std::panic::resume_unwind(Box::new(failure.with_misfit(None))))
}

/// The types that have a JSON form, each with the name of its `type` there.
macro_rules! stored {
    ($($type:ident $tag:literal),+) => {
        fn stored(value: &Value) -> Result<serde_json::Value> {
            let json = match value {
                Value::Small(small) => return Ok((*small).into()),
                Value::Text(text) => return Ok(text.as_str().into()),
                Value::List(list) if list.sizes().is_none() => return list.items().iter().map(stored).collect(),
                _ if value.is_exact() => fail!(InvalidInput, "a fraction or a long integer has no JSON form: store Str(a)"),
                $(_ if let Ok(own) = value.get::<$type>() => serde_json::to_value(own),)+
                _ => fail!(InvalidInput, "{} has no JSON form", value.words()),
            };
            Ok(json.map_err(|error| Error::InvalidInput(error.to_string()))?)
        }

        fn restored(json: &serde_json::Value) -> Result<Value> {
            match (json, json["type"].as_str()) {
                (serde_json::Value::Array(items), _) => Value::gathered(crate::value::Kind::Row, items.iter().map(restored)),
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
