//! An integer of any type goes wherever one is needed, if its value fits.

use super::Mender;
use super::diagnostic::Diagnostic;
use super::moves::holds;
use super::text::Edit;
use crate::session::reading::{Syntax, peeled, range_of};
use crate::session::variables::types::{self, is_exact, stands_for_exact};
use std::ops::Range;
use syn::{BinOp, Expr, Lit, LitInt, UnOp};

const WIDE: &str = "_i128";

/// The literal that an expression is, but for a sign and brackets, unless it has a suffix.
pub(super) fn bare_integer(expression: &Expr) -> Option<&LitInt> {
    match peeled(expression) {
        Expr::Lit(syn::ExprLit { lit: Lit::Int(integer), .. }) if integer.suffix().is_empty() => {
            Some(integer)
        }
        Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_), expr, .. }) => bare_integer(expr),
        _ => None,
    }
}

fn as_big(literal: &LitInt) -> Edit {
    Edit::instead(range_of(literal), format!("padic_cell::forgive::integer(\"{}\")", literal.base10_digits()))
}

/// Literals that Rust cannot even read.
pub(super) fn long_literals(syntax: &Syntax) -> Vec<Edit> {
    syntax.gather(|expression| {
        let literal = bare_integer(expression).filter(|_| matches!(expression, Expr::Lit(_)))?;
        literal.base10_parse::<u128>().is_err().then(|| as_big(literal))
    })
}

/// `target` is a short type name, or `_` for whichever is needed.
pub(super) fn fit(range: Range<usize>, target: &str) -> Edit {
    let target = match target {
        "integer" | "{integer}" => "i64".into(),
        _ if target.starts_with("Big") => format!("padic_cell::prelude::{target}"),
        _ => target.to_owned(),
    };
    Edit::around(range, format!("padic_cell::forgive::fit::<{target}>(&("), "))")
}

/// The type in which two exact numbers meet.
fn common_type(left: &str, right: &str) -> &'static str {
    let either = |names: &[&str]| names.iter().any(|name| [left, right].contains(name));
    match () {
        _ if either(&["BigRational", "Norm"]) => "BigRational",
        _ if either(&["BigInt", "BigUint", "FactorialValuation"]) => "BigInt",
        _ if either(&["i128", "u128", "u64"]) => "i128",
        _ => "i64",
    }
}

fn assigns(operator: &BinOp) -> bool {
    use BinOp::*;
    matches!(operator, AddAssign(_) | SubAssign(_) | MulAssign(_) | DivAssign(_) | RemAssign(_))
}

/// The types on the two sides of an operator that does not take them.
fn operand_types(error: &Diagnostic, binary: &syn::ExprBinary) -> Option<[String; 2]> {
    if error.code == "E0277" {
        let written = types::short(error.quoted_after("no implementation for")?);
        let [left, _, right] = written.split(' ').collect::<Vec<_>>()[..] else { return None };
        return Some([left.into(), right.into()]);
    }
    let side = |side: &Expr| {
        error
            .labels
            .iter()
            .find(|label| label.place.range() == Some(&range_of(side)))
            .map(|label| types::short(&label.text))
    };
    Some([side(&binary.left)?, side(&binary.right)?])
}

/// Of two operands, neither is made narrower.
pub(super) fn operands(binary: &syn::ExprBinary, left: &str, right: &str) -> Vec<Edit> {
    let [left, right] = [left, right].map(|name| name.trim_start_matches('&'));
    if assigns(&binary.op) {
        return vec![fit(range_of(&binary.right), left)];
    }
    let common = common_type(left, right);
    [&binary.left, &binary.right].map(|side| fit(range_of(side), common)).into()
}

