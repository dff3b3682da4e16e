//! Reads polynomials over Q.

use super::exact::{Evaluator, balanced};
use crate::error::{Error, Result, brief, fail};
use crate::exact::Polynomial;
use crate::extension::Extension;
use crate::formula::{Value, is_function};
use crate::limits;
use crate::notation::grammar::{self, Expression, LEFT_OUT, Node};
use crate::notation::tokens::{Dialect, Tokens};
use crate::notation::{TextError, TextResult};
use crate::number::Qp;
use crate::size::ToSize;
use std::cell::OnceCell;
use std::fmt;

/// Reads a polynomial: `x^2-2`, `x**2 - 2`, `2x² − 1`, `(X + 1/2)^3`.
pub fn poly(text: &str) -> Result<Polynomial> {
    read_polynomial(text).map_err(TextError::into_error)
}

fn read_polynomial(text: &str) -> TextResult<Polynomial> {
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
) -> TextResult<(usize, Polynomial)> {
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
    fn sum(&self, terms: &[(bool, Expression)]) -> TextResult<Shifted> {
        let signed = |(negative, term): &(bool, Expression)| {
            let value = self.value(term)?;
            Ok(if *negative { Shifted { polynomial: -value.polynomial, ..value } } else { value })
        };
        let mut values: Vec<Shifted> = terms.iter().map(signed).collect::<TextResult<_>>()?;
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
    fn constant(&self, expression: &Expression) -> TextResult<Polynomial> {
        let exact = self.numbers.value(expression).map_err(|error| match error.error {
            Error::Parse(_) => {
                self.tokens.error_at(expression.at, "a polynomial can only be divided by a number")
            }
            _ => error,
        })?;
        Ok(Polynomial::reduced(vec![exact.numerator], exact.denominator))
    }

    fn value(&self, expression: &Expression) -> TextResult<Shifted> {
        let unshifted = |polynomial| Shifted { polynomial, shift: 0 };
        match &expression.node {
            Node::Omitted => Err(self.tokens.error_at(expression.at, LEFT_OUT)),
            Node::Computed(_) => unreachable!("only formulas have these"),
            Node::Name(name) => {
                let rest = self.tokens.text[expression.at..].strip_prefix(name.as_str());
                if name.len() > 1 && is_function(name) && rest.is_some_and(|rest| rest.starts_with('(')) {
                    let reason = format!(
                        "{name} is a function, and the text of a polynomial can call none: use math!"
                    );
                    return Err(self.tokens.error_at(expression.at, &reason));
                }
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
                        return Err(self.tokens.refusal_at(
                            Error::DivisionByZero,
                            factor.at,
                            "division by zero",
                        ));
                    }
                    Ok(unshifted(Polynomial::one().scaled(&divisor.leading().recip())))
                };
                let product = balanced(factors.iter().map(factor).collect::<TextResult<_>>()?, |a, b| {
                    limits::degree(a.degree() + b.degree())?;
                    Ok(Shifted {
                        polynomial: a.polynomial.checked_mul(&b.polynomial)?,
                        shift: a.shift + b.shift,
                    })
                })?;
                Ok(product.expect("a product has a factor"))
            }
            Node::Power(base, exponent @ 0..) if !matches!(base.node, Node::Number(_)) => {
                let (base, size) = (self.value(base)?, exponent.unsigned_abs());
                if limits::degree_of_power(base.degree(), size)? == 0 {
                    let power =
                        crate::formula::power(&Value::Polynomial(base.expanded()), &Value::whole(size))?;
                    return Ok(unshifted(power.as_polynomial()?));
                }
                let size = size.to_size();
                Ok(Shifted { polynomial: base.polynomial.checked_pow(size)?, shift: base.shift * size })
            }
            Node::Number(_) | Node::Power(..) => self.constant(expression).map(unshifted),
        }
    }
}

impl std::str::FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        poly(text)
    }
}

impl Qp {
    /// Q_p(a), where a is a root of a polynomial over Q that is irreducible over Q_p, of degree up to 128.
    /// Give a `Polynomial` or its text. The field has e times as many digits, as they count powers of π.
    ///
    /// ```
    /// # use padic_core::Qp;
    /// let k = Qp::new(2, 20)?.extension("x^4 - 128")?;
    /// assert_eq!((k.ramification_index(), k.residue_degree()), (4, 1));
    /// assert_eq!(k.parse("a^3 - 10a")?.valuation().to_string(), "11/4");
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn extension(&self, polynomial: impl fmt::Display) -> Result<Extension> {
        let text = polynomial.to_string();
        if text.contains("O(") {
            fail!(
                InvalidInput,
                "a field needs an exact polynomial, and {} has O(...): lift() gives an exact one near it",
                brief(&text)
            );
        }
        let f = poly(&text)?;
        if f.degree().unwrap_or(0) == 0 {
            fail!(
                InvalidInput,
                "{} is a constant, and has no root to extend by; q.unramified(n) is the unramified extension of degree n",
                brief(&f)
            );
        }
        self.extended(&f)
    }
}
