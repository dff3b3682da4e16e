//! Power series: terms against PARI, and tails against the functions themselves.

mod common;

use common::*;
use fastrand::Rng;
use padic_core::*;

const FORMULAS: [&str; 9] = [
    "exp(x)",
    "log(1 + x)",
    "x/(exp(x) - 1)",
    "sqrt(1 + x)",
    "1/(1 - x - x^2)",
    "exp(x)*log(1 - 3x)^2 + x^40",
    "(1 + x)^(1/3)",
    "(exp(x) - 1 - x)/x^2",
    "log(1 + log(1 + x))",
];

#[test]
fn terms_agree_with_pari() -> Outcome {
    let mut conditions = Vec::new();
    for p in [2, 3, 7, 10007] {
        let q = Qp::new(p, 15)?;
        for formula in FORMULAS {
            let f = q.power_series(formula, 12)?;
            assert!(
                f.coefficients().iter().all(|term| term.significant_digits() == 15 || term.precision() == 15),
                "{formula}"
            );
            conditions.push(format!("{} == {f}", formula.replace("3x", "3*x")));
        }
        let f = q.power_series("3x + x^2*exp(x)", 12)?;
        for derived in [
            f.reversion()?,
            f.compose(&f)?,
            f.derivative()?,
            q.artin_hasse(16)?,
            q.binomial_series(fraction(-5, 6), 16)?,
        ] {
            // PARI finds a term with no digits equal to anything.
            let terms = derived.coefficients();
            assert!(
                terms.len() >= 11
                    && terms.iter().all(|term| term.significant_digits() >= 5 || term.precision() >= 10),
                "{derived}"
            );
        }
        conditions.push(format!("serreverse(3*x + x^2*exp(x)) == {}", f.reversion()?));
        conditions.push(format!("subst(3*x + x^2*exp(x), x, 3*x + x^2*exp(x)) == {}", f.compose(&f)?));
        conditions.push(format!("(3*x + x^2*exp(x))' == {}", f.derivative()?));
        conditions.push(
            format!("exp(sum(k = 0, 3, x^({p}^k)/{p}^k * ({p}^k < 16)) + O(x^16)) == {}", q.artin_hasse(16)?)
                .replace("k = 0, 3", if p > 7 { "k = 0, 0" } else { "k = 0, 3" }),
        );
        conditions.push(format!("(1 + x)^(-5/6) == {}", q.binomial_series(fraction(-5, 6), 16)?));
    }
    confirmed(conditions);
    Ok(())
}

/// A short series claims only digits that a long one confirms, and the long one's terms keep the short one's bound.
#[test]
fn the_bound_on_the_tail_holds() -> Outcome {
    let mut values = Cases::skipping(&["Diverges"]);
    for p in [2, 3, 5] {
        let q = Qp::new(p, 40)?;
        let all = |terms: usize| -> Result<Vec<PowerSeries>, Error> {
            let mut all = FORMULAS
                .iter()
                .map(|formula| q.power_series(formula, terms))
                .collect::<Result<Vec<_>, _>>()?;
            let f = q.power_series("x + x^2/6 + 5x^3", terms)?;
            all.extend([
                f.reversion()?,
                all[1].reversion()?,
                all[0].compose(&f)?,
                all[4].compose(&f * 30 + 30)?,
            ]);
            all.extend([
                q.artin_hasse(terms)?,
                q.binomial_series(q.int(30).sqrt().unwrap_or(q.ratio(1, 4)?), terms)?,
            ]);
            all.extend([all[2].derivative()?, all[3].inv()?, (&f + 1i32).pow(7), all[0].log()?]);
            Ok(all)
        };
        for (index, (short, long)) in all(7)?.iter().zip(all(70)?).enumerate() {
            for x in (-1..6).map(|valuation| q.int(p).pow(valuation) * 7) {
                let Some(value) = values.given(short.at(&x)) else { continue };
                let later = long.coefficients().into_iter().zip(0..).skip(short.coefficients().len());
                let is_small = |(term, n): (Padic, i64)| {
                    term.is_zero() || (term * x.pow(n)).valuation() >= value.precision()
                };
                assert!(later.into_iter().all(is_small), "{p} {index} {x}");
                agrees(&value, &long.to_polynomial().at(&x)?);
                if !value.is_zero() {
                    values.count();
                }
            }
        }
    }
    values.require(200);
    Ok(())
}

