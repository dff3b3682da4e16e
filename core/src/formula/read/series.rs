//! Reads fractions and sums of powers of the base, which O(...) or an ellipsis may end.

use super::exact::{Evaluator, Exact, names_the_base};
use crate::error::Error;
use crate::limits;
use crate::notation::TextResult;
use crate::notation::grammar::{self, Expression, Flagged, LEFT_OUT, Node};
use crate::notation::tokens::Tokens;
use crate::number::{AdicInt, Padic, Qp, Zn, checked_digits};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

pub(super) const NO_POWER: &str = "O(...) takes a power of the prime, such as O(7^20)";
pub(super) const NESTED: &str = "O(...) must be a term of its own, outside any bracket";

pub(super) fn another_base(tokens: &Tokens, at: usize, base: u64) -> crate::notation::TextError {
    let name = if crate::integer::is_prime(base) { "prime" } else { "base" };
    tokens.refusal_at(Error::MixedPrimes, at, &format!("the {name} is {base}, and this is another base"))
}

/// The b and N of O(b^N).
pub(super) fn big_o(term: &Expression) -> Option<(&Expression, i64)> {
    let Node::BigO(inner) = &term.node else { return None };
    Some(if let Node::Power(base, exponent) = &inner.node { (base, *exponent) } else { (inner, 1) })
}

/// The exponent of the term digit·b^exponent.
fn place(numbers: &Evaluator, term: &Expression, base: &BigInt) -> TextResult<Option<i64>> {
    let Exact { mut numerator, mut denominator, mut shift } = numbers.value(term)?;
    for (part, step) in [(&mut numerator, 1), (&mut denominator, -1)] {
        // A power that is written out, as in 1 + 2 + 4 + ..., is a short one.
        while !part.is_zero() && part.bits() < 4096 && part.is_multiple_of(base) {
            (*part, shift) = (&*part / base, shift + step);
        }
    }
    Ok((denominator.is_one() && numerator.abs() < *base).then_some(shift))
}

/// A series that trails off is known as far as its last term, if it has a digit in each.
fn reach(tokens: &Tokens, terms: &[&Expression], base: &BigInt) -> TextResult<Option<i64>> {
    let is_omitted = |term: &&Expression| matches!(term.node, Node::Omitted);
    let Some(index) = terms.iter().position(is_omitted) else { return Ok(None) };
    let (at, numbers) = (terms[index].at, Evaluator::new(tokens, base.clone()));
    let rising: Vec<&Expression> = match index {
        0 => terms[1..].iter().rev().copied().collect(),
        _ if index == terms.len() - 1 => terms[..index].to_vec(),
        _ => return Err(tokens.error_at(at, LEFT_OUT)),
    };
    let mut last = None;
    for term in rising {
        let next = place(&numbers, term, base)?.filter(|&next| Some(next) > last);
        last = Some(next.ok_or_else(|| {
            tokens.error_at(term.at, &format!("it is not clear how far this series is known: a series that trails off needs digits times powers of {base}, in order. End it with O({base}^N)"))
        })?);
    }
    Ok(Some(last.ok_or_else(|| tokens.error_at(at, LEFT_OUT))? + 1))
}

/// The sum of the known terms, and its precision unless it is exact.
fn value(tokens: &Tokens, terms: &Flagged, base: u64) -> TextResult<(Exact, Option<i64>)> {
    let others: Vec<&Expression> =
        terms.iter().map(|(_, term)| term).filter(|term| big_o(term).is_none()).collect();
    let mut precision = reach(tokens, &others, &base.into())?;
    for (written, exponent) in terms.iter().filter_map(|(_, term)| big_o(term)) {
        match &written.node {
            Node::Number(number) if *number != base.into() => {
                return Err(another_base(tokens, written.at, base));
            }
            Node::Number(_) => {}
            Node::Name(name) if names_the_base(name) => {}
            _ => return Err(tokens.error_at(written.at, NO_POWER)),
        }
        precision = Some(exponent.min(precision.unwrap_or(exponent)));
    }
    let known = terms.iter().filter(|(_, term)| !matches!(term.node, Node::BigO(_) | Node::Omitted));
    Ok((Evaluator::new(tokens, base.into()).sum(known, precision)?, precision))
}

pub(super) fn in_field(tokens: &Tokens, terms: &Flagged, field: &Qp) -> TextResult<Padic> {
    let (exact, precision) = value(tokens, terms, field.radix().base())?;
    let fraction = BigRational::new_raw(exact.numerator, exact.denominator);
    let leading = field.with_digits(1)?.rational(&fraction);
    let valuation = leading.valuation + exact.shift;
    let digits = match precision {
        Some(precision) if leading.is_zero() || valuation >= precision => {
            return Ok(Padic::zero(&field.parent, limits::valuation(precision.into())?));
        }
        None if leading.is_zero() => return Ok(field.int(0)),
        Some(precision) => checked_digits(&field.parent, (precision - valuation).into())?,
        None => field.digits,
    };
    Ok(Padic {
        valuation: limits::valuation(valuation.into())?,
        ..field.with_digits(digits)?.rational(&fraction)
    })
}

pub(super) fn padic(mut tokens: Tokens, field: &Qp) -> TextResult<Padic> {
    let terms = grammar::terms(&mut tokens)?;
    in_field(&tokens, &terms, field)
}

/// A series whose O(...) says its prime.
pub(super) fn with_own_prime(mut tokens: Tokens) -> TextResult<Padic> {
    let no_prime = tokens.error_at(
        tokens.peek().at,
        "the text does not say its prime: end it with a term such as O(7^20), or read it with q.parse",
    );
    if super::digits::notation(&tokens).is_some() {
        return Err(no_prime);
    }
    let terms = grammar::terms(&mut tokens)?;
    match terms.iter().find_map(|(_, term)| big_o(term)) {
        Some((Expression { node: Node::Number(prime), .. }, _)) => {
            in_field(&tokens, &terms, &Qp::new(prime.clone(), 1)?)
        }
        _ => Err(no_prime),
    }
}

pub(super) fn adic(mut tokens: Tokens, ring: &Zn) -> TextResult<AdicInt> {
    let terms = grammar::terms(&mut tokens)?;
    let (Exact { numerator, denominator, shift }, precision) = value(&tokens, &terms, ring.radix().base())?;
    let digits =
        precision.map_or(Ok(ring.digits), |precision| checked_digits(&ring.parent, precision.into()))?;
    // Higher powers of the base than this vanish, or leave a denominator, all alike.
    let exponent = shift.unsigned_abs().min(if shift < 0 {
        numerator.bits() + 1
    } else {
        digits as u64 + denominator.bits()
    });
    let (ring, multiplier) = (Zn { digits, ..ring.clone() }, crate::limbs::Multiplier::default());
    let power = multiplier.pow(&ring.base(), exponent);
    Ok(match shift {
        0.. => ring.ratio(multiplier.mul(&numerator, &power), denominator)?,
        _ => ring.ratio(numerator, multiplier.mul(&denominator, &power))?,
    })
}
