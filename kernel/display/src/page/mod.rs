//! A value laid out as lines, tables and figures, from which every format is written.

mod formula;
mod html;
mod latex;
mod text;

use std::panic::RefUnwindSafe;
use std::sync::Arc;

pub(crate) const LONGEST_TEXT: usize = 10_000;

/// A figure, as a page needs it.
pub(crate) trait Figure: Send + Sync + RefUnwindSafe {
    /// With no background, and in colours that read on a light or a dark one.
    fn screen_svg(&self) -> String;
    /// On white paper.
    fn paper_svg(&self) -> String;
    fn png(&self) -> Vec<u8>;
    fn description(&self) -> String;
    /// What stands for the figure in text and in LaTeX.
    fn in_words(&self) -> Vec<Block>;
}

/// What has a CSV form, which is written only if it is asked for.
pub(crate) trait Data: Send + Sync + RefUnwindSafe {
    fn write_csv(&self) -> String;
}

/// How a run of digits is marked. Each differs in more than colour.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mark {
    Plain,
    Correct,
    NewlyCorrect,
    Wrong,
    Period,
}

#[derive(Clone)]
pub(crate) enum Span {
    /// Anyone's text: every format escapes it.
    Text(String),
    /// Our own LaTeX, in the subset that `formula` knows.
    Math(String),
    /// Digits in a fixed-width font.
    Digits(String, Mark),
    /// Rows of our own LaTeX.
    Matrix(Vec<Vec<String>>),
}

#[derive(Clone, Default)]
pub(crate) struct Line(pub(crate) Vec<Span>);

impl Line {
    /// Our own prose, with mathematics between dollar signs. Never pass it a user's text.
    pub(crate) fn new(markup: &str) -> Self {
        Self::default().then(markup)
    }

    pub(crate) fn math(formula: impl Into<String>) -> Self {
        Self(vec![Span::Math(formula.into())])
    }

    pub(crate) fn text(text: impl ToString) -> Self {
        Self(vec![Span::Text(text.to_string())])
    }

    pub(crate) fn then(mut self, markup: &str) -> Self {
        let spans = markup.split('$').enumerate().filter(|(_, part)| !part.is_empty());
        self.0.extend(spans.map(|(index, part)| {
            if index % 2 == 0 { Span::Text(part.into()) } else { Span::Math(part.into()) }
        }));
        self
    }

    pub(crate) fn and(mut self, span: Span) -> Self {
        self.0.push(span);
        self
    }
}

/// A formatted `Line::new`.
macro_rules! prose {
    ($($format:tt)+) => { $crate::page::Line::new(&format!($($format)+)) };
}
pub(crate) use prose;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Head,
    LeftHead,
    /// Words, set to the left.
    Label,
    Number,
    /// The small power above a digit, or a carry.
    Small,
    /// A digit in its box.
    Digit,
    /// A digit or a sign with no box.
    Bare,
    /// A bare digit under a rule.
    Total,
}

#[derive(Clone)]
pub(crate) struct Cell {
    pub(crate) line: Line,
    pub(crate) role: Role,
    pub(crate) columns: usize,
}

impl Role {
    pub(crate) fn of(self, line: Line) -> Cell {
        Cell { line, role: self, columns: 1 }
    }

    pub(crate) fn text(self, text: impl ToString) -> Cell {
        self.of(Line::text(text))
    }

    pub(crate) fn math(self, formula: impl Into<String>) -> Cell {
        self.of(Line::math(formula))
    }
}

pub(crate) type Table = Vec<Vec<Cell>>;

/// A head and rows; of many rows, the first and the last, and a count of those between.
pub(crate) fn table(titles: &[&str], count: usize, row: impl Fn(usize) -> Vec<Cell>) -> Block {
    table_under(titles.iter().map(|title| Line::new(title)).collect(), count, &row, false)
}

/// The same under any lines, or with no head; and with every row, if it is to be `whole`.
pub(crate) fn table_under(
    titles: Vec<Line>,
    count: usize,
    row: &dyn Fn(usize) -> Vec<Cell>,
    whole: bool,
) -> Block {
    const FIRST: usize = 30;
    const LAST: usize = 4;
    let mut rows: Table = Vec::new();
    if whole || count <= FIRST + LAST + 2 {
        rows.extend((0..count).map(row));
    } else {
        rows.extend((0..FIRST).map(row));
        rows.push(vec![Cell {
            columns: rows[0].len(),
            ..Role::Small.text(format!("{} rows left out", grouped(count - FIRST - LAST)))
        }]);
        rows.extend((count - LAST..count).map(row));
    }
    let is_label = |column: usize| rows.first().is_some_and(|row| row[column].role == Role::Label);
    let head = titles
        .into_iter()
        .enumerate()
        .map(|(column, title)| if is_label(column) { Role::LeftHead } else { Role::Head }.of(title));
    let head: Vec<Cell> = head.collect();
    Block::Table((!head.is_empty()).then_some(head).into_iter().chain(rows).collect())
}

