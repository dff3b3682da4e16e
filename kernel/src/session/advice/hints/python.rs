//! Text that is Python, and no Rust at all.

use super::{BY_ENTRY, Edit, Repair, insertion};
use crate::session::reading::lexical::{
    assignment, bracketed, is_identifier, masked, outermost, split, trimmed, words,
};
use std::ops::Range;

/// The first kind of change that applies. Each leaves the text nearer to Rust.
pub(super) fn repairs(text: &str) -> Vec<Repair> {
    let steps = [
        quotes,
        comments,
        formatted_text,
        rings,
        ranges,
        comprehension,
        blocks,
        operators,
        double_indices,
        tuples,
        semicolons,
    ];
    steps.into_iter().filter_map(|step| step(text)).take(1).collect()
}

fn repair(reason: &str, edits: Vec<Edit>) -> Option<Repair> {
    (!edits.is_empty()).then(|| Repair::new(reason, edits))
}

/// The lines that hold code, without the space around it.
fn lines(masked: &str) -> Vec<Range<usize>> {
    let start = |line: &str| line.as_ptr() as usize - masked.as_ptr() as usize;
    masked
        .lines()
        .map(|line| trimmed(masked, start(line)..start(line) + line.len()))
        .filter(|line| !line.is_empty())
        .collect()
}

/// Each call of a function: its start, and what is between its brackets.
fn calls<'a>(masked: &'a str, name: &'a str) -> impl Iterator<Item = (usize, Range<usize>)> + 'a {
    words(masked)
        .filter(move |&(at, word)| word == name && !masked[..at].ends_with(['.', ':']))
        .filter_map(|(at, word)| Some((at, bracketed(masked, at + word.len())?)))
}

fn quotes(text: &str) -> Option<Repair> {
    let masked = masked(text);
    let opens = |&(at, _): &(usize, &str)| {
        masked[..at].trim_end_matches(['f', ' ']).ends_with(['(', ',', '=', '['])
            && !masked[at + 1..].starts_with(" '")
            && !masked[..at].rsplit('\n').next().unwrap_or_default().contains('#')
    };
    let (open, _) = masked.match_indices('\'').find(opens)?;
    let inside = text[open + 1..].lines().next()?.split_once('\'')?.0;
    Some(Repair::one("text goes in double quotes", open..open + inside.len() + 2, format!("{inside:?}")))
}

fn comments(text: &str) -> Option<Repair> {
    let masked = masked(text);
    let (at, _) = masked.match_indices('#').find(|&(at, _)| {
        !masked[at + 1..].starts_with(['[', '!', '"', '#']) && !masked[..at].ends_with(['"', 'r', '#'])
    })?;
    Some(Repair::one("a comment begins with `//`", at..at + 1, "//"))
}

fn formatted_text(text: &str) -> Option<Repair> {
    let masked = masked(text);
    let (at, inside) = calls(&masked, "print").find(|(_, inside)| {
        masked[inside.clone()].starts_with("f\"") && masked[inside.clone()].ends_with('"')
    })?;
    let (mut format, mut values) = (String::new(), String::new());
    for (index, part) in text[inside.start + 1..inside.end].split(['{', '}']).enumerate() {
        match index % 2 {
            0 => format += part,
            _ if is_identifier(part) => format += &format!("{{{part}}}"),
            _ => (format, values) = (format + "{}", format!("{values}, {part}")),
        }
    }
    Some(Repair::one(
        "`println!` fills in the braces",
        at..inside.end + 1,
        format!("println!({format}{values})"),
    ))
}

/// Sage's `R.<x> = QQ[]`.
fn rings(text: &str) -> Option<Repair> {
    let line = lines(&masked(text)).into_iter().find(|line| {
        text[line.clone()].contains(".<")
            && (text[line.clone()].contains("QQ") || text[line.clone()].contains("ZZ"))
    })?;
    let name = text[line.clone()].split_once(".<")?.1.split_once('>')?.0;
    let end = text[line.clone()].find(';').map_or(line.end, |at| line.start + at + 1);
    Some(Repair::one("polynomials need no ring", line.start..end, format!("let {name} = Polynomial::x();")))
}

