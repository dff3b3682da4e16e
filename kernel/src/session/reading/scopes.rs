//! Which variable each name stands for, and whether it is taken by value there.

use super::formulas::FormulaCall;
use super::lexical::words;
use super::syntax::{Binding, arguments, bindings, peeled, range_of};
use proc_macro2::{TokenStream, TokenTree};
use std::collections::BTreeSet;
use std::ops::Range;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, Pat, Stmt};

/// The standard macros that only borrow their arguments.
const FORMATTING: [&str; 15] = [
    "print",
    "println",
    "eprint",
    "eprintln",
    "format",
    "format_args",
    "write",
    "writeln",
    "panic",
    "assert",
    "assert_eq",
    "assert_ne",
    "debug_assert",
    "debug_assert_eq",
    "unreachable",
];

#[derive(Clone)]
pub struct Use {
    pub name: String,
    pub range: Range<usize>,
    /// The name in its pattern, unless that is outside the cell.
    pub declared: Option<Range<usize>>,
    pub by_value: bool,
    /// It is the argument of `drop`.
    pub dropped: bool,
    /// It is the one `v` on the right of `v = f(v)`.
    pub replaced: bool,
    /// It is the `x` of `Point { x }`.
    pub shorthand: bool,
    /// It is in a macro that may not take just any expression.
    pub in_macro: bool,
    /// It is in a function, which sees no variable outside it.
    pub in_item: bool,
}

#[derive(Default)]
struct Resolver<'a> {
    formulas: &'a [FormulaCall],
    scope: Vec<Binding>,
    uses: Vec<Use>,
    /// Where the names start that are not taken by value.
    lent: BTreeSet<usize>,
    in_macro: bool,
    in_item: bool,
}

fn name_of(expression: &Expr) -> Option<&syn::Ident> {
    if let Expr::Path(path) = peeled(expression) { path.path.get_ident() } else { None }
}

/// Whether the pattern borrows from what it is matched against, or takes nothing from it.
fn borrows(pattern: &Pat) -> bool {
    struct Finder(bool);
    impl Visit<'_> for Finder {
        fn visit_pat_ident(&mut self, binding: &syn::PatIdent) {
            self.0 |= binding.by_ref.is_some();
        }
    }
    let mut finder = Finder(matches!(pattern, Pat::Wild(_)));
    finder.visit_pat(pattern);
    finder.0
}

pub(super) fn uses(statements: &[Stmt], formulas: &[FormulaCall]) -> Vec<Use> {
    let mut resolver = Resolver { formulas, ..Resolver::default() };
    if let Some(Stmt::Expr(shown, None)) = statements.last() {
        resolver.lend(shown);
    }
    statements.iter().for_each(|statement| resolver.visit_stmt(statement));
    resolver.uses
}

impl Resolver<'_> {
    fn lend(&mut self, expression: &Expr) {
        self.lent.extend(name_of(expression).map(|name| range_of(name).start));
    }

    fn lend_targets(&mut self, target: &Expr) {
        match peeled(target) {
            Expr::Tuple(syn::ExprTuple { elems, .. }) | Expr::Array(syn::ExprArray { elems, .. }) => {
                elems.iter().for_each(|part| self.lend_targets(part))
            }
            other => self.lend(other),
        }
    }

    fn note(&mut self, name: String, range: Range<usize>, by_value: bool) {
        let declared =
            self.scope.iter().rfind(|binding| binding.name == name).map(|binding| binding.range.clone());
        let (in_macro, in_item) = (self.in_macro, self.in_item);
        self.uses.push(Use {
            name,
            range,
            declared,
            by_value,
            dropped: false,
            replaced: false,
            shorthand: false,
            in_macro,
            in_item,
        });
    }

    /// The names between the braces of a format string, and those among tokens that do not parse.
    fn note_tokens(&mut self, tokens: TokenStream, with_names: bool) {
        for token in tokens {
            match &token {
                TokenTree::Ident(name) if with_names => self.note(name.to_string(), range_of(name), false),
                TokenTree::Group(group) if with_names => self.note_tokens(group.stream(), true),
                TokenTree::Literal(literal) => {
                    let text = literal.to_string().replace("{{", "");
                    for field in text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0)) {
                        let is_name = |&(at, word): &(usize, &str)| {
                            at == 0 || field[at + word.len()..].starts_with('$')
                        };
                        words(field)
                            .filter(is_name)
                            .for_each(|(_, word)| self.note(word.into(), range_of(literal), false));
                    }
                }
                _ => {}
            }
        }
    }

    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let depth = self.scope.len();
        visit(self);
        self.scope.truncate(depth);
    }

    fn note_lent(&mut self, expression: &Expr) {
        match expression {
            Expr::Reference(syn::ExprReference { expr: place, .. })
            | Expr::RawAddr(syn::ExprRawAddr { expr: place, .. })
            | Expr::MethodCall(syn::ExprMethodCall { receiver: place, .. })
            | Expr::Call(syn::ExprCall { func: place, .. })
            | Expr::Field(syn::ExprField { base: place, .. })
            | Expr::Index(syn::ExprIndex { expr: place, .. })
            | Expr::Unary(syn::ExprUnary { op: syn::UnOp::Deref(_), expr: place, .. }) => self.lend(place),
            Expr::Assign(assignment) => self.lend_targets(&assignment.left),
            Expr::Let(test) if borrows(&test.pat) => self.lend(&test.expr),
            Expr::Match(choice)
                if choice.arms.iter().any(|arm| !matches!(arm.pat, Pat::Wild(_)) && borrows(&arm.pat)) =>
            {
                self.lend(&choice.expr)
            }
            Expr::Binary(binary) => match binary.op {
                BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_) => {
                    self.lend(&binary.left);
                    self.lend(&binary.right);
                }
                operator
                    if range_of(&operator).len() > 1
                        && !matches!(operator, BinOp::Shl(_) | BinOp::Shr(_)) =>
                {
                    self.lend(&binary.left)
                }
                _ => {}
            },
            _ => {}
        }
    }
}

