//! Typesets the formulas of Markdown cells as MathML, so that an exported page needs no network.
//!
//! nbconvert would mangle the MathML, so it gets a word in the place of each formula.

use pulldown_cmark::{Event, Options, Parser, Tag};
use pulldown_latex::config::DisplayMode;
use pulldown_latex::{RenderConfig, Storage};
use std::ops::Range;

/// Markdown finds dollar signs in its own text. These are what it leaves to MathJax, the first two only in HTML.
const DELIMITERS: [(&str, &str, DisplayMode); 4] = [
    ("$$", "$$", DisplayMode::Block),
    ("$", "$", DisplayMode::Inline),
    (r"\\[", r"\\]", DisplayMode::Block),
    (r"\\(", r"\\)", DisplayMode::Inline),
];
const VERBATIM_TAGS: [&str; 5] = ["pre", "code", "script", "style", "textarea"];

/// A formula's place with its delimiters, its LaTeX, and how it is set.
type Found = (Range<usize>, String, DisplayMode);

/// The length of the tag that `html` starts with, and of its content if that is not prose.
fn tag_length(html: &str) -> Option<usize> {
    let name =
        html.strip_prefix('<').filter(|rest| rest.starts_with(|c: char| c.is_alphabetic() || c == '!'))?;
    let verbatim = VERBATIM_TAGS.iter().find(|tag| name.starts_with(**tag));
    verbatim.and_then(|tag| html.find(&format!("</{tag}"))).or_else(|| html.find('>'))
}

fn delimited(markdown: &str, within: Range<usize>, is_html: bool) -> Vec<Found> {
    let (mut found, mut at) = (Vec::new(), within.start);
    while let rest = &markdown[at..within.end]
        && let Some(first) = rest.chars().next()
    {
        let opened =
            DELIMITERS[if is_html { 0 } else { 2 }..].iter().find(|(open, ..)| rest.starts_with(open));
        let closed = opened.and_then(|(open, close, mode)| {
            let latex = rest[open.len()..].split_once(close)?.0;
            Some((open.len() + latex.len() + close.len(), latex, *mode))
        });
        at += if let Some((length, latex, mode)) = closed {
            let latex = latex.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&");
            found.push((at..at + length, latex, mode));
            length
        } else if rest.starts_with(r"\$") {
            2
        } else {
            tag_length(rest).filter(|_| is_html).unwrap_or(first.len_utf8())
        };
    }
    found
}

/// Each formula in order, and whether a dollar sign is left over.
fn formulas_in(markdown: &str) -> (Vec<Found>, bool) {
    let (mut found, mut prose_from, mut stray) = (Vec::new(), 0, false);
    for (event, range) in Parser::new_ext(markdown, Options::ENABLE_MATH).into_offset_iter() {
        let inside = match event {
            _ if range.start < prose_from => continue,
            Event::InlineMath(latex) => vec![(range.clone(), latex.into_string(), DisplayMode::Inline)],
            Event::DisplayMath(latex) => vec![(range.clone(), latex.into_string(), DisplayMode::Block)],
            Event::Start(Tag::HtmlBlock) => delimited(markdown, range.clone(), true),
            Event::Code(_) | Event::Start(Tag::CodeBlock(_)) => Vec::new(),
            _ => {
                stray |= matches!(event, Event::Text(prose) if prose.contains('$'));
                continue;
            }
        };
        found.extend(delimited(markdown, prose_from..range.start, false).into_iter().chain(inside));
        prose_from = range.end;
    }
    found.extend(delimited(markdown, prose_from..markdown.len(), false));
    (found, stray)
}

/// The macros that a formula defines. MathJax keeps them for the rest of the page.
fn definitions_in(latex: &str) -> String {
    let mut definitions = String::new();
    for (start, _) in latex.match_indices('\\') {
        let rest = &latex[start..];
        let Some(name) = [r"\def", r"\newcommand", r"\renewcommand"]
            .iter()
            .find_map(|word| rest.strip_prefix(word).filter(|name| !name.starts_with(char::is_alphabetic)))
        else {
            continue;
        };
        let (mut groups, mut depth) = (1 + usize::from(name.trim_start().starts_with('{')), 0);
        let end = rest.char_indices().find(|&(at, character)| {
            if "{}".contains(character) && !rest[..at].ends_with('\\') {
                depth += if character == '{' { 1 } else { -1 };
                groups -= usize::from(depth == 0);
            }
            groups == 0
        });
        definitions.extend(end.map(|(end, _)| &rest[..=end]));
    }
    definitions
}

fn formula(latex: &str, display_mode: DisplayMode) -> Option<String> {
    let storage = Storage::new();
    let events: Vec<_> = pulldown_latex::Parser::new(latex, &storage).collect::<Result<_, _>>().ok()?;
    let events = events.into_iter().map(Ok::<_, pulldown_latex::ParserError>);
    let mut mathml = String::new();
    pulldown_latex::push_mathml(
        &mut mathml,
        events,
        RenderConfig { display_mode, ..RenderConfig::default() },
    )
    .ok()?;
    // Fonts for mathematics are small beside those of the page.
    let mathml = mathml.replacen("<math ", "<math style=\"font-size:120%\" ", 1);
    Some(mathml.replace("><<", ">&lt;<").replace(">><", ">&gt;<"))
}

pub struct Formulas {
    /// Stands before and after a formula's number.
    mark: String,
    typeset: Vec<String>,
    definitions: String,
    /// Whether some formula is left for MathJax.
    pub some_left: bool,
}

impl Formulas {
    /// `notebook` is all the text that the page is made from.
    pub fn new(notebook: &str) -> Self {
        let mark =
            (0..).map(|n| format!("Formula{n}Z")).find(|mark| !notebook.contains(mark)).unwrap_or_default();
        Self { mark, typeset: Vec::new(), definitions: String::new(), some_left: false }
    }

    /// The text with a word for each formula that could be typeset.
    pub fn take_out(&mut self, markdown: &str) -> String {
        let ((found, stray), mut text, mut copied) = (formulas_in(markdown), String::new(), 0);
        for (range, latex, mode) in found {
            let mathml = formula(&format!("{}{latex}", self.definitions), mode);
            self.definitions += &definitions_in(&latex);
            self.some_left |= mathml.is_none();
            if let Some(mathml) = mathml {
                text += &markdown[std::mem::replace(&mut copied, range.end)..range.start];
                text += &format!("{0}{1}{0}", self.mark, self.typeset.len());
                self.typeset.push(mathml);
            }
        }
        text += &markdown[copied..];
        self.some_left |= stray || text.contains("\\begin{");
        text
    }

    /// Whether MathJax must see every formula, as those that are left may use the macros of others.
    pub fn must_stay(&self) -> bool {
        self.some_left && !self.definitions.is_empty()
    }

    /// The page with its formulas, except inside a tag, as in the anchor of a heading.
    pub fn put_back(&self, html: &str) -> String {
        let mut page = String::new();
        for (index, part) in html.split(&self.mark).enumerate() {
            if index % 2 == 0 {
                page += part;
            } else if page.rfind(['<', '>']).is_none_or(|last| page[last..].starts_with('>')) {
                page.extend(part.parse().ok().and_then(|number: usize| self.typeset.get(number).cloned()));
            }
        }
        page
    }
}
