//! Turns methods and equations, as they are written on paper, into programs.

use super::arithmetic::{self, combine};
use super::check::{counted, folding};
use super::{INDETERMINATE, Value, check, evaluate, functions, is_function};
use crate::error::Error;
use crate::exact::Polynomial;
use crate::limits;
use crate::notation::TextResult;
use crate::notation::grammar::{Computed, Expression, Flagged, Node, Statement};
use crate::notation::tokens::Tokens;
use crate::number::{Operator, Padic, Qp, checked_root_degree, exact_root};
use crate::program::{Function, Operation, Program, whole};
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::collections::{BTreeSet, HashMap};

const MOST_OPERATIONS: usize = 10_000;

#[derive(Clone)]
pub(super) enum Term {
    Exact(BigRational),
    /// The value of this operation.
    Computed(usize),
}

/// Which root of an exact number a formula means, where that number has an exact root.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ExactRoots {
    /// The exact one, unless the formula takes a p-adic root of the same degree. Then the field chooses
    /// both, so that sqrt(9) is the value of sqrt(9 + x) at 0.
    Consistent,
    /// The exact one, as in the values that earlier releases stored.
    AlwaysExact,
}

/// The program of the terms that `results` compiles, and the names that it leaves free.
pub(super) fn compile<'a>(
    tokens: &'a Tokens<'a>,
    unknowns: Option<Vec<String>>,
    field: Option<&'a Qp>,
    exact_roots: ExactRoots,
    results: impl Fn(&mut Compiler<'a>) -> TextResult<Vec<Term>>,
) -> TextResult<(Program, Vec<String>)> {
    let mut compiler = Compiler::new(tokens, unknowns.clone(), field, BTreeSet::new());
    let mut terms = results(&mut compiler)?;
    let degree = |operation: &Operation| {
        if let Operation::Apply(Function::Root(n), _) = operation { Some(*n) } else { None }
    };
    let degrees = BTreeSet::from_iter(compiler.operations.iter().filter_map(degree));
    if exact_roots == ExactRoots::Consistent && !degrees.is_empty() {
        compiler = Compiler::new(tokens, unknowns, field, degrees);
        terms = results(&mut compiler)?;
    }
    let results = terms.into_iter().map(|result| compiler.place(result)).collect();
    Ok((Program::new(compiler.operations, compiler.balls, results), compiler.unknowns.unwrap_or_default()))
}

pub(super) struct Compiler<'a> {
    pub(super) tokens: &'a Tokens<'a>,
    /// The names that equations leave free; `None` in a method, which has x, f and a.
    unknowns: Option<Vec<String>>,
    /// The field whose `a` or `pi` an O(...) may name.
    field: Option<&'a Qp>,
    /// Later names hide earlier ones.
    pub(super) names: Vec<(&'a str, Term)>,
    operations: Vec<Operation>,
    places: HashMap<Operation, usize>,
    balls: Vec<Padic>,
    terms_read: usize,
    /// The degrees of the roots that are left to the field, even those of exact numbers.
    padic_roots: BTreeSet<u64>,
}

impl<'a> Compiler<'a> {
    fn new(
        tokens: &'a Tokens<'a>,
        unknowns: Option<Vec<String>>,
        field: Option<&'a Qp>,
        padic_roots: BTreeSet<u64>,
    ) -> Self {
        let (names, operations, places, balls) = Default::default();
        Self { tokens, unknowns, field, names, operations, places, balls, terms_read: 0, padic_roots }
    }

    /// The left side less the right.
    pub(super) fn equation(&mut self, (left, right): &'a Statement) -> TextResult<Term> {
        let left = self.term(left)?;
        right.as_ref().map_or(Ok(left.clone()), |right| {
            let right = self.term(right)?;
            self.combined(left, Operator::Subtract, right, 0)
        })
    }

