//! Polynomials over Q_p: values against PARI, and precision by perturbing the input.

mod common;

use common::*;
use fastrand::Rng;
use padic_core::__formula::evaluate;
use padic_core::*;

fn random_exact(random: &mut Rng, p: u64, degree: usize) -> Polynomial {
    let term =
        |_| BigRational::from(BigInt::from(random.i64(-20..=20) | 1) * BigInt::from(p).pow(random.u32(..4)));
    Polynomial::from_coefficients(&Vec::from_iter((0..=degree).map(term))).unwrap()
}

/// A product of powers that are moved a little, so that its roots lie close together.
fn random_wild(random: &mut Rng, p: u64) -> Polynomial {
    let mut part = |_| {
        let mut f = Polynomial::x() - random.i64(0..3);
        while f.degree() < Some(random.usize(1..7)) {
            let nudge = Polynomial::x().pow(random.usize(..=f.degree().unwrap()))
                * BigInt::from(p).pow(random.u32(1..7));
            f = f.pow(random.usize(2..4)) + nudge * random.i64(1..4);
        }
        f
    };
    part(0) * part(1)
}

fn random_inexact(random: &mut Rng, p: u64, degree: usize) -> PadicPolynomial {
    let term = |_| {
        let (digits, valuation) = (random.usize(6..30), random.i64(-1..3));
        random_padic(random, p, digits, valuation)
    };
    PadicPolynomial::new(Vec::from_iter((0..=degree).map(term)), &Qp::new(p, 20).unwrap()).unwrap()
}

fn moved(random: &mut Rng, f: &PadicPolynomial) -> PadicPolynomial {
    PadicPolynomial::new(
        f.coefficients().iter().map(|term| perturbed(random, term)),
        &f.field().with_digits(90).unwrap(),
    )
    .unwrap()
}

#[test]
fn roots_have_the_best_precision() -> Outcome {
    for [f, p, expected] in rows("inexact_roots.tsv") {
        let q = Qp::new(p.parse::<u64>()?, 5)?;
        let roots = q.poly(&f)?.roots()?;
        let expected = Vec::from_iter(expected.split(';').flat_map(|root| q.parse(root)));
        assert_eq!(roots.len(), expected.len(), "{f}");
        assert!(
            expected.iter().all(|wanted| roots.iter().any(|root| root.is_identical(wanted))),
            "{f}: {roots:?}"
        );
    }
    Ok(())
}

#[test]
fn doubt_is_an_error_of_its_own() -> Outcome {
    let q = Qp::new(3, 10)?;
    refused(q.poly("x^2 + O(3^6)")?.roots(), "NotEnoughPrecision", "cannot separate 2 of its roots");
    refused(q.poly("(x - 1)^2")?.roots(), "NotEnoughPrecision", "2 roots at 1 + O(3^5)");
    refused(q.poly("O(3^5)*x^2 + x + 1")?.roots(), "NotEnoughPrecision", "the degree is not known");
    refused(Qp::new(2, 10)?.poly("x^2 - (1 + O(2^2))")?.roots(), "NotEnoughPrecision", "cannot separate");
    refused(q.poly("(x^2 + 1)^2")?.factors(), "NotEnoughPrecision", "may be repeated");
    assert!(q.poly("x^2 + O(3^4)*x - 3")?.roots()?.is_empty());
    assert_eq!(q.poly("x^2 + x + O(3^4)")?.roots()?[1].series().to_string(), "O(3^4)");
    assert_eq!(q.poly("x^3 - x^2")?.roots()?.len(), 2);
    Ok(())
}

