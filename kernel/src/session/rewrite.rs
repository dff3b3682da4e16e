//! The text that evcxr gets for a cell, and the way back from its places to the cell's.

use super::cell::{Cell, Syntax, bindings, range_of, words};
use super::shelf::Variables;
use std::collections::BTreeSet;
use syn::{Expr, Pat, Stmt};

/// The start of a cell's first statement. It lists the variables that the cell needs and, after a
/// semicolon, those that evcxr is to forget.
pub const BEGIN: &str = "padic_cell::begin!(";

/// A text with insertions.
pub struct Rewritten {
    pub text: String,
    /// Where in the original each was made, and its text; in order.
    insertions: Vec<(usize, String)>,
}

impl Rewritten {
    pub fn new(original: &str, mut insertions: Vec<(usize, String)>) -> Self {
        insertions.sort_by_key(|(at, _)| *at);
        let (mut text, mut copied) = (String::new(), 0);
        for (at, inserted) in &insertions {
            text.extend([&original[copied..*at], inserted]);
            copied = *at;
        }
        Self { text: text + &original[copied..], insertions }
    }

    /// The byte of the original at a line and a column of the text, both counted from 1.
    pub fn original_offset(&self, line: usize, column: usize) -> usize {
        let start: usize = self.text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
        let mut offset = start
            + self.text[start..].chars().take(column.saturating_sub(1)).map(char::len_utf8).sum::<usize>();
        for (at, inserted) in &self.insertions {
            if offset > *at {
                offset = offset.saturating_sub(inserted.len()).max(*at);
            }
        }
        offset
    }
}

/// What a cell does with the earlier variables.
pub struct Uses {
    pub needed: BTreeSet<String>,
    pub withdrawn: BTreeSet<String>,
    /// All that evcxr knows of.
    pub known: BTreeSet<String>,
}

/// The earlier variables that the cell can read: those it names before it has replaced them.
pub fn needed(cell: &Cell, syntax: &Syntax, variables: &Variables) -> BTreeSet<String> {
    let bound: Vec<_> = syntax
        .locals()
        .flat_map(|local| {
            bindings(&local.pat).into_iter().map(move |(name, place, _)| (name, place, range_of(local).end))
        })
        .collect();
    let is_replaced = |word: &str, at: usize| {
        bound.iter().any(|(name, place, end)| {
            name.trim_start_matches("r#") == word && (place.contains(&at) || at >= *end)
        })
    };
    words(&cell.rust)
        .filter(|&(at, word)| !is_replaced(word, at))
        .filter_map(|(_, word)| {
            [word.to_owned(), format!("r#{word}")].into_iter().find(|name| variables.contains_key(name))
        })
        .collect()
}

/// Shows the cell's last expression, in one compile whatever its type.
///
/// Each insertion ends or starts a line, so that the user's lines stay recognisable.
fn show_last(last: &Stmt, foreign: bool) -> Vec<(usize, String)> {
    let range = match last {
        Stmt::Expr(Expr::ForLoop(_) | Expr::While(_), None) => {
            return vec![(range_of(last).end, "\n;".into())];
        }
        Stmt::Expr(_, None) => range_of(last),
        Stmt::Macro(call) if call.semi_token.is_none() => range_of(last),
        _ => return Vec::new(),
    };
    let ours = "(&&&padic_cell::dispatch::Value(padic_value)).padic_result()";
    let theirs = "{ let _markers = padic_cell::dispatch::markers(true); padic_value.evcxr_display().padic_displayed() }";
    let body = if foreign { format!("if !{theirs} {{ {ours} }}") } else { ours.into() };
    let traits = "use padic_cell::dispatch::{ByDebug as _, ByName as _, ByRich as _, Displayed as _, WithoutDisplay as _};";
    let borrow = if matches!(last, Stmt::Expr(Expr::Reference(_), _)) { "&*" } else { "&" };
    vec![
        (range.start, format!("\n#[allow(unreachable_code, unused_parens)] match {borrow}(\n")),
        (range.end, format!("\n) {{ padic_value => {{ {traits} {body} }} }};")),
    ]
}

/// `foreign` says that some type may have an `evcxr_display`; `extra` are more insertions.
pub fn rewrite(
    cell: &Cell,
    syntax: &Syntax,
    uses: &Uses,
    foreign: bool,
    extra: &[(usize, String)],
) -> Rewritten {
    let list = |names: &BTreeSet<String>| names.iter().map(String::as_str).collect::<Vec<_>>().join(" ");
    let first = syntax.statements.first().map_or(cell.rust.len(), |statement| range_of(statement).start);
    let mut insertions =
        vec![(first, format!("\n{BEGIN}{}; {});\n", list(&uses.needed), list(&uses.withdrawn)))];
    let (opening, closing): (Vec<_>, Vec<_>) = syntax
        .statements
        .last()
        .map(|last| show_last(last, foreign))
        .into_iter()
        .flatten()
        .partition(|(_, text)| text.ends_with('\n'));
    insertions.extend(opening);
    insertions.extend_from_slice(extra);
    for expression in syntax.expressions() {
        if matches!(&expression, Expr::MethodCall(call) if call.method == "evcxr_display") {
            insertions.extend([
                (
                    range_of(&expression).start,
                    "({ let _markers = padic_cell::dispatch::markers(false); ".into(),
                ),
                (range_of(&expression).end, " })".into()),
            ]);
        }
    }
    insertions.extend(closing);
    if syntax.needs_semicolon {
        insertions.push((cell.rust.len(), "\n;".into()));
    }
    // evcxr misses that a pattern such as `[a, b]` replaces a variable, and would keep the old value.
    for local in syntax.locals().filter(|local| !matches!(local.pat, Pat::Ident(_))) {
        for (name, _, mutable) in
            bindings(&local.pat).into_iter().filter(|(name, ..)| uses.known.contains(name))
        {
            insertions.push((
                range_of(local).end.min(cell.rust.len()),
                format!("\nlet {}{name} = {name};\n", if mutable { "mut " } else { "" }),
            ));
        }
    }
    Rewritten::new(&cell.rust, insertions)
}
