//! Reads matrices, as algebra systems print them and spreadsheets save them.

use super::scope::TextScope;
use crate::error::{Error, Result};
use crate::exact::Matrix;
use crate::formula::evaluate::evaluate;
use crate::limits;
use crate::linear::PadicMatrix;
use crate::notation::grammar::{self, Expression, Node};
use crate::notation::tokens::{Dialect, Kind, Token, Tokens};
use crate::notation::{TextError, TextResult};
use crate::number::{Coefficient, Qp};
use num_rational::BigRational;

/// The words that a system may put before the rows.
const WRAPPERS: [&str; 8] = ["matrix", "mat", "array", "qq", "zz", "np", "sympy", "immutablematrix"];

const MOST_WRAPPERS: usize = 8;

/// Reads the entry at the cursor.
type Entry<'a, T> = &'a dyn Fn(&mut Tokens) -> TextResult<T>;

/// Reads PARI's `[1, 2; 3, 4]`, nested lists `[[1, 2], [3, 4]]`, or rows on lines.
pub fn matrix(text: &str) -> Result<Matrix> {
    read(text, &exact_entry, Matrix::new)
}

impl std::str::FromStr for Matrix {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        matrix(text)
    }
}

impl Qp {
    /// Reads a matrix such as `[1 + O(5^9), 2; 3, 4]`, in any layout that `matrix` reads. It need not be
    /// square. Exact entries get the field's digits.
    pub fn matrix(&self, text: &str) -> Result<PadicMatrix> {
        let has_commas = text.contains(',');
        read(text, &|tokens| padic_entry(tokens, self, has_commas), |rows| PadicMatrix::of(self, rows))
    }
}

fn read<T, M>(text: &str, entry: Entry<T>, build: impl Fn(Vec<Vec<T>>) -> Result<M>) -> Result<M> {
    read_any_layout(text, entry, |rows| Ok(build(rows)?)).map_err(TextError::into_error)
}

fn read_any_layout<T, M>(
    text: &str,
    entry: Entry<T>,
    build: impl Fn(Vec<Vec<T>>) -> TextResult<M>,
) -> TextResult<M> {
    let mut tokens = Tokens::new(text, Dialect::Matrix)?;
    unwrap(&mut tokens);
    let has = |kind| tokens.kinds().any(|other| other == kind);
    if has(Kind::OpenSquare) {
        return build(rows(tokens, entry)?);
    }
    let lines: Vec<&[Token]> =
        tokens.all[..tokens.all.len() - 1].chunk_by(|_, next| !next.starts_line).collect();
    // A semicolon ends a row for PARI, and a cell for a spreadsheet, which has one in every line.
    let is_spreadsheet =
        lines.len() > 1 && lines.iter().all(|line| line.iter().any(|token| token.kind == Kind::Semicolon));
    let ends_rows =
        |line: &&[Token]| line[..line.len() - 1].iter().all(|token| token.kind != Kind::Semicolon);
    let separator =
        if is_spreadsheet && !lines.iter().all(ends_rows) { Kind::Semicolon } else { Kind::Comma };
    let cells = as_cells(&tokens, &lines, separator);
    let as_written = rows(Tokens::new(text, Dialect::Matrix)?, entry).and_then(&build);
    as_written.or_else(|_| {
        tokens.all = cells?;
        build(rows(tokens, entry)?)
    })
}

