//! Turns a cell of formulas into Rust, line for line.

use super::Flaw;
use super::lexical::{assignment, blank, bracketed, is_identifier, outermost, trimmed};
use padic_core::__formula::outline;
use std::ops::Range;

/// Comments are Sage's, PARI's or Rust's. With no space before it, `//` is Oscar's division.
fn without_comments(text: &str) -> String {
    let code = |line: &str| {
        let rusts = line
            .match_indices("//")
            .map(|found| found.0)
            .find(|&at| at == 0 || line[..at].ends_with([' ', '\t', ';']));
        let start =
            [line.find('#'), line.find("\\\\"), rusts].into_iter().flatten().min().unwrap_or(line.len());
        line[..start].to_owned() + &blank(&line[start..])
    };
    text.split_inclusive('\n').map(code).collect()
}

/// A statement ends at a semicolon, or with a line that does not end in an operator.
fn statements(text: &str) -> Vec<Range<usize>> {
    let ends = |&(at, character): &(usize, char)| {
        character == ';'
            || character == '\n' && !text[..at].trim_end().ends_with(['+', '-', '*', '/', '^', '='])
    };
    let mut start = 0;
    let ends = outermost(text).filter(ends).map(|found| found.0).chain([text.len()]);
    ends.map(|end| trimmed(text, std::mem::replace(&mut start, end + 1)..end))
        .filter(|range| !range.is_empty())
        .collect()
}

/// The call of `math!` for a formula that is well formed.
fn call(text: &str, range: Range<usize>) -> Result<String, Flaw> {
    outline(text, range.clone()).map_err(Flaw::Formula)?;
    Ok(text[range].replace("//", "/"))
}

/// The statement, and the value that it leaves to be shown.
fn assign(text: &str, target: Range<usize>, value: Range<usize>) -> Result<(String, String), Flaw> {
    let written = text[target.clone()].trim_start_matches("let ").trim_start_matches("mut ");
    let (name, rest) = written
        .split_at(written.find(|next: char| !next.is_alphanumeric() && next != '_').unwrap_or(written.len()));
    let (breaks, formula) =
        ("\n".repeat(text[target.end..value.start].matches('\n').count()), call(text, value)?);
    let parameter = rest.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).map(str::trim);
    let value = match (rest.trim(), parameter) {
        _ if syn::parse_str::<syn::Ident>(name).is_err() => None,
        ("", _) => Some(format!("math!({formula})")),
        (operator @ ("+" | "-" | "*" | "/"), _) => Some(format!("math!({name} {operator} ({formula}))")),
        (_, Some(variable)) if is_identifier(variable) => {
            Some(format!("{{ let {variable} = Polynomial::x(); math!({formula}) }}"))
        }
        _ => None,
    };
    let message = "a name goes before `=`, or a polynomial such as f(t); a keyword of Rust is no name".into();
    let value = value.ok_or(Flaw::Syntax { range: target, message })?;
    Ok((format!("let mut {name} = {breaks}{value};"), name.into()))
}

/// A formula with no `;` after it is shown, and so is a last assignment.
pub(super) fn translate(text: &str) -> Result<String, Flaw> {
    let text = &without_comments(text);
    let (mut rust, mut copied, statements) = (String::new(), 0, statements(text));
    for (index, range) in statements.iter().cloned().enumerate() {
        let (is_last, silent) = (
            index + 1 == statements.len(),
            text[range.end..].trim_start_matches([' ', '\t']).starts_with(';'),
        );
        let printed =
            ["print", "show"].into_iter().filter(|name| text[range.clone()].starts_with(name)).find_map(
                |name| bracketed(text, range.start + name.len()).filter(|inside| inside.end + 1 == range.end),
            );
        rust += &blank(&text[copied..range.start]);
        copied = range.end;
        rust += &match (assignment(&text[range.clone()]).map(|at| range.start + at), printed) {
            (Some(equals), _) => {
                let (statement, name) =
                    assign(text, trimmed(text, range.start..equals), trimmed(text, equals + 1..range.end))?;
                if is_last && !silent { format!("{statement} {name}") } else { statement }
            }
            (_, Some(inside)) => format!("padic_cell::prelude::show(math!({}));", call(text, inside)?),
            _ if silent => format!("math!({});", call(text, range)?),
            _ if is_last => format!("math!({})", call(text, range)?),
            _ => format!("padic_cell::prelude::show(math!({}));", call(text, range)?),
        };
    }
    Ok(rust)
}