#[test]
fn no_claimed_digit_changes() -> Outcome {
    let mut random = Rng::with_seed(1);
    let mut with_digits = Cases::skipping(&[]);
    let [mut solved, mut factored] = [(); 2].map(|()| Cases::skipping(&["NotEnoughPrecision"]));
    for round in 0..300 {
        let p = [2, 3, 7][round % 3];
        let (q, degree) = (Qp::new(p, 20)?, random.usize(1..16));
        let f = match round % 2 {
            0 => random_inexact(&mut random, p, degree),
            _ => PadicPolynomial::new(
                random_wild(&mut random, p).coefficients().iter().map(|own| q.rational(own)),
                &q,
            )?,
        };
        let (g, x) = (
            random_inexact(&mut random, p, degree / 2 + 12 * (round % 2)),
            random_padic(&mut random, p, 9, 0),
        );
        let (near_f, near_g, near_x) =
            (moved(&mut random, &f), moved(&mut random, &g), perturbed(&mut random, &x));
        assert!(
            &f * &g == &near_f * &near_g
                && &f % &g == &near_f % &near_g
                && f.derivative() == near_f.derivative()
        );
        if [&f * &g, &f % &g, f.derivative()].iter().all(|own| have_digits(&own.coefficients())) {
            with_digits.count();
        }
        agrees(&f.at(&x)?, &near_f.at(&near_x)?);
        agrees(&f.resultant(&g)?, &near_f.resultant(&near_g)?);
        if let Some(roots) = solved.answer(f.roots()) {
            let near = near_f.roots()?;
            assert!(roots.len() == near.len() && roots.iter().all(|root| near.contains(root)), "{f}");
        }
        if let Some(factors) = factored.answer(f.factors()) {
            let near = near_f.factors()?;
            let is_there = |own: &Factor| {
                near.iter().any(|(other, _)| other == own && other.residue_degree() == own.residue_degree())
            };
            assert!(factors.len() == near.len() && factors.iter().all(|(own, _)| is_there(own)), "{f}");
        }
        let sides = near_f.newton_polygon()?.sides();
        assert!(f.newton_polygon()?.sides().iter().all(|side| sides.contains(side)), "{f}");
    }
    with_digits.require(200);
    solved.require(260);
    factored.require(260);
    Ok(())
}

#[test]
fn arithmetic_agrees_with_pari() -> Outcome {
    let (mut random, mut conditions) = (Rng::with_seed(2), Vec::new());
    for round in 0..40 {
        let p = [2, 5, 10007, MERSENNE_61][round % 4];
        let [f, g] = [1 + round, 1 + round / 2].map(|degree| random_inexact(&mut random, p, degree));
        let ([exact_f, exact_g], x) = ([f.lift()?, g.lift()?], random_padic(&mut random, p, 12, 1));
        let (quotient, rest) = f.div_rem(&g)?;
        conditions.push(format!("({f})*({g}) == {}", &f * &g));
        conditions
            .push(format!("[({exact_f}) \\ ({exact_g}), ({exact_f}) % ({exact_g})] == [{quotient}, {rest}]"));
        conditions.push(format!("subst({exact_f}, x, {}) == {}", x.lift()?, f.at(&x)?.series()));
        if round < 10 {
            conditions.push(format!("subst({exact_f}, x, {exact_g}) == {}", f.compose(&g)?));
            conditions.push(format!("polresultant({exact_f}, {exact_g}) == {}", f.resultant(&g)?.series()));
            conditions.push(format!("poldisc({exact_f}) == {}", f.discriminant()?.series()));
            let (f, g) = (random_exact(&mut random, 3, round + 1), random_exact(&mut random, 3, 5));
            conditions.push(format!(
                "[polresultant({f}, {g}), poldisc({f})] == [{}, {}]",
                f.resultant(&g)?,
                f.discriminant()?
            ));
        }
        // The long product loses no more than the one term by term.
        let terms = f
            .coefficients()
            .into_iter()
            .enumerate()
            .map(|(degree, term)| &g * term * Polynomial::x().pow(degree));
        assert_eq!(terms.reduce(|sum, term| sum + term).unwrap().to_string(), (&f * &g).to_string());
    }
    confirmed(conditions);
    Ok(())
}

#[test]
fn factors_and_polygons_match_the_table() -> Outcome {
    for [f, p, expected, valuations] in rows("factors.tsv") {
        let (f, p) = (poly(&f)?, p.parse::<u64>()?);
        let mut found = Vec::new();
        for (factor, multiplicity) in f.factors(&Qp::new(p, 10)?)? {
            found.extend(vec![factor.truncate(10).lift()?.to_string(); multiplicity]);
        }
        found.sort();
        assert_eq!(found.join("; "), expected, "{f}");
        let found = Vec::from_iter(f.newton_polygon(p)?.root_valuations().iter().map(Valuation::to_string));
        assert_eq!(found.join(" "), valuations);
    }
    Ok(())
}

