//! Typesets the formulas of a Markdown cell as MathML, so that an exported page needs no network.

use pulldown_cmark::{Event, Options, Parser};
use pulldown_latex::config::DisplayMode;
use pulldown_latex::{RenderConfig, Storage};

fn formula(latex: &str, display_mode: DisplayMode) -> Option<String> {
    let storage = Storage::new();
    let events: Vec<_> = pulldown_latex::Parser::new(latex, &storage).collect::<Result<_, _>>().ok()?;
    let mut mathml = String::new();
    let events = events.into_iter().map(Ok::<_, pulldown_latex::ParserError>);
    pulldown_latex::push_mathml(
        &mut mathml,
        events,
        RenderConfig { display_mode, ..RenderConfig::default() },
    )
    .ok()?;
    // The result is read as Markdown once more.
    let inert = |character: char| {
        if "*_`[]\\|$~".contains(character) { format!("&#{};", character as u32) } else { character.into() }
    };
    Some(
        mathml
            .replace('\n', " ")
            .replace("><<", ">&lt;<")
            .replace(">><", ">&gt;<")
            .chars()
            .map(inert)
            .collect(),
    )
}

/// The text, and whether every formula in it could be typeset.
pub fn typeset(markdown: &str) -> (String, bool) {
    let (mut text, mut copied, mut whole) =
        (String::new(), 0, !markdown.contains("\\begin{") && !markdown.contains("\\\\("));
    for (event, range) in Parser::new_ext(markdown, Options::ENABLE_MATH).into_offset_iter() {
        let mathml = match event {
            Event::InlineMath(latex) => formula(&latex, DisplayMode::Inline),
            Event::DisplayMath(latex) => formula(&latex, DisplayMode::Block),
            Event::Text(prose) if prose.contains('$') => None,
            _ => continue,
        };
        match mathml {
            Some(mathml) => {
                text.extend([&markdown[std::mem::replace(&mut copied, range.end)..range.start], &mathml])
            }
            None => whole = false,
        }
    }
    (text + &markdown[copied..], whole)
}
