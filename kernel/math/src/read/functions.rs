//! Definitions of functions, and calls.

use super::{Reader, syntax_error};
use crate::failure::{Failure, Result, Span};
use crate::table;
use crate::tree::{Call, Callee, Code, Expression, Node, Target, Variable};
use crate::value::Value;
use padic_core::__formula::INDETERMINATE;
use std::sync::Arc;

/// The functions whose arguments may have Sage's keywords, as those of methods may.
const TAKE_KEYWORDS: [&str; 4] = ["Qp", "Zp", "pAdicField", "pAdicRing"];

/// The functions that write their arguments one after another.
const JOIN_TEXTS: [&str; 4] = ["print", "print1", "Str", "error"];

/// Sage's keywords that change nothing here if they have this value.
const IDLE_KEYWORDS: [(&str, &str); 4] =
    [("p_branch", "0"), ("all", "False"), ("extend", "False"), ("type", "'capped-rel'")];

/// Sage's keywords for arguments that have the same place here.
const PLACED_KEYWORDS: [&str; 5] = ["p", "prec", "absprec", "n", "ring"];

fn no_keyword(keyword: &str, span: &Span) -> Failure {
    let reason = format!("there is no keyword {keyword} with this value: give arguments by their place");
    syntax_error(span, reason)
}

impl<'a> Reader<'a> {
    /// Whether the bracket that comes next holds only parameters, and this token follows it.
    fn has_parameters_before(&self, token: &str) -> bool {
        let (mut depth, mut in_default, mut in_text) = (0, false, false);
        for (at, character) in self.rest().char_indices() {
            match character {
                '"' => in_text = !in_text,
                _ if in_text => {}
                '(' | '[' | '{' if depth == 0 || in_default => depth += 1,
                ')' if depth == 1 => {
                    let after = self.rest()[at + 1..].trim_start_matches([' ', '\t']);
                    return after.starts_with(token) && !after.starts_with("==");
                }
                ')' | ']' | '}' if depth > 1 => depth -= 1,
                '=' if depth == 1 => in_default = true,
                ',' if depth == 1 => in_default = false,
                _ if in_default || character.is_whitespace() || super::cursor::continues_name(character) => {}
                _ => return false,
            }
        }
        false
    }

    /// `f(t) = ...`, if that comes next.
    pub(super) fn definition(&mut self, is_at_top: bool) -> Result<Option<Expression>> {
        let start = self.at;
        let head = self.attempt(|reader| {
            let (name, span) = (reader.take_name()?, start..reader.end);
            (reader.peek() == Some('(') && reader.has_parameters_before("=")).then_some((name, span))
        });
        let Some((name, span)) = head else { return Ok(None) };
        if super::FORMS.contains(&name) {
            return Err(syntax_error(
                &span,
                format!("{name} is a part of the language, and cannot be defined anew"),
            ));
        }
        let target = self.named_target(name, span)?;
        if let Variable::Global(symbol) = target.variable {
            self.symbols.all[symbol].is_function = true;
        }
        let (function, is_procedure) = self.nested(|reader| reader.function("=", is_at_top))?;
        if let Variable::Global(symbol) = target.variable {
            self.symbols.all[symbol].is_procedure = is_procedure;
        }
        Ok(Some(self.node(start, Node::Assign(Box::new(target), None, Box::new(function)))))
    }

    /// `t -> ...` or `(a, b) -> ...`, if that comes next.
    pub(super) fn lambda(&mut self) -> Result<Option<Expression>> {
        let after_name = self.rest().trim_start_matches(super::cursor::continues_name);
        let is_lambda = match self.next_character() {
            Some('(') => self.has_parameters_before("->"),
            next => {
                next.is_some_and(super::cursor::begins_name)
                    && after_name.trim_start_matches(' ').starts_with("->")
            }
        };
        is_lambda.then(|| Ok(self.function("->", false)?.0)).transpose()
    }

