//! Whether a constant of an equation or of a method is well formed: each call has the arguments that it takes.

use super::functions;
use crate::notation::TextResult;
use crate::notation::grammar::{Computed, Expression, LEFT_OUT, Node};
use crate::notation::tokens::Tokens;
use crate::number::Operator;

/// The operator of `sum` or `prod`.
pub(super) fn folding(name: &str) -> Option<Operator> {
    [("sum", Operator::Add), ("prod", Operator::Multiply)]
        .into_iter()
        .find(|(known, _)| *known == name)
        .map(|found| found.1)
}

/// The counter, its first and last values, and the term, in the arguments of `sum` or `prod`.
pub(super) fn counted(arguments: &[Expression]) -> Option<(&str, [&Expression; 3])> {
    let [Expression { node: Node::Computed(binding), .. }, last, term] = arguments else { return None };
    if let Computed::Binding(counter, first) = &**binding {
        Some((counter, [first, last, term]))
    } else {
        None
    }
}

pub(super) fn check(expression: &Expression, tokens: &Tokens) -> TextResult<()> {
    let parts = match &expression.node {
        Node::Number(_) | Node::Name(_) => Vec::new(),
        Node::Omitted => return Err(tokens.error_at(expression.at, LEFT_OUT)),
        Node::BigO(inner) | Node::Power(inner, _) => vec![&**inner],
        Node::Sum(parts) | Node::Product(parts) => parts.iter().map(|(_, part)| part).collect(),
        Node::Computed(computed) => match &**computed {
            Computed::Power(left, right) | Computed::Comparison(left, _, right) => vec![left, right],
            Computed::Matrix(rows) => rows.iter().flatten().collect(),
            Computed::Binding(..) => {
                return Err(tokens
                    .error_at(expression.at, "only sum and prod take a counter, as in sum(k = 1, 9, k^2)"));
            }
            Computed::Call(callee, arguments) => {
                operands(callee, arguments).map_err(|reason| tokens.error_at(callee.at, &reason))?
            }
        },
    };
    parts.into_iter().try_for_each(|part| check(part, tokens))
}

/// The parts of a call that have values, or why it is no call.
fn operands<'a>(callee: &'a Expression, arguments: &'a [Expression]) -> Result<Vec<&'a Expression>, String> {
    match callee.as_name() {
        Some(name) if folding(name).is_some() => {
            counted(arguments).map(|(_, parts)| parts.into()).ok_or_else(|| {
                format!("{name} takes a counter, its last value and a term, as in {name}(k = 1, 9, k^2)")
            })
        }
        Some(name) if functions::taking(name, arguments.len()).is_some() => Ok(arguments.iter().collect()),
        Some(name) if functions::named(name).next().is_some() => {
            let forms =
                Vec::from_iter(functions::named(name).map(|form| format!("{name}({})", form.parameters)));
            Err(format!("this function is called as {}", forms.join(" or ")))
        }
        Some(name) if arguments.len() > 1 => Err(format!("formulas have no function {name}")),
        None if arguments.len() > 1 => Err("a polynomial takes one argument".into()),
        _ => Ok(vec![callee, &arguments[0]]),
    }
}