#[test]
fn no_claimed_digit_changes() -> Outcome {
    let mut random = Rng::with_seed(1);
    for p in [2, 3, 7].into_iter().cycle().take(30) {
        let terms = Vec::from_iter((0..14).map(|n| random_padic(&mut random, p, 12 + n, n as i64 % 3)));
        let q = Qp::new(p, 12)?;
        let near =
            PowerSeries::new(terms.iter().map(|term| perturbed(&mut random, term)), &q.with_digits(80)?)?;
        let [own, near] = [PowerSeries::new(&terms, &q)?, near].map(|f| {
            let g = &f * poly("x").unwrap();
            [f.inv(), f.log(), g.exp(), g.reversion(), f.compose(&g), f.pow(2).sqrt().map(|root| root.pow(2))]
                .map(Result::unwrap)
        });
        for (own, near) in own.iter().zip(&near) {
            let (own, near) = (own.coefficients(), near.coefficients());
            // Terms with no digits would agree with anything.
            let with_digits = own.iter().filter(|term| !term.is_zero()).count();
            assert!(own.len() == 14 && near.len() == 14 && with_digits >= 10, "{own:?}");
            own.iter().zip(&near).for_each(|(own, near)| agrees(own, near));
        }
    }
    Ok(())
}

#[test]
fn an_unbounded_tail_is_never_summed() -> Outcome {
    let q = Qp::new(3, 20)?;
    let ones = PowerSeries::new([1; 10], &q)?;
    refused(ones.at(3), "NotEnoughPrecision", "bounded_by");
    refused(ones.strassman_bound(), "NotEnoughPrecision", "bounded_by");
    assert!(ones.newton_polygon()?.sides().is_empty());
    assert!(ones.bounded_by(0, 0)?.at(3)?.is_identical(&q.ratio(-1, 2)?.truncate(10)));
    refused(ones.bounded_by(0, 0)?.at(2), "Diverges", "v(x) > 0");
    refused(q.power_series("exp(x)", 9)?.at(1), "Diverges", "v(x) > 1/2");
    refused(q.power_series("1/x", 9), "NotInvertible", "pole");
    refused(q.power_series("x", 2001), "TooLarge", "limit of 2,000");
    refused(ones.reversion(), "InvalidInput", "constant term");
    let log = q.power_series("log(1 + x)", 40)?;
    assert_eq!(log.newton_polygon()?.sides()[..2], [(1, 3, fraction(-1, 2)), (3, 9, fraction(-1, 6))]);
    assert!(q.power_series(&log.to_string(), 40)? == log && restored(&log).at(3)?.is_identical(&log.at(3)?));
    assert_eq!(q.power_series("log(1 + 3x) - 3x", 12)?.strassman_bound()?, 3);
    let cubes = q.mahler_coefficients(|n| n * n * n, 6)?;
    assert!(cubes == [0, 1, 6, 6, 0, 0] && cubes.iter().all(|term| term.precision() >= 20));
    Ok(())
}

#[test]
fn a_formula_has_all_the_terms_that_were_asked_for() -> Outcome {
    let q = Qp::new(7, 5)?;
    let quotient = q.power_series("(x^50 + 3x^52)/x^45", 10)?.coefficients();
    assert!(
        quotient.len() == 10
            && quotient
                .iter()
                .zip([0, 0, 0, 0, 0, 1, 0, 3, 0, 0])
                .all(|(a, b)| *a == b && a.precision() >= 5)
    );
    assert_eq!(q.power_series("1/(1 - x)", 2000)?.coefficients().len(), 2000);
    refused(q.power_series("x", 2001), "TooLarge", "limit of 2,000");
    refused(q.power_series("1/(x - x)", 5), "DivisionByZero", "all 0");
    Ok(())
}