    fn parameters(&mut self) -> Result<Vec<(&'a str, usize, Option<Expression>)>> {
        let mut parameters: Vec<(&str, usize, Option<Expression>)> = Vec::new();
        while self.peek_operand() != Some(')') {
            let (start, name) = (self.at, self.name("the name of a parameter")?);
            if parameters.iter().any(|(earlier, ..)| *earlier == name) {
                return Err(syntax_error(&(start..self.end), format!("two parameters are called {name}")));
            }
            let default = self.eat_equals().then(|| self.expression()).transpose()?;
            parameters.push((name, self.scope.declare(name), default));
            if !self.eat(",") {
                break;
            }
        }
        Ok(parameters)
    }

    /// The parameters, this token, and the body; and whether the body is more than a formula.
    fn function(&mut self, token: &str, is_at_top: bool) -> Result<(Expression, bool)> {
        let start = self.at;
        let earlier_mentions = self.mentions.len();
        self.scope.begin_function();
        let parameters = match self.take_name() {
            Some(name) => vec![(name, self.scope.declare(name), None)],
            None => self.bracketed(["(", ")"], Self::parameters)?,
        };
        let head = &self.text[start..self.end];
        self.expect(token, &format!("`{token}`"))?;
        if self.peek_operand().is_none() {
            return Err(self.expected("the body of the function"));
        }
        let (body_start, forms_before) = (self.at, self.procedural_forms);
        let may_be_polynomial = is_at_top && matches!(parameters[..], [(_, _, None)]);
        let body = self.body(may_be_polynomial)?;
        let (is_procedure, frame) = (self.procedural_forms > forms_before, self.scope.end_function());
        let written = |text: &str| {
            text.split('"')
                .enumerate()
                .map(|(index, part)| match index % 2 {
                    0 => part.replace(|own: char| own.is_whitespace() || "{}".contains(own), ""),
                    _ => part.into(),
                })
                .collect::<Vec<_>>()
                .join("\"")
        };
        let head = written(head);
        let code = Code {
            text: format!(
                "({})->{}",
                head.strip_prefix('(').and_then(|head| head.strip_suffix(')')).unwrap_or(&head),
                written(&self.text[body_start..self.end.max(body_start)])
            ),
            indeterminate: (may_be_polynomial && !is_procedure).then(|| parameters[0].0.into()),
            parameters: parameters.into_iter().map(|(_, slot, default)| (slot, default)).collect(),
            captures: frame.captures,
            globals: self.mentions[earlier_mentions..].iter().map(|mention| mention.symbol).collect(),
            slots: frame.slots,
            body,
            source: self.source.clone(),
        };
        Ok((self.node(start, Node::Function(Arc::new(code))), is_procedure))
    }

    /// A body takes the rest of its sequence, as in GP. But `f(t) = t^2 - 2; f(3)` has always been two
    /// statements here, and a body that began with a formula and threw its value away would make no sense.
    fn body(&mut self, may_end_early: bool) -> Result<Expression> {
        let (start, forms_before) = (self.at, self.procedural_forms);
        let is_plain_start = may_end_early && !self.is_at("my") && !self.is_at("local") && !self.is_at(";");
        if !is_plain_start {
            return self.sequence();
        }
        let first = self.expression()?;
        if self.procedural_forms == forms_before || !self.eat(";") {
            return Ok(first);
        }
        let items = self.sequence_items(vec![first])?;
        Ok(self.joined(start, items))
    }

    pub(super) fn named_target(&mut self, name: &str, span: Span) -> Result<Target> {
        let variable = self.resolve(name, span.clone(), false);
        self.note_assignment(variable, &span)?;
        Ok(Target { variable, indices: Vec::new(), span })
    }

