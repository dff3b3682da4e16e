//! Runs as CSV (RFC 4180), a row an iterate.

use crate::figure::Run;

/// A spreadsheet would run a field that begins like a formula; an apostrophe keeps it text.
fn text_field(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

fn field<T: ToString>(column: &[T], row: usize) -> String {
    column.get(row).map(T::to_string).unwrap_or_default()
}

pub(crate) fn write(runs: &[Run]) -> String {
    let mut text = String::from(
        "method,iteration,correct_digits,guaranteed_digits,published_digits,residual,guaranteed_residual,published_residual,step,guaranteed_step,published_step,multiplications,work\r\n",
    );
    for run in runs {
        for row in 0..run.digits.measured.len() {
            let measures = [&run.digits, &run.residuals, &run.steps]
                .into_iter()
                .flat_map(|series| [&series.measured, &series.guaranteed, &series.published]);
            let fields: Vec<String> = [text_field(&run.label), row.to_string()]
                .into_iter()
                .chain(measures.map(|column| field(column, row)))
                .chain([field(&run.multiplications, row), field(&run.work, row)])
                .collect();
            text += &(fields.join(",") + "\r\n");
        }
    }
    text
}
