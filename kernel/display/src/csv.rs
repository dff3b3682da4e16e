//! The fields and lines of CSV (RFC 4180).

/// A spreadsheet would run a field that begins like a formula; an apostrophe keeps it text.
pub(crate) fn text_field(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

/// An integer, a decimal or a fraction as it is; anything else as text.
pub(crate) fn value_field(text: &str) -> String {
    let size = text.strip_prefix('-').unwrap_or(text);
    let is_number = size.starts_with(|first: char| first.is_ascii_digit())
        && (size.parse::<f64>().is_ok() || size.bytes().all(|byte| byte.is_ascii_digit() || byte == b'/'));
    if is_number { text.into() } else { text_field(text) }
}

pub(crate) fn line(fields: impl IntoIterator<Item = String>) -> String {
    fields.into_iter().collect::<Vec<_>>().join(",") + "\r\n"
}
