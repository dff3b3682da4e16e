//! The record of a run: every iterate, measured, with the theory beside it.

use super::target::{Target, Targets};
use super::{Method, Problem, bounds};
use crate::error::{Result, fail};
use crate::number::{Padic, Valuation};
use serde::{Deserialize, Serialize};
use std::fmt;

/// Where the iterates came from.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Source {
    Method(Method),
    Custom(String),
}

impl Source {
    pub(super) fn method(&self) -> Option<Method> {
        match self {
            Self::Method(method) => Some(*method),
            Self::Custom(_) => None,
        }
    }

    pub(super) fn starts(&self) -> usize {
        self.method().map_or(1, Method::starts)
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Method(method) => method.fmt(f),
            Self::Custom(label) => f.write_str(label),
        }
    }
}

/// The iterates of a run, starts included. Every list has an entry for each, unless it says not.
///
/// Measures are computed from the iterates, never from a formula. They stop at the precision of
/// the problem, so the last of a finished run means "at least"; the bounds stop there too.
#[derive(Clone)]
pub struct Trace {
    pub(crate) problem: Problem,
    pub(crate) source: Source,
    target: Target,
    pub(crate) iterates: Vec<Padic>,
    pub(crate) costs: Vec<u64>,
    correct: Vec<i64>,
    residuals: Vec<Valuation>,
    steps: Vec<Valuation>,
}

impl Trace {
    pub(super) fn measure(
        problem: &Problem,
        source: Source,
        target: &Target,
        iterates: Vec<Padic>,
        costs: Vec<u64>,
    ) -> Result<Self> {
        // An iterate of the user's may have lost digits; zeros in their place must not count as right.
        let known =
            |x: &Padic| if source.method().is_some() { i64::MAX } else { x.precision() - target.scale };
        Ok(Self {
            correct: iterates.iter().map(|x| target.correct_digits(x).min(known(x))).collect(),
            residuals: iterates
                .iter()
                .map(|x| target.residual(&problem.equation, x))
                .collect::<Result<_>>()?,
            steps: iterates.windows(2).map(|pair| target.gap(&pair[0], &pair[1])).collect(),
            problem: problem.clone(),
            target: target.clone(),
            source,
            iterates,
            costs,
        })
    }

    /// Measures stored iterates afresh.
    pub(crate) fn restore(
        mut problem: Problem,
        source: Source,
        iterates: Vec<Padic>,
        costs: Vec<u64>,
    ) -> Result<Self> {
        source.method().map(Method::order).transpose()?;
        if iterates.len() < source.starts() || costs.len() != iterates.len() {
            fail!(InvalidInput, "a trace needs its starts, and one cost for each iterate");
        }
        problem.starts = iterates[..source.starts()].to_vec();
        let mut targets = Targets::new(&problem.equation)?;
        let root = &targets.get(0)?.root;
        iterates.iter().try_for_each(|x| root.require_same_prime(x))?;
        let target = targets.get(targets.nearest(&iterates[iterates.len() - 1]))?;
        Self::measure(&problem, source, target, iterates, costs)
    }

    /// The problem that was run.
    pub fn problem(&self) -> Problem {
        self.problem.clone()
    }

    /// The method; `None` for an iteration of your own.
    pub fn method(&self) -> Option<Method> {
        self.source.method()
    }

    /// The method's name, or the label that you gave.
    pub fn label(&self) -> String {
        self.source.to_string()
    }

    /// The iterates, wrong digits and all. Past 1,000 digits each keeps 256 beyond its correct ones.
    pub fn iterates(&self) -> Vec<Padic> {
        self.iterates.clone()
    }

    /// The number of steps taken, not counting the starts.
    pub fn iterations(&self) -> usize {
        self.iterates.len() - self.source.starts()
    }

    /// The last iterate, cut to its correct digits.
    pub fn root(&self) -> Padic {
        self.iterates[self.iterates.len() - 1]
            .padded_to(self.target.scale + self.correct[self.correct.len() - 1])
    }

    /// The root ξ that the iterates are measured against, found by other means.
    pub fn limit(&self) -> Padic {
        self.target.root.clone()
    }

    /// Whether every digit of the root was reached.
    pub fn is_complete(&self) -> bool {
        self.correct.last() == Some(&self.target.digits)
    }

    /// v(x/ξ − 1) for each iterate x; for the root 0, v(x).
    pub fn correct_digits(&self) -> Vec<i64> {
        self.correct.clone()
    }

    /// v(f(x)) for each iterate; for an inverse, v(ax − 1).
    pub fn residuals(&self) -> Vec<i64> {
        self.residuals.iter().map(Valuation::bound).collect()
    }

    /// v(x_next − x), for each iterate but the last.
    pub fn steps(&self) -> Vec<i64> {
        self.steps.iter().map(Valuation::bound).collect()
    }

    /// The residuals, with those that are only "at least" told apart.
    pub fn residual_valuations(&self) -> Vec<Valuation> {
        self.residuals.clone()
    }

    /// The steps, with those that are only "at least" told apart.
    pub fn step_valuations(&self) -> Vec<Valuation> {
        self.steps.clone()
    }

    /// The long multiplications spent up to each iterate. A division counts as 2, and a product
    /// with a small constant as 0. `None` for an iteration of your own.
    pub fn multiplications(&self) -> Option<Vec<u64>> {
        self.method().map(|_| running_sum(self.costs.iter().copied()))
    }

