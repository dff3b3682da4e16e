//! Factors of inexact polynomials against exact points, and those of exact ones against PARI.

use crate::balls::{Inexact, over_q, points, polynomial_text};
use crate::common::{Cases, Outcome, confirmed, confirms};
use crate::exact::{trimmed, valuation};
use crate::generate::{Field, polynomial};
use crate::polynomials::draw;
use crate::sweep::{pair_off, seeded, sweep};
use fastrand::Rng;
use padic_core::{Error, Factor, Padic};

type Power = (Factor, usize);

fn fits((claimed, times): &Power, (sharp, sharp_times): &Power) -> bool {
    let shape = |factor: &Factor| (factor.degree(), factor.ramification_index(), factor.residue_degree());
    (shape(claimed), times) == (shape(sharp), sharp_times)
        && claimed.coefficients().iter().zip(sharp.coefficients()).all(|(own, sharp)| confirms(&sharp, own))
}

/// The factors at several points, which are asserted to be those that are claimed.
fn at_points(
    random: &mut Rng,
    case: &Inexact,
    claimed: &[Power],
    count: usize,
) -> Result<Vec<Vec<Power>>, Error> {
    let mut all = Vec::new();
    for point in points(random, &case.terms, count) {
        assert!(!trimmed(&point).is_empty(), "the factors are {claimed:?}, and the polynomial may be 0");
        let sharp = over_q(&point).factors(&case.field.with_more(40).build())?;
        assert!(
            pair_off(claimed, &sharp, fits),
            "the factors are {claimed:?}, and {} has {sharp:?}",
            polynomial_text(&point)
        );
        all.push(sharp);
    }
    Ok(all)
}

#[test]
fn they_are_those_of_every_point() {
    let mut factored = Cases::skipping(&["NotEnoughPrecision"]);
    sweep(40, 4000, draw, |random, case| {
        let result = case.read().factors();
        if matches!(&case.terms[..], [_, leading] if !leading.is_inexact_zero()) {
            assert!(result.is_ok(), "a linear polynomial is refused: {result:?}");
        }
        if let Some(claimed) = factored.answer(result) {
            at_points(random, case, &claimed, 5)?;
        }
        Ok(())
    });
    factored.require(1100);
}

/// The digits of the least precise coefficient, counted from the largest coefficient's first.
fn digits_of_input(case: &Inexact) -> i64 {
    let largest = case.terms.iter().filter_map(|term| valuation(&term.origin, case.field.p)).min().unwrap();
    case.terms.iter().filter_map(|term| term.precision).min().unwrap() - largest
}

#[test]
fn a_factor_keeps_about_half_of_the_digits_that_no_point_changes() {
    let mut factors = Cases::skipping(&["NotEnoughPrecision"]);
    let draw = |random: &mut Rng| {
        let field = Field { digits: 16, ..Field::prime(random) };
        Inexact::random(random, field)
    };
    sweep(41, 1500, draw, |random, case| {
        let Some(claimed) = factors.given(case.read().factors()) else { return Ok(()) };
        let all = at_points(random, case, &claimed, 9)?;
        for power in &claimed {
            let near = Vec::from_iter(
                all.iter().flatten().filter(|own| fits(power, own)).map(|own| own.0.coefficients()),
            );
            let changes = near
                .iter()
                .flat_map(|own| own.iter().zip(&near[0]).map(|(a, b)| (a - b).valuation().bound()));
            let largest = near[0].iter().map(|term| term.valuation().bound()).min().unwrap();
            let steady = (changes.min().unwrap() - largest).min(digits_of_input(case));
            let kept = power.0.coefficients().iter().map(Padic::precision).min().unwrap() - largest;
            assert!(
                kept >= steady.min(steady / 2) - 1,
                "{} has {kept} digits, and no point changes {steady}",
                power.0
            );
            factors.count();
        }
        Ok(())
    });
    factors.require(1000);
}

/// The sorted [e, f, multiplicity] of the primes above p in the fields of the factors of F over Q.
const SHAPES: &str = "vecsort(concat(apply(r -> my(g = r[1]/content(r[1]), c = pollead(g), \
    h = subst(g, x, x/c)*c^(poldegree(g) - 1)); [[P.e, P.f, r[2]] | P <- idealprimedec(nfinit([h, [p]]), p)], \
    Vec(factor(F)~))))";

#[test]
fn those_of_exact_polynomials_are_paris() -> Outcome {
    let (mut random, mut conditions) = (seeded(42), Vec::new());
    for _ in 0..200 {
        let field = Field::prime(&mut random);
        let terms = polynomial(&mut random, field.p).0;
        let given = format!("my(p = {}, F = {})", field.p, polynomial_text(&terms));
        let factors =
            over_q(&terms).factors(&field.build()).map_err(|error| format!("{field}, {given}: {error}"))?;
        let shape = |(own, times): &Power| [own.ramification_index(), own.residue_degree(), *times];
        conditions
            .push(format!("{given}; {SHAPES} == vecsort({:?})", Vec::from_iter(factors.iter().map(shape))));
        for (factor, times) in &factors {
            let is_it = format!("r[2] == {times} && r[1]/pollead(r[1]) - ({factor}) == 0");
            conditions.push(format!("{given}; #[r | r <- Vec(factorpadic(F, p, 80)~), {is_it}] > 0"));
        }
    }
    confirmed(conditions);
    Ok(())
}
