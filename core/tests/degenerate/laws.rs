//! Laws and bounds, held against runs with far more digits at exact points of the problem.

use crate::common::{Cases, Outcome, agrees, centre};
use crate::exact::power;
use crate::generate::{Field, unit};
use crate::problems::{Case, Equation, MORE_DIGITS};
use crate::sweep::sweep;
use fastrand::Rng;
use padic_core::{Error, Law, Method, Padic, Problem, Trace};

const STEPS: usize = 4;
/// A count of steps that is higher than this takes too long to run.
const MOST_STEPS: usize = 40;
/// A sharp run's last digits may owe something to the rounding of its own input.
const MARGIN: i64 = 15;

/// The valuation in powers of the uniformiser, or the least that it can be.
fn order(x: &Padic) -> i64 {
    x.precision() - x.significant_digits() as i64
}

fn root_near(problem: &Problem, x: &Padic) -> Result<Padic, Error> {
    Ok(problem.start(x).steps(0).run(Method::Newton)?.limit())
}

fn started(problem: &Problem, starts: &[Padic]) -> Problem {
    match starts {
        [first, second] => problem.starts(first, second),
        _ => problem.start(&starts[0]),
    }
}

/// A problem at one exact point, with its root.
struct Sharp {
    problem: Problem,
    root: Padic,
    /// The valuation from which correct digits count.
    scale: i64,
    /// The most correct digits that can be told.
    cap: i64,
}

impl Sharp {
    fn new(problem: Problem, case: &Case, coarse_root: &Padic) -> Result<Self, Error> {
        let meant = problem.field().parse(&case.root)?;
        let root = root_near(&problem, &if meant == *coarse_root { meant } else { centre(coarse_root) })?;
        agrees(coarse_root, &root);
        let scale = if coarse_root.is_zero() { 0 } else { order(coarse_root) };
        // Past the digits of a root that may or may not be 0, correct digits have no one meaning.
        let is_doubtful = coarse_root.is_zero() && !root.is_zero();
        let cap = if is_doubtful { coarse_root.precision() } else { root.precision() - scale - MARGIN };
        Ok(Self { problem, root, scale, cap })
    }

    fn correct_digits(&self, x: &Padic) -> i64 {
        (order(&(x - &self.root)) - self.scale).min(self.cap)
    }

    fn start(&self, random: &mut Rng, case: &Case, correct: i64) -> Padic {
        // The high digit keeps the start off the other roots, from which a run would take no step.
        let offset = unit(random, case.field.p) + power(case.field.p, 20);
        &self.root + self.problem.field().uniformiser().pow(self.scale + correct) * offset
    }

    fn run(&self, case: &Case, starts: &[Padic], steps: usize) -> Result<Vec<i64>, Error> {
        let iterates = started(&self.problem, starts).steps(steps).run(case.method)?.iterates();
        Ok(Vec::from_iter(iterates.iter().map(|x| self.correct_digits(x))))
    }
}

struct Counts {
    laws: Cases,
    bounds: Cases,
    needed: Cases,
}

fn check_law(random: &mut Rng, case: &Case, law: &Law, sharp: &Sharp, cases: &mut Cases) {
    let from = law.holds_from();
    for correct in [from, from.saturating_add(1), from.saturating_add(4)] {
        let Some(next) = law.next(correct).filter(|_| correct < sharp.cap) else { continue };
        let start = sharp.start(random, case, correct);
        let context = format!("the law {law}, on {} from {}", sharp.problem, start.series());
        let measured = match sharp.run(case, &[start], 1) {
            // A step that loses digits, or one that ignores f, may be outside the domain of a formula.
            Err(error)
                if (next < correct || law.evaluations() == 0) && error.to_string().contains("domain") =>
            {
                cases.given(Err(error))
            }
            result => Some(result.unwrap_or_else(|error| panic!("no step ({error}) under {context}"))),
        };
        if let Some(measured) = measured {
            assert!(
                measured == [correct, next.min(sharp.cap)],
                "a step gives {measured:?} against {context}"
            );
            cases.count();
        }
    }
}

/// No bound of a trace exceeds its own measure.
fn check_own_measures(case: &Case, trace: &Trace, context: &str) {
    for (name, bound, measured) in [
        ("guarantee", trace.guarantee(), trace.correct_digits()),
        ("guaranteed_residuals", trace.guaranteed_residuals(), trace.residuals()),
        ("guaranteed_steps", trace.guaranteed_steps(), trace.steps()),
        ("published_digits", trace.published_digits(), trace.correct_digits()),
        ("published_residuals", trace.published_residuals(), trace.residuals()),
        ("published_steps", trace.published_steps(), trace.steps()),
    ] {
        let Some(bound) = bound else { continue };
        let is_exact = name == "published_residuals" && matches!(case.equation, Equation::Inverse(_));
        let holds = bound.len() == measured.len() && bound.iter().zip(&measured).all(|(b, m)| b <= m);
        assert!(
            holds && (!is_exact || bound == measured),
            "{name} is {bound:?}, and the run has {measured:?}, {context}"
        );
    }
}

