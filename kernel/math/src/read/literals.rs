//! Numbers, texts and names: the operands that have no operator in them.

use super::cursor::{begins_name, continues_name};
use super::{Reader, syntax_error};
use crate::failure::{Failure, Result};
use crate::table;
use crate::tree::{Callee, Expression, Node};
use crate::value::Value;
use num_bigint::{BigInt, Sign};
use padic_core::__formula::long;

const FOR_MACROS: &str =
    "print(...) prints here, and [...] is a list. To write Rust, put :rust on the cell's first line.";

const RAISED_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const WIDE_DIGITS: &str = "０１２３４５６７８９";

/// The ASCII digit in the same place as this character has among those digits.
fn digit_among(digits: &str, character: char) -> Option<u8> {
    digits.chars().zip(b'0'..).find(|(own, _)| *own == character).map(|(_, digit)| digit)
}

fn level_digit(character: char) -> Option<u8> {
    u8::try_from(character)
        .map_or_else(|_| digit_among(WIDE_DIGITS, character), |own| own.is_ascii_digit().then_some(own))
}

pub(super) fn begins_raised_exponent(character: char) -> bool {
    character == '⁻' || !character.is_ascii() && RAISED_DIGITS.contains(character)
}

impl Reader<'_> {
    pub(super) fn atom(&mut self) -> Result<Expression> {
        let start = self.at;
        let value = match self.next_character() {
            Some('(') => return self.round_brackets(),
            Some('{') => {
                let inside = self.nested(|reader| reader.bracketed(["{", "}"], Self::sequence))?;
                return Ok(inside);
            }
            Some('[') => return self.square_brackets(),
            Some('"') => self.quoted('"')?,
            Some('\'') => match self.attempt(Self::quoted_name) {
                Some(indeterminate) => indeterminate,
                None => self.quoted('\'')?,
            },
            Some(next) if level_digit(next).is_some() => self.number()?,
            Some('.') if self.rest()[1..].starts_with(|next: char| next.is_ascii_digit()) => self.number()?,
            Some(next) if begins_name(next) => return self.named(),
            Some('…' | '⋯' | '.') if !self.is_at(".") || self.is_at("...") => {
                return Err(self.error_here(
                    "terms are left out here, so the value is not known: q.parse(\"...6213\") reads digits",
                ));
            }
            Some('%') => {
                return Err(
                    self.error_here("there is no history of results: give the value a name, as in a = ...")
                );
            }
            Some('&') => return Err(self.error_here("values are passed as they are here, with no `&`")),
            Some('?') => return Err(self.error_here("for help on a name, press Shift-Tab on it")),
            Some('/') if self.is_at("/*") => {
                return Err(self.error_here("this comment is never closed").unfinished());
            }
            _ => return Err(self.expected("a number, a name or a bracket")),
        };
        Ok(self.node(start, Node::Constant(value)))
    }

    fn digits(&mut self, digit: impl Fn(char) -> Option<u8>) -> Vec<u8> {
        let mut digits = Vec::new();
        loop {
            // Rust's and Python's separator of thousands.
            let rest = self.rest().strip_prefix('_').filter(|_| !digits.is_empty()).unwrap_or(self.rest());
            let Some((next, value)) = rest.chars().next().and_then(|next| Some((next, digit(next)?))) else {
                return digits;
            };
            self.advance(self.rest().len() - rest.len() + next.len_utf8());
            digits.push(value);
        }
    }

    /// `0x1F` or `0b101`, if that comes next.
    fn based_number(&mut self) -> Option<Value> {
        let (_, base) = [("0x", 16), ("0b", 2)].into_iter().find(|(prefix, _)| self.take(prefix))?;
        let digits = self.digits(|next| u8::try_from(next.to_digit(base)?).ok());
        let is_whole = !digits.is_empty() && !self.rest().starts_with(continues_name);
        is_whole.then(|| BigInt::from_radix_be(Sign::Plus, &digits, base).map(Value::integer))?
    }

    fn number(&mut self) -> Result<Value> {
        if let Some(number) = self.attempt(Self::based_number) {
            return Ok(number);
        }
        let start = self.at;
        let whole = self.digits(level_digit);
        // The point of `1..5` and of `2.sqrt()` is not the number's.
        let has_point = self.is_at(".")
            && !self.rest()[1..].starts_with(|next| next == '.' || begins_name(next) && !"eE".contains(next))
            && !self.rest()[1..].starts_with("ex")
            && self.take(".");
        if has_point {
            self.digits(level_digit);
        }
        let has_exponent = self.attempt(|reader| {
            (reader.take("e") || reader.take("E")).then(|| reader.take("-") || reader.take("+"))?;
            (!reader.digits(level_digit).is_empty()).then_some(())
        });
        if !has_point && has_exponent.is_none() {
            return Ok(Value::integer(long::parse(&whole)));
        }
        match self.text[start..self.end].replace('_', "").parse::<f64>() {
            Ok(decimal) if decimal.is_finite() => Ok(Value::Float(decimal)),
            _ => {
                Err(syntax_error(&(start..self.end), "a decimal is a machine float, and none has this value"))
            }
        }
    }

    /// The 2 of x².
    pub(super) fn raised_exponent(&mut self) -> Result<Expression> {
        let (start, is_negative) = (self.at, self.take("⁻"));
        let digits = self.digits(|next| digit_among(RAISED_DIGITS, next));
        if digits.is_empty() {
            return Err(self.expected("the digits of the exponent"));
        }
        let size = long::parse(&digits);
        Ok(self.node(start, Node::Constant(Value::integer(if is_negative { -size } else { size }))))
    }

    /// GP's `'x`, unless it is the start of Sage's `'some text'`.
    fn quoted_name(&mut self) -> Option<Value> {
        self.take("'");
        let name = self.take_name()?;
        let line = self.rest().lines().next().unwrap_or_default();
        let is_closed = line.split_once('\'').is_some_and(|(inside, after)| {
            !inside.contains([',', ';'])
                && !after.starts_with(continues_name)
                && inside.matches('(').count() == inside.matches(')').count()
        });
        (!is_closed).then(|| Value::indeterminate(name))
    }

    fn quoted(&mut self, quote: char) -> Result<Value> {
        let (opening, mut text) = (self.at..self.at, String::new());
        self.take(quote.encode_utf8(&mut [0; 4]));
        loop {
            let is_closing = self.next_character() == Some(quote);
            let mut rest = self.rest().chars();
            let (next, escaped) = (rest.next(), rest.next());
            let Some(next) = next.filter(|&next| next != '\n' || self.brackets > 0) else {
                return Err(syntax_error(&opening, "this text is never closed"));
            };
            self.advance(next.len_utf8());
            match (next, escaped) {
                _ if is_closing => return Ok(Value::text(text)),
                ('\\', Some(escaped)) => {
                    self.advance(escaped.len_utf8());
                    text.push(
                        [('n', '\n'), ('t', '\t'), ('e', '\x1b')]
                            .into_iter()
                            .find(|own| own.0 == escaped)
                            .map_or(escaped, |own| own.1),
                    );
                }
                _ => text.push(next),
            }
        }
    }

    /// A variable, a call, or a form such as `for(...)`.
    fn named(&mut self) -> Result<Expression> {
        let (start, name) = (self.at, self.name("a name")?);
        let span = start..self.end;
        if self.take("::") {
            return self.path(start, name);
        }
        if self.is_at("!(") || self.is_at("![") {
            return Err(syntax_error(&(start..self.end + 1), format!("{name}! is a macro of Rust's"))
                .with_hint(FOR_MACROS));
        }
        if let Some(form) = self.form(name, &span)? {
            return Ok(form);
        }
        if self.is_at_arguments() {
            return self.named_call(name, span, None);
        }
        let variable = self.resolve(name, span.clone(), false);
        Ok(Expression { node: Node::Variable(variable), span })
    }

    /// `Problem::root(...)` or `Method::Newton`.
    fn path(&mut self, start: usize, owner: &str) -> Result<Expression> {
        let path = format!("{owner}::{}", self.name("a name")?);
        let Some(ours) = table::named(&path) else {
            let failure = Failure::new("NameError", format!("there is no {path}")).at(&(start..self.end));
            return Err(table::with_nearest(failure, &path, table::paths()));
        };
        let mut call = self.call_with(Callee::Ours(ours), Vec::new());
        if self.peek() == Some('(') {
            self.arguments(&mut call, false)?;
            call.mentions_x = self.mentions_x(start);
        } else if ours.constant().is_none() {
            return Ok(self.node(start, Node::Constant(Value::function_of_ours(ours))));
        }
        Ok(self.node(start, Node::Call(Box::new(call))))
    }
}
