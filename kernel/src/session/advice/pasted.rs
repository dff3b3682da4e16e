//! A failed Rust cell that is a `:math` program as it stands. The text alone decides: nothing is compiled or run.

use super::hints::{MOST_LINES, indented};
use super::manual;
use crate::session::reading::lexical::{
    assignment, blank, bracketed, is_identifier, is_word_character, masked, split, words,
};
use crate::session::variables::{Gone, Origin, Variables, types};
use padic_core::__formula::INDETERMINATE;
use padic_math::table;
use std::collections::BTreeSet;
use std::ops::Range;

/// `:math` reads these too, but only someone who means Rust writes them.
const RUST_SPELLINGS: [&str; 4] = ["::new", ".int(", ".ratio(", ".clone("];
/// Of an integer, `:math` takes these in the real numbers or not at all.
const NEED_A_FIELD: [&str; 4] = ["sqrt", "exp", "log", "teichmuller"];

pub struct Pasted {
    pub hint: String,
    /// Whether it calls a function or makes a variable, and so is more than arithmetic that Rust misreads.
    pub is_program: bool,
}

/// The start of each index in a masked text, and what is between its brackets.
pub(super) fn indices(code: &str) -> impl Iterator<Item = (usize, Range<usize>)> {
    let follows_value =
        |at: &usize| code[..*at].ends_with(|last| is_word_character(last) || ")]".contains(last));
    code.match_indices('[')
        .map(|(at, _)| at)
        .filter(follows_value)
        .filter_map(|at| Some((at, bracketed(code, at)?)))
}

struct Reading<'a> {
    text: &'a str,
    /// The text without its strings and its comments, Rust's or GP's.
    code: String,
    variables: &'a Variables,
}

impl<'a> Reading<'a> {
    fn new(text: &'a str, variables: &'a Variables) -> Self {
        let uncommented = |line: &str| {
            let masked = masked(line);
            let start =
                ["\\\\", "# "].iter().filter_map(|sign| masked.find(sign)).min().unwrap_or(line.len());
            line[..start].to_owned() + &blank(&line[start..])
        };
        Self {
            text,
            code: masked(&String::from_iter(text.split_inclusive('\n').map(uncommented))),
            variables,
        }
    }

    /// The name and the arguments of each call of a method, or else of a function that has no path.
    fn calls(&self, of_methods: bool) -> impl Iterator<Item = (&str, Range<usize>)> {
        words(&self.code).filter_map(move |(at, name)| {
            let (before, end) = (&self.code[..at], at + name.len());
            let is_method = before.ends_with('.') && !before.ends_with("..");
            let is_call = self.code[end..].starts_with('(') && !before.ends_with("::");
            (is_call && is_method == of_methods).then(|| Some((name, bracketed(&self.code, end)?)))?
        })
    }

    fn statements(&self) -> impl Iterator<Item = Range<usize>> {
        let lines = split(&self.code, 0..self.code.len(), '\n');
        lines.into_iter().flat_map(|line| split(&self.code, line, ';'))
    }

    /// The names that are no variables yet and are first met as the target of a statement, each with whether
    /// that statement reads it too.
    fn new_variables(&self) -> Vec<(&str, bool)> {
        let mut seen = BTreeSet::new();
        let target = |statement: Range<usize>| {
            let code = &self.code[statement];
            let made = assignment(code).and_then(|equals| {
                let (left, right) = (code[..equals].trim_end(), &code[equals..]);
                let name = left.trim_end_matches(['+', '-', '*', '/', '%', ' ']);
                let is_read = name != left
                    || words(right).any(|(at, word)| word == name && !right[..at].ends_with(['\'', '.']))
                        && !right.contains("->");
                (is_identifier(name) && !seen.contains(name) && self.variables.get(name).is_none())
                    .then_some((name, is_read))
            });
            seen.extend(words(code).map(|word| word.1));
            made
        };
        self.statements().filter_map(target).collect()
    }

