//! Typesets the formulas of Markdown cells as MathML, so that an exported page needs no network.
//!
//! nbconvert would mangle the MathML, so it gets a word in the place of each formula.

use pulldown_cmark::{Event, Options, Parser};
use pulldown_latex::config::DisplayMode;
use pulldown_latex::{RenderConfig, Storage};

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
    /// Whether some formula is left for MathJax.
    pub some_left: bool,
}

impl Formulas {
    /// `notebook` is all the text that the page is made from.
    pub fn new(notebook: &str) -> Self {
        let mark =
            (0..).map(|n| format!("Formula{n}Z")).find(|mark| !notebook.contains(mark)).unwrap_or_default();
        Self { mark, typeset: Vec::new(), some_left: false }
    }

    /// The text with a word for each formula that could be typeset.
    pub fn take_out(&mut self, markdown: &str) -> String {
        self.some_left |= markdown.contains("\\begin{") || markdown.contains("\\\\(");
        let (mut text, mut copied) = (String::new(), 0);
        for (event, range) in Parser::new_ext(markdown, Options::ENABLE_MATH).into_offset_iter() {
            let mathml = match event {
                Event::InlineMath(latex) => formula(&latex, DisplayMode::Inline),
                Event::DisplayMath(latex) => formula(&latex, DisplayMode::Block),
                Event::Text(prose) if prose.contains('$') => None,
                _ => continue,
            };
            self.some_left |= mathml.is_none();
            if let Some(mathml) = mathml {
                text += &markdown[std::mem::replace(&mut copied, range.end)..range.start];
                text += &format!("{0}{1}{0}", self.mark, self.typeset.len());
                self.typeset.push(mathml);
            }
        }
        text + &markdown[copied..]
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
