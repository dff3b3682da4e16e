//! The types that are plain to see in a cell, without the compiler.

use super::{Variables, types};
use crate::session::advice::manual;
use crate::session::reading::{Syntax, Use, peeled, range_of};
use std::collections::HashMap;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, Lit, Pat, UnOp};

/// The type of an integer literal that may still become any integer type.
pub const ANY_INTEGER: &str = "{integer}";
/// Ours that have operators. Arithmetic between two has the type that is first here, unless `Padic` makes
/// an exact one inexact.
const ARITHMETIC: [&str; 8] = [
    "PowerSeries",
    "PadicMatrix",
    "PadicPolynomial",
    "Matrix",
    "Polynomial",
    "Padic",
    "AdicInt",
    "HenselCode",
];

/// Types are short names, with no `&` before them.
pub struct Inference<'a> {
    syntax: &'a Syntax,
    variables: &'a Variables,
    /// By the start of each use, and of each name in a pattern.
    uses: HashMap<usize, &'a Use>,
    declared: HashMap<usize, String>,
}

fn inside<'t>(type_name: &'t str, wrapper: &str) -> Option<&'t str> {
    type_name
        .strip_prefix(wrapper)?
        .strip_prefix('<')?
        .strip_suffix('>')
        .map(|inner| inner.trim_end_matches(", Error"))
}

fn element(type_name: &str) -> Option<String> {
    inside(type_name, "Vec").or_else(|| inside(type_name, "Range")).map(String::from)
}

impl<'a> Inference<'a> {
    pub fn new(syntax: &'a Syntax, variables: &'a Variables) -> Self {
        let uses = syntax.uses.iter().map(|usage| (usage.range.start, usage)).collect();
        let mut inference = Self { syntax, variables, uses, declared: HashMap::new() };
        syntax.statements.iter().for_each(|statement| inference.visit_stmt(statement));
        inference
    }

    fn declare(&mut self, pattern: &Pat, type_name: Option<String>) {
        match pattern {
            Pat::Ident(name) if name.by_ref.is_none() => {
                self.declared.extend(type_name.map(|own| (range_of(&name.ident).start, own)))
            }
            Pat::Type(typed) => {
                let written = self.syntax.of(&typed.ty).to_owned();
                self.declare(&typed.pat, Some(written).filter(|written| !written.contains(['&', '_'])))
            }
            _ => {}
        }
    }

    pub fn of_use(&self, usage: &Use) -> Option<String> {
        match &usage.declared {
            Some(declared) => self.declared.get(&declared.start).cloned(),
            None => self
                .variables
                .type_of(&usage.name)
                .filter(|own| !usage.in_item && !own.starts_with('&'))
                .map(types::short),
        }
    }

    pub fn of_operand(&self, operand: &Expr) -> Option<String> {
        if let Expr::Reference(lent) = peeled(operand) { self.of(&lent.expr) } else { self.of(operand) }
    }

