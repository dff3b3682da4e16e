//! The formats of GP's `printf`, which are C's for numbers of any size.

use crate::failure::{Result, fail};
use crate::limits;
use crate::value::arithmetic::{multiply, negative, power, round};
use crate::value::{Value, compare, print};
use padic_core::{BigInt, BigRational};

/// `%-08.3f`, read.
struct Field<'a> {
    flags: &'a str,
    width: usize,
    decimals: Option<usize>,
    letter: char,
}

/// Splits off the characters at the start that pass a test.
fn leading<'a>(text: &mut &'a str, test: impl Fn(char) -> bool) -> &'a str {
    let (head, rest) = text.split_at(text.find(|next| !test(next)).unwrap_or(text.len()));
    *text = rest;
    head
}

fn number(text: &mut &str) -> Result<usize> {
    let size = leading(text, |next| next.is_ascii_digit())
        .bytes()
        .fold(0usize, |size, digit| size.saturating_mul(10).saturating_add((digit - b'0').into()));
    limits::text(size.saturating_mul(100)).map(|()| size)
}

/// The digits of a number that is not negative. An exact one is rounded exactly, so every digit is right.
fn fixed(size: &Value, decimals: usize) -> Result<String> {
    let exact = if let Value::Float(real) = size {
        BigRational::from_float(*real).unwrap_or_default()
    } else {
        size.get()?
    };
    let scaled =
        round(&multiply(&Value::exact(exact), &power(&Value::Small(10), &Value::count(decimals))?)?)?;
    let digits = print::text(&scaled)?;
    let digits = "0".repeat((decimals + 1).saturating_sub(digits.len())) + &digits;
    let (whole, rest) = digits.split_at(digits.len() - decimals);
    Ok(if decimals == 0 { whole.into() } else { format!("{whole}.{rest}") })
}

impl Field<'_> {
    fn filled(&self, value: &Value) -> Result<String> {
        if let Some(list) = value.as_list().filter(|_| self.letter != 's') {
            return Ok(format!(
                "[{}]",
                list.items().iter().map(|entry| self.filled(entry)).collect::<Result<Vec<_>>>()?.join(",")
            ));
        }
        let value = &*value.simplest()?;
        let is_negative = self.letter != 's' && compare::is_negative(value)?;
        let size = if is_negative { negative(value)? } else { value.clone() };
        let whole = || crate::value::arithmetic::floor(&size)?.get::<BigInt>();
        let body = match (self.letter, self.decimals) {
            ('s', most) => print::text(value)?.chars().take(most.unwrap_or(usize::MAX)).collect(),
            ('d' | 'i' | 'u', _) => print::text(&Value::integer(whole()?))?,
            ('x', _) => format!("{:x}", whole()?),
            ('X', _) => format!("{:X}", whole()?),
            ('o', _) => format!("{:o}", whole()?),
            ('f', Some(decimals)) => fixed(&size, decimals)?,
            ('e', Some(decimals)) => {
                format!("{:.*e}", decimals.min(15), size.get::<f64>()?).replace('e', " e")
            }
            ('g', Some(digits)) => print::float(
                format!("{:.*e}", digits.clamp(1, 16) - 1, size.get::<f64>()?).parse().unwrap_or(f64::NAN),
            ),
            ('f' | 'e' | 'g', None) => print::float(size.get()?),
            (other, _) => fail!(InvalidInput, "printf has no format %{other}"),
        };
        let sign = if is_negative {
            "-"
        } else {
            ["+", " "]
                .into_iter()
                .find(|&own| self.flags.contains(own) && self.letter != 's')
                .unwrap_or_default()
        };
        let gap = self.width.saturating_sub(sign.len() + body.chars().count());
        Ok(match (self.flags.contains('-'), self.flags.contains('0')) {
            (true, _) => format!("{sign}{body}{}", " ".repeat(gap)),
            (false, true) => format!("{sign}{}{body}", "0".repeat(gap)),
            (false, false) => format!("{}{sign}{body}", " ".repeat(gap)),
        })
    }
}

pub(super) fn format(mut text: &str, values: &[Value]) -> Result<String> {
    let (mut out, mut values) = (String::new(), values.iter());
    while let Some((before, rest)) = text.split_once('%') {
        out += before;
        text = rest;
        let (flags, width) = (leading(&mut text, |next| "-+ 0#".contains(next)), number(&mut text)?);
        let decimals =
            (!leading(&mut text, |next| next == '.').is_empty()).then(|| number(&mut text)).transpose()?;
        leading(&mut text, |next| "lP".contains(next));
        let Some(letter) = text.chars().next() else {
            fail!(InvalidInput, "the format ends inside a %; write %% for the sign itself")
        };
        text = &text[letter.len_utf8()..];
        match (letter, (letter != '%').then(|| values.next())) {
            (_, None) => out.push('%'),
            (_, Some(Some(value))) => out += &Field { flags, width, decimals, letter }.filled(value)?,
            (_, Some(None)) => fail!(InvalidInput, "the format has more places than there are values"),
        }
        limits::text(out.len())?;
    }
    Ok(out + text)
}
