//! Numbers of wild and totally ramified fields, with few digits.

use crate::common::{Cases, agrees, centre, confirms, perturbed};
use crate::generate::{Field, element, pick};
use crate::sweep::{pair_off, sweep};
use fastrand::Rng;
use num_integer::Integer;
use padic_core::*;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

struct Case {
    field: Field,
    text: String,
    /// The significant digits that are kept. With none, the number is an inexact zero.
    digits: i64,
    n: usize,
}

impl Case {
    fn draw(random: &mut Rng) -> Self {
        let field = Field::extended(random);
        Self { field, text: element(random, field), digits: pick(random, &[0, 1, 1, 2, 3, 5, 9]), n: 1 }
    }

    /// An nth power, or in one case of four a number that need not be one.
    fn power(random: &mut Rng) -> Self {
        let case = Self::draw(random);
        let p = case.field.p as usize;
        let (small, large) = (random.usize(2..13), random.usize(13..300));
        let n =
            pick(random, &[2, p, p, p * p, p * small, small, small, large, p.pow(if p < 5 { 5 } else { 3 })]);
        let text = if random.usize(..4) == 0 { case.text } else { format!("({})^{n}", case.text) };
        Self { text, n, digits: pick(random, &[1, 2, 3, 6, 12, 24, 48]), ..case }
    }

    fn sharp(&self) -> Result<Padic, Error> {
        self.field.with_more(self.digits as usize + 30).build().parse(&self.text)
    }

    fn ball(&self) -> Result<Padic, Error> {
        let x = self.sharp()?;
        Ok(x.truncate(x.precision() - x.significant_digits() as i64 + self.digits))
    }

    /// The centre of an inexact zero is 0, and its other points are not.
    fn points(&self, random: &mut Rng) -> Result<[Padic; 4], Error> {
        let x = self.ball()?;
        Ok([self.sharp()?, centre(&x), perturbed(random, &x), perturbed(random, &x)])
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { field, text, digits, n } = self;
        let field = field.with_more(*digits as usize + 30);
        write!(f, "{field}.parse({text:?})?, truncated to {digits} significant digits; n = {n}")
    }
}

#[test]
fn nth_roots_are_those_of_every_point() {
    let mut solved = Cases::skipping(&["NotEnoughPrecision"]);
    sweep(70, 300, Case::power, |random, case| {
        let Some(roots) = solved.given(case.ball()?.nth_roots(case.n)) else { return Ok(()) };
        let is_power = case.text.ends_with(&format!(")^{}", case.n));
        if is_power || !roots.is_empty() {
            assert_eq!(roots.len(), case.n.gcd(&case.field.roots_of_unity), "the number of roots");
            solved.count();
        }
        for point in &case.points(random)?[1..] {
            let sharp = point.nth_roots(case.n)?;
            sharp.iter().for_each(|root| agrees(&case.ball().unwrap(), &root.pow(case.n as i64)));
            let agree = pair_off(&roots, &sharp, |claimed, sharp| confirms(sharp, claimed));
            assert!(agree, "the roots are {roots:?}, and {point} has {sharp:?}");
        }
        Ok(())
    });
    solved.require(110);
}

type Function = fn(&Padic) -> Result<Padic, Error>;

#[test]
fn functions_norms_and_traces_hold_at_every_point() {
    let functions: [(&str, Function); 6] = [
        ("exp", Padic::exp),
        ("log", Padic::log),
        ("inv", Padic::inv),
        ("teichmuller", Padic::teichmuller),
        ("field_norm", Padic::field_norm),
        ("trace", Padic::trace),
    ];
    let mut values = functions.map(|_| Cases::skipping(&["NotEnoughPrecision", "Diverges", "InvalidInput"]));
    sweep(71, 600, Case::draw, |random, case| {
        let (x, points) = (case.ball()?, case.points(random)?);
        for ((name, function), values) in functions.iter().zip(&mut values) {
            let Some(claimed) = values.given(function(&x)) else { continue };
            for point in &points {
                let sharp = function(point);
                let holds = sharp.as_ref().is_ok_and(|sharp| confirms(sharp, &claimed));
                assert!(holds, "{name} is {}, and at {point} it is {sharp:?}", claimed.series());
            }
            if !claimed.is_zero() {
                values.count();
            }
        }
        Ok(())
    });
    for values in &values {
        values.require(70);
    }
}

