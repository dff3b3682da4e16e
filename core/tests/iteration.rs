//! Traces: every method on every problem, with each bound held against the measure.

mod common;
use common::*;
use padic_core::*;

fn methods(order: usize) -> [Method; 8] {
    use Method::*;
    [
        Newton,
        Secant,
        Halley,
        Householder(order),
        HouseholderMultiple(order),
        Schroder(order),
        DigitByDigit,
        FixedPoint(order),
    ]
}

/// No bound exceeds its measure, and the measures are those of the iterates.
#[track_caller]
fn check(trace: &Trace) {
    assert!(trace.is_complete() && trace.root().is_identical(&trace.limit()), "{trace:?}");
    let pairs = [
        (trace.guarantee(), trace.correct_digits()),
        (trace.guaranteed_residuals(), trace.residuals()),
        (trace.guaranteed_steps(), trace.steps()),
        (trace.published_digits(), trace.correct_digits()),
        (trace.published_residuals(), trace.residuals()),
        (trace.published_steps(), trace.steps()),
    ];
    for (which, (bound, measured)) in pairs.into_iter().enumerate() {
        assert!(
            bound.as_ref().is_none_or(
                |bound| bound.len() == measured.len() && bound.iter().zip(&measured).all(|(b, m)| b <= m)
            ),
            "bound {which}: {bound:?} {measured:?} {trace:?}"
        );
    }
    if trace.guarantee().is_some() {
        assert!(
            trace.iterations() <= trace.iterations_needed(trace.limit().significant_digits()).unwrap(),
            "{trace:?}"
        );
    }
}

#[test]
fn no_bound_exceeds_the_measure_for_inverses_and_roots() -> Outcome {
    let mut random = fastrand::Rng::with_seed(1);
    for p in [2, 3, 5, 7, MERSENNE_61] {
        for n in [0, 2, 2, 3, 3, 4, 5, 6, 9] {
            for valuation in [-2, 0, 3] {
                let root = random_padic(&mut random, p, if p < 10 { 90 } else { 25 }, valuation);
                let problem = if n == 0 {
                    Problem::inverse(&root.inv()?)
                } else {
                    Problem::root(&root.pow(n), n as usize)
                };
                let mut start = || {
                    let gap = valuation + random.i64(0..3) + if p == 2 { 2 } else { 1 };
                    &root + random_padic(&mut random, p, 9, gap)
                };
                let given = problem.starts(start(), start());
                for method in methods(random.usize(2..8)) {
                    for trace in [problem.run(method)?, given.run(method)?] {
                        assert!(trace.guarantee().is_some(), "{trace:?}");
                        check(&trace);
                    }
                    assert!(given.run(method)?.root() == root);
                }
            }
        }
    }
    Ok(())
}

#[test]
fn no_bound_exceeds_the_measure_for_polynomials() -> Outcome {
    let mut random = fastrand::Rng::with_seed(2);
    for p in [2i64, 3, 7, 101] {
        for _ in 0..25 {
            let mut coefficient =
                || fraction(random.i64(1..40) * p.pow(random.u32(..3)), [1, 1, -1, p][random.usize(..4)]);
            let mut factor =
                |terms| Polynomial::from_coefficients(&(0..terms).map(|_| coefficient()).collect::<Vec<_>>());
            let (linear, rest) = (factor(2)?, factor(5)?);
            let q = Qp::new(p, 60)?;
            for method in &methods(random.usize(2..7))[..7] {
                let trace = Problem::polynomial(&(&linear * &rest), &q).run(*method)?;
                assert!(trace.guarantee().is_some(), "{trace:?}");
                check(&trace);
            }
            let repeated = Problem::polynomial(&(linear.pow(random.usize(2..5)) * &rest), &q);
            check(
                &repeated
                    .start(linear.roots(&q.with_digits(20)?)?[0].clone())
                    .run(Method::HouseholderMultiple(3))?,
            );
        }
    }
    Ok(())
}

#[test]
fn the_guarantee_is_sharp_even_when_p_divides_n() -> Outcome {
    for (p, a, n, start, method) in [
        (7, 2, 2, 3, Method::Newton),
        (2, 41, 2, 1, Method::Newton),
        (2, 41, 2, 1, Method::Secant),
        (2, 17, 2, 1, Method::FixedPoint(3)),
        (3, 10, 3, 1, Method::Halley),
        (3, 10, 3, 1, Method::FixedPoint(3)),
        (3, 10, 3, 1, Method::Householder(5)),
    ] {
        let problem = Problem::root(&Qp::new(p, 3000)?.int(a), n).start(start);
        let trace = problem.run(method)?;
        assert_eq!(trace.guarantee(), Some(trace.correct_digits()), "{trace:?}");
        assert_eq!(problem.iterations_needed(method, 2999)?, trace.iterations());
    }
    Ok(())
}

