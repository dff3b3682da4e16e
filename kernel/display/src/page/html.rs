//! HTML with inline styles only, since an untrusted notebook loses `<style>`.
//!
//! Text takes the page's colour and tints are translucent, so both themes read well.

use super::formula::{self, Format};
use super::{Block, Cell, Frames, Line, Mark, Role, Span};
use base64::Engine;

const SERIF: &str = "font-family:serif;font-size:112%";
const TABLE: &str = "border-collapse:collapse;border:none;table-layout:auto;width:auto;font-size:100%";
const ROW: &str = "<tr style=\"background:none;border:none\">";

fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            // A client's MathJax would typeset what stands between these; in elements of their own, it cannot.
            '$' | '\\' => escaped += &format!("<span>{character}</span>"),
            control if control.is_control() => escaped.push(' '),
            other => escaped.push(other),
        }
    }
    escaped
}

fn span(span: &Span) -> String {
    match span {
        Span::Text(text) => escape(text),
        Span::Math(math)
            if math.bytes().all(|byte| byte.is_ascii_digit() || b"^{}-".contains(&byte))
                && math.contains('^') =>
        {
            formula::set(math, Format::Html)
        }
        Span::Math(math) => format!("<span style=\"{SERIF}\">{}</span>", formula::set(math, Format::Html)),
        Span::Digits(digits, mark) => {
            let style = match mark {
                Mark::Plain => "",
                Mark::Correct => ";font-weight:bold",
                Mark::NewlyCorrect => {
                    ";font-weight:bold;text-decoration:underline;background-color:rgba(86,180,233,0.35)"
                }
                Mark::Wrong => ";color:#888888;text-decoration:line-through",
                Mark::Period => ";border-top:2px solid",
            };
            format!(
                "<span style=\"font-family:monospace;font-size:115%;white-space:pre{style}\">{}</span>",
                escape(digits)
            )
        }
        Span::Matrix(rows) => {
            let entry = |entry: &String| {
                format!(
                    "<td style=\"padding:1px 7px;text-align:right;white-space:nowrap\">{}</td>",
                    formula::set(entry, Format::Html)
                )
            };
            let rows: String = rows
                .iter()
                .map(|row| format!("{ROW}{}</tr>", row.iter().map(entry).collect::<String>()))
                .collect();
            format!(
                "<div style=\"display:inline-block;vertical-align:middle;border-left:2px solid;border-right:2px solid;border-radius:8px;margin:4px;{SERIF}\"><table style=\"{TABLE};margin:2px\">{rows}</table></div>"
            )
        }
    }
}

fn line(line: &Line) -> String {
    line.0.iter().map(span).collect()
}

fn cell(cell: &Cell) -> String {
    let (tag, style) = match cell.role {
        Role::Head => {
            ("th", "padding:3px 9px;text-align:right;font-weight:normal;border-bottom:1px solid #888888")
        }
        Role::LeftHead => {
            ("th", "padding:3px 9px;text-align:left;font-weight:normal;border-bottom:1px solid #888888")
        }
        Role::Label => ("td", "padding:2px 9px;text-align:left"),
        Role::Number => ("td", "padding:2px 9px;text-align:right;white-space:nowrap"),
        Role::Small => ("td", "padding:4px 3px 0;text-align:center;font-size:80%;white-space:nowrap"),
        Role::Digit => (
            "td",
            "padding:3px 8px;text-align:center;font-size:120%;border:1px solid #888888;background-color:rgba(86,180,233,0.15)",
        ),
        Role::Bare => ("td", "padding:2px 5px;text-align:center;font-size:120%"),
        Role::Total => {
            ("td", "padding:2px 5px;text-align:center;font-size:120%;font-weight:bold;border-top:1px solid")
        }
    };
    let columns = if cell.columns > 1 { format!(" colspan=\"{}\"", cell.columns) } else { String::new() };
    format!("<{tag}{columns} style=\"{style}\">{}</{tag}>", line(&cell.line))
}

/// Shows the chosen frame. No element has an id, so that any number of sliders can share a page.
const ON_INPUT: &str = "const frames=this.parentNode.parentNode.lastElementChild.children;\
for(let i=0;i!=frames.length;i++)frames[i].style.display=i==this.value?'block':'none';\
this.setAttribute('aria-valuetext',frames[this.value].firstElementChild.textContent)";
/// The control is hidden until this runs, as it is of no use where scripts are stripped.
const REVEAL: &str = "document.currentScript.parentNode.style.display='block'";

fn slider(slider: &Frames) -> String {
    let (label, last) = (escape(&slider.label), slider.frames.len() - 1);
    let frame = |(index, (value, view)): (usize, &(String, super::View))| {
        format!(
            "<div style=\"display:{}\"><div style=\"margin:4px 0;font-weight:bold\">{label} = {}</div>\n{}</div>\n",
            if index == 0 { "block" } else { "none" },
            escape(value),
            view.blocks_or_text().iter().map(block).collect::<String>()
        )
    };
    format!(
        "<div><div style=\"display:none\"><input type=\"range\" min=\"0\" max=\"{last}\" value=\"0\" aria-label=\"{}\" \
         autocomplete=\"off\" data-lm-suppress-shortcuts=\"true\" style=\"width:420px;max-width:90%\" oninput=\"{ON_INPUT}\">\
         <script>{REVEAL}</script></div>\n<div>\n{}</div></div>\n",
        escape(&slider.label.replace(['$', '\\'], " ")),
        slider.frames.iter().enumerate().map(frame).collect::<String>()
    )
}

fn block(content: &Block) -> String {
    match content {
        Block::Line(content) => {
            format!("<div style=\"margin:4px 0;line-height:1.6\">{}</div>\n", line(content))
        }
        Block::Caption(content) => {
            format!("<div style=\"margin:4px 0;font-size:90%\">{}</div>\n", line(content))
        }
        Block::Table(rows) => {
            let rows: String = rows
                .iter()
                .map(|row| format!("{ROW}{}</tr>\n", row.iter().map(cell).collect::<String>()))
                .collect();
            format!("<table style=\"{TABLE};margin:4px 1px\">\n{rows}</table>\n")
        }
        // An image survives in an untrusted notebook, where inline SVG does not.
        Block::Figure(figure) => {
            let (data, description) = (
                base64::engine::general_purpose::STANDARD.encode(figure.screen_svg()),
                figure.description().replace(['$', '\\'], " "),
            );
            format!(
                "<div><img alt=\"{}\" src=\"data:image/svg+xml;base64,{data}\" style=\"max-width:100%\"></div>\n",
                escape(&description)
            )
        }
        Block::Slider(frames) => slider(frames),
        Block::Item(blocks) => format!(
            "<div style=\"margin:8px 0;padding-left:10px;border-left:3px solid rgba(136,136,136,0.4)\">\n{}</div>\n",
            blocks.iter().map(block).collect::<String>()
        ),
    }
}

pub(super) fn page(blocks: &[Block]) -> String {
    format!(
        "<div class=\"padic\" style=\"overflow-x:auto;max-width:100%\">\n{}</div>",
        blocks.iter().map(block).collect::<String>()
    )
}
