//! Equations that are no polynomials, systems, and roots modulo an integer.

mod common;
use common::*;
use padic_core::*;

#[test]
fn a_formula_has_the_root_that_pari_gives_by_every_method() -> Outcome {
    use Method::*;
    let cases = [
        ("exp(x) = 8", 7, "log(8 + E)"),
        ("exp(t) == 5", 2, "log(5 + E)"),
        ("log(1 + x) = 9", 3, "exp(9 + E) - 1"),
        ("8^x = 15", 7, "log(15 + E)/log(8 + E)"),
        ("sqrt(1 + 5x) = 1 + 5 exp(5)", 5, "((1 + 5*exp(5 + E))^2 - 1)/5"),
        ("x^(2/3) - 4", 5, "8 + E"),
        ("1/x = 49/3", 7, "3/49 + E"),
        ("1/x = 21", 7, "1/21 + E"),
        ("x = teichmuller(3) + sum(k = 1, 3, 7^k/k!)", 7, "teichmuller(3 + E) + 7 + 49/2 + 343/6"),
        ("binomial(x, 1) deriv(x^2)/x = sqrt(2)", 7, "sqrt(2 + E)/2"),
        ("exp(x) = 1 + 10007", 10007, "log(10008 + E)"),
    ];
    let roots = gp(cases.iter().map(|(_, p, root)| root.replace('E', &format!("O({p}^90)"))).collect());
    for ((equation, p, _), root) in cases.into_iter().zip(roots) {
        let (q, root) = (Qp::new(p, 60)?, root.parse::<Padic>()?);
        let near = root.truncate(root.valuation().bound() + 6);
        let problem = Problem::formula(equation, &q)?;
        assert!(problem.run(Newton)?.is_complete(), "{equation}");
        for method in [
            Newton,
            Secant,
            Halley,
            Schroder(5),
            HouseholderMultiple(2),
            DigitByDigit,
            Ostrowski,
            Jarratt,
            Sidi(2),
        ] {
            let trace = problem.start(&near).run(method)?;
            assert!(trace.root() == root && trace.root().significant_digits() == 60, "{trace:?}");
            for (bounds, measured) in [
                (trace.guarantee(), trace.correct_digits()),
                (trace.guaranteed_residuals(), trace.residuals()),
            ] {
                assert!(
                    bounds.unwrap().iter().zip(measured).all(|(bound, measured)| *bound <= measured),
                    "{trace:?}"
                );
            }
        }
    }
    Ok(())
}

#[test]
fn a_formula_claims_only_the_digits_that_it_determines() -> Outcome {
    let q = Qp::new(7, 20)?;
    let root = |equation: &str| Problem::formula(equation, &q)?.run(Method::Newton).map(|trace| trace.root());
    assert!(root("exp(x) = 8 + O(7^9)")?.is_identical(&q.int(8).log()?.truncate(9)));
    assert!(root("7^3 x = 7^3 * 2 + O(7^9)")?.is_identical(&q.int(2).truncate(6)));
    assert!(root("exp(x) = 1")?.is_identical(&q.int(0)) && root("x exp(x)")?.is_zero());
    assert!(matches!(Problem::formula("y^2 (y - 1) = 0", &q)?.equation(), Equation::Polynomial(..)));
    let long = Problem::formula("exp(x) = 8", &q.with_digits(20_000)?)?.start(7).run(Method::Halley)?;
    assert!(long.root().is_identical(&q.with_digits(20_001)?.int(8).log()?));
    // No search of the residues reaches this root, but its start does.
    let big = Qp::new(MERSENNE_61, 5)?;
    let far = Problem::formula("x + log(x) = 123456789 + log(123456789)", &big)?;
    assert!(far.start(123456789 + BigInt::from(MERSENNE_61)).run(Method::Newton)?.root() == 123456789);
    Ok(())
}

