//! The usual slips of someone new to Rust, each with its mended line.

use super::excerpt::{Edit, mended};
use super::{Adviser, Diagnostic};
use crate::session::cell::{Cell, Syntax, bindings, is_word_character, range_of};
use crate::session::memory::Gone;
use std::ops::Range;
use syn::{BinOp, Expr, Lit, Pat};

fn insertion(at: usize, text: &str) -> Edit {
    (at..at, text.into())
}

/// Makes every use of `name` by value leave it in place: `&x` where that does, else `x.clone()`.
fn lend(text: &str, syntax: &Syntax, name: &str) -> Vec<Edit> {
    let is_name = |expression: &&Expr| text[range_of(*expression)] == *name;
    let mut edits = Vec::new();
    for expression in &syntax.expressions() {
        let (lent, cloned): (Vec<&Expr>, Vec<&Expr>) = match expression {
            Expr::Binary(binary)
                if matches!(
                    binary.op,
                    BinOp::Add(_) | BinOp::Sub(_) | BinOp::Mul(_) | BinOp::Div(_) | BinOp::Rem(_)
                ) =>
            {
                (vec![&binary.left, &binary.right], Vec::new())
            }
            Expr::Binary(binary) if text[range_of(&binary.op)].starts_with(['+', '-', '*', '/']) => {
                (vec![&binary.right], Vec::new())
            }
            Expr::Call(call) if &text[range_of(&call.func)] == "show" => {
                (call.args.iter().collect(), Vec::new())
            }
            Expr::Call(call) => (Vec::new(), call.args.iter().collect()),
            Expr::MethodCall(call) => (Vec::new(), call.args.iter().collect()),
            _ => continue,
        };
        edits.extend(lent.into_iter().filter(is_name).map(|operand| insertion(range_of(operand).start, "&")));
        edits.extend(
            cloned.into_iter().filter(is_name).map(|argument| insertion(range_of(argument).end, ".clone()")),
        );
    }
    if edits.is_empty() {
        // `let y = x`, `-x`, `(x, y)`, `for _ in x`: the first use that is neither lent nor a receiver.
        let is_whole =
            |range: &Range<usize>| !text[..range.start].ends_with('&') && !text[range.end..].starts_with('.');
        let uses = syntax
            .expressions()
            .into_iter()
            .filter(|expression| is_name(&expression))
            .map(|expression| range_of(&expression));
        edits.extend(uses.filter(is_whole).take(1).map(|range| insertion(range.end, ".clone()")));
    }
    edits
}

/// The length of the bracketed group or the word that these characters begin with.
fn atom_length(characters: impl Iterator<Item = char>, opening: &str, closing: &str) -> usize {
    let mut depth = 0;
    let inside = |character: &char| {
        depth += i32::from(opening.contains(*character)) - i32::from(closing.contains(*character));
        depth > 0
            || depth == 0
                && (is_word_character(*character)
                    || ".?:".contains(*character)
                    || closing.contains(*character))
    };
    characters.take_while(inside).map(char::len_utf8).sum()
}

/// `x^2` as `x.pow(2)`. It goes by the text, since Rust gives `^` too low a precedence.
pub(super) fn as_power(text: &str, operator: Range<usize>) -> Vec<Edit> {
    let (before, after) = (text[..operator.start].trim_end(), text[operator.end..].trim_start());
    let base = before.len() - atom_length(before.chars().rev(), ")]", "([");
    let digits = after.strip_prefix('-').unwrap_or(after);
    let exponent = &after[..after.len() - digits.len() + atom_length(digits.chars(), "([", ")]")];
    let bare = exponent.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(exponent);
    let suffix = if before[base..].bytes().all(|byte| byte.is_ascii_digit()) { "_i64" } else { "" };
    let mut edits =
        vec![(before.len()..text.len() - after.len() + exponent.len(), format!("{suffix}.pow({bare})"))];
    edits.extend(before[..base].ends_with('&').then(|| (base - 1..base, String::new())));
    edits
}

/// A decimal such as 0.25 as the terms of its fraction.
fn decimal_terms(decimal: &str) -> Option<(u64, u64)> {
    let (whole, places) = decimal.split_once('.')?;
    let (mut numerator, mut denominator) =
        (format!("{whole}{places}").parse::<u64>().ok()?, 10u64.checked_pow(places.len() as u32)?);
    for factor in [2, 5] {
        while numerator % factor == 0 && denominator % factor == 0 {
            (numerator, denominator) = (numerator / factor, denominator / factor);
        }
    }
    Some((numerator, denominator))
}

