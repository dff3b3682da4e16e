//! What becomes of every start modulo p^k.

mod explorer;

use crate::error::{Result, fail};
use crate::iteration::method::{Method, Plan};
use crate::iteration::problem::Equation;
use crate::iteration::problem::Problem;
use crate::iteration::run::{Fate, Runner};
use crate::limbs::join;
use crate::number::{Operand, Padic, Qp};
use crate::operators::debug_as_display;
use crate::size::ToSize;
use crate::watch::Stage;
use explorer::Explorer;
use num_traits::ToPrimitive;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const MOST_STARTS: u64 = 1 << 20;
/// A core takes so many starts at a time.
const BATCH: u64 = 256;

/// The fate of each of the starts 0, 1, ..., p^k − 1, as `problem.start(x).run(method)` finds it.
///
/// ```
/// # use padic_core::{Fate, Method, Problem, Qp};
/// let basins = Problem::root(&Qp::new(7, 20)?.int(2), 2).basins(Method::Newton, 2)?;
/// assert_eq!((basins.outcome(3), basins.outcome(10), basins.outcome(1)), (Some((0, 5)), Some((0, 4)), None));
/// assert_eq!(basins.fates()[..2], [Fate::DividesByZero, Fate::Cycles]);
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Basins {
    problem: Problem,
    method: Method,
    level: usize,
    roots: Vec<Padic>,
    fates: Arc<[Fate]>,
}

/// The fates of the starts that one core took, and the roots to which they refer.
type Share = (Vec<(u64, Fate)>, Vec<Padic>);

fn explore(problem: &Problem, plan: &Plan, level: usize, taken: &AtomicU64, stage: &Stage) -> Result<Share> {
    // With tables of its own, a core does not fight the other over their reference count.
    let field = problem.equation.field();
    let field = Qp::new(field.prime(), field.digits.max(level))?;
    let problem =
        Problem::new(problem.equation.in_field(&field.with_digits(problem.equation.field().digits)?));
    let (total, mut runner) = (num_traits::pow(field.radix().base(), level), Runner::new(&problem, &[])?);
    runner.refuse_endless(plan)?;
    let (mut explorer, mut fates) =
        (Explorer::new(&problem.equation, runner, plan, field, level), Vec::new());
    while let first = taken.fetch_add(BATCH, Relaxed)
        && first < total
    {
        stage.reached(first);
        for start in first..total.min(first + BATCH) {
            crate::watch::checkpoint();
            fates.push((start, explorer.fate(start).inspect_err(|_| taken.store(total, Relaxed))?));
        }
    }
    Ok((fates, explorer.runner.targets.roots()?))
}

impl Basins {
    pub(crate) fn new(problem: &Problem, method: Method, level: usize) -> Result<Self> {
        problem.equation.field().require_prime_field("a map of basins")?;
        let (plan, p) = (Plan::new(method, &problem.equation)?, problem.equation.field().radix().base());
        if level == 0 {
            fail!(InvalidInput, "the starts are taken modulo {p}^k, and k must be at least 1");
        }
        let Some(total) = u32::try_from(level)
            .ok()
            .and_then(|level| p.checked_pow(level))
            .filter(|&total| total <= MOST_STARTS)
        else {
            fail!(TooLarge, "{p}^{level} starts are past the limit of 2^20");
        };
        let (taken, stage) = (AtomicU64::new(0), Stage::new("starts", total));
        let share = || explore(problem, &plan, level, &taken, &stage);
        let (first, second) = join(total > BATCH, share, || (taken.load(Relaxed) < total).then(share));
        let shares: Vec<Share> = [first].into_iter().chain(second).collect::<Result<_>>()?;

        // Of a formula, each core may have come upon roots of its own.
        let mut roots = shares[0].1.clone();
        if let Equation::Formula(..) = problem.equation {
            roots.extend(
                shares[1..]
                    .iter()
                    .flat_map(|share| &share.1)
                    .filter(|root| !shares[0].1.contains(root))
                    .cloned(),
            );
            roots.sort_by_cached_key(Padic::rank);
        }
        let mut fates = vec![Fate::Wanders; total.to_size()];
        for (own_fates, own_roots) in &shares {
            let index = |own: usize| match roots.get(own) {
                Some(root) if *root == own_roots[own] => own,
                _ => roots.iter().position(|root| *root == own_roots[own]).unwrap_or(own),
            };
            let indices: Vec<usize> = (0..own_roots.len()).map(index).collect();
            for &(start, fate) in own_fates {
                fates[start.to_size()] =
                    if let Fate::Root(root, steps) = fate { Fate::Root(indices[root], steps) } else { fate };
            }
        }
        Ok(Self {
            problem: Problem::new(problem.equation.clone()),
            method,
            level,
            roots,
            fates: fates.into(),
        })
    }

    /// The problem, with no start.
    pub fn problem(&self) -> Problem {
        self.problem.clone()
    }

    /// The method.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The k of p^k.
    pub fn level(&self) -> usize {
        self.level
    }

    /// The roots, by valuation and then by digits from the lowest up. Of a formula, those that were found.
    pub fn roots(&self) -> Vec<Padic> {
        self.roots.clone()
    }

    /// The index of the root that this start reaches, and the steps to all its digits. The start
    /// is taken modulo p^k. `None` if it reaches no root, or is not known to lie in one such class.
    pub fn outcome(&self, start: impl Operand) -> Option<(usize, usize)> {
        let start = self.roots[0].field_with(self.level).point(start.value());
        start.require_same_prime(&self.roots[0]).ok()?;
        let residue = start.ball(self.level as i64).ok()?.centre.to_bigint().ok()?.to_usize()?;
        if let Fate::Root(root, steps) = self.fates[residue] { Some((root, steps)) } else { None }
    }

    /// The fate of each start, from 0 up.
    pub fn fates(&self) -> Vec<Fate> {
        self.fates.to_vec()
    }
}

impl fmt::Display for Basins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (reaching, all) =
            (self.fates.iter().filter(|fate| matches!(fate, Fate::Root(..))).count(), self.fates.len());
        write!(f, "{} on {}: {reaching} of {all} starts reach a root", self.method, self.problem)
    }
}
debug_as_display!(Basins);

impl Problem {
    /// Runs every start modulo p^level, of which there may be 2^20. The problem's own start and
    /// its limit on steps are not used.
    pub fn basins(&self, method: Method, level: usize) -> Result<Basins> {
        Basins::new(self, method, level)
    }
}
