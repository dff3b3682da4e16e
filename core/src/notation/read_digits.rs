//! Reads the notations made of digits: `...6213`, Hensel codes and periodic forms.

use super::tokens::{Kind, Tokens};
use crate::error::{Error, Result};
use crate::hensel::HenselCode;
use crate::limbs::{Multiplier, Radix};
use crate::limits;
use crate::number::{Padic, Qp, checked_digits};
use num_bigint::BigInt;
use num_rational::BigRational;
use std::sync::Arc;

pub(super) enum Notation {
    Digits,
    Code,
    Periodic,
}

fn is_point(kind: Kind) -> bool {
    matches!(kind, Kind::Point | Kind::RaisedDot)
}

/// The notation of the text, unless it is a formula.
pub(super) fn notation(tokens: &Tokens) -> Option<Notation> {
    let kinds = || tokens.all.iter().map(|token| token.kind);
    let only_digits = kinds()
        .all(|kind| matches!(kind, Kind::Number(..) | Kind::Open | Kind::Close | Kind::Point | Kind::End));
    let digits_after_bracket = kinds()
        .zip(kinds().skip(1))
        .any(|pair| matches!(pair, (Kind::Close, Kind::Number(..) | Kind::Point)));
    match (tokens.ahead(0).kind, tokens.ahead(1).kind) {
        (Kind::Ellipsis, Kind::Open) => Some(Notation::Periodic),
        (Kind::Ellipsis, _) => Some(Notation::Digits),
        (Kind::Open, second) if is_point(second) => Some(Notation::Code),
        (Kind::Open, _) if only_digits && digits_after_bracket => Some(Notation::Periodic),
        _ if kinds().any(is_point)
            && kinds().any(|kind| kind == Kind::Open)
            && (only_digits || is_point(tokens.peek().kind)) =>
        {
            Some(Notation::Periodic)
        }
        _ => None,
    }
}

/// Digits in the order written. Above base 10 they are spaced numbers, or, as Sage prints them,
/// single characters with A for 10.
fn run(tokens: &mut Tokens, base: u64) -> Result<Vec<u64>> {
    let lettered = tokens.all.iter().any(|token| matches!(token.kind, Kind::Letter(_)));
    let mut digits = Vec::new();
    loop {
        let (token, from) = (tokens.peek(), digits.len());
        match token.kind {
            Kind::Letter(letter) if base > 10 && base <= 36 && letter.is_ascii() => {
                tokens.advance();
                digits.extend(letter.to_digit(36).map(u64::from));
            }
            _ => match tokens.number() {
                Some(text) if base <= 10 || lettered => {
                    digits.extend(text.iter().map(|digit| u64::from(digit - b'0')))
                }
                Some(text) => digits.push(text.iter().fold(0u64, |value, digit| {
                    value.saturating_mul(10).saturating_add((digit - b'0').into())
                })),
                None => return Ok(digits),
            },
        }
        if let Some(index) = digits[from..].iter().position(|&digit| digit >= base) {
            let advice = if base > 10 { "; put spaces between the digits" } else { "" };
            return Err(tokens.error_at(
                tokens.place_within(token, index),
                &format!("a digit in base {base} is at most {}{advice}", base - 1),
            ));
        }
    }
}

fn some_digits(tokens: &mut Tokens, base: u64) -> Result<Vec<u64>> {
    let digits = run(tokens, base)?;
    if digits.is_empty() { Err(tokens.expected("digits")) } else { Ok(digits) }
}

/// A point, unless it is the `·` of a closing `· p^v`.
fn eat_point(tokens: &mut Tokens) -> bool {
    tokens.eat(Kind::Point) || tokens.ahead(2).kind != Kind::Power && tokens.eat(Kind::RaisedDot)
}

fn number(radix: &Arc<Radix>, lowest_first: &[u64], exponent: i64) -> Result<Padic> {
    checked_digits(radix, lowest_first.len() as i128)?;
    let number = Padic::from_digits(radix, lowest_first, exponent);
    limits::valuation(number.valuation.into())?;
    Ok(number)
}

