//! The digits that arithmetic keeps step by step, beside those that the inputs determine.

use super::{Equations, ExactRoots};
use crate::error::{Error, Result, brief, fail};
use crate::formula;
use crate::infinity::{Finite, Infinite, OrInfinite};
use crate::limits;
use crate::notation::fraction_text;
use crate::number::{Attempt, Coefficient, Operand, Padic, Qp, Valuation, lossless_digits};
use crate::program::{Arithmetic, Balls, Function, Jets, Operation, Program, Subject};
use crate::watch::Stage;
use std::fmt;

const MOST_INPUTS: usize = 32;
/// The true derivatives are found with at most so many digits.
const MOST_DIGITS: usize = 1 << 16;

/// For each step of a computation, the N of O(p^N): as ball arithmetic keeps it, and as the inputs determine it.
///
/// What they determine is found to first order, as the least Nᵢ + v(∂/∂xᵢ) at a typical point of their balls.
///
/// ```
/// # use padic_core::Qp;
/// let q = Qp::new(2, 15)?;
/// let somos = q.precision_of_recurrence("(x * x'' + x'^2)/x'''", [1, 1, 1, 3], 60)?;
/// assert!(somos.determined().iter().all(|&digits| digits >= 15) && somos.failure().is_some());
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone)]
pub struct PrecisionTrace {
    pub(crate) formula: String,
    pub(crate) field: Qp,
    pub(crate) inputs: Vec<Padic>,
    /// `None` for a formula, whose steps are its operations.
    pub(crate) steps: Option<usize>,
    labels: Vec<String>,
    values: Vec<Padic>,
    determined: Vec<Valuation>,
    failure: Option<String>,
}

/// Keeps the value of each operation.
struct Recorder<'a, N>(&'a mut Vec<N>);

impl<N: Clone> Subject<N> for Recorder<'_, N> {
    fn difference(&mut self, _: &[(usize, &N)]) -> Result<N> {
        self.parameter()
    }

    fn parameter(&self) -> Result<N> {
        fail!(InvalidInput, "a recurrence has only x and the earlier terms: no f, and no a")
    }

    fn review(&mut self, _: usize, value: N) -> Result<N> {
        self.0.push(value.clone());
        Ok(value)
    }
}

/// The value at each step, up to the first that fails.
fn run<A: Arithmetic>(
    program: &Program,
    steps: Option<usize>,
    arithmetic: &A,
    inputs: Vec<A::Number>,
) -> (Vec<A::Number>, Option<Error>) {
    let Some(steps) = steps else {
        let mut values = Vec::new();
        let failure = program.value(arithmetic, &inputs, &mut Recorder(&mut values)).err();
        let is_step = |(_, operation): &(A::Number, &Operation)| !matches!(operation, Operation::Exact(_));
        return (
            values.into_iter().zip(&program.operations).filter(is_step).map(|step| step.0).collect(),
            failure,
        );
    };
    let (mut terms, stage) = (inputs, Stage::new("terms", steps as u64));
    for step in 0..steps {
        stage.reached(step as u64);
        let recent = Vec::from_iter(terms.iter().rev().take(program.inputs()).cloned());
        match program.value(arithmetic, &recent, &mut Recorder(&mut Vec::new())) {
            Ok(next) => terms.push(next),
            Err(error) => return (terms, Some(error)),
        }
    }
    (terms, None)
}

