//! Sets our own small subset of LaTeX as HTML or plain text, so that formulas need no script.

use std::iter::Peekable;
use std::str::Chars;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Html,
    Text,
}

pub(super) fn set(formula: &str, format: Format) -> String {
    Setter { rest: formula.chars().peekable(), format }.group()
}

struct Setter<'a> {
    rest: Peekable<Chars<'a>>,
    format: Format,
}

fn bracketed(text: String) -> String {
    let (base, exponent) =
        text.trim_start_matches('-').split_once('^').unwrap_or((text.trim_start_matches('-'), ""));
    let is_atom = |part: &str| part.chars().count() == 1 || part.bytes().all(|byte| byte.is_ascii_digit());
    if is_atom(base) && is_atom(exponent) { text } else { format!("({text})") }
}

impl Setter<'_> {
    /// Up to the closing brace or the end.
    fn group(&mut self) -> String {
        std::iter::from_fn(|| self.rest.next().filter(|&next| next != '}').map(|next| self.atom(next)))
            .collect()
    }

    fn argument(&mut self) -> String {
        self.rest.next().map(|next| self.atom(next)).unwrap_or_default()
    }

    fn verbatim(&mut self) -> String {
        self.rest.by_ref().skip(1).take_while(|&next| next != '}').collect()
    }

    fn atom(&mut self, first: char) -> String {
        match (first, self.format) {
            ('{', _) => self.group(),
            ('\\', _) => self.command(),
            ('^', Format::Html) => format!("<sup>{}</sup>", self.argument()),
            ('_', Format::Html) => format!("<sub>{}</sub>", self.argument()),
            ('^' | '_', Format::Text) => format!("{first}{}", bracketed(self.argument())),
            ('-', Format::Html) => "−".into(),
            // The hair space keeps the prime clear of an italic f.
            ('\'', Format::Html) => "\u{200a}′".into(),
            ('<', Format::Html) => "&lt;".into(),
            ('>', Format::Html) => "&gt;".into(),
            (letter, Format::Html) if letter.is_ascii_alphabetic() => format!("<i>{letter}</i>"),
            (other, _) => other.into(),
        }
    }

    fn command(&mut self) -> String {
        let name: String = std::iter::from_fn(|| self.rest.next_if(char::is_ascii_alphabetic)).collect();
        let html = self.format == Format::Html;
        match name.as_str() {
            "frac" => {
                let (above, below) = (self.argument(), self.argument());
                if !html {
                    return format!("{}/{}", bracketed(above), bracketed(below));
                }
                let part = |border, content| {
                    format!("<span style=\"display:block;padding:0 3px{border}\">{content}</span>")
                };
                format!(
                    "<span style=\"display:inline-block;vertical-align:middle;text-align:center;line-height:1.35;margin:2px\">{}{}</span>",
                    part("", above),
                    part(";border-top:1px solid", below)
                )
            }
            "mathbb" => match (self.verbatim().as_str(), html) {
                ("Q", true) => "ℚ".into(),
                ("Z", true) => "ℤ".into(),
                (letter, _) => letter.into(),
            },
            "sqrt" if html => format!(
                "√<span style=\"display:inline-block;border-top:1px solid;line-height:1.2\">{}</span>",
                self.argument()
            ),
            "sqrt" => format!("sqrt({})", self.argument()),
            "text" | "mathrm" => self.verbatim().replace("\\_", "_"),
            "left" | "right" => String::new(),
            "" => {
                self.rest
                    .next()
                    .map(|next| {
                        if next == ',' {
                            if html { "\u{202f}" } else { " " }.into()
                        } else {
                            next.to_string()
                        }
                    })
                    .unwrap_or_default()
            }
            "bmod" => "mod".into(),
            "cdot" => "·".into(),
            "cdots" => "⋯".into(),
            "ddots" => "⋱".into(),
            "div" => "÷".into(),
            "equiv" => "≡".into(),
            "ge" => "≥".into(),
            "infty" => "∞".into(),
            "ldots" => if html { "…" } else { "..." }.into(),
            "le" => "≤".into(),
            "mid" => "|".into(),
            "pi" => if html { "π" } else { "pi" }.into(),
            "ne" => "≠".into(),
            "times" => "×".into(),
            "to" => if html { "→" } else { "->" }.into(),
            "vdots" => "⋮".into(),
            "xi" => "ξ".into(),
            other => unreachable!("\\{other} is outside the subset"),
        }
    }
}
