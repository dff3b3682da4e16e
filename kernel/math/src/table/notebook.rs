//! The calls that show values, write files and ask the reader, which the build script cannot write.

use super::Invocation;
use super::library::borrowed;
use crate::failure::Result;
use crate::host::Host;
use crate::value::{Object, Value, misfit};
use padic_display::prelude::*;

calls! {
    "show(...)" "Shows each value in its rich form, as one more output of the cell."
        "for(n = 1, 3, show(1/n + O(7^5)))" |call| show_each(call);
    "plot(a)"
        "The plot of a trace or a comparison; of points such as [n, y]; or of numbers, against their place \
        from 0." "plot([[n, valuation(n!, 3)] | n <- [1..30]])" |_, plot: Plot| plot;
    "headings(rows, names)" "A list of rows, or a matrix, as a table with a heading over each column."
        "headings([[n, 1/n + O(5^4)] | n <- [1..4]], [\"n\", \"1/n\"])"
        |_, rows: Value, names: Vec<String>| with_headings(&rows, &names)?;
    "table(a, digits)" "A table of so many digits of a p-adic number." "table(sqrt(2 + O(7^80)), 80)"
        |_, a: Value, digits: usize| digit_table(&a, digits)?;
    "enclosure(a)" "The ball of all that has the known digits of a number." "enclosure(3 + O(7^2))"
        |_, a: Value| enclosure(&a)?;
    "csv(a)" "The numbers of a trace, a comparison or a plot, as CSV."
        "csv(Problem::inverse(3 + O(7^20)).run(Newton))" |_, a: Value| csv(&a)?;
    "html(a)" "The rich form as HTML." "html(1/3 + O(5^4))" |_, a: Value| a.html();
    "latex(a)" "The rich form as LaTeX." "latex(x^2 - 1/2)" |_, a: Value| a.latex();
    "plain_text(a)" "The text of the rich form." "plain_text(1/3 + O(5^4))" |_, a: Value| a.plain_text();
    "save(a, name)" "Writes a file, in the format that its name ends in: svg, png, csv, tex, html or txt."
        "save(plot([1, 2, 4, 8]), \"digits.svg\")" |_, a: Value, name: String| a.save(name)?;
    "Live Live::new(a)" "Shows a value in an output that update can change in place."
        "out = Live(1); update(out, 2)" |call, a: Value| show_live(call.machine.host, &a);
    "update(live, a)" "Shows this value in the place of a Live output." "out = Live(1); update(out, 2)"
        |call, live: Value, a: Value| update_live(call.machine.host, &live, &a)?;
    "input({prompt})" "Asks the reader for a line, and gives it as a text."
        "iferr(Qp(7, 9).parse(input(\"A fraction: \")), E, E)"
        |call, prompt: Option<String>| call.machine.host.input(&prompt.unwrap_or_default(), false)?;
    "password({prompt})" "The same, without showing what is typed." "iferr(password(\"A secret: \"), E, E)"
        |call, prompt: Option<String>| call.machine.host.input(&prompt.unwrap_or_default(), true)?;
}

fn show_each(call: &mut Invocation) {
    let host = &mut *call.machine.host;
    call.arguments.iter().for_each(|value| host.show(&value.view(host.notation())));
}

fn with_headings(rows: &Value, names: &[String]) -> Result<Table> {
    let rows = rows.as_list().ok_or_else(|| misfit(rows, "a list of rows"))?;
    Ok(rows.table_rows()?.headings(&borrowed(names))?)
}

fn digit_table(number: &Value, digits: usize) -> Result<DigitTable> {
    Ok(match number.get::<AdicInt>() {
        Ok(own) => own.table(digits)?,
        Err(_) => number.get::<Padic>()?.table(digits)?,
    })
}

fn enclosure(value: &Value) -> Result<Ball> {
    let of_number = value.get::<Padic>().map(|own| own.enclosure());
    of_number.or_else(|_| value.get::<AdicInt>().map(|own| own.enclosure())).or_else(|_| value.get())
}

fn csv(value: &Value) -> Result<String> {
    Ok(match value.get::<Table>() {
        Ok(table) => table.csv(),
        Err(_) => value.get::<Plot>()?.csv(),
    })
}

fn show_live(host: &mut dyn Host, value: &Value) -> Value {
    Object::Live(host.show_live(&value.view(host.notation()))).into()
}

fn update_live(host: &mut dyn Host, live: &Value, value: &Value) -> Result<()> {
    match live {
        Value::Object(own) if let Object::Live(name) = &**own => {
            host.update_live(name, &value.view(host.notation()));
            Ok(())
        }
        _ => Err(misfit(live, "a Live")),
    }
}
