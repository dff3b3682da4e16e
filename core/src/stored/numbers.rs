//! The stored forms of numbers, codes, polynomials and matrices.

use super::stored_as;
use crate::error::{Result, brief, fail};
use crate::exact::{Matrix, Polynomial};
use crate::hensel::{HenselCode, Periodic};
use crate::limbs::{Limbs, Radix, decimal_text, parse_decimal};
use crate::limits;
use crate::notation::fraction_text;
use crate::number::{
    AdicInt, Kind, Padic, Parent, Presentation, Qp, Zn, checked_digits, nonzero_denominator,
};
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use serde::{Deserialize, Serialize};

pub(super) fn natural(text: &str, field: &str) -> Result<BigUint> {
    if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        fail!(InvalidInput, "`{field}` must be a string of decimal digits, not {:?}", brief(&text));
    }
    Ok(parse_decimal(text.as_bytes()))
}

pub(super) fn fraction(text: &str, field: &str) -> Result<BigRational> {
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

/// A number of Q_p: unit·p^valuation, with so many significant digits.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredUnit {
    valuation: i64,
    digits: usize,
    unit: String,
}

impl StoredUnit {
    fn read(&self, parent: &std::sync::Arc<Parent>) -> Result<Padic> {
        // A power may have gained up to 64 digits past the limit.
        let radix = &parent.radix;
        checked_digits(parent, (self.digits as i128 - 64).max(1))?;
        let unit = limbs(radix, &self.unit, "unit", self.digits)?;
        if self.digits > 0 && radix.first_digit(&unit) == 0 {
            fail!(InvalidInput, "`unit` must not be a multiple of the prime");
        }
        Ok(Padic::from_unit(parent, unit, limits::valuation(self.valuation.into())?, self.digits))
    }

    pub(super) fn coordinates(x: &Padic) -> Vec<Self> {
        let stored =
            |x: &Padic| Self { valuation: x.valuation, digits: x.digits, unit: x.radix().decimal(&x.unit) };
        x.coordinates().iter().map(stored).collect()
    }

    pub(super) fn number(coordinates: &[Self], field: &Qp) -> Result<Padic> {
        if coordinates.len() != field.degree() {
            fail!(
                InvalidInput,
                "a number has {} coordinates, in a field of degree {}",
                coordinates.len(),
                field.degree()
            );
        }
        let coordinates =
            coordinates.iter().map(|x| x.read(&field.prime_field().parent)).collect::<Result<Vec<_>>>()?;
        let x = field.as_ball(&field.with_coordinates(&coordinates));
        limits::valuation(x.valuation.into()).map(|_| x)
    }
}

/// The tower of an extension. Its seed singles out the generator among the roots of the polynomial.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredTower {
    polynomial: Polynomial,
    unramified: Vec<String>,
    eisenstein: Vec<String>,
    seed: Vec<String>,
}

impl StoredTower {
    fn of(field: &Qp) -> Option<Self> {
        let own = match field.kind() {
            Kind::Prime => return None,
            Kind::Extension(tower) => &tower.presentation,
        };
        let [unramified, eisenstein] =
            [&own.unramified, &own.eisenstein].map(|terms| terms.iter().map(decimal_text).collect());
        Some(Self { polynomial: field.defining_polynomial(), unramified, eisenstein, seed: texts(&own.seed) })
    }

    fn built_on(&self, base: &Qp) -> Result<Qp> {
        let integers = |texts: &[String], name| {
            let terms = fractions(texts, name)?;
            Ok(terms
                .iter()
                .all(BigRational::is_integer)
                .then(|| terms.iter().map(BigRational::to_integer).collect()))
        };
        let seed = fractions(&self.seed, "seed")?;
        if let Some((unramified, eisenstein)) =
            integers(&self.unramified, "unramified")?.zip(integers(&self.eisenstein, "eisenstein")?)
            && self.polynomial.degree() == Some(seed.len())
            && let own = (Presentation { unramified, eisenstein, polynomial: self.polynomial.clone(), seed })
            && own.is_sound(base)
            && matches!(self.polynomial.factors(base)?[..], [(_, 1)])
            && let Some(field) = base.presented(own)?
        {
            return Ok(field);
        }
        fail!(
            InvalidInput,
            "`extension` is not a tower in which its irreducible polynomial has a root at the seed"
        )
    }
}

/// What a number of an extension has in place of a unit.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredElement {
    tower: StoredTower,
    coordinates: Vec<StoredUnit>,
}

stored_as!(
    Padic,
    StoredPadic,
    Padic {
        prime: String,
        valuation: i64,
        digits: usize,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        unit: Option<String>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        extension: Option<StoredElement>
    },
    |x| {
        let element = StoredTower::of(&x.field()).map(|tower| StoredElement { tower, coordinates: StoredUnit::coordinates(x) });
        (x.p().to_string(), x.valuation, x.digits, element.is_none().then(|| x.radix().decimal(&x.unit)), element)
    },
    |stored| {
        let (base, valuation, digits) = (field(&stored.prime)?, stored.valuation, stored.digits);
        match (stored.unit, stored.extension) {
            (Some(unit), None) => StoredUnit { valuation, digits, unit }.read(&base.parent),
            (None, Some(own)) => {
                let x = StoredUnit::number(&own.coordinates, &own.tower.built_on(&base)?)?;
                super::studies::agreeing(x, |x| (x.valuation, x.digits) == (valuation, digits), "`valuation` or `digits`")
            }
            (None, None) => fail!(InvalidInput, "missing field `unit`"),
            _ => fail!(InvalidInput, "a number has `unit` or `extension`, and not both"),
        }
    }
);

stored_as!(
    AdicInt,
    StoredAdicInt,
    AdicInt { base: String, digits: usize, residue: String },
    |x| (x.ring.radix().base().to_string(), x.ring.digits, x.ring.radix().decimal(&x.limbs)),
    |stored| {
        let ring = Zn::new(natural(&stored.base, "base")?, stored.digits)?;
        Ok(ring.element(limbs(ring.radix(), &stored.residue, "residue", stored.digits)?))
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
        code.value.radix().decimal(&code.value.radix().pack(&code.mantissa()))
    ),
    |stored| {
        let parent = field(&stored.prime)?.with_digits(stored.length)?.parent;
        let exponent = limits::valuation(stored.exponent.into())?;
        let mantissa = limbs(&parent.radix, &stored.mantissa, "mantissa", stored.length)?;
        Ok(HenselCode { value: Padic::normalised(&parent, mantissa, exponent, stored.length), exponent })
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
    Field {
        prime: String,
        digits: usize,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        extension: Option<StoredTower>
    },
    |field| (field.radix().base().to_string(), field.digits, StoredTower::of(field)),
    |stored| {
        let base = field(&stored.prime)?;
        stored.extension.map_or(Ok(base.clone()), |tower| tower.built_on(&base))?.with_digits(stored.digits)
    }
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
