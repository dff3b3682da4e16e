//! How a run can end, and how to tell that from its iterates.

use crate::error::Error;
use crate::iteration::problem::Target;
use crate::number::{Kind, Padic};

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

/// Counts the steps since a run last gained a digit.
#[derive(Default)]
pub(crate) struct Patience {
    best: Option<i64>,
    stalled: usize,
}

impl Patience {
    /// Takes note of an iterate's correct digits. One that `is_promising` counts as a gain.
    pub(crate) fn note(&mut self, correct: i64, is_promising: bool) {
        let gains = Some(correct) > self.best || is_promising;
        (self.best, self.stalled) = (self.best.max(Some(correct)), if gains { 0 } else { self.stalled + 1 });
    }

    pub(crate) fn is_stalled(&self) -> bool {
        self.stalled > 0
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.stalled >= PATIENCE
    }
}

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
    match last[0].kind() {
        Kind::Prime => shortest_period(integers.map(|x| x?.digit(0)).collect()),
        Kind::Extension(_) => shortest_period(integers.map(|x| Some(x?.truncate(1))).collect()),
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
        Some(1) if last[0].field().is_extension() => {
            (Fate::Cycles, format!("stay at {}", last[0].truncate(1)))
        }
        Some(1) => (Fate::Cycles, format!("stay at {} modulo {p}", last[0].digit(0).unwrap_or(0))),
        Some(period) => (Fate::Cycles, format!("cycle modulo {p}, with period {period}")),
        None if last.is_sorted_by(|a, b| a.valuation > b.valuation) => {
            (Fate::Leaves, "run off to infinity".into())
        }
        None if last.iter().all(|x| x.valuation < 0) => {
            let ring = if last[0].field().is_extension() { "the integers".into() } else { format!("Z_{p}") };
            (Fate::Leaves, format!("stay outside {ring}"))
        }
        None => return (Fate::Wanders, None),
    };
    (fate, Some(habit))
}

pub(crate) fn has_escaped(target: &Target, x: &Padic) -> bool {
    !x.is_zero() && !target.root.is_zero() && (x.valuation - target.scale).abs() > ESCAPE
}

/// What `diagnosis` finds for every orbit that runs through these balls, if that is one thing and none of
/// those orbits can have ended earlier, in an exact cycle.
pub(crate) fn shared_diagnosis(balls: &[Padic]) -> Option<Fate> {
    if balls.iter().any(|x| x.is_zero() && x.precision() <= 0) {
        return None;
    }
    let fate = diagnosis(balls).0;
    let are_apart = || {
        let mut firsts = Vec::from_iter(balls.iter().map(|x| (x.valuation, x.digit(x.valuation), x)));
        firsts.sort_unstable_by_key(|first| (first.0, first.1));
        let is_alone = |alike: &[(i64, Option<u64>, &Padic)]| {
            (1..alike.len()).all(|index| alike[..index].iter().all(|earlier| earlier.2 != alike[index].2))
        };
        firsts.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).all(is_alone)
    };
    // A ball around 0 may hold any later one, and its points have no one valuation.
    (fate == Fate::Cycles || balls[1..].iter().all(|x| !x.is_zero()) && are_apart()).then_some(fate)
}
