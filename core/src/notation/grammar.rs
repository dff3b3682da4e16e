//! The one grammar of numbers, polynomials, the entries of matrices, and formulas.

use super::TextResult;
use super::tokens::{Dialect, Kind, Relation, Tokens};
use crate::error::Error;
use crate::limits::NESTING;
use num_bigint::BigInt;

pub(crate) const LEFT_OUT: &str = "terms are left out here, so the value is not known";

/// The function that `f[x, y]`, `x[n - 1]` and `x_{n-1}` call, with the name as its first argument.
pub(crate) const INDEX: &str = "[]";

/// A formula, and another if `=` follows it.
pub(crate) type Statement = (Expression, Option<Expression>);

pub(crate) struct Expression {
    pub(crate) node: Node,
    pub(crate) at: usize,
}

/// Each term is flagged if it is subtracted, and each factor if it divides.
pub(crate) type Flagged = Vec<(bool, Expression)>;

pub(crate) enum Node {
    Number(BigInt),
    Name(String),
    BigO(Box<Expression>),
    /// An ellipsis among terms.
    Omitted,
    Sum(Flagged),
    Product(Flagged),
    Power(Box<Expression>, i64),
    Computed(Box<Computed>),
}

/// What only formulas have.
pub(crate) enum Computed {
    Power(Expression, Expression),
    /// A name or a derivative, and its arguments. `n!`, `f'`, `a % b` and `a \ b` are calls too.
    Call(Expression, Vec<Expression>),
    Comparison(Expression, Relation, Expression),
    Matrix(Vec<Vec<Expression>>),
    /// The `k = 1` of `sum(k = 1, 9, k^2)`.
    Binding(String, Expression),
}

impl Expression {
    pub(crate) fn as_name(&self) -> Option<&str> {
        if let Node::Name(name) = &self.node { Some(name) } else { None }
    }

    pub(crate) fn as_application(&self) -> Option<(&Self, &[Self])> {
        let Node::Computed(computed) = &self.node else { return None };
        if let Computed::Call(callee, arguments) = &**computed { Some((callee, arguments)) } else { None }
    }

    pub(crate) fn as_call(&self) -> Option<(&str, &[Self])> {
        self.as_application().and_then(|(callee, arguments)| Some((callee.as_name()?, arguments)))
    }
}

fn computed(at: usize, computed: Computed) -> Expression {
    Expression { at, node: Node::Computed(Box::new(computed)) }
}

fn call(name: &str, at: usize, arguments: Vec<Expression>) -> Expression {
    computed(at, Computed::Call(Expression { at, node: Node::Name(name.into()) }, arguments))
}

fn deeper(tokens: &Tokens, depth: usize) -> TextResult<usize> {
    if depth == NESTING {
        let reason = format!("the brackets are past the limit of {NESTING} deep");
        return Err(tokens.refusal_at(Error::TooLarge, tokens.peek().at, &reason));
    }
    Ok(depth + 1)
}

fn ended<T>(tokens: &Tokens, read: T) -> TextResult<T> {
    let reason = match tokens.peek().kind {
        Kind::End => return Ok(read),
        Kind::Close => "this `)` closes nothing",
        Kind::Equals if tokens.dialect == Dialect::Formula => {
            "one `=` assigns, at the start of a line of `:math`; `==` compares"
        }
        Kind::Equals => "this is an equation: write only one side",
        _ => return Err(tokens.expected("an operator such as + or *")),
    };
    Err(tokens.error_at(tokens.peek().at, reason))
}

/// The terms of the whole text.
pub(crate) fn terms(tokens: &mut Tokens) -> TextResult<Flagged> {
    if tokens.overlined {
        return Err(tokens
            .error_at(tokens.peek().at, "an overline marks the period of a number, which must stand alone"));
    }
    let terms = sum(tokens, 0)?;
    ended(tokens, terms)
}

/// The whole text as a formula.
pub(crate) fn formula(tokens: &mut Tokens) -> TextResult<Expression> {
    let formula = comparison(tokens, 0)?;
    ended(tokens, formula)
}

/// The whole text as one statement or more, with `;`, `,` or a new line between them.
pub(crate) fn statements(tokens: &mut Tokens) -> TextResult<Vec<Statement>> {
    let mut statements = Vec::new();
    while statements.is_empty() || tokens.peek().kind != Kind::End {
        let left = summed(tokens, 0)?;
        let has_sides = tokens.eat(Kind::Equals) || tokens.eat(Kind::Relation(Relation::Equal));
        statements.push((left, has_sides.then(|| summed(tokens, 0)).transpose()?));
        if tokens.peek().kind == Kind::Equals {
            return Err(
                tokens.error_at(tokens.peek().at, "this is a second `=`: end the statement before with `;`")
            );
        }
        if !(tokens.eat(Kind::Semicolon) || tokens.eat(Kind::Comma) || tokens.peek().starts_line) {
            ended(tokens, ())?;
        }
    }
    Ok(statements)
}