pub(super) fn ranges(text: &str) -> Option<Repair> {
    let masked = masked(text);
    let counted = |(at, inside): (usize, Range<usize>)| {
        let parts: Vec<&str> =
            split(&masked, inside.clone(), ',').into_iter().map(|part| &text[part]).collect();
        let is_bare = masked[..at].ends_with(" in ")
            && masked[inside.end + 1..].trim_start_matches(' ').starts_with([':', '{']);
        let range = match parts[..] {
            [end] => format!("0..{end}"),
            [start, end] => format!("{start}..{end}"),
            [start, end, "-1"] => return Some((at..inside.end + 1, format!("({end} + 1..={start}).rev()"))),
            [start, end, step] if !step.starts_with('-') => {
                return Some((at..inside.end + 1, format!("({start}..{end}).step_by({step})")));
            }
            _ => return None,
        };
        Some((at..inside.end + 1, if is_bare { range } else { format!("({range})") }))
    };
    // Sage's [1..5] has its end.
    let listed = masked.match_indices(" in [").filter_map(|(at, _)| {
        let inside = bracketed(&masked, at + 4).filter(|inside| !masked[inside.clone()].contains(','))?;
        let (first, last) =
            text[inside.clone()].split_once("..").filter(|(_, last)| !last.starts_with('='))?;
        Some((inside.start - 1..inside.end + 1, format!("({}..={})", first.trim(), last.trim())))
    });
    repair(
        "`a..b` counts up to b, and `a..=b` takes b too",
        calls(&masked, "range").chain(calls(&masked, "srange")).filter_map(counted).chain(listed).collect(),
    )
}

/// `[value for name in list if test]`, and the same in `sum(...)`.
fn comprehension(text: &str) -> Option<Repair> {
    let masked = masked(text);
    masked.match_indices(['[', '(']).find_map(|(open, bracket)| {
        let inside = bracketed(&masked, open)?;
        let keyword = |word: &str| {
            outermost(&masked[inside.clone()])
                .map(|found| inside.start + found.0)
                .find(|&at| masked[at..].starts_with(word))
        };
        let (for_at, in_at, if_at) = (keyword(" for ")?, keyword(" in ")?, keyword(" if "));
        let (value, name) = (&text[inside.start..for_at], text.get(for_at + 5..in_at)?);
        let list = text.get(in_at + 4..if_at.unwrap_or(inside.end))?;
        let pattern =
            if name.contains(',') && !name.starts_with('(') { format!("({name})") } else { name.into() };
        let items = if list.starts_with('(') { list.into() } else { format!("{list}.into_iter()") };
        let test = if_at.map(|at| &text[at + 4..inside.end]);
        let filter = test.map_or(String::new(), |test| {
            format!(".filter(|{}{pattern}| {test})", if list.starts_with('(') { "&" } else { "" })
        });
        let (collected, range) = (
            format!("{items}{filter}.map(|{pattern}| {value}).collect::<Vec<_>>()"),
            if bracket == "[" { open..inside.end + 1 } else { inside },
        );
        Some(Repair::one("a list is made by `map` and `collect`", range, collected))
    })
}

/// The first block that is set off by its indentation.
fn blocks(text: &str) -> Option<Repair> {
    let (masked, keywords) = (masked(text), ["for", "while", "if", "elif", "else", "def"]);
    let (lines, indent) = (lines(&masked), |line: &Range<usize>| {
        line.start - masked[..line.start].rfind('\n').map_or(0, |end| end + 1)
    });
    lines.iter().enumerate().find_map(|(index, line)| {
        let code = masked[line.clone()].trim_start_matches("} ");
        let (start, (_, keyword)) = (
            line.end - code.len(),
            words(code).next().filter(|&(at, word)| at == 0 && keywords.contains(&word))?,
        );
        let is_colon = |&(at, character): &(usize, char)| {
            character == ':' && !code[at + 1..].starts_with(':') && !code[..at].ends_with(':')
        };
        let colon = start + outermost(code).take_while(|found| found.1 != '{').find(is_colon)?.0;
        let body: Vec<&Range<usize>> = lines[index + 1..]
            .iter()
            .take_while(|next| colon + 1 == line.end && indent(next) > indent(line))
            .collect();
        let (last, after) = (body.last().map_or(line, |last| last), lines.get(index + 1 + body.len()));
        let rest = text[start + keyword.len()..colon].trim();
        let head = match keyword {
            "def" => rest
                .strip_suffix(')')?
                .split_once('(')
                .map(|(name, parameters)| format!("let {name} = |{parameters}|"))?,
            "for"
                if let Some((names, list)) = rest
                    .split_once(" in ")
                    .filter(|(names, _)| names.contains(',') && !names.starts_with('(')) =>
            {
                format!("for ({names}) in {list}")
            }
            "elif" => format!("else if {rest}"),
            _ => text[start..colon].trim_end().into(),
        };
        let ends = if masked[last.clone()].ends_with([';', '}']) { "" } else { ";" };
        let close = if keyword == "def" { "};" } else { "}" };
        let closing = match after.filter(|next| {
            indent(next) == indent(line)
                && ["elif ", "else"].iter().any(|word| masked[(*next).clone()].starts_with(word))
        }) {
            Some(next) => insertion(next.start, "} "),
            None if body.is_empty() => insertion(last.end, format!(" {close}")),
            None => insertion(
                text[last.end..].find('\n').map_or(text.len(), |length| last.end + length),
                format!("\n{}{close}", " ".repeat(indent(line))),
            ),
        };
        Some(Repair::new(
            "a block goes in braces",
            [(start..colon + 1, format!("{head} {{")), insertion(last.end, ends), closing],
        ))
    })
}

