//! Puts together the text that evcxr gets for a cell.
//!
//! The statements go in a block, so evcxr sees no variable and need not analyse their types.

use super::items::is_item;
use super::text::{Edit, Piece, Place, Program};
use super::{Mender, integers};
use crate::session::reading::{Syntax, range_of};
use syn::visit::{self, Visit};
use syn::{Expr, Stmt};

/// What a cell's text depends on, besides itself and the variables.
#[derive(Clone, Copy)]
pub struct Framing {
    /// Whether some type may have an `evcxr_display`.
    pub foreign_displays: bool,
    /// The runtime's type for what `?` returns.
    pub stop: &'static str,
}

impl Syntax {
    /// Whether a statement has an `.await` that is not inside something `async`.
    pub fn awaits(&self) -> bool {
        struct Finder(bool);
        impl Visit<'_> for Finder {
            fn visit_expr(&mut self, expression: &Expr) {
                match expression {
                    Expr::Await(_) => self.0 = true,
                    Expr::Async(_) | Expr::Closure(_) => {}
                    _ => visit::visit_expr(self, expression),
                }
            }

            fn visit_macro(&mut self, call: &syn::Macro) {
                self.0 |= call.tokens.to_string().replace(' ', "").contains(".await");
            }

            fn visit_item(&mut self, _: &syn::Item) {}
        }
        let mut finder = Finder(false);
        self.statements.iter().for_each(|statement| finder.visit_stmt(statement));
        finder.0
    }
}

/// What goes around the last expression to show it, in one compile whatever its type.
fn showing(last: &Stmt, foreign_displays: bool) -> Option<(String, String)> {
    match last {
        Stmt::Expr(Expr::ForLoop(_) | Expr::While(_), None) => return Some((String::new(), ";".into())),
        Stmt::Expr(_, None) | Stmt::Macro(syn::StmtMacro { semi_token: None, .. }) => {}
        _ => return None,
    }
    let ours = "(&&&padic_cell::dispatch::Value(padic_value)).padic_result()";
    let theirs = "{ let _markers = padic_cell::dispatch::markers(true); padic_value.evcxr_display().padic_displayed() }";
    let body = if foreign_displays { format!("if !{theirs} {{ {ours} }}") } else { ours.into() };
    let traits = "use padic_cell::dispatch::{ByDebug as _, ByName as _, ByRich as _, Displayed as _, WithoutDisplay as _};";
    let borrow = if matches!(last, Stmt::Expr(Expr::Reference(_), _)) { "&*" } else { "&" };
    Some((format!("match {borrow}("), format!(") {{ padic_value => {{ {traits} {body} }} }};")))
}

impl Mender<'_> {
    fn all_edits(&self) -> Vec<Edit> {
        let displays = self.syntax.gather(|expression| {
            matches!(expression, Expr::MethodCall(call) if call.method == "evcxr_display").then(|| {
                Edit::around(
                    range_of(expression),
                    "({ let _markers = padic_cell::dispatch::markers(false); ",
                    " })",
                )
            })
        });
        let formulas = self.syntax.formulas.iter().map(|call| self.formula_edit(call)).collect();
        [
            formulas,
            integers::long_literals(self.syntax),
            displays,
            self.closure_edits(),
            self.plan.edits.clone(),
        ]
        .concat()
    }

    fn write_statements(&self, piece: &mut Piece, edits: &[Edit], framing: Framing) {
        let statements = &self.syntax.statements;
        for (index, statement) in statements.iter().enumerate().filter(|(_, statement)| !is_item(statement)) {
            let range = range_of(statement);
            let is_user_macro = matches!(statement, Stmt::Macro(call) if matches!(call.mac.delimiter, syn::MacroDelimiter::Brace(_)) && self.definitions.macro_text(self.syntax.of(&call.mac.path)).is_some_and(|text| ["fn ", "struct ", "impl", "enum "].iter().any(|word| text.contains(word))));
            let shown = showing(statement, framing.foreign_displays)
                .filter(|_| index + 1 == statements.len() && !is_user_macro);
            // `math! { ... }` needs no semicolon, but what it becomes does.
            let (before, after) = shown.unwrap_or((
                String::new(),
                if matches!(statement, Stmt::Macro(_)) { ";".into() } else { String::new() },
            ));
            piece.push(Place::Inserted(range.clone()), &before);
            piece.copy(&self.syntax.text, range.clone(), edits);
            piece.push(Place::Inserted(range), &after);
            piece.frame("\n");
        }
    }

    pub fn program(&self, framing: Framing) -> Program {
        let (edits, mut attributes, mut body) = (self.all_edits(), Piece::default(), Piece::default());
        let own = self
            .syntax
            .statements
            .iter()
            .map(range_of)
            .map(|range| range.start)
            .find(|&start| start < self.syntax.recipes_from);
        let head = 0..own.unwrap_or(self.syntax.recipes_from);
        if crate::session::reading::lexical::masked(&self.syntax.text[head.clone()]).contains("#!") {
            attributes.copy(&self.syntax.text, head, &[]);
        }
        body.frame("{ let _cell = padic_cell::runtime::begin();\n");
        if self.has_statics() {
            body.frame("padic_cell::runtime::share_statics(|| ());\n");
        }
        for (name, _) in crate::session::variables::constants(self.syntax) {
            body.frame(&format!(
                "{};\n",
                super::keeping::sharing(&name, &format!("padic_share_item({name:?})"))
            ));
        }
        self.write_taking(&mut body);
        let (stop, awaits) = (format!("padic_cell::runtime::{}", framing.stop), self.syntax.awaits());
        body.frame(&format!("padic_cell::runtime::attempt(|| -> ::std::result::Result<(), {stop}> {{\n"));
        if awaits {
            body.frame("padic_cell::store::shared(\"async runtime\", || tokio::runtime::Runtime::new().unwrap()).block_on(async {\n");
        }
        self.write_statements(&mut body, &edits, framing);
        self.write_keeping(&mut body);
        body.frame(&format!(
            "padic_cell::runtime::finish(); ::std::result::Result::Ok::<(), {stop}>(())\n{}}});\n",
            if awaits { "})" } else { "" }
        ));
        self.write_restoring(&mut body);
        body.frame("}};");
        let import = |text: String| {
            let mut piece = Piece::default();
            piece.frame(&text);
            piece
        };
        let imports = self.definitions.own_names.imports(self.syntax).into_iter().map(import);
        Program {
            pieces: [attributes]
                .into_iter()
                .chain(self.item_pieces(&edits))
                .chain(imports)
                .chain([body])
                .collect(),
        }
    }
}
