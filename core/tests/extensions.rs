//! Extensions of Q_p: values against PARI's polmods, and precision by perturbing the input.

mod common;

use common::*;
use fastrand::Rng;
use padic_core::*;

fn fields(digits: usize) -> Vec<Qp> {
    let field =
        |[f, p, ..]: [String; 7]| Qp::new(p.parse::<u64>().unwrap(), digits).unwrap().extension(f).unwrap();
    let q = |p: u64| Qp::new(p, digits).unwrap();
    let plain = [
        q(7).unramified(3),
        q(2).unramified(4),
        q(3).cyclotomic(9),
        q(2).cyclotomic(12),
        q(5).extension("5x^3 - 2"),
        q(MERSENNE_61).unramified(2),
        q(3).extension("x - 6"),
    ];
    rows("extensions.tsv").into_iter().map(field).chain(plain.map(Result::unwrap)).collect()
}

fn random_polynomial(random: &mut Rng, k: &Qp) -> Polynomial {
    Polynomial::from_coefficients(&Vec::from_iter((0..k.degree()).map(|_| fraction(random.i64(1..40), 1))))
        .unwrap()
}

fn element(k: &Qp, g: &Polynomial) -> Padic {
    k.parse(&g.to_string().replace('x', "a")).unwrap()
}

#[test]
fn fields_match_the_table() -> Outcome {
    let mut conditions = Vec::new();
    for [f, p, e, degree, x, valuation, roots] in rows("extensions.tsv") {
        let k = Qp::new(p.parse::<u64>()?, 20)?.extension(&f)?;
        assert_eq!([k.ramification_index().to_string(), k.residue_degree().to_string()], [e, degree], "{f}");
        assert_eq!(k.parse(&x)?.valuation().to_string(), valuation, "{f}");
        let found = poly(&f)?.roots_in(&k)?;
        assert!(found.len().to_string() == roots && found.contains(&k.generator()), "{f}");
        assert!(found.iter().all(|root| root.significant_digits() == k.significant_digits()
            && poly(&f).unwrap().at(root).unwrap().is_zero()));
        conditions.push(format!("valuation(nfdisc([{f}, [{p}]]), {p}) == {}", k.discriminant_valuation()));
    }
    confirmed(conditions);
    Ok(())
}

#[test]
fn arithmetic_agrees_with_pari() -> Outcome {
    let (mut random, mut conditions) = (Rng::with_seed(1), Vec::new());
    for k in fields(30) {
        let [g, h] = [0, 1].map(|_| random_polynomial(&mut random, &k));
        let (x, y, f) = (element(&k, &g), element(&k, &h), k.defining_polynomial());
        let [g, h] = [g, h].map(|own| format!("Mod({own}, {f})"));
        let value = (&x * &y - 3) / &y.pow(2) + k.base_field().ratio(1, 5)?;
        conditions.push(format!("lift(({g}*{h} - 3)/{h}^2 + 1/5) == {}", value.to_polynomial()?));
        conditions.push(format!(
            "[norm({g}), trace({g})] == [{}, {}]",
            x.field_norm()?.series(),
            x.trace()?.series()
        ));
        conditions.push(format!("my(m = minpoly({g})); m/pollead(m) == {}", x.minimal_polynomial()?));
        assert!(
            x.field_norm()?.significant_digits() == 30 && value.to_polynomial()?.at(k.generator())? == value
        );
    }
    confirmed(conditions);
    Ok(())
}

#[test]
fn long_products_and_inverses_agree_with_those_over_q() -> Outcome {
    let (mut random, q) = (Rng::with_seed(3), Qp::new(7, 600)?);
    let small_middling_and_long = ["7", "7^15", "7^70"].map(|c| q.extension(format!("x^8 - {c} x^3 + 14")));
    for k in fields(600).into_iter().chain(small_middling_and_long.map(Result::unwrap)) {
        let (p, a) = (u64::try_from(k.prime())?, k.generator());
        let [g, h] = [0, 1].map(|_| {
            let terms = (0..k.degree()).map(|_| BigRational::from(random_unit(&mut random, p, 600)));
            Polynomial::from_coefficients(&Vec::from_iter(terms)).unwrap()
        });
        let (x, y, exact) = (g.at(&a)?, h.at(&a)?, &g * &h % k.defining_polynomial());
        let product = &x * &y;
        assert!(product == exact.at(&a)? && &product * y.inv()? == x, "{k}");
        assert!(product.significant_digits() >= 590 * k.ramification_index(), "{k}");
    }
    Ok(())
}

