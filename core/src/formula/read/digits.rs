//! Reads the notations made of digits: `...6213`, Hensel codes and periodic forms.

use crate::error::Error;
use crate::hensel::HenselCode;
use crate::limbs::{Multiplier, Radix};
use crate::limits;
use crate::notation::TextResult;
use crate::notation::could_be_sages;
use crate::notation::tokens::{Kind, Token, Tokens, saturated};
use crate::number::{Padic, Parent, Qp, checked_digits};
use num_bigint::BigInt;
use num_rational::BigRational;
use std::sync::Arc;

/// Sage's digits are 0 to 9, A to Z, and a to z.
const ALPHABET: u64 = 62;

pub(super) enum Notation {
    Digits,
    Code,
    Periodic,
}

fn is_point(kind: Kind) -> bool {
    matches!(kind, Kind::Point | Kind::RaisedDot)
}

/// The notation of the text, unless it is a series or a fraction.
pub(super) fn notation(tokens: &Tokens) -> Option<Notation> {
    let kinds = || tokens.kinds();
    let only_digits = kinds()
        .all(|kind| matches!(kind, Kind::Number(..) | Kind::Open | Kind::Close | Kind::Point | Kind::End));
    let digits_after_bracket = kinds()
        .zip(kinds().skip(1))
        .any(|pair| matches!(pair, (Kind::Close, Kind::Number(..) | Kind::Point)));
    match (tokens.ahead(0).kind, tokens.ahead(1).kind) {
        _ if tokens.overlined => Some(Notation::Periodic),
        (Kind::Ellipsis, Kind::Open) => Some(Notation::Periodic),
        (Kind::Ellipsis, Kind::Plus) => None,
        (Kind::Ellipsis, _) => Some(Notation::Digits),
        (Kind::Open, second) if is_point(second) => Some(Notation::Code),
        (Kind::Open, _) if only_digits && digits_after_bracket => Some(Notation::Periodic),
        _ if tokens.barred && kinds().any(|kind| kind == Kind::Letter('O')) => Some(Notation::Digits),
        _ if kinds().any(is_point)
            && kinds().any(|kind| kind == Kind::Open)
            && (only_digits || is_point(tokens.peek().kind)) =>
        {
            Some(Notation::Periodic)
        }
        _ => None,
    }
}

/// How the digits of one text are written.
#[derive(Clone, Copy)]
struct Spelling {
    base: u64,
    /// Each character is a digit, with A for 10. Otherwise each number is one.
    by_character: bool,
}

fn starts_big_o(tokens: &Tokens) -> bool {
    [0, 1, 2].map(|distance| tokens.ahead(distance).kind) == [Kind::Plus, Kind::Letter('O'), Kind::Open]
}

impl Spelling {
    /// `...00000010` has a digit in each character, as no digit of ours is written so.
    fn of(tokens: &Tokens, base: u64) -> TextResult<Self> {
        let ends = |token: &&Token| {
            matches!(token.kind, Kind::Times | Kind::Plus | Kind::Comma | Kind::Power | Kind::End)
        };
        let written = || {
            tokens
                .all
                .iter()
                .take_while(|token| !ends(token))
                .skip_while(|token| token.kind == Kind::Ellipsis)
        };
        let numbers = || written().filter_map(|token| Some((token.at, tokens.digits_of(token.kind)?)));
        let lettered = written().any(|token| matches!(token.kind, Kind::Letter(_)));
        let packed = written().skip(1).all(|token| !token.spaced);
        let is_digit = |text: &[u8]| (text.len() == 1 || text[0] != b'0') && (saturated(text) as u64) < base;
        let misfit = numbers().find(|(_, text)| packed && !is_digit(text));
        if let Some((at, [b'0', ..])) = misfit.filter(|_| base > ALPHABET) {
            return Err(tokens.error_at(
                at,
                &format!("it is not clear where the digits of base {base} end: put spaces between them"),
            ));
        }
        let by_character = base <= 10 || base <= ALPHABET && (lettered || misfit.is_some());
        let as_sage_writes = packed
            && tokens.peek().kind == Kind::Ellipsis
            && !tokens.ahead(1).spaced
            && tokens.kinds().all(|kind| {
                matches!(kind, Kind::Ellipsis | Kind::Number(..) | Kind::Point | Kind::Unknown | Kind::End)
            });
        match numbers().find(|(_, text)| text.len() > 1) {
            Some((at, &[high, low])) if !by_character && as_sage_writes && could_be_sages(base) => {
                // Our own point has spaces around it.
                if tokens.kinds().any(|kind| matches!(kind, Kind::Point | Kind::Unknown)) {
                    return Ok(Self { base, by_character: true });
                }
                let [high, low] = [high, low].map(char::from);
                Err(tokens.error_at(at, &format!("in base {base} this is ambiguous: write `... {high}{low}` for one digit, or `...{high} {low}` for Sage's two")))
            }
            _ => Ok(Self { base, by_character }),
        }
    }

