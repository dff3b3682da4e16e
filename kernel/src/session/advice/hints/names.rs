//! Sage's, PARI's and Python's names, and their ways of calling.

use super::{BY_ENTRY, Context, Repair};
use crate::session::advice::manual;
use crate::session::mending::Diagnostic;
use crate::session::reading::{peeled, range_of};
use crate::session::variables::types;
use std::ops::Range;
use syn::{Expr, Lit};

/// Their names, the number of arguments with any receiver, and our ways to write the call. `$0` is the
/// receiver or the first argument, and `$a` is that with no brackets added.
const CALLS: &[(&str, usize, &[&str])] = &[
    ("Qp Zp pAdicField pAdicRing", 1, &["Qp::new($0, 20)?"]),
    ("Qp Zp pAdicField pAdicRing", 2, &["Qp::new($0, $1)?"]),
    ("precision_absolute prec", 1, &["$0.precision()"]),
    ("padicprec", 2, &["$0.precision()"]),
    ("precision_relative precision_cap", 1, &["$0.significant_digits()"]),
    ("add_bigoh", 2, &["$0.truncate($1)"]),
    ("expansion list", 1, &["$0.digits()", "$0"]),
    ("unit_part", 1, &["$0.unit()?"]),
    ("rational_reconstruction bestappr", 1, &["$0.to_rational()?"]),
    ("abs", 1, &["$0.norm()", "$0.abs()"]),
    ("ordp", 1, &["$0.valuation()"]),
    ("valuation ord", 2, &["math!(valuation($a, $1))", "$0.valuation()"]),
    ("parent", 1, &["$0.field()"]),
    ("residue", 1, &["$0.truncate(1).to_bigint()?"]),
    ("residue", 2, &["$0.truncate($1).to_bigint()?"]),
    ("uniformizer uniformiser", 1, &["$0.uniformiser()"]),
    ("ext", 2, &["$0.extension($1)?"]),
    ("gen", 1, &["$0.generator()"]),
    ("e ramification_degree absolute_e", 1, &["$0.ramification_index()"]),
    ("f inertia_degree residue_class_degree absolute_f", 1, &["$0.residue_degree()"]),
    ("modulus polynomial", 1, &["$0.defining_polynomial()", "$0.to_polynomial()?"]),
    ("residue_field residue_class_field", 1, &["$0.residue_polynomial()"]),
    ("zeta primitive_root_of_unity", 2, &["$0.root_of_unity($1)?"]),
    ("base_ring ground_ring", 1, &["$0.base_field()", "$0.field()"]),
    ("factor", 1, &["$0.factors()?"]),
    ("factor", 2, &["$0.factors($1)?"]),
    ("factorpadic", 3, &["$0.factors(Qp::new($1, $2)?)?"]),
    ("newton_slopes", 1, &["$0.newton_polygon()?.root_valuations()"]),
    ("newton_slopes newtonpoly", 2, &["$0.newton_polygon($1)?.root_valuations()"]),
    ("change_ring", 2, &["$0.to_padic($1)?"]),
    ("hilbert", 2, &["$0.hilbert_symbol($1)?"]),
    ("algebraic_dependency", 2, &["$0.algdep($1)?"]),
    ("polresultant", 2, &["$0.resultant($1)?"]),
    ("poldisc disc", 1, &["$0.discriminant()?"]),
    ("reverse serreverse", 1, &["$0.reversion()?"]),
    ("solve_right matsolve", 2, &["$0.solve($1)?"]),
    ("right_kernel matker", 1, &["$0.kernel()?"]),
    ("elementary_divisors matsnf", 1, &["$0.smith_valuations()?"]),
    ("square_root", 1, &["$0.sqrt()?"]),
    ("sqrtn", 2, &["$0.nth_root($1)?"]),
    ("inverse inverse_of_unit", 1, &["$0.inv()?"]),
    ("issquare", 1, &["$0.is_square()"]),
    ("ispower", 2, &["$0.is_power($1)?"]),
    ("ln log", 1, &["$0.log()?"]),
    ("log", 2, &["$0.log()?"]),
    ("teichmuller", 2, &["$0.int($1).teichmuller()?", "$1.teichmuller()?"]),
    ("polrootspadic", 3, &["$0.roots(Qp::new($1, $2)?)?"]),
    ("padicappr", 2, &["$0.hensel($1)?"]),
    ("subst", 3, &["$0.at($2)?"]),
    ("deriv diff", 1, &["$0.derivative()"]),
    ("poldegree", 1, &["$0.degree()"]),
    ("xgcd gcdext", 2, &["$0.extended_gcd($1)"]),
    ("radical", 1, &["$0.squarefree_part()"]),
    ("squarefree_decomposition", 1, &["$0.squarefree_factors()"]),
    ("det matdet", 1, &["$0.determinant()", "$0.determinant()?"]),
    ("charpoly", 1, &["$0.characteristic_polynomial()", "$0.characteristic_polynomial()?"]),
    ("minpoly", 1, &["$0.minimal_polynomial()", "$0.minimal_polynomial()?"]),
    ("nrows", 1, &["$0.size()", "$0.dimensions().0"]),
    ("ncols", 1, &["$0.size()", "$0.dimensions().1"]),
    ("identity_matrix matid", 1, &["Matrix::identity($a)?"]),
    ("companion_matrix matcompanion", 1, &["Matrix::companion($a)?"]),
    ("len length", 1, &["$0.len()"]),
    ("append", 2, &["$0.push($1)"]),
    ("sum", 1, &["$0.iter().sum::<Padic>()", "$0.iter().sum::<i64>()", "$0.iter().sum::<i32>()"]),
    (
        "prod",
        1,
        &["$0.iter().product::<Padic>()", "$0.iter().product::<i64>()", "$0.iter().product::<i32>()"],
    ),
    ("str", 1, &["$0.to_string()"]),
    ("plot list_plot", 1, &["$0.plot()"]),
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
        let mut text = template.replace("$a", self.syntax.of(self.argument(&call.arguments[0])));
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
            ("Qp", [_, _]) => vec![made(
                "a field makes its numbers by methods",
                self.filled(&format!("{name}.int($0).truncate($1)"), call),
            )],
            ("Polynomial", [argument]) if !self.types().is_integer(argument) => {
                [made("a polynomial is applied by `at`", self.filled(&format!("{name}.at($0)?"), call))]
                    .into_iter()
                    .chain(self.as_formula(&call.range))
                    .collect()
            }
            ("Polynomial", [_]) => self.as_formula(&call.range),
            ("PadicPolynomial" | "Factor" | "PowerSeries", [_]) => {
                let at = made("it is applied by `at`", self.filled(&format!("{name}.at($0)?"), call));
                [at].into_iter().chain(self.as_formula(&call.range)).collect()
            }
            (_, [_])
                if types::is_exact(type_name)
                    || type_name == "Padic"
                    || self.syntax.text[call.range.clone()]
                        .starts_with(|first: char| first.is_ascii_digit()) =>
            {
                let at = call.range.start + name.len();
                vec![Repair::one("a product needs its `*`", at..at, " * ")]
            }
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
        let has_keyword = |keyword: &str| {
            call.arguments.iter().any(
                |argument| matches!(argument, Expr::Assign(named) if self.syntax.of(&named.left) == keyword),
            )
        };
        // `k.f()` is Sage's, but `f(2)` is the reader's own function.
        let is_theirs = call.is_method || name.len() > 1;
        let listed = CALLS.iter().filter(|(names, arguments, _)| {
            is_theirs && *arguments == count && names.split(' ').any(|known| known == name)
        });
        let mut templates: Vec<String> =
            listed.flat_map(|entry| entry.2).map(|&template| template.into()).collect();
        match (name, &call.arguments[..]) {
            ("print" | "println" | "printf" | "pretty_print", _) if !call.is_method => {
                return self.printing(call);
            }
            ("nth_root", [_, _, _]) if has_keyword("all") => templates.push("$0.nth_roots($1)?".into()),
            ("sqrt", [_, _]) if has_keyword("all") => templates.push("$0.nth_roots(2)?".into()),
            ("log", [_, _]) if !has_keyword("p_branch") => templates.clear(),
            ("Qp::new" | "Zn::new", [_]) => templates.push(format!("{name}($0, 20)")),
            ("matrix" | "Matrix", [.., rows @ Expr::Array(_)]) => {
                let owner = self.syntax.of(&call.arguments[0]);
                let is_field =
                    count == 2 && (call.is_method || self.field().is_some_and(|field| field == owner));
                let field = if is_field { format!("{owner}.") } else { String::new() };
                return vec![format!("{field}matrix({:?})?", self.syntax.of(rows))];
            }
            ("roots", [_]) => templates.extend(self.field().map(|field| format!("$0.roots({field})?"))),
            ("factor" | "factors", [_]) => {
                templates.extend(self.field().map(|field| format!("$0.factors({field})?")))
            }
            ("roots", [_, _]) if call.is_method => templates.push("$0.roots_in($1)?".into()),
            ("factors" | "newton_polygon", [_, _]) if call.is_method => {
                templates.push(format!("$0.{name}()?"))
            }
            ("crt" | "CRT", [Expr::Array(residues), Expr::Array(moduli)]) => {
                let pairs: Vec<String> = residues
                    .elems
                    .iter()
                    .zip(&moduli.elems)
                    .map(|(a, n)| format!("({}, {})", self.syntax.of(a), self.syntax.of(n)))
                    .collect();
                return vec![format!("chinese([{}])?.solution()", pairs.join(", "))];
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

    pub(super) fn for_name(&self, error: &Diagnostic) -> Vec<Repair> {
        let (Some(place), name) = (error.range(), error.message.split('`').nth(1).unwrap_or_default()) else {
            return Vec::new();
        };
        // A keyword argument is reported as a missing variable.
        let keyword = self.syntax.around(place).into_iter().nth(2).and_then(|(_, outer)| match outer {
            Expr::MethodCall(call) if self.text()[place.end..].trim_start().starts_with('=') => {
                Some(range_of(&call.method))
            }
            _ => None,
        });
        match (error.code.as_str(), self.call_at(keyword.as_ref().unwrap_or(place))) {
            ("E0618", Some(call)) => self.applying(&call, &types::short(name)),
            // That is a missing `?`.
            ("E0599", _) if error.mentions("`Result<") => Vec::new(),
            (code, Some(call))
                if ["E0425", "E0423", "E0599", "E0061", "E0624"].contains(&code) || name == "gen" =>
            {
                let reason = if call.is_method || !["print", "Qp"].contains(&call.name.as_str()) {
                    format!("`{}` is written otherwise here", call.name)
                } else {
                    format!("`{}` is not a function here", call.name)
                };
                let repairs = self
                    .translations(&call)
                    .into_iter()
                    .map(|text| Repair::one(&reason, call.range.clone(), text));
                let is_function =
                    !call.is_method && padic_core::__formula::is_function(&call.name) && call.name != "Qp";
                repairs.chain(if is_function { self.as_formula(&call.range) } else { Vec::new() }).collect()
            }
            ("E0425", None) if ["True", "False"].contains(&name) => {
                vec![Repair::one("truth is written in lower case", place.clone(), name.to_lowercase())]
            }
            ("E0425", None) if ["QQ", "ZZ"].contains(&name) => {
                let outer = self.syntax.around(place).into_iter().find_map(|(_, outer)| {
                    if let Expr::Call(call) = outer { self.call_at(&range_of(&call.func)) } else { None }
                });
                outer
                    .iter()
                    .flat_map(|call| {
                        self.translations(call).into_iter().map(|text| {
                            Repair::one("a matrix is read from its text", call.range.clone(), text)
                        })
                    })
                    .collect()
            }
            ("E0615" | "E0616" | "E0609", _) => {
                vec![Repair::one("a method is called with brackets", place.end..place.end, "()")]
            }
            ("E0608", _) => Vec::from_iter(self.indexing(error, place)),
            ("E0308", _) => {
                let outer = self.syntax.around(place).into_iter().nth(1).and_then(|(_, outer)| match outer {
                    Expr::Call(call) if self.syntax.of(&call.func) == "matrix" => {
                        self.call_at(&range_of(&call.func))
                    }
                    Expr::MethodCall(call) if call.method == "append" || call.method == "matrix" => {
                        self.call_at(&range_of(&call.method))
                    }
                    _ => None,
                });
                outer
                    .iter()
                    .flat_map(|call| {
                        self.translations(call).into_iter().map(|text| {
                            Repair::one(
                                format!("`{}` is written otherwise here", call.name),
                                call.range.clone(),
                                text,
                            )
                        })
                    })
                    .collect()
            }
            _ => Vec::new(),
        }
    }
}
