//! Roots, polygons, resultants and discriminants of inexact polynomials.

use crate::balls::{Inexact, over_q, points, polynomial_text};
use crate::common::{Cases, confirms};
use crate::exact::{self, Rational, holds, trimmed, whole};
use crate::generate::{Field, number};
use crate::sweep::{pair_off, sweep};
use fastrand::Rng;
use padic_core::Valuation;
use std::fmt;

pub fn draw(random: &mut Rng) -> Inexact {
    let field = Field::prime(random);
    Inexact::random(random, field)
}

#[track_caller]
fn hold_roots(seed: u64, rounds: usize, field: fn(&mut Rng) -> Field, least: usize) {
    let mut solved = Cases::skipping(&["NotEnoughPrecision"]);
    let draw = |random: &mut Rng| {
        let field = field(random);
        Inexact::random(random, field)
    };
    sweep(seed, rounds, draw, |random, case| {
        let Some(roots) = solved.answer(case.read().roots()) else { return Ok(()) };
        let field = case.field.with_more(50).build();
        for point in points(random, &case.terms, 5) {
            let text = polynomial_text(&point);
            assert!(!trimmed(&point).is_empty(), "the roots are {roots:?}, and the polynomial may be 0");
            let sharp = over_q(&point).roots(&field)?;
            let agree = pair_off(&roots, &sharp, |claimed, sharp| confirms(sharp, claimed));
            assert!(agree, "the roots are {roots:?}, and {text} has {sharp:?}");
        }
        Ok(())
    });
    solved.require(least);
}

#[test]
fn the_roots_are_those_of_every_point() {
    hold_roots(30, 3000, Field::prime, 900);
}

#[test]
fn the_roots_in_an_extension_are_those_of_every_point() {
    hold_roots(34, 500, Field::extended, 120);
}

#[test]
fn a_side_of_a_polygon_is_one_at_every_point() {
    let mut sides = Cases::skipping(&["NotEnoughPrecision"]);
    sweep(31, 2000, draw, |random, case| {
        let Some(polygon) = sides.given(case.read().newton_polygon()) else { return Ok(()) };
        for point in points(random, &case.terms, 6) {
            let (text, own) = (polynomial_text(&point), exact::sides(&point, case.field.p));
            assert!(
                polygon.sides().iter().all(|side| own.contains(side)),
                "the polygon is {polygon}, and {text} has {own:?}"
            );
            // `None` stands for the root 0.
            let mut roots = vec![None; point.iter().take_while(|term| **term == whole(0)).count()];
            roots.extend(own.iter().flat_map(|(from, to, slope)| vec![Some(-slope); to - from]));
            for claimed in polygon.root_valuations().into_iter().filter(Valuation::is_known) {
                let value = (claimed != Valuation::Infinite).then(|| claimed.to_rational().unwrap());
                let place = roots.iter().position(|own| *own == value);
                roots.remove(
                    place.unwrap_or_else(|| panic!("too many roots of valuation {claimed} for {text}")),
                );
            }
        }
        polygon.sides().iter().for_each(|_| sides.count());
        Ok(())
    });
    sides.require(1500);
}

pub struct Pair(pub Inexact, pub Inexact);

impl fmt::Display for Pair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "f = {}; g = {}", self.0, self.1)
    }
}

fn draw_pair(random: &mut Rng) -> Pair {
    let f = draw(random);
    let short = Vec::from_iter((0..random.usize(1..4)).map(|_| number(random, f.field.p)));
    let g = Inexact::about(random, f.field, &short);
    if random.bool() { Pair(f, g) } else { Pair(g, f) }
}

#[test]
fn a_resultant_holds_whatever_the_degrees_are() {
    let mut resultants = Cases::skipping(&["NotEnoughPrecision"]);
    sweep(32, 1000, draw_pair, |random, Pair(f, g)| {
        let Some(claimed) = resultants.given(f.read().resultant(g.read())) else { return Ok(()) };
        for (f, g) in points(random, &f.terms, 5).iter().zip(&points(random, &g.terms, 5)) {
            let (own, texts) = (exact::resultant(f, g), [f, g].map(|own| polynomial_text(own)));
            assert!(holds(&claimed, &own), "the resultant is {}, and {texts:?} have {own}", claimed.series());
        }
        if !claimed.is_zero() {
            resultants.count();
        }
        Ok(())
    });
    resultants.require(300);
}

fn discriminant(f: &[Rational]) -> Rational {
    let degree = f.len() - 1;
    exact::resultant(f, &exact::derivative(f)) / &f[degree] * whole(if degree % 4 < 2 { 1 } else { -1 })
}

#[test]
fn a_discriminant_holds_whatever_the_degree_is() {
    let mut discriminants = Cases::skipping(&["NotEnoughPrecision"]);
    sweep(33, 600, draw, |random, case| {
        let Some(claimed) = discriminants.given(case.read().discriminant()) else { return Ok(()) };
        for point in points(random, &case.terms, 4) {
            let own = Some(trimmed(&point)).filter(|f| f.len() > 1).map(discriminant);
            let is_right = own.as_ref().is_some_and(|own| holds(&claimed, own));
            assert!(
                is_right,
                "the discriminant is {}, and {} has {own:?}",
                claimed.series(),
                polynomial_text(&point)
            );
        }
        if !claimed.is_zero() {
            discriminants.count();
        }
        Ok(())
    });
    discriminants.require(150);
}
