//! The forms that look like calls, but decide when their arguments are evaluated: conditions and loops.

use super::{Reader, syntax_error};
use crate::failure::{Result, Span};
use crate::tree::{Binary, Callee, Expression, Gather, Loop, Node, Over, Update, Variable, While};
use crate::value::Value;
use padic_core::__formula::Operator;

/// The names that no function of the user's can have.
pub(crate) const NAMES: [&str; 18] = [
    "O",
    "break",
    "for",
    "forcomposite",
    "fordiv",
    "foreach",
    "forprime",
    "forstep",
    "forvec",
    "if",
    "iferr",
    "kill",
    "local",
    "my",
    "next",
    "return",
    "until",
    "while",
];

pub(super) fn update_named(name: &str) -> Option<Update> {
    Some(match name {
        "listput" | "append" => Update::Put,
        "listinsert" => Update::Insert,
        "listpop" => Update::Pop,
        "listsort" => Update::Sort,
        "mapput" => Update::MapPut,
        "mapdelete" => Update::MapDelete,
        _ => return None,
    })
}

impl<'a> Reader<'a> {
    /// The form of this name, if it is one.
    pub(super) fn form(&mut self, name: &str, span: &Span) -> Result<Option<Expression>> {
        let (has_bracket, brackets) = (self.is_at_arguments(), self.argument_brackets());
        let jump: Option<fn(_) -> _> = match name {
            "return" => Some(Node::Return),
            "break" => Some(Node::Break),
            "next" => Some(Node::Next),
            _ => None,
        };
        let is_users = matches!(self.meaning(name), Variable::Local(_)) || self.mentions_assigned(name);
        if let Some(jump) = jump
            .filter(|_| !is_users && (has_bracket || self.peek().is_none_or(|next| ",;)}\n".contains(next))))
        {
            self.procedural_forms += 1;
            let value = if has_bracket {
                self.bracketed(brackets, Self::sequence)?
            } else {
                self.constant(Value::Nothing)
            };
            return Ok(Some(self.node(span.start, jump(Box::new(value)))));
        }
        let inside = if has_bracket { self.inside_of(name) } else { None };
        let Some(inside) = inside else { return Ok(None) };
        let (mark, is_formula) = (
            self.scope.mark(),
            ["O", "sum", "prod", "vector", "vectorv", "matrix", "sumdiv"].contains(&name),
        );
        self.procedural_forms += usize::from(!is_formula);
        let node = self.bracketed(brackets, |reader| inside(reader, name)).map_err(|failure| {
            let usage = crate::table::usage(name)
                .filter(|_| failure.kind() == "SyntaxError" && failure.hints().is_empty());
            usage
                .into_iter()
                .fold(failure, |failure, usage| failure.with_hint(format!("this is written {usage}.")))
        })?;
        self.scope.release(mark);
        Ok(Some(self.node(span.start, node)))
    }

    /// Whether a variable of the user's has this name, as `next` may.
    fn mentions_assigned(&self, name: &str) -> bool {
        name == "next" && self.symbols.find(name).is_some_and(|symbol| self.symbols.all[symbol].is_assigned)
    }

    /// What reads the inside of the bracket that comes next, if this name before it is a form.
    fn inside_of(&self, name: &str) -> Option<fn(&mut Self, &str) -> Result<Node>> {
        let after_first =
            self.rest()[1..].trim_start().trim_start_matches(super::cursor::continues_name).trim_start();
        let has_counter = after_first.starts_with('=') && !after_first.starts_with("==");
        let is_defined = self.symbols.find(name).is_some_and(|symbol| self.symbols.all[symbol].is_function);
        Some(match name {
            "O" => Self::error_term,
            "if" => Self::conditional,
            "iferr" => Self::recovery,
            "while" | "until" => Self::repetition,
            "for" | "forstep" | "forprime" | "forcomposite" | "forvec" => Self::counted,
            "sum" | "prod" if has_counter => Self::counted,
            "fordiv" | "foreach" => Self::listed,
            "kill" => Self::killing,
            "my" | "local" => |reader, name| {
                Err(reader
                    .error_here(format!("{name}(...) is a statement of its own, and goes before a `;`")))
            },
            _ if is_defined => return None,
            "sumdiv" => Self::listed,
            "vector" | "vectorv" => Self::vector,
            "matrix" => Self::matrix,
            "listput" | "listinsert" | "listpop" | "listsort" | "mapput" | "mapdelete" => Self::update,
            _ => return None,
        })
    }