    /// The call of a name whose bracket comes next, if it has one. A method has its receiver.
    pub(super) fn named_call(
        &mut self,
        name: &str,
        span: Span,
        receiver: Option<Expression>,
    ) -> Result<Expression> {
        let (start, is_method) =
            (receiver.as_ref().map_or(span.start, |own| own.span.start), receiver.is_some());
        let mut call = self.call_with(Callee::Value(self.constant(Value::Nothing)), Vec::from_iter(receiver));
        let mut name = name;
        if self.is_at_arguments() && self.arguments(&mut call, is_method || TAKE_KEYWORDS.contains(&name))? {
            match name {
                "sqrt" | "square_root" => call.arguments.push(self.constant(Value::Small(2))),
                "nth_root" => {}
                _ => return Err(syntax_error(&span, "only sqrt and nth_root take all=True")),
            }
            name = "nth_roots";
        }
        let (ours, variable) = (table::named(name), self.resolve(name, span.clone(), true));
        let is_procedure =
            matches!(variable, Variable::Global(symbol) if self.symbols.all[symbol].is_procedure);
        self.procedural_forms += usize::from(is_procedure || ours.is_some_and(|ours| ours.has_effect));
        call.mentions_x = self.mentions_x(start);
        call.callee = Callee::Named { name: name.into(), variable, ours, is_method, span };
        Ok(self.node(start, Node::Call(Box::new(call))))
    }

    /// Whether the name x stands between this byte and the last token.
    pub(super) fn mentions_x(&self, start: usize) -> bool {
        self.text[start..self.end]
            .split(|own| !super::cursor::continues_name(own) && own != '\'')
            .any(|word| word == INDETERMINATE)
    }

    pub(super) fn call_with(&mut self, callee: Callee, arguments: Vec<Expression>) -> Call {
        Call { callee, arguments, output: None, x: self.meaning(INDETERMINATE), mentions_x: false }
    }

    /// A call that the reader makes up, of a function that no variable hides.
    pub(super) fn call_of_ours(
        &mut self,
        start: usize,
        name: &str,
        arguments: Vec<Expression>,
    ) -> Expression {
        let call = self.call_with(Callee::Ours(table::named(name).expect("the table has it")), arguments);
        self.node(start, Node::Call(Box::new(call)))
    }

    /// Adds the arguments in the bracket that comes next. Gives whether Sage's `all=True` is among them.
    pub(super) fn arguments(&mut self, call: &mut Call, takes_keywords: bool) -> Result<bool> {
        let joins_texts = JOIN_TEXTS.iter().any(|name| self.text[..self.end].ends_with(name));
        self.bracketed(self.argument_brackets(), |reader| {
            let mut wants_all = false;
            if reader.peek_operand() == Some(')') {
                return Ok(false);
            }
            loop {
                reader.peek_operand();
                let start = reader.at;
                let keyword = reader
                    .attempt(|reader| reader.take_name().filter(|_| takes_keywords && reader.eat_equals()));
                if reader.take("&") {
                    let name = reader.name("the variable that gets the second result")?;
                    call.output = Some(reader.named_target(name, start..reader.end)?);
                } else {
                    let argument = reader.sequence()?;
                    match keyword.map(|keyword| (keyword, &reader.text[argument.span.clone()])) {
                        Some(("all", "True")) => wants_all = true,
                        Some(pair) if IDLE_KEYWORDS.contains(&pair) || pair.0 == "names" => {}
                        Some((keyword, _)) if !PLACED_KEYWORDS.contains(&keyword) => {
                            return Err(no_keyword(keyword, &(start..reader.end)));
                        }
                        _ => call.arguments.push(argument),
                    }
                }
                // gp joins a text to what stands beside it, as in print("p = "p).
                let is_beside_text = reader.text[..reader.end].ends_with('"') || reader.peek() == Some('"');
                let is_pythons =
                    reader.text.get(start..reader.end) == Some("f") && reader.rest().starts_with('"');
                let is_joined = joins_texts
                    && !is_pythons
                    && is_beside_text
                    && reader.peek().is_some_and(|next| !")]};".contains(next));
                if !reader.eat(",") && !is_joined {
                    return Ok(wants_all);
                }
            }
        })
    }
}