    /// An exponent or a count, which is a fraction if exact roots make it one.
    fn exponent(&mut self, expression: &'a Expression) -> TextResult<Term> {
        let padic_roots = std::mem::take(&mut self.padic_roots);
        let term = self.term(expression);
        self.padic_roots = padic_roots;
        match term? {
            Term::Computed(_) if !self.padic_roots.is_empty() => self.term(expression),
            term => Ok(term),
        }
    }

    /// What is written twice is computed once.
    pub(super) fn push(&mut self, operation: Operation) -> Term {
        let key = match &operation {
            Operation::Divide(a, b, _) => Operation::Divide(*a, *b, String::new()),
            other => other.clone(),
        };
        Term::Computed(*self.places.entry(key).or_insert_with(|| {
            self.operations.push(operation);
            self.operations.len() - 1
        }))
    }

    pub(super) fn place(&mut self, term: Term) -> usize {
        match term {
            Term::Computed(index) => index,
            Term::Exact(exact) => {
                let term = self.push(Operation::Exact(exact));
                self.place(term)
            }
        }
    }

    pub(super) fn term(&mut self, expression: &'a Expression) -> TextResult<Term> {
        self.terms_read += 1;
        if self.operations.len() > MOST_OPERATIONS || self.terms_read > 10 * MOST_OPERATIONS {
            return Err(Error::TooLarge("the formula is past the limit of 10,000 operations".into()).into());
        }
        if self.unknowns.is_none()
            && let Some(term) = self.of_method(expression)?
        {
            return Ok(term);
        }
        match &expression.node {
            Node::Number(number) => Ok(Term::Exact(whole(number.clone()))),
            Node::Name(name) => self.named(name, expression.at),
            Node::Sum(terms) => self.chain(whole(0), terms, [Operator::Add, Operator::Subtract]),
            Node::Product(factors) => self.chain(whole(1), factors, [Operator::Multiply, Operator::Divide]),
            Node::Computed(computed) if let Computed::Power(base, exponent) = &**computed => {
                let (at, base, exponent) = (base.at, self.term(base)?, self.exponent(exponent)?);
                self.power(base, exponent, at)
            }
            _ if let Some((name, arguments)) = expression.as_call()
                && let Some(term) = self.called(name, arguments)? =>
            {
                Ok(term)
            }
            _ if let Some((name, _)) = expression.as_call()
                && name.starts_with(char::is_alphabetic)
                && !is_function(name) =>
            {
                let reason = format!(
                    "formulas have no function {name}: a derivative is f'(x), and a product {name} * (...)"
                );
                Err(self.tokens.error_at(expression.at, &reason))
            }
            _ => self.evaluated(expression),
        }
    }

    fn named(&mut self, name: &str, at: usize) -> TextResult<Term> {
        if let Some((_, term)) = self.names.iter().rfind(|(known, _)| *known == name) {
            return Ok(term.clone());
        }
        let index = match &mut self.unknowns {
            Some(unknowns) => unknowns.iter().position(|known| known == name).unwrap_or_else(|| {
                unknowns.push(name.into());
                unknowns.len() - 1
            }),
            None => return self.free_in_method(name, at),
        };
        Ok(self.push(Operation::Input(index)))
    }

    fn chain(
        &mut self,
        neutral: BigRational,
        parts: &'a Flagged,
        operators: [Operator; 2],
    ) -> TextResult<Term> {
        parts.iter().try_fold(Term::Exact(neutral), |total, (flag, part)| {
            let term = self.term(part)?;
            self.combined(total, operators[usize::from(*flag)], term, part.at)
        })
    }