impl Visit<'_> for Resolver<'_> {
    fn visit_expr(&mut self, expression: &Expr) {
        self.note_lent(expression);
        let first = self.uses.len();
        match expression {
            Expr::Path(path) if let Some(name) = path.path.get_ident() => {
                self.note(name.to_string(), range_of(name), !self.lent.contains(&range_of(name).start))
            }
            Expr::Let(test) => {
                self.visit_expr(&test.expr);
                self.scope.extend(bindings(&test.pat));
            }
            Expr::If(choice) => {
                self.scoped(|inside| {
                    inside.visit_expr(&choice.cond);
                    inside.visit_block(&choice.then_branch);
                });
                choice.else_branch.iter().for_each(|(_, other)| self.visit_expr(other));
            }
            Expr::While(_) => self.scoped(|inside| visit::visit_expr(inside, expression)),
            Expr::ForLoop(repeat) => {
                self.visit_expr(&repeat.expr);
                self.scoped(|inside| {
                    inside.scope.extend(bindings(&repeat.pat));
                    inside.visit_block(&repeat.body);
                });
            }
            Expr::Closure(closure) => self.scoped(|inside| {
                inside.scope.extend(closure.inputs.iter().flat_map(bindings));
                inside.visit_expr(&closure.body);
            }),
            _ => visit::visit_expr(self, expression),
        }
        let inside = &mut self.uses[first..];
        match (expression, inside) {
            (Expr::Call(call), [.., last]) if call.args.len() == 1 && name_of(&call.args[0]).is_some() => {
                let Expr::Path(function) = &*call.func else { return };
                last.dropped = function
                    .path
                    .segments
                    .last()
                    .is_some_and(|last| last.ident == "drop" || last.ident == "forget");
            }
            (Expr::Assign(assignment), [target, right @ ..]) if name_of(&assignment.left).is_some() => {
                let mut same: Vec<&mut Use> =
                    right.iter_mut().filter(|other| other.name == target.name).collect();
                if let [only] = &mut same[..] {
                    only.replaced = true;
                }
            }
            _ => {}
        }
    }

    fn visit_field_value(&mut self, field: &syn::FieldValue) {
        self.visit_expr(&field.expr);
        if let (None, Some(last)) = (field.colon_token, self.uses.last_mut()) {
            last.shorthand = true;
        }
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.scoped(|inside| {
            inside.scope.extend(bindings(&arm.pat));
            visit::visit_arm(inside, arm);
        });
    }

    fn visit_block(&mut self, block: &syn::Block) {
        self.scoped(|inside| visit::visit_block(inside, block));
    }

    fn visit_local(&mut self, local: &syn::Local) {
        if let Some(init) = &local.init {
            if borrows(&local.pat) {
                self.lend(&init.expr);
            }
            self.visit_local_init(init);
        }
        self.scope.extend(bindings(&local.pat));
    }

    fn visit_item(&mut self, item: &syn::Item) {
        let outer = (std::mem::take(&mut self.scope), std::mem::replace(&mut self.in_item, true));
        visit::visit_item(self, item);
        (self.scope, self.in_item) = outer;
    }

    fn visit_item_macro(&mut self, _: &syn::ItemMacro) {}

    fn visit_impl_item(&mut self, item: &syn::ImplItem) {
        self.scoped(|inside| visit::visit_impl_item(inside, item));
    }

    fn visit_trait_item(&mut self, item: &syn::TraitItem) {
        self.scoped(|inside| visit::visit_trait_item(inside, item));
    }

    fn visit_fn_arg(&mut self, argument: &syn::FnArg) {
        match argument {
            syn::FnArg::Typed(typed) => self.scope.extend(bindings(&typed.pat)),
            syn::FnArg::Receiver(own) => self.scope.push(Binding {
                name: "self".into(),
                range: range_of(&own.self_token),
                mutable: false,
            }),
        }
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let start = range_of(&call.path).start;
        if let Some(formula) = self.formulas.iter().find(|formula| formula.range.start == start) {
            for name in formula
                .formula
                .names
                .iter()
                .filter(|name| !name.is_reserved && !super::lexical::is_keyword(&name.name))
            {
                self.note(name.name.clone(), name.at..name.at + name.name.len(), false);
            }
            formula.read_by_functions.iter().for_each(|name| self.note(name.clone(), start..start, false));
            return;
        }
        let arguments = arguments(call);
        self.note_tokens(call.tokens.clone(), arguments.is_none());
        let formats = FORMATTING.iter().any(|name| call.path.is_ident(name));
        let outer = self.in_macro;
        self.in_macro |= !formats && !call.path.is_ident("vec");
        for argument in arguments.iter().flatten() {
            // The `name = value` of a format.
            let argument =
                if let (Expr::Assign(named), true) = (argument, formats) { &named.right } else { argument };
            if formats {
                self.lend(argument);
            }
            self.visit_expr(argument);
        }
        self.in_macro = outer;
    }
}