#[test]
fn a_formula_that_fails_says_why() -> Outcome {
    let q = Qp::new(7, 20)?;
    let run = |equation: &str, start: i64| Problem::formula(equation, &q)?.start(start).run(Method::Newton);
    refused(
        run("exp(x) = 8", 1),
        "Diverges",
        "the start is outside the domain of exp(x) = 8: the series of exp diverges at 1",
    );
    refused(run("sqrt(x) = 3", 3), "Diverges", "3 is not a square");
    refused(
        run("exp(x) - x = 1 + 49", 49),
        "Diverges",
        "step 2 leaves a function's domain (the series of exp",
    );
    refused(run("exp(x) = 2", 7), "NotEnoughPrecision", "no simple root");
    refused(run("(exp(x) - 8)^2", 7), "NotEnoughPrecision", "no simple root");
    refused(run("2^x = 4", 2), "Diverges", "must be 1 modulo 7");
    refused(run("sin(x) = 0", 0), "Parse", "no function sin");
    refused(run("valuation(x) = 1", 0), "Parse", "no function with a derivative");
    refused(run("x^2 = a", 0), "InvalidInput", "unknowns x, a");
    refused(run("1 = 2", 0), "InvalidInput", "no unknown");
    refused(run("x = 1; x = 2", 0), "InvalidInput", "System::new");
    refused(run("x = 1 + O(5^3)", 0), "MixedPrimes", "5-adic");
    refused(Problem::formula("exp(x) = 8", &q)?.run(Method::FixedPoint(3)), "InvalidInput", "Schroder(3)");
    Ok(())
}

#[test]
fn a_random_system_gives_back_the_root_that_it_was_made_from() -> Outcome {
    let (mut random, mut singular) = (fastrand::Rng::with_seed(3), 0);
    let mut systems = Cases::skipping(&["NotEnoughPrecision"]);
    for round in 0..120 {
        let (p, size) = ([2, 3, 7, MERSENNE_61][round % 4], 1 + round / 4 % 4);
        let q = Qp::new(p, if round % 7 == 0 { 1500 } else { 40 })?;
        let root: Vec<BigRational> = (0..size).map(|_| fraction(random.i64(-30..30), 55)).collect();
        let mut equation = || {
            let mut term = || {
                format!(
                    "{} x{} x{}^{}",
                    random.i32(-5..6),
                    random.usize(..size),
                    random.usize(..size),
                    random.u8(..3)
                )
            };
            let side = (0..2 * size + 2)
                .map(|_| term())
                .chain((0..size).map(|i| format!("x{i}")))
                .collect::<Vec<_>>()
                .join(" + ");
            let value = (0..size)
                .fold(side.clone(), |side, i| side.replace(&format!("x{i}"), &format!("({})", root[i])));
            format!("{side} = {value}")
        };
        let system = System::new(&(0..size).map(|_| equation()).collect::<Vec<_>>().join("; "), &q)?;
        let Some(at_root) = systems.answer(system.start(&root).hensel()) else { continue };
        let level = 2 * at_root.slope_valuation() + 1;
        singular += usize::from(level > 1);
        let traces =
            system.start(root.iter().map(|x| q.rational(x).truncate(level))).run(Method::Newton)?.traces();
        for (trace, x) in traces.iter().zip(&root) {
            assert!(trace.is_complete() && trace.root().is_identical(&q.rational(x)), "{trace:?}");
            assert!(
                trace
                    .guarantee()
                    .unwrap()
                    .iter()
                    .zip(trace.correct_digits())
                    .all(|(bound, measured)| *bound <= measured)
            );
            assert!(trace.residuals().is_sorted());
        }
    }
    systems.require(110);
    assert!(singular > 20);
    Ok(())
}

