//! Reads a number in any notation: this file tells them apart, and reads series and fractions.

use super::exact::Evaluator;
use super::grammar::{self, Formula, Node};
use super::read_digits::{self, Notation};
use super::tokens::Tokens;
use crate::error::{Error, Result};
use crate::limits;
use crate::number::{AdicInt, Padic, Qp, Zn, checked_digits};
use num_bigint::BigInt;

/// Reads a series that names its own prime, such as `3*7^-1 + O(7^5)`. For other text see [`Qp::parse`].
impl std::str::FromStr for Padic {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        read_padic(text, None)
    }
}

const NO_PRIME: &str =
    "the text does not say its prime: end it with a term such as O(7^20), or read it with q.parse";

pub(crate) fn read_padic(text: &str, field: Option<&Qp>) -> Result<Padic> {
    let mut tokens = Tokens::new(text)?;
    match (read_digits::notation(&tokens), field) {
        (None, _) => series(&mut tokens, field),
        (Some(_), None) => Err(tokens.error_at(tokens.peek().at, NO_PRIME)),
        (Some(Notation::Digits), Some(field)) => read_digits::digits(&mut tokens, &field.radix),
        (Some(Notation::Code), Some(field)) => Ok(read_digits::code(&mut tokens, field)?.value),
        (Some(Notation::Periodic), Some(field)) => {
            Ok(field.rational(&read_digits::periodic(&mut tokens, &field.radix)?))
        }
    }
}

pub(crate) fn read_adic(text: &str, ring: &Zn) -> Result<AdicInt> {
    let mut tokens = Tokens::new(text)?;
    let (numerator, denominator) = match read_digits::notation(&tokens) {
        Some(Notation::Periodic) => read_digits::periodic(&mut tokens, &ring.radix)?.into_raw(),
        Some(_) => return read_digits::digits(&mut tokens, &ring.radix)?.to_adic(),
        None => {
            let terms = grammar::terms(&mut tokens)?;
            let exact = Evaluator::new(&tokens, None).sum(terms.iter(), None)?;
            (exact.numerator, exact.denominator)
        }
    };
    ring.ratio(numerator, denominator)
}

/// The p and N of O(p^N).
fn big_o<'a>(tokens: &Tokens, inner: &'a Formula) -> Result<(&'a BigInt, i64)> {
    match &inner.node {
        Node::Number(prime) => return Ok((prime, 1)),
        Node::Power(base, exponent) => {
            if let Node::Number(prime) = &base.node {
                return Ok((prime, *exponent));
            }
        }
        _ => {}
    }
    Err(tokens.error_at(inner.at, "O(...) takes a power of the prime, such as O(7^20)"))
}

fn series(tokens: &mut Tokens, field: Option<&Qp>) -> Result<Padic> {
    let terms = grammar::terms(tokens)?;
    let (mut field, mut precision) = (field.cloned(), None);
    for (_, term) in &terms {
        let Node::BigO(inner) = &term.node else { continue };
        let (prime, exponent) = big_o(tokens, inner)?;
        match &field {
            None => field = Some(Qp::new(prime.clone(), 1)?),
            Some(field) if field.prime() == *prime => {}
            Some(field) => {
                return Err(Error::MixedPrimes(tokens.pointing(
                    inner.at,
                    &format!("the prime is {}, and this is another base", field.prime()),
                )));
            }
        }
        precision = Some(exponent.min(precision.unwrap_or(exponent)));
    }
    let Some(field) = field else { return Err(tokens.error_at(tokens.peek().at, NO_PRIME)) };

    let known = terms.iter().filter(|(_, term)| !matches!(term.node, Node::BigO(_)));
    let exact = Evaluator::new(tokens, Some(field.prime())).sum(known, precision)?;
    let fraction = num_rational::BigRational::new_raw(exact.numerator, exact.denominator);
    let leading = field.with_digits(1)?.rational(&fraction);
    let valuation = leading.valuation + exact.shift;
    let digits = match precision {
        Some(precision) if leading.is_zero() || valuation >= precision => {
            return Ok(Padic::zero(&field.radix, limits::valuation(precision.into())?));
        }
        None if leading.is_zero() => return Ok(field.int(0)),
        Some(precision) => checked_digits(&field.radix, (precision - valuation).into())?,
        None => field.digits,
    };
    Ok(Padic {
        valuation: limits::valuation(valuation.into())?,
        ..field.with_digits(digits)?.rational(&fraction)
    })
}
