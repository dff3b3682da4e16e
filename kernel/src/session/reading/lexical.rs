//! Words, strings, comments and brackets, in text that need not be valid Rust.

use std::ops::Range;

pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The identifiers and numbers of a text, with their places.
pub fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split(|character| !is_word_character(character))
        .filter(|word| !word.is_empty())
        .map(move |word| (word.as_ptr() as usize - text.as_ptr() as usize, word))
}

pub fn is_identifier(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && text.chars().all(is_word_character)
}

/// Whether Rust keeps this word for itself.
pub fn is_keyword(word: &str) -> bool {
    syn::parse_str::<syn::Ident>(word).is_err()
}

/// As many bytes of space, on the same lines.
pub fn blank(text: &str) -> String {
    text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect()
}

fn block_comment_length(text: &[u8]) -> usize {
    let (mut depth, mut at) = (0, 0);
    while at + 1 < text.len() {
        let step = i32::from(text[at..].starts_with(b"/*")) - i32::from(text[at..].starts_with(b"*/"));
        (depth, at) = (depth + step, at + if step == 0 { 1 } else { 2 });
        if depth == 0 {
            return at;
        }
    }
    text.len()
}

/// The length of what is inside the string whose opening quote lies between these two texts.
fn string_length(before: &str, after: &str) -> usize {
    let hashes = &before[before.trim_end_matches('#').len()..];
    if matches!(
        before[..before.len() - hashes.len()].rsplit(|letter| !is_word_character(letter)).next(),
        Some("r" | "br" | "cr")
    ) {
        return after.find(&format!("\"{hashes}")).unwrap_or(after.len());
    }
    let mut escaped = false;
    let closes = |character| {
        let closes = !escaped && character == '"';
        escaped = !escaped && character == '\\';
        closes
    };
    after.find(closes).unwrap_or(after.len())
}

/// The text with its comments, and what is inside its strings and characters, blanked.
pub fn masked(text: &str) -> String {
    let mut masked = String::with_capacity(text.len());
    while let Some(character) = text[masked.len()..].chars().next() {
        let (before, rest) = text.split_at(masked.len());
        let after = &rest[character.len_utf8()..];
        let inside = match character {
            '/' if after.starts_with(['/', '*']) => {
                let length = if after.starts_with('/') {
                    rest.find('\n').unwrap_or(rest.len())
                } else {
                    block_comment_length(rest.as_bytes())
                };
                masked += &blank(&rest[..length]);
                continue;
            }
            '"' => Some(string_length(before, after)),
            '\'' if after.starts_with('\\') => {
                after.get(2..).and_then(|rest| rest.find('\'')).map(|length| length + 2)
            }
            '\'' => {
                after.chars().next().map(char::len_utf8).filter(|&length| after[length..].starts_with('\''))
            }
            _ => None,
        };
        masked.push(character);
        if let Some(length) = inside {
            masked += &blank(&after[..length]);
            masked.extend(after[length..].chars().next());
        }
    }
    masked
}

/// Each character of a masked text that is outside all brackets, with its place.
pub fn outermost(masked: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0;
    masked.char_indices().filter(move |&(_, character)| {
        depth -= i32::from(")]}".contains(character));
        let outside = depth <= 0;
        depth += i32::from("([{".contains(character));
        outside
    })
}

/// What is inside the bracket that opens here, if it closes.
pub fn bracketed(masked: &str, open: usize) -> Option<Range<usize>> {
    let rest = masked.get(open..).filter(|rest| rest.starts_with(['(', '[', '{']))?;
    Some(open + 1..open + outermost(rest).nth(1)?.0)
}

/// The parts of a range between its outermost separators, without the space around them.
pub fn split(masked: &str, range: Range<usize>, separator: char) -> Vec<Range<usize>> {
    let cuts = outermost(&masked[range.clone()])
        .filter(|found| found.1 == separator)
        .map(|found| range.start + found.0);
    let mut start = range.start;
    cuts.chain([range.end]).map(|end| trimmed(masked, std::mem::replace(&mut start, end + 1)..end)).collect()
}

pub fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let start = range.end - text[range.clone()].trim_start().len();
    start..start + text[range].trim().len()
}

/// The place of the `=` of an assignment.
pub fn assignment(masked: &str) -> Option<usize> {
    let assigns = |&(at, character): &(usize, char)| {
        character == '='
            && !masked[at + 1..].starts_with(['=', '>'])
            && !masked[..at].ends_with(['=', '!', '<', '>', '.'])
    };
    outermost(masked).find(assigns).map(|found| found.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn masking_keeps_every_place() {
        let text = "f(\"é\\\")\", r#\"a\"b\"#, '(', '\\'', f'(x)) /* a /* b */ */ 'a // é\n1";
        let expected = "f(\"     \", r#\"   \"#, ' ', '  ', f'(x))                 'a      \n1";
        assert_eq!(masked(text), expected);
        assert_eq!(bracketed(expected, 1), Some(2..37));
    }
}