    pub fn of(&self, expression: &Expr) -> Option<String> {
        match peeled(expression) {
            Expr::Lit(syn::ExprLit { lit: Lit::Int(literal), .. }) => {
                Some(if literal.suffix().is_empty() { ANY_INTEGER } else { literal.suffix() }.into())
            }
            Expr::Path(path) => self.of_use(self.uses.get(&range_of(path.path.get_ident()?).start)?),
            Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_), expr, .. }) => self.of_operand(expr),
            Expr::Try(tried) => inside(&self.of(&tried.expr)?, "Result").map(String::from),
            Expr::Index(index)
                if !matches!(*index.index, Expr::Range(_)) && self.is_integer(&index.index) =>
            {
                element(&self.of(&index.expr)?)
            }
            Expr::Range(range) => self
                .common(range.start.as_ref()?, range.end.as_ref().or(range.start.as_ref())?)
                .map(|own| format!("Range<{own}>")),
            Expr::Binary(binary)
                if matches!(
                    binary.op,
                    BinOp::Add(_) | BinOp::Sub(_) | BinOp::Mul(_) | BinOp::Div(_) | BinOp::Rem(_)
                ) =>
            {
                self.common(&binary.left, &binary.right)
            }
            Expr::MethodCall(call) => {
                let owner = self.of_operand(&call.receiver)?;
                if call.method == "clone" {
                    Some(owner)
                } else {
                    manual::result(&owner, &call.method.to_string())
                }
            }
            Expr::Call(call) => {
                let (owner, name) =
                    self.syntax.of(&call.func).rsplit_once("::").unwrap_or(("", self.syntax.of(&call.func)));
                let is_own = self.variables.definitions.has_function(name) && owner.is_empty()
                    || self.syntax.text.contains(&format!("fn {name}")) && owner.is_empty()
                    || self.variables.get(name).is_some();
                let is_variable =
                    self.uses.get(&range_of(&call.func).start).is_some_and(|usage| usage.declared.is_some());
                manual::result(owner, name).filter(|_| !is_own && !is_variable)
            }
            Expr::Macro(call) if call.mac.path.is_ident("vec") => {
                let first = call.mac.parse_body_with(|input: syn::parse::ParseStream| {
                    Ok((input.parse::<Expr>()?, input.parse::<proc_macro2::TokenStream>()?))
                });
                Some(format!("Vec<{}>", self.of(&first.ok()?.0)?))
            }
            _ => None,
        }
    }

    /// The type of arithmetic between two values.
    fn common(&self, left: &Expr, right: &Expr) -> Option<String> {
        let (left, right) = (self.of_operand(left), self.of_operand(right));
        let has = |name: &str| [&left, &right].iter().any(|side| side.as_deref() == Some(name));
        let ours = match ARITHMETIC.into_iter().find(|name| has(name)) {
            _ if has("Factor") => return None,
            Some(exact @ ("Matrix" | "Polynomial")) if has("Padic") => Some(format!("Padic{exact}")),
            ours => ours.map(String::from),
        };
        ours.or_else(|| match (left?, right?) {
            (left, right) if left == right || right == ANY_INTEGER => Some(left),
            (left, right) if left == ANY_INTEGER => Some(right),
            _ => None,
        })
    }

    pub fn is_integer(&self, expression: &Expr) -> bool {
        self.of(expression).is_some_and(|own| types::is_integer(&own))
    }

    /// Whether it is surely one of our numbers, polynomials or matrices, or is meant to be.
    pub fn is_ours(&self, expression: &Expr) -> bool {
        match peeled(expression) {
            Expr::Binary(binary) => self.is_ours(&binary.left) || self.is_ours(&binary.right),
            Expr::Macro(call) => call.mac.path.is_ident("math"),
            Expr::Call(call) if self.syntax.of(&call.func) == "O" => true,
            Expr::MethodCall(call) if call.method == "int" => true,
            other => self.of_operand(other).is_some_and(|own| {
                ARITHMETIC.contains(&own.as_str()) || own == "BigRational" || own == "Factor"
            }),
        }
    }
}

impl Visit<'_> for Inference<'_> {
    fn visit_local(&mut self, local: &syn::Local) {
        visit::visit_local(self, local);
        match (&local.pat, local.init.as_ref().map(|init| &*init.expr)) {
            (Pat::Tuple(names), Some(Expr::Tuple(values))) if names.elems.len() == values.elems.len() => {
                names
                    .elems
                    .iter()
                    .zip(&values.elems)
                    .for_each(|(name, value)| self.declare(name, self.of(value)))
            }
            (pattern, value) => self.declare(pattern, value.and_then(|value| self.of(value))),
        }
    }

    fn visit_pat_type(&mut self, typed: &syn::PatType) {
        self.declare(&Pat::Type(typed.clone()), None);
    }

    fn visit_expr_for_loop(&mut self, repeat: &syn::ExprForLoop) {
        self.declare(&repeat.pat, self.of(&repeat.expr).as_deref().and_then(element));
        visit::visit_expr_for_loop(self, repeat);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        if let (Expr::Range(_), Some(Expr::Closure(closure))) = (peeled(&call.receiver), call.args.first())
            && let Some(index) = closure.inputs.first().filter(|_| call.method == "map")
        {
            self.declare(index, self.of(&call.receiver).as_deref().and_then(element));
        }
        visit::visit_expr_method_call(self, call);
    }
}
