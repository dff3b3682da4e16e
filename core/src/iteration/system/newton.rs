//! Newton's iteration on a system: once to find the root, and once more to be measured against it.

use super::SystemLift;
use crate::error::{Result, fail};
use crate::iteration::problem::{Equation, Problem, System, Tally, Target};
use crate::iteration::run::{Trace, kept_digits};
use crate::number::{Padic, Valuation};
use crate::program::Balls;
use crate::watch::Stage;

fn exact(x: &[Padic], precision: i64) -> Vec<Padic> {
    x.iter().map(|x| x.padded_to(precision)).collect()
}

/// v(F(x)) for the exact x, up to `precision`.
fn residual(system: &System, x: &[Padic], precision: i64) -> Result<Valuation> {
    let values =
        system.equations.values(&Balls(x[0].field_with(precision as usize)), &exact(x, precision))?;
    let least = values.iter().filter_map(|value| value.valuation().exact()).min();
    Ok(least.map_or(Valuation::AtLeast(precision), |least| Valuation::Exactly(least).capped(precision)))
}

/// The exact step modulo p^precision, and its cost.
fn step(system: &System, x: &[Padic], slope: i64, precision: i64) -> Result<(Vec<Padic>, u64)> {
    let mut guard = 8 + 2 * slope;
    loop {
        let tally = Tally::new(x[0].field_with((precision + guard) as usize));
        let long: Vec<_> = x.iter().map(|x| tally.long(x)).collect();
        if let Some((correction, _)) = system.equations.correction(&tally, &long, |x| &x.value)? {
            let next: Vec<Padic> =
                long.iter().zip(&correction).map(|(x, change)| &x.value - &change.value).collect();
            if next.iter().all(|x| x.precision() >= precision) {
                return Ok((exact(&next, precision), tally.count()));
            }
        }
        guard *= 4;
    }
}

pub(super) fn lift(system: &System, start: Vec<Padic>) -> Result<SystemLift> {
    // Enough digits to see v(F(x)) > 2k for any k that the start's digits can justify.
    let wide = 2 * start.iter().map(Padic::precision).fold(32, i64::max).min(1 << 28) + 1;
    let correction = system.equations.correction(
        &Balls(system.field.word(1).field_with(wide as usize)),
        &exact(&start, wide),
        |x| x,
    )?;
    let (residual, slope) = (residual(system, &start, wide)?, correction.map(|correction| correction.1));
    let Some(slope) = slope.filter(|&k| residual > 2 * k) else {
        fail!(
            NotEnoughPrecision,
            "Hensel's lemma does not apply at ({}): it needs v(F(x)) > 2·v(det J(x)), but v(F(x)) is {residual} and {}. A closer start may do",
            start.iter().map(Padic::name).collect::<Vec<_>>().join(", "),
            slope.map_or("the determinant is 0".into(), |k| format!("v(det J(x)) is {k}"))
        );
    };
    let (digits, mut known) = (system.field.digits as i64, residual.bound() - slope);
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
        let mut digits = kept_digits(precision, 2 * shared(x));
        let (next, cost) = loop {
            let (next, cost) = step(system, x, slope, digits)?;
            let is_hidden = next.iter().zip(&root).any(|(x, root)| x == root);
            if digits == precision || !is_hidden {
                break (next, cost);
            }
            digits = precision.min(2 * digits);
        };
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

/// The root modulo p^precision, from a point at which Newton's iteration converges.
fn settled(system: &System, near: &[Padic], slope: i64, precision: i64) -> Result<Vec<Padic>> {
    let mut root = near.to_vec();
    while residual(system, &root, precision + slope)?.bound() < precision + slope {
        root = step(system, &root, slope, precision + slope)?.0;
    }
    Ok(exact(&root, precision))
}
