//! Finds the number in our own tables and sentences, as `latex()` writes them.

use std::borrow::Cow;
use std::collections::BTreeMap;

fn between<'a>(text: &'a str, before: &str, after: &str) -> Option<&'a str> {
    Some(text.split_once(before)?.1.split_once(after)?.0)
}

fn series_of(text: &str) -> Option<String> {
    let (table, caption) = text.split_once("{\\small $")?;
    let base = between(caption, " = ", "$")?;
    let precision = between(caption, "precision $O(", ")")?;
    let precision: i64 = between(precision, "^{", "}").unwrap_or("1").parse().ok()?;
    let rows: Vec<&str> = table.split("\\\\").collect();
    let columns = rows.windows(2).flat_map(|pair| pair[0].split('&').zip(pair[1].split('&')));
    let digits: BTreeMap<i64, &str> = columns
        .filter_map(|(above, below)| {
            Some((between(above, "^{", "}")?.parse().ok()?, between(below, "{c}{", "}")?))
        })
        .collect();
    // Of a table that leaves digits out, those below the gap are read.
    let lowest = digits.keys().next().copied().unwrap_or(precision);
    let known = digits.iter().zip(lowest..precision).take_while(|((power, _), next)| *power == next);
    let terms: Vec<String> = known.map(|((power, digit), _)| format!("{digit}*{base}^{power} + ")).collect();
    Some(format!("{}O({base}^{})", terms.concat(), lowest.min(precision) + terms.len() as i64))
}

/// The series of a digit table, the code under its table, or a periodic form; any other text as it is.
pub(super) fn number_in(text: &str) -> Cow<'_, str> {
    let written =
        between(text, "{\\small \\texttt{", "}").or_else(|| between(text, " = $ ", " in $\\mathbb"));
    series_of(text).map_or(written.unwrap_or(text).into(), Cow::Owned)
}
