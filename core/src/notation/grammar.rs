//! Formulas with + − · / ^, brackets, one letter and O(...), as a tree.

use super::tokens::{Kind, Tokens};
use crate::error::{Error, Result};
use crate::limits::NESTING;
use num_bigint::BigInt;

pub(super) struct Formula {
    pub(super) node: Node,
    pub(super) at: usize,
}

pub(super) enum Node {
    Number(BigInt),
    Letter(char),
    BigO(Box<Formula>),
    /// Terms, each flagged if it is subtracted.
    Sum(Vec<(bool, Formula)>),
    /// Factors, each flagged if it divides.
    Product(Vec<(bool, Formula)>),
    Power(Box<Formula>, i64),
}

/// The terms of the whole text.
pub(super) fn terms(tokens: &mut Tokens) -> Result<Vec<(bool, Formula)>> {
    let terms = sum(tokens, 0)?;
    match tokens.peek().kind {
        Kind::End => Ok(terms),
        Kind::Close => Err(tokens.error_at(tokens.peek().at, "this `)` closes nothing")),
        _ => Err(tokens.expected("an operator such as + or *")),
    }
}

fn sum(tokens: &mut Tokens, depth: usize) -> Result<Vec<(bool, Formula)>> {
    let mut terms = vec![(tokens.sign(), product(tokens, depth)?)];
    while matches!(tokens.peek().kind, Kind::Plus | Kind::Minus) {
        crate::watch::checkpoint();
        terms.push((tokens.sign(), product(tokens, depth)?));
    }
    Ok(terms)
}

fn product(tokens: &mut Tokens, depth: usize) -> Result<Formula> {
    let at = tokens.peek().at;
    let mut factors = vec![(false, power(tokens, depth)?)];
    loop {
        let token = tokens.peek();
        let divides = token.kind == Kind::Over;
        match token.kind {
            Kind::Times | Kind::RaisedDot | Kind::Over => {
                tokens.advance();
                if tokens.sign() {
                    factors.push((false, Formula { node: Node::Number((-1).into()), at: token.at }));
                }
            }
            Kind::Letter(_) | Kind::Open if factors.last().is_some_and(|factor| factor.0) => {
                return Err(tokens.error_at(token.at, "it is not clear whether this multiplies or divides: write * before it, or use brackets"));
            }
            Kind::Letter(_) | Kind::Open => {}
            Kind::Point => return Err(tokens.error_at(token.at, "a point is ambiguous here: write a fraction such as 1/2, digits after `...`, or a Hensel code such as (.4131, 0)")),
            _ => break,
        }
        factors.push((divides, power(tokens, depth)?));
    }
    Ok(if factors.len() == 1 { factors.remove(0).1 } else { Formula { node: Node::Product(factors), at } })
}

fn power(tokens: &mut Tokens, depth: usize) -> Result<Formula> {
    let base = atom(tokens, depth)?;
    if !tokens.eat(Kind::Power) {
        return Ok(base);
    }
    let exponent = tokens.exponent()?;
    if tokens.peek().kind == Kind::Power {
        return Err(tokens.error_at(tokens.peek().at, "a power of a power needs brackets"));
    }
    Ok(Formula { at: base.at, node: Node::Power(Box::new(base), exponent) })
}

fn atom(tokens: &mut Tokens, depth: usize) -> Result<Formula> {
    let token = tokens.peek();
    let node = match token.kind {
        Kind::Letter('O') if tokens.ahead(1).kind == Kind::Open => {
            tokens.advance();
            Node::BigO(Box::new(bracketed(tokens, depth)?))
        }
        Kind::Letter(letter) => {
            tokens.advance();
            Node::Letter(letter)
        }
        Kind::Open => return bracketed(tokens, depth),
        Kind::Ellipsis => {
            return Err(tokens.error_at(token.at, "terms are left out here, so the value is not known"));
        }
        _ => match tokens.number() {
            Some(digits) => Node::Number(crate::limbs::parse_decimal(digits).into()),
            None => return Err(tokens.expected("a number")),
        },
    };
    Ok(Formula { node, at: token.at })
}

fn bracketed(tokens: &mut Tokens, depth: usize) -> Result<Formula> {
    let at = tokens.advance().at;
    if depth == NESTING {
        return Err(Error::TooLarge(
            tokens.pointing(at, &format!("the brackets are past the limit of {NESTING} deep")),
        ));
    }
    let mut terms = sum(tokens, depth + 1)?;
    tokens.expect(Kind::Close, "`)`")?;
    Ok(if terms.len() == 1 && !terms[0].0 {
        terms.remove(0).1
    } else {
        Formula { node: Node::Sum(terms), at }
    })
}