/// Each operation in terms of the earlier ones.
fn operation_labels(program: &Program, names: &[String]) -> Vec<String> {
    let mut all: Vec<String> = Vec::new();
    for operation in &program.operations {
        let factor = |index: &usize| {
            if all[*index].contains([' ', '/']) { format!("({})", all[*index]) } else { all[*index].clone() }
        };
        all.push(brief(&match operation {
            Operation::Input(index) => names[*index].clone(),
            Operation::Exact(exact) => fraction_text(exact),
            Operation::Ball(index) => program.balls[*index].short_text(),
            Operation::Add(a, b) => format!("{} + {}", all[*a], all[*b]),
            Operation::Subtract(a, b) => format!("{} - {}", all[*a], factor(b)),
            Operation::Multiply(a, b) => format!("{}*{}", factor(a), factor(b)),
            Operation::Scale(a, scale) => format!("{}*{}", fraction_text(scale), factor(a)),
            Operation::Divide(a, b, _) if all[*b].contains('*') => format!("{}/({})", factor(a), all[*b]),
            Operation::Divide(a, b, _) => format!("{}/{}", factor(a), factor(b)),
            Operation::Power(a, n) if all[*a].contains(['*', '^']) => format!("({})^{n}", all[*a]),
            Operation::Power(a, n) => format!("{}^{n}", factor(a)),
            Operation::Apply(Function::Root(n), a) => format!("({})^(1/{n})", all[*a]),
            Operation::Apply(Function::Exp, a) => format!("exp({})", all[*a]),
            Operation::Apply(Function::Teichmuller, a) => format!("teichmuller({})", all[*a]),
            Operation::Apply(_, a) => format!("log({})", all[*a]),
            Operation::Parameter | Operation::Difference(_) => String::new(),
        }));
    }
    let steps = all.into_iter().zip(&program.operations);
    steps.filter(|(_, operation)| !matches!(operation, Operation::Exact(_))).map(|step| step.0).collect()
}

/// A point of the ball whose further digits follow no pattern that a formula could share.
fn typical(x: &Padic, index: usize, field: &Qp) -> Result<Coefficient> {
    let size = field.prime() * (1_000_003 + 2 * index as u64);
    let offset = field
        .ratio(&size * &size + 1, size * 7919 + 1)?
        .checked_mul(field.uniformiser().checked_pow(x.precision())?)?;
    Coefficient::from(x.clone()).lifted(field.digits).checked_add(&offset)
}

/// The least Nᵢ + v(∂/∂xᵢ) at each step, with whether that derivative is 0 as far as the field's digits
/// tell; and whether those sufficed to take every step.
fn first_order(
    program: &Program,
    steps: Option<usize>,
    inputs: &[Padic],
    field: &Qp,
) -> Result<(Vec<(OrInfinite, bool)>, bool)> {
    let points =
        inputs.iter().enumerate().map(|(index, x)| typical(x, index, field)).collect::<Result<Vec<_>>>()?;
    let (balls, mut least, mut is_whole) = (Balls(field.clone()), Vec::<(OrInfinite, bool)>::new(), true);
    for (varied, input) in inputs.iter().enumerate() {
        let jet = |(index, x): (usize, &Coefficient)| {
            [x.clone(), field.word(1).into()][..1 + usize::from(index == varied)].to_vec()
        };
        let (jets, failure) = run(
            program,
            steps,
            &Jets { terms: &balls, length: 2 },
            points.iter().enumerate().map(jet).collect(),
        );
        is_whole &= failure.is_none();
        least.resize(if varied == 0 { jets.len() } else { jets.len().min(least.len()) }, (Infinite, false));
        for (own, slope) in least.iter_mut().zip(jets.iter().map(|jet| jet.get(1)?.ball())) {
            *own = slope.map_or(*own, |slope| {
                (*own).min((Finite(slope.valuation + input.precision()), slope.is_zero()))
            });
        }
    }
    Ok((least, is_whole))
}