    fn letter(self, letter: char) -> Option<u64> {
        let lower_case = if self.base > 36 && letter.is_ascii_lowercase() { 26 } else { 0 };
        Some(u64::from(letter.to_digit(36).filter(|_| (11..=ALPHABET).contains(&self.base))?) + lower_case)
    }

    /// Appends the digits of the next token, and says whether it has any.
    fn take(self, tokens: &mut Tokens, digits: &mut Vec<u64>) -> TextResult<bool> {
        let (token, from, base) = (tokens.peek(), digits.len(), self.base);
        match (token.kind, tokens.digits_of(token.kind)) {
            (Kind::Letter(letter), _) if let Some(digit) = self.letter(letter) => digits.push(digit),
            (_, Some(text)) if self.by_character => {
                digits.extend(text.iter().map(|digit| u64::from(digit - b'0')))
            }
            (_, Some(text)) => digits.push(saturated(text) as u64),
            _ => return Ok(false),
        }
        if let Some(index) = digits[from..].iter().position(|&digit| digit >= base) {
            let advice = if self.by_character { "" } else { "; put spaces between the digits" };
            return Err(tokens.error_at(
                tokens.place_within(token, index),
                &format!("a digit in base {base} is at most {}{advice}", base - 1),
            ));
        }
        tokens.advance();
        Ok(true)
    }

    /// Digits in the order written.
    fn run(self, tokens: &mut Tokens) -> TextResult<Vec<u64>> {
        let mut digits = Vec::new();
        while self.take(tokens, &mut digits)? {}
        Ok(digits)
    }

    fn some_digits(self, tokens: &mut Tokens) -> TextResult<Vec<u64>> {
        let digits = self.run(tokens)?;
        if digits.is_empty() { Err(tokens.expected("digits")) } else { Ok(digits) }
    }

    /// Appends digits that may be balanced, and notes where the negative ones are.
    fn signed_run(
        self,
        tokens: &mut Tokens,
        digits: &mut Vec<u64>,
        negative: &mut Vec<usize>,
    ) -> TextResult<()> {
        loop {
            let (sign, from) = (tokens.peek(), digits.len());
            // `...6213 - 5` and `...6213-5` are differences.
            if sign.kind == Kind::Minus && (sign.spaced || from == 0) && !tokens.ahead(1).spaced {
                tokens.advance();
                if !self.take(tokens, digits)? || digits.len() > from + 1 || self.base < 2 * digits[from] {
                    return Err(tokens.error_at(
                        sign.at,
                        "a negative digit stands alone, and is at most half of the base",
                    ));
                }
                negative.push(from);
            } else if !self.take(tokens, digits)? {
                return Ok(());
            }
        }
    }
}

/// A point, unless it is the `·` of a closing `· p^v`.
fn eat_point(tokens: &mut Tokens) -> bool {
    tokens.eat(Kind::Point) || tokens.ahead(2).kind != Kind::Power && tokens.eat(Kind::RaisedDot)
}

fn number(parent: &Arc<Parent>, lowest_first: &[u64], exponent: i64) -> TextResult<Padic> {
    checked_digits(parent, lowest_first.len() as i128)?;
    let number = Padic::from_digits(parent, lowest_first, exponent);
    limits::valuation(number.valuation.into())?;
    Ok(number)
}

/// Makes balanced digits, highest first, the usual ones of the same number.
fn borrow(digits: &mut [u64], mut negative: Vec<usize>, base: u64) {
    let mut carry = 0;
    for (index, digit) in digits.iter_mut().enumerate().rev() {
        let sign = if negative.pop_if(|last| *last == index).is_some() { -1 } else { 1 };
        let total = sign * i128::from(*digit) + carry;
        *digit = u64::try_from(total.rem_euclid(base.into())).expect("it is below the base");
        carry = total.div_euclid(base.into());
    }
}

/// The exponent of a power of the base.
fn power_of_base(tokens: &mut Tokens, base: u64) -> TextResult<i64> {
    let at = tokens.peek().at;
    if tokens.number() != Some(base.to_string().as_bytes()) {
        return Err(tokens.refusal_at(
            Error::MixedPrimes,
            at,
            &format!("only a power of {base} may follow the digits"),
        ));
    }
    if tokens.eat(Kind::Power) { tokens.exponent() } else { Ok(1) }
}