#[test]
fn no_claimed_digit_changes() -> Outcome {
    let mut random = Rng::with_seed(2);
    for k in fields(8) {
        let (p, pi) = (u64::try_from(k.prime())?, k.uniformiser());
        let [x, y] = [0, 1].map(|cut| {
            let own = element(&k, &random_polynomial(&mut random, &k)) * pi.pow(random.i64(-3..4));
            own.truncate(own.precision() - cut * 3)
        });
        let (near_x, near_y) = (perturbed(&mut random, &x), perturbed(&mut random, &y));
        let values = |x: &Padic, y: &Padic| -> Result<Vec<Padic>, Error> {
            let small = x.unit()? * p * p;
            let mut values = vec![
                x + y,
                x * y,
                x / y,
                x.pow(6),
                x.log()?,
                small.exp()?,
                x.teichmuller()?,
                x.field_norm()?,
                x.trace()?,
            ];
            values.extend(x.characteristic_polynomial()?.coefficients());
            values.extend(x.frobenius());
            Ok(values)
        };
        values(&x, &y)?.iter().zip(values(&near_x, &near_y)?).for_each(|(own, near)| agrees(own, &near));
        assert_eq!((&x * &y).significant_digits(), y.significant_digits());
        for n in [2, 3] {
            let power = x.pow(n as i64);
            let (roots, near) = (power.nth_roots(n)?, perturbed(&mut random, &power).nth_roots(n)?);
            assert!(
                roots.contains(&x)
                    && roots.len() == near.len()
                    && roots.iter().all(|root| near.contains(root)),
                "{k}"
            );
        }
        // The functions obey their laws.
        assert!((&x * &y).log()? == x.log()? + y.log()? && k.int(p).log()?.is_zero(), "{k}");
        let small = x.unit()? * p * p;
        assert!(
            small.exp()?.log()?.is_identical(&small)
                && small.exp()? == k.power_series("exp(x)", 30)?.at(&small)?,
            "{k}"
        );
        assert!(x.log()?.trace()? == x.field_norm()?.log()? && x.teichmuller()?.log()?.is_zero(), "{k}");
        assert!(
            k.parse(&x.to_string())?.is_identical(&x) && restored(&x).is_identical(&x) && restored(&k) == k,
            "{k}"
        );
    }
    Ok(())
}

#[test]
fn shortcuts_conjugates_and_roots_of_unity() -> Outcome {
    let q = Qp::new(3, 12)?;
    let k = q.unramified(4)?;
    let x = k.parse("a^2 + 5a + 1")?;
    let orbit = Vec::from_iter(std::iter::successors(Some(x.clone()), |x| x.frobenius().ok()).take(5));
    assert!(
        orbit[4].is_identical(&x)
            && orbit[1] == x.pow(3).truncate(1)
            && orbit[1..].iter().product::<Padic>() == x.field_norm()?
    );
    assert_eq!((&orbit[0] + &orbit[2]).minimal_polynomial()?.degree(), Some(2));
    assert!((&orbit[0] + &orbit[2]).minimal_polynomial()?.at(&orbit[1] + &orbit[3])?.is_zero());
    for (p, n, e, f, count) in [
        (3, 9, 6, 1, 18),
        (3, 8, 1, 2, 8),
        (2, 8, 4, 1, 8),
        (7, 3, 1, 1, 6),
        (5, 20, 4, 1, 20),
        (2, 28, 2, 3, 28),
        (5, 1, 1, 1, 4),
    ] {
        let k = Qp::new(p, 10)?.cyclotomic(n)?;
        assert_eq!(
            (k.ramification_index(), k.residue_degree(), k.roots_of_unity()?.len()),
            (e, f, count),
            "{p} {n}"
        );
        assert_eq!(k.int(1).nth_roots(n)?.len(), n);
    }
    let k = Qp::new(2, 4)?.extension("x^64 + 4x + 4")?;
    assert!(k.degree() == 64 && k.defining_polynomial().at(&k.generator())?.is_zero());
    let k = Qp::new(7, 2)?.extension("x^2 - 7")?;
    assert_eq!(k.parse("1/(1 - a)")?.to_string(), "1 + a + a^2 + a^3 + O(a^4)");
    assert_eq!(k.parse("3 + a^9 + O(a^12)")?.to_string(), "3 + a^9 + O(a^12)");
    assert_eq!(k.matrix("[a, 1; 2a, 3]")?.determinant()?.valuation().to_string(), "1/2");
    Ok(())
}

