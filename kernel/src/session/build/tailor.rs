//! Alters the source that evcxr generates for a cell, line for line, since evcxr maps errors back
//! by line number.
//!
//! - evcxr takes every variable out of its store and puts it back, so cells slow down as variables
//!   add up. Those that the cell does not name are left where they are.
//! - It loses a variable that a failing cell moved or replaced. A copy stays in the store.
//! - It compiles its store into every cell. Ours is in the library.
//! - It prints an error that left by `?`, and calls the cell a success. The runtime is told.

use crate::session::rewrite::BEGIN;
use std::collections::BTreeSet;

const STORE: &str = "evcxr_variable_store";

#[derive(Clone, Copy, PartialEq)]
enum Handling {
    Check,
    Take,
    Put,
}

/// What a generated line does to which variable.
fn handling(line: &str) -> Option<(Handling, &str)> {
    let name = line.rsplit_once("(stringify!(")?.1.split(')').next()?;
    let kinds = [
        ("vars_ok &= evcxr_variable_store.check_variable::<", Handling::Check),
        ("evcxr_variable_store.put_variable::<", Handling::Put),
    ];
    let takes = line.starts_with("let ") && line.contains(" = evcxr_variable_store.take_variable::<");
    kinds
        .into_iter()
        .find(|(start, _)| line.starts_with(start))
        .map(|(_, kind)| kind)
        .or(takes.then_some(Handling::Take))
        .map(|kind| (kind, name))
}

/// The source to compile.
pub fn tailor(generated: &str) -> String {
    let mut lines: Vec<&str> = generated.lines().collect();
    if let Some(first) = lines.iter().position(|line| *line == "mod evcxr_internal_runtime {")
        && let Some(length) = lines[first..].iter().position(|line| *line == "#[unsafe(no_mangle)]")
    {
        lines[first..first + length].fill("");
        lines[first] = "use padic_cell::store as evcxr_internal_runtime;";
    }
    let begin = lines.iter().rposition(|line| line.trim_start().starts_with(BEGIN));
    // The last line of the user's code, after which new variables have been stored.
    let end =
        lines.iter().rposition(|line| ["Ok(())})();", "Ok::<(), EvcxrUserCodeError>(())"].contains(line));
    let Some((begin, end)) = begin.zip(end) else { return lines.join("\n") };
    let (needed, withdrawn) =
        lines[begin].trim()[BEGIN.len()..].trim_end_matches(");").split_once(';').unwrap_or_default();
    let [needed, withdrawn] =
        [needed, withdrawn].map(|names| names.split_whitespace().collect::<BTreeSet<_>>());
    let put = |lines: &[&'_ str]| {
        lines
            .iter()
            .filter_map(|line| handling(line))
            .filter(|(kind, _)| *kind == Handling::Put)
            .map(|(_, name)| name.to_owned())
            .collect::<BTreeSet<_>>()
    };
    let (replaced, returned) = (put(&lines[begin..end]), put(&lines[end..]));
    let error_type = lines[..begin]
        .iter()
        .rposition(|line| line.trim() == "struct EvcxrUserCodeError {}")
        .map_or(0..0, |first| first..first + 5);

    let altered = lines.iter().enumerate().map(|(index, &line)| {
        match handling(line).filter(|_| !(begin..=end).contains(&index)) {
            // With its `take` gone, this line fails to compile, upon which evcxr drops the variable.
            Some((Handling::Put, name)) if withdrawn.contains(name) => line.into(),
            Some((_, name)) if !needed.contains(name) => String::new(),
            Some((Handling::Take, name)) if !returned.contains(name) => {
                format!("{line} padic_cell::keep!({STORE}, {name});")
            }
            _ if index == end => {
                let moved =
                    needed.iter().filter(|name| !returned.contains(**name) && !replaced.contains(**name));
                let spares: String =
                    moved.map(|name| format!("{STORE}.put_variable({name:?}, ()); ")).collect();
                format!("{spares}padic_cell::runtime::finish(); {line}")
            }
            _ if error_type.contains(&index) && line.contains("USER_ERROR_OCCURRED") => String::new(),
            _ if error_type.contains(&index) => line
                .replace("fn from(", "#[track_caller] fn from(")
                .replace("eprintln!(", "padic_cell::fail!(T, "),
            _ => line.into(),
        }
    });
    altered.map(|line| line + "\n").collect()
}

/// The source with evcxr's lines for variables in a fixed order, as it writes them in a random one.
pub fn canonical(tailored: &str) -> Vec<&str> {
    let mut lines: Vec<&str> = tailored.lines().collect();
    for run in
        lines.chunk_by_mut(|a, b| [a, b].iter().all(|line| line.is_empty() || handling(line).is_some()))
    {
        run.sort_unstable();
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    fn generated(takes: [&str; 2]) -> String {
        let take = |name: &str| format!("let {name} = {STORE}.take_variable::<Padic>(stringify!({name}));\n");
        let put = |name: &str| format!("{STORE}.put_variable::<Padic>(stringify!({name}), {name});\n");
        format!(
            "{}{{\n{BEGIN}x; );\nlet y = x * 2;\n{}Ok(())}})();\n}}\n{}",
            takes.map(take).concat(),
            put("y"),
            put("idle")
        )
    }

    #[test]
    fn idle_variables_stay_in_the_store_and_moved_ones_get_a_copy() {
        let (source, tailored) = (generated(["x", "idle"]), tailor(&generated(["x", "idle"])));
        assert_eq!(tailored.lines().count(), source.lines().count());
        assert!(
            !tailored.contains("idle")
                && tailored.contains("keep!(evcxr_variable_store, x)")
                && tailored.contains("stringify!(y), y")
        );
        assert_eq!(canonical(&tailored), canonical(&tailor(&generated(["idle", "x"]))));
        assert_ne!(canonical("a();\n\nb();"), canonical("b();\n\na();"));
    }
}