    /// `at` is where the right operand stands.
    pub(super) fn combined(
        &mut self,
        left: Term,
        operator: Operator,
        right: Term,
        at: usize,
    ) -> TextResult<Term> {
        use Operator::{Add, Divide, Multiply, Subtract};
        let operation = match (left, operator, right) {
            (_, Divide, Term::Exact(zero)) if zero.is_zero() => {
                return Err(self.tokens.refusal_at(Error::DivisionByZero, at, "division by zero"));
            }
            (Term::Exact(a), _, Term::Exact(b)) => {
                return Ok(Term::Exact(
                    combine(&Value::Exact(a), operator, &Value::Exact(b))?.exact()?.clone(),
                ));
            }
            (Term::Exact(zero), Add, other) | (other, Add | Subtract, Term::Exact(zero))
                if zero.is_zero() =>
            {
                return Ok(other);
            }
            (Term::Exact(one), Multiply, other) | (other, Multiply, Term::Exact(one)) if one.is_one() => {
                return Ok(other);
            }
            (Term::Exact(zero), Subtract, Term::Computed(a)) if zero.is_zero() => {
                Operation::Scale(a, whole(-1))
            }
            (Term::Exact(factor), Multiply, Term::Computed(a))
            | (Term::Computed(a), Multiply, Term::Exact(factor)) => Operation::Scale(a, factor),
            (Term::Computed(a), Divide, Term::Exact(divisor)) => Operation::Scale(a, divisor.recip()),
            (left, _, right) => match (self.place(left), operator, self.place(right)) {
                (a, Add, b) => Operation::Add(a.min(b), a.max(b)),
                (a, Subtract, b) => Operation::Subtract(a, b),
                (a, Multiply, b) => Operation::Multiply(a.min(b), a.max(b)),
                (a, Divide, b) => Operation::Divide(a, b, factor_at(&self.tokens.text[at..])),
            },
        };
        Ok(self.push(operation))
    }

    fn applied(&mut self, function: Function, argument: Term) -> TextResult<Term> {
        if let (Function::Root(n), Term::Exact(exact)) = (function, &argument)
            && (exact.is_zero() || !self.padic_roots.contains(&n))
            && let Some(root) = exact_root(exact, n)?
        {
            return Ok(Term::Exact(root));
        }
        let argument = self.place(argument);
        Ok(self.push(Operation::Apply(function, argument)))
    }

    fn power(&mut self, base: Term, exponent: Term, at: usize) -> TextResult<Term> {
        let Term::Exact(exponent) = exponent else {
            let log = self.applied(Function::LogOfBase, base)?;
            let product = self.combined(log, Operator::Multiply, exponent, at)?;
            return self.applied(Function::Exp, product);
        };
        let [above, below] = [exponent.numer(), exponent.denom()].map(|part| Value::whole(part.clone()));
        let base = match checked_root_degree(below.small()?)? {
            1 => base,
            n => self.applied(Function::Root(n), base)?,
        };
        let power = match (base, above.small::<i64>()?.unsigned_abs()) {
            (Term::Exact(base), _) => {
                return Ok(Term::Exact(arithmetic::power(&Value::Exact(base), &above)?.exact()?.clone()));
            }
            (base, 1) => base,
            (Term::Computed(base), size) => self.push(Operation::Power(base, size)),
        };
        match exponent.is_negative() {
            true => self.combined(Term::Exact(whole(1)), Operator::Divide, power, at),
            false => Ok(power),
        }
    }

    pub(super) fn count(&mut self, expression: &'a Expression) -> TextResult<i64> {
        match self.exponent(expression)? {
            Term::Exact(exact) => Ok(Value::Exact(exact).small()?),
            Term::Computed(_) => Err(self.tokens.error_at(expression.at, "this must be a whole number")),
        }
    }

