//! Powers, fractions, decimals and O(...), as a mathematician types them.

use super::{Context, Edit, Repair};
use crate::session::mending::Diagnostic;
use crate::session::reading::lexical::is_word_character;
use crate::session::reading::{is_plain_formula, peeled, range_of};
use crate::session::variables::types;
use padic_core::__formula::{self as formula, INDETERMINATE, Value};
use std::ops::Range;
use syn::{BinOp, Expr, Lit};

pub(super) const IN_FORMULA: &str =
    "inside math!(...) numbers are exact, `^` is a power, and functions are called as in PARI";

/// The length of the bracketed group or the word that these characters begin with.
fn atom_length(characters: impl Iterator<Item = char>, opening: &str, closing: &str) -> usize {
    let mut depth = 0;
    let inside = |character: &char| {
        depth += i32::from(opening.contains(*character)) - i32::from(closing.contains(*character));
        depth > 0
            || depth == 0
                && (is_word_character(*character)
                    || ".?:!".contains(*character)
                    || closing.contains(*character))
    };
    characters.take_while(inside).map(char::len_utf8).sum()
}

/// `x^2` as `x.pow(2)`. It goes by the text, since Rust gives `^` too low a precedence.
fn as_power(text: &str, operator: Range<usize>) -> Option<Vec<Edit>> {
    let (before, after) = (text[..operator.start].trim_end(), text[operator.end..].trim_start());
    let base = before.len() - atom_length(before.chars().rev(), ")]", "([");
    let digits = after.strip_prefix('-').unwrap_or(after);
    let exponent = &after[..after.len() - digits.len() + atom_length(digits.chars(), "([", ")]")];
    let (end, bare) = (
        text.len() - after.len() + exponent.len(),
        exponent.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(exponent),
    );
    if text[end..].trim_start().starts_with('^') || text[end..].starts_with("**") {
        return None;
    }
    // A machine integer would overflow.
    if before[base..].bytes().all(|byte| byte.is_ascii_digit()) {
        let power = format!("{}^{exponent}", &before[base..]);
        return Some(vec![(
            base..end,
            if is_plain_formula(&power) {
                format!("math!({power})")
            } else {
                format!("BigInt::from({}).pow({bare})", &before[base..])
            },
        )]);
    }
    let call = match bare.split_once('/').map(|(above, below)| (above.trim(), below.trim())) {
        Some(("1", below)) => format!(".nth_root({below})?"),
        Some(_) => return None,
        None => format!(".pow({bare})"),
    };
    Some(
        [(before.len()..end, call)]
            .into_iter()
            .chain(before[..base].ends_with('&').then(|| (base - 1..base, String::new())))
            .collect(),
    )
}

/// A decimal such as 0.25 as its fraction.
fn as_fraction(decimal: &str) -> Option<String> {
    let (digits, exponent) = decimal.split_once(['e', 'E']).unwrap_or((decimal, "0"));
    let (whole, places) = digits.split_once('.').unwrap_or((digits, ""));
    let exponent = exponent.parse::<i8>().ok()?;
    Some(
        formula::evaluate(&format!("{whole}{places} * 10^({exponent} - {})", places.len()), &[])
            .ok()?
            .exact()
            .ok()?
            .to_string(),
    )
}

fn is_arithmetic(operator: &BinOp) -> bool {
    matches!(
        operator,
        BinOp::Add(_) | BinOp::Sub(_) | BinOp::Mul(_) | BinOp::Div(_) | BinOp::Rem(_) | BinOp::BitXor(_)
    )
}

