//! Reads polynomials over Q.

use crate::error::{Error, Result};
use crate::exact::Polynomial;
use crate::limits;
use crate::notation::exact::{Evaluator, balanced};
use crate::notation::grammar::{self, Expression, LEFT_OUT, Node};
use crate::notation::tokens::{Dialect, Tokens};
use std::cell::OnceCell;

pub(crate) fn read_polynomial(text: &str) -> Result<Polynomial> {
    let mut tokens = Tokens::new(text, Dialect::Text)?;
    tokens.drop_punctuation();
    let terms = grammar::terms(&mut tokens)?;
    let reader = PolynomialReader {
        tokens: &tokens,
        numbers: Evaluator::new(&tokens, None),
        variable: &OnceCell::new(),
    };
    Ok(reader.sum(&terms)?.expanded())
}

/// A part of a text, as a power of the variable and the polynomial that it multiplies.
pub(super) fn exact_polynomial(
    tokens: &Tokens,
    part: &Expression,
    variable: &OnceCell<String>,
) -> Result<(usize, Polynomial)> {
    let value = PolynomialReader { tokens, numbers: Evaluator::new(tokens, None), variable }.value(part)?;
    Ok((value.shift, value.polynomial))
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
    variable: &'a OnceCell<String>,
}

impl PolynomialReader<'_> {
    fn sum(&self, terms: &[(bool, Expression)]) -> Result<Shifted> {
        let signed = |(negative, term): &(bool, Expression)| {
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
    fn constant(&self, expression: &Expression) -> Result<Polynomial> {
        let exact = self.numbers.value(expression).map_err(|error| match error {
            Error::Parse(_) => {
                self.tokens.error_at(expression.at, "a polynomial can only be divided by a number")
            }
            other => other,
        })?;
        Ok(Polynomial::reduced(vec![exact.numerator], exact.denominator))
    }

    fn value(&self, expression: &Expression) -> Result<Shifted> {
        let unshifted = |polynomial| Shifted { polynomial, shift: 0 };
        match &expression.node {
            Node::Omitted => Err(self.tokens.error_at(expression.at, LEFT_OUT)),
            Node::Computed(_) => unreachable!("only formulas have these"),
            Node::Name(name) => {
                let first = self.variable.get_or_init(|| name.clone());
                if !first.eq_ignore_ascii_case(name) {
                    return Err(self.tokens.error_at(
                        expression.at,
                        &format!("a polynomial has one variable, and {first} is taken as it"),
                    ));
                }
                Ok(Shifted { polynomial: Polynomial::one(), shift: 1 })
            }
            Node::BigO(_) => Err(self
                .tokens
                .error_at(expression.at, "the coefficients of a polynomial are exact, with no O(...)")),
            Node::Sum(terms) => self.sum(terms),
            Node::Product(factors) => {
                let factor = |(divides, factor): &(bool, Expression)| {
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
            Node::Number(_) | Node::Power(..) => self.constant(expression).map(unshifted),
        }
    }
}
