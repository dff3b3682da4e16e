//! Printing, and GP's functions of texts.

use super::Invocation;
use super::printf::format;
use crate::failure::{Failure, Result, invalid};
use crate::limits;
use crate::value::{Form, Kind, Value, print};

calls! {
    "print(...)" "Writes its arguments as gp does, and ends the line. show(a) gives the rich form."
        "print(\"1/3 is \", 1/3 + O(5^4))"
        |call| call.machine.host.print(&(joined(call.arguments, "")? + "\n"));
    "print1(...)" "The same, with no end of the line." "for(n = 1, 5, print1(n!, \", \"))"
        |call| call.machine.host.print(&joined(call.arguments, "")?);
    "printsep(separator, ...)" "print, with a separator between the values." "printsep(\", \", 1, 2, 3)"
        |call, separator: String|
        call.machine.host.print(&(joined(&call.arguments[1..], &separator)? + "\n"));
    "printf(format, ...)" "Writes values in the places of %d, %s, %f, %e, %g and %x, which take C's widths."
        "printf(\"%3d %.3f %s\\n\", 7, 1/7, 1/7)"
        |call, text: String| call.machine.host.print(&format(&text, &call.arguments[1..])?);
    "Strprintf strprintf(format, ...)" "The text that printf would write." "Strprintf(\"%05d\", 42)"
        |call, text: String| format(&text, &call.arguments[1..])?;
    "Str str(...)" "The text that print1 would write." "Str(\"p = \", 7)" |call| joined(call.arguments, "")?;
    "Strchr strchr(codes)" "The text with these character codes." "Strchr([112, 97])"
        |_, codes: Value| characters(&codes)?;
    "strjoin(v, {separator})" "The entries as one text." "strjoin([1, 2, 3], \"-\")"
        |_, v: Vec<Value>, separator: Option<String>| joined(&v, &separator.unwrap_or_default())?;
    "strsplit(text, {separator})" "The parts between the separators, or else the characters."
        "strsplit(\"a b\", \" \")"
        |_, text: String, separator: Option<String>| split(&text, &separator.unwrap_or_default());
    "type(a)" "GP's name for the type of a value, or else the library's." "type(1/3 + O(5^4))"
        |_, a: Value| type_name(&a);
    "error(...)" "Stops the cell with this message." "iferr(error(\"no root\"), E, E)"
        |call| Err::<(), _>(Failure::new("Error", joined(call.arguments, "")?))?;
    "default(name, {value})"
        "Sets or gives seriesprecision, the terms that a polynomial gets as a series. gp's other settings do \
        nothing." "default(seriesprecision, 6); exp(x)"
        |call, name: Value, value: Option<Value>| setting(call, &print::text(&name)?, value)?;
}

pub(super) fn joined(values: &[Value], separator: &str) -> Result<String> {
    let mut out = String::new();
    for (index, value) in values.iter().enumerate() {
        out += if index == 0 { "" } else { separator };
        out += &print::text(value)?;
        limits::text(out.len())?;
    }
    Ok(out)
}

fn type_name(value: &Value) -> &'static str {
    match value {
        Value::Exact(exact) if !exact.is_integer() => "t_FRAC",
        Value::Nothing | Value::Truth(_) | Value::Small(_) | Value::AtLeast(_) | Value::Exact(_) => "t_INT",
        Value::Float(_) => "t_REAL",
        Value::Infinity(_) => "t_INFINITY",
        Value::Padic(_) => "t_PADIC",
        Value::Residue(own) if own.modulus.is_exact() => "t_INTMOD",
        Value::Residue(_) => "t_POLMOD",
        Value::Symbolic(own) if own.is_polynomial() => "t_POL",
        Value::Symbolic(own) if matches!(own.form, Form::Quotient(..)) => "t_RFRAC",
        Value::Symbolic(_) => "t_SER",
        Value::Text(_) => "t_STR",
        Value::List(list) => match list.kind {
            Kind::Row | Kind::Single | Kind::Tuple => "t_VEC",
            Kind::Column => "t_COL",
            Kind::Growing | Kind::Map => "t_LIST",
            Kind::Matrix(..) => "t_MAT",
        },
        Value::Function(_) => "t_CLOSURE",
        Value::Object(object) => {
            object.rust_type().map_or("t_OBJECT", |name| if name == "PadicMatrix" { "t_MAT" } else { name })
        }
    }
}

fn characters(codes: &Value) -> Result<String> {
    let codes: Vec<u32> = if codes.as_list().is_some() { codes.get()? } else { vec![codes.get()?] };
    let text: Option<String> = codes.into_iter().map(char::from_u32).collect();
    text.ok_or_else(|| invalid("no character has this code"))
}

fn split(text: &str, separator: &str) -> Vec<String> {
    match separator {
        "" => text.chars().map(String::from).collect(),
        _ => text.split(separator).map(String::from).collect(),
    }
}

fn setting(call: &mut Invocation, name: &str, value: Option<Value>) -> Result<Value> {
    let terms = &mut call.machine.interpreter.series_terms;
    match (name, value) {
        ("seriesprecision", None) => return Ok(Value::count(*terms)),
        ("seriesprecision", Some(count)) => {
            *terms = limits::terms(count.get::<u32>()?.max(1).into())?;
            crate::value::series::DEFAULT_TERMS.set(*terms);
        }
        _ => {}
    }
    Ok(Value::Nothing)
}
