//! Hints for a cell that fails because it is Python, Sage or Rust. None of these is interpreted.

use super::cursor::continues_name;
use crate::failure::Failure;

/// The text between two marks.
fn between<'a>(text: &'a str, before: &str, after: &str) -> Option<&'a str> {
    Some(text.split_once(before)?.1.rsplit_once(after)?.0.trim())
}

/// The first and the last value of Sage's `range(...)` or `[a..b]`.
fn bounds(list: &str) -> Option<(String, String)> {
    let before =
        |end: &str| end.parse::<i64>().map_or(format!("{end} - 1"), |end| end.saturating_sub(1).to_string());
    if let Some((first, last)) =
        between(list, "[", "]").filter(|_| list.starts_with('[')).and_then(|inside| inside.split_once(".."))
    {
        return Some((first.trim().into(), last.trim().into()));
    }
    let inside = list.trim_start_matches('s').strip_prefix("range(")?.strip_suffix(')')?;
    match inside.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [end] => Some(("0".into(), before(end))),
        [first, end] => Some((first.into(), before(end))),
        _ => None,
    }
}

/// The same in our language, if that is well formed, and else a sample of the form.
fn rewritten(own: Option<String>, sample: &str) -> String {
    // Python counts from 0, and its `//` rounds down.
    let has_index = |own: &str| {
        own.match_indices('[')
            .any(|(at, _)| own[..at].ends_with(|last| continues_name(last) || ")]".contains(last)))
    };
    let is_read = |own: &String| {
        ![":", " for ", "//"].iter().any(|mark| own.contains(mark))
            && !has_index(own)
            && super::check(own).is_ok()
    };
    own.filter(is_read).map_or(format!(", as in {sample}"), |own| format!(":\n    {own}"))
}

/// The head of a block and its body, if that is one statement.
fn block<'a>(line: &'a str, later: &[&'a str]) -> Option<(&'a str, &'a str)> {
    let (head, rest) = line.trim().split_once(':')?;
    let indent = |line: &str| line.len() - line.trim_start().len();
    let body = Vec::from_iter(later.iter().take_while(|next| indent(next) > indent(line)));
    match (rest.trim(), &body[..]) {
        ("", [only]) => Some((head, only.trim())),
        (rest, []) if !rest.is_empty() => Some((head, rest)),
        _ => None,
    }
}

fn comprehension(line: &str) -> Option<String> {
    let (before, after) = (line.split_once('[')?.0, line.rsplit_once(']')?.1);
    let (value, rest) = between(line, "[", "]")?.split_once(" for ")?;
    let (counter, rest) = rest.split_once(" in ")?;
    let (list, test) =
        rest.split_once(" if ").map_or((rest, String::new()), |(list, test)| (list, format!(", {test}")));
    let list = bounds(list).map_or(list.into(), |(first, last)| format!("[{first}..{last}]"));
    Some(format!("{before}[{value} | {counter} <- {list}{test}]{after}"))
}

fn definition(line: &str, later: &[&str]) -> Option<String> {
    let (head, body) = block(line, later)?;
    Some(format!("{} = {}", head.strip_prefix("def")?.trim(), body.strip_prefix("return ")?))
}

fn counted_loop(line: &str, later: &[&str]) -> Option<String> {
    let (head, body) = block(line, later)?;
    let (counter, list) = head.strip_prefix("for")?.trim().split_once(" in ")?;
    Some(match bounds(list) {
        Some((first, last)) => format!("for({counter} = {first}, {last}, {body})"),
        None => format!("foreach({list}, {counter}, {body})"),
    })
}

/// For Sage's `R.<name> = ...`.
fn generator_hint(code: &str, name: &str) -> String {
    if code.contains(".ext") {
        return format!(
            "a field and its generator are made apart, as in k = q.extension(x^2 - 7); {name} = k.generator()"
        );
    }
    format!(
        "polynomials need no ring: leave this line out, as a name with no value, such as {name}, is an \
        indeterminate. For coefficients in a field q, write q({name}^2 - 2)."
    )
}

fn hint(line: &str, later: &[&str]) -> Option<String> {
    let code = line.trim();
    let keyword = &code[..code.find(|next| !continues_name(next)).unwrap_or(code.len())];
    let is_block = code[keyword.len()..].starts_with(' ') && code.contains(':') && !code.contains("::");
    let is_rust = keyword == "use"
        || ["fn", "struct", "impl", "for", "while", "if", "let"].contains(&keyword)
            && code.contains(['{', '|', '?']);
    Some(match keyword {
        "def" if is_block => {
            let own = rewritten(definition(line, later), "f(t) = my(u = t^2); u + 1");
            format!("Python is not read here. A function is its head, `=` and its value{own}")
        }
        "for" if is_block => {
            let own = rewritten(counted_loop(line, later), "for(k = 1, 9, a = k^2; print(a))");
            format!("Python is not read here. A loop has its body in its brackets{own}")
        }
        "while" | "if" | "elif" if is_block => {
            let forms = "if(test, a, b) and while(test, body)";
            format!("Python is not read here. Write {forms}, with `;` between statements.")
        }
        "import" | "from" if code.contains("import ") => {
            "every function is here from the start, so nothing is imported.".into()
        }
        _ if is_rust => "if this is Rust, put :rust on the cell's first line.".into(),
        _ if code.starts_with("%time") || code.starts_with("%%time") => {
            "put :timing on the first line of a cell, and each cell then shows its time.".into()
        }
        _ if let Some(name) = between(code, ".<", ">").filter(|_| code.contains('=')) => {
            generator_hint(code, name)
        }
        _ if code.contains(" for ") && code.contains(" in ") => {
            let own = rewritten(comprehension(code), "[k^2 | k <- [1..9], isprime(k)]");
            format!("a comprehension is written with `|` and `<-`{own}")
        }
        _ if code.contains("lambda ") => "a function with no name is written t -> t + 1.".into(),
        _ if code.contains("(f\"") => "print and Str join their arguments, as in print(\"n = \", n).".into(),
        _ if code
            .split('"')
            .step_by(2)
            .any(|part| [" and ", " or ", "not "].iter().any(|word| part.contains(word))) =>
        {
            "and, or and not are written &&, || and !.".into()
        }
        _ => return None,
    })
}

/// The failure with a hint, if its line is in another language.
pub(super) fn explain(failure: Failure, text: &str) -> Failure {
    let Some(place) = failure.places().first().filter(|_| failure.kind() == "SyntaxError") else {
        return failure;
    };
    let later_bytes = place.source.text.len().saturating_sub(place.bytes.start).min(text.len());
    let start = text.floor_char_boundary(text.len() - later_bytes);
    let lines = Vec::from_iter(text[text[..start].rfind('\n').map_or(0, |end| end + 1)..].lines());
    match lines.split_first().and_then(|(line, later)| hint(line, later)) {
        Some(hint) => failure.with_hint(hint),
        None => failure,
    }
}