#[test]
fn a_system_finds_its_start_or_says_why_it_has_none() -> Outcome {
    let q = Qp::new(11, 20)?;
    let system = System::new("y^2 + x^2 = 3\nx y/11 = 1/11", &q)?;
    let [x, y] = &system.hensel()?.root()[..] else { unreachable!() };
    assert!(system.unknowns() == ["x", "y"] && x * x + y * y == 3 && x * y == 1 && x.digit(0) == Some(3));
    let trace = &system.steps(2).run(Method::Newton)?.traces()[1];
    assert_eq!(
        (trace.label(), trace.correct_digits(), trace.iterations_needed(1000)?),
        ("Newton, y".into(), vec![1, 2, 4], 10)
    );
    let few = System::new("x^8 = 2^20 + 6561; y = x", &Qp::new(2, 1)?)?;
    let few = few.start(vec![Qp::new(2, 9)?.int(3); 2]);
    assert!(few.run(Method::Newton)?.traces().iter().all(Trace::is_complete));
    refused(trace.problem().run(Method::Newton), "InvalidInput", "run the system");
    refused(system.start([1, 1]).hensel(), "NotEnoughPrecision", "v(F(x)) is 0 and the determinant is 0");
    refused(system.start([1, 2]).run(Method::Newton), "NotEnoughPrecision", "v(det J(x)) is 0");
    refused(system.start([1]).hensel(), "InvalidInput", "unknowns are x, y");
    refused(system.start([fraction(1, 11), fraction(1, 1)]).hensel(), "InvalidInput", "Z_11");
    refused(system.run(Method::Halley), "InvalidInput", "Newton");
    let hensel = |text: &str| System::new(text, &q)?.hensel();
    refused(hensel("x^2 = 2, y = x"), "NoRoot", "no solution modulo 11");
    refused(hensel("x^2 = 0, y = x"), "NotEnoughPrecision", "such as [0, 0]");
    refused(hensel("xy = 1; x + y = 2"), "InvalidInput", "2 and 3 (x, xy, y)");
    refused(hensel("x = 1/y; y = 2"), "InvalidInput", "equation 1 is no polynomial");
    refused(hensel("x = y; y = exp(x)"), "InvalidInput", "equation 2 is no polynomial");
    refused(hensel("(x + y + 1)^9999; x"), "TooLarge", "too many terms");
    refused(hensel("a; b; c; d; e; g; h"), "TooLarge", "give one");
    Ok(())
}

#[test]
fn linear_systems_agree_with_pari_and_stop_when_the_fractions_show() -> Outcome {
    let (mut random, mut cases) = (fastrand::Rng::with_seed(5), Vec::new());
    for size in (1..13).chain([30]) {
        for p in [2, 7, 101, MERSENNE_61] {
            let mut row = |under: i64| {
                (0..size).map(|_| fraction(random.i64(-99..99), random.i64(1..=under))).collect::<Vec<_>>()
            };
            let (a, b) = (Matrix::new((0..size).map(|_| row(1 + size as i64 % 3)).collect())?, row(14));
            match LinearSystem::new(&a, &b, p) {
                Ok(system) => cases.push(system),
                failure => refused(failure, "NotInvertible", "singular"),
            }
        }
    }
    let listed = |b: Vec<BigRational>| b.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
    let answers = gp(cases
        .iter()
        .map(|own| format!("matsolve(Mat({}), [{}]~)", own.matrix(), listed(own.right_side())))
        .collect());
    assert!(cases.len() > 35);
    for (system, answer) in cases.iter().zip(answers) {
        let [dixon, newton] = &system.compare(&[Method::DigitByDigit, Method::Newton])?.traces()[..] else {
            unreachable!()
        };
        let needed = dixon.readable_at() as i64 + 1;
        assert_eq!(dixon.correct_digits(), Vec::from_iter(1..=needed));
        assert_eq!(newton.correct_digits().pop(), Some((needed as u64).next_power_of_two() as i64));
        for trace in [dixon, newton] {
            assert_eq!(format!("[{}]~", listed(trace.solution())), answer);
            assert!(
                trace.work().is_sorted()
                    && trace.root().iter().zip(trace.solution()).all(|(x, exact)| *x == exact)
            );
        }
        if dixon.root().iter().all(Padic::is_unit) && needed > 1 {
            let reads = |digits| {
                dixon
                    .root()
                    .iter()
                    .zip(dixon.solution())
                    .all(|(x, exact)| x.truncate(digits).to_rational() == Ok(exact))
            };
            assert!(reads(needed) && !reads(needed - 1));
        }
    }
    let a = matrix("[1, 2; 3, 13]")?;
    refused(LinearSystem::new(&a, [1, 2], 7), "NotInvertible", "another prime");
    refused(LinearSystem::new(&matrix("[1, 2; 2, 4]")?, [1, 2], 7), "NotInvertible", "determinant is 0");
    refused(LinearSystem::new(&a, [1], 5), "InvalidInput", "2 rows");
    refused(LinearSystem::new(&a, [1, 2], 5)?.run(Method::Secant), "InvalidInput", "Dixon");
    Ok(())
}