impl PrecisionTrace {
    pub(crate) fn new(
        text: &str,
        field: &Qp,
        inputs: Vec<Coefficient>,
        steps: Option<usize>,
    ) -> Result<Self> {
        limits::steps(steps)?;
        let (program, labels) = match steps {
            Some(steps) => {
                (formula::method(text)?, (0..inputs.len() + steps).map(|n| format!("x[{n}]")).collect())
            }
            None => {
                let Equations { program, unknowns: names, .. } =
                    Equations::new(text, None, ExactRoots::Consistent)?;
                if program.results() != 1 || names.len() != inputs.len() {
                    fail!(
                        InvalidInput,
                        "give one formula, and a value for each of its variables: they are {}, and the values {}",
                        brief(&names.join(", ")),
                        inputs.len()
                    );
                }
                let labels = operation_labels(&program, &names);
                (program, labels)
            }
        };
        if inputs.is_empty() || inputs.len() < program.inputs() {
            fail!(
                InvalidInput,
                "the formula needs {} values to start from, and has {}",
                program.inputs().max(1),
                inputs.len()
            );
        }
        if !program.balls.is_empty() {
            fail!(InvalidInput, "the constants of the formula must be exact: make an inexact one a variable");
        }
        let inputs = Vec::from_iter(inputs.iter().map(|x| field.as_ball(x)));
        let wide = field.widened(2 * lossless_digits(&inputs) + 16);
        field.require_room(labels.len(), "the terms")?;
        let (values, failure) = run(
            &program,
            steps,
            &Balls(wide.clone()),
            inputs.iter().cloned().map(Coefficient::from).collect(),
        );
        let failure = match failure {
            Some(Error::DivisionByZero(why)) => Some(format!("{why} as far as the digits tell")),
            Some(Error::NotEnoughPrecision(why) | Error::TooLarge(why)) => Some(why),
            Some(other) => return Err(other),
            None => None,
        };
        // A step that depends on no input has every digit determined, and is said to have at least these.
        let (ceiling, most) = (wide.digits as i64, MOST_DIGITS.min(8 * wide.digits + 16 * labels.len()));
        let mut least = field.with_more_digits(wide.digits, |digits| {
            let (least, is_whole) = first_order(&program, steps, &inputs, &field.widened(digits))?;
            let is_done = is_whole && least.iter().all(|own| !own.1) || digits > most;
            Ok::<_, Error>(if is_done { Attempt::Done(least) } else { Attempt::Lacks(0) })
        })?;
        let values = Vec::from_iter(values.iter().map(|x| wide.as_ball(x)));
        least.resize(least.len().max(values.len()), (Infinite, true));
        let determined = |(index, (own, is_bound)): (usize, (OrInfinite, bool))| {
            let or_kept = |own: i64| values.get(index).map_or(own, |value| own.max(value.precision()));
            match own {
                Finite(own) if !is_bound => Valuation::Exactly(or_kept(own)),
                _ => Valuation::AtLeast(or_kept(own.capped(ceiling))),
            }
        };
        let determined = Vec::from_iter(least.into_iter().enumerate().map(determined));
        let labels = labels[..determined.len()].to_vec();
        Ok(Self {
            formula: text.trim().into(),
            field: field.clone(),
            inputs,
            steps,
            labels,
            values,
            determined,
            failure,
        })
    }

    /// The formula, as it was typed.
    pub fn formula(&self) -> String {
        self.formula.clone()
    }

    /// The field.
    pub fn field(&self) -> Qp {
        self.field.clone()
    }

    /// What each step computes: a term of the recurrence, or a part of the formula.
    pub fn labels(&self) -> Vec<String> {
        self.labels.clone()
    }

    /// The values that ball arithmetic gives, up to the step at which it fails.
    pub fn values(&self) -> Vec<Padic> {
        self.values.clone()
    }

    /// Their precisions.
    pub fn kept(&self) -> Vec<i64> {
        self.values.iter().map(Padic::precision).collect()
    }

    /// The precision that the inputs determine at each step, to first order. It is only "at least" where no
    /// derivative is seen to differ from 0.
    pub fn determined(&self) -> Vec<Valuation> {
        self.determined.clone()
    }

    /// Why ball arithmetic cannot take the step after its last value, if it cannot.
    pub fn failure(&self) -> Option<String> {
        self.failure.clone()
    }
}

impl Qp {
    /// Follows so many steps of a recurrence from its first terms. It is written as a method is: x is the
    /// last term, and `x'`, `x''` or `x[n - 3]` are earlier ones.
    pub fn precision_of_recurrence(
        &self,
        formula: &str,
        starts: impl IntoIterator<Item = impl Operand>,
        steps: usize,
    ) -> Result<PrecisionTrace> {
        PrecisionTrace::new(formula, self, self.terms(starts, MOST_INPUTS, "values")?, Some(steps))
    }

    /// Follows each operation of a formula, given the values of its variables in the order that they first appear.
    pub fn precision_of_formula(
        &self,
        formula: &str,
        values: impl IntoIterator<Item = impl Operand>,
    ) -> Result<PrecisionTrace> {
        PrecisionTrace::new(formula, self, self.terms(values, MOST_INPUTS, "values")?, None)
    }
}

impl fmt::Debug for PrecisionTrace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} in {}: kept {:?}, determined {:?}",
            brief(&self.formula),
            self.field.name(),
            self.kept(),
            self.determined
        )
    }
}