impl Adviser<'_> {
    pub(super) fn hint(&self, diagnostic: &Diagnostic) -> Option<String> {
        let place = diagnostic.labels.first()?.range.clone();
        let (text, quoted) = (&self.cell.rust, diagnostic.message.split('`').nth(1).unwrap_or_default());
        match diagnostic.code.as_str() {
            "unkept" => self.unkept(place),
            "E0382" => Some(format!(
                "using `{quoted}` by value gives it away. Lend it with `&`, or copy it with `.clone()`:{}",
                mended(text, lend(text, self.syntax, quoted))?
            )),
            "E0425" => self.missing(quoted, place),
            _ if diagnostic.mentions("non-static") => Some(
                "a variable that lives on to later cells cannot hold a `&`. Keep a copy, with `.clone()`."
                    .into(),
            ),
            _ if diagnostic.mentions(" ^ ") => self.power(),
            "E0614" if text[..place.start].ends_with('*') => Some(format!(
                "Rust has no `**`. A power is a method:{}",
                mended(text, as_power(text, place.start - 1..place.start + 1))?
            )),
            _ if diagnostic.mentions("{float}")
                || diagnostic.mentions("f64")
                || diagnostic.mentions("floating-point") =>
            {
                self.float(place)
            }
            _ if diagnostic.mentions("not `Option`s") => Some(format!(
                "this is an Option, which has no error to report:{}",
                mended(text, vec![(place, ".unwrap()".into())])?
            )),
            _ if diagnostic.mentions("Result<") => self.question_mark(diagnostic, place),
            _ => None,
        }
    }

    fn missing(&self, name: &str, place: Range<usize>) -> Option<String> {
        let text = &self.cell.rust;
        Some(match self.memory.gone.get(name) {
            Some(Gone::Moved { count, cell }) => {
                let lines = Cell::new(cell)
                    .parse()
                    .ok()
                    .and_then(|syntax| mended(cell, lend(cell, &syntax, name)))
                    .unwrap_or_default();
                format!(
                    "cell [{count}] used `{name}` by value, which moved it away. Run its `let` again, and in that cell lend it with `&` or copy it:{lines}"
                )
            }
            Some(Gone::Restarted) => {
                format!("`{name}` was lost when the worker restarted. Run the cell that makes it again.")
            }
            Some(Gone::TypeChanged) => format!("the type of `{name}` was defined anew. Make `{name}` again."),
            None if self.variables.contains_key(name) => format!(
                "this cell defines the type of `{name}` anew, so its old value cannot be used. Make `{name}` again."
            ),
            None if text[place.end..].trim_start().starts_with('=')
                && !text[place.end..].trim_start().starts_with("==") =>
            {
                format!("a new variable needs `let`:{}", mended(text, vec![insertion(place.start, "let ")])?)
            }
            None => return None,
        })
    }

    fn power(&self) -> Option<String> {
        let operator = |expression: &Expr| {
            if let Expr::Binary(syn::ExprBinary { op: op @ BinOp::BitXor(_), .. }) = expression {
                Some(range_of(op))
            } else {
                None
            }
        };
        let edits = self
            .syntax
            .expressions()
            .iter()
            .filter_map(operator)
            .flat_map(|operator| as_power(&self.cell.rust, operator))
            .collect();
        Some(format!("in Rust `^` is exclusive or. A power is a method:{}", mended(&self.cell.rust, edits)?))
    }

    /// The name of a field to write in a mended line.
    fn field(&self) -> String {
        let is_field = |local: &&syn::Local| {
            local
                .init
                .as_ref()
                .is_some_and(|init| self.cell.rust[range_of(&init.expr)].starts_with("Qp::new"))
        };
        let here = self
            .syntax
            .locals()
            .filter(is_field)
            .flat_map(|local| bindings(&local.pat))
            .map(|(name, ..)| name)
            .last();
        here.or_else(|| {
            self.variables
                .iter()
                .filter(|(_, type_name)| *type_name == "Qp")
                .min_by_key(|(name, _)| name.len())
                .map(|(name, _)| name.clone())
        })
        .unwrap_or("q".into())
    }

    /// The fraction with these terms in the place of `range`; inside `.int(...)`, as `.ratio(...)?`.
    pub(super) fn as_ratio(&self, range: Range<usize>, terms: &str) -> Option<String> {
        let text = &self.cell.rust;
        let (before, after) = (text[..range.start].trim_end(), text[range.end..].trim_start());
        let (call, sign) = before.strip_suffix('-').map_or((before, ""), |call| (call, "-"));
        let edit = match call.strip_suffix(".int(").zip(after.strip_prefix(')')) {
            Some((receiver, rest)) => {
                (receiver.len()..text.len() - rest.len(), format!(".ratio({sign}{terms})?"))
            }
            None => (range, format!("{}.ratio({terms})?", self.field())),
        };
        mended(text, vec![edit])
    }

    fn float(&self, place: Range<usize>) -> Option<String> {
        let decimal = |expression: &Expr| {
            if let Expr::Lit(syn::ExprLit { lit: Lit::Float(float), .. }) = expression {
                decimal_terms(float.base10_digits())
            } else {
                None
            }
        };
        let fraction = |expression: &Expr| match expression {
            Expr::Binary(syn::ExprBinary { left, op: BinOp::Div(_), right, .. }) => decimal(left)
                .zip(decimal(right))
                .and_then(|((a, b), (c, d))| a.checked_mul(d).zip(b.checked_mul(c))),
            other => decimal(other),
        };
        let floats = self
            .syntax
            .expressions()
            .into_iter()
            .filter_map(|expression| Some((range_of(&expression), fraction(&expression)?)));
        let (range, (numerator, denominator)) =
            floats.min_by_key(|(range, _)| range.start.abs_diff(place.start))?;
        let line = match self.cell.rust[..range.start].strip_suffix(".pow(") {
            _ if denominator == 1 => mended(&self.cell.rust, vec![(range, numerator.to_string())]),
            Some(receiver) if numerator == 1 => mended(
                &self.cell.rust,
                vec![(receiver.len()..range.end + 1, format!(".nth_root({denominator})?"))],
            ),
            _ => self.as_ratio(range, &format!("{numerator}, {denominator}")),
        };
        Some(format!("a float is not exact, so it has no p-adic digits. Use integers:{}", line?))
    }

    fn question_mark(&self, diagnostic: &Diagnostic, place: Range<usize>) -> Option<String> {
        let text = &self.cell.rust;
        let operand = |expression: &Expr| match expression {
            Expr::MethodCall(call) if range_of(&call.method) == place => Some(range_of(&call.receiver)),
            Expr::Binary(binary) if range_of(&binary.op) == place && diagnostic.code == "E0277" => {
                Some(range_of(&binary.right))
            }
            Expr::Binary(binary) if range_of(&binary.op) == place => Some(range_of(&binary.left)),
            _ => None,
        };
        let value = self.syntax.expressions().iter().find_map(operand).unwrap_or(place);
        let name = text[value.clone()].trim_start_matches('&');
        let reason = "a call that can fail gives a Result, and `?` takes the value out of it";
        let local = self
            .syntax
            .locals()
            .filter(|local| {
                range_of(*local).end <= value.start
                    && matches!(&local.pat, Pat::Ident(bound) if bound.ident == name)
            })
            .last();
        Some(match (local.and_then(|local| local.init.as_ref()), self.memory.definitions.get(name)) {
            (Some(init), _) => {
                format!("{reason}:{}", mended(text, vec![insertion(range_of(&init.expr).end, "?")])?)
            }
            (None, Some((count, line))) => format!(
                "{reason}. In cell [{count}], write:\n    {}?;",
                line.trim_end_matches([';', '?', '\n'])
            ),
            (None, None) => format!("{reason}:{}", mended(text, vec![insertion(value.end, "?")])?),
        })
    }

    fn unkept(&self, place: Range<usize>) -> Option<String> {
        let text = &self.cell.rust;
        let local = self.syntax.locals().find(|local| range_of(*local).contains(&place.start))?;
        let name = &text[place];
        let Expr::Closure(closure) = &*local.init.as_ref()?.expr else {
            return Some(format!(
                "write its type, as in `let {name}: Vec<Padic> = ...`, or put the lines that use it inside {{ }}. An iterator can end in `.collect::<Vec<_>>()`."
            ));
        };
        let parameter = |pattern: &Pat| match pattern {
            Pat::Type(typed) => (text[range_of(&typed.pat)].to_owned(), text[range_of(&typed.ty)].to_owned()),
            bare => (text[range_of(bare)].to_owned(), "&Padic".to_owned()),
        };
        let types = closure.inputs.iter().map(|pattern| parameter(pattern).1).collect::<Vec<_>>().join(", ");
        let result = match (&closure.output, closure.inputs.first().map(|first| parameter(first).1)) {
            (syn::ReturnType::Type(_, written), _) => text[range_of(written)].to_owned(),
            (_, Some(first))
                if !first.contains("Padic") && !text[range_of(&closure.body)].contains(".int(") =>
            {
                first.trim_start_matches('&').into()
            }
            _ => "Padic".into(),
        };
        let (body, moved) = (range_of(closure), if closure.capture.is_some() { "" } else { "move " });
        let edits = vec![
            insertion(range_of(&local.pat).end, &format!(": Box<dyn Fn({types}) -> {result}>")),
            insertion(body.start, &format!("Box::new({moved}")),
            insertion(body.end, ")"),
        ];
        Some(format!(
            "write the closure where it is used, or make it a `fn`, or box it with its type:{}",
            mended(text, edits)?
        ))
    }
}
