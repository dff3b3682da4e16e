//! Arithmetic that compiles, but that Rust reads otherwise than a mathematician.

use super::manual;
use crate::session::reading::{Syntax, peeled, range_of};
use crate::session::variables::{Inference, Variables};
use std::ops::Range;
use syn::{BinOp, Expr, Lit, UnOp};

pub struct Slip {
    pub range: Range<usize>,
    pub message: String,
    /// It would give wrong digits, or is never meant.
    pub is_refused: bool,
}

/// The value of arithmetic on decimal literals with no suffix, as Rust has it.
fn constant(syntax: &Syntax, expression: &Expr) -> Option<i128> {
    match peeled(expression) {
        Expr::Lit(syn::ExprLit { lit: Lit::Int(literal), .. }) => {
            syntax.of(literal).replace('_', "").parse().ok()
        }
        Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_), expr, .. }) => constant(syntax, expr)?.checked_neg(),
        Expr::Binary(binary) => {
            let (left, right) = (constant(syntax, &binary.left)?, constant(syntax, &binary.right)?);
            match binary.op {
                BinOp::Add(_) => left.checked_add(right),
                BinOp::Sub(_) => left.checked_sub(right),
                BinOp::Mul(_) => left.checked_mul(right),
                BinOp::Div(_) => left.checked_div(right),
                _ => None,
            }
        }
        _ => None,
    }
}

pub fn reads_standard_input(syntax: &Syntax) -> bool {
    !syntax.gather(|expression| matches!(expression, Expr::Call(call) if syntax.of(&call.func).rsplit("::").next() == Some("stdin")).then_some(())).is_empty()
}

struct Finder<'a> {
    syntax: &'a Syntax,
    types: Inference<'a>,
}

impl Finder<'_> {
    /// Whether the value in this range goes, by arithmetic alone, into one of our numbers or functions.
    fn feeds_ours(&self, range: &Range<usize>) -> bool {
        for (own, outer) in self.syntax.around(range) {
            match &outer {
                Expr::Binary(_) if own != *range && self.types.is_ours(&outer) => return true,
                Expr::Binary(_) | Expr::Paren(_) | Expr::Unary(_) => {}
                Expr::MethodCall(call) => {
                    let name = call.method.to_string();
                    let is_shared =
                        ["pow", "truncate", "contains", "sum", "log", "gcd"].contains(&name.as_str());
                    return range_of(&call.args).contains(&range.start)
                        && manual::method_can_fail(&name).is_some()
                        && (!is_shared || self.types.is_ours(&call.receiver));
                }
                Expr::Call(call) => {
                    return self
                        .syntax
                        .of(&call.func)
                        .split_once("::")
                        .is_some_and(|(owner, _)| manual::knows_type(owner));
                }
                _ => return false,
            }
        }
        false
    }

    fn division(&self, binary: &syn::ExprBinary) -> Option<Slip> {
        let (range, above) = (range_of(binary), constant(self.syntax, &binary.left)?);
        let is_refused = match constant(self.syntax, &binary.right) {
            Some(below) if above.checked_rem(below)? != 0 => {
                above.unsigned_abs() < below.unsigned_abs() || self.feeds_ours(&range)
            }
            None if above.unsigned_abs() == 1
                && self.types.is_integer(&binary.right)
                && self.feeds_ours(&range) =>
            {
                true
            }
            _ => return None,
        };
        Some(Slip {
            message: format!(
                "`{}` divides integers, and drops the remainder",
                &self.syntax.text[range.clone()]
            ),
            range,
            is_refused,
        })
    }

    fn power(&self, binary: &syn::ExprBinary) -> Option<Slip> {
        let (range, operator, text) = (range_of(binary), range_of(&binary.op), &self.syntax.text);
        let is_decimal = |word: Option<&str>| {
            word.is_some_and(|word| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit()))
        };
        let base = text[..operator.start].trim_end().rsplit([' ', '*', '+', '-', '/', '(', '\n']).next();
        // Whoever means exclusive or puts spaces around it, or has a mask on its right.
        let is_tight =
            !text[..operator.start].ends_with(' ') && !text[operator.end..].starts_with([' ', '0']);
        let is_refused =
            self.feeds_ours(&range) || self.types.is_ours(&binary.left) || self.types.is_ours(&binary.right);
        (is_refused || is_decimal(base) || is_tight && self.types.is_integer(&binary.right)).then(|| Slip {
            range,
            message: "in Rust `^` is exclusive or".into(),
            is_refused,
        })
    }
}

pub fn find(syntax: &Syntax, variables: &Variables) -> Vec<Slip> {
    let finder = Finder { syntax, types: Inference::new(syntax, variables) };
    let has_own_operator = variables.definitions.has_function("bitxor") || syntax.text.contains("fn bitxor");
    let slips = syntax.gather(|expression| match expression {
        Expr::Binary(binary) if matches!(binary.op, BinOp::Div(_)) => finder.division(binary),
        Expr::Binary(binary) if matches!(binary.op, BinOp::BitXor(_)) && !has_own_operator => {
            finder.power(binary)
        }
        _ => None,
    });
    slips.into_iter().filter(|slip| slip.range.start < syntax.recipes_from).collect()
}
