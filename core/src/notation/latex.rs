//! What the commands of LaTeX mean to the scanner.

use super::tokens::Kind;

const GREEK: &str = "alpha beta gamma delta epsilon varepsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi varphi chi psi omega";

pub(super) enum Meaning<'a> {
    Token(Kind),
    Gap,
    /// Its braces only choose a font.
    Font,
    Overline,
    Word(&'a str),
}

/// The braced group that the text begins with, braces included.
fn group(text: &str) -> Option<&str> {
    text.starts_with('{').then(|| text.find('}').map(|end| &text[..=end]))?
}

/// The meaning and the length of the command after a backslash, if it has a meaning here.
pub(super) fn command(text: &str) -> Option<(Meaning<'_>, usize)> {
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    let (name, rest) = text.split_at_checked(letters.max(1))?;
    let argument = group(rest).unwrap_or_default();
    let with_argument = name.len() + argument.len();
    let meaning = match name {
        "cdot" | "times" | "ast" => Meaning::Token(Kind::Times),
        "div" => Meaning::Token(Kind::Over),
        "ldots" | "cdots" | "dots" | "dotsb" | "dotsc" => Meaning::Token(Kind::Ellipsis),
        "frac" | "dfrac" | "tfrac" => Meaning::Token(Kind::Fraction),
        "\\" | "cr" => Meaning::Token(Kind::Semicolon),
        "overline" | "bar" => Meaning::Overline,
        "begin" | "end" if argument.ends_with("matrix}") || argument == "{array}" => {
            let columns = group(&rest[argument.len()..]).filter(|_| (name, argument) == ("begin", "{array}"));
            let kind = if name == "begin" { Kind::OpenSquare } else { Kind::CloseSquare };
            return Some((Meaning::Token(kind), with_argument + columns.map_or(0, str::len)));
        }
        "begin" | "end" if argument.starts_with("{equation") => return Some((Meaning::Gap, with_argument)),
        // Our own notes: the base that a letter stands for, and how much an ellipsis leaves out.
        "text" if argument == "{, where }" => return Some((Meaning::Token(Kind::Where), with_argument)),
        "text" if argument.ends_with(" digits) }") || argument.ends_with(" terms) }") => {
            return Some((Meaning::Gap, with_argument));
        }
        "text" | "texttt" | "mathrm" | "mathcal" | "mathtt" | "mathbf" | "mathit" | "operatorname" => {
            Meaning::Font
        }
        "left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" | "displaystyle"
        | "textstyle" | "quad" | "qquad" | "hline" | "," | ";" | ":" | "!" | " " | "(" | ")" | "[" | "]" => {
            Meaning::Gap
        }
        _ if GREEK.split(' ').any(|letter| letter == name) => Meaning::Word(name),
        _ => return None,
    };
    Some((meaning, name.len()))
}