fn comparison(tokens: &mut Tokens, depth: usize) -> TextResult<Expression> {
    let left = summed(tokens, depth)?;
    let Kind::Relation(relation) = tokens.peek().kind else { return Ok(left) };
    Ok(computed(tokens.advance().at, Computed::Comparison(left, relation, summed(tokens, depth)?)))
}

fn summed(tokens: &mut Tokens, depth: usize) -> TextResult<Expression> {
    let (at, mut terms) = (tokens.peek().at, sum(tokens, depth)?);
    Ok(if terms.len() == 1 && !terms[0].0 {
        terms.remove(0).1
    } else {
        Expression { node: Node::Sum(terms), at }
    })
}

fn sum(tokens: &mut Tokens, depth: usize) -> TextResult<Flagged> {
    // In a formula, any sign but the one between two terms belongs to a factor: -7 % 3 is 2.
    let sign = |tokens: &mut Tokens, is_first: bool| match tokens.dialect {
        Dialect::Formula => !is_first && !tokens.eat(Kind::Plus) && tokens.eat(Kind::Minus),
        _ => tokens.sign(),
    };
    let mut terms = vec![(sign(tokens, true), product(tokens, depth)?)];
    while matches!(tokens.peek().kind, Kind::Plus | Kind::Minus | Kind::Ellipsis) {
        crate::watch::checkpoint();
        terms.push((sign(tokens, false), product(tokens, depth)?));
    }
    Ok(terms)
}

fn multiplied(mut factors: Flagged, at: usize) -> Expression {
    if factors.len() == 1 { factors.remove(0).1 } else { Expression { node: Node::Product(factors), at } }
}

/// The factor that the next signs amount to, if any.
fn minus_one(tokens: &mut Tokens) -> Option<(bool, Expression)> {
    let at = tokens.peek().at;
    tokens.sign().then(|| (false, Expression { node: Node::Number((-1).into()), at }))
}

pub(crate) fn product(tokens: &mut Tokens, mut depth: usize) -> TextResult<Expression> {
    let at = tokens.peek().at;
    let mut factors = Vec::from_iter(minus_one(tokens));
    factors.push((false, power(tokens, depth)?));
    loop {
        let (token, in_formula) = (tokens.peek(), tokens.dialect == Dialect::Formula);
        let refusal = match token.kind {
            Kind::Times | Kind::RaisedDot | Kind::Over => {
                tokens.advance();
                factors.extend(minus_one(tokens));
                None
            }
            Kind::Remainder | Kind::Quotient => {
                depth = deeper(tokens, depth)?;
                let name = if tokens.advance().kind == Kind::Remainder { "%" } else { "\\" };
                let operands = vec![multiplied(factors, at), signed_power(tokens, depth)?];
                factors = vec![(false, call(name, token.at, operands))];
                continue;
            }
            _ if tokens.dialect == Dialect::Matrix => break,
            _ if tokens.is_function.is_some() && token.starts_line && depth == 0 => break,
            Kind::Letter(_) | Kind::Open | Kind::Fraction => {
                juxtaposition(tokens, &factors[factors.len() - 1])
            }
            Kind::Point if !in_formula => Some(
                "a point is ambiguous here: write a fraction such as 1/2, digits after `...`, or a Hensel code such as (.4131, 0)",
            ),
            Kind::Point if matches!(tokens.ahead(1).kind, Kind::Letter(_)) => {
                Some("a formula has functions and no methods: write sqrt(x) for x.sqrt()")
            }
            Kind::Point => Some("a decimal is not exact: write a fraction such as 1/2"),
            Kind::OpenSquare if in_formula => Some(
                "a formula takes no index, as PARI counts from 1 and Rust from 0: name the entry first, with `let`",
            ),
            _ => break,
        };
        if let Some(reason) = refusal {
            return Err(tokens.error_at(token.at, reason));
        }
        factors.push((token.kind == Kind::Over, power(tokens, depth)?));
    }
    Ok(multiplied(factors, at))
}

