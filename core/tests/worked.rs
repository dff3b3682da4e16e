//! The worked values of the sources, with their errors corrected.

mod common;
use common::*;
use padic_core::*;

#[test]
fn integers_in_any_base() -> Outcome {
    let x = Zn::new(10, 9)?.int(123_456);
    assert_eq!(
        format!("{x} {:?}", &x.terms()[..7]),
        "...000123456 [6, 56, 456, 3456, 23456, 123456, 123456]"
    );
    assert_eq!(Zn::new(11, 9)?.int(5678).to_string(), "...0 0 0 0 0 4 2 10 2");
    assert_eq!(
        format!("{:?}", Zn::new(2, 12)?.int(-7).terms()),
        "[1, 1, 1, 9, 25, 57, 121, 249, 505, 1017, 2041, 4089]"
    );
    assert_eq!(Zn::new(3, 10)?.int(1547 * 81).to_string(), "...0100220000");
    assert_eq!(Zn::new(3, 20)?.int(17).inv()?.to_string(), "...20212211020100112022");
    assert!(
        Zn::new(3, 1000)?
            .ratio(355, 113)?
            .to_string()
            .starts_with("...0000201100120001102201010002212102020012")
    );
    assert_eq!(Zn::new(3, 5)?.int(0).valuation(), Valuation::AtLeast(5));
    assert_eq!((Zn::new(10, 9)?.int(7) * Zn::new(10, 4)?.int(9)).to_string(), "...0063");
    assert!(x.sequence()?.number()? == x);
    Ok(())
}

#[test]
fn bare_literals_and_iterators_need_no_annotation() -> Outcome {
    assert_eq!((Zn::new(3, 9)?.int(9) * 27).valuation(), 5);
    assert_eq!((poly("x")? + 1).pow(2).to_string(), "x^2 + 2*x + 1");
    assert_eq!((matrix("[1, 2; 3, 4]")? - 1).determinant(), fraction(-6, 1));
    let q = Qp::new(5, 20)?;
    let terms: Vec<Padic> = (1..=12).map(|n| q.int(1) / n).collect();
    assert_eq!(terms.iter().sum::<Padic>().to_rational()?, fraction(86_021, 27_720));
    assert!(terms.into_iter().product::<Padic>() * 479_001_600 == 1);
    Ok(())
}

#[test]
fn idempotents_are_zero_divisors() -> Outcome {
    let all = Zn::new(10, 300)?.idempotents()?;
    assert!(all[2].to_string().ends_with("890625") && all[3].to_string().ends_with("109376"));
    assert!((&all[2] * &all[3]).is_zero() && all.iter().all(|e| e * e == *e));
    assert_eq!((Zn::new(360, 5)?.idempotents()?.len(), Zn::new(8, 5)?.idempotents()?.len()), (8, 2));
    refused(all[2].inv(), "NotInvertible", "shares the factor 5 with 10");
    Ok(())
}

#[test]
fn newton_for_the_square_root_of_two() -> Outcome {
    let trace = Problem::polynomial(&poly("x^2 - 2")?, &Qp::new(7, 20)?).start(3).run(Method::Newton)?;
    let expected = [
        "11111111111111111113",
        "35233062113523306213",
        "06401623525321216213",
        "33302011266421216213",
        "64112011266421216213",
    ];
    assert_eq!(
        trace.iterates()[1..].iter().map(|x| x.to_string()[3..].to_owned()).collect::<Vec<_>>(),
        expected
    );
    Ok(())
}

