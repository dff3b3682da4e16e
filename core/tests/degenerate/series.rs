//! Series with inexact zeros, held against longer expansions over Q at exact points.

use crate::balls::{Inexact, over_q, points, polynomial_text};
use crate::common::{Cases, confirms};
use crate::exact::{self, Rational, holds, power, term, valuation, whole};
use crate::generate::{Field, nonzero, number, pick};
use crate::sweep::sweep;
use fastrand::Rng;
use padic_core::{Error, Method, PowerSeries, Problem};
use std::fmt;

/// The terms of an exact expansion. Those that the series leaves out test the bound on its tail.
const LONG: usize = 14;
const REFUSALS: &[&str] = &["NotEnoughPrecision", "Diverges", "NotInvertible", "DivisionByZero"];

struct Case {
    f: Inexact,
    g: Inexact,
    terms: usize,
}

/// A short polynomial whose first terms are often 0, exactly or not.
fn short(random: &mut Rng, field: Field, zeros: usize) -> Inexact {
    let mut values = vec![whole(0); zeros];
    values.push(nonzero(random, field.p));
    values.extend((0..random.usize(..3)).map(|_| number(random, field.p)));
    Inexact::about(random, field, &values)
}

impl Case {
    /// f and g begin with one of these numbers of zeros.
    fn draw(zeros: &'static [[usize; 2]]) -> impl Fn(&mut Rng) -> Self {
        move |random| {
            let field = Field::prime(random);
            let [f, g] = pick(random, zeros).map(|zeros| short(random, field, zeros));
            Self { f, g, terms: random.usize(2..8) }
        }
    }

    fn series(&self, own: &Inexact) -> Result<PowerSeries, Error> {
        own.read().to_power_series(self.terms)
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "q = {}; f = {:?}; g = {:?}; to {} terms",
            self.f.field,
            self.f.text(),
            self.g.text(),
            self.terms
        )
    }
}

/// Holds all that a series says against the first terms of the truth.
fn check(name: &str, series: &PowerSeries, truth: &[Rational], point: &str, values: &mut Cases) {
    let p = u64::try_from(series.field().prime()).unwrap();
    let (known, context) = (series.coefficients(), format!("for {name} = {series}, at {point}"));
    for (n, (claimed, own)) in known.iter().zip(truth).enumerate() {
        assert!(holds(claimed, own), "the term of degree {n} is {own}, {context}");
    }
    let ends = truth.iter().skip(known.len()).all(|own| *own == whole(0));
    assert!(ends || !series.is_polynomial(), "it is no polynomial, {context}");
    for x in [whole(0), power(p, -1), whole(1), whole(p), -power(p, 2), power(p, 5)] {
        let Some(claimed) = values.given(series.at(&x)) else { continue };
        assert!(
            holds(&claimed, &exact::value(truth, &x)),
            "the value at {x} is not {}, {context}",
            claimed.series()
        );
        if !claimed.is_zero() {
            values.count();
        }
    }
    if let Some(bound) = values.given(series.strassman_bound()) {
        let largest = truth.iter().enumerate().rev().filter_map(|(n, own)| Some((valuation(own, p)?, n)));
        let own = largest.min_by_key(|pair| pair.0).map(|pair| pair.1);
        assert!(own == Some(bound), "Strassman's bound is {own:?} and not {bound}, {context}");
    }
    if let Some(polygon) = values.given(series.newton_polygon()).filter(|_| !series.is_zero()) {
        let own = exact::sides(truth, p);
        assert!(
            polygon.sides().iter().all(|side| own.contains(side)),
            "the sides are {own:?} and not {polygon}, {context}"
        );
    }
}

/// `truth` gives `None` at a point where there is no such series.
fn check_at_points(
    random: &mut Rng,
    case: &Case,
    (name, result): (&str, Result<PowerSeries, Error>),
    values: &mut Cases,
    truth: impl Fn(&[Rational], &[Rational]) -> Option<Vec<Rational>>,
) {
    let Some(series) = values.given(result) else { return };
    for (f, g) in points(random, &case.f.terms, 4).iter().zip(&points(random, &case.g.terms, 4)).skip(1) {
        let point = format!("f = {}, g = {}", polynomial_text(f), polynomial_text(g));
        let truth = truth(f, g)
            .unwrap_or_else(|| panic!("there is no {name} at {point}, and it is given as {series}"));
        check(name, &series, &truth, &point, values);
    }
}

#[test]
fn quotients_and_products() {
    let mut values = Cases::skipping(REFUSALS);
    sweep(20, 400, Case::draw(&[[0, 0], [1, 0], [1, 1], [2, 1], [2, 2]]), |random, case| {
        let (f, g) = (case.series(&case.f)?, case.series(&case.g)?);
        let formula = format!("({})/({})", case.f.text(), case.g.text());
        let quotient = |f: &[Rational], g: &[Rational]| exact::quotient(f, g, LONG);
        check_at_points(random, case, ("f/g", f.checked_div(&g)), &mut values, quotient);
        let typed = Case { f: case.f.in_formula(), g: case.g.in_formula(), terms: case.terms };
        let claim = ("typed f/g", f.field().power_series(&formula, case.terms));
        check_at_points(random, &typed, claim, &mut values, quotient);
        check_at_points(random, case, ("f*g", f.checked_mul(&g)), &mut values, |f, g| {
            Some(exact::product_to(f, g, LONG))
        });
        Ok(())
    });
    values.require(5000);
}