/// Why the next factor cannot simply stand beside the last one.
fn juxtaposition(tokens: &Tokens, (divides, last): &(bool, Expression)) -> Option<&'static str> {
    let after_number = matches!(last.node, Node::Number(_));
    if *divides {
        Some("it is not clear whether this multiplies or divides: write * before it, or use brackets")
    } else if tokens.peek().kind == Kind::Fraction && after_number {
        Some("it is not clear whether this fraction is added or multiplied: write + or * before it")
    } else if tokens.dialect == Dialect::Formula
        && tokens.is_function.is_none()
        && (!after_number || tokens.peek().spaced)
    {
        Some("expected an operator such as + or *")
    } else {
        None
    }
}

fn signed_power(tokens: &mut Tokens, depth: usize) -> TextResult<Expression> {
    let (at, negative, size) = (tokens.peek().at, tokens.sign(), power(tokens, depth)?);
    Ok(if negative { Expression { at, node: Node::Sum(vec![(true, size)]) } } else { size })
}

fn power(tokens: &mut Tokens, depth: usize) -> TextResult<Expression> {
    let base = applied(tokens, depth)?;
    if !tokens.eat(Kind::Power) {
        return Ok(base);
    }
    if tokens.dialect == Dialect::Formula {
        let depth = deeper(tokens, depth)?;
        return Ok(computed(base.at, Computed::Power(base, signed_power(tokens, depth)?)));
    }
    let exponent = tokens.exponent()?;
    if tokens.peek().kind == Kind::Power {
        return Err(tokens.error_at(tokens.peek().at, "a power of a power needs brackets"));
    }
    Ok(Expression { at: base.at, node: Node::Power(Box::new(base), exponent) })
}

/// An atom, with a formula's arguments, primes and factorials after it. Other text has factorials of numbers.
fn applied(tokens: &mut Tokens, mut depth: usize) -> TextResult<Expression> {
    let mut value = atom(tokens, depth)?;
    if let Node::Number(n) = &mut value.node
        && tokens.dialect != Dialect::Formula
        && tokens.eat(Kind::Factorial)
    {
        let Ok(last @ ..=10_000) = u32::try_from(&*n) else {
            return Err(tokens.refusal_at(
                Error::TooLarge,
                value.at,
                "this factorial is past the limit of 10,000! in text",
            ));
        };
        crate::watch::checkpoint();
        *n = (1..=last).product();
    }
    let is_on_paper = tokens.is_function.is_some();
    let takes_arguments =
        tokens.is_function.is_none_or(|is_function| value.as_name().is_some_and(is_function));
    while tokens.dialect == Dialect::Formula {
        let (kind, at) = (tokens.peek().kind, value.at);
        value = match (tokens.behind(), kind) {
            (_, Kind::Factorial | Kind::Prime) => {
                tokens.advance();
                call(if kind == Kind::Prime { "'" } else { "!" }, at, vec![value])
            }
            (_, Kind::OpenSquare) if is_on_paper && value.as_name().is_some() => {
                tokens.advance();
                let indices = list(tokens, deeper(tokens, depth)?)?;
                tokens.expect(Kind::CloseSquare, "`,` or `]`")?;
                call(INDEX, at, [value].into_iter().chain(indices).collect())
            }
            (_, Kind::Open)
                if is_on_paper
                    && let Some(name) = value.as_name().and_then(|name| name.strip_suffix('_')) =>
            {
                call(
                    INDEX,
                    at,
                    vec![Expression { at, node: Node::Name(name.into()) }, bracketed(tokens, depth)?],
                )
            }
            (behind, Kind::Open)
                if takes_arguments
                    && (behind == Some(Kind::Prime)
                        || behind != Some(Kind::Close) && value.as_name().is_some()) =>
            {
                tokens.advance();
                let arguments = list(tokens, deeper(tokens, depth)?)?;
                tokens.expect(Kind::Close, "`,` or `)`")?;
                computed(at, Computed::Call(value, arguments))
            }
            _ => break,
        };
        depth = deeper(tokens, depth)?;
    }
    Ok(value)
}

fn list(tokens: &mut Tokens, depth: usize) -> TextResult<Vec<Expression>> {
    let mut items = Vec::new();
    while items.is_empty() || tokens.eat(Kind::Comma) {
        let item = comparison(tokens, depth)?;
        items.push(match item.node {
            Node::Name(name) if tokens.eat(Kind::Equals) => {
                computed(item.at, Computed::Binding(name, summed(tokens, depth)?))
            }
            _ => item,
        });
    }
    Ok(items)
}