#[test]
fn hensel_codes() -> Outcome {
    let q = Qp::new(5, 4)?;
    let code = |a: i32, b: i32| q.hensel_code(a, b).unwrap();
    assert_eq!(q.farey().order(), 17.into());
    assert_eq!(format!("{} {} {}", code(2, 3), code(-2, 3), code(5, 8)), "(.4131, 0) (.1313, 0) (.2414, 1)");
    assert_eq!(format!("{} {}", code(2, 15).fixed_point(), code(10, 3).fixed_point()), "4.131 .0413");
    let sums = [
        (code(3, 10), Operation::Add, code(1, 2), "(.4222, -1) (.3222, 0) (.4000, -1) 4/5"),
        (code(3, 4), Operation::Sub, code(3, 2), "(.2111, 0) (.4222, 0) (.3333, 0) -3/4"),
        (code(4, 15), Operation::Mul, code(5, 2), "(.3313, -1) (.3222, 1) (.4131, 0) 2/3"),
        (code(3, 4), Operation::Div, code(6, 5), "(.2111, 0) (.1100, -1) (.2414, 1) 5/8"),
    ];
    for (a, operation, b, expected) in sums {
        let result = a.working(operation, &b)?.result();
        assert_eq!(format!("{a} {b} {result} {}", result.decode()?), expected);
    }
    let carries = &code(3, 10).working(Operation::Add, &code(1, 2))?.rows()[2];
    assert_eq!((carries.is_carries(), carries.cells()), (true, vec![None, None, Some(1), Some(1)]));
    assert!(
        q.ratio(10, 17)?.truncate(4) == q.ratio(45, 14)? && q.ratio(10, 7)?.truncate(4) != q.ratio(45, 14)?
    );

    let pseudo = code(13, 4) - code(3, 4);
    assert_eq!(
        (pseudo.to_string(), pseudo.is_pseudo(), pseudo.significant_digits()),
        ("(.0322, 0)".into(), true, 3)
    );
    assert_eq!((pseudo.normalise().to_string(), pseudo.decode()?), ("(.322, 1)".into(), fraction(5, 2)));
    Ok(())
}

#[test]
fn farey_fractions_decode_and_other_codes_do_not() -> Outcome {
    let q = Qp::new(5, 4)?;
    let fractions = q.farey().fractions()?;
    for fraction in &fractions {
        assert_eq!(&q.rational(fraction).hensel_code(4)?.decode()?, fraction);
    }
    let units = fractions.iter().filter(|fraction| q.rational(fraction).is_unit()).count();
    assert_eq!((1..625).filter(|n| n % 5 != 0 && q.int(*n).to_rational().is_ok()).count(), units);
    refused(q.hensel_code(18, 1)?.decode(), "NoFraction", "|a| ≤ 17");
    Ok(())
}

#[test]
fn expansions_and_valuations_of_fractions() -> Outcome {
    let q = Qp::new(5, 6)?;
    let written = |a: i32, b: i32| q.periodic(a, b).unwrap().to_string();
    assert_eq!(
        [written(1, 3), written(-1, 1), written(7, 1), written(0, 1), written(2, 15)],
        ["...(13)2", "...(4)", "...(0)12", "...(0)", "...(31).4"]
    );
    assert_eq!(q.periodic(1, MERSENNE_61)?.period(), None);
    let x = q.ratio(2, 75)?;
    assert!(x.fractional_part()? == fraction(9, 25) && x.integer_part()? == fraction(-1, 3));
    assert_eq!(q.factorial_valuation(1000)?.value(), 249.into());
    assert_eq!(product_formula(-(1_000_003i64 * 999_983), 1024)?.product(), fraction(1, 1));
    assert_eq!((q.int(25) + q.int(5)).valuation(), 1);
    assert_eq!(format!("{} {} {}", x.norm(), q.int(50).norm(), q.int(0).norm()), "25 1/25 at most 1/15625");
    assert!(q.int(50).norm() < x.norm() && q.int(0).norm() < q.int(50).norm());
    assert_eq!(
        format!("{:?}", x.terms().iter().take(3).map(ToString::to_string).collect::<Vec<_>>()),
        r#"["4/25", "9/25", "84/25"]"#
    );
    Ok(())
}

#[test]
fn roots_of_unity_and_series() -> Outcome {
    let q = Qp::new(7, 50)?;
    let roots = q.roots_of_unity()?;
    assert!(
        roots.len() == 6
            && (1..)
                .zip(&roots)
                .all(|(first, root)| root.pow(6) == 1 && *root == q.int(first).teichmuller().unwrap())
    );
    let factorial = |n: i64| (1..=n).map(BigInt::from).product::<BigInt>();
    assert!(q.sum(|n| factorial(n) * n, |n| n / 7)?.value().is_identical(&q.int(-1)));
    refused(q.sum(|_| 1, |n| n), "InvalidInput", "term 1 has valuation 0");
    refused(q.sum(|_| 1, |_| 0), "Diverges", "not shown to tend to 0");
    Ok(())
}