#[test]
fn roots_modulo_an_integer_are_those_that_trying_finds() -> Outcome {
    let mut random = fastrand::Rng::with_seed(8);
    for round in 0..400 {
        let modulus = [1, 256, 243, 625, 343, 720, 1000, 67 * 67, 2 * 3 * 5 * 7][round % 9];
        let scale = random.i64(1..10);
        let mut factor = || format!("({} x - {})^{}", random.i32(0..4), random.i32(-9..10), random.u8(..4));
        let f = poly(&format!(
            "{scale} {} {} {} + {}",
            factor(),
            factor(),
            factor(),
            [0, 0, 64, 81, 125][round % 5]
        ))?;
        let at = |x: i64| {
            f.coefficients().iter().rev().fold(BigInt::ZERO, |sum, term| (sum * x + term.numer()) % modulus)
        };
        let tried: Vec<BigInt> = (0..modulus).filter(|&x| at(x) == BigInt::ZERO).map(BigInt::from).collect();
        let roots = f.roots_modulo(modulus)?;
        assert_eq!((roots.count(), roots.residues()?), (tried.len().into(), tried), "{roots}");
        let balls = roots.balls();
        for ball in balls.iter().filter(|ball| ball.level() > 0) {
            let is_sibling = |other: &&Ball| {
                other.base() == ball.base()
                    && other.level() == ball.level()
                    && (0..ball.level() - 1).all(|k| other.digit(k) == ball.digit(k))
            };
            assert!(BigInt::from(balls.iter().filter(is_sibling).count()) < ball.base(), "{roots}");
        }
    }
    Ok(())
}

#[test]
fn singular_roots_are_counted_and_not_listed() -> Outcome {
    let (square, ten) = (poly("x^2")?, BigInt::from(10));
    let roots = square.roots_modulo(Zn::new(10, 2001)?)?;
    assert_eq!((roots.count(), roots.classes()?), (ten.pow(1000), vec![(BigInt::ZERO, ten.pow(1001))]));
    assert_eq!(square.roots_modulo(ten.pow(2001))?.count(), roots.count());
    refused(roots.residues(), "TooLarge", "balls()");
    assert_eq!(poly("x^2 - 1")?.roots_modulo([(MERSENNE_61, 3), (2, 100)])?.count(), 8.into());
    refused(square.roots_modulo(BigInt::from(MERSENNE_61).pow(2)), "TooLarge", "(prime, exponent)");
    refused(square.roots_modulo([(7, 1_000_000)]), "TooLarge", "100,000");
    refused(square.roots_modulo([(6, 2)]), "NotPrime", "6");
    refused(square.roots_modulo(0), "InvalidInput", "at least 1");
    refused(poly("x/7 + 1")?.roots_modulo(49), "InvalidInput", "denominator");
    Ok(())
}

#[test]
fn roots_in_any_base_claim_only_what_is_determined() -> Outcome {
    let mut random = fastrand::Rng::with_seed(9);
    let mut powers = Cases::skipping(&["NotEnoughPrecision"]);
    for round in 0..300 {
        let (base, n) = ([10u64, 12, 7, 30, 8][round % 5], random.usize(1..7));
        let root = Zn::new(base, 60)?.int(random.u128(..));
        let power = root.pow(n as i64) + Zn::new(base, 40)?.int(0);
        let Some(roots) = powers.answer(power.nth_roots(n)) else { continue };
        assert!(
            roots.contains(&root)
                && roots.iter().all(|x| x.pow(n as i64) == power)
                && roots.is_sorted_by_key(AdicInt::digits)
        );
        assert!(power.nth_root(n)? == roots[0]);
    }
    powers.require(280);
    let z = Zn::new(10, 9)?;
    assert_eq!(z.int(3).cbrt()?.to_string(), "...895134587");
    assert_eq!(
        format!("{:?}", z.int(1).nth_roots(2)?),
        "[...00000001, ...74218751, ...25781249, ...99999999]"
    );
    assert!(z.int(3).nth_roots(2)?.is_empty());
    refused(z.int(17).sqrt(), "NoRoot", "17 is not a square in Q_5");
    refused(z.int(0).sqrt(), "NotEnoughPrecision", "zero");
    refused(z.int(1).nth_root(0), "InvalidInput", "0th");
    Ok(())
}