    fn has_power(&self) -> bool {
        self.code.contains('^') || self.code.contains("**")
    }

    fn is_plainly_rust(&self) -> bool {
        // GP's `&r` names a result, and Rust's lends a variable.
        let lends = |(at, name): (usize, &str)| {
            self.code[..at].ends_with('&') && !self.code[..at].ends_with("&&") && self.is_from_rust(name)
        };
        let has_format = |(name, arguments): (&str, Range<usize>)| {
            name == "print" && self.text[arguments].split('"').nth(1).is_some_and(|text| text.contains("{}"))
        };
        self.statements().any(|statement| self.code[statement].starts_with("let "))
            || RUST_SPELLINGS.iter().any(|spelling| self.code.contains(spelling))
            || words(&self.code).any(lends)
            || self.calls(false).any(has_format)
    }

    fn is_from_rust(&self, name: &str) -> bool {
        self.variables.get(name).is_some_and(|variable| variable.origin == Origin::Rust)
    }

    /// Whether an index may be Rust's or Python's, which would pick another entry in `:math`.
    fn may_count_from_zero(&self, free: &BTreeSet<&str>) -> bool {
        let has_methods = self.calls(true).next().is_some();
        let has_gp_loop =
            self.calls(false).any(|(name, _)| name.starts_with("for") || ["vector", "prod"].contains(&name));
        indices(&self.code).any(|(at, inside)| {
            let list = self.code[..at].rsplit(|last| !is_word_character(last)).next().unwrap_or_default();
            let is_below_one = |place: Range<usize>| {
                self.code[place]
                    .split("..")
                    .next()
                    .is_some_and(|first| first.parse().is_ok_and(|n: i64| n < 1))
            };
            has_methods
                || free.contains(list) && self.is_from_rust(list) && !has_gp_loop
                || split(&self.code, inside, ',').into_iter().any(is_below_one)
        })
    }

    /// Whether a number that is meant to be p-adic would be a real one in `:math`.
    fn needs_a_field(&self, free: &BTreeSet<&str>) -> bool {
        let is_digit = |character: char| character.is_ascii_digit();
        let is_point =
            |(at, _)| self.code[..at].ends_with(is_digit) && self.code[at + 1..].starts_with(is_digit);
        let is_padic = |name: &&str| {
            self.variables.type_of(name).is_some_and(|own| own.contains("Padic") || own.ends_with("Qp"))
        };
        let is_of_integer = |(name, argument): (&str, Range<usize>)| {
            NEED_A_FIELD.contains(&name) && self.code[argument].parse::<i64>().is_ok()
        };
        self.code.match_indices('.').any(is_point) && free.iter().any(is_padic)
            || self.variables.latest("Qp").is_some() && self.calls(false).any(is_of_integer)
    }

    /// Whether `:math` has this name as a function, a constant or the ring of a matrix. Its names of one letter are for
    /// methods only.
    fn is_ours(&self, name: &str) -> bool {
        let is_member = || words(&self.code).any(|(at, word)| word == name && self.code[..at].ends_with('.'));
        let is_ring = ["QQ", "ZZ"].contains(&name) && self.code.contains(&format!("matrix({name},"));
        is_ring || !table::pages(name).is_empty() && (name.len() > 1 || is_member())
    }

    /// Whether `:math` cannot see what the notebook means by this name.
    fn is_out_of_reach(&self, name: &str) -> bool {
        let is_read = |(_, part): (usize, &str)| {
            types::is_exact(part)
                || manual::knows_type(part)
                || ["Vec", "String", "bool", "f64"].contains(&part)
                || !is_identifier(part)
        };
        match self.variables.get(name) {
            Some(variable) => {
                variable.origin == Origin::Rust
                    && !variable.stored_type().is_some_and(|own| words(&types::short(own)).all(is_read))
            }
            None => {
                self.variables.definitions.has_function(name)
                    || self.variables.why_gone(name).is_some_and(|why| !matches!(why, Gone::Dropped(_)))
            }
        }
    }