/// A text with its middle left out, if it has over `most` characters.
pub(crate) fn shorten(text: &str, most: usize) -> String {
    let characters: Vec<char> = text.chars().collect();
    if characters.len() <= most {
        return text.into();
    }
    let kept = (most / 2).min(200);
    let [head, tail] = [&characters[..kept], &characters[characters.len() - kept..]].map(String::from_iter);
    format!("{head}[{} characters left out]{tail}", grouped(characters.len() - 2 * kept))
}

/// A count with commas between its thousands.
pub(crate) fn grouped(count: impl ToString) -> String {
    let text = count.to_string();
    let (sign, digits) = text.strip_prefix('-').map_or(("", text.as_str()), |digits| ("−", digits));
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    format!("{sign}{}", groups.join(","))
}

#[derive(Clone)]
pub(crate) enum Block {
    Line(Line),
    /// A line in small print.
    Caption(Line),
    Table(Table),
    Figure(Arc<dyn Figure>),
    /// The blocks of one item of a list, set apart from its neighbours.
    Item(Vec<Block>),
    Slider(Arc<Frames>),
}

/// A slider's label, and each of its values as text with what it shows. There is at least one.
pub(crate) struct Frames {
    pub(crate) label: String,
    pub(crate) frames: Vec<(String, View)>,
}

impl Frames {
    /// What stands over the first frame, where there is no control.
    fn heading(&self) -> Line {
        Line::text(format!(
            "{} = {}, the first of {} frames",
            self.label,
            self.frames[0].0,
            self.frames.len()
        ))
    }
}

/// A value laid out, before a format is chosen.
#[derive(Clone, Default)]
pub struct View {
    /// None for a value that is only text, such as an integer.
    pub(crate) blocks: Vec<Block>,
    /// The plain text, when it is not that of the blocks.
    pub(crate) text: Option<String>,
    pub(crate) is_string: bool,
    /// The text in full, if `text` leaves some of it out.
    pub(crate) whole: Option<String>,
    /// The parts of a tuple.
    pub(crate) fields: Vec<View>,
    pub(crate) data: Option<Arc<dyn Data>>,
}

impl View {
    pub(crate) fn new(blocks: Vec<Block>) -> Self {
        Self { blocks, ..Self::default() }
    }

    /// A view that is only this text.
    pub fn plain(text: impl ToString) -> Self {
        Self::default().with_text(text)
    }

    pub(crate) fn with_text(self, text: impl ToString) -> Self {
        Self { text: Some(text.to_string()), ..self }
    }

    /// With the middle of the text left out, if it has over `most` characters.
    pub(crate) fn with_text_within(self, text: impl ToString, most: usize) -> Self {
        let text = text.to_string();
        Self { text: Some(shorten(&text, most)), whole: (text.len() > most).then_some(text), ..self }
    }

    /// The view as a value is written in Rust: a string of one line gets its quotes.
    pub fn quoted(self) -> Self {
        match &self.text {
            Some(text) if self.is_string && !text.contains('\n') => Self::plain(format!("{text:?}")),
            _ => self,
        }
    }

    pub(crate) fn blocks_or_text(&self) -> Vec<Block> {
        if self.blocks.is_empty() {
            self.text().lines().map(|line| Block::Line(Line::text(line))).collect()
        } else {
            self.blocks.clone()
        }
    }

    pub(crate) fn figure(&self) -> Option<&dyn Figure> {
        self.blocks
            .iter()
            .find_map(|block| if let Block::Figure(figure) = block { Some(&**figure) } else { None })
    }

    pub(crate) fn text(&self) -> String {
        self.text.clone().unwrap_or_else(|| text::blocks(&self.blocks))
    }

    pub(crate) fn html(&self) -> String {
        html::page(&self.blocks_or_text())
    }

    pub(crate) fn latex(&self) -> String {
        latex::blocks(&self.blocks_or_text())
    }

    /// The forms for a notebook, by MIME type. There is always `text/plain`.
    pub fn bundle(&self) -> Vec<(&'static str, String)> {
        let mut bundle = vec![("text/plain", self.text())];
        if !self.blocks.is_empty() {
            bundle.push(("text/html", self.html()));
        }
        bundle.extend(self.figure().map(|figure| ("image/svg+xml", figure.screen_svg())));
        // MathJax, which clients use for this type, sets formulas but no tables.
        if let [Block::Line(Line(spans))] = &self.blocks[..]
            && let [Span::Math(_) | Span::Matrix(_)] = spans[..]
        {
            bundle.push(("text/latex", self.latex().trim_end().into()));
        }
        bundle
    }
}
