//! A cell's text: its commands, and the syntax of the Rust after them.

use crate::language::Completeness;
use std::ops::Range;
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;

pub struct Cell<'a> {
    pub text: &'a str,
    /// The lines that begin with `:` or `!`, before any Rust.
    pub commands: Vec<&'a str>,
    /// The text with those lines blanked, so that every byte keeps its place.
    pub rust: String,
}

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
}

pub struct Syntax {
    pub statements: Vec<syn::Stmt>,
    /// The last statement is a `let` that lacks only its semicolon.
    pub needs_semicolon: bool,
}

pub fn range_of(node: &impl Spanned) -> Range<usize> {
    node.span().byte_range()
}

pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The identifiers of a text, with their places. Those in strings count, as `"{x}"` uses x.
pub fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split(|character| !is_word_character(character))
        .filter(|word| !word.is_empty())
        .map(move |word| (word.as_ptr() as usize - text.as_ptr() as usize, word))
}

impl<'a> Cell<'a> {
    pub fn new(text: &'a str) -> Self {
        let (mut commands, mut rust) = (Vec::new(), String::new());
        for line in text.split_inclusive('\n') {
            let content = line.trim();
            if line.starts_with('!') || content.starts_with(':') && !content.starts_with("::") {
                commands.push(content);
                rust.extend(line.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
            } else if content.is_empty() || content.starts_with("//") {
                rust += line;
            } else {
                break;
            }
        }
        rust += &text[rust.len()..];
        // Pasted text may bring a byte-order mark or non-breaking spaces into the indentation.
        let rust = rust.split_inclusive('\n').map(|line| {
            let code = line.trim_start_matches([' ', '\u{feff}', '\u{a0}']);
            " ".repeat(line.len() - code.len()) + code
        });
        Self { text, commands, rust: rust.collect() }
    }

    pub fn has_rust(&self) -> bool {
        self.rust.parse::<proc_macro2::TokenStream>().map_or(true, |tokens| !tokens.is_empty())
    }

    pub fn is_empty(&self) -> bool {
        self.commands.is_empty() && !self.has_rust()
    }

    pub fn parse(&self) -> Result<Syntax, Flaw> {
        let statements = |input: ParseStream| {
            input.call(syn::Attribute::parse_inner).and_then(|_| syn::Block::parse_within(input))
        };
        let tokens = self.rust.parse::<proc_macro2::TokenStream>().map_err(|error| {
            let at = error.span().byte_range().start.min(self.rust.len());
            let rest = &self.rust[at..];
            Flaw::Unbalanced {
                at,
                open: rest.starts_with(['(', '[', '{', '"'])
                    || ["/*", "r\"", "r#", "b\""].iter().any(|start| rest.starts_with(start)),
            }
        })?;
        statements.parse2(tokens).map(|statements| Syntax { statements, needs_semicolon: false }).or_else(
            |error| {
                match statements.parse_str(&format!("{}\n;", self.rust)) {
                    Ok(statements)
                        if matches!(
                            statements.last(),
                            Some(syn::Stmt::Local(_) | syn::Stmt::Item(syn::Item::Use(_)))
                        ) =>
                    {
                        Ok(Syntax { statements, needs_semicolon: true })
                    }
                    _ => {
                        // An error at the end of the input has no place of its own.
                        let (range, end) = (error.span().byte_range(), self.rust.trim_end().len());
                        Err(Flaw::Syntax {
                            range: if range.is_empty() { end..end } else { range },
                            message: error.to_string(),
                        })
                    }
                }
            },
        )
    }

    pub fn completeness(&self) -> Completeness {
        let last = self.rust.lines().last().unwrap_or_default();
        let depth = last.len() - last.trim_start().len()
            + if last.trim_end().ends_with(['(', '[', '{']) { 4 } else { 0 };
        match self.parse() {
            Ok(_) => Completeness::Complete,
            Err(Flaw::Unbalanced { open: true, .. }) => {
                Completeness::Incomplete { indent: " ".repeat(depth) }
            }
            Err(Flaw::Syntax { range, .. }) if range.is_empty() => {
                Completeness::Incomplete { indent: " ".repeat(depth) }
            }
            Err(_) => Completeness::Invalid,
        }
    }
}

/// The names that a pattern binds, each with its place and whether it is `mut`.
pub fn bindings(pattern: &syn::Pat) -> Vec<(String, Range<usize>, bool)> {
    struct Names(Vec<(String, Range<usize>, bool)>);
    impl syn::visit::Visit<'_> for Names {
        fn visit_pat_ident(&mut self, binding: &syn::PatIdent) {
            self.0.push((binding.ident.to_string(), range_of(&binding.ident), binding.mutability.is_some()));
        }
    }
    let mut names = Names(Vec::new());
    syn::visit::Visit::visit_pat(&mut names, pattern);
    names.0
}

impl Syntax {
    pub fn locals(&self) -> impl Iterator<Item = &syn::Local> {
        self.statements
            .iter()
            .filter_map(|statement| if let syn::Stmt::Local(local) = statement { Some(local) } else { None })
    }

    /// Every expression, outer ones first, with those in the arguments of macros such as `println!`.
    pub fn expressions(&self) -> Vec<syn::Expr> {
        use syn::visit::{Visit, visit_expr};
        struct All(Vec<syn::Expr>);
        impl Visit<'_> for All {
            fn visit_expr(&mut self, expression: &syn::Expr) {
                if matches!(
                    expression,
                    syn::Expr::Binary(_)
                        | syn::Expr::MethodCall(_)
                        | syn::Expr::Call(_)
                        | syn::Expr::Lit(_)
                        | syn::Expr::Path(_)
                ) {
                    self.0.push(expression.clone());
                }
                visit_expr(self, expression);
            }

            fn visit_macro(&mut self, call: &syn::Macro) {
                let arguments = call.parse_body_with(
                    syn::punctuated::Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated,
                );
                arguments.iter().flatten().for_each(|argument| self.visit_expr(argument));
            }
        }
        let mut all = All(Vec::new());
        self.statements.iter().for_each(|statement| all.visit_stmt(statement));
        all.0
    }
}