    /// Whether a name with no value is meant as an indeterminate, and is no misspelt or forgotten variable.
    fn is_indeterminate(&self, name: &str) -> bool {
        let calls = self.calls(false).filter(|(called, _)| !["print", "show"].contains(called));
        name.chars().count() == 1 && self.has_power() || name == INDETERMINATE && calls.count() > 1
    }

    /// Whether it is arithmetic as a mathematician writes it: a power, a fraction, or a product such as 3x.
    fn is_formula(&self) -> bool {
        let is_product = |(_, word): (usize, &str)| {
            let factor = word.trim_start_matches(|first: char| first.is_ascii_digit());
            factor != word && self.variables.get(factor).is_some()
        };
        // `n = n/2` is Rust's division, with a `let` left out.
        let is_fraction = self.code.contains('/') && assignment(&self.code).is_none();
        self.has_power() || is_fraction || words(&self.code).any(is_product)
    }

    fn hint(&self, indeterminates: &BTreeSet<&str>) -> String {
        let mut notes =
            Vec::from_iter(indeterminates.iter().map(|name| format!("{name} is an indeterminate")));
        notes.extend(indices(&self.code).next().map(|_| "indices start at 1".into()));
        let notes = if notes.is_empty() { String::new() } else { format!(", where {}", notes.join(" and ")) };
        let lines = Vec::from_iter(self.text.trim_end().lines().skip_while(|line| line.trim().is_empty()));
        let rest = match lines.len() > MOST_LINES {
            true => "\n  and so on, to the end of the cell.",
            false => "",
        };
        format!(
            "Hint: this is the language of `:math`{notes}.\n  Put `:math` above it, or `:math on` for the later cells too:{}{rest}",
            indented([":math"].into_iter().chain(lines.into_iter().take(MOST_LINES)))
        )
    }
}

/// The hint for a cell that is GP, or one line of Sage. `parses` says whether its syntax is Rust's too.
pub fn recognise(text: &str, parses: bool, variables: &Variables) -> Option<Pasted> {
    let (survey, cell) = (padic_math::survey(text).ok()?, Reading::new(text, variables));
    let free = BTreeSet::from_iter(survey.free_names.iter().map(|(name, _)| name.as_str()));
    if cell.is_plainly_rust() || free.iter().any(|name| cell.is_out_of_reach(name)) {
        return None;
    }
    let new_variables = cell.new_variables();
    let mut unknown = BTreeSet::from_iter(new_variables.iter().filter(|own| own.1).map(|own| own.0));
    unknown.extend(free.iter().filter(|name| variables.get(name).is_none() && !cell.is_ours(name)));
    let lacking = cell.calls(false).filter(|(name, _)| unknown.contains(name));
    if let Some(failure) =
        lacking.map(|(name, _)| table::no_function(name, [])).find(|own| own.message().starts_with("GP has"))
    {
        let hint = format!("Hint: {}. {}", failure.message(), failure.hints().join(" "));
        return Some(Pasted { hint: hint.trim_end().into(), is_program: true });
    }
    let is_called = |name: &str| survey.free_names.iter().any(|own| own.1 && own.0 == name);
    if unknown.iter().any(|name| is_called(name) || !cell.is_indeterminate(name))
        || cell.may_count_from_zero(&free)
        || cell.needs_a_field(&free)
    {
        return None;
    }
    // A cell with none of these signs is Rust with a wrong type, or with a `let` or a `?` left out.
    let has_methods = cell.calls(true).next().is_some();
    let is_program = !parses
        || cell.code.contains("all=True")
        || cell.calls(false).any(|(name, _)| !["show", "product_formula"].contains(&name))
        || cell.calls(true).any(|(name, _)| name != "len" && manual::method_can_fail(name).is_none())
        || !has_methods && !new_variables.is_empty() && !free.iter().any(|name| cell.is_from_rust(name));
    (is_program || !has_methods && cell.is_formula())
        .then(|| Pasted { hint: cell.hint(&unknown), is_program })
}
