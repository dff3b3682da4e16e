//! Sage's, PARI's and Python's names and ways of calling, in a cell that is otherwise Rust.

use super::arithmetic::IN_FORMULA;
use super::{BY_ENTRY, Context, Repair};
use crate::session::advice::{manual, pasted};
use crate::session::mending::Diagnostic;
use crate::session::reading::lexical::masked;
use crate::session::reading::{peeled, range_of};
use crate::session::variables::types;
use padic_math::formula::Formula;
use std::ops::Range;
use syn::{Expr, Lit};

/// Their names, the number of arguments with any receiver, and our ways to write the call. `$0` is the
/// receiver or the first argument. Their other names are left to `math!`.
const CALLS: &[(&str, usize, &[&str])] = &[
    ("Qp Zp pAdicField pAdicRing", 1, &["Qp::new($0, 20)?"]),
    ("Qp Zp pAdicField pAdicRing", 2, &["Qp::new($0, $1)?"]),
    ("precision_absolute prec", 1, &["$0.precision()"]),
    ("precision_relative precision_cap", 1, &["$0.significant_digits()"]),
    ("add_bigoh", 2, &["$0.truncate($1)"]),
    ("expansion list", 1, &["$0.digits()", "$0"]),
    ("unit_part", 1, &["$0.unit()?"]),
    ("rational_reconstruction", 1, &["$0.to_rational()?"]),
    ("abs", 1, &["$0.norm()", "$0.abs()"]),
    ("uniformizer uniformiser", 1, &["$0.uniformiser()"]),
    ("gen", 1, &["$0.generator()"]),
    ("e ramification_degree absolute_e", 1, &["$0.ramification_index()"]),
    ("f inertia_degree residue_class_degree absolute_f", 1, &["$0.residue_degree()"]),
    ("residue_field residue_class_field", 1, &["$0.residue_polynomial()"]),
    ("zeta primitive_root_of_unity", 2, &["$0.root_of_unity($1)?"]),
    ("factor", 1, &["$0.factors()?"]),
    ("teichmuller", 2, &["$0.int($1).teichmuller()?", "$1.teichmuller()?"]),
    ("det", 1, &["$0.determinant()", "$0.determinant()?"]),
    ("charpoly", 1, &["$0.characteristic_polynomial()", "$0.characteristic_polynomial()?"]),
    ("right_kernel", 1, &["$0.kernel()?"]),
    ("len length", 1, &["$0.len()"]),
    ("append", 2, &["$0.push($1)"]),
    ("sum", 1, &["$0.iter().sum::<Padic>()", "$0.iter().sum::<i64>()", "$0.iter().sum::<i32>()"]),
    (
        "prod",
        1,
        &["$0.iter().product::<Padic>()", "$0.iter().product::<i64>()", "$0.iter().product::<i32>()"],
    ),
    ("str", 1, &["$0.to_string()"]),
];

/// A call with its receiver, if any, as the first argument.
struct Call {
    range: Range<usize>,
    name: String,
    arguments: Vec<Expr>,
    is_method: bool,
}

fn text_of(expression: &Expr) -> Option<String> {
    if let Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. }) = expression {
        Some(text.value())
    } else {
        None
    }
}