impl Context<'_> {
    /// The text as a formula, if it is one: with no `&`, and with fractions for decimals.
    fn formula_text(&self, range: &Range<usize>) -> Option<String> {
        let edits = self.syntax.gather(|expression| {
            let own = range_of(expression);
            match expression {
                _ if own.start < range.start || own.end > range.end => None,
                Expr::Reference(_) => Some((own.start..own.start + 1, String::new())),
                Expr::Macro(call) if call.mac.path.is_ident("math") => {
                    Some((own.start..own.start + "math!".len(), String::new()))
                }
                Expr::Lit(syn::ExprLit { lit: Lit::Float(decimal), .. }) => {
                    let fraction = as_fraction(decimal.base10_digits())?;
                    Some((
                        own.clone(),
                        if own == *range || !fraction.contains('/') {
                            fraction
                        } else {
                            format!("({fraction})")
                        },
                    ))
                }
                _ => None,
            }
        });
        let shifted =
            edits.into_iter().map(|(own, text)| (own.start - range.start..own.end - range.start, text));
        let text = Repair::new("", shifted).applied(&self.text()[range.clone()])?.replace("**", "^");
        is_plain_formula(&text).then_some(text)
    }

    /// The pieces of arithmetic around a range, the widest first.
    fn arithmetic_around(&self, range: &Range<usize>) -> Vec<Range<usize>> {
        let is_part = |(own, expression): &(Range<usize>, Expr)| match expression {
            Expr::Binary(binary) => is_arithmetic(&binary.op),
            Expr::Call(call) => {
                let name = self.syntax.of(&call.func);
                let is_applied = self.variables.type_of(name).is_some_and(|own| {
                    ["Polynomial", "PadicPolynomial", "PowerSeries", "Factor", "Qp", "Zn"]
                        .contains(&types::short(own).as_str())
                });
                own == range
                    || own.start == range.start
                    || is_applied
                    || formula::is_function(name)
                        && !self.variables.definitions.has_function(name)
                        && name != "Qp"
            }
            Expr::Unary(_) | Expr::Paren(_) | Expr::Reference(_) | Expr::Lit(_) | Expr::Path(_) => true,
            _ => false,
        };
        let parts: Vec<_> = self.syntax.around(range).into_iter().take_while(is_part).collect();
        // A part of a sum is not what the mathematician sees there, as Rust groups `^` last.
        let is_whole = |index: usize| {
            parts.get(index + 1).is_none_or(|(own, outer)| {
                !matches!(outer, Expr::Binary(_) | Expr::Unary(_))
                    || !self.text()[own.clone()].contains('^') && !self.text()[own.clone()].contains("**")
            })
        };
        (0..parts.len())
            .rev()
            .filter(|&index| is_whole(index) && !matches!(parts[index].1, Expr::Paren(_) | Expr::Path(_)))
            .map(|index| parts[index].0.clone())
            .collect()
    }

    /// The formula in the place of a range. As the argument of `.int` or `.pow`, it may need another method.
    fn replacing(&self, range: &Range<usize>, text: &str) -> Repair {
        let fraction = text.split_once('/').filter(|(above, below)| {
            [above.trim_start_matches('-'), below]
                .iter()
                .all(|term| term.trim().chars().all(is_word_character))
        });
        let fraction = fraction.map(|(above, below)| (above.trim(), below.trim()));
        let call = self.syntax.around(range).into_iter().find_map(|(own, outer)| match outer {
            Expr::MethodCall(call) if call.args.len() == 1 && range_of(peeled(&call.args[0])) == *range => {
                Some((range_of(&call.method).start..own.end, call.method.to_string()))
            }
            _ => None,
        });
        match (call, fraction) {
            (Some((own, name)), Some((above, below))) if name == "int" => {
                Repair::one("a fraction is made by `ratio`", own, format!("ratio({above}, {below})?"))
            }
            (Some((own, name)), None)
                if name == "int" && ["/", "^-", "^(-"].iter().any(|sign| text.contains(sign)) =>
            {
                Repair::one(IN_FORMULA, own, format!("rational(math!({text}))"))
            }
            (Some((own, name)), Some((above, below))) if name == "pow" => {
                let power = if above == "1" { String::new() } else { format!(".pow({above})") };
                Repair::one("a root is taken by `nth_root`", own, format!("nth_root({below})?{power}"))
            }
            _ if text.bytes().all(|byte| byte.is_ascii_digit()) => {
                Repair::one("a decimal is not exact, and an integer is", range.clone(), text)
            }
            _ => Repair::one(IN_FORMULA, range.clone(), format!("math!({text})")),
        }
    }

    /// Repairs for arithmetic that is a formula to the user.
    pub(super) fn as_formula(&self, range: &Range<usize>) -> Vec<Repair> {
        let around = self.arithmetic_around(range);
        let mut repairs: Vec<Repair> = around
            .iter()
            .filter_map(|part| Some(self.replacing(part, &self.formula_text(part)?)))
            .take(2)
            .collect();
        let Some(widest) = around.first() else { return repairs };
        let (text, mut is_ours) = (self.text(), true);
        let operators = self.syntax.gather(|expression| {
            let Expr::Binary(binary) = expression else { return None };
            let operator = Some(range_of(&binary.op)).filter(|operator| widest.contains(&operator.start))?;
            let operator = match binary.op {
                BinOp::BitXor(_) => operator,
                BinOp::Mul(_) if text[operator.end..].starts_with('*') => operator.start..operator.end + 1,
                _ => return None,
            };
            is_ours &= self.types().is_ours(&binary.left)
                && !text[..operator.start].trim_end().ends_with(|last: char| last.is_ascii_digit());
            Some(operator)
        });
        if let Some(edits) = operators
            .iter()
            .map(|operator| as_power(text, operator.clone()))
            .collect::<Option<Vec<_>>>()
            .filter(|edits| !edits.is_empty())
        {
            let is_simple = is_ours && operators.len() == 1 && !text[widest.clone()].contains(['/', '(']);
            repairs.insert(
                if is_simple { 0 } else { repairs.len() },
                Repair::new("a power is a method", edits.concat()),
            );
        }
        repairs
    }

    /// `[1, x]`, whose integers must join the field of a number in it.
    fn one_type_in_list(&self, range: &Range<usize>) -> Option<Repair> {
        let (own, Expr::Array(list)) = self.syntax.around(range).into_iter().nth(1)? else { return None };
        let types = self.types();
        let number = self.syntax.uses.iter().find(|usage| {
            own.contains(&usage.range.start) && types.of_use(usage).is_some_and(|name| name == "Padic")
        })?;
        let integers = list.elems.iter().filter(|item| types.is_integer(item));
        let in_field =
            |item| (range_of(item), format!("{}.field().int({})", number.name, self.syntax.of(item)));
        let repair = Repair::new("the items of a list have one type", integers.map(in_field));
        (!repair.edits.is_empty()).then_some(repair)
    }

    pub(super) fn for_arithmetic(&self, error: &Diagnostic) -> Vec<Repair> {
        let Some(range) = error.range() else { return Vec::new() };
        let name = error.message.split('`').nth(1).unwrap_or_default();
        let is_in_arithmetic = || {
            self.syntax
                .around(range)
                .iter()
                .take(3)
                .any(|(_, outer)| matches!(outer, Expr::Binary(binary) if is_arithmetic(&binary.op)))
        };
        let holds_formula = || {
            self.arithmetic_around(range).first().is_some_and(|widest| {
                ["O(", "^", "**"].iter().any(|sign| self.text()[widest.clone()].contains(sign))
            })
        };
        match error.code.as_str() {
            "E0425" if name == INDETERMINATE && is_in_arithmetic() && holds_formula() => {
                self.as_formula(range)
            }
            "E0425" if formula::is_function(name) && holds_formula() => self.as_formula(range),
            "E0308" if let Some(repair) = self.one_type_in_list(range) => vec![repair],
            "E0277" if ["BigInt: From<Qp>", "BigInt: From<&Qp>"].iter().any(|lack| error.mentions(lack)) => {
                let field = self.text()[range.clone()].trim_start_matches('&');
                vec![Repair::one(
                    "a prime is wanted, and not its field",
                    range.clone(),
                    format!("{field}.prime()"),
                )]
            }
            "E0614" if self.text()[..range.start].ends_with('*') => {
                self.as_formula(&(range.start - 1..range.start))
            }
            _ if error.mentions(" ^ ") || error.message.starts_with("invalid suffix") => {
                self.as_formula(range)
            }
            _ if ["{float}", "`f64`", "floating-point"].iter().any(|word| error.mentions(word)) => {
                let decimals = self.syntax.gather(|expression| {
                    matches!(expression, Expr::Lit(syn::ExprLit { lit: Lit::Float(_), .. }))
                        .then(|| range_of(expression))
                });
                decimals
                    .into_iter()
                    .min_by_key(|own| own.start.abs_diff(range.start))
                    .map(|nearest| self.as_formula(&nearest))
                    .unwrap_or_default()
            }
            _ => Vec::new(),
        }
    }

    /// The value of a formula with no variables, unless that could take long.
    fn value(&self, text: &str) -> Option<Result<Value, padic_core::Error>> {
        let is_quick = !["sum", "prod", "!", "binomial"].iter().any(|slow| text.contains(slow))
            && text.matches('^').count() < 12
            && !text
                .split('^')
                .skip(1)
                .any(|rest| rest.bytes().take_while(u8::is_ascii_digit).count() > 4 || rest.starts_with('('));
        (is_quick
            && padic_math::formula::Formula::read(text, 0..text.len())
                .ok()?
                .names
                .iter()
                .all(|name| name.is_reserved))
        .then(|| formula::evaluate(text, &[]))
    }

    /// Whether no formula is without meaning, as the root of an integer with no prime is.
    pub(super) fn formulas_have_values(&self) -> bool {
        self.syntax.formulas.iter().all(|call| {
            let is_exact = |name: &str| {
                self.variables.type_of(name).is_some_and(|own| types::is_exact(&types::short(own)))
            };
            let lacks_prime = !call.text.contains("O(")
                && call.formula.names.iter().all(|name| name.is_reserved || is_exact(&name.name))
                && ["sqrt(", "exp(", "log(", "teichmuller("].iter().any(|name| call.text.contains(name));
            self.value(&call.text)
                .map_or(!lacks_prime, |value| !value.is_err_and(|error| error.kind() == "InvalidInput"))
        })
    }
}