impl Mender<'_> {
    pub(super) fn mend_integer(&mut self, error: &Diagnostic) -> bool {
        let mut edits = Vec::new();
        for (range, expected, found) in error.mismatches() {
            if is_exact(&expected) && stands_for_exact(&found) {
                edits.extend(self.converted(range, &expected, &found));
            }
        }
        edits.extend(error.range().and_then(|range| self.for_bound(error, range)).into_iter().flatten());
        if error.is(&["E0282", "E0689"]) && edits.is_empty() {
            edits = self.typed_left_literals();
        }
        let added = edits.into_iter().filter(|edit| self.add(edit.clone())).count() > 0;
        added || error.is(&["E0277", "E0308"]) && self.untype_left_literals(error)
    }

    fn converted(&self, range: Range<usize>, expected: &str, found: &str) -> Vec<Edit> {
        let around = self.syntax.around(&range);
        match &around[..] {
            [(own, Expr::Binary(binary)), ..] if range_of(&binary.op) == range => {
                vec![fit(own.clone(), expected)]
            }
            [(own, _), ..] if *own != range => Vec::new(),
            [_, (_, Expr::Binary(binary)), ..] if range_of(&binary.right) == range => {
                operands(binary, expected, found)
            }
            [] => Vec::new(),
            _ => vec![fit(range, expected)],
        }
    }

    /// For the errors that are not plain mismatches.
    fn for_bound(&self, error: &Diagnostic, range: &Range<usize>) -> Option<Vec<Edit>> {
        let (message, (_, inner)) =
            (types::short(&error.message), self.syntax.around(range).into_iter().next()?);
        let widened = |within: &Range<usize>| {
            self.syntax.gather(|expression| {
                bare_integer(expression)
                    .map(range_of)
                    .filter(|own| holds(within, own))
                    .map(|own| Edit::around(own, "", WIDE))
            })
        };
        Some(match (error.code.as_str(), &inner) {
            ("overflowing_literals", _) if message.contains("`i32`") || message.contains("`i128`") => {
                match bare_integer(&inner)? {
                    literal if literal.base10_parse::<i128>().is_ok() => widened(range),
                    literal => vec![as_big(literal)],
                }
            }
            ("arithmetic_overflow", _) => widened(range),
            ("E0689", Expr::MethodCall(call)) if message.contains("{integer}") => {
                match peeled(&call.receiver) {
                    Expr::Binary(_) => return None,
                    receiver if bare_integer(receiver).is_some() => widened(&range_of(receiver)),
                    receiver => vec![fit(range_of(receiver), "i128")],
                }
            }
            ("E0600" | "E0277", Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_), expr, .. }))
                if message.contains("Neg`") || message.contains("operator `-`") =>
            {
                let negated =
                    message.split('`').find(|name| stands_for_exact(name.trim_end_matches(": Neg")));
                negated.map(|_| {
                    if bare_integer(expr).is_some() {
                        vec![Edit::around(range_of(expr), "", "_i64")]
                    } else {
                        vec![fit(range_of(expr), "i64")]
                    }
                })?
            }
            ("E0277", _)
                if let Some(index) = message
                    .split_once("cannot be indexed by `")
                    .map(|parts| parts.1.trim_end_matches('`')) =>
            {
                match &inner {
                    Expr::Range(ends) => [&ends.start, &ends.end]
                        .into_iter()
                        .flatten()
                        .map(|end| fit(range_of(end), "usize"))
                        .collect(),
                    _ if stands_for_exact(index) => vec![fit(range.clone(), "usize")],
                    _ => return None,
                }
            }
            ("E0277", _)
                if let Some(source) = message
                    .split_once("`BigInt: From<")
                    .and_then(|parts| parts.1.split_once(">`"))
                    .or_else(|| message.split_once('`')?.1.split_once(": Into<BigInt>`")) =>
            {
                stands_for_exact(source.0).then(|| vec![fit(range.clone(), "BigInt")])?
            }
            ("E0277", _) if message.starts_with("`Valuation` is not a p-adic number") => match &inner {
                Expr::Binary(binary) => vec![fit(range_of(&binary.right), "i64")],
                _ => vec![fit(range.clone(), "i64")],
            },
            ("E0277" | "E0369", Expr::Binary(binary)) => {
                let [left, right] = operand_types(error, binary)?;
                (stands_for_exact(&left) && stands_for_exact(&right))
                    .then(|| operands(binary, &left, &right))?
            }
            ("E0605", Expr::Cast(cast)) if stands_for_exact(message.split('`').nth(1)?) => {
                vec![fit(range_of(&cast.expr), "i128")]
            }
            // `orders.map(Method::FixedPoint)`
            ("E0631", Expr::Path(_))
                if error
                    .all_labels()
                    .any(|label| label.text.contains("found function signature `fn(usize)")) =>
            {
                vec![Edit::around(range.clone(), "|padic_n| ", "(padic_cell::forgive::fit(&padic_n))")]
            }
            _ => return None,
        })
    }

    /// In `(1 + x).log()`, Rust wants the literal's type before it will settle on that of the sum.
    fn typed_left_literals(&self) -> Vec<Edit> {
        self.syntax.gather(|expression| match expression {
            Expr::Binary(binary)
                if bare_integer(&binary.right).is_none()
                    && matches!(binary.op, BinOp::Add(_) | BinOp::Sub(_) | BinOp::Mul(_) | BinOp::Div(_)) =>
            {
                let literal = bare_integer(&binary.left)?;
                let suffix = if literal.base10_parse::<i32>().is_ok() { "_i32" } else { WIDE };
                literal.base10_parse::<i128>().ok().map(|_| Edit::around(range_of(literal), "", suffix))
            }
            _ => None,
        })
    }

    /// Takes such a type back where it is in the way, as in `2 * n` for an `i64`.
    fn untype_left_literals(&mut self, error: &Diagnostic) -> bool {
        let Some(range) = error.range() else { return false };
        let literals = self.syntax.around(range).into_iter().filter_map(|(_, outer)| match outer {
            Expr::Binary(binary) => bare_integer(&binary.left).map(range_of),
            _ => None,
        });
        let typed: Vec<Edit> = literals.map(|literal| Edit::around(literal, "", "_i32")).collect();
        let count = self.plan.edits.len();
        self.plan.edits.retain(|edit| !typed.contains(edit));
        self.plan.edits.len() < count
    }
}