impl Context<'_> {
    /// The call whose name is at this place.
    fn call_at(&self, place: &Range<usize>) -> Option<Call> {
        self.syntax.around(place).into_iter().take(2).find_map(|(range, expression)| match expression {
            Expr::Call(call) if range_of(&call.func) == *place || range == *place => Some(Call {
                range,
                name: self.syntax.of(&call.func).into(),
                arguments: call.args.into_iter().collect(),
                is_method: false,
            }),
            Expr::MethodCall(call) if range_of(&call.method) == *place => Some(Call {
                range,
                name: call.method.to_string(),
                arguments: [*call.receiver].into_iter().chain(call.args).collect(),
                is_method: true,
            }),
            _ => None,
        })
    }

    /// An argument without its keyword.
    fn argument<'e>(&self, argument: &'e Expr) -> &'e Expr {
        if let Expr::Assign(named) = argument { &named.right } else { argument }
    }

    fn filled(&self, template: &str, call: &Call) -> String {
        let mut text = template.to_owned();
        for (index, argument) in call.arguments.iter().map(|argument| self.argument(argument)).enumerate() {
            let receiver = match argument {
                Expr::Reference(lent) => self.syntax.of(&lent.expr).into(),
                Expr::Binary(_) | Expr::Unary(_) | Expr::Range(_) => {
                    format!("({})", self.syntax.of(argument))
                }
                _ => self.syntax.of(argument).to_owned(),
            };
            text = text
                .replace(&format!("${index}."), &format!("{receiver}."))
                .replace(&format!("${index}"), self.syntax.of(argument));
        }
        text
    }

    fn printing(&self, call: &Call) -> Vec<String> {
        let arguments: Vec<&Expr> =
            call.arguments.iter().filter(|argument| !matches!(argument, Expr::Assign(_))).collect();
        let values: String = arguments
            .iter()
            .filter(|argument| text_of(argument).is_none())
            .map(|argument| format!(", {}", self.syntax.of(*argument)))
            .collect();
        let format = |field: &str| {
            let parts: Vec<String> = arguments
                .iter()
                .map(|argument| {
                    text_of(argument).map_or(field.into(), |text| text.replace('{', "{{").replace('}', "}}"))
                })
                .collect();
            format!("println!({:?}{values})", parts.join(" "))
        };
        match arguments[..] {
            [first, ..] if text_of(first).is_some_and(|text| text.contains('{')) => {
                vec![format!("println!({}{values})", self.syntax.of(first)), format("{}")]
            }
            [only] if text_of(only).is_none() => {
                vec![format!("show({})", self.syntax.of(only)), format("{:?}")]
            }
            _ => vec![format("{}"), format("{:?}")],
        }
    }

    /// For a variable that is called.
    fn applying(&self, call: &Call, type_name: &str) -> Vec<Repair> {
        let (name, made) =
            (&call.name, |reason: &str, text: String| Repair::one(reason, call.range.clone(), text));
        match (type_name.trim_start_matches('&'), &call.arguments[..]) {
            ("Qp" | "Zn", [argument]) => {
                let method = if text_of(argument).is_some() { "parse($0)?" } else { "int($0)" };
                let methods = [method, "rational($0)"].map(|method| {
                    made(
                        "a field makes its numbers by methods",
                        self.filled(&format!("{name}.{method}"), call),
                    )
                });
                methods.into_iter().chain(self.as_formula(&call.range)).collect()
            }
            ("Polynomial", [argument]) if self.types().is_integer(argument) => self.as_formula(&call.range),
            ("Polynomial" | "PadicPolynomial" | "Factor" | "PowerSeries", [_]) => {
                let at = made("it is applied by `at`", self.filled(&format!("{name}.at($0)?"), call));
                [at].into_iter().chain(self.as_formula(&call.range)).collect()
            }
            // A product with no `*`.
            (own, [_]) if types::is_exact(own) || own == "Padic" => self.as_formula(&call.range),
            _ => Vec::new(),
        }
    }

    /// For a value that is indexed, and has a method for that.
    fn indexing(&self, error: &Diagnostic, place: &Range<usize>) -> Option<Repair> {
        let is_matrix = error.mentions("Matrix`");
        let has_terms = ["Polynomial`", "`PowerSeries`", "`Factor`"].iter().any(|name| error.mentions(name));
        self.syntax.around(place).into_iter().find_map(|(own, outer)| {
            let Expr::Index(outer) = outer else { return None };
            let index = self.syntax.of(&outer.index);
            let (value, reason, call) = match (&*outer.expr, &*outer.index) {
                (value, Expr::Tuple(_)) if is_matrix => (value, BY_ENTRY, format!(".entry{index}?")),
                (Expr::Index(row), _) if is_matrix => {
                    (&*row.expr, BY_ENTRY, format!(".entry({}, {index})?", self.syntax.of(&row.index)))
                }
                (value, _) if has_terms => {
                    (value, "the coefficients are a list", format!(".coefficients()[{index}]"))
                }
                (value, _) if error.mentions("`Padic`") => {
                    (value, "a digit is read by `digit`", format!(".digit({index})?"))
                }
                _ => return None,
            };
            Some(Repair::one(reason, range_of(value).end..own.end, call))
        })
    }

    fn translations(&self, call: &Call) -> Vec<String> {
        let (name, count) = (call.name.as_str(), call.arguments.len());
        // `k.f()` is Sage's, but `f(2)` is the reader's own function.
        let is_theirs = call.is_method || name.len() > 1;
        let listed = CALLS.iter().filter(|(names, arguments, _)| {
            is_theirs && *arguments == count && names.split(' ').any(|known| known == name)
        });
        let mut templates: Vec<String> =
            listed.flat_map(|entry| entry.2).map(|&template| template.into()).collect();
        match (name, &call.arguments[..]) {
            ("print" | "println", _) if !call.is_method => {
                return self.printing(call);
            }
            ("Qp::new" | "Zn::new", [_]) => templates.push(format!("{name}($0, 20)")),
            ("roots", [_]) => templates.extend(self.field().map(|field| format!("$0.roots({field})?"))),
            ("factor" | "factors", [_]) => {
                templates.extend(self.field().map(|field| format!("$0.factors({field})?")))
            }
            ("roots", [_, _]) if call.is_method => templates.push("$0.roots_in($1)?".into()),
            ("factors" | "newton_polygon", [_, _]) if call.is_method => {
                templates.push(format!("$0.{name}()?"))
            }
            (_, [first, ..])
                if !call.is_method
                    && let Some(can_fail) = manual::method_can_fail(name) =>
            {
                let rest: Vec<String> = (1..count).map(|index| format!("${index}")).collect();
                let method = format!("{name}({}){}", rest.join(", "), if can_fail { "?" } else { "" });
                // An integer has these functions only as a number of some field.
                match self.field().filter(|_| count == 1 && self.types().is_integer(peeled(first))) {
                    Some(field) => templates.push(format!("{field}.int($0).{method}")),
                    None => templates.push(format!("$0.{method}")),
                }
            }
            _ => {}
        }
        templates.iter().filter(|_| count > 0).map(|template| self.filled(template, call)).collect()
    }

    /// The call inside `math!`, if only that has its name and would read its arguments as Rust does.
    fn in_formula(&self, call: &Call) -> Option<Repair> {
        let text = &self.text()[call.range.clone()];
        let is_rusts = self.variables.definitions.has_function(&call.name)
            || call.is_method && manual::method_can_fail(&call.name).is_some();
        let is_theirs = call.name.len() > 1 && !is_rusts && !padic_math::table::pages(&call.name).is_empty();
        let is_read = pasted::indices(&masked(text)).next().is_none()
            && !text.contains(['&', '!'])
            && Formula::read(text, 0..text.len()).is_ok();
        (is_theirs && is_read).then(|| Repair::one(IN_FORMULA, call.range.clone(), format!("math!({text})")))
    }

    fn for_call(&self, call: &Call) -> Vec<Repair> {
        let reason = format!("`{}` is written otherwise here", call.name);
        let translated = |text| Repair::one(&reason, call.range.clone(), text);
        let mut repairs = Vec::from_iter(self.translations(call).into_iter().map(translated));
        if !call.is_method && padic_core::__formula::is_function(&call.name) && call.name != "Qp" {
            repairs.extend(self.as_formula(&call.range));
        }
        repairs.extend(self.in_formula(call));
        repairs
    }

    pub(super) fn for_name(&self, error: &Diagnostic) -> Vec<Repair> {
        let (Some(place), name) = (error.range(), error.message.split('`').nth(1).unwrap_or_default()) else {
            return Vec::new();
        };
        match (error.code.as_str(), self.call_at(place)) {
            ("E0618", Some(call)) => self.applying(&call, &types::short(name)),
            // That is a missing `?`.
            ("E0599", _) if error.mentions("`Result<") => Vec::new(),
            (code, Some(call))
                if ["E0425", "E0423", "E0599", "E0061", "E0624"].contains(&code) || name == "gen" =>
            {
                self.for_call(&call)
            }
            ("E0425", None) if ["True", "False"].contains(&name) => {
                vec![Repair::one("truth is written in lower case", place.clone(), name.to_lowercase())]
            }
            ("E0615" | "E0616" | "E0609", _) => {
                vec![Repair::one("a method is called with brackets", place.end..place.end, "()")]
            }
            ("E0608", _) => Vec::from_iter(self.indexing(error, place)),
            // Rust has these names too, for other arguments.
            ("E0308" | "E0277", _) if !error.mentions("Result<") => {
                let outer = self.syntax.around(place).into_iter().nth(1).and_then(|(_, outer)| match outer {
                    Expr::Call(call) => self.call_at(&range_of(&call.func)),
                    Expr::MethodCall(call) => self.call_at(&range_of(&call.method)),
                    _ => None,
                });
                let is_shared = |call: &Call| ["append", "factor", "matrix"].contains(&call.name.as_str());
                outer.filter(is_shared).map_or(Vec::new(), |call| self.for_call(&call))
            }
            _ => Vec::new(),
        }
    }
}
