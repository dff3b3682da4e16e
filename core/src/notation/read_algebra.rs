//! Reads polynomials and matrices over Q.

use super::exact::{Evaluator, balanced};
use super::grammar::{self, Formula, Node};
use super::tokens::{Kind, Tokens};
use crate::algebra::{Matrix, Polynomial};
use crate::error::{Error, Result};
use crate::integer::ratio;
use crate::limits;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use std::cell::Cell;

pub(crate) fn read_polynomial(text: &str) -> Result<Polynomial> {
    let mut tokens = Tokens::new(text)?;
    let terms = grammar::terms(&mut tokens)?;
    let reader =
        PolynomialReader { tokens: &tokens, numbers: Evaluator::new(&tokens, None), letter: Cell::new(None) };
    Ok(reader.sum(&terms)?.expanded())
}

/// polynomial·x^shift: a monomial of high degree stays short.
struct Shifted {
    polynomial: Polynomial,
    shift: usize,
}

impl Shifted {
    fn expanded(self) -> Polynomial {
        self.polynomial.times_power_of_x(self.shift)
    }

    fn degree(&self) -> usize {
        self.polynomial.degree().unwrap_or(0) + self.shift
    }
}

struct PolynomialReader<'a> {
    tokens: &'a Tokens<'a>,
    numbers: Evaluator<'a>,
    letter: Cell<Option<char>>,
}

impl PolynomialReader<'_> {
    fn sum(&self, terms: &[(bool, Formula)]) -> Result<Shifted> {
        let signed = |(negative, term): &(bool, Formula)| {
            let value = self.value(term)?;
            Ok(if *negative { Shifted { polynomial: -value.polynomial, ..value } } else { value })
        };
        let mut values: Vec<Shifted> = terms.iter().map(signed).collect::<Result<_>>()?;
        values.sort_by_key(|value| value.shift);
        let sum = balanced(values, |low, high| {
            Ok(Shifted {
                polynomial: low.polynomial + high.polynomial.times_power_of_x(high.shift - low.shift),
                ..low
            })
        })?;
        Ok(sum.expect("a sum has a term"))
    }

    /// Division and negative powers are for numbers only.
    fn constant(&self, formula: &Formula) -> Result<Polynomial> {
        let exact = self.numbers.value(formula).map_err(|error| match error {
            Error::Parse(_) => {
                self.tokens.error_at(formula.at, "a polynomial can only be divided by a number")
            }
            other => other,
        })?;
        Ok(Polynomial::reduced(vec![exact.numerator], exact.denominator))
    }

    fn value(&self, formula: &Formula) -> Result<Shifted> {
        let unshifted = |polynomial| Shifted { polynomial, shift: 0 };
        match &formula.node {
            Node::Letter(letter) => {
                let first = self.letter.get().unwrap_or(*letter);
                if !first.eq_ignore_ascii_case(letter) {
                    return Err(self.tokens.error_at(
                        formula.at,
                        &format!("a polynomial has one variable, and {first} is taken as it"),
                    ));
                }
                self.letter.set(Some(first));
                Ok(Shifted { polynomial: Polynomial::one(), shift: 1 })
            }
            Node::BigO(_) => Err(self
                .tokens
                .error_at(formula.at, "the coefficients of a polynomial are exact, with no O(...)")),
            Node::Sum(terms) => self.sum(terms),
            Node::Product(factors) => {
                let factor = |(divides, factor): &(bool, Formula)| {
                    if !divides {
                        return self.value(factor);
                    }
                    let divisor = self.constant(factor)?;
                    if divisor.is_zero() {
                        return Err(Error::DivisionByZero(
                            self.tokens.pointing(factor.at, "division by zero"),
                        ));
                    }
                    Ok(unshifted(Polynomial::one().scaled(&divisor.leading().recip())))
                };
                let product = balanced(factors.iter().map(factor).collect::<Result<_>>()?, |a, b| {
                    limits::degree(a.degree() + b.degree())?;
                    Ok(Shifted {
                        polynomial: a.polynomial.checked_mul(&b.polynomial)?,
                        shift: a.shift + b.shift,
                    })
                })?;
                Ok(product.expect("a product has a factor"))
            }
            Node::Power(base, exponent @ 0..) if !matches!(base.node, Node::Number(_)) => {
                let (base, exponent) = (self.value(base)?, *exponent as usize);
                limits::degree(base.degree().saturating_mul(exponent))?;
                Ok(Shifted {
                    polynomial: base.polynomial.checked_pow(exponent)?,
                    shift: base.shift * exponent,
                })
            }
            Node::Number(_) | Node::Power(..) => self.constant(formula).map(unshifted),
        }
    }
}

/// PARI's `[1, 2; 3, 4]`, nested lists, Sage's bracketed rows, or bare rows on lines.
pub(crate) fn read_matrix(text: &str) -> Result<Matrix> {
    let mut tokens = Tokens::new(text)?;
    let count = |kind| tokens.all.iter().filter(|token| token.kind == kind).count();
    let lines_are_rows = count(Kind::Semicolon) == 0 && count(Kind::OpenSquare) < 2;
    let mut rows: Vec<Vec<BigRational>> = Vec::new();
    let (mut depth, mut in_row, mut separated) = (0, false, true);
    loop {
        let token = tokens.peek();
        in_row &= !(lines_are_rows && token.starts_line);
        match token.kind {
            Kind::End if depth == 0 => return Matrix::new(rows),
            Kind::End => return Err(tokens.expected("`]`")),
            Kind::OpenSquare if depth < 2 => (depth, in_row, separated) = (depth + 1, false, true),
            Kind::CloseSquare if depth > 0 => {
                if tokens.behind() == Some(Kind::OpenSquare) && !rows.is_empty() {
                    return Err(tokens.error_at(token.at, "this row is empty"));
                }
                (depth, in_row, separated) = (depth - 1, false, false);
            }
            Kind::Semicolon if !separated => (in_row, separated) = (false, true),
            Kind::Comma if !separated => separated = true,
            _ => {
                let entry = entry(&mut tokens, separated || !in_row)?;
                match rows.last_mut() {
                    Some(row) if in_row => row.push(entry),
                    _ => rows.push(vec![entry]),
                }
                if rows.len().max(rows[rows.len() - 1].len()) > limits::ROWS {
                    return Err(Error::TooLarge(
                        tokens.pointing(token.at, "the matrix is past the limit of 500 rows and columns"),
                    ));
                }
                (in_row, separated) = (true, false);
                continue;
            }
        }
        tokens.advance();
    }
}

/// A signed integer or fraction. With only a space before it, `1 - 2` could be one entry or two.
fn entry(tokens: &mut Tokens, separated: bool) -> Result<BigRational> {
    let first = tokens.peek();
    let signed = matches!(first.kind, Kind::Plus | Kind::Minus);
    if signed && !separated && (!first.spaced || tokens.ahead(1).spaced) {
        return Err(tokens.error_at(
            first.at,
            "it is not clear whether a new entry starts here: put commas between the entries",
        ));
    }
    let negative = tokens.sign();
    let integer = |tokens: &mut Tokens| match tokens.number() {
        Some(digits) => Ok(BigInt::from(crate::limbs::parse_decimal(digits))),
        None => Err(tokens.expected("an integer or a fraction such as 1/2")),
    };
    let numerator = integer(tokens)?;
    let denominator = if tokens.eat(Kind::Over) { integer(tokens)? } else { 1.into() };
    if denominator.is_zero() {
        return Err(Error::DivisionByZero(tokens.pointing(first.at, "division by zero")));
    }
    Ok(ratio(&if negative { -numerator } else { numerator }, &denominator))
}