    fn error_term(&mut self, _: &str) -> Result<Node> {
        let inner = self.expression()?;
        Ok(match inner.node {
            Node::Chain(base, mut rest) if matches!(rest[..], [(Binary::Power, _)]) => {
                Node::ErrorTerm(base, Some(Box::new(rest.remove(0).1)))
            }
            node => Node::ErrorTerm(Box::new(Expression { node, ..inner }), None),
        })
    }

    fn conditional(&mut self, _: &str) -> Result<Node> {
        self.require_operand("a condition")?;
        let mut parts = vec![self.sequence()?];
        while self.eat(",") {
            parts.push(self.sequence()?);
        }
        parts.extend((parts.len() == 1).then(|| self.constant(Value::Nothing)));
        Ok(Node::If(parts))
    }

    fn recovery(&mut self, _: &str) -> Result<Node> {
        let body = self.sequence()?;
        let slot = self.counter_after_comma()?;
        Ok(Node::IfError(Box::new([body, self.after_comma()?]), slot))
    }

    fn repetition(&mut self, name: &str) -> Result<Node> {
        self.require_operand("a condition")?;
        let condition = self.sequence()?;
        let body = if self.eat(",") { self.sequence()? } else { self.constant(Value::Nothing) };
        Ok(Node::While(Box::new(While { condition, body, is_until: name == "until" })))
    }

    /// `counter = first, last, body` and its kin.
    fn counted(&mut self, name: &str) -> Result<Node> {
        let counter = self.name("a counter")?;
        if !self.eat_equals() {
            return Err(self.expected("`=` after the counter"));
        }
        let mut operands = vec![self.expression()?];
        for _ in
            0..[("forvec", 0), ("forstep", 2)].into_iter().find(|own| own.0 == name).map_or(1, |own| own.1)
        {
            self.expect(",", "`,` and a bound")?;
            // The primes go on for ever if their last is left out.
            operands.push(if self.peek_operand() == Some(',') {
                self.constant(Value::Infinity(true))
            } else {
                self.expression()?
            });
        }
        let (mark, counter) = (self.scope.mark(), self.scope.declare(counter));
        let body = self.after_comma()?;
        self.scope.release(mark);
        let last = (["sum", "prod", "forvec"].contains(&name) && self.eat(","))
            .then(|| self.expression())
            .transpose()?;
        let (over, gather) = match name {
            "sum" => {
                (Over::Steps, Gather::Fold(Operator::Add, last.unwrap_or(self.constant(Value::Small(0)))))
            }
            "prod" => (
                Over::Steps,
                Gather::Fold(Operator::Multiply, last.unwrap_or(self.constant(Value::Small(1)))),
            ),
            "forprime" => (Over::Primes, Gather::Nothing),
            "forcomposite" => (Over::Composites, Gather::Nothing),
            "forvec" => {
                operands.extend(last);
                (Over::Vectors, Gather::Nothing)
            }
            _ => (Over::Steps, Gather::Nothing),
        };
        Ok(Node::Loop(Box::new(Loop { over, operands, counter, condition: None, body, gather })))
    }

    /// `operand, counter, body`.
    fn listed(&mut self, name: &str) -> Result<Node> {
        let (operands, counter) = (vec![self.expression()?], self.counter_after_comma()?);
        let (over, gather) = match name {
            "foreach" => (Over::Entries, Gather::Nothing),
            "fordiv" => (Over::Divisors, Gather::Nothing),
            _ => (Over::Divisors, Gather::Fold(Operator::Add, self.constant(Value::Small(0)))),
        };
        Ok(Node::Loop(Box::new(Loop {
            over,
            operands,
            counter,
            condition: None,
            body: self.after_comma()?,
            gather,
        })))
    }