#[test]
fn compositions() {
    let mut values = Cases::skipping(REFUSALS);
    sweep(21, 300, Case::draw(&[[0, 0], [0, 1], [1, 1], [0, 2]]), |random, case| {
        let (f, g) = (case.series(&case.f)?, case.series(&case.g)?);
        // Two polynomials may compose to a higher degree than `LONG`.
        check_at_points(random, case, ("f(g)", f.compose(&g)), &mut values, |f, g| {
            Some(exact::composition(f, g, 2 * LONG))
        });
        let claim = ("(1/f)(g)", f.inv().and_then(|outer| outer.compose(&g)));
        check_at_points(random, case, claim, &mut values, |f, g| {
            exact::quotient(&[whole(1)], &exact::composition(f, g, LONG), LONG)
        });
        Ok(())
    });
    values.require(4000);
}

#[test]
fn reversions() {
    let mut values = Cases::skipping(&["NotEnoughPrecision", "Diverges", "NotInvertible", "InvalidInput"]);
    sweep(22, 300, Case::draw(&[[1, 0], [1, 0], [1, 0], [2, 0]]), |random, case| {
        let Some(series) = values.given(case.series(&case.f)?.reversion()) else { return Ok(()) };
        for f in points(random, &case.f.terms, 4) {
            let point = format!("f = {}", polynomial_text(&f));
            assert!(f[1] != whole(0), "there is no reversion at {point}, and it is given as {series}");
            if f[0] == whole(0) {
                check("the reversion of f", &series, &exact::reversion(&f, LONG), &point, &mut values);
                continue;
            }
            // Whatever the constant term is, the inverse function takes 0 to a root of f.
            let (claimed, roots) = (series.at(0)?, over_q(&f).roots(&case.f.field.with_more(50).build())?);
            let is_root = roots.iter().any(|root| confirms(root, &claimed));
            assert!(is_root, "the reversion takes 0 to {}, which is no root of {point}", claimed.series());
        }
        Ok(())
    });
    values.require(1300);
}

/// The series h with h(0) = 1 and a·h′ = b·h.
fn solution(a: &[Rational], b: &[Rational]) -> Vec<Rational> {
    let mut h = vec![whole(1)];
    for n in 1..LONG {
        let part = |k: usize| (term(b, k - 1) - term(a, k) * whole(n - k)) * &h[n - k];
        let next = (1..=n.min(a.len() + b.len())).map(part).sum::<Rational>() / (&a[0] * whole(n));
        h.push(next);
    }
    h
}

#[test]
fn exponentials_logarithms_and_roots() {
    let mut values = Cases::skipping(&["NotEnoughPrecision", "Diverges", "NoRoot"]);
    sweep(23, 200, Case::draw(&[[0, 1], [0, 1], [0, 0], [0, 2]]), |random, case| {
        let (f, g) = (case.series(&case.f)?, case.series(&case.g)?);
        // The function of the constant term is no fraction, so far more of its digits stand for it.
        let sharp = case.f.field.with_more(70).build();
        check_at_points(random, case, ("exp(g)", g.exp()), &mut values, |_, g| {
            let constant = sharp.rational(&g[0]).exp().ok()?.lift().ok()?;
            Some(exact::product(&[constant], &solution(&[whole(1)], &exact::derivative(g))))
        });
        check_at_points(random, case, ("log(f)", f.log()), &mut values, |f, _| {
            let constant = sharp.rational(&f[0]).log().ok()?.lift().ok()?;
            let later = exact::quotient(&exact::derivative(f), f, LONG)?.into_iter().zip(1..);
            Some(Vec::from_iter([constant].into_iter().chain(later.map(|(own, n)| own / whole(n)))))
        });
        let n = pick(random, &[2, 3, case.f.field.p as usize]);
        check_at_points(random, case, (&format!("f^(1/{n})"), f.nth_root(n)), &mut values, |f, _| {
            let constant = sharp.rational(&f[0]).nth_root(n).ok()?.lift().ok()?;
            Some(exact::product(
                &[constant],
                &solution(&exact::product(f, &[whole(n)]), &exact::derivative(f)),
            ))
        });
        Ok(())
    });
    values.require(2400);
}

struct Radical {
    field: Field,
    power: Rational,
    n: i32,
}

impl fmt::Display for Radical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "q = {}; the root of order {} of {}", self.field, self.n, self.power)
    }
}

#[test]
fn a_formula_takes_the_same_root_of_a_constant_as_of_a_series() {
    let mut formulas = Cases::skipping(&["NotEnoughPrecision"]);
    let draw = |random: &mut Rng| {
        let (field, n) = (Field::prime(random), pick(random, &[2, 2, 3, 4]));
        Radical { field, power: nonzero(random, field.p).pow(n), n }
    };
    sweep(24, 150, draw, |random, Radical { field, power, n }| {
        let (q, is_named) = (field.build(), *n == 2 && random.bool());
        let root = |of: &str| if is_named { format!("sqrt({of})") } else { format!("({of})^(1/{n})") };
        let [moving, fixed] = [root(&format!("{power} + x")), root(&power.to_string())];
        let difference = format!("{moving} - {fixed}");
        if let Some(series) = formulas.answer(q.power_series(&difference, 3)) {
            let constant = &series.coefficients()[0];
            assert!(constant.is_zero(), "{difference} begins with {}", constant.series());
        }
        let equation = format!("{} = {fixed}", root("x"));
        // With fewer digits an iterate that has them all may be no nth power.
        let q = q.with_digits(q.significant_digits().max(4))?;
        let run = Problem::formula(&equation, &q)?.start(power).run(Method::Newton);
        if let Some(trace) = formulas.answer(run) {
            assert!(
                !trace.root().is_zero() && holds(&trace.root(), power),
                "{equation} has the root {}",
                trace.root()
            );
        }
        Ok(())
    });
    formulas.require(200);
}
