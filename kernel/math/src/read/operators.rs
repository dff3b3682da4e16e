//! Operators, with GP's precedence.

use super::literals::begins_raised_exponent;
use super::{Reader, syntax_error};
use crate::failure::Result;
use crate::tree::{Binary, Callee, Expression, Node, Target, Unary};
use crate::value::Value;
use padic_core::__formula::{Operator, Relation};

const ADD: Binary = Binary::Arithmetic(Operator::Add);
const SUBTRACT: Binary = Binary::Arithmetic(Operator::Subtract);
const MULTIPLY: Binary = Binary::Arithmetic(Operator::Multiply);
const DIVIDE: Binary = Binary::Arithmetic(Operator::Divide);

const COMPARISON: u8 = 0;
const SUM: u8 = 1;
const PRODUCT: u8 = 2;

/// Each operator that groups from the left, and its level. A token comes before those that begin it.
const INFIX: [(&str, Binary, u8); 21] = [
    ("===", Binary::Identical, COMPARISON),
    ("==", Binary::Compare(Relation::Equal), COMPARISON),
    ("!=", Binary::Compare(Relation::Unequal), COMPARISON),
    ("<>", Binary::Compare(Relation::Unequal), COMPARISON),
    ("≠", Binary::Compare(Relation::Unequal), COMPARISON),
    ("<<", Binary::ShiftLeft, PRODUCT),
    (">>", Binary::ShiftRight, PRODUCT),
    ("<=", Binary::Compare(Relation::AtMost), COMPARISON),
    ("≤", Binary::Compare(Relation::AtMost), COMPARISON),
    (">=", Binary::Compare(Relation::AtLeast), COMPARISON),
    ("≥", Binary::Compare(Relation::AtLeast), COMPARISON),
    ("<", Binary::Compare(Relation::Less), COMPARISON),
    (">", Binary::Compare(Relation::Greater), COMPARISON),
    ("+", ADD, SUM),
    ("-", SUBTRACT, SUM),
    ("*", MULTIPLY, PRODUCT),
    ("//", DIVIDE, PRODUCT),
    ("/", DIVIDE, PRODUCT),
    ("%", Binary::Remainder, PRODUCT),
    ("\\/", Binary::RoundedQuotient, PRODUCT),
    ("\\", Binary::Quotient, PRODUCT),
];

const ASSIGNING: [(&str, Binary); 10] = [
    ("+=", ADD),
    ("-=", SUBTRACT),
    ("*=", MULTIPLY),
    ("/=", DIVIDE),
    ("%=", Binary::Remainder),
    ("\\=", Binary::Quotient),
    ("\\/=", Binary::RoundedQuotient),
    ("<<=", Binary::ShiftLeft),
    (">>=", Binary::ShiftRight),
    ("^=", Binary::Power),
];

fn is_target(expression: &Expression) -> bool {
    match &expression.node {
        Node::Index(whole, _) => is_target(whole),
        node => matches!(node, Node::Variable(_)),
    }
}

