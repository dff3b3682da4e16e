//! The syntax of a cell's Rust.

use super::formulas::{self, FormulaCall};
use super::lexical::blank;
use super::scopes::{self, Use};
use std::ops::Range;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, Item, Stmt};

pub enum Flaw {
    /// A bracket, a string or a comment is left open, or closes nothing.
    Unbalanced {
        at: usize,
        open: bool,
    },
    Syntax {
        range: Range<usize>,
        message: String,
    },
    /// The message points at the place.
    Formula(padic_math::Failure),
}

pub struct Syntax {
    /// The cell's Rust, and after it the `let`s of the earlier closures that it makes again.
    pub text: String,
    /// Where those begin.
    pub recipes_from: usize,
    /// In the order in which they run: those `let`s first.
    pub statements: Vec<Stmt>,
    pub formulas: Vec<FormulaCall>,
    pub uses: Vec<Use>,
}

/// A name that a pattern binds.
#[derive(Clone)]
pub struct Binding {
    pub name: String,
    pub range: Range<usize>,
    pub mutable: bool,
}

pub fn range_of(node: &impl Spanned) -> Range<usize> {
    node.span().byte_range()
}

/// The expression without the brackets around it.
pub fn peeled(expression: &Expr) -> &Expr {
    if let Expr::Paren(inner) = expression { peeled(&inner.expr) } else { expression }
}

pub fn bindings(pattern: &syn::Pat) -> Vec<Binding> {
    struct Names(Vec<Binding>);
    impl Visit<'_> for Names {
        fn visit_pat_ident(&mut self, binding: &syn::PatIdent) {
            if binding.ident != "None" {
                let mutable = binding.mutability.is_some() && binding.by_ref.is_none();
                self.0.push(Binding {
                    name: binding.ident.to_string(),
                    range: range_of(&binding.ident),
                    mutable,
                });
            }
            visit::visit_pat_ident(self, binding);
        }
    }
    let mut names = Names(Vec::new());
    names.visit_pat(pattern);
    names.0
}

/// The arguments of a macro that takes expressions, as `println!` and `vec!` do.
pub(super) fn arguments(call: &syn::Macro) -> Option<Vec<Expr>> {
    let commas =
        call.parse_body_with(Punctuated::<Expr, syn::Token![,]>::parse_terminated).map(Vec::from_iter);
    commas
        .or_else(|_| {
            call.parse_body_with(Punctuated::<Expr, syn::Token![;]>::parse_terminated).map(Vec::from_iter)
        })
        .ok()
}

fn parse(text: &str) -> syn::Result<Vec<Stmt>> {
    let statements = |input: ParseStream| {
        input.call(syn::Attribute::parse_inner).and_then(|_| syn::Block::parse_within(input))
    };
    statements.parse_str(text)
}

fn flaw(text: &str, error: &syn::Error) -> Flaw {
    if let Err(error) = text.parse::<proc_macro2::TokenStream>() {
        let at = error.span().byte_range().start.min(text.len());
        let open =
            ["(", "[", "{", "\"", "/*", "r\"", "r#", "b\""].iter().any(|start| text[at..].starts_with(start));
        return Flaw::Unbalanced { at, open };
    }
    // An error at the end of the input has no place of its own.
    let (range, end) = (error.span().byte_range(), text.trim_end().len());
    Flaw::Syntax { range: if range.is_empty() { end..end } else { range }, message: error.to_string() }
}