    /// The same in full-length multiplications: a step that ends with d of N digits need only
    /// work to d digits, so each of its multiplications counts d/N.
    pub fn work(&self) -> Option<Vec<f64>> {
        let share =
            |(&cost, &correct): (&u64, &i64)| cost as f64 * correct.max(1) as f64 / self.target.digits as f64;
        self.method().map(|_| running_sum(self.costs.iter().zip(&self.correct).map(share)))
    }

    fn start_digits(&self) -> &[i64] {
        &self.correct[..self.source.starts()]
    }

    /// Our lower bound on the correct digits, from the starts alone; `None` if none applies.
    pub fn guarantee(&self) -> Option<Vec<i64>> {
        let bounds =
            bounds::guarantees(&self.problem.equation, &self.target, self.method()?, self.start_digits())?;
        Some(
            bounds
                .map(|bound| bound.min(self.target.digits))
                .chain(std::iter::repeat(self.target.digits))
                .take(self.correct.len())
                .collect(),
        )
    }

    /// Our lower bound on the residuals.
    pub fn guaranteed_residuals(&self) -> Option<Vec<i64>> {
        let offset = self.target.shape?.offset;
        Some(
            self.guarantee()?
                .into_iter()
                .map(|digits| offset + self.target.multiplicity as i64 * digits)
                .collect(),
        )
    }

    /// Our lower bound on the steps.
    pub fn guaranteed_steps(&self) -> Option<Vec<i64>> {
        Some(self.guarantee()?.windows(2).map(|pair| self.target.scale + pair[0].min(pair[1])).collect())
    }

    fn published(&self) -> Option<(Vec<i64>, i64)> {
        let starts = &self.residuals()[..self.source.starts()];
        let (bounds, step) = self.guarantee().and(bounds::published(
            &self.problem.equation,
            self.method()?,
            starts,
            self.correct.len(),
        ))?;
        let cap = self.target.shape?.offset + self.target.digits;
        Some((bounds.into_iter().map(|bound| bound.min(cap)).collect(), step))
    }

    /// The published lower bound on the residuals, where there is one. For an inverse it is exact.
    pub fn published_residuals(&self) -> Option<Vec<i64>> {
        Some(self.published()?.0)
    }

    /// The published lower bound on the steps. Between the secant's two starts it is the lesser
    /// of theirs.
    pub fn published_steps(&self) -> Option<Vec<i64>> {
        let (bounds, less) = self.published()?;
        let between_starts = |n: usize| n + 1 < self.source.starts();
        Some(
            bounds
                .windows(2)
                .enumerate()
                .map(|(n, pair)| if between_starts(n) { pair[0].min(pair[1]) } else { pair[0] } - less)
                .collect(),
        )
    }

    /// The published bound on the residuals, as a bound on the correct digits.
    pub fn published_digits(&self) -> Option<Vec<i64>> {
        let offset = self.target.shape?.offset;
        Some(self.published()?.0.into_iter().map(|residual| residual - offset).collect())
    }

    /// The order that the measured digits show: s for order s, near Φ for the secant, near 1 for
    /// a linear method. `None` for too short a run.
    ///
    /// It is the growth per step of the gain in correct digits, over the last two stretches of
    /// the run that the precision did not cut short. A stretch is a step, or a fifth of a long
    /// run, over which a lucky digit evens out.
    pub fn estimated_order(&self) -> Option<f64> {
        let measured = self.iterates.iter().take_while(|x| **x != self.target.root).count();
        let stretch = (measured / 5).max(1);
        let [a, b, c] =
            [2, 1, 0].map(|back| measured.checked_sub(1 + back * stretch).map(|n| self.correct[n]));
        let (first, second) = (b? - a?, c? - b?);
        (first > 0 && second > 0).then(|| (second as f64 / first as f64).powf(1.0 / stretch as f64))
    }

    /// The steps after which our guarantee reaches `digits` correct digits from this trace's starts.
    pub fn iterations_needed(&self, digits: usize) -> Result<usize> {
        let Some(method) = self.method() else {
            fail!(InvalidInput, "there is no guarantee for an iteration of your own")
        };
        bounds::iterations_needed(&self.problem.equation, &self.target, method, self.start_digits(), digits)
    }
}

fn running_sum<T: Copy + Default + std::ops::AddAssign>(terms: impl Iterator<Item = T>) -> Vec<T> {
    let mut sum = T::default();
    let mut add = |term| {
        sum += term;
        sum
    };
    terms.map(&mut add).collect()
}

impl fmt::Debug for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} on {}: correct digits {:?}", self.source, self.problem, self.correct)
    }
}

/// Traces side by side.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub(crate) traces: Vec<Trace>,
}

impl Comparison {
    /// These traces, which may be of different problems or starts.
    pub fn new(traces: &[Trace]) -> Result<Self> {
        if traces.is_empty() {
            fail!(InvalidInput, "there is no trace to compare: give at least one");
        }
        Ok(Self { traces: traces.to_vec() })
    }

    /// The comparison with one more trace, such as an iteration of your own.
    pub fn with(&self, trace: &Trace) -> Self {
        Self { traces: self.traces.iter().chain([trace]).cloned().collect() }
    }

    /// The traces, in order.
    pub fn traces(&self) -> Vec<Trace> {
        self.traces.clone()
    }
}