impl Reader<'_> {
    pub(super) fn expression(&mut self) -> Result<Expression> {
        self.nested(|reader| {
            reader.peek_operand();
            let expression = match reader.lambda()? {
                Some(function) => function,
                None => reader.logical()?,
            };
            if reader.peek() == Some('=') {
                return Err(syntax_error(
                    &expression.span,
                    "only a variable or an entry of one goes before `=`; `==` compares",
                ));
            }
            Ok(expression)
        })
    }

    /// As in GP, `&&` and `||` are of one level, and group from the left.
    fn logical(&mut self) -> Result<Expression> {
        let (start, mut left) = (self.at, self.chain(COMPARISON)?);
        let kinds: [(&str, fn(_) -> _); 2] = [("&&", Node::All), ("||", Node::Any)];
        while let Some((token, node)) = kinds.into_iter().find(|(token, _)| self.eat(token)) {
            self.deeper()?;
            let mut operands = vec![left, self.chain(COMPARISON)?];
            while self.eat(token) {
                operands.push(self.chain(COMPARISON)?);
            }
            left = self.node(start, node(operands));
        }
        Ok(left)
    }

    fn chain(&mut self, level: u8) -> Result<Expression> {
        let operand =
            |reader: &mut Self| if level == PRODUCT { reader.signed() } else { reader.chain(level + 1) };
        self.peek_operand();
        let (start, first, mut rest) = (self.at, operand(self)?, Vec::new());
        while let Some(operator) = self.infix(level, rest.last().map(|(last, _)| *last))? {
            padic_core::watch::checkpoint();
            rest.push((operator, operand(self)?));
        }
        Ok(if rest.is_empty() { first } else { self.node(start, Node::Chain(Box::new(first), rest)) })
    }

    /// Passes over the next operator, if it is of this level. A number that touches a name or a bracket
    /// multiplies it.
    fn infix(&mut self, level: u8, last: Option<Binary>) -> Result<Option<Binary>> {
        let next = self.peek();
        let follows_digit =
            self.at == self.end && self.text[..self.at].ends_with(|last: char| last.is_ascii_digit());
        if level == PRODUCT
            && follows_digit
            && next.is_some_and(|next| "({".contains(next) || super::cursor::begins_name(next))
        {
            return match last {
                None | Some(MULTIPLY) => Ok(Some(MULTIPLY)),
                _ => Err(self.error_here(
                    "it is not clear whether this multiplies or divides: write * before it, or use brackets",
                )),
            };
        }
        if self.is_at("/*") {
            return Err(self.error_here("this comment is never closed").unfinished());
        }
        let found = INFIX.into_iter().find(|(token, ..)| next == token.chars().next() && self.is_at(token));
        Ok(found.filter(|&(token, _, own)| own == level && self.take(token)).map(|(_, operator, _)| operator))
    }

    fn unary(&mut self, start: usize, operator: Unary, operand: Expression) -> Expression {
        self.node(start, Node::Unary(operator, Box::new(operand)))
    }

    /// A sign binds less tightly than a power: −2² is −4.
    fn signed(&mut self) -> Result<Expression> {
        self.peek_operand();
        let start = self.at;
        if self.take("+") {
            return self.nested(Self::signed);
        }
        if self.take("-") {
            let size = self.nested(Self::signed)?;
            return Ok(self.unary(start, Unary::Negative, size));
        }
        let base = self.prefixed()?;
        self.peek();
        let exponent = if self.next_character().is_some_and(begins_raised_exponent) {
            self.raised_exponent()?
        } else if self.take("^") || self.attempt(Self::two_stars).is_some() {
            self.nested(Self::signed)?
        } else {
            return Ok(base);
        };
        Ok(self.node(start, Node::Chain(Box::new(base), vec![(Binary::Power, exponent)])))
    }

    /// Python's power. Rust's tokens may have a space between the stars.
    fn two_stars(&mut self) -> Option<()> {
        (self.take("*") && self.eat("*")).then_some(())
    }

    fn prefixed(&mut self) -> Result<Expression> {
        let start = self.at;
        let operand = |reader: &mut Self| {
            reader.nested(|reader| {
                if matches!(reader.peek_operand(), Some('-' | '+')) {
                    reader.signed()
                } else {
                    reader.prefixed()
                }
            })
        };
        for (token, operator) in [("!", Unary::Not), ("#", Unary::Length)] {
            if self.take(token) {
                let operand = operand(self)?;
                return Ok(self.unary(start, operator, operand));
            }
        }
        // Sage's inverse.
        if self.take("~") {
            let operand = operand(self)?;
            return Ok(self.call_of_ours(start, "inv", vec![operand]));
        }
        let nesting = self.nesting;
        let postfixed = self.postfixed();
        self.nesting = nesting;
        self.assignment(postfixed?)
    }

    fn postfixed(&mut self) -> Result<Expression> {
        let (start, mut value) = (self.at, self.atom()?);
        loop {
            value = match self.peek() {
                Some('!') if !self.is_at("!=") || self.is_at("!==") => {
                    self.postfix(start, "!", Unary::Factorial, value)
                }
                Some('~') => self.postfix(start, "~", Unary::Transpose, value),
                Some('\'') => self.postfix(start, "'", Unary::Derivative, value),
                Some(primes @ ('″' | '‴')) => {
                    self.advance(primes.len_utf8());
                    (0..2 + usize::from(primes == '‴'))
                        .fold(value, |value, _| self.unary(start, Unary::Derivative, value))
                }
                Some('[') => {
                    let index = self.index()?;
                    self.node(start, Node::Index(Box::new(value), Box::new(index)))
                }
                Some('.') if self.rest()[1..].starts_with(super::cursor::begins_name) => {
                    self.advance(1);
                    let (name_start, name) = (self.at, self.name("the name of a method")?);
                    match super::forms::update_named(name).filter(|_| is_target(&value)) {
                        Some(update) => self.update_by_method(value, update)?,
                        None => self.named_call(name, name_start..self.end, Some(value))?,
                    }
                }
                Some('(' | '{')
                    if matches!(
                        value.node,
                        Node::Call(_)
                            | Node::Index(..)
                            | Node::Function(_)
                            | Node::Unary(Unary::Derivative, _)
                    ) =>
                {
                    let mut call = self.call_with(Callee::Value(value), Vec::new());
                    self.arguments(&mut call, false)?;
                    self.node(start, Node::Call(Box::new(call)))
                }
                _ => return Ok(value),
            };
            self.deeper()?;
        }
    }

    fn postfix(&mut self, start: usize, token: &str, operator: Unary, operand: Expression) -> Expression {
        self.take(token);
        self.unary(start, operator, operand)
    }

    /// The operand, with the assignment to it if one follows. As in GP, `a + b = 1` assigns to b.
    fn assignment(&mut self, operand: Expression) -> Result<Expression> {
        let start = operand.span.start;
        let is_pattern = |entries: &[Expression]| {
            entries
                .iter()
                .all(|entry| is_target(entry) || matches!(entry.node, Node::Constant(Value::Nothing)))
        };
        if matches!(&operand.node, Node::Row(entries) | Node::Tuple(entries) if is_pattern(entries))
            && self.eat_equals()
        {
            let (Node::Row(entries) | Node::Tuple(entries)) = operand.node else {
                unreachable!("it has just been matched")
            };
            let targets =
                entries.into_iter().map(|entry| is_target(&entry).then(|| self.target(entry)).transpose());
            let (targets, value) = (targets.collect::<Result<_>>()?, self.expression()?);
            return Ok(self.node(start, Node::Unpack(targets, Box::new(value))));
        }
        if !is_target(&operand) {
            return Ok(operand);
        }
        let (operator, value) = if self.eat_equals() {
            (None, self.expression()?)
        } else if let Some(operator) = self.attempt(Self::increment) {
            (Some(operator), self.constant(Value::Small(1)))
        } else if let Some((_, operator)) = ASSIGNING.into_iter().find(|(token, _)| self.take(token)) {
            (Some(operator), self.expression()?)
        } else {
            return Ok(operand);
        };
        let target = self.target(operand)?;
        Ok(self.node(start, Node::Assign(Box::new(target), operator, Box::new(value))))
    }

    /// `++` or `--`. Before an operand or a third sign they are two signs, as in `a--1`.
    fn increment(&mut self) -> Option<Binary> {
        let (_, operator) =
            [("++", ADD), ("--", SUBTRACT)].into_iter().find(|(token, _)| self.take(token))?;
        if matches!(self.next_character(), Some('+' | '-')) {
            return None;
        }
        self.peek().is_none_or(|next| !next.is_alphanumeric() && !"([{".contains(next)).then_some(operator)
    }

    pub(super) fn target(&mut self, expression: Expression) -> Result<Target> {
        match expression.node {
            Node::Variable(variable) => {
                self.note_assignment(variable, &expression.span)?;
                Ok(Target { variable, indices: Vec::new(), span: expression.span })
            }
            Node::Index(whole, index) => {
                let mut target = self.target(*whole)?;
                target.indices.push(*index);
                Ok(Target { span: expression.span, ..target })
            }
            _ => Err(syntax_error(&expression.span, "this must be a variable, as it is changed in place")),
        }
    }
}
