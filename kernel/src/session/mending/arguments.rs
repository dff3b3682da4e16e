//! Nobody needs `&`, `*` or to know where `?` may stand.

use super::Mender;
use super::diagnostic::Diagnostic;
use super::integers::{fit, operands};
use super::text::Edit;
use crate::session::advice::manual;
use crate::session::reading::{peeled, range_of};
use crate::session::variables::{ANY_INTEGER, Inference, types};
use std::ops::Range;
use syn::Expr;

/// Methods of ours whose names the standard library has too, with other parameters.
const SHARED_NAMES: [&str; 3] = ["contains", "with", "parse"];

/// The polynomials that `Problem::inexact` takes.
const INEXACT: [&str; 2] = ["PadicPolynomial", "Factor"];

fn is_lent(parameter: &str) -> bool {
    parameter.starts_with('&') && !parameter.starts_with("&impl") && parameter != "&str"
}

/// Whether the parameter takes a value and a reference alike.
fn takes_either(parameter: &str) -> bool {
    parameter == "impl Operand" || parameter.starts_with("impl Beside")
}

fn lent(range: Range<usize>) -> Edit {
    Edit::around(range, "&(", ")")
}

/// Takes back the `&` before a method, or before those of a list.
fn unlent_methods(argument: &Expr, is_list: bool) -> Vec<Edit> {
    match peeled(argument) {
        Expr::Array(list) if is_list => {
            list.elems.iter().flat_map(|item| unlent_methods(item, false)).collect()
        }
        Expr::Reference(own) if is_list => unlent_methods(&own.expr, true),
        Expr::Reference(_) => vec![Edit::around(range_of(argument), "(*", ")")],
        _ => Vec::new(),
    }
}

