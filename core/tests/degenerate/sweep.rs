//! Draws seeded cases, and reports those that fail in a form that can be typed again.

use crate::common::Outcome;
use fastrand::Rng;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

const FAILURES_SHOWN: usize = 5;

/// A test's own seed keeps it apart from the others, also under `PADIC_SEED`.
pub fn seeded(own: u64) -> Rng {
    let chosen =
        std::env::var("PADIC_SEED").map_or(0, |text| text.parse::<u64>().expect("PADIC_SEED is a number"));
    Rng::with_seed(chosen.wrapping_mul(1000).wrapping_add(own))
}

/// Checks every case, even after one has failed or panicked, so that the shortest failures can be shown.
#[track_caller]
pub fn sweep<Case: Display>(
    seed: u64,
    rounds: usize,
    mut draw: impl FnMut(&mut Rng) -> Case,
    mut check: impl FnMut(&mut Rng, &Case) -> Outcome,
) {
    let (mut seeds, mut failures) = (seeded(seed), Vec::new());
    for _ in 0..rounds {
        // With its own generator, a case does not depend on how the earlier ones ended.
        let mut random = Rng::with_seed(seeds.u64(..));
        let case = draw(&mut random);
        let result = catch_unwind(AssertUnwindSafe(|| check(&mut random, &case)));
        let reason = match result {
            Ok(Ok(())) => continue,
            Ok(Err(error)) => format!("error: {error}"),
            Err(panic) => match panic.downcast::<String>() {
                Ok(message) => *message,
                Err(panic) => panic.downcast_ref::<&str>().unwrap_or(&"a panic").to_string(),
            },
        };
        failures.push(format!("{case}\n    {reason}"));
    }
    failures.sort_by_key(String::len);
    let shortest = failures[..failures.len().min(FAILURES_SHOWN)].join("\n");
    assert!(failures.is_empty(), "{} of {rounds} cases fail. The shortest:\n{shortest}", failures.len());
}

/// Whether the two lists can be paired off, each claim with a truth of its own.
pub fn pair_off<A, B>(claims: &[A], truths: &[B], fits: impl Fn(&A, &B) -> bool) -> bool {
    let choices = |claim| Vec::from_iter((0..truths.len()).filter(|&index| fits(claim, &truths[index])));
    claims.len() == truths.len() && can_choose(&Vec::from_iter(claims.iter().map(choices)), &[])
}

fn can_choose(choices: &[Vec<usize>], taken: &[usize]) -> bool {
    let Some((first, rest)) = choices.split_first() else { return true };
    first.iter().any(|index| !taken.contains(index) && can_choose(rest, &[taken, &[*index]].concat()))
}