fn atom(tokens: &mut Tokens, depth: usize) -> TextResult<Expression> {
    let token = tokens.peek();
    let node = match token.kind {
        Kind::Letter('O') if tokens.ahead(1).kind == Kind::Open => {
            tokens.advance();
            Node::BigO(Box::new(bracketed(tokens, depth)?))
        }
        Kind::Letter(_) | Kind::Underscore if tokens.dialect == Dialect::Formula => {
            Node::Name(identifier(tokens))
        }
        Kind::Letter(_) => Node::Name(word(tokens)?),
        Kind::Open => return bracketed(tokens, depth),
        Kind::OpenSquare if tokens.dialect == Dialect::Formula => {
            return matrix(tokens, deeper(tokens, depth)?);
        }
        Kind::Fraction => {
            let depth = deeper(tokens, depth)?;
            tokens.advance();
            Node::Product(vec![(false, atom(tokens, depth)?), (true, atom(tokens, depth)?)])
        }
        Kind::Ellipsis => {
            while tokens.eat(Kind::Ellipsis) {}
            Node::Omitted
        }
        _ => match tokens.number() {
            Some(digits) => Node::Number(crate::limbs::parse_decimal(digits).into()),
            None => return Err(tokens.expected("a number")),
        },
    };
    Ok(Expression { node, at: token.at })
}

/// A name as Rust spells it.
fn identifier(tokens: &mut Tokens) -> String {
    let start = tokens.peek().at;
    let is_part =
        |character: &char| character.is_alphabetic() || character.is_ascii_digit() || *character == '_';
    let name: String = tokens.text[start..].chars().take_while(is_part).collect();
    while tokens.peek().kind != Kind::End && tokens.peek().at < start + name.len() {
        tokens.advance();
    }
    name
}

/// A name as mathematicians spell it: `x`, `lambda`, `t_1`. But `xx` is two factors.
fn word(tokens: &mut Tokens) -> TextResult<String> {
    let (at, mut name) = (tokens.peek().at, String::new());
    let joined_letter = |tokens: &Tokens, distance: usize| match tokens.ahead(distance) {
        token if distance > 0 && token.spaced => None,
        token if let Kind::Letter(letter) = token.kind => Some(letter),
        _ => None,
    };
    name.extend((0..64).map_while(|distance| joined_letter(tokens, distance)));
    let first = name.chars().next().unwrap_or_default();
    if name.chars().all(|letter| letter.eq_ignore_ascii_case(&first)) {
        name = first.into();
    } else if name.contains(['x', 'y']) && name.chars().all(|letter| "abcdxyzt".contains(letter)) {
        return Err(
            tokens.error_at(at, &format!("{name} looks like a product, and a polynomial has one variable"))
        );
    }
    name.chars().for_each(|_| _ = tokens.advance());
    if tokens.eat(Kind::Underscore) {
        let braced = tokens.eat(Kind::Open);
        name.push('_');
        match tokens.advance().kind {
            Kind::Letter(letter) => name.push(letter),
            kind if let Some(digits) = tokens.digits_of(kind) => name += &String::from_utf8_lossy(digits),
            _ => return Err(tokens.error_at(at, "this name has no subscript after its `_`")),
        }
        while !tokens.peek().spaced
            && let Some(letter) = joined_letter(tokens, 0).filter(|_| name.len() > 3)
        {
            name.push(letter);
            tokens.advance();
        }
        if braced {
            tokens.expect(Kind::Close, "`}` after the subscript")?;
        }
    }
    Ok(name)
}

fn bracketed(tokens: &mut Tokens, depth: usize) -> TextResult<Expression> {
    let depth = deeper(tokens, depth)?;
    let (at, inner) = (tokens.advance().at, comparison(tokens, depth)?);
    tokens.expect(Kind::Close, "`)`")?;
    Ok(if matches!(inner.node, Node::Sum(_)) { Expression { at, ..inner } } else { inner })
}

/// PARI's `[1, 2; 3, 4]`.
fn matrix(tokens: &mut Tokens, depth: usize) -> TextResult<Expression> {
    let (at, mut rows) = (tokens.advance().at, vec![list(tokens, depth)?]);
    while tokens.eat(Kind::Semicolon) {
        rows.push(list(tokens, depth)?);
    }
    tokens.expect(Kind::CloseSquare, "`,`, `;` or `]`")?;
    if rows.iter().any(|row| row.len() != rows.len()) {
        return Err(tokens.error_at(at, "square brackets hold a square matrix, such as [1, 2; 3, 4]"));
    }
    Ok(computed(at, Computed::Matrix(rows)))
}