/// Leaves out `Matrix(...)` and its kin, the rules between Sage's blocks, and Excel's `sep=;`.
fn unwrap(tokens: &mut Tokens) {
    use Kind::*;
    for _ in 0..MOST_WRAPPERS {
        let letter = |kind| if let Letter(letter) = kind { Some(letter.to_ascii_lowercase()) } else { None };
        let word: String = tokens.kinds().take(20).map_while(letter).collect();
        let (last, after) = (tokens.all.len().saturating_sub(2), tokens.ahead(word.len()).kind);
        let leading = match (tokens.peek().kind, tokens.ahead(1).kind, tokens.all[last].kind) {
            _ if WRAPPERS.contains(&word.as_str()) => {
                word.len() + usize::from(matches!(after, Comma | Point))
            }
            _ if word == "sep" && after == Equals && last > 4 => 5,
            (Open, Open, Close)
                if tokens.kinds().all(|kind| !matches!(kind, OpenSquare | Fraction | Power)) =>
            {
                for token in &mut tokens.all {
                    token.kind = [(Open, OpenSquare), (Close, CloseSquare)]
                        .into_iter()
                        .find(|(round, _)| *round == token.kind)
                        .map_or(token.kind, |(_, square)| square);
                }
                0
            }
            (Open, _, Close) => {
                tokens.drop_last(1);
                1
            }
            (_, _, Point | Semicolon | Comma)
                if matches!(tokens.all[last.saturating_sub(1)].kind, CloseSquare | Close) =>
            {
                tokens.drop_last(1);
                continue;
            }
            _ => 0,
        };
        if leading == 0 || last < 2 {
            break;
        }
        tokens.all.drain(..leading.min(tokens.all.len() - 1));
    }
    let is_rule = |line: &&[Token]| match line {
        [Token { kind: OpenSquare, .. }, rule @ .., Token { kind: CloseSquare, .. }] => {
            !rule.is_empty() && rule.iter().all(|token| matches!(token.kind, Plus | Minus))
        }
        _ => false,
    };
    tokens.all = tokens
        .all
        .chunk_by(|_, next| !next.starts_line)
        .filter(|line| !is_rule(line))
        .flatten()
        .copied()
        .collect();
}

/// The tokens of a spreadsheet's lines, with commas between cells, and no quotes or empty rows.
fn as_cells(tokens: &Tokens, lines: &[&[Token]], separator: Kind) -> TextResult<Vec<Token>> {
    let mut cells = Vec::new();
    let is_blank = |line: &&&[Token]| line.iter().all(|token| [separator, Kind::Quote].contains(&token.kind));
    for line in lines.iter().filter(|line| !is_blank(line)) {
        let (first, mut quoted) = (cells.len(), false);
        for &token in *line {
            let follows_number =
                cells[first..].last().is_some_and(|last: &Token| matches!(last.kind, Kind::Number(..)));
            let kind = match token.kind {
                Kind::Quote => {
                    quoted = !quoted;
                    continue;
                }
                Kind::Comma if quoted || separator == Kind::Semicolon => Kind::Point,
                Kind::Number(..)
                    if follows_number && token.spaced && (quoted || separator == Kind::Semicolon) =>
                {
                    return Err(tokens.error_at(
                        token.at,
                        "this cell holds two numbers, or one with a space between its thousands",
                    ));
                }
                kind if kind == separator => Kind::Comma,
                kind => kind,
            };
            cells.push(Token { kind, starts_line: cells.len() == first, ..token });
        }
        while cells.pop_if(|last| last.kind == Kind::Comma).is_some() {}
    }
    cells.extend(tokens.all.last());
    Ok(cells)
}

/// PARI's `[1, 2; 3, 4]`, nested lists, Sage's bracketed rows, or bare rows on lines.
fn rows<T>(mut tokens: Tokens, entry: Entry<T>) -> TextResult<Vec<Vec<T>>> {
    let count = |kind| tokens.kinds().filter(|other| *other == kind).count();
    let lines_are_rows = count(Kind::Semicolon) == 0 && count(Kind::OpenSquare) < 2;
    let has_brackets = count(Kind::OpenSquare) > 0;
    let mut rows: Vec<Vec<T>> = Vec::new();
    let (mut depth, mut in_row, mut separated) = (0, false, true);
    let (mut decimals, mut gaps) = (Vec::new(), Vec::new());
    loop {
        let token = tokens.peek();
        in_row &= !(lines_are_rows && token.starts_line);
        match token.kind {
            Kind::End if depth == 0 => {
                refuse_thousands(&tokens, &decimals)?;
                if !has_brackets {
                    refuse_commas_in_numbers(&tokens, &gaps)?;
                }
                return refuse_spaced_thousands(&tokens, &gaps).map(|()| rows);
            }
            Kind::End => return Err(tokens.expected("`]`")),
            Kind::OpenSquare if depth < 2 => (depth, in_row, separated) = (depth + 1, false, true),
            Kind::CloseSquare if depth > 0 => {
                if tokens.behind() == Some(Kind::OpenSquare) && !rows.is_empty() {
                    return Err(tokens.error_at(token.at, "this row is empty"));
                }
                (depth, in_row, separated) = (depth - 1, false, false);
            }
            Kind::Semicolon if !separated => (in_row, separated) = (false, true),
            Kind::Comma if !separated => separated = true,
            Kind::Comma | Kind::Semicolon => {
                return Err(tokens.error_at(token.at, "an entry is missing: write 0 in an empty cell"));
            }
            _ => {
                if depth == 0 {
                    refuse_accountants_minus(&tokens)?;
                }
                require_new_entry(&tokens, separated || !in_row)?;
                gaps.extend(in_row.then(|| Gap::before(&tokens, separated)));
                let entry = entry(&mut tokens)?;
                decimals.push((token.at, zero_decimals(&mut tokens)?));
                match rows.last_mut() {
                    Some(row) if in_row => row.push(entry),
                    _ => rows.push(vec![entry]),
                }
                if rows.len().max(rows[rows.len() - 1].len()) > limits::ROWS {
                    return Err(tokens.refusal_at(
                        Error::TooLarge,
                        token.at,
                        "the matrix is past the limit of 500 rows and columns",
                    ));
                }
                (in_row, separated) = (true, false);
                continue;
            }
        }
        tokens.advance();
    }
}

