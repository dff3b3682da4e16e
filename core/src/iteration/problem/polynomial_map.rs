//! A system multiplied out, its Jacobian, and its solutions modulo p.

use crate::error::{Error, Result, fail};
use crate::formula::{Equations, ExactRoots};
use crate::integer::residue;
use crate::limits;
use crate::number::{Coefficient, MaybeZero, Padic, Qp};
use crate::program::{Arithmetic, Balls, Symbolic, Symbols, whole};
use crate::watch::Stage;

const MOST_UNKNOWNS: usize = 20;
const MOST_PRODUCTS: u64 = 200_000;
/// The points modulo p that are tried for a start.
const MOST_POINTS: u64 = 1 << 22;

pub(crate) struct PolynomialMap {
    pub(crate) text: String,
    pub(crate) unknowns: Vec<String>,
    /// Each is scaled by a power of p, so that its coefficients are in Z_p and one is a unit.
    sides: Vec<Symbolic>,
    jacobian: Vec<Vec<Symbolic>>,
}

fn at<A: Arithmetic>(ring: &A, f: &Symbolic, x: &[A::Number]) -> Result<A::Number> {
    let mut terms = f.0.iter().map(|(monomial, coefficient)| {
        let mut powers = monomial.iter().map(|&(unknown, exponent)| ring.pow(&x[unknown], exponent as u64));
        let first = powers.next().unwrap_or(Ok(ring.one()));
        ring.scaled(&powers.try_fold(first?, |product, power| ring.mul(&product, &power?))?, coefficient)
    });
    let first = terms.next().unwrap_or(Ok(ring.integer(&0.into())));
    terms.try_fold(first?, |sum, term| ring.add(&sum, &term?))
}

impl PolynomialMap {
    pub(crate) fn new(text: &str, field: &Qp) -> Result<Self> {
        let Equations { program, unknowns: names, .. } = Equations::new(text, None, ExactRoots::Consistent)?;
        if names.len() > MOST_UNKNOWNS {
            fail!(TooLarge, "{} unknowns are past the limit of {MOST_UNKNOWNS}", names.len());
        }
        let mut unknowns = names.clone();
        unknowns.sort_by_key(|name| {
            (name.trim_end_matches(char::is_numeric).to_owned(), name.len(), name.clone())
        });
        let inputs: Vec<_> = names
            .iter()
            .flat_map(|name| unknowns.iter().position(|own| own == name))
            .map(Symbolic::symbol)
            .collect();
        let symbols = Symbols::with_budget(MOST_PRODUCTS).exact_at_any_length();
        let mut sides = program.values(&symbols, &inputs, &mut ()).map_err(|error| match error {
            Error::TooLarge(why) => Error::TooLarge(format!("the system is past a limit: {why}")),
            other => other,
        })?;
        if sides.len() != unknowns.len() {
            let listed = if unknowns.is_empty() { "none".into() } else { unknowns.join(", ") };
            fail!(
                InvalidInput,
                "there must be as many equations as unknowns, but they are {} and {} ({listed})",
                sides.len(),
                unknowns.len()
            );
        }
        for (number, side) in (1..).zip(&mut sides) {
            if side.factors().any(|(symbol, exponent)| symbol >= Symbols::FIRST_OPAQUE || exponent < 0) {
                fail!(InvalidInput, "equation {number} is no polynomial with fractions for coefficients");
            }
            side.factors().try_for_each(|(_, exponent)| {
                limits::degree_of_power(1, exponent.unsigned_abs()).map(drop)
            })?;
            let least =
                side.0.values().map(|term| field.with_digits(1).map(|short| short.rational(term).valuation));
            let least = least.collect::<Result<Vec<_>>>()?.into_iter().min().unwrap_or(0);
            *side = symbols.scaled(side, &num_traits::Pow::pow(whole(field.prime()), -least))?;
        }
        let row = |side: &Symbolic| (0..unknowns.len()).map(|unknown| side.derivative(unknown)).collect();
        Ok(Self { text: text.trim().into(), jacobian: sides.iter().map(row).collect(), unknowns, sides })
    }

    pub(crate) fn values<A: Arithmetic>(&self, ring: &A, x: &[A::Number]) -> Result<Vec<A::Number>> {
        self.sides.iter().map(|side| at(ring, side, x)).collect()
    }