    fn vector(&mut self, name: &str) -> Result<Node> {
        let length = self.expression()?;
        let length = self.call_of_ours(length.span.start, "::size", vec![length]);
        let (counter, operands) = (self.optional_counter()?, vec![self.constant(Value::Small(1)), length]);
        let gather = if name == "vector" { Gather::Row } else { Gather::Column };
        Ok(Node::Loop(Box::new(Loop {
            over: Over::Steps,
            operands,
            counter,
            condition: None,
            body: self.optional_entry()?,
            gather,
        })))
    }

    /// GP's `matrix(m, n, i, j, entry)`. With one argument or two it is a call, as Sage's and ours are.
    fn matrix(&mut self, name: &str) -> Result<Node> {
        let mut arguments = vec![self.expression()?];
        arguments.extend(self.eat(",").then(|| self.expression()).transpose()?);
        if self.peek() != Some(',') {
            let ours = Callee::Ours(crate::table::named(name).expect("the table has it"));
            return Ok(Node::Call(Box::new(self.call_with(ours, arguments))));
        }
        let counters = [self.optional_counter()?, self.optional_counter()?];
        Ok(Node::Tabulate(
            Box::new([arguments.remove(0), arguments.remove(0), self.optional_entry()?]),
            counters,
        ))
    }

    fn killing(&mut self, _: &str) -> Result<Node> {
        let (start, name) = (self.at, self.name("the name of a variable")?);
        match self.named_target(name, start..self.end)?.variable {
            Variable::Global(symbol) => Ok(Node::Kill(symbol)),
            Variable::Local(_) => {
                Err(syntax_error(&(start..self.end), "only a global variable can be killed"))
            }
        }
    }

    fn update(&mut self, name: &str) -> Result<Node> {
        self.peek_operand();
        self.take("~");
        let (list, mut arguments) = (self.expression()?, Vec::new());
        while self.eat(",") {
            arguments.push(self.expression()?);
        }
        Ok(Node::Update(
            Box::new(self.target(list)?),
            update_named(name).expect("only those come here"),
            arguments,
        ))
    }

    /// `v.append(a)`.
    pub(super) fn update_by_method(&mut self, list: Expression, update: Update) -> Result<Expression> {
        let (start, mut call) =
            (list.span.start, self.call_with(Callee::Value(self.constant(Value::Nothing)), Vec::new()));
        if self.peek() == Some('(') {
            self.arguments(&mut call, false)?;
        }
        let change = Node::Update(Box::new(self.target(list)?), update, call.arguments);
        Ok(self.node(start, Node::Sequence(vec![self.node(start, change), self.constant(Value::Nothing)])))
    }

    fn require_operand(&mut self, wanted: &str) -> Result<()> {
        if matches!(self.peek_operand(), Some(',' | ')')) { Err(self.expected(wanted)) } else { Ok(()) }
    }

    fn after_comma(&mut self) -> Result<Expression> {
        self.expect(",", "`,` and the body")?;
        self.sequence()
    }

    fn counter_after_comma(&mut self) -> Result<usize> {
        self.expect(",", "`,` and a name")?;
        let name = self.name("a name")?;
        Ok(self.scope.declare(name))
    }

    fn optional_counter(&mut self) -> Result<usize> {
        let is_named = self.eat(",") && !matches!(self.peek_operand(), Some(',' | ')'));
        let name = if is_named { self.name("the name of a counter")? } else { "" };
        Ok(self.scope.declare(name))
    }

    fn optional_entry(&mut self) -> Result<Expression> {
        if self.eat(",") { self.sequence() } else { Ok(self.constant(Value::Small(0))) }
    }
}