/// `...621.3`, `...6213 * 7^-9`, and Sage's `...?.??13`, `...2|-1|3` and `2|1|3 + O(7^3)`.
pub(super) fn digits(tokens: &mut Tokens, parent: &Arc<Parent>) -> TextResult<Padic> {
    let (base, spelling) = (parent.radix.base(), Spelling::of(tokens, parent.radix.base())?);
    let (mut digits, mut negative, mut exponent) = (Vec::new(), Vec::new(), 0);
    let open_ended = tokens.eat(Kind::Ellipsis);
    if !open_ended && !tokens.barred {
        return Err(tokens.expected("`...` before the digits"));
    }
    while tokens.eat(Kind::Unknown) {}
    spelling.signed_run(tokens, &mut digits, &mut negative)?;
    let whole = digits.len();
    if eat_point(tokens) {
        while whole == 0 && tokens.eat(Kind::Unknown) {
            exponent -= 1;
        }
        spelling.signed_run(tokens, &mut digits, &mut negative)?;
        exponent -= (digits.len() - whole) as i64;
    }
    if tokens.peek().kind == Kind::Unknown {
        return Err(
            tokens.error_at(tokens.peek().at, "a digit that is not known cannot stand below one that is")
        );
    }
    if digits.is_empty() {
        return Err(tokens.expected("digits"));
    }
    if tokens.eat(Kind::Times) || tokens.eat(Kind::RaisedDot) {
        exponent += power_of_base(tokens, base)?;
    }
    let mut precision = None;
    if starts_big_o(tokens) {
        (0..3).for_each(|_| _ = tokens.advance());
        precision = Some(limits::valuation(power_of_base(tokens, base)?.into())?);
        tokens.expect(Kind::Close, "`)`")?;
    }
    tokens.expect(Kind::End, "a digit")?;
    // Before an O(), and with no ellipsis, Sage leaves out the leading zeros.
    if let Some(left_out @ 1..) =
        precision.filter(|_| !open_ended).map(|end| end - exponent - digits.len() as i64)
    {
        let left_out = checked_digits(parent, left_out.into())?;
        digits.splice(..0, std::iter::repeat_n(0, left_out));
        negative.iter_mut().for_each(|index| *index += left_out);
    }
    if !negative.is_empty() {
        borrow(&mut digits, negative, base);
    }
    digits.reverse();
    let number = number(parent, &digits, exponent)?;
    Ok(precision.map_or(number.clone(), |precision| number.truncate(precision)))
}

/// Digits with no ellipsis before them and their base after them, such as `31.32_5`: an exact number.
pub(super) fn finite(tokens: &mut Tokens, radix: &Radix) -> TextResult<BigRational> {
    let (spelling, negative) = (Spelling::of(tokens, radix.base())?, tokens.sign());
    let mut digits = spelling.some_digits(tokens)?;
    let fraction = if tokens.eat(Kind::Point) { spelling.run(tokens)? } else { Vec::new() };
    tokens.expect(Kind::End, "a digit")?;
    digits.extend(&fraction);
    digits.reverse();
    let size = BigInt::from(radix.export(&radix.pack(&digits)));
    let scale = Multiplier::default().pow(&radix.base().into(), fraction.len() as u64);
    Ok(crate::integer::ratio(&if negative { -size } else { size }, &scale))
}

/// `(.4131, -1)`, or `4.131`.
pub(super) fn code(tokens: &mut Tokens, field: &Qp) -> TextResult<HenselCode> {
    let (spelling, paired) = (Spelling::of(tokens, field.radix().base())?, tokens.eat(Kind::Open));
    let mut digits = if paired { Vec::new() } else { spelling.run(tokens)? };
    let mut exponent = -(digits.len() as i64);
    if !eat_point(tokens) {
        return Err(tokens.expected("the point of the code, as in (.4131, -1) or 4.131"));
    }
    digits.extend(if digits.is_empty() { spelling.some_digits(tokens)? } else { spelling.run(tokens)? });
    if paired {
        tokens.expect(Kind::Comma, "a comma and the exponent")?;
        exponent = tokens.exponent()?;
        tokens.expect(Kind::Close, "`)`")?;
    }
    tokens.expect(Kind::End, "the end of the code")?;
    Ok(HenselCode { value: number(&field.parent, &digits, exponent)?, exponent })
}

/// `...(13)2.4` with the highest power first, or `4.2(31)` with the lowest first.
pub(super) fn periodic(tokens: &mut Tokens, radix: &Radix) -> TextResult<BigRational> {
    let (base, spelling) = (radix.base(), Spelling::of(tokens, radix.base())?);
    let bracketed = |tokens: &mut Tokens| {
        tokens.expect(Kind::Open, "the period, in brackets or overlined")?;
        let period = spelling.some_digits(tokens)?;
        tokens.expect(Kind::Close, "`)` after the period").map(|()| period)
    };
    let (prefix, period, fractional) = if tokens.eat(Kind::Ellipsis) || tokens.peek().kind == Kind::Open {
        let (mut period, mut prefix) = (bracketed(tokens)?, spelling.run(tokens)?);
        let fraction = if eat_point(tokens) { spelling.some_digits(tokens)? } else { Vec::new() };
        prefix.extend(&fraction);
        prefix.reverse();
        period.reverse();
        (prefix, period, fraction.len())
    } else {
        let mut prefix = spelling.run(tokens)?;
        let fractional = prefix.len();
        if !eat_point(tokens) {
            return Err(tokens.expected(
                "the point, as in .2(31): the period goes first in ...(13)2, and last after a point",
            ));
        }
        prefix.extend(spelling.run(tokens)?);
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