#[test]
fn a_root_of_unity_has_the_order_asked_for() -> Outcome {
    let small = [2, 3, 5, 7].into_iter().flat_map(|p| (1..=16).map(move |n| (p, n)));
    for (p, n) in small.chain([(2, 28), (3, 24), (5, 20)]) {
        let [zeta, finer] = [5, 9].map(|digits| Qp::new(p, digits)?.cyclotomic(n)?.root_of_unity(n));
        let (zeta, finer) = (zeta?, finer?);
        assert_eq!((1..=n).find(|&power| zeta.pow(power as i64) == 1), Some(n), "{p} {n}");
        assert_eq!(zeta.significant_digits(), 5 * zeta.field().ramification_index(), "{p} {n}");
        assert_eq!(zeta, finer, "{p} {n}");
    }
    // Too many to list: these orders are prime.
    for (p, n) in [(2, (1 << 31) - 1), ((1_u64 << 61) - 1, 1321), (200_087, 100_043), (1_000_003, 7)] {
        let zeta = Qp::new(p, 4)?.cyclotomic(n)?.root_of_unity(n)?;
        assert!(zeta != 1 && zeta.pow(n as i64) == 1, "{p} {n}");
    }
    let three = Qp::new(3, 6)?;
    assert_eq!(three.cyclotomic(9)?.root_of_unity(9)?, three.cyclotomic(9)?.generator());
    let omega = three.extension("x^2 + 3")?.root_of_unity(3)?;
    assert_eq!((omega * 2 + 1).pow(2), -3);
    refused(three.extension("x^2 - 3")?.root_of_unity(3), "NoRoot", "q.cyclotomic(3)");
    refused(three.root_of_unity(4), "NoRoot", "Q_3 has no root of unity of order 4");
    refused(three.root_of_unity(0), "InvalidInput", "at least 1");
    Ok(())
}

#[test]
fn a_sum_to_invert_is_in_brackets() -> Outcome {
    let k = Qp::new(7, 1)?.extension("x^2 - 7")?;
    assert_eq!(Problem::inverse(&(k.generator() + 2)).to_string(), "(2 + a + O(a^3))*x = 1 in Q_7(a)");
    Ok(())
}

#[test]
fn mistakes_are_named() -> Outcome {
    let q = Qp::new(7, 10)?;
    refused(
        q.extension("x^2 - 2"),
        "InvalidInput",
        "reducible over Q_7, so it defines no field. Its factors are\n    x + ",
    );
    refused(q.extension("(x^2 + 1)^2"), "InvalidInput", "x^2 + 1 + O(7^8), 2 times");
    refused(q.extension("x^129 - 7"), "TooLarge", "limit of 128");
    refused(q.unramified(0), "InvalidInput", "at least 1");
    refused(q.cyclotomic(1_000_003), "TooLarge", "limit of 128");
    let (k, l) = (q.extension("x^2 - 3")?, q.extension("x^2 - 7")?);
    refused(k.generator().checked_add(l.generator()), "MixedFields", "x^2 - 3 and the other by x^2 - 7");
    refused(k.extension("x^2 - 7"), "InvalidInput", "an extension already");
    refused(l.generator().frobenius(), "InvalidInput", "e = 2");
    refused(l.generator().sqrt(), "NoRoot", "its valuation 1/2 is not a multiple of 1");
    refused(k.generator().to_base(), "InvalidInput", "is not in Q_7");
    refused(k.parse("b + 1"), "Parse", "the field has a, t and pi");
    assert!(k.generator() == q.with_digits(30)?.extension("x^2 - 3")?.generator());
    let forged = serde_json::to_string(&k)?.replace("\"-3\",\"0\"]", "\"-2\",\"0\"]");
    assert!(serde_json::from_str::<Qp>(&forged).unwrap_err().to_string().contains("is not a tower"));
    Ok(())
}

#[test]
fn a_missing_root_is_told_its_home() -> Outcome {
    let home = |q: &Qp, error: Error| {
        q.extension(error.to_string().split('"').nth(1).unwrap_or_else(|| panic!("{error}")))
    };
    let (mut random, mut missing) = (Rng::with_seed(3), Cases::skipping(&[]));
    for round in 0..100 {
        let (p, n) = ([2, 3, 7][round % 3], 2 + round % 8);
        let x = random_padic(&mut random, p, 20, round as i64 % 4 - 1).pow([1, 2, -1][round % 7 % 3]);
        if let Err(error) = x.nth_root(n) {
            assert!((home(&x.field(), error)?.int(1) * &x).nth_root(n)?.pow(n as i64) == x, "{x} {n}");
            missing.count();
        }
    }
    missing.require(50);
    let q = Qp::new(7, 20)?;
    refused(q.int(3).sqrt(), "NoRoot", "q.extension(\"x^2 - 3\")");
    let f = poly("(x^3 - 7)*(x^4 + 1)")?;
    assert!(
        !f.roots_in(&home(&q, Problem::polynomial(&f, &q).run(Method::Newton).unwrap_err())?)?.is_empty()
    );
    Ok(())
}

