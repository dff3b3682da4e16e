//! Integer literals that Rust reads otherwise than a mathematician.

use super::excerpt::{Label, excerpt, mended};
use super::hints::as_power;
use super::{Adviser, Diagnostic};
use crate::language::Failure;
use crate::session::cell::{Syntax, range_of};
use crate::session::rewrite::Rewritten;
use std::collections::BTreeSet;
use std::ops::Range;
use syn::{BinOp, Expr, Lit, LitInt};

/// The literal that an expression is, but for a sign and brackets, unless it has a suffix.
fn bare_integer(expression: &Expr) -> Option<&LitInt> {
    match expression {
        Expr::Lit(syn::ExprLit { lit: Lit::Int(integer), .. }) if integer.suffix().is_empty() => {
            Some(integer)
        }
        Expr::Unary(syn::ExprUnary { op: syn::UnOp::Neg(_), expr, .. })
        | Expr::Paren(syn::ExprParen { expr, .. }) => bare_integer(expr),
        _ => None,
    }
}

fn decimal(expression: &Expr) -> Option<u128> {
    bare_integer(expression)
        .filter(|integer| !integer.to_string().starts_with("0x") && !integer.to_string().starts_with("0b"))?
        .base10_parse()
        .ok()
}

/// Types for a cell's literals. One with no type of its own is an `i32`, too small for a 61-bit
/// prime; and in `(1 + &x).log()` Rust wants the literal's type before it will settle on that.
#[derive(Default)]
pub struct Suffixes {
    /// Each with the place where it goes.
    pub given: Vec<(usize, String)>,
    tried: BTreeSet<usize>,
}

impl Suffixes {
    /// Gives those that may mend these errors, and takes back those that caused one, as in `2 * n`
    /// with an `i64`. Says whether anything changed.
    pub fn revise(&mut self, syntax: &Syntax, error: &evcxr::Error, rewritten: &Rewritten) -> bool {
        let evcxr::Error::CompilationErrors(errors) = error else { return false };
        let (diagnostics, before) = (Diagnostic::all(errors, rewritten), self.given.clone());
        let reported = |is_kind: &dyn Fn(&Diagnostic) -> bool, place: Range<usize>| {
            let labels = diagnostics
                .iter()
                .filter(|diagnostic| is_kind(diagnostic))
                .flat_map(|diagnostic| &diagnostic.labels);
            labels.into_iter().any(|label| label.range.start < place.end && place.start < label.range.end)
        };
        let undecided =
            diagnostics.iter().any(|diagnostic| ["E0282", "E0689"].contains(&diagnostic.code.as_str()));
        for expression in &syntax.expressions() {
            let (literal, suffix, wanted) = match expression {
                Expr::Lit(_) => {
                    let too_small =
                        |diagnostic: &Diagnostic| diagnostic.message.contains("out of range for `i32`");
                    (expression, "_i128", reported(&too_small, range_of(expression)))
                }
                Expr::Binary(binary)
                    if bare_integer(&binary.right).is_none()
                        && matches!(
                            binary.op,
                            BinOp::Add(_) | BinOp::Sub(_) | BinOp::Mul(_) | BinOp::Div(_)
                        ) =>
                {
                    (&*binary.left, "_i32", undecided)
                }
                _ => continue,
            };
            let Some(end) = bare_integer(literal).map(|integer| range_of(integer).end) else { continue };
            let mismatched = |diagnostic: &Diagnostic| ["E0277", "E0308"].contains(&diagnostic.code.as_str());
            if wanted && self.tried.insert(end) {
                self.given.push((end, suffix.into()));
            } else if reported(&mismatched, range_of(expression)) {
                self.given.retain(|(at, given)| (*at, given.as_str()) != (end, suffix));
            }
        }
        self.given != before
    }
}

impl Adviser<'_> {
    /// `1/3` and `7^3` compile, as 0 and 4. Where that would give wrong digits the cell is
    /// refused; elsewhere it gets a warning.
    pub fn silent_slips(&self) -> Result<Vec<String>, Failure> {
        let (text, expressions) = (&self.cell.rust, self.syntax.expressions());
        let feeds_a_number = |at: usize| {
            expressions.iter().any(|outer| match outer {
                Expr::MethodCall(call)
                    if ["int", "ratio", "start", "hensel_code"].iter().any(|name| call.method == name) =>
                {
                    range_of(&call.args).contains(&at)
                }
                Expr::Call(call) if ["Qp::new", "Zn::new"].contains(&&text[range_of(&call.func)]) => {
                    call.args.first().is_some_and(|base| range_of(base).contains(&at))
                }
                _ => false,
            })
        };
        let mut warnings = Vec::new();
        for binary in expressions
            .iter()
            .filter_map(|expression| if let Expr::Binary(binary) = expression { Some(binary) } else { None })
        {
            let (range, operator) = (range_of(binary), range_of(&binary.op));
            let written = |side: &Expr| &text[range_of(side)];
            let is_decimal = |side: &str| side.bytes().all(|byte| byte.is_ascii_digit()) && !side.is_empty();
            let (message, hint, never_meant) =
                match (&binary.op, decimal(&binary.left).zip(decimal(&binary.right))) {
                    (BinOp::Div(_), Some((above, below))) if below > 0 && above % below != 0 => {
                        let line = match text[..range.start].strip_suffix(".pow(") {
                            Some(receiver) if above == 1 => mended(
                                text,
                                vec![(receiver.len()..range.end + 1, format!(".nth_root({below})?"))],
                            ),
                            _ => self.as_ratio(
                                range.clone(),
                                &format!("{}, {}", written(&binary.left), written(&binary.right)),
                            ),
                        };
                        (
                            format!("`{}` divides integers, and drops the remainder", &text[range.clone()]),
                            format!("for the fraction, write:{}", line.unwrap_or_default()),
                            above < below,
                        )
                    }
                    (BinOp::BitXor(_), _)
                        if feeds_a_number(operator.start)
                            || is_decimal(
                                written(&binary.left).rsplit([' ', '*', '+', '-']).next().unwrap_or_default(),
                            ) =>
                    {
                        (
                            "in Rust `^` is exclusive or".into(),
                            format!(
                                "a power is a method:{}",
                                mended(text, as_power(text, operator.clone())).unwrap_or_default()
                            ),
                            false,
                        )
                    }
                    _ => continue,
                };
            let mut details = excerpt(self.cell.text, self.count, &[Label { range, text: String::new() }]);
            details.push(format!("Hint: {hint}"));
            if never_meant || feeds_a_number(operator.start) {
                details.push("If Rust's meaning is the one you want, work it out in a `let`, with a suffix such as 1_i64.".into());
                return Err(Failure { details, ..Failure::new("CompileError", message) });
            }
            warnings.push(format!("Warning: {message}\n{}\n", details.join("\n")));
        }
        Ok(warnings)
    }
}