#[test]
fn characteristic_and_minimal_polynomials_hold_at_every_point() {
    let mut minimal = Cases::skipping(&["NotEnoughPrecision"]);
    let fits = |claimed: &PadicPolynomial, sharp: &PadicPolynomial| {
        claimed.degree() == sharp.degree() && claimed == sharp
    };
    sweep(72, 400, Case::draw, |random, case| {
        let x = case.ball()?;
        let (characteristic, claimed) =
            (x.characteristic_polynomial()?, minimal.answer(x.minimal_polynomial()));
        // Conjugates that agree in every known digit are taken as equal, so the degree may be too low.
        if let Some(claimed) = &claimed {
            let divides = claimed.degree().is_some_and(|degree| x.field().degree().is_multiple_of(degree));
            assert!(divides && claimed.at(&x)?.is_zero(), "the minimal polynomial is {claimed}");
        }
        for point in case.points(random)? {
            let sharp = point.characteristic_polynomial()?;
            assert!(sharp.at(&point)?.is_zero(), "{point} is no root of {sharp}");
            assert!(
                fits(&characteristic, &sharp),
                "the characteristic polynomial is {characteristic}, and {point} has {sharp}"
            );
            let sharp = point.minimal_polynomial()?;
            if let Some(claimed) = claimed.as_ref().filter(|own| own.degree() >= sharp.degree()) {
                assert!(
                    fits(claimed, &sharp),
                    "the minimal polynomial is {claimed}, and {point} has {sharp}"
                );
            }
        }
        Ok(())
    });
    minimal.require(250);
}

/// The text of each of these calls that panics, or whose result panics as it is shown.
macro_rules! panicking {
    ($($call:expr),+ $(,)?) => {
        [$((stringify!($call), catch_unwind(AssertUnwindSafe(|| format!("{:?}", $call))).is_err())),+]
            .into_iter()
            .filter_map(|(call, panics)| panics.then_some(call))
    };
}

#[test]
fn no_call_panics() {
    sweep(73, 100, Case::draw, |_, case| {
        let x = case.ball()?;
        let (k, q) = (x.field(), Qp::new(case.field.p, 3)?);
        let (ball, f, series) = (q.int(1).ball(1)?, poly("x^2 - x")?, q.power_series("exp(x)", 4)?);
        let (own_f, own_a) = (
            PadicPolynomial::new([&x, &x, &k.int(1)], &k)?,
            PadicMatrix::new([[&x, &k.int(1)], [&x, &x]], &k)?,
        );
        let (own_series, basins) =
            (own_f.to_power_series(4)?, Problem::polynomial(&f, &q).basins(Method::Newton, 1)?);
        let of_numbers = panicking![
            (x.digits(), x.digit(0), x.digit(-1), x.residue_digits(), x.series().to_string()),
            (x.norm(), x.norm().to_rational(), x.distance(1), x.unit(), x.truncate(-3)),
            (x.lift(), x.to_bigint(), x.to_rational(), x.to_base(), x.to_polynomial()),
            (x.fractional_part(), x.integer_part()),
            (x.is_square(), x.is_cube(), x.is_power(0), x.sqrt(), x.cbrt(), x.nth_root(0)),
            (x.checked_pow(0), x.checked_pow(-2), x.checked_pow(i64::MAX), x.checked_pow(i64::MIN)),
            (x.frobenius(), x.gamma(), x.algdep(2), x.square_class()),
            (x.hilbert_symbol(3), q.int(3).hilbert_symbol(&x)),
            (x.to_adic(), x.sequence(), x.hensel_code(2), x.ball(1)),
            ball.contains(&x),
            basins.outcome(&x),
            serde_json::to_string(&x),
        ];
        let of_fields = panicking![
            (k.square_classes(), k.roots_of_unity(), k.root_of_unity(4)),
            (k.hensel_code(1, 3), k.periodic(1, 11), k.factorial_valuation(9)),
            k.farey(),
            (k.extension("x^2 - 5"), k.unramified(2), k.cyclotomic(3)),
            (k.binomial_series(&x, 4), q.binomial_series(&x, 4), k.artin_hasse(4)),
            (k.mahler_coefficients(|_| &x, 3), q.mahler_coefficients(|_| &x, 3)),
            (k.precision_of_formula("x*x - x", [&x]), q.precision_of_formula("x*x - x", [&x])),
            (f.at(&x), f.hensel(&x), f.factors(&k)),
        ];
        let of_composites = panicking![
            (own_f.roots(), own_f.factors(), own_f.newton_polygon(), own_f.discriminant(), own_f.lift()),
            (own_a.determinant(), own_a.inv(), own_a.rank(), own_a.kernel(), own_a.smith_form()),
            (own_a.eigenvalues(), own_a.solve([&x, &x]), own_a.lift()),
            (series.at(&x), series.compose(&x), series.bounded_by(&x, &x)),
            (own_series.inv(), own_series.exp(), own_series.log(), own_series.sqrt(), own_series.reversion()),
            (own_series.strassman_bound(), own_series.newton_polygon()),
            (PadicPolynomial::new([&x], &q), PadicMatrix::new([[&x]], &q), PowerSeries::new([&x], &q)),
            Problem::polynomial(&f, &q).start(&x).run(Method::Newton),
            Problem::polynomial(&f, &k).start(&x).run(Method::Newton),
            (Problem::inverse(&x).run(Method::DigitByDigit), Problem::root(&x, 2).run(Method::Secant)),
            Problem::inverse(&x).basins(Method::Newton, 1),
            System::new("x^2 = x", &q).and_then(|system| system.start([&x]).hensel()),
            FixedPointMap::new(2, 3).and_then(|map| map.apply(&x, &x)),
        ];
        let calls = Vec::from_iter(of_numbers.chain(of_fields).chain(of_composites));
        assert!(calls.is_empty(), "these panic: {calls:?}");
        Ok(())
    });
}