fn operators(text: &str) -> Option<Repair> {
    let masked = masked(text);
    let edit = |(at, word): (usize, &str)| {
        let (range, after) = (at..at + word.len(), &masked[at + word.len()..]);
        match word {
            "and" => Some((range, "&&".into())),
            "or" => Some((range, "||".into())),
            // It takes all of a comparison.
            "not" if after.starts_with(' ') => {
                let end = [" and ", " or ", " {", "\n", ";"]
                    .iter()
                    .filter_map(|stop| after.find(stop))
                    .min()
                    .unwrap_or(after.len());
                Some((at..range.end + end, format!("!({})", text[range.end..range.end + end].trim())))
            }
            "lambda" if after.starts_with(' ') => after
                .find(':')
                .map(|colon| (at..range.end + colon + 1, format!("|{}|", after[..colon].trim()))),
            _ => None,
        }
    };
    repair("these words are written otherwise here", words(&masked).filter_map(edit).collect())
}

/// `m[i, j]`. With a pair as its index it is Rust, and the compiler can say what `m` is.
fn double_indices(text: &str) -> Option<Repair> {
    let masked = masked(text);
    let follows_value =
        |at: &usize| masked[..*at].ends_with(|last: char| last.is_alphanumeric() || ")?".contains(last));
    let indices = masked.match_indices('[').map(|(at, _)| at).filter(follows_value).filter_map(|at| {
        let inside = bracketed(&masked, at)?;
        (split(&masked, inside.clone(), ',').len() == 2).then_some(inside)
    });
    let bracket = |inside: Range<usize>| [insertion(inside.start, "("), insertion(inside.end, ")")];
    repair(BY_ENTRY, indices.flat_map(bracket).collect())
}

/// `a, b = 1, 2`, and a line that is several values.
fn tuples(text: &str) -> Option<Repair> {
    let masked = masked(text);
    let statements =
        split(&masked, 0..masked.len(), '\n').into_iter().flat_map(|line| split(&masked, line, ';'));
    let sides = statements.flat_map(|statement| {
        match assignment(&masked[statement.clone()]).map(|at| statement.start + at) {
            Some(equals) => {
                vec![trimmed(&masked, statement.start..equals), trimmed(&masked, equals + 1..statement.end)]
            }
            None => vec![statement],
        }
    });
    let is_list = |side: &Range<usize>| {
        split(&masked, side.clone(), ',').len() > 1 && !masked[side.clone()].contains(['|', '<', '{'])
    };
    let bracket = |side: Range<usize>| {
        [
            insertion(side.start + if text[side.clone()].starts_with("let ") { 4 } else { 0 }, "("),
            insertion(side.end, ")"),
        ]
    };
    repair("several values go in brackets", sides.filter(is_list).flat_map(bracket).collect())
}

fn semicolons(text: &str) -> Option<Repair> {
    let masked = masked(text);
    let lines = lines(&masked);
    let is_in_brackets =
        |at: usize| masked[..at].matches(['(', '[']).count() > masked[..at].matches([')', ']']).count();
    let lacks = |pair: &&[Range<usize>]| {
        let (line, next) = (&masked[pair[0].clone()], &masked[pair[1].clone()]);
        let goes_on = line.ends_with(|last| ";{,(+-*/=|&.:>".contains(last))
            || line.ends_with('}') && !line.starts_with("let ")
            || line.starts_with('#');
        !goes_on
            && !next.starts_with(|first| ".?+*/)]}{|=".contains(first))
            && !next.starts_with("else")
            && !next.starts_with("- ")
            && !is_in_brackets(pair[0].end)
    };
    repair(
        "a statement ends in `;`",
        lines.windows(2).filter(lacks).map(|pair| insertion(pair[0].end, ";")).collect(),
    )
}