    /// A function that has a derivative.
    fn called(&mut self, name: &str, arguments: &'a [Expression]) -> TextResult<Option<Term>> {
        if let Some((operator, (counter, [first, last, term]))) = folding(name).zip(counted(arguments)) {
            let mut total = Term::Exact(whole(u8::from(operator == Operator::Multiply)));
            for index in self.count(first)?..=self.count(last)? {
                self.names.push((counter, Term::Exact(whole(index))));
                let next = self.term(term)?;
                self.names.pop();
                total = self.combined(total, operator, next, term.at)?;
            }
            return Ok(Some(total));
        }
        let function =
            match (functions::taking(name, arguments.len()).map(functions::Function::name), arguments) {
                (Some("sqrt"), _) => Function::Root(2),
                (Some("cbrt"), _) => Function::Root(3),
                (Some("nth_root"), [_, n]) => {
                    Function::Root(checked_root_degree(Value::whole(self.count(n)?).small()?)?)
                }
                (Some("exp"), _) => Function::Exp,
                (Some("log"), _) => Function::Log,
                (Some("teichmuller"), _) => Function::Teichmuller,
                (Some("inv"), [x]) => {
                    let base = self.term(x)?;
                    return self.power(base, Term::Exact(whole(-1)), x.at).map(Some);
                }
                (Some("binomial"), [top, k]) => {
                    let (top, k) = (self.term(top)?, limits::degree(Value::whole(self.count(k)?).small()?)?);
                    let product = (0..k).try_fold(Term::Exact(whole(1)), |product, index| {
                        let factor =
                            self.combined(top.clone(), Operator::Subtract, Term::Exact(whole(index)), 0)?;
                        let product = self.combined(product, Operator::Multiply, factor, 0)?;
                        self.combined(product, Operator::Divide, Term::Exact(whole(index + 1)), 0)
                    });
                    return product.map(Some);
                }
                _ => return Ok(None),
            };
        let argument = self.term(&arguments[0])?;
        self.applied(function, argument).map(Some)
    }

    /// Anything else that `math!` reads, if it comes to a number or to a polynomial in x.
    fn evaluated(&mut self, expression: &'a Expression) -> TextResult<Term> {
        check(expression, self.tokens)?;
        let exact = |(name, term): &(&'a str, Term)| match term {
            Term::Exact(exact) => Some((*name, Value::Exact(exact.clone()))),
            Term::Computed(_) => None,
        };
        let refusal = |why: String| {
            let reason = format!("this is no constant, and no function with a derivative{why}");
            self.tokens.error_at(expression.at, &reason)
        };
        let scope = self.base_of_error(expression).into_iter().chain(self.names.iter().filter_map(exact));
        match evaluate::value(expression, &mut scope.collect()) {
            Ok(Value::Exact(exact)) => Ok(Term::Exact(exact)),
            Ok(Value::Polynomial(f)) => self.horner(&f, expression.at),
            Ok(Value::Padic(ball)) => {
                self.balls.push(ball);
                Ok(self.push(Operation::Ball(self.balls.len() - 1)))
            }
            Ok(_) => Err(refusal(String::new())),
            Err(Error::InvalidInput(reason)) => Err(refusal(format!(" ({reason})"))),
            Err(other) => Err(other.into()),
        }
    }

    /// The name and the value of the field's number in O(a) or O(a^N).
    fn base_of_error(&self, expression: &'a Expression) -> Option<(&'a str, Value)> {
        let (Node::BigO(inner), field) = (&expression.node, self.field?) else { return None };
        let base = match &inner.node {
            Node::Computed(power) if let Computed::Power(base, _) = &**power => base,
            _ => &**inner,
        };
        let Node::Name(name) = &base.node else { return None };
        Some((name, Value::Padic(field.number_named(name)?(field))))
    }

    fn horner(&mut self, f: &Polynomial, at: usize) -> TextResult<Term> {
        let x = self.named(INDETERMINATE, at)?;
        f.coefficients().into_iter().rev().try_fold(Term::Exact(whole(0)), |sum, coefficient| {
            let product = self.combined(sum, Operator::Multiply, x.clone(), at)?;
            self.combined(product, Operator::Add, Term::Exact(coefficient), at)
        })
    }
}

impl Term {
    pub(super) fn small(&self) -> Option<i64> {
        if let Self::Exact(exact) = self { exact.is_integer().then(|| exact.to_i64())? } else { None }
    }
}

/// The factor that the text begins with, for a message.
fn factor_at(text: &str) -> String {
    let mut depth = 0;
    let is_inside = |&character: &char| {
        depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
        depth > 0 || depth == 0 && !character.is_whitespace() && !"+-−*·/;,=".contains(character)
    };
    crate::error::brief(&text.chars().take_while(is_inside).collect::<String>())
}