    /// Newton's correction J⁻¹F, and the valuation of det J; `None` if that is 0 as far as the digits
    /// tell. Each pivot is the largest entry of its column.
    pub(crate) fn correction<A: Arithmetic>(
        &self,
        ring: &A,
        x: &[A::Number],
    ) -> Result<Option<(Vec<A::Number>, i64)>>
    where
        A::Number: MaybeZero,
    {
        let row = |(row, side): (&Vec<Symbolic>, _)| {
            row.iter().chain([side]).map(|entry| at(ring, entry, x)).collect()
        };
        let mut rows: Vec<Vec<A::Number>> =
            self.jacobian.iter().zip(&self.sides).map(row).collect::<Result<_>>()?;
        let (size, mut slope) = (rows.len(), 0);
        for column in 0..size {
            let order =
                |row: usize| Some((rows[row][column].ball().filter(|x| !x.is_zero())?.valuation, row));
            let Some((order, pivot)) = (column..size).filter_map(order).min() else { return Ok(None) };
            rows.swap(column, pivot);
            slope += order;
            let inverse = ring.div(&ring.one(), &rows[column][column])?;
            let rest: Vec<_> = rows[column][column + 1..]
                .iter()
                .map(|entry| ring.mul(entry, &inverse))
                .collect::<Result<_>>()?;
            for (index, row) in rows.iter_mut().enumerate() {
                let factor = row[column].clone();
                for (entry, above) in row[column + 1..].iter_mut().zip(&rest) {
                    *entry = if index == column {
                        above.clone()
                    } else {
                        ring.sub(entry, &ring.mul(&factor, above)?)?
                    };
                }
            }
        }
        Ok(Some((rows.into_iter().flat_map(|mut row| row.pop()).collect(), slope)))
    }

    /// The first solution modulo p at which the Jacobian determinant is a unit.
    pub(crate) fn simple_solution(&self, field: &Qp) -> Result<Vec<Padic>> {
        let (modulus, p, count) = (field.radix().residues(), field.radix().base(), self.unknowns.len());
        let Some(points) = num_traits::checked_pow(p, count).filter(|&points| points <= MOST_POINTS) else {
            fail!(
                TooLarge,
                "{p}^{count} points are past the limit of 2^22 for finding a start: give one with .start([...])"
            );
        };
        let reduced = |side: &'_ Symbolic| -> Vec<_> {
            let fraction = |term: &num_rational::BigRational| {
                modulus.mul(
                    residue(term.numer(), modulus),
                    modulus.inverse(residue(term.denom(), modulus)).unwrap_or(0),
                )
            };
            side.0.iter().map(|(monomial, coefficient)| (monomial.clone(), fraction(coefficient))).collect()
        };
        let (sides, stage): (Vec<_>, _) =
            (self.sides.iter().map(reduced).collect(), Stage::new("points", points));
        let (mut point, mut singular) = (vec![0; count], None);
        for index in 0..points {
            if index % 4096 == 0 {
                stage.reached(index);
            }
            point.iter_mut().rev().fold(index, |rest, digit| {
                *digit = rest % p;
                rest / p
            });
            let term = |(monomial, coefficient): &(Vec<(usize, i64)>, u64)| {
                let powers =
                    monomial.iter().map(|&(unknown, exponent)| modulus.pow(point[unknown], exponent as u64));
                powers.fold(*coefficient, |product, power| modulus.mul(product, power))
            };
            if sides.iter().all(|side| side.iter().map(term).fold(0, |sum, term| modulus.add(sum, term)) == 0)
            {
                let start: Vec<Padic> = point.iter().map(|&digit| field.word(digit).truncate(1)).collect();
                let balls = Vec::from_iter(start.iter().cloned().map(Coefficient::from));
                if let Some((_, 0)) = self.correction(&Balls(field.with_digits(1)?), &balls)? {
                    return Ok(start);
                }
                singular.get_or_insert_with(|| point.clone());
            }
        }
        match singular {
            None => fail!(NoRoot, "the system has no solution modulo {p}, and so none in Z_{p}"),
            Some(point) => fail!(
                NotEnoughPrecision,
                "the Jacobian determinant is 0 at every solution modulo {p}, such as {point:?}: give a closer start with .start([...])"
            ),
        }
    }
}
