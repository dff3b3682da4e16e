//! The record of a run: every iterate, measured, with the theory beside it.

use crate::error::{Result, fail};
use crate::iteration::law::{Expansion, Guarantee, Law, bounds};
use crate::iteration::method::{Method, Plan};
use crate::iteration::problem::{Equation, Problem, Target};
use crate::number::{Padic, Valuation};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::sync::{Arc, OnceLock};

/// Where the iterates came from.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Source {
    Method(Method),
    Custom(String),
}

impl Source {
    pub(crate) fn method(&self) -> Option<Method> {
        match self {
            Self::Method(method) => Some(*method),
            Self::Custom(_) => None,
        }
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
    pub(super) target: Target,
    plan: Option<Arc<Plan>>,
    /// Worked out when a guarantee first needs it.
    expansion: Arc<OnceLock<Option<Expansion>>>,
    /// For an unknown of a system: v(x − ξ) over all the unknowns at the start, and what a step takes from twice that.
    shared: Option<[i64; 2]>,
    pub(crate) iterates: Vec<Padic>,
    pub(crate) costs: Vec<u64>,
    correct: Vec<i64>,
    residuals: Vec<Valuation>,
    steps: Vec<Valuation>,
}

impl Trace {
    pub(crate) fn measure(
        problem: &Problem,
        source: Source,
        plan: Option<&Plan>,
        target: &Target,
        iterates: Vec<Padic>,
        costs: Vec<u64>,
    ) -> Result<Self> {
        let residuals =
            iterates.iter().map(|x| target.residual(&problem.equation, x)).collect::<Result<_>>()?;
        Self::with_residuals(problem, source, plan, target, iterates, costs, residuals)
    }

    pub(crate) fn of_unknown(
        problem: &Problem,
        target: &Target,
        iterates: Vec<Padic>,
        costs: Vec<u64>,
        residuals: Vec<Valuation>,
        shared: [i64; 2],
    ) -> Result<Self> {
        let trace = Self::with_residuals(
            problem,
            Source::Method(Method::Newton),
            Some(&Plan::new(Method::Newton, &problem.equation)?),
            target,
            iterates,
            costs,
            residuals,
        )?;
        Ok(Self { shared: Some(shared), ..trace })
    }

    fn with_residuals(
        problem: &Problem,
        source: Source,
        plan: Option<&Plan>,
        target: &Target,
        iterates: Vec<Padic>,
        costs: Vec<u64>,
        residuals: Vec<Valuation>,
    ) -> Result<Self> {
        // An iterate of the user's may have lost digits; zeros in their place must not count as right.
        let correct = |x: &Padic| match source.method() {
            Some(_) => target.correct_digits(x),
            None => target.correct_digits(x).min(x.precision() - target.scale),
        };
        Ok(Self {
            correct: iterates.iter().map(correct).collect(),
            residuals,
            plan: plan.cloned().map(Arc::new),
            expansion: Arc::default(),
            shared: None,
            steps: iterates.windows(2).map(|pair| target.gap(&pair[0], &pair[1])).collect(),
            problem: problem.clone(),
            target: target.clone(),
            source,
            iterates,
            costs,
        })
    }

    /// The problem that was run.
    pub fn problem(&self) -> Problem {
        self.problem.clone()
    }

    /// The method; `None` for a closure of your own.
    pub fn method(&self) -> Option<Method> {
        self.source.method()
    }

    /// The method's name, or the label that you gave. For a system, the unknown follows it.
    pub fn label(&self) -> String {
        match &self.problem.equation {
            Equation::Unknown(system, index) => format!("{}, {}", self.source, system.unknowns()[*index]),
            _ => self.source.to_string(),
        }
    }

    fn starts(&self) -> usize {
        self.plan.as_ref().map_or(1, |plan| plan.starts)
    }

    /// The iterates, wrong digits and all. Past 1,000 digits each keeps 256 beyond its correct ones.
    pub fn iterates(&self) -> Vec<Padic> {
        self.iterates.clone()
    }