impl Syntax {
    /// `functions` is `None` in a notebook that has its own `math!`.
    pub fn new(rust: &str, recipes: &str, functions: Option<formulas::FunctionNames>) -> Result<Self, Flaw> {
        // A last `let` or `use` may lack its semicolon: it goes in the room between the two.
        let (mut text, recipes_from) = (format!("{rust}\n \n{recipes}"), rust.len() + 3);
        let (formulas, plain) = match functions.filter(|_| !rust.contains("macro_rules! math ")) {
            Some(functions) => formulas::find(&text, functions)?,
            None => (Vec::new(), text.clone()),
        };
        let written = &plain[..rust.len()];
        let own = parse(written).or_else(|error| match parse(&format!("{written}\n;")) {
            Ok(own) if matches!(own.last(), Some(Stmt::Local(_) | Stmt::Item(Item::Use(_)))) => {
                text.replace_range(rust.len() + 1..rust.len() + 2, ";");
                Ok(own)
            }
            _ => Err(flaw(written, &error)),
        })?;
        let earlier = blank(&plain[..recipes_from]) + &plain[recipes_from..];
        let mut statements = parse(&earlier).map_err(|error| flaw(&earlier, &error))?;
        statements.extend(own);
        let uses = scopes::uses(&statements, &formulas);
        Ok(Self { text, recipes_from, statements, formulas, uses })
    }

    pub fn of(&self, node: &impl Spanned) -> &str {
        &self.text[range_of(node)]
    }

    pub fn locals(&self) -> impl DoubleEndedIterator<Item = &syn::Local> {
        self.statements
            .iter()
            .filter_map(|statement| if let Stmt::Local(local) = statement { Some(local) } else { None })
    }

    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.statements
            .iter()
            .filter_map(|statement| if let Stmt::Item(item) = statement { Some(item) } else { None })
    }

    /// The variables that the cell leaves: the last of each name, with its `let`.
    pub fn made(&self) -> Vec<(Binding, &syn::Local)> {
        let mut made: Vec<(Binding, &syn::Local)> = Vec::new();
        for local in self.locals() {
            for binding in
                bindings(&local.pat).into_iter().filter(|binding| binding.range.start < self.recipes_from)
            {
                made.retain(|(earlier, _)| earlier.name != binding.name);
                made.push((binding, local));
            }
        }
        made
    }

    /// Visits every expression, outer ones first, with those in the arguments of macros.
    pub fn walk(&self, visit: &mut dyn FnMut(&Expr)) {
        struct Walker<'a>(&'a mut dyn FnMut(&Expr));
        impl Visit<'_> for Walker<'_> {
            fn visit_expr(&mut self, expression: &Expr) {
                self.0(expression);
                visit::visit_expr(self, expression);
            }

            fn visit_stmt_macro(&mut self, call: &syn::StmtMacro) {
                self.visit_expr(&Expr::Macro(syn::ExprMacro { attrs: Vec::new(), mac: call.mac.clone() }));
            }

            fn visit_macro(&mut self, call: &syn::Macro) {
                arguments(call).iter().flatten().for_each(|argument| self.visit_expr(argument));
            }
        }
        self.statements.iter().for_each(|statement| Walker(visit).visit_stmt(statement));
    }

    /// What the function makes of each expression, outer ones first.
    pub fn gather<T>(&self, mut pick: impl FnMut(&Expr) -> Option<T>) -> Vec<T> {
        let mut found = Vec::new();
        self.walk(&mut |expression| found.extend(pick(expression)));
        found
    }

    /// The expressions that hold this range, inner ones first, each with its own.
    pub fn around(&self, range: &Range<usize>) -> Vec<(Range<usize>, Expr)> {
        let holds = |expression: &Expr| {
            let own = range_of(expression);
            (own.start <= range.start && range.end <= own.end).then(|| (own, expression.clone()))
        };
        self.gather(holds).into_iter().rev().collect()
    }

    /// The expression with just this range.
    pub fn at(&self, range: &Range<usize>) -> Option<Expr> {
        self.around(range)
            .into_iter()
            .next()
            .filter(|(own, _)| own == range)
            .map(|(_, expression)| expression)
    }

    pub fn closures(&self) -> Vec<syn::ExprClosure> {
        self.gather(
            |expression| if let Expr::Closure(closure) = expression { Some(closure.clone()) } else { None },
        )
    }

    /// The names that stand for something from outside the cell, and not in one of its functions.
    pub fn outside_uses(&self) -> impl Iterator<Item = &Use> {
        self.uses.iter().filter(|usage| usage.declared.is_none() && !usage.in_item)
    }
}