fn check_bounds(case: &Case, problem: &Problem, starts: &[Padic], sharp: &Sharp, counts: &mut Counts) {
    let (problem, texts) =
        (started(problem, starts), Vec::from_iter(starts.iter().map(|x| x.series().to_string())));
    let context = format!("from {texts:?}, with the point {}", sharp.problem);
    // A step that never looks at f may land on a pole or on another root, and the run then ends there.
    let is_blind = case.method.formula().is_some_and(|formula| !formula.contains('f'));
    let sharp_run = |steps| match sharp.run(case, starts, steps) {
        Err(error) if is_blind && error.to_string().contains("outside the domain") => None,
        Ok(measured) if is_blind && measured.len() <= steps && measured.last() < Some(&sharp.cap) => None,
        run => Some(run.unwrap_or_else(|error| panic!("a promised run fails ({error}) {context}"))),
    };
    if let Some(trace) = counts.bounds.given(problem.steps(STEPS).run(case.method)) {
        check_own_measures(case, &trace, &context);
        if let Some(guarantee) = trace.guarantee().filter(|_| trace.limit() == sharp.root)
            && let Some(measured) = sharp_run(STEPS)
        {
            let holds = guarantee.iter().zip(&measured).all(|(bound, own)| *bound.min(&sharp.cap) <= *own);
            assert!(holds, "the guarantee is {guarantee:?}, and a sharp run has {measured:?}, {context}");
            agrees(&trace.root(), &sharp.root);
            counts.bounds.count();
        }
    }
    let wanted = (starts[0].precision() - sharp.scale + 5).min(sharp.cap).max(0);
    let needed = counts.needed.given(problem.iterations_needed(case.method, wanted as usize));
    if let Some(steps) = needed.filter(|&steps| steps <= MOST_STEPS)
        && let Some(measured) = sharp_run(steps)
    {
        let is_reached = measured.last() >= Some(&wanted);
        assert!(
            is_reached,
            "{steps} steps are said to give {wanted} digits, and give {measured:?}, {context}"
        );
        counts.needed.count();
    }
}

fn check(random: &mut Rng, case: &Case, counts: &mut Counts) -> Outcome {
    let problem = case.problem()?;
    let meant = case.field.with_more(MORE_DIGITS).build().parse(&case.root)?;
    let Some(root) = counts.laws.given(root_near(&problem, &meant)) else { return Ok(()) };
    let law = counts.laws.given(problem.start(&meant).law(case.method));
    for sharp in case.sharp_problems(random)? {
        let sharp = Sharp::new(sharp, case, &root)?;
        if let Some(law) = &law {
            check_law(random, case, law, &sharp, &mut counts.laws);
        }
        let digits = root.precision() - sharp.scale;
        let mut starts = Vec::new();
        for correct in [random.i64(0..3), random.i64(1..8)].into_iter().filter(|&correct| correct < digits) {
            let start = sharp.start(random, case, correct).truncate(root.precision());
            // Bounds are for the root that is nearest to the start.
            if counts.bounds.given(root_near(&problem, &start)).is_some_and(|own| own.is_identical(&root)) {
                starts.push(start);
            }
        }
        let has_memory = matches!(case.method, Method::Secant | Method::Sidi(_));
        for starts in starts.chunks(1).chain(starts.chunks_exact(2).filter(|_| has_memory)) {
            check_bounds(case, &problem, starts, &sharp, counts);
        }
    }
    Ok(())
}

/// `least` has the fewest laws, guarantees and counts of steps that must be checked.
#[track_caller]
fn hold(
    seed: u64,
    rounds: usize,
    field: fn(&mut Rng) -> Field,
    case: fn(&mut Rng, Field) -> Case,
    least: [usize; 3],
) {
    let mut counts = Counts {
        // A method with memory has no law, which is `InvalidInput`.
        laws: Cases::skipping(&["Diverges", "NotEnoughPrecision", "InvalidInput"]),
        bounds: Cases::skipping(&["Diverges", "NotEnoughPrecision"]),
        needed: Cases::skipping(&["Diverges", "NotEnoughPrecision"]),
    };
    let draw = |random: &mut Rng| {
        let field = field(random);
        case(random, field)
    };
    sweep(seed, rounds, draw, |random, case| check(random, case, &mut counts));
    counts.laws.require(least[0]);
    counts.bounds.require(least[1]);
    counts.needed.require(least[2]);
}

#[test]
fn on_polynomials() {
    hold(1, 2500, Field::prime, Case::polynomial, [3000, 900, 900]);
}

#[test]
fn on_inexact_polynomials() {
    hold(2, 2000, Field::prime, Case::inexact, [2000, 1000, 1000]);
}

#[test]
fn on_inverses_and_roots() {
    hold(3, 1200, Field::prime, Case::radical, [2500, 1100, 1100]);
}

#[test]
fn on_formulas() {
    hold(4, 500, Field::prime, Case::formula, [600, 200, 200]);
}

#[test]
fn on_polynomials_in_extensions() {
    hold(5, 300, Field::extended, Case::polynomial, [300, 100, 100]);
}

#[test]
fn on_inverses_and_roots_in_extensions() {
    hold(6, 150, Field::extended, Case::radical, [200, 120, 120]);
}
