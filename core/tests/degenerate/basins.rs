//! The fate of each start, held against its own run.

use crate::common::{Cases, Outcome};
use crate::generate::{Field, pick};
use crate::problems::{Case, Equation};
use crate::sweep::sweep;
use fastrand::Rng;
use padic_core::{Error, Fate, Iteration, Method};

/// The failure that the words of an error name.
fn named_fate(error: &Error) -> Option<Fate> {
    let text = error.to_string();
    let fates: [(Fate, &[&str]); 4] = [
        (Fate::Leaves, &["domain", "stay outside", "run off", "every limit", "cancels more digits"]),
        (Fate::DividesByZero, &["divides by zero"]),
        (Fate::Cycles, &["in a cycle", "cycle modulo", "stay at", "stays at"]),
        (Fate::Wanders, &["gained no digit"]),
    ];
    let named = fates.into_iter().find(|(_, words)| words.iter().any(|word| text.contains(word)));
    named.map(|(fate, _)| fate).filter(|_| error.kind() == "Diverges")
}

fn check(case: &Case, starts: &mut Cases) -> Outcome {
    // There are enough starts for a ball of them to be settled at once.
    let level = match case.field.p {
        2 => 5,
        3 => 3,
        _ => 2,
    };
    let problem = case.problem()?;
    let Some(basins) = starts.given(problem.basins(case.method, level)) else { return Ok(()) };
    let roots = basins.roots();
    for (start, fate) in basins.fates().into_iter().enumerate() {
        let run = problem.start(start).run(case.method);
        let (agrees, outcome) = match (fate, &run) {
            (Fate::Root(index, steps), Ok(trace)) => {
                (roots[index] == trace.limit() && steps == trace.iterations(), Some((index, steps)))
            }
            (_, Ok(_)) => (false, None),
            (_, Err(error)) => (named_fate(error) == Some(fate), None),
        };
        let run = run.map(|trace| (trace.limit(), trace.iterations()));
        assert!(
            agrees,
            "the fate is {fate:?} and the run gives {run:?}, from {start} at level {level}; the roots are {roots:?}"
        );
        assert_eq!(basins.outcome(start), outcome, "from {start} at level {level}");
        starts.count();
    }
    Ok(())
}

#[track_caller]
fn hold(seed: u64, rounds: usize, draw: impl FnMut(&mut Rng) -> Case, least: usize) {
    let mut starts = Cases::skipping(&["NotEnoughPrecision"]);
    sweep(seed, rounds, draw, |_, case| check(case, &mut starts));
    starts.require(least);
}

#[test]
fn on_any_problem() {
    hold(10, 400, Case::any, 7000);
}

#[test]
fn on_formulas_with_poles_and_with_roots_outside_the_integers() {
    let draw = |random: &mut Rng| {
        let field = Field::prime(random);
        Case::formula(random, field)
    };
    hold(11, 120, draw, 2500);
}

#[test]
fn of_methods_with_memory() {
    let draw = |random: &mut Rng| Case {
        method: pick(random, &[Method::Secant, Method::Sidi(2)]),
        ..Case::any(random)
    };
    hold(12, 150, draw, 2800);
}

/// Cases that the generators draw too seldom: p, the digits, the equation, a root and the method.
#[track_caller]
fn hold_these(cases: &[(u64, usize, &str, &str, Method)]) {
    let mut list = cases.iter();
    let draw = |_: &mut Rng| {
        let &(p, digits, text, root, method) = list.next().unwrap();
        Case {
            field: Field::new(p, digits),
            equation: Equation::Formula(text.into()),
            root: root.into(),
            method,
        }
    };
    hold(13, cases.len(), draw, 25 * cases.len());
}

#[test]
fn of_a_step_that_comes_near_a_root_and_does_not_fix_it() -> Outcome {
    hold_these(&[
        (5, 6, "x^2", "0", Iteration::new("Mine", "25*x/x")?),
        (2, 12, "log(2x - 1) + (x - 1)^4", "1", Iteration::new("Mine", "9x^4")?),
    ]);
    Ok(())
}

#[test]
fn of_roots_that_few_digits_hardly_tell_apart() -> Outcome {
    hold_these(&[
        (5, 1, "log(1 + 5x) + x^2", "0", Method::Secant),
        (7, 3, "(x - 343)*(x + 14)", "343", Iteration::new("Mine", "7x^2")?),
    ]);
    Ok(())
}