    /// The number of steps taken, not counting the starts.
    pub fn iterations(&self) -> usize {
        self.iterates.len() - self.starts()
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
    /// with a small constant as 0. `None` for a closure of your own.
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

    /// The values of f or of a derivative that were taken up to each iterate. One at an earlier
    /// iterate is not counted again. `None` for a closure of your own.
    pub fn evaluations(&self) -> Option<Vec<u64>> {
        let each = match &self.problem.equation {
            Equation::Unknown(system, _) => system.unknowns().len() * (system.unknowns().len() + 1),
            _ => self.plan.as_ref()?.evaluations,
        };
        Some(
            (1..=self.iterates.len())
                .map(|count| (count.saturating_sub(self.starts()) * each) as u64)
                .collect(),
        )
    }

    fn expansion(&self) -> Option<&Expansion> {
        let expand = || {
            bounds::expansion(
                &self.problem.equation,
                &self.target,
                self.plan.as_ref()?,
                self.target.digits.into(),
            )
        };
        self.expansion.get_or_init(expand).as_ref()
    }

    /// The exact law by which the method gains digits at this trace's root.
    pub fn law(&self) -> Result<Law> {
        let (Some(plan), None) = (&self.plan, self.shared) else {
            fail!(
                InvalidInput,
                "a law is for a method on one equation; Iteration::new makes one from a formula"
            )
        };
        let expand = || Expansion::new(&self.problem.equation, &self.target, plan, self.target.digits.into());
        let problem = self.problem.start(&self.iterates[self.iterates.len() - 1]);
        Law::new(&problem, &self.target, plan, || self.expansion().cloned().map_or_else(expand, Ok))?
            .at_known_scale()
    }

    /// For an unknown of a system, the guaranteed correct digits of each iterate, as long as they are below `wanted`.
    fn shared_bounds(&self, wanted: i128) -> Option<impl Iterator<Item = i128>> {
        let ([first, loss], scale) = (self.shared?.map(i128::from), i128::from(self.target.scale));
        let known = std::iter::successors(Some(first), move |known| Some(2 * known - loss));
        Some(known.map(move |known| known - scale).take_while(move |&bound| bound < wanted))
    }

    fn start_digits(&self) -> &[i64] {
        &self.correct[..self.starts()]
    }

    /// Our lower bound on the correct digits, from the starts alone; `None` if none applies.
    pub fn guarantee(&self) -> Option<Vec<i64>> {
        let (count, plan, all) = (self.correct.len(), self.plan.as_ref()?, i128::from(self.target.digits));
        let mut bounds: Vec<i128> = match self.shared_bounds(all) {
            Some(bounds) => bounds.chain([all]).take(count).collect(),
            None => {
                let (equation, target, starts) = (&self.problem.equation, &self.target, self.start_digits());
                let guarantee = Some(Guarantee { equation, target, plan, expansion: self.expansion() });
                let later = guarantee.filter(|own| own.promises(starts))?.after(starts, all);
                starts.iter().copied().map(i128::from).chain(later).take(count).collect()
            }
        };
        bounds.resize(count, bounds[bounds.len() - 1]);
        bounds.into_iter().map(|bound| bound.min(all).try_into().ok()).collect()
    }

    /// Our lower bound on the residuals; `None` if none applies.
    pub fn guaranteed_residuals(&self) -> Option<Vec<i64>> {
        let (shape, farthest) = (self.target.shape?, *self.start_digits().iter().min()?);
        // Past the radius, other roots make f larger than this one's first term.
        let is_inside = shape.radius.is_none_or(|radius| radius <= i128::from(farthest).into());
        let offset = is_inside.then_some(shape.offset)?;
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
        let starts = &self.residuals()[..self.starts()];
        let cap = self.target.shape?.offset + self.target.digits;
        let published =
            bounds::published(&self.problem.equation, self.method()?, starts, self.correct.len(), cap)?;
        self.guarantee().map(|_| published)
    }

    /// The published lower bound on the residuals, where there is one. For an inverse it is exact.
    pub fn published_residuals(&self) -> Option<Vec<i64>> {
        Some(self.published()?.0)
    }

    /// The published lower bound on the steps. Between the secant's two starts it is the lesser
    /// of theirs.
    pub fn published_steps(&self) -> Option<Vec<i64>> {
        let (bounds, less) = self.published()?;
        let between_starts = |n: usize| n + 1 < self.starts();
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
        let Some(plan) = &self.plan else {
            fail!(
                InvalidInput,
                "there is no guarantee for an iteration of your own, unless Iteration::new has its formula"
            )
        };
        if let Some(bounds) = self.shared_bounds(digits as i128) {
            return Ok(bounds.count());
        }
        bounds::iterations_needed(&self.problem.equation, &self.target, plan, self.start_digits(), digits)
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
        write!(f, "{} on {}: correct digits {:?}", self.label(), self.problem, self.correct)
    }
}
