//! The stored forms of numbers, codes, polynomials and matrices.

use super::stored_as;
use crate::algebra::{Matrix, Polynomial};
use crate::error::{Result, brief, fail};
use crate::hensel::{HenselCode, Periodic};
use crate::limbs::{Limbs, Radix, decimal_text, parse_decimal};
use crate::limits;
use crate::notation::fraction_text;
use crate::number::{AdicInt, Padic, Qp, Zn, checked_digits, nonzero_denominator};
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;

pub(super) fn natural(text: &str, field: &str) -> Result<BigUint> {
    if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        fail!(InvalidInput, "`{field}` must be a string of decimal digits, not {:?}", brief(&text));
    }
    Ok(parse_decimal(text.as_bytes()))
}

fn fraction(text: &str, field: &str) -> Result<BigRational> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    let size = BigInt::from(natural(numerator.strip_prefix('-').unwrap_or(numerator), field)?);
    let (numerator, denominator) =
        (if numerator.starts_with('-') { -size } else { size }, natural(denominator, field)?.into());
    nonzero_denominator(&numerator, &denominator)?;
    Ok(crate::integer::ratio(&numerator, &denominator))
}

pub(super) fn fractions(texts: &[String], field: &str) -> Result<Vec<BigRational>> {
    texts.iter().map(|text| fraction(text, field)).collect()
}

pub(super) fn texts(fractions: &[BigRational]) -> Vec<String> {
    fractions.iter().map(fraction_text).collect()
}

fn field(prime: &str) -> Result<Qp> {
    Qp::new(natural(prime, "prime")?, 1)
}

/// The limbs of a number of at most `digits` digits.
fn limbs(radix: &Radix, text: &str, field: &str, digits: usize) -> Result<Limbs> {
    let limbs = radix.import(&natural(text, field)?);
    if radix.length(&limbs) > digits {
        fail!(InvalidInput, "`{field}` has more than its {digits} digits in base {}", radix.base());
    }
    Ok(limbs)
}

stored_as!(
    Padic,
    StoredPadic,
    Padic { prime: String, valuation: i64, digits: usize, unit: String },
    |x| (x.p().to_string(), x.valuation, x.digits, x.radix.decimal(&x.unit)),
    |stored| {
        let radix = field(&stored.prime)?.radix;
        // A power may have gained up to 64 digits past the limit.
        checked_digits(&radix, (stored.digits as i128 - 64).max(1))?;
        let unit = limbs(&radix, &stored.unit, "unit", stored.digits)?;
        if stored.digits > 0 && radix.first_digit(&unit) == 0 {
            fail!(InvalidInput, "`unit` must not be a multiple of the prime");
        }
        Ok(Padic::from_unit(&radix, unit, limits::valuation(stored.valuation.into())?, stored.digits))
    }
);

stored_as!(
    AdicInt,
    StoredAdicInt,
    AdicInt { base: String, digits: usize, residue: String },
    |x| (x.ring.radix.base().to_string(), x.ring.digits, x.ring.radix.decimal(&x.limbs)),
    |stored| {
        let ring = Zn::new(natural(&stored.base, "base")?, stored.digits)?;
        Ok(ring.element(limbs(&ring.radix, &stored.residue, "residue", stored.digits)?))
    }
);

stored_as!(
    HenselCode,
    StoredHenselCode,
    HenselCode { prime: String, exponent: i64, length: usize, mantissa: String },
    |code| (
        code.value.p().to_string(),
        code.exponent,
        code.length(),
        code.value.radix.decimal(&code.value.radix.pack(&code.mantissa()))
    ),
    |stored| {
        let radix = field(&stored.prime)?.with_digits(stored.length)?.radix;
        let exponent = limits::valuation(stored.exponent.into())?;
        let mantissa = limbs(&radix, &stored.mantissa, "mantissa", stored.length)?;
        Ok(HenselCode { value: Padic::normalised(&radix, mantissa, exponent, stored.length), exponent })
    }
);

stored_as!(
    Periodic,
    StoredPeriodic,
    Periodic { prime: String, fraction: String },
    |periodic| (decimal_text(&periodic.prime()), fraction_text(&periodic.to_rational())),
    |stored| {
        let (numerator, denominator) = fraction(&stored.fraction, "fraction")?.into_raw();
        field(&stored.prime)?.periodic(numerator, denominator)
    }
);

stored_as!(
    Qp,
    StoredQp,
    Field { prime: String, digits: usize },
    |field| (field.radix.base().to_string(), field.digits),
    |stored| field(&stored.prime)?.with_digits(stored.digits)
);

stored_as!(
    Polynomial, StoredPolynomial, Polynomial { coefficients: Vec<String> },
    |f| (texts(&f.coefficients()),),
    |stored| Polynomial::from_coefficients(&fractions(&stored.coefficients, "coefficients")?)
);

stored_as!(
    Matrix, StoredMatrix, Matrix { rows: Vec<Vec<String>> },
    |matrix| (matrix.rows().iter().map(|row| texts(row)).collect(),),
    |stored| Matrix::new(stored.rows.iter().map(|row| fractions(row, "rows")).collect::<Result<_>>()?)
);