#[test]
fn factors_agree_with_pari() -> Outcome {
    let (mut random, mut conditions) = (Rng::with_seed(3), Vec::new());
    for round in 0..150 {
        let p = [2, 2, 3, 5, MERSENNE_61][round % 5];
        let f = match round % 4 {
            0 => random_exact(&mut random, p, 1 + round % 23),
            1 => random_exact(&mut random, p, 3).pow(2) * random_exact(&mut random, p, 4) * Polynomial::x(),
            _ => random_wild(&mut random, p),
        };
        let (q, mut shapes) = (Qp::new(p, 30)?, Vec::new());
        let mut product = q.poly("1")?;
        for (factor, multiplicity) in f.factors(&q)? {
            assert!(
                factor
                    .coefficients()
                    .iter()
                    .all(|term| term.significant_digits() == 30 || term.precision() == 30)
            );
            shapes.push(format!("[{}, {multiplicity}]", factor.degree().unwrap()));
            product = product * factor.pow(multiplicity);
        }
        assert!(product == f.monic(), "{f}");
        let theirs = format!(
            "my(m = factorpadic({f}, {p}, 200)); vecsort(vector(#m~, i, [poldegree(m[i, 1]), m[i, 2]]))"
        );
        conditions.push(format!("{theirs} == vecsort([{}])", shapes.join(", ")));
        if round % 4 >= 2 && p < 7 {
            let invariants = f
                .factors(&q)?
                .into_iter()
                .map(|(own, _)| format!("[{}, {}]", own.ramification_index(), own.residue_degree()));
            let theirs = format!(
                "concat([[[P.e, P.f] | P <- idealprimedec(nfinit([g, [{p}]]), {p})] | g <- factor({f})[, 1]])"
            );
            conditions
                .push(format!("vecsort({theirs}) == vecsort([{}])", Vec::from_iter(invariants).join(", ")));
        }
    }
    confirmed(conditions);
    Ok(())
}

#[test]
fn an_uncertain_hull_is_not_claimed() -> Outcome {
    let q = Qp::new(5, 10)?;
    let polygon = q.poly("x^4 + 5x^2 + O(5^2)*x + 5^6")?.newton_polygon()?;
    assert_eq!(polygon.sides(), [(2, 4, fraction(-1, 2))]);
    assert_eq!(format!("{:?}", polygon.root_valuations()), "[1/2, 1/2, at least 1, at least 1]");
    assert_eq!(q.poly("x^2 + O(5^3)*x + 5")?.newton_polygon()?.sides(), [(0, 2, fraction(-1, 2))]);
    assert_eq!(
        format!("{:?}", poly("5x^3 + x^2")?.newton_polygon(5)?.root_valuations()),
        "[-1, infinity, infinity]"
    );
    assert!(polygon.to_string().parse::<NewtonPolygon>()? == polygon && restored(&polygon) == polygon);
    Ok(())
}

#[test]
fn a_factor_lifts_linearly_or_quadratically() -> Outcome {
    let (f, q) = (poly("x^5 + 3x + 11")?, Qp::new(5, 40)?);
    let whole = f.factors(&q)?.pop().unwrap().0;
    let lifting = FactorLifting::new(&f, &whole.truncate(1).lift()?, &q)?;
    let [linear, quadratic] =
        &restored(&lifting.compare(&[Method::DigitByDigit, Method::Newton])?).traces()[..]
    else {
        panic!()
    };
    assert!(linear.iterations() > 30 && quadratic.iterations() <= 6);
    for trace in [linear, quadratic] {
        let (g, h) = trace.factors();
        assert!(g == whole && &g * h == f && trace.iterates().iter().all(|iterate| *iterate == g));
    }
    refused(FactorLifting::new(&f, &poly("x")?, &q), "InvalidInput", "does not divide");
    refused(FactorLifting::new(&poly("x^2 + 5")?, &poly("x")?, &q), "NotCoprime", "shares a factor");
    Ok(())
}

#[test]
fn every_method_runs_on_inexact_coefficients() -> Outcome {
    let q = Qp::new(7, 50)?;
    let f = q.poly("x^3 - (6 + O(7^30))")?;
    let typed = Iteration::new("mine", "x - f(x)/f'(x)")?;
    for method in
        [Method::Newton, Method::Secant, Method::Halley, Method::Schroder(4), Method::Ostrowski, typed]
    {
        let trace = restored(&Problem::inexact(&f, &q).run(method)?);
        assert!(trace.is_complete() && trace.root().is_identical(&f.roots()?[0]), "{method}");
        assert!(
            trace
                .guarantee()
                .unwrap()
                .iter()
                .zip(trace.correct_digits())
                .all(|(bound, digits)| *bound <= digits)
        );
    }
    assert_eq!(Problem::inexact(&f, &q).law(Method::Newton)?.order(), 2);
    refused(Problem::inexact(&q.poly("x^2 - 3")?, &q).run(Method::Newton), "NoRoot", "no root in Q_7");
    Ok(())
}

