//! How a run can end, and how to tell that from its iterates.

use crate::error::Error;
use crate::iteration::problem::Target;
use crate::number::Padic;

/// What becomes of a start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Fate {
    /// It reaches the root of this index, in so many steps.
    Root(usize, usize),
    /// The iterates repeat, in all their digits or modulo p.
    Cycles,
    /// They leave a function's domain, or stay outside Z_p.
    Leaves,
    /// A step divides by zero.
    DividesByZero,
    /// None of these, when 30 steps in a row have gained no digit.
    Wanders,
}

/// Why there is no next iterate.
pub(crate) enum Stop {
    /// With the reason, which names the step.
    Fails(Fate, String),
    Refused(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

/// A start outside every basin may yet fall into one: it gets this many steps without a gain.
pub(crate) const PATIENCE: usize = 30;
/// An iterate whose valuation is this far from the root's has left for 0 or for infinity.
const ESCAPE: i64 = 100_000;
/// The longest cycle modulo p that a run is long enough to show.
const LONGEST_CYCLE: usize = 10;

/// The period, if the last `starts` iterates have stood in a row before.
pub(crate) fn exact_period(iterates: &[Padic], starts: usize) -> Option<usize> {
    let mut states = iterates.windows(starts).rev();
    let last = states.next()?;
    let is_same = |(a, b): (&Padic, &Padic)| {
        a.valuation == b.valuation && a.unit.first() == b.unit.first() && a.is_identical(b)
    };
    states.position(|state| state.iter().zip(last).all(is_same)).map(|distance| distance + 1)
}

/// The period with which the last iterates repeat modulo p.
fn period_modulo_p(iterates: &[Padic]) -> Option<usize> {
    let last = &iterates[iterates.len().saturating_sub(2 * LONGEST_CYCLE)..];
    let integers = last.iter().map(|x| (x.valuation >= 0 && x.precision() > 0).then_some(x));
    match last[0].radix.tower() {
        Some(_) => shortest_period(integers.map(|x| Some(x?.truncate(1))).collect()),
        None => shortest_period(integers.map(|x| x?.digit(0)).collect()),
    }
}

fn shortest_period<T: PartialEq>(residues: Vec<Option<T>>) -> Option<usize> {
    (1..=LONGEST_CYCLE)
        .find(|&period| residues.iter().zip(&residues[period..]).all(|(a, b)| a.is_some() && a == b))
}

/// What iterates do that have long gained no digit, and the words for it.
pub(crate) fn diagnosis(iterates: &[Padic]) -> (Fate, Option<String>) {
    let (last, p) =
        (&iterates[iterates.len().saturating_sub(LONGEST_CYCLE)..], iterates[0].field().uniformiser_name());
    let (fate, habit) = match period_modulo_p(iterates) {
        Some(1) if last[0].radix.tower().is_some() => {
            (Fate::Cycles, format!("stay at {}", last[0].truncate(1)))
        }
        Some(1) => (Fate::Cycles, format!("stay at {} modulo {p}", last[0].digit(0).unwrap_or(0))),
        Some(period) => (Fate::Cycles, format!("cycle modulo {p}, with period {period}")),
        None if last.is_sorted_by(|a, b| a.valuation > b.valuation) => {
            (Fate::Leaves, "run off to infinity".into())
        }
        None if last.iter().all(|x| x.valuation < 0) => {
            let ring = if last[0].radix.tower().is_some() { "the integers".into() } else { format!("Z_{p}") };
            (Fate::Leaves, format!("stay outside {ring}"))
        }
        None => return (Fate::Wanders, None),
    };
    (fate, Some(habit))
}

pub(crate) fn has_escaped(target: &Target, x: &Padic) -> bool {
    !x.is_zero() && !target.root.is_zero() && (x.valuation - target.scale).abs() > ESCAPE
}