#[test]
fn inverses_by_iteration() -> Outcome {
    let iterates = |p: u64, a: i32, start: i32, method, moduli: &[i64]| -> Result<String, Error> {
        let trace = Problem::inverse(&Qp::new(p, 20)?.int(a)).start(start).run(method)?;
        assert_eq!(trace.published_residuals(), Some(trace.residuals()));
        let later = trace.iterates().split_off(trace.iterates().len() - trace.iterations());
        Ok(format!(
            "{:?}",
            later
                .iter()
                .zip(moduli)
                .map(|(x, &power)| x.truncate(power).to_bigint())
                .collect::<Result<Vec<_>, _>>()?
        ))
    };
    assert_eq!(iterates(5, 3, 2, Method::Newton, &[2, 4, 8])?, "[17, 417, 260417]");
    assert_eq!(iterates(5, 3, 2, Method::FixedPoint(3), &[3, 9])?, "[42, 651042]");
    assert_eq!(iterates(7, 5, 3, Method::Secant, &[2, 3, 5, 8])?, "[10, 206, 6723, 4611841]");
    Ok(())
}

#[test]
fn cubes_in_q3_are_plus_or_minus_one_mod_nine() -> Outcome {
    let q = Qp::new(3, 10)?;
    let cubes: Vec<i32> =
        [1, 2, 4, 5, 7, 8].into_iter().filter(|&u| q.int(u).is_cube().answer() == Some(true)).collect();
    assert_eq!(cubes, [1, 8]);
    assert_eq!(
        q.int(2).is_cube().to_string(),
        "2 is not a cube in Q_3: its unit is 2 mod 9, which is not ±1"
    );
    assert_eq!(Qp::new(2, 2)?.int(1).is_square().answer(), None);
    Ok(())
}

#[test]
fn maps_of_any_order() -> Outcome {
    assert_eq!(FixedPointMap::new(3, 3)?.g().to_string(), "14/9*x - 7/9*x^4/a + 2/9*x^7/a^2");
    assert_eq!(FixedPointMap::new(2, 2)?.h().to_string(), "-1/a^(1/2) - 1/2*x/a");
    assert_eq!(format!("{} {}", FixedPointMap::new(2, 1)?.g(), FixedPointMap::new(2, 1)?.h()), "x 1");
    let q = Qp::new(7, 120)?;
    let stepped = FixedPointMap::new(2, 100)?.apply(&q.int(2), &q.int(3))?;
    assert!(stepped == Problem::root(&q.int(2), 2).start(3).run(Method::FixedPoint(100))?.iterates()[1]);
    Ok(())
}

#[test]
fn burnols_fractions_are_those_of_the_paper() -> Outcome {
    let q = poly("x^4 - 3x^3 + x + 2")?;
    let (x, d1) = (Polynomial::x(), q.derivative());
    let (d2, d3) = (d1.derivative(), d1.derivative().derivative());
    let over = |top: Polynomial, bottom: Polynomial| RationalFunction::new(&top, &bottom).unwrap();
    let burnol = Burnol::new(&q)?;
    let halley = &d1 * &d1 * 2i32 - &q * &d2;
    assert_eq!((burnol.u(2)?, burnol.u(3)?), (-&d1, halley.clone()));
    assert_eq!(burnol.fraction(2)?, over(&x * &d1 - &q, d1.clone()));
    assert_eq!(burnol.fraction(3)?, over(&x * &halley - &d1 * &q * 2i32, halley));
    let one = poly("1")?;
    let f4 = [
        over(x.clone(), one.clone()),
        over(-one, d1.clone()),
        over(-&d2, d1.pow(3) * 2i32),
        over(&d1 * &d3 - &d2 * &d2 * 3i32, d1.pow(5) * 6i32),
    ];
    assert_eq!(burnol.expansion(4)?.coefficients(), f4);
    assert_eq!(burnol.z(1)?, d1);
    for n in 2..=5 {
        let (d, modulus) = (burnol.polynomial(n)?, q.pow(n));
        assert!(q.compose_mod(&d, &modulus)?.is_zero());
        assert_eq!(burnol.starting_from(&d1)?.fraction(n)?.modulo(&modulus)?, d);
        assert_eq!(burnol.expansion(n)?.to_polynomial()?, d);
        assert_eq!(d.expand_in(&q)?.to_polynomial()?, d);
        assert_eq!((&x - &q * burnol.z(n - 1)?.inverse_mod(&modulus)?) % &modulus, d);
    }
    Ok(())
}