/// `...621.3`, or `...6213 * 7^-9`.
pub(super) fn digits(tokens: &mut Tokens, radix: &Arc<Radix>) -> Result<Padic> {
    tokens.expect(Kind::Ellipsis, "`...` before the digits")?;
    let mut digits = run(tokens, radix.base())?;
    let whole = digits.len();
    if eat_point(tokens) || whole == 0 {
        digits.extend(some_digits(tokens, radix.base())?);
    }
    let mut exponent = whole as i64 - digits.len() as i64;
    if tokens.eat(Kind::Times) || tokens.eat(Kind::RaisedDot) {
        let at = tokens.peek().at;
        if tokens.number() != Some(radix.base().to_string().as_bytes()) {
            return Err(Error::MixedPrimes(
                tokens.pointing(at, &format!("only a power of {} may follow the digits", radix.base())),
            ));
        }
        exponent += if tokens.eat(Kind::Power) { tokens.exponent()? } else { 1 };
    }
    tokens.expect(Kind::End, "a digit")?;
    digits.reverse();
    number(radix, &digits, exponent)
}

/// `(.4131, -1)`, or `4.131`.
pub(super) fn code(tokens: &mut Tokens, field: &Qp) -> Result<HenselCode> {
    let (base, paired) = (field.radix.base(), tokens.eat(Kind::Open));
    let mut digits = if paired { Vec::new() } else { run(tokens, base)? };
    let mut exponent = -(digits.len() as i64);
    if !eat_point(tokens) {
        return Err(tokens.expected("the point of the code, as in (.4131, -1) or 4.131"));
    }
    digits.extend(if digits.is_empty() { some_digits(tokens, base)? } else { run(tokens, base)? });
    if paired {
        tokens.expect(Kind::Comma, "a comma and the exponent")?;
        exponent = tokens.exponent()?;
        tokens.expect(Kind::Close, "`)`")?;
    }
    tokens.expect(Kind::End, "the end of the code")?;
    Ok(HenselCode { value: number(&field.radix, &digits, exponent)?, exponent })
}

/// `...(13)2.4` with the highest power first, or `4.2(31)` with the lowest first.
pub(super) fn periodic(tokens: &mut Tokens, radix: &Radix) -> Result<BigRational> {
    let base = radix.base();
    let bracketed = |tokens: &mut Tokens| {
        tokens.expect(Kind::Open, "the period, in brackets or overlined")?;
        let period = some_digits(tokens, base)?;
        tokens.expect(Kind::Close, "`)` after the period").map(|()| period)
    };
    let (prefix, period, fractional) = if tokens.eat(Kind::Ellipsis) || tokens.peek().kind == Kind::Open {
        let (mut period, mut prefix) = (bracketed(tokens)?, run(tokens, base)?);
        let fraction = if eat_point(tokens) { some_digits(tokens, base)? } else { Vec::new() };
        prefix.extend(&fraction);
        prefix.reverse();
        period.reverse();
        (prefix, period, fraction.len())
    } else {
        let mut prefix = run(tokens, base)?;
        let fractional = prefix.len();
        if !eat_point(tokens) {
            return Err(tokens.expected("the point, as in .2(31)"));
        }
        prefix.extend(run(tokens, base)?);
        (prefix, bracketed(tokens)?, fractional)
    };
    tokens.expect(Kind::End, "the end of the expansion")?;

    let multiplier = Multiplier::default();
    let value = |digits: &[u64]| BigInt::from(radix.export(&radix.pack(digits)));
    let power = |exponent: usize| multiplier.pow(&base.into(), exponent as u64);
    let cycle = 1 - power(period.len());
    let numerator =
        multiplier.mul(&value(&prefix), &cycle) + multiplier.mul(&value(&period), &power(prefix.len()));
    Ok(crate::integer::ratio(&numerator, &multiplier.mul(&cycle, &power(fractional))))
}

pub(crate) fn read_code(text: &str, field: &Qp) -> Result<HenselCode> {
    code(&mut Tokens::new(text)?, field)
}

pub(crate) fn read_periodic(text: &str, field: &Qp) -> Result<BigRational> {
    periodic(&mut Tokens::new(text)?, &field.radix)
}
