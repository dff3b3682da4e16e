//! Newton's iteration on a system: once to find the root, and once more to be measured against it.

use super::SystemLift;
use crate::error::{Result, fail};
use crate::infinity::Finite;
use crate::iteration::problem::{Equation, Problem, System, Tally, Target};
use crate::iteration::run::{Trace, kept_digits};
use crate::number::{Attempt, Coefficient, Padic, Valuation};
use crate::program::Balls;
use crate::size::ToSize;
use crate::watch::Stage;

/// The digits past twice the start's own with which its residual is looked for.
const MOST_SPARE_DIGITS: i64 = 1 << 15;

fn exact(x: &[Padic], precision: i64) -> Vec<Padic> {
    x.iter().map(|x| x.padded_to(precision)).collect()
}

fn exact_entries(x: &[Padic], precision: i64) -> Vec<Coefficient> {
    exact(x, precision).into_iter().map(Coefficient::from).collect()
}

/// v(F(x)) for the exact x, up to `precision`.
fn residual(system: &System, x: &[Padic], precision: i64) -> Result<Valuation> {
    let values = system
        .equations
        .values(&Balls(x[0].field_with(precision.to_size())), &exact_entries(x, precision))?;
    let least = values.iter().filter_map(|value| value.valuation().exact()).min();
    Ok(least.map_or(Valuation::AtLeast(precision), |least| Valuation::Exactly(least).capped(precision)))
}

/// The exact step modulo p^precision, and its cost.
fn step(system: &System, x: &[Padic], slope: i64, precision: i64) -> Result<(Vec<Padic>, u64)> {
    system.field.with_more_digits((8 + 2 * slope).to_size(), |guard| {
        let tally = Tally::new(x[0].field_with(precision.to_size() + guard));
        let long: Vec<_> = x.iter().map(|x| tally.long(x)).collect();
        if let Some((correction, _)) = system.equations.correction(&tally, &long)? {
            let next: Vec<Padic> =
                long.iter().zip(&correction).map(|(x, change)| &x.value - &change.value).collect();
            if next.iter().all(|x| x.precision() >= precision) {
                return Ok(Attempt::Done((exact(&next, precision), tally.count())));
            }
        }
        Ok(Attempt::Lacks(2 * guard))
    })
}

pub(super) fn lift(system: &System, start: Vec<Padic>) -> Result<SystemLift> {
    // Enough digits to see v(F(x)) > 2k for any k that the start's digits can justify. A huge valuation
    // would ask for as many, so only some of it counts.
    let counted = |x: &Padic| x.precision().min(x.digits as i64 + MOST_SPARE_DIGITS);
    let wide = 2 * start.iter().map(counted).fold(32, i64::max) + 1;
    let correction = system
        .equations
        .correction(&Balls(system.field.widened(wide.to_size())), &exact_entries(&start, wide))?;
    let (residual, slope) = (residual(system, &start, wide)?, correction.map(|correction| correction.1));
    let Some(slope) = slope.filter(|&k| residual > 2 * k) else {
        fail!(
            NotEnoughPrecision,
            "Hensel's lemma does not apply at ({}): it needs v(F(x)) > 2·v(det J(x)), but v(F(x)) is {residual} and {}. A closer start may do",
            start.iter().map(Padic::name).collect::<Vec<_>>().join(", "),
            slope.map_or(format!("the determinant is 0 to {wide} digits"), |k| format!("v(det J(x)) is {k}"))
        );
    };
    let (digits, mut known) = (system.field.digits as i64, residual.floor().capped(wide) - slope);
    let mut root = exact(&start, known);
    // An unknown that is 0 to the field's digits is taken to be so.
    let needs = |x: &Padic| if x.is_zero() || x.valuation >= digits { digits } else { x.valuation + digits };
    while let wanted = root.iter().map(needs).fold(1, i64::max)
        && known < wanted
    {
        known = (2 * known - slope).min(wanted);
        root = step(system, &root, slope, known)?.0;
    }
    let root = root.iter().map(|x| x.truncate(needs(x))).collect();
    Ok(SystemLift { system: system.clone(), start, residual, slope, root })
}

pub(super) fn traces(lift: &SystemLift) -> Result<Vec<Trace>> {
    let (system, slope) = (&lift.system, lift.slope);
    let precision = lift.root.iter().map(Padic::precision).fold(2 * slope + 1, i64::max);
    // All the unknowns count here: each step mixes their errors.
    let is_in_basin = lift.root.iter().all(|x| x.precision() > slope);
    let root = settled(system, if is_in_basin { &lift.root } else { &lift.start }, slope, precision)?;
    let shared = |x: &[Padic]| {
        x.iter()
            .zip(&root)
            .map(|(x, root)| (x.padded_to(precision) - root).valuation)
            .fold(precision, i64::min)
    };
    let is_done =
        |x: &[Padic]| x.iter().zip(&lift.root).all(|(x, root)| x.padded_to(root.precision()) == *root);
    let (mut iterates, mut costs, stage) =
        (vec![exact(&lift.start, precision)], vec![0], Stage::new("correct digits", precision as u64));
    while let Some(x) = iterates.last().filter(|x| !is_done(x) && system.steps != Some(costs.len() - 1)) {
        stage.reached(shared(x) as u64);
        // A step that did better than was expected is done again with room to show it.
        let (next, cost) =
            system.field.with_more_digits(kept_digits(precision, 2 * shared(x)).to_size(), |digits| {
                let (next, cost) = step(system, x, slope, precision.min(digits as i64))?;
                let is_hidden =
                    (digits as i64) < precision && next.iter().zip(&root).any(|(x, root)| x == root);
                Result::Ok(if is_hidden { Attempt::Lacks(0) } else { Attempt::Done((next, cost)) })
            })?;
        iterates.push(next);
        costs.push(cost);
    }
    let residuals = iterates.iter().map(|x| residual(system, x, precision)).collect::<Result<Vec<_>>>()?;
    let first = shared(&iterates[0]);
    let trace = |(index, root): (usize, &Padic)| {
        let problem = Problem::new(Equation::Unknown(system.clone(), index));
        let target = Target::bare(root);
        let own = iterates
            .iter()
            .map(|x| x[index].truncate(target.first_place(&x[index]) + target.digits))
            .collect();
        Trace::of_unknown(&problem, &target, own, costs.clone(), residuals.clone(), [first, slope])
    };
    lift.root.iter().enumerate().map(trace).collect()
}

/// The root modulo p^precision, from a point that meets Hensel's condition, so that every step gains.
fn settled(system: &System, near: &[Padic], slope: i64, precision: i64) -> Result<Vec<Padic>> {
    let mut root = near.to_vec();
    while residual(system, &root, precision + slope)?.floor() < Finite(precision + slope) {
        root = step(system, &root, slope, precision + slope)?.0;
    }
    Ok(exact(&root, precision))
}
