//! Reads a number in any notation: this file tells them apart.

use super::digits::{self, Notation};
use super::{series, table};
use crate::error::{Error, Result};
use crate::hensel::{HenselCode, Periodic};
use crate::limbs::parse_decimal;
use crate::notation::tokens::{Dialect, Kind, Tokens};
use crate::notation::{TextError, TextResult};
use crate::number::{AdicInt, Padic, Qp, Zn};
use num_bigint::BigInt;

/// Reads text that names its own prime, such as `3*7^-1 + O(7^5)` or `...6213_7`. For other text see
/// [`Qp::parse`].
impl std::str::FromStr for Padic {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        read_padic(text, None).map_err(TextError::into_error)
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
    fn new(text: &'a str, keeps_point: bool) -> TextResult<Self> {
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

    fn in_base(self, base: u64) -> TextResult<Self> {
        match &self.base {
            Some((written, at)) if *written != base.into() => {
                Err(series::another_base(&self.tokens, *at, base))
            }
            _ => Ok(self),
        }
    }
}

fn read_padic(text: &str, field: Option<&Qp>) -> TextResult<Padic> {
    if let Some(field) = field.filter(|field| field.is_extension()) {
        return super::inexact::read_element(text, field)
            .or_else(|error| digits_in_extension(text, field, error));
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
    let Written { mut tokens, suffixed, .. } = written.in_base(field.radix().base())?;
    match digits::notation(&tokens) {
        None if suffixed => Ok(field.rational(&digits::finite(&mut tokens, field.radix())?)),
        None => series::padic(tokens, &field),
        Some(Notation::Digits) => digits::digits(&mut tokens, &field.parent),
        Some(Notation::Code) => Ok(digits::code(&mut tokens, &field)?.value),
        Some(Notation::Periodic) => Ok(field.rational(&digits::periodic(&mut tokens, field.radix())?)),
    }
}

/// Digits count powers of the uniformiser. `error` is why the text is no formula.
fn digits_in_extension(text: &str, field: &Qp, error: TextError) -> TextResult<Padic> {
    let Some(x) =
        read_padic(text, Some(&field.prime_field())).ok().filter(|_| !text.contains(char::is_alphabetic))
    else {
        return Err(error);
    };
    let written = Written::new(text, false)?;
    let is_digit =
        |kind| matches!(kind, Kind::Ellipsis | Kind::Number(..) | Kind::Point | Kind::Unknown | Kind::End);
    match digits::notation(&written.tokens) {
        // A suffix says that they are the digits of a number of Q_p.
        _ if field.ramification_index() == 1 || written.suffixed => Ok(field.embedded(&x)?),
        Some(Notation::Digits) if written.tokens.kinds().all(is_digit) => Ok(field.with_digits_of(&x)?),
        _ => Err(written.tokens.error_at(
            written.tokens.peek().at,
            &format!(
                "in a ramified field it is not clear whether these digits count powers of {0} or of {1}: write the series, or put _{0} after the digits of a number of Q_{0}",
                field.prime(),
                field.uniformiser_name()
            ),
        )),
    }
}

fn read_adic(text: &str, ring: &Zn) -> TextResult<AdicInt> {
    let text = &table::number_in(text);
    let Written { mut tokens, suffixed, .. } = Written::new(text, false)?.in_base(ring.radix().base())?;
    let (numerator, denominator) = match digits::notation(&tokens) {
        None if suffixed => digits::finite(&mut tokens, ring.radix())?.into_raw(),
        None => return series::adic(tokens, ring),
        Some(Notation::Periodic) => digits::periodic(&mut tokens, ring.radix())?.into_raw(),
        Some(_) => return Ok(digits::digits(&mut tokens, &ring.parent)?.to_adic()?),
    };
    Ok(ring.ratio(numerator, denominator)?)
}

impl Qp {
    /// Reads a fraction (`70/3`), digits (`...6213`), a series (`3 + 7 + O(7^2)`), a Hensel code
    /// (`(.4131, 0)`) or a periodic form (`...(13)2`).
    ///
    /// Exact text gets the field's significant digits; other text keeps the precision it states.
    /// In an extension the text is a formula in the generator `a`, the uniformiser `pi`, and `t`.
    pub fn parse(&self, text: &str) -> Result<Padic> {
        read_padic(text, Some(self)).map_err(TextError::into_error)
    }

    /// Reads a code in either form, `(.4131, -1)` or `4.131`, with as many digits as are written.
    pub fn parse_code(&self, text: &str) -> Result<HenselCode> {
        self.require_prime_field("a Hensel code")?;
        let text = table::number_in(text);
        let written = Written::new(&text, true).and_then(|written| written.in_base(self.radix().base()));
        written.and_then(|mut written| digits::code(&mut written.tokens, self)).map_err(TextError::into_error)
    }

    /// Reads `...(13)2`, the same with the period overlined, or `.2(31)` with the lowest digit first.
    pub fn parse_periodic(&self, text: &str) -> Result<Periodic> {
        self.require_prime_field("a periodic expansion")?;
        let text = table::number_in(text);
        let written = Written::new(&text, false).and_then(|written| written.in_base(self.radix().base()));
        let value = written.and_then(|mut written| digits::periodic(&mut written.tokens, self.radix()));
        Periodic::new(self, value.map_err(TextError::into_error)?)
    }
}

impl Zn {
    /// Reads digits (`...000123456`), which keep their own precision, or an integer or a fraction.
    pub fn parse(&self, text: &str) -> Result<AdicInt> {
        read_adic(text, self).map_err(TextError::into_error)
    }
}