/// With only a space before it, `1 - 2` could be one entry or two.
fn require_new_entry(tokens: &Tokens, separated: bool) -> TextResult<()> {
    let first = tokens.peek();
    let signed = matches!(first.kind, Kind::Plus | Kind::Minus);
    if !separated
        && (!first.spaced || signed && tokens.ahead(1).spaced)
        && !matches!(first.kind, Kind::Letter(_))
    {
        return Err(tokens.error_at(
            first.at,
            "it is not clear whether a new entry starts here: put commas between the entries",
        ));
    }
    if matches!(first.kind, Kind::Letter('e' | 'E')) && !first.spaced && !separated {
        return Err(
            tokens.error_at(first.at, "a number in scientific notation may be rounded: write all its digits")
        );
    }
    Ok(())
}

/// A sum, such as `1 + O(5^9)`. Where no comma parts the entries, a sign with a space only before it begins one.
fn padic_entry(tokens: &mut Tokens, field: &Qp, has_commas: bool) -> TextResult<Coefficient> {
    let (start, mut terms) = (tokens.peek().at, Vec::new());
    loop {
        let (at, negative, mut factors) =
            (tokens.peek().at, tokens.sign(), vec![(false, grammar::product(tokens, 0)?)]);
        while matches!(tokens.peek().kind, Kind::Letter('a' | 't' | 'p' | 'π')) && !tokens.peek().spaced {
            factors.push((false, grammar::product(tokens, 0)?));
        }
        let term = if factors.len() == 1 {
            factors.remove(0).1
        } else {
            Expression { node: Node::Product(factors), at }
        };
        terms.push((negative, term));
        let next = tokens.peek();
        let is_joined = !next.starts_line && (has_commas || !next.spaced || tokens.ahead(1).spaced);
        if !matches!(next.kind, Kind::Plus | Kind::Minus) || !is_joined {
            let sum = Expression { node: Node::Sum(terms), at: start };
            let mut constant = super::inexact::coefficients(tokens, &sum, field, false)?;
            return Ok(constant.pop().unwrap_or(Coefficient::ZERO));
        }
    }
}

/// A signed integer, fraction or power.
fn exact_entry(tokens: &mut Tokens) -> TextResult<BigRational> {
    let negative = tokens.sign();
    match tokens.peek().kind {
        Kind::Number(..) | Kind::Fraction | Kind::Open => {}
        Kind::Letter(_) => {
            return Err(tokens.expected("an integer or a fraction such as 1/2; leave out any headings"));
        }
        _ => return Err(tokens.expected("an integer or a fraction such as 1/2")),
    }
    let size = grammar::product(tokens, 0)?;
    let size = evaluate(&size, &mut TextScope::new(tokens, None, None))?.packed()?.1.leading();
    Ok(if negative { -size } else { size })
}

/// A spreadsheet may save −4 as `(4)`.
fn refuse_accountants_minus(tokens: &Tokens) -> TextResult<()> {
    let (at, next) = (tokens.peek().at, [1, 2, 3].map(|distance| tokens.ahead(distance).kind));
    match next {
        [_, _, Kind::Times | Kind::Over | Kind::Power] => Ok(()),
        [Kind::Number(..), Kind::Close, _] if tokens.text[at..].starts_with('(') => Err(tokens.error_at(
            at,
            "in a spreadsheet these brackets may mean a negative number: write it without them",
        )),
        _ => Ok(()),
    }
}