#[test]
fn published_bounds_are_the_printed_formulas() -> Outcome {
    let fibonacci = |a: i64, b: i64, n: u32| (0..n).fold((a, b), |(a, b), _| (b, a + b)).0;
    for (p, degree, method) in [
        (2i64, 2, Method::Newton),
        (7, 2, Method::Secant),
        (2, 2, Method::FixedPoint(3)),
        (3, 3, Method::Secant),
    ] {
        let (q, m, delta) = (Qp::new(p, 900)?, 2, i64::from(p == degree));
        let root = q.int(p * p * (1 + p.pow(5)));
        let trace = Problem::root(&root.pow(degree), degree as usize).start(p * p).run(method)?;
        let r = trace.residuals()[0];
        for n in 1..4 {
            let (residual, less) = match (degree, method) {
                (2, Method::Newton) => (2i64.pow(n) * r - 2 * (2i64.pow(n) - 1) * (m + delta), m + delta),
                (2, Method::Secant) => {
                    (fibonacci(r, r, n) - 2 * (fibonacci(1, 1, n) - 1) * (m + delta), m + delta)
                }
                (2, _) => (3i64.pow(n) * r - (3i64.pow(n) - 1) * (2 * m + 3 * delta), m + 3 * delta),
                _ => (fibonacci(r, r, n) - 3 * (fibonacci(1, 1, n) - 1) * (m + delta), 2 * m + delta),
            };
            assert_eq!(
                (
                    trace.published_residuals().unwrap()[n as usize],
                    trace.published_steps().unwrap()[n as usize]
                ),
                (residual, residual - less)
            );
        }
    }
    Ok(())
}

#[test]
fn the_general_steps_are_the_formulas() -> Outcome {
    let (q, f) = (Qp::new(11, 80)?, poly("x^5 - 3x^2 + x - 11")?);
    let (x, y) = (q.int(2), q.int(13));
    let derivatives: Vec<Padic> = std::iter::successors(Some(f.clone()), |f| Some(f.derivative()))
        .take(4)
        .map(|f| f.at(&x))
        .collect::<Result<_, _>>()?;
    let [f0, f1, f2, f3] = &derivatives[..] else { unreachable!() };
    for (method, expected) in [
        (Method::Secant, &y - f.at(&y)? * (&y - &x) / (f.at(&y)? - f0)),
        (Method::Halley, &x - f0 * f1 * 2 / (f1 * f1 * 2 - f0 * f2)),
        (Method::HouseholderMultiple(2), &x - f0 * f1 / (f1 * f1 - f0 * f2)),
        (
            Method::Schroder(4),
            &x - f0 / f1
                - f0 * f0 * f2 / (f1.pow(3) * 2)
                - f0.pow(3) * (f2 * f2 * 3 - f1 * f3) / (f1.pow(5) * 6),
        ),
    ] {
        let found =
            Problem::polynomial(&f, &q).starts(&x, &y).steps(1).run(method)?.iterates().pop().unwrap();
        assert!(found == expected && expected.significant_digits() > 70, "{method}");
    }
    Ok(())
}

#[test]
fn orders_are_estimated() -> Outcome {
    let cube = Problem::root(&Qp::new(5, 20_000)?.int(2), 3);
    let order = |problem: &Problem, method| problem.run(method).unwrap().estimated_order().unwrap();
    assert_eq!((order(&cube, Method::Newton), order(&cube, Method::Householder(5))), (2.0, 5.0));
    assert!((order(&cube, Method::Secant) - 1.618).abs() < 0.001);
    assert!((order(&cube.steps(200), Method::DigitByDigit) - 1.0).abs() < 0.01);
    Ok(())
}

#[test]
fn work_is_counted() -> Outcome {
    let third = Problem::inverse(&Qp::new(5, 16)?.int(3));
    let trace = third.run(Method::Newton)?;
    assert_eq!(
        (trace.multiplications(), trace.work()),
        (Some(vec![0, 2, 4, 6, 8]), Some(vec![0.0, 0.25, 0.75, 1.75, 3.75]))
    );
    assert_eq!(third.run(Method::FixedPoint(4))?.multiplications(), Some(vec![0, 4, 8]));
    Ok(())
}