impl Mender<'_> {
    /// What our own functions take is known, which saves a compile. `&` does no harm to a reference,
    /// nor a conversion to an integer of the right type.
    pub(super) fn foresee_arguments(&mut self, inference: &Inference) {
        let edits = self.syntax.gather(|expression| {
            let (owner, name, arguments) = match expression {
                Expr::MethodCall(call) => (None, call.method.to_string(), &call.args),
                Expr::Call(call) if let Expr::Path(function) = &*call.func => {
                    let mut names =
                        function.path.segments.iter().rev().map(|segment| segment.ident.to_string());
                    let name = names.next()?;
                    (Some(names.next().unwrap_or_default()), name, &call.args)
                }
                _ => return None,
            };
            if let Some(edits) = self.for_inexact_problem(expression, |f| {
                inference.of_operand(f).is_some_and(|own| INEXACT.contains(&own.as_str()))
            }) {
                return Some(edits);
            }
            let is_ours = !self.definitions.has_function(&name)
                && !self.definitions.has_crates
                && !SHARED_NAMES.contains(&name.as_str());
            if !is_ours || arguments.iter().all(|argument| matches!(argument, Expr::Lit(_))) {
                return None;
            }
            let signatures = manual::parameters(owner.as_deref(), &name, arguments.len());
            let edit = |(index, argument): (usize, &Expr)| {
                let all = |test: &dyn Fn(&str) -> bool| {
                    !signatures.is_empty() && signatures.iter().all(|types| test(&types[index]))
                };
                let own =
                    inference.of(argument).filter(|own| types::stands_for_exact(own) && own != ANY_INTEGER);
                let edit = match peeled(argument) {
                    // A difference that is negative must be refused with its value, and not overflow.
                    Expr::Binary(binary)
                        if matches!(binary.op, syn::BinOp::Sub(_)) && all(&|wanted| wanted == "usize") =>
                    {
                        return [operands(binary, "i128", "i128"), vec![fit(range_of(argument), "_")]]
                            .concat();
                    }
                    // A method is taken by value, also where the reader lends it.
                    _ if all(&|wanted| wanted == "Method" || wanted == "&[Method]")
                        && let given @ [_, ..] =
                            &unlent_methods(argument, all(&|wanted| wanted == "&[Method]"))[..] =>
                    {
                        let is_list = matches!(peeled(argument), Expr::Array(_));
                        return given
                            .iter()
                            .cloned()
                            .chain(is_list.then(|| lent(range_of(argument))))
                            .collect();
                    }
                    Expr::Reference(_) | Expr::Lit(_) => None,
                    _ if all(&|wanted| is_lent(wanted) || takes_either(wanted)) && !all(&takes_either) => {
                        Some(lent(range_of(argument)))
                    }
                    _ if own.as_ref().is_some_and(|own| !all(&|wanted| wanted == own))
                        && all(&types::is_integer) =>
                    {
                        Some(fit(range_of(argument), "_"))
                    }
                    _ if own.as_deref() == Some("BigRational")
                        && all(&|wanted| wanted == "impl Into<BigInt>") =>
                    {
                        Some(fit(range_of(argument), "BigInt"))
                    }
                    _ => None,
                };
                Vec::from_iter(edit)
            };
            Some(arguments.iter().enumerate().flat_map(edit).collect::<Vec<_>>())
        });
        for edit in edits.into_iter().flatten() {
            self.plan.edits.retain(|copy| copy.range != edit.range || copy.after != ".clone()");
            self.add(edit);
        }
    }

    /// `Problem::polynomial` was released for exact polynomials, and programs lean on that type. A cell may
    /// give it an inexact one, with or without a field.
    fn for_inexact_problem(
        &self,
        expression: &Expr,
        is_inexact: impl Fn(&Expr) -> bool,
    ) -> Option<Vec<Edit>> {
        let Expr::Call(call) = expression else { return None };
        call.args.first().filter(|f| self.syntax.of(&call.func) == "Problem::polynomial" && is_inexact(f))?;
        let name = if call.args.len() == 1 { "padic_cell::forgive::problem" } else { "Problem::inexact" };
        let arguments = call
            .args
            .iter()
            .filter(|argument| !matches!(argument, Expr::Reference(_)))
            .map(|argument| lent(range_of(argument)));
        Some(arguments.chain([Edit::instead(range_of(&call.func), name)]).collect())
    }

    pub(super) fn mend_argument(&mut self, error: &Diagnostic) -> bool {
        let mut edits = Vec::new();
        if INEXACT.iter().any(|name| error.mentions(name)) || error.code == "E0061" {
            let is_here =
                |call: &Expr| error.range().is_some_and(|range| range_of(call).contains(&range.start));
            edits.extend(
                self.syntax
                    .gather(|call| self.for_inexact_problem(call, |_| is_here(call)))
                    .into_iter()
                    .flatten(),
            );
        }
        for (range, expected, found) in
            error.mismatches().into_iter().filter(|(range, ..)| self.syntax.at(range).is_some())
        {
            let depth = |name: &str| name.len() - name.trim_start_matches('&').len();
            let is_copy =
                found.trim_start_matches('&') == expected && types::is_plain(&expected, &self.definitions);
            match (depth(&expected), depth(&found)) {
                (1, 0) if !expected.starts_with("&mut") && !found.starts_with("Result<") => {
                    edits.push(lent(range))
                }
                (0, depth @ 1..) if is_copy => {
                    edits.push(Edit::around(range, format!("({}", "*".repeat(depth)), ").clone()"))
                }
                _ => {}
            }
        }
        if let Some(range) = error.range().filter(|_| error.code == "E0277") {
            edits.extend(self.for_operator(error, range));
        }
        edits.into_iter().filter(|edit| self.add(edit.clone())).count() > 0
    }

    fn for_operator(&self, error: &Diagnostic, range: &Range<usize>) -> Vec<Edit> {
        let around = self.syntax.around(range);
        let question = around
            .iter()
            .find_map(|(own, outer)| if let Expr::Try(tried) = outer { Some((own, tried)) } else { None });
        match (question, around.first()) {
            (Some((own, tried)), _) if error.message.starts_with("the `?` operator can only be applied") => {
                vec![
                    Edit::instead(own.end - 1..own.end, "");
                    usize::from(range_of(&tried.expr).start == range.start)
                ]
            }
            (Some((own, tried)), _)
                if error.message.starts_with("the `?` operator can only be used")
                    || error.message.starts_with("`?` couldn't convert") =>
            {
                vec![
                    Edit::around(range_of(&tried.expr), "padic_cell::forgive::or_stop(", ")"),
                    Edit::instead(own.end - 1..own.end, ""),
                ]
            }
            (_, Some(_))
                if error.message.contains("Copy` is not satisfied")
                    && let Some((own, Expr::Repeat(array))) = around.get(1) =>
            {
                let (value, length) = (range_of(&array.expr), self.syntax.of(&array.len));
                let call = format!("::std::array::from_fn::<_, {{ {length} }}, _>(|_| ");
                vec![Edit::instead(own.start..value.start, call), Edit::instead(value.end..own.end, ")")]
            }
            (_, Some((_, Expr::Binary(binary))))
                if let Some(sides) = error.quoted_after("no implementation for") =>
            {
                // A comparison wants both sides as deep in references, and arithmetic at most one deep.
                let sides = types::short(sides);
                let [left, operator, right] = sides.split(' ').collect::<Vec<_>>()[..] else {
                    return Vec::new();
                };
                let kept = usize::from(["+", "-", "*", "/", "%"].contains(&operator));
                let peel = |(name, side): (&str, &Expr)| {
                    let depth = (name.len() - name.trim_start_matches('&').len())
                        .checked_sub(kept)
                        .filter(|&depth| depth > 0)?;
                    Some(Edit::around(range_of(side), format!("({}(", "*".repeat(depth)), "))"))
                };
                [(left, &*binary.left), (right, &*binary.right)].into_iter().filter_map(peel).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether a `?` was passed over, as what it follows cannot fail.
    pub fn has_needless_question_mark(&self) -> bool {
        let stops = |at: usize| {
            self.plan.edits.iter().any(|edit| edit.range.end == at && edit.before.contains("or_stop"))
        };
        self.plan.edits.iter().any(|edit| {
            edit.replaces && &self.syntax.text[edit.range.clone()] == "?" && !stops(edit.range.start)
        })
    }
}