/// Passes over the `.0` of `2.0`, and counts its zeros.
fn zero_decimals(tokens: &mut Tokens) -> TextResult<usize> {
    let point = tokens.peek();
    if point.spaced || !tokens.eat(Kind::Point) || tokens.peek().spaced {
        return Ok(0);
    }
    match tokens.number().unwrap_or_default() {
        zeros if zeros.iter().all(|&digit| digit == b'0') => Ok(zeros.len()),
        _ => Err(tokens.error_at(
            point.at,
            "a decimal may be rounded, or separate thousands: write an integer or a fraction such as 1/2",
        )),
    }
}

/// `2.000` is 2 only if every entry has three decimals.
fn refuse_thousands(tokens: &Tokens, decimals: &[(usize, usize)]) -> TextResult<()> {
    match decimals.iter().find(|(_, zeros)| *zeros == 3) {
        Some(&(at, _)) if decimals.iter().any(|(_, zeros)| *zeros != 3) => Err(tokens.error_at(
            at,
            "it is not clear whether these zeros are decimals or thousands: write the integer alone",
        )),
        _ => Ok(()),
    }
}

/// What parts an entry from the one before it in its row.
struct Gap {
    /// The byte at which the entry begins.
    at: usize,
    width: Width,
    /// If the two look like one number with its thousands spaced, whether the second begins with 0.
    as_thousands: Option<bool>,
    /// A comma with a digit on each side, which may be inside one number.
    is_bare_comma: bool,
    has_comma: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Width {
    /// A thin space, or one that does not break.
    Narrow,
    Spaces,
    TabOrComma,
}

impl Gap {
    fn before(tokens: &Tokens, is_separated: bool) -> Self {
        let (entry, text) = (tokens.peek(), &tokens.text[..tokens.peek().at]);
        let gap = &text[text.trim_end().len()..];
        let width = match gap {
            _ if is_separated || gap.contains('\t') => Width::TabOrComma,
            "\u{a0}" | "\u{2009}" | "\u{202f}" => Width::Narrow,
            _ => Width::Spaces,
        };
        let is_head = |digits: &[u8]| digits.len() <= 3 && (digits.len() == 1 || digits[0] != b'0');
        let follows_head = tokens.behind().and_then(|kind| tokens.digits_of(kind)).is_some_and(is_head);
        let group = tokens.digits_of(entry.kind).filter(|digits| digits.len() == 3);
        let is_close = width < Width::TabOrComma && gap.chars().count() == 1;
        Self {
            at: entry.at,
            width,
            as_thousands: group.filter(|_| follows_head && is_close).map(|digits| digits[0] == b'0'),
            is_bare_comma: tokens.digits_of(entry.kind).is_some()
                && text
                    .strip_suffix(',')
                    .is_some_and(|head| head.ends_with(|last: char| last.is_ascii_digit())),
            has_comma: is_separated,
        }
    }
}

/// `1,5` is no two entries where only a tab or a space parts the others.
fn refuse_commas_in_numbers(tokens: &Tokens, gaps: &[Gap]) -> TextResult<()> {
    match gaps.iter().find(|gap| gap.is_bare_comma) {
        Some(gap) if gaps.iter().any(|gap| !gap.has_comma) => Err(tokens.error_at(
            gap.at - 1,
            "it is not clear whether this comma parts two entries, or marks the decimals or the thousands of one: write an integer or a fraction, and part all the entries alike",
        )),
        _ => Ok(()),
    }
}

/// `1 000` is no two entries, and nor is `1 234` where something wider parts the others.
fn refuse_spaced_thousands(tokens: &Tokens, gaps: &[Gap]) -> TextResult<()> {
    let widest = gaps.iter().map(|gap| gap.width).max();
    let is_doubtful =
        |gap: &&Gap| gap.as_thousands.is_some_and(|has_zero| has_zero || Some(gap.width) < widest);
    match gaps.iter().find(is_doubtful) {
        Some(gap) => Err(tokens.error_at(
            gap.at,
            "it is not clear whether this space parts two entries or the thousands of one: write a number without spaces, and put commas between the entries",
        )),
        None => Ok(()),
    }
}