#[test]
fn every_method_runs_there() -> Outcome {
    use Method::*;
    let typed = Iteration::new("mine", "y = x - f(x)/f'(x); y - f(y)/f'(x)")?;
    let methods = [
        Newton,
        Secant,
        Halley,
        Householder(4),
        HouseholderMultiple(3),
        Schroder(3),
        DigitByDigit,
        Steffensen,
        Traub,
        Ostrowski,
        Jarratt,
        Abbasbandy,
        Sidi(2),
        typed,
    ];
    let mut laws = Cases::skipping(&["InvalidInput", "NotEnoughPrecision"]);
    for (p, f) in [(7, "x^2 - 7"), (2, "x^2 + 1"), (3, "x^2 + 1"), (3, "x^4 - 18x^2 + 162")] {
        let k = Qp::new(p, 30)?.extension(f)?;
        let x = k.parse("a + 5")?;
        let problems = [
            Problem::inverse(&x),
            Problem::root(&x.pow(2), 2),
            Problem::root(&x.pow(3), 3),
            Problem::polynomial(&poly(f)?, &k),
        ];
        for (index, problem) in problems.iter().enumerate() {
            for method in methods.into_iter().chain((index < 3).then_some(FixedPoint(3))) {
                let trace = problem.run(method).map_err(|error| format!("{method} on {problem}: {error}"))?;
                let correct = trace.correct_digits();
                assert!(trace.is_complete() && trace.root() == trace.limit(), "{trace:?}");
                assert!(
                    trace.guarantee().unwrap().iter().zip(&correct).all(|(bound, digits)| bound <= digits),
                    "{trace:?}"
                );
                if let Some(law) = laws.answer(trace.law()) {
                    let last = correct[correct.len() - 1];
                    assert!(
                        correct
                            .windows(2)
                            .all(|pair| law.next(pair[0]).is_none_or(|next| next.min(last) == pair[1])),
                        "{law}: {trace:?}"
                    );
                }
            }
            assert!(restored(&problem.run(Newton)?).is_complete() && problem.law(Newton)?.order() >= 2);
        }
    }
    laws.require(160);
    let k = Qp::new(7, 10)?.extension("x^2 - 7")?;
    assert_eq!(Problem::root(&k.parse("1 + a")?, 2).run(Newton)?.correct_digits(), [1, 2, 4, 8, 16, 20]);
    let root = Problem::formula("x^2 = 7exp(x)", &k)?.start(k.generator()).run(Newton)?.root();
    assert!(root.pow(2) == 7 * root.exp()? && root.significant_digits() == 20);
    assert!(
        restored(&Problem::formula("a + 1 = x^2", &k)?)
            .run(Halley)?
            .root()
            .is_identical(&k.parse("1 + a")?.sqrt()?)
    );
    assert!(poly("x^2 - 8")?.hensel(&k.int(1))?.root() == k.int(8).sqrt()?);
    Ok(())
}

#[test]
fn the_stored_forms_stay() -> Outcome {
    let q = Qp::new(3, 4)?;
    let (k, f) = (q.extension("(x^2 + 1)^2 - 3")?, q.poly("x^2 - (7 + O(3^3))")?);
    let lifting = FactorLifting::new(&poly("x^2 - 7")?, &poly("x - 1")?, &q)?;
    let texts = [
        round_trip(k.clone()),
        round_trip(k.generator()),
        round_trip(k.poly("x^2 - a")?),
        round_trip(f.factors()?.remove(0).0),
        round_trip(f.newton_polygon()?),
        round_trip(Problem::inexact(&f, &q)),
        round_trip(q.matrix("[1, 0, 1/3; O(3^2), 2, 5]")?),
        round_trip(q.power_series("exp(x)", 4)?),
        round_trip(lifting.compare(&[Method::Newton])?),
        round_trip(q.precision_of_recurrence("x/x' + 3", [1, 2], 5)?),
    ];
    assert_eq!(reference("stored_algebra_v1.jsonl").lines().collect::<Vec<_>>(), texts);
    Ok(())
}

#[test]
fn long_expansions_give_back_their_digits() -> Outcome {
    let mut random = Rng::with_seed(14);
    for k in fields(150).into_iter().filter(|k| k.ramification_index() > 1) {
        let (p, t, pi) = (
            u64::try_from(k.prime()).unwrap(),
            k.parse(if k.residue_degree() > 1 { "t" } else { "1" })?,
            k.uniformiser(),
        );
        let mut digit = |place: usize| {
            let is_in_gap = (70..170).contains(&place);
            Vec::from_iter(
                (0..k.residue_degree())
                    .map(|_| if is_in_gap { 0 } else { random.u64(u64::from(place == 0)..p) }),
            )
        };
        let digits = Vec::from_iter((0..290).map(&mut digit));
        let horner = |sum: Padic, digit: &Vec<u64>| {
            sum * &pi + digit.iter().rfold(k.int(0), |own, word| own * &t + *word)
        };
        let x = digits.iter().rfold(k.int(0), horner).truncate(290);
        assert_eq!((x / pi.pow(7)).residue_digits(), digits, "{k}");
    }
    Ok(())
}