#[test]
fn starts_that_do_not_converge_end_with_the_reason() -> Outcome {
    let q = Qp::new(7, 20)?;
    refused(Problem::inverse(&q.int(3)).start(1).run(Method::Newton), "Diverges", "too far from every root");
    refused(
        Problem::inverse(&q.int(3)).start(fraction(1, 7)).run(Method::FixedPoint(200)),
        "Diverges",
        "infinity",
    );
    refused(Problem::root(&q.int(2), 2).start(0).run(Method::Newton), "Diverges", "divides by zero");
    refused(Problem::root(&q.int(2), 2).start(0).run(Method::Secant), "Diverges", "divides by zero");
    refused(Problem::polynomial(&poly("(x^2 - 2)^2")?, &q).run(Method::Newton), "Diverges", "multiplicity 2");
    refused(Problem::root(&q.int(2), 2).run_with("2/x", |x| 2 / x), "Diverges", "2/x does not converge");
    refused(Problem::root(&q.int(3), 2).run(Method::Newton), "NoRoot", "not a square");
    refused(Problem::polynomial(&poly("x^2 - 3")?, &q).run(Method::Newton), "NoRoot", "no root in Q_7");
    refused(
        Problem::polynomial(&poly("x^2 - 2")?, &q).run(Method::FixedPoint(3)),
        "InvalidInput",
        "Schroder(3)",
    );
    refused(Problem::root(&q.int(2), 2).run(Method::Householder(201)), "TooLarge", "200");
    refused(Problem::root(&q.int(2), 2).run(Method::Schroder(1)), "InvalidInput", "at least 2");
    refused(
        Problem::root(&q.int(2), 2).start(Qp::new(5, 3)?.int(1)).run(Method::Newton),
        "MixedPrimes",
        "5-adic",
    );
    refused(
        Problem::root(&q.with_digits(20_000)?.int(2), 2).run(Method::DigitByDigit),
        "TooLarge",
        ".steps(n)",
    );
    let lost = Problem::inverse(&q.int(3)).start(1).steps(5).run(Method::Newton)?;
    assert!(lost.correct_digits() == [0; 6] && lost.root().is_zero() && lost.guarantee().is_none());
    Ok(())
}

#[test]
fn odd_problems_end_well() -> Outcome {
    let mut random = fastrand::Rng::with_seed(3);
    let mut runs = Cases::skipping(&["Diverges", "NoRoot", "NotEnoughPrecision", "InvalidInput"]);
    for _ in 0..1500 {
        let p = [2, 3, 5][random.usize(..3)];
        let q = Qp::new(p, [1, 2, 3, 12, 1100][random.usize(..5)])?;
        let a = q.ratio(random.i32(-30..30), random.i32(1..10))?;
        let f = poly(
            ["x", "3x - 1", "x^3 - x", "x^2(x - 1)", "(x - 1)(x - 82)(x - 1025)", "x^4 + 7x", "5"]
                [random.usize(..7)],
        )?;
        let problem =
            [Problem::inverse(&a), Problem::root(&a, random.usize(1..5)), Problem::polynomial(&f, &q)]
                [random.usize(..3)]
            .clone();
        let problem = if random.bool() {
            problem.start(fraction(random.i64(-9..10), random.i64(1..5)))
        } else {
            problem
        };
        let method = methods(random.usize(2..5))[random.usize(..8)];
        if let Some(trace) = runs.answer(problem.run(method)) {
            assert!(trace.is_complete() && trace.root() == trace.limit(), "{trace:?}");
            assert!(
                trace.guarantee().is_none_or(|bound| bound
                    .iter()
                    .zip(trace.correct_digits())
                    .all(|(bound, measured)| *bound <= measured)),
                "{trace:?}"
            );
            assert_eq!(
                serde_json::from_str::<Trace>(&serde_json::to_string(&trace)?)?.correct_digits(),
                trace.correct_digits()
            );
        }
    }
    runs.require(800);
    Ok(())
}

#[test]
fn an_iteration_of_ones_own() -> Outcome {
    let q = Qp::new(2, 40)?;
    let (a, problem) = (q.int(17), Problem::root(&q.int(17), 2));
    let heron = problem.run_with("Heron", |x| (x + &a / x) / 2)?;
    // Halving costs the closure a digit, which our Newton keeps by its guard digits.
    assert_eq!(heron.correct_digits(), [3, 5, 9, 17, 33, 38]);
    assert_eq!(problem.run(Method::Newton)?.correct_digits(), [3, 5, 9, 17, 33, 39]);
    assert!(heron.guarantee().is_none() && heron.work().is_none());
    let lossy = problem.run_with("lossy", |x| ((x + &a / x) / 2).truncate(30))?;
    assert_eq!((lossy.root().precision(), lossy.is_complete()), (30, false));
    let contraction =
        Problem::polynomial(&poly("2x + 1")?, &Qp::new(3, 30)?).start(1).run_with("1 + 3y", |y| y * 3 + 1)?;
    assert!(contraction.root() == fraction(-1, 2) && contraction.estimated_order() == Some(1.0));
    Ok(())
}
