//! Reads a number in any notation: this file tells them apart.

use super::digits::{self, Notation};
use super::{series, table};
use crate::error::{Error, Result};
use crate::hensel::HenselCode;
use crate::limbs::parse_decimal;
use crate::notation::tokens::{Dialect, Kind, Tokens};
use crate::number::{AdicInt, Padic, Qp, Zn};
use num_bigint::BigInt;
use num_rational::BigRational;

/// Reads text that names its own prime, such as `3*7^-1 + O(7^5)` or `...6213_7`. For other text see
/// [`Qp::parse`].
impl std::str::FromStr for Padic {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        read_padic(text, None)
    }
}

/// The tokens of a number, without the base that may follow it.
struct Written<'a> {
    tokens: Tokens<'a>,
    base: Option<(BigInt, usize)>,
    /// The base is a suffix, and so that of the digits.
    suffixed: bool,
}

impl<'a> Written<'a> {
    /// `_5`, `_{5}`, `₅`, `(base 5)`, or our own `, where p = 5`.
    fn new(text: &'a str, keeps_point: bool) -> Result<Self> {
        use Kind::{Close, End, Equals, Letter, Number, Open, Underscore, Where};
        let mut tokens = Tokens::new(text, Dialect::Text)?;
        if !keeps_point {
            tokens.drop_punctuation();
        }
        let last: Vec<Kind> = tokens.kinds().skip(tokens.all.len().saturating_sub(9)).collect();
        let (number, length, suffixed) = match last[..] {
            [.., _, Underscore, number @ Number(..), End] => (number, 2, true),
            [.., _, Underscore, Open, number @ Number(..), Close, End] => (number, 4, true),
            [
                _,
                Open,
                Letter('b'),
                Letter('a'),
                Letter('s'),
                Letter('e'),
                number @ Number(..),
                Close,
                End,
            ] => (number, 7, true),
            [.., _, Where, Letter(_), Equals, number @ Number(..), End] => (number, 4, false),
            _ => return Ok(Self { tokens, base: None, suffixed: false }),
        };
        let (at, base) =
            (tokens.all[tokens.all.len() - 1 - length].at, tokens.digits_of(number).unwrap_or_default());
        if base.starts_with(b"0") {
            return Err(
                tokens.error_at(at, "`_` gives the base of the digits, and does not separate thousands")
            );
        }
        let base = Some((parse_decimal(base).into(), at));
        tokens.drop_last(length);
        if !keeps_point {
            tokens.drop_punctuation();
        }
        Ok(Self { tokens, base, suffixed })
    }

    fn in_base(self, base: u64) -> Result<Self> {
        match &self.base {
            Some((written, at)) if *written != base.into() => {
                Err(series::another_base(&self.tokens, *at, base))
            }
            _ => Ok(self),
        }
    }
}

pub(crate) fn read_padic(text: &str, field: Option<&Qp>) -> Result<Padic> {
    if let Some(field) = field.filter(|field| field.is_extension()) {
        // Digits, codes and periods are those of a number of Q_p.
        let in_base = |error| match read_padic(text, Some(&field.prime_field())) {
            Ok(x) if !text.contains(char::is_alphabetic) => field.embedded(&x),
            _ => Err(error),
        };
        return super::inexact::read_element(text, field).or_else(in_base);
    }
    let text = &table::number_in(text);
    let written = Written::new(text, false)?;
    let field = match (field, &written.base) {
        (Some(field), _) => field.clone(),
        (None, Some((prime, _)))
            if !written.suffixed
                || written.tokens.peek().kind == Kind::Ellipsis
                    && !written.tokens.overlined
                    && written.tokens.ahead(1).kind != Kind::Open =>
        {
            Qp::new(prime.clone(), 1)?
        }
        (None, _) => return series::with_own_prime(written.tokens),
    };
    let Written { mut tokens, suffixed, .. } = written.in_base(field.radix.base())?;
    match digits::notation(&tokens) {
        None if suffixed => Ok(field.rational(&digits::finite(&mut tokens, &field.radix)?)),
        None => series::padic(tokens, &field),
        Some(Notation::Digits) => digits::digits(&mut tokens, &field.radix),
        Some(Notation::Code) => Ok(digits::code(&mut tokens, &field)?.value),
        Some(Notation::Periodic) => Ok(field.rational(&digits::periodic(&mut tokens, &field.radix)?)),
    }
}

pub(crate) fn read_adic(text: &str, ring: &Zn) -> Result<AdicInt> {
    let text = &table::number_in(text);
    let Written { mut tokens, suffixed, .. } = Written::new(text, false)?.in_base(ring.radix.base())?;
    let (numerator, denominator) = match digits::notation(&tokens) {
        None if suffixed => digits::finite(&mut tokens, &ring.radix)?.into_raw(),
        None => return series::adic(tokens, ring),
        Some(Notation::Periodic) => digits::periodic(&mut tokens, &ring.radix)?.into_raw(),
        Some(_) => return digits::digits(&mut tokens, &ring.radix)?.to_adic(),
    };
    ring.ratio(numerator, denominator)
}

pub(crate) fn read_code(text: &str, field: &Qp) -> Result<HenselCode> {
    digits::code(&mut Written::new(&table::number_in(text), true)?.in_base(field.radix.base())?.tokens, field)
}

pub(crate) fn read_periodic(text: &str, field: &Qp) -> Result<BigRational> {
    digits::periodic(
        &mut Written::new(&table::number_in(text), false)?.in_base(field.radix.base())?.tokens,
        &field.radix,
    )
}