#[test]
fn text_and_json_read_back() -> Outcome {
    let (mut random, q) = (Rng::with_seed(4), Qp::new(3, 8)?);
    for degree in 0..20 {
        let f = random_inexact(&mut random, 3, degree) * poly("x^2")?;
        assert_eq!(
            [q.poly(&f.to_string())?.to_string(), restored(&f).to_string()],
            [f.to_string(), f.to_string()]
        );
    }
    assert_eq!(
        q.poly("2y^2 - (9 + O(3^40)) + O(3^5)y")?.to_string(),
        "(2 + O(3^8))*x^2 + (O(3^5))*x + (-3^2 + O(3^40))"
    );
    assert_eq!(restored(&poly("x^2 - 3")?.factors(&q)?[0].0).ramification_index(), 2);
    let formula = |text: &str| evaluate(text, &[]).map(|value| format!("{value:?}"));
    assert_eq!(formula("roots(x^2 - (9 + O(3^10)))")?, "Roots([...000000010, ...222222220])");
    assert_eq!(formula("poldisc(x^2 + O(3^4)*x + 1) == -4")?, "Truth(true)");
    assert_eq!(formula("det([1 + O(5^3), 2; 3, 4]) == -2")?, "Truth(true)");
    refused(q.poly("x^2 + O(5^3)"), "MixedPrimes", "another base");
    refused(q.poly("x + y + O(3)"), "Parse", "one variable");
    refused(q.poly("x^10001 + O(3)"), "TooLarge", "limit of 10,000");
    refused(poly("x^1001 + 1")?.factors(&q), "TooLarge", "limit of 1,000");
    refused(q.poly("x")?.checked_add(Qp::new(5, 3)?.int(1)), "MixedPrimes", "primes differ");
    Ok(())
}

#[test]
fn functions_match_the_table_and_pari() -> Outcome {
    for [operation, x, y, expected] in rows("functions.tsv") {
        let x: Padic = x.parse()?;
        match operation.as_str() {
            "gamma" => assert!(x.gamma()?.is_identical(&expected.parse()?), "{x}"),
            _ => assert_eq!(x.hilbert_symbol(y.parse::<Padic>()?)?.to_string(), expected),
        }
    }
    let (mut random, mut conditions) = (Rng::with_seed(5), Vec::new());
    for round in 0..120 {
        let p = [2, 3, 7, 101][round % 4];
        let [x, y] =
            [0, 1].map(|turn| random_padic(&mut random, p, 3 + round / 2, (round as i64 / 4 + turn) % 3));
        agrees(&x.gamma()?, &perturbed(&mut random, &x).gamma()?);
        conditions.push(format!("gamma({}) == {}", x.series(), x.gamma()?.series()));
        conditions.push(format!("hilbert({}, {}, {p}) == {}", x.lift()?, y.lift()?, x.hilbert_symbol(&y)?));
        assert_eq!((&x * x.square_class()?).is_square().answer(), Some(true));
    }
    confirmed(conditions);
    refused(Qp::new(2, 2)?.int(3).hilbert_symbol(2), "NotEnoughPrecision", "may be 1 or -1");
    Ok(())
}

#[test]
fn algebraic_numbers_are_recognised() -> Outcome {
    let (mut random, q) = (Rng::with_seed(6), Qp::new(7, 120)?);
    let mut conditions = Vec::new();
    for degree in (1..9).cycle().take(40) {
        let f = random_exact(&mut random, 7, degree);
        for root in f.roots(&q)? {
            let found = root.algdep(9)?;
            conditions.push(format!(
                "polisirreducible({found}) && ({f}) % ({found}) == 0 && subst({found}, x, {}) == 0",
                root.series()
            ));
        }
    }
    confirmed(conditions);
    refused(q.int(7).exp()?.algdep(6), "NoFraction", "no polynomial of degree up to 6");
    Ok(())
}
