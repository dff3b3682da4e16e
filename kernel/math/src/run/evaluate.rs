//! The value of each kind of node.

use super::{Flow, Machine, Stop};
use crate::failure::{Result, Span, invalid};
use crate::tree::{Binary, Expression, Index, Node, Selection, Unary, Variable};
use crate::value::index::{self, Places};
use crate::value::{Kind, Value, arithmetic, compare, integer, symbolic};

/// Gives a failure this place, unless it has one.
#[inline(always)]
pub(super) fn placed<T>(result: Result<T>, span: &Span) -> Flow<T> {
    result.map_err(|failure| Stop::Failed(failure.at(span)))
}

impl Machine<'_> {
    /// It is inlined for the operands that need no call.
    #[inline(always)]
    pub(super) fn evaluate(&mut self, expression: &Expression) -> Flow<Value> {
        match &expression.node {
            Node::Constant(value) => Ok(value.clone()),
            Node::Variable(Variable::Local(slot)) => Ok(self.locals[self.frame + slot].clone()),
            Node::Variable(Variable::Global(symbol))
                if let (Some(value), None) = (&self.interpreter.globals[*symbol].value, &self.trial) =>
            {
                Ok(value.clone())
            }
            _ => self.compound(expression),
        }
    }

    /// Each arm is a call of its own, so that this frame stays small in a deep recursion.
    fn compound(&mut self, Expression { node, span }: &Expression) -> Flow<Value> {
        match node {
            Node::Chain(first, rest) => self.chain(first, rest),
            Node::Assign(target, operator, value) => self.assign(target, *operator, value, span),
            Node::Sequence(items) => {
                let (last, earlier) = items.split_last().expect("a sequence is not empty");
                for item in earlier {
                    self.evaluate(item)?;
                }
                self.evaluate(last)
            }
            Node::If(parts) => self.conditional(parts),
            Node::Call(call) => self.call(call, span),
            Node::Index(whole, index) => self.entry(whole, index, span),
            Node::All(operands) => self.decide(operands, false),
            Node::Any(operands) => self.decide(operands, true),
            Node::Loop(own) => self.count(own, span),
            Node::While(own) => self.repeat(own),
            _ => self.rarer(node, span),
        }
    }

    #[inline(never)]
    fn rarer(&mut self, node: &Node, span: &Span) -> Flow<Value> {
        let result = match node {
            Node::Variable(Variable::Global(symbol)) => self.global_or_free(*symbol),
            Node::Unary(operator, operand) => {
                let operand = self.evaluate(operand)?;
                self.note_unary(*operator, &operand).and_then(|()| unary(*operator, &operand))
            }
            Node::ErrorTerm(base, exponent) => {
                let base = self.evaluate(base)?;
                arithmetic::error_term(
                    &base,
                    exponent.as_ref().map_or(Ok(1), |exponent| self.whole(exponent))?,
                )
            }
            Node::Row(items) => {
                let items = self.all(items)?;
                let is_number = |item: &Value| item.is_exact() || matches!(item, Value::Padic(_));
                Value::list(
                    if matches!(&items[..], [only] if is_number(only)) { Kind::Single } else { Kind::Row },
                    items,
                )
            }
            Node::Tuple(items) => Value::list(Kind::Tuple, self.all(items)?),
            Node::Matrix(rows) => {
                let entries = rows.iter().map(|row| self.all(row)).collect::<Flow<Vec<_>>>()?;
                Value::list(Kind::Matrix(rows.len(), rows.first().map_or(0, Vec::len)), entries.concat())
            }
            Node::Tabulate(parts, counters) => return self.tabulate(parts, *counters, span),
            Node::Unpack(targets, value) => return self.unpack(targets, value),
            Node::Update(target, update, arguments) => return self.update(target, *update, arguments, span),
            Node::Restoring(symbols, body) => return self.restoring(symbols, body),
            Node::IfError(parts, slot) => return self.recover(parts, *slot),
            Node::Break(count) => return Err(Stop::Break(self.loops_to_leave(count)?)),
            Node::Next(count) => return Err(Stop::Next(self.loops_to_leave(count)?)),
            Node::Return(value) => {
                self.returned = self.evaluate(value)?;
                return Err(Stop::Return);
            }
            Node::Kill(symbol) => self.set_global(*symbol, None).map(|()| Value::Nothing),
            Node::Function(code) => self.function(code),
            _ => unreachable!("`evaluate` and `compound` have the others"),
        };
        placed(result, span)
    }

    pub(super) fn all(&mut self, expressions: &[Expression]) -> Flow<Vec<Value>> {
        expressions.iter().map(|expression| self.evaluate(expression)).collect()
    }

    pub(super) fn whole(&mut self, expression: &Expression) -> Flow<i64> {
        match self.evaluate(expression)? {
            Value::Small(small) => Ok(small),
            other => placed(other.get(), &expression.span),
        }
    }

    #[inline]
    pub(super) fn holds(&mut self, condition: &Expression) -> Flow<bool> {
        match self.evaluate(condition)? {
            Value::Truth(truth) => Ok(truth),
            other => {
                placed(self.end_trial_if(|| true).and_then(|()| compare::is_true(&other)), &condition.span)
            }
        }
    }

    /// The value of a constant or of a variable, where it can be lent and need not be copied.
    #[inline(always)]
    fn lent<'v>(&'v self, expression: &'v Expression) -> Option<&'v Value> {
        match &expression.node {
            Node::Constant(value) => Some(value),
            Node::Variable(Variable::Local(slot)) => Some(&self.locals[self.frame + slot]),
            Node::Variable(Variable::Global(symbol)) => self.interpreter.globals[*symbol].value.as_ref(),
            _ => None,
        }
    }

    fn chain(&mut self, first: &Expression, rest: &[(Binary, Expression)]) -> Flow<Value> {
        if let ([(operator, second)], None) = (rest, &self.trial)
            && let Some((left, right)) = self.lent(first).zip(self.lent(second))
        {
            return placed(arithmetic::binary(left, *operator, right), &(first.span.start..second.span.end));
        }
        let mut total = self.evaluate(first)?;
        for (operator, operand) in rest {
            let right = self.evaluate(operand)?;
            total = match (&total, &right) {
                (Value::Small(a), Value::Small(b))
                    if let Some(result) = integer::in_words(*a, *operator, *b) =>
                {
                    result
                }
                _ => {
                    padic_core::watch::checkpoint();
                    self.note_binary(&total, *operator, &right)?;
                    placed(
                        arithmetic::binary(&total, *operator, &right),
                        &(first.span.start..operand.span.end),
                    )?
                }
            };
        }
        Ok(total)
    }

    fn conditional(&mut self, parts: &[Expression]) -> Flow<Value> {
        let (branches, otherwise) = parts.as_chunks();
        for [condition, value] in branches {
            if self.holds(condition)? {
                return self.evaluate(value);
            }
        }
        otherwise.first().map_or(Ok(Value::Nothing), |value| self.evaluate(value))
    }

    /// `||` stops at the first operand that holds, and `&&` at the first that does not.
    fn decide(&mut self, operands: &[Expression], decisive: bool) -> Flow<Value> {
        for operand in operands {
            if self.holds(operand)? == decisive {
                return Ok(Value::Truth(decisive));
            }
        }
        Ok(Value::Truth(!decisive))
    }

    pub(super) fn places(&mut self, index: &Index) -> Flow<Places> {
        let mut selected = |selection: &Selection<Expression>| {
            Ok::<_, Stop>(match selection {
                Selection::All => Selection::All,
                Selection::One(place) => Selection::One(self.whole(place)?),
                Selection::Range(first, last) => Selection::Range(self.whole(first)?, self.whole(last)?),
                Selection::Except(place) => Selection::Except(self.whole(place)?),
            })
        };
        Ok(Places {
            first: selected(&index.first)?,
            second: index.second.as_ref().map(selected).transpose()?,
        })
    }

    #[inline(never)]
    fn entry(&mut self, whole: &Expression, index: &Index, span: &Span) -> Flow<Value> {
        let whole = self.evaluate(whole)?;
        placed(index::get(&whole, self.places(index)?), span)
    }

    fn loops_to_leave(&mut self, count: &Expression) -> Flow<u32> {
        let count_of = |value: Value| {
            value.get::<Option<u32>>()?.map_or(Ok(1), |own| {
                if own == 0 { Err(invalid("the number of loops must be at least 1")) } else { Ok(own) }
            })
        };
        placed(count_of(self.evaluate(count)?), &count.span)
    }

    fn recover(&mut self, [body, recovery]: &[Expression; 2], slot: usize) -> Flow<Value> {
        match self.evaluate(body) {
            Err(Stop::Failed(failure)) => {
                self.locals[self.frame + slot] =
                    Value::text(format!("{}: {}", failure.kind(), failure.message()));
                self.evaluate(recovery)
            }
            other => other,
        }
    }
}

fn unary(operator: Unary, operand: &Value) -> Result<Value> {
    match operator {
        Unary::Negative => arithmetic::negative(operand),
        Unary::Not => Ok(Value::Truth(!compare::is_true(operand)?)),
        Unary::Length => arithmetic::length(operand),
        Unary::Transpose => arithmetic::transpose(operand),
        Unary::Derivative => symbolic::derivative(operand),
        Unary::Factorial => arithmetic::factorial(operand),
    }
}
